//! `scrib extract`, and `scrib pack --into` with what it wrote.

use crate::support::{IGNORED, Scratch, flagged, holds, plugin, record, script, script_record};

const BLOCKED_AND_PERSISTENT: u32 = 0x2400;

/// As the Construction Set leaves it.
fn compiled(id: &str, text: &str) -> Vec<u8> {
    let fields = [("SCHD", id), ("SCVR", "x\0"), ("SCDT", &format!("bytecode of {id}")), ("SCTX", text)];
    flagged(BLOCKED_AND_PERSISTENT, record("SCPT", &fields))
}

/// The plugin is `m.esp`, and its scripts are in `s`.
fn extracted(records: &[Vec<u8>]) -> Scratch {
    let scratch = Scratch::new().with("m.esp", plugin(records));
    scratch.scrib("extract m.esp -o s").ends(0, &[]);
    scratch
}

fn edit(scratch: &Scratch, file: &str, old: &str, new: &str) {
    scratch.write(file, scratch.text(file).replace(old, new));
}

#[test]
fn untouched_scripts_leave_the_plugin_untouched_even_if_they_have_errors() {
    let records = [
        compiled("A", "Begin A\r\r\nEnable\r\nEnd\r\n\r\n\x1a"),
        compiled("Broken", "Begin Broken\r\nSetScale\r\nEnd"),
        compiled("Blank", ""),
        compiled("Nameless", "Enable\rEnd\r"),
    ];
    let scratch = extracted(&records);
    scratch
        .scrib("pack s --into m.esp")
        .ends(0, &["`Broken` has 1 error, but its code has not changed", "up to date"]);
    assert_eq!(scratch.read("m.esp"), plugin(&records));
    assert!(!scratch.path("m.esp.bak").exists());

    edit(&scratch, "s/a.mwscript", "Enable", "Disable");
    edit(&scratch, "s/broken.mwscript", "SetScale", "SetScale ; how hard?");
    scratch
        .scrib("pack s --into m.esp")
        .ends(0, &["replaced script `A`", "`Broken`, which keeps its bytecode"]);
    let packed = scratch.read("m.esp");
    edit(&scratch, "s/broken.mwscript", "SetScale", "Enable\nSetScale");
    scratch.scrib("pack s --into m.esp").ends(1, &["wrong-arguments"]);
    assert_eq!(scratch.read("m.esp"), packed);
}

#[test]
fn formatting_keeps_the_bytecode_and_the_flags() {
    let scratch = extracted(&[compiled(
        "A",
        "begin A\r\nshort x\r\nif x==1\r\n\tplayer->additem, oar, 1\r\nendif\r\nend",
    )]);
    scratch.scrib("fmt s").ends(0, &["changed 1"]);
    scratch
        .scrib("pack s --into m.esp")
        .ends(0, &["replaced the text of script `A`, which keeps its bytecode"]);
    let tidy = "Begin A\r\nshort x\r\nif ( x == 1 )\r\n    player->AddItem oar 1\r\nendif\r\nEnd\r\n";
    assert_eq!(scratch.read("m.esp"), plugin(&[compiled("A", tidy)]));
}

#[test]
fn code_that_cannot_be_compiled_loses_its_bytecode_keeps_its_flags_and_is_named() {
    let global = flagged(BLOCKED_AND_PERSISTENT, record("GLOB", &[("NAME", "tide"), ("FNAM", "s")]));
    let scratch = extracted(&[compiled("A", "Begin A\r\nMessageBox \"hi\"\r\nEnd"), global]);
    edit(&scratch, "s/a.mwscript", "\"hi\"", "\"Hi\"\nLock Day");
    scratch.write("s/b.scrib", "global short tide = 2\nstart B\nbegin B\nend");
    let said = "replaced global `tide`\nreplaced script `A`, which lost its bytecode\nadded script `B`\n\
        added start script `B`\nnote: 1 script lost the original engine's bytecode";
    scratch.scrib("pack s --into m.esp").ends(0, &[said]);
    let packed = scratch.read("m.esp");
    assert!(
        !holds(&packed, b"bytecode")
            && holds(&packed, b"\0\x24\0\0SCHD")
            && holds(&packed, b"\0\x24\0\0NAME")
    );
}

#[test]
fn bytecode_that_uses_a_moved_local_is_compiled_again_or_named() {
    let scratch = extracted(&[
        compiled("Tide", "Begin Tide\nshort high\nshort low\nEnd"),
        compiled("A", "Begin A\nset Tide.high to 1\nEnd"),
        compiled("B", "Begin B\nset buoy.low to 1\nEnd"),
        compiled("C", "Begin C\nset buoy.low to 1\nLock Day\nEnd"),
        record("ACTI", &[("NAME", "buoy"), ("SCRI", "Tide")]),
    ]);
    edit(&scratch, "s/tide.mwscript", "short low", "short middle\nshort low");
    let ran = scratch
        .scrib("pack s --into m.esp")
        .ends(0, &["compiled script `B`", "the bytecode of `C` is out of date, since `buoy.low`"]);
    assert!(!ran.err.contains("`A`"), "{}", ran.err);
}

