//! The macro's own share of rebuilding the Lua example.
//!
//! In a copy of the repository, the macro's entry point gets a stopwatch. So each rebuild gives
//! both times, free of each other's noise. The macro's runs from receiving its tokens to returning
//! the expansion: logos's derive, and all that rustc does with the result, come after. The whole is
//! an incremental `cargo build` of the library and the binary, after a keyword is respelled.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::scratch::Scratch;
use crate::report::{Score, Target, Unit};
use crate::timing::Comparison;

const MACRO_ROOT: &str = "ll1-macros/src/lib.rs";
const STOPWATCH_LOG: &str = "ll1-macros/stopwatch.log";
const LUA_GRAMMAR: &str = "examples/lua/src/syntax.rs";
const KEYWORD: &str = r#""while""#;

pub fn measure(rounds: NonZeroUsize) -> Result<Score> {
    let copy = Scratch::copy_of_repository()?;
    add_stopwatch(&copy.path(MACRO_ROOT))?;
    let grammar = fs::read_to_string(copy.path(LUA_GRAMMAR)).context(LUA_GRAMMAR)?;
    ensure!(grammar.contains(KEYWORD), "{LUA_GRAMMAR} has no {KEYWORD} to edit");
    copy.rebuild("lua")?;

    let mut pairs = Vec::new();
    for round in 0..rounds.get() {
        let edited = grammar.replace(KEYWORD, &format!(r#""while{round}""#));
        fs::write(copy.path(LUA_GRAMMAR), edited)?;
        fs::write(copy.path(STOPWATCH_LOG), "")?;
        let whole = copy.rebuild("lua")?;
        pairs.push((whole, logged_time(&copy.path(STOPWATCH_LOG))?));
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

/// Starts a stopwatch on the first line of each `#[proc_macro]` function.
fn add_stopwatch(path: &Path) -> Result<()> {
    const START: &str = "let _stopwatch = BenchStopwatch(std::time::Instant::now());";

    let mut source = fs::read_to_string(path).context(MACRO_ROOT)?;
    let bodies: Vec<_> = source
        .match_indices("\n#[proc_macro]")
        .filter_map(|(offset, _)| Some(offset + source[offset..].find("{\n")? + 1))
        .collect();
    for body in bodies.into_iter().rev() {
        source.insert_str(body, START);
    }
    source.push_str(include_str!("../../samples/stopwatch.rs"));
    Ok(fs::write(path, source)?)
}

fn logged_time(log: &Path) -> Result<Duration> {
    let log = fs::read_to_string(log)?;
    ensure!(!log.is_empty(), "the stopwatch in {MACRO_ROOT} never ran");
    log.lines().map(|line| Ok(Duration::from_nanos(line.parse()?))).sum()
}
