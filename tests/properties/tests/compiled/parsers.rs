//! The grammars that the build script wrote, behind one type.

#![allow(
    deprecated,
    reason = "the macro warns of ambiguous input, and of a soft keyword that its name does not match"
)]

use std::sync::OnceLock;

use ll1_properties::actions::Log;
use ll1_properties::grammar::Grammar;
use ll1_properties::grammar::family::{
    FAMILIES, FAR_FAMILIES, FAR_GUARDS, Family, LAYOUT_FAMILIES, OWN_LEXER_FAMILIES, OWN_LEXER_FAR,
};
use ll1_properties::grammar::far::{sample_far, sample_far_guarded};
use ll1_properties::grammar::overlapping::sample_overlapping;
use ll1_properties::grammar::sample::sample;
use ll1_properties::grammar::sources::{sample_blocks, sample_lines, sample_own_lexer, sample_own_lexer_far};
use ll1_runtime::{Error, Recovered};

use crate::snapshot::Snapshot;
use crate::views::Viewed;

pub struct Samples {
    pub families: &'static [Family],
    pub parsers: &'static [Parser],
    sample: fn(&Family, u64) -> Grammar,
    grammars: OnceLock<Vec<Grammar>>,
}

impl Samples {
    const fn new(
        families: &'static [Family],
        sample: fn(&Family, u64) -> Grammar,
        parsers: &'static [Parser],
    ) -> Self {
        Self { families, parsers, sample, grammars: OnceLock::new() }
    }

    /// The model of each parser, made again from its seed.
    pub fn grammars(&self) -> &[Grammar] {
        let model = |parser: &Parser| (self.sample)(&self.families[parser.family], parser.seed);
        self.grammars.get_or_init(|| self.parsers.iter().map(model).collect())
    }
}

pub struct Parser {
    /// An index into the families of its samples.
    pub family: usize,
    pub seed: u64,
    pub parse: fn(&str, &mut Log) -> Result<String, Error>,
    /// Only the grammars that are written in parts have one.
    pub prefix: Option<Prefix>,
    /// Only those that have `#[views]`.
    pub viewed: Option<fn(&str, &mut Log) -> Viewed>,
    pub recover: fn(&str, &mut Log) -> Recovered<String>,
    pub tree: fn(&str, &mut Log) -> Snapshot,
    pub completions: fn(&str) -> Option<Vec<&'static str>>,
    pub trace_accepts: fn(&str) -> Option<bool>,
    /// Whether a rule is nullable, its FIRST set and its FOLLOW set.
    pub sets: fn(&str) -> Option<Sets>,
}

pub type Prefix = for<'src> fn(&'src str, &mut Log) -> Result<(String, &'src str), Error>;

pub type Sets = (bool, Vec<&'static str>, Vec<&'static str>);

macro_rules! parser {
    ($module:ident, $family:literal, $seed:literal, $prefix:expr, $viewed:expr) => {{
        use $module::sample::{GRAMMAR, parse_r0, recover_r0, tree_r0};
        Parser {
            family: $family,
            seed: $seed,
            parse: |text, log| parse_r0(text, log),
            prefix: $prefix,
            viewed: $viewed,
            recover: |text, log| recover_r0(text, log),
            tree: |text, log| Snapshot::new(&tree_r0(text, log)),
            completions: |prefix| GRAMMAR.completions("r0", prefix),
            trace_accepts: |text| Some(GRAMMAR.trace("r0", text)?.accepted()),
            sets: |name| {
                let rule = GRAMMAR.rules().find(|rule| rule.split('<').next() == Some(name))?;
                Some((GRAMMAR.nullable(rule)?, GRAMMAR.first(rule)?, GRAMMAR.follow(rule)?))
            },
        }
    }};
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
