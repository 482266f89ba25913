//! The protocol, as the real binary speaks it. `crates/ide` has the tests of what the answers say.

use serde_json::{Value, json};

use crate::workspace::{Workspace, lines};

const URI: &str = "file:///lab/p.asm";

fn framed(body: impl ToString) -> String {
    format!("Content-Length: {}\r\n\r\n{}", body.to_string().len(), body.to_string())
}

fn told(method: &str, params: Value) -> String {
    framed(json!({ "jsonrpc": "2.0", "method": method, "params": params }))
}

fn asked(id: &str, method: &str, params: Value) -> String {
    framed(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }))
}

fn opened(uri: &str, program: &str) -> String {
    let document = json!({ "uri": uri, "languageId": "toolchain", "version": 1, "text": lines(program) });
    told("textDocument/didOpen", json!({ "textDocument": document }))
}

/// A request whose id is the last part of its method.
fn about(what: &str, line: u32, character: u32, mut params: Value) -> String {
    params["textDocument"] = json!({ "uri": URI });
    params["position"] = json!({ "line": line, "character": character });
    asked(what, &format!("textDocument/{what}"), params)
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// All that the server sent between a proper start and a proper end.
struct Sent(Vec<Value>);

impl Sent {
    fn by(workspace: &Workspace, flags: &str, messages: &[String]) -> Sent {
        let start = asked("start", "initialize", json!({ "capabilities": {} }));
        let end = asked("end", "shutdown", Value::Null) + &told("exit", Value::Null);
        let ran = workspace.feed(&format!("lsp {flags}"), start + &messages.concat() + &end).exits(0);
        let bodies = ran.stdout.split("Content-Length: ").skip(1).map(|it| it.split_once("\r\n\r\n").unwrap().1);
        Sent(bodies.map(|body| serde_json::from_str(body).unwrap()).collect())
    }

    fn after(messages: &[String]) -> Sent {
        Sent::by(&Workspace::new(), "--stdio", messages)
    }

    fn answer(&self, id: &str) -> &Value {
        self.0.iter().find(|message| message["id"] == id).unwrap()
    }

    fn diagnostics(&self, uri: &str) -> &[Value] {
        self.0.iter().rfind(|it| it["params"]["uri"] == uri).unwrap()["params"]["diagnostics"].as_array().unwrap()
    }
}

#[test]
fn positions_count_utf16_units_of_the_editors_own_lines() {
    // The editor sees one line here, in which the face takes two units, and `GONE` starts at 12.
    let sent = Sent::after(&[
        opened(URI, ";😀\u{2028}\u{200b}PRINT \u{200b}GONE\r | STOP\r | END"),
        about("semanticTokens/full", 0, 0, json!({})),
        about("rename", 0, 13, json!({ "newName": "X" })),
    ]);
    assert_eq!(sent.diagnostics(URI)[0]["range"], range(0, 12, 16));
    let tokens = [[0, 0, 3, 0, 0], [0, 5, 5, 2, 0], [0, 7, 4, 6, 0], [1, 0, 4, 2, 0], [1, 0, 3, 2, 0]];
    assert_eq!(sent.answer("semanticTokens/full")["result"]["data"], json!(tokens.concat()));
    assert_eq!(sent.answer("rename")["result"]["changes"][URI], json!([{ "range": range(0, 12, 16), "newText": "X" }]));
}

#[test]
fn the_messages_follow_the_edits_and_go_with_the_file() {
    let changed = |change| {
        let params = json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [change] });
        told("textDocument/didChange", params)
    };
    let codes = |last: String| {
        let sent = Sent::after(&[opened(URI, "STOPP | END"), last]);
        sent.diagnostics(URI).iter().map(|it| it["code"].as_str().unwrap().to_string()).collect::<Vec<_>>()
    };
    assert_eq!(codes(String::new()), ["E201"]);
    assert_eq!(codes(changed(json!({ "text": "STOP" }))), ["W205"]);
    assert!(codes(changed(json!({ "range": range(0, 4, 99), "text": "" }))).is_empty());
    assert!(codes(told("textDocument/didClose", json!({ "textDocument": { "uri": URI } }))).is_empty());
}

