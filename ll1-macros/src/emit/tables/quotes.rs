//! Finds the tokens that are quoted text, so that an error can name one that is left open.

use crate::emit::lexer::MAX_SEARCH;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Form, Lexicon, TerminalId};

/// The quotes that a pattern begins and ends with, and that nothing else in its mode begins with.
pub(super) fn quotes_of(lexicon: &Lexicon, id: TerminalId) -> Vec<u8> {
    let token = &lexicon.tokens[id];
    let Some(automaton) =
        lexicon.modes[token.mode].automaton.as_ref().filter(|_| matches!(token.form, Form::Pattern { .. }))
    else {
        return Vec::new();
    };
    let is_its_quote = |&quote: &u8| {
        let Some(opened) = automaton.next(Automaton::START, quote) else { return false };
        let mut matches = automaton
            .reachable(opened, b'~')
            .take(MAX_SEARCH)
            .filter_map(|(state, text)| Some((automaton.winner(state)?, text)))
            .peekable();
        matches.peek().is_some() && matches.all(|(winner, text)| winner == id && text.last() == Some(&quote))
    };
    b"\"'`".iter().copied().filter(is_its_quote).collect()
}