#[test]
fn every_backup_is_kept_and_none_is_checked() {
    let scratch = extracted(&[compiled("A", "Begin A\nSetScale\nEnd")]).with("m.esp.bak", "another tool's");
    let mut versions = Vec::new();
    for (level, backup) in [(1, "m.esp.2.bak"), (2, "m.esp.3.bak")] {
        versions.push(scratch.read("m.esp"));
        scratch.write("s/a.mwscript", format!("Begin A\nSetScale {level}\nEnd"));
        scratch.scrib("pack s --into m.esp").ends(0, &[&format!("the old one is kept as {backup}")]);
    }
    assert_eq!(versions, ["m.esp.2.bak", "m.esp.3.bak"].map(|name| scratch.read(name)));
    assert_eq!(scratch.read("m.esp.bak"), b"another tool's");
    assert!(!scratch.scrib("check .").ends(0, &["checked 2 scripts: 0 errors"]).err.contains(".bak"));
}

#[test]
fn packing_into_a_copy_can_be_repeated() {
    let records = [
        compiled("A", "begin A\nend"),
        compiled("B", "Begin B\nEnable\nEnd"),
        record("NPC_", &[("NAME", "guard")]),
    ];
    let scratch = extracted(&records);
    scratch.scrib("fmt s").ends(0, &[]);
    scratch.scrib("pack s --into m.esp -o copy.esp").ends(0, &[]);
    edit(&scratch, "s/b.mwscript", "Enable", "Disable");
    scratch.scrib("pack s --into m.esp -o copy.esp").ends(0, &["wrote copy.esp"]);
    assert!(holds(&scratch.read("copy.esp"), b"Disable") && scratch.read("m.esp") == plugin(&records));
}

#[test]
fn a_script_goes_back_to_its_record_whatever_its_begin_says() {
    let gate = compiled("Gate", "Begin Gate\nshort north\nEnd");
    let user = compiled("User", "Begin User\nEnd");
    let scratch = extracted(&[gate.clone(), compiled("Gate2", "Begin Gate\nshort old\nEnd"), user]);
    let mismatch = "the script's id is `Gate2`, but `Begin` names `Gate`";
    scratch.scrib("extract m.esp -o s").ends(0, &[&format!("warning: {mismatch}")]);
    scratch.scrib("check m.esp").ends(0, &[&format!("warning[begin-name-mismatch]: {mismatch}")]);

    edit(&scratch, "s/gate2.mwscript", "old", "south");
    scratch.scrib("pack s/gate2.mwscript --into m.esp -o alone.esp").ends(0, &["replaced script `Gate2`"]);
    scratch.write("s/user.mwscript", "Begin User\nset Gate.north to Gate2.south\nEnd");
    scratch.scrib("pack s --into m.esp --closed-world").ends(0, &["0 errors, 0 warnings"]);
    edit(&scratch, "s/gate2.mwscript", "Begin Gate", "Begin Third");
    let ran = scratch.scrib("pack s --into m.esp").ends(0, &["replaced script `Gate2`"]);
    assert!(!ran.err.contains("added"), "{}", ran.err);
    for file in ["alone.esp", "m.esp"] {
        let packed = scratch.read(file);
        assert!(packed.starts_with(&plugin(std::slice::from_ref(&gate))) && holds(&packed, b"short south"));
    }
}

#[test]
fn a_file_that_could_mean_either_of_two_scripts_is_refused() {
    let records = [compiled("Gate", "Begin Gate\nEnd")];
    let scratch = extracted(&records).with("s/gate.mwscript", "Begin Portal\nEnd");
    scratch.scrib("pack s --into m.esp").ends(2, &["to update `Gate`", "rename the file to portal.mwscript"]);
    assert_eq!(scratch.read("m.esp"), plugin(&records));
    scratch.write("s/other.mwscript", "Begin Gate\nEnd");
    scratch.scrib("pack s --into m.esp").ends(0, &["added script `Portal`"]);
}

#[test]
fn a_record_that_the_game_ignores_does_not_count_as_present() {
    let ignored = [
        flagged(IGNORED, compiled("Test", &script("Enable"))),
        flagged(IGNORED, record("GLOB", &[("NAME", "tide"), ("FNAM", "s")])),
    ];
    let scratch = Scratch::new()
        .with("m.esp", plugin(&ignored))
        .with("a.mwscript", script("Enable"))
        .with("b.scrib", "global short tide");
    scratch
        .scrib("pack a.mwscript b.scrib --into m.esp")
        .ends(0, &["added global `tide`\nadded script `Test`"]);
    assert!(scratch.read("m.esp").starts_with(&plugin(&ignored)));
    scratch.scrib("pack a.mwscript b.scrib --into m.esp").ends(0, &["up to date"]);
}

