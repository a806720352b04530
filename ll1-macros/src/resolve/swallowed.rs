//! Warns of literals in a row that one pattern takes whole, as a string does `"\"" "v1" "\""`. Specifications that have
//! no lexer are written that way.

use super::automaton::Automaton;
use super::ids::{ItemId, TerminalId};
use super::model::{Atom, Grammar, Lexicon};
use super::notation;
use crate::report::{Lint, Reports};

/// No more literals than this are put together.
const MAX_RUN: usize = 8;

pub(super) fn check(grammar: &Grammar, reports: &mut Reports) {
    let lexicon = &grammar.lexicon;
    let literal = |&id: &ItemId| match grammar.items[id].atom {
        Atom::Token(token) if grammar.items[id].suffix.is_none() && is_plain(lexicon, token) => {
            Some((token, lexicon.tokens[token].form.literal()?))
        }
        _ => None,
    };
    for alternative in grammar.alternatives.iter() {
        for (index, &first) in alternative.items.iter().enumerate() {
            let run: Vec<_> = alternative.items[index..].iter().take(MAX_RUN).map_while(literal).collect();
            let Some((count, taker)) =
                (2..=run.len()).find_map(|count| Some((count, taker(lexicon, &run[..count])?)))
            else {
                continue;
            };
            let text: String = run[..count].iter().map(|&(_, text)| text).collect();
            let name = notation::declared(lexicon, taker);
            let message = format!(
                "the lexer reads `{text}` as one `{name}`, so it never gives these {count} literals; write `{name}` in their place, and check its text in an action"
            );
            reports.warn(Lint::Swallowed, grammar.items[first].place, message);
            break;
        }
    }
}

/// Whether it is matched wherever its text stands, and changes nothing about the next token.
fn is_plain(lexicon: &Lexicon, id: TerminalId) -> bool {
    let token = &lexicon.tokens[id];
    !token.is_contextual
        && token.push.is_none()
        && token.attributes.pop.is_none()
        && token.attributes.scan.is_none()
}

/// The pattern that matches all of some literals, whether or not spaces stand between them.
fn taker(lexicon: &Lexicon, run: &[(TerminalId, &str)]) -> Option<TerminalId> {
    let automaton = lexicon.modes[lexicon.tokens[run[0].0].mode].automaton.as_ref()?;
    let texts: Vec<&str> = run.iter().map(|&(_, text)| text).collect();
    let winner = |gap: &str| {
        let state = automaton.walk(Automaton::START, texts.join(gap).as_bytes())?;
        automaton.accepted(state).first().filter(|found| found.is_sure()).map(|found| found.token)
    };
    let is_pattern = |&id: &TerminalId| lexicon.tokens[id].form.literal().is_none() && !lexicon.is_trivia(id);
    winner("").filter(|&id| is_plain(lexicon, id) && winner(" ") == Some(id)).filter(is_pattern)
}
