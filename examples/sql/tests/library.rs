//! What is SQL. `.ci/sql-corpus` checks that SQLite gives the same verdicts on the files in `cases/`.

use example_common::testing::on_small_stack;
use ll1_runtime::{ErrorKind, Node};
use sql::grammar::{Language, NodeKind};
use sql::{check, syntax_tree};

fn cases(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with("--"))
}

#[track_caller]
fn assert_verdicts<S: AsRef<str>>(cases: impl IntoIterator<Item = (S, bool)>) {
    let mut wrong = String::new();
    for (case, is_valid) in cases {
        let case = case.as_ref();
        match (check(case.as_bytes()), is_valid) {
            (Ok(()), false) => wrong += &format!("{case}\n    is accepted\n"),
            (Err(error), true) => wrong += &format!("{case}\n    is refused: {error}\n"),
            _ => assert_eq!(syntax_tree(case.as_bytes()).errors().is_empty(), is_valid, "{case}"),
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn valid_statements() {
    assert_verdicts(cases(include_str!("cases/valid.sql")).map(|case| (case, true)));
}

#[test]
fn invalid_statements() {
    assert_verdicts(cases(include_str!("cases/invalid.sql")).map(|case| (case, false)));
}

#[test]
fn an_unreserved_keyword_is_a_name_in_each_place_that_has_no_other_use_for_it() {
    assert_verdicts(cases(include_str!("cases/places.sql")).flat_map(|line| {
        let (place, refused) = line.split_once(" -- ").unwrap_or((line, ""));
        let keywords = include_str!("cases/unreserved.txt").split_whitespace();
        keywords.map(|word| (place.replace("{}", word), !refused.split(' ').any(|other| other == word)))
    }));
}

#[test]
fn a_reserved_keyword_is_a_name_only_in_quotes() {
    assert_verdicts(include_str!("cases/reserved.txt").split_whitespace().flat_map(|word| {
        [(format!("SELECT 1 AS {word}"), false), (format!("SELECT 1 AS \"{word}\""), true)]
    }));
}

/// The expression, with brackets round each part that has operands.
fn grouped(expression: &str) -> String {
    fn write(node: Node<'_, '_, Language>) -> String {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        if node.children().all(|child| child.kind() != NodeKind::expr) {
            return text(node.text());
        }
        let parts = node.children_with_tokens().filter_map(|part| match part.into_token() {
            Some(token) => (!token.is_trivia()).then(|| text(token.text())),
            None => part.into_node().map(write),
        });
        format!("({})", parts.collect::<Vec<_>>().join(" "))
    }
    let source = format!("SELECT {expression}");
    let tree = syntax_tree(source.as_bytes());
    assert!(tree.errors().is_empty(), "{source}");
    write(tree.root().descendants().find(|node| node.kind() == NodeKind::expr).unwrap())
}

#[test]
fn operators_group_as_in_sqlite() {
    for expected in [
        "(a OR (b AND (NOT (c = (d < (e & (f + (g * (h || ((- i) COLLATE j))))))))))",
        "(((((((a -> b) % c) - d) << e) >= f) <> g) AND h)",
        "((((a = b) IS c) LIKE d) IN e)",
        "((a BETWEEN (b = c) AND (d < e)) AND f)",
        "((a NOT BETWEEN b AND c) = d)",
        "((a LIKE (b || c) ESCAPE (d + e)) = f)",
        "((a IS NOT b) IS NOT DISTINCT FROM c)",
        "(NOT ((a + b) NOT NULL))",
        "((a ISNULL) + b)",
        "(a + (NOT (b = c)))",
    ] {
        assert_eq!(grouped(&expected.replace(['(', ')'], "")), expected);
    }
}

#[test]
fn lines_and_bytes_are_as_sqlite_reads_them() {
    assert_verdicts([
        ("SELECT 1 -- a\r)", true),
        ("SELECT 1 -- a\r\n)", false),
        ("SELECT\t'a\nb',\x0C\"c\nd\" /*\n*/", true),
        ("SELECT\x0B1", false),
        ("\u{FEFF}SELECT 1;\n\u{FEFF}SELECT \u{FEFB}, \u{FF21}", true),
    ]);
    assert!(check(b"SELECT \xE9t\xE9, '\xFF' -- \x80").is_ok());
}

#[test]
fn errors_use_the_words_of_the_language() {
    for (source, message) in [
        ("SELECT 1 + FROM t", "1:12: expected an expression, found `FROM`"),
        ("SELECT a AS order", "1:13: expected a name, found `order`"),
        ("SELECT -1st", "1:9: expected an expression, found a malformed number `1st`"),
        ("SELECT -x'abc'", "1:9: expected an expression, found a malformed blob `x'abc'`"),
    ] {
        assert_eq!(check(source.as_bytes()).unwrap_err().to_string(), message);
    }
}

#[test]
fn length_is_free_and_depth_is_limited() {
    on_small_stack(|| {
        for (start, item, end) in [
            ("SELECT 1", " + 1 IS 1", ""),
            ("VALUES (1)", ", (1)", ""),
            ("CREATE TABLE t (a", ", b INT", ")"),
            ("INSERT INTO t VALUES (1)", " ON CONFLICT (a) DO NOTHING", ""),
        ] {
            assert!(check([start, &item.repeat(20_000), end].concat().as_bytes()).is_ok(), "{item}");
        }
        for opener in ["(", "f(", "NOT ", "(SELECT ", "* FROM (SELECT "] {
            let error = check(format!("SELECT {}", opener.repeat(20_000)).as_bytes()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{opener}");
        }
    });
}

#[test]
fn a_misspelt_keyword_is_put_right_in_the_case_that_it_has() {
    let cases = [
        ("select * form t", "from"),
        ("select a from t order bye a", "by"),
        ("SELECT a FROM t WEHRE a = 1", "WHERE"),
    ];
    for (text, meant) in cases {
        let tree = syntax_tree(text.as_bytes());
        let fixes: Vec<_> = tree.errors().iter().map(|error| error.fix().map(|fix| fix.text())).collect();
        assert_eq!(fixes, [Some(meant)], "{text}");
    }
}
