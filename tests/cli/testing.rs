//! `scrib test` and `scrib repl`

use crate::support::{Scratch, script};

#[test]
fn the_examples_pass_their_tests() {
    let ran = Scratch::of_examples().scrib("test .");
    assert!(ran.status() == 0 && ran.out.ends_with(" passed, 0 failed\n"), "{}{}", ran.out, ran.err);
}

#[test]
fn a_bug_in_the_quest_is_reported_with_both_values_and_the_last_events() {
    let scratch = Scratch::of_examples();
    let keeper = scratch.text("quest/keeper.mwscript");
    scratch.write("quest/keeper.mwscript", keeper.replace("Journal dark_lighthouse 100", ""));
    let ran = scratch.scrib("test quest --junit out.xml");
    assert_eq!(ran.status(), 1);
    insta::assert_snapshot!(ran.out.replace('\\', "/"));
    let xml = scratch.text("out.xml");
    assert!(
        xml.contains("<testsuites tests=\"5\" failures=\"1\">")
            && xml.contains("expect player-&gt;GetItemCount")
    );
}

#[test]
fn a_snapshot_is_shown_as_a_diff_until_it_is_accepted() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("MessageBox \"one\""))
        .with("a.mwtest", "StartScript Test\ntest \"says it\"\nwait 2 frames\nsnapshot transcript\nend");
    assert!(scratch.scrib("test").ends(1, &[]).out.contains("there is no snapshot yet"));
    assert_eq!(scratch.scrib("test --update").status(), 0);
    assert_eq!(
        scratch.read("snapshots/a/says_it.txt"),
        b"> StartScript Test\n> wait 2 frames\none (2 times)\n"
    );
    scratch.write("a.mwscript", script("MessageBox \"two\""));
    scratch.scrib("test").reports(1, &["-one (2 times)\n+two (2 times)\n"]);
}

#[test]
fn coverage_counts_the_lines_that_ran() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("if ( Day == 1 )\nEnable\nendif\nDisable"))
        .with("a.mwtest", "test one\nStartScript Test\nwait 2 frames\nend\ntest two\nexpect 0\nend");
    scratch
        .scrib("test --coverage --filter ONE")
        .reports(0, &[" 66.7%        2/3  a.mwscript  (not reached: 3)"]);
    assert_eq!(
        scratch.read("lcov.info"),
        b"SF:a.mwscript\nDA:2,2\nDA:3,0\nDA:5,2\nLF:3\nLH:2\nend_of_record\n"
    );
    assert_eq!(scratch.scrib("test --filter three").status(), 2);
}

#[test]
fn a_test_cannot_pass_by_mistake() {
    let scratch = Scratch::new().with("a.mwscript", script("long n\nset n to 1 / n"));
    for (steps, cause) in [
        ("expect Tpyo == 0", "no script has the name `Tpyo`"),
        ("expect Tset.n == 0", "no script has the name `Tset`"),
        ("expect palyer->GetDisabled == 0", "did you mean `player`?"),
        ("activate palyer", "did you mean `player`?"),
        ("if 1\nexpect 1\nendif", "only ordinary statements"),
        ("end\ntest T", "an earlier test has this name"),
        ("wait 1 frame\nexpect call Enable", "hint: no script ran"),
        ("expect Day => 99", "`=>` is read as `==`"),
        ("expect Day ==", "a value must follow `==`"),
        ("StartScript Test\nwait 1 frame", "a script faulted: division by zero"),
        ("press Yes", "no message box is open"),
        ("gate->Disable\nactivate gate", "`gate` is disabled"),
        ("expect message hello", "this did not happen"),
        ("wait 1 year", "neither `frames` nor `seconds`"),
        ("expect no call Disabel", "there is no function `Disabel`"),
        ("test u", "the test above has no `end`"),
    ] {
        scratch.write("a.mwtest", format!("test t\n{steps}\nend"));
        scratch.scrib("test").reports(1, &[cause]);
    }
}

#[test]
fn the_console_answers_acts_and_goes_on_after_a_mistake() {
    let input = "7 / 2.0\nif ( Day )\nAddItem oar 2\nendif\nplayer->GetItemCount oar\nDya\nactivate keeper\npress 1\nvars keeper\nsave s.toml";
    let scratch = Scratch::of_examples();
    let ran = scratch.scrib_with_input("repl quest", input);
    let expected = "3.5\n2\nA crab took my oil, Player. Will you fetch it?\n  1. Yes\n  2. Not now\n\
        [keeper: Journal \"dark_lighthouse\" 10]\n[keeper: AddTopic \"lamp oil\"]\nkeeper.asked = 0\nkeeper.button = 0\n";
    assert_eq!(ran.out, expected);
    assert!(ran.err.contains("did you mean `Day`?"), "{}", ran.err);
    assert_eq!(
        scratch.scrib_with_input("repl quest --resume s.toml", "GetJournalIndex dark_lighthouse").out,
        "10\n"
    );
}

#[test]
fn an_id_that_starts_like_a_keyword_opens_no_block() {
    let scratch = Scratch::new()
        .with("a.mwscript", "Begin A\nif_door->Enable\nEnd\n")
        .with("a.mwtest", "test a\nif_door->Disable\nwait 1 frame\nexpect if_door->GetDisabled\nend\n");
    scratch.scrib("test").ends(0, &[]);
}

#[test]
fn an_expected_call_tells_large_whole_numbers_apart() {
    let steps = "start A\nexpect call AddItem oar 16777217\nexpect no call AddItem oar 16777216";
    let scratch = Scratch::new()
        .with("a.mwscript", "Begin A\nplayer->AddItem oar 16777217\nEnd\n")
        .with("a.mwtest", format!("test a\n{steps}\nend\n"));
    scratch.scrib("test").ends(0, &[]);
}
