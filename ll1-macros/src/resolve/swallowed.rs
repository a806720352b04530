//! Warns of items in a row that one pattern takes whole, as a string does `"\"" "v1" "\""` and `"\"" ID "\""`.
//! Specifications that have no lexer are written that way.

use fnv::FnvHashSet;

use super::automaton::{Automaton, StateId};
use super::ids::{AlternativeId, ItemId, ModeId, TerminalId};
use super::model::{Atom, Form, Grammar, Item, Lexicon, Suffix};
use super::notation::{self, Notation};
use crate::report::{Lint, Reports};

/// No more items than this are put together.
const MAX_RUN: usize = 8;

/// The pairs of states that are followed between two literals. Past that there is no warning.
const MAX_PAIRS: usize = 2_000;

/// How many calls deep it looks for a token that has to be there.
const MAX_DEPTH: usize = 4;

pub(super) fn check(grammar: &Grammar, reports: &mut Reports) {
    for alternative in grammar.alternatives.iter() {
        for (index, &first) in alternative.items.iter().enumerate() {
            let items = &alternative.items[index..alternative.items.len().min(index + MAX_RUN)];
            if let Some(message) = in_a_row(grammar, items).or_else(|| enclosed(grammar, items)) {
                reports.warn(Lint::Swallowed, grammar.items[first].place, message);
                break;
            }
        }
    }
}

fn literal(grammar: &Grammar, id: ItemId) -> Option<(TerminalId, &str)> {
    match grammar.items[id].atom {
        Atom::Token(token) if grammar.items[id].suffix.is_none() && is_plain(&grammar.lexicon, token) => {
            Some((token, grammar.lexicon.tokens[token].form.literal()?))
        }
        _ => None,
    }
}

/// The warning, if the items begin with literals that a pattern takes.
fn in_a_row(grammar: &Grammar, items: &[ItemId]) -> Option<String> {
    let lexicon = &grammar.lexicon;
    let run: Vec<_> = items.iter().map_while(|&id| literal(grammar, id)).collect();
    let (count, taker) = (2..=run.len()).find_map(|count| Some((count, taker(lexicon, &run[..count])?)))?;
    let text: String = run[..count].iter().map(|&(_, text)| text).collect();
    let name = notation::declared(lexicon, taker);
    Some(format!(
        "the lexer reads `{text}` as one `{name}`, so it never gives these {count} literals; write `{name}` in their place, and check its text in an action"
    ))
}

/// The warning, if a pattern takes all from the first item to a later literal, whatever text those between have.
fn enclosed(grammar: &Grammar, items: &[ItemId]) -> Option<String> {
    let (lexicon, (opener, text)) =
        (&grammar.lexicon, literal(grammar, items[0]).filter(|_| items.len() > 2)?);
    let mode = lexicon.tokens[opener].mode;
    let automaton = lexicon.modes[mode].automaton.as_ref()?;
    // Hardly any literal but a quote gets past this.
    let open =
        automaton.walk(Automaton::START, text.as_bytes()).filter(|&it| automaton.next(it, b' ').is_some())?;
    let (last, taker) = (2..items.len()).find_map(|last| {
        let ((_, closer), between) = (literal(grammar, items[last])?, &items[1..last]);
        let mut ends = states_after(automaton, open, &tokens_in(grammar, between, mode)?)?;
        if !between.iter().any(|&item| has_a_token(grammar, item, MAX_DEPTH)) {
            ends.extend([open, automaton.next(open, b' ')?]);
        }
        let winner = |&end: &StateId| pattern_at(lexicon, automaton, automaton.walk(end, closer.as_bytes())?);
        let taker = winner(ends.first()?)?;
        ends.iter().all(|end| winner(end) == Some(taker)).then_some((last, taker))
    })?;
    let run: Vec<String> = items[..=last].iter().map(|&item| Notation::bare(grammar).item(item)).collect();
    let (run, name) = (run.join(" "), notation::declared(lexicon, taker));
    Some(format!(
        "the lexer reads the text of `{run}` as one `{name}`, so it never gives these tokens; write `{name}` in their place, and check its text in an action"
    ))
}

