//! What a grammar adds to the processor time of a build.

mod edits;
mod macro_share;
mod refusal;
mod scratch;
mod stopwatch;
mod synthetic;

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use self::scratch::{Dependency, Scratch};
use self::synthetic::{Grammar, Sites};
use crate::report::{Score, Target, scorecard};
use crate::timing::{Comparison, try_compare};
use crate::{cargo, checkout};

#[derive(clap::Args)]
pub struct Options {
    /// What to time; all of them, if none is named
    cases: Vec<Case>,
    /// How many pairs of builds make each comparison
    #[arg(long, default_value = "3")]
    rounds: NonZeroUsize,
    /// The commit of the release to compare with
    #[arg(long, default_value = "d882d9e")]
    release: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum Case {
    /// `cargo check` after adding a token to grammars of Lua, C and GraphQL, against the release
    Check,
    /// A check and a release build of the SQL example after an edit, against the release's Lua example
    Sql,
    /// A grammar with several `\w` tokens, against the same in ASCII
    Unicode,
    /// A clean build of a small grammar, today and on the release, against a crate with only a logos lexer
    Clean,
    /// The README's test command from clean, against the release's
    Tests,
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
    let release = checkout::of(&options.release)?;
    let measure = |case: &Case| match case {
        Case::Check => edits::checks(options.rounds, &release),
        Case::Sql => edits::sql(options.rounds, &release),
        Case::Unicode => unicode(options.rounds).map(|score| vec![score]),
        Case::Clean => clean(options.rounds, &release),
        Case::Tests => tests(&release).map(|score| vec![score]),
        Case::MacroShare => macro_share::measure(options.rounds).map(|score| vec![score]),
        Case::Large => large(options.rounds).map(|score| vec![score]),
        Case::Conflicts => conflicts(options.rounds).map(|score| vec![score]),
        Case::Conditions => conditions(options.rounds).map(|score| vec![score]),
        Case::Refusal => refusal::measure(options.rounds),
    };
    let scores = cases.iter().map(measure).collect::<Result<Vec<_>>>()?;
    println!("{}", scorecard("Builds", scores.into_iter().flatten()));
    Ok(())
}

fn clean(rounds: NonZeroUsize, release: &Path) -> Result<Vec<Score>> {
    let lexer = Scratch::new(Dependency::Logos)?;
    let [today, released] = [&cargo::repository(), release].map(|it| Scratch::new(Dependency::Ll1(it)));
    let (today, released, grammar) = (today?, released?, include_str!("../../samples/ll1.rs"));
    let (mut over_lexer, mut over_release) = (Vec::new(), Vec::new());
    for _ in 0..rounds.get() {
        let (before, own) =
            (lexer.clean_build(include_str!("../../samples/logos.rs"))?, today.clean_build(grammar)?);
        over_lexer.push((before, own));
        over_release.push((released.clean_build(grammar)?, own));
    }
    Ok(vec![
        Score::of_times(
            "A small grammar from clean, over a logos lexer".into(),
            &Comparison::of(&over_lexer),
            Target::AtMost(1.5),
        ),
        Score::of_times(
            "The same, over the release".into(),
            &Comparison::of(&over_release),
            Target::AtMost(1.0),
        ),
    ])
}

/// One pair, since it takes minutes.
fn tests(release: &Path) -> Result<Score> {
    let test = |repository: &Path| {
        let copy = Scratch::copy_of(repository)?;
        copy.run(&["fetch"])?.succeeded()?;
        copy.run(&["test", "--workspace"])?.succeeded()
    };
    let times = try_compare(NonZeroUsize::MIN, || test(release), || test(&cargo::repository()))?;
    Ok(Score::of_times("The tests from clean, over the release's".into(), &times, Target::AtMost(1.3)))
}

fn unicode(rounds: NonZeroUsize) -> Result<Score> {
    let unicode = include_str!("../../samples/words.rs");
    let (ascii, scratch) = (unicode.replace(r"\w", "[0-9A-Za-z_]"), with_ll1_built()?);
    let build = |program: &str| scratch.build_alone(program)?.succeeded();
    let times = try_compare(rounds, || build(&ascii), || build(unicode))?;
    Ok(Score::of_times(
        r"Five `\w` tokens, one of them counted, over the same in ASCII".into(),
        &times,
        Target::AtMost(2.0),
    ))
}

fn large(rounds: NonZeroUsize) -> Result<Score> {
    let (rules, tokens, sites) = (1000, 300, Sites::Harmless);
    let whole = Grammar { rules, tokens, sites };
    let tenth = Grammar { rules: rules / 10, tokens: tokens / 10, sites };

    let scratch = with_ll1_built()?;
    let build = |grammar: &Grammar| scratch.build_alone(&grammar.to_string())?.succeeded();
    let times = try_compare(rounds, || build(&tenth), || build(&whole))?;
    let measure = format!("{rules} rules and {tokens} tokens, over a tenth of each");
    Ok(Score::of_times(measure, &times, Target::AtMost(15.0)))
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
    Ok(Score::of_times(measure, &times, Target::AtMostAbout(1.0)))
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
    Ok(Score::of_times(format!("{COUNT} different conditions, over none"), &times, Target::AtMost(2.0)))
}

fn with_ll1_built() -> Result<Scratch> {
    let scratch = Scratch::new(Dependency::Ll1(&cargo::repository()))?;
    scratch.build_alone("fn main() {}")?.succeeded()?;
    Ok(scratch)
}
