//! Finds the rules whose walks are all that a parse needs of them.

use crate::bnf::{Bnf, Build, NonterminalId, Production, Role, StepKind, graph};
use crate::ids::IdVec;
use crate::resolve::{Grammar, RuleType};

/// Whether each nonterminal can come to a value or to the user's code.
pub fn have_effects(grammar: &Grammar, bnf: &Bnf) -> IdVec<NonterminalId, bool> {
    let has_effect = |kind: StepKind| match kind {
        StepKind::Token(id) => grammar.lexicon.tokens[id].value_type().is_some(),
        StepKind::Build { build: Build::Alternative(id, _), .. } => {
            let alternative = &grammar.alternatives[id];
            alternative.action.is_some() || grammar.rules[alternative.rule].attributes.recover.is_some()
        }
        _ => false,
    };
    let runs_code = |it: &Production| it.guard.is_some() || it.steps.iter().any(|step| has_effect(step.kind));
    let sources = bnf.nonterminals.entries().filter(|(_, nonterminal)| {
        nonterminal.role == Role::Rule && !matches!(grammar.rules[nonterminal.rule].ty, RuleType::Absent)
            || nonterminal.productions.iter().any(runs_code)
    });
    graph::reachable(&graph::reversed(&bnf.call_graph()), sources.map(|(id, _)| id))
}
