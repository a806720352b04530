//! `prefix_R` against `parse_R` of the text up to the first token that does not fit.

use ll1_properties::actions::Log;
use ll1_properties::input;
use ll1_properties::oracle::Oracle;
use pretty_assertions::assert_eq;

use crate::parsers::{DISTINCT, FAR, OWN_LEXER, OWN_LEXER_LOOKING_FAR};
use crate::{for_each_input, for_each_parser};

#[test]
fn a_prefix_is_the_longest_beginning_that_fits() {
    let (mut with_rest, mut refused) = (0, 0);
    for samples in [&DISTINCT, &FAR, &OWN_LEXER, &OWN_LEXER_LOOKING_FAR] {
        for_each_parser(samples, |parser, grammar, rng| {
            let oracle = Oracle::new(grammar);
            // A guard can see the rest.
            let Some(prefix) = parser.prefix.filter(|_| !oracle.has_guards) else { return };
            let sentences = input::sentences(&oracle.plain, 30, rng);
            let followed = sentences
                .iter()
                .map(|it| [&it[..], &input::damaged(it, 1, &oracle.alphabet, rng)].concat())
                .collect();
            let inputs = [input::almost_viable(&oracle, 150), sentences, followed].concat();
            for_each_input(inputs, rng, |input| {
                let (text, mut promised, mut log) = (&input.text, Log::default(), Log::default());
                let misfit = (parser.parse)(text, &mut Log::default()).err();
                let end = misfit.as_ref().map_or(text.len(), |error| error.span().start);
                let found = prefix(text, &mut log);
                let Ok(value) = (parser.parse)(&text[..end], &mut promised) else {
                    refused += 1;
                    return assert_eq!(found.err(), misfit);
                };
                assert_eq!(found, Ok((value, &text[text[..end].trim_end().len()..])));
                assert_eq!(log.without_spans(), promised.without_spans());
                with_rest += usize::from(misfit.is_some());
            });
        });
    }
    assert!(
        with_rest > 500 && refused > 500,
        "only {with_rest} inputs have a rest, and {refused} are refused"
    );
}
