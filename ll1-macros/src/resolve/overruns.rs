//! Refuses trivia that matches a contextual token's text and can also run over it, as `\s+` does a line end.
//! The token would be found only where nothing else of that trivia stands beside it.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir};

use super::automaton::{Automaton, Match, StateId};
use super::classes::{Run, outright_alternatives, spelt};
use super::ids::TerminalId;
use super::matchers::matchers;
use super::model::Lexicon;
use super::notation::{self, raw_string};
use crate::report::{Report, Reports};

/// How many states are searched for a text that shows it.
const MAX_SEARCH: usize = 500;

pub(super) fn check(lexicon: &Lexicon, automaton: &Automaton, tokens: &[TerminalId], reports: &mut Reports) {
    for &id in tokens {
        let ties = lexicon.tokens[id].overlaps.iter().filter(|overlap| overlap.ties);
        for trivia in ties.map(|overlap| overlap.loser).filter(|&loser| lexicon.is_trivia(loser)) {
            let alternatives = outright_alternatives(&lexicon.tokens[trivia]);
            let overrun = alternatives.iter().find_map(|&alternative| {
                let mut both = matchers(id, &lexicon.tokens[id]);
                both.push((Match::outright(trivia), alternative.clone()));
                let pair = Pair {
                    lexicon,
                    all: automaton,
                    both: Automaton::new(both, lexicon.is_bytes)?,
                    token: id,
                    trivia,
                };
                Some(pair.report(&pair.overrun()?, alternative, alternatives.len() == 1))
            });
            overrun.into_iter().for_each(|report| reports.add(report));
        }
    }
}

/// A contextual token, and one alternative of some trivia.
struct Pair<'a> {
    lexicon: &'a Lexicon,
    all: &'a Automaton,
    both: Automaton,
    token: TerminalId,
    trivia: TerminalId,
}

impl Pair<'_> {
    fn accepts(&self, state: StateId, id: TerminalId) -> bool {
        self.both.accepted(state).iter().any(|found| found.token == id)
    }

    /// A text that only the trivia matches, with the token at its start or after other trivia.
    fn overrun(&self) -> Option<Vec<u8>> {
        let search = |automaton: &Automaton, from| -> Vec<(StateId, Vec<u8>)> {
            automaton.reachable(from, u8::MAX).take(MAX_SEARCH).collect()
        };
        let mut ties = search(&self.both, Automaton::START);
        ties.retain(|&(state, _)| self.accepts(state, self.token) && self.accepts(state, self.trivia));
        let is_trivia = |text: &[u8]| {
            let state = self.all.walk(Automaton::START, text);
            state.is_some_and(|state| {
                self.all.accepted(state).iter().any(|it| self.lexicon.is_trivia(it.token))
            })
        };
        let others =
            search(self.all, Automaton::START).into_iter().map(|(_, text)| text).filter(|it| is_trivia(it));
        let befores =
            [b" ".to_vec()].into_iter().filter(|space| is_trivia(space)).chain([Vec::new()]).chain(others);
        befores.flat_map(|before| ties.iter().map(move |(_, tie)| [&before[..], tie].concat())).find_map(
            |text| {
                let later = search(&self.both, self.both.walk(Automaton::START, &text)?);
                let is_overrun = |state| self.accepts(state, self.trivia) && !self.accepts(state, self.token);
                later.into_iter().find(|&(state, _)| is_overrun(state)).map(|(_, rest)| [text, rest].concat())
            },
        )
    }

    fn report(&self, text: &[u8], alternative: &Hir, is_whole: bool) -> Report {
        let (name, tokens) = (notation::declared(self.lexicon, self.token), &self.lexicon.tokens);
        let text = String::from_utf8_lossy(text);
        let message =
            format!("this trivia can run over the contextual token `{name}`: it takes all of {text:?}");
        let help = match self.apart(alternative) {
            Some(pattern) if is_whole => format!("write `{}`, which stops before it", raw_string(&pattern)),
            Some(pattern) => format!("for the run in it, write `{pattern}`, which stops before the token"),
            None => format!(
                "skip what `{name}` matches by itself and one at a time, as `r\"[ \\t]+|\\n\"` does a line end"
            ),
        };
        let report = Report::error(tokens[self.trivia].text_place, message).help(help);
        report.also(tokens[self.token].text_place, "the contextual token")
    }

    /// For a run of a class: a run of what cannot begin the token, or one character that can.
    fn apart(&self, alternative: &Hir) -> Option<String> {
        let Run { mut class, is_space } = Run::of(alternative)?;
        let begins = |&byte: &u8| {
            let state = self.both.next(Automaton::START, byte);
            state.is_some_and(|state| self.both.alive(state).contains(&self.token))
        };
        let mut firsts = ClassUnicode::new(
            (0..0x80).filter(begins).map(|it| ClassUnicodeRange::new(it.into(), it.into())),
        );
        firsts.intersect(&class);
        class.difference(&firsts);
        let (firsts, others) = (spelt(&firsts), spelt(&class));
        match is_space {
            _ if firsts.is_empty() => None,
            _ if others.is_empty() => Some(format!("[{firsts}]")),
            true => Some(format!(r"[^\S{firsts}]+|[{firsts}]")),
            false => Some(format!("[{others}]+|[{firsts}]")),
        }
    }
}
