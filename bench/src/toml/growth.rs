//! How the time of each entry point grows with the input.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::inputs::Input;
use crate::report::{Score, Target, Unit};
use crate::timing::{compare, time};

const SMALL_BYTES: usize = 50_000;

#[derive(Clone, Copy)]
enum EntryPoint {
    Parse,
    Recover,
    Tree,
}

impl EntryPoint {
    const ALL: [Self; 3] = [Self::Parse, Self::Recover, Self::Tree];

    fn name(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Recover => "recover",
            Self::Tree => "tree",
        }
    }

    fn time(self, text: &str) -> Duration {
        match self {
            Self::Parse => time(text, toml::parse),
            Self::Recover => time(text, toml::recover),
            Self::Tree => time(text, toml::syntax_tree),
        }
    }

    /// Shows whether recovery worked through the input, or skipped most of it as one error.
    fn count_errors(self, text: &str) -> usize {
        match self {
            Self::Parse => toml::parse(text).is_err().into(),
            Self::Recover => toml::recover(text).errors.len(),
            Self::Tree => toml::syntax_tree(text).errors().len(),
        }
    }
}

pub fn scores(rounds: NonZeroUsize) -> Result<Vec<Score>> {
    let mut scores = Vec::new();
    for input in Input::ALL {
        let [small, large] = [SMALL_BYTES, 10 * SMALL_BYTES].map(|bytes| input.text(bytes));
        ensure!(toml::parse(&large).is_ok() == input.is_valid(), "ll1 misjudges {}", input.name());
        for entry in EntryPoint::ALL {
            let [few, many] = [&small, &large].map(|text| entry.count_errors(text));
            let times = compare(rounds, || entry.time(&small), || entry.time(&large));
            scores.push(Score {
                measure: format!("{}: {}", input.name(), entry.name()),
                figure: times.ratio,
                unit: Unit::Times,
                target: Target::AtMost(12.0),
                detail: format!(
                    "{:.1?} against {:.1?}; errors: {many} against {few}",
                    times.other, times.base
                ),
            });
        }
    }
    Ok(scores)
}
