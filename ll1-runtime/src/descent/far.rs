//! A generated parser's side of `#[lookahead(*)]`: it hands the choice to the machine.

use alloc::boxed::Box;
use core::mem;

use super::feed::{Backing, LooksAhead};
use super::outcome::Stop;
use super::parser::Parser;
use crate::language::Language;
use crate::lex::Bits;
use crate::machine::{Call, Machine, Question};
use crate::source::{Context, Fetched, Position, Source, Store};
use crate::tables::{Alternative, Choice, Fork, Level, Nonterminal};

impl<'src, L: Language, F: LooksAhead<'src, L>> Parser<'src, L, F> {
    /// Settles what is left of a choice once a few tokens have had their say.
    #[inline(never)]
    pub(super) fn look_far(
        &mut self,
        (nonterminal, choice): (Nonterminal, Choice),
        wanted: L::Wanted,
        is_behind_guards: bool,
    ) -> Result<Alternative, Stop> {
        // The constant spares other grammars the building of all that follows.
        let (true, Choice::Fork(fork)) = (L::LOOKS_FAR, choice) else { return Err(self.misfit()) };
        let Fork::Far { candidates, follow } = *L::tables().fork(fork) else { return Err(self.misfit()) };
        let (depth, choices) = (self.depth, &mut self.far_choices);
        let mut ask = |machine: &mut Machine<'src>, from, next| {
            let context = machine.source.contexts.of(wanted.words());
            let call = Call { rule: nonterminal, floor: Level::LOOSEST, depth, from, context };
            let question = Question { nonterminal, candidates, follow, next };
            machine.far_choice_of_parser(choices, (call, question), is_behind_guards)
        };
        let chosen = match self.feed.backing() {
            Backing::Machine(machine, from, next) => ask(machine, from, next),
            Backing::Lexer(direct) => {
                let source = || Source::new::<L>(self.text, Store::default());
                let machine = self.machine.get_or_insert_with(|| Box::new(Machine::new(source())));
                // Only guards and backtracking fetch the first token again, and a grammar with either has a machine.
                let from = Position::new(self.token.start, direct.state);
                mem::swap(&mut machine.source.store, &mut direct.store);
                let next = Fetched::in_text(from.place, self.token, direct.state);
                let chosen = ask(machine, (from, Context::NONE), next);
                mem::swap(&mut machine.source.store, &mut direct.store);
                chosen
            }
        };
        chosen.map_err(|halt| self.halt(halt))
    }
}
