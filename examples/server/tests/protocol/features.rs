//! What the server says about files.

use serde_json::{Value, json};

use crate::client::{Client, position, range};

#[test]
fn each_language_is_chosen_by_its_extension() {
    let files = [
        ("a.json", "[1, 2]", "[1, 2"),
        ("a.jsonl", "1\n2\n", "1 2\n"),
        ("a.lua", "x = 1", "x = = 1"),
        ("a.pl0", "var x; x := 1.", "var x x := 1."),
        ("a.py", "if x:\n    y\n", "f(x) = 1\n"),
        ("a.SQL", "select 1;", "select from t;"),
        ("a.toml", "a = 1\n", "a = 1\na = 2\n"),
    ];
    let mut client = Client::initialized();
    for (name, right, wrong) in files {
        let counts = [right, wrong]
            .map(|text| client.open(name, text)["params"]["diagnostics"].as_array().unwrap().len());
        assert_eq!(counts, [0, 1], "{name}");
    }
}

#[test]
fn diagnostics_follow_edits_in_utf_16_whatever_ends_the_lines() {
    for end in ["\n", "\r\n", "\r"] {
        let (mut client, found) = Client::with_file("a.lua", &format!("-- é😀{end}s = '😀é' .. .. 'x'{end}"));
        assert_eq!(found.iter().map(|it| &it["range"]).collect::<Vec<_>>(), [&range([1, 13], [1, 15])]);
        let edits = json!([
            { "range": range([1, 5], [1, 7]), "text": "" },
            { "range": range([1, 11], [1, 13]), "text": "" },
        ]);
        let told = client.change(edits);
        assert_eq!((&told["params"]["diagnostics"], &told["params"]["version"]), (&json!([]), &json!(2)));
        let told = client.change(json!([{ "range": range([0, 99], [1, 0]), "text": "\n)" }]));
        assert_eq!(told["params"]["diagnostics"][0]["range"], range([1, 0], [1, 1]));
        assert_eq!(client.change(json!([{ "text": "" }]))["params"]["diagnostics"], json!([]));
    }
}

#[test]
fn a_quick_fix_mends_the_file() {
    let (mut client, found) = Client::with_file("a.lua", "print('😀')\r\nwhiel x do\r\n  f()\r\nend\r\n");
    let asked = |range: &Value| json!({ "range": range, "context": { "diagnostics": [] } });
    assert_eq!(client.ask("codeAction", asked(&range([3, 0], [3, 0]))), json!([]));
    let action = &client.ask("codeAction", asked(&found[0]["range"]))[0];
    assert_eq!(
        (&action["title"], &action["kind"]),
        (&json!("Replace `whiel` with `while`"), &json!("quickfix"))
    );
    let edit = &action["edit"]["changes"]["file:///project/a.lua"][0];
    assert_eq!(edit["range"], range([1, 0], [1, 5]));
    let told = client.change(json!([{ "range": edit["range"], "text": edit["newText"] }]));
    assert_eq!(told["params"]["diagnostics"], json!([]));
}

#[test]
fn an_unclosed_bracket_is_pointed_to_and_closing_a_file_clears_it() {
    let (mut client, found) = Client::with_file("a.json", "[1,\n2");
    assert_eq!(found[0]["relatedInformation"][0]["location"]["range"], range([0, 0], [0, 1]));
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///project/a.json" } }));
    assert_eq!(client.receive()["params"]["diagnostics"], json!([]));
    assert_eq!(client.try_ask("foldingRange", json!({}))["error"]["code"], -32602);
}

/// The cursor is at the `‸`.
fn completions(name: &str, marked: &str) -> Vec<String> {
    let before = marked.split('‸').next().unwrap();
    let cursor = [before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count()];
    let mut client = Client::with_file(name, &marked.replace('‸', "")).0;
    let items = client.ask("completion", json!({ "position": position(cursor.map(|it| it as u32)) }));
    let mut labels: Vec<String> =
        items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap().into()).collect();
    labels.sort();
    labels
}

#[test]
fn completion_has_the_literals_that_can_come_next() {
    assert_eq!(completions("a.lua", "for i ‸"), [",", "=", "in"]);
    assert_eq!(completions("a.lua", "for i i‸ pairs(t) do end"), [",", "=", "in"]);
    assert_eq!(completions("a.lua", "local ‸"), ["function"]);
    assert_eq!(completions("a.json", "{\"😀\"‸}"), [":"]);
    assert_eq!(completions("a.sql", "select a from t group ‸"), ["by"]);
    assert_eq!(completions("a.toml", "a = ‸\n"), ["[", "false", "true", "{"]);
    assert!(completions("a.py", "if x:\n    y\nel‸").contains(&"elif".into()));
    assert!(completions("a.py", "def f():\n    ‸").contains(&"return".into()));
    assert!(completions("a.lua", "‸").contains(&"while".into()));
}

