//! Builds the automaton of each mode, and checks its tokens against one another.

use super::automaton::Automaton;
use super::ids::{ModeId, TerminalId};
use super::matchers::automaton_of;
use super::model::Lexicon;
use super::{layout, lexer_lints, overlaps, overruns};
use crate::report::{Report, Reports};
use crate::sorted::SortedSet;

pub(super) fn check(lexicon: &mut Lexicon, reports: &mut Reports) {
    lexer_lints::check_forgotten_raw_strings(lexicon, reports);
    for mode in lexicon.modes.ids() {
        let all = lexicon.by_priority(mode);
        let (anchored, tokens): (Vec<_>, Vec<_>) =
            all.iter().partition(|&&id| lexicon.tokens[id].is_anchored());
        if mode != ModeId::MAIN && lexicon.tokens.iter().all(|token| token.mode != mode) {
            reports.add(
                Report::error(lexicon.modes[mode].place, "this mode has no tokens")
                    .help("a mode inherits nothing from `main`"),
            );
        }
        let Some(automaton) = bounded(lexicon, &tokens, reports) else { continue };
        let at_start = if anchored.is_empty() { None } else { bounded(lexicon, &all, reports) };
        lexer_lints::check_soft_keywords(lexicon, &automaton, &tokens, reports);
        if all.iter().any(|&id| lexicon.tokens[id].is_contextual) {
            overlaps::find(lexicon, at_start.as_ref().unwrap_or(&automaton), &all);
            overruns::check(lexicon, &automaton, &tokens, reports);
        }
        if mode == ModeId::MAIN {
            layout::check_line_ends(lexicon, &automaton, reports);
        }
        find_losers(lexicon, &automaton, &tokens);
        lexer_lints::check_rescanning(lexicon, &automaton, reports);
        lexer_lints::check_split_words(lexicon, &automaton, &tokens, reports);
        (lexicon.modes[mode].automaton, lexicon.modes[mode].at_start) = (Some(automaton), at_start);
    }
}

/// The automaton of some tokens, or else an error at one that makes it too large.
fn bounded(lexicon: &Lexicon, tokens: &[TerminalId], reports: &mut Reports) -> Option<Automaton> {
    let looks_little = |&id: &TerminalId| {
        let mut aheads = lexicon.tokens[id].branches().iter().filter_map(|branch| branch.ahead.as_ref());
        aheads.all(|ahead| Automaton::of_one(&ahead.hir, lexicon.is_bytes).is_some_and(|it| it.is_small()))
    };
    let build = |tokens: &[TerminalId]| {
        automaton_of(lexicon, tokens).filter(|it| it.is_small() && tokens.iter().all(looks_little))
    };
    let automaton = build(tokens);
    if automaton.is_none() {
        let culprit = tokens.iter().rfind(|&&id| build(&[id]).is_none()).or(tokens.last())?;
        let report =
            Report::error(lexicon.tokens[*culprit].text_place, "this pattern makes the lexer too large");
        reports.add(report.help(
            "match something simpler, such as `[0-9]+` for `[0-9]{1,99999}`, and check the rest in an action",
        ));
    }
    automaton
}

/// Notes who beats each token that would never win if all were looked for. Only the rules can tell if they are.
fn find_losers(lexicon: &mut Lexicon, automaton: &Automaton, tokens: &[TerminalId]) {
    let (mut has_won, mut winners) = (lexicon.tokens.parallel(false), 0);
    let mut beaten_by = lexicon.tokens.parallel(SortedSet::default());
    for state in automaton.states() {
        if winners == tokens.len() {
            return;
        }
        let mut better = Vec::new();
        for found in automaton.accepted(state).iter() {
            if better.is_empty() {
                winners += usize::from(!std::mem::replace(&mut has_won[found.token], true));
            } else if !has_won[found.token] && !better.contains(&found.token) {
                beaten_by[found.token].insert(better.clone());
            }
            better.extend(found.is_sure().then_some(found.token));
        }
    }
    for &loser in tokens.iter().filter(|&&id| !has_won[id]) {
        lexicon.tokens[loser].beaten_by = std::mem::take(&mut beaten_by[loser]).into_vec();
    }
}
