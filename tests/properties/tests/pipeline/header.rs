//! An attribute on the header never causes a conflict.

use fastrand::Rng;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::{accepts, compiles};
use ll1_properties::grammar::sample::Sampler;
use ll1_properties::grammar::{Feature, Grammar, Header, Sight};
use ll1_properties::settings::seeds;

use crate::rewrites;

#[test]
#[ignore = "slow, and left to .ci/run"]
fn a_grammar_that_builds_still_does_with_more_on_its_header() {
    check_all(
        FAMILIES.iter().flat_map(|family| seeds(2).map(move |seed| (family, seed))),
        |(family, seed)| {
            let (mut sampler, mut rng) = (Sampler::new(family, seed), Rng::with_seed(seed));
            for grammar in [Some(sampler.find())].into_iter().chain((0..4).map(|_| sampler.vary())).flatten()
            {
                let own = grammar.header.lookahead;
                for lookahead in [own, Some(Sight::Tokens(4)), Some(Sight::Unbounded)] {
                    let header = Header {
                        left_recursive: rng.bool(),
                        left_factor: lookahead == own || rng.bool(),
                        lookahead,
                    };
                    let extended = Grammar { header, ..grammar.clone() };
                    explained(|| extended.to_string(), || check(&grammar, &extended, &mut rng));
                }
            }
        },
    );
}

fn check(grammar: &Grammar, extended: &Grammar, rng: &mut Rng) {
    assert!(accepts(extended), "there is a conflict");
    // The rest of the macro takes longer, and has only sizes to refuse.
    if rng.u8(..8) == 0 {
        assert!(compiles(&extended.to_string()) || !compiles(&grammar.to_string()), "there is an error");
    }
    // Lookahead and factoring change what these say.
    let states_choices = [Feature::Greedy, Feature::SoftKeyword, Feature::GuardInCallee]
        .iter()
        .any(|&feature| grammar.uses(feature));
    if !states_choices && !extended.looks_far() && rng.u8(..3) == 0 {
        rewrites::check(extended, rng);
    }
}
