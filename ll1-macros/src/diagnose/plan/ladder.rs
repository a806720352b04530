//! Finds the cheapest changes that leave no conflict.
//!
//! First come the rewrites that a conflict's shape calls for. Then each rule that still has a clash climbs a ladder,
//! one rung in each trial: factoring, a few tokens of lookahead, lookahead without a bound. Greed that is proved
//! harmless may settle a clash on the way. A rule that is changed also climbs while a soft keyword shuts out a name in it.

use super::by_hand::{self, Rewrite, Upshot};
use super::changes::{Attributes, GreedyTarget, Mark, all_clashes, rule_of};
use super::risks;
use crate::analysis::{Analysis, Cause, Choice, Clash, ClashKind, Conflict, Shadow, Shortfall, analyze};
use crate::bnf::{Origin, Role, TokenSet};
use crate::diagnose::search::{Routes, greed_is_harmless};
use crate::ids::IdVec;
use crate::resolve::{Grammar, ItemId, RuleId};
use crate::rewrite::Obstacle;
use crate::syntax::Sight;

/// A change to one rule can move a clash into another, which then starts to climb. Past so many trials, such a rule
/// goes straight to the top.
const MAX_TRIALS: usize = 8;

/// An attribute goes on the header if so many conflicts need it.
pub(super) const SEVERAL: usize = 3;

pub struct Plan {
    /// With the rewrites and the greedy items, and without the attributes of rules.
    pub grammar: Grammar,
    pub attributes: IdVec<RuleId, Attributes>,
    pub(super) rewrites: Vec<(Cause, Rewrite)>,
    pub(super) greedy_items: Vec<(Cause, ItemId)>,
    /// Each clash that a trial has shown, and where.
    pub(super) seen: Vec<(Cause, RuleId)>,
    /// The conflicts that are left, and the clashes that wait for some left recursion among those.
    pub(super) left: Vec<Cause>,
    pub(super) postponed: Vec<Cause>,
    /// The attributes with which a rule had no clash, and what made it climb on.
    pub cheaper: Vec<(Attributes, Shadow)>,
    /// One that is left, in a rule that has needed no change.
    pub shadow: Option<Shadow>,
}

impl Plan {
    pub(super) fn applied(&self, header: Attributes) -> Grammar {
        let mut grammar = self.grammar.clone();
        header.put_on_header(&mut grammar);
        for (rule, attributes) in self.attributes.entries().filter(|(_, it)| !it.is_empty()) {
            attributes.beyond(header).put_on_rule(&mut grammar, rule);
        }
        grammar
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Rung {
    #[default]
    Ground,
    /// With the number of FIRST/FIRST clashes that there were before.
    Factored(usize),
    /// Under `#[lookahead(*)]` for one trial, whose choices tell how many tokens are enough.
    Probing,
    Counted,
    Unbounded,
}

#[derive(Clone, Default)]
struct Climb {
    rung: Rung,
    /// Those on which it has had a clash or a shadow.
    tokens: TokenSet,
    /// Whether it has other choices than were written, even if it has no attribute.
    is_reshaped: bool,
    may_not_be_greedy: bool,
}

struct Ladder<'a> {
    written: &'a Grammar,
    analysis: &'a Analysis,
    plan: Plan,
    climbs: IdVec<RuleId, Climb>,
    set_aside: Vec<RuleId>,
    is_in_a_hurry: bool,
}

/// Among `many` conflicts, no rule is rewritten where an attribute would do, since the header may take that.
pub fn plan(grammar: &Grammar, analysis: &Analysis, many: bool) -> Plan {
    let mut ladder = Ladder::new(grammar, analysis, many, &[]);
    let mut trial = ladder.has_changes().then(|| ladder.trial());
    let unfit = trial.as_ref().map_or_else(Vec::new, |trial| ladder.unfit_for_levels(trial));
    if !unfit.is_empty() {
        ladder = Ladder::new(grammar, analysis, many, &unfit);
        trial = Some(ladder.trial());
    }
    for count in 1..2 * MAX_TRIALS {
        ladder.is_in_a_hurry = count > MAX_TRIALS;
        if !ladder.climb(trial.as_ref().unwrap_or(analysis)) {
            break;
        }
        if many {
            ladder.set_the_top_aside();
        }
        trial = Some(ladder.trial());
    }
    ladder.finish(trial.as_ref().unwrap_or(analysis))
}

impl<'a> Ladder<'a> {
    fn new(written: &'a Grammar, analysis: &'a Analysis, many: bool, without_levels: &[RuleId]) -> Self {
        let plan = Plan {
            grammar: written.clone(),
            attributes: written.rules.parallel(Attributes::default()),
            rewrites: Vec::new(),
            greedy_items: Vec::new(),
            seen: Vec::new(),
            left: Vec::new(),
            postponed: Vec::new(),
            cheaper: Vec::new(),
            shadow: None,
        };
        let climbs = written.rules.parallel(Climb::default());
        let mut ladder =
            Self { written, analysis, plan, climbs, set_aside: Vec::new(), is_in_a_hurry: false };
        for conflict in &analysis.conflicts {
            let rule = rule_of(written, analysis, conflict);
            match ladder.rewrite(conflict, rule, many, !without_levels.contains(&rule)) {
                Some(rewrite) => {
                    ladder.climbs[rule].is_reshaped |=
                        matches!(rewrite, Rewrite::Precedence | Rewrite::Trailing(_));
                    ladder.plan.rewrites.push((conflict.cause(), rewrite));
                }
                None => ladder.add_plain_attributes(conflict, rule),
            }
        }
        ladder
    }

