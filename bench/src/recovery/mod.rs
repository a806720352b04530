//! How well, and how fast, the Lua example recovers from syntax errors.
//!
//! Every figure comes from `lua::syntax_tree`.

mod mutant;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use ll1_runtime::Error;
use lua::grammar::Tree;

use self::mutant::Mutant;
use crate::corpus::{self, File};
use crate::report::{Score, Target, Unit, scorecard};
use crate::timing::{Comparison, compare, median, time};

#[derive(clap::Args)]
pub struct Options {
    /// A folder of valid Lua 5.4 files
    corpus: PathBuf,
    /// A folder of broken copies, with `expected.tsv`: each one's name, and the lines of its faults
    mutants: PathBuf,
    /// List the files with too many or too few errors
    #[arg(long)]
    misses: bool,
    /// Leave out the times
    #[arg(long)]
    untimed: bool,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "3")]
    rounds: NonZeroUsize,
    /// The seed of the random tokens
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub fn run(options: &Options) -> Result<()> {
    let corpus = corpus::read(&options.corpus, "lua")?;
    let mutants = mutant::read(&options.mutants)?;
    let outcomes: Vec<_> = mutants.iter().map(Outcome::of).collect();
    if options.misses {
        print_misses(&outcomes);
    }

    let mut scores = vec![
        right_count(&outcomes, 1, "One fault, one error", 99.0),
        right_count(&outcomes, 2, "Two faults, two errors", 97.0),
        skipped_tokens(&outcomes),
        second_error_line(&outcomes),
    ];
    if !options.untimed {
        scores.push(slowdown(&mutants, &corpus, options.rounds));
        scores.push(noise_growth(&corpus, options)?);
    }
    println!("{}", scorecard("Recovery", scores));
    Ok(())
}

struct Outcome<'a> {
    mutant: &'a Mutant,
    tree: Tree<'a>,
}

impl<'a> Outcome<'a> {
    fn of(mutant: &'a Mutant) -> Self {
        Self { mutant, tree: lua::syntax_tree(&mutant.file.bytes) }
    }

    fn faults(&self) -> usize {
        self.mutant.fault_lines.len()
    }

    fn has_right_count(&self) -> bool {
        self.tree.errors().len() == self.faults()
    }
}

fn print_misses(outcomes: &[Outcome]) {
    for miss in outcomes.iter().filter(|outcome| !outcome.has_right_count()) {
        let Mutant { file, fault_lines } = miss.mutant;
        println!("- {}.lua, where luac gives lines {fault_lines:?}", file.name);
        for error in miss.tree.errors() {
            println!("  - {error}");
        }
    }
    println!();
}

fn share(measure: &str, part: usize, whole: usize, target: Target) -> Score {
    Score {
        measure: measure.into(),
        figure: 100.0 * part as f64 / whole as f64,
        unit: Unit::Percent,
        target,
        detail: format!("{part} of {whole}"),
    }
}

fn right_count(outcomes: &[Outcome], faults: usize, measure: &str, floor: f64) -> Score {
    let files = outcomes.iter().filter(|outcome| outcome.faults() == faults);
    let right = files.clone().filter(|outcome| outcome.has_right_count());
    share(measure, right.count(), files.count(), Target::AtLeast(floor))
}

/// Trivia does not count, nor do the tokens that a repair supplied.
fn skipped_tokens(outcomes: &[Outcome]) -> Score {
    let tokens = || {
        let leaves = outcomes.iter().flat_map(|outcome| outcome.tree.tokens());
        leaves.filter(|token| !token.is_trivia() && !token.is_missing())
    };
    let skipped = tokens().filter(|token| token.is_error());
    share("Tokens in error nodes", skipped.count(), tokens().count(), Target::Under(1.0))
}

/// Out of all the files with two faults, even those that got no second error.
fn second_error_line(outcomes: &[Outcome]) -> Score {
    let files = outcomes.iter().filter(|outcome| outcome.faults() == 2);
    let right = files.clone().filter(|outcome| {
        outcome.tree.errors().get(1).map(Error::line) == Some(outcome.mutant.fault_lines[1])
    });
    share("Second error on luac's line", right.count(), files.count(), Target::None)
}

fn compare_trees(rounds: NonZeroUsize, base: &[u8], other: &[u8]) -> Comparison {
    compare(rounds, || time(base, lua::syntax_tree), || time(other, lua::syntax_tree))
}

fn slowdown(mutants: &[Mutant], corpus: &[File], rounds: NonZeroUsize) -> Score {
    let files: Vec<_> = mutants
        .iter()
        .map(|mutant| compare_trees(rounds, &mutant.original(corpus).bytes, &mutant.file.bytes))
        .collect();
    let longest = files.iter().map(|times| times.other).max().unwrap_or_default();
    Score {
        measure: "Time of a broken file over its original, median".into(),
        figure: median(files.iter().map(|times| times.ratio)),
        unit: Unit::Times,
        target: Target::AtMost(10.0),
        detail: format!("the slowest takes {longest:.1?}"),
    }
}

fn noise_growth(corpus: &[File], options: &Options) -> Result<Score> {
    let vocabulary = vocabulary(corpus);
    ensure!(!vocabulary.is_empty(), "the corpus has no tokens");
    let [small, large] = [100_000, 1_000_000].map(|bytes| noise(&vocabulary, bytes, options.seed));
    // If recovery stopped early, the larger input would look cheap. The counts show that it did not.
    let [few, many] = [&small, &large].map(|text| lua::syntax_tree(text).errors().len());
    let times = compare_trees(options.rounds, &small, &large);
    Ok(Score {
        measure: "Time of 1 MB of random tokens over 100 kB".into(),
        figure: times.ratio,
        unit: Unit::Times,
        target: Target::AtMostAbout(10.0),
        detail: format!("{:.1?} for {many} errors, against {:.1?} for {few}", times.other, times.base),
    })
}

/// Every occurrence of a token, so that each is drawn as often as real code uses it. Long strings
/// are left out: one of them could fill much of the smaller input. So is `return`: after one at the
/// top level, noise is skipped to its end as a single error.
fn vocabulary(corpus: &[File]) -> Vec<&[u8]> {
    const LONGEST_TOKEN: usize = 40;

    let mut words = Vec::new();
    for file in corpus {
        let tree = lua::syntax_tree(&file.bytes);
        let tokens = tree.tokens().filter(|token| !token.is_trivia());
        words.extend(tokens.map(|token| token.text()));
    }
    words.retain(|&word| word.len() <= LONGEST_TOKEN && word != b"return");
    words
}

fn noise(vocabulary: &[&[u8]], bytes: usize, seed: u64) -> Vec<u8> {
    const MEAN_TOKENS_PER_LINE: u8 = 8;

    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = Vec::new();
    while text.len() < bytes {
        text.extend(vocabulary[random.usize(..vocabulary.len())]);
        let ends_line = random.u8(..MEAN_TOKENS_PER_LINE) == 0;
        text.push(if ends_line { b'\n' } else { b' ' });
    }
    text
}
