//! What programs mean, and how they go wrong.

use example_common::testing::on_small_stack;
use ll1_runtime::ErrorKind;
use pl0::Program;
use pl0::ast::{Arena, ExpressionKind, Operator, StatementKind};

fn output(source: &str) -> Vec<i64> {
    Program::compile(source).unwrap().output_for("").unwrap()
}

/// The text that each error blames, and the error's message.
fn errors<'src>(source: &'src str, input: &str) -> Vec<(&'src str, String)> {
    let errors = match Program::compile(source) {
        Ok(program) => vec![program.output_for(input).unwrap_err()],
        Err(errors) => errors,
    };
    let described = errors.iter().map(|error| (&source[error.span()], error.to_string()));
    described.collect()
}

#[track_caller]
fn assert_fails(source: &str, input: &str, blamed: &str, message: &str) {
    let errors = errors(source, input);
    assert!(matches!(&errors[..], [(text, said)] if *text == blamed && said.contains(message)), "{errors:?}");
}

#[test]
fn the_tree_is_typed_and_has_spans() {
    let source = "! 1 - 2 - x .";
    let mut arena = Arena::default();
    let main = pl0::grammar::parse_program(source, &mut arena).unwrap();
    assert_eq!(&source[arena[main.body].span.clone()], "! 1 - 2 - x");
    let StatementKind::Write(value) = arena[main.body].kind else {
        panic!("{arena:?}");
    };
    let ExpressionKind::Binary(left, Operator::Subtract, _) = arena[value].kind else {
        panic!("{arena:?}");
    };
    assert_eq!(&source[arena[left].span.clone()], "1 - 2");
}

#[test]
fn arithmetic() {
    let source = "begin ! 1 + 2 * 3; ! 10 - 3 - 2; ! -2 + 5; ! +(1 + 2) * 3; ! (-7) / 2 end.";
    assert_eq!(output(source), [7, 5, 3, 9, -3]);
}

#[test]
fn conditions() {
    for (condition, holds_for) in [
        ("n = 0", &[0][..]),
        ("n # 0", &[-1, 1]),
        ("n < 0", &[-1]),
        ("n <= 0", &[-1, 0]),
        ("n > 0", &[1]),
        ("n >= 0", &[0, 1]),
        ("odd n", &[-1, 1]),
    ] {
        let step = format!("if {condition} then ! n; n := n + 1");
        let source = format!("var n; begin n := -1; while n < 2 do begin {step} end end.");
        assert_eq!(output(&source), holds_for, "{condition}");
    }
}

#[test]
fn keywords_ignore_case_and_names_do_not() {
    let source = "CONST n = 1, N = 2; Var ending; BEGIN { a } ! n; (* b *) ! N; ! ending; eNd.";
    assert_eq!(output(source), [1, 2, 0]);
}

#[test]
fn a_name_means_what_encloses_it_and_not_what_calls_it() {
    let source = "
        var x;
        procedure show; ! x;
        procedure hide; var x; begin x := 2; call show; ! x end;
        begin x := 1; call hide end.";
    assert_eq!(output(source), [1, 2]);
}

#[test]
fn a_nested_procedure_sees_the_call_that_it_is_in() {
    let source = "
        var depth;
        procedure outer;
            var mine;
            procedure inner; begin if depth < 3 then call outer; ! mine end;
        begin depth := depth + 1; mine := depth; call inner end;
        call outer.";
    assert_eq!(output(source), [3, 2, 1]);
}

#[test]
fn input_is_read_a_word_at_a_time() {
    let program = Program::compile("var n; begin ? n; ! n; ? n; ! n; ? n; ! n end.").unwrap();
    assert_eq!(program.output_for(" 1 -2\n\n+3 unread").unwrap(), [1, -2, 3]);
    assert_fails("var n; ? n.", " \n", "? n", "no more numbers");
    assert_fails("var n; ? n.", "1.5\x1B", "? n", r"`1.5\u{1b}`");
}

#[test]
fn misused_names() {
    assert_fails("if 1 = 2 then ! x.", "", "x", "`x` is undefined");
    assert_fails("procedure p; var x;; ! x.", "", "x", "undefined");
    assert_fails("procedure p; call q; procedure q;;.", "", "q", "undefined");
    assert_fails("const x = 1; var x;.", "", "x", "1:18: `x` is already declared");
    assert_fails("const c = 1; c := 2.", "", "c", "not a variable");
    assert_fails("const c = 1; ? c.", "", "c", "not a variable");
    assert_fails("var v; call v.", "", "v", "not a procedure");
    assert_fails("procedure p;; ! p.", "", "p", "has no value");
}

#[test]
fn every_misused_name_is_reported_up_to_a_limit() {
    let blamed: Vec<_> = errors("begin a := b + c; call d end.", "").iter().map(|e| e.0).collect();
    assert_eq!(blamed, ["a", "b", "c", "d"]);

    let source = format!("! 0{}.", " + x".repeat(500));
    let errors = errors(&source, "");
    assert_eq!(errors.len(), 100);
    assert!(errors[99].1.contains("401 more"), "{:?}", errors[99]);
}

#[test]
fn numbers_that_do_not_fit() {
    let largest = format!("const m = {};", i64::MAX);
    for (statement, blamed) in [
        ("! 1 * (m + 1)", "m + 1"),
        ("! -m - 2", "-m - 2"),
        ("! m * m - 1", "m * m"),
        ("! -(-m - 1)", "-(-m - 1)"),
        ("! (-m - 1) / (-1)", "(-m - 1) / (-1)"),
    ] {
        assert_fails(&format!("{largest} {statement}."), "", blamed, "overflow");
    }
    assert_fails("! 1 + 1 / 0.", "", "1 / 0", "division by zero");
    assert_fails("! 9223372036854775808.", "", "9223372036854775808", "over the limit");
}

#[test]
fn an_unclosed_comment_is_one_error() {
    let errors = Program::compile("begin { ! 1 end.").unwrap_err();
    let starts: Vec<_> = errors.iter().map(|error| error.span().start).collect();
    assert_eq!(starts, [6]);
}

#[test]
fn recursion_may_be_deep_but_not_endless() {
    on_small_stack(|| {
        let deep = "var n; procedure p; if n < 100000 then begin n := n + 1; call p end;
                    begin call p; ! n end.";
        assert_eq!(output(deep), [100_000]);
        assert_fails("procedure p; call p; call p.", "", "call p", "1:14: recursion too deep");
    });
}

#[test]
fn long_programs_need_no_stack() {
    on_small_stack(|| {
        assert_eq!(output(&format!("! 0{}.", "+1".repeat(1_000_000))), [1_000_000]);
        assert_eq!(output(&format!("{}! 7.", "if 1 = 1 then ".repeat(100_000))), [7]);
    });
}

#[test]
fn nesting_works_up_to_the_limit_and_is_an_error_beyond() {
    on_small_stack(|| {
        for (start, opener, middle, closer) in
            [("", "procedure p;", "! 1", "; call p"), ("", "begin ", "! 1", " end"), ("!", "1 * (", "1", ")")]
        {
            let nested = |n| format!("{start}{}{middle}{}.", opener.repeat(n), closer.repeat(n));
            assert_eq!(output(&nested(990)), [1], "{opener}");
            let errors = Program::compile(&nested(20_000)).unwrap_err();
            assert_eq!(errors[0].kind(), ErrorKind::TooDeep, "{opener}");
        }
    });
}
