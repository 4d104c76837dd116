//! `scrib fmt`, and the small commands and files that editors lean on.

use crate::support::{Scratch, script};

#[test]
fn formatting_keeps_the_encoding_and_leaves_broken_files_alone() {
    let broken = script("if  (");
    let scratch =
        Scratch::new().with("a.mws", b"begin A ;\xe9\r\nlock  1\r\nend").with("b.mwscript", &broken);
    let checked = scratch.scrib("fmt . --check");
    assert!(
        checked.status() == 1 && checked.out.contains("-lock  1\n") && checked.out.contains("+Lock 1\n"),
        "{}",
        checked.out
    );
    assert!(
        scratch.scrib("fmt .").ends(1, &[]).err.ends_with("changed 1 of 2 files; left 1 with errors alone\n")
    );
    assert_eq!(
        (scratch.read("a.mws"), scratch.read("b.mwscript")),
        (b"Begin A ;\xe9\r\nLock 1\r\nEnd\r\n".to_vec(), broken.into())
    );
    assert_eq!(scratch.scrib("fmt a.mws --check").status(), 0);
    assert_eq!(
        scratch.scrib_with_input("fmt - --dialect", "begin A\nlock( 1 )\nend").out,
        "begin A\n    Lock(1)\nend\n"
    );
}

#[test]
fn a_named_file_that_cannot_be_formatted_gets_a_note() {
    let scratch = Scratch::new().with("a.mwscript", script("Lock 1")).with("a.decl", "").with("a.mwtest", "");
    let said = ["passed over a.decl", "passed over a.mwtest", "changed 0 of 1 file"];
    scratch.scrib("fmt a.mwscript a.decl a.mwtest").ends(0, &said);
    scratch.scrib("fmt a.mwtest").ends(2, &["passed over a.mwtest"]);
    scratch.scrib("fmt a.mwscript typo.esp").ends(2, &["typo.esp"]);
    scratch.write("scrib.toml", "");
    for command in ["fmt", "fmt ."] {
        assert_eq!(scratch.scrib(command).err, "changed 0 of 1 file\n");
    }
}

#[test]
fn the_examples_are_formatted() {
    assert_eq!(Scratch::of_examples().scrib("fmt --check cards ferry own-game quest starter").out, "");
}

#[test]
fn functions_are_documented_and_shells_get_completions() {
    let scratch = Scratch::new();
    assert!(scratch.scrib("doc getlos").out.starts_with("[id->]GetLineOfSight <"));
    scratch.scrib("doc AddItme").ends(2, &["did you mean `AddItem`?"]);
    assert!(scratch.scrib("completions bash").out.contains("--deny-warnings"));
}

#[test]
fn both_editors_highlight_every_keyword() {
    let keywords = "enum record endrecord template endtemplate script match case endmatch once endonce on endon every endevery \
        in text id any len event polls flag";
    for file in ["editors/vscode/scrib.tmLanguage.json", "editors/neovim/scrib.lua"] {
        let text = std::fs::read_to_string(file).unwrap().replace("\\\\b", " ");
        let words: Vec<_> = text.split(|character: char| !character.is_alphabetic()).collect();
        for keyword in keywords.split(' ') {
            assert!(words.contains(&keyword), "{file} lacks `{keyword}`");
        }
    }
}
