//! Turns left recursion into loops: match a base, then climb the cycle, and stop only at the goal.
//!
//! ```text
//! S = A "a" | "b"           S         → "b" S.after_S | S.after_A
//! A = A "c" | S "d" | ()    S.after_S → "d" S.after_A | ε
//!                           S.after_A → "a" S.after_S | "c" S.after_A
//! ```
//!
//! The value matched so far is the helper's input, so each production keeps its own action.

use super::cycle::{Cycle, Obstacle};
use super::effective::Effective;
use super::groups::Requests;
use crate::bnf::{Bnf, Firsts, NonterminalId, Origin, Production, Role, Step, graph};
use crate::report::Place;
use crate::resolve::Grammar;
use crate::syntax::RuleAttributes;

pub(super) fn remove_left_recursion(
    grammar: &Grammar,
    bnf: &mut Bnf,
    firsts: &Firsts,
    factored_by: &mut Requests,
    effective: &mut Effective,
) -> Vec<Cycle> {
    let mut cycles = Vec::new();
    for members in graph::cycles(&firsts.left_graph(bnf)) {
        let carried = |attribute: fn(&RuleAttributes) -> Option<Place>| -> Vec<Place> {
            let rules = members
                .iter()
                .map(|&member| &bnf.nonterminals[member])
                .filter(|member| member.role == Role::Rule);
            rules.filter_map(|member| attribute(&grammar.rules[member.rule].attributes)).collect()
        };
        let mut requests = carried(|attributes| attributes.left_recursive);
        effective.extend(requests.iter().map(|place| place.order));
        requests.extend(grammar.attributes.left_recursive);
        let obstacle = obstacle(bnf, firsts, &members).or(requests.is_empty().then_some(Obstacle::NotAsked));
        if let Some(obstacle) = obstacle {
            cycles.push(Cycle { members, obstacle });
            continue;
        }
        let mut factoring = carried(|attributes| attributes.left_factor);
        factoring.extend(grammar.attributes.left_factor);
        let greedy = carried(|attributes| attributes.greedy);
        let first_helper = bnf.nonterminals.len();
        transform(bnf, &members, &greedy);
        if !factoring.is_empty() {
            let helpers = (first_helper..bnf.nonterminals.len()).map(NonterminalId);
            for id in members.iter().copied().chain(helpers) {
                *factored_by.entry(id, Vec::new()) = factoring.clone();
            }
        }
    }
    cycles
}

fn obstacle(bnf: &Bnf, firsts: &Firsts, members: &[NonterminalId]) -> Option<Obstacle> {
    let any = |test: fn(&crate::bnf::Nonterminal) -> bool| {
        members.iter().any(|&member| test(&bnf.nonterminals[member]))
    };
    if any(|member| matches!(member.role, Role::Operand | Role::Operators)) {
        return Some(Obstacle::Precedence);
    }
    let calls = members.iter().flat_map(|&member| firsts.left_calls(bnf, member));
    let calls: Vec<_> = calls.filter(|(_, callee)| members.contains(callee)).collect();
    if let Some(&(site, _)) =
        calls.iter().find(|&&(site, callee)| site.step > 0 || bnf.nonterminals[callee].inputs > 0)
    {
        return Some(Obstacle::Hidden(site));
    }
    let mut idle = bnf.nonterminals.parallel(Vec::new());
    for &(site, callee) in calls.iter().filter(|(site, _)| firsts.of_steps(bnf.rest(site.next())).1) {
        idle[site.nonterminal].push(callee);
    }
    if !graph::cycles(&idle).is_empty() {
        return Some(Obstacle::ConsumesNothing);
    }
    any(|member| member.backtracks).then_some(Obstacle::Backtracking)
}

fn transform(bnf: &mut Bnf, members: &[NonterminalId], greedy: &[Place]) {
    let written: Vec<_> = members.iter().map(|&member| bnf.nonterminals[member].clone()).collect();
    let lookahead = written.iter().filter_map(|member| member.lookahead).max_by_key(|&(tokens, _)| tokens);
    for (goal_index, &goal) in members.iter().enumerate() {
        let nonterminal = &mut bnf.nonterminals[goal];
        nonterminal.productions.clear();
        nonterminal.greedy.extend(greedy);
        nonterminal.lookahead = lookahead;
        let mut after = Vec::new();
        for &member in members {
            let helper = bnf.nonterminals[goal].derive(Role::After(member), 1);
            after.push(bnf.nonterminals.add(helper));
        }
        let goal_label = written[goal_index].productions.iter().find_map(|production| production.label);
        for (member, &then) in written.iter().zip(&after) {
            for production in &member.productions {
                let mut production = production.clone();
                let corner = production
                    .steps
                    .first()
                    .and_then(Step::callee)
                    .and_then(|callee| members.binary_search(&callee).ok());
                production.steps.push(Step::call(then));
                if corner.is_some() {
                    production.steps.remove(0);
                }
                production.label = goal_label.or(production.label).filter(|_| corner.is_none());
                bnf.nonterminals[corner.map_or(goal, |corner| after[corner])].productions.push(production);
            }
        }
        let stop = Production::new(Vec::new(), Origin::Stop(written[goal_index].rule));
        bnf.nonterminals[after[goal_index]].productions.push(stop);
    }
}
