//! As much of an editor as the tests need. It counts columns in UTF-16 by its own means.

use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// Those that came while an answer was awaited.
    pub notifications: VecDeque<Value>,
    pub text: String,
    pub uri: String,
    version: u32,
    last_id: u32,
}

impl Client {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1gen"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Client {
            server,
            output,
            notifications: VecDeque::new(),
            text: String::new(),
            uri: String::new(),
            version: 1,
            last_id: 0,
        }
    }

    pub fn open(name: &str, text: &str) -> Self {
        let mut client = Client::start();
        client.request("initialize", json!({"capabilities": {}}));
        client.notify("initialized", json!({}));
        client.uri = format!("file:///project/{name}");
        client.text = text.to_owned();
        let document = json!({"uri": client.uri, "languageId": "ll1gen", "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        client
    }

    pub fn change(&mut self, text: &str) {
        self.text = text.to_owned();
        self.send_changes(json!([{"text": text}]));
    }

    pub fn send_changes(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// The next message that is not a notification.
    pub fn response(&mut self) -> Value {
        loop {
            match self.receive() {
                notification if notification["method"].is_string() => self.notifications.push_back(notification),
                response => return response,
            }
        }
    }

    pub fn send_request(&mut self, method: &str, params: Value) {
        self.last_id += 1;
        self.send(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).to_string());
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send_request(method, params);
        let response = self.response();
        assert_eq!(response["id"], self.last_id);
        response
    }

    /// A request about the document. `cursor` is a part of its text, with `‸` at the position.
    pub fn ask(&mut self, method: &str, cursor: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        params["position"] = self.position(cursor);
        params["range"] = json!({"start": params["position"], "end": params["position"]});
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn result(&mut self, method: &str, cursor: &str) -> Value {
        let context = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1});
        let response =
            self.ask(method, cursor, json!({"context": context, "options": {"tabSize": 2, "insertSpaces": false}}));
        assert!(response["error"].is_null(), "{response}");
        response["result"].clone()
    }

    /// Those of the latest version.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        loop {
            let message = self.notifications.pop_front().unwrap_or_else(|| self.receive());
            if message["params"]["version"] == self.version {
                return message["params"]["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    pub fn position(&self, cursor: &str) -> Value {
        let found = self.text.find(&cursor.replace('‸', "")).unwrap_or_else(|| panic!("no {cursor}"));
        let before = &self.text[..found + cursor.find('‸').unwrap_or(0)];
        let line = before.rsplit('\n').next().unwrap();
        json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
    }

    fn offset(&self, position: &Value) -> usize {
        let number = |key: &str| position[key].as_u64().unwrap() as usize;
        let start: usize = self.text.split_inclusive('\n').take(number("line")).map(str::len).sum();
        let units: Vec<u16> = self.text[start..].encode_utf16().take(number("character")).collect();
        start + String::from_utf16(&units).unwrap().len()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// Each as its line, counted from 1, and its text.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |range: &Value| format!("{}:{}", range["start"]["line"].as_u64().unwrap() + 1, self.slice(range));
        locations.as_array().unwrap().iter().map(|location| place(&location["range"])).collect()
    }

    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.server.wait();
    }
}
