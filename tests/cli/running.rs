//! `scrib run`

use std::fs;

use crate::support::{Scratch, plugin, record, script, script_record};

fn scratch(body: &str) -> Scratch {
    Scratch::new().with("a.mwscript", script(body))
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    let example = include_str!("../../examples/bell.scrib");
    let scratch = Scratch::new().with("bell.scrib", example);
    let ran = scratch.scrib("run bell.scrib --frames 180 --quiet");
    let readme = include_str!("../../README.md");
    assert_eq!(ran.out.lines().count(), 3);
    for command in ["build bell.scrib", "dis build/bell.mwb", "pack bell.scrib -o Bell.omwaddon"] {
        assert_eq!(scratch.scrib(command).status(), 0);
    }
    assert_eq!(scratch.scrib("run build/bell.mwb --frames 180 --quiet").out, ran.out);
    assert!(readme.contains(example) && readme.contains(&ran.out));
}

#[test]
fn a_button_is_read_from_the_input_and_answered_once() {
    let scratch = Scratch::new().with("a.mwscript", include_str!("../../examples/toll.mwscript"));
    let expected = "The bridge costs 5 gold.\n  1. Pay\n  2. Swim\n[GetButtonPressed = 0]\n\
        [player->RemoveItem \"gold_001\" 5]\nYou cross with dry feet.\n[GetButtonPressed = -1]\n";
    assert_eq!(scratch.scrib_with_input("run a.mwscript --frames 3", "1\n").out, expected);
    assert!(
        scratch
            .scrib_with_input("run a.mwscript", "7\n")
            .ends(2, &[])
            .err
            .contains("`7` is not a button from 1 to 2")
    );
}

#[test]
fn time_passes() {
    let ran = scratch("float t\nset t to t + GetSecondsPassed\nMessageBox \"%.1f %.2f\" t GameHour")
        .scrib("run a.mwscript --frames 720");
    assert_eq!(ran.out.lines().last(), Some("12.0 9.10"));
}

#[test]
fn the_seed_decides_random() {
    let scratch = scratch("Random 1000000");
    let [a, again, b] = [1, 1, 2].map(|seed| scratch.scrib(&format!("run a.mwscript --seed {seed}")).out);
    assert!(a == again && a != b);
}

#[test]
fn a_fault_names_the_line_when_the_side_file_is_there() {
    let scratch = scratch("long a\nset a to 1 / a");
    scratch.scrib("build a.mwscript");
    let ran = scratch.scrib("run build/test.mwb");
    assert_eq!(
        (ran.status(), &*ran.err),
        (1, "fault: division by zero (in script `Test` at a.mwscript:3)\n")
    );
    fs::remove_file(scratch.path("build/test.mwsym")).unwrap();
    assert_eq!(
        scratch.scrib("run build/test.mwb").ends(1, &[]).err,
        "fault: build/test.mwb: division by zero (at word 4)\n"
    );
}

#[test]
fn fuel_stops_an_endless_loop() {
    let ran = scratch("while 1\nendwhile").scrib("run a.mwscript --fuel 1000");
    assert!(
        ran.status() == 1 && ran.err.contains("out of fuel") && ran.err.contains("a.mwscript:2"),
        "{}",
        ran.err
    );
}

#[test]
fn a_malformed_file_is_refused_with_the_offset() {
    let words = [2u32, 0, 0, 0, 5, 0xFFFF_FFFF];
    let ran = Scratch::new().with("a.mwb", words.map(u32::to_le_bytes).concat()).scrib("run a.mwb");
    assert_eq!(
        (ran.status(), &*ran.err),
        (2, "error: cannot load a.mwb: word 1: 0xffffffff is not an instruction\n")
    );
}

#[test]
fn a_game_declares_its_own_functions_in_any_segment() {
    let declarations = "func A(long a) op 0:32\nfunc B([float b]) op 1:32\nfunc C(text c) -> long op 2:512\n\
        func D() op 4:512 ref 513\nglobal long gold = -7";
    let scratch = scratch("A gold\nB 1.5\nC Hi\nplayer->D").with("game.decl", declarations);
    assert_eq!(
        scratch.scrib("run a.mwscript --load game.decl").out,
        "[A -7]\n[B 1.5]\n[C \"Hi\" = 0]\n[player->D]\n"
    );
    scratch.write("game.decl", "func A(int a) op 0:32");
    scratch.scrib("run a.mwscript --load game.decl").ends(2, &["expected a parameter's type"]);
}

#[test]
fn script_text_cannot_command_the_terminal() {
    let ran = scratch("MessageBox \"\x1b[2J\"\nDisable \"\x1b[2J\"").scrib("run a.mwscript");
    assert_eq!(ran.out, "?[2J\n[Disable]\n");
    assert!(ran.err.contains("?[2J") && !ran.err.contains('\x1b'));
}

#[test]
fn the_jit_gives_the_same_run_or_says_how_to_get_it() {
    let scratch = scratch("long n\nwhile n < 5\nset n to n + 1\nLock ( 12 / ( 3 - n ) )\nendwhile");
    let ran = scratch.scrib("run a.mwscript --jit");
    if cfg!(feature = "jit") {
        assert_eq!((ran.status(), &*ran.out), (1, "[Lock 6]\n[Lock 12]\n"));
        assert_eq!(ran.err, scratch.scrib("run a.mwscript").ends(1, &["division by zero"]).err);
    } else {
        assert!(ran.status() == 2 && ran.err.contains("--features jit"));
    }
}

#[test]
fn with_no_path_an_openmw_cfg_gives_the_whole_load_order() {
    let scratch = Scratch::new().with("game.cfg", "data=data\ncontent=Base.esm");
    let greeting = script_record("Test", &script("MessageBox \"hello\""));
    scratch.write("data/Base.esm", plugin(&[greeting, record("SSCR", &[("NAME", "Test")])]));
    assert_eq!(scratch.scrib("run --openmw-cfg game.cfg").ends(0, &[]).out, "hello\n");
}
