//! What is Python. `.ci/python-corpus` checks that CPython gives the same verdicts on the files in `cases/`.

use example_common::testing::on_small_stack;
use ll1_runtime::ErrorKind;
use python::grammar::NodeKind;
use python::{further_errors, syntax_tree};

/// One on each line, with `⏎` for a line end inside it.
fn cases(file: &str) -> impl Iterator<Item = String> {
    file.lines().map(|line| line.replace('⏎', "\n"))
}

fn errors(source: &str) -> Vec<String> {
    let tree = syntax_tree(source);
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), source);
    tree.errors().iter().chain(&further_errors(&tree, source)).map(ToString::to_string).collect()
}

#[test]
fn valid_programs() {
    for case in cases(include_str!("cases/valid.txt")) {
        assert_eq!(errors(&case), [""; 0], "{case}");
    }
}

#[test]
fn invalid_programs() {
    for case in cases(include_str!("cases/invalid.txt")) {
        assert!(!errors(&case).is_empty(), "{case}");
    }
}

fn kinds(source: &str) -> Vec<NodeKind> {
    syntax_tree(source).root().descendants().filter(|node| !node.is_error()).map(|node| node.kind()).collect()
}

#[test]
fn what_follows_decides_what_a_soft_keyword_or_a_bracket_is() {
    assert!(kinds("match (a, b):\n case _: pass").contains(&NodeKind::match_stmt));
    assert!(kinds("match (a, b)").contains(&NodeKind::call));
    let items = |source| kinds(source).into_iter().filter(|&kind| kind == NodeKind::with_item).count();
    assert_eq!((items("with (a, b): pass"), items("with (a, b) as c: pass")), (2, 1));
}

const PROGRAM: &str = "\
class A:
    def f(self, a):
        if a:
            b = g(a, [1, 2])
            c = 3
        return b

    def h(self):
        pass

d = A()
";

#[test]
fn a_slip_of_layout_is_one_error_and_the_statements_keep_their_nodes() {
    let slips = [
        ("if a:", "if a", "3:13: expected"),
        ("self, a):", "self, a)", "2:19: expected `:` or `->`, found end of line"),
        ("    c = 3", "      c = 3", "5:15: this line is indented too far"),
        ("  return", "return", "6:7: the indentation of this line matches that of no block around it"),
        ("2])", "2]", "5:13: expected"),
        ("2])", "2)", "4:27: expected"),
    ];
    for (right, wrong, error) in slips {
        let source = PROGRAM.replace(right, wrong);
        assert!(matches!(&errors(&source)[..], [only] if only.starts_with(error)), "{:?}", errors(&source));
        assert_eq!(kinds(&source), kinds(PROGRAM), "{source}");
    }
}

#[test]
fn long_lists_need_no_depth() {
    on_small_stack(|| {
        let lists = [
            ("f(", "a, ", ")"),
            ("f(", "a=1, ", ")"),
            ("f(a=1, ", "*b, ", ")"),
            ("if a: pass\n", "elif a: pass\n", ""),
            ("a", " + a.b", ""),
            ("match a:\n case A(", "b, ", "): pass"),
            ("match a:\n case {", "1: b, ", "}: pass"),
        ];
        for (start, item, end) in lists {
            assert_eq!(errors(&format!("{start}{}{end}", item.repeat(5000))), [""; 0], "{item}");
        }
    });
}

#[test]
fn nesting_has_a_limit_that_is_past_that_of_cpython() {
    on_small_stack(|| {
        let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
        assert_eq!(errors(&nested(200)), [""; 0]);
        assert_eq!(syntax_tree(&nested(100_000)).errors()[0].kind(), ErrorKind::TooDeep);
    });
}
