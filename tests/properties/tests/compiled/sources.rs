//! Parsers over a user's lexer, and over lines and indentation.

use ll1_properties::actions::Log;
use ll1_properties::grammar::Token;
use ll1_properties::grammar::sources::takes_last_newline;
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::{Oracle, Verdict, read_lines};
use pretty_assertions::assert_eq;

use crate::parsers::{BLOCKS, LINES, OWN_LEXER, Parser, Samples};
use crate::parsing::{check_accepted, check_agreement};
use crate::snapshot::Fault;
use crate::{for_each_parser, for_each_text};

#[test]
fn parsers_over_a_lexer_of_the_user_agree_with_the_oracle() {
    check_agreement(&OWN_LEXER);
}

#[test]
fn parsers_of_lines_agree_with_the_oracle() {
    check_layout(&LINES);
}

#[test]
fn parsers_of_blocks_agree_with_the_oracle() {
    check_layout(&BLOCKS);
}

fn check_layout(samples: &Samples) {
    let (mut grammars, mut well_tested) = (0, 0);
    for_each_parser(samples, |parser, grammar, rng| {
        let (oracle, source) = (Oracle::new(grammar), grammar.vocabulary.source);
        let takes_last_newline = takes_last_newline(&oracle.plain, source);
        let sentences = input::sentences(&oracle.plain, 150, rng);
        let damaged = sentences.iter().map(|each| input::damaged(each, 1, &oracle.alphabet, rng)).collect();
        let inputs =
            [input::all_up_to(&oracle.alphabet, 3), input::almost_viable(&oracle, 200), sentences, damaged];
        let (mut accepted, mut refused) = (0, 0);
        for_each_text(input::in_lines(source, &inputs.concat(), rng), |text| {
            let input = read_lines(text, source, takes_last_newline);
            let verdict = oracle.judge(&input.tokens);
            match &verdict {
                Verdict::Accepted(derivation) => {
                    check_accepted(parser, &oracle, &input, derivation, &oracle.read_keywords(&input.tokens));
                    accepted += usize::from(input.tokens.contains(&Token::Open));
                }
                &Verdict::Refused(position) => {
                    check_refused(parser, &oracle, &input, position);
                    refused += 1;
                }
            }
            assert_eq!(
                (parser.trace_accepts)(text),
                Some(matches!(verdict, Verdict::Accepted(_))),
                "the trace"
            );
        });
        grammars += 1;
        well_tested += usize::from(accepted >= 2 && refused >= 20);
    });
    // Backtracking can hide the only alternative that has an opener.
    assert!(
        well_tested * 4 >= grammars * 3,
        "only {well_tested} of {grammars} take openers and refuse input"
    );
}

/// An error at a token without text is shown at the first token of its line.
fn check_refused(parser: &Parser, oracle: &Oracle, input: &Input, position: usize) {
    let fault =
        Fault::new(&(parser.parse)(&input.text, &mut Log::default()).expect_err("the input is not valid"));
    let mut spans =
        (position..=input.tokens.len()).map(|position| (input.tokens.get(position), input.span(position)));
    let shown = spans.find(|(token, span)| *token == Some(&Token::Junk) || !span.is_empty());
    assert_eq!(fault.span.start, shown.map_or(input.text.len(), |(_, span)| span.start));
    let expected = oracle.expected(&input.tokens, position);
    assert_eq!(fault.expected, oracle.grammar.vocabulary.spellings(expected));
}
