//! Which nonterminals can end in one of some tokens.

use super::{Bnf, Firsts, NonterminalId, Production, StepKind};
use crate::ids::IdVec;
use crate::resolve::TerminalId;

pub fn can_end_in(bnf: &Bnf, firsts: &Firsts, tokens: &[TerminalId]) -> IdVec<NonterminalId, bool> {
    let mut found = firsts.nullable.parallel(false);
    let mut changed = !tokens.is_empty();
    while std::mem::take(&mut changed) {
        for &id in &firsts.order {
            let ends_so = |production: &Production| {
                let mut verdicts = production.steps.iter().rev().filter_map(|step| match step.kind {
                    StepKind::Token(token) => Some(tokens.contains(&token)),
                    StepKind::Call(callee) | StepKind::Operand { callee, .. } => {
                        (found[callee] || !firsts.nullable[callee]).then_some(found[callee])
                    }
                    StepKind::Operator(_) | StepKind::Bar(_) | StepKind::Build { .. } => None,
                });
                verdicts.next() == Some(true)
            };
            if !found[id] && bnf.nonterminals[id].productions.iter().any(ends_so) {
                (found[id], changed) = (true, true);
            }
        }
    }
    found
}
