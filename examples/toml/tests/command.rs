//! The `toml` command.

use std::fs;

use example_common::testing::{Binary, Outcome, utf16};

const TOML: Binary = Binary(env!("CARGO_BIN_EXE_toml"));
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

#[test]
fn a_file_is_printed_as_tagged_json() {
    let path = format!("{SCRATCH}/printed.toml");
    fs::write(&path, "b = [0x10]\n[a]\n").unwrap();
    let json = r#"{"b":[{"type":"integer","value":"16"}],"a":{}}"#;
    assert_eq!(TOML.run(&[&path], ""), Outcome::success(&format!("{json}\n")));
}

#[test]
fn an_empty_input_is_an_empty_table() {
    assert_eq!(TOML.run(&[], ""), Outcome::success("{}\n"));
}

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    let text = "# é\na = '''\n😀\n'''\n";
    let json = r#"{"a":{"type":"string","value":"😀\n"}}"#;
    for input in [text, text.trim_end(), &text.replace('\n', "\r\n"), &format!("\u{FEFF}{text}")] {
        assert_eq!(TOML.run(&[], input), Outcome::success(&format!("{json}\n")));
    }
}

#[test]
fn a_line_end_that_toml_lacks_is_named() {
    let outcome = TOML.run(&["--short"], "a = 1\rb = 2");
    assert_eq!(outcome.places(), ["<stdin>:1:6"]);
    assert!(outcome.stderr.contains("a carriage return without a line feed"), "{}", outcome.stderr);
}

#[test]
fn only_utf8_is_toml() {
    for (input, start) in [
        (&b"\na = 'caf\xE9'"[..], "<stdin>:2:9: the byte 0xE9"),
        (&utf16("a = 1"), "<stdin>:1:1: the input is UTF-16; save it as UTF-8"),
    ] {
        let outcome = TOML.run(&["--short"], input);
        assert_eq!(outcome.code, 1);
        assert!(outcome.stderr.starts_with(start), "{}", outcome.stderr);
    }
}

#[test]
fn every_error_is_reported_and_no_value_is_guessed() {
    let outcome = TOML.run(&["--short"], "a = 1\na = 2023-02-29\nb = [1 2]\n[a]\nc = \"\\q\"\n");
    assert_eq!((outcome.code, &*outcome.stdout), (1, ""));
    let places = ["<stdin>:2:1", "<stdin>:2:5", "<stdin>:3:8", "<stdin>:4:2", "<stdin>:5:5"];
    assert_eq!(outcome.places(), places);
}

#[test]
fn a_missing_file_is_an_io_error() {
    assert_eq!(TOML.run(&["no-such-file.toml"], "").code, 2);
}

#[test]
fn nothing_drives_the_terminal() {
    let valid = "'\u{9B}2J' = \"\\u001B[2J\"\n";
    for input in [valid, &valid.repeat(2), "a = \"\\\x1B[2J\"\nb = '\x07'\nc = \x1B[2J"] {
        for arguments in [&[][..], &["--short"], &["--tree"], &["--dot"]] {
            let Outcome { stdout, stderr, .. } = TOML.run(arguments, input);
            let printed = stdout + &stderr;
            assert!(!printed.contains(['\x1B', '\x07', '\u{9B}']), "{printed:?}");
        }
    }
}

#[test]
fn trees_are_printed_in_one_form() {
    let sexpr = "(document (pair (key \"1\" \".\" \"5\") \"=\" (value \"1.5\")))\n";
    assert_eq!(TOML.run(&["--tree"], "1.5 = 1.5"), Outcome::success(sexpr));
    assert!(TOML.run(&["--dot"], "a = 1").stdout.starts_with("digraph"));
    assert_eq!(TOML.run(&["--tree"], "a = ").code, 1);
    assert_eq!(TOML.run(&["--tree", "--dot"], "").code, 2);
}
