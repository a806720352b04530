//! No generated name shadows one of the user's, and none of the user's disturbs generated code.

use pretty_assertions::assert_eq;

mod own_types {
    macro_rules! unit_structs {
        ($($name:ident)*) => {$(
            #[derive(Debug, PartialEq)]
            pub struct $name;
        )*};
    }
    unit_structs!(Token Rule Parser Result Vec Option Box Error Lexer Logos Tree TokenKind NodeKind);
    unit_structs!(Language Grammar Recovered Range Ok Err Some None);

    pub const GRAMMAR: u8 = 7;

    pub fn parse_x(text: &str) -> usize {
        text.len()
    }

    pub fn x() -> usize {
        10
    }

    ll1_runtime::ll1_grammar! {
        pub grammar shadowed;

        skip " ";
        token ID = r"[a-z]+";

        pub rule types -> (Token, Rule, Parser, Result, Vec, Option, Box, Error, Lexer, Logos)
            = ID* "!"? { (Token, Rule, Parser, Result, Vec, Option, Box, Error, Lexer, Logos) };
        pub rule generated -> (Tree, TokenKind, NodeKind, Language, Grammar, Recovered, Range, u8)
            = { (Tree, TokenKind, NodeKind, Language, Grammar, Recovered, Range, GRAMMAR) };
        #[recover((Ok, Err, Some, None))]
        pub rule variants -> (Ok, Err, Some, None) = n:ID ** "," { u8::try_from(n.len())?; (Ok, Err, Some, None) };
        pub rule x -> usize = name:ID { parse_x(name) + x() };
        pub rule sum -> usize = precedence {
            left = a:sum "+" b:sum { a + b };
            atom = x;
        };
    }
}

#[test]
fn types_of_the_user_keep_their_names() {
    use own_types::{Lexer, Logos, Parser, Rule, Token, shadowed};
    let (token, rule, parser, result, vec, .., lexer, logos) = shadowed::parse_types("a b!").unwrap();
    assert_eq!((token, rule, parser, lexer, logos), (Token, Rule, Parser, Lexer, Logos));
    assert_eq!((result, vec), (own_types::Result, own_types::Vec));
    assert_eq!(shadowed::parse_variants("a,b").unwrap().0, own_types::Ok);
}

#[test]
fn the_public_items_of_the_module_do_not_shadow_those_of_the_user() {
    let (tree, token_kind, node_kind, .., grammar) = own_types::shadowed::parse_generated("").unwrap();
    assert_eq!((tree, token_kind, node_kind), (own_types::Tree, own_types::TokenKind, own_types::NodeKind));
    assert_eq!(grammar, own_types::GRAMMAR);
}

#[test]
fn functions_named_like_rules_and_entry_points_are_the_users() {
    assert_eq!(own_types::shadowed::parse_x("abc").unwrap(), 13);
    assert_eq!(own_types::shadowed::parse_sum("a + b").unwrap(), 22);
}

ll1_runtime::ll1_grammar! {
    grammar bindings;

    skip " ";
    token ID = r"[a-z]+";

    pub rule all -> String
        = input:ID lexer:ID p:ID src:ID parser:ID value:ID start:ID all:ID word:word items:word* {
            [input, lexer, p, src, parser, value, start, all, word, &items.concat()].concat()
        };
    pub rule swapped -> (&'src str, &'src str) = word:ID other:word { (other, word) };
    pub rule nested -> (&'src str, usize) = x:ID n:(x:ID { x.len() }) { (x, n) };
    rule word -> &'src str = ID;
}

#[test]
fn bindings_may_have_any_name() {
    assert_eq!(bindings::parse_all("a b c d e f g h i j k").unwrap(), "abcdefghijk");
    assert_eq!(bindings::parse_swapped("a b").unwrap(), ("b", "a"));
}

#[test]
fn a_binding_in_a_group_does_not_leak() {
    assert_eq!(bindings::parse_nested("a bcd").unwrap(), ("a", 3));
}

ll1_runtime::ll1_grammar! {
    grammar parameters(src: u8, p: u8, input: u8, lexer: &mut u8);

    pub rule shadowing -> u8 = p:"x" more:sum { p.len() as u8 + more };
    pub rule sum -> u8 = "+" { *lexer += 1; src + p + input };
}

#[test]
fn parameters_may_have_any_name_and_a_binding_shadows_one_only_in_its_action() {
    let mut calls = 0;
    assert_eq!(parameters::parse_sum("+", 2, 4, 8, &mut calls).unwrap(), 14);
    assert_eq!(parameters::parse_shadowing("x+", 2, 4, 8, &mut calls).unwrap(), 15);
    assert_eq!(calls, 2);
}

#[expect(non_camel_case_types, dead_code, reason = "they only have to be in scope")]
mod own_paths {
    pub struct usize;
    pub struct str;
    mod core {}
    mod logos {}

    ll1_runtime::ll1_grammar! {
        pub grammar list;
        token ID = r"[a-z]+";
        pub rule count -> u8 = names:ID ** "," _span:@ { names.len() as u8 };
    }
}

#[test]
fn modules_and_types_named_like_those_of_the_language_do_not_disturb_generated_code() {
    assert_eq!(own_paths::list::parse_count("a,b").unwrap(), 2);
}

mod no_prelude {
    #![no_implicit_prelude]

    ::ll1_runtime::ll1_grammar! {
        pub grammar bare(seed: u8);
        skip "/*" .. "*/";
        token ID = r"[a-z]+";
        #[recover(0)]
        pub rule list -> u8 = names:ID ** "," "!"? { names.len() as u8 + seed };
    }
}

#[test]
fn generated_code_needs_no_prelude() {
    assert_eq!(no_prelude::bare::parse_list("a,b", 1).unwrap(), 3);
}

ll1_runtime::ll1_grammar! {
    grammar generic_names<F: Clone, L: Clone, T: Clone>(f: F, l: L, t: T);

    pub rule all -> (F, L, T) = "x" { (f, l, t) };
}

#[test]
fn type_parameters_may_have_any_name() {
    assert_eq!(generic_names::parse_all("x", 1, 'l', "t").unwrap(), (1, 'l', "t"));
}

ll1_runtime::ll1_grammar! {
    grammar keywords;

    token r#loop = "l";
    token LAST = "z";

    pub rule r#type = r#loop inner "!";
    rule inner = LAST;
}

#[test]
fn kinds_print_the_names_of_their_variants() {
    use keywords::{NodeKind, TokenKind};
    assert_eq!(format!("{:?}", [NodeKind::Error, NodeKind::r#type, NodeKind::inner]), "[Error, type, inner]");
    let tokens =
        [TokenKind::Error, TokenKind::Literal, TokenKind::Trivia, TokenKind::r#loop, TokenKind::LAST];
    assert_eq!(format!("{tokens:?}"), "[Error, Literal, Trivia, loop, LAST]");
}
