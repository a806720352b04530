//! Lossless trees of real Lua files, and how time grows with the input.
//!
//! The peers' trees differ from ll1's flat one: full_moon's is typed and owns its text, and
//! tree-sitter's leaves white space out and can be reparsed after an edit. Both are given text
//! that is already known to be UTF-8, and tree-sitter keeps one parser for all the files.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use full_moon::LuaVersion;

use crate::cargo;
use crate::corpus::{self, File};
use crate::report::{Score, Target, Unit, scorecard};
use crate::timing::{compare, time};
use crate::trees::Contest;

#[derive(clap::Args)]
pub struct Options {
    /// A folder of valid Lua 5.4 files
    corpus: PathBuf,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "11")]
    rounds: NonZeroUsize,
}

pub fn run(options: &Options) -> Result<()> {
    let files = corpus::read(&options.corpus, "lua")?;
    let growth = Growth::new(&files);

    let mut scores = Vec::from(tree_speeds(&files, options.rounds)?);
    if let Err(error) = lua::check(&growth.large) {
        bail!("the files do not join into one chunk: {error}");
    }
    scores.extend(EntryPoint::ALL.map(|entry| time_growth(entry, &growth, options.rounds)));
    println!("{}", scorecard("Lua", scores));
    cargo::print_heap_table(&["lua".as_ref(), options.corpus.as_ref()])
}

fn tree_speeds(files: &[File], rounds: NonZeroUsize) -> Result<[Score; 2]> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    let mut tree_sitter = |text: &str| parser.parse(text, None);
    let full_moon = |text: &str| full_moon::parse_fallible(text, LuaVersion::lua54());

    // Recovery is slow, so a file that a peer stumbles on would flatter ll1.
    let mut texts = Vec::new();
    for file in files {
        check_tree(file)?;
        match file.text() {
            Ok(text)
                if full_moon(text).errors().is_empty()
                    && tree_sitter(text).is_some_and(|tree| !tree.root_node().has_error()) =>
            {
                texts.push(text);
            }
            _ => eprintln!("leaving out {}, which a peer rejects", file.name),
        }
    }
    ensure!(!texts.is_empty(), "no file is left to time");

    let (contest, ours) = (Contest { texts: &texts, rounds }, |text| lua::syntax_tree(str::as_bytes(text)));
    Ok([
        contest.score("over full_moon", Target::AtLeast(16.0), ours, full_moon),
        contest.score("over tree-sitter-lua", Target::None, ours, tree_sitter),
    ])
}

fn check_tree(file: &File) -> Result<()> {
    let tree = lua::syntax_tree(&file.bytes);
    if let Some(error) = tree.errors().first() {
        bail!("ll1 rejects {}: {error}", file.name);
    }
    let leaves = tree.tokens().flat_map(|token| token.text());
    ensure!(leaves.eq(&file.bytes), "the tree of {} loses text", file.name);
    Ok(())
}

fn time_growth(entry: EntryPoint, growth: &Growth, rounds: NonZeroUsize) -> Score {
    let times = compare(rounds, || entry.time(&growth.small), || entry.time(&growth.large));
    Score {
        measure: format!("Time of `{}`, ten times the input", entry.name()),
        figure: times.ratio,
        unit: Unit::Times,
        target: Target::AtMost(12.0),
        detail: format!("{:.1?} against {:.1?}", times.other, times.base),
    }
}

/// Two chunks of the same make, one ten times the size of the other.
pub struct Growth {
    pub small: Vec<u8>,
    pub large: Vec<u8>,
}

impl Growth {
    const SMALL_BYTES: usize = 300_000;

    pub fn new(files: &[File]) -> Self {
        let mut small = Vec::new();
        for file in files.iter().cycle() {
            if small.len() >= Self::SMALL_BYTES {
                break;
            }
            // A `#!` line may only begin a chunk, and a `return` may only end a block.
            let comment: &[u8] = if file.bytes.starts_with(b"#") { b"--" } else { b"" };
            small.extend([b"do\n", comment, &file.bytes, b"\nend\n"].concat());
        }
        let large = small.repeat(10);
        Self { small, large }
    }
}

#[derive(Clone, Copy)]
pub enum EntryPoint {
    Parse,
    Recover,
    Tree,
}

impl EntryPoint {
    pub const ALL: [Self; 3] = [Self::Parse, Self::Recover, Self::Tree];

    pub fn name(self) -> &'static str {
        match self {
            Self::Parse => "parse_chunk",
            Self::Recover => "recover_chunk",
            Self::Tree => "tree_chunk",
        }
    }

    pub fn time(self, source: &[u8]) -> Duration {
        match self {
            Self::Parse => time(source, lua::grammar::parse_chunk),
            Self::Recover => time(source, lua::grammar::recover_chunk),
            Self::Tree => time(source, lua::grammar::tree_chunk),
        }
    }
}
