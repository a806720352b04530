//! Errors drawn under their source.

use ll1_runtime::{Error, ll1_grammar};
use pretty_assertions::assert_eq;

ll1_grammar! {
    grammar calls;

    skip r"\s+";
    token ID = r"[\p{L}\p{M}]+";
    token TEXT = "\"" .. "\"";

    pub rule file = (call ";")*;
    pub rule text = TEXT;
    rule call = ID ("(" call ** "," ")")?;
}

fn render(src: &str) -> String {
    calls::parse_file(src).unwrap_err().render("in.txt", src)
}

#[track_caller]
fn assert_drawn(drawn: &str, lines: &[&str]) {
    assert_eq!(drawn, lines.join("\n"));
}

/// The source line and the underline of a one-line picture, without the gutter.
fn underlined(drawn: &str) -> Vec<&str> {
    drawn.lines().skip(3).filter_map(|line| Some(line.split_once("| ")?.1)).collect()
}

#[test]
fn the_line_is_shown_and_the_token_underlined() {
    assert_drawn(
        &render("a;\nb extra;\nc;"),
        &[
            "error: expected `;` or `(`, found `extra`",
            " --> in.txt:2:3",
            "  |",
            "2 | b extra;",
            "  |   ^^^^^",
        ],
    );
}

#[test]
fn the_underline_allows_for_tabs() {
    assert_eq!(underlined(&render("\ta\tb;")), ["    a    b;", "         ^"]);
}

#[test]
fn the_underline_allows_for_wide_characters() {
    let drawn = render("名前 漢字;");
    assert_eq!(underlined(&drawn), ["名前 漢字;", "     ^^^^"]);
    assert!(drawn.contains("in.txt:1:4"), "{drawn}");
}

#[test]
fn the_underline_allows_for_combining_characters() {
    assert_eq!(underlined(&render("e\u{301}e\u{301} o\u{308};")), ["e\u{301}e\u{301} o\u{308};", "   ^"]);
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let plain = render("a;\nb c;\nd;");
    assert_eq!(render("a;\r\nb c;\r\nd;"), plain);
    assert_eq!(render("a;\rb c;\rd;"), plain);
    assert_eq!(render("\u{FEFF}a b"), render("a b"));
}

#[test]
fn the_end_of_the_input_is_marked_just_past_the_text() {
    assert_eq!(underlined(&render("abc")), ["abc", "   ^"]);
    let drawn = render("abc\n");
    assert!(drawn.contains("in.txt:2:1") && drawn.contains('^'), "{drawn}");
}

#[test]
fn empty_input_can_be_drawn() {
    let drawn = calls::parse_text("").unwrap_err().render("in.txt", "");
    assert!(drawn.contains("in.txt:1:1") && drawn.contains('^'), "{drawn}");
}

#[test]
fn a_span_over_several_lines_shows_both_ends() {
    assert_drawn(
        &render("a; \"one\ntwo\";"),
        &[
            r#"error: expected ID or end of input, found `"one\ntwo"`"#,
            " --> in.txt:1:4",
            "  |",
            r#"1 | a; "one"#,
            "  |    ^^^^",
            r#"2 | two";"#,
            "  | ^^^^",
        ],
    );
}

#[test]
fn a_missing_closer_points_to_its_opener() {
    assert_drawn(
        &render("f(a,\n  g(b);"),
        &[
            "error: expected `,` or `)`, found `;`",
            " --> in.txt:2:7",
            "  |",
            "1 | f(a,",
            "  |  - this is still open",
            "2 |   g(b);",
            "  |       ^",
        ],
    );
}

#[test]
fn lines_between_two_marks_are_left_out_and_the_gutter_fits_the_last() {
    assert_drawn(
        &render(&format!("f(a{};", "\n".repeat(9))),
        &[
            "error: expected `(`, `,` or `)`, found `;`",
            "  --> in.txt:10:1",
            "   |",
            " 1 | f(a",
            "   |  - this is still open",
            "...",
            "10 | ;",
            "   | ^",
        ],
    );
}

#[test]
fn labels_that_share_a_line_do_not_cross() {
    let src = "f(a; g;";
    assert_eq!(
        underlined(&calls::recover_file(src).errors[0].render("in.txt", src)),
        ["f(a; g;", " - ^", " | |", " | insert `)` here", " this is still open"]
    );
}

