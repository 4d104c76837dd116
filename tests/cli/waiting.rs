//! Waits and questions that meet a rival, a saved game or an update.

use crate::support::{Scratch, holds, plugin_needing};

fn asker(name: &str) -> String {
    format!(
        "start {name}\nbegin {name}\nask \"{name}?\"\noption \"one\"\nMessageBox \"{name} got one\"\n\
         option \"two\"\nMessageBox \"{name} got two\"\nendask\nwait until 0\nend\n"
    )
}

const BOTH_ANSWERED: &str = "A?\n  1. one\n  2. two\nA got two\nB?\n  1. one\n  2. two\nB got one\n";

#[test]
fn each_answer_reaches_its_asker() {
    let scratch = Scratch::new().with("asks.scrib", asker("A") + &asker("B"));
    assert_eq!(scratch.scrib_with_input("run asks.scrib -q --frames 9", "2\n1\n").out, BOTH_ANSWERED);
}

#[test]
fn mods_that_were_packed_apart_take_turns() {
    let scratch = Scratch::new()
        .with("a.scrib", asker("A"))
        .with("b.scrib", asker("B"))
        .with("b.esp", plugin_needing(&[], &[]));
    scratch.scrib("pack a.scrib -o a.esp");
    // The other mod may not be installed, so this one needs the record too.
    scratch.scrib("pack b.scrib --load a.esp --into b.esp").ends(0, &["added global `scrib_asking`"]);
    scratch.scrib("pack b.scrib --into b.esp").ends(0, &["is up to date"]);
    assert_eq!(scratch.scrib_with_input("run a.esp b.esp -q --frames 9", "2\n1\n").out, BOTH_ANSWERED);
}

#[test]
fn a_mod_that_never_asks_gets_no_global() {
    let scratch = Scratch::new().with("a.scrib", "begin A\nMessageBox \"ask\" ; ask\nend");
    scratch.scrib("pack a.scrib -o a.esp");
    assert!(!holds(&scratch.read("a.esp"), b"scrib_asking"));
}

#[test]
fn built_scripts_and_dry_runs_take_turns_only_if_the_global_is_declared() {
    let scratch = Scratch::new().with("a.scrib", asker("A"));
    scratch.scrib("build a.scrib --target mwscript").ends(0, &["declare `global long scrib_asking`"]);
    assert!(!holds(&scratch.read("build/a.mwscript"), b"scrib_asking"));
    assert_eq!(
        scratch.scrib("run a.scrib -q --frames 2 --answers=1").out,
        "A?\n  1. one\n  2. two\nA got two\n"
    );

    scratch.write("a.scrib", format!("global long scrib_asking\n{}", asker("A")));
    assert!(!scratch.scrib("build a.scrib --target mwscript").err.contains("scrib_asking"));
    assert!(holds(&scratch.read("build/a.mwscript"), b"scrib_asking"));
}

#[test]
fn a_question_that_is_shown_again_makes_its_calls_once() {
    let script = "begin A\nask \"{Random(30000)}\"\noption \"ok\"\nendask\nend";
    let typed = "wait\nMessageBox \"Foreign?\" \"a\" \"b\"\npress b\nwait 3 frames\n";
    let scratch = Scratch::new().with("a.scrib", script);
    let out = scratch.scrib_with_input("repl a.scrib", typed).out;
    let (first, second) = out.split_once("Foreign?\n  1. a\n  2. b\n").unwrap();
    assert!(first.ends_with("  1. ok\n") && first == second, "{out}");
}

#[test]
fn a_stopped_asker_holds_up_nobody() {
    let scratch = Scratch::new().with("asks.scrib", asker("A") + &asker("B"));
    let out = scratch
        .scrib_with_input("repl asks.scrib", "wait\nStopScript A\npress two\nwait 2 frames\npress one\n")
        .out;
    assert!(out.ends_with("B?\n  1. one\n  2. two\nB got one\n") && !out.contains("A got"), "{out}");
}

/// The game saves no message box.
#[test]
fn a_question_is_asked_again_after_loading() {
    let scratch = Scratch::new().with("a.scrib", asker("A"));
    scratch.scrib("run a.scrib -q --save s");
    let saved = scratch.text("s");
    scratch.write("s", saved.replace("buttons = [\"one\", \"two\"]", "buttons = []"));
    let out = scratch.scrib_with_input("run a.scrib -q --resume s --frames 5", "1\n").out;
    assert_eq!(out, "A?\n  1. one\n  2. two\nA got one\n");
}

#[test]
fn a_question_survives_an_update_that_leaves_its_options_alone() {
    let scratch = Scratch::new().with("a.scrib", asker("A"));
    scratch.scrib("run a.scrib -q --save s");
    scratch.write("a.scrib", asker("A").replace("begin A", "begin A\ntext word = \"new\"\nMessageBox word"));
    assert_eq!(scratch.scrib_with_input("repl a.scrib --resume s", "press two\n").out, "A got two\n");

    scratch.write("a.scrib", asker("A").replace("option \"two\"", "option \"three\""));
    let out = scratch.scrib_with_input("repl a.scrib --resume s", "press two\nwait 2 frames\n").out;
    assert_eq!(out, "A?\n  1. one\n  2. three\n");
}

#[test]
fn a_question_that_the_first_release_saved_gets_its_answer() {
    let scratch = Scratch::copy_of("tests/data/stored");
    let out = scratch.scrib_with_input("repl toll.scrib --resume toll.state", "press Refuse\n").out;
    assert_eq!(out, "refused at gate 2\nthrough\n");
}

#[test]
fn tests_that_were_written_for_the_first_release_still_pass() {
    assert!(
        Scratch::copy_of("tests/data/first_ferry")
            .scrib("test")
            .out
            .ends_with("5 tests: 5 passed, 0 failed\n")
    );
}

#[test]
fn a_wait_that_an_update_removes_starts_from_the_top() {
    let bell = |last: &str| format!("start Bell\nbegin Bell\nMessageBox \"ding\"\nwait 0\n{last}\nend");
    let scratch = Scratch::new().with("v1/bell.scrib", bell("wait 100")).with("v2/bell.scrib", bell(""));
    assert_eq!(scratch.scrib("run v1/bell.scrib -q --frames 3 --save s").out, "ding\n");
    assert_eq!(scratch.scrib("run v1/bell.scrib -q --frames 4 --resume s").out, "");
    assert_eq!(scratch.scrib("run v2/bell.scrib -q --frames 4 --resume s").out, "ding\nding\n");
}

#[test]
fn a_loop_up_to_the_largest_long_ends() {
    let script =
        "begin A\nlong last = 2147483647\nfor i = 2147483646 to last\nMessageBox \"{i}\"\nendfor\nend";
    assert_eq!(Scratch::new().with("a.scrib", script).scrib("run a.scrib").out, "2147483646\n2147483647\n");
}
