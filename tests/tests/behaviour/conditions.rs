//! `#[cfg]` on the parts of a grammar.

#![deny(warnings)]

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{expected, message};

ll1_grammar! {
    fragment debugging;
    rule extra -> u8 = "debug" { 9 };
}

ll1_grammar! {
    grammar chosen;

    #[cfg(test)]
    include debugging;
    #[cfg(not(test))]
    include no::such::fragment;

    #[cfg(test)]
    skip " ";
    #[cfg(not(test))]
    token NAME = r"[A-Z]+";
    #[cfg(test)]
    #[cfg(all())]
    token NAME = r"[a-z]+";

    #[cfg(any())]
    pub rule item -> u8 = not valid { at all };
    #[cfg(not(any()))]
    pub rule item -> u8
        = #[cfg(any())] NAME "reserved" { no_such_function() }
        | NAME { 1 }
        | #[cfg(feature = "miette")] "%" { 2 }
        | "(" n:(#[cfg(any())] "a" { 3 } | #[cfg(test)] "b" { 4 }) ")" { n }
        | extension
        | extra;
    rule extension -> u8 = #[cfg(any())] "@" { 5 };

    pub rule sum -> u8 = precedence {
        left = #[cfg(any())] a:sum "-" b:sum { a - b };
        left = a:sum "+" b:sum { a + b };
        atom = item;
    };
}

#[test]
fn the_grammar_is_what_the_conditions_leave() {
    assert_eq!(chosen::parse_sum("reserved + (b) + debug").unwrap(), 14);
    assert_eq!(message(chosen::parse_item("(a)")), "1:2: expected `b`, found `a`");
    assert_eq!(expected(chosen::parse_sum("x - y")), ["+", "end of input"]);
    assert!(chosen::parse_item("@").is_err() && chosen::parse_item("X").is_err());
}

#[test]
fn a_condition_follows_the_features_of_this_crate() {
    assert_eq!(chosen::parse_item("%").ok(), cfg!(feature = "miette").then_some(2));
}

ll1_grammar! {
    #[cfg(any())]
    grammar absent;
    include no::such::fragment;
}

macro_rules! with_many_conditions {
    ($($text:literal if $holds:meta,)*) => {
        ll1_grammar! {
            grammar many;
            pub rule word -> &'src str = $(| #[cfg($holds)] $text)*;
        }
    };
}

with_many_conditions! {
    "a" if test, "b" if not(test), "c" if all(), "d" if any(), "e" if all(test), "f" if any(test),
    "g" if not(all()), "h" if not(any()), "i" if all(any(), test), "j" if any(any(), test),
    "k" if all(test, any()), "l" if any(all(), not(test)), "m" if all(all(), not(test)),
}

#[test]
fn each_of_many_conditions_gets_its_own_answer() {
    assert_eq!(many::GRAMMAR.first("word").unwrap(), ["a", "c", "e", "f", "h", "j", "l"]);
}
