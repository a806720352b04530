//! Fragments and `include`.

#![deny(warnings)]

extern crate alloc;

use ll1_runtime::ll1_grammar;
use ll1_tests as renamed;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, message, sentences};

mod parts {
    ll1_runtime::ll1_grammar! {
        pub(crate) fragment words;

        use std::collections::BTreeMap;

        pattern LETTER = r"[a-z]";
        skip " ";
        token WORD = r"(?&LETTER)+";
        token UNUSED = "unused";

        #[lookahead(2)]
        rule unused -> BTreeMap<u8, u8> = "?" { BTreeMap::new() };
    }

    ll1_runtime::ll1_grammar! {
        pub(super) fragment calls;

        include crate::fragments::parts::words;

        #[push(text)]
        token OPEN = "'";
        mode text {
            token TEXT = r"[^']+";
            #[pop]
            token CLOSE = "'";
        }

        pub rule call -> String = name:WORD "(" inner:argument? ")" {
            *count += 1;
            format!("{name}{count}[{}]", inner.unwrap_or_default())
        };
        rule quoted -> String = OPEN text:TEXT CLOSE { shout(text) };
    }
}

fn shout(text: &str) -> String {
    text.to_uppercase()
}

ll1_grammar! {
    grammar program(count: &mut u32);

    token FIRST = r"x[a-z]*";
    include parts::words;
    include parts::calls;
    include self::parts::words;
    token LAST = r"y[a-z0-9]*";

    rule argument -> String = call | quoted | FIRST { "first".into() } | LAST { "last".into() };
}

#[test]
fn a_fragment_uses_the_rules_parameters_and_functions_of_its_grammar() {
    let mut count = 0;
    assert_eq!(program::parse_call("f(g('a b'))", &mut count).unwrap(), "f2[g1[A B]]");
    assert_eq!(count, 2);
    assert_entry_points_agree!(
        sentences(&["f", "(", ")", "'a'"], 4),
        |src| program::parse_call(src, &mut 0),
        |src| program::recover_call(src, &mut 0),
        |src| program::tree_call(src, &mut 0)
    );
}

#[test]
fn its_declarations_stand_at_the_first_include() {
    assert_eq!(program::parse_call("f(xa)", &mut 0).unwrap(), "f1[first]");
    assert_eq!(program::parse_call("f(y1)", &mut 0).unwrap(), "f1[last]");
    assert_eq!(message(program::parse_call("f(ya)", &mut 0)), "1:5: expected `(`, found `)`");
    assert_eq!(program::GRAMMAR.rules().collect::<Vec<_>>(), ["unused", "call", "quoted", "argument"]);
}

ll1_grammar! {
    grammar foreign(scale: u8);

    include renamed::parts::numbers;
    include ::ll1_tests::parts::lists;

    pub rule matrix -> Vec<Vec<u8>> = list<list<number>>;
}

#[test]
fn a_fragment_of_another_crate_keeps_that_crate_and_takes_these_conditions() {
    assert_eq!(foreign::parse_matrix("[[1,999],[test]]", 2).unwrap(), [vec![2, 255], vec![7]]);
    assert!(ll1_tests::scaled::parse_numbers("[test]", 2).is_err());
    assert_eq!(ll1_tests::scaled::prefix_numbers("[4] and more", 2).unwrap(), (vec![8], " and more"));
}

macro_rules! with_hidden_parameter {
    ($offset:ident, $sum:expr) => {
        ll1_grammar! {
            fragment made;
            rule made -> u32 = "m" { $sum * base + offset };
        }

        ll1_grammar! {
            grammar hygienic(base: u32, $offset: u32);
            include made;
            pub rule start -> u32 = made;
        }
    };
}

with_hidden_parameter!(offset, 1 + 2);

#[test]
fn a_fragment_sees_parameters_of_any_hygiene() {
    assert_eq!(hygienic::parse_start("m", 10, 4).unwrap(), 34);
}

#[derive(logos::Logos, Debug)]
pub enum Tok {
    #[token("+")]
    Plus,
    #[regex("[0-9]", |lexer| lexer.slice().parse::<u8>().ok())]
    Digit(u8),
}

ll1_grammar! {
    fragment lexed_tokens;
    token "+" as Tok::Plus;
    token DIGIT -> u8 = Tok::Digit(n) { n };
}

ll1_grammar! {
    fragment lexing;
    lexer Tok = |src| logos::Lexer::<Tok>::new(src).spanned();
    rule separated<X> -> Vec<X> = X ++ "+";
}

ll1_grammar! {
    grammar lexed;
    include lexed_tokens;
    include lexing;
    pub rule digits -> Vec<u8> = separated<DIGIT>;
}

#[test]
fn a_lexer_and_its_tokens_may_come_from_different_fragments() {
    assert_eq!(lexed::parse_digits("1+2").unwrap(), [1, 2]);
}

#[test]
fn a_fragment_may_stand_in_a_function() {
    ll1_grammar! { fragment local; rule letter = "a"; }
    ll1_grammar! { grammar user; include local; pub rule letters -> usize = all:letter* { all.len() }; }
    assert_eq!(user::parse_letters("aa").unwrap(), 2);
}
