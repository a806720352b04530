//! Trees beside toml_parser's events, and values beside the toml crate's.
//!
//! Events, like a tree, keep all the text and decode none of it. `Table` owns its strings, where ll1's
//! value borrows them. `DeTable` borrows too, and has spans, but leaves numbers as text.

use std::num::NonZeroUsize;

use toml_parser::parser::{Event, parse_document};
use toml_parser::{ParseError, Source};
use toml_peer::de::DeTable;

use super::files::Kind;
use crate::report::{Score, Target, Unit};
use crate::timing::{Comparison, compare, megabytes_per_second, time};

pub fn scores(kind: Kind, texts: &[String], rounds: NonZeroUsize) -> [Score; 3] {
    let bytes = texts.iter().map(String::len).sum();
    let score = |product: &str, peer: &str, target, times: Comparison| {
        let [ours, theirs] = [times.base, times.other].map(|time| megabytes_per_second(bytes, time));
        Score {
            measure: format!("{product} of {} {}, over {peer}", texts.len(), kind.plural()),
            figure: times.ratio,
            unit: Unit::Times,
            target,
            detail: format!("{ours:.0} MB/s against {theirs:.0} MB/s, on {:.1} MB", bytes as f64 / 1e6),
        }
    };
    let trees = race(texts, rounds, toml::syntax_tree, events);
    let owned = race(texts, rounds, toml::parse, str::parse::<toml_peer::Table>);
    let borrowed = race(texts, rounds, toml::parse, DeTable::parse);
    [
        score("Trees", "toml_parser's events", Target::AtLeast(1.6), trees),
        score("Values", "toml's `Table`", Target::AtLeast(1.5), owned),
        score("Values", "toml's `DeTable`", Target::None, borrowed),
    ]
}

fn race<'src, A, B>(
    texts: &'src [String],
    rounds: NonZeroUsize,
    ours: impl Fn(&'src str) -> A,
    peer: impl Fn(&'src str) -> B,
) -> Comparison {
    compare(
        rounds,
        || texts.iter().map(|text| time(text.as_str(), &ours)).sum(),
        || texts.iter().map(|text| time(text.as_str(), &peer)).sum(),
    )
}

/// As the toml crate gets them, but without its checks of comments, line ends and depth.
fn events(text: &str) -> (Vec<Event>, Option<ParseError>) {
    let tokens = Source::new(text).lex().into_vec();
    let (mut events, mut error) = (Vec::with_capacity(tokens.len()), None);
    parse_document(&tokens, &mut events, &mut error);
    (events, error)
}
