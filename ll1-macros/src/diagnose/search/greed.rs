//! What `#[greedy]` would cost: a proof that it is nothing, or a valid input that it would refuse.
//!
//! A reading that stops is set against all those that go on. Greed is harmless if, wherever the token can follow, one
//! of those keeps up with it. The parser then always has a way to finish, so several harmless choices are so together.

use super::example::{Example, Routes};
use super::frontier::{Frontier, State};
use super::reader::{Certainty, Greed, Reader, Stack};
use crate::bnf::{Level, NonterminalId, Site, Step, StepKind, TokenSet};
use crate::resolve::TerminalId;

/// The steps that a proof may take for one place where the token can follow.
const WORK_FOR_A_PROOF: usize = 3_000;

/// How many ways of writing out calls are tried, to make one reading look like another.
const MAX_UNFOLDINGS: usize = 24;

/// In how many such places it looks for an input.
const MAX_PLACES: usize = 4;

/// Whether it is proved that no valid input needs the nonterminal to be empty before a token that it could take.
pub fn greed_is_harmless(routes: &Routes, id: NonterminalId) -> bool {
    let tokens = contested(routes, id);
    tokens.is_empty()
        || routes.exits(id, &tokens).iter().all(|exit| is_proved(routes, id, exit.call, &exit.tokens))
}

/// A valid input that is refused once all of `greedy` are greedy, because `id` is.
pub fn lost_to_greed(
    routes: &Routes,
    id: NonterminalId,
    greedy: &[NonterminalId],
    work: usize,
) -> Option<Vec<TerminalId>> {
    let exits = routes.exits(id, &contested(routes, id));
    let doubtful = exits.iter().filter(|exit| !is_proved(routes, id, exit.call, &exit.tokens));
    doubtful.take(MAX_PLACES).find_map(|exit| {
        let example = routes.through(exit)?;
        let mut race = Race { routes, reader: Reader::new(routes, work), goal: Goal::Loss(&example, greedy) };
        let context = race.reader.context(&example);
        match race.run(id, context, &exit.tokens) {
            Ending::FellBehind(input) => Some(input),
            Ending::KeptUp | Ending::Unknown => None,
        }
    })
}

/// The tokens that greed takes from what follows.
fn contested(routes: &Routes, id: NonterminalId) -> TokenSet {
    let productions = &routes.analysis.bnf.nonterminals[id].productions;
    let mut taken = TokenSet::default();
    for (production, (first, _)) in productions.iter().zip(routes.openings(id)) {
        if production.guard.is_none() && routes.analysis.firsts.nullable[id] {
            taken.add_all(first);
        }
    }
    taken.and(&routes.analysis.follows.follow[id])
}

/// Both readings end with the production that holds the call, so the proof stands whatever comes after that.
fn is_proved(routes: &Routes, id: NonterminalId, call: Option<Site>, tokens: &TokenSet) -> bool {
    let mut race = Race { routes, reader: Reader::new(routes, WORK_FOR_A_PROOF), goal: Goal::Proof };
    let context = race.reader.after_call(call);
    matches!(race.run(id, context, tokens), Ending::KeptUp)
}

#[derive(Clone, Copy)]
enum Goal<'a> {
    Proof,
    Loss(&'a Example, &'a [NonterminalId]),
}

enum Ending {
    KeptUp,
    FellBehind(Vec<TerminalId>),
    Unknown,
}

struct Race<'a> {
    routes: &'a Routes<'a>,
    reader: Reader<'a>,
    goal: Goal<'a>,
}

