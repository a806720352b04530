//! Guards that are seen from the callers.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, message, sentences};

macro_rules! declarations {
    ($(#[$header:meta])* $name:ident) => {
        ll1_grammar! {
            $(#[$header])*
            grammar $name;

            skip " ";
            token ID = r"[a-zA-Z]";

            pub rule decl -> (usize, Option<&'src str>) = count:specs name:ID? ("=" "0")? ";" { (count, name) };
            rule specs -> usize = spec more:specs? { 1 + more.unwrap_or(0) };
            rule spec = "int" | "const"? alias;
            rule alias = #[when(|ahead| ahead.text(0) == "T")] ID;

            pub rule signature -> usize = names:ID* alias ";" { names.len() };
        }
    };
}
declarations!(strict);
declarations!(
    #[lookahead(*)]
    far
);

#[test]
fn a_guard_counts_in_the_choice_that_leads_to_it() {
    let inputs = ["int x;", "int T x;", "T T;", "const T int;"];
    let values = [(1, Some("x")), (2, Some("x")), (2, None), (2, None)];
    assert_eq!(inputs.map(|src| strict::parse_decl(src).unwrap()), values);
    assert_eq!(inputs.map(|src| far::parse_decl(src).unwrap()), values);
    assert_eq!(message(strict::parse_decl("int x y;")), "1:7: expected `=` or `;`, found `y`");
}

#[test]
fn a_guard_that_comes_after_a_loop_can_end_it() {
    assert_eq!(strict::parse_signature("a b T;").unwrap(), 2);
    assert!(strict::parse_signature("a T T;").is_err());
    assert_eq!(far::parse_signature("a T T;").unwrap(), 2);
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["int", "T", "x", ";"], 4);
    assert_entry_points_agree!(&inputs, strict::parse_decl, strict::recover_decl, strict::tree_decl);
    assert_entry_points_agree!(&inputs, far::parse_decl, far::recover_decl, far::tree_decl);
}

ll1_grammar! {
    grammar chain;

    skip " ";
    token ID = r"[a-z]+";

    pub rule word -> &'static str = both { "both" } | short { "short" } | ID { "other" };
    rule both = #[when(|ahead| ahead.text(0).starts_with('a'))] inner;
    rule inner = #[when(|ahead| ahead.text(0).ends_with('z'))] ID | #[when(|ahead| ahead.text(0) == "all")] ID;
    rule short = "!"? (#[when(|ahead| ahead.text(0).len() < 3)] ID);
}

#[test]
fn all_the_guards_on_the_way_count_and_alternatives_are_asked_in_order() {
    let inputs = ["az", "all", "ab", "abc", "z"];
    assert_eq!(
        inputs.map(|src| chain::parse_word(src).unwrap()),
        ["both", "both", "short", "other", "short"]
    );
}
