//! Warnings about a grammar that is otherwise sound: what is unused, and attributes that do nothing.

use crate::analysis::Analysis;
use crate::bnf::{NonterminalId, TokenSet, graph};
use crate::report::{Lint, Order, Place, Reports};
use crate::resolve::{Atom, Grammar, ModeId, RuleId};

/// `meant` are the places of the `#[greedy]` attributes that stand beside a tie.
pub(super) fn check(grammar: &Grammar, analysis: &Analysis, meant: &[Order], reports: &mut Reports) {
    if !grammar.attributes.allows.covers_unused {
        unused(grammar, analysis, reports);
    }
    let is_idle = |place: &Place| !analysis.effective.contains(&place.order) && !meant.contains(&place.order);
    let mut idle = |place: Option<Place>, name: &str, reason: &dyn Fn() -> &'static str| {
        if let Some(place) = place.filter(is_idle) {
            reports.warn(Lint::NoEffect, place, format!("`#[{name}]` has no effect: {}", reason()));
        }
    };
    let header = &grammar.attributes;
    if header.allows.covers_unused {
        return;
    }
    // Factoring can copy a rule's choices elsewhere, and leave the rule itself unused.
    let is_plain = |rule: Option<RuleId>| {
        let mut choices = analysis.decisions.entries().filter(|&(id, _)| match rule {
            Some(rule) => analysis.bnf.nonterminals[id].rule == rule,
            None => analysis.follows.is_checked[id],
        });
        choices.all(|(id, decision)| analysis.follows.is_checked[id] && decision.is_plain())
    };
    idle(header.lookahead.map(|(_, place)| place), "lookahead", &|| match is_plain(None) {
        true => "one token decides everything in this grammar",
        false => "every choice is settled without it",
    });
    let allows = |rule: RuleId| grammar.rules[rule].attributes.allows.covers_unused;
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| !allows(id)) {
        let attributes = &rule.attributes;
        idle(attributes.left_factor, "left_factor", &|| match is_plain(Some(id)) {
            true => "no alternatives of this rule begin alike",
            false => "it finds no part of this rule that alternatives can share",
        });
        idle(attributes.left_recursive, "left_recursive", &|| "this rule is not left-recursive");
        idle(attributes.greedy, "greedy", &|| match analysis.bnf.nonterminals[id.into()].looks_far() {
            true => "no input fits two ways through this rule",
            false => "this rule never has to choose between going on and stopping",
        });
        idle(attributes.backtrack, "backtrack", &|| "the next token decides between these alternatives");
        idle(attributes.lookahead.map(|(_, place)| place), "lookahead", &|| match (
            attributes.lookahead,
            header.lookahead,
        ) {
            (Some((own, _)), Some((all, _))) if own <= all => "the header already allows as much",
            _ if is_plain(Some(id)) => "one token decides everything in this rule",
            _ => "this rule's choices are settled without it",
        });
    }
    for item in grammar.items.iter().filter(|item| !allows(item.rule)) {
        idle(item.greedy, "greedy", &|| "nothing that can follow this item begins as it does");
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