#[test]
fn the_count_of_records_is_found_behind_a_format_field() {
    let header =
        |count: &str| record("TES3", &[("FORM", "\x01\0\0\0"), ("HEDR", &("\0".repeat(296) + count))]);
    let old = [header("\x01\0\0\0"), record("NPC_", &[("NAME", "guard")])].concat();
    let scratch = Scratch::new().with("m.esp", old).with("a.mwscript", script(""));
    scratch.scrib("pack a.mwscript --into m.esp").ends(0, &[]);
    assert!(scratch.read("m.esp").starts_with(&header("\x02\0\0\0")));
}

#[test]
fn a_plugin_among_the_sources_is_named_as_left_out() {
    let scratch = extracted(&[compiled("A", "Begin A\nEnd")]).with("b.mwscript", script(""));
    scratch.scrib("pack b.mwscript m.esp -o out.esp").ends(0, &["the scripts in m.esp are not packed"]);
}

#[test]
fn what_the_game_could_not_read_is_not_packed() {
    let scratch = Scratch::new().with("a.mwscript", script("Enable ; a\0b"));
    scratch.scrib("pack a.mwscript -o m.esp").ends(1, &["cannot hold a NUL", "a.mwscript:2:11"]);
    scratch.write("a.mwscript", script(""));
    for (manifest, cause) in [
        ("masters = ['sub/Morrowind.esm']", "write only the file's name"),
        ("masters = ['x.omwscripts']", "a master's name ends in"),
        ("masters = ['Morrowind.esm', 'morrowind.ESM']", "lists `morrowind.ESM` twice"),
        ("author = \"a\\u0000b\"", "cannot hold a NUL"),
    ] {
        scratch.write("scrib.toml", manifest);
        scratch.scrib("pack -o m.esp").ends(2, &[cause]);
    }
    assert!(!scratch.path("m.esp").exists());
}

#[test]
fn a_letter_and_its_accent_are_packed_as_one() {
    let scratch = Scratch::new()
        .with("scrib.toml", "author = \"Rene\u{301}\"")
        .with("a.mwscript", "Begin Cafe\u{301}\nMessageBox \"De\u{301}ja\u{300}\"\nEnd");
    scratch.scrib("pack -o m.esp").ends(0, &[]);
    let packed = scratch.read("m.esp");
    assert!([&b"Ren\xe9\0"[..], b"Caf\xe9\0", b"\"D\xe9j\xe0\""].iter().all(|part| holds(&packed, part)));
    scratch.scrib("pack --into m.esp").ends(0, &["up to date"]);
}

/// As tes3conv writes it. The two runs of bytes hold `x\0` and two bytes of code.
const JSON: &str = r#"[
  {
    "type": "Header",
    "flags": "",
    "num_objects": 3,
    "masters": []
  },
  {
    "type": "GlobalVariable",
    "flags": "",
    "id": "tide",
    "value": { "type": "Short", "data": 1 }
  },
  {
    "type": "Script",
    "flags": "BLOCKED",
    "id": "Buoy",
    "header": { "num_shorts": 1, "num_longs": 0, "num_floats": 0, "bytecode_length": 2, "variables_length": 2 },
    "variables": "KLUv/QBYMQAAAgAAAHgA",
    "bytecode": "KLUv/QBYMQAAAgAAAAEB",
    "text": "begin Buoy\r\nshort x\r\nend"
  },
  { "type": "Landscape", "odd": [1.50, "\u00e9"] }
]
"#;

