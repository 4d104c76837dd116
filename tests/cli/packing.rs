//! Projects in the dialect, `--target mwscript` and `scrib pack`.

use std::collections::BTreeSet;

use crate::support::{Scratch, holds, plugin, record, script, script_record};

#[test]
fn a_packed_example_passes_its_own_tests() {
    for (name, transcript) in [
        ("ferry", "a_crossing_costs_the_fare_and_takes_a_moment"),
        ("cards", "an_ace_counts_eleven__and_a_win_pays_double"),
    ] {
        let scratch = Scratch::of_examples();
        assert_eq!(scratch.scrib(&format!("test {name}")).status(), 0);
        assert_eq!(scratch.scrib(&format!("pack {name} -o packed/mod.omwaddon")).status(), 0);
        assert!(holds(&scratch.read("packed/mod.omwaddon"), b"MAST\x0e\0\0\0Morrowind.esm\0DATA"));
        scratch.write("packed/scrib.toml", "sources = [\"mod.omwaddon\"]");
        scratch.write(&format!("packed/{name}.mwtest"), scratch.read(&format!("{name}/{name}.mwtest")));
        assert!(
            scratch.scrib("check packed --deny-warnings").err.ends_with("2 scripts: 0 errors, 0 warnings\n")
        );
        assert_eq!(scratch.scrib("test packed --update").status(), 0);
        let transcript = format!("snapshots/{name}/{transcript}.txt");
        assert_eq!(
            scratch.read(&format!("packed/{transcript}")),
            scratch.read(&format!("{name}/{transcript}"))
        );
    }
}

#[test]
fn the_card_game_deals_no_card_twice_between_shuffles() {
    let round = "activate \"raflod the braggart\"\npress 1\npress Stand\n";
    let typed = format!("wait 2 frames\nplayer->AddItem gold_001 500\n{}", round.repeat(40));
    let out = Scratch::of_examples().scrib_with_input("repl cards", &typed).out;
    let mut all = BTreeSet::new();
    for deck in out.split("Raflod shuffles the deck.") {
        let mut dealt = BTreeSet::new();
        for line in deck.lines().filter(|line| line.contains(" draw")) {
            let card = line.split_once(" the ").unwrap().1;
            assert!(dealt.insert(card), "{card} comes twice in:\n{deck}");
        }
        all.append(&mut dealt);
    }
    assert_eq!(all.len(), 52);
}

#[test]
fn packing_into_a_plugin_changes_only_the_scripts_that_differ() {
    let compiled =
        |id: &str, text: &str| record("SCPT", &[("SCHD", id), ("SCDT", "bytecode"), ("SCTX", text)]);
    let kept = [
        record("NPC_", &[("NAME", "guard"), ("SCRI", "Gate")]),
        compiled("Test", &script("Enable")),
        record("XXXX", &[("ODD_", "?")]),
    ];
    let old = plugin(&[&kept[..], &[compiled("gate", "Begin Gate\nEnd")]].concat());
    let scratch = Scratch::new()
        .with("m.esp", &old)
        .with("a.mwscript", script("Enable"))
        .with("b.scrib", "global float Tide = 0.5\nbegin Gate\nguard->Lock\nMessageBox \"Déjà\"\nend");
    assert_eq!(scratch.scrib("pack a.mwscript b.scrib --into m.esp").status(), 0);
    let new = scratch.read("m.esp");
    assert!(
        new.starts_with(&plugin(&kept))
            && holds(&new, b"guard->Lock\r\nMessageBox \"D\xe9j\xe0\"")
            && holds(&new, b"FLTV\x04\0\0\0\0\0\0\x3f")
    );
    scratch.scrib("pack a.mwscript b.scrib --into m.esp");
    assert_eq!(scratch.read("m.esp"), new);
}

#[test]
fn what_a_plugin_cannot_hold_is_an_error_and_nothing_is_written() {
    let long = "x".repeat(33);
    let scratch = Scratch::new();
    for (text, status, cause) in [
        (
            "begin A\nMessageBox \"Ж\"\nend".to_owned(),
            1,
            "windows-1252 has no `Ж` (U+0416)\n  ┌─ a.scrib:2:13",
        ),
        (format!("begin {long}\nend"), 1, "has 33 bytes, and a plugin has room for 32"),
        (format!("global short {long}"), 2, "has 33 bytes, and a plugin has room for 32"),
    ] {
        scratch.write("a.scrib", text);
        scratch.scrib("pack a.scrib -o m.esp").ends(status, &[cause]);
        assert!(!scratch.path("m.esp").exists());
    }
    scratch.write("a.scrib", "begin A\nMessageBox \"Ж\"\nend");
    assert_eq!(scratch.scrib("pack a.scrib -o m.esp --encoding 1251").status(), 0);
    assert!(holds(&scratch.read("m.esp"), b"\"\xc6\""));
}

