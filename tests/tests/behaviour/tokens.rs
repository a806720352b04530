//! Literals, patterns, trivia, case and bytes.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{expected, leaves, message, sorted};

ll1_grammar! {
    #[allow(deprecated, reason = "it is meant as text")]
    grammar ties;

    skip r"\s+";
    skip r";[^\n]*";
    skip r"//.*";
    skip r"\A#!.*";
    token HEX = r"[a-f]+";
    token ID = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token FLOAT = r"[0-9]+\.[0-9]+";
    token INT = r"[0-9]+";
    token PLUS = "+";

    pub rule kinds -> Vec<&'src str> = kind*;
    rule kind -> &'src str
        = HEX { "HEX" } | ID { "ID" } | FLOAT { "FLOAT" } | INT { "INT" }
        | "if" | "a" | "<" | "<=" | "<<=" | "." | ".." | "/" | "#" | "!" | "[a]*" | "\\" | "→";
    pub rule pluses = PLUS "+";
}

#[track_caller]
fn assert_kinds(src: &str, kinds: &[&str]) {
    assert_eq!(ties::parse_kinds(src).unwrap(), kinds);
}

#[test]
fn the_longest_match_wins() {
    assert_kinds("iffy abz", &["ID", "ID"]);
    assert_kinds("<<=<=<", &["<<=", "<=", "<"]);
}

#[test]
fn a_longer_token_that_fails_falls_back_to_a_shorter_one() {
    assert_kinds("<<", &["<", "<"]);
    assert_kinds("1..2.5.", &["INT", "..", "FLOAT", "."]);
}

#[test]
fn on_a_tie_a_literal_wins_and_then_the_earlier_declaration() {
    assert_kinds("if a ab", &["if", "a", "HEX"]);
}

#[test]
fn a_plain_string_is_never_a_pattern() {
    assert_kinds(r"[a]* \ →", &["[a]*", "\\", "→"]);
}

#[test]
fn a_named_literal_is_the_same_token_as_its_text() {
    let tree = ties::tree_pluses("++");
    assert!(tree.errors().is_empty());
    assert!(tree.tokens().map(|token| token.kind()).eq([ties::TokenKind::PLUS; 2]));
}

#[test]
fn identifiers_may_be_unicode() {
    assert_kinds("größe 名前\u{2003}é", &["ID", "ID", "ID"]);
}

#[test]
fn a_line_comment_ends_with_its_line() {
    assert_kinds("if ; a\n/ // b\n! // c", &["if", "/", "!"]);
}

#[test]
fn a_dot_matches_neither_kind_of_line_end() {
    assert_kinds("// b\rif", &["if"]);
    assert_eq!(ties::tree_kinds("// b\r\n").tokens().next().unwrap().text(), "// b");
}

#[test]
fn a_byte_order_mark_is_trivia_only_at_the_start() {
    assert_kinds("\u{FEFF}if", &["if"]);
    assert_kinds("\u{FEFF}", &[]);
    assert!(ties::tree_kinds("\u{FEFF}if").tokens().next().unwrap().is_trivia());
    assert_eq!(ties::parse_kinds("if \u{FEFF}").unwrap_err().span(), 3..6);
}

#[test]
fn an_anchored_pattern_matches_only_at_the_start_of_the_input() {
    assert_kinds("#! a\nif", &["if"]);
    assert_kinds("\u{FEFF}#! a\nif", &["if"]);
    assert_kinds(" #! a", &["#", "!", "a"]);
    assert_kinds("#! a\n#! a", &["#", "!", "a"]);
    assert_eq!(leaves(&ties::tree_kinds("\u{FEFF}#! a\nif")), "\u{FEFF}#! a\nif");
}

ll1_grammar! {
    grammar lines;

    skip r"[ \t]+";
    token NEWLINE = r"\r\n|\r|\n";
    token WORD = r"(?x) [a-z]+   # letters
                        [0-9]*   # then digits";

    pub rule file -> Vec<Vec<&'src str>> = (WORD*) ++ NEWLINE;
    pub rule word = WORD;
}