#[test]
fn a_line_break_that_is_the_error_is_marked_on_the_line_that_it_ends() {
    let src = "ab\r\ncd";
    assert_eq!(underlined(&Error::new(src, 2..4, "odd").render("in.txt", src)), ["ab", "  ^"]);
}

#[test]
fn only_a_bracket_that_is_open_is_said_to_be() {
    ll1_grammar! {
        grammar pairs;
        pub rule arrow = "<" "a" ">" "->" "a";
        pub rule double = "[" "[" "a" "]" "]";
    }
    assert!(!pairs::parse_arrow("<a>a").unwrap_err().render("", "<a>a").contains("still open"));
    let drawn = pairs::parse_double("[[a]").unwrap_err().render("", "[[a]");
    assert_eq!(underlined(&drawn)[1], "-   ^");
}

#[test]
fn a_recovered_error_shows_its_repair() {
    let first = |src| calls::recover_file(src).errors[0].render("in.txt", src);
    for (src, repair) in [("f(a; g;", "insert `)` here"), ("f(a)); g;", "remove this")] {
        assert!(first(src).contains(repair), "{}", first(src));
    }
}

#[test]
fn a_piece_of_a_longer_text_can_keep_its_line_numbers() {
    let src = "a;\nb c;";
    let error = calls::parse_file(src).unwrap_err().starting_at_line(40);
    assert_eq!((error.line(), error.span()), (41, 5..6));
    let drawn = error.render("in.txt", src);
    assert!(drawn.contains("in.txt:41:3") && drawn.contains("41 | b c;"), "{drawn}");
}

#[test]
fn a_line_of_ten_megabytes_is_shown_through_a_window() {
    let half = "a".repeat(4_999_999) + ";";
    let drawn = render(&format!("{half}x wrong;{half}"));
    assert!(drawn.len() < 1_000 && drawn.contains("in.txt:1:5000003"), "{drawn}");
    let [line, underline] = underlined(&drawn)[..] else { panic!("{drawn}") };
    let marked: String = line
        .chars()
        .zip(underline.chars())
        .filter(|&(_, mark)| mark == '^')
        .map(|(letter, _)| letter)
        .collect();
    assert_eq!(marked, "wrong");
}

#[test]
fn a_huge_token_is_not_shown_whole() {
    for text in ["x".repeat(1_000_000), "x\n".repeat(500_000)] {
        let drawn = render(&format!("\"{text}\""));
        assert!(drawn.len() < 2_000, "{} bytes", drawn.len());
    }
}

#[test]
fn a_source_that_was_not_the_one_parsed_still_gives_the_message() {
    let error = calls::parse_file("a;\nf(a,\n  g(b);").unwrap_err();
    let others: [&[u8]; 5] =
        [b"", b"x", "名前名前名前名前名前".as_bytes(), &[b'\n'; 40], &[0xFF, 0x80, b'\r', 0xE5, 0x90]];
    for other in others {
        assert!(error.render("in.txt", other).starts_with("error: expected `,` or `)`, found `;`"));
    }
}

#[test]
fn any_span_of_your_own_can_be_drawn() {
    let long = "名a".repeat(70);
    for src in ["\u{FEFF}é\r\n\t名\r", &format!("{long}\nb")] {
        for start in 0..src.len() + 2 {
            for end in (0..src.len() + 2).step_by(1 + src.len() / 20) {
                let drawn = Error::new(src, start..end, "odd").render("in.txt", src);
                assert!(drawn.starts_with("error: odd") && drawn.contains('^'), "{drawn}");
                assert!(!drawn.contains(char::REPLACEMENT_CHARACTER), "{drawn}");
            }
        }
    }
}

#[test]
fn a_character_that_cannot_be_seen_is_spelled_out() {
    ll1_grammar! {
        grammar letters;
        pub rule text = "a"*;
    }
    for hidden in ['\u{200B}', '\u{AD}', '\u{A0}', '\u{200D}', '\u{301}'] {
        let error = letters::parse_text(&format!("a{hidden}a")).unwrap_err().to_string();
        assert!(error.ends_with(&format!("found `{}`", hidden.escape_unicode())), "{error}");
    }
    assert_eq!(underlined(&render("a\u{200B};")), ["a\u{FFFD};", " ^"]);
}

#[test]
fn neither_the_source_nor_the_path_can_drive_a_terminal() {
    let src = "a \x1B[2J\x07\u{9B}\u{202E}\0";
    let drawn = calls::parse_file(src).unwrap_err().render("\x1B[31m.txt", src);
    assert!(!drawn.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202E}'), "{drawn:?}");
}
