//! One very small parse, where the cost of starting shows.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Result, ensure};
use ll1_runtime::ll1_grammar;

use crate::report::{Score, Target, Unit};
use crate::timing::{compare, time};

pub const TEXT: &str = "(12 + 34) * 5 - 78/6";

/// One parse is too short for the clock.
const PARSES_PER_RUN: u32 = 10_000;

ll1_grammar! {
    grammar ll1_arithmetic;

    skip r"[ \t]+";
    token NUMBER = r"[0-9]+";

    pub rule expr -> i64 = precedence {
        left = a:expr "+" b:expr { a + b } | a:expr "-" b:expr { a - b };
        left = a:expr "*" b:expr { a * b } | a:expr "/" b:expr { a / b };
        atom = n:NUMBER { n.parse()? } | "(" inner:expr ")" { inner };
    };
}

peg::parser! {
    // Each token takes the white space after it, so that none is read twice.
    grammar peg_arithmetic() for str {
        pub rule whole() -> i64 = _ value:expr() { value }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a + b }
            a:(@) "-" _ b:@ { a - b }
            --
            a:(@) "*" _ b:@ { a * b }
            a:(@) "/" _ b:@ { a / b }
            --
            n:number() _ { n }
            "(" _ inner:expr() ")" _ { inner }
        }

        rule number() -> i64 = n:$(['0'..='9']+) {? n.parse().or(Err("a smaller number")) }

        rule _ = quiet! { [' ' | '\t']* }
    }
}

pub fn with_ll1(text: &str) -> Option<i64> {
    ll1_arithmetic::parse_expr(text).ok()
}

pub fn with_peg(text: &str) -> Option<i64> {
    peg_arithmetic::whole(text).ok()
}

pub(crate) fn speed(rounds: NonZeroUsize) -> Result<Score> {
    let value = with_ll1(TEXT);
    ensure!(value.is_some() && value == with_peg(TEXT), "ll1 and rust-peg disagree on {TEXT}");

    let times = compare(rounds, || time_many(with_ll1), || time_many(with_peg));
    let [ll1, peg] = [times.base, times.other].map(|run| run / PARSES_PER_RUN);
    Ok(Score {
        measure: format!("A {}-byte expression, over rust-peg", TEXT.len()),
        figure: times.ratio,
        unit: Unit::Times,
        target: Target::AtLeast(1.0),
        detail: format!("{ll1:?} against {peg:?}"),
    })
}

fn time_many(evaluate: fn(&str) -> Option<i64>) -> Duration {
    time(TEXT, |text| {
        for _ in 0..PARSES_PER_RUN {
            black_box(evaluate(black_box(text)));
        }
    })
}
