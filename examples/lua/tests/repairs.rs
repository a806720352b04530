//! Slips that people make, and what is said of them.

use lua::grammar::NodeKind;
use lua::syntax_tree;

/// The text with the fix of its one error made, if there is a fix.
#[track_caller]
fn fixed(source: &str) -> Option<String> {
    let tree = syntax_tree(source.as_bytes());
    let [error] = tree.errors() else { panic!("{source}: {:?}", tree.errors()) };
    let (fix, mut text) = (error.fix()?, String::from(source));
    text.replace_range(fix.span(), fix.text());
    Some(text)
}

fn statements(source: &str) -> Vec<String> {
    let tree = syntax_tree(source.as_bytes());
    let nodes = tree.root().descendants().filter(|node| node.kind() == NodeKind::stat);
    nodes.map(|node| String::from_utf8_lossy(node.text()).into()).collect()
}

#[test]
fn a_misspelt_keyword_is_put_right() {
    assert_eq!(fixed("retuurn x").unwrap(), "return x");
    assert_eq!(fixed("loccal x = 1").unwrap(), "local x = 1");
    assert_eq!(fixed("If x then y() end").unwrap(), "if x then y() end");
    let functions = "function f()\nend\n\nfunction a:b()\nend\n";
    assert_eq!(fixed(&functions.replace("function a", "functin a")).unwrap(), functions);
}

#[test]
fn so_it_is_where_the_error_comes_many_lines_later() {
    let source = format!("t.f = function(a)\n{}end\n", "  g(a, 1)\n".repeat(40));
    assert_eq!(fixed(&source.replace("function", "fucntion")).unwrap(), source);
}

#[test]
fn an_operator_of_another_language_is_translated() {
    assert_eq!(fixed("if x != 3 then end").unwrap(), "if x ~= 3 then end");
    assert_eq!(fixed("x = a && b").unwrap(), "x = a and b");
    assert_eq!(fixed("x = a||b").unwrap(), "x = a or b");
    assert_eq!(fixed("x = !a").unwrap(), "x = not a");
    assert_eq!(fixed("if a then elif b then end").unwrap(), "if a then elseif b then end");
}

#[test]
fn a_lost_token_comes_back_with_its_spaces() {
    assert_eq!(fixed("t = { a = 1 b = 2 }").unwrap(), "t = { a = 1, b = 2 }");
    assert_eq!(fixed("if a\n  f()\nend").unwrap(), "if a then\n  f()\nend");
    let nested = "do\r\n  if a then\r\n    f()\r\n  end\r\n  g()\r\nend\r\n";
    assert_eq!(fixed(&nested.replace("  end\r\n", "")).unwrap(), nested);
}

#[test]
fn no_fix_changes_the_meaning_or_makes_up_a_value() {
    for source in ["y += 1", "y -= 1", "x = ", "x = a + * b", "f(1 +)"] {
        assert_eq!(fixed(source), None, "{source}");
    }
}

#[test]
fn a_line_that_is_not_code_is_one_error() {
    let source = "f()\n// a comment about things that are here\ng()\n";
    assert_eq!((fixed(source), statements(source)), (None, vec!["f()".into(), "g()".into()]));
    let drawn = syntax_tree(source.as_bytes()).errors()[0].render("a.lua", source);
    assert!(drawn.contains("all of this is skipped"), "{drawn}");
    assert_eq!(fixed("// a comment about things that are here"), None);
}

#[test]
fn a_string_that_is_not_closed_ends_somewhere_in_its_line() {
    let long = "x = f('abc) .. [[\nsome text, of all kinds\n]]\ng()\n";
    let fields = "t = {\n  { id = 'x,\n    size = 2 },\n  { id = 'y' },\n}\ng()\n";
    for source in [long, fields] {
        assert_eq!((fixed(source), statements(source).pop()), (None, Some("g()".into())));
    }
}

#[test]
fn the_line_after_one_that_is_not_finished_keeps_its_node() {
    let source = "t.a = f(t.b)\nif t.c == t.\n  t.d = g(1)\nend\nt.e = 2\n";
    assert_eq!(fixed(source), None);
    assert!(statements(source).contains(&"t.d = g(1)".into()), "{:?}", statements(source));
}

#[test]
fn a_line_that_lacks_its_value_does_not_take_that_of_the_next() {
    let constants = "core.A = 1\ncore.B =\ncore.C = 3\ncore.D = 4\n";
    assert_eq!(statements(constants), ["core.A = 1", "core.B =", "core.C = 3", "core.D = 4"]);

    let table = b"register({\n  name = 'a',\n  title =\n  size = 3,\n  depth = 4,\n})\n";
    let tree = syntax_tree(table);
    let fields = tree.root().descendants().filter(|node| node.kind() == NodeKind::field);
    let fields: Vec<_> = fields.map(|node| String::from_utf8_lossy(node.text())).collect();
    assert_eq!(fields, ["name = 'a'", "title =", "size = 3", "depth = 4"]);
    assert_eq!(tree.errors().len(), 1);
}

#[test]
fn an_item_that_is_not_finished_gets_its_closer_and_its_separator() {
    let source = format!("t = {{\n  a = {{ x = 1\n{}}}\n", "  b = { x = 2 },\n".repeat(9));
    let tree = syntax_tree(source.as_bytes());
    let missing = tree.tokens().filter(|token| token.is_missing()).map(|token| token.span().start);
    let line_end = source.find("1\n").unwrap() + 1;
    assert_eq!(missing.collect::<Vec<_>>(), [line_end; 2]);
}

#[test]
fn the_statements_after_an_early_return_are_nodes() {
    for value in ["", "1", "a, b", "{\n  1,\n}", "function()\n  return 1\nend"] {
        let source = format!("f()\nreturn {value}\nlocal x = 1\nif x then end\nlocal y\n");
        assert_eq!(syntax_tree(source.as_bytes()).errors().len(), 1, "{source}");
        assert!(
            statements(&source).ends_with(&["local x = 1", "if x then end", "local y"].map(String::from)),
            "{source}"
        );
    }
}

#[test]
fn a_line_that_is_being_typed_gets_the_same_errors_from_a_tree_as_from_recovery() {
    let function = "local function f(a, b)
  local t = { n = #a, g(a[1], -b), [b] = function() return a.b:c 'd' end }
  for i, v in ipairs(t) do
    if v.x > (1 + i) * 2 then print(i, v) end
    t[i] = {
      v, -- the old one
    }
  end
  return t
end
";
    let described = |errors: &[ll1_runtime::Error], source: &str| -> Vec<_> {
        errors.iter().map(|error| (error.render("a.lua", source), error.to_string())).collect()
    };
    let mut single = 0;
    for (cut, _) in function.match_indices([' ', '(', ')', '[', ']', '.', ',']) {
        let rest = &function[cut..][function[cut..].find('\n').unwrap()..];
        let source = [&function.repeat(4), &function[..cut], rest, function].concat();
        let (tree, recovered) =
            (syntax_tree(source.as_bytes()), lua::grammar::recover_chunk(source.as_bytes()));
        assert_eq!(described(tree.errors(), &source), described(&recovered.errors, &source));
        assert_eq!(
            tree.tokens().flat_map(|token| token.text()).copied().collect::<Vec<_>>(),
            source.as_bytes()
        );
        single += usize::from(tree.errors().len() == 1);
    }
    assert!(single >= 70, "{single}");
}
