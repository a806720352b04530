//! A copy of the repository in which the macro times itself, from receiving its tokens to returning the expansion.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::scratch::Scratch;
use crate::cargo;

const MACRO_ROOT: &str = "ll1-macros/src/lib.rs";
const LOG: &str = "ll1-macros/stopwatch.log";

pub fn copy_of_repository() -> Result<Scratch> {
    let copy = Scratch::copy_of(&cargo::repository())?;
    add_stopwatch(&copy.path(MACRO_ROOT))?;
    Ok(copy)
}

/// The result of `build`, and how long the macro ran during it.
pub fn timed<T>(copy: &Scratch, build: impl FnOnce() -> Result<T>) -> Result<(T, Duration)> {
    fs::write(copy.path(LOG), "")?;
    Ok((build()?, logged_time(&copy.path(LOG))?))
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
