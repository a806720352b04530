//! `parse_R`, the trees of valid input, and `GRAMMAR`.

use ll1_properties::actions::Log;
use ll1_properties::effect::has_effect;
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::expansion;
use ll1_properties::grammar::sample::is_quiet;
use ll1_properties::grammar::sources::NEWLINE;
use ll1_properties::grammar::{Feature, Grammar, Token};
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::{Derivation, Oracle, Verdict};
use ll1_runtime::ErrorKind;
use pretty_assertions::assert_eq;

use crate::parsers::{DISTINCT, Parser, Samples};
use crate::recovery::assert_none_ran_twice;
use crate::snapshot::Fault;
use crate::{for_each_input, for_each_parser};

#[test]
fn parsers_agree_with_the_oracle() {
    check_agreement(&DISTINCT);
}

pub fn check_agreement(samples: &Samples) {
    let families = samples.families;
    let mut accepted = vec![0; families.len()];
    let mut refused = vec![0; families.len()];
    for_each_parser(samples, |parser, grammar, rng| {
        let oracle = Oracle::new(grammar);
        let alphabet = &oracle.alphabet;
        let sentences = input::sentences(&oracle.plain, 15, rng);
        let damaged = sentences.iter().map(|sentence| input::damaged(sentence, 1, alphabet, rng)).collect();
        // What comes after a wrong token matters most to a parser that looks further than one.
        let looks_ahead = [Feature::Lookahead, Feature::HeaderLookahead, Feature::Guard, Feature::Backtrack]
            .map(|each| grammar.uses(each));
        let all = input::all_up_to(alphabet, if looks_ahead.contains(&true) { 4 } else { 3 });
        let inputs = [all, input::almost_viable(&oracle, 200), sentences, damaged];
        for_each_input(inputs.concat(), rng, |input| {
            let verdict = oracle.judge(&input.tokens);
            match &verdict {
                Verdict::Accepted(derivation) => {
                    check_accepted(parser, &oracle, input, derivation, &oracle.read_keywords(&input.tokens));
                    accepted[parser.family] += 1;
                }
                &Verdict::Refused(position) => {
                    check_refused(parser, &oracle, input, position);
                    refused[parser.family] += 1;
                }
            }
            check_machine(parser, &oracle, input, matches!(verdict, Verdict::Accepted(_)));
        });
    });
    println!("inputs accepted in each family: {accepted:?}\nrefused: {refused:?}");
    let is_tested = |index: usize| accepted[index].min(refused[index]) >= 7 * families[index].distinct - 1;
    assert!((0..families.len()).all(is_tested), "a family is barely tested");
}

/// `read` are the tokens that the tree is to have.
pub fn check_accepted(
    parser: &Parser,
    oracle: &Oracle,
    input: &Input,
    derivation: &Derivation,
    read: &[Token],
) {
    let (value, promised) = derivation.run(input);
    let mut log = Log::default();
    assert_eq!((parser.parse)(&input.text, &mut log).expect("the input is valid"), value);
    assert_eq!(log.actions, promised.actions, "the actions of `parse_R`");

    let mut log = Log::default();
    let recovered = (parser.recover)(&input.text, &mut log);
    assert_eq!((recovered.value, recovered.errors.len()), (Some(value), 0));
    assert_eq!(log.actions, promised.actions, "the actions of `recover_R`");

    let mut log = Log::default();
    let tree = (parser.tree)(&input.text, &mut log);
    assert_eq!(tree.faults, []);
    // An s-expression has the names of layout tokens, where a shape has their texts.
    let has_layout = oracle.grammar.vocabulary.source.supplies(NEWLINE);
    assert_eq!(
        *if has_layout { &tree.shape } else { &tree.sexpr },
        derivation.to_sexpr(oracle.grammar, input)
    );
    assert_eq!(log.actions, if oracle.has_guards { &promised.actions[..] } else { &[] }, "those of `tree_R`");
    let kinds = tree.leaves.iter().filter(|leaf| !leaf.is_trivia).map(|leaf| Token::named(&leaf.kind));
    assert_eq!(kinds.collect::<Vec<_>>(), read);

    let failing = input.text.len() % promised.actions.len();
    let mut log = Log { failing: Some(failing), ..Log::default() };
    let error = (parser.parse)(&input.text, &mut log).expect_err("an action failed");
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, promised.actions[failing].spans[0].clone()));
    assert_eq!(log.actions, promised.actions[..=failing], "the actions up to the one that fails");
}

