//! What is Lua. `luac5.4 -p` gives the same verdict on each case in the lists.

use example_common::testing::on_small_stack;
use ll1_runtime::ErrorKind;
use lua::{check, syntax_tree};

#[track_caller]
fn accepts(chunks: &[&str]) {
    for chunk in chunks {
        if let Err(error) = check(chunk.as_bytes()) {
            panic!("{chunk:?} is refused: {error}");
        }
    }
}

#[track_caller]
fn refuses(chunks: &[&str]) {
    for chunk in chunks {
        assert!(check(chunk.as_bytes()).is_err(), "{chunk:?} is accepted");
    }
}

/// The text of the outermost expression's operands, which shows how it is grouped.
fn operands(expression: &str) -> Vec<String> {
    let source = format!("return {expression}");
    let tree = syntax_tree(source.as_bytes());
    let is_exp = |node: &ll1_runtime::Node<'_, '_, _>| node.kind() == lua::grammar::NodeKind::exp;
    let outermost = tree.root().descendants().find(is_exp).unwrap();
    let operands = outermost.children().filter(is_exp);
    operands.map(|node| String::from_utf8_lossy(node.text()).into_owned()).collect()
}

#[test]
fn statements() {
    accepts(&[
        "",
        ";;",
        "a, b.c, d[1], f().x, (e).y = 1, 2",
        "f() f'' f{} f[[]] a.b:c(1)(2) ;(f)()",
        "a = b (f)()",
        "::top:: goto top",
        "while a do break end repeat local b until b",
        "if a then elseif b then elseif c then else end",
        "for i = 1, 2 do end for i = 1, 2, 3 do end",
        "for k in f do end for k, v in f, g do end",
        "function a.b.c:d(x, y, ...) return ... end",
        "local function f(...) end local g = function(x) end",
        "local a <const>, b, c <close> = 1",
        "do return end return 1, 2;",
    ]);
    refuses(&[
        "a",
        "a.b",
        "(a)",
        "a:b",
        "f() = 1",
        "(a) = 1",
        "a, f() = 1",
        "a:b = 1",
        "f(), a = 1",
        "a = b = c",
        "a += 1",
        "'s':len()",
        "return return",
        "return;;",
        "return 1 a = 2",
        "for i = 1 do end",
        "for i, j = 1, 2 do end",
        "for a.b in f do end",
        "function a:b.c() end",
        "function f(..., a) end",
        "function f(a,) end",
        "local function a.b() end",
        "local a <const>= 1",
        "local goto",
        "if a then else else end",
    ]);
}

#[test]
fn expressions_and_tables() {
    accepts(&[
        "x = not -#~a ^ -b .. c // d % e << f >> g & h ~ i | j ~= k and l or m",
        "x = a < b == c >= d",
        "x = {} x = {1} x = {a; b = 1, [c] = 2; d == 3, e.f, g(),}",
        "x = ('s'):rep(2)",
    ]);
    refuses(&[
        "x = +1",
        "x = a != b",
        "x = {,}",
        "x = {1,,}",
        "x = {a.b = 1}",
        "x = {[1]}",
        "x = {}.a",
        "x = f(1,)",
        "x = a.end",
    ]);
}

#[test]
fn operators_group_as_the_manual_says() {
    assert_eq!(operands("a - b - c"), ["a - b", "c"]);
    assert_eq!(operands("a .. b .. c"), ["a", "b .. c"]);
    assert_eq!(operands("a or b and c"), ["a", "b and c"]);
    assert_eq!(operands("a << b .. c + d"), ["a", "b .. c + d"]);
    assert_eq!(operands("-a ^ b"), ["a ^ b"]);
    assert_eq!(operands("not a == b"), ["not a", "b"]);
}

#[test]
fn numerals() {
    accepts(&[
        "x = {3, 007, 3., .5, 3.e1, 3E+10, 3e-1, 1 .. 2}",
        "x = {0xFF, 0X.8, 0xA., 0x1p-2, 0xA.8P1, 0xe+1, 0xep+1}",
    ]);
    refuses(&[
        "a = 3x = 1",
        "a = 1e+5x = 1",
        "a = 0x1p-1g = 1",
        "a = 1_ = 1",
        "if 1then end",
        "a = 1..2",
        "a = 1.2.3",
        "a = 0x",
        "a = 0x.p1",
        "a = 1e",
        "a = 1e+",
        "a = 1p1",
    ]);
}