impl Race<'_> {
    fn run(&mut self, id: NonterminalId, (below, floor): (Stack, Level), first: &TokenSet) -> Ending {
        let productions = self.routes.analysis.bnf.nonterminals[id].productions.iter();
        let takers = productions
            .zip(self.routes.openings(id))
            .enumerate()
            .filter(|(_, (production, (tokens, _)))| production.guard.is_none() && tokens.overlaps(first));
        let rivals =
            takers.map(|(index, _)| self.reader.push(below, Site::start(id, index), floor)).collect();
        let (own_greed, rival_greed, is_proof) = match self.goal {
            Goal::Proof => (Greed::Ignored, Greed::Ignored, true),
            Goal::Loss(_, greedy) => (Greed::Kept(&[]), Greed::Kept(greedy), false),
        };
        let mut frontier = Frontier::default();
        frontier.add(State { own: below, rivals, guards: [None; 2] }, None, 0);
        while let Some((at, state)) = frontier.pop() {
            if let (true, Goal::Loss(example, greedy)) = (state.rivals.is_empty(), self.goal) {
                let input = self.reader.finished(frontier.input(&example.input, at), state.own);
                if self.is_lost(example.entry, &input, greedy) {
                    return Ending::FellBehind(input);
                }
                continue;
            }
            let tokens = if frontier.is_start(at) { first.clone() } else { self.reader.first(state.own) };
            let mut rival_moves = Vec::new();
            for &rival in &state.rivals {
                rival_moves.extend(self.reader.moves(rival, &tokens, rival_greed));
            }
            // A proof may count on no guard, and nor may a claim that an input is valid.
            rival_moves.retain(|rival| !is_proof || rival.doubts.is_empty());
            for own in self.reader.moves(state.own, &tokens, own_greed) {
                let mut rivals = Vec::new();
                for rival in rival_moves.iter().filter(|rival| rival.token == own.token) {
                    rivals.extend((!rivals.contains(&rival.stack)).then_some(rival.stack));
                }
                self.reader.spend(2 + rival_moves.len() / 8);
                if is_proof && rivals.is_empty() {
                    return Ending::Unknown;
                }
                if (is_proof || own.doubts.is_empty()) && !rivals.iter().any(|&it| self.covers(it, own.stack))
                {
                    let left = self.reader.length(own.stack);
                    frontier.add(
                        State { own: own.stack, rivals, guards: [None; 2] },
                        Some((at, own.token)),
                        left,
                    );
                }
            }
            if !self.reader.is_complete() {
                return Ending::Unknown;
            }
        }
        Ending::KeptUp
    }

    fn is_lost(&mut self, entry: NonterminalId, input: &[TerminalId], greedy: &[NonterminalId]) -> bool {
        self.reader.count(entry, input, Greed::Kept(&[]), Certainty::Sure).is_some_and(|ways| ways > 0)
            && self.reader.count(entry, input, Greed::Kept(greedy), Certainty::Possible) == Some(0)
    }

    /// Whether `wide` plainly matches all that `narrow` does: it has the same steps, once a few calls are written out.
    fn covers(&mut self, wide: Stack, narrow: Stack) -> bool {
        let (routes, [mut wide, narrow]) = (self.routes, self.reader.differences([wide, narrow]));
        let (bnf, firsts) = (&routes.analysis.bnf, &routes.analysis.firsts);
        wide.reverse();
        let mut ways = vec![(wide, &narrow[..])];
        for _ in 0..MAX_UNFOLDINGS {
            let Some((mut wide, mut narrow)) = ways.pop() else { break };
            self.reader.spend(1);
            while let (Some(&(step, floor)), [(other, its_floor), rest @ ..]) = (wide.last(), narrow)
                && floor <= *its_floor
                && self.are_alike(step, other)
            {
                wide.pop();
                narrow = rest;
            }
            let Some((step, floor)) = wide.pop() else {
                if narrow.is_empty() {
                    return true;
                }
                continue;
            };
            let is_plain =
                |&id: &NonterminalId| !bnf.nonterminals[id].has_guards() && !bnf.nonterminals[id].backtracks;
            let Some(callee) = step.callee().filter(is_plain) else { continue };
            let wanted =
                firsts.of_steps(narrow.first().map_or(&[], |(step, _)| std::slice::from_ref(step))).0;
            for (production, (first, _)) in
                bnf.nonterminals[callee].productions.iter().zip(routes.openings(callee))
            {
                if first.overlaps(&wanted) && production.level().is_none() && production.except.is_empty() {
                    let steps = production.steps.iter().rev().filter(|step| !step.is_build());
                    let steps = steps.map(|step| (step, self.reader.floor_in(step, floor)));
                    ways.push((wide.iter().copied().chain(steps).collect(), narrow));
                }
            }
            ways.extend(firsts.nullable[callee].then_some((wide, narrow)));
        }
        false
    }

    fn are_alike(&self, a: &Step, b: &Step) -> bool {
        let (StepKind::Call(a), StepKind::Call(b)) = (a.kind, b.kind) else { return a.kind == b.kind };
        let [left, right] = [a, b].map(|id| &self.routes.analysis.bnf.nonterminals[id]);
        let are_twins = |(a, b)| left.role == right.role && self.routes.grammar.items_alike(a, b);
        a == b || left.item.zip(right.item).is_some_and(are_twins)
    }
}
