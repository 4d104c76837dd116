//! Binary plugins, read as the engine reads them.

use crate::support::{
    IGNORED, Ran, Scratch, findings, flagged, named_script, plugin, plugin_needing, record, script,
};

fn topic(id: &str) -> Vec<u8> {
    record("DIAL", &[("NAME", id), ("DATA", "\0")])
}

fn line(id: &str, speaker: &str, result: &str) -> Vec<u8> {
    record("INFO", &[("INAM", id), ("ONAM", speaker), ("BNAM", result)])
}

fn deletion(tag: &str, id: &str) -> Vec<u8> {
    record(tag, &[("NAME", id), ("DELE", "\0\0\0\0")])
}

/// Checks `mod.esp`, whose only master has the records `base`.
fn check_with_master(base: &[Vec<u8>], records: &[Vec<u8>]) -> Ran {
    let scratch =
        Scratch::new().with("Base.esm", plugin(base)).with("mod.esp", plugin_needing(&["Base.esm"], records));
    scratch.scrib("check mod.esp --format json -A shadowed-response")
}

/// Checks a whole load order of these plugins.
fn check_game(plugins: &[&[Vec<u8>]]) -> Ran {
    let scratch = Scratch::new();
    let mut configuration = "data=.\n".to_owned();
    for (position, records) in plugins.iter().enumerate() {
        scratch.write(&format!("{position}.esm"), plugin(records));
        configuration += &format!("content={position}.esm\n");
    }
    scratch
        .with("openmw.cfg", configuration)
        .scrib("check --openmw-cfg openmw.cfg --format json -A shadowed-response")
}

#[test]
fn a_result_is_replaced_only_by_one_of_its_own_topic() {
    let first = [topic("a"), line("1", "", "Journal"), line("2", "", "Journal")];
    let second = [topic("b"), line("1", "", "Goodbye"), topic("A"), line("2", "", "Goodbye")];
    assert_eq!(findings(&check_game(&[&first, &second]), 1), ["a/1: wrong-arguments"]);
}

#[test]
fn results_under_a_deleted_topic_are_gone_even_if_the_topic_comes_back() {
    let first = [topic("a"), line("1", "", "Journal")];
    let second = [deletion("DIAL", "a"), line("2", "", "Journal")];
    let third = [topic("a"), line("3", "", "Journal")];
    assert_eq!(findings(&check_game(&[&first, &second, &third]), 1), ["a/3: wrong-arguments"]);
}

