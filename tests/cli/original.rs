//! Bytecode for the original engine: `recompile`, `pack --engine original`, `check` and `dis --target original`.

use crate::support::{Scratch, holds, plugin, record, script};

fn stored(id: &str, code: &str, body: &str) -> Vec<u8> {
    record("SCPT", &[("SCHD", id), ("SCDT", code), ("SCTX", &format!("Begin {id}\r\n{body}\r\nEnd"))])
}

#[test]
fn recompiling_changes_only_what_can_be_compiled() {
    let (refused, other) = (stored("B", "old", "Lock Day"), record("MISC", &[("NAME", "oar")]));
    let scratch = Scratch::new()
        .with("m.esp", plugin(&[stored("A", "old", "short n\r\nreturn"), refused.clone(), other.clone()]));
    let header = format!("A{}\x01{}\x04\0\0\0\x02\0\0\0", "\0".repeat(31), "\0".repeat(11));
    let text = "Begin A\r\nshort n\r\nreturn\r\nEnd";
    let made =
        record("SCPT", &[("SCHD", &header), ("SCVR", "n\0"), ("SCDT", "\x24\x01\x01\x01"), ("SCTX", text)]);
    // The second run replaces what the first one wrote.
    for _ in 0..2 {
        scratch
            .scrib("recompile m.esp -o n.esp")
            .ends(1, &["would read `Day` as 0", "left 1 script unchanged"]);
        assert_eq!(scratch.read("n.esp"), plugin(&[made.clone(), refused.clone(), other.clone()]));
    }
    let listing =
        "; A\n    0  return\n    2  end\n; B\n    0  ; the opcode 0x6c6f belongs to a script extender\n";
    assert_eq!(scratch.scrib("dis --target original n.esp").out, listing);
    scratch.scrib("recompile m.esp -o m.esp").ends(1, &["kept as m.esp.bak"]);
    assert_eq!(scratch.read("m.esp"), scratch.read("n.esp"));
    scratch.write("a.mwscript", script(""));
    scratch.scrib("recompile a.mwscript -o n.esp").ends(2, &["needs a plugin"]);
}

#[test]
fn recompiling_leaves_a_script_whose_id_fills_its_field() {
    let text = "Begin A\r\nreturn\r\nEnd";
    let [fits, too_long] =
        [31, 32].map(|length| record("SCPT", &[("SCHD", &"a".repeat(length)), ("SCTX", text)]));
    let scratch = Scratch::new().with("m.esp", plugin(&[fits, too_long.clone()]));
    scratch.scrib("recompile m.esp -o n.esp").ends(1, &["room for 31 bytes", "left 1 script unchanged"]);
    assert!(scratch.read("n.esp").ends_with(&too_long));
}

#[test]
fn check_warns_of_bytecode_that_is_stale_broken_or_missing() {
    let records = [
        stored("Fresh", "\x24\x01\x01\x01", "return"),
        stored("Stale", "\x24\x01\x01\x01", "Enable"),
        stored("Short", "\x24\x01", "return"),
        stored("Bare", "", "return"),
    ];
    let scratch = Scratch::new().with("m.esp", plugin(&records));
    let warnings = |arguments: &str| {
        let lines = scratch.scrib(&format!("check --format short {arguments}")).out;
        let found = lines.lines().filter_map(|line| Some(line.split_once("-bytecode]")?.0.to_owned()));
        Vec::from_iter(found)
    };
    assert_eq!(warnings("m.esp"), ["m.esp/Stale:2:1: warning[stale", "m.esp/Short:1:1: warning[broken"]);
    assert_eq!(warnings("m.esp --engine original")[2..], ["m.esp/Bare:1:7: warning[missing"]);

    scratch.write("s/new.mwscript", script("Enable"));
    scratch.scrib("pack s --into m.esp --engine original -o n.esp").ends(0, &["compiled script `Stale`"]);
    assert_eq!(warnings("n.esp --engine original"), [""; 0]);
}

#[test]
fn the_ferry_packs_for_both_engines_again_and_again() {
    let scratch = Scratch::copy_of("examples/ferry");
    for _ in 0..2 {
        scratch.scrib("pack --engine original -o out/f.esp").ends(0, &[]);
    }
    scratch.scrib("check out/f.esp --engine original").ends(0, &["0 errors, 0 warnings"]);
    // Without the flag, the scripts keep their bytecode.
    scratch.scrib("pack --into out/f.esp").ends(0, &["up to date"]);
}

#[test]
fn a_member_of_the_dialect_has_its_position_in_the_packed_text() {
    let scratch = Scratch::new()
        .with("scrib.toml", "engine = \"original\"")
        .with("tide.scrib", "begin Tide\nshort high\nshort low\nlow = high\nend")
        .with("test.mwscript", script("set Tide.low to 1"));
    scratch.scrib("pack -o m.esp").ends(0, &[]);
    assert!(holds(&scratch.read("m.esp"), b"\x05\x01m\x04Tides\x02\0\x02 1"));
}

