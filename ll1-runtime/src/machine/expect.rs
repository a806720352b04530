//! The tokens that can come next, found by offering each to the stack as it stood after the last
//! token. FOLLOW sets only spare some offers, so none is lost to an empty alternative and none is impossible.

use alloc::vec::Vec;

use super::engine::Machine;
use super::explore::Goal;
use super::step::Pause;
use super::thread::{Limit, Observer, Thread};
use crate::source::{Context, Fetched, Position};
use crate::tables::{Address, Alternative, Nonterminal, Op, RuleSet, Tables, Terminal};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expectation {
    pub(crate) terminal: Terminal,
    /// The label of the outermost labelled rule that the token would begin.
    pub(crate) label: Option<&'static str>,
    /// Whether it would begin an infix or postfix operator of a `precedence` block.
    pub(crate) is_operator: bool,
    /// Whether a `~x` would take it.
    pub(crate) is_any: bool,
}

struct Probe {
    tables: &'static Tables,
    offered: Terminal,
    label: Option<&'static str>,
    is_operator: bool,
    is_any: bool,
    softened: bool,
    /// Whether it was taken as itself, and not as a soft keyword's stand-in.
    taken: bool,
}

impl Probe {
    fn new(tables: &'static Tables, offered: Terminal) -> Self {
        Self {
            tables,
            offered,
            label: None,
            is_operator: false,
            is_any: false,
            softened: false,
            taken: false,
        }
    }
}

impl Observer for Probe {
    fn enter(&mut self, nonterminal: Nonterminal, alternative: Alternative) {
        let tables = self.tables;
        let production = tables.production(nonterminal, alternative);
        let first = tables.op(production);
        self.is_operator |= matches!(first, Op::Operator(_));
        self.is_any |= tables.is_any_token(nonterminal);
        if self.label.is_none() && !self.taken && first != Op::Return {
            self.label = tables
                .labelled_rule(production)
                .filter(|&rule| tables.set_contains(rule, RuleSet::First, self.offered))
                .and_then(|rule| tables.rule(rule).label);
        }
    }

    fn soften(&mut self) {
        self.softened = true;
    }

    fn shift(&mut self, _: Address, _: &Position, _: Context, _: &Fetched) {
        self.taken |= !core::mem::take(&mut self.softened);
    }
}

impl Machine<'_> {
    pub(crate) fn expected(&mut self, frontier: &[Thread]) -> Vec<Expectation> {
        let tables = self.tables;
        let mut threads = frontier.to_vec();
        threads.iter_mut().for_each(|thread| self.unwind(thread));
        let offer = |terminal| {
            let probe = threads.iter().find_map(|thread| {
                let may_take = self.may_take(thread, thread.at.count, terminal);
                may_take.then(|| self.offer(thread, terminal)).filter(|probe| probe.taken)
            })?;
            Some(Expectation {
                terminal,
                label: probe.label,
                is_operator: probe.is_operator,
                is_any: probe.is_any,
            })
        };
        tables.columns().filter_map(offer).collect()
    }

    fn offer(&mut self, thread: &Thread, offered: Terminal) -> Probe {
        let tables = self.tables;
        let (mark, limit) = (self.frames.mark(), Limit::count(thread.at.count + 1));
        let mut probe = Probe::new(tables, offered);
        match self.run(&mut { *thread }, &mut Fetched::offered(offered, &thread.at), limit, &mut probe) {
            Pause::Halt(_) => {}
            Pause::Fork(..) | Pause::Yield => {
                probe = Probe::new(tables, offered);
                self.survey(thread, limit, Goal::Offer(offered), &mut probe);
            }
        }
        self.frames.release(mark);
        // A `~x` takes the tokens of every mode, but only those of one can come.
        probe.taken &= !probe.is_any || tables.terminal(offered).mode == thread.at.state.mode;
        probe
    }
}
