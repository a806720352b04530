//! The figures about memory. Naming `allocation_counter` installs its allocator, so only this
//! binary may.
//!
//! It counts the bytes that are asked of the heap, spare capacity included, and no stack. A block
//! that grows is always moved, so a peak holds both its old and its new size.

use std::hint::black_box;
use std::path::PathBuf;

use allocation_counter::AllocationInfo;
use anyhow::Result;
use clap::Parser;
use ll1_bench::corpus::{self, File};
use ll1_bench::expression;
use ll1_bench::lua::{EntryPoint, Growth};
use ll1_bench::report::{Score, Target, Unit, scorecard};
use ll1_bench::stream::{self, Repeated};
use ll1_runtime::ll1_grammar;

/// Counts allocations for `ll1-bench`, which runs this by itself.
#[derive(Parser)]
enum Subject {
    /// One parse of a small expression
    Expression,
    /// Trees, and growth with the input
    Lua { corpus: PathBuf },
    /// JSON Lines from a reader
    Stream { megabytes: usize },
}

ll1_grammar! {
    grammar lists;

    skip r"\s+";
    token ATOM = r"[a-z0-9]+";

    pub rule file = item*;
    rule item = ATOM | "(" item* ")" | "[" item ** "," "]";
}

fn main() -> Result<()> {
    let scores = match Subject::parse() {
        Subject::Expression => expression_allocations().into(),
        Subject::Stream { megabytes } => stream_peaks(megabytes)?,
        Subject::Lua { corpus } => {
            let files = corpus::read(&corpus, "lua")?;
            let growth = Growth::new(&files);
            let mut scores = vec![tree_size(&files), peak_without_values()?];
            scores.extend(EntryPoint::ALL.map(|entry| peak_growth(entry, &growth)));
            scores
        }
    };
    println!("{}", scorecard("Heap", scores));
    Ok(())
}

/// The result is still alive when the count ends.
fn measure<T>(work: impl FnOnce() -> T) -> (T, AllocationInfo) {
    let mut result = None;
    let heap = allocation_counter::measure(|| result = Some(black_box(work())));
    (result.expect("the closure has run"), heap)
}

fn expression_allocations() -> [Score; 2] {
    let score = |name, evaluate: fn(&str) -> Option<i64>, target| {
        let (_, heap) = measure(|| evaluate(black_box(expression::TEXT)));
        Score {
            measure: format!("Allocations for the expression, {name}"),
            figure: heap.count_total as f64,
            unit: Unit::Count,
            target,
            detail: format!("{} B", heap.bytes_total),
        }
    };
    [
        score("ll1", expression::with_ll1, Target::AtMost(0.0)),
        score("rust-peg", expression::with_peg, Target::None),
    ]
}

fn stream_peaks(megabytes: usize) -> Result<Vec<Score>> {
    let block = stream::block();
    let score = |name, read: fn(Repeated<'_>) -> Result<usize>, target| {
        let (records, heap) = measure(|| read(Repeated::new(&block, megabytes)));
        let (measure, detail) = (format!("Peak of a stream, {name}"), format!("{} records", records?));
        Ok(Score { measure, figure: heap.bytes_max as f64, unit: Unit::Bytes, target, detail })
    };
    [
        score("ll1", |reader| stream::with_ll1(reader), Target::AtMost(16e6)),
        score("serde_json", |reader| stream::with_serde_json(reader), Target::None),
    ]
    .into_iter()
    .collect()
}

fn tree_size(files: &[File]) -> Score {
    let (mut bytes, mut tokens, mut nodes) = (0, 0, 0);
    for file in files {
        let (tree, heap) = measure(|| lua::syntax_tree(&file.bytes));
        bytes += heap.bytes_current;
        tokens += tree.tokens().count();
        nodes += tree.root().descendants().count();
    }
    Score {
        measure: "A finished tree, per token or node".into(),
        figure: bytes as f64 / (tokens + nodes) as f64,
        unit: Unit::Bytes,
        target: Target::AtMost(16.0),
        detail: format!("{bytes} B for {tokens} tokens and {nodes} nodes"),
    }
}

fn peak_without_values() -> Result<Score> {
    let text = "(let (x [1, 2, (f y)]) (g x []))\n".repeat(30_000);
    let (result, heap) = measure(|| lists::parse_file(&text));
    result?;
    Ok(Score {
        measure: "Peak of `parse_R`, plain LL(1) with no values".into(),
        figure: heap.bytes_max as f64,
        unit: Unit::Bytes,
        target: Target::AtMost(0.0),
        detail: format!("{} kB of nested lists", text.len() / 1000),
    })
}

fn peak_growth(entry: EntryPoint, growth: &Growth) -> Score {
    let peak = |source| measure(|| entry.time(source)).1.bytes_max;
    let (small, large) = (peak(&growth.small), peak(&growth.large));
    Score {
        measure: format!("Peak of `{}`, ten times the input", entry.name()),
        // From nothing to nothing is no growth.
        figure: large.max(1) as f64 / small.max(1) as f64,
        unit: Unit::Times,
        target: Target::AtMost(12.0),
        detail: format!("{large} B against {small} B"),
    }
}