    fn has_changes(&self) -> bool {
        !self.plan.rewrites.is_empty() || self.plan.attributes.iter().any(|it| !it.is_empty())
    }

    fn trial(&self) -> Analysis {
        let mut grammar = self.plan.applied(Attributes::default());
        for &rule in &self.set_aside {
            grammar.rules[rule].attributes.lookahead = None;
        }
        analyze(&grammar)
    }

    /// Lookahead without a bound always works, and is by far the slowest to analyse. Once so many rules need it that
    /// it will go on the header, they are left out of the trials.
    fn set_the_top_aside(&mut self) {
        let rules: Vec<RuleId> =
            self.climbs.ids().filter(|&rule| self.climbs[rule].rung == Rung::Unbounded).collect();
        if rules.len() >= SEVERAL {
            self.set_aside = rules;
        }
    }

    fn rewrite(
        &mut self,
        conflict: &Conflict,
        rule: RuleId,
        many: bool,
        with_levels: bool,
    ) -> Option<Rewrite> {
        let grammar = &mut self.plan.grammar;
        if !by_hand::can_rewrite(grammar, rule) {
            return None;
        }
        let levels =
            |grammar: &mut Grammar| with_levels.then(|| by_hand::precedence(grammar, rule)).flatten();
        let clash = match *conflict {
            Conflict::Clash(ref clash) => clash,
            Conflict::LeftRecursion(_) => return levels(grammar),
            Conflict::EmptyLoop(item) => return by_hand::one_suffix(grammar, item),
            Conflict::NeverWins { loser, winner } => return by_hand::no_duplicate(grammar, [winner, loser]),
            _ => return None,
        };
        let nonterminal = &self.analysis.bnf.nonterminals[clash.nonterminal];
        match (clash.kind, clash.origins) {
            (ClashKind::FirstFollow, _) if matches!(nonterminal.role, Role::After(_)) => levels(grammar),
            (ClashKind::FirstFollow, [_, Origin::Skip(list)]) if !many => {
                by_hand::trailing(grammar, list, |upshot| upshot == Upshot::Nothing)
            }
            (ClashKind::BothEmpty, [Origin::Take(item), _]) => {
                by_hand::one_suffix(grammar, item).or_else(|| by_hand::no_option(grammar, item))
            }
            (_, [Origin::Alternative(a), Origin::Alternative(b)]) => by_hand::no_duplicate(grammar, [a, b]),
            _ => None,
        }
    }

    /// For the conflicts that have only one cure.
    fn add_plain_attributes(&mut self, conflict: &Conflict, rule: RuleId) {
        let nonterminals = &self.analysis.bnf.nonterminals;
        match conflict {
            Conflict::LeftRecursion(cycle) if cycle.obstacle == Obstacle::NotAsked => {
                self.plan.attributes[rule].left_recursive = true;
                for &member in &cycle.members {
                    self.climbs[nonterminals[member].rule].is_reshaped = true;
                }
            }
            Conflict::LeftRecursion(cycle) if cycle.obstacle == Obstacle::Backtracking => {
                let members = || cycle.members.iter().map(|&member| &nonterminals[member]);
                let is_asked =
                    members().any(|it| self.written.rules[it.rule].attributes.left_recursive.is_some());
                self.plan.attributes[rule].left_recursive =
                    !is_asked && self.written.attributes.left_recursive.is_none();
                members()
                    .filter(|member| member.backtracks)
                    .for_each(|member| self.stop_backtracking(member.rule));
            }
            Conflict::NeverWins { .. } | Conflict::GuardUnderBacktracking { .. } => {
                self.stop_backtracking(rule)
            }
            _ => {}
        }
    }

