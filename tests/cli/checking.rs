//! Load orders, projects, files as people save them, and the formats of reports.

use serde_json::Value;

use crate::support::{Scratch, harbour, plugin, plugin_needing, record, script, script_record, scripted};

#[test]
fn a_world_is_closed_once_every_master_is_found() {
    let scratch = Scratch::new()
        .with("mod/Mod.esp", scripted(&["Harbour.ESM"], "Gate", "ferryman->Enable\ncaptain->Enable"));
    let open = scratch.scrib("check mod/Mod.esp");
    assert_eq!(open.status(), 0);
    assert_eq!(
        open.err.matches("cannot find Harbour.ESM, so unknown ids and globals are assumed").count(),
        1
    );

    scratch.write("data/harbour.esm", harbour());
    let closed = scratch.scrib("check mod/Mod.esp --data data --format short").ends(1, &[]);
    assert_eq!(
        closed.out,
        "mod/Mod.esp/Gate:3:1: error[unknown-id]: there is no object or script with the id `captain`\n"
    );
    scratch.write("mod/HARBOUR.esm", harbour());
    assert_eq!(scratch.scrib("check mod/Mod.esp --format short").ends(1, &[]).out, closed.out);
}

#[test]
fn openmw_cfg_gives_a_whole_load_order_in_which_later_records_win() {
    let deletion = plugin(&[record("CONT", &[("NAME", "crate"), ("DELE", "")])]);
    let scratch = Scratch::new()
        .with("a & b/harbour.esm", harbour())
        .with("a & b/one.esp", scripted(&[], "Gate", "broken"))
        .with("later/two.esp", scripted(&[], "GATE", "crate->Enable"))
        .with("later/three.esp", deletion)
        .with("openmw.cfg", "data=\"a && b\"\ndata=later\ncontent=Harbour.esm\ncontent=one.esp\ncontent=two.esp\ncontent=three.esp\n");
    let rows = scratch.scrib("check --openmw-cfg openmw.cfg --format json").ends(1, &[]).rows();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["id"])), ["ferrymanscript", "tidescript", "GATE"]);
    assert_eq!(rows[2]["diagnostics"][0]["code"], "unknown-id");
}

#[test]
fn masters_in_a_cycle_are_refused() {
    let scratch = Scratch::new()
        .with("a.esm", plugin_needing(&["b.esm"], &[]))
        .with("b.esm", plugin_needing(&["A.esm"], &[]));
    let ran = scratch.scrib("check a.esm");
    assert_eq!(
        (ran.status(), &*ran.err),
        (2, "error: cannot load a.esm: its masters form a cycle: a.esm needs b.esm needs a.esm\n")
    );
}

#[test]
fn locals_that_dialogue_or_other_scripts_use_are_not_reported() {
    let body = "short asked\nshort told\nshort poked\nshort spare\nLock ( told + poked )";
    let records = [
        script_record("Test", &script(body)),
        script_record("Other", "Begin Other\nset guard.poked to 1\nEnd"),
        record("NPC_", &[("NAME", "guard"), ("SCRI", "Test")]),
        record("INFO", &[("INAM", "1"), ("SCVR", "03sX0asked"), ("BNAM", "set told to 1")]),
    ];
    let ran =
        Scratch::new().with("m.esp", plugin(&records)).scrib("check m.esp --closed-world --format short");
    assert_eq!(ran.out, "m.esp/Test:5:7: warning[unused-local]: `spare` is never used\n");
}

#[test]
fn a_new_project_checks_clean_from_any_of_its_folders() {
    let scratch = Scratch::new();
    assert_eq!(scratch.scrib("new .").status(), 0);
    assert_eq!(scratch.scrib("new .").status(), 2);
    assert!(scratch.scrib("check --deny-warnings").err.ends_with("checked 1 script: 0 errors, 0 warnings\n"));
    scratch.write("scripts/typo.MWS", script("short count\nset cuont to BellRings"));
    let ran = scratch.scrib_in("scripts", "check --format short", b"").ends(1, &[]);
    assert_eq!(
        ran.out.replace(std::path::MAIN_SEPARATOR, "/"),
        "../scripts/typo.MWS:3:5: error[unknown-name]: there is no variable `cuont`\n"
    );
    scratch.write("scrib.toml", "sauces = []");
    scratch.scrib("check").ends(2, &["unknown field `sauces`"]);
}

#[test]
fn levels_come_from_the_comment_then_the_flag_then_the_manifest() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("if ( Day = 1 )\nelseif ( Day = 2 ) ; scrib: warn odd-operator\nendif"))
        .with("scrib.toml", "[lints]\nodd-operator = \"deny\"");
    let severities = |flags: &str, status| {
        let rows = scratch.scrib(&format!("check --format json{flags}")).ends(status, &[]).rows();
        Vec::from_iter(
            rows[0]["diagnostics"].as_array().unwrap().iter().map(|found| found["severity"].clone()),
        )
    };
    assert_eq!(severities("", 1), ["error", "warning"]);
    assert_eq!(severities(" --allow odd-operator", 0), ["warning"]);
    assert_eq!(severities(" -A odd-operator --deny-warnings", 1), ["error"]);
    scratch.scrib("check -A od-operator").ends(2, &["did you mean `odd-operator`?"]);
    assert_eq!(scratch.scrib("check -A unknown-id").status(), 2);
    assert!(scratch.scrib("explain odd-operator").out.contains("Better:"));
}

