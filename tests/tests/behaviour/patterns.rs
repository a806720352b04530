//! Parts of patterns, look-ahead, anchors, and letter case under flags.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::message;

ll1_grammar! {
    grammar numbers;

    skip " ";
    token FLOAT = r"(?&DIGITS)\.(?&DIGITS)|(?&DIGITS)\.(?![.A-Za-z])";
    token INTEGER = r"(?&DIGITS)";
    token NAME = r"[A-Za-z]+";
    pattern DIGITS = r"(?&DIGIT)+";
    pattern DIGIT = r"[0-4]|[5-9]";

    pub rule all -> Vec<&'src str> = (INTEGER | FLOAT | NAME | "." | "..")*;
}

#[test]
fn look_ahead_keeps_a_float_out_of_a_range_and_a_method_call() {
    assert_eq!(numbers::parse_all("0..MAX").unwrap(), ["0", "..", "MAX"]);
    assert_eq!(numbers::parse_all("1.foo").unwrap(), ["1", ".", "foo"]);
    assert_eq!(numbers::parse_all("19. 1.57 1.").unwrap(), ["19.", "1.57", "1."]);
}

ll1_grammar! {
    grammar looks;

    skip r" +(?![ !])";
    token LABEL = r"[a-zé]+(?= *:)";
    token LAST = r"[a-zé]+(?=;|$)";
    token SHORT = r"[0-9]+(?![0-9]*x)|[0-9]+(?=00)";
    token WORD = r"[a-zé]+";

    pub rule all -> Vec<String> = (
        text:LABEL { format!("label {text}") }
        | text:LAST { format!("last {text}") }
        | text:SHORT { format!("short {text}") }
        | text:(WORD | ":" | ";" | "0") { text.into() }
    )*;
}

#[test]
fn where_look_ahead_fails_the_next_best_match_wins() {
    assert_eq!(looks::parse_all("é  :b c;d").unwrap(), ["label é", ":", "b", "last c", ";", "last d"]);
    assert_eq!(looks::parse_all("1200x 12").unwrap(), ["short 12", "0", "0", "x", "short 12"]);
    assert!(message(looks::parse_all("a !")).starts_with("1:2: "));
}

ll1_grammar! {
    grammar flags;

    pattern HEX = r"[a-f] ";
    #[ignore_case]
    token VERBOSE = r"(?x) [a-z\x20]+ ! # and a comment with (?=";
    #[ignore_case]
    token PARTLY = r"0x(?-i:[a-z])";
    #[ignore_case]
    token WITH_PART = r"(?x) 1 (?&HEX) [(?=]";

    pub rule any -> &'src str = VERBOSE | PARTLY | WITH_PART;
}

#[test]
fn ignoring_case_keeps_the_flags_of_a_pattern() {
    assert!(flags::parse_any("aB cd!").is_ok());
    assert!(flags::parse_any("0Xa").is_ok());
    assert!(flags::parse_any("0xA").is_err());
    assert!(flags::parse_any("1F =").is_ok());
    assert!(flags::parse_any("\u{212A}!").is_err());
}

ll1_grammar! {
    #[bytes]
    grammar raw;

    #[ignore_case]
    token WORD = r"(?u:é)[^a-z]";

    pub rule word = WORD;
}

#[test]
fn ignoring_case_keeps_bytes_and_characters_apart() {
    assert!(raw::parse_word(b"\xC3\xA9\xFF").is_ok());
    assert!(raw::parse_word(b"\xC3\x89\xFF").is_ok());
    assert!(raw::parse_word(b"\xC3\xA9A").is_err());
}

ll1_grammar! {
    grammar shebang;

    skip r"\s+";
    skip r"\A#.*";
    skip "#|" .. "|#";
    token ID = r"[a-z]+";

    pub rule names -> Vec<&'src str> = ID*;
}

#[test]
fn an_anchored_pattern_and_delimited_text_compete_by_length() {
    assert_eq!(shebang::parse_names("#| a\nb |# c").unwrap(), ["c"]);
    assert_eq!(shebang::parse_names("#| a |# b\nc #| d |# e").unwrap(), ["c", "e"]);
    assert_eq!(shebang::parse_names("\u{FEFF}#| a\nb |# c").unwrap(), ["c"]);
}