pub fn check_refused(parser: &Parser, oracle: &Oracle, input: &Input, position: usize) {
    let mut log = Log::default();
    let error = (parser.parse)(&input.text, &mut log).expect_err("the input is not valid");
    let expected = oracle.grammar.vocabulary.spellings(oracle.expected(&input.tokens, position));
    let expected = expected.into_iter().map(String::from).collect();
    assert_eq!(Fault::new(&error), Fault { kind: ErrorKind::Syntax, span: input.span(position), expected });
    assert_none_ran_twice(&log, &[]);
}

pub fn check_machine(parser: &Parser, oracle: &Oracle, input: &Input, is_valid: bool) {
    let Some(completions) = (parser.completions)(&input.text).map(sorted) else {
        // A stated limit, where each token nests choices that only guards settle.
        return assert!(oracle.has_guards && input.tokens.len() >= 12, "there are no completions");
    };
    let promised = oracle.grammar.vocabulary.spellings(oracle.completions(&input.tokens));
    assert_eq!(completions, promised, "the completions");
    // A trace only guesses at guards.
    if !oracle.has_guards {
        assert_eq!((parser.trace_accepts)(&input.text), Some(is_valid), "the trace");
    }
}

#[test]
fn sets_are_those_of_the_grammar_as_written() {
    for_each_parser(&DISTINCT, |parser, grammar, _| {
        let oracle = Oracle::new(grammar);
        for (index, rule) in oracle.plain.nonterminals[..grammar.rules.len()].iter().enumerate() {
            let (is_nullable, first, follow) = (parser.sets)(&format!("r{index}")).expect("the rule exists");
            let spellings = |tokens| grammar.vocabulary.spellings(tokens);
            let promised = (rule.is_nullable, spellings(rule.first), spellings(rule.follow));
            assert_eq!((is_nullable, sorted(first), sorted(follow)), promised, "the sets of r{index}");
        }
    });
}

#[test]
fn each_feature_has_an_effect_in_several_grammars() {
    let mut effective = Vec::new();
    for_each_parser(&DISTINCT, |parser, grammar, _| {
        let features = FAMILIES[parser.family].features.iter();
        effective.extend(features.filter(|&&feature| grammar.uses(feature) && has_effect(feature, grammar)));
    });
    for feature in FAMILIES.iter().filter_map(|family| family.features.first()) {
        let count = effective.iter().filter(|&each: &&Feature| each == feature).count();
        println!("{feature:?} has an effect in {count} grammars");
        assert!(count >= 2, "{feature:?} is barely tested");
    }
}

pub fn sorted(mut spellings: Vec<&str>) -> Vec<&str> {
    spellings.sort_unstable();
    spellings
}

#[test]
fn the_samples_have_every_kind_of_function() {
    let (mut walked, mut parted) = (0, 0);
    for_each_parser(&DISTINCT, |parser, grammar, _| {
        let is_large = is_quiet(&DISTINCT.families[parser.family], parser.seed);
        let code = expansion(&Grammar { is_large, ..grammar.clone() });
        walked += usize::from(code.contains("fn __walk_r1") && !code.contains("fn __rule_r1"));
        parted += usize::from(code.contains("fn __part"));
    });
    println!("{walked} read a rule by its walk, and {parted} have parts");
    assert!(walked >= 5 && parted >= 3, "one kind is barely tested");
}
