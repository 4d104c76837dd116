//! Paths as Windows' shells and Explorer give them.

use std::path::MAIN_SEPARATOR;

use crate::support::{Scratch, harbour, script};

fn files_checked(scratch: &Scratch, patterns: &str) -> Vec<String> {
    let rows = scratch.scrib(&format!("check --format json {patterns}")).rows();
    Vec::from_iter(rows.iter().map(|row| row["file"].as_str().unwrap().replace(MAIN_SEPARATOR, "/")))
}

#[test]
fn wildcards_match_in_any_case_and_in_any_part_of_a_path() {
    let scratch = Scratch::new();
    for (number, name) in
        ["b.MWS", "a.mws", "ab.mws", ".hidden.mws", "[x]/c.mws", "y/c.mws"].iter().enumerate()
    {
        scratch.write(name, format!("Begin S{number}\nEnd\n"));
    }
    assert_eq!(files_checked(&scratch, "*.mws"), ["a.mws", "ab.mws", "b.MWS"]);
    assert_eq!(files_checked(&scratch, "?.mws"), ["a.mws", "b.MWS"]);
    assert_eq!(files_checked(&scratch, "*/c.mws"), ["[x]/c.mws", "y/c.mws"]);
    assert_eq!(files_checked(&scratch, "[x]/*"), ["[x]/c.mws"]);
    for pattern in ["*.esp", "nowhere/*.mws", "*/d.mws"] {
        scratch.scrib(&format!("check a.mws {pattern}")).ends(2, &[pattern, "no file matches this pattern"]);
    }
}

#[test]
fn every_command_that_takes_several_files_takes_wildcards() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("    MessageBox \"hello\""))
        .with("h.esp", harbour())
        .with("a.mwtest", "test t\nwait 1 frame\nend");
    assert!(scratch.scrib("test *.mwtest").out.contains("1 passed"));
    for command in ["check --load *.esp", "build", "fmt", "repl", "convert -o out", "pack -o out.omwaddon"] {
        scratch.scrib(&format!("{command} *.mwscript")).ends(0, &[]);
    }
    assert!(scratch.scrib("run build/*.mwb").out.contains("hello"));
    scratch.scrib("run build/*.mwb --force --save build/test.mwb").ends(2, &["it is one of the inputs"]);
}

#[test]
fn files_with_no_command_are_checked() {
    let scratch = Scratch::new().with("h.ESP", harbour()).with("bad.mwscript", script("AddItem"));
    scratch.scrib("h.ESP").ends(0, &["checked 2 scripts"]);
    let dropped = std::process::Command::new(env!("CARGO_BIN_EXE_scrib"))
        .args([scratch.path("bad.mwscript"), scratch.path("h.ESP")])
        .output()
        .unwrap();
    assert_eq!(dropped.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&dropped.stderr).contains("checked 3 scripts: 1 error"));
    scratch.scrib("chekc").ends(2, &["unrecognized subcommand"]);
}

#[test]
fn a_path_with_an_escape_in_the_manifest_is_refused() {
    for key in ["sources", "declarations", "data"] {
        let scratch = Scratch::new().with("scrib.toml", format!(r#"{key} = ["..\tools\new"]"#));
        scratch.scrib("check").ends(2, &["scrib.toml", r"..\tools\new", "'single quotes'"]);
    }
}

#[test]
fn a_report_can_be_thrown_away() {
    let scratch = Scratch::new();
    scratch.scrib("new .");
    let nowhere = if cfg!(windows) { "NUL" } else { "/dev/null" };
    assert!(scratch.scrib(&format!("test --junit {nowhere}")).out.contains("0 failed"));
}

#[test]
fn an_import_from_outside_the_working_folder_has_an_ordinary_path() {
    let scratch = Scratch::new()
        .with("lib/shared.scrib", "const A = )\n")
        .with("mod/a.scrib", "import \"../lib/shared.scrib\"\nbegin A\nend\n");
    let ran = scratch.scrib_in("mod", "check a.scrib --format short", b"").ends(1, &[]);
    assert!(ran.out.contains("shared.scrib:1:") && !ran.out.contains(r"\\?\"), "{}", ran.out);
}

#[cfg(windows)]
#[test]
fn a_quoted_folder_may_end_in_a_backslash() {
    use std::os::windows::process::CommandExt;

    let scratch = Scratch::new().with("Data Files/h.esp", harbour());
    for (typed, status, message) in [
        (r#"check "Data Files\""#, 0, "checked 2 scripts"),
        (r#"check "Data Files" --data="Data Files\""#, 0, "checked 2 scripts"),
        (r#"check "Data Files\" --format short"#, 2, "leave out the last backslash"),
    ] {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_scrib"));
        let ran = command.raw_arg(typed).current_dir(scratch.path("")).output().unwrap();
        assert_eq!(ran.status.code(), Some(status), "{typed}");
        assert!(String::from_utf8_lossy(&ran.stderr).contains(message), "{typed}");
    }
}

#[test]
fn an_archive_is_not_read_as_a_script() {
    Scratch::new().with("mod.zip", "PK").scrib("check mod.zip").ends(2, &["it is an archive"]);
}
