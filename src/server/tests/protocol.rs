use serde_json::json;

use super::client::*;

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut client = workspace();
    for (bytes, code, id) in [
        (framed("{ not json"), -32700, json!(null)),
        (framed("[1]"), -32600, json!(null)),
        (framed(r#"{ "id": 7 }"#), -32600, json!(7)),
        (framed(r#"{ "id": {}, "method": "shutdown" }"#), -32600, json!(null)),
        (framed(r#"{ "id": "x", "method": "nope" }"#), -32601, json!("x")),
        (framed(r#"{ "id": 8, "method": "textDocument/hover", "params": 3 }"#), -32602, json!(8)),
        ("Content-Length: many\r\n\r\n{}".into(), -32700, json!(null)),
        ("Content-Length: 99999999999999\r\n\r\n".into(), -32700, json!(null)),
        ("Content-Length: 2\r\n\r\n{ \"short\": 1 }".into(), -32700, json!(null)),
    ] {
        client.send_raw(&bytes);
        let response = client.response();
        assert_eq!((&response["error"]["code"], &response["id"]), (&json!(code), &id), "{bytes}");
    }
    client.tell("textDocument/didOpen", json!({ "textDocument": 3 }));
    client.tell(
        "textDocument/didOpen",
        json!({ "textDocument": { "uri": "untitled:1", "text": "" } }),
    );
    client.tell("$/cancelRequest", json!({ "id": 1 }));
    client.type_in("package.json", r#"{ "dependencies": { "é": "*" } }"#);
    let far = json!({ "line": u32::MAX, "character": u32::MAX });
    let hover = client.ask(
        "textDocument/hover",
        json!({ "textDocument": { "uri": client.uri("package.json") }, "position": far }),
    );
    assert_eq!(hover.get("result"), Some(&json!(null)));
    assert!(!client.rules().is_empty());
    assert_eq!(
        client.heard.iter().filter(|message| message["method"] == "window/logMessage").count(),
        1
    );
}

#[test]
fn half_of_a_surrogate_pair_does_not_lose_the_edit() {
    let mut client = Client::start(&[("package.json", "{}")]);
    let text = r#"{ "description": "HALF 😀", "dependencies": { "a": "*" } }"#;
    let document = json!({ "uri": client.uri("package.json"), "version": 1, "text": text });
    let message =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send_raw(&framed(&message.to_string().replace("HALF", r"\ud83d")));
    assert_eq!(client.rules(), ["package.json unbounded-range"]);
}

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut client = Client::connect(&[]);
    assert_eq!(client.ask("shutdown", json!(null))["error"]["code"], -32002);
    client.ask("initialize", json!({ "rootUri": client.uri("") }));
    assert!(client.ask("shutdown", json!(null))["error"].is_null());
    assert_eq!(client.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    client.tell("exit", json!(null));
    assert!(client.server.join().unwrap());

    let mut abrupt = Client::start(&[]);
    abrupt.tell("exit", json!(null));
    assert!(!abrupt.server.join().unwrap());
}

#[test]
fn a_burst_of_edits_is_published_once_without_a_request() {
    let mut client = Client::start(&[("package.json", "{}")]);
    client.type_in("package.json", "{}");
    client.receive();
    let edits = (1..=100).map(|version| {
        let document = json!({ "uri": client.uri("package.json"), "version": version });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": "{".repeat(version) }] });
        framed(&json!({ "method": "textDocument/didChange", "params": params }).to_string())
    });
    client.send_raw(&edits.collect::<String>());
    let before_the_last = std::iter::repeat_with(|| client.receive())
        .position(|message| message["params"]["version"] == 100);
    // None, unless the system delays the reading thread.
    assert!(before_the_last < Some(10));
}
