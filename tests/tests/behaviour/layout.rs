//! `newline`, `indent`, `dedent` and `#[joined]`.

use std::cell::Cell;

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{
    assert_entry_points_agree, expected, leaves, message, messages, on_small_stack, sentences,
};

ll1_grammar! {
    grammar blocks;

    #[joined("(" .. ")", "[" .. "]")]
    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;
    #[label("a name")]
    token NAME = r"[a-z]+";
    token TEXT = "'" .. "'";
    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";

    pub rule file -> String = all:statement* { all.join(" ") };

    #[recover(String::from("?"))]
    rule statement -> String = test:test NEWLINE { format!("{test};") }
        | "if" test:test ":" body:suite otherwise:("else" ":" body:suite { body })? {
            format!("if {test} {body}{}", otherwise.map(|body| format!(" else {body}")).unwrap_or_default())
        };

    rule suite -> String = NEWLINE INDENT all:statement+ DEDENT { format!("{{{}}}", all.join(" ")) };

    #[recover(String::from("?"))]
    pub rule test -> String = name:NAME { name.into() }
        | text:TEXT { text.into() }
        | "(" all:test ** "," ")" { format!("({})", all.join(",")) }
        | "[" all:test ** "," "]" { format!("[{}]", all.join(",")) };
}

const NESTED: &str = "a\nif b:\n  c\n  if d:\n    e\nelse:\n  f\ng\n";
const NESTED_VALUE: &str = "a; if b {c; if d {e;}} else {f;} g;";

fn value(src: &str) -> String {
    blocks::parse_file(src).unwrap_or_else(|error| panic!("{src:?}: {error}"))
}

/// Every error, and what recovery made of the text.
fn recovered(src: &str) -> (Vec<String>, String) {
    assert_entry_points_agree!([src], blocks::parse_file, blocks::recover_file, blocks::tree_file);
    let recovered = blocks::recover_file(src);
    assert_eq!(messages(blocks::tree_file(src).errors()), messages(&recovered.errors));
    (messages(&recovered.errors), recovered.value.unwrap())
}

fn one_error(error: &str, value: &str) -> (Vec<String>, String) {
    (vec![error.into()], value.into())
}

#[test]
fn blocks_follow_the_indentation() {
    assert_eq!(value(NESTED), NESTED_VALUE);
    assert_eq!(value("if a:\n b\n if c:\n         d\n e\n"), "if a {b; if c {d;} e;}");
}

#[test]
fn a_line_with_only_trivia_gives_nothing() {
    assert_eq!(value("\n  \n# one\nif a: # two\n\n      # three\n  b\n# four\n \n  c\n\n"), "if a {b; c;}");
    for empty in ["", "\n", "   ", " # one", "\n\n\t\n"] {
        assert_eq!(value(empty), "", "{empty:?}");
    }
}

#[test]
fn the_end_of_input_supplies_what_is_due() {
    for end in ["", "\n", "  ", " # one", "\n      ", "\n # one"] {
        assert_eq!(value(&format!("if a:\n  if b:\n    c{end}")), "if a {if b {c;}}", "{end:?}");
    }
}

#[test]
fn line_ends_are_trivia_between_joined_brackets() {
    assert_eq!(value("if (a,\nb, [\n      c # one\n\n ]\n):\n  d\n"), "if (a,b,[c]) {d;}");
}

#[test]
fn a_line_end_inside_a_token_or_trivia_begins_no_line() {
    assert_eq!(value("if 'a\n  b':\n  if \\\nc:\n   d\n"), "if 'a\n  b' {if c {d;}}");
}

#[test]
fn every_way_to_save_a_file_gives_the_same_tree() {
    let tree = blocks::tree_file(NESTED).to_sexpr();
    let variants = [
        NESTED.replace('\n', "\r\n"),
        NESTED.replace('\n', "\r"),
        NESTED.replace("  ", "\t"),
        format!("\u{feff}{NESTED}"),
        NESTED.replace("\nif", "\n\x0cif").replace("\n  f", "\n\x0c\n     \x0c  f"),
        NESTED.trim_end().into(),
    ];
    for src in &variants {
        let saved = blocks::tree_file(src);
        assert_eq!((saved.to_sexpr(), messages(saved.errors())), (tree.clone(), vec![]), "{src:?}");
        assert_eq!(&leaves(&saved), src);
    }
}

#[test]
fn tokens_without_text_have_a_place_and_are_not_missing() {
    let tree = blocks::tree_file("if a:\n  b\n\nc");
    let tokens = tree.tokens().filter(|token| !token.is_trivia());
    let places: Vec<_> = tokens.map(|token| (token.text(), token.span().start, token.is_missing())).collect();
    let texts = [
        ("if", 0),
        ("a", 3),
        (":", 4),
        ("\n", 5),
        ("", 8),
        ("b", 8),
        ("\n", 9),
        ("", 10),
        ("c", 11),
        ("", 12),
    ];
    assert_eq!(places, texts.map(|(text, start)| (text, start, false)));
    assert_eq!(
        tree.to_sexpr(),
        r#"(file (statement "if" (test "a") ":" (suite NEWLINE INDENT (statement (test "b") NEWLINE) DEDENT)) (statement (test "c") NEWLINE))"#
    );
}

