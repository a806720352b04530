//! Warnings about tokens that do what they say, and seldom what was meant.

use super::automaton::Automaton;
use super::ids::TerminalId;
use super::model::{Form, Lexicon};
use super::notation::{self, raw_string};
use super::words::{ends_in_word, is_word};
use crate::report::{Lint, Reports};
use crate::sorted::SortedSet;

pub(super) fn check_forgotten_raw_strings(lexicon: &Lexicon, reports: &mut Reports) {
    for (id, token) in lexicon.tokens.entries() {
        let Form::Literal(text) = &token.form else { continue };
        let has_any = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
        let has_class =
            text.find('[').is_some_and(|open| text.rfind(']').is_some_and(|close| close > open + 1));
        let repeats_blanks =
            text.strip_suffix(['+', '*']).is_some_and(|run| !run.is_empty() && run.trim().is_empty());
        let is_unlikely_trivia = has_class || has_any(&[r"\s", ".*", ".+"]);
        if text.contains('[') && has_any(&["]+", "]*"])
            || has_any(&[r"\s+", r"\d+", r"\w+"])
            || repeats_blanks
            || lexicon.is_trivia(id) && is_unlikely_trivia
        {
            let pattern = raw_string(&text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t"));
            let message = format!(
                "a plain string matches only that very text; for a pattern, write a raw string: `{pattern}`"
            );
            reports.warn(Lint::PatternAsText, token.text_place, message);
        }
    }
}

/// Warns of a soft keyword that its name does not match. It is then a name only by the tables, and so has to be
/// looked for everywhere.
pub(super) fn check_soft_keywords(
    lexicon: &mut Lexicon,
    automaton: &Automaton,
    tokens: &[TerminalId],
    reports: &mut Reports,
) {
    for &id in tokens {
        let keyword = &lexicon.tokens[id];
        let (Some(text), Some(name)) = (keyword.form.literal(), keyword.soft) else { continue };
        let is_name = |&state: &_| automaton.accepted(state).iter().any(|found| found.token == name);
        if !tokens.contains(&name) || automaton.states_after(text, keyword.ignore_case).iter().any(is_name) {
            continue;
        }
        let name = notation::declared(lexicon, name);
        let message = format!(
            "`{name}` does not match `{text:?}`, which `#[soft]` lets stand wherever `{name}` can; remove the attribute, or write `({name} | {text:?})` where both may stand"
        );
        reports.warn(
            Lint::NoName,
            keyword.attributes.soft.as_ref().map_or(keyword.text_place, |it| it.place),
            message,
        );
        lexicon.tokens[id].is_contextual = false;
    }
}

/// Warns of a literal such as `"not in"`, which takes the start of a name from text that other tokens would match.
pub(super) fn check_split_words(
    lexicon: &Lexicon,
    automaton: &Automaton,
    tokens: &[TerminalId],
    reports: &mut Reports,
) {
    let state_after = |text: &str| automaton.walk(Automaton::START, text.as_bytes());
    let winner = |text: &str| automaton.winner(state_after(text)?);
    for &id in tokens.iter().filter(|&&id| ends_in_word(&lexicon.tokens[id])) {
        let text = lexicon.tokens[id].form.literal().unwrap_or_default();
        let (before, word) = text.split_at(text.trim_end_matches(is_word).len());
        let next = word.chars().next_back().unwrap_or_default();
        let is_split = !before.is_empty()
            && state_after(&format!("{text}{next}")).is_none()
            && winner(&format!("{word}{next}"))
                .is_some_and(|name| lexicon.tokens[name].form.literal().is_none())
            && is_made_of_tokens(before, automaton);
        if !is_split {
            continue;
        }
        let pattern = raw_string(&format!(
            r"{}(?!\w)",
            regex_syntax::escape(text).replace(r"\-", "-").replace(r"\#", "#")
        ));
        let words: Vec<String> = text.split_whitespace().map(|word| format!("{word:?}")).collect();
        let apart = if words.len() > 1 {
            format!("write `{}` in the rules, or ", words.join(" "))
        } else {
            String::new()
        };
        let message = format!(
            "`{text:?}` also matches the start of `{text}{next}`, and cuts the word `{word}{next}` in two; {apart}declare a token `{pattern}`"
        );
        reports.warn(Lint::SplitWord, lexicon.tokens[id].text_place, message);
    }
}

fn is_made_of_tokens(text: &str, automaton: &Automaton) -> bool {
    let letters = automaton.alphabet.spell(text.as_bytes());
    let mut rest = &letters[..];
    while !rest.is_empty() {
        let states = rest.iter().scan(Automaton::START, |state, &letter| {
            *state = automaton.next(*state, letter)?;
            Some(*state)
        });
        let Some((last, _)) =
            states.enumerate().filter(|&(_, state)| automaton.winner(state).is_some()).last()
        else {
            return false;
        };
        rest = &rest[last + 1..];
    }
    true
}

/// Warns of a pattern that can read to the end of the input, fail, give way to a shorter token, and do
/// all that again a few bytes on. A pattern for block comments does so beside a `/` operator.
pub(super) fn check_rescanning(lexicon: &Lexicon, automaton: &Automaton, reports: &mut Reports) {
    const MAX_OPENER: usize = 4;
    const REPEATS: usize = 8;
    let mut warned = SortedSet::default();
    for (state, opener) in automaton
        .reachable(Automaton::START, Automaton::ASCII)
        .take_while(|(_, text)| text.len() <= MAX_OPENER)
    {
        let shorter = opener
            .split_last()
            .and_then(|(_, before)| automaton.winner(automaton.walk(Automaton::START, before)?));
        if shorter.is_none() || automaton.winner(state).is_some() {
            continue;
        }
        let mut noise = [b" ", &opener[..]].concat().repeat(REPEATS).into_iter();
        let Some(open) = noise.try_fold(state, |state, byte| {
            automaton.next(state, byte).filter(|&next| automaton.winner(next).is_none())
        }) else {
            continue;
        };
        let token =
            automaton.reachable(open, Automaton::ASCII).find_map(|(state, _)| automaton.winner(state));
        if let Some(token) = token.filter(|&token| warned.insert(token)) {
            let opener = String::from_utf8_lossy(&opener);
            let message = format!(
                "input with many unclosed `{opener}` takes quadratic time; write this token as `{opener:?} .. \"closer\"`, or use `#[scan]`"
            );
            reports.warn(Lint::SlowPattern, lexicon.tokens[token].text_place, message);
        }
    }
}
