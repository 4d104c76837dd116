//! `scrib dap` under requests that no good client sends, and `reload`, which also needs a dialogue with the process.
//! tests/debug_client drives whole sessions with a real client.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::Scratch;

struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Running {
    fn start(scratch: &Scratch, command: &str) -> Running {
        let mut child = scratch
            .command(command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        Running { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    fn write(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        assert_ne!(self.output.read_line(&mut line).unwrap(), 0, "the process has ended");
        line.trim().to_owned()
    }

    fn send(&mut self, body: &str) {
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    /// The next message whose `field` is `value`.
    fn next(&mut self, field: &str, value: &str) -> Value {
        loop {
            let mut body = vec![0; self.line().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.line();
            self.output.read_exact(&mut body).unwrap();
            let message: Value = serde_json::from_slice(&body).unwrap();
            if message[field] == value {
                return message;
            }
            assert!(
                field == "type" || message["event"] != "terminated",
                "the run has ended without `{value}`"
            );
        }
    }

    /// Gives whether it succeeded. A refusal must say why.
    fn ask(&mut self, command: &str, arguments: Value) -> bool {
        self.send(
            &json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments }).to_string(),
        );
        let response = self.next("type", "response");
        assert_eq!(response["command"], command);
        assert_eq!(response["success"] == true, response["message"].is_null(), "{response}");
        response["success"] == true
    }

    fn end(mut self) {
        drop(self.child.stdin.take());
        self.output.read_to_end(&mut Vec::new()).unwrap();
        assert_eq!(self.child.wait().unwrap().code(), Some(0));
    }
}

const QUESTIONS: &str =
    "stackTrace scopes variables setVariable setExpression evaluate dataBreakpointInfo exceptionInfo source";
const MOTIONS: &str = "continue next stepIn stepOut stepBack reverseContinue pause";

#[test]
fn malformed_and_misplaced_requests_are_refused_and_the_session_goes_on() {
    let scratch = Scratch::copy_of("tests/data/debugged");
    let mut adapter = Running::start(&scratch, "dap");
    for body in ["", "{", "[]", "7", r#"{"type":"request"}"#, r#"{"seq":1,"type":"event"}"#] {
        adapter.send(body);
        adapter.next("event", "output");
    }
    for raw in [
        "Content-Length: many\r\n\r\n",
        "Content-Length: 99999999999999\r\n\r\n",
        "Content-Length: 2\r\n\r\n{}and more",
    ] {
        adapter.write(raw);
        adapter.next("event", "output");
    }
    let refuses_all = |adapter: &mut Running| {
        for command in QUESTIONS.split(' ').chain(MOTIONS.split(' ')).chain(["attach", ""]) {
            assert!(!adapter.ask(command, Value::Null), "{command}");
        }
    };
    refuses_all(&mut adapter);
    for arguments in [
        json!({ "frames": -1 }),
        json!({ "project": "absent" }),
        json!({ "test": "mill.mwtest", "name": "absent" }),
        json!({ "test": "mill.mwtest", "line": 5 }),
        json!({ "test": "mill.scrib" }),
    ] {
        assert!(!adapter.ask("launch", arguments));
    }

    assert!(adapter.ask("configurationDone", Value::Null));
    assert!(
        adapter
            .ask("setBreakpoints", json!({ "source": { "path": "grain.scrib" }, "lines": [13, u64::MAX] }))
    );
    assert!(adapter.ask("launch", Value::Null));
    assert_eq!(adapter.next("event", "stopped")["body"]["reason"], "breakpoint");
    assert!(!adapter.ask("launch", Value::Null));
    let wrong = json!({ "frameId": 99, "variablesReference": 99, "sourceReference": 99, "levels": "all" });
    for command in
        QUESTIONS.split(' ').chain(["setBreakpoints", "setDataBreakpoints", "setExceptionBreakpoints"])
    {
        assert!(!adapter.ask(command, wrong.clone()), "{command}");
    }
    for expression in [
        "",
        "(",
        "\"",
        "sack[",
        "sack.",
        "(é",
        "1 / 0",
        "sacks[-1]",
        "sack = 1",
        "not",
        &"(".repeat(9_000),
        &"-".repeat(900),
    ] {
        assert!(!adapter.ask("evaluate", json!({ "expression": expression })), "{expression}");
    }

    assert!(adapter.ask("continue", Value::Null));
    assert_eq!(adapter.next("event", "exited")["body"]["exitCode"], 0);
    refuses_all(&mut adapter);
    adapter.end();
}

#[test]
fn an_editors_label_does_not_hide_the_test_that_is_meant() {
    let scratch =
        Scratch::copy_of("tests/data/debugged").with("one.mwtest", "test \"only\"\nwait 1 frame\nend\n");
    // Of the tests in mill.mwtest, only the first passes.
    for (arguments, status) in [
        (json!({ "test": "mill.mwtest", "name": "Debug a test", "line": 2 }), 0),
        (json!({ "test": "mill.mwtest", "name": "a sail turns", "line": 2 }), 0),
        (json!({ "test": "mill.mwtest", "name": "both sacks are ground" }), 0),
        (json!({ "test": "one.mwtest", "name": "Debug a test" }), 0),
        (json!({ "program": "mill.mwtest", "name": "Debug this file" }), 1),
    ] {
        let mut adapter = Running::start(&scratch, "dap");
        assert!(adapter.ask("setExceptionBreakpoints", json!({ "filters": [] })));
        assert!(adapter.ask("launch", arguments.clone()), "{arguments}");
        assert!(adapter.ask("configurationDone", Value::Null));
        assert_eq!(adapter.next("event", "exited")["body"]["exitCode"], status, "{arguments}");
        adapter.end();
    }
}

#[test]
fn the_examples_pass_their_tests_under_the_debugger() {
    let scratch = Scratch::of_examples();
    let files = walkdir::WalkDir::new(scratch.path("")).into_iter().map(|entry| entry.unwrap().into_path());
    let tests =
        Vec::from_iter(files.filter(|file| file.extension().is_some_and(|extension| extension == "mwtest")));
    assert!(tests.len() > 5);
    for test in tests {
        let mut adapter = Running::start(&scratch, "dap");
        assert!(adapter.ask("launch", json!({ "test": test, "noDebug": true })));
        assert_eq!(adapter.next("event", "exited")["body"]["exitCode"], 0, "{test:?}");
        adapter.end();
    }
}

#[test]
fn reload_keeps_the_world_the_stubs_and_the_watches() {
    let text = |step| format!("Begin Count\nshort n\nset n to n + {step}\nEnd\n");
    let scratch = Scratch::new().with("scrib.toml", "").with("a.mwscript", text("1"));
    let mut console = Running::start(&scratch, "repl");
    console.write("stub GetCurrentWeather = 5\nwait 2 frames\nwatch Count.n\n");
    assert_eq!(console.line(), "watch 1 on Count.n");
    scratch.write("a.mwscript", text("("));
    console.write("reload\nCount.n\n");
    assert_eq!(console.line(), "2");
    scratch.write("a.mwscript", text("GetCurrentWeather"));
    console.write("reload\nwait\n");
    assert_eq!(console.line(), "watch 1: Count.n changed from 2 to 7");
    console.end();
}