    fn stop_backtracking(&mut self, rule: RuleId) {
        self.plan.attributes[rule].drops_backtrack = true;
        self.look(rule, Sight::Unbounded, Rung::Unbounded);
    }

    /// The rules that are still left-recursive as `precedence` blocks.
    fn unfit_for_levels(&self, trial: &Analysis) -> Vec<RuleId> {
        let mut rules = Vec::new();
        for conflict in &trial.conflicts {
            if let Conflict::LeftRecursion(cycle) = conflict {
                rules.extend(cycle.members.iter().map(|&member| trial.bnf.nonterminals[member].rule));
            }
        }
        rules.retain(|&rule| {
            self.plan.grammar.rules[rule].body.levels().len() != self.written.rules[rule].body.levels().len()
        });
        rules
    }

    /// Whether anything has changed.
    fn climb(&mut self, trial: &Analysis) -> bool {
        let before = (self.plan.attributes.clone(), self.plan.greedy_items.clone());
        let grammar = self.plan.grammar.clone();
        let routes = Routes::new(&grammar, trial);
        let mut clashes = self.written.rules.parallel(Vec::new());
        for clash in all_clashes(trial) {
            let rule = trial.bnf.nonterminals[clash.nonterminal].rule;
            self.plan.seen.push((clash.cause(), rule));
            self.climbs[rule].tokens.add_all(&clash.tokens);
            clashes[rule].push(clash);
        }
        let shadows = trial.shadows(&grammar.lexicon);
        shadows.iter().for_each(|shadow| _ = self.climbs[shadow.rule].tokens.insert(shadow.token));
        let too_greedy = self.take_back_greed(trial, &routes);
        let badly_factored = risks::badly_factored(&grammar, trial, &routes);
        for (rule, clashes) in clashes.entries().filter(|(rule, _)| !too_greedy.contains(rule)) {
            if self.plan.attributes[rule].left_factor && badly_factored.contains(&rule) {
                self.plan.attributes[rule].left_factor = false;
                self.look(rule, Sight::Unbounded, Rung::Probing);
            } else if self.climbs[rule].rung == Rung::Probing {
                self.count_tokens(rule, trial);
            } else {
                let mut clashes = clashes.clone();
                clashes.retain(|clash| !self.settles_by_greed(&grammar, trial, &routes, clash));
                let own = shadows.iter().filter(|shadow| shadow.rule == rule);
                match own.max_by_key(|shadow| shadow.is_made_by_factoring) {
                    Some(&shadow) if clashes.is_empty() => self.look_past(shadow),
                    _ => self.step_up(rule, &clashes),
                }
            }
        }
        *before.0 != *self.plan.attributes || before.1 != self.plan.greedy_items
    }

    /// In a rule that stays as it was written, the keyword wins as it would without the conflicts.
    fn look_past(&mut self, shadow: Shadow) {
        let (rule, climb) = (shadow.rule, &self.climbs[shadow.rule]);
        let rung = match climb.rung {
            Rung::Ground if !climb.is_reshaped => return,
            Rung::Unbounded => return,
            Rung::Ground | Rung::Factored(_) if !self.is_in_a_hurry => Rung::Probing,
            _ => Rung::Unbounded,
        };
        self.plan.cheaper.push((self.plan.attributes[rule], shadow));
        self.plan.attributes[rule].left_factor &= !shadow.is_made_by_factoring;
        self.look(rule, Sight::Unbounded, rung);
    }