#[test]
fn newlines_can_be_tokens() {
    assert_eq!(lines::parse_file("a b1\r\n\nc").unwrap(), [vec!["a", "b1"], vec![], vec!["c"]]);
    assert_eq!(message(lines::parse_word("a\r\n")), r"1:2: expected end of input, found `\r\n`");
}

ll1_grammar! {
    #[ignore_case]
    grammar sql;

    skip " ";
    token NAME = r"[a-z]+";

    pub rule query -> (&'src str, &'src str) = keyword:("select" | "kill" | "né") name:NAME { (keyword, name) };
}

ll1_grammar! {
    grammar one_token;

    skip " ";
    #[ignore_case]
    token BEGIN = "begin";
    #[ignore_case]
    token UNIT = r"[0-9]+[j-s]";

    pub rule block = "begin" UNIT* "end";
}

#[test]
fn ignore_case_on_the_grammar_covers_its_literals_but_not_its_patterns() {
    assert_eq!(sql::parse_query("SeLeCt a").unwrap(), ("SeLeCt", "a"));
    assert_eq!(expected(sql::parse_query("select A")), ["NAME"]);
}

#[test]
fn ignore_case_on_a_token_covers_only_that_token() {
    assert!(one_token::parse_block("BEGIN 1k 2K end").is_ok());
    assert!(one_token::parse_block("begin END").is_err());
}

#[test]
fn ascii_letters_match_only_ascii_letters() {
    const KELVIN: char = '\u{212A}';
    const LONG_S: char = '\u{17F}';
    assert!(sql::parse_query(&format!("{KELVIN}ill a")).is_err());
    assert!(sql::parse_query(&format!("{LONG_S}elect a")).is_err());
    assert!(one_token::parse_block(&format!("begin 1{KELVIN} end")).is_err());
    assert!(sql::parse_query("Né a").is_ok());
}

ll1_grammar! {
    #[bytes]
    grammar lookalikes;

    skip " ";
    token WORD = r"[\x00-\x1F!-\xFF]+";
    #[ignore_case]
    token "in", "a_1", "interval", "intervals", "current_date", "current_time";

    pub rule kinds -> Vec<usize> = (
        | "in" { 0 } | "a_1" { 1 } | "interval" { 2 } | "intervals" { 3 } | "current_date" { 4 }
        | "current_time" { 5 } | "Exact" { 6 } | WORD { 7 }
    )*;
}

#[test]
fn a_word_is_a_keyword_only_if_it_differs_from_one_in_no_more_than_case() {
    let keywords = ["in", "a_1", "interval", "intervals", "current_date", "current_time", "Exact"];
    let kind = |word: &[u8]| {
        let is_it = |&keyword: &&str| match keyword {
            "Exact" => word == keyword.as_bytes(),
            _ => word.eq_ignore_ascii_case(keyword.as_bytes()),
        };
        keywords.iter().position(is_it).unwrap_or(keywords.len())
    };
    for keyword in keywords.map(str::as_bytes) {
        let mut words =
            vec![keyword.to_ascii_uppercase(), [keyword, b"\0"].concat(), [keyword, b"s"].concat()];
        for index in 0..keyword.len() {
            words.push(keyword[..=index].to_vec());
            words.extend((0..8).map(|bit| {
                let mut word = keyword.to_vec();
                word[index] ^= 1 << bit;
                word
            }));
        }
        let blanks = [b' '; 20];
        for word in &words {
            for (before, after) in [(0, 0), (20, 0), (20, 1), (0, 20), (20, 20)] {
                let text = [&blanks[..before], word, &blanks[..after]].concat();
                assert_eq!(lookalikes::parse_kinds(&text).unwrap(), [kind(word)], "{}", text.escape_ascii());
            }
        }
    }
}

ll1_grammar! {
    #[bytes]
    grammar binary;

    skip " ";
    token ANY = r"'.'";
    token HIGH = r"[\xF0-\xFF]+";
    token WORD = r"(?u)\p{Greek}+";
    token RAW = "<" .. ">";

    pub rule values -> Vec<&'src [u8]> = (ANY | HIGH | WORD | RAW | "é")*;
}

