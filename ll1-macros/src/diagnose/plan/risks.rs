//! The ways in which an attribute could settle a conflict and yet cost valid input.

use super::changes::GreedyTarget;
use crate::analysis::Analysis;
use crate::bnf::{NonterminalId, Production, Role, TokenSet};
use crate::diagnose::broken::stand_ins;
use crate::diagnose::search::{Routes, greed_is_harmless};
use crate::resolve::{Grammar, Lexicon, RuleId, TerminalId};

/// Whether it is proved that `#[greedy]` would lose nothing in any choice that it covers.
pub(super) fn may_be_greedy(
    grammar: &Grammar,
    trial: &Analysis,
    routes: &Routes,
    target: GreedyTarget,
) -> bool {
    let covered = target.covered(grammar, &trial.bnf);
    let is_safe = |id| !is_written_out(trial, id) && !meets_a_name(&grammar.lexicon, trial, id);
    covered.iter().all(|&id| greed_is_harmless(routes, id) && is_safe(id))
}

/// Whether going on and stopping can take one token as a soft keyword and as its name, which a proof keeps apart.
fn meets_a_name(lexicon: &Lexicon, trial: &Analysis, id: NonterminalId) -> bool {
    let (first, follow) = (&trial.firsts.first[id], &trial.follows.follow[id]);
    let meet = |a, b| first.contains(a) && follow.contains(b);
    trial.firsts.nullable[id]
        && lexicon.soft_keywords().iter().any(|&(keyword, name)| meet(keyword, name) || meet(name, keyword))
}

/// Whether factoring has copied its empty production into a caller, of which a proof knows nothing.
fn is_written_out(trial: &Analysis, id: NonterminalId) -> bool {
    let nonterminal = &trial.bnf.nonterminals[id];
    let mut empty =
        nonterminal.productions.iter().filter(|production| trial.firsts.of_production(production).1);
    let Some(origin) = empty.next_back().and_then(|production| production.origins.last()) else {
        return false;
    };
    let mut others = trial.bnf.nonterminals.entries().filter(|&(other, _)| trial.follows.is_checked[other]);
    nonterminal.role != Role::Rest
        && others.any(|(other, caller)| {
            other != id
                && caller.productions.iter().any(|production| production.origins[1..].contains(origin))
        })
}

/// The rules in which factoring has made a choice that is greedy to someone's loss, cuts the text in a way that only
/// some alternatives would, or rests on something that is in error.
pub(super) fn badly_factored(grammar: &Grammar, trial: &Analysis, routes: &Routes) -> Vec<RuleId> {
    let stand_ins = stand_ins(grammar);
    let is_bad = |id: NonterminalId| {
        let (rest, follow) = (&trial.bnf.nonterminals[id], &trial.follows.follow[id]);
        let next = |production: &Production| {
            let (mut tokens, nullable) = trial.firsts.of_production(production);
            if nullable {
                tokens.add_all(follow);
            }
            tokens
        };
        let ways: Vec<TokenSet> = rest.productions.iter().map(next).collect();
        rest.is_greedy() && !greed_is_harmless(routes, id)
            || ways.iter().any(|way| way.overlaps(&stand_ins))
            || ways.iter().any(|way| way.iter().any(|token| hides_a_token(&grammar.lexicon, token, &ways)))
    };
    let rests = trial.bnf.nonterminals.entries().filter(|(_, helper)| helper.role == Role::Rest);
    rests.filter(|&(id, _)| is_bad(id)).map(|(_, helper)| helper.rule).collect()
}

/// Whether a contextual token can take text that a way without it would have read as something else.
fn hides_a_token(lexicon: &Lexicon, winner: TerminalId, ways: &[TokenSet]) -> bool {
    lexicon.tokens[winner].overlaps.iter().any(|overlap| {
        let is_hurt = |way: &TokenSet| lexicon.is_trivia(overlap.loser) || way.contains(overlap.loser);
        ways.iter().any(|way| !way.contains(winner) && is_hurt(way))
    })
}
