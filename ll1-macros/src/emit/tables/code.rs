//! The ops of every production.

use ll1_format::{Address, Level, Nonterminal, Op, Terminal};

use super::records::Records;
use super::sequels::SequelTable;
use crate::analysis::depth::Descents;
use crate::bnf::{Bnf, Role, Site, Step, StepKind, TokenSet};

pub(super) struct Code<'a> {
    bnf: &'a Bnf,
    descents: &'a Descents,
    pub(super) ops: Records<2>,
    /// That of each op.
    pub(super) sequels: Records<1>,
    pub(super) productions: Records<1>,
    pub(super) labels: Records<2>,
    pub(super) closers: Records<2>,
    pub(super) closing_tokens: TokenSet,
    pub(super) used_tokens: TokenSet,
}

impl<'a> Code<'a> {
    pub(super) fn new(bnf: &'a Bnf, descents: &'a Descents) -> Self {
        let (ops, sequels, productions, labels, closers, closing_tokens, used_tokens) = Default::default();
        let mut code =
            Self { bnf, descents, ops, sequels, productions, labels, closers, closing_tokens, used_tokens };
        Address::PRELUDE.into_iter().for_each(|op| code.push(op, SequelTable::SAME));
        code
    }

    fn push(&mut self, op: Op, sequel: usize) {
        self.ops.0.push(op.encode().map(|number| number as usize));
        self.sequels.0.push([sequel]);
    }

    /// For each op, how many `Merge`s in a row begin with it.
    pub(super) fn merges(&self) -> Vec<u8> {
        let mut run = 0_u8;
        let mut count = |record: &[usize; 2]| {
            let is_merge = matches!(Op::decode(record.map(|number| number as u32)), Op::Merge(..));
            run = if is_merge { run.saturating_add(1) } else { 0 };
            run
        };
        let mut runs: Vec<u8> = self.ops.0.iter().rev().map(&mut count).collect();
        runs.reverse();
        runs
    }

    pub(super) fn assemble(&mut self, mut site: Site, sequels: &mut SequelTable<'_>) {
        let (bnf, start) = (self.bnf, self.ops.0.len());
        self.labels.0.extend(bnf.production(site).label.map(|rule| [start, rule.0]));
        self.productions.0.push([start]);
        while let [step, rest @ ..] = bnf.rest(site) {
            let (nests, is_last) = (self.descents.nests(site), rest.iter().all(Step::is_build));
            let sequel = sequels.after(site);
            // A call that makes no frame goes on in the context of its caller.
            let needs_frame = nests || sequel != SequelTable::SAME;
            let op = match step.kind {
                StepKind::Token(terminal) => {
                    if let Some(back) = step.closes {
                        self.closers.0.push([self.ops.0.len(), back]);
                        self.closing_tokens.insert(terminal);
                    }
                    self.used_tokens.insert(terminal);
                    Some(Op::Token(Terminal(terminal.0 as u16)))
                }
                StepKind::Call(helper)
                    if rest.is_empty()
                        && bnf.nonterminals[helper].role != Role::Rule
                        && sequel == SequelTable::SAME =>
                {
                    return self.push(Op::Jump(Nonterminal(helper.0 as u16)), sequel);
                }
                StepKind::Call(callee) if is_last && !needs_frame => {
                    Some(Op::Last(Nonterminal(callee.0 as u16)))
                }
                StepKind::Call(callee) => Some(Op::Call(Nonterminal(callee.0 as u16), Level::LOOSEST, nests)),
                StepKind::Operand { callee, floor, .. } => {
                    Some(Op::Call(Nonterminal(callee.0 as u16), Level(floor.0 as u16), nests))
                }
                StepKind::Operator(level) => Some(Op::Operator(Level(level.0 as u16))),
                StepKind::Bar(level) => Some(Op::Bar(Level(level.0 as u16))),
                StepKind::Build { build, under } => {
                    (build.pops() != 1).then(|| Op::Merge(build.pops() as u16, under as u16))
                }
            };
            op.into_iter().for_each(|op| self.push(op, sequel));
            site = site.next();
        }
        self.push(Op::Return, SequelTable::SAME);
    }
}
