//! The `pl0` command, and the programs that come with it.

use example_common::testing::{Binary, Outcome, as_people_save};

const PL0: Binary = Binary(env!("CARGO_BIN_EXE_pl0"));

fn run_program(name: &str, input: impl AsRef<[u8]>) -> Outcome {
    let path = format!("{}/programs/{name}.pl0", env!("CARGO_MANIFEST_DIR"));
    PL0.run(&[&path], input)
}

#[test]
fn primes() {
    let primes = "2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 ".replace(' ', "\n");
    assert_eq!(run_program("primes", ""), Outcome::success(&primes));
}

#[test]
fn gcd_reads_its_numbers_however_they_were_saved() {
    for input in as_people_save("1071\n-462\n") {
        assert_eq!(run_program("gcd", input), Outcome::success("21\n"));
    }
}

#[test]
fn collatz() {
    assert_eq!(run_program("collatz", "100"), Outcome::success("97\n118\n"));
}

#[test]
fn factorial_is_exact_until_it_overflows() {
    assert_eq!(run_program("factorial", "20"), Outcome::success("2432902008176640000\n"));

    let outcome = run_program("factorial", "21");
    assert_eq!((outcome.code, &*outcome.stdout), (1, ""));
    for part in ["overflow", "factorial.pl0:14:15", "result := result * saved"] {
        assert!(outcome.stderr.contains(part), "{}", outcome.stderr);
    }
}

#[test]
fn output_comes_before_an_error_however_the_program_was_saved() {
    for source in as_people_save("begin { é }\n  ! 1;\n  ! 1 / 0\nend.\n") {
        let outcome = PL0.run(&["--short"], source);
        assert_eq!((outcome.code, &*outcome.stdout), (1, "1\n"));
        assert_eq!(outcome.stderr, "<stdin>:3:5: division by zero\n");
    }
}

#[test]
fn every_syntax_error_is_reported_and_nothing_runs() {
    let source = "var x;\nbegin\n  ! 1;\n  x = 2;\n  ! x;\n  if x > 1 ! x\nend.";
    let outcome = PL0.run(&["--short"], source);
    assert_eq!((outcome.code, &*outcome.stdout), (1, ""));
    assert_eq!(outcome.places(), ["<stdin>:4:5", "<stdin>:6:12"]);
}

#[test]
fn an_empty_program_is_wrong_and_a_missing_one_is_an_io_error() {
    assert_eq!(PL0.run(&[], "").code, 1);
    assert_eq!(PL0.run(&["no-such-file.pl0"], "").code, 2);
}

#[test]
fn a_closed_pipe_stops_an_endless_program() {
    assert_eq!(PL0.run_into_closed_pipe(&[], "while 1 = 1 do ! 1."), Outcome::success(""));
}

#[test]
fn a_tree_is_printed_instead_of_running() {
    let sexpr = "(program (block (statement \"call\" \"p\")) \".\")\n";
    assert_eq!(PL0.run(&["--tree"], "call p."), Outcome::success(sexpr));
    assert!(PL0.run(&["--dot"], "call p.").stdout.starts_with("digraph"));
}
