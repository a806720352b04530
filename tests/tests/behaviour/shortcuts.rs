//! The lexer takes shortcuts for blanks, punctuation and long runs. None of them may change a token.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::sentences;

ll1_grammar! {
    grammar runs;

    skip r"\s+";
    skip r"#.*";
    token WORD = r"[a-z_\p{Greek}][a-z0-9_\p{Greek}]*";
    token NUM = r"[0-9]+(\.[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\])*""#;

    pub rule tokens -> Vec<&'src str> = (WORD | NUM | STRING | "," | "`" | "{" | "/" | ":")*;
}

#[track_caller]
fn assert_tokens(src: &str, tokens: &[&str]) {
    assert_eq!(runs::parse_tokens(src).unwrap(), tokens);
    let tree = runs::tree_tokens(src);
    let leaves: Vec<_> = tree.tokens().filter(|token| !token.is_trivia()).map(|token| token.text()).collect();
    assert_eq!(leaves, tokens);
}

#[test]
fn a_run_of_any_length_stops_at_the_neighbours_of_its_class() {
    for length in 1..70 {
        let (word, number) = ("z".repeat(length), "9".repeat(length));
        for after in ["`", "{", "/", ":"] {
            let padding = ",".repeat(20);
            let rest = [&[after][..], &[","; 20]].concat();
            assert_tokens(&format!("{word}{after}{padding}"), &[&[&word[..]], &rest[..]].concat());
            assert_tokens(&format!("{number}{after}{padding}"), &[&[&number[..]], &rest[..]].concat());
        }
        assert_tokens(&word, &[&word]);
    }
}

#[test]
fn a_run_goes_on_through_escapes_and_other_scripts_wherever_they_are() {
    for before in 0..40 {
        let (head, tail) = ("a".repeat(before), "b".repeat(40 - before));
        let tokens = [format!("{head}λ{tail}"), format!("\"{head}\\\"é\x7F{tail}\""), format!("1{before}.5")];
        assert_tokens(&tokens.join(","), &[&tokens[0], ",", &tokens[1], ",", &tokens[2]]);
        assert_tokens(&format!("{}\u{2003}\x0B a #{head}é{tail}\rb", " ".repeat(before)), &["a", "b"]);
    }
}

#[test]
fn a_byte_outside_the_class_is_refused_wherever_it_is() {
    for before in 0..40 {
        let (head, tail) = ("a".repeat(before), "b".repeat(40 - before));
        assert_eq!(runs::parse_tokens(&format!("\"{head}\x1F{tail}\"")).unwrap_err().span().start, 0);
        assert_eq!(runs::parse_tokens(&format!("{head}é{tail}")).unwrap_err().span().start, before);
    }
}

ll1_grammar! {
    grammar overlaps;

    skip r" +";
    skip r"\t-";
    token BREAK = r" *\n";
    token RANGE = r"-+>";

    pub rule tokens -> Vec<&'src str> = (BREAK | RANGE | "-" | ">" | "\t" | " >")*;
}

/// The tokens by the stated rule, that the longest match wins, without the trivia.
fn longest_matches(mut src: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while !src.is_empty() {
        let run = |of| src.len() - src.trim_start_matches(of).len();
        let run_then = |of, last| src[run(of)..].starts_with(last).then(|| run(of) + 1);
        let literal = [" >", "\t-"].iter().any(|text| src.starts_with(text)).then_some(2);
        let length = run_then(' ', '\n').or(run_then('-', '>')).or(literal).unwrap_or(run(' ').max(1));
        let token;
        (token, src) = src.split_at(length);
        tokens.extend((token != "\t-" && !token.ends_with(' ')).then_some(token));
    }
    tokens
}

#[test]
fn blanks_and_punctuation_yield_to_longer_tokens_that_begin_with_them() {
    for words in sentences(&["_", "\t", "\n", "-", ">"], 5) {
        let src = words.replace(' ', "").replace('_', " ");
        assert_eq!(overlaps::parse_tokens(&src).unwrap(), longest_matches(&src), "{src:?}");
    }
}
