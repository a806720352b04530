//! Parsers under `#[lookahead(*)]`, whose grammars may be ambiguous.

use fastrand::Rng;
use ll1_properties::actions::Log;
use ll1_properties::grammar::Token;
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::{Derivation, Failure, Oracle, Outcome, read_by_stacks};
use ll1_runtime::ErrorKind;
use pretty_assertions::assert_eq;

use crate::parsers::{FAR, FAR_OVERLAPPING, Parser};
use crate::parsing::{check_accepted, check_machine, check_refused, sorted};
use crate::snapshot::Fault;
use crate::{for_each_input, for_each_parser, for_each_text};

/// The oracle is slow on long inputs that are ambiguous.
const MAX_TOKENS: usize = 8;

#[derive(Debug, Default)]
struct Seen {
    refused: usize,
    valid: usize,
    ties: usize,
}

#[test]
fn parsers_have_the_language_of_their_grammars() {
    let mut seen = Seen::default();
    for_each_parser(&FAR, |parser, grammar, rng| {
        let oracle = Oracle::new(grammar);
        for_each_input(inputs(&oracle, rng), rng, |input| {
            let outcome = oracle.explore_all(&input.tokens);
            if outcome.derivations.is_empty() {
                check_refused(parser, &oracle, input, outcome.viable);
                seen.refused += 1;
            } else {
                let winner = oracle.winner(&outcome.derivations, &input.tokens);
                let is_allowed =
                    |each: &Derivation| winner.is_none_or(|winner| std::ptr::addr_eq(winner, each));
                check_valid(parser, &oracle, input, &outcome, &is_allowed);
                seen.valid += 1;
                seen.ties += usize::from(winner.is_some() && outcome.derivations.len() > 1);
            }
            check_machine(parser, &oracle, input, !outcome.derivations.is_empty());
        });
    });
    println!("{seen:?}");
    assert!(seen.refused >= 100 && seen.valid >= 50 && seen.ties >= 10, "something is barely tested");
}

#[test]
fn each_reading_lexes_for_itself() {
    let mut seen = Seen::default();
    for_each_parser(&FAR_OVERLAPPING, |parser, grammar, rng| {
        let oracle = Oracle::new(grammar);
        let mut texts = input::spelled(&grammar.vocabulary, &inputs(&oracle, rng), rng);
        texts.retain(|text| text.replace(' ', "").len() <= 2 * MAX_TOKENS);
        for_each_text(texts, |text| {
            let read = read_by_stacks(&oracle, text);
            assert_eq!((parser.trace_accepts)(text), Some(read.is_ok()), "the trace");
            match read {
                Ok((input, alternatives)) => {
                    let outcome = oracle.explore_all(&input.tokens);
                    check_valid(parser, &oracle, &input, &outcome, &|each| {
                        each.alternatives() == alternatives
                    });
                    seen.valid += 1;
                    seen.ties += usize::from(outcome.derivations.len() > 1);
                }
                Err(failure) => {
                    check_failure(parser, &oracle, text, &failure);
                    seen.refused += 1;
                }
            }
        });
    });
    println!("{seen:?}");
    assert!(seen.refused >= 100 && seen.valid >= 30, "something is barely tested");
}

fn inputs(oracle: &Oracle, rng: &mut Rng) -> Vec<Vec<Token>> {
    let mut inputs = input::sentences(&oracle.plain, 100, rng);
    inputs.retain(|tokens| tokens.len() <= MAX_TOKENS);
    inputs = rng.choose_multiple(inputs, 20);
    for sentence in inputs.clone() {
        inputs.push(input::damaged(&sentence, 1, &oracle.alphabet, rng));
        inputs
            .extend(oracle.grammar.has_soft_keyword.then(|| input::with_keywords_for_names(&sentence, rng)));
    }
    [inputs, input::almost_viable(oracle, 60)].concat()
}

fn check_valid(
    parser: &Parser,
    oracle: &Oracle,
    input: &Input,
    outcome: &Outcome,
    is_allowed: &dyn Fn(&Derivation) -> bool,
) {
    let mut log = Log::default();
    (parser.parse)(&input.text, &mut log).expect("the input is valid");
    if outcome.is_partial {
        return;
    }
    let tree = (parser.tree)(&input.text, &mut Log::default());
    let kinds: Vec<Token> =
        tree.leaves.iter().filter(|leaf| !leaf.is_trivia).map(|leaf| Token::named(&leaf.kind)).collect();
    let is_taken = |each: &&Derivation| {
        each.tokens() == kinds
            && each.to_sexpr(oracle.grammar, input) == tree.sexpr
            && each.run(input).1.actions == log.actions
    };
    let allowed = || outcome.derivations.iter().filter(|each| is_allowed(each));
    // If it took none of them, the first shows how it differs.
    let derivation = allowed().find(is_taken).or(allowed().next()).expect("some derivation wins");
    check_accepted(parser, oracle, input, derivation, &derivation.tokens());
}

fn check_failure(parser: &Parser, oracle: &Oracle, text: &str, &Failure { start, expected }: &Failure) {
    let fault = Fault::new(&(parser.parse)(text, &mut Log::default()).expect_err("the text is not valid"));
    let expected = oracle.grammar.vocabulary.spellings(expected);
    assert_eq!((fault.kind, fault.span.start), (ErrorKind::Syntax, start), "{fault:?}");
    assert_eq!(fault.expected, expected, "{fault:?}");
    let completions = sorted((parser.completions)(text).expect("the rule exists"));
    assert_eq!(completions, if start == text.len() { expected } else { Vec::new() }, "the completions");
    let recovered = (parser.recover)(text, &mut Log::default());
    assert_eq!(recovered.errors.first().map(Fault::new).as_ref(), Some(&fault), "`recover_R`");
}
