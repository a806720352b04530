//! What a parse allocates. This is a binary of its own because the counter replaces the allocator.

use allocation_counter::measure;
use ll1_runtime::{Error, ErrorKind, ll1_grammar};

ll1_grammar! {
    grammar config;

    skip r"\s+";
    #[nested]
    skip "/*" .. "*/";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    #[soft(ID)]
    token LET = "let";

    pub rule file = entry*;
    #[left_factor]
    rule entry = "let" path "=" value ";" | "let" path ";" | "{" entry+ "}";
    #[left_recursive]
    rule path = path "." ID | ID;
    rule value = sum | "[" #[trailing] value ** "," "]";
    pub rule sum -> u32 = precedence {
        left = a:sum "+" b:sum { a + b };
        prefix = "!" ID* ":" a:sum { a };
        atom = n:NUM { n.parse()? };
    };

    pub rule names -> Vec<&'src str> = ID*;
}

ll1_grammar! {
    grammar peeking;

    skip " ";
    token ID = r"[a-z]+";

    #[lookahead(2)]
    pub rule entries = (ID "=" ID | ID ":")*;
}

const ENTRY: &str = "let a.let = [1 + 2, [], !a b: 3,]; /* /* c */ */ { let b; } ";

#[test]
fn a_successful_parse_allocates_nothing() {
    let src = ENTRY.repeat(100);
    assert_eq!(measure(|| config::parse_file(&src).unwrap()).count_total, 0);
    assert_eq!(measure(|| assert_eq!(config::parse_sum("1 + 2 + 3").unwrap(), 6)).count_total, 0);
}

#[test]
fn lookahead_allocates_nothing() {
    let src = "a = b c: ".repeat(100);
    assert_eq!(measure(|| peeking::parse_entries(&src).unwrap()).count_total, 0);
}

#[test]
fn a_repetition_whose_value_is_used_allocates_only_its_vector() {
    assert_eq!(measure(|| assert_eq!(config::parse_names("a b").unwrap().len(), 2)).count_total, 1);
}

#[test]
fn a_tree_makes_no_allocation_for_each_node() {
    let src = ENTRY.repeat(2_000);
    let allocations = measure(|| assert!(config::tree_file(&src).errors().is_empty())).count_total;
    assert!(allocations < 200, "{allocations} allocations");
}

#[test]
fn refusing_deep_input_takes_memory_for_the_limit_and_not_for_the_input() {
    let src = "{".repeat(5_000_000);
    let is_too_deep = |errors: &[Error]| errors.iter().map(Error::kind).eq([ErrorKind::TooDeep]);
    let peaks = [
        measure(|| assert!(is_too_deep(&[config::parse_file(&src).unwrap_err()]))),
        measure(|| assert!(is_too_deep(&config::recover_file(&src).errors))),
        measure(|| assert_eq!(config::GRAMMAR.completions("file", &src), Some(vec![]))),
        measure(|| assert!(!config::GRAMMAR.trace("file", &src).unwrap().accepted())),
    ]
    .map(|counts| counts.bytes_max);
    assert!(peaks.iter().all(|&peak| peak < 2 << 20), "{peaks:?} bytes");
}

#[test]
fn the_tree_of_deep_input_takes_memory_for_its_tokens_and_little_more() {
    let src = "{".repeat(1_000_000);
    let peak = measure(|| assert_eq!(config::tree_file(&src).tokens().count(), src.len())).bytes_max;
    assert!(peak < 32 * src.len() as u64, "{peak} bytes");
}

#[test]
fn the_first_error_is_found_without_reading_the_rest() {
    let src = "let a ".to_owned() + &"? ".repeat(1_000_000);
    let peak = measure(|| assert_eq!(config::parse_file(&src).unwrap_err().span(), 6..7)).bytes_max;
    assert!(peak < 1 << 20, "{peak} bytes");
}
