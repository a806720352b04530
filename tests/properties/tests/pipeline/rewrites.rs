//! The rewritten productions of grammars with attributes accept and build what was written.

use fastrand::Rng;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::effect::has_effect;
use ll1_properties::grammar::Grammar;
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::Analyzed;
use ll1_properties::grammar::sample::Sampler;
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::{Oracle, Verdict};
use ll1_properties::settings::seeds;
use pretty_assertions::assert_eq;

use crate::interpreter::Interpreter;

const SEEDS_PER_FAMILY: u64 = 10;
const GRAMMARS_PER_SEED: usize = 10;

#[test]
#[ignore = "slow, and left to .ci/run"]
fn rewrites_keep_the_language_and_the_actions() {
    check_all(&FAMILIES, |family| {
        let (mut grammars, mut accepted, mut effective) = (0, 0, 0);
        check_all(seeds(SEEDS_PER_FAMILY), |seed| {
            let (mut sampler, mut rng) = (Sampler::new(family, seed), Rng::with_seed(seed));
            let variations =
                [Some(sampler.find())].into_iter().chain((1..GRAMMARS_PER_SEED).map(|_| sampler.vary()));
            for grammar in variations.flatten() {
                let describe = || format!("in a `{}` grammar from seed {seed}:\n{grammar}", family.name);
                accepted += explained(describe, || check(&grammar, &mut rng));
                effective +=
                    usize::from(family.features.first().is_none_or(|&main| has_effect(main, &grammar)));
                grammars += 1;
            }
        });
        println!("{}: {grammars} grammars, {effective} that need it, {accepted} valid inputs", family.name);
        assert!(effective * 4 >= grammars, "`{}` seldom needs its attribute", family.name);
        assert!(accepted >= grammars * 3, "`{}` has few valid inputs", family.name);
    });
}

/// Returns how many of the inputs were valid.
pub fn check(grammar: &Grammar, rng: &mut Rng) -> usize {
    let (oracle, analyzed) = (Oracle::new(grammar), Analyzed::new(&grammar.to_string()));
    let interpreter = Interpreter::new(&analyzed, grammar);
    let alphabet = &oracle.alphabet;
    let sentences = input::sentences(&oracle.plain, 6, rng);
    let damaged = sentences.iter().map(|sentence| input::damaged(sentence, 1, alphabet, rng)).collect();
    let mut accepted = 0;
    for tokens in [input::almost_viable(&oracle, 50), sentences, damaged].concat() {
        let promised = match oracle.judge(&tokens) {
            Verdict::Accepted(derivation) => Some(derivation.run(&Input::new(tokens.clone(), rng))),
            Verdict::Refused(_) => None,
        };
        let actual = interpreter.parse(&tokens);
        let [actual, promised] =
            [&actual, &promised].map(|run| run.as_ref().map(|(value, log)| (value, log.without_spans())));
        assert_eq!(format!("{actual:?}"), format!("{promised:?}"), "on {tokens:?}");
        accepted += usize::from(promised.is_some());
    }
    accepted
}
