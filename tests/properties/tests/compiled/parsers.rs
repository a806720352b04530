//! The grammars that `build.rs` wrote, behind one type.

use ll1_properties::actions::Log;
use ll1_runtime::{Error, Recovered};

use crate::snapshot::Snapshot;

pub struct Parser {
    /// An index into `FAMILIES`.
    pub family: usize,
    pub seed: u64,
    pub parse: fn(&str, &mut Log) -> Result<String, Error>,
    pub recover: fn(&str, &mut Log) -> Recovered<String>,
    pub tree: fn(&str, &mut Log) -> Snapshot,
    pub completions: fn(&str) -> Option<Vec<&'static str>>,
    pub trace_accepts: fn(&str) -> Option<bool>,
    /// Whether a rule is nullable, its FIRST set and its FOLLOW set.
    pub sets: fn(&str) -> Option<Sets>,
}

pub type Sets = (bool, Vec<&'static str>, Vec<&'static str>);

macro_rules! parser {
    ($module:ident, $family:literal, $seed:literal) => {{
        use $module::sample::{GRAMMAR, parse_r0, recover_r0, tree_r0};
        Parser {
            family: $family,
            seed: $seed,
            parse: |text, log| parse_r0(text, log),
            recover: |text, log| recover_r0(text, log),
            tree: |text, log| Snapshot::new(&tree_r0(text, log)),
            completions: |prefix| GRAMMAR.completions("r0", prefix),
            trace_accepts: |text| Some(GRAMMAR.trace("r0", text)?.accepted()),
            sets: |rule| Some((GRAMMAR.nullable(rule)?, GRAMMAR.first(rule)?, GRAMMAR.follow(rule)?)),
        }
    }};
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