#[test]
fn under_bytes_patterns_match_bytes() {
    let values = binary::parse_values(b"'\xE9' \xFF\xFE <\x80\0>").unwrap();
    assert_eq!(values, [&b"'\xE9'"[..], b"\xFF\xFE", b"<\x80\0>"]);
    assert!(binary::parse_values("'é'".as_bytes()).is_err());
}

#[test]
fn under_bytes_literals_and_unicode_patterns_match_utf8() {
    assert_eq!(binary::parse_values("\u{FEFF}αβ é".as_bytes()).unwrap(), ["αβ".as_bytes(), "é".as_bytes()]);
}

#[test]
fn bytes_that_are_not_utf8_are_escaped_in_errors_and_kept_in_trees() {
    let src = b"'\xE9' \x80";
    let tree = binary::tree_values(src);
    assert!(tree.errors()[0].to_string().starts_with("1:5: "));
    assert!(tree.errors()[0].to_string().ends_with(r"found `\x80`"));
    assert!(tree.errors()[0].render("in.bin", src).contains('^'));
    assert_eq!(tree.tokens().flat_map(|token| token.text()).copied().collect::<Vec<u8>>(), src);
    assert_eq!(binary::GRAMMAR.completions("values", src), Some(vec![]));
}

ll1_grammar! {
    grammar soft;

    skip " ";
    token NAME = r"[a-z]+";
    #[soft(NAME)]
    token FROM = "from";
    #[soft(NAME)]
    #[ignore_case]
    token AS = "as";

    pub rule import -> &'src str = "from" name:NAME { name };
    pub rule statement -> &'src str = "from" NAME { "import" } | NAME "=" NAME { "assignment" };
    pub rule aliases -> Vec<(&'src str, Option<&'src str>)> = (name:NAME alias:(AS a:NAME { a })? { (name, alias) }) ++ ",";
    pub rule names -> Vec<&'src str> = names:NAME* "from" NAME { names };
}

#[test]
fn a_soft_keyword_is_a_name_where_the_grammar_cannot_take_it() {
    assert_eq!(soft::parse_import("from from").unwrap(), "from");
    assert_eq!(soft::parse_aliases("as AS as, from").unwrap(), [("as", Some("as")), ("from", None)]);
    assert_eq!(soft::parse_statement("as = from").unwrap(), "assignment");
}

#[test]
fn the_keyword_wins_where_both_are_possible() {
    assert_eq!(soft::parse_statement("from a").unwrap(), "import");
    assert_eq!(expected(soft::parse_statement("from = a")), ["NAME"]);
    assert_eq!(soft::parse_names("a as from from").unwrap(), ["a", "as"]);
}

#[test]
fn a_name_is_never_a_soft_keyword() {
    assert_eq!(expected(soft::parse_import("a a")), ["from"]);
}

#[test]
fn a_soft_keyword_is_listed_only_where_it_is_a_keyword() {
    assert_eq!(expected(soft::parse_import("from")), ["NAME"]);
    assert_eq!(expected(soft::parse_statement("=")), ["NAME", "from"]);
    assert_eq!(sorted(soft::GRAMMAR.first("aliases").unwrap()), ["NAME"]);
}

#[test]
fn in_a_tree_a_soft_keyword_has_the_kind_that_it_was_taken_as() {
    let tree = soft::tree_import("from from");
    let kinds: Vec<_> = tree.tokens().filter(|token| !token.is_trivia()).map(|token| token.kind()).collect();
    assert_eq!(kinds, [soft::TokenKind::FROM, soft::TokenKind::NAME]);
}

#[test]
fn a_soft_keyword_that_recovery_supplies_for_a_name_is_read_as_one() {
    ll1_grammar! {
        grammar mixfix;

        skip " ";
        token NAME = r"[a-z]+";
        #[soft(NAME)]
        token KEY = "k";

        pub rule start = "(" value KEY?;
        #[greedy]
        rule value = precedence {
            postfix = value NAME NAME;
            left = value "(" value NAME value;
            atom = "(";
        };
    }
    // The postfix operator takes every name, so no repair can finish the other one.
    let tree = mixfix::tree_start("( ( ( ( ab ( ab ab");
    assert!(mixfix::recover_start("( ( ( ( ab ( ab ab").value.is_none(), "{}", tree.to_sexpr());
}