#[test]
fn the_dialect_avoids_what_it_can_and_behaves_the_same() {
    let inner = "        n += 1\n".repeat(300);
    let text = format!(
        "begin Test\nlong n\nlong gold\nif Day > 0\n    if Month > 99\n{inner}    elseif (Day > 1) + (Year > 1) == 2\n\
         {inner}    endif\n    n += 40000\nelse\n    n = 7\nendif\nplayer->AddItem(\"gold_001\", n)\n\
         player->RemoveItem(\"gold_001\", Day)\nplayer->SetHealth(Day * -Month)\n\
         gold = player->GetItemCount(\"gold_001\") + player->GetItemCount(\"oar\")\nMessageBox \"{{gold}}\"\nend"
    );
    let scratch = Scratch::new().with("t.scrib", text);
    scratch.scrib("pack t.scrib --engine original -o m.esp").ends(0, &[]);
    let shown = scratch.scrib("run m.esp --start Test").out;
    assert!(shown.contains("40284"), "{shown}");
}

#[test]
fn the_dialect_is_refused_at_the_authors_line() {
    let scratch =
        Scratch::new().with("t.scrib", "begin Test\n    short level\n    level += 1\n    Lock(level)\nend");
    scratch
        .scrib("pack t.scrib --engine original -o m.esp")
        .ends(1, &["t.scrib:4:5", "it would be `Lock level`"]);
    assert!(!scratch.path("m.esp").exists());
}

#[test]
fn a_plugin_that_is_kept_as_json_gets_bytecode_too() {
    let json = r#"[{"type":"Header","masters":[]},
        {"type":"Script","id":"A","header":{"bytecode_length":0},"bytecode":[],"text":"Begin A\nreturn\nEnd"}]"#;
    let scratch = Scratch::new().with("m.json", json);
    scratch.scrib("recompile m.json -o n.json").ends(0, &[]);
    let expected = json.replace(":0}", ":4}").replace("\"bytecode\":[]", "\"bytecode\":[36,1,1,1]");
    assert_eq!(scratch.text("n.json"), expected);
}

#[test]
fn each_script_in_json_gets_its_own_bytecode_however_its_type_is_spelt() {
    let json = |first: &str, second: &str| {
        format!(
            r#"[{{"type":"Header","masters":[]}},
            {{"type":"script","id":"A","bytecode":[{first}],"text":"Begin A\nreturn\nEnd"}},
            {{"type":"Script","id":"B","bytecode":[{second}],"text":"Begin B\nEnd"}}]"#
        )
    };
    let scratch = Scratch::new().with("m.json", json("", ""));
    scratch.scrib("recompile m.json -o n.json").ends(0, &[]);
    assert_eq!(String::from_utf8(scratch.read("n.json")).unwrap(), json("36,1,1,1", "1,1"));
}

#[test]
fn bytecode_does_not_go_into_json_that_has_no_place_for_its_locals() {
    let json = r#"[{"type":"Header","masters":[]},
        {"type":"Script","id":"A","bytecode":[],"text":"Begin A\nshort n\nEnd"}]"#;
    let scratch = Scratch::new().with("m.json", json);
    scratch.scrib("recompile m.json -o n.json").ends(2, &["line 2", "has no `variables`"]);
    assert!(!scratch.path("n.json").exists());
}

#[test]
fn a_script_that_was_edited_and_compiled_elsewhere_is_kept_in_a_backup() {
    for command in
        ["recompile m.esp -o n.esp", "pack s --into m.esp -o n.esp", "pack s --engine original -o n.esp"]
    {
        let scratch = Scratch::new().with("s/test.mwscript", script("return"));
        scratch.scrib("pack s --engine original -o m.esp").ends(0, &[]);
        scratch.write("edited/test.mwscript", script("Disable"));
        scratch.scrib("pack edited --engine original -o n.esp").ends(0, &[]);
        let edited = scratch.read("n.esp");
        scratch.scrib(command).ends(0, &["another text in the compiled script", "kept as n.esp.bak"]);
        assert_eq!(scratch.read("n.esp.bak"), edited);
        // Now there is nothing to lose.
        scratch.scrib(command).ends(0, &[]);
        assert!(!scratch.path("n.esp.2.bak").exists());
    }
}

#[test]
fn the_dialect_shows_variables_whose_names_need_quotes() {
    let scratch = Scratch::new();
    for value in [7, 8] {
        let text = format!(
            "global short Été = {value}\nbegin Test\nshort année\nannée = {value} + Été\nMessageBox \"{{Été}} {{année}}\"\nend"
        );
        scratch.write("t.scrib", text);
        scratch.scrib("pack t.scrib --engine original -o m.esp").ends(0, &[]);
    }
    let listing = scratch.scrib("dis --target original m.esp").out;
    assert!(listing.contains("messagebox \"%d %d\" l2:part_2 l1:part_1\n"), "{listing}");
    assert!(scratch.scrib("run m.esp --start Test").out.contains("8 16"));
    // A generated script holds nobody's work.
    assert!(!scratch.path("m.esp.bak").exists());
}

#[test]
fn a_packed_check_of_a_random_index_gets_no_warning() {
    let text =
        "const COINS = [1, 5, 9]\nbegin Test\nlong pick\npick = Random(3)\nMessageBox \"{COINS[pick]}\"\nend";
    let scratch = Scratch::new().with("t.scrib", text);
    scratch.scrib("pack t.scrib --engine original -o m.esp").ends(0, &[]);
    let checked = scratch.scrib("check m.esp --format short").ends(0, &[]);
    assert!(!checked.out.contains("impossible-random"), "{}", checked.out);
}
