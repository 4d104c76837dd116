//! What users can count on: stored files keep opening, and a failing machine loses nothing.

use crate::support::Scratch;

/// These files were written by the first release. They are never made again: a new version of a format adds its own.
#[test]
fn what_the_first_release_stored_still_opens() {
    let scratch = Scratch::copy_of("tests/data/stored");
    let second_frame = "1 left, tide 1, 140003 oars, roll 431\n";
    for file in ["lamp.mwb", "lamp.vm16"] {
        let ran = scratch.scrib(&format!("run {file} --load lamp.scrib --frames 2 --quiet")).ends(1, &[]);
        assert_eq!(ran.out, format!("2 left, tide 0.75, 70002 oars, roll 883\n{second_frame}"));
        assert_eq!(ran.err, "fault: division by zero (in script `Lamp` at lamp.scrib:9)\n");
    }
    assert_eq!(scratch.scrib("run lamp.scrib --resume lamp.state --quiet").ends(1, &[]).out, second_frame);
}

#[cfg(unix)]
mod on_unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use crate::support::{Scratch, plugin_needing, script};

    /// A limit on the size of files stands in for a full disk. Unless the signal is ignored, it kills the writer.
    #[test]
    fn a_full_disk_or_a_kill_leaves_the_old_file_whole() {
        let text = script(&"if (Day = 1)\nMessageBox \"tide\"\nendif\n".repeat(200));
        for (command, file) in [
            ("build a.mwscript -o .", "test.mwb"),
            ("fmt a.mwscript", "a.mwscript"),
            ("check a.mwscript --fix", "a.mwscript"),
            ("pack a.mwscript --into m.esp", "m.esp"),
        ] {
            let scratch = Scratch::new()
                .with("a.mwscript", &text)
                .with("test.mwb", [0; 16])
                .with("m.esp", plugin_needing(&[], &[]));
            let old = scratch.read(file);
            let (status, err) = scratch.shell(&format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {command}"));
            assert!(status == Some(2) && err.contains("cannot write") && err.contains("too large"), "{err}");
            assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3);
            assert_eq!(scratch.shell(&format!("ulimit -c 0; ulimit -f 1; exec \"$0\" {command}")).0, None);
            assert_eq!(scratch.read(file), old);
            let names = std::fs::read_dir(scratch.path("")).unwrap().map(|entry| entry.unwrap().file_name());
            let left = Vec::from_iter(
                names.filter_map(|name| name.into_string().ok()).filter(|name| name.starts_with('.')),
            );
            assert!(
                matches!(&left[..], [name] if name.starts_with(".unfinished-") && name.ends_with(".tmp"))
            );
        }
    }

    #[test]
    fn permissions_and_links_are_respected() {
        let scratch = Scratch::new().with("real.mwscript", "begin a\nend");
        let set_mode = |mode| {
            std::fs::set_permissions(scratch.path("real.mwscript"), PermissionsExt::from_mode(mode)).unwrap()
        };
        symlink("real.mwscript", scratch.path("link.mwscript")).unwrap();
        set_mode(0o444);
        scratch.scrib("fmt link.mwscript").ends(2, &["read-only"]);
        set_mode(0o640);
        scratch.scrib("fmt link.mwscript");
        assert_eq!(scratch.read("real.mwscript"), b"Begin a\nEnd\n");
        assert!(scratch.path("link.mwscript").is_symlink());
        assert_eq!(scratch.path("real.mwscript").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_closed_pipe_keeps_the_verdict() {
        let scratch = Scratch::new();
        for number in 0..8 {
            scratch.write(&format!("{number}.mwscript"), script(&"no such thing\n".repeat(400)));
        }
        let (_, err) = scratch.shell("(\"$0\" check . --format short; echo status $? >&2) | true");
        assert!(err.ends_with("status 1\n"), "{err}");
    }

    #[test]
    fn a_pipe_that_is_closed_to_diagnostics_keeps_the_verdict() {
        let scratch = Scratch::new()
            .with("untidy.mwscript", script("lock  1"))
            .with("broken.mwscript", script("if ("))
            .with("talks.mwscript", "Begin Talks\nMessageBox \"hi\"\nEnd")
            .with("t/fails.mwscript", script(""))
            .with("t/fails.mwtest", "test t\nexpect 1 == 2\nend")
            .with("broken.lst", "nonsense");
        for arguments in [
            "fmt --check untidy.mwscript",
            "fmt broken.mwscript",
            "asm broken.lst -o a.mwb",
            "dis broken.mwscript",
            "run broken.mwscript",
            "run broken.mwscript talks.mwscript",
            "dis --stage tokens broken.mwscript",
            "test --debug t",
        ] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            let status = scratch
                .command(arguments)
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .status()
                .unwrap();
            assert_eq!(status.code(), Some(1), "{arguments}");
        }
    }
}
