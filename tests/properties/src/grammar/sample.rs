//! Finds grammars that the macro accepts, by replacing rules until attributes settle every conflict.

use super::family::Family;
use super::parting::Parting;
use super::pipeline::{accepts, expansion};
use super::plain::{Clash, Origin, Plain, Symbol};
use super::random::Generator;
use super::{Feature, Grammar, extras};

const MAX_ATTEMPTS: usize = 200_000;
const MAX_VARIATIONS: usize = 100;

/// With more, some attribute is almost sure to fall short.
const MAX_CLASHES: usize = 3;

/// One that compiles. A few that have no conflict are refused for the size of their code.
pub fn sample(family: &Family, seed: u64) -> Grammar {
    let mut sampler = Sampler::new(family, seed);
    let mut grammar = sampler.find();
    let fits =
        |code: String| !code.contains("too tangled") && (!family.has_part || code.contains("fn __part"));
    while !fits(expansion(&grammar)) {
        grammar = sampler.vary().unwrap_or_else(|| sampler.find());
    }
    if is_quiet(family, seed) {
        Some(quietened(grammar.clone())).filter(accepts).unwrap_or(grammar)
    } else {
        grammar
    }
}

/// Whether most rules of a sample have no actions. A large grammar reads those by their walks.
pub fn is_quiet(family: &Family, seed: u64) -> bool {
    seed.wrapping_add(salt(family)).is_multiple_of(4)
}

/// The first rule keeps its actions, and so do those with guards.
fn quietened(mut grammar: Grammar) -> Grammar {
    for rule in &mut grammar.rules[1..] {
        let mut has_guards = false;
        rule.for_each_alternative(&mut |alternative| has_guards |= alternative.guard.is_some());
        if !has_guards {
            rule.recovers = false;
            rule.for_each_alternative(&mut |alternative| alternative.has_action = false);
        }
    }
    grammar
}

/// Keeps the families from all starting alike.
pub fn salt(family: &Family) -> u64 {
    family.name.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(131).wrapping_add(byte.into()))
}

/// Each grammar that it finds is a variation on the one before, which is quicker than starting afresh.
pub struct Sampler<'a> {
    family: &'a Family,
    generator: Generator,
    draft: Grammar,
}

impl<'a> Sampler<'a> {
    pub fn new(family: &'a Family, seed: u64) -> Self {
        Self::with_generator(family, Generator::new(seed ^ salt(family), family.features))
    }

    pub fn with_generator(family: &'a Family, mut generator: Generator) -> Self {
        Self { family, draft: generator.grammar(), generator }
    }

    pub fn find(&mut self) -> Grammar {
        for _ in 0..MAX_ATTEMPTS {
            let any_rule = self.generator.rng.usize(..self.draft.rules.len());
            match self.accepted_draft() {
                Ok(grammar) => return grammar,
                Err(culprit) => {
                    let rule = culprit.filter(|_| self.generator.percent(70)).unwrap_or(any_rule);
                    self.draft.rules[rule] = self.generator.rule(rule);
                    self.draft.renumber();
                }
            }
        }
        panic!("the macro accepts no `{}` grammar", self.family.name)
    }

    /// Replaces one rule of the last grammar by another that the macro also accepts, if one is soon found.
    pub fn vary(&mut self) -> Option<Grammar> {
        (0..MAX_VARIATIONS).find_map(|_| {
            let index = self.generator.rng.usize(..self.draft.rules.len());
            let old = std::mem::replace(&mut self.draft.rules[index], self.generator.rule(index));
            self.draft.renumber();
            self.accepted_draft().inspect_err(|_| self.draft.rules[index] = old).ok()
        })
    }

    /// The error is the rule to blame, where that is known.
    fn accepted_draft(&mut self) -> Result<Grammar, Option<usize>> {
        let mut draft = self.draft.clone();
        if self.generator.wants(Feature::NamedLevel) {
            extras::name_levels(&mut self.generator, &mut draft, |_, _| true);
        }
        let plain = Plain::new(&draft);
        let mut grammar = with_attributes(&mut self.generator, &draft, &plain)?;
        if self.generator.wants(Feature::GuardInCallee) {
            extras::move_guards_to_callees(&mut grammar);
        }
        if self.generator.wants(Feature::HeaderLookahead) {
            extras::move_lookahead_to_header(&mut grammar);
        }
        if !uses_features(&grammar, self.family) || !(self.family.has_shape)(&grammar, &plain) {
            return Err(None);
        }
        self.generator.decorate(&mut grammar);
        if accepts(&grammar) { Ok(grammar) } else { Err(None) }
    }
}

fn uses_features(grammar: &Grammar, family: &Family) -> bool {
    let Some((&first, others)) = family.features.split_first() else { return true };
    // Lookahead on the header has left none on the rules.
    let uses = |&other: &Feature| {
        grammar.uses(other) || other == Feature::Lookahead && grammar.header.lookahead.is_some()
    };
    grammar.uses(first) && (others.is_empty() || others.iter().any(uses))
}

