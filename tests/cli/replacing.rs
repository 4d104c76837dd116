//! Which files a command may replace, and that it damages none that it changes.

use std::fs;
use std::time::{Duration, SystemTime};

use crate::support::{Scratch, holds, plugin, record, script};

/// Each command that writes, and a file that it writes.
const WRITERS: [(&str, &str); 12] = [
    ("build a.mwscript -o out", "out/test.mwb"),
    ("build a.mwscript -o out", "out/test.mwsym"),
    ("build a.mwscript -o out --target vm16", "out/test.vm16"),
    ("build a.mwscript -o out --target vm16", "out/test.vm16sym"),
    ("build a.mwscript -o out --target z5", "out/test.z5"),
    ("build a.mwscript -o .old --target mwscript", ".old/test.mwscript"),
    ("asm a.lst -o Mod.esp", "Mod.esp"),
    ("pack a.mwscript -o Mod.esp", "Mod.esp"),
    ("pack a.mwscript --into base.esp -o Mod.esp", "Mod.esp"),
    ("run a.mwscript --save notes", "notes"),
    ("test --junit notes", "notes"),
    ("test --coverage=notes", "notes"),
];

fn project() -> Scratch {
    let scratch = Scratch::new().with("base.esp", plugin(&[record("NPC_", &[("NAME", "guard")])]));
    write_sources(&scratch, "first");
    scratch
}

fn write_sources(scratch: &Scratch, name: &str) {
    scratch
        .write("a.mwscript", script(&format!("short {name}\n{}", "MessageBox \"hi\"\n".repeat(name.len()))));
    scratch.write("a.mwtest", format!("test {name}\nStartScript Test\nwait 1 frames\nend"));
    scratch.write("a.lst", scratch.scrib("dis a.mwscript").out);
}

#[test]
fn a_file_of_another_kind_is_replaced_only_by_force() {
    for (command, file) in WRITERS {
        for precious in [script("; mine").into_bytes(), plugin(&[record("NPC_", &[("NAME", "mine")])])] {
            let scratch = project().with(file, &precious);
            scratch.scrib(command).ends(2, &["cannot replace", "--force replaces it"]);
            assert_eq!(scratch.read(file), precious);
            scratch.scrib(&format!("{command} --force")).ends(0, &[]);
            assert_ne!(scratch.read(file), precious);
        }
    }
}

#[test]
fn earlier_output_is_replaced_freely_and_equal_bytes_are_not_written_again() {
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    for (command, file) in WRITERS {
        let scratch = project().with(file, "");
        scratch.scrib(command).ends(0, &[]);
        let first = scratch.read(file);
        fs::File::options().write(true).open(scratch.path(file)).unwrap().set_modified(long_ago).unwrap();
        scratch.scrib(command).ends(0, &[]);
        assert_eq!(scratch.path(file).metadata().unwrap().modified().unwrap(), long_ago, "{command}");
        write_sources(&scratch, "second");
        scratch.scrib(command).ends(0, &[]);
        assert_ne!(scratch.read(file), first, "{command}");
    }
}

#[test]
fn what_the_first_release_stored_is_replaced_freely() {
    let scratch = Scratch::copy_of("tests/data/stored").with("lamp.scrib", "begin Lamp\nend");
    for command in
        ["build lamp.scrib -o .", "build lamp.scrib -o . --target vm16", "run lamp.scrib --save lamp.state"]
    {
        scratch.scrib(command).ends(0, &[]);
    }
}

#[test]
fn an_input_is_never_replaced() {
    let scratch =
        project().with("b.scrib", "import \".lib/c\"\nbegin B\nend").with(".lib/c.scrib", "const n = 1");
    for (command, file) in [
        ("test --junit a.mwtest", "a.mwtest"),
        ("test --coverage=a.mwscript", "a.mwscript"),
        ("asm a.lst -o a.lst", "a.lst"),
        ("asm a.lst -o new/../a.lst", "a.lst"),
        ("asm a.lst --load base.esp -o base.esp", "base.esp"),
        ("pack a.mwscript base.esp -o base.esp", "base.esp"),
        ("run b.scrib --save .lib/c.scrib", ".lib/c.scrib"),
    ] {
        let old = scratch.read(file);
        for force in ["", " --force"] {
            let ran = scratch.scrib(&format!("{command}{force}")).ends(2, &["it is one of the inputs"]);
            assert_eq!((scratch.read(file), &*ran.out), (old.clone(), ""));
        }
    }
}

#[test]
fn a_refused_build_writes_nothing() {
    let scratch = project().with("b.mwscript", "Begin B\nEnd").with("out/b.mwsym", "mine");
    scratch.scrib("build a.mwscript b.mwscript -o out").ends(2, &["it is not a side file"]);
    assert_eq!(fs::read_dir(scratch.path("out")).unwrap().count(), 1);
}

