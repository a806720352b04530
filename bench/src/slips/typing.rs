//! The tree of a Lua file with a half-typed line, made afresh, beside tree-sitter's incremental parse.
//!
//! tree-sitter has the tree of the original, and is told what has changed. Telling it is not timed.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use tree_sitter::{InputEdit, Parser, Point};

use super::case::{self, Case};
use crate::report::{Score, Target, scorecard};
use crate::timing::{Comparison, compare, time};

/// In bytes. `tools/slips` writes no larger file.
const BANDS: [(usize, usize); 4] = [(0, 50_000), (0, 5_000), (5_000, 20_000), (20_000, 50_000)];

#[derive(clap::Args)]
pub struct Options {
    /// A folder of Lua that `tools/slips` has written
    folder: PathBuf,
    /// How many pairs of runs each file gets
    #[arg(long, default_value = "9")]
    rounds: NonZeroUsize,
}

pub fn run(options: &Options) -> Result<()> {
    let mut cases = case::read(&options.folder, &options.folder.join("originals"))?;
    cases.retain(|case| case.kind() == "unfinished");
    ensure!(!cases.is_empty(), "no file has an unfinished line");
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    let mut files = Vec::new();
    for case in &cases {
        let mut old = parser.parse(&case.original, None).context("tree-sitter has given up")?;
        old.edit(&edit_of(case));
        let ours = || time(&case.broken[..], lua::syntax_tree);
        let times =
            compare(options.rounds, ours, || time(&case.broken, |text| parser.parse(text, Some(&old))));
        files.push((case.broken.len(), (times.base, times.other)));
    }
    let scores = BANDS.into_iter().enumerate().filter_map(|(index, (least, most))| {
        let pairs: Vec<_> =
            files.iter().filter(|(size, _)| (least..most).contains(size)).map(|file| file.1).collect();
        let measure =
            format!("The median of {} files of {} to {} kB", pairs.len(), least / 1000, most / 1000);
        let target = if index == 0 { Target::AtLeast(1.5) } else { Target::None };
        (!pairs.is_empty()).then(|| Score::of_times(measure, &Comparison::of(&pairs), target))
    });
    println!("{}", scorecard("tree-sitter's incremental parse, over a fresh tree", scores));
    Ok(())
}

fn edit_of(Case { original, broken, replaced, .. }: &Case) -> InputEdit {
    let point = |before: &[u8]| Point {
        row: before.iter().filter(|&&byte| byte == b'\n').count(),
        column: before.iter().rev().take_while(|&&byte| byte != b'\n').count(),
    };
    let new_end_byte = replaced.end + broken.len() - original.len();
    InputEdit {
        start_byte: replaced.start,
        old_end_byte: replaced.end,
        new_end_byte,
        start_position: point(&original[..replaced.start]),
        old_end_position: point(&original[..replaced.end]),
        new_end_position: point(&broken[..new_end_byte]),
    }
}
