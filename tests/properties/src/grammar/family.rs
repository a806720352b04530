//! The kinds of grammar that are sampled: plain LL(1), each attribute alone, and mixes.

use super::Feature::{self, *};
use super::plain::Plain;
use super::print::Style;
use super::{Grammar, Item, Rule, Suffix, Token};

pub struct Family {
    pub name: &'static str,
    /// A sample needs the first of these, and at least one more if there are several.
    pub features: &'static [Feature],
    /// What else a sample must show.
    pub has_shape: fn(&Grammar, &Plain) -> bool,
}

const fn any_shape(name: &'static str, features: &'static [Feature]) -> Family {
    Family { name, features, has_shape: |_, _| true }
}

/// Lookahead is not mixed with backtracking, guards or soft keywords, since the language does not
/// say which of them decides first.
pub const FAMILIES: [Family; 20] = [
    any_shape("plain", &[]),
    Family { name: "direct_recursion", features: &[LeftRecursive], has_shape: has_direct_recursion },
    Family { name: "indirect_recursion", features: &[LeftRecursive], has_shape: has_indirect_recursion },
    Family { name: "mutual_recursion", features: &[LeftRecursive], has_shape: has_mutual_recursion },
    any_shape("factoring", &[LeftFactor]),
    Family { name: "factoring_through_rules", features: &[LeftFactor], has_shape: factors_through_rule },
    Family { name: "factoring_repetitions", features: &[LeftFactor], has_shape: factors_repetition },
    any_shape("precedence", &[Precedence]),
    any_shape("greedy", &[Greedy]),
    any_shape("lookahead", &[Lookahead]),
    any_shape("guards", &[Guard]),
    any_shape("backtracking", &[Backtrack]),
    Family { name: "soft_keywords", features: &[SoftKeyword], has_shape: has_keyword_and_name },
    any_shape("recursion_mix", &[LeftRecursive, LeftFactor, Greedy]),
    any_shape("factoring_mix", &[LeftFactor, Greedy]),
    any_shape("precedence_mix", &[Precedence, Greedy, LeftFactor, LeftRecursive]),
    any_shape("lookahead_mix", &[Lookahead, LeftRecursive, LeftFactor, Greedy]),
    any_shape("guard_mix", &[Guard, LeftFactor, LeftRecursive, Greedy, Precedence]),
    any_shape("backtracking_mix", &[Backtrack, LeftFactor, LeftRecursive, Greedy, Precedence]),
    Family {
        name: "soft_keyword_mix",
        features: &[SoftKeyword, LeftFactor, LeftRecursive, Greedy, Precedence],
        has_shape: has_keyword_and_name,
    },
];

fn first_items(rule: &Rule) -> impl Iterator<Item = &Item> {
    rule.alternatives.iter().filter_map(|alternative| alternative.items.first())
}

fn begins_with_itself(grammar: &Grammar, rule: usize) -> bool {
    first_items(&grammar.rules[rule]).any(|item| item.callee() == Some(rule))
}

fn is_in_longer_cycle(grammar: &Grammar, plain: &Plain, rule: usize) -> bool {
    (0..grammar.rules.len()).any(|other| other != rule && plain.share_cycle(rule, other))
}

fn has_direct_recursion(grammar: &Grammar, _: &Plain) -> bool {
    (0..grammar.rules.len()).any(|rule| begins_with_itself(grammar, rule))
}

fn has_indirect_recursion(grammar: &Grammar, plain: &Plain) -> bool {
    (0..grammar.rules.len()).any(|rule| is_in_longer_cycle(grammar, plain, rule))
}

/// Cycles that cross, as in `s = a "x" | "y"; a = a "z" | s "w"`.
fn has_mutual_recursion(grammar: &Grammar, plain: &Plain) -> bool {
    (0..grammar.rules.len())
        .any(|rule| begins_with_itself(grammar, rule) && is_in_longer_cycle(grammar, plain, rule))
}

/// Whether the first items of two alternatives that clash in a factored rule pass the test.
fn factors(grammar: &Grammar, plain: &Plain, test: fn(&Item, &Item) -> bool) -> bool {
    plain.clashes().iter().any(|clash| {
        grammar.rules.get(clash.nonterminal).is_some_and(|rule| {
            let [a, b] = clash.productions.map(|index| rule.alternatives[index].items.first());
            a.zip(b).is_some_and(|(a, b)| test(a, b))
        })
    })
}

fn factors_through_rule(grammar: &Grammar, plain: &Plain) -> bool {
    factors(grammar, plain, |a, b| a.callee() != b.callee())
}

fn factors_repetition(grammar: &Grammar, plain: &Plain) -> bool {
    factors(grammar, plain, |a, b| {
        let text = |item| Style::Bare(None).item(item, None);
        matches!(a.suffix, Some(Suffix::List { .. })) && text(a) == text(b)
    })
}

fn has_keyword_and_name(grammar: &Grammar, _: &Plain) -> bool {
    let tokens = grammar.tokens();
    tokens.contains(Token::Key) && tokens.contains(Token::Name)
}