#[test]
fn a_missing_colon_is_one_error() {
    let error = "1:5: expected `:`, found end of line";
    assert_eq!(recovered("if a\n  b\n  c\nd\n"), one_error(error, "if a {b; c;} d;"));
}

#[test]
fn a_line_indented_too_far_is_one_error() {
    let error = "this line is indented too far: no block begins here";
    assert_eq!(
        recovered("if a:\n  b\n    c\n  d\ne\n"),
        one_error(&format!("3:5: {error}"), "if a {b; c; d;} e;")
    );
    assert_eq!(recovered("a\n  b\n  c\nd\n"), one_error(&format!("2:3: {error}"), "a; b; c; d;"));
    assert_eq!(recovered(" a\nb\n"), one_error(&format!("1:2: {error}"), "a; b;"));
}

#[test]
fn a_dedent_to_no_level_is_one_error() {
    let error = "3:3: the indentation of this line matches that of no block around it";
    assert_eq!(recovered("if a:\n    b\n  c\n    d\ne\n"), one_error(error, "if a {b; c; d;} e;"));
    assert_eq!(recovered("if a:\n    b\n  c\n  d\ne\n"), one_error(error, "if a {b;} c; d; e;"));
}

#[test]
fn a_block_that_is_not_indented_is_one_error() {
    let (errors, value) = recovered("if a:\nb\nc\n");
    assert_eq!(errors, ["2:1: expected an indented block, found `b`"]);
    assert!(value.contains("b;") && value.contains("c;"), "{value}");
}

#[test]
fn a_bracket_left_open_is_one_error() {
    let (errors, value) = recovered("if a:\n  (b, c\n  d\n  if e:\n    f\ng\n");
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_eq!(value, "if a {(b,c); d; if e {f;}} g;");
}

#[test]
fn a_closer_too_many_leaves_the_lines_as_they_are() {
    let (errors, value) = recovered("if a:\n  (b))\n  (c,\nd)\ne\n");
    assert_eq!((errors.len(), &*value), (1, "if a {(b); (c,d);} e;"));
}

#[test]
fn tabs_and_spaces_that_cannot_be_compared_are_one_error() {
    let (errors, value) = recovered("if a:\n\tb\n        c\n\td\ne\n");
    assert_eq!(value, "if a {b; c; d;} e;");
    assert!(
        matches!(&errors[..], [error] if error.starts_with("3:9:") && error.contains("tabs")),
        "{errors:?}"
    );
    assert_eq!(self::value("if a:\n\tif b:\n\t  c\n\td\n"), "if a {if b {c;} d;}");
}