#[test]
fn escapes_in_both_kinds_of_quotes() {
    let good = [
        r#"\a\b\f\n\r\t\v\\\"\'"#,
        r"\0 \9\99\255\2555 \0255 1\25",
        r"\x41\xfF0",
        r"\u{0}\u{10FFFF}\u{7FFFFFFF}\u{00000000041}",
        "\\z \n\t\r\n 1\\z",
        "\\\n \\\r \\\r\n \\\n\r",
        "\0 é",
    ];
    let bad = [
        r"\q",
        r"\256",
        r"\1\300",
        r"\x4",
        r"\xg0",
        r"\u41",
        r"\u{}",
        r"\u{41",
        r"\u{80000000}",
        "\\",
        "\n",
        "\r",
        "\\\n\n",
        "\\z a\n",
    ];
    for quote in ['"', '\''] {
        for text in good {
            accepts(&[&format!("x = {quote}{text}{quote}")]);
        }
        for text in bad {
            refuses(&[&format!("x = {quote}{text}{quote}")]);
        }
    }
}

#[test]
fn long_brackets_and_comments() {
    accepts(&[
        "x = [[]] x = [[ \\q \n ]=] [[ ]] x = [==[ ]] ]=] ]===] ]]==]",
        "--[[ \n ]] x = 1 --[=[ ]] \n ]=]",
        "--[ \n--[=\n--[== [\n-- [[\n---[[\n--",
        "#!/usr/bin/env lua\nx = #y",
        "\u{FEFF}# anything\nx = 1",
    ]);
    refuses(&[
        "x = [[",
        "x = [=[ ]]",
        "x = [=",
        "x = [[ ]]]",
        "--[[ \n",
        "--[[ ]] )",
        "--[=[ ]=] ]=]",
        " #!lua",
        "\n#!lua",
    ]);
}

#[test]
fn only_a_line_feed_ends_a_first_line_that_begins_with_a_hash() {
    accepts(&[
        "#!x\r(",
        "#\r(",
        "#!x\r(\nx = 1",
        "#!x\r\nx = 1",
        "\u{FEFF}#!x\r(",
        "#!x\r--[[\nx = 1",
        "#\n",
    ]);
    refuses(&["#!x\n(", "#!x\r\n(", "#!x\n\r(", "#!x\rdo\nend", "#!x\n#!y", "\r#!x"]);
}

#[test]
fn a_carriage_return_ends_any_other_line() {
    accepts(&["do --\rend", "do --[\rend", "do --[=\rend", "do --[=x\rend", "x = 'a\\\rb'"]);
    refuses(&["-- x\r(", "--[\r(", "--[=x\r(", "#!x\n-- y\r(", "x = 'a\rb'", "x = \"a\rb\""]);
}

#[test]
fn only_strings_and_comments_may_hold_any_byte() {
    assert!(check(b"x = 'caf\xE9' .. [[\xFF]] -- \x80\n\x0B\x0C").is_ok());
    assert_eq!(check(b"caf\xE9 = 1").unwrap_err().span(), 3..4);
}

#[test]
fn errors_use_the_words_of_the_language() {
    for (chunk, message) in [
        ("x = = 1", "1:5: expected an expression, found `=`"),
        ("goto 1", "1:6: expected a name, found `1`"),
        ("x = 3x", "1:5: expected an expression, found a malformed number `3x`"),
    ] {
        assert_eq!(check(chunk.as_bytes()).unwrap_err().to_string(), message);
    }
}

#[test]
fn the_tree_of_broken_input_holds_every_byte() {
    let source = b"-- caf\xE9\nlocal t = {1, 2\nprint(t) $\nreturn t\n";
    let tree = syntax_tree(source);
    let leaves: Vec<_> = tree.tokens().map(|token| token.text()).collect();
    assert_eq!(leaves.concat(), source);
    assert_eq!(tree.errors()[0].span(), check(source).unwrap_err().span());
}

#[test]
fn length_is_free_and_depth_is_limited() {
    on_small_stack(|| {
        accepts(&[&format!("a{} = 1", ".b(c)[d]".repeat(20_000))]);
        for opener in ["do ", "f(", "x = function() "] {
            let error = check(opener.repeat(20_000).as_bytes()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{opener}");
        }
    });
}
