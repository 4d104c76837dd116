//! What the server knows follows the files and the buffers.

use serde_json::json;

use super::{Session, named, texts};
use crate::support::{Scratch, plugin, record};

const A: &str = "src/a.mwscript";
const B: &str = "src/b.mwscript";

/// With `A` open, which reads `B.x`.
fn two_scripts() -> Session {
    let scratch = Scratch::new()
        .with("scrib.toml", "closed-world = true\nsources = [\"src\"]")
        .with(A, named("A", "Lock B.x"))
        .with(B, named("B", "short x"));
    let mut session = Session::new(scratch);
    session.open(A);
    assert_eq!(session.codes(A), "");
    session
}

fn master_with_van() -> Vec<u8> {
    plugin(&[record("SCPT", &[("SCHD", "Van"), ("SCTX", &named("Van", "short wheels"))])])
}

#[test]
fn a_script_goes_with_its_file_its_name_or_its_folder() {
    let mut session = two_scripts();
    session.write(B, named("C", "short x"));
    assert_eq!(session.codes(A), "unknown-id");
    session.write(B, named("B", "short x"));
    assert_eq!(session.codes(A), "");
    session.delete(B);
    assert_eq!(session.codes(A), "unknown-id");
    session.write("src/deep/b.txt", named("B", "short x"));
    assert_eq!(session.codes(A), "");
    session.delete("src/deep");
    assert_eq!(session.codes(A), "unknown-id");
}

#[test]
fn a_source_that_has_gone_leaves_the_others() {
    let mut session = two_scripts();
    session.write("scrib.toml", "closed-world = true\nsources = [\"src\", \"gone\"]");
    assert_eq!((session.codes(A), session.take("window/showMessage").len()), ("".into(), 1));
}

#[test]
fn a_missing_master_and_a_script_that_is_there_twice_are_reported_once() {
    let mut session = two_scripts();
    session.write("scrib.toml", "masters = [\"Base.esm\"]\nsources = [\"src\"]");
    session.write("src/copy.mwscript", named("B", "short x"));
    session.write("src/c.mwscript", named("C", ""));
    let messages = texts(&session.take("window/showMessage").into(), "message");
    assert_eq!((messages.len(), messages[0].as_str()), (2, "cannot find the master Base.esm"));
    assert!(messages[1].ends_with("copy.mwscript both have a script `B`"), "{messages:?}");
}

#[cfg(unix)]
#[test]
fn an_open_file_is_followed_when_its_folder_becomes_a_link() {
    let mut session = two_scripts();
    std::fs::rename(session.scratch.path("src"), session.scratch.path("moved")).unwrap();
    std::os::unix::fs::symlink("moved", session.scratch.path("src")).unwrap();
    session.report("src", 2);
    session.edit(A, &named("A", "Lock B.y"));
    assert_eq!(session.codes(A), "unknown-member");
}

#[test]
fn a_renamed_file_keeps_its_script() {
    let mut session = two_scripts();
    session.rename(B, "src/c.mwscript");
    assert_eq!(session.codes(A), "");
    assert_eq!(session.at("definition", A, 1, 7)[0]["uri"], session.uri("src/c.mwscript"));
}

#[test]
fn an_unsaved_edit_reaches_the_other_files_until_it_is_dropped() {
    let mut session = two_scripts();
    session.open(B);
    session.edit(B, &named("B", "short y"));
    assert_eq!((session.codes(A), session.codes(B)), ("unknown-member".into(), "unused-local".into()));
    session.edit(A, &named("A", "Lock B.y"));
    assert_eq!((session.codes(A), session.codes(B)), ("".into(), "".into()));
    session.close(B);
    assert_eq!(session.codes(A), "unknown-member");
}

#[test]
fn declarations_are_read_again_and_a_bad_line_costs_only_itself() {
    let scratch = Scratch::new()
        .with("scrib.toml", "closed-world = true\nsources = [\"src\"]\ndeclarations = [\"game.decl\"]")
        .with("game.decl", "global short Ebb\nglobl short Tide")
        .with(A, named("A", "Lock ( Ebb + B.x )\nLock Tide"))
        .with(B, named("B", "short x"));
    let mut session = Session::new(scratch);
    session.open(A);
    assert_eq!(session.codes(A), "unknown-name");
    assert_eq!(
        texts(&session.take("window/showMessage").into(), "message"),
        ["game.decl:2: this declaration cannot be read"]
    );
    session.write("game.decl", "global short Ebb\nglobal short Tide");
    assert_eq!(session.codes(A), "");
    session.write("game.decl", "global short Tide");
    assert_eq!(session.codes(A), "unknown-name");
    assert!(session.take("window/showMessage").is_empty());
}

#[test]
fn a_name_that_is_typed_on_the_way_hides_nothing_for_good() {
    let mut session = two_scripts();
    session.write("Base.esm", master_with_van());
    session.write("scrib.toml", "masters = [\"Base.esm\"]\nsources = [\"src\"]");
    session.write("src/c.scrib", "");
    session.edit(A, &named("A", "Lock ( Van.wheels + Day )"));
    session.open(B);
    session.open("src/c.scrib");
    session.edit(B, &named("Van", ""));
    assert_eq!(session.codes(A), "unknown-member");
    session.edit(B, &named("Vanity", ""));
    session.edit("src/c.scrib", "global short Day");
    session.edit("src/c.scrib", "global short DayCount");
    assert_eq!(session.codes(A), "");
}

