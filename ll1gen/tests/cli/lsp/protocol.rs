use super::client::Client;
use serde_json::{Value, json};

/// Explaining its conflicts takes far longer than reading it.
fn slow_grammar() -> String {
    let rule = |index: usize| {
        format!("e{index} = e{index} \"a{index}\" e{index} | \"(\" e{} \")\" | \"x\";\n", (index + 1) % 30)
    };
    "pub top = e0;\n".to_owned() + &(0..30).map(rule).collect::<String>()
}

#[test]
fn requests_are_answered_while_conflicts_are_explained() {
    let mut client = Client::open("a.g", &slow_grammar());
    let found = client.result("definition", "= ‸e0");
    assert_eq!(client.places(&found), ["2:e0"]);
    assert_eq!(client.notifications, [] as [Value; 0]);
}

#[test]
fn a_newer_edit_supersedes_older_work() {
    let mut client = Client::open("a.g", &slow_grammar());
    let start = json!({"line": 0, "character": 0});
    let params = json!({"textDocument": {"uri": client.uri}, "range": {"start": start, "end": start}, "context": {"diagnostics": []}});
    client.send_request("textDocument/codeAction", params);
    for edit in 0..50 {
        client.change(&format!("{}// {edit}", slow_grammar()));
    }
    client.change("pub top = \"x\";");
    assert_eq!(client.response()["error"]["code"], -32801);
    let first = client.receive();
    assert_eq!(first["params"], json!({"uri": client.uri, "version": 52, "diagnostics": []}));
}

#[test]
fn a_change_may_have_a_range() {
    let mut client = Client::open("a.g", "// é\r\npub a = \"😀\" b;\r\nb = \"x\";");
    let range = json!({"start": client.position("‸b;"), "end": client.position("b‸;")});
    let beyond = json!({"start": {"line": 0, "character": 99}, "end": {"line": 0, "character": 99}});
    client.send_changes(json!([{"range": range, "text": "b\r\n c"}, {"range": beyond, "text": "!"}]));
    client.text = "// é!\r\npub a = \"😀\" b\r\n c;\r\nb = \"x\";".to_owned();
    let diagnostics = client.diagnostics();
    assert_eq!(client.places(&json!(diagnostics)), ["3:c"]);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::open("a.g", "pub a = b; b = ;");
    let bodies = [
        ("{not json", -32700),
        ("", -32700),
        ("[1]", -32600),
        (r#"{"id": 900}"#, -32600),
        (r#"{"id": {}, "method": "shutdown"}"#, -32600),
        (r#"{"id": 900, "method": "no/such"}"#, -32601),
        (r#"{"id": 900, "method": "textDocument/hover", "params": 3}"#, -32602),
    ];
    for (body, code) in bodies {
        client.send(body);
        assert_eq!(client.response()["error"]["code"], code, "{body}");
    }
    let frames: [&[u8]; 4] = [
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 99999999999999\r\n\r\n",
        b"Content-Type: text\r\n\r\n{\"a\": 1}",
        b"Content-Length: 2\r\n\r\n\xff\xfe",
    ];
    for frame in frames {
        client.write(frame);
        assert_eq!(client.response()["error"]["code"], -32700);
        client.notify("textDocument/didChange", json!({"textDocument": 1}));
        let found = client.result("definition", "= ‸b");
        assert_eq!(client.places(&found), ["1:b"]);
    }
}

#[test]
fn closing_a_document_clears_its_diagnostics() {
    let mut client = Client::open("a.g", "pub a = b;");
    assert_eq!(client.diagnostics().len(), 1);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri}}));
    assert_eq!(client.receive()["params"]["diagnostics"], json!([]));
    assert_eq!(client.result("hover", "‸a"), Value::Null);
}

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut client = Client::start();
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(1));

    let mut client = Client::open("a.g", "");
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.ask("hover", "", json!({}))["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(0));
}
