//! The lints that look across a whole mod.

use crate::support::{Scratch, named_script, plugin, plugin_needing, record};

const ON_REQUEST: &str = "-W unused-script,unused-topic,missing-journal-entry,unwritten-entry,curly-quote";

fn start_script(id: &str, body: &str) -> Vec<u8> {
    [named_script(id, body), record("SSCR", &[("NAME", id)])].concat()
}

type Fields<'a> = &'a [(&'a str, &'a str)];

/// Its responses are numbered from 1, and each has its number as its text unless it is given another.
fn dialogue(id: &str, kind: &str, responses: &[Fields]) -> Vec<u8> {
    let mut records = record("DIAL", &[("NAME", id), ("DATA", kind)]);
    for (before, &fields) in responses.iter().enumerate() {
        let (id, previous) =
            ((before + 1).to_string(), if before == 0 { String::new() } else { before.to_string() });
        records.extend(record(
            "INFO",
            &[&[("INAM", &*id), ("PNAM", &previous), ("NAME", &id)], fields].concat(),
        ));
    }
    records
}

fn topic(id: &str, responses: &[Fields]) -> Vec<u8> {
    dialogue(id, "\0", responses)
}

/// With a disposition or a journal index.
fn data(number: u8) -> String {
    format!("\0\0\0\0{}\0\0\0\0\0\0\0", char::from(number))
}

fn quest(id: &str, indices: &[u8]) -> Vec<u8> {
    let data = Vec::from_iter(indices.iter().map(|&index| data(index)));
    let entries = Vec::from_iter(data.iter().map(|data| [("DATA", &**data)]));
    dialogue(id, "\x04", &Vec::from_iter(entries.iter().map(|entry| &entry[..])))
}

fn choice_is(number: &str) -> [(&str, &str); 2] {
    [("SCVR", "01500"), ("INTV", number)]
}

/// Each finding as `place code`, for a mod whose master is missing.
#[track_caller]
fn found(records: &[Vec<u8>], flags: &str) -> Vec<String> {
    let scratch = Scratch::new().with("m.esp", plugin_needing(&["Base.esm"], records));
    let ran = scratch.scrib(format!("check m.esp --format short {flags}").trim_end());
    let brief = |line: &str| {
        let (place, code) = (line.split(':').next().unwrap(), line.split(['[', ']']).nth(1).unwrap());
        format!("{} {code}", place.strip_prefix("m.esp/").unwrap())
    };
    ran.out.lines().map(brief).collect()
}

#[test]
fn names_outside_scripts_must_exist_in_a_closed_world() {
    let records = [
        named_script("Keeper", "short mood\nset mood to mood + 1"),
        record("NPC_", &[("NAME", "ann"), ("SCRI", "Keeper")]),
        record("DOOR", &[("NAME", "hatch"), ("SCRI", "Lost")]),
        record("SSCR", &[("NAME", "Gone")]),
        record("CELL", &[("NAME", "Quay, Shed")]),
        record("CLAS", &[("NAME", "Pilot")]),
        topic(
            "nets",
            &[
                &[
                    ("ONAM", "ann"),
                    ("ANAM", "quay"),
                    ("CNAM", "Pilot"),
                    ("FNAM", "FFFF"),
                    ("SCVR", "03sX0mood"),
                ],
                &[("ONAM", "ann"), ("SCVR", "03sX0anger")],
                &[("ONAM", "bob")],
                &[("ANAM", "Quarry")],
                &[("SCVR", "04JX0errand")],
                &[("SCVR", "0CsX0shy")],
            ],
        ),
    ];
    assert_eq!(found(&records, ""), ["nets/2 unknown-filter-local"]);
    assert_eq!(
        found(&records, "--closed-world"),
        [
            "hatch missing-script",
            "Gone missing-script",
            "nets/2 unknown-filter-local",
            "nets/3 unknown-filter",
            "nets/4 unknown-filter",
            "nets/5 unknown-filter",
            "nets/6 unknown-filter-local"
        ]
    );
}