#[test]
fn a_mistake_in_an_imported_file_is_reported_there_and_once() {
    let scratch = Scratch::new()
        .with("a.scrib", "import \"lib/b\"\nbegin A\nf()\nend\nbegin B\nf()\nend")
        .with("lib/b.scrib", "\nfunc f()\n  Lock(1.5)\nendfunc");
    assert_eq!(
        scratch.scrib("check . --format short").out.replace('\\', "/"),
        "lib/b.scrib:3:8: warning[narrowing]: a float goes into a long\n"
    );
    scratch.write("lib/b.scrib", "import \"../a\"");
    assert!(
        scratch
            .scrib("check a.scrib")
            .ends(1, &[])
            .err
            .replace('\\', "/")
            .contains("imports form a cycle: a.scrib imports lib/b.scrib imports a.scrib")
    );
}

#[test]
fn written_mwscript_checks_clean_and_never_replaces_an_input() {
    let scratch = Scratch::new()
        .with("scrib.toml", "")
        .with("a.scrib", "import math\nbegin A\nSetScale(sin(GameHour))\nend");
    assert_eq!(scratch.scrib("build --target mwscript").status(), 0);
    assert_eq!(scratch.scrib("check build/a.mwscript --closed-world --deny-warnings").status(), 0);
    assert!(scratch.scrib("check").err.contains("checked 1 script:"));
    scratch.scrib("build build/a.mwscript --target mwscript").ends(2, &["it is one of the inputs"]);
}

#[test]
fn a_wait_survives_a_saved_game_and_coverage_names_the_authors_lines() {
    let scratch = Scratch::new()
        .with("a.scrib", "begin A\nfor i = 1 to 2\nwait 0.1\nMessageBox \"{i}\"\nendfor\nStopScript(A)\nend");
    assert_eq!(scratch.scrib("run a.scrib -q --frames 10 --save s").out, "1\n");
    assert_eq!(scratch.scrib("run a.scrib -q --frames 99 --resume s").out, "2\n");
    scratch.write("a.mwtest", "test t\nStartScript A\nwait 3 frames\nend");
    assert!(scratch.scrib("test --coverage").out.contains("a.scrib  (not reached: 4, 6)"));
}

#[test]
fn the_tutorial_works_as_written() {
    let blocks = |fence: &str| {
        let starts = include_str!("../../docs/tutorial.md").split(fence).skip(1);
        Vec::from_iter(starts.map(|rest| rest.split("```").next().unwrap()))
    };
    let scratch = Scratch::new();
    scratch.scrib("new .");
    scratch.write("scripts/well.scrib", blocks("```scrib")[1]);
    scratch.write("scripts/gifts.scrib", blocks("```scrib")[2]);
    scratch.write("tests/well.mwtest", blocks("```mwtest").concat());
    assert!(scratch.scrib("test --coverage").ends(0, &[]).out.ends_with("4 tests: 4 passed, 0 failed\n"));
    assert_eq!(scratch.scrib("pack -o Well.omwaddon").status(), 0);
}

#[test]
fn no_command_replaces_what_it_did_not_make() {
    let full = plugin(&[record("NPC_", &[("NAME", "guard")]), script_record("a", "Begin a\nEnd")]);
    let scratch = Scratch::new().with("m.esp", &full).with("a.mwscript", script("Enable"));
    for (command, cause) in [
        ("pack a.mwscript -o m.esp", "it holds more than scripts"),
        ("pack m.esp -o m.esp", "it is one of the inputs"),
        ("pack m.esp -o other.esp", "there is nothing to pack"),
        ("extract m.esp -o .", "--force replaces it"),
        ("run a.mwscript --save m.esp", "it is not a saved world"),
    ] {
        scratch.scrib(command).ends(2, &[cause]);
    }
    assert_eq!((scratch.read("m.esp"), scratch.read("a.mwscript")), (full, script("Enable").into()));
    scratch.write("b.mwscript", script(""));
    scratch.scrib("run a.mwscript b.mwscript").ends(2, &["both have a script `Test`"]);
}

#[test]
fn packing_into_a_plugin_updates_its_globals_and_names_what_it_leaves() {
    let scratch = Scratch::new().with("a.scrib", "global short n = 1\nstart A\nbegin A\nend");
    scratch.scrib("pack a.scrib -o m.esp");
    scratch.write("a.scrib", "global float n = 0.5\nbegin A\nend");
    assert!(scratch.scrib("pack a.scrib --into m.esp").err.contains("the plugin also starts `A`"));
    assert_eq!(scratch.scrib_with_input("repl m.esp", "n").out, "0.5\n");
}

#[test]
fn lints_see_the_dialect_but_not_what_it_generates() {
    let text = "import math\nfunc part(long d)\nif d != 0\nLock(6 / d)\nendif\nendfunc\nbegin A\nshort unused\nshort shown\n\
        part(0)\nwhile true\nwait 1\nask \"{shown}\"\noption \"x\"\nbreak\nendask\nendwhile\nLock(Random(3) == 3)\nreturn\nwait 1\nend";
    let rows =
        Scratch::new().with("a.scrib", text).scrib("check a.scrib --closed-world --format json").rows();
    let codes = Vec::from_iter(rows[0]["diagnostics"].as_array().unwrap().iter().map(|found| &found["code"]));
    assert_eq!(codes, ["unused-local", "unset-local", "impossible-random", "unreachable-code"]);
}
