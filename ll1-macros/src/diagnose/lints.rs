//! Warnings about a grammar that is otherwise sound: what is unused, and attributes that do nothing.

use fnv::FnvHashSet;

use crate::analysis::Analysis;
use crate::bnf::{TokenSet, graph};
use crate::report::{Lint, Order, Place, Reports};
use crate::resolve::{Atom, Grammar, ModeId, Name, Open, RuleId};

/// `meant` are the places of the `#[greedy]` attributes that stand beside a tie.
pub(super) fn check(grammar: &Grammar, analysis: &Analysis, meant: &[Order], reports: &mut Reports) {
    if !grammar.attributes.allows.covers_unused {
        unused(grammar.as_declared(), reports);
    }
    let is_idle = |place: &Place| !analysis.effective.contains(&place.order) && !meant.contains(&place.order);
    // The instances of a rule share its attributes.
    let mut told = FnvHashSet::default();
    let mut idle = |place: Option<Place>, name: &str, reason: &dyn Fn() -> &'static str| {
        if let Some(place) = place.filter(|place| is_idle(place) && told.insert(place.order)) {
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

fn unused(grammar: &Grammar, reports: &mut Reports) {
    let mut calls: graph::Graph = grammar.rules.iter().map(|_| Vec::new()).collect();
    for item in grammar.items.iter() {
        if let Atom::Rule(rule) | Atom::Level(rule, _) | Atom::Open(Open::Use { rule, .. }) = item.atom {
            calls[item.rule.into()].push(rule.into());
        }
    }
    let roots =
        grammar.rules.entries().filter(|(_, rule)| rule.is_public || rule.attributes.allows.covers_unused);
    let is_used = graph::reachable(&calls, roots.map(|(id, _)| id.into()));
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| !rule.attributes.allows.covers_unused) {
        let Name { text, place } = &rule.name;
        if !is_used[id.into()] {
            reports.warn(Lint::Unused, *place, format!("`{text}` is not `pub`, and no `pub` rule uses it"));
        }
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if !parameter.text.starts_with('_') && !grammar.uses_parameter(id, index) {
                let message = format!("`{text}` does not use its parameter `{}`", parameter.text);
                reports.warn(Lint::Unused, parameter.place, message);
            }
        }
    }
    let lexicon = &grammar.lexicon;
    let mentioned = grammar.items.iter().flat_map(|item| match &item.atom {
        Atom::Token(terminal) => vec![*terminal],
        Atom::AnyBut(excluded) | Atom::Open(Open::AnyBut(excluded, _)) => {
            [&excluded[..], &lexicon.all_but(excluded)].concat()
        }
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
