//! Checks the tokens of each mode against one another.

use super::automaton::Automaton;
use super::ids::{ModeId, TerminalId};
use super::model::{Form, Lexicon};
use super::notation;
use super::pattern::automaton_of;
use crate::report::{Lint, Report, Reports};
use crate::sorted::SortedSet;

/// logos takes minutes and gigabytes on a lexer that is much larger than this.
const MAX_STATES: usize = 5_000;

const LAST_ASCII: u8 = 0x7F;

pub(super) fn check(lexicon: &mut Lexicon, reports: &mut Reports) {
    check_forgotten_raw_strings(lexicon, reports);
    for mode in lexicon.modes.ids() {
        let (anchored, tokens): (Vec<_>, Vec<_>) =
            lexicon.by_priority(mode).into_iter().partition(|&id| lexicon.tokens[id].is_anchored());
        if mode != ModeId::MAIN && lexicon.tokens.iter().all(|token| token.mode != mode) {
            reports.add(
                Report::error(lexicon.modes[mode].place, "this mode has no tokens")
                    .help("a mode inherits nothing from `main`"),
            );
        }
        if !anchored.is_empty() {
            bounded(lexicon, &anchored, reports);
        }
        let automaton = bounded(lexicon, &tokens, reports);
        if let Some(automaton) = &automaton {
            check_winners(lexicon, automaton, &tokens, reports);
            check_rescanning(lexicon, automaton, reports);
        }
        lexicon.modes[mode].automaton = automaton;
    }
}

fn check_forgotten_raw_strings(lexicon: &Lexicon, reports: &mut Reports) {
    for token in lexicon.tokens.iter() {
        let Form::Literal(text) = &token.form else { continue };
        let repeats_class = text.contains('[') && (text.contains("]+") || text.contains("]*"));
        if repeats_class || [r"\s+", r"\d+", r"\w+"].iter().any(|class| text.contains(class)) {
            let message =
                "a plain string matches only that very text; for a pattern, write a raw string: `r\"…\"`";
            reports.warn(Lint::PatternAsText, token.text_place, message);
        }
    }
}

/// The automaton of some tokens, or else an error at one that makes it too large.
fn bounded(lexicon: &Lexicon, tokens: &[TerminalId], reports: &mut Reports) -> Option<Automaton> {
    let literal_bytes = |&id: &TerminalId| match &lexicon.tokens[id].form {
        Form::Literal(text) => text.len(),
        _ => 0,
    };
    let limit = MAX_STATES + 2 * tokens.iter().map(literal_bytes).sum::<usize>();
    let build = |tokens: &[TerminalId]| {
        automaton_of(lexicon, tokens)
            .filter(|automaton| automaton.reachable(Automaton::START, LAST_ASCII).nth(limit).is_none())
    };
    let automaton = build(tokens);
    if automaton.is_none() {
        let culprit = tokens.iter().rfind(|&&id| build(&[id]).is_none()).or(tokens.last())?;
        let report =
            Report::error(lexicon.tokens[*culprit].text_place, "this pattern makes the lexer too large");
        reports.add(report.help(
            "match something simpler, such as `[0-9]+` for `[0-9]{1,9999}`, and check the rest in an action",
        ));
    }
    automaton
}

fn check_winners(lexicon: &Lexicon, automaton: &Automaton, tokens: &[TerminalId], reports: &mut Reports) {
    let (mut has_won, mut winners) = (lexicon.tokens.parallel(false), 0);
    let mut beaten_by = lexicon.tokens.parallel(SortedSet::default());
    // ASCII settles it for most grammars, and is far quicker to go through than all of Unicode.
    for last_byte in [LAST_ASCII, u8::MAX] {
        for (count, (state, _)) in automaton.reachable(Automaton::START, last_byte).enumerate() {
            if winners == tokens.len() || count > 4 * MAX_STATES {
                return;
            }
            if let Some((winner, others)) = automaton.accepted(state).split_first() {
                winners += usize::from(!std::mem::replace(&mut has_won[*winner], true));
                others.iter().for_each(|&other| _ = beaten_by[other].insert(*winner));
            }
        }
    }
    for &loser in tokens.iter().filter(|&&id| !has_won[id]) {
        let Some(&winner) = beaten_by[loser].last() else { continue };
        let (loser_name, winner_name) =
            (notation::declared(lexicon, loser), notation::declared(lexicon, winner));
        if let [Form::Literal(a), Form::Literal(b)] = [loser, winner].map(|id| &lexicon.tokens[id].form)
            && a == b
        {
            let report = Report::error(
                lexicon.tokens[loser].text_place,
                format!("`{loser_name}` can never win: it has the same text as `{winner_name}`"),
            );
            reports.add(report.also(lexicon.tokens[winner].text_place, "the token that wins"));
            continue;
        }
        let others = if beaten_by[loser].len() > 1 { " or another token" } else { "" };
        let report = Report::error(
            lexicon.tokens[loser].text_place,
            format!("`{loser_name}` can never win: all that it matches goes to `{winner_name}`{others}"),
        );
        let report = report.help(
            "of two matches of one length, a literal beats a pattern, and then the earlier declaration wins",
        );
        reports.add(report.also(lexicon.tokens[winner].text_place, "the token that wins"));
    }
}

/// Warns of a pattern that can read to the end of the input, fail, give way to a shorter token, and do
/// all that again a few bytes on. A pattern for block comments does so beside a `/` operator.
fn check_rescanning(lexicon: &Lexicon, automaton: &Automaton, reports: &mut Reports) {
    const MAX_OPENER: usize = 4;
    const REPEATS: usize = 8;
    let mut warned = SortedSet::default();
    for (state, opener) in
        automaton.reachable(Automaton::START, LAST_ASCII).take_while(|(_, text)| text.len() <= MAX_OPENER)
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
        let token = automaton.reachable(open, LAST_ASCII).find_map(|(state, _)| automaton.winner(state));
        if let Some(token) = token.filter(|&token| warned.insert(token)) {
            let opener = String::from_utf8_lossy(&opener);
            let message = format!(
                "input with many unclosed `{opener}` takes quadratic time; write this token as `{opener:?} .. \"closer\"`, or use `#[scan]`"
            );
            reports.warn(Lint::SlowPattern, lexicon.tokens[token].text_place, message);
        }
    }
}
