//! The `python` command.

use example_common::testing::{Binary, Outcome, as_people_save};

const PYTHON: Binary = Binary(env!("CARGO_BIN_EXE_python"));

#[test]
fn good_input_prints_nothing() {
    assert_eq!(PYTHON.run(&[], ""), Outcome::success(""));
    assert_eq!(PYTHON.run(&["-"], "def größe(x):\n\treturn x"), Outcome::success(""));
}

#[test]
fn every_error_is_on_its_line_however_the_file_was_saved() {
    let text = "'''a\n é'''\nif a\n    b = f(b, b, b, b, b)\n        c\nd = (1,\n  2 3)\n";
    for input in as_people_save(text) {
        let outcome = PYTHON.run(&["--short"], input);
        assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:3:5", "<stdin>:5:9", "<stdin>:7:5"]));
    }
}

#[test]
fn a_wrong_target_is_an_error_like_any_other() {
    let outcome = PYTHON.run(&["--short"], "a = 1\nf() = 2\n");
    assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:2:1"]));
}

#[test]
fn a_file_is_read_in_the_encoding_that_it_declares() {
    assert_eq!(PYTHON.run(&[], b"# -*- coding: koi8-r -*-\n\xC1 = 1\n"), Outcome::success(""));
    for undecodable in [&b"# coding: none\n"[..], b"\xEF\xBB\xBF# coding: latin-1\n"] {
        assert_eq!(PYTHON.run(&[], undecodable).code, 1);
    }
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let outcome = PYTHON.run(&["--short", "no-such-file.py", "-"], "del");
    assert_eq!((outcome.code, outcome.stderr.lines().count()), (2, 2));
}

#[test]
fn broken_input_has_a_tree_too() {
    let outcome = PYTHON.run(&["--tree", "--short"], "while a\n  b\n");
    assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:1:8"]));
    assert!(outcome.stdout.starts_with("(module (while_stmt"), "{outcome:?}");
    assert!(PYTHON.run(&["--dot"], "while a").stdout.starts_with("digraph"));
}
