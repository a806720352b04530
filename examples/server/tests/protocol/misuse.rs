//! Bad messages get errors, and the server goes on.

use serde_json::{Value, json};

use crate::client::{Client, position, range};

#[test]
fn the_phases_come_in_order() {
    let mut client = Client::start();
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(client.exit(), Some(1));

    let mut client = Client::initialized();
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/foldingRange", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn a_malformed_message_gets_an_error() {
    let mut client = Client::with_file("a.json", "[\n]").0;
    let bodies: [(&[u8], Value, i32); 5] = [
        (b"{\"id\": 1,", Value::Null, -32700),
        (b"\"\xFF\"", Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (b"{\"id\": 3, \"method\": 5}", json!(3), -32600),
        (b"{\"id\": {}, \"method\": \"shutdown\"}", Value::Null, -32600),
    ];
    for (body, id, code) in bodies {
        client.send(body);
        let answer = client.receive();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)), "{answer}");
    }
    client.send_raw(b"Content-Length: many\r\n\r\n{}");
    assert_eq!(client.receive()["error"]["code"], -32700);
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.try_ask("completion", json!({ "position": "here" }))["error"]["code"], -32602);
    assert_eq!(
        client.try_ask("completion", json!({ "position": position([9, 0]) }))["error"]["code"],
        -32602
    );
    assert_eq!(client.ask("foldingRange", json!({})), json!([{ "startLine": 0, "endLine": 1 }]));
}

#[test]
fn an_edit_out_of_range_is_refused_whole() {
    let mut client = Client::with_file("a.json", "[\n]").0;
    for bad in [range([5, 0], [5, 1]), range([1, 0], [0, 0]), range([0, 0], [u32::MAX, u32::MAX]), json!(3)] {
        let told = client
            .change(json!([{ "range": range([0, 1], [1, 0]), "text": "" }, { "range": bad, "text": "x" }]));
        assert_eq!((&told["method"], &told["params"]["type"]), (&json!("window/showMessage"), &json!(1)));
        assert_eq!(client.ask("foldingRange", json!({})), json!([{ "startLine": 0, "endLine": 1 }]));
    }
    let told = client.open("notes.txt", "");
    assert!(told["params"]["message"].as_str().unwrap().contains("no language has the extension"), "{told}");
}

#[test]
fn every_request_is_answered_at_every_place_in_odd_texts() {
    let mut client = Client::initialized();
    for name in ["a.json", "a.jsonl", "a.lua", "a.pl0", "a.py", "a.sql", "a.toml"] {
        for text in ["", "\u{FEFF}é😀\r\n\t'😀\r(\0", "if (\n  [\"\\é\n--[[ /* #"] {
            client.open(name, text);
            for method in ["semanticTokens/full", "foldingRange", "documentSymbol"] {
                assert!(!client.ask(method, json!({})).is_null());
            }
            let lines = text.replace("\r\n", "\n").split(['\r', '\n']).count() as u32;
            for cursor in (0..lines).flat_map(|line| (0..6).map(move |column| [line, column])) {
                let (at, context) = (position(cursor), json!({ "diagnostics": [], "triggerKind": 1 }));
                let params = json!({ "position": at, "positions": [at], "range": range(cursor, cursor), "context": context });
                for method in ["completion", "selectionRange", "codeAction"] {
                    assert!(client.ask(method, params.clone()).is_array());
                }
            }
        }
    }
}
