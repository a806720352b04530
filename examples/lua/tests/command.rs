//! The `lua` command.

use std::fs;

use example_common::testing::{Binary, Outcome, as_people_save};

const LUA: Binary = Binary(env!("CARGO_BIN_EXE_lua"));
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

fn file(name: &str, text: &str) -> String {
    let path = format!("{SCRATCH}/{name}");
    fs::write(&path, text).unwrap();
    path
}

#[test]
fn good_input_prints_nothing() {
    assert_eq!(LUA.run(&[], ""), Outcome::success(""));
    assert_eq!(LUA.run(&[], b"print 'caf\xE9'"), Outcome::success(""));
}

#[test]
fn every_error_is_on_its_line_however_the_file_was_saved() {
    let text = "-- a\n-- é\nif a b() end\nlocal t = {1, 2}\nprint(t t)\n";
    for input in as_people_save(text) {
        let outcome = LUA.run(&["--short"], input);
        assert_eq!(outcome.code, 1);
        assert_eq!(outcome.places(), ["<stdin>:3:6", "<stdin>:5:9"]);
    }
}

#[test]
fn every_file_is_checked_and_the_worst_decides() {
    let (good, bad) = (file("good.lua", "x = 1"), file("bad.lua", "x = = 1"));
    let outcome = LUA.run(&["--short", &bad, &good], "");
    assert_eq!(outcome.code, 1);
    assert_eq!(outcome.places(), [format!("{bad}:1:5")]);

    let outcome = LUA.run(&["--short", "no-such-file.lua", SCRATCH, &bad], "");
    assert_eq!((outcome.code, outcome.stderr.lines().count()), (2, 3));
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_drive_the_terminal() {
    let outcome = LUA.run(&[&file("\x1B[2J.lua", "x")], "");
    assert!(outcome.stderr.contains(r"\u{1b}[2J.lua:1:2"), "{outcome:?}");
}

#[test]
fn broken_input_has_a_tree_too() {
    let outcome = LUA.run(&["--tree", "--short"], "f(1");
    assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:1:4"]));
    assert!(outcome.stdout.starts_with("(chunk (block (stat (functioncall"));
    assert!(LUA.run(&["--dot"], "f(1").stdout.starts_with("digraph"));
}

#[test]
fn a_closed_pipe_ends_cleanly() {
    assert_eq!(LUA.run_into_closed_pipe(&["--tree"], "f()"), Outcome::success(""));
}