#[test]
fn every_format_names_the_topic() {
    let scratch = Scratch::new().with("m.esp", plugin(&[topic("tides"), line("123", "", "Journal")]));
    for (format, name) in [
        ("human", "m.esp/tides/123:1:"),
        ("short", "m.esp/tides/123:1:"),
        ("json", r#""id":"123","topic":"tides""#),
        ("github", "::tides/123:1:"),
        ("sarif", r#""fullyQualifiedName":"tides/123:1:"#),
    ] {
        let ran = scratch.scrib(&format!("check m.esp --format {format}"));
        assert_eq!(ran.status(), 1);
        assert!(ran.out.contains(name) || ran.err.contains(name), "{}{}", ran.out, ran.err);
    }
}

#[test]
fn a_topic_with_an_endless_id_is_refused() {
    check_with_master(&[], &[topic(&"a".repeat(513)), line("1", "", "Goodbye")])
        .ends(2, &["the id of a topic has more than 512 bytes"]);
}

#[test]
fn an_ignored_record_does_not_exist() {
    let ignored = |record| flagged(IGNORED, record);
    let records = [
        ignored(named_script("Broken", "Journal")),
        ignored(record("GLOB", &[("NAME", "tide"), ("FNAM", "s")])),
        ignored(deletion("NPC_", "anna")),
        named_script("User", "set tide to 1\nanna->Disable"),
    ];
    let ran = check_with_master(&[record("NPC_", &[("NAME", "anna")])], &records);
    assert_eq!(findings(&ran, 0), ["User: unknown-name"]);
}

#[test]
fn an_empty_text_may_have_a_zero_byte_that_its_size_leaves_out() {
    let mut info = record("INFO", &[("INAM", "1"), ("NNAM", "\0"), ("BNAM", "Journal")]);
    let field = info.windows(4).position(|tag| tag == b"NNAM").unwrap();
    info[field + 4] = 0;
    assert_eq!(findings(&check_with_master(&[], &[topic("a"), info]), 1), ["a/1: wrong-arguments"]);
}

#[test]
fn only_the_formats_of_plugins_are_read() {
    let check = |format: &str| {
        let bytes = [record("TES3", &[("FORM", format)]), named_script("A", "Journal")].concat();
        Scratch::new().with("m.omwaddon", bytes).scrib("check m.omwaddon --format json")
    };
    for format in ["\0\0\0\0", "\x01\0\0\0"] {
        assert_eq!(findings(&check(format), 1), ["A: wrong-arguments"]);
    }
    for (format, cause) in
        [("\x02\0\0\0", "byte 16: the file has OpenMW's format 2"), ("\x01", "must have 4")]
    {
        check(format).ends(2, &[cause]);
    }
}

#[test]
fn a_deletion_reaches_only_its_own_type_of_record() {
    let base = [
        named_script("Old", "short old\nset old to 1 + old"),
        record("WEAP", &[("NAME", "thing")]),
        record("WEAP", &[("NAME", "hidden"), ("SCRI", "Old")]),
        record("MISC", &[("NAME", "hidden")]),
        record("WEAP", &[("NAME", "gone")]),
        record("DIAL", &[("NAME", "quest"), ("DATA", "\x04")]),
    ];
    let records = [
        record("MISC", &[("NAME", "thing")]),
        deletion("WEAP", "thing"),
        deletion("MISC", "hidden"),
        deletion("WEAP", "gone"),
        deletion("DIAL", "quest"),
        named_script("Kept", "thing->Disable\nset hidden.old to 1"),
        named_script("Object", "set gone.old to 1"),
        named_script("Quest", "Journal quest 1"),
    ];
    assert_eq!(
        findings(&check_with_master(&base, &records), 1),
        ["Object: unknown-id", "Quest: unknown-record"]
    );
}

#[test]
fn only_npcs_and_creatures_speak() {
    let mut base = Vec::new();
    for (tag, id) in [("DOOR", "door"), ("NPC_", "anna"), ("CREA", "crab")] {
        base.push(named_script(&format!("{id}script"), &format!("short of_{id}")));
        base.push(record(tag, &[("NAME", id), ("SCRI", &format!("{id}script"))]));
    }
    let records = [
        topic("a"),
        line("1", "", "set of_anna to of_crab"),
        line("2", "", "set of_door to 1"),
        line("3", "crab", "set of_crab to 1"),
        line("4", "door", "Goodbye"),
        line("5", "nobody", "Goodbye"),
    ];
    let expected = ["a/2: unknown-name", "a/4: unknown-speaker", "a/5: unknown-speaker"];
    assert_eq!(findings(&check_with_master(&base, &records), 0), expected);

    let alone = Scratch::new().with("mod.esp", plugin_needing(&["Base.esm"], &records));
    assert_eq!(findings(&alone.scrib("check mod.esp --format json -A shadowed-response"), 0), [""; 0]);
}

#[test]
fn the_result_of_a_journal_entry_cannot_fail_the_check() {
    let journal = record("DIAL", &[("NAME", "quest"), ("DATA", "\x04")]);
    let records = [journal, line("1", "", "; A note.\r\nAsk about the (ferry"), line("2", "", " ; A note.")];
    let ran = check_with_master(&[], &records);
    assert_eq!(findings(&ran, 0), ["quest/1: journal-result"]);
    assert_eq!(ran.rows()[0]["diagnostics"][0]["line"], 2);
}

#[test]
fn a_game_of_ones_own_lacks_the_globals_of_morrowind() {
    let body = "set Day to CharGenState\nset Day to PCHasGoldDiscount\nSetScale NPCVoiceDistance";
    let user = [named_script("A", body)];
    assert_eq!(findings(&check_with_master(&[], &user), 0), ["A: unknown-name"; 3]);

    let declared = ["CharGenState", "PCHasGoldDiscount", "NPCVoiceDistance"]
        .map(|name| record("GLOB", &[("NAME", name), ("FNAM", "s")]));
    assert_eq!(findings(&check_with_master(&declared, &user), 0), [""; 0]);

    // Without the game's own file, they are still taken for granted.
    let scratch = Scratch::new()
        .with("a.mwscript", script(body))
        .with("Part.esm", plugin(&[]))
        .with("mod.esp", plugin_needing(&["Morrowind.esm", "Part.esm"], &user));
    for input in ["a.mwscript", "mod.esp"] {
        let found = findings(&scratch.scrib(&format!("check {input} --closed-world --format json")), 0);
        assert!(!found.iter().any(|finding| finding.ends_with("unknown-name")), "{found:?}");
    }
}

#[test]
fn a_plugin_that_is_damaged_after_its_header_does_not_end_a_folders_check() {
    let mut cut = plugin(&[named_script("Lost", "")]);
    cut.pop();
    let scratch = Scratch::new().with("cut.esp", cut).with("z.mwscript", script("Journal"));
    let ran = scratch.scrib("check . --format json");
    assert_eq!(findings(&ran, 1), ["Test: wrong-arguments"]);
    assert!(ran.err.contains("passed over cut.esp: byte 16: the SCPT record claims"), "{}", ran.err);
    assert_eq!(scratch.scrib("check cut.esp z.mwscript").status(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_plugin_that_does_not_fit_into_memory_is_an_error() {
    // The first file cannot be held at all. The second can, but not with its script's text as well.
    for size in [900_u32 << 20, 250 << 20] {
        let mut start = plugin(&[record("SCPT", &[("SCTX", "")])]);
        start[20..24].copy_from_slice(&(size + 8).to_le_bytes());
        start[36..40].copy_from_slice(&size.to_le_bytes());
        let scratch = Scratch::new().with("big.esp", &start);
        let file = std::fs::File::options().write(true).open(scratch.path("big.esp")).unwrap();
        file.set_len(start.len() as u64 + u64::from(size)).unwrap();
        let (status, err) = scratch.shell("ulimit -v 600000 && exec \"$0\" check big.esp");
        assert_eq!((status, &*err), (Some(2), "error: cannot read big.esp: out of memory\n"));
    }
}
