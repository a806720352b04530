//! Streams of random grammars, cut at random, against a parse of the whole.

#![allow(
    deprecated,
    reason = "the macro warns of ambiguous input, and of a soft keyword that its name does not match"
)]

use fastrand::Rng;
use ll1_properties::actions::Log;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::family::{FAMILIES, FAR_FAMILIES, LAYOUT_FAMILIES};
use ll1_properties::grammar::far::sample_far;
use ll1_properties::grammar::overlapping::sample_overlapping;
use ll1_properties::grammar::sample::sample;
use ll1_properties::grammar::sources::{sample_blocks, sample_lines};
use ll1_properties::grammar::vocabulary::Source;
use ll1_properties::grammar::{Grammar, Token};
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::Oracle;
use ll1_properties::reader::{Cutter, all_of};
use ll1_runtime::Error;
use pretty_assertions::assert_eq;

use crate::for_each_text;

struct Streamed {
    model: fn() -> Grammar,
    /// What ends each item.
    end: Option<Token>,
    parse: fn(&str, &mut Log) -> Result<(), Error>,
    /// Gives the number of items.
    stream: fn(Cutter<'_>, &mut Log) -> Result<usize, Error>,
}

macro_rules! streamed {
    ($module:ident, $model:expr, $end:expr) => {
        Streamed {
            model: || $model,
            end: $end,
            parse: |text, log| $module::sample::parse_items(text, log),
            stream: |reader, log| {
                let mut stream = $module::sample::stream_item(reader);
                std::iter::from_fn(|| stream.next(log)).try_fold(0, |count, item| item.map(|()| count + 1))
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/streams.rs"));

fn texts(grammar: &Grammar, end: Option<Token>, rng: &mut Rng) -> Vec<String> {
    let oracle = Oracle::new(grammar);
    let sentences = input::sentences(&oracle.plain, 30, rng);
    let several = |_| {
        let items = (0..rng.usize(1..4))
            .flat_map(|_| sentences[rng.usize(..sentences.len())].iter().copied().chain(end));
        let tokens: Vec<Token> = items.collect();
        input::damaged(&tokens, rng.usize(..2), &oracle.alphabet, rng)
    };
    let inputs: Vec<Vec<Token>> = (0..60).map(several).collect();
    let mut texts = match grammar.vocabulary.source {
        Source::Generated => {
            let spaced: Vec<_> = inputs.iter().map(|tokens| Input::new(tokens.clone(), rng).text).collect();
            [input::spelled(&grammar.vocabulary, &inputs, rng), spaced].concat()
        }
        source => input::in_lines(source, &[&inputs[..]; 3].concat(), rng),
    };
    for text in texts.iter_mut().step_by(7) {
        text.insert_str(
            text.floor_char_boundary(rng.usize(..=text.len())),
            ["é", "\r\n", "\r", "→"][rng.usize(..4)],
        );
    }
    texts
}

#[test]
fn a_stream_runs_the_actions_and_gives_the_error_of_the_whole() {
    for samples in [STREAMS, OVERLAPPING_STREAMS, FAR_STREAMS, LINE_STREAMS, BLOCK_STREAMS] {
        let (mut several, mut refused) = (0, 0);
        check_all(samples, |sample| {
            let (grammar, mut rng) = ((sample.model)(), Rng::with_seed(0));
            let check = || {
                for_each_text(texts(&grammar, sample.end, &mut rng), |text| {
                    let failing = (text.len() % 8 == 0).then_some(text.len() / 8);
                    let [mut promised, mut log] = [(); 2].map(|()| Log { failing, ..Log::default() });
                    let error = (sample.parse)(text, &mut promised).err();
                    let streamed = (sample.stream)(Cutter::new(text.as_bytes(), &mut rng), &mut log);
                    assert_eq!(streamed.as_ref().err().map(all_of), error.as_ref().map(all_of));
                    assert_eq!(log.actions, promised.actions);
                    several += usize::from(streamed.is_ok_and(|count| count > 1));
                    refused += usize::from(error.is_some());
                });
            };
            explained(|| format!("with items that end in {:?}, in\n{grammar}", sample.end), check);
        });
        assert!(
            several >= 10 && refused >= 10,
            "only {several} inputs have several items, and {refused} are refused"
        );
    }
}
