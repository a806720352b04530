//! A large grammar reads a rule that has no effects by its walk, which goes on after a failure without looking.

use ll1_runtime::ErrorKind;
use pretty_assertions::assert_eq;

use crate::support::{leaves, message};

/// Adds a rule that is so long that no step is written out in place.
macro_rules! vast {
    (@double [$($ballast:tt)*] [$($rules:tt)*]) => {
        ll1_runtime::ll1_grammar! { $($rules)* pub rule long = $($ballast)*; }
    };
    (@double [$($ballast:tt)*] $rules:tt $step:tt $($steps:tt)*) => {
        vast!(@double [$($ballast)* $($ballast)*] $rules $($steps)*);
    };
    ($($rules:tt)*) => {
        vast!(@double ["a" "a" "a" "a"] [$($rules)*] 1 2 3 4 5 6 7 8);
    };
}

vast! {
    #[max_depth(20)]
    grammar lists(log: &mut Vec<usize>);

    pub rule file -> usize = all:(list span:@ { log.push(span.end) } | "!" tail { })* { all.len() };
    pub rule list = "[" (list | "a") ** "," "]";
    rule tail = "a"? { log.push(0) };

    pub rule doubling = "!" d0;
    rule d0 = d1 d1 d1 d1 d1 d1 d1 d1 d1 d1 d1 d1 d1 d1 d1 d1;
    rule d1 = d2 d2 d2 d2 d2 d2 d2 d2 d2 d2 d2 d2 d2 d2 d2 d2;
    rule d2 = d3 d3 d3 d3 d3 d3 d3 d3 d3 d3 d3 d3 d3 d3 d3 d3;
    rule d3 = d4 d4 d4 d4 d4 d4 d4 d4 d4 d4 d4 d4 d4 d4 d4 d4;
    rule d4 = d5 d5 d5 d5 d5 d5 d5 d5 d5 d5 d5 d5 d5 d5 d5 d5;
    rule d5 = d6 d6 d6 d6 d6 d6 d6 d6 d6 d6 d6 d6 d6 d6 d6 d6;
    rule d6 = d7 d7 d7 d7 d7 d7 d7 d7 d7 d7 d7 d7 d7 d7 d7 d7;
    rule d7 = d8 d8 d8 d8 d8 d8 d8 d8 d8 d8 d8 d8 d8 d8 d8 d8;
    rule d8 = d9 d9 d9 d9 d9 d9 d9 d9 d9 d9 d9 d9 d9 d9 d9 d9;
    rule d9 = "a";
}

#[test]
fn no_action_runs_after_a_walk_has_failed() {
    let mut log = Vec::new();
    assert_eq!(message(lists::parse_file("[a][a,[a!", &mut log)), "1:9: expected `,` or `]`, found `!`");
    assert_eq!(log, [3]);
}

#[test]
fn a_failure_is_not_followed_into_every_call() {
    assert_eq!(lists::parse_doubling("!aaa,", &mut Vec::new()).unwrap_err().span(), 4..5);
}

#[test]
fn the_first_failure_is_the_one_that_counts() {
    let (deep, log) = ("[".repeat(30), &mut Vec::new());
    assert_eq!(lists::parse_list(&deep, log).unwrap_err().kind(), ErrorKind::TooDeep);
    let tree = lists::tree_list(&deep, log);
    assert_eq!((tree.errors()[0].kind(), leaves(&tree)), (ErrorKind::TooDeep, deep.clone()));
    assert_eq!(tree.root().descendants().filter(|node| node.kind() == lists::NodeKind::list).count(), 1);
}

#[test]
fn recovery_of_a_walk_has_a_value_unless_it_gives_up() {
    let outcome = |src: &str| {
        let recovered = lists::recover_list(src, &mut Vec::new());
        (recovered.value, recovered.errors.len())
    };
    assert_eq!(["[a]", "[a,,[a", &"[".repeat(30)].map(outcome), [(Some(()), 0), (Some(()), 2), (None, 1)]);
}
