//! What CI services need of annotations, SARIF, JUnit and LCOV.

use crate::support::{Scratch, plugin, record, script, scripted};

#[test]
fn sarif_has_a_line_for_a_plugin_and_doubles_braces() {
    let ran =
        Scratch::new().with("m.esp", scripted(&[], "Gate", "Lock {")).scrib("check m.esp --format sarif");
    assert_eq!(ran.status(), 1);
    let result = &ran.rows()[0]["runs"][0]["results"][0];
    assert_eq!(result["locations"][0]["physicalLocation"]["region"]["startLine"], 1);
    let text = result["message"]["text"].as_str().unwrap();
    assert!(text.starts_with("Gate:2:6: ") && text.contains("`{{`"), "{text}");
}

#[test]
fn a_dialogue_result_is_placed_by_its_topic_and_id() {
    let records =
        [record("DIAL", &[("NAME", "oars")]), record("INFO", &[("INAM", "7"), ("BNAM", "endwhile")])];
    let scratch = Scratch::new().with("m.esp", plugin(&records));
    for format in ["github", "sarif"] {
        scratch.scrib(&format!("check m.esp --format {format}")).reports(1, &["oars/7:1:1: "]);
    }
}

#[test]
fn paths_start_at_the_top_of_the_repository_or_else_of_the_project() {
    let scratch = Scratch::new()
        .with("mod/scrib.toml", "")
        .with("mod/scripts/a.mwscript", script("if ( Day = 1 )\nendif"))
        .with("mod/tests/a.mwtest", "test one\nend");
    for top in ["", "mod/"] {
        let run = |call: &str| scratch.scrib_in("mod/tests", call, b"").ends(0, &[]);
        let file = format!("{top}scripts/a.mwscript");
        assert!(run("check --format github").out.starts_with(&format!("::warning file={file},line=2,")));
        let log = run("check --format sarif").rows().remove(0);
        assert_eq!(
            log["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
            file
        );
        run("test --junit out.xml --coverage");
        let [xml, lcov] = ["out.xml", "lcov.info"].map(|name| scratch.text(&format!("mod/tests/{name}")));
        assert!(xml.contains(&format!("classname=\"{top}tests/a.mwtest\"")), "{xml}");
        assert!(lcov.starts_with(&format!("SF:{file}\n")), "{lcov}");
        scratch.write(".git/HEAD", "");
    }
}

#[test]
fn junit_holds_only_characters_that_xml_allows() {
    let scratch = Scratch::new()
        .with("a.mwscript", script(""))
        .with("a.mwtest", "test \"a\u{ffff}\u{fffe}\u{1}<&\"\nexpect 0 ; \u{ffff}\nend");
    assert_eq!(scratch.scrib("test --junit out.xml").status(), 1);
    let xml = scratch.text("out.xml");
    assert!(xml.contains("name=\"a\u{fffd}\u{fffd}?&lt;&amp;\""), "{xml}");
    assert!(!xml.contains(['\u{ffff}', '\u{fffe}', '\u{1}']), "{xml}");
}

#[test]
fn files_that_are_passed_over_are_in_annotations_and_sarif() {
    let scratch = Scratch::new().with("a.mwscript", script("Disable")).with("m.esp", "").with("n.esl", "");
    let out = scratch.scrib("check . --format github").ends(0, &[]).out;
    assert!(out.contains("::warning file=m.esp,title=passed-over::passed over m.esp: "), "{out}");
    assert!(out.contains("::notice file=n.esl,title=passed-over::"), "{out}");
    let rows = scratch.scrib("check . --format sarif").ends(0, &[]).rows();
    let notifications = &rows[0]["runs"][0]["invocations"][0]["toolExecutionNotifications"];
    assert_eq!([&notifications[0]["level"], &notifications[1]["level"]], ["note", "warning"]);
    assert_eq!(notifications[1]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "m.esp");
}
