//! The kinds of grammar that are sampled: plain LL(1), each attribute alone, and mixes.

use super::Feature::{self, *};
use super::plain::Plain;
use super::print::Style;
use super::{Atom, Fixity, Grammar, Item, Rule, Suffix, Token};

pub struct Family {
    pub name: &'static str,
    /// A sample needs the first of these, and at least one more if there are several.
    pub features: &'static [Feature],
    /// What else a sample must show.
    pub has_shape: fn(&Grammar, &Plain) -> bool,
    /// How many samples are compiled: with tokens that are distinct, and with ones that overlap.
    pub distinct: u64,
    pub overlapping: u64,
    /// Whether each of those has a helper with a walk of its own, which few random grammars do.
    pub has_part: bool,
}

impl Family {
    const fn compiled(self, distinct: u64, overlapping: u64) -> Self {
        Self { distinct, overlapping, ..self }
    }

    const fn with_part(self) -> Self {
        Self { has_part: true, ..self }
    }
}

const fn shaped(
    name: &'static str,
    features: &'static [Feature],
    has_shape: fn(&Grammar, &Plain) -> bool,
) -> Family {
    Family { name, features, has_shape, distinct: 3, overlapping: 2, has_part: false }
}

const fn any_shape(name: &'static str, features: &'static [Feature]) -> Family {
    shaped(name, features, |_, _| true)
}

/// Lookahead is not mixed with backtracking or guards, since the language does not say which of them decides first.
pub const FAMILIES: [Family; 24] = [
    any_shape("plain", &[]),
    shaped("direct_recursion", &[LeftRecursive], has_direct_recursion),
    shaped("indirect_recursion", &[LeftRecursive], has_indirect_recursion),
    shaped("mutual_recursion", &[LeftRecursive], has_mutual_recursion).with_part(),
    any_shape("factoring", &[LeftFactor]),
    shaped("factoring_through_rules", &[LeftFactor], factors_through_rule),
    shaped("factoring_repetitions", &[LeftFactor], factors_repetition),
    any_shape("precedence", &[Precedence]),
    any_shape("greedy", &[Greedy]),
    any_shape("lookahead", &[Lookahead]),
    any_shape("guards", &[Guard]),
    any_shape("backtracking", &[Backtrack]),
    shaped("soft_keywords", &[SoftKeyword], has_keyword_and_name),
    any_shape("recursion_mix", &[LeftRecursive, LeftFactor, Greedy]),
    any_shape("factoring_mix", &[LeftFactor, Greedy]),
    any_shape("precedence_mix", &[Precedence, Greedy, LeftFactor, LeftRecursive]),
    any_shape("lookahead_mix", &[Lookahead, LeftRecursive, LeftFactor, Greedy]),
    any_shape("guard_mix", &[Guard, LeftFactor, LeftRecursive, Greedy, Precedence]),
    any_shape("backtracking_mix", &[Backtrack, LeftFactor, LeftRecursive, Greedy, Precedence]),
    shaped(
        "soft_keyword_mix",
        &[SoftKeyword, LeftFactor, LeftRecursive, Greedy, Precedence],
        has_keyword_and_name,
    ),
    shaped("named_levels", &[NamedLevel, Precedence, Greedy, LeftFactor], leaves_out_operator).compiled(2, 1),
    any_shape("any_token", &[AnyToken, LeftFactor, LeftRecursive]).compiled(2, 1),
    any_shape("guards_in_callees", &[GuardInCallee, Guard]).compiled(2, 1),
    any_shape("header_lookahead", &[HeaderLookahead, Lookahead, LeftRecursive, LeftFactor]).compiled(2, 0),
];

/// Under `#[lookahead(*)]`. A sample uses all of its features, and has the rewrites among them on its header.
pub const FAR_FAMILIES: [Family; 7] = [
    any_shape("far", &[Far]).compiled(1, 4),
    any_shape("far_greedy", &[Far, Greedy]).compiled(1, 0),
    shaped("far_recursion", &[Far, LeftRecursive], has_direct_recursion).compiled(1, 0),
    any_shape("far_factoring", &[Far, LeftFactor, AnyToken]).compiled(1, 0),
    shaped("far_rewrites", &[Far, LeftRecursive, LeftFactor], has_indirect_recursion).compiled(1, 0),
    any_shape("far_precedence", &[Far, Precedence, NamedLevel, LeftFactor]).compiled(2, 0),
    shaped("far_soft_keywords", &[Far, SoftKeyword, LeftRecursive], has_keyword_and_name).compiled(2, 0),
];

/// A search cannot ask the guards that it passes, so no oracle gives the language of these, only a bound on it.
pub const FAR_GUARDS: [Family; 2] = [
    any_shape("far_guards", &[Far]).compiled(5, 0),
    shaped("far_guards_soft_keywords", &[Far, SoftKeyword], has_keyword_and_name).compiled(1, 0),
];

/// Over a user's lexer. The parser reads it token by token only if every choice is LL(1).
pub const OWN_LEXER_FAMILIES: [Family; 6] = [
    any_shape("plain", &[]).compiled(2, 0),
    any_shape("rewrites", &[LeftFactor, LeftRecursive, Precedence]).compiled(2, 0),
    any_shape("lookahead", &[Lookahead, LeftFactor]).compiled(1, 0),
    any_shape("guards", &[Guard, AnyToken]).compiled(1, 0),
    any_shape("backtracking", &[Backtrack]).compiled(1, 0),
    shaped("soft_keywords", &[SoftKeyword], has_keyword_and_name).compiled(1, 0),
];

pub const OWN_LEXER_FAR: [Family; 1] = [any_shape("far", &[Far]).compiled(1, 0)];

/// Once with `newline` alone, and once with blocks. Guards compare texts, which some of these tokens lack.
pub const LAYOUT_FAMILIES: [Family; 5] = [
    any_shape("plain", &[]).compiled(1, 0),
    any_shape("rewrites", &[LeftFactor, LeftRecursive, Precedence]).compiled(1, 0),
    any_shape("lookahead", &[Lookahead]).compiled(1, 0),
    any_shape("backtracking", &[Backtrack]).compiled(1, 0),
    shaped("soft_keywords", &[SoftKeyword], has_keyword_and_name).compiled(1, 0),
];

/// What these do depends on how far the macro can see, so only bounds on their language are checked.
pub const SOFT_LOOKAHEAD: Family =
    shaped("soft_lookahead", &[SoftKeyword, Lookahead, HeaderLookahead], has_keyword_and_name);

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
    let bars = |rule: &Rule, token: Token| {
        let nonassoc =
            rule.alternatives.iter().filter(|each| matches!(each.level, Some((_, Fixity::Nonassoc))));
        nonassoc
            .flat_map(|each| &each.items)
            .any(|item| matches!(item.atom, Atom::Token(own) if own == token))
    };
    // A stated limit: a barred keyword ends an expression, where a barred name fails.
    let is_limited = |rule| bars(rule, Token::Name) || rule.greedy && bars(rule, Token::Key);
    let tokens = grammar.tokens();
    tokens.contains(Token::Key) && tokens.contains(Token::Name) && !grammar.rules.iter().any(is_limited)
}

fn leaves_out_operator(grammar: &Grammar, _: &Plain) -> bool {
    grammar.rules.iter().flat_map(Rule::items).any(|item| {
        let Atom::Level(rule, floor) = item.atom else { return false };
        let mut operators = grammar.rules[rule].alternatives.iter().filter(|each| each.follows_operand());
        operators.any(|operator| operator.level.is_some_and(|(level, _)| level < floor))
    })
}
