//! The `calc` command.

use std::io::{BufRead, BufReader, Write};

use example_common::testing::{Binary, Outcome, as_people_save};

const CALC: Binary = Binary(env!("CARGO_BIN_EXE_calc"));

#[test]
fn an_argument_is_computed() {
    for (expression, printed) in [
        ("2 * (3 + 4)", "14\n"),
        ("-1 + 2", "1\n"),
        ("--1", "1\n"),
        ("-pi * 0", "0\n"),
        ("1 / 8", "0.125\n"),
        ("2e30", "2e30\n"),
    ] {
        assert_eq!(CALC.run(&[expression], ""), Outcome::success(printed));
    }
}

#[test]
fn an_unknown_option_is_a_usage_error() {
    assert_eq!(CALC.run(&["--tabel"], "").code, 2);
    assert_eq!(CALC.run(&["--table", "1"], "").code, 2);
    assert!(CALC.run(&["--help"], "").stdout.contains("--trace"));
}

#[test]
fn an_error_is_shown_in_its_line() {
    let outcome = CALC.run(&[], "1\n\n4 + 1 / 0\n");
    assert_eq!((outcome.code, &*outcome.stdout), (1, "1\n"));
    for part in ["division by zero", "<stdin>:3:5", "3 | 4 + 1 / 0", "^^^^^"] {
        assert!(outcome.stderr.contains(part), "{}", outcome.stderr);
    }
}

#[test]
fn lines_go_on_after_an_error_however_they_were_saved() {
    for input in as_people_save("x = 3\nx +\n\ny\nx ^ 2\n") {
        let outcome = CALC.run(&["--short"], input);
        assert_eq!((outcome.code, &*outcome.stdout), (1, "9\n"));
        assert_eq!(outcome.places(), ["<stdin>:2:4", "<stdin>:4:1"]);
    }
}

#[test]
fn a_line_that_is_not_utf8_is_placed() {
    let outcome = CALC.run(&["--short"], b"1\n2 \xD7 3\n4\n");
    assert_eq!((outcome.code, &*outcome.stdout), (1, "1\n4\n"));
    assert_eq!(outcome.places(), ["<stdin>:2:3"]);
}

#[test]
fn a_line_is_answered_before_the_next_is_read() {
    let mut child = CALC.spawn(&[]);
    writeln!(child.stdin.as_mut().unwrap(), "6 * 7").unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(answers.next().unwrap().unwrap(), "42");
    assert!(child.wait().unwrap().success());
}

#[test]
fn no_input_and_no_reader_both_end_cleanly() {
    assert_eq!(CALC.run(&[], ""), Outcome::success(""));
    assert_eq!(CALC.run_into_closed_pipe(&[], "1\n2\n"), Outcome::success(""));
}

#[test]
fn a_trace_comes_before_the_value_or_the_error() {
    let good = CALC.run(&["--trace", "1 + 2"], "");
    assert_eq!((good.code, good.stdout.lines().last()), (0, Some("3")));
    assert!(good.stdout.contains("expr"), "{}", good.stdout);

    let bad = CALC.run(&["1 +", "--trace"], "");
    assert_eq!(bad.code, 1);
    assert!(bad.stdout.contains("expr"), "{}", bad.stdout);
}

#[test]
fn the_table_and_the_sets_are_printed() {
    let table = CALC.run(&["--table"], "").stdout;
    assert!(table.contains(&calc::grammar::GRAMMAR.table().to_string()));

    let sets = CALC.run(&["--sets"], "").stdout;
    let arguments = "arguments\n  nullable  false\n  FIRST     `(`\n";
    assert!(sets.contains(arguments), "{sets}");
}
