//! Plugins that are kept as tes3conv's JSON, in every place where a plugin is read.

use serde_json::{Value, json};

use crate::support::{Scratch, findings, plugin, plugin_needing, script, script_record};

fn json_plugin(masters: &[&str], records: &[Value]) -> String {
    let masters: Vec<_> = masters.iter().map(|name| (name, 1)).collect();
    let header = json!({ "type": "Header", "flags": "", "file_type": "Esp", "masters": masters });
    serde_json::to_string_pretty(&[&[header], records].concat()).unwrap()
}

fn buoy(masters: &[&str]) -> String {
    let text = "Begin Buoy\r\nplayer->AddItem oar\r\nEnd\r\n";
    json_plugin(
        masters,
        &[
            json!({ "type": "Script", "flags": "", "id": "Buoy", "text": text }),
            json!({ "type": "Dialogue", "flags": "", "id": "tides", "dialogue_type": "Topic" }),
            json!({ "type": "DialogueInfo", "flags": "", "id": "1", "script_text": "Journal ferry" }),
        ],
    )
}

const BUOYS_MISTAKES: [&str; 2] = ["Buoy: wrong-arguments", "tides/1: wrong-arguments"];

pub fn tide() -> String {
    let value = json!({ "type": "Short", "data": 7 });
    json_plugin(&[], &[json!({ "type": "GlobalVariable", "flags": "", "id": "tide", "value": value })])
}

#[test]
fn a_mistake_that_only_the_world_meets_fails_a_test_and_no_check() {
    let script = json!({ "type": "Script", "id": "Test", "text": script("") });
    let pilot = json!({ "type": "Npc", "id": "pilot", "data": { "level": "high" } });
    let topic = json!({ "type": "Dialogue", "id": "tides" });
    let response = json!({ "type": "DialogueInfo", "id": "1", "filters": [{ "filter_type": "Jornal" }] });
    let scratch = Scratch::new()
        .with("a.json", json_plugin(&[], &[script, pilot, topic, response]))
        .with("a.mwtest", "test t\nexpect pilot->GetLevel == 1\nend");
    scratch.scrib("check a.json").ends(0, &["did you mean `Journal`?"]);
    let ran = scratch.scrib("test").ends(1, &[]);
    assert!(ran.out.contains("a.json: line ") && ran.out.contains("expected a whole number"), "{}", ran.out);
}

