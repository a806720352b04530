//! Contextual tokens that can follow a nonterminal only behind a guard, and take text on which it could go on.
//!
//! In JavaScript a regular expression can come after `a` if a line end parts them. The text is cut before that guard
//! can be asked, so `a / b / c` has one.

use crate::bnf::{Bnf, Firsts, Follows, Nonterminal, NonterminalId};
use crate::resolve::{Lexicon, Overlap, TerminalId, Token};

#[derive(Clone, Copy)]
pub struct Eclipse {
    pub nonterminal: NonterminalId,
    pub winner: TerminalId,
    /// A shorter token, with which the nonterminal can begin.
    pub loser: TerminalId,
}

pub(super) fn eclipses(
    lexicon: &Lexicon,
    (bnf, firsts, follows): (&Bnf, &Firsts, &Follows),
    entries: &[NonterminalId],
) -> Vec<Eclipse> {
    if !bnf.nonterminals.iter().any(Nonterminal::has_guards)
        || !lexicon.tokens.iter().any(Token::is_conditional)
    {
        return Vec::new();
    }
    let unguarded = Follows::new(bnf, &firsts.unguarded(bnf), entries, &[]).follow;
    let mut eclipses = Vec::new();
    for nonterminal in bnf.nonterminals.ids().filter(|&id| follows.is_used[id] && firsts.nullable[id]) {
        let first = &firsts.first[nonterminal];
        let is_hidden = |overlap: &&Overlap| !overlap.ties && first.contains(overlap.loser);
        for winner in follows.follow[nonterminal].without(first).without(&unguarded[nonterminal]).iter() {
            let hidden = lexicon.tokens[winner].overlaps.iter().find(is_hidden);
            eclipses.extend(hidden.map(|overlap| Eclipse { nonterminal, winner, loser: overlap.loser }));
        }
    }
    eclipses
}