#[test]
fn the_console_saves_by_the_same_rule() {
    let scratch = project().with("notes", "mine");
    scratch.scrib_with_input("repl a.mwscript", "save notes").ends(0, &["--force replaces it"]);
    assert_eq!(scratch.read("notes"), b"mine");
    scratch.scrib_with_input("repl a.mwscript --force", "save notes").ends(0, &[]);
    scratch.scrib("run a.mwscript --resume notes --save notes").ends(0, &[]);
}

#[test]
fn a_plugin_of_scripts_from_an_editor_is_not_taken_for_a_packed_one() {
    let scratch = project();
    scratch.scrib("pack a.mwscript -o packed.esp").ends(0, &[]);
    let with = |fields: &[(&str, &str)]| [scratch.read("packed.esp"), record("SCPT", fields)].concat();
    for edited in [
        with(&[("SCHD", "Precious"), ("SCDT", "\x01\x01"), ("SCTX", "Begin Precious\r\nEnd")]),
        with(&[("SCHD", "Precious"), ("SCDT", ""), ("SCTX", "Begin Precious\nEnd")]),
        with(&[("SCHD", "Precious"), ("DELE", "\0\0\0\0")]),
    ] {
        scratch.write("m.esp", &edited);
        scratch.scrib("pack a.mwscript -o m.esp").ends(2, &["use --into", "--force"]);
        assert_eq!(scratch.read("m.esp"), edited);
    }
}

#[test]
fn a_text_with_errors_is_never_mended() {
    for text in [
        "[\n  {\n    \"id\": \"Buoy\"\n  }\n]\n",
        "-----\nif ( Day = 1 )\nendif\n",
        &script("-----\nSetScale"),
    ] {
        let scratch = Scratch::new().with("a.mwscript", text);
        scratch.scrib("check a.mwscript --fix").ends(1, &["mended 0 mistakes"]);
        assert_eq!(scratch.read("a.mwscript"), text.as_bytes());
    }
}

#[test]
fn formatting_keeps_the_bytes_of_a_text_or_refuses() {
    let with_text = |first: &[u8], text: &[u8]| [first, b" A\nMessageBox \"", text, b"\"\nEnd\n"].concat();
    // These are two spellings of the euro sign.
    for euro in [&b"\xa2\xe3"[..], b"\x80"] {
        let scratch = Scratch::new().with("a.mwscript", with_text(b"begin", euro));
        scratch.scrib("fmt a.mwscript --encoding gbk").ends(0, &["changed 1"]);
        assert_eq!(scratch.read("a.mwscript"), with_text(b"Begin", euro));
    }
    let both = with_text(b"begin", b"\xa2\xe3\x80");
    let scratch = Scratch::new().with("a.mwscript", &both);
    scratch.scrib("fmt a.mwscript --encoding gbk").ends(2, &["would be lost"]);
    assert_eq!(scratch.read("a.mwscript"), both);
}

#[test]
fn a_stray_byte_in_utf8_is_named() {
    let text = ["Begin A\nMessageBox \"Déjà arrivé\"\n; it".as_bytes(), b"\x92s\nEnd"].concat();
    let scratch = Scratch::new().with("a.mwscript", text);
    for command in ["check a.mwscript", "run a.mwscript", "pack a.mwscript -o m.esp"] {
        scratch.scrib(command).ends(0, &["a.mwscript looks like UTF-8, but line 3 has a byte that is not"]);
    }
    scratch.write("a.mwscript", b"Begin A\nMessageBox \"D\xe9j\xe0 arriv\xe9\"\nEnd");
    assert!(!scratch.scrib("check a.mwscript").ends(0, &[]).err.contains("UTF-8"));
    scratch.write("scrib.toml", b"\nauthor = \"\xc8\xe2\xe0\xed\"");
    scratch.scrib("pack -o m.esp").ends(2, &["scrib.toml: line 2 is not UTF-8"]);
}