#[test]
fn a_slip_from_an_own_id_shows_without_masters_but_a_family_does_not() {
    let records = [
        ["lantern_01", "boot_l"].map(|id| record("MISC", &[("NAME", id)])).concat(),
        named_script("Family", "AddItem lantern_02 1\nAddItem boot_r 1\nAddSpell lantren_01"),
        named_script("Swapped", "AddItem lantren_01 1"),
        named_script("Before", "latern_01->Disable"),
        named_script("Blank", "AddTopic \"nets \""),
        topic("nets", &[&[("SCVR", "05IX0lanterm_01")]]),
    ];
    let places = ["Swapped", "Before", "Blank", "nets/1"];
    assert_eq!(found(&records, ""), places.map(|place| format!("{place} misspelt-id")));
}

#[test]
fn a_global_script_must_stop_what_piles_up() {
    let records = [
        start_script("Gift", "if ( MenuMode )\nreturn\nendif\nplayer->AddItem oar 1"),
        start_script("Once", "player->AddItem oar 1\nStartScript Copy\nStartScript Ended\nStopScript Once"),
        start_script("Guarded", "if ( Day )\nreturn\nendif\nMessageBox \"Hi\""),
        named_script("Copy", "if ( Day )\nStopScript Idle\nendif"),
        named_script("Ended", "MessageBox \"Hi\""),
        named_script("Idle", "MessageBox \"Hi\""),
        topic("nets", &[&[("BNAM", "StopScript Ended")]]),
    ];
    assert_eq!(found(&records, ""), ["Gift never-stops", "Copy never-stops"]);
}

#[test]
fn what_nothing_uses_is_reported_on_request_and_never_in_a_loose_file() {
    let records = [
        start_script("Main", "AddTopic added\nset Store.count to 1"),
        named_script("Store", "short count"),
        named_script("Worn", ""),
        named_script("Spare", ""),
        record("DOOR", &[("NAME", "hatch"), ("SCRI", "Worn")]),
        topic("added", &[&[("NAME", "Mind the Nets and the bonnet.")]]),
        topic("nets", &[&[]]),
        topic("onnet", &[&[("NAME", "An onnet names itself.")]]),
    ];
    assert_eq!(found(&records, ""), [""; 0]);
    assert_eq!(found(&records, ON_REQUEST), ["Spare unused-script", "onnet unused-topic"]);
    let loose = Scratch::new().with("a.mwscript", "Begin Spare\nMessageBox \"Hi\"\nEnd\n");
    assert_eq!(loose.scrib(&format!("check a.mwscript --format short {ON_REQUEST}")).out, "");
}

#[test]
fn choices_and_their_tests_must_match_unless_a_master_has_a_part_of_the_topic() {
    let (one, three) = (choice_is("\x01\0\0\0"), choice_is("\x03\0\0\0"));
    let whole = topic("nets", &[&one, &three, &[("BNAM", "Choice \"Aye\" 1 \"Nay\" 2")]]);
    let flags = "-W untested-choice,unoffered-choice";
    assert_eq!(
        found(std::slice::from_ref(&whole), flags),
        ["nets/3 untested-choice", "nets/2 unoffered-choice"]
    );
    assert_eq!(
        found(&[whole.clone(), named_script("Asks", "Choice \"Maybe\" 3")], flags),
        ["nets/3 untested-choice"]
    );
    assert_eq!(
        found(
            &[
                whole,
                record(
                    "INFO",
                    &[("INAM", "4"), ("PNAM", "77"), ("NAME", "3"), ("BNAM", "Choice \"Aye\" 1 \"Nay\" 2")]
                )
            ],
            flags
        ),
        [""; 0]
    );
    let by_lua = topic("nets", &[&one, &[("BNAM", ";lua tes3ui.choice(\"Aye\", 1)")]]);
    assert_eq!(found(&[by_lua], flags), [""; 0]);
    for swapped in ["Choice 1 Aye", "Choice 1 \"Aye, I will.\""] {
        assert_eq!(found(&[topic("nets", &[&[("BNAM", swapped)]])], flags), ["nets/1 misread-choice"]);
    }
}

