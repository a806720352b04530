//! Tokens that run to a closer, or to where a scanner says.

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{leaves, message, messages};

ll1_grammar! {
    grammar delimited;

    skip r"\s+";
    #[label("a comment")]
    skip COMMENT = "/*" .. "*/";
    #[nested]
    skip "(*" .. "*)";
    token ID = r"[a-z]+";
    token RAW = "<<" .. ">>";
    #[label("a string")]
    token STRING = "'" .. "'";

    pub rule items -> Vec<&'src str> = (ID | RAW | STRING | "<" | "<<=" | "(" | "*" | "/")*;
}

#[test]
fn a_delimited_token_ends_at_the_next_closer() {
    assert_eq!(delimited::parse_items("/*a*/ x /*b*/").unwrap(), ["x"]);
    assert_eq!(delimited::parse_items("<<a << >\nb>> '' 'é'").unwrap(), ["<<a << >\nb>>", "''", "'é'"]);
}

#[test]
fn the_closer_cannot_overlap_the_opener() {
    assert_eq!(delimited::parse_items("/*/ a */ b /**/ (*) c *)").unwrap(), ["b"]);
}

#[test]
fn only_a_nested_token_nests() {
    assert_eq!(delimited::parse_items("(* a (* b *) c *) d").unwrap(), ["d"]);
    assert_eq!(delimited::parse_items("/* a /* b */ c */").unwrap(), ["c", "*", "/"]);
}

#[test]
fn tokens_that_begin_like_an_opener_are_still_found() {
    assert_eq!(delimited::parse_items("< ( * / <<=").unwrap(), ["<", "(", "*", "/", "<<="]);
}

#[test]
fn an_unclosed_token_is_one_error_at_its_opener_that_says_what_is_unclosed() {
    let cases = [
        ("a /* b § c", "1:3: unclosed comment: `/*` is never closed by `*/`"),
        ("a 'b\n§ c", "1:3: unclosed string: `'` is never closed by `'`"),
        ("a (* (* b *) c", "1:3: `(*` is never closed by `*)`"),
    ];
    for (src, line) in cases {
        assert_eq!(message(delimited::parse_items(src)), line);
        assert_eq!(messages(&delimited::recover_items(src).errors), [line]);
        assert_eq!(leaves(&delimited::tree_items(src)), src);
    }
    assert_eq!(delimited::parse_items("a << b").unwrap_err().span(), 2..4);
}

#[test]
fn many_unclosed_openers_are_still_one_error() {
    for opener in ["/* ", "(* ", "<< "] {
        assert_eq!(delimited::tree_items(&opener.repeat(200_000)).errors().len(), 1);
    }
}

fn here_document(matched: &str, rest: &str) -> Option<usize> {
    let closer = format!("\n{}", &matched[2..]);
    Some(rest.find(&closer)? + closer.len())
}

fn counted(matched: &str, _rest: &str) -> Option<usize> {
    Some(matched.trim_end_matches(':').parse().unwrap_or(usize::MAX))
}

ll1_grammar! {
    grammar scanned;

    skip r"\s+";
    #[scan(counted)]
    skip r"0[0-9]+:";
    token ID = r"[a-z]+";
    #[scan(here_document)]
    #[label("a here-document")]
    token HERE = r"<<[A-Z]+";
    #[scan(self::counted)]
    token COUNTED = r"[0-9]+:";

    pub rule items -> Vec<&'src str> = (ID | HERE | COUNTED)*;
}

#[test]
fn a_scanner_says_how_much_more_belongs_to_the_token() {
    assert_eq!(scanned::parse_items("a <<END\n§ END\nEND b").unwrap(), ["a", "<<END\n§ END\nEND", "b"]);
    assert_eq!(scanned::parse_items("0:3:a bc2:é").unwrap(), ["0:", "3:a b", "c", "2:é"]);
}

#[test]
fn trivia_can_be_scanned_too() {
    assert_eq!(scanned::parse_items("a 03:§bc").unwrap(), ["a", "c"]);
}

#[test]
fn a_scanner_that_gives_none_makes_one_error_at_the_opener() {
    let errors = scanned::recover_items("a <<END\n§ b §").errors;
    assert_eq!(messages(&errors), ["1:3: unclosed here-document: `<<END` is never closed"]);
}

#[test]
fn a_length_past_the_end_or_inside_a_character_is_an_error() {
    for src in ["a 9:b", "a 1:é", "a 99999999999999999999999:b"] {
        let error = scanned::parse_items(src).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::Syntax, 2), "{src}");
        assert_eq!(leaves(&scanned::tree_items(src)), src);
    }
}

fn length_prefixed(_matched: &[u8], rest: &[u8]) -> Option<usize> {
    rest.first().map(|&length| 1 + usize::from(length))
}

ll1_grammar! {
    #[bytes]
    grammar packets;

    #[scan(length_prefixed)]
    token PACKET = "P";

    pub rule stream -> Vec<&'src [u8]> = PACKET*;
}

#[test]
fn under_bytes_a_scanner_takes_bytes() {
    assert_eq!(packets::parse_stream(b"P\x01\xC3P\0").unwrap(), [&b"P\x01\xC3"[..], b"P\0"]);
}

ll1_grammar! {
    grammar patterned;

    skip r"\s+";
    skip r"//.*";
    #[label("a string")]
    token STRING = r#""([^"\\\n]|\\.)*""#;

    pub rule strings -> Vec<&'src str> = STRING*;
}

#[test]
fn a_megabyte_of_escapes_is_one_token() {
    let src = format!("\"{}\"", r#"a\"\\"#.repeat(200_000));
    assert_eq!(patterned::parse_strings(&src).unwrap(), [&src]);
}

#[test]
fn a_million_comment_lines_are_skipped() {
    assert_eq!(patterned::parse_strings(&("// c\n".repeat(1_000_000) + "\"\"")).unwrap(), ["\"\""]);
}

#[test]
fn an_unclosed_string_of_a_pattern_is_one_error_at_its_quote() {
    let recovered = patterned::recover_strings("\"a\" \"b c\n\"d\"");
    assert_eq!(messages(&recovered.errors), ["1:5: unclosed string: `\"` is never closed"]);
}

#[test]
fn a_literal_that_is_one_of_the_strings_does_not_hide_an_unclosed_one() {
    ll1_runtime::ll1_grammar! {
        grammar imports;
        skip " ";
        token PATH = r#""[^"\n]*""#;
        pub rule line = "import" PATH ";" | "\"v1\"";
    }
    assert_eq!(message(imports::parse_line("import \"a;")), "1:8: unclosed PATH: `\"` is never closed");
}