#[test]
fn completion_works_after_errors() {
    for before in ["x = = 1\n", "print(1\nwhiel x do f() end\n", "s = 'open\n", "x = 1 )) ", "§ "] {
        assert_eq!(completions("a.lua", &format!("{before}for i ‸")), [",", "=", "in"], "{before}");
    }
    assert_eq!(completions("a.lua", "for i § ‸"), [",", "=", "in"]);
    assert_eq!(completions("a.json", "{\"a\": 1 \"b\": [1 2], \"c\" ‸"), [":"]);
}

#[test]
fn comments_and_strings_have_no_completions() {
    for marked in
        ["-- so wh‸", "-- so ‸\nx = 1", "x = 'a b‸ c'", "x = [[\n‸\n]]", "x = \"abc ‸", "f('a, b‸)\ng()"]
    {
        assert_eq!(completions("a.lua", marked), [""; 0], "{marked}");
    }
}

#[test]
fn semantic_tokens_are_cut_at_line_ends() {
    let mut client = Client::start();
    let answer = client.request("initialize", json!({ "capabilities": {} }));
    let legend = &answer["result"]["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    client.open("a.lua", "local name = [[😀\r\n\r\nb]] + 1.5 -- é\r\n");
    let data: Vec<usize> =
        serde_json::from_value(client.ask("semanticTokens/full", json!({}))["data"].take()).unwrap();
    let tokens: Vec<_> =
        data.chunks(5).map(|it| (it[0], it[1], it[2], legend[it[3]].as_str().unwrap())).collect();
    let expected = [
        (0, 0, 5, "keyword"),
        (0, 6, 4, "variable"),
        (0, 5, 1, "operator"),
        (0, 2, 4, "string"),
        (2, 0, 3, "string"),
        (0, 4, 1, "operator"),
        (0, 2, 3, "number"),
        (0, 4, 4, "comment"),
    ];
    assert_eq!(tokens, expected);
}

fn folds(name: &str, text: &str) -> Vec<(u64, u64)> {
    let folds = Client::with_file(name, text).0.ask("foldingRange", json!({}));
    let lines = |fold: &Value| (fold["startLine"].as_u64().unwrap(), fold["endLine"].as_u64().unwrap());
    folds.as_array().unwrap().iter().map(lines).collect()
}

#[test]
fn constructs_and_long_comments_fold() {
    assert_eq!(
        folds("a.lua", "a()\nif x then\n  b()\n  t = {\n  }\nend\n--[[\n]]\nc()"),
        [(1, 5), (3, 4), (6, 7)]
    );
    assert_eq!(folds("a.json", "{\n\"a\": [\n1]\n}\n"), [(0, 3), (1, 2)]);
    assert_eq!(folds("a.py", "def f():\n    a\n    b\n\nc\n"), [(0, 2)]);
}

fn selections(client: &mut Client, cursor: [u32; 2]) -> Vec<Value> {
    let answer = client.ask("selectionRange", json!({ "positions": [position(cursor)] }));
    std::iter::successors(answer.get(0), |it| it.get("parent")).map(|it| it["range"].clone()).collect()
}

#[test]
fn a_selection_grows_from_the_token_to_the_file() {
    let mut client = Client::with_file("a.lua", "f(1 + abc)\n").0;
    let columns = [(6, 9), (2, 9), (1, 10), (0, 10)].map(|(start, end)| range([0, start], [0, end]));
    assert_eq!(selections(&mut client, [0, 7]), [&columns[..], &[range([0, 0], [1, 0])]].concat());

    client.open("deep.json", &format!("{}{}", "[".repeat(900), "]".repeat(900)));
    let deep = selections(&mut client, [0, 900]);
    assert_eq!((deep.len(), deep.last()), (64, Some(&range([0, 0], [0, 1800]))));
}

#[test]
fn lua_has_an_outline_even_with_errors() {
    fn names(symbols: &Value) -> String {
        let describe = |it: &Value| {
            let (name, detail) = (it["name"].as_str().unwrap(), it["detail"].as_str().unwrap_or(""));
            format!(
                "{name}({detail}){}",
                it.get("children").map_or(String::new(), |it| format!("[{}]", names(it)))
            )
        };
        symbols.as_array().unwrap().iter().map(describe).collect::<Vec<_>>().join(" ")
    }
    let text = "function M.a:b(x, ...)\n  local function inner() end\n  y = = 1\nend\n\
                local n, f = 1, function(k) end\nt.g = function() end\nu = { h = function() end, function() end }\n\
                run(function() end)\n";
    let outline = Client::with_file("a.lua", text).0.ask("documentSymbol", json!({}));
    assert_eq!(names(&outline), "M.a:b(x, ...)[inner()] f(k) t.g() h()");
    assert_eq!(
        [&outline[0]["range"], &outline[0]["selectionRange"]],
        [&range([0, 0], [3, 3]), &range([0, 9], [0, 14])]
    );
}
