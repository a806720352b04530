//! The macro's own share of rebuilding the Lua example.
//!
//! In a copy of the repository, the macro's entry point gets a stopwatch. So each rebuild gives
//! both times, free of each other's noise. The macro's runs from receiving its tokens to returning
//! the expansion: logos's derive, and all that rustc does with the result, come after. The whole is
//! an incremental `cargo build` of the library and the binary, after a keyword is respelled.

use std::fs;
use std::num::NonZeroUsize;

use anyhow::{Context, Result, ensure};

use super::stopwatch;
use crate::report::{Score, Target, Unit};
use crate::timing::Comparison;

const LUA_GRAMMAR: &str = "examples/lua/src/syntax.rs";
const KEYWORD: &str = r#""while""#;

pub fn measure(rounds: NonZeroUsize) -> Result<Score> {
    let copy = stopwatch::copy_of_repository()?;
    let grammar = fs::read_to_string(copy.path(LUA_GRAMMAR)).context(LUA_GRAMMAR)?;
    ensure!(grammar.contains(KEYWORD), "{LUA_GRAMMAR} has no {KEYWORD} to edit");
    copy.rebuild("lua")?.succeeded()?;

    let mut pairs = Vec::new();
    for round in 0..rounds.get() {
        let edited = grammar.replace(KEYWORD, &format!(r#""while{round}""#));
        fs::write(copy.path(LUA_GRAMMAR), edited)?;
        pairs.push(stopwatch::timed(&copy, || copy.rebuild("lua")?.succeeded())?);
    }

    let times = Comparison::of(&pairs);
    Ok(Score {
        measure: "The macro's share of rebuilding the Lua example".into(),
        figure: 100.0 * times.ratio,
        unit: Unit::Percent,
        target: Target::Under(33.3),
        detail: format!("{:.0?} of {:.2?}", times.other, times.base),
    })
}
