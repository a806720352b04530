//! Any random grammar under `#[lookahead(*)]`, with no regard for its conflicts, and the faults that still refuse one.

use super::extras::name_levels;
use super::family::Family;
use super::pipeline::compiles;
use super::plain::{Origin, Plain, Symbol};
use super::random::Generator;
use super::sample::salt;
use super::{Atom, Feature, Fixity, Grammar, Header, Item, Rule, Sight, Suffix, Tokens};

/// What the manual says that no attribute mends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    NeverFinishes,
    /// A loop over nothing, or a rule that can be just itself.
    IdleCycle,
    /// Behind something that can be empty, or in a repetition.
    HiddenLeftRecursion,
    /// Other than by the left operand of an operator.
    LeftRecursiveBlock,
    BarredKeyword,
}

/// A draft, whatever is wrong with it.
pub fn draft(generator: &mut Generator) -> Grammar {
    let mut grammar = generator.grammar();
    grammar.header = Header {
        left_recursive: generator.wants(Feature::LeftRecursive),
        left_factor: generator.wants(Feature::LeftFactor),
        lookahead: Some(Sight::Unbounded),
    };
    if generator.wants(Feature::NamedLevel) {
        name_levels(generator, &mut grammar, has_no_looser_prefix);
    }
    let is_greedy = generator.wants(Feature::Greedy);
    for rule in grammar.rules.iter_mut().filter(|_| is_greedy) {
        rule.greedy = generator.percent(25);
        rule.for_each_item(&mut |item| item.greedy = item.suffix.is_some() && generator.percent(40));
    }
    generator.decorate(&mut grammar);
    grammar
}

/// A prefix operator takes all that it can, so a looser one would take what is to follow the level.
fn has_no_looser_prefix(rule: &Rule, level: usize) -> bool {
    rule.alternatives.iter().all(|each| !matches!(each.level, Some((own, Fixity::Prefix)) if own < level))
}

/// Whether a named level holds an operator that ends in a looser level, and is followed by an operator of that one.
///
/// Levels give the token to the operand. But if it clashes after any other call of the rule, lookahead is asked here
/// too and may leave it, which depends on the macro's sets and not on the input's derivations.
fn has_level_that_overruns(grammar: &Grammar, plain: &Plain) -> bool {
    let items: Vec<&Item> = grammar.rules.iter().flat_map(Rule::items).collect();
    let overruns = |symbol: &Symbol, next: Tokens| {
        let Symbol::Call(_, Some(id)) = *symbol else { return false };
        let named = items.iter().find(|item| item.id == id).map(|item| &item.atom);
        let Some(&Atom::Level(rule, floor)) = named else { return false };
        let operators = || {
            let alternatives = grammar.rules[rule].alternatives.iter();
            alternatives.zip(&plain.nonterminals[rule].productions).filter_map(|(each, (_, symbols))| {
                each.level
                    .filter(|&(_, fixity)| fixity != Fixity::Atom)
                    .map(|(level, _)| (level, each, symbols))
            })
        };
        let held = operators().filter(|&(level, ..)| level >= floor);
        let ends = held.filter_map(|(_, each, _)| match each.items.last()?.atom {
            Atom::Level(own, looser) if own == rule => Some(looser),
            _ => None,
        });
        let gained = ends.min().unwrap_or(floor)..floor;
        operators().any(|(level, each, symbols)| {
            gained.contains(&level)
                && each.follows_operand()
                && !plain.first(&symbols[1..]).0.and(next).is_empty()
        })
    };
    plain.nonterminals.iter().enumerate().any(|(head, nonterminal)| {
        nonterminal.productions.iter().any(|(origin, symbols)| {
            let ends_operator = is_operator(grammar, *origin) || is_prefix(grammar, *origin);
            let inner = &symbols[..symbols.len() - usize::from(ends_operator)];
            (1..).zip(inner).any(|(after, symbol)| overruns(symbol, plain.predict(head, &symbols[after..])))
        })
    })
}