    fn step_up(&mut self, rule: RuleId, clashes: &[&Clash]) {
        let alike = clashes.iter().filter(|clash| clash.kind == ClashKind::FirstFirst).count();
        let own = &self.written.rules[rule].attributes;
        let can_factor = alike > 0 && own.left_factor.or(self.written.attributes.left_factor).is_none();
        let cuts_differ = clashes.iter().any(|clash| matches!(clash.shortfall, Some(Shortfall::Cut { .. })));
        match self.climbs[rule].rung {
            _ if clashes.is_empty() => {}
            _ if self.is_in_a_hurry || cuts_differ => self.look(rule, Sight::Unbounded, Rung::Unbounded),
            Rung::Ground if can_factor => {
                (self.plan.attributes[rule].left_factor, self.climbs[rule].rung) =
                    (true, Rung::Factored(alike));
            }
            Rung::Ground => self.look(rule, Sight::Unbounded, Rung::Probing),
            Rung::Factored(before) => {
                self.plan.attributes[rule].left_factor = alike < before;
                self.look(rule, Sight::Unbounded, Rung::Probing);
            }
            Rung::Probing | Rung::Counted | Rung::Unbounded => {
                self.look(rule, Sight::Unbounded, Rung::Unbounded)
            }
        }
    }

    fn look(&mut self, rule: RuleId, sight: Sight, rung: Rung) {
        let given = [self.written.rules[rule].attributes.lookahead, self.written.attributes.lookahead];
        let attributes = &mut self.plan.attributes[rule];
        attributes.lookahead = given.iter().flatten().all(|&(old, _)| old < sight).then_some(sight);
        // There it would only hide the warnings of other ambiguities.
        attributes.greedy &= rung != Rung::Unbounded;
        self.climbs[rule].rung = rung;
    }

    fn count_tokens(&mut self, rule: RuleId, trial: &Analysis) {
        let tokens = &self.climbs[rule].tokens;
        let nonterminals = &trial.bnf.nonterminals;
        // A greedy choice ties only without a bound.
        let counts = |id| nonterminals[id].rule == rule && trial.follows.is_checked[id];
        let is_cut = |id| !nonterminals[id].greedy.is_empty() && trial.firsts.nullable[id];
        let ties = trial.ties.iter().any(|tie| {
            counts(tie.nonterminal) && (tie.kind != ClashKind::FirstFollow || !is_cut(tie.nonterminal))
        });
        let mut needed = Sight::Tokens(2);
        for (id, decision) in trial.decisions.entries().filter(|&(id, _)| counts(id)) {
            for (_, choice) in decision.special.iter().filter(|(token, _)| tokens.contains(*token)) {
                match sight_of(choice) {
                    Sight::Unbounded if is_cut(id) => {}
                    sight => needed = needed.max(sight),
                }
            }
        }
        match ties || needed == Sight::Unbounded {
            true => self.look(rule, Sight::Unbounded, Rung::Unbounded),
            false => self.look(rule, needed, Rung::Counted),
        }
    }

    fn settles_by_greed(
        &mut self,
        grammar: &Grammar,
        trial: &Analysis,
        routes: &Routes,
        clash: &Clash,
    ) -> bool {
        let (nonterminal, cause) = (&trial.bnf.nonterminals[clash.nonterminal], clash.cause());
        let climb = &self.climbs[nonterminal.rule];
        let may_try = clash.kind == ClashKind::FirstFollow
            && nonterminal.greedy.is_empty()
            && !climb.may_not_be_greedy
            && climb.rung != Rung::Unbounded;
        // An item is named by the place of its report.
        let is_reported = || self.analysis.conflicts.iter().any(|conflict| conflict.cause() == cause);
        let fits = |&target: &GreedyTarget| match target {
            GreedyTarget::Rule(_) => true,
            GreedyTarget::Item(item) => {
                is_reported() && self.plan.rewrites.iter().all(|&(_, it)| it != Rewrite::NoOption(item))
            }
        };
        let target = GreedyTarget::of(grammar, nonterminal)
            .filter(|target| may_try && fits(target))
            .filter(|&target| risks::may_be_greedy(grammar, trial, routes, target));
        match target {
            Some(GreedyTarget::Rule(rule)) => self.plan.attributes[rule].greedy = true,
            Some(GreedyTarget::Item(item)) => {
                self.plan.grammar.items[item].greedy =
                    Some(Mark::GreedyItem(item).place(grammar, nonterminal.rule));
                self.plan.greedy_items.push((cause, item));
                let rewrite = by_hand::can_rewrite(grammar, nonterminal.rule)
                    .then(|| by_hand::as_option(&mut self.plan.grammar, item))
                    .flatten();
                self.plan.rewrites.extend(rewrite.map(|rewrite| (cause, rewrite)));
            }
            None => {}
        }
        target.is_some()
    }