#[test]
fn it_is_checked_by_name_in_a_folder_and_in_sources_while_other_json_makes_no_noise() {
    let scratch = Scratch::new()
        .with("buoy.json", buoy(&["Morrowind.esm"]))
        .with("fine.mwscript", script("Disable"))
        .with("package.json", r#"{"name": "buoy", "type": "module"}"#)
        .with("route.json", "[[1, 2], [3, 4]]")
        .with("settings.json", "{ // not even JSON");
    for input in ["buoy.json", "."] {
        let ran = scratch.scrib(&format!("check {input} --format json"));
        assert_eq!(findings(&ran, 1), BUOYS_MISTAKES);
        assert!(
            ran.err.starts_with("note: cannot find Morrowind.esm") && ran.err.lines().count() == 1,
            "{}",
            ran.err
        );
    }
    scratch.scrib("check package.json").ends(2, &["not a plugin from tes3conv"]);

    scratch.write("scrib.toml", "sources = [\"buoy.json\"]");
    assert_eq!(findings(&scratch.scrib("check --format json"), 1), BUOYS_MISTAKES);
}

#[test]
fn it_serves_as_a_master_and_after_load() {
    let user = script_record("Test", &script("set Day to tide\nset Day to ebb"));
    let unknown_names = |scratch: &Scratch, arguments: &str| {
        findings(&scratch.scrib(&format!("check {arguments} --format json")), 0).len()
    };
    for name in ["Base.json", "base.ESM.json"] {
        let scratch = Scratch::new()
            .with(name, tide())
            .with("mod.esp", plugin_needing(&["Base.esm"], std::slice::from_ref(&user)))
            .with("a.mwscript", script("set Day to tide\nset Day to ebb"));
        assert_eq!(unknown_names(&scratch, "mod.esp"), 1);
        assert_eq!(unknown_names(&scratch, &format!("a.mwscript --load {name} --closed-world")), 1);
        // The file that the game would load comes first.
        scratch.write("Base.esm", plugin(&[]));
        assert_eq!(unknown_names(&scratch, "mod.esp"), 2);
    }
}

#[test]
fn neither_itself_nor_other_json_is_taken_for_a_master() {
    let scratch = Scratch::new().with("Mod.json", buoy(&["Mod.esm", "Base.esm"])).with("Base.json", "{}");
    let ran = scratch.scrib("check Mod.json --format json");
    assert_eq!(findings(&ran, 1), BUOYS_MISTAKES);
    assert!(ran.err.contains("cannot find Mod.esm, Base.esm"), "{}", ran.err);
}

#[test]
fn its_scripts_are_extracted_and_it_is_not_taken_for_a_script_or_a_binary_plugin() {
    let scratch = Scratch::new().with("buoy.json", buoy(&[])).with("fine.mwscript", script("Disable"));
    assert_eq!(scratch.scrib("extract buoy.json -o s").status(), 0);
    assert_eq!(scratch.read("s/buoy.mwscript"), b"Begin Buoy\nplayer->AddItem oar\nEnd\n");
    for (command, status) in [
        ("check --fix buoy.json", 1),
        ("fmt buoy.json", 2),
        ("pack fine.mwscript -o buoy.json", 2),
        ("pack fine.mwscript --into buoy.json -o new.esp", 2),
    ] {
        assert_eq!(scratch.scrib(command).status(), status, "{command}");
        assert_eq!(scratch.read("buoy.json"), buoy(&[]).as_bytes());
    }
}

#[test]
fn a_broken_one_is_named_with_its_place() {
    let header = r#"[{"type": "Header", "masters": []"#;
    let scratch = Scratch::new()
        .with("early.json", format!("{header},\n<<<<<<< HEAD\n"))
        .with("late.json", format!("{header}}},\n\n  {{\"type\": \"Script\", \"id\": 5}}]"))
        .with("part.json", r#"[{"type": "Script", "flags": "", "id": "A"}]"#)
        .with("z.mwscript", script("Journal"));
    let ran = scratch.scrib("check . --format json");
    assert_eq!(findings(&ran, 1), ["Test: wrong-arguments"]);
    for note in [
        "early.json: line 2, column 1: this is not valid JSON",
        "late.json: line 3, column 28: expected a text",
        "part.json: it looks like a plugin, but does not start with the `Header`",
    ] {
        assert!(ran.err.contains(note), "{}", ran.err);
    }
    let named = scratch.scrib("check late.json");
    assert_eq!(named.status(), 2);
    assert_eq!(named.err, "error: cannot read late.json: line 3, column 28: expected a text\n");
}

#[test]
fn one_that_is_damaged_at_its_start_is_named_with_the_cause() {
    let whole = buoy(&[]);
    for (damaged, in_folder, by_name) in [
        ("version https://git-lfs.github.com/spec/v1\n".to_owned(), "Git LFS pointer", "Git LFS pointer"),
        (format!("// c\n{whole}"), "starts with `[`", "line 1, column 1: this is not valid JSON"),
        (format!("\n<<<<<<< HEAD\n{whole}"), "starts with `[`", "line 2, column 1: this is not valid JSON"),
        (whole[..12].to_owned(), "empty or cut short", "this is not valid JSON"),
        (String::new(), "empty or cut short", "the file is empty, but a plugin that is kept as JSON"),
    ] {
        let scratch = Scratch::new().with("m.json", damaged).with("a.mwscript", script("Disable"));
        scratch.scrib("check .").ends(0, &["note: passed over m.json", in_folder]);
        scratch.scrib("check m.json").ends(2, &[by_name]);
        scratch.scrib("extract m.json -o out").ends(2, &[by_name]);
    }
}

#[test]
fn a_letter_and_a_separate_accent_are_read_as_one() {
    let text = script("MessageBox \"Cafe\u{301}\"");
    let json = json_plugin(&[], &[json!({ "type": "Script", "flags": "", "id": "Test", "text": text })]);
    let scratch = Scratch::new().with("m.json", json);
    scratch.scrib("extract m.json -o out").ends(0, &[]);
    assert_eq!(scratch.read("out/test.mwscript"), script("MessageBox \"Caf\u{e9}\"").as_bytes());
}
