//! Whether a sample really exercises the feature that it was made for.

use fastrand::Rng;

use crate::grammar::pipeline::accepts;
use crate::grammar::{Feature, Grammar, Token};
use crate::input::{almost_viable, sentences};
use crate::oracle::{Oracle, Verdict};

/// Without an attribute the grammar must be refused. A named level may change how some input is read instead.
/// A soft keyword must be read both ways.
pub fn has_effect(feature: Feature, grammar: &Grammar) -> bool {
    if feature == Feature::AnyToken {
        return grammar.uses(feature);
    }
    if feature != Feature::SoftKeyword {
        let plain = grammar.without(feature);
        return !accepts(&plain) || feature == Feature::NamedLevel && reads_differently(grammar, &plain);
    }
    let oracle = Oracle::new(grammar);
    let prefixes = almost_viable(&oracle, 50);
    let can_be_read_as = |reading: Token| {
        prefixes.iter().any(|prefix| {
            let next = oracle.completions(prefix);
            next.contains(reading) && next.contains(Token::Key) == (reading == Token::Key)
        })
    };
    can_be_read_as(Token::Key) && can_be_read_as(Token::Name)
}

fn reads_differently(narrow: &Grammar, wide: &Grammar) -> bool {
    let (narrow, wide) = (Oracle::new(narrow), Oracle::new(wide));
    let inputs = sentences(&wide.plain, 60, &mut Rng::with_seed(0));
    let read = |oracle: &Oracle, tokens| match oracle.judge(tokens) {
        Verdict::Accepted(derivation) => Some(derivation.alternatives()),
        Verdict::Refused(_) => None,
    };
    inputs.iter().any(|tokens| read(&narrow, tokens) != read(&wide, tokens))
}