#[test]
fn extract_reads_the_encoding_of_the_projects_openmw_cfg() {
    let scratch = Scratch::new()
        .with("scrib.toml", "openmw-cfg = \"openmw.cfg\"")
        .with("openmw.cfg", "encoding=win1250")
        .with("a.mwscript", script("MessageBox \"večer\""));
    scratch.scrib("pack -o m.esp").ends(0, &[]);
    assert!(holds(&scratch.read("m.esp"), b"ve\xe8er"));
    scratch.scrib("extract m.esp -o out").ends(0, &[]);
    assert_eq!(scratch.read("out/test.mwscript"), scratch.read("a.mwscript"));
    fs::remove_file(scratch.path("openmw.cfg")).unwrap();
    scratch.scrib("extract m.esp -o other").ends(0, &["openmw.cfg", "is read as windows-1252"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_saves_the_world_between_frames_and_at_a_question() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    for buttons in ["", " \"Yes\" \"No\""] {
        let body = format!("long n\nset n to n + 1\nMessageBox \"%.0f\" n{buttons}");
        let scratch = Scratch::new().with("a.mwscript", script(&body));
        let mut child = scratch
            .command("run a.mwscript --frames 999999999999 --save s")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let _still_open = child.stdin.take();
        // The pipe closes here, as it does when Ctrl-C ends the command that reads it.
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        let ended = child.wait_with_output().unwrap();
        let err = String::from_utf8(ended.stderr).unwrap();
        assert_eq!(ended.status.code(), Some(130), "{err}");
        let frames: u64 =
            err.strip_prefix("note: interrupted after ").unwrap().split(' ').next().unwrap().parse().unwrap();
        let resumed = scratch.scrib("run a.mwscript --resume s").ends(0, &[]);
        assert_eq!(resumed.out.lines().next().unwrap(), (frames + 1).to_string());
    }
}

#[test]
fn globals_start_scripts_and_authors_of_another_plugin_are_never_lost() {
    for (theirs, manifest, difference) in [
        ("global short precious", "", "has the global `precious`"),
        ("global short tide", "author = \"Someone Else\"", "has another author"),
    ] {
        let scratch = Scratch::new().with("their/scrib.toml", manifest).with("their/g.scrib", theirs);
        scratch.write("mine/a.scrib", "global short tide\nbegin A\nend");
        scratch.scrib("pack their -o m.esp").ends(0, &[]);
        let old = scratch.read("m.esp");
        scratch.scrib("pack mine -o m.esp").ends(2, &[difference, "--force replaces it"]);
        assert_eq!(scratch.read("m.esp"), old);
        scratch.scrib("pack mine -o m.esp --force").ends(0, &[]);
        assert!(!scratch.path("m.esp.bak").exists());

        // With a script in common, it may be an earlier version of this mod.
        let old = [scratch.read("m.esp"), record("SSCR", &[("NAME", "A")])].concat();
        scratch.write("m.esp", &old);
        scratch.scrib("pack mine -o m.esp").ends(0, &["has the start script `A`", "kept as m.esp.bak"]);
        assert_eq!(scratch.read("m.esp.bak"), old);

        scratch.write("mine/a.scrib", "global long tide\nglobal short more\nbegin Renamed\nend");
        scratch.scrib("pack mine -o m.esp").ends(0, &[]);
        assert!(!scratch.path("m.esp.2.bak").exists());
    }
}

#[test]
fn packing_over_a_plugin_among_the_inputs_points_to_into() {
    project()
        .scrib("pack . -o base.esp")
        .ends(2, &["one of the inputs", "to update its scripts, use --into"]);
}

#[test]
fn an_openmw_cfg_is_an_input() {
    let scratch = project().with("openmw.cfg", "config=user").with("user/openmw.cfg", "encoding=win1252");
    for file in ["openmw.cfg", "user/openmw.cfg"] {
        let old = scratch.read(file);
        scratch
            .scrib(&format!("run a.mwscript --openmw-cfg . --force --save {file}"))
            .ends(2, &["one of the inputs"]);
        assert_eq!(scratch.read(file), old);
    }
}

#[test]
fn two_reports_cannot_share_a_file() {
    let scratch = project();
    for rest in ["f", "./f --force", "new/../f"] {
        scratch.scrib(&format!("test --junit f --coverage={rest}")).ends(2, &["both name it"]);
        assert!(!scratch.path("f").exists());
    }
}

#[test]
fn a_read_only_script_does_not_stop_the_others_from_being_changed() {
    for (command, summary) in [("fmt .", "changed 1 of 2 files"), ("check . --fix", "mended 1 mistake")] {
        let text = |name: &str| format!("begin {name}\nif ( Day = 1 )\nendif\nEnd\n");
        let scratch = Scratch::new().with("a.mwscript", text("A")).with("b.mwscript", text("B"));
        let mut permissions = scratch.path("a.mwscript").metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(scratch.path("a.mwscript"), permissions).unwrap();
        scratch.scrib(command).ends(2, &[summary, "error: cannot write a.mwscript"]);
        assert_ne!(scratch.read("b.mwscript"), text("B").as_bytes());
    }
}

#[test]
fn the_summary_promises_only_the_fixes_that_will_be_made() {
    let body = "short a\nif ( a = 2 )\nEnable\na-> else\nDisable\nendif";
    let scratch = Scratch::new().with("a.mwscript", script(body));
    let promise = scratch.scrib("check a.mwscript").ends(0, &["--fix` mends"]).err;
    let count = promise.split_whitespace().last().unwrap();
    let ran = scratch.scrib("check a.mwscript --fix").ends(0, &[&format!("mended {count} mistake")]);
    assert!(!ran.err.contains("--fix` mends"), "{}", ran.err);
    assert!(holds(&scratch.read("a.mwscript"), b"a == 2"));
}

#[test]
fn a_denied_warning_does_not_stop_a_fix() {
    let scratch = Scratch::new().with("a.mwscript", script("short x\nif ( x = 1 )\nset x to nope\nendif"));
    scratch.scrib("check a.mwscript --fix -D unknown-name --closed-world").ends(1, &["mended 1 mistake"]);
}
