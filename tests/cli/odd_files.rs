//! Folders as people have them: with links, other programs' files and damaged ones.

use crate::support::{Scratch, plugin, plugin_needing, record, script, scripted};

const BROKEN: &str = "Begin Broken\nplayer->AddItem oar\nEnd\n";
const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";

/// The files of the rows that `check` prints, with its exit status and standard error.
fn checked(scratch: &Scratch, path: &str) -> (i32, Vec<String>, String) {
    let ran = scratch.scrib(&format!("check {path} --closed-world --format json"));
    let files = ran.rows().iter().map(|row| row["file"].as_str().unwrap().replace('\\', "/")).collect();
    (ran.status(), files, ran.err)
}

#[test]
fn an_odd_file_is_a_note_in_a_folder_and_an_error_when_it_is_named() {
    let header = plugin_needing(&["Base.esm"], &[]);
    for (name, bytes, cause) in [
        ("odd.esp", &b"TES4\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"[..], "for a later game"),
        ("odd.esl", b"TES4", "for a later game"),
        ("odd.esp", POINTER.as_bytes(), "Git LFS pointer"),
        ("odd.mwscript", POINTER.as_bytes(), "Git LFS pointer"),
        ("odd.esp", b"", "empty"),
        ("odd.esp", &header[..20], "the TES3 record claims 16 bytes"),
        ("odd.esm", &plugin_needing(&["odd.esm"], &[]), "its masters form a cycle"),
        ("odd.esp.yaml", b"objects: []", "kept as YAML or TOML"),
        ("odd.yml", b"---\n- TES3:\n  - HEDR: {}", "kept as YAML or TOML"),
        ("odd.toml", b"[[objects]]\ntype = \"Header\"", "kept as YAML or TOML"),
    ] {
        let scratch = Scratch::new().with(name, bytes).with("z.mwscript", BROKEN).with("ci.yml", "on: push");
        for format in ["human", "short", "json", "github", "sarif"] {
            let ran = scratch.scrib(&format!("check . --closed-world --format {format}"));
            let notes: Vec<_> = ran.err.lines().filter(|line| line.starts_with("note: ")).collect();
            assert_eq!((ran.status(), notes.len()), (1, 1), "{}", ran.err);
            assert!(notes[0].starts_with(&format!("note: passed over {name}: ")), "{}", ran.err);
            assert!(notes[0].contains(cause), "{}", ran.err);
            assert!((ran.out + &ran.err).contains("wrong-arguments"));
        }
        for paths in [name.to_owned(), format!(". {name}"), format!("z.mwscript --load {name}")] {
            let (status, files, err) = checked(&scratch, &paths);
            assert_eq!((status, files.len(), err.lines().count()), (2, 0, 1), "{err}");
            assert!(err.contains(name) && err.contains(cause), "{err}");
        }
    }
}

#[test]
fn a_master_that_cannot_be_read_counts_as_missing() {
    let scratch = Scratch::new()
        .with("Base.esm", POINTER)
        .with("mod.esp", scripted(&["Base.esm"], "Gate", "ferryman->Enable"));
    for path in [".", "mod.esp"] {
        let ran = scratch.scrib(&format!("check {path}")).ends(0, &[]);
        assert!(ran.err.contains("Base.esm: it is a Git LFS pointer"), "{}", ran.err);
        assert!(
            ran.err.contains("a master cannot be read, so unknown ids and globals are assumed to exist"),
            "{}",
            ran.err
        );
    }
}

#[test]
fn the_text_of_a_script_or_txt_file_says_whether_it_is_a_script() {
    let scratch = Scratch::new()
        .with("a.script", BROKEN)
        .with("b.script", "function init() end")
        .with("c.txt", "; old\nBegin Gate and more\nEnd Gate")
        .with("d.txt", "Begin Unfinished ; no end yet\nDisable")
        .with("licence.txt", "Do as you like.")
        .with("readme.txt", "Begin by reading this\nEnd of the story, more or less.");
    let (status, files, err) = checked(&scratch, ".");
    assert_eq!((status, files), (1, ["a.script", "c.txt", "d.txt"].map(String::from).to_vec()));
    assert_eq!(
        err,
        "note: passed over b.script: it does not start with `Begin` and a name\n\
         note: passed over readme.txt: its first line reads like a sentence and it has no `End`, so it is not a script\n"
    );
    assert!(scratch.scrib("check . --format short").ends(1, &[]).out.starts_with("a.script:2:"));
    assert!(!checked(&scratch, ". b.script").2.contains("passed over b.script"));
}

