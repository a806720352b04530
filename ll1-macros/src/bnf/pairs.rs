//! Guesses which tokens of an alternative belong together, for error messages and for recovery.

use crate::resolve::{Alternative, Atom, Grammar, ItemId};

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
const QUOTES: [&str; 4] = ["\"", "'", "`", "|"];
/// These only look like brackets.
const OPERATORS: [&str; 6] = ["->", "=>", ">=", "<-", "<=", "|>"];

/// For each item that closes a pair, how many items back its opener is.
pub(super) fn distances_to_openers(grammar: &Grammar, alternative: &Alternative) -> Vec<Option<usize>> {
    let mut distances = vec![None; alternative.items.len()];
    let mut open: Vec<(usize, &str)> = Vec::new();
    for (index, &item) in alternative.items.iter().enumerate() {
        let Some(text) = literal(grammar, item).filter(|text| !OPERATORS.contains(text)) else { continue };
        match open.iter().rposition(|&(_, opener)| closes(text, opener)) {
            Some(position) => distances[index] = Some(index - open.remove(position).0),
            None => open.push((index, text)),
        }
    }
    if ends_in_closing_word(grammar, alternative) {
        distances[alternative.items.len() - 1] = Some(alternative.items.len() - 1);
    }
    distances
}

fn closes(closer: &str, opener: &str) -> bool {
    let has_only = |text: &str, wanted: char, mirror: char| text.contains(wanted) && !text.contains(mirror);
    BRACKETS.iter().any(|&(open, close)| has_only(opener, open, close) && has_only(closer, close, open))
        || closer == opener && QUOTES.contains(&closer)
}

/// A word that ends an alternative after a list or a rule closes it, as `end` does.
fn ends_in_closing_word(grammar: &Grammar, alternative: &Alternative) -> bool {
    let [first, .., inner, last] = alternative.items[..] else { return false };
    let is_word = literal(grammar, last).is_some_and(|text| text.starts_with(char::is_alphabetic));
    let inner = &grammar.items[inner];
    let encloses = inner.suffix.is_some() || !matches!(inner.atom, Atom::Token(_) | Atom::AnyBut(_));
    alternative.is_outermost && is_word && encloses && literal(grammar, first).is_some()
}

fn literal(grammar: &Grammar, item: ItemId) -> Option<&str> {
    let item = &grammar.items[item];
    match item.atom {
        Atom::Token(terminal) if item.suffix.is_none() => grammar.lexicon.tokens[terminal].form.literal(),
        _ => None,
    }
}
