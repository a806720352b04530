//! Faults in the shape of a grammar. Each would also cause clashes, which are not reported beside it.

use super::conflict::{Clash, ClashKind, Conflict};
use crate::bnf::{Bnf, Firsts, NonterminalId, Origin, Production, Role, Shortest, Step, StepKind, graph};
use crate::resolve::{Body, Grammar, RuleId};
use crate::rewrite::Cycle;

#[derive(Default)]
pub(super) struct Faults {
    pub(super) conflicts: Vec<Conflict>,
    /// The helpers of loops over something that can be empty.
    empty_loops: Vec<NonterminalId>,
    endless_rules: Vec<NonterminalId>,
    /// Where no clash is reported, and where no FIRST/FOLLOW clash is.
    silenced: Vec<NonterminalId>,
    followed_by_themselves: Vec<NonterminalId>,
    /// The members of the cycles that are left.
    pub(super) recursive: Vec<NonterminalId>,
}

impl Faults {
    pub(super) fn new(grammar: &Grammar, bnf: &Bnf, firsts: &Firsts) -> Self {
        let mut faults = Self::default();
        faults.find_empty_loops(bnf, firsts);
        faults.find_endless_rules(grammar, bnf, firsts);
        faults.find_barred_keywords(grammar, bnf, firsts);
        faults
    }

    pub(super) fn explains(&self, clash: &Clash) -> bool {
        self.silenced.contains(&clash.nonterminal)
            || clash.kind == ClashKind::FirstFollow
                && self.followed_by_themselves.contains(&clash.nonterminal)
    }

    fn find_empty_loops(&mut self, bnf: &Bnf, firsts: &Firsts) {
        let goes_round_idly = |production: &Production| {
            matches!(production.origins[0], Origin::Take(_)) && firsts.of_production(production).1
        };
        for (id, helper) in bnf
            .nonterminals
            .entries()
            .filter(|(_, helper)| matches!(helper.role, Role::Repeat | Role::List | Role::Trailing))
        {
            let Some(item) = helper.item else { continue };
            if !helper.productions.iter().any(goes_round_idly) {
                continue;
            }
            // As in `x? ** ","`, it may be only the first round or the last that is in doubt. That is a tie.
            if helper.looks_far()
                && !graph::cycles(&firsts.left_graph(bnf)).iter().any(|cycle| cycle.contains(&id))
            {
                continue;
            }
            self.conflicts.push(Conflict::EmptyLoop(item));
            let helpers = bnf
                .nonterminals
                .entries()
                .filter(|(_, other)| other.item == Some(item) && other.role != Role::Group);
            self.empty_loops.extend(helpers.map(|(id, _)| id));
            self.followed_by_themselves.extend(graph::post_order(&firsts.left_graph(bnf), [id]));
        }
        self.silenced.extend(&self.empty_loops);
    }

    /// An operator is chosen before its bar is checked, so the choice cannot be made again with a name.
    fn find_barred_keywords(&mut self, grammar: &Grammar, bnf: &Bnf, firsts: &Firsts) {
        let is_nonassoc =
            |operator: &&Production| operator.steps.iter().any(|step| matches!(step.kind, StepKind::Bar(_)));
        for (keyword, name) in grammar.lexicon.soft_keywords() {
            for operators in bnf.nonterminals.iter().filter(|helper| helper.role == Role::Operators) {
                let begins = |operator: &Production, token| firsts.of_production(operator).0.contains(token);
                let barred = operators
                    .productions
                    .iter()
                    .filter(is_nonassoc)
                    .find(|operator| begins(operator, keyword));
                let other = operators
                    .productions
                    .iter()
                    .find(|operator| begins(operator, name) && !begins(operator, keyword));
                if let [Some(Origin::Alternative(keyword)), Some(Origin::Alternative(name))] =
                    [barred, other].map(|operator| Some(operator?.origins[0]))
                {
                    self.conflicts.push(Conflict::BarredKeyword { keyword, name });
                }
            }
        }
    }

