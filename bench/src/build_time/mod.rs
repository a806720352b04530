//! What a grammar adds to the wall-clock time of a debug `cargo build`.

mod macro_share;
mod refusal;
mod scratch;
mod stopwatch;
mod synthetic;

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use self::scratch::{Dependency, Scratch};
use self::synthetic::{Grammar, Sites};
use crate::report::{Score, Target, Unit, scorecard};
use crate::timing::{Comparison, try_compare};

#[derive(clap::Args)]
pub struct Options {
    /// What to time; all of them, if none is named
    cases: Vec<Case>,
    /// How many pairs of builds make each comparison
    #[arg(long, default_value = "3")]
    rounds: NonZeroUsize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Case {
    /// A clean build of a small grammar, against a crate with only a logos lexer
    Clean,
    /// The macro's own share of rebuilding the Lua example after an edit to its grammar
    MacroShare,
    /// A grammar of 1,000 rules and 300 tokens, against one a tenth the size
    Large,
    /// A grammar of 500 rules with 50 conflicts, against the same with none
    Conflicts,
    /// The SQL example without the attributes that settle its conflicts, against the example itself
    Refusal,
    /// A small grammar with twenty different `#[cfg]`s, against the same with none
    Conditions,
}

pub fn run(options: &Options) -> Result<()> {
    let cases = match &options.cases[..] {
        [] => Case::value_variants(),
        named => named,
    };
    let measure = |case: &Case| match case {
        Case::Clean => clean(options.rounds).map(|score| vec![score]),
        Case::MacroShare => macro_share::measure(options.rounds).map(|score| vec![score]),
        Case::Large => large(options.rounds).map(|score| vec![score]),
        Case::Conflicts => conflicts(options.rounds).map(|score| vec![score]),
        Case::Conditions => conditions(options.rounds).map(|score| vec![score]),
        Case::Refusal => refusal::measure(options.rounds),
    };
    let scores = cases.iter().map(measure).collect::<Result<Vec<_>>>()?;
    println!("{}", scorecard("Debug builds", scores.into_iter().flatten()));
    Ok(())
}

fn clean(rounds: NonZeroUsize) -> Result<Score> {
    let lexer = Scratch::new(Dependency::Logos)?;
    let parser = Scratch::new(Dependency::Ll1)?;
    let times = try_compare(
        rounds,
        || lexer.clean_build(include_str!("../../samples/logos.rs")),
        || parser.clean_build(include_str!("../../samples/ll1.rs")),
    )?;
    let measure = "A small grammar from clean, over a logos lexer";
    Ok(score(measure.into(), &times, Target::AtMost(1.5)))
}

fn large(rounds: NonZeroUsize) -> Result<Score> {
    let (rules, tokens, sites) = (1000, 300, Sites::Harmless);
    let whole = Grammar { rules, tokens, sites };
    let tenth = Grammar { rules: rules / 10, tokens: tokens / 10, sites };

    let scratch = with_ll1_built()?;
    let build = |grammar: &Grammar| scratch.build_alone(&grammar.to_string())?.succeeded();
    let times = try_compare(rounds, || build(&tenth), || build(&whole))?;
    let measure = format!("{rules} rules and {tokens} tokens, over a tenth of each");
    Ok(score(measure, &times, Target::AtMost(15.0)))
}

fn conflicts(rounds: NonZeroUsize) -> Result<Score> {
    let (rules, tokens) = (500, 150);
    let [sound, broken] = [Sites::Harmless, Sites::Conflicting].map(|sites| Grammar { rules, tokens, sites });
    let conflicts = broken.site_count();

    let scratch = with_ll1_built()?;
    let compile = || scratch.build_alone(&sound.to_string())?.succeeded();
    let diagnose = || {
        let build = scratch.build_alone(&broken.to_string())?;
        // A macro that gave up early would look fast.
        ensure!(build.conflicts()? == conflicts, "expected {conflicts} conflicts:\n{}", build.messages());
        Ok(build.time)
    };
    let times = try_compare(rounds, compile, diagnose)?;
    let measure = format!("{rules} rules with {conflicts} conflicts, over none");
    Ok(score(measure, &times, Target::AtMostAbout(1.0)))
}

fn conditions(rounds: NonZeroUsize) -> Result<Score> {
    const COUNT: usize = 20;
    let program = |attribute: fn(usize) -> String| {
        let words: String =
            (0..COUNT).map(|index| format!("| {} \"word{index}\" ", attribute(index))).collect();
        format!(
            "#![allow(unexpected_cfgs)]
            ll1_runtime::ll1_grammar! {{ grammar words; pub rule word = {words}; }}
            fn main() {{ words::parse_word(\"word0\").unwrap(); }}"
        )
    };
    let (none, all) =
        (program(|_| String::new()), program(|index| format!("#[cfg(not(feature = \"no{index}\"))]")));
    let scratch = with_ll1_built()?;
    let build = |program: &str| scratch.build_alone(program)?.succeeded();
    let times = try_compare(rounds, || build(&none), || build(&all))?;
    Ok(score(format!("{COUNT} different conditions, over none"), &times, Target::AtMost(2.0)))
}

fn with_ll1_built() -> Result<Scratch> {
    let scratch = Scratch::new(Dependency::Ll1)?;
    scratch.build_alone("fn main() {}")?.succeeded()?;
    Ok(scratch)
}

fn score(measure: String, times: &Comparison, target: Target) -> Score {
    Score {
        measure,
        figure: times.ratio,
        unit: Unit::Times,
        target,
        detail: format!("{:.2?} against {:.2?}", times.other, times.base),
    }
}
