//! `GRAMMAR`, mostly on the expression grammar of the Dragon Book.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::sorted;

ll1_grammar! {
    grammar dragon;

    skip " ";

    pub rule E = T E1;
    rule E1 = "+" T E1 | ();
    rule T = F T1;
    rule T1 = "*" F T1 | ();
    rule F = "(" E ")" | "id";
}

/// The cells of a printed grid, without the line under its heading.
fn cells(grid: &str) -> Vec<Vec<&str>> {
    let rows = grid.lines().filter(|line| !line.starts_with("--"));
    rows.map(|line| line.split('|').map(str::trim).collect()).collect()
}

#[test]
fn the_sets_are_the_textbooks() {
    const END: &str = "end of input";
    let sets: [(&str, bool, &[&str], &[&str]); 5] = [
        ("E", false, &["(", "id"], &[")", END]),
        ("E1", true, &["+"], &[")", END]),
        ("T", false, &["(", "id"], &[")", "+", END]),
        ("T1", true, &["*"], &[")", "+", END]),
        ("F", false, &["(", "id"], &[")", "*", "+", END]),
    ];
    for (rule, nullable, first, follow) in sets {
        assert_eq!(dragon::GRAMMAR.nullable(rule), Some(nullable), "{rule}");
        assert_eq!(sorted(dragon::GRAMMAR.first(rule).unwrap()), first, "{rule}");
        assert_eq!(sorted(dragon::GRAMMAR.follow(rule).unwrap()), follow, "{rule}");
    }
    assert!(dragon::GRAMMAR.rules().eq(sets.map(|(rule, ..)| rule)));
}

#[test]
fn an_unknown_rule_gives_none() {
    let grammar = &dragon::GRAMMAR;
    assert_eq!((grammar.nullable("e"), grammar.first("id"), grammar.follow("")), (None, None, None));
    assert_eq!(grammar.completions("G", ""), None);
    assert!(grammar.trace("G", "id").is_none());
}

#[test]
fn the_productions_are_the_textbooks() {
    let productions = [
        "E → T E1",
        r#"E1 → "+" T E1"#,
        "E1 → ε",
        "T → F T1",
        r#"T1 → "*" F T1"#,
        "T1 → ε",
        r#"F → "(" E ")""#,
        r#"F → "id""#,
    ];
    assert_eq!(dragon::GRAMMAR.bnf().to_string().lines().collect::<Vec<_>>(), productions);
}

#[test]
fn the_table_is_the_textbooks() {
    let table = dragon::GRAMMAR.table().to_string().replace('"', "");
    assert_eq!(
        cells(&table),
        [
            ["", "+", "*", "(", ")", "id", "$"],
            ["E", "", "", "E → T E1", "", "E → T E1", ""],
            ["E1", "E1 → + T E1", "", "", "E1 → ε", "", "E1 → ε"],
            ["T", "", "", "T → F T1", "", "T → F T1", ""],
            ["T1", "T1 → ε", "T1 → * F T1", "", "T1 → ε", "", "T1 → ε"],
            ["F", "", "", "F → ( E )", "", "F → id", ""],
        ]
    );
}

#[test]
fn the_trace_is_the_textbooks() {
    let trace = dragon::GRAMMAR.trace("E", "id + id * id").unwrap();
    assert!(trace.accepted());
    assert_eq!(
        cells(&trace.to_string().replace('"', "")),
        [
            ["STACK", "INPUT", "MOVE"],
            ["E $", "id + id * id $", "E → T E1"],
            ["T E1 $", "id + id * id $", "T → F T1"],
            ["F T1 E1 $", "id + id * id $", "F → id"],
            ["id T1 E1 $", "id + id * id $", "match id"],
            ["T1 E1 $", "+ id * id $", "T1 → ε"],
            ["E1 $", "+ id * id $", "E1 → + T E1"],
            ["+ T E1 $", "+ id * id $", "match +"],
            ["T E1 $", "id * id $", "T → F T1"],
            ["F T1 E1 $", "id * id $", "F → id"],
            ["id T1 E1 $", "id * id $", "match id"],
            ["T1 E1 $", "* id $", "T1 → * F T1"],
            ["* F T1 E1 $", "* id $", "match *"],
            ["F T1 E1 $", "id $", "F → id"],
            ["id T1 E1 $", "id $", "match id"],
            ["T1 E1 $", "$", "T1 → ε"],
            ["E1 $", "$", "E1 → ε"],
            ["$", "$", "accept"],
        ]
    );
}

#[test]
fn the_trace_of_wrong_input_ends_in_its_error() {
    let trace = dragon::GRAMMAR.trace("E", "id + *").unwrap();
    assert!(!trace.accepted());
    assert_eq!(
        cells(&trace.to_string()).last().unwrap(),
        &["T E1 $", "* $", "error: 1:6: expected `(` or `id`, found `*`"]
    );
}

#[test]
fn a_rule_that_is_not_pub_can_be_traced() {
    assert!(dragon::GRAMMAR.trace("T", "id * id").unwrap().accepted());
    assert!(!dragon::GRAMMAR.trace("T", "id + id").unwrap().accepted());
}

#[test]
fn completions_are_exactly_the_tokens_that_may_come_next() {
    let after = |prefix| sorted(dragon::GRAMMAR.completions("E", prefix).unwrap());
    assert_eq!(after(""), ["(", "id"]);
    assert_eq!(after("id "), ["*", "+", "end of input"]);
    assert_eq!(after("(id"), [")", "*", "+"]);
}

#[test]
fn a_wrong_prefix_has_no_completions() {
    for prefix in ["+", "id id", "id )", "id §"] {
        assert_eq!(dragon::GRAMMAR.completions("E", prefix), Some(vec![]), "{prefix}");
    }
}

#[test]
fn the_textbooks_broken_input_gives_two_errors() {
    let starts: Vec<usize> =
        dragon::recover_E("+ id * + id").errors.iter().map(|error| error.span().start).collect();
    assert_eq!(starts, [0, 7]);
}

ll1_grammar! {
    grammar rewritten;

    skip " ";
    #[label("a name")]
    token ID = r"[a-z]+";

    pub rule list = "[" sum* ("!" | "?") ";"? "]";
    #[left_recursive]
    rule sum = sum "+" ID | ID;
}

#[test]
fn helpers_are_named_after_the_rule_that_they_came_from() {
    let bnf = rewritten::GRAMMAR.bnf().to_string();
    let heads = bnf.lines().map(|line| line.split_once(" → ").unwrap().0);
    let helpers: Vec<&str> = heads.filter(|head| !["list", "sum"].contains(head)).collect();
    assert!(!helpers.is_empty(), "{bnf}");
    for helper in helpers {
        assert!(helper.starts_with("list.") || helper.starts_with("sum."), "{bnf}");
        assert_eq!(rewritten::GRAMMAR.first(helper), None);
    }
}

#[test]
fn the_productions_are_those_after_rewriting() {
    let bnf = rewritten::GRAMMAR.bnf().to_string();
    assert!(!bnf.contains("sum → sum "), "{bnf}");
}

#[test]
fn the_sets_are_those_of_the_grammar_as_written_and_use_no_labels() {
    assert_eq!(rewritten::GRAMMAR.first("sum"), Some(vec!["ID"]));
    assert_eq!(sorted(rewritten::GRAMMAR.follow("sum").unwrap()), ["!", "+", "?", "ID"]);
}
