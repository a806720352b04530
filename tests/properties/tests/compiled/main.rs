//! Compiled parsers of random grammars, against the oracle.

mod contextual;
mod far;
mod parsers;
mod parsing;
mod prefixes;
mod recovery;
mod snapshot;
mod sources;
mod streams;
mod views;

use fastrand::Rng;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::{Grammar, Token};
use ll1_properties::input::Input;
use parsers::{Parser, Samples};

fn for_each_parser(samples: &Samples, mut check: impl FnMut(&Parser, &Grammar, &mut Rng)) {
    check_all(samples.parsers.iter().zip(samples.grammars()), |(parser, grammar)| {
        let family = &samples.families[parser.family];
        let describe = || format!("in `{}` grammar {}:\n{grammar}", family.name, parser.seed);
        explained(describe, || check(parser, grammar, &mut Rng::with_seed(parser.seed)));
    });
}

fn for_each_text(mut texts: Vec<String>, mut check: impl FnMut(&str)) {
    texts.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    texts.dedup();
    texts.iter().for_each(|text| explained(|| format!("on the input {text:?}"), || check(text)));
}

/// Takes the shortest first, so that a failure is easy to read.
fn for_each_input(mut inputs: Vec<Vec<Token>>, rng: &mut Rng, mut check: impl FnMut(&Input)) {
    inputs.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    inputs.dedup();
    for tokens in inputs {
        let input = Input::new(tokens, rng);
        explained(|| format!("on the input {:?}", input.text), || check(&input));
    }
}
