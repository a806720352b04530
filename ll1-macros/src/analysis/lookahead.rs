//! Tells productions apart by the tokens after the first.
//!
//! The productions are followed side by side, only down the tokens that more than one of them can take,
//! so no set of all sequences is ever built. Past the end of the deciding nonterminal, any of its callers
//! may go on: this is strong LL(k).

use std::collections::HashSet;

use super::choice::Choice;
use super::conflict::Shortfall;
use crate::bnf::{Bnf, Follows, NonterminalId, Role, Site, StepKind};
use crate::ids::IdVec;
use crate::resolve::TerminalId;
use crate::sorted::SortedMap;

/// The places that one decision may visit before it counts as undecided.
const MAX_WORK: usize = 200_000;

pub(super) struct Undecided {
    pub(super) productions: [usize; 2],
    pub(super) sequence: Vec<TerminalId>,
    pub(super) shortfall: Shortfall,
}

/// The next step, over the steps to return to. Empty once the input has ended.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Path {
    stack: Vec<Site>,
    has_left: bool,
}

/// The paths of each production that is still possible.
type Field = SortedMap<usize, Vec<Path>>;

/// Where a field goes with one more token.
struct Advance {
    next: SortedMap<TerminalId, Field>,
    /// The first production that can end before that token.
    finished: Option<usize>,
}

pub(super) struct Lookahead<'a> {
    bnf: &'a Bnf,
    follows: &'a Follows,
    entries: &'a [NonterminalId],
    soft_keywords: Vec<(TerminalId, TerminalId)>,
    /// Their left recursion is still there, so a search in them would not end.
    recursive: &'a [NonterminalId],
    /// Filled when first needed.
    callers: IdVec<NonterminalId, Vec<Site>>,
    work: usize,
}

impl<'a> Lookahead<'a> {
    pub(super) fn new(
        bnf: &'a Bnf,
        follows: &'a Follows,
        entries: &'a [NonterminalId],
        soft_keywords: Vec<(TerminalId, TerminalId)>,
        recursive: &'a [NonterminalId],
    ) -> Self {
        Self { bnf, follows, entries, soft_keywords, recursive, callers: IdVec::default(), work: 0 }
    }

    /// Chooses among productions that `token` predicts, by at most `limit` tokens.
    pub(super) fn separate(
        &mut self,
        id: NonterminalId,
        productions: &[usize],
        token: TerminalId,
        limit: usize,
    ) -> Result<Choice, Undecided> {
        self.find_callers();
        self.work = 0;
        let mut field = Field::default();
        for &production in productions {
            field.entry(production, vec![Path { stack: vec![Site::start(id, production)], has_left: false }]);
        }
        let is_operators = self.bnf.nonterminals[id].role == Role::Operators;
        let advance = self
            .advance(&field, is_operators)
            .ok_or_else(|| undecided(&field, &[], Shortfall::LeftRecursion))?;
        match advance.next.get(token) {
            Some(field) => self.choose(field, &mut vec![token], limit),
            None => Ok(Choice::Take(productions[0])),
        }
    }

    fn find_callers(&mut self) {
        if self.callers.is_empty() {
            self.callers = self.bnf.nonterminals.parallel(Vec::new());
            let Follows { is_checked, is_used, .. } = self.follows;
            for caller in self.bnf.nonterminals.ids().filter(|&caller| is_checked[caller]) {
                for (site, callee) in self
                    .bnf
                    .calls(caller)
                    .into_iter()
                    .filter(|&(_, callee)| is_used[caller] || !is_used[callee])
                {
                    self.callers[callee].push(site);
                }
            }
        }
    }

    fn choose(
        &mut self,
        field: &Field,
        sequence: &mut Vec<TerminalId>,
        limit: usize,
    ) -> Result<Choice, Undecided> {
        if let [(only, _)] = field[..] {
            return Ok(Choice::Take(only));
        }
        if sequence.len() == limit || sequence.last() == Some(&TerminalId::END) {
            return Err(undecided(field, sequence, Shortfall::Tokens));
        }
        if self.work > MAX_WORK {
            return Err(undecided(field, sequence, Shortfall::Work));
        }
        let Advance { next, finished } =
            self.advance(field, false).ok_or_else(|| undecided(field, sequence, Shortfall::LeftRecursion))?;
        // On any other token the input is wrong, unless a production has already matched whole.
        let otherwise = finished.unwrap_or(field[0].0);
        let mut arms = SortedMap::default();
        for (token, field) in next.iter() {
            sequence.push(*token);
            arms.entry(*token, self.choose(field, sequence, limit)?);
            sequence.pop();
        }
        for &(keyword, name) in &self.soft_keywords {
            if let Some(choice) = arms.get(name).cloned() {
                arms.entry(keyword, choice);
            }
        }
        let mut arms = arms.into_vec();
        arms.retain(|(_, choice)| *choice != Choice::Take(otherwise));
        Ok(Choice::Peek { distance: sequence.len(), arms, otherwise })
    }

    /// `None` if it meets left recursion.
    ///
    /// When operators end, those of the operand's caller do not count, since levels decide between them.
    fn advance(&mut self, field: &Field, skip_operands: bool) -> Option<Advance> {
        let mut next = SortedMap::default();
        let mut finished = None;
        for &(production, ref paths) in field.iter() {
            let mut waiting = paths.clone();
            let mut seen = HashSet::new();
            let mut take =
                |token, path| next.entry(token, Field::default()).entry(production, Vec::new()).push(path);
            while let Some(mut path) = waiting.pop() {
                self.work += 1;
                if !seen.insert(path.clone()) {
                    continue;
                }
                if path.has_left {
                    finished.get_or_insert(production);
                }
                let Some(site) = path.stack.pop() else { continue };
                let Some(step) = self.bnf.rest(site).first() else {
                    if path.stack.is_empty() {
                        finished.get_or_insert(production);
                        let counts = |caller: &&Site| {
                            !skip_operands
                                || !matches!(self.bnf.step(**caller).kind, StepKind::Operand { .. })
                        };
                        waiting.extend(
                            self.callers[site.nonterminal]
                                .iter()
                                .filter(counts)
                                .map(|caller| Path { stack: vec![caller.next()], has_left: true }),
                        );
                        if self.entries.contains(&site.nonterminal) {
                            take(TerminalId::END, path);
                        }
                    } else {
                        waiting.push(path);
                    }
                    continue;
                };
                path.stack.push(site.next());
                match (step.kind, step.callee()) {
                    (StepKind::Token(token), _) => take(token, path),
                    (_, Some(callee)) if self.recursive.contains(&callee) => return None,
                    (_, Some(callee)) => {
                        for inner in 0..self.bnf.nonterminals[callee].productions.len() {
                            let stack = [&path.stack[..], &[Site::start(callee, inner)]].concat();
                            waiting.push(Path { stack, ..path });
                        }
                    }
                    _ => waiting.push(path),
                }
            }
        }
        Some(Advance { next, finished })
    }
}

fn undecided(field: &Field, sequence: &[TerminalId], shortfall: Shortfall) -> Undecided {
    Undecided { productions: [field[0].0, field[1].0], sequence: sequence.to_vec(), shortfall }
}
