//! Whether a sample really exercises the feature that it was made for.

use crate::grammar::pipeline::accepts;
use crate::grammar::{Feature, Grammar, Token};
use crate::input::almost_viable;
use crate::oracle::Oracle;

/// Without an attribute the grammar must be refused. A soft keyword must be read both ways.
pub fn has_effect(feature: Feature, grammar: &Grammar) -> bool {
    if feature == Feature::AnyToken {
        return grammar.uses(feature);
    }
    if feature != Feature::SoftKeyword {
        return !accepts(&grammar.without(feature));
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