    /// Reports only the rules that are to blame, and not those that merely call them.
    fn find_endless_rules(&mut self, grammar: &Grammar, bnf: &Bnf, firsts: &Firsts) {
        let shortest = Shortest::new(bnf, firsts);
        let is_endless = |id: &NonterminalId| shortest.production(*id).is_none();
        if !bnf.nonterminals.ids().any(|id| is_endless(&id)) {
            return;
        }
        let endless_callees = |id| {
            if is_endless(&id) {
                firsts.calls[id].iter().copied().filter(is_endless).collect()
            } else {
                Vec::new()
            }
        };
        let needs: graph::Graph = bnf.nonterminals.ids().map(endless_callees).collect();
        for members in graph::cycles(&needs) {
            self.endless_rules.extend(&members);
            let is_closed =
                members.iter().all(|&member| needs[member].iter().all(|callee| members.contains(callee)));
            let rules: Vec<RuleId> = members
                .iter()
                .filter(|member| member.0 < grammar.rules.len())
                .map(|&member| bnf.nonterminals[member].rule)
                .collect();
            if is_closed && !rules.is_empty() {
                self.conflicts.push(Conflict::NeverFinishes(rules));
            }
        }
    }

    pub(super) fn add_cycles(&mut self, bnf: &Bnf, firsts: &Firsts, cycles: Vec<Cycle>) {
        for cycle in cycles {
            self.recursive.extend(&cycle.members);
            self.silenced.extend(&cycle.members);
            for &member in &cycle.members {
                // What can be empty before a recursive call is followed by all that it begins with itself.
                for (site, _) in firsts
                    .left_calls(bnf, member)
                    .into_iter()
                    .filter(|(_, callee)| cycle.members.contains(callee))
                {
                    let before = bnf.production(site).steps[..site.step].iter().filter_map(Step::callee);
                    if site.step > 0 {
                        self.followed_by_themselves
                            .extend(graph::post_order(&firsts.left_graph(bnf), before));
                    }
                }
            }
            let is_told = cycle.members.iter().all(|member| self.empty_loops.contains(member))
                || cycle.members.iter().any(|member| self.endless_rules.contains(member));
            if !is_told {
                self.conflicts.push(Conflict::LeftRecursion(cycle));
            }
        }
    }
}

/// What `#[backtrack]` refuses: guards that it could reach, and alternatives that plainly never win.
pub(super) fn backtracking(grammar: &Grammar, bnf: &Bnf, firsts: &Firsts) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| rule.attributes.backtrack.is_some()) {
        let reached = graph::post_order(&firsts.calls, [id.into()]);
        let guards = reached
            .iter()
            .flat_map(|&inner| &bnf.nonterminals[inner].productions)
            .filter_map(|production| production.guard);
        conflicts.extend(guards.map(|guarded| Conflict::GuardUnderBacktracking { rule: id, guarded }));

        let Body::Choice(alternatives) = &rule.body else { continue };
        let productions = &bnf.nonterminals[id.into()].productions;
        let production = |alternative| {
            productions.iter().find(|production| production.origins[0] == Origin::Alternative(alternative))
        };
        for (index, &loser) in alternatives.iter().enumerate() {
            let always_wins = |&&winner: &&_| {
                let is_prefix =
                    grammar.common_prefix(winner, loser) == grammar.alternatives[winner].items.len();
                // One that can be empty matches whenever the next token is not one of its own.
                let cannot_fail = production(winner).zip(production(loser)).is_some_and(|(winner, loser)| {
                    let ((first, nullable), (others, loser_is_nullable)) =
                        (firsts.of_production(winner), firsts.of_production(loser));
                    nullable && !first.overlaps(&others) && (first.is_empty() || !loser_is_nullable)
                });
                grammar.alternatives[winner].guard.is_none() && (is_prefix || cannot_fail)
            };
            conflicts.extend(
                alternatives[..index]
                    .iter()
                    .find(always_wins)
                    .map(|&winner| Conflict::NeverWins { loser, winner }),
            );
        }
    }
    conflicts
}