/// One without a fault, in which every rule is used and which one token does not settle. The macro has no say.
pub fn sample_far(family: &Family, seed: u64) -> Grammar {
    let seeds = (0..).map(|attempt: u64| (seed ^ salt(family)).wrapping_mul(1_000_003).wrapping_add(attempt));
    let is_fit = |grammar: &Grammar| {
        let plain = Plain::new(grammar);
        let shows = |&feature: &Feature| {
            matches!(feature, Feature::LeftRecursive | Feature::LeftFactor) || grammar.uses(feature)
        };
        plain.nonterminals.iter().all(|each| each.is_reached)
            && fault(grammar, &plain).is_none()
            && plain.clashes().len() > 1
            && family.features.iter().all(shows)
            && (family.has_shape)(grammar, &plain)
            && !has_level_that_overruns(grammar, &plain)
    };
    seeds
        .map(|seed| draft(&mut Generator::new(seed, family.features)))
        .find(is_fit)
        .expect("there is no last seed")
}

/// The same with guards here and there, if the macro accepts that.
pub fn sample_far_guarded(family: &Family, seed: u64) -> Grammar {
    let guarded = |attempt: u64| {
        let seed = seed.wrapping_mul(1_009).wrapping_add(attempt);
        let (mut grammar, mut generator) = (sample_far(family, seed), Generator::new(seed, family.features));
        for rule in &mut grammar.rules {
            rule.for_each_alternative(&mut |alternative| {
                alternative.guard = generator.percent(25).then(|| generator.guard(50));
            });
        }
        grammar
    };
    let is_fit = |grammar: &Grammar| grammar.uses(Feature::Guard) && compiles(&grammar.to_string());
    (0..).map(guarded).find(is_fit).expect("there is no last seed")
}

pub fn fault(grammar: &Grammar, plain: &Plain) -> Option<Fault> {
    if plain.nonterminals.iter().any(|each| !each.can_finish) {
        return Some(Fault::NeverFinishes);
    }
    let mut idle_calls = Vec::new();
    for (caller, nonterminal) in plain.nonterminals.iter().enumerate() {
        for (origin, symbols) in &nonterminal.productions {
            let at_start = |&index: &usize| plain.first(&symbols[..index]).1;
            for index in (0..symbols.len()).take_while(at_start) {
                let Symbol::Call(callee, _) = symbols[index] else { break };
                if plain.share_cycle(caller, callee) {
                    let is_operator = grammar.rules.get(caller).is_some_and(Rule::has_levels)
                        && callee == caller
                        && index == 0
                        && is_operator(grammar, *origin);
                    if grammar.rules.get(caller).is_some_and(Rule::has_levels) && !is_operator {
                        return Some(Fault::LeftRecursiveBlock);
                    }
                    if index > 0
                        || !is_operator
                            && (!grammar.header.left_recursive || begins_list(grammar, *origin, symbols[0]))
                    {
                        return Some(Fault::HiddenLeftRecursion);
                    }
                }
                idle_calls.extend(plain.first(&symbols[index + 1..]).1.then_some((caller, callee)));
            }
        }
    }
    // Calls that lead to no other are taken away, until only those before and in cycles are left.
    while let Some(index) =
        idle_calls.iter().position(|&(_, callee)| idle_calls.iter().all(|&(caller, _)| caller != callee))
    {
        idle_calls.swap_remove(index);
    }
    let has_nonassoc =
        |rule: &Rule| rule.alternatives.iter().any(|each| matches!(each.level, Some((_, Fixity::Nonassoc))));
    (!idle_calls.is_empty())
        .then_some(Fault::IdleCycle)
        .or((grammar.has_soft_keyword && grammar.rules.iter().any(has_nonassoc))
            .then_some(Fault::BarredKeyword))
}

fn is_operator(grammar: &Grammar, origin: Origin) -> bool {
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.any(|each| Origin::Alternative(each.id) == origin && each.follows_operand())
}

fn is_prefix(grammar: &Grammar, origin: Origin) -> bool {
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives
        .any(|each| Origin::Alternative(each.id) == origin && matches!(each.level, Some((_, Fixity::Prefix))))
}

fn begins_list(grammar: &Grammar, origin: Origin, first: Symbol) -> bool {
    let mut items = grammar.rules.iter().flat_map(Rule::items);
    items.any(|item| {
        matches!(item.suffix, Some(Suffix::List { .. }))
            && (origin == Origin::Take(item.id)
                || matches!(first, Symbol::Call(_, Some(id)) if id == item.id))
    })
}