#[test]
fn a_copy_outside_the_sources_sees_the_project_and_is_not_seen() {
    let mut session = two_scripts();
    session.scratch.write("old/b.mwscript", named("B", "short old\nset B.old to A.missing"));
    session.open("old/b.mwscript");
    assert_eq!((session.codes(A), session.codes("old/b.mwscript")), ("".into(), "unknown-member".into()));
    assert_eq!(session.at("definition", A, 1, 7)[0]["uri"], session.uri(B));
    session.close("old/b.mwscript");
    assert_eq!(session.codes(A), "");
}

#[test]
fn without_a_project_a_new_neighbour_is_seen_and_renamed() {
    let mut session = Session::new(Scratch::new().with(A, named("A", "short x")));
    session.open(A);
    session.write(B, named("B", "Lock A.x"));
    session.write("src/a.mwtest", "test t\nexpect A.x == 0\nend");
    let changes = session.at("rename", A, 1, 6)["changes"].clone();
    assert!([A, B, "src/a.mwtest"].iter().all(|file| changes[session.uri(file)].is_array()), "{changes}");
}

#[test]
fn a_changed_plugin_is_read_again() {
    let with_npc = |id| plugin(&[record("NPC_", &[("NAME", id)])]);
    for (settings, file) in [
        ("masters = [\"Base.esm\"]\ndata = [\"data\"]\nsources = [\"src\"]", "data/Base.esm"),
        ("closed-world = true\nsources = [\"Mod.esp\", \"src\"]", "Mod.esp"),
    ] {
        let scratch = Scratch::new().with("scrib.toml", settings).with(A, named("A", "cook->Disable"));
        let mut session = Session::new(scratch.with(file, with_npc("maid\0")));
        session.open(A);
        assert_eq!(session.codes(A), "unknown-id");
        session.write(file, with_npc("cook\0"));
        assert_eq!(session.codes(A), "");
        // Half written, and then whole again.
        session.write(file, &with_npc("maid\0")[..30]);
        assert_eq!(session.take("window/showMessage").len(), 1, "{file}");
        session.write(file, with_npc("maid\0"));
        assert_eq!(session.codes(A), "unknown-id");
    }
}

#[test]
fn a_save_finds_what_no_watcher_has_reported() {
    let mut session = two_scripts();
    let mut after_writing = |name, contents: &[u8]| {
        session.scratch.write(name, contents);
        session.tell("textDocument/didSave", json!({ "textDocument": { "uri": session.uri(A) } }));
        session.codes(A)
    };
    assert_eq!(after_writing(B, b"Begin C\nEnd"), "unknown-id");
    assert_eq!(after_writing("scrib.toml", b"masters = [\"Base.esm\"]"), "");
    assert_eq!(after_writing("Base.esm", &master_with_van()), "unknown-id");
}

#[test]
fn a_bad_manifest_is_reported_once_and_can_be_mended() {
    let mut session = two_scripts();
    session.write("scrib.toml", "closed-world = tru");
    session.write(B, named("B", "short y"));
    assert_eq!((session.codes(A), session.take("window/showMessage").len()), ("unknown-member".into(), 1));
    session.write("scrib.toml", "closed-world = true\nsources = [\"src/a.mwscript\"]");
    assert_eq!(session.codes(A), "unknown-id");
}

#[test]
fn the_workspace_and_the_masters_outside_it_are_watched() {
    let outside = Scratch::new().with("Base.esm", master_with_van());
    let settings = format!("masters = [\"Base.esm\"]\ndata = ['{}']", outside.path("").display());
    let project = || Scratch::new().with("scrib.toml", &settings).with(A, named("A", ""));
    let mut session = Session::new(project());
    session.open(A);
    session.write(B, "");
    let watchers = session.take("client/registerCapability");
    let watchers =
        Vec::from_iter(watchers.iter().map(|it| &it["registrations"][0]["registerOptions"]["watchers"]));
    assert_eq!((watchers.len(), watchers[0]), (2, &json!([{ "globPattern": "**/*" }])));
    let (pattern, folder) = (&watchers[1][0]["globPattern"], outside.path(""));
    assert!(pattern["baseUri"].as_str().unwrap().ends_with(folder.file_name().unwrap().to_str().unwrap()));
    assert_eq!((&pattern["pattern"], watchers[1].as_array().unwrap().len()), (&json!("*"), 1));

    let mut unable = Session::of_editor(project(), json!({}));
    unable.open(A);
    assert!(unable.take("client/registerCapability").is_empty());
}

#[test]
fn documents_that_are_no_files_keep_to_themselves() {
    let scratch = Scratch::new()
        .with("a.mwscript", named("A", "Lock B.x\nLock B.gone"))
        .with("b.mwscript", named("B", "short x"));
    let mut session = Session::new(scratch);
    let old = session.uri("b.mwscript").replace("file://", "git:") + "?HEAD";
    session.open_as("untitled:Untitled-1", &named("B", "short gone\nAddItem"));
    session.open("a.mwscript");
    session.open_as(&old, &named("B", "short gone"));
    let found = session.found("a.mwscript");
    assert_eq!((found.len(), &found[0]["range"]["start"]["line"]), (1, &json!(2)));
    assert_eq!(session.codes("untitled:Untitled-1"), "wrong-arguments");
}
