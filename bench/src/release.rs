//! Today's speed over that of a release.
//!
//! The release's JSON and Lua grammars are built twice into one program: on its own crates, which come from git,
//! and on today's.

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};

use crate::cargo::{self, output};
use crate::report::{Score, Target, Unit, scorecard};
use crate::timing::Comparison;
use crate::{checkout, corpus};

/// Each file of a side, with its place in the release.
const SOURCES: [(&str, &str); 4] = [
    ("json/parser.rs", "bench/src/json/parsers/ll1.rs"),
    ("json/value.rs", "bench/src/json/value.rs"),
    ("long_bracket.rs", "examples/lua/src/long_bracket.rs"),
    ("syntax.rs", "examples/lua/src/syntax.rs"),
];

#[derive(clap::Args)]
pub struct Options {
    /// The release's commit
    commit: String,
    /// A folder of JSON files
    json: PathBuf,
    /// A folder of valid Lua 5.4 files
    lua: PathBuf,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "51")]
    rounds: NonZeroUsize,
}

pub fn run(options: &Options) -> Result<()> {
    let program = build(&options.commit)?;
    let json = corpus::paths(&options.json, "json")?
        .into_iter()
        .map(|path| ("json", path.file_stem().unwrap_or_default().display().to_string(), vec![path]));
    let mut scores = Vec::new();
    for (language, name, paths) in json.chain([("lua", "Lua".into(), corpus::paths(&options.lua, "lua")?)]) {
        for entry in ["parse", "tree", "recover"] {
            let mut command = Command::new(&program);
            let times = read_times(&output(
                command.args([&options.rounds.to_string(), language, entry]).args(&paths),
            )?)?;
            scores.push(Score {
                measure: format!("`{entry}_R` on {name}"),
                figure: times.ratio,
                unit: Unit::Times,
                target: Target::AtLeast(0.97),
                detail: format!("{:.2?} against {:.2?}", times.base, times.other),
            });
        }
    }
    println!("{}", scorecard("Speed over the release's", scores));
    Ok(())
}

fn read_times(lines: &str) -> Result<Comparison> {
    let pair = |line: &str| {
        let (today, released) = line.split_once(' ').context("a round has two times")?;
        Ok((Duration::from_nanos(today.parse()?), Duration::from_nanos(released.parse()?)))
    };
    Ok(Comparison::of(&lines.lines().map(pair).collect::<Result<Vec<_>>>()?))
}

/// Gives the program's path.
fn build(commit: &str) -> Result<PathBuf> {
    let (repository, folder) = (cargo::repository(), checkout::folder(commit));
    let release = checkout::of(commit)?;
    if !folder.join("Cargo.lock").exists() {
        fs::copy(cargo::bench_folder().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    }
    for (side, crates) in [("today", &repository), ("released", &release)] {
        let runtime = format!("ll1-runtime = {{ path = {:?} }}", crates.join("ll1-runtime"));
        write_package(&folder.join(side), side, &runtime)?;
        write(&folder.join(side).join("src/lib.rs"), include_str!("../samples/release/side.rs"))?;
        for (name, original) in SOURCES {
            let source = fs::read_to_string(release.join(original)).context(original)?;
            write(
                &folder.join(side).join("src").join(name),
                &source.replace("    grammar json;", "    pub grammar json;"),
            )?;
        }
    }
    let sides = "today.path = 'today'\nreleased.path = 'released'\n[workspace]\nexclude = ['release']";
    write_package(&folder, "against", sides)?;
    write(&folder.join("src/main.rs"), include_str!("../samples/release/main.rs"))?;
    output(cargo::command().current_dir(&folder).args(["build", "--release", "--target-dir", "target"]))?;
    Ok(folder.join("target/release/against"))
}

fn write_package(folder: &Path, name: &str, dependencies: &str) -> Result<()> {
    write(
        &folder.join("Cargo.toml"),
        &format!("[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n"),
    )
}

/// Leaves a file alone if it is right already, so that Cargo does not build it again.
fn write(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().context("a file has a folder")?)?;
    Ok(fs::write(path, text)?)
}
