//! `openmw.cfg`, read as the engine reads it.

use crate::support::{Scratch, scripted};

/// With a plugin `NAME.esp` in `data` for each name, which has one script of that name.
fn game(names: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    for name in names {
        scratch.write(&format!("data/{name}.esp"), scripted(&[], name, ""));
    }
    scratch
}

/// The scripts that are checked, in load order.
fn loaded(scratch: &Scratch) -> Vec<String> {
    let ran = scratch.scrib("check --openmw-cfg openmw.cfg --format json").ends(0, &[]);
    ran.rows().iter().map(|row| row["id"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn config_lines_are_followed_depth_first_and_only_once() {
    let scratch = game(&["a", "b", "c", "d"])
        .with("openmw.cfg", "config=one\nconfig=absent\nconfig=\"two\"\ncontent=a.esp")
        .with("one/openmw.cfg", "data=../data\ncontent=b.esp\nconfig=deep")
        .with("one/deep/openmw.cfg", "content=c.esp\nconfig=../..")
        .with("two/openmw.cfg", "content=d.esp\nconfig=../one");
    assert_eq!(loaded(&scratch), ["a", "b", "c", "d"]);
}

#[test]
fn replace_drops_what_earlier_files_listed() {
    let scratch = game(&["a", "b"])
        .with("other/a.esp", scripted(&[], "other", ""))
        .with("openmw.cfg", "data=data\ndata-local=other\ncontent=a.esp\nconfig=profile");
    for (profile, scripts) in [
        ("content=b.esp", &["other", "b"][..]),
        ("content=b.esp\nreplace=content", &["b"]),
        ("data-local=../data", &["a"]),
        ("replace=config\ndata=../data\ncontent=a.esp", &["a"]),
    ] {
        scratch.write("profile/openmw.cfg", profile);
        assert_eq!(loaded(&scratch), scripts, "{profile}");
    }
    scratch.write("profile/openmw.cfg", "replace=data\ncontent=b.esp");
    scratch.scrib("check --openmw-cfg openmw.cfg").ends(2, &["b.esp is in no data folder"]);

    // The engine's own file outlasts `replace=config`.
    scratch.write("openmw.cfg", "resources=r\ndata=?local?data\ncontent=a.esp\nconfig=profile");
    scratch.write("profile/openmw.cfg", "replace=config\ncontent=b.esp");
    assert_eq!(loaded(&scratch), ["a", "b"]);
}

#[test]
fn every_reason_why_the_game_would_not_start_is_reported() {
    let scratch = game(&["base", "spare"])
        .with("data/early.esp", scripted(&["BASE.esp", "spare.esp"], "early", ""))
        .with("data/empty.esp", "")
        .with(
            "openmw.cfg",
            "data=data\ncontent=early.esp\ncontent=base.esp\ncontent=base.esp\ncontent=gone.esp\n\
             content=empty.esp\ncontent=art.bsa\ndata=moved",
        );
    let ran = scratch.scrib("check --openmw-cfg openmw.cfg");
    assert_eq!(ran.status(), 2);
    assert_eq!(
        ran.err.replace('\\', "/"),
        "error: cannot load openmw.cfg: OpenMW would refuse this load order
  openmw.cfg:2: early.esp must come after its master BASE.esp
  openmw.cfg:2: early.esp needs the master spare.esp, which has no `content=` line
  openmw.cfg:4: base.esp is listed already, at openmw.cfg:3
  openmw.cfg:5: gone.esp is in no data folder
  openmw.cfg:6: empty.esp cannot be read: byte 0: the file is empty
  openmw.cfg:7: art.bsa is not a kind of file that `content=` takes
note: the data folder ./moved does not exist
"
    );
    // With a path, the load order is not what is checked.
    assert_eq!(scratch.scrib("check data/early.esp --openmw-cfg openmw.cfg").status(), 0);

    scratch.write("openmw.cfg", "data=data");
    scratch.scrib("check --openmw-cfg openmw.cfg").ends(2, &["there is no `content=` line"]);
}

#[test]
fn content_without_mwscript_does_not_end_the_check() {
    let scratch = game(&["a"]).with("data/later.esm", "TES4").with("data/lua.omwscripts", "").with(
        "openmw.cfg",
        "data=data\ncontent=later.esm\ncontent=lua.omwscripts\ncontent=lost.omwscripts\ncontent=a.esp",
    );
    let ran = scratch.scrib("check --openmw-cfg openmw.cfg");
    assert_eq!(ran.status(), 0);
    assert_eq!(
        ran.err.replace('\\', "/"),
        "note: openmw.cfg:4: lost.omwscripts is in no data folder, and OpenMW needs it
note: passed over ./data/later.esm: it is a plugin for a later game, such as Oblivion or Skyrim
checked 1 script: 0 errors, 0 warnings
"
    );
}

#[test]
fn a_chain_of_files_has_a_limit() {
    for (count, status) in [(256, 0), (257, 2)] {
        let scratch = game(&["a"]).with("openmw.cfg", "data=data\ncontent=a.esp\nconfig=1");
        for number in 1..count {
            let next = scratch.path(&(number + 1).to_string());
            let text = if number + 1 < count { format!("config={}", next.display()) } else { String::new() };
            scratch.write(&format!("{number}/openmw.cfg"), text);
        }
        let ran = scratch.scrib("check --openmw-cfg .");
        assert_eq!((ran.status(), ran.err.contains("more than 256 files")), (status, status == 2));
    }
}

/// Windows does not take the user's folders from the environment.
#[cfg(unix)]
#[test]
fn the_users_own_game_is_found() {
    let installations: &[_] = if cfg!(target_os = "macos") {
        &[("Library/Preferences", "Library/Application Support")]
    } else {
        &[
            (".config", ".local/share"),
            (".var/app/org.openmw.OpenMW/config", ".var/app/org.openmw.OpenMW/data"),
        ]
    };
    for (config, data) in installations {
        let scratch = Scratch::new();
        let check = || {
            let ran =
                scratch.command("check --openmw").env_clear().env("HOME", scratch.path("")).output().unwrap();
            (ran.status.code().unwrap(), String::from_utf8(ran.stderr).unwrap())
        };
        let (status, err) = check();
        assert!(status == 2 && err.contains(&format!("{config}/openmw/openmw.cfg")), "{err}");

        scratch.write(&format!("{config}/openmw/openmw.cfg"), "config=\"?userconfig?profile\"");
        scratch.write(
            &format!("{config}/openmw/profile/openmw.cfg"),
            "data=\"?userdata?mods\"\ncontent=a.esp\ncontent=own.omwaddon",
        );
        scratch.write(&format!("{data}/openmw/mods/a.esp"), scripted(&[], "a", ""));
        scratch.write(&format!("{data}/openmw/data/own.omwaddon"), scripted(&[], "own", "endwhile"));
        let (status, err) = check();
        assert!(status == 1 && err.ends_with("checked 2 scripts: 1 error, 0 warnings\n"), "{err}");
    }
}
