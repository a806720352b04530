//! `#[when]`.

use std::collections::HashSet;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, messages, sentences, sorted};

ll1_grammar! {
    grammar c(types: &mut HashSet<&'src str>);

    skip r"\s+";
    token ID = r"[a-z]+";

    pub rule unit -> Vec<String> = stmt*;

    #[recover("?".into())]
    rule stmt -> String
        = "typedef" name:ID ";" { types.insert(name); format!("type {name}") }
        | #[node(product)] a:ID "*" b:ID ";" { format!("{a} times {b}") }
        | #[when(|ahead| types.contains(ahead.text(0)))] #[node(declaration)]
          ty:ID "*"* name:ID ";" { format!("{name} is {ty}") };
}

#[test]
fn a_guard_sees_what_earlier_actions_recorded() {
    let statements = c::parse_unit("a * b; typedef a; a * b; b * a;", &mut HashSet::new()).unwrap();
    assert_eq!(statements, ["a times b", "type a", "b is a", "b times a"]);
}

#[test]
fn a_tree_runs_the_actions_that_its_guards_depend_on() {
    let tree = c::tree_unit("a * b; typedef a; a * b;", &mut HashSet::new());
    let kinds: Vec<_> = tree.root().children().map(|node| node.kind()).collect();
    assert_eq!(kinds, [c::NodeKind::product, c::NodeKind::stmt, c::NodeKind::declaration]);
}

#[test]
fn an_error_follows_the_way_that_the_guard_chose() {
    assert_eq!(expected(c::parse_unit("a b;", &mut HashSet::new())), ["*"]);
    assert_eq!(expected(c::parse_unit("a ;", &mut HashSet::from(["a"]))), ["*", "ID"]);
}

#[test]
fn completions_allow_every_outcome_of_a_guard() {
    assert_eq!(sorted(c::GRAMMAR.completions("unit", "a").unwrap()), ["*", "ID"]);
}

#[test]
fn guards_go_on_working_after_a_repair() {
    let recovered = c::recover_unit("typedef a a * b; typedef ; c * d; a e;", &mut HashSet::new());
    assert_eq!(recovered.errors.len(), 2, "{:?}", recovered.errors);
    let statements = recovered.value.unwrap();
    assert_eq!(statements, ["type a", "b is a", "?", "c times d", "e is a"]);
}

#[test]
fn the_entry_points_agree() {
    assert_entry_points_agree!(
        &sentences(&["typedef", "t", "x", "*", ";"], 4),
        |src| c::parse_unit(src, &mut HashSet::from(["t"])),
        |src| c::recover_unit(src, &mut HashSet::from(["t"])),
        |src| c::tree_unit(src, &mut HashSet::from(["t"]))
    );
}

ll1_grammar! {
    grammar peeking(seen: &mut Vec<&'src str>);

    skip " ";
    token ID = r"[a-z]+";

    pub rule look = #[when(|ahead| { seen.extend([0, 1, 2, 9].map(|n| ahead.text(n))); true })] ID+ | "!";

    pub rule ranked -> u8
        = ID { 0 }
        | #[when(|ahead| { seen.push("first"); ahead.text(0).starts_with('a') })] ID { 1 }
        | #[when(|ahead| { seen.push("second"); ahead.text(0).len() == 2 })] ID { 2 }
        | "!" { 3 };

    pub rule only_guarded = "<" (#[when(|ahead| ahead.text(0) == "ok")] ID | "!") ">";
    pub rule until_stop -> (usize, &'src str)
        = names:(#[when(|ahead| ahead.text(0) != "stop")] ID)* last:ID { (names.len(), last) };
    pub rule logged = (name:ID ";" { seen.push(name) } | #[when(|_| false)] "!")*;
}

#[test]
fn ahead_gives_the_text_of_tokens_and_nothing_past_the_end() {
    let mut seen = Vec::new();
    peeking::parse_look("  ab   cd ", &mut seen).unwrap();
    assert_eq!(seen, ["ab", "cd", "", ""]);
}

#[test]
fn guards_are_tried_in_order_before_the_unguarded_alternative() {
    let run = |src| {
        let mut seen = Vec::new();
        (peeking::parse_ranked(src, &mut seen).unwrap(), seen)
    };
    assert_eq!(run("ab"), (1, vec!["first"]));
    assert_eq!(run("bc"), (2, vec!["first", "second"]));
    assert_eq!(run("b"), (0, vec!["first", "second"]));
    assert_eq!(run("!"), (3, vec![]));
}

#[test]
fn a_token_that_every_guard_refuses_is_an_error_at_that_token() {
    assert!(peeking::parse_only_guarded("< ok >", &mut Vec::new()).is_ok());
    let error = peeking::parse_only_guarded("< no >", &mut Vec::new()).unwrap_err();
    assert_eq!(error.span(), 2..4);
    assert_eq!(sorted(error.expected()), ["!", "ID"]);
    assert_eq!(
        messages(&peeking::recover_only_guarded("< no >", &mut Vec::new()).errors),
        [error.to_string()]
    );
}

#[test]
fn a_guard_can_end_a_loop() {
    assert_eq!(peeking::parse_until_stop("a b stop", &mut Vec::new()).unwrap(), (2, "stop"));
}

#[test]
fn recovery_in_a_grammar_with_guards_runs_no_action_twice() {
    let mut seen = Vec::new();
    let recovered = peeking::recover_logged("a; b; ! c; d; e", &mut seen);
    assert_eq!(recovered.errors.len(), 2);
    assert_eq!(seen, ["a", "b", "c", "d", "e"]);
}

#[test]
fn completions_give_up_on_guards_that_double_the_readings_at_each_level() {
    ll1_grammar! {
        grammar arrows;

        pub rule value = #[when(|ahead| ahead.text(1) == "a")] "(" value ")" "=>" | "(" value ")" "." | "a";
    }
    let after = |depth: usize| arrows::GRAMMAR.completions("value", &format!("{}a)", "(".repeat(depth)));
    assert_eq!(after(12).unwrap(), ["=>", "."]);
    assert_eq!(after(60), None);
    assert_eq!(arrows::tree_value(&"(".repeat(60)).errors().len(), 1);
}

#[test]
fn a_long_completion_is_read_as_it_was_meant_without_a_search_at_each_guard() {
    ll1_grammar! {
        grammar nests;

        skip r"\s+";
        token NAME = r"[a-z]+";

        pub rule call = NAME pair call call | #[when(|ahead| ahead.text(1) != "a")] NAME;
        rule pair = #[when(|ahead| ahead.text(1) != "b")] call "," | call call;
    }
    let src = "a ".repeat(400);
    let tree = nests::tree_call(&src);
    assert_eq!(tree.errors().iter().map(|error| error.span().start).collect::<Vec<_>>(), [src.len()]);
    assert_eq!(tree.errors()[0].kind(), ll1_runtime::ErrorKind::Syntax);
}
