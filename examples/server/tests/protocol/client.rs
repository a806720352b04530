//! An editor's side of the protocol, talking to the binary.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// Of the file that was opened last.
    uri: String,
}

pub fn position([line, character]: [u32; 2]) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(start: [u32; 2], end: [u32; 2]) -> Value {
    json!({ "start": position(start), "end": position(end) })
}

impl Client {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(server.stdout.take().unwrap()), server, uri: String::new() }
    }

    pub fn initialized() -> Self {
        let mut client = Self::start();
        assert!(
            client.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"].is_object()
        );
        client.notify("initialized", json!({}));
        client
    }

    /// Also gives the file's diagnostics.
    pub fn with_file(name: &str, text: &str) -> (Self, Vec<Value>) {
        let mut client = Self::initialized();
        let diagnostics = client.open(name, text)["params"]["diagnostics"].as_array().unwrap().clone();
        (client, diagnostics)
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &[u8]) {
        self.send_raw(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        for _ in 0..2 {
            self.output.read_line(&mut header).unwrap();
        }
        let length = header.trim().strip_prefix("Content-Length: ").expect("the server is alive");
        let mut body = vec![0; length.parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes());
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }).to_string().as_bytes(),
        );
        let response = self.receive();
        assert_eq!(response["id"], 7, "{response}");
        response
    }

    pub fn open(&mut self, name: &str, text: &str) -> Value {
        self.uri = format!("file:///project/{name}");
        let file = json!({ "uri": self.uri, "languageId": "", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": file }));
        self.receive()
    }

    pub fn change(&mut self, changes: Value) -> Value {
        let file = json!({ "uri": self.uri, "version": 2 });
        self.notify("textDocument/didChange", json!({ "textDocument": file, "contentChanges": changes }));
        self.receive()
    }

    pub fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.try_ask(method, params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // It closes the server's input first, which ends it.
        self.server.wait().unwrap();
    }
}
