//! Warnings about a grammar that is otherwise sound: what is unused, and attributes that do nothing.

use crate::analysis::Analysis;
use crate::bnf::{NonterminalId, TokenSet, graph};
use crate::report::{Lint, Place, Reports};
use crate::resolve::{Atom, Grammar, ModeId, RuleId};

pub(super) fn check(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) {
    if !grammar.attributes.allows.covers_unused {
        unused(grammar, analysis, reports);
    }
    let mut idle = |place: Option<Place>, name: &str, reason: &str| {
        if let Some(place) = place.filter(|place| !analysis.effective.contains(&place.order)) {
            reports.warn(Lint::NoEffect, place, format!("`#[{name}]` has no effect: {reason}"));
        }
    };
    let is_checked = |rule: RuleId| analysis.follows.is_checked[rule.into()];
    let allows = |rule: RuleId| {
        grammar.attributes.allows.covers_unused || grammar.rules[rule].attributes.allows.covers_unused
    };
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| !allows(id)) {
        let attributes = &rule.attributes;
        idle(attributes.left_factor, "left_factor", "no alternatives of this rule begin alike");
        idle(attributes.left_recursive, "left_recursive", "this rule is not left-recursive");
        idle(attributes.greedy, "greedy", "this rule never has to choose between going on and stopping");
        idle(attributes.backtrack, "backtrack", "the next token decides between these alternatives");
        // Factoring can copy a rule's decisions elsewhere, along with this attribute.
        let reason = if is_checked(id) {
            "one token decides everything in this rule"
        } else {
            "this rule's choices are settled without it"
        };
        idle(attributes.lookahead.map(|(_, place)| place), "lookahead", reason);
    }
    for item in grammar.items.iter().filter(|item| !allows(item.rule)) {
        idle(item.greedy, "greedy", "nothing that can follow this item begins as it does");
    }
}

fn unused(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) {
    let rule = |id: NonterminalId| &grammar.rules[analysis.bnf.nonterminals[id].rule];
    let is_excused = |&id: &NonterminalId| rule(id).attributes.allows.covers_unused;
    let excused =
        graph::reachable(&analysis.firsts.calls, analysis.unused.iter().copied().filter(is_excused));
    for &id in analysis.unused.iter().filter(|&&id| !excused[id]) {
        let name = &rule(id).name;
        reports.warn(
            Lint::Unused,
            name.place,
            format!("`{}` is not `pub`, and no `pub` rule uses it", name.text),
        );
    }
    let lexicon = &grammar.lexicon;
    let mentioned = grammar.items.iter().flat_map(|item| match &item.atom {
        Atom::Token(terminal) => vec![*terminal],
        Atom::AnyBut(excluded) => [&excluded[..], &lexicon.all_but(excluded)].concat(),
        _ => Vec::new(),
    });
    let mentioned: TokenSet = mentioned.collect();
    for (_, token) in lexicon.tokens.entries().filter(|&(id, token)| {
        !lexicon.is_trivia(id) && !mentioned.contains(id) && !token.attributes.allows.covers_unused
    }) {
        if let Some(name) = &token.name {
            reports.warn(Lint::Unused, name.place, format!("no rule uses the token `{}`", name.text));
        } else if let Some(text) =
            token.form.literal().filter(|_| token.soft.is_none() && token.attributes.label.is_none())
        {
            reports.warn(Lint::Unused, token.text_place, format!("no rule uses the token `{text:?}`"));
        }
    }
    for (id, mode) in lexicon.modes.entries().filter(|&(id, _)| id != ModeId::MAIN) {
        if lexicon.tokens.iter().all(|token| token.push != Some(id)) {
            reports.warn(
                Lint::Unused,
                mode.place,
                format!("no token has `#[push({})]`, so this mode is never entered", mode.name),
            );
        }
    }
}
