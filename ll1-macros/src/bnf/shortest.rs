//! The shortest input that each nonterminal matches.

use super::{Bnf, Firsts, NonterminalId, Step, StepKind};
use crate::ids::IdVec;
use crate::resolve::TerminalId;

#[derive(Clone, Copy)]
struct Way {
    length: usize,
    production: usize,
}

/// `None` for a nonterminal that can never finish.
pub struct Shortest(IdVec<NonterminalId, Option<Way>>);

impl Shortest {
    pub fn new(bnf: &Bnf, firsts: &Firsts) -> Self {
        let mut shortest = Self(bnf.nonterminals.parallel(None));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in &firsts.order {
                for (production, candidate) in bnf.nonterminals[id].productions.iter().enumerate() {
                    // Only a strict gain counts, so that the chosen productions have no cycle.
                    let is_better = |&length: &usize| shortest.0[id].is_none_or(|way| length < way.length);
                    if let Some(length) = shortest.length(&candidate.steps).filter(is_better) {
                        shortest.0[id] = Some(Way { length, production });
                        changed = true;
                    }
                }
            }
        }
        shortest
    }

    pub fn production(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.0[nonterminal].map(|way| way.production)
    }

    pub fn length(&self, steps: &[Step]) -> Option<usize> {
        let mut length = 0_usize;
        for step in steps {
            length = length.saturating_add(match step.callee() {
                Some(callee) => self.0[callee]?.length,
                None => usize::from(matches!(step.kind, StepKind::Token(_))),
            });
        }
        Some(length)
    }

    /// Appends the shortest match of the steps, until there are `limit` tokens.
    pub fn write(&self, bnf: &Bnf, steps: &[Step], tokens: &mut Vec<TerminalId>, limit: usize) {
        let mut pending: Vec<&Step> = steps.iter().rev().collect();
        while let Some(step) = pending.pop().filter(|_| tokens.len() < limit) {
            if let StepKind::Token(token) = step.kind {
                tokens.push(token);
            } else if let Some(callee) = step.callee()
                && let Some(way) = self.0[callee].filter(|way| way.length > 0)
            {
                pending.extend(bnf.nonterminals[callee].productions[way.production].steps.iter().rev());
            }
        }
    }
}