#[test]
fn checking_nothing_is_not_a_success() {
    let scratch = Scratch::new()
        .with("bare/m.esp", plugin(&[record("CONT", &[("NAME", "crate")])]))
        .with("odd/m.esp", POINTER)
        .with("text/m.esp.yaml", "")
        .with("project/scrib.toml", "")
        .with("project/ids.decl", "global short tide")
        .with("openmw.cfg", "data=bare\ncontent=m.esp");
    for (call, cause) in [
        ("bare", "found no script"),
        ("bare/m.esp --format sarif", "found no script"),
        ("odd", "Git LFS pointer"),
        ("text", "kept as YAML"),
        ("project", "found no script"),
        ("--openmw-cfg openmw.cfg", "found no script"),
    ] {
        let ran = scratch.scrib(&format!("check {call}"));
        assert!(ran.status() == 2 && ran.err.contains(cause), "{call}: {}", ran.err);
    }
}

#[test]
fn nothing_runs_or_ships_without_a_file_that_could_not_be_read() {
    let scratch = Scratch::new()
        .with("a.mwscript", script(""))
        .with("b.mwscript", POINTER)
        .with("a.mwtest", "test t\nend");
    for call in ["run .", "test", "build .", "pack . -o m.esp", "check . --deny-warnings"] {
        scratch.scrib(call).ends(2, &["b.mwscript: it is a Git LFS pointer"]);
    }
    assert!(!scratch.path("build").exists() && !scratch.path("m.esp").exists());
}

#[cfg(unix)]
mod on_unix {
    use super::*;

    fn link(scratch: &Scratch, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, scratch.path(name)).unwrap();
    }

    #[test]
    fn linked_folders_are_searched_and_each_file_is_read_once() {
        let scratch = Scratch::new()
            .with("mod/scrib.toml", "")
            .with("mod/own/a.mwscript", script(""))
            .with("mod/build/old.mwscript", script(""))
            .with("shared/b.mwscript", "Begin Shared\nEnd")
            .with("outside.mwscript", BROKEN);
        for (name, target) in [
            ("mod/alias", "own"),
            ("mod/alias.mwscript", "own/a.mwscript"),
            ("mod/build/shared", "../../shared"),
            ("mod/own/loop", ".."),
            ("mod/shared", "../shared"),
            ("mod/twice", "../shared"),
            ("mod/up", ".."),
            ("shared/back", "../mod"),
        ] {
            link(&scratch, name, target);
        }
        let (status, files, err) = checked(&scratch, "mod");
        assert_eq!(files, ["mod/own/a.mwscript", "mod/shared/b.mwscript"]);
        assert_eq!(
            (status, &*err),
            (0, "note: passed over mod/up: it is a link to a folder above this one\n")
        );

        assert_eq!(scratch.scrib("pack mod -o m.esp").status(), 0);
        assert_eq!(scratch.scrib("check m.esp --format json").rows()[1]["id"], "Shared");
    }

    #[test]
    fn a_broken_link_is_named_if_it_may_have_led_to_scripts() {
        let scratch = Scratch::new().with("a.mwscript", script(""));
        for (name, target) in
            [("b.mwscript", "gone"), ("icon.dds", "gone"), ("m.esp", "m.esp"), ("shared", "gone")]
        {
            link(&scratch, name, target);
        }
        let (status, files, err) = checked(&scratch, ".");
        assert_eq!((status, files), (0, vec!["a.mwscript".to_owned()]));
        assert_eq!(
            err,
            "note: passed over b.mwscript: it is a broken link to gone\n\
             note: passed over m.esp: it is a broken link to m.esp\n\
             note: passed over shared: it is a broken link to gone\n"
        );
        let (status, _, err) = checked(&scratch, "b.mwscript");
        assert_eq!((status, &*err), (2, "error: cannot read b.mwscript: it is a broken link to gone\n"));
    }
}