/// All that the items can hold. `None` if the automaton of the mode does not know the whole text of one.
fn tokens_in(grammar: &Grammar, items: &[ItemId], mode: ModeId) -> Option<Vec<TerminalId>> {
    let (mut tokens, mut pending, mut is_seen) = (Vec::new(), items.to_vec(), grammar.items.parallel(false));
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id], true) {
            continue;
        }
        pending.extend(grammar.items[id].separator());
        match &grammar.items[id].atom {
            &Atom::Token(token) => tokens.push(token),
            atom => pending
                .extend(alternatives(grammar, atom)?.iter().flat_map(|&id| &grammar.alternatives[id].items)),
        }
    }
    let is_known = |&id: &TerminalId| {
        let token = &grammar.lexicon.tokens[id];
        matches!(token.form, Form::Literal(_) | Form::Pattern { is_anchored: false, .. })
            && token.mode == mode
            && token.attributes.scan.is_none()
    };
    tokens.iter().all(is_known).then_some(tokens)
}

fn alternatives(grammar: &Grammar, atom: &Atom) -> Option<Vec<AlternativeId>> {
    match atom {
        Atom::Rule(rule) | Atom::Level(rule, _) => Some(grammar.rules[*rule].body.alternatives()),
        Atom::Group(group) => Some(group.clone()),
        Atom::Token(_) | Atom::AnyBut(_) | Atom::Never(_) | Atom::Open(_) => None,
    }
}

/// Whether it plainly cannot be empty.
fn has_a_token(grammar: &Grammar, id: ItemId, depth: usize) -> bool {
    let Item { atom, suffix, .. } = &grammar.items[id];
    let has_one = |&id: &AlternativeId| {
        depth > 0 && grammar.alternatives[id].items.iter().any(|&item| has_a_token(grammar, item, depth - 1))
    };
    matches!(
        suffix,
        None | Some(Suffix::Repeated { at_least_one: true } | Suffix::Separated { at_least_one: true, .. })
    ) && (matches!(atom, Atom::Token(_))
        || alternatives(grammar, atom).is_some_and(|all| all.iter().all(has_one)))
}

/// Where one or more of the tokens lead from a state, in any order and among any spaces. `None` if some such text
/// leads nowhere.
fn states_after(automaton: &Automaton, open: StateId, tokens: &[TerminalId]) -> Option<Vec<StateId>> {
    // The state within one token, the state within the whole, and whether a token has begun.
    let (mut pending, mut seen, mut ends) =
        (vec![(Automaton::START, open, false)], FnvHashSet::default(), Vec::new());
    while let Some(pair @ (inner, outer, has_begun)) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        if seen.len() > MAX_PAIRS {
            return None;
        }
        if inner == Automaton::START {
            pending.push((inner, automaton.next(outer, b' ')?, has_begun));
            ends.extend(has_begun.then_some(outer));
        } else if automaton.accepted(inner).iter().any(|found| tokens.contains(&found.token)) {
            pending.push((Automaton::START, outer, true));
        }
        for step in automaton.moves(inner).iter() {
            if automaton.alive(step.to).iter().any(|token| tokens.contains(token)) {
                for letter in step.first..=step.last {
                    let next = (step.to, automaton.next(outer, letter)?, true);
                    pending.extend((pending.last() != Some(&next)).then_some(next));
                }
            }
        }
    }
    Some(ends)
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
        pattern_at(lexicon, automaton, automaton.walk(Automaton::START, texts.join(gap).as_bytes())?)
    };
    winner("").filter(|&id| winner(" ") == Some(id))
}

/// The token that is sure to win in a state, if that is a plain pattern and not trivia.
fn pattern_at(lexicon: &Lexicon, automaton: &Automaton, state: StateId) -> Option<TerminalId> {
    let id = automaton.accepted(state).first().filter(|found| found.is_sure())?.token;
    (is_plain(lexicon, id) && lexicon.tokens[id].form.literal().is_none() && !lexicon.is_trivia(id))
        .then_some(id)
}