#[test]
fn a_file_gives_the_same_report_however_it_was_saved() {
    let clean = "Begin Café\n; é\n  if ( Day = 1 )\nendif\nEnd";
    let scratch = Scratch::new()
        .with("é/README.txt", "Not a script.")
        .with("é/a b.TXT", clean.replace('\n', "\r"))
        .with(
            "é/b.mwscript",
            Vec::from_iter(format!("\u{feff}{clean}\0").encode_utf16().flat_map(u16::to_be_bytes)),
        )
        .with("é/c.mws", Vec::from_iter(clean.replace('\n', "\r\r\n").chars().map(|c| c as u8)));
    let mut rows = scratch.scrib("check é --format json").rows();
    rows.extend(scratch.scrib_with_input("check - --format json", clean).rows());
    assert_eq!(rows.len(), 4);
    for row in rows {
        let found = &row["diagnostics"][0];
        assert_eq!((&row["id"], &found["line"], &found["column"]), (&"Café".into(), &3.into(), &12.into()));
    }
}

#[test]
fn another_code_page_is_hinted_at_and_can_be_chosen() {
    let text = b"Begin A\r\nMessageBox \"\xcf\xe0\xf0\xee\xec \xf3\xf5\xee\xe4\xe8\xf2 \xed\xe0 \xf0\xe0\xf1\xf1\xe2\xe5\xf2\xe5\"\r\nEnd";
    let scratch = Scratch::new().with("a.mwscript", text);
    assert!(scratch.scrib("check a.mwscript").err.contains("try --encoding windows-1251"));
    assert_eq!(scratch.scrib("run a.mwscript --encoding 1251").out, "Паром уходит на рассвете\n");
}

#[test]
fn a_fix_keeps_the_encoding_and_the_line_ends() {
    let scratch = Scratch::new()
        .with("a.mwscript", b"Begin A ; \xe9\r\nif ( Day = 1 )\r\nelseif ( Day => 1 )\r\nendif\r\nEnd");
    assert!(scratch.scrib("check a.mwscript --fix").err.ends_with("0 errors, 1 warning\n"));
    assert_eq!(
        scratch.read("a.mwscript"),
        b"Begin A ; \xe9\r\nif ( Day == 1 )\r\nelseif ( Day => 1 )\r\nendif\r\nEnd"
    );
}

#[test]
fn extracted_scripts_are_plain_files() {
    let scratch = Scratch::new().with("m.esp", scripted(&[], "../Gate", "Enable\r"));
    assert_eq!(scratch.scrib("extract m.esp -o out").status(), 0);
    assert_eq!(scratch.read("out/___gate.mwscript"), b"Begin ../Gate\nEnable\nEnd\n");
}

#[test]
fn annotations_and_sarif_point_at_the_line() {
    let scratch = Scratch::new().with("a,b.mwscript", script("Lock 5 % 2"));
    assert_eq!(
        scratch.scrib("check . --format github").ends(1, &[]).out,
        "::error file=a%2Cb.mwscript,line=2,col=8,title=unsupported-operator::MWScript has no `%25` operator\
         %0Ahint: the remainder of two integers is `a - ( a / b ) * b`\n"
    );
    let log: Value = scratch.scrib("check . --format sarif").ends(1, &[]).rows().remove(0);
    let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(
        (&place["artifactLocation"]["uri"], &place["region"]["startLine"]),
        (&"a%2Cb.mwscript".into(), &2.into())
    );
    assert_eq!(log["runs"][0]["tool"]["driver"]["rules"][0]["id"], "unsupported-operator");
}

#[test]
fn a_scripts_text_gives_no_orders_in_any_format() {
    let hostile = "\u{1b}[2J\u{9b}2J ##[error]x\n::stop-commands::x";
    let body = format!("MessageBox \"%g\" \"{hostile}\"");
    let scratch = Scratch::new()
        .with("m.esp", scripted(&[], "\n::warning::\u{1b}", ""))
        .with("a.mwscript", script(&body));
    for format in ["human", "short", "json", "github", "sarif"] {
        let ran = scratch.scrib(&format!("check . --closed-world --format {format}")).ends(1, &[]);
        let all = ran.out + &ran.err;
        assert!(
            all.contains("stop-commands") && !all.contains(['\u{1b}', '\u{9b}']) && !all.contains("##["),
            "{all}"
        );
        let is_ours = |line: &str| format == "github" && line.contains(" file=");
        assert!(all.lines().all(|line| !line.trim_start().starts_with("::") || is_ours(line)), "{all}");
    }
}

#[test]
fn a_slip_in_a_builtin_name_is_not_taken_for_a_masters_global() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("set GameHuor to OnActivat + PCVampire\nLock player->GetHealt"));
    let err = scratch.scrib("check a.mwscript").err;
    assert!(
        ["GameHour", "OnActivate", "GetHealth"]
            .iter()
            .all(|name| err.contains(&format!("did you mean `{name}`?"))),
        "{err}"
    );
    assert!(!err.contains("`PCVampire`"));
}