#[test]
fn a_response_is_shadowed_only_by_one_that_always_passes_with_it() {
    let (fond, cool) = (data(50), data(20));
    let records = [
        named_script("Any", ""),
        record("NPC_", &[("NAME", "ann")]),
        record("CREA", &[("NAME", "crab")]),
        topic("mood", &[&[("DATA", &fond)], &[("DATA", &cool)], &[("DATA", &fond), ("ANAM", "Quay")]]),
        topic("nets", &[&[("ANAM", "Quay")], &[], &[("ONAM", "crab")], &[("ONAM", "ann")]]),
    ];
    assert_eq!(found(&records, ""), ["mood/3 shadowed-response", "nets/4 shadowed-response"]);
}

#[test]
fn journal_indices_are_compared_with_entries_and_with_what_sets_them() {
    let waits = |id, test: &str| start_script(id, &format!("if ( GetJournalIndex {test} )\nendif"));
    let records = [
        quest("errand", &[10, 20, 30, 30]),
        quest("counted", &[10]),
        start_script("Sets", "Journal errand 10\nJournal errand 15\nSetJournalIndex counted Day"),
        waits("Reached", "errand >= 12"),
        waits("Counted", "counted == 7"),
        waits("Never", "errand == 12"),
        waits("Unwritten", "errand > 15"),
        dialogue("Greeting 1", "\x02", &[&[("SCVR", "04JX3errand"), ("INTV", "\x28\0\0\0")]]),
    ];
    let by_default =
        ["Never unreached-index", "errand/4 duplicate-journal-index", "Greeting 1/1 unreached-index"];
    assert_eq!(found(&records, ""), by_default);
    let asked = found(&records, &format!("{ON_REQUEST} -A unreached-index,duplicate-journal-index"));
    assert_eq!(asked, ["Sets missing-journal-entry", "Unwritten unwritten-entry"]);
}

#[test]
fn a_finding_about_a_record_has_a_place_and_a_level_in_every_format() {
    let allowed = [("ONAM", "cid"), ("BNAM", "; scrib: allow unknown-filter")];
    let nets = topic("nets", &[&[("NAME", "Mend them."), ("ONAM", "bob")], &allowed]);
    let scratch = Scratch::new().with("m.esp", plugin(&[nets]));
    let check = |flags: &str| scratch.scrib(&format!("check m.esp --closed-world {flags}"));
    check("--format human").ends(0, &["m.esp/nets/1:1:10", "speaker: bob", "text: Mend them.", "1 warning"]);
    assert!(
        check("--format github").out.starts_with("::warning file=m.esp,title=unknown-filter::nets/1:1:10: ")
    );
    let sarif = check("--format sarif").rows().remove(0);
    let location = &sarif["runs"][0]["results"][0]["locations"][0];
    assert_eq!(location["logicalLocations"][0]["fullyQualifiedName"], "nets/1:1:10");

    let rows = check("--format json -D unknown-filter").ends(1, &[]).rows();
    let brief =
        rows.iter().map(|row| format!("{} {} {} {}", row["kind"], row["topic"], row["id"], row["ok"]));
    assert_eq!(Vec::from_iter(brief), [r#""result" "nets" "2" true"#, r#""record" "nets" "1" false"#]);
    scratch.write("scrib.toml", "[lints]\nunknown-filter = \"allow\"\n");
    assert_eq!(check("--format json").rows().len(), 1);
}

#[test]
fn a_master_is_not_reported_on_and_damaged_dialogue_gets_a_note() {
    let scratch = Scratch::new()
        .with("Base.esm", plugin(&[topic("nets", &[&[("ONAM", "bob")], &[("ONAM", "bob")]])]))
        .with("m.esp", plugin_needing(&["Base.esm"], &[named_script("Any", "")]))
        .with("cut.esp", plugin(&[named_script("Any", ""), topic("nets", &[&[("DATA", "\0")]])]));
    scratch.scrib("check m.esp").ends(0, &["0 warnings"]);
    scratch.scrib("check cut.esp").ends(0, &["are not linted: cut.esp is damaged"]);
}
