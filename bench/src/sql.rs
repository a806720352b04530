//! Lossless trees of SQL, beside the AST of sqlite3-parser, which is SQLite's own grammar on a port of Lemon.
//!
//! The AST is typed, is kept in an arena, and has no blanks or comments. Each parse gets a new arena, as it
//! gets a new tree. Dropping the results is timed on both sides, since a statement is too short to time alone.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use sqlite3_parser::lexer::sql::{Error, Parser};
use sqlite3_parser::{Bump, FallibleIterator};

use crate::corpus;
use crate::report::{Score, Target, Unit, scorecard};
use crate::timing::{compare, megabytes_per_second, time};

#[derive(clap::Args)]
pub struct Options {
    /// A folder of .jsonl files, with one valid statement on each line as a JSON string
    corpus: PathBuf,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "101")]
    rounds: NonZeroUsize,
}

pub fn run(options: &Options) -> Result<()> {
    let mut statements = read(&options.corpus)?;
    for statement in &statements {
        check_tree(statement)?;
    }
    let all = statements.len();
    statements.retain(|statement| peer(statement).is_ok());
    eprintln!("leaving out {} of {all} statements, which the peer rejects", all - statements.len());
    ensure!(!statements.is_empty(), "no statement is left to time");

    // A statement may end in a comment.
    let script = statements.join("\n;");
    check_tree(&script)?;
    peer(&script).context("the statements do not join into one script")?;

    let count = statements.len();
    let scores = [
        speed(format!("Trees of {count} statements, one at a time"), &statements, options.rounds),
        speed("The tree of them all, as one script".into(), &[script], options.rounds),
    ];
    println!("{}", scorecard("SQL, over sqlite3-parser's AST", scores));
    Ok(())
}

fn read(folder: &Path) -> Result<Vec<String>> {
    let mut statements = Vec::new();
    for file in corpus::read(folder, "jsonl")? {
        for line in file.text()?.lines() {
            let context = || format!("{} has a line that is no JSON string: {line}", file.name);
            statements.push(serde_json::from_str(line).with_context(context)?);
        }
    }
    Ok(statements)
}

fn check_tree(text: &str) -> Result<()> {
    let tree = sql::syntax_tree(text.as_bytes());
    if let Some(error) = tree.errors().first() {
        bail!("ll1 rejects {text:?}: {error}");
    }
    ensure!(
        tree.tokens().flat_map(|token| token.text()).eq(text.as_bytes()),
        "the tree of {text:?} loses text"
    );
    Ok(())
}

fn peer(text: &str) -> Result<(), Error> {
    let arena = Bump::new();
    Parser::new(&arena, text.as_bytes()).for_each(|command| {
        black_box(&command);
        Ok(())
    })
}

fn speed(measure: String, texts: &[String], rounds: NonZeroUsize) -> Score {
    let each = |parse: fn(&str)| time(texts, |texts| texts.iter().for_each(|text| parse(text)));
    let times = compare(
        rounds,
        || each(|text| drop(black_box(sql::syntax_tree(text.as_bytes())))),
        || each(|text| drop(black_box(peer(text)))),
    );
    let bytes = texts.iter().map(String::len).sum();
    let [ours, theirs] = [times.base, times.other].map(|time| megabytes_per_second(bytes, time));
    Score {
        measure,
        figure: times.ratio,
        unit: Unit::Times,
        target: Target::AtLeast(3.5),
        detail: format!("{ours:.0} MB/s against {theirs:.0} MB/s, on {} kB", bytes / 1000),
    }
}
