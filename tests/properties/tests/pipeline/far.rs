//! Under `#[lookahead(*)]`, any grammar builds unless it has a fault that the manual names, and has its own language.

use std::collections::HashMap;

use fastrand::Rng;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::family::{FAR_FAMILIES, SOFT_LOOKAHEAD};
use ll1_properties::grammar::far::{Fault, draft, fault, sample_far};
use ll1_properties::grammar::pipeline::{Analyzed, compiles};
use ll1_properties::grammar::plain::Plain;
use ll1_properties::grammar::random::Generator;
use ll1_properties::grammar::sample::Sampler;
use ll1_properties::grammar::{Feature, Grammar, Token};
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::{Derivation, Oracle, Verdict};
use ll1_properties::settings::seeds;
use pretty_assertions::assert_eq;

use crate::interpreter::Interpreter;

/// The interpreter and the oracle take exponential time.
const MAX_TOKENS: usize = 7;

#[test]
#[ignore = "slow, and left to .ci/run"]
fn only_a_named_fault_refuses_a_grammar() {
    use Feature::{AnyToken, Far, Greedy, LeftFactor, LeftRecursive, NamedLevel, Precedence, SoftKeyword};
    let mixes: [&[Feature]; 3] = [
        &[Far, LeftRecursive, LeftFactor, Greedy, AnyToken],
        &[Far, LeftRecursive, LeftFactor, Precedence, NamedLevel],
        &[Far, LeftRecursive, LeftFactor, SoftKeyword, Greedy],
    ];
    let mut counts = HashMap::new();
    check_all(seeds(900).zip(mixes.iter().cycle()), |(seed, features)| {
        let grammar = draft(&mut Generator::new(seed, features));
        let (source, fault) = (grammar.to_string(), fault(&grammar, &Plain::new(&grammar)));
        let analyzed = Analyzed::new(&source);
        assert_eq!(analyzed.is_accepted(), fault.is_none(), "{fault:?} in\n{source}");
        // The rest of the macro takes longer, and has only sizes to refuse.
        assert!(fault.is_some() || seed % 4 > 0 || compiles(&source), "{source}");
        *counts.entry(fault).or_insert(0) += 1;
    });
    println!("{counts:?}");
    assert!(counts[&None] >= 150, "few grammars build");
    assert!(
        [Fault::NeverFinishes, Fault::IdleCycle, Fault::HiddenLeftRecursion]
            .iter()
            .all(|&it| counts[&Some(it)] >= 10)
    );
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_language_is_that_of_the_grammar_as_written() {
    check_all(&FAR_FAMILIES, |family| {
        let (mut valid, mut tied) = (0, 0);
        check_all(seeds(25), |seed| {
            let (grammar, mut rng) = (sample_far(family, seed), Rng::with_seed(seed));
            let (oracle, analyzed) = (Oracle::new(&grammar), Analyzed::new(&grammar.to_string()));
            let interpreter = Interpreter::new(&analyzed, &grammar);
            for tokens in inputs(&oracle, &mut rng) {
                explained(
                    || format!("on {tokens:?}, in `{}` grammar {seed}:\n{grammar}", family.name),
                    || {
                        assert!(analyzed.is_accepted());
                        let outcome = oracle.explore_all(&tokens);
                        let found = derivation_taken(&interpreter, &outcome.derivations, &tokens, &mut rng);
                        assert_eq!(found.is_some(), !outcome.derivations.is_empty(), "the verdict");
                        let Some(found) = found.filter(|_| !outcome.is_partial) else { return };
                        assert!(!found.is_empty(), "the actions are those of no derivation");
                        // The interpreter breaks ties by the order of productions alone.
                        let winner = oracle
                            .winner(&outcome.derivations, &tokens)
                            .filter(|_| !grammar.has_soft_keyword);
                        assert!(
                            winner.is_none_or(|winner| found.iter().any(|it| std::ptr::eq(*it, winner))),
                            "the tie"
                        );
                        valid += 1;
                        tied += usize::from(outcome.derivations.len() > 1);
                    },
                );
            }
        });
        println!("{}: {valid} valid inputs, {tied} ambiguous", family.name);
        assert!(valid >= 50 && tied >= 5, "`{}` is barely tested", family.name);
    });
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn a_few_tokens_of_lookahead_make_a_soft_keyword_a_name_only_where_that_helps() {
    let mut gained = 0;
    check_all(seeds(12), |seed| {
        let (mut sampler, mut rng) = (Sampler::new(&SOFT_LOOKAHEAD, seed), Rng::with_seed(seed));
        for grammar in [Some(sampler.find())].into_iter().chain((0..6).map(|_| sampler.vary())).flatten() {
            gained += explained(|| grammar.to_string(), || check_bounds(&grammar, &mut rng));
        }
    });
    println!("{gained} inputs need a keyword to be a name where it could come");
    assert!(gained >= 10, "lookahead seldom has a say");
}

/// What is valid with each keyword as itself is read so. Anything else that is accepted has some reading.
fn check_bounds(grammar: &Grammar, rng: &mut Rng) -> usize {
    let (oracle, analyzed) = (Oracle::new(grammar), Analyzed::new(&grammar.to_string()));
    let interpreter = Interpreter::new(&analyzed, grammar);
    let mut gained = 0;
    for tokens in inputs(&oracle, rng) {
        let derivations = match oracle.judge(&tokens) {
            Verdict::Accepted(derivation) if derivation.tokens() == tokens => {
                assert!(interpreter.parse(&tokens).is_some(), "{tokens:?} is refused");
                vec![derivation]
            }
            verdict => {
                gained += usize::from(
                    matches!(verdict, Verdict::Refused(_)) && interpreter.parse(&tokens).is_some(),
                );
                oracle.explore_all(&tokens).derivations
            }
        };
        let found = derivation_taken(&interpreter, &derivations, &tokens, rng);
        assert!(found.is_none_or(|found| !found.is_empty()), "{tokens:?} is misread");
    }
    gained
}

fn inputs(oracle: &Oracle, rng: &mut Rng) -> Vec<Vec<Token>> {
    let mut inputs = input::sentences(&oracle.plain, 40, rng);
    inputs.retain(|tokens| tokens.len() <= MAX_TOKENS);
    inputs.truncate(8);
    for sentence in inputs.clone() {
        inputs.push(input::damaged(&sentence, 1, &oracle.alphabet, rng));
        inputs
            .extend(oracle.grammar.has_soft_keyword.then(|| input::with_keywords_for_names(&sentence, rng)));
    }
    [inputs, input::all_up_to(&oracle.alphabet, 2)].concat()
}

/// `None` if the input is refused, and otherwise those derivations whose actions ran.
fn derivation_taken<'d, 'g>(
    interpreter: &Interpreter,
    derivations: &'d [Derivation<'g>],
    tokens: &[Token],
    rng: &mut Rng,
) -> Option<Vec<&'d Derivation<'g>>> {
    let ((_, log), input) = (interpreter.parse(tokens)?, Input::new(tokens.to_vec(), rng));
    Some(
        derivations.iter().filter(|each| each.run(&input).1.without_spans() == log.without_spans()).collect(),
    )
}