#[test]
fn expected_keeps_the_names_that_messages_avoid() {
    assert_eq!(expected(blocks::parse_file("if a:\nb")), ["INDENT"]);
    assert_eq!(message(blocks::parse_file("a b")), "1:3: expected end of line, found `b`");
    assert_eq!(expected(blocks::parse_file("a b")), ["NEWLINE"]);
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn no_message_has_the_name_of_a_layout_token() {
    let inputs = sentences(&["if a:", "b", "else", "(", "\n", "\n  ", "\n\t"], 4);
    let inputs: Vec<String> = inputs.iter().map(|src| src.replace("\n ", "\n")).collect();
    assert_entry_points_agree!(&inputs, blocks::parse_file, blocks::recover_file, blocks::tree_file);
    for src in &inputs {
        for error in blocks::tree_file(src).errors() {
            let report = error.render("input", src);
            assert!(!["NEWLINE", "INDENT", "DEDENT"].iter().any(|name| report.contains(name)), "{report}");
        }
    }
}

#[test]
fn a_rule_that_ends_in_no_line_end_is_given_none() {
    for src in ["(a,\n b)", "(a, b)\n", "(a, b) # one\n\n"] {
        assert_eq!(blocks::parse_test(src).unwrap(), "(a,b)", "{src:?}");
    }
    assert_eq!(message(blocks::parse_test("a\nb")), "1:2: expected end of input, found end of line");
}

#[test]
fn completions_follow_the_indentation_of_the_cursor() {
    let offers = |prefix, token| blocks::GRAMMAR.completions("file", prefix).unwrap().contains(&token);
    assert!(offers("if a:\n  if b:\n    c\n  ", "else"));
    assert!(!offers("if a:\n  if b:\n    c\n    ", "else"));
    // With no blanks yet, the line may still be at any depth.
    assert!(offers("if a:\n  b\n", "if") && offers("if a:\n  b\n", "DEDENT"));
}

#[test]
fn blocks_without_end_reach_the_limit_of_depth() {
    on_small_stack(|| {
        let src: String = (0..3000).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
        assert_eq!(blocks::parse_file(&src).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(leaves(&blocks::tree_file(&src)), src);
    });
}

ll1_grammar! {
    grammar lines;

    #[joined("[" .. "]")]
    token END = newline;
    token WORD = r"[a-z]+";
    skip " ";

    pub rule file -> Vec<usize> = all:line* { all };
    #[recover(0)]
    rule line -> usize = words:word+ END { words.into_iter().sum() };
    rule word -> usize = WORD { 1 } | "[" words:WORD* "]" { words.len() };
}

#[test]
fn newline_works_alone_and_indentation_then_means_nothing() {
    assert_eq!(lines::parse_file("  a b\n\n c\r\n     [d\ne] f").unwrap(), [2, 1, 3]);
    let inputs = sentences(&["a", "[", "]", "\n", "?"], 4);
    assert_entry_points_agree!(&inputs, lines::parse_file, lines::recover_file, lines::tree_file);
}

ll1_grammar! {
    grammar outline;

    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;
    token WORD = r"[a-z]+";
    #[soft(WORD)]
    token "end";
    skip " ";

    pub rule file -> String = all:item* { all.join(" ") };

    #[lookahead(3)]
    #[recover(String::new())]
    rule item -> String = word:WORD NEWLINE { word.into() }
        | word:WORD NEWLINE INDENT all:item+ DEDENT { format!("{word}({})", all.join(" ")) }
        | "*" section:section { section };

    // Only the line after the block tells which it is.
    #[lookahead(*)]
    rule section -> String = all:block "!" NEWLINE { format!("urgent({all})") }
        | all:block "?" NEWLINE { format!("open({all})") }
        | "-" tried:tried { tried };

    #[backtrack]
    rule tried -> String = all:block "end" NEWLINE { format!("ended({all})") } | all:block { format!("loose({all})") };

    rule block -> String = NEWLINE INDENT all:item+ DEDENT { all.join(" ") };
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn lookahead_sees_across_lines_and_blocks() {
    assert_eq!(outline::parse_file("a\n b\n  c\n d\ne").unwrap(), "a(b(c) d) e");
    assert_eq!(outline::parse_file("*\n a\n  b\n?\n*\n c\n!").unwrap(), "open(a(b)) urgent(c)");
    assert_eq!(outline::parse_file("*-\n a\n  b\nend\n*-\n c\nd").unwrap(), "ended(a(b)) loose(c) d");
    let inputs = sentences(&["a\n", " a\n", "  a\n", "*\n", "*-\n", "!\n", "end\n"], 4);
    let inputs: Vec<String> = inputs.iter().map(|src| src.replace("\n ", "\n")).collect();
    assert_entry_points_agree!(&inputs, outline::parse_file, outline::recover_file, outline::tree_file);
}

ll1_grammar! {
    grammar quoted;

    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;
    token WORD = r"[a-z]+";
    #[push(string)]
    token OPEN = "<";
    skip " ";

    mode string {
        token PIECE = r"[^>]+";
        #[pop]
        token CLOSE = ">";
    }

    pub rule file -> usize = all:item* { all.into_iter().sum() };
    rule item -> usize = (WORD | OPEN PIECE? CLOSE) NEWLINE inner:(INDENT inner:file DEDENT { inner })? {
        1 + 10 * inner.unwrap_or(0)
    };
}

#[test]
fn lines_are_not_read_in_another_mode() {
    assert_eq!(quoted::parse_file("a\n <b\nc\n    d>\n e\nf").unwrap(), 22);
}

#[test]
fn to_remove_the_first_token_of_a_line_does_not_indent_the_next() {
    for (src, mended) in [(")  a\n", "a\n"), ("if a:\n  b\n  ] c\n  d\n", "if a:\n  b\n  c\n  d\n")] {
        let (errors, mut text) = (blocks::recover_file(src).errors, String::from(src));
        let fix = errors[0].fix().unwrap();
        text.replace_range(fix.span(), fix.text());
        assert_eq!(text, mended);
    }
}

thread_local!(static SCANS: Cell<usize> = const { Cell::new(0) });

fn never_closed(_matched: &str, _rest: &str) -> Option<usize> {
    SCANS.set(SCANS.get() + 1);
    Some(usize::MAX)
}

ll1_grammar! {
    grammar noisy;

    #[joined("(" .. ")")]
    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;
    token NAME = r"[a-z]+";
    #[scan(never_closed)]
    token NOISE = "$";
    skip " ";

    pub rule file = statement*;
    rule statement = "if" value ":" NEWLINE INDENT statement+ DEDENT | value NEWLINE;
    rule value = NAME | NOISE | "(" value ** "," ")";
}

#[test]
fn trials_in_other_blocks_do_not_each_read_a_run_of_unmatched_text() {
    let src = format!("if (a, b\n  if a\n{}$", "§".repeat(1000));
    assert_eq!(leaves(&noisy::tree_file(&src)), src);
    assert!((1..20).contains(&SCANS.get()), "its end was come to {} times", SCANS.get());
}
