//! How long it takes to refuse the SQL example without its attributes, over accepting it with them.
//!
//! The two grammars take turns in a copy of the repository, as when a user mends one. Each build is an incremental
//! `cargo build` of the library and the binary, and gives the macro's own time as well.

use std::fs;
use std::num::NonZeroUsize;

use anyhow::{Context, Result};

use super::stopwatch;
use crate::report::{Score, Target};
use crate::timing::Comparison;

/// A file with this name, and a folder with its fragments.
const SQL_GRAMMAR: &str = "examples/sql/src/syntax";
const SETTLERS: [&str; 5] = ["#[left_factor", "#[left_recursive", "#[lookahead", "#[greedy", "#[backtrack"];

pub fn measure(rounds: NonZeroUsize) -> Result<Vec<Score>> {
    let copy = stopwatch::copy_of_repository()?;
    let mut paths = vec![copy.path(SQL_GRAMMAR).with_extension("rs")];
    for entry in fs::read_dir(copy.path(SQL_GRAMMAR)).context(SQL_GRAMMAR)? {
        paths.push(entry?.path());
    }
    let mended = paths.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let bare: Vec<String> = mended.iter().map(|text| without_settlers(text)).collect();
    copy.rebuild("sql")?.succeeded()?;
    let build = |texts: &[String]| {
        paths.iter().zip(texts).try_for_each(|(path, text)| fs::write(path, text))?;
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
    let score = |measure, pairs| Score::of_times(measure, &Comparison::of(pairs), Target::AtMost(2.0));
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
