//! TOML on contextual tokens: trees and values of real files, and how time grows with the input.

mod agreement;
mod files;
mod growth;
mod inputs;
mod speed;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::report::scorecard;
use files::Kind;

#[derive(clap::Args)]
pub struct Options {
    /// A folder with Cargo.toml and Cargo.lock files at any depth, such as ~/.cargo/registry/src
    corpus: PathBuf,
    /// How many pairs of runs make each comparison with a peer
    #[arg(long, default_value = "21")]
    rounds: NonZeroUsize,
    /// How many pairs of runs make each figure of growth, or 0 to leave those out
    #[arg(long, default_value_t = 5)]
    growth_rounds: usize,
}

pub fn run(options: &Options) -> Result<()> {
    let mut scores = Vec::new();
    for kind in Kind::ALL {
        let texts = agreement::checked_texts(files::read(&options.corpus, kind)?)?;
        if !texts.is_empty() {
            scores.extend(speed::scores(kind, &texts, options.rounds));
        }
    }
    ensure!(!scores.is_empty(), "{} has no Cargo.toml or Cargo.lock to time", options.corpus.display());
    println!("{}", scorecard("TOML", scores));
    if let Some(rounds) = NonZeroUsize::new(options.growth_rounds) {
        println!("{}", scorecard("Time for ten times the input", growth::scores(rounds)?));
    }
    Ok(())
}