#[test]
fn a_plugin_kept_as_json_changes_only_where_its_records_do() {
    let scratch = Scratch::new().with("m.json", JSON);
    let text = || scratch.text("m.json");
    scratch.scrib("extract m.json -o s").ends(0, &["extracted 1 script"]);
    scratch.scrib("pack s --into m.json").ends(0, &["up to date"]);
    scratch.scrib("fmt s").ends(0, &[]);
    scratch.scrib("pack s --into m.json").ends(0, &["keeps its bytecode", "m.json.bak"]);
    let tidy = JSON.replace(r"begin Buoy\r\nshort x\r\nend", r"Begin Buoy\r\nshort x\r\nEnd\r\n");
    assert_eq!(text(), tidy);

    edit(&scratch, "s/buoy.mwscript", "short x", "long y");
    scratch.write("s/b.decl", "global float tide = 0.1");
    scratch
        .scrib("pack s s/b.decl --into m.json")
        .ends(0, &["replaced global `tide`", "compiled script `Buoy`"]);
    let changed = tidy
        .replace(r#""Short", "data": 1"#, r#""Float", "data": 0.1"#)
        .replace(r#"1, "num_longs": 0"#, r#"0, "num_longs": 1"#)
        .replace("AgAAAHgA", "AgAAAHkA")
        .replace("short x", "long y");
    assert_eq!(text(), changed);
}

#[test]
fn records_are_added_to_json_in_its_own_layout_and_encoding() {
    let scratch =
        Scratch::new().with("m.json", JSON).with("a.scrib", "global long n = 7\nstart A\nbegin A\nend");
    scratch
        .scrib("pack a.scrib --into m.json -o new.json")
        .ends(0, &["added global `n`\nadded script `A`\nadded start"]);
    let global = "] },\n  {\n    \"type\": \"GlobalVariable\",\n    \"flags\": \"\",\n    \"id\": \"n\",\n    \
        \"value\": {\n      \"type\": \"Long\",\n      \"data\": 7\n    }\n  },\n";
    let packed = scratch.text("new.json");
    assert!(packed.contains(global) && packed.contains("\"num_objects\": 6"), "{packed}");
    scratch.scrib("pack a.scrib --into new.json").ends(0, &["up to date"]);

    scratch.write("a.scrib", "begin A\nMessageBox \"Ж\"\nend");
    scratch.scrib("pack a.scrib --into m.json -o new.json --encoding 1251").ends(0, &[]);
    assert!(holds(&scratch.read("new.json"), "\\\"Æ\\\"".as_bytes()));
    edit(&scratch, "new.json", "1.50", "2");
    scratch.scrib("pack a.scrib --into m.json -o new.json --encoding 1251").ends(2, &["--force"]);
    scratch.scrib("pack a.scrib --into m.json -o new.esp").ends(2, &["must end in .json"]);

    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    scratch.write("m.json", utf16(&format!("\u{feff}{JSON}")));
    scratch.scrib("pack a.scrib --into m.json --encoding 1251").ends(0, &["added script `A`"]);
    assert!(scratch.read("m.json").starts_with(&utf16("\u{feff}[\n")));
    scratch.scrib("run m.json --start A --encoding 1251").ends(0, &[]);

    scratch.write("m.json", JSON.replacen("\"\"", "[0, 0]", 1));
    scratch
        .scrib("pack a.scrib --into m.json --encoding 1251")
        .ends(2, &["an older tes3conv wrote this file"]);
}

#[test]
fn a_plugin_kept_as_json_is_neither_mended_nor_formatted() {
    let json = JSON.replace("short x", r"if ( Day = 1 )\r\nendif");
    let scratch = Scratch::new().with("m.json", &json);
    scratch.scrib("check --fix m.json").ends(0, &["mended 0 mistakes", "1 warning"]);
    scratch.scrib("fmt m.json").ends(2, &["there is no script file to format"]);
    assert_eq!(scratch.read("m.json"), json.as_bytes());
}

#[test]
fn packing_a_misnamed_script_on_its_own_says_which_id_it_gets() {
    let scratch = Scratch::new().with("m.esp", plugin(&[script_record("Gate2", "Begin Gate\nEnd")]));
    scratch.scrib("extract m.esp -o g").ends(0, &["for `pack -o` you must write `Gate2` after `Begin`"]);
    scratch.scrib("pack g -o patch.esp").ends(0, &["gate2.mwscript as `Gate`"]);
    scratch.write("scrib.toml", "");
    assert!(!scratch.scrib("pack -o patch.esp").ends(0, &[]).err.contains("as `Gate`"));
}

#[test]
fn a_plugin_with_one_id_twice_makes_the_round_trip() {
    let old =
        plugin(&[script_record("A", "Begin A\nEnable\nEnd"), script_record("a", "Begin a\nDisable\nEnd")]);
    let scratch = Scratch::new().with("m.esp", old);
    scratch.scrib("extract m.esp -o s").ends(0, &["never runs the one in a.mwscript"]);
    scratch.scrib("pack s --into m.esp").ends(0, &["m.esp is up to date"]);
    scratch.write("s/a.mwscript", "Begin A\nLock 1\nEnd");
    scratch.scrib("pack s --into m.esp").ends(2, &["both have a script"]);
}

#[test]
fn extract_names_the_scripts_that_it_passes_over() {
    let deleted = record("SCPT", &[("SCHD", "Gone"), ("DELE", "\0\0\0\0")]);
    let ignored = flagged(IGNORED, script_record("Idle", "Begin Idle\nEnd"));
    Scratch::new().with("m.esp", plugin(&[deleted, ignored])).scrib("extract m.esp -o s").ends(
        0,
        &["`Gone`, which the plugin deletes", "`Idle`, which is flagged as ignored", "extracted 0 scripts"],
    );
}
