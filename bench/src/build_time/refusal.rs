//! How long it takes to refuse the SQL example without its attributes, over accepting it with them.
//!
//! The two grammars take turns in a copy of the repository, as when a user mends one. Each build is an incremental
//! `cargo build` of the library and the binary, and gives the macro's own time as well.

use std::fs;
use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result};

use super::stopwatch;
use crate::report::{Score, Target, Unit};
use crate::timing::Comparison;

const SQL_GRAMMAR: &str = "examples/sql/src/syntax.rs";
const SETTLERS: [&str; 5] = ["#[left_factor", "#[left_recursive", "#[lookahead", "#[greedy", "#[backtrack"];

pub fn measure(rounds: NonZeroUsize) -> Result<Vec<Score>> {
    let copy = stopwatch::copy_of_repository()?;
    let mended = fs::read_to_string(copy.path(SQL_GRAMMAR)).context(SQL_GRAMMAR)?;
    let bare = without_settlers(&mended);
    copy.rebuild("sql")?.succeeded()?;
    let build = |grammar: &str| {
        fs::write(copy.path(SQL_GRAMMAR), grammar)?;
        stopwatch::timed(&copy, || copy.rebuild("sql"))
    };

    let (mut builds, mut expansions, mut conflicts) = (Vec::new(), Vec::new(), 0);
    for _ in 0..rounds.get() {
        let (refused, refusing) = build(&bare)?;
        conflicts = refused.conflicts()?;
        let (accepted, accepting) = build(&mended)?;
        builds.push((accepted.succeeded()?, refused.time));
        expansions.push((accepting, refusing));
    }
    let score = |measure: String, pairs: &[(Duration, Duration)]| {
        let times = Comparison::of(pairs);
        let detail = format!("{:.2?} against {:.2?}", times.other, times.base);
        Score { measure, figure: times.ratio, unit: Unit::Times, target: Target::AtMost(2.0), detail }
    };
    Ok(vec![
        score(format!("The SQL example with {conflicts} conflicts, over the same mended"), &builds),
        score("The same, in the macro alone".into(), &expansions),
    ])
}

fn without_settlers(grammar: &str) -> String {
    let mut text = grammar.to_string();
    for opening in SETTLERS {
        while let Some(start) = text.find(opening) {
            let end = text[start..].find(']').map_or(text.len(), |last| start + last + 1);
            text.replace_range(start..end, "");
        }
    }
    text
}
