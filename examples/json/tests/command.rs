//! The `json` command, and through it what all the examples share.

use std::fs;
use std::io::Write;

use example_common::testing::{Binary, Outcome, as_people_save};

const JSON: Binary = Binary(env!("CARGO_BIN_EXE_json"));
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

#[test]
fn a_file_is_printed_as_json() {
    let path = format!("{SCRATCH}/printed.json");
    fs::write(&path, "[ 1, \"\\u00e9\" ]\n").unwrap();
    assert_eq!(JSON.run(&[&path], ""), Outcome::success("[1,\"é\"]\n"));
}

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    for input in as_people_save("{\n  \"é\": \"😀\"\n}\n") {
        assert_eq!(JSON.run(&[], input), Outcome::success("{\"é\":\"😀\"}\n"));
    }
    for input in as_people_save("[1 2,\n\"é\",,\n3]\n") {
        let outcome = JSON.run(&["--short"], input);
        assert_eq!(outcome.places(), ["<stdin>:1:4", "<stdin>:2:5"]);
    }
}

#[test]
fn every_error_is_reported_and_no_value_is_guessed() {
    let input = "[\"\\uD800\",\n{\"a\" 1},\n\"\\uDC00\",\n[true false]]";
    let outcome = JSON.run(&["--short"], input);
    assert_eq!((outcome.code, &*outcome.stdout), (1, ""));
    let places = ["<stdin>:1:2", "<stdin>:2:6", "<stdin>:3:1", "<stdin>:4:7"];
    assert_eq!(outcome.places(), places);
}

#[test]
fn a_comment_is_one_error_that_names_it() {
    let outcome = JSON.run(&["--short"], "// saved 2022-03-13\n[1, 2, 3,\n/* 4, 5 */ 6]");
    assert_eq!(outcome.places(), ["<stdin>:1:1", "<stdin>:3:1"]);
    assert_eq!(outcome.stderr.matches("found a comment").count(), 2, "{}", outcome.stderr);
}

#[test]
fn only_so_many_errors_are_rendered() {
    let input = format!("[{}0]", "{\"a\" 1, \"b\": 2},\n".repeat(130));
    let rendered = JSON.run(&[], &input).stderr;
    assert_eq!(rendered.matches("--> <stdin>").count(), 100);
    assert!(rendered.contains("note: 30 more in <stdin>"), "{rendered}");
    assert_eq!(JSON.run(&["--short"], &input).places().len(), 130);
}

#[test]
fn another_encoding_is_named_and_placed() {
    for (input, start) in [
        (&b"[\n \"caf\xE9\"]"[..], "<stdin>:2:6: the byte 0xE9"),
        (b"\xFF\xFE[\0\n\0\x00\xD8]\0", "<stdin>:2:1: the UTF-16 surrogate"),
        (b"[\0]\0", "<stdin>:1:1: the input is probably UTF-16"),
        (b"\xFF\xFE\0\x001\0\0\0", "<stdin>:1:1: the input is UTF-32"),
    ] {
        let outcome = JSON.run(&["--short"], input);
        assert_eq!(outcome.code, 1);
        assert!(outcome.stderr.starts_with(start), "{}", outcome.stderr);
    }
}

#[test]
fn an_empty_input_is_wrong() {
    let outcome = JSON.run(&["--short"], "");
    assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:1:1"]));
}

#[test]
fn a_missing_file_and_a_folder_are_io_errors() {
    for path in ["no-such-file.json", SCRATCH] {
        let outcome = JSON.run(&[path], "");
        assert_eq!(outcome.code, 2);
        assert!(outcome.stderr.starts_with(&format!("error: cannot read {path}: ")));
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_hides_none() {
    assert_eq!(JSON.run_into_closed_pipe(&[], "[1]"), Outcome::success(""));
    assert_eq!(JSON.run_into_closed_pipe(&["--tree"], "[1").code, 1);
}

#[test]
fn nothing_drives_the_terminal() {
    let input = "[\"\u{9B}2J\", \x1B[2J\x07]";
    for arguments in [&[][..], &["--short"], &["--tree"], &["--dot"], &["\x1B[2J"], &["--\x07"]] {
        let Outcome { stdout, stderr, .. } = JSON.run(arguments, input);
        let printed = stdout + &stderr;
        assert!(!printed.contains(['\x1B', '\x07', '\u{9B}']), "{printed:?}");
    }
}

#[test]
fn trees_are_printed_in_one_form() {
    let sexpr = "(value (array \"[\" (value \"1\") \"]\"))\n";
    assert_eq!(JSON.run(&["--tree"], "[ 1 ]"), Outcome::success(sexpr));
    assert!(JSON.run(&["--dot"], "[ 1 ]").stdout.starts_with("digraph"));
    assert_eq!(JSON.run(&["--tree", "--dot"], "").code, 2);
}

#[test]
fn lines_are_counted_from_a_file_or_a_pipe() {
    let (path, text) = (format!("{SCRATCH}/records.jsonl"), "\u{FEFF}{\"a\": [1]}\r\n\n\"é\"\n 2");
    fs::write(&path, text).unwrap();
    assert_eq!(JSON.run(&["--lines", &path], ""), Outcome::success("3\n"));
    assert_eq!(JSON.run(&["--lines"], "[1, 2]\n".repeat(30_000)), Outcome::success("30000\n"));
    assert_eq!(JSON.run(&["--lines"], ""), Outcome::success("0\n"));
}

#[test]
fn a_value_has_one_line_to_itself() {
    let error = |input: &[u8]| {
        let outcome = JSON.run(&["--lines"], input);
        assert_eq!((outcome.code, &*outcome.stdout), (1, ""));
        outcome.stderr
    };
    assert_eq!(error(b"1\n2 3\n"), "<stdin>:2:3: expected end of line, found `3`\n");
    assert_eq!(error(b"[1,\n2]\n"), "<stdin>:1:4: expected a value, found end of line\n");
    assert_eq!(error(b"1\n\"\xE9\"\n"), "<stdin>:2:2: the input is not UTF-8: found `\\xE9`\n");
}

#[test]
fn an_error_in_a_pipe_is_reported_while_that_is_still_open() {
    let mut child = JSON.spawn(&["--lines"]);
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(b"1\n]\n").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}
