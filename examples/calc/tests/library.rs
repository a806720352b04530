//! What lines mean.

use calc::Calculator;
use example_common::testing::on_small_stack;
use ll1_runtime::ErrorKind;

fn value(line: &str) -> f64 {
    Calculator::default().enter(line).unwrap().unwrap()
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (line, expected) in [
        ("2 * (3 + 4)", 14.0),
        ("1 + 2 * 3", 7.0),
        ("10 - 3 - 2", 5.0),
        ("24 / 4 / 2", 3.0),
        ("2 * 7 % 4", 2.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -2", 0.25),
        ("2 ^ -1 * 8", 4.0),
        ("1 - - 1", 2.0),
        ("1.5e2 + .5 + 1.", 151.5),
    ] {
        assert_eq!(value(line), expected, "{line}");
    }
}

#[test]
fn functions_take_expressions() {
    assert_eq!(value("sqrt(3^2 + 4^2)"), 5.0);
    assert_eq!(value("max(1, min(9, 7), -3)"), 7.0);
    assert_eq!(value("round(cos(pi) + ln(e))"), 0.0);
}

#[test]
fn variables_last_from_line_to_line() {
    let mut calculator = Calculator::default();
    assert_eq!(calculator.enter("größe = 2").unwrap(), None);
    assert_eq!(calculator.enter("größe = größe + 1").unwrap(), None);
    assert_eq!(calculator.enter("  # only a comment").unwrap(), None);
    assert_eq!(calculator.enter("größe").unwrap(), Some(3.0));
}

#[test]
fn a_wrong_line_assigns_nothing() {
    let mut calculator = Calculator::default();
    calculator.enter("x = 1").unwrap();
    assert!(calculator.enter("x = 2)").is_err());
    assert_eq!(calculator.enter("x").unwrap(), Some(1.0));
}

#[test]
fn an_error_of_arithmetic_points_at_its_operation() {
    for (line, blamed, message) in [
        ("1 + 6 / (2 - 2)", "6 / (2 - 2)", "division by zero"),
        ("5 % 0", "5 % 0", "division by zero"),
        ("0 ^ -1", "0 ^ -1", "division by zero"),
        ("1 + 10 ^ 400", "10 ^ 400", "out of range"),
        ("1e999", "1e999", "out of range"),
        ("2 * sqrt(-1)", "sqrt(-1)", "not a real number"),
        ("2 * x", "x", "unknown variable `x`"),
        ("f(1)", "f(1)", "unknown function `f`"),
        ("sin(1, 2)", "sin(1, 2)", "takes 1 argument, but got 2"),
        ("max()", "max()", "takes at least 1 argument"),
    ] {
        let error = Calculator::default().enter(line).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Action, "{line}");
        assert_eq!(&line[error.span()], blamed);
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_syntax_error_says_what_could_come() {
    let error = Calculator::default().enter("2 * * 3").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected an expression, found `*`");
}

#[test]
fn length_is_free_and_depth_is_limited() {
    on_small_stack(|| {
        assert_eq!(value(&format!("0{}", " + 1".repeat(100_000))), 100_000.0);
        for opener in ["(", "-", "2^", "abs("] {
            let error = Calculator::default().enter(&opener.repeat(100_000));
            assert_eq!(error.unwrap_err().kind(), ErrorKind::TooDeep, "{opener}");
        }
    });
}
