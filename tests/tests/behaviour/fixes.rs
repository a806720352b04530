//! `Error::fix`, how it is drawn, and the rest of what an error says of itself.

use std::num::ParseIntError;

use ll1_runtime::{Error, ll1_grammar};
use pretty_assertions::assert_eq;

ll1_grammar! {
    grammar script;

    skip r"\s+";
    token NAME = r"[A-Za-z]+";
    token NUMBER = r"[0-9]+";

    pub rule file = statement*;
    rule statement = "print" value ++ "," ";" | "while" value "{" statement* "}" | NAME "=" value ";";
    rule value = operand ++ ("and" | "<>" | "-" | "--");
    rule operand = NAME | n:NUMBER { n.parse::<u8>()?; } | "(" value ")";
    pub rule letter = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k";
}

fn errors(src: &str) -> Vec<Error> {
    script::recover_file(src).errors
}

/// The text with every fix made.
fn fixed(src: &str) -> String {
    let mut text = String::from(src);
    errors(src)
        .iter()
        .rev()
        .filter_map(Error::fix)
        .for_each(|fix| text.replace_range(fix.span(), fix.text()));
    text
}

#[test]
fn a_fix_has_the_spaces_that_it_needs() {
    assert_eq!(fixed("x = y&&z;"), "x = y and z;");
    assert_eq!(fixed("x = y!=z;"), "x = y<>z;");
    assert_eq!(fixed("x = (y - z;"), "x = (y - z);");
}

#[test]
fn a_fix_that_lies_before_that_of_an_earlier_error_is_on_its_own_line() {
    ll1_grammar! {
        grammar refusing;

        skip r"\s+";
        #[allow(unused)]
        token NAME = r"[a-z]+";

        pub rule top = pair | ();
        rule inner = top top | last;
        rule pair = #[when(|ahead| ahead.text(0) == "b")] "a" inner "b";
        rule last = #[when(|ahead| ahead.text(1) == "c")] "b";
    }
    let src = "\n  a a a a\n  b b a\n  b a\n  a b\n  b a b b b b b \n";
    let errors = refusing::recover_top(src).errors;
    let starts: Vec<_> = errors.iter().filter_map(|error| Some((error.fix()?.span().start, error))).collect();
    assert!(!starts.is_sorted_by_key(|(start, _)| start), "{errors:?}");
    for (start, error) in starts {
        let (line, rendered) = (1 + src[..start].matches('\n').count(), error.render("input", src));
        assert!(rendered.contains(&format!("input:{line}:")), "{rendered}");
    }
}

#[test]
fn an_operator_that_is_cut_in_three_is_respelt_whole() {
    ll1_grammar! {
        grammar factorials;

        skip " ";
        token NAME = r"[a-z]+";

        pub rule test = (NAME "!"*) ++ ("=" | "<>");
    }
    let errors = factorials::recover_test("a <> b !== c").errors;
    let fixes: Vec<_> = errors.iter().filter_map(Error::fix).map(|fix| (fix.span(), fix.text())).collect();
    assert_eq!(fixes, [(7..10, "<>")]);
}

#[test]
fn no_fix_supplies_what_an_earlier_alternative_could_cut_in_another_way() {
    ll1_grammar! {
        #[contextual]
        grammar arrows;

        skip " ";

        #[backtrack]
        pub rule all = (head ">")+ ">>>" ">>>" | ">"? head | "(" ">" ")";
        #[backtrack]
        rule head = ">>" ">>>" ">>>" | ">>";
    }
    let fix = |src| arrows::recover_all(src).errors[0].fix().map(|fix| String::from(fix.text().trim()));
    assert_eq!(fix(">>>>>>"), None);
    assert_eq!(fix("(>").as_deref(), Some(")"));
}

#[test]
fn each_error_has_a_fix_of_its_own() {
    assert_eq!(
        fixed("pirnt x, y;\nx = y - z\nprint x, y, z;\nWhile x { y = z; }"),
        "print x, y;\nx = y - z;\nprint x, y, z;\nwhile x { y = z; }"
    );
}

#[test]
fn there_is_none_where_several_would_do() {
    for src in ["x = y z;", "x = ;", "x = y - ;"] {
        let error = &errors(src)[0];
        assert_eq!(error.fix(), None, "{src}");
        assert_eq!(error.render("in", src), script::parse_file(src).unwrap_err().render("in", src));
    }
}

#[test]
fn the_input_itself_shows_which_of_them_is_meant() {
    for separator in [",", " -", " and"] {
        let good = format!("print x{separator} y;\n").repeat(30);
        assert_eq!(fixed(&format!("{good}print x y;")), format!("{good}print x{separator} y;"));
    }
}

#[test]
fn render_leads_with_the_fix_and_its_place() {
    let src = "x = 1;\npirnt\n  x, y;";
    let error = errors(src).remove(0);
    assert_eq!(error.to_string(), "3:3: expected `=`, found `x`");
    let drawn = "\
error: `pirnt` should be `print`
 --> in:2:1
  |
2 | pirnt
  | ^^^^^ replace this with `print`
3 |   x, y;
  |   - expected `=`, found `x`";
    assert_eq!(error.render("in", src), drawn);
    assert!(error.starting_at_line(11).render("in", src).contains("--> in:12:1"));
}

#[test]
fn render_shortens_a_long_list_and_display_does_not() {
    let error = script::parse_letter("z").unwrap_err();
    assert_eq!(
        error.message(),
        "expected `a`, `b`, `c`, `d`, `e`, `f`, `g`, `h`, `i`, `j` or `k`, found `z`"
    );
    let heading = "error: expected `a`, `b`, `c`, `d`, `e`, `f` or one of 5 others, found `z`\n";
    assert!(error.render("in", "z").starts_with(heading));
}

#[test]
fn an_error_gives_its_words_and_its_opener() {
    let error = script::parse_file("while x { y = z;").unwrap_err();
    assert_eq!((format!("1:17: {}", error.message()), error.opener()), (error.to_string(), Some(8..9)));
    assert_eq!(script::parse_file("x y").unwrap_err().opener(), None);
}

#[test]
fn errors_are_equal_by_kind_span_and_message() {
    let src = "pirnt x;";
    let (parsed, recovered) = (script::parse_file(src).unwrap_err(), errors(src).remove(0));
    assert!(parsed.fix().is_none() && recovered.fix().is_some());
    assert_eq!(parsed, recovered);
    assert_ne!(parsed, script::parse_file("pirnt y;").unwrap_err());
    assert_ne!(parsed, script::parse_file(" pirnt x;").unwrap_err());
    assert_ne!(parsed, Error::new(src, parsed.span(), parsed.message()));
}

#[test]
fn a_clone_has_the_same_cause_and_fix() {
    let error = script::parse_file("x = 256;").unwrap_err();
    let clone = error.clone();
    drop(error);
    assert!(clone.source().unwrap().is::<ParseIntError>());
    let error = errors("pirnt x;").remove(0);
    assert_eq!(error.clone().fix(), error.fix());
}
