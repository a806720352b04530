//! Finds the choices in which a soft keyword wins, although the input might go on only if it were a name.
//!
//! That is no conflict, so only a plan of fixes asks.

use super::candidates::Candidates;
use super::choice::{Choice, Decision};
use super::lookahead::{Lookahead, Rivals};
use super::paths::Paths;
use crate::bnf::{Bnf, Firsts, Follows, NonterminalId, Role};
use crate::ids::IdVec;
use crate::resolve::{Lexicon, RuleId, TerminalId};
use crate::syntax::Sight;

#[derive(Clone, Copy)]
pub struct Shadow {
    pub rule: RuleId,
    /// The first token of the choice. Under lookahead the keyword may be a later one.
    pub token: TerminalId,
    pub keyword: TerminalId,
    pub is_made_by_factoring: bool,
}

pub(super) fn shadows(
    lexicon: &Lexicon,
    sets @ (bnf, _, follows): (&Bnf, &Firsts, &Follows),
    decisions: &IdVec<NonterminalId, Decision>,
    paths: Paths<'_>,
) -> Vec<Shadow> {
    let (soft_keywords, mut shadows) = (lexicon.soft_keywords(), Vec::new());
    let mut lookahead = Lookahead::new(lexicon, bnf, paths);
    for (id, nonterminal) in bnf.nonterminals.entries() {
        if soft_keywords.is_empty()
            || !follows.is_checked[id]
            || nonterminal.looks_far()
            || nonterminal.backtracks
        {
            continue;
        }
        let candidates = Candidates::new(sets, id);
        let takers = |token| candidates.those(|it| !it.is_guarded && it.predict.contains(token));
        let sight = nonterminal.lookahead.map_or(Sight::Tokens(1), |(sight, _)| sight);
        for token in candidates.contested(&soft_keywords).iter() {
            let is_left_to_a_guard = |(own, choice): &(TerminalId, Choice)| {
                *own == token && matches!(choice, Choice::Guard { .. })
            };
            let mut productions: Vec<_> = takers(token).into_iter().map(|index| (index, token)).collect();
            if productions.is_empty() || decisions[id].special.iter().any(is_left_to_a_guard) {
                continue;
            }
            if let Some(name) = lexicon.tokens[token].soft {
                productions.extend(takers(name).into_iter().map(|index| (index, name)));
            }
            if productions.iter().any(|&(index, _)| index != productions[0].0) {
                let keyword = lookahead.overruling(&Rivals { nonterminal: id, token, productions }, sight);
                shadows.extend(keyword.map(|keyword| Shadow {
                    rule: nonterminal.rule,
                    token,
                    keyword,
                    is_made_by_factoring: nonterminal.role == Role::Rest,
                }));
            }
        }
    }
    shadows
}
