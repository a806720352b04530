//! `#[ignore_case]`, flags and parts of patterns, against the regex crate.

#![allow(deprecated, reason = "the macro may warn of a random pattern")]

use fastrand::Rng;
use ll1_pipeline::report::Reports;
use ll1_pipeline::resolve;
use ll1_pipeline::resolve::automaton::Automaton;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::pattern::{CHARACTERS, Pattern};
use ll1_properties::settings::seeds;
use regex::bytes::Regex;

const PATTERNS: u64 = 2_000;

struct Compiled {
    seed: u64,
    matches: fn(&str) -> bool,
}

include!(concat!(env!("OUT_DIR"), "/patterns.rs"));

/// How many patterns showed each thing.
#[derive(Debug, Default)]
struct Seen {
    matching: usize,
    with_parts: usize,
    over_bytes: usize,
    refused: usize,
    too_large: usize,
}

#[test]
fn automata_match_what_the_regex_crate_does() {
    let mut seen = Seen::default();
    check_all(seeds(PATTERNS), |seed| {
        let pattern = Pattern::random(seed);
        explained(
            || format!("in pattern {seed}:\n{}", pattern.grammar()),
            || check(&pattern, seed, &mut seen),
        );
    });
    println!("{seen:?}");
    let counts = [seen.matching / 3, seen.with_parts, seen.over_bytes, seen.refused];
    assert!(counts.iter().all(|count| count * 20 >= seeds(PATTERNS).count()), "one kind is barely tested");
    assert!(seen.too_large * 1000 <= seeds(PATTERNS).count(), "too many are past the limit on size");
}

#[test]
fn compiled_lexers_do_too() {
    let mut matching = 0;
    check_all(COMPILED, |compiled| {
        let pattern = Pattern::sample(compiled.seed);
        let regex = regex(&pattern).expect("the macro accepts it");
        let check = || compare(&pattern, &regex, compiled.seed, compiled.matches);
        matching += usize::from(explained(|| pattern.grammar(), check));
    });
    assert!(matching * 2 >= COMPILED.len(), "only {matching} match anything");
}

fn check(pattern: &Pattern, seed: u64, seen: &mut Seen) {
    let mut reports = Reports::default();
    let file =
        ll1_pipeline::file(pattern.grammar().parse().expect("it is made of Rust tokens"), &mut reports);
    let grammar = resolve::resolve(&file.expect("it is a grammar"), &mut reports);
    let Some(regex) = regex(pattern).filter(|regex| !regex.is_match(b"")) else {
        assert!(reports.has_errors(), "it is not valid, or matches the empty text");
        seen.refused += 1;
        return;
    };
    if format!("{reports:?}").contains("makes the lexer too large") {
        seen.too_large += 1;
        return;
    }
    if reports.has_errors() {
        assert!(format!("{reports:?}").contains("matches nothing at all"), "{reports:?}");
        compare(pattern, &regex, seed, |_| false);
        return;
    }
    let main = grammar.lexicon.modes.iter().next().expect("there is `main`");
    let automaton = main.automaton.as_ref().expect("there was no error");
    let matches = |text: &str| {
        automaton.walk(Automaton::START, text.as_bytes()).is_some_and(|end| automaton.winner(end).is_some())
    };
    if compare(pattern, &regex, seed, matches) {
        seen.matching += 1;
        seen.with_parts += usize::from(pattern.has_parts());
        seen.over_bytes += usize::from(pattern.is_bytes);
    }
}

/// Matches whole texts. `(?R)` keeps `.` from matching `\r`.
fn regex(pattern: &Pattern) -> Option<Regex> {
    let (case, bytes) =
        (if pattern.ignores_case { "i" } else { "" }, if pattern.is_bytes { "-u" } else { "" });
    let source = format!("(?R{case}{bytes})^(?:{})$", pattern.with_stand_ins(&pattern.written_out()));
    let is_valid = pattern.is_bytes || regex::Regex::new(&source).is_ok();
    Regex::new(&source).ok().filter(|_| is_valid)
}

/// Tries each text of up to two characters, and some longer ones. False if none of them matches.
fn compare(pattern: &Pattern, regex: &Regex, seed: u64, matches: impl Fn(&str) -> bool) -> bool {
    let mut rng = Rng::with_seed(seed);
    let pairs = CHARACTERS.into_iter().flat_map(|first| CHARACTERS.map(|second| format!("{first}{second}")));
    let longer = (0..40).map(|index| (0..3 + index % 2).filter_map(|_| rng.choice(CHARACTERS)).collect());
    let mut any_matches = false;
    for text in CHARACTERS.map(String::from).into_iter().chain(pairs).chain(longer) {
        let promised = regex.is_match(pattern.with_stand_ins(&text).as_bytes());
        assert_eq!(matches(&text), promised, "whether it matches \"{}\"", text.escape_default());
        any_matches |= promised;
    }
    any_matches
}
