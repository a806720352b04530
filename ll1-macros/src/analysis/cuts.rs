//! Whether the productions that a choice looks ahead for would all cut the next token in the same way.
//!
//! The token is lexed once, for all of them. A contextual token that only some can take may then hide the token
//! that another would have found, and rule that one out wrongly.

use crate::bnf::TokenSet;
use crate::resolve::automaton::Automaton;
use crate::resolve::{ByteSet, Lexicon, Overlap, TerminalId};

/// Whether `winner` and the token that it overlaps may simply be left to the usual order: they are the same text,
/// as a keyword and a name are, and `winner` is known to be able to come.
pub(super) fn is_plain_tie(
    lexicon: &Lexicon,
    winner: TerminalId,
    overlap: &Overlap,
    is_guessed: bool,
) -> bool {
    let (winner, loser) = (&lexicon.tokens[winner], &lexicon.tokens[overlap.loser]);
    winner.soft == Some(overlap.loser)
        || !is_guessed && winner.form.literal().is_some() && loser.form.literal().is_none()
}

/// Whether text that begins with one of `bytes` can be trivia, or one of `tokens`.
pub(super) fn can_begin(lexicon: &Lexicon, bytes: ByteSet, tokens: &TokenSet) -> bool {
    lexicon.modes.iter().filter_map(|mode| mode.automaton.as_ref()).any(|automaton| {
        let mut states = bytes.iter().filter_map(|byte| automaton.next(Automaton::START, byte));
        states.any(|state| {
            automaton.alive(state).iter().any(|&id| tokens.contains(id) || lexicon.is_trivia(id))
        })
    })
}
