//! Counts that a parser holds in 16 bits are refused before they can wrap round.

use ll1_pipeline::report::Reports;
use ll1_pipeline::resolve;

const MOST: usize = 65_534;

/// Only the first stages are run, since the analysis of so large a grammar is slow.
fn errors(rules: &str) -> Vec<String> {
    let mut reports = Reports::default();
    let file = ll1_pipeline::file(format!("grammar g; {rules}").parse().unwrap(), &mut reports).unwrap();
    resolve::resolve(&file, &mut reports);
    reports.in_source_order().into_iter().map(|report| report.message).collect()
}

#[test]
fn one_kind_of_node_too_many_is_an_error() {
    let alternatives: String = (0..MOST).map(|index| format!("| #[node(n{index})] ()")).collect();
    let errors = errors(&format!("pub rule r = {alternatives};"));
    assert_eq!(errors, ["a grammar may have at most 65534 kinds of node"]);
}

#[test]
fn one_level_of_operators_too_many_is_an_error() {
    let errors = errors(&format!("pub rule e = precedence {{ {} }};", "atom = ();".repeat(MOST + 1)));
    assert_eq!(errors, ["a grammar may have at most 65534 levels of operators"]);
}
