//! Which tokens can stand side by side anywhere in the grammar. Recovery rules out most edits by that alone.

use crate::analysis::Analysis;
use crate::bnf::{Site, StepKind, TokenSet};

/// The table grows with the square of the number of tokens, so past this there is none.
const MAX_WIDTH: usize = 512;

/// The runtime's `successors`, for a grammar that has so many tokens.
pub(super) fn successors(analysis: &Analysis, width: usize) -> Vec<u8> {
    if width > MAX_WIDTH {
        return Vec::new();
    }
    let mut sets = vec![TokenSet::default(); width];
    for (nonterminal, own) in analysis.bnf.nonterminals.entries() {
        for (production, each) in own.productions.iter().enumerate() {
            for (step, kind) in each.steps.iter().map(|step| step.kind).enumerate() {
                if let StepKind::Token(token) = kind {
                    sets[token.0].add_all(&analysis.tokens_after(Site { nonterminal, production, step }));
                }
            }
        }
    }
    let mut bytes = Vec::new();
    sets.iter().for_each(|set| set.write_row(width, &mut bytes));
    bytes
}
