//! `.mwtest` and `.decl` files.

use serde_json::json;

use super::{Session, named, texts};
use crate::support::{Scratch, harbour};

const TEST: &str = "tests/a.mwtest";
const DECLARATIONS: &str = "mod.decl";

fn project() -> Session {
    let ferry = "enum Mood = Calm, Angry\nfunc twice(long n) -> long\nreturn n * 2\nendfunc\nbegin Ferry\nMood moods[2]\nend";
    Session::new(
        Scratch::new()
            .with("scrib.toml", "closed-world = true")
            .with(DECLARATIONS, "object gate runs Gate\nfunc Ring(id bell)")
            .with("gate.mwscript", named("Gate", "short bolts\nRing gate"))
            .with("ferry.scrib", ferry),
    )
}

#[test]
fn a_tests_mistakes_show_without_running_it() {
    let mut session = project();
    let steps = "expect gate.bolts == 0\nexpect Ferry.moods[1] == Mood.Calm\nexpect twice(2) == 4\n\
                 expect gate.bolt == 0\nexpect Ferry.moods[2] == 0\nAddItem\nwait 2 days";
    session.open_as(TEST, &format!("test t\n{steps}\nend"));
    let lines = |session: &mut Session| {
        Vec::from_iter(session.found(TEST).iter().map(|it| it["range"]["start"]["line"].clone()))
    };
    assert_eq!(lines(&mut session), [4, 5, 6, 7]);
    session.write("gate.mwscript", named("Gate", "short bolt"));
    assert_eq!(lines(&mut session), [1, 5, 6, 7]);
}

#[test]
fn the_examples_tests_and_declarations_have_no_false_mistakes() {
    let mut session = Session::new(Scratch::of_examples());
    let files =
        walkdir::WalkDir::new(session.scratch.path("")).into_iter().flatten().map(|entry| entry.into_path());
    let files = Vec::from_iter(
        files.filter(|file| file.extension().is_some_and(|it| it == "mwtest" || it == "decl")),
    );
    assert!(files.len() > 5);
    for file in files {
        let name = file.strip_prefix(session.scratch.path("")).unwrap().to_str().unwrap().to_owned();
        session.open(&name);
        assert_eq!(session.found(&name), [json!(null); 0], "{name}");
        session.close(&name);
    }
}

#[test]
fn a_test_without_a_project_sees_the_plugin_beside_it() {
    let mut session = Session::new(Scratch::new().with("tests/Harbour.esp", harbour()));
    session.open_as(TEST, "test t\nstart tidescript\nstart other\nend");
    let found = session.found(TEST);
    assert_eq!((found.len(), &found[0]["range"]["start"]["line"]), (1, &json!(2)));
}

#[test]
fn steps_are_completed_described_listed_and_folded() {
    let mut session = project();
    session.open_as(TEST, "test \"it opens\"\nactivate gate\nstart \nwait 3 \n\nend\ntest shuts\nend");
    let mut labels = |line, at| texts(&session.at("completion", TEST, line, at)["items"], "label");
    assert_eq!(labels(1, 11), ["gate"]);
    assert_eq!(labels(2, 6), ["Ferry", "Gate"]);
    assert_eq!(labels(3, 7), ["frames", "seconds"]);
    assert!(["expect", "test", "AddItem"].iter().all(|word| labels(4, 0).contains(&word.to_string())));
    assert_eq!(session.at("hover", TEST, 1, 2)["contents"]["value"], "```scrib\nactivate OBJECT\n```\n");
    assert_eq!(session.at("definition", TEST, 1, 10)[0]["uri"], session.uri("gate.mwscript"));
    let symbols = session.at("documentSymbol", TEST, 0, 0);
    assert_eq!(
        (texts(&symbols, "name").join(","), &symbols[0]["range"]["end"]["line"]),
        ("it opens,shuts".into(), &json!(5))
    );
    assert_eq!(session.at("foldingRange", TEST, 0, 0), json!([{ "startLine": 0, "endLine": 4 }]));
}

#[test]
fn declarations_show_each_mistake_and_are_completed_and_followed() {
    let mut session = project();
    session.open("gate.mwscript");
    assert_eq!(session.at("definition", "gate.mwscript", 2, 1)[0]["uri"], session.uri(DECLARATIONS));
    session.open_as(DECLARATIONS, "global \nobject gate runs Gate\nstrat Gate\nfunc Ring(id bell)\n");
    assert_eq!(session.codes(DECLARATIONS), "malformed-declaration malformed-declaration");
    assert_eq!(session.codes("gate.mwscript"), "unused-local");
    let mut labels = |line, at| texts(&session.at("completion", DECLARATIONS, line, at)["items"], "label");
    assert_eq!(labels(0, 7), ["short", "long", "float"]);
    assert_eq!(labels(1, 19), ["Gate"]);
    assert_eq!(labels(4, 0).len(), 8);
    assert_eq!(texts(&session.at("documentSymbol", DECLARATIONS, 0, 0), "name"), ["gate", "Ring"]);
}
