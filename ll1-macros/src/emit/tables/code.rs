//! The ops of every production.

use ll1_format::{Address, Level, Nonterminal, Op, Terminal};

use super::sequels::SequelTable;
use crate::analysis::depth::Descents;
use crate::bnf::{Bnf, Role, Site, Step, StepKind, TokenSet};
use crate::emit::records::Records;

pub(super) struct Code<'a> {
    bnf: &'a Bnf,
    descents: &'a Descents,
    ops: Vec<Op>,
    /// That of each op.
    pub(super) sequels: Records<1>,
    /// The address of each.
    pub(super) productions: Vec<usize>,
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
        self.ops.push(op);
        self.sequels.0.push([sequel]);
    }

    /// The runtime's `code` and `productions`.
    pub(super) fn records(&self, nonterminals: &Records<4>) -> (Records<5>, Records<2>) {
        let mut past_merges = vec![self.ops.len(); self.ops.len() + 1];
        for (address, op) in self.ops.iter().enumerate().rev() {
            past_merges[address] = match op {
                Op::Merge(..) => past_merges[address + 1],
                Op::Return => Address::RETURN.0 as usize,
                _ => address,
            };
        }
        let record = |(op, &onward): (&Op, &usize)| {
            let [head, tail] = op.encode().map(|number| number as usize);
            let [row, first, ..] = op.callee().map_or([0; 4], |callee| nonterminals.0[usize::from(callee.0)]);
            [head, tail, onward, row, first]
        };
        let productions = self.productions.iter().map(|&address| [address, past_merges[address]]);
        (
            Records(self.ops.iter().zip(&past_merges[1..]).map(record).collect()),
            Records(productions.collect()),
        )
    }

    pub(super) fn assemble(&mut self, mut site: Site, sequels: &mut SequelTable<'_>) {
        let (bnf, start) = (self.bnf, self.ops.len());
        self.labels.0.extend(bnf.production(site).label.map(|rule| [start, rule.0]));
        self.productions.push(start);
        while let [step, rest @ ..] = bnf.rest(site) {
            let (nests, is_last) = (self.descents.nests(site), rest.iter().all(Step::is_build));
            let sequel = sequels.after(site);
            // A call that makes no frame goes on in the context of its caller.
            let needs_frame = nests || sequel != SequelTable::SAME;
            let op = match step.kind {
                StepKind::Token(terminal) => {
                    if let Some(back) = step.closes {
                        self.closers.0.push([self.ops.len(), back]);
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
