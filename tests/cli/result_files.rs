//! Dialogue results as files: `extract`, `check`, `fmt`, `test` and `pack --into`.

use crate::support::{Scratch, plugin, record, script_record};

const FILE: &str = "out/dialogue/___tides/7.mwresult";
const HEADING: &str =
    "; topic: \"../Tides\"\n; response: \"7\"\n; speaker: \"pilot\"\n; text: \"Ask \\\"Bo\\\".\"\n\n";

/// Two topics have a response `7`, and the first one's result is given.
fn pilot(result: Option<&str>) -> Vec<u8> {
    let mut fields = vec![("INAM", "7\0"), ("ONAM", "pilot\0"), ("NAME", "Ask \"Bo\".")];
    fields.extend(result.map(|result| ("BNAM", result)));
    plugin(&[
        script_record("Pilot", "Begin Pilot\r\nshort mood\r\nEnd\r\n"),
        record("NPC_", &[("NAME", "pilot\0"), ("SCRI", "Pilot\0")]),
        record("DIAL", &[("NAME", "../Tides\0")]),
        record("INFO", &fields),
        record("DIAL", &[("NAME", "reefs\0")]),
        record("INFO", &[("INAM", "7\0"), ("BNAM", "set to"), ("NAME", "Broken.")]),
        record("INFO", &[("INAM", "8\0"), ("BNAM", "Goodbye"), ("DELE", "\0\0\0\0")]),
    ])
}

fn extracted() -> Scratch {
    let scratch = Scratch::new().with("a.esp", pilot(Some("if mood==0\r\nset mood to 1\r\nendif")));
    scratch.scrib("extract a.esp -o out").ends(0, &["extracted 2 dialogue results"]);
    scratch
}

#[test]
fn untouched_files_change_nothing_even_if_a_result_has_errors() {
    let scratch = extracted();
    assert_eq!(scratch.read(FILE), format!("{HEADING}if mood==0\nset mood to 1\nendif\n").as_bytes());
    assert!(!scratch.path("out/dialogue/reefs/8.mwresult").exists());
    scratch.scrib("extract a.esp -o out").ends(0, &[]);
    scratch.scrib("pack out --into a.esp").ends(0, &["a.esp is up to date"]);
    scratch.scrib("pack out -o new.esp").ends(0, &["left out 2 dialogue results"]);
}

#[test]
fn a_result_is_formatted_and_packed_and_nothing_else_changes() {
    let scratch = extracted();
    scratch.scrib(&format!("fmt {FILE}")).ends(0, &[]);
    scratch.scrib("extract a.esp -o out").ends(2, &["--force"]);
    scratch.scrib("pack out --into a.esp").ends(0, &["replaced the result of `../Tides/7`"]);
    assert_eq!(scratch.read("a.esp"), pilot(Some("if ( mood == 0 )\r\n    set mood to 1\r\nendif")));
    for (text, result) in [("", None), ("Goodbye\n", Some("Goodbye"))] {
        scratch.write(FILE, format!("{HEADING}{text}"));
        scratch.scrib("pack out --into a.esp -o b.esp").ends(0, &[]);
        assert_eq!(scratch.read("b.esp"), pilot(result));
    }
}

#[test]
fn a_mistake_is_reported_at_its_line_in_the_file_and_is_not_packed() {
    let scratch = extracted();
    let old = scratch.read("a.esp");
    scratch.write(FILE, format!("{HEADING}set mood to 1\nset mood to\n"));
    let rows =
        scratch.scrib(&format!("check {FILE} --load a.esp --closed-world --format json")).ends(1, &[]).rows();
    assert_eq!((&rows[0]["kind"], &rows[0]["topic"]), (&"result".into(), &"../Tides".into()));
    assert_eq!(rows[0]["diagnostics"][0]["line"], 7);
    scratch.scrib("pack out --into a.esp --closed-world").ends(1, &[]);
    scratch.write(FILE, "Goodbye");
    scratch.scrib("pack out --into a.esp").ends(2, &["starts with the lines `; topic:"]);
    scratch.write(FILE, HEADING);
    scratch.write("out/copy.mwresult", HEADING);
    scratch.scrib("pack out --into a.esp").ends(2, &["both have the result of `../Tides/7`"]);
    assert_eq!(scratch.read("a.esp"), old);
}

#[test]
fn only_the_results_value_changes_in_json() {
    let json = |members: &str| {
        let start = r#"[{"type": "Header", "masters": []}, {"type": "Dialogue", "id": "../Tides"},"#;
        format!("{start} {{\n  \"type\": \"DialogueInfo\",\n  \"id\": \"7\"{members}\n}}]")
    };
    for old in [",\n  \"script_text\": \"Disable\"", ",\n  \"script_text\": null", ""] {
        let scratch = Scratch::new().with("a.json", json(old));
        for text in ["Goodbye", "Enable\nGoodbye"] {
            scratch.write("r.mwresult", format!("{HEADING}{text}\n"));
            scratch.scrib("pack r.mwresult --into a.json -o b.json").ends(0, &[]);
        }
        assert_eq!(scratch.read("b.json"), json(",\n  \"script_text\": \"Enable\\r\\nGoodbye\"").as_bytes());
    }
}

#[test]
fn a_test_runs_the_file_in_the_place_of_the_plugins_result() {
    let pilot = plugin(&[
        record("NPC_", &[("NAME", "pilot\0")]),
        record("DIAL", &[("NAME", "Greeting 0\0"), ("DATA", "\x02")]),
        record("INFO", &[("INAM", "1\0"), ("NAME", "Ahoy."), ("BNAM", "MessageBox \"old\"")]),
    ]);
    let heading = |id| format!("; topic: \"greeting 0\"\n; response: \"{id}\"\n\n");
    let scratch = Scratch::new()
        .with("a.esp", pilot)
        .with("r.mwresult", heading(1) + "MessageBox \"new\"")
        .with("stray.mwresult", heading(2))
        .with("a.mwtest", "test t\ntalk pilot\nexpect message new\nexpect no message old\nend");
    let ran = scratch.scrib("test --coverage");
    assert!(
        ran.status() == 0 && ran.out.contains("the response that stray.mwresult"),
        "{}{}",
        ran.out,
        ran.err
    );
    assert!(scratch.text("lcov.info").contains("SF:r.mwresult\nDA:4,1\n"));
}