    /// Factoring and left recursion hand greed on to choices that no proof has seen. Gives the rules that lose it.
    fn take_back_greed(&mut self, trial: &Analysis, routes: &Routes) -> Vec<RuleId> {
        let mut rules = Vec::new();
        for (rule, attributes) in self.plan.attributes.entries().filter(|(_, attributes)| attributes.greedy) {
            let mut covered = trial.bnf.nonterminals.entries().filter(|(_, nonterminal)| {
                nonterminal.greedy.iter().any(|place| place.order == Mark::Greedy.order(rule))
            });
            if attributes.lookahead != Some(Sight::Unbounded)
                && !covered.all(|(id, _)| greed_is_harmless(routes, id))
            {
                rules.push(rule);
            }
        }
        for &rule in &rules {
            (self.plan.attributes[rule].greedy, self.climbs[rule].may_not_be_greedy) = (false, true);
        }
        rules
    }

    /// The instances of a rule share its one declaration.
    fn agree_among_instances(&mut self) {
        let (rules, attributes) = (&self.written.rules, &mut self.plan.attributes);
        let changed: Vec<RuleId> =
            rules.ids().filter(|&id| rules[id].is_instance() && !attributes[id].is_empty()).collect();
        for &id in &changed {
            let siblings = changed.iter().filter(|&&other| rules[other].is_sibling_of(&rules[id]));
            attributes[id] = siblings.fold(attributes[id], |all, &other| all.with(attributes[other]));
        }
    }

    /// Drops the attributes that changes elsewhere have made idle.
    fn finish(mut self, trial: &Analysis) -> Plan {
        let mut is_in_use = self.climbs.parallel(false);
        for (id, nonterminal) in trial.bnf.nonterminals.entries() {
            let is_choice = matches!(nonterminal.role, Role::Rest | Role::After(_));
            is_in_use[nonterminal.rule] |= is_choice && trial.follows.is_checked[id];
        }
        for rule in self.written.rules.ids() {
            let has_effect = |mark: Mark| trial.effective.contains(&mark.order(rule));
            let attributes = &mut self.plan.attributes[rule];
            // A caller that is factored may have taken over all the rule's choices.
            attributes.left_factor &=
                has_effect(Mark::LeftFactor) && (is_in_use[rule] || trial.follows.is_checked[rule.into()]);
            attributes.greedy &= has_effect(Mark::Greedy);
            if !has_effect(Mark::Lookahead) && !self.set_aside.contains(&rule) {
                attributes.lookahead = None;
            }
        }
        self.agree_among_instances();
        let Plan { grammar, greedy_items, rewrites, .. } = &mut self.plan;
        greedy_items.retain(|&(cause, item)| {
            let item = &mut grammar.items[item];
            let is_rewritten = rewrites.contains(&(cause, Rewrite::GreedyOption));
            item.greedy = item.greedy.filter(|place| is_rewritten || trial.effective.contains(&place.order));
            item.greedy.is_some()
        });
        let is_left = |conflict: &&Conflict| match conflict {
            Conflict::Clash(clash) => {
                !self.set_aside.contains(&trial.bnf.nonterminals[clash.nonterminal].rule)
            }
            _ => true,
        };
        let left = trial.conflicts.iter().chain(&trial.echoes).filter(is_left).map(Conflict::cause).collect();
        let mut shadows = trial.shadows(&self.written.lexicon).into_iter();
        let shadow = shadows.find(|shadow| !self.set_aside.contains(&shadow.rule));
        Plan { left, shadow, postponed: trial.postponed.clone(), ..self.plan }
    }
}

/// How many tokens a choice looks at.
pub(super) fn sight_of(choice: &Choice) -> Sight {
    match choice {
        Choice::Far(..) => Sight::Unbounded,
        Choice::Peek { arms, .. } => match arms.iter().map(|(_, arm)| sight_of(arm)).max() {
            Some(Sight::Tokens(count)) => Sight::Tokens(count + 1),
            Some(Sight::Unbounded) => Sight::Unbounded,
            None => Sight::Tokens(2),
        },
        Choice::Guard { holds, refuses, .. } => sight_of(holds).max(sight_of(refuses)),
        Choice::Relex { otherwise, .. } => sight_of(otherwise),
        Choice::Fail | Choice::Take(_) | Choice::Try(_) => Sight::Tokens(1),
    }
}
