//! Places where two features meet and a wrong result would pass unnoticed.

use ll1_runtime::ll1_grammar;

#[test]
fn a_repetition_of_a_repetition_keeps_its_meaning_outside_the_shortcuts() {
    ll1_grammar! {
        grammar g;
        token WORD = r"\p{L}+(?:[0-9]+)?(?:-{2})?(?:(?:!{2})+)*";
        pub rule word = WORD;
    }
    for word in ["é", "é12", "é--", "é1--!!!!"] {
        assert!(g::parse_word(word).is_ok(), "{word}");
    }
    assert!(g::parse_word("é-").is_err());
}

#[test]
fn guards_that_could_go_either_way_do_not_multiply() {
    ll1_grammar! {
        grammar g;
        skip " ";
        token WORD = r"[a-z]+";
        pub rule file = item*;
        rule item = #[when(|ahead| ahead.text(0) == "x")] WORD | WORD;
    }
    let words = "a ".repeat(200);
    assert_eq!(g::GRAMMAR.completions("file", &words), Some(vec!["WORD", "end of input"]));
    assert!(!g::GRAMMAR.trace("file", &(words + "?")).unwrap().accepted());
}

#[test]
fn a_soft_keyword_is_not_supplied_as_a_name() {
    ll1_grammar! {
        grammar g;
        skip " ";
        token NAME = r"[a-z]+";
        #[soft(NAME)]
        token END = "end";
        pub rule block -> Vec<&'src str> = "begin" names:binding* "end" { names };
        #[recover("?")]
        rule binding -> &'src str = "let" name:NAME "=" "1" { name };
    }
    assert_eq!(g::recover_block("begin let = 1 end").value, Some(vec!["?"]));
}

#[test]
fn delimited_text_beats_a_pattern_of_its_length_and_loses_to_a_longer_literal() {
    ll1_grammar! {
        grammar g;
        skip " ";
        skip "/*" .. "*/";
        token OPERATOR = r"[=*/]+";
        pub rule kinds -> Vec<&'static str> = (OPERATOR { "operator" } | "/*=" { "literal" })*;
    }
    assert_eq!(g::parse_kinds("/**/ * /*=").unwrap(), ["operator", "literal"]);
}

#[test]
fn the_parent_of_each_token_in_a_long_right_recursive_list_is_quick_to_find() {
    ll1_grammar! {
        grammar g;
        pub rule list = "x" list | ();
    }
    let src = "x".repeat(100_000);
    let tree = g::tree_list(&src);
    assert!(tree.tokens().all(|token| token.parent().span() == (token.span().start..src.len())));
}

#[test]
fn a_soft_keyword_that_nonassoc_bars_is_a_name() {
    ll1_grammar! {
        grammar g;
        skip " ";
        token NAME = r"[a-z]+";
        #[soft(NAME)]
        token IS = "is";
        pub rule column -> Option<&'src str> = test alias:NAME? { alias };
        rule test = precedence { nonassoc = test "is" test; atom = NAME; };
    }
    assert_eq!(g::parse_column("a is b is").unwrap(), Some("is"));
    assert!(g::tree_column("a is b is").errors().is_empty());
    assert_eq!(g::parse_column("a is b is c").unwrap_err().span(), 10..11);
    assert_eq!(g::GRAMMAR.completions("column", "a is b is"), Some(vec!["end of input"]));
}

macro_rules! barred_under_a_looser_operator {
    ($test:ident, $($attribute:tt)*) => {
        #[test]
        fn $test() {
            ll1_grammar! {
                #[allow(unused)]
                $($attribute)*
                grammar g;
                skip " ";
                token NAME = r"[a-z]+";
                #[soft(NAME)]
                token IS = "is";
                pub rule column -> Option<&'src str> = test alias:NAME? { alias };
                rule test = precedence { nonassoc = test "=" test; nonassoc = test "is" test; atom = NAME; };
            }
            assert_eq!(g::parse_column("a = b is c is").unwrap(), Some("is"));
            assert_eq!(g::parse_column("a = b is c is d").unwrap_err().span(), 14..15);
            assert_eq!(g::tree_column("a = b is c is d").errors()[0].span(), 14..15);
            assert_eq!(g::GRAMMAR.completions("column", "a = b is c is"), Some(vec!["end of input"]));
            assert!(g::parse_column("a is b = c is d").is_ok());
        }
    };
}

barred_under_a_looser_operator!(a_soft_keyword_stays_barred_after_a_looser_nonassoc_operator,);
barred_under_a_looser_operator!(it_does_in_a_search_too, #[lookahead(*)]);
