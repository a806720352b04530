//! The worst cases of `#[lookahead(*)]`: how the time grows with the input.

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use clap::Args;
use ll1_runtime::{Error, ErrorKind, ll1_grammar};

use crate::report::Table;
use crate::timing::{compare, time};

ll1_grammar! {
    #[lookahead(*)]
    #[allow(deprecated)]
    grammar undecided;

    skip " ";

    pub rule list = ("x" ",")* "a" | ("x" ",")* "b";
    pub rule lists = list ++ ";";
    pub rule nest = "(" nest ")" "a" | "(" nest ")" "b" | "x";
    pub rule optional = "if" optional ("else" optional)? | "x";
    #[left_factor]
    pub rule factored = "if" factored | "if" factored "else" factored | "x";
    pub rule twice = "if" twice | "if" twice "else" twice | "x";
}

#[derive(Args)]
pub struct Options {
    /// How many pairs of runs to time
    #[arg(long, default_value = "11")]
    rounds: NonZeroUsize,
}

struct Case {
    name: &'static str,
    parse: fn(&str) -> Result<(), Error>,
    text: fn(usize) -> String,
    size: usize,
}

fn dangling(count: usize) -> String {
    "if ".repeat(count) + "x" + &" else x".repeat(count / 2)
}

const CASES: [Case; 6] = [
    Case {
        name: "One long undecided list",
        parse: undecided::parse_list,
        text: |count| "x,".repeat(count) + "b",
        size: 10_000,
    },
    Case {
        name: "Many short undecided lists",
        parse: undecided::parse_lists,
        text: |count| vec!["x,x,x,x,b"; count].join(";"),
        size: 10_000,
    },
    Case {
        name: "Nested undecided brackets",
        parse: undecided::parse_nest,
        text: |count| "(".repeat(count) + "x" + &")b".repeat(count),
        size: 100,
    },
    Case {
        name: "Nested dangling `else`s, as an option",
        parse: undecided::parse_optional,
        text: dangling,
        size: 100,
    },
    Case {
        name: "The same as two alternatives, factored",
        parse: undecided::parse_factored,
        text: dangling,
        size: 100,
    },
    Case { name: "The same, not factored", parse: undecided::parse_twice, text: dangling, size: 10 },
];

pub fn run(options: &Options) -> Result<()> {
    let mut table = Table::new(["Input", "Size", "Time", "At ten times the size", "Ratio"]);
    for Case { name, parse, text, size } in CASES {
        let [small, large] = [size, 10 * size].map(text);
        parse(&large)?;
        let times = compare(options.rounds, || time(&*small, parse), || time(&*large, parse));
        let [base, other] = [times.base, times.other].map(|time| format!("{time:.1?}"));
        table.push([name.into(), size.to_string(), base, other, format!("{:.1}×", times.ratio)]);
    }
    println!("{table}");

    let (text, mut kind) = (dangling(1000), None);
    let spent = time(&*text, |text| kind = undecided::parse_twice(text).err().map(|error| error.kind()));
    ensure!(kind == Some(ErrorKind::TooLarge), "the bound on the work was not reached");
    println!("At a size of 1000 the last is refused as too large, after {spent:.1?}.");
    Ok(())
}
