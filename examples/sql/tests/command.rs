//! The `sql` command.

use std::fs;

use example_common::testing::{Binary, Outcome, as_people_save};

const SQL: Binary = Binary(env!("CARGO_BIN_EXE_sql"));
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

#[test]
fn good_input_prints_nothing() {
    assert_eq!(SQL.run(&[], ""), Outcome::success(""));
    assert_eq!(SQL.run(&["-"], b"SELECT caf\xE9 FROM t;"), Outcome::success(""));
}

#[test]
fn every_error_is_on_its_line_however_the_file_was_saved() {
    let text = "/* a\n é */\nSELECT a FROM t ORDER a;\nDELETE FROM t;\nUPDATE t SET a 1;\n";
    for input in as_people_save(text) {
        let outcome = SQL.run(&["--short"], input);
        assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:3:23", "<stdin>:5:16"]));
    }
}

#[test]
fn every_file_is_checked_and_the_worst_decides() {
    let [good, bad] = [("good", "VACUUM"), ("bad", "DROP t")].map(|(name, text)| {
        let path = format!("{SCRATCH}/{name}.sql");
        fs::write(&path, text).unwrap();
        path
    });
    let outcome = SQL.run(&["--short", &bad, &good], "");
    assert_eq!((outcome.code, outcome.places()), (1, vec![&*format!("{bad}:1:6")]));

    let outcome = SQL.run(&["--short", "no-such-file.sql", &bad], "");
    assert_eq!((outcome.code, outcome.stderr.lines().count()), (2, 2));
}

#[test]
fn broken_input_has_a_tree_too() {
    let outcome = SQL.run(&["--tree", "--short"], "SELECT (1");
    assert_eq!((outcome.code, outcome.places()), (1, vec!["<stdin>:1:10"]));
    assert!(outcome.stdout.starts_with("(script (sql_stmt (select_stmt"), "{outcome:?}");
    assert!(SQL.run(&["--dot"], "SELECT (1").stdout.starts_with("digraph"));
}
