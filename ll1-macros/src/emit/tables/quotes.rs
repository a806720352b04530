//! Finds the tokens that are quoted text, so that an error can name one that is left open.

use crate::resolve::automaton::Automaton;
use crate::resolve::{Form, Lexicon, TerminalId};

/// How many states are searched for a match that does not end in the quote.
const MAX_SEARCH: usize = 2_000;

/// The quotes that a pattern begins and ends with, and that nothing else in its mode begins with. A string of
/// another kind may, where one of the two is contextual, or where it begins with the quote twice, as long strings do.
pub(super) fn quotes_of(lexicon: &Lexicon, id: TerminalId) -> String {
    let token = &lexicon.tokens[id];
    let Some(automaton) =
        lexicon.modes[token.mode].automaton.as_ref().filter(|_| matches!(token.form, Form::Pattern { .. }))
    else {
        return String::new();
    };
    // A literal such as `"v1"`, with its quotes, is one of the pattern's own strings.
    let owner = |state| {
        let is_literal = |winner: TerminalId| lexicon.tokens[winner].form.literal().is_some();
        let is_own = |winner| is_literal(winner) && automaton.accepted(state).iter().any(|it| it.token == id);
        automaton.winner(state).map(|winner| if is_own(winner) { id } else { winner })
    };
    let is_its_quote = |&quote: &u8| {
        let Some(opened) = automaton.next(Automaton::START, quote) else { return false };
        let states = automaton.reachable(opened, b'~').take(MAX_SEARCH);
        let mut matches = states.filter_map(|(state, text)| Some((owner(state)?, text)));
        let may_share =
            |other: TerminalId| other == id || token.is_contextual || lexicon.tokens[other].is_contextual;
        let mut is_own = false;
        matches.all(|(winner, text)| {
            is_own |= winner == id;
            (may_share(winner) || text.first() == Some(&quote)) && text.last() == Some(&quote)
        }) && is_own
    };
    b"\"'`".iter().copied().filter(is_its_quote).map(char::from).collect()
}