/// Puts an attribute on each conflict, or else names a rule for which the family has none.
fn with_attributes(generator: &mut Generator, draft: &Grammar, plain: &Plain) -> Result<Grammar, usize> {
    let rule_count = draft.rules.len();
    if let Some(unsound) = plain.nonterminals.iter().find(|each| !each.can_finish) {
        return Err(unsound.rule);
    }
    if let Some(unreached) = plain.nonterminals.iter().find(|each| !each.is_reached) {
        return Err(generator.rng.usize(..unreached.rule));
    }
    let mut helpers = rule_count..plain.nonterminals.len();
    if let Some(cyclic) = helpers.find(|&index| plain.share_cycle(index, index) && !is_group(plain, index)) {
        return Err(plain.nonterminals[cyclic].rule);
    }
    let mut grammar = draft.clone();
    for index in (0..rule_count).filter(|&index| plain.share_cycle(index, index)) {
        if draft.rules[index].has_levels() {
            grammar.rules[index].greedy = wants_greedy_rules(generator) && generator.percent(40);
        } else if !generator.wants(Feature::LeftRecursive) {
            return Err(index);
        } else if let Some(head) = (0..index).find(|&other| plain.share_cycle(index, other)) {
            grammar.rules[index].left_factor = grammar.rules[head].left_factor;
            grammar.rules[index].lookahead = grammar.rules[head].lookahead;
        } else {
            // The textbook's analysis cannot tell which conflicts a cycle leaves, so these are guesses.
            let rule = &mut grammar.rules[index];
            rule.left_recursive = true;
            rule.greedy = wants_greedy_rules(generator) && generator.percent(40);
            rule.left_factor = generator.wants(Feature::LeftFactor) && generator.percent(50);
            rule.lookahead = (generator.wants(Feature::Lookahead) && generator.percent(50)).then_some(2);
        }
    }
    let mut clashes = plain.clashes();
    clashes.retain(|clash| clash.nonterminal >= rule_count || !comes_of_recursion(plain, clash));
    generator.rng.shuffle(&mut clashes);
    for (count, &clash) in clashes.iter().enumerate() {
        if count == MAX_CLASHES || !settle(generator, &mut grammar, plain, clash) {
            return Err(plain.nonterminals[clash.nonterminal].rule);
        }
    }
    // The language does not say what a cycle means in which only some rules are greedy.
    for index in 0..rule_count {
        let is_greedy =
            (0..rule_count).any(|other| plain.share_cycle(index, other) && grammar.rules[other].greedy);
        grammar.rules[index].greedy |= is_greedy;
    }
    Ok(grammar)
}

fn comes_of_recursion(plain: &Plain, clash: &Clash) -> bool {
    clash.productions.iter().any(|&index| {
        let first = plain.nonterminals[clash.nonterminal].productions[index].1.first();
        matches!(first, Some(&Symbol::Call(callee, _)) if plain.share_cycle(clash.nonterminal, callee))
    })
}

fn is_group(plain: &Plain, helper: usize) -> bool {
    matches!(plain.nonterminals[helper].productions[0].0, Origin::Alternative(_))
}

/// The oracle takes a greedy rule to end only where it cannot go on. That would be too strict for one
/// that ends in a choice made by lookahead or by a guard.
fn wants_greedy_rules(generator: &Generator) -> bool {
    generator.wants(Feature::Greedy)
        && !generator.wants(Feature::Lookahead)
        && !generator.wants(Feature::Guard)
}

fn settle(generator: &mut Generator, grammar: &mut Grammar, plain: &Plain, clash: Clash) -> bool {
    let nonterminal = &plain.nonterminals[clash.nonterminal];
    let (origin, symbols) = &nonterminal.productions[clash.productions[generator.rng.usize(..2)]];
    let is_rule = clash.nonterminal < grammar.rules.len();
    let begin_alike = !clash.both_begin_with.is_empty();
    let is_alternative = matches!(origin, Origin::Alternative(_));
    let [a, b] = clash.productions.map(|index| &nonterminal.productions[index].1);
    // The language does not say where the guard of a left-recursive alternative looks.
    let is_recursive_group = !is_rule && plain.share_cycle(clash.nonterminal, clash.nonterminal);
    let lookahead = generator.rng.usize(2..=4);
    let remedies = [
        (Feature::LeftFactor, begin_alike && Parting::new(plain, true).within(4, a, b)),
        (Feature::Greedy, !begin_alike && (!is_alternative || is_rule && wants_greedy_rules(generator))),
        (Feature::Lookahead, Parting::new(plain, false).within(lookahead, a, b)),
        (Feature::Backtrack, is_rule && !grammar.rules[clash.nonterminal].has_levels()),
        (Feature::Guard, is_alternative && !is_recursive_group && !plain.first(symbols).1),
    ];
    let fits = |&(feature, helps): &(Feature, bool)| helps && generator.wants(feature);
    let remedies: Vec<_> = remedies.into_iter().filter(fits).collect();
    let Some((remedy, _)) = generator.rng.choice(remedies).filter(|_| !clash.both_are_nullable) else {
        return false;
    };
    let rule = &mut grammar.rules[nonterminal.rule];
    match (remedy, *origin) {
        (Feature::LeftFactor, _) => {
            rule.left_factor = true;
            rule.greedy |= wants_greedy_rules(generator) && generator.percent(40);
        }
        (Feature::Greedy, Origin::Take(id) | Origin::Skip(id)) => {
            rule.for_each_item(&mut |item| item.greedy |= item.id == id);
        }
        (Feature::Greedy, _) => rule.greedy = true,
        (Feature::Lookahead, _) => rule.lookahead = rule.lookahead.max(Some(lookahead)),
        (Feature::Guard, Origin::Alternative(id)) => rule.for_each_alternative(&mut |alternative| {
            if alternative.id == id {
                alternative.guard = Some(generator.guard(85));
            }
        }),
        _ => rule.backtrack = true,
    }
    true
}
