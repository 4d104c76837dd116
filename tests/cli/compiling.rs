//! `scrib check`, `scrib build` and `scrib dis`.

use std::fs;

use serde_json::json;

use crate::support::{Scratch, harbour, plugin, record, script, script_record};

#[test]
fn json_has_a_row_for_each_script_with_lines_and_columns() {
    let ran = Scratch::new()
        .with("a.mwscript", script("short größe\nif größe = 1\nendif"))
        .scrib("build a.mwscript -o out --format json");
    let warning = json!({"severity": "warning", "code": "odd-operator", "message": "`=` is read as `==`",
        "line": 3, "column": 10, "hint": "write `==`"});
    let output = std::path::Path::new("out").join("test.mwb");
    let row = json!({"file": "a.mwscript", "kind": "script", "id": "Test", "ok": true, "output": output, "diagnostics": [warning]});
    assert_eq!((ran.status(), ran.rows()), (0, vec![row]));
}

#[test]
fn the_status_tells_a_wrong_script_from_a_wrong_call() {
    let scratch = Scratch::new().with("bad.mwscript", script("endwhile"));
    let statuses = ["check bad.mwscript", "run bad.mwscript", "check absent.mwscript", "check --what"];
    assert_eq!(statuses.map(|call| scratch.scrib(call).status()), [1, 1, 2, 2]);
}

#[test]
fn scripts_in_a_folder_see_each_other() {
    let scratch = Scratch::new()
        .with("mod/a.mwscript", "Begin A\nset B.count to 1\nEnd")
        .with("mod/deep/B.MWSCRIPT", "Begin B\nshort count\nEnd")
        .with("mod/notes.md", "not a script");
    assert_eq!(scratch.scrib("check mod --closed-world").err, "checked 2 scripts: 0 errors, 0 warnings\n");
    assert_eq!(scratch.scrib("check mod/a.mwscript --closed-world").status(), 1);
}

#[test]
fn an_open_world_assumes_ids_and_globals_but_not_typos() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("short timer\nset Rent to fargoth.debt\nset timer to timre"));
    let row = scratch.scrib("check a.mwscript --format json").rows().remove(0);
    assert_eq!(row["diagnostics"].as_array().unwrap().len(), 1);
    assert_eq!(row["diagnostics"][0]["hint"], "did you mean `timer`?");
}

#[test]
fn dialogue_results_see_their_speakers_locals() {
    let result = |id, speaker, text| record("INFO", &[("INAM", id), ("ONAM", speaker), ("BNAM", text)]);
    let results = [
        result("own", "Ferryman", "set mood to 1"),
        result("anyone", "", "set mood to 1"),
        result("scriptless", "player", "set mood to 1"),
        result("declares", "", "short mood"),
        result("open quote", "", "Choice \"Go\" 1 \""),
    ];
    let scratch = Scratch::new().with("base.esm", harbour()).with("talk.esp", plugin(&results));
    let rows =
        scratch.scrib("check talk.esp --load base.esm --closed-world --format json").ends(1, &[]).rows();
    let codes: Vec<_> = rows.iter().map(|row| row["diagnostics"][0]["code"].as_str()).collect();
    assert_eq!(codes, [None, None, Some("unknown-name"), Some("declaration-in-result"), Some("stray-marks")]);
    assert!(scratch.scrib("build talk.esp --format json").rows().is_empty());
}

#[test]
fn a_later_plugin_deletes_an_earlier_ones_record() {
    let scratch = Scratch::new()
        .with("base.esm", harbour())
        .with("patch.esp", plugin(&[record("CONT", &[("NAME", "CRATE"), ("DELE", "")])]))
        .with("a.mwscript", script("crate->Disable"));
    assert_eq!(scratch.scrib("check a.mwscript --load base.esm --closed-world").status(), 0);
    assert_eq!(scratch.scrib("check a.mwscript --load base.esm --load patch.esp --closed-world").status(), 1);
}

#[test]
fn a_damaged_plugin_is_refused_with_the_offset() {
    let whole = plugin(&[record("GLOB", &[("NAME", "rent")])]);
    let scratch = Scratch::new().with("cut.esp", &whole[..whole.len() - 1]).with("text.esp", "hello");
    let cut = "error: cannot read cut.esp: byte 16: the GLOB record claims 12 bytes, but the file has only 11 more\n";
    assert_eq!(scratch.scrib("check cut.esp").ends(2, &[]).err, cut);
    scratch.scrib("check text.esp").ends(2, &["not a Morrowind plugin"]);
}

#[test]
fn ids_stay_inside_the_output_folder_and_never_share_a_file() {
    let named = |id| script_record(id, &script(""));
    let scratch = Scratch::new().with("a.esp", plugin(&[named("../up"), named("..\\up")]));
    assert_eq!(scratch.scrib("build a.esp -o out").status(), 0);
    let mut names: Vec<_> =
        fs::read_dir(scratch.path("out")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["___up.mwb", "___up.mwsym", "___up~2.mwb", "___up~2.mwsym"]);
}

#[test]
fn the_same_source_gives_the_same_bytes_and_the_same_listing() {
    let scratch = Scratch::new().with("toll.mwscript", include_str!("../../examples/toll.mwscript"));
    let [first, second] = ["a", "b"].map(|folder| {
        scratch.scrib(&format!("build toll.mwscript -o {folder}"));
        fs::read(scratch.path(folder).join("toll.mwb")).unwrap()
    });
    assert_eq!(first, second);
    let listing = scratch.scrib("dis a/toll.mwb").out;
    assert!(listing.contains("call.on RemoveItem") && listing.contains("; button"));
    assert_eq!(listing, scratch.scrib("dis toll.mwscript").out);
}

#[test]
fn files_saved_on_windows_read_like_clean_ones() {
    let clean = script("MessageBox \"Größe\"").replace('\n', "\r\n");
    let utf16: Vec<u8> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let code_page: Vec<u8> = clean.chars().map(|c| c as u8).collect();
    for bytes in [format!("\u{feff}{clean}").into_bytes(), utf16, code_page] {
        assert_eq!(Scratch::new().with("a.mwscript", bytes).scrib("run a.mwscript").out, "Größe\n");
    }
}

#[test]
fn reports_keep_the_order_of_the_file_on_any_number_of_cores() {
    let ids: Vec<_> = (0..200).map(|n| format!("s{n}")).collect();
    let records: Vec<_> = ids.iter().map(|id| script_record(id, &script(""))).collect();
    let scratch = Scratch::new().with("a.esp", plugin(&records));
    for command in ["check", "build"] {
        let rows = scratch.scrib(&format!("{command} a.esp --format json")).rows();
        assert_eq!(rows.iter().map(|row| row["id"].as_str().unwrap()).collect::<Vec<_>>(), ids);
    }
}
