//! What guards see besides text: spans and line ends.

use std::ops::Range;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

type Seen = Vec<(Range<usize>, bool)>;

ll1_grammar! {
    grammar watcher(distance: usize, seen: &mut Seen);

    skip r"\s+";
    skip "/*" .. "*/";
    token WORD = r"[a-z]+";
    token STRING = r"'[^']*'";

    pub rule list = "[" item ++ "," "]";
    pub rule items = item*;
    rule item = #[when(|ahead| { seen.push((ahead.span(distance), ahead.starts_line(distance))); true })] (WORD | STRING | "!");
}

fn seen(src: &str, distance: usize) -> Seen {
    let mut seen = Vec::new();
    watcher::parse_items(src, distance, &mut seen).unwrap();
    seen
}

fn starts(src: &str, distance: usize) -> Vec<bool> {
    seen(src, distance).into_iter().map(|(_, starts_line)| starts_line).collect()
}

#[test]
fn a_span_leaves_out_trivia_and_is_empty_past_the_end() {
    assert_eq!(seen(" ab\n c! ", 0), [(1..3, true), (5..6, true), (6..7, false)]);
    assert_eq!(seen(" ab\n c! ", 1), [(5..6, true), (6..7, false), (8..8, false)]);
    assert_eq!(seen("a\n", usize::MAX), [(2..2, false)]);
}

#[test]
fn every_kind_of_line_end_counts_but_not_one_inside_a_token() {
    assert_eq!(starts("a b\nc\r\nd\re /*\n*/ f /**/ g", 0), [true, false, true, true, true, true, false]);
    assert_eq!(starts("a '\n' b\n", 1), [false, false, true]);
    assert_eq!(starts("\u{feff}a", 0), [true]);
}

#[test]
fn a_token_that_recovery_supplies_leaves_the_line_end_to_the_next() {
    let mut seen = Vec::new();
    let recovered = watcher::recover_list("[a\nb, ? c]", 0, &mut seen);
    assert_eq!(recovered.errors.len(), 2);
    assert_eq!(seen, [(1..2, false), (3..4, true), (8..9, false)]);
}
