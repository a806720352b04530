//! Lexer modes.

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, sentences, sorted};

ll1_grammar! {
    grammar template;

    skip " ";
    token ID = r"[a-z]+";
    #[push(string)]
    token OPEN = "\"";
    #[push(main)]
    token BRACE = "{";
    #[pop]
    token END_BRACE = "}";

    mode string {
        skip "\\\n";
        token TEXT = r#"[^"$\\]+"#;
        #[push(main)]
        token HOLE = "${";
        #[pop]
        token CLOSE = "\"";
    }

    pub rule value -> String
        = name:ID { name.to_uppercase() }
        | "{" key:ID ":" value:value "}" { format!("{key}={value}") }
        | OPEN parts:part* CLOSE { format!("<{}>", parts.join("|")) };
    rule part -> String = text:TEXT { text.into() } | "${" value:value "}" { value };

    pub rule closers = "}"*;

    #[lookahead(3)]
    pub rule peeked -> u8 = OPEN TEXT CLOSE ID { 1 } | OPEN TEXT "${" ID "}" CLOSE { 2 };

    #[backtrack]
    pub rule tried -> String = key:value ":" ID { format!("key {key}") } | value;
}

#[test]
fn interpolation_nests() {
    assert_eq!(template::parse_value(r#""a${ {b:"${c}"} }d""#).unwrap(), "<a|b=<C>|d>");
}

#[test]
fn a_mode_has_its_own_trivia_and_inherits_none() {
    assert_eq!(template::parse_value("\" {a} \\\n b\"").unwrap(), "< {a} | b>");
    assert!(template::parse_value("\\\n a").is_err());
}

#[test]
fn an_error_in_a_mode_expects_the_tokens_of_that_mode() {
    assert_eq!(expected(template::parse_value("\"a$b\"")), ["\"", "${", "TEXT"]);
    assert_eq!(sorted(template::GRAMMAR.completions("value", "\"a").unwrap()), ["\"", "${", "TEXT"]);
}

#[test]
fn an_unbalanced_pop_is_an_error_even_where_the_rules_allow_the_token() {
    let error = template::parse_closers(" }").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 1..2));
}

#[test]
fn lookahead_works_across_a_change_of_mode() {
    assert_eq!(template::parse_peeked("\"a b\" c").unwrap(), 1);
    assert_eq!(template::parse_peeked("\"a b${ c }\"").unwrap(), 2);
}

#[test]
fn backtracking_works_across_a_change_of_mode() {
    assert_eq!(template::parse_tried("\"a ${ b } c\" : d").unwrap(), "key <a |B| c>");
    assert_eq!(template::parse_tried("\"a ${ b } c\"").unwrap(), "<a |B| c>");
}

#[test]
fn a_string_that_is_left_open_is_one_error() {
    let recovered = template::recover_value("\"a ${ b } c");
    assert_eq!((recovered.errors.len(), recovered.value.as_deref()), (1, Some("<a |B| c>")));
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["\"", "${", "{", "}", "a"], 4);
    assert_entry_points_agree!(&inputs, template::parse_value, template::recover_value, template::tree_value);
}