#[test]
fn nothing_malformed_ends_the_conversation() {
    let sent = Sent::after(&[
        framed("{ not JSON"),
        framed(r#"{ "id": "shapeless" }"#),
        framed(r#"{ "id": 1.5, "method": "shutdown" }"#),
        framed("[".repeat(100_000)),
        "Content-Length: 99999999999999\r\n\r\n{}".to_string(),
        "Content-Length: many\r\n\r\n{}".to_string(),
        "Content-Length: 2\r\n\r\n{ \"too\": \"long\" }".to_string(),
        asked("unknown", "textDocument/dance", json!({})),
        asked("wrong", "textDocument/hover", json!([1])),
        told("textDocument/didOpen", json!({ "textDocument": 5 })),
        about("definition", 0, 0, json!({})),
        opened(URI, "STOP | END"),
        about("completion", u32::MAX, u32::MAX, json!({})),
        about("hover", 0, 0, json!({})),
    ]);
    let codes: Vec<i64> = sent.0.iter().filter_map(|message| message["error"]["code"].as_i64()).collect();
    assert_eq!(codes, [-32700, -32600, -32600, -32700, -32700, -32700, -32601, -32602]);
    assert!(sent.0.iter().any(|message| message["method"] == "window/logMessage"));
    assert_eq!(sent.answer("definition")["result"], Value::Null);
    assert!(sent.answer("hover")["result"]["contents"]["value"].as_str().unwrap().contains("ends the run"));
}

#[test]
fn a_file_that_cannot_be_built_gets_a_message_and_the_server_goes_on() {
    let sent = Sent::after(&[
        opened("untitled:1", "REPT 1000000000 | STOP | ENDM"),
        opened("untitled:2", "M MACRO | M | MEND | M"),
        opened("untitled:3", "STOP\0\0\0 END"),
        opened("file:///lab [1]/é.asm", &";".repeat(5 << 20)),
    ]);
    let expected = [
        ("untitled:1", "limit of 100000 steps"),
        ("untitled:2", "10,000"),
        ("untitled:3", "not a text file"),
        ("file:///lab%20%5B1%5D/%C3%A9.asm", "`é.asm` is past the editor's limit of 4 MiB"),
    ];
    for (uri, text) in expected {
        assert!(sent.diagnostics(uri)[0]["message"].as_str().unwrap().contains(text), "{:?}", sent.diagnostics(uri));
    }
}

#[test]
fn a_library_is_read_from_the_disk_unless_it_is_open() {
    let workspace = Workspace::new().and("my lib.asm", "\u{feff}SHOW MACRO &X\r\n PRINT &X\r\n MEND\r\n");
    let (flags, program) = ("--lib \"my lib.asm\"", opened(URI, "SHOW AREG | STOP | END"));
    let sent = Sent::by(&workspace, flags, &[program.clone(), about("definition", 0, 0, json!({}))]);
    let definition = &sent.answer("definition")["result"];
    assert!(sent.diagnostics(URI).is_empty());
    assert_eq!(definition["range"], range(0, 0, 4));

    let library = definition["uri"].as_str().unwrap();
    let sent = Sent::by(&workspace, flags, &[program.clone(), opened(library, "SHOW MACRO &X | PRNT &X | MEND")]);
    assert_eq!(
        sent.diagnostics(URI)[0]["relatedInformation"][0]["location"],
        json!({ "uri": library, "range": range(1, 0, 7) })
    );
    assert!(sent.diagnostics(library).is_empty());

    let sent = Sent::by(&workspace, "--lib lost.asm", &[program]);
    assert!(
        sent.diagnostics(URI)[0]["message"]
            .as_str()
            .unwrap()
            .contains("`lost.asm`, which `--lib` names, cannot be read")
    );
}

#[test]
fn an_end_without_a_shutdown_is_a_failure() {
    Workspace::new().feed("lsp", about("hover", 0, 0, json!({}))).exits(1).shows("-32002");
}
