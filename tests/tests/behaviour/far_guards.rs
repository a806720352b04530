//! Recovery where `#[lookahead(*)]` has looked past a guard, whose answer binds the parser to one reading.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{message, messages};

#[test]
fn a_choice_is_made_on_a_token_that_was_supplied_after_a_guard_refused() {
    ll1_grammar! {
        grammar script;

        skip r"\s+";
        token NAME = r"[a-z]";

        pub rule statements -> Vec<&'static str> = (kind:expr end { kind })*;
        rule end = ";" | #[when(|ahead| ahead.starts_line(0) || ahead.text(0).is_empty())] ();
        #[lookahead(*)]
        rule expr -> &'static str
            = "(" NAME ++ "," ")" "=>" NAME { "arrow" }
            | "(" NAME ++ "," ")" { "list" }
            | NAME { "name" };
    }
    let recovered = script::recover_statements("a b, c)\nd");
    assert_eq!(recovered.value.unwrap(), ["name", "list", "name"]);
    assert_eq!(recovered.errors.len(), 1);
}

#[test]
fn the_reading_that_the_parser_is_bound_to_is_repaired_even_if_another_gets_further() {
    ll1_grammar! {
        grammar calls;

        skip " ";

        #[lookahead(*)]
        pub rule call = "f" "f" | ("f" "x" | #[when(|ahead| ahead.text(1) != "f")] "f" "f") "!";
    }
    let (text, error) = ("f f !", "1:5: expected end of input, found `!`");
    assert_eq!(message(calls::parse_call(text)), error);
    let recovered = calls::recover_call(text);
    assert_eq!(messages(&recovered.errors), [error]);
    assert!(recovered.value.is_some());
    assert_eq!(calls::tree_call(text).to_sexpr(), r#"(call "f" (MISSING "x") (Error "f") "!")"#);
}

#[test]
fn a_guard_that_a_repair_leads_to_does_not_go_against_it() {
    ll1_grammar! {
        grammar items;

        skip " ";

        #[lookahead(*)]
        pub rule item = "(" ")" "x" | (#[when(|_| true)] "(" | "(" ")" "x") "!";
    }
    assert!(items::recover_item("( ( x !").value.is_some());
    assert_eq!(items::tree_item("( ( x !").to_sexpr(), r#"(item "(" (MISSING ")") (Error "(") "x" "!")"#);
}

#[test]
fn an_empty_node_stays_empty_when_a_later_guard_has_its_token_replaced() {
    ll1_grammar! {
        grammar nested;

        skip " ";

        #[lookahead(*)]
        pub rule outer = "k" (#[when(|ahead| ahead.text(1) != "k")] "n"? outer | "n"?) last | #[when(|_| true)] ();
        rule last = #[when(|_| false)] "n" ")";
    }
    assert_eq!(
        nested::tree_outer(" )n )").to_sexpr(),
        r#"(outer (Error ")" "n") (MISSING "k") (outer) (last (MISSING "n") ")"))"#
    );
}
