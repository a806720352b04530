//! Parts a pattern into its branches: what it matches outright, and what it matches before some text.

use regex_syntax::hir::{Hir, HirKind, Look};

use super::tree::{AHEAD, NOT_AHEAD, shortest_match};
use crate::report::{Place, Report};
use crate::resolve::model::{Branch, LookAhead};

pub(super) fn branches(hir: Hir, place: Place) -> Result<Vec<Branch>, Report> {
    let mut branches = Vec::new();
    split(&[], &hir, &mut branches);
    let (plain, mut branches): (Vec<_>, Vec<_>) =
        branches.into_iter().partition(|branch| branch.ahead.is_none());
    if !plain.is_empty() {
        let hir = Hir::alternation(plain.into_iter().map(|branch| branch.hir).collect());
        branches.insert(0, Branch { hir, ahead: None });
    }
    for Branch { hir, ahead } in &branches {
        check_plain(hir, place)?;
        if let Some(ahead) = ahead {
            check_plain(&ahead.hir, place)?;
            if shortest_match(&ahead.hir) == Some(0) {
                let outcome = if ahead.is_negated { "never" } else { "always" };
                let message = format!("this look-ahead can match the empty text, so it {outcome} holds");
                return Err(Report::error(place, message).help("make it match at least one character"));
            }
        }
    }
    Ok(branches)
}

/// Adds the branches of a pattern that is `before` and then `hir`.
fn split(before: &[Hir], hir: &Hir, branches: &mut Vec<Branch>) {
    let whole = |last: &[Hir]| Hir::concat([before, last].concat());
    match hir.kind() {
        HirKind::Capture(group) if is_look_ahead(hir) => {
            let ahead = look_ahead(&group.sub, group.name.as_deref() == Some(NOT_AHEAD));
            branches.push(Branch { hir: whole(&[]), ahead: Some(ahead) });
        }
        HirKind::Capture(_) | HirKind::Alternation(_) if has_look_ahead(hir) => {
            hir.kind().subs().iter().for_each(|inner| split(before, inner, branches));
        }
        HirKind::Concat(parts) if let [earlier @ .., last] = &parts[..] => {
            split(&[before, earlier].concat(), last, branches);
        }
        _ => branches.push(Branch { hir: whole(std::slice::from_ref(hir)), ahead: None }),
    }
}

fn look_ahead(hir: &Hir, is_negated: bool) -> LookAhead {
    let alternatives = match hir.kind() {
        HirKind::Alternation(alternatives) => alternatives,
        _ => std::slice::from_ref(hir),
    };
    let (ends, others): (Vec<_>, Vec<_>) =
        alternatives.iter().cloned().partition(|hir| matches!(hir.kind(), HirKind::Look(Look::End)));
    LookAhead { hir: Hir::alternation(others), matches_end: !ends.is_empty(), is_negated }
}

fn is_look_ahead(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Capture(group) if matches!(group.name.as_deref(), Some(AHEAD | NOT_AHEAD)))
}

fn has_look_ahead(hir: &Hir) -> bool {
    is_look_ahead(hir) || hir.kind().subs().iter().any(has_look_ahead)
}

fn check_plain(hir: &Hir, place: Place) -> Result<(), Report> {
    if has_look_ahead(hir) {
        return Err(Report::error(
            place,
            "look-ahead can stand only at the end of a pattern, or of an alternative of it",
        )
        .help("write one `(?=…)` or `(?!…)` after all that the token takes, as in `r\"[0-9]+\\.(?![.a-z])\"`")
        .help("to keep a word out of a pattern, declare the word as a token: a literal beats a pattern"));
    }
    let Some(look) = hir.properties().look_set().iter().next() else { return Ok(()) };
    let (sign, help) = match look {
        Look::Start => {
            ("`^` or `\\A` after its start", "`\\A` can begin a whole pattern, as in `r\"\\A(a|b)\"`")
        }
        Look::StartLF | Look::StartCRLF => (
            "`^`",
            "make the line end a token, and put `#[contextual]` on this one, so that it is looked for only where the rules have it",
        ),
        Look::End => {
            ("`$`", "end it in `(?![^\\r\\n])` for the end of a line, or in `(?=$)` for the end of the input")
        }
        Look::EndLF | Look::EndCRLF => ("`$`", "end it in `(?![^\\r\\n])` for the end of a line"),
        _ => (
            "a word boundary",
            "leave it out: the longest match wins, so `\"if\"` never matches the start of the name `iffy`; where no token would run on, end the pattern in `(?!\\w)`",
        ),
    };
    Err(Report::error(place, format!("a pattern cannot have {sign}")).help(help))
}
