//! The order of messages, editors that can do less, and odd URIs and texts.

use serde_json::{Value, json};

use super::{Session, named, texts};
use crate::support::Scratch;

const A: &str = "a.mwscript";

#[test]
fn a_uri_with_bare_brackets_is_served_and_given_back_as_it_came() {
    let (a, b) = ("[x] m/a.mwscript", "[x] m/b.mwscript");
    let mut session =
        Session::new(Scratch::new().with(a, named("A", "Lock B.x\nLock B.y")).with(b, named("B", "short x")));
    session.open(a);
    assert_eq!(session.codes(a), "unknown-member");
    let changes = session.at("rename", a, 1, 7)["changes"].clone();
    let closed = session.uri(b).replace('[', "%5B").replace(']', "%5D");
    assert!(changes[session.uri(a)].is_array() && changes[closed].is_array(), "{changes}");
}

#[cfg(unix)]
#[test]
fn a_project_that_is_opened_through_a_link_is_answered_through_it() {
    let scratch = Scratch::new()
        .with("real/a.mwscript", named("A", "Lock B.x"))
        .with("real/b.mwscript", named("B", "short x"));
    std::os::unix::fs::symlink(scratch.path("real"), scratch.path("link")).unwrap();
    let mut session = Session::new(scratch);
    session.open("link/a.mwscript");
    assert_eq!(session.at("definition", "link/a.mwscript", 1, 7)[0]["uri"], session.uri("link/b.mwscript"));
}

#[test]
fn a_closed_file_has_the_lines_that_an_editor_would_show() {
    for (line_end, line) in [("\r\r\n", 4), ("\r\n", 2), ("\r", 2)] {
        let closed = "\u{FEFF}".to_owned() + &named("B", "short y\nLock A.foo").replace('\n', line_end);
        let mut session =
            Session::new(Scratch::new().with(A, named("A", "short foo")).with("b.mwscript", closed));
        session.open(A);
        let edits = session.at("rename", A, 1, 7)["changes"][session.uri("b.mwscript")].clone();
        assert_eq!(edits[0]["range"]["start"], json!({ "line": line, "character": 7 }), "{line_end:?}");
    }
}

#[test]
fn nothing_is_done_before_initialize_or_after_shutdown() {
    let mut session = Session::uninitialized(Scratch::new());
    session.open_as(A, "");
    assert_eq!(session.at("hover", A, 0, 0)["code"], -32002);
    assert!(session.ask("initialize", json!({}))["capabilities"].is_object());
    assert_eq!(session.ask("initialize", json!({}))["code"], -32600);
    assert_eq!(session.ask("shutdown", Value::Null), Value::Null);
    session.open_as(A, "");
    assert_eq!(session.at("hover", A, 0, 0)["code"], -32600);
    assert!(session.diagnostics.is_empty() && session.heard.is_empty());
    session.tell("exit", Value::Null);
    assert_eq!(session.server.wait().unwrap().code(), Some(0));
}

#[test]
fn what_is_no_message_gets_an_error_for_an_answer() {
    let mut session = Session::of_editor(Scratch::new(), json!({}));
    for (body, id, code) in [
        ("{", Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"id":7,"method":7}"#, json!(7), -32600),
    ] {
        session.send(body);
        session.settle();
        let answers = std::mem::take(&mut session.heard);
        assert_eq!(
            (answers.len(), answers[0].get("id"), &answers[0]["error"]["code"]),
            (1, Some(&id), &json!(code))
        );
    }
}

#[test]
fn a_character_can_be_changed_in_halves() {
    let mut session = Session::new(Scratch::new());
    session.open_as(A, &named("A", "messagebox \"😀\""));
    let change = |session: &mut Session, start: u32, end: u32, escaped: &str| {
        let range =
            json!({ "start": { "line": 1, "character": start }, "end": { "line": 1, "character": end } });
        let document = json!({ "uri": session.uri(A), "version": 2 });
        let params =
            json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": "HALF" }] });
        session.send(
            &json!({ "method": "textDocument/didChange", "params": params })
                .to_string()
                .replace("HALF", escaped),
        );
    };
    change(&mut session, 13, 14, r"\ude01");
    change(&mut session, 14, 14, r"\\ud83d\ud83d");
    // Writing the text back now would lose the half.
    assert_eq!(session.at("formatting", A, 0, 0), Value::Null);
    change(&mut session, 21, 21, r"\udc1f");
    assert_eq!(session.at("formatting", A, 0, 0)[0]["newText"], named("A", "MessageBox \"😁\\ud83d🐟\""));
}

#[test]
fn a_byte_order_mark_is_no_mistake_and_stays() {
    let mut session = Session::new(Scratch::new());
    session.open_as(A, "\u{FEFF}begin A\nEnd\n");
    assert_eq!(session.codes(A), "");
    let edit = session.at("formatting", A, 0, 0)[0].clone();
    assert_eq!(
        (&edit["range"]["start"]["character"], &edit["newText"]),
        (&json!(1), &json!("Begin A\nEnd\n"))
    );
}

#[test]
fn formatting_keeps_odd_line_ends_between_lines() {
    let mut session = Session::new(Scratch::new());
    session.open_as(A, "begin A\r\r\nDisable\r\r\nEnd\r\n");
    assert_eq!(session.at("formatting", A, 0, 0)[0]["newText"], "Begin A\r\r\nDisable\r\r\nEnd\r\n");
}

#[test]
fn the_options_of_a_request_are_heeded() {
    let mut session = Session::new(Scratch::new());
    session.open_as(A, &named("A", "if ( Day = 1 )\nDisable\nendif"));
    for (size, has_spaces, line) in [(2, true, "\n  Disable"), (8, false, "\n\tDisable")] {
        let options = json!({ "options": { "tabSize": size, "insertSpaces": has_spaces } });
        assert!(
            session.at_with("formatting", A, [0, 0], options)[0]["newText"].as_str().unwrap().contains(line)
        );
    }
    for (kind, count) in [("quickfix", 2), ("source.fixAll", 0)] {
        let only = json!({ "context": { "diagnostics": [], "only": [kind] } });
        assert_eq!(session.at_with("codeAction", A, [1, 9], only).as_array().unwrap().len(), count);
    }
}

#[test]
fn a_plain_editor_gets_plain_text_flat_symbols_and_commands() {
    let mut session = Session::of_editor(Scratch::new(), json!({}));
    session.open_as(A, &named("A", "short n ; A count.\nif ( n = 1 )\nLock 1\nendif"));
    assert_eq!(
        session.at("hover", A, 2, 5)["contents"],
        json!({ "kind": "plaintext", "value": "short n\n\nA count." })
    );
    assert_eq!(session.at("completion", A, 2, 6)["items"][0]["documentation"], "A count.");
    assert!(session.at("signatureHelp", A, 3, 5)["signatures"][0]["documentation"].is_string());
    let symbols = session.at("documentSymbol", A, 0, 0);
    assert_eq!(
        (texts(&symbols, "name"), &symbols[1]["containerName"]),
        (vec!["A".to_owned(), "n".to_owned()], &json!("A"))
    );
    assert!(session.found(A)[0].get("relatedInformation").is_none());

    let command = session.at("codeAction", A, 2, 7)[0].clone();
    assert_eq!(session.ask("workspace/executeCommand", command), Value::Null);
    assert_eq!(session.take("workspace/applyEdit")[0]["edit"]["changes"][session.uri(A)][0]["newText"], "==");
}
