//! What follows a repair is lexed as it would be in the mended text.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, message, messages, sentences};

ll1_grammar! {
    grammar strings;

    skip r"\s+";
    token ID = r"[a-z]+";
    #[push(string)]
    token OPEN = "\"";
    mode string {
        token TEXT = r#"[^"\n]+"#;
        #[pop]
        token CLOSE = "\"";
    }

    pub rule file -> Vec<(&'src str, Option<&'src str>)> = (key:ID "=" OPEN text:TEXT? CLOSE { (key, text) })*;
}

#[test]
fn a_supplied_quote_pops_its_mode() {
    let text = format!("a = \"open\n{}", "b = \"good\"\n".repeat(100));
    let recovered = strings::recover_file(&text);
    assert_eq!(messages(&recovered.errors), [r#"1:10: expected `"`, found `\n`"#]);
    assert_eq!(
        recovered.value.unwrap(),
        [vec![("a", Some("open"))], vec![("b", Some("good")); 100]].concat()
    );
    let tree = strings::tree_file(&text);
    assert_eq!(tree.tokens().filter(|token| token.is_missing() || token.is_error()).count(), 1);
    let inputs = sentences(&["a", "=", "\"", "\n"], 5);
    assert_entry_points_agree!(inputs, strings::parse_file, strings::recover_file, strings::tree_file);
}

ll1_grammar! {
    grammar numbers;

    skip " ";
    token ID = r"[a-z]+";
    token NEWLINE = "\n";
    #[push(value)]
    token EQUALS = "=";
    mode value {
        skip " ";
        #[pop]
        token NUM = r"[0-9]+";
    }

    pub rule file -> Vec<Option<(&'src str, &'src str)>> = line ++ NEWLINE;
    #[recover(None)]
    rule line -> Option<(&'src str, &'src str)> = key:ID "=" value:NUM { Some((key, value)) };
}

#[test]
fn unmatched_text_does_not_run_on_over_a_line_end() {
    let recovered = numbers::recover_file("a = oops\nb = 2");
    assert_eq!(messages(&recovered.errors), ["1:5: expected NUM, found `oops`"]);
    assert_eq!(recovered.value.unwrap(), [None, Some(("b", "2"))]);
}

ll1_grammar! {
    grammar quotes;

    skip " ";
    #[label("a key")]
    token KEY = r#""[a-z]*""#;
    #[push(value)]
    token EQUALS = "=";
    mode value {
        skip " ";
        #[label("a string")]
        #[pop]
        token STRING = r#""([^"\\\n]|\\[nt])*""#;
    }

    pub rule pair = KEY "=" STRING;
}

#[test]
fn a_broken_string_is_named_after_the_token_of_its_own_mode() {
    assert_eq!(message(quotes::parse_pair(r#""A" = """#)), r#"1:1: malformed key: `"A"`"#);
    let text = r#""a" = "b\qc""#;
    assert_eq!(
        quotes::parse_pair(text).unwrap_err().render("input", text),
        r#"error: malformed string: `"b\qc"`
 --> input:1:7
  |
1 | "a" = "b\qc"
  |       ^^--^^
  |         |
  |         this escape is not valid"#
    );
}

ll1_grammar! {
    grammar markup;

    #[push(tag)]
    token OPEN = "<";
    token WORDS = r"[a-z ]+";
    mode tag {
        skip " ";
        token NAME = r"[a-z]+";
        #[pop]
        #[push(body)]
        token END = ">";
    }
    mode body {
        token CODE = r"[^<]+";
        #[pop]
        token CLOSE = "</>";
    }

    pub rule page -> Vec<&'src str> = (WORDS | "<" NAME ">" code:CODE "</>" { code })*;
}

#[test]
fn a_token_that_pops_and_pushes_replaces_the_mode() {
    assert_eq!(markup::parse_page("a b<c >1 > 0</> d<e>!</>").unwrap(), ["a b", "1 > 0", " d", "!"]);
    let recovered = markup::recover_page("<c 1 + 2</> d");
    assert_eq!(messages(&recovered.errors), ["1:4: expected `>`, found `1`"]);
    assert_eq!(recovered.value.unwrap(), [" 1 + 2", " d"]);
}

ll1_grammar! {
    grammar division;

    skip " ";
    token ID = r"[a-z]+";
    #[contextual]
    token REGEX = r"/[^/\n]+/";

    pub rule statements -> Vec<Vec<&'src str>> = ("let" "(" operands:(ID | REGEX) ++ "/" ")" { operands })*;
}

#[test]
fn a_supplied_token_decides_what_is_looked_for_after_it() {
    let recovered = division::recover_statements("let /a b/ / c) let (d)");
    assert_eq!(messages(&recovered.errors), ["1:5: expected `(`, found `/a b/`"]);
    assert_eq!(recovered.value.unwrap(), [vec!["/a b/", "c"], vec!["d"]]);
}

ll1_grammar! {
    grammar templates;

    skip r"\s+";
    token ID = r"[a-z]+";
    #[push(template)]
    token OPEN = "`";
    mode template {
        token TEXT = r"[^`]+";
        #[pop]
        token CLOSE = "`";
    }

    pub rule file -> Vec<&'src str> = (key:ID "=" (ID | OPEN TEXT? CLOSE) ";" { key })*;
}

#[test]
fn a_repair_does_not_open_a_string_to_swallow_later_errors() {
    let recovered = templates::recover_file("a = ; b = x; c = y; d z; e = w;");
    assert_eq!(recovered.errors.iter().map(|error| error.column()).collect::<Vec<_>>(), [5, 23]);
    assert_eq!(recovered.value.unwrap(), ["a", "b", "c", "d", "e"]);
}
