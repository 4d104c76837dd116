//! The debugger in `scrib repl` and `scrib test --debug`.

use crate::support::{Scratch, plugin, record, script_record};

fn mill() -> Scratch {
    Scratch::copy_of("tests/data/debugged")
}

fn console(typed: &str) -> String {
    mill().scrib_with_one_output("repl", typed)
}

#[test]
fn a_function_is_a_frame_with_its_own_variables() {
    insta::assert_snapshot!(console(
        "break grain.scrib:14 if sack.owner == \"Bo\" and sack.grain == Grain.Rye\ncontinue\nwhere\nvars\nstep\nwhere\n\
         n % 3 + flour\nfinish\nmeal += 30\nsacks[rounds - rounds].owner\ntwice(meal) > 79\nsack.grain = Wheat\nsack\n\
         sacks[2]\nsack.wieght\nsack.owner = \"Cy\"\nreload\nback\nfinish\nground\ncontinue\nwait 1 second"
    ));
}

#[test]
fn a_step_over_a_wait_passes_the_other_scripts_and_handlers() {
    insta::assert_snapshot!(console(
        "break mill.scrib:11\nwait\ndelete\nrounds\nnext\nrounds\nnext\nnext\nnext\nground"
    ));
}

#[test]
fn a_watch_stops_at_the_line_that_changes_it() {
    insta::assert_snapshot!(console(
        "watch Sail.turns\nwatch flour if flour > 6\nwatch Mill.sacks[1]\nwatch nothing\nwatch Mill.ronds\nwatch\n\
         set flour to 1\nactivate south_sail\ncontinue\nGetDistance player\ncontinue\ncontinue\ncontinue\nwhere\ncontinue\ndelete\ncontinue"
    ));
}

#[test]
fn each_condition_of_mwscript_is_a_stop_and_a_fault_is_one_too() {
    insta::assert_snapshot!(console(
        "break sail.mwscript:6\nbreak sail.mwscript:9\nbreak none.scrib:1\nbreak 3\nactivate north_sail\nnext\n\
         set turns to 7\nactivate trapdoor\ncontinue\nnorth_sail.turns\nsouth_sail.turns"
    ));
    let fault = console("break mill.scrib:23\nactivate trapdoor\nnext\nnext\ndepth + TOLL[1]\ncontinue");
    assert!(fault.contains("fault: division by zero\nmill.scrib:24 in Trapdoor on trapdoor\n"), "{fault}");
    assert!(
        fault.ends_with(
            "flour\n14\nfault: division by zero (in script `Trapdoor` at mill.scrib:24) on `trapdoor`\n"
        ),
        "{fault}"
    );
}

#[test]
fn a_dialogue_result_sees_its_speakers_variables() {
    let scratch = Scratch::new().with(
        "a.esp",
        plugin(&[
            script_record("Pilot", "Begin Pilot\nshort mood\nEnd\n"),
            record("NPC_", &[("NAME", "bosun\0"), ("SCRI", "Pilot\0")]),
            record("DIAL", &[("NAME", "Greeting 0\0"), ("DATA", "\u{2}")]),
            record(
                "INFO",
                &[
                    ("INAM", "7\0"),
                    ("ONAM", "bosun\0"),
                    ("NAME", "Ahoy."),
                    ("BNAM", "set mood to 4\nif ( mood )\nset mood to mood + 1\nendif"),
                ],
            ),
        ]),
    );
    let typed = "break a.esp/Greeting 0/7:3\ntalk bosun\nvars\nmood = mood * 10\nwatch mood\ncontinue\ncontinue\nbosun.mood";
    insta::assert_snapshot!(scratch.scrib_with_one_output("repl a.esp", typed));
}

#[test]
fn a_handler_stops_once_with_its_parameters() {
    let typed = "break goblin.scrib:8\nsend Goblin Damaged(3, Entity(7))\nvars\nattacker = Entity(2)\nnext\nnext\nnext\nnext\nnext";
    let shown = Scratch::copy_of("examples/own-game").scrib_with_one_output("repl", typed);
    insta::assert_snapshot!(shown.replace(std::path::MAIN_SEPARATOR, "/"));
}

#[test]
fn a_function_of_one_line_is_entered_from_any_condition() {
    let text = "func add(long a, long b) -> long\nreturn a + b\nendfunc\nbegin A\nlong i\nwhile add(i, 1) < 2\nif i == 5\nbreak\nelseif 0 == add(i, 0)\ni = add(i, 1)\nendif\nendwhile\nend\n";
    let out = Scratch::new().with("a.scrib", text).scrib_with_input("repl a.scrib", &"step\n".repeat(10)).out;
    let lines =
        Vec::from_iter(out.lines().filter_map(|line| line.strip_prefix("a.scrib:")?.split(' ').next()));
    assert_eq!(lines, ["6", "2", "7", "9", "2", "10", "2", "6", "2", "6"]);
}

#[test]
fn a_watch_sees_the_store_that_makes_a_scripts_copy() {
    let scratch = Scratch::new()
        .with("scrib.toml", "")
        .with("idle.mwscript", "Begin Idle\nshort x\nEnd\n")
        .with("poke.mwscript", "Begin Poke\nset Idle.x to 5\nEnd\n")
        .with("a.mwtest", "test \"a\"\nStartScript Poke\nwait 1 frame\nexpect Idle.x == 6\nend\n");
    let out = scratch.scrib_with_input("test --debug", "watch Idle.x\nrewind").ends(1, &[]).out;
    assert!(out.contains("Idle.x changed from 0 to 5\npoke.mwscript:2 in Poke"), "{out}");
}

#[test]
fn a_loop_that_has_enough_fuel_has_enough_under_the_debugger() {
    let body = "set j to 1\n".repeat(50);
    let text = format!("Begin A\nlong i\nlong j\nwhile ( i < 100 )\n{body}set i to i + 1\nendwhile\nEnd\n");
    let scratch = Scratch::new().with("a.mwscript", text);
    for command in ["", "delete"] {
        let typed = format!("{command}\nwait\nA.i");
        let out = scratch.scrib_with_one_output("repl a.mwscript --fuel 19000", &typed);
        assert_eq!(out.trim(), "100");
    }
}

#[test]
fn a_breakpoint_does_not_move_from_a_broken_script_into_the_next() {
    let text = "begin A\nlong i\ni = \"text\"\nend\nbegin B\nlong j\nj = 1\nend\n";
    let scratch = Scratch::new().with("scrib.toml", "").with("a.scrib", text);
    let out = scratch.scrib_with_one_output("repl", "break a.scrib:3\nbreak a.scrib:7");
    assert!(out.contains("line 3 has no code that can run"), "{out}");
    assert!(out.contains("breakpoint 1 at a.scrib:7"), "{out}");
}

#[test]
fn the_lowest_long_and_a_huge_command_are_read_safely() {
    let huge = format!("Disable{}", "()".repeat(50_000));
    let out = console(&format!("break sail.mwscript:4\nwait\n-2147483648 + 1\n{huge}"));
    assert!(out.contains("\n-2147483647\n"), "{out}");
    assert!(out.contains("at most 1000 bytes"), "{out}");
}

#[test]
fn a_debugged_world_plays_and_saves_as_any_other_does() {
    let scratch = Scratch::of_examples();
    for (project, steps) in [
        ("bell.scrib", "wait 3 seconds"),
        ("cards", "wait 1 second"),
        ("ferry", "wait 1 second"),
        ("quest", "activate keeper\npress Yes\nStartScript Kindling\nwait 1 second"),
        ("dungeon", "wait 1 second"),
        ("own-game", "wait 1 second"),
    ] {
        // `delete` is the debugger's, and so brings the probes in.
        let [plain, debugged] = ["", "delete"].map(|command| {
            let typed = format!("wait\n{command}\n{steps}\nsave world.toml");
            (scratch.scrib_with_one_output(&format!("repl {project}"), &typed), scratch.read("world.toml"))
        });
        assert!(plain == debugged, "{project}: {}", debugged.0);
    }
}

#[test]
fn a_failed_test_can_be_looked_at_and_played_backwards() {
    let typed = "south_sail.turns\nbreak sail.mwscript:7\nrewind\nturns = 1\nnext\nsouth_sail.turns\nback\nsouth_sail.turns\ncontinue";
    let ran = mill().scrib_with_input("test --debug", typed).ends(1, &[]);
    insta::assert_snapshot!(ran.out);

    let ran = mill().scrib_with_input("test --debug -f trapdoor", "where").ends(1, &[]);
    assert!(
        ran.out.contains("mill.scrib:24 in Trapdoor on trapdoor\nmill.mwtest:12 in the test\n"),
        "{}",
        ran.out
    );
    assert_eq!(mill().scrib("test --debug -f sacks").out, mill().scrib("test -f sacks").out);
}

/// Lines of the page's console that start with the prompt are typed, and the others must be printed.
#[test]
fn the_manual_finds_its_planted_bug() {
    let page = include_str!("../../docs/debugging.md");
    let block =
        |language: &str| page.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap();
    let changed = |mark: char| block("diff").lines().find_map(|line| line.strip_prefix(mark)).unwrap();
    let scratch = Scratch::copy_of("examples/quest");
    let right = scratch.text("kindling.mwscript");
    assert!(right.contains(changed('-')));
    scratch.write("kindling.mwscript", right.replace(changed('-'), changed('+')));

    let mut lines = block("console").lines();
    let command = lines.next().unwrap().strip_prefix("$ scrib ").unwrap();
    let typed: String =
        lines.clone().filter_map(|line| Some(format!("{}\n", line.strip_prefix("(stopped) ")?))).collect();
    let out = scratch.scrib_with_input(command, &typed).ends(1, &[]).out;
    let mut printed = out.lines();
    for shown in lines.filter(|line| !line.starts_with("(stopped) ") && *line != "...") {
        assert!(printed.any(|line| line == shown), "`{shown}` is not in its place in:\n{out}");
    }
}

#[test]
fn a_call_in_either_language_sees_the_stopped_scripts_variables() {
    for (typed, shown) in [
        ("MessageBox(\"%d turns\", turns + 1)", "8 turns"),
        ("MessageBox \"%d turns (a->b)\" turns", "7 turns (a->b)"),
        ("MessageBox \"%d and %d\" turns turns ; it's turns/0", "7 and 7"),
        ("MessageBox(\"%d %d %d\", 1 + 2, -turns, turns)", "3 -7 7"),
        ("player->SetHealth turns\nplayer->GetHealth", "7"),
        ("player->AddItem(turns, turns)\nplayer->GetItemCount(turns)", "7"),
        (
            "player->AddItem turns(turns)\nplayer->SetHealth player->GetItemCount turns\nplayer->GetHealth",
            "7",
        ),
        ("player->AddItem (\"oar\", turns)\nplayer->GetItemCount(\"oar\")", "7"),
        ("player->AddItem turns, ( turns * 2 )\nplayer->GetItemCount turns", "14"),
    ] {
        let out = console(&format!("break sail.mwscript:4\nwait\nturns = 7\n{typed}"));
        assert!(out.ends_with(&format!("\n7\n{shown}\n")), "{typed}: {out}");
    }
    let running = console("MessageBox(\"hi\")");
    assert!(running.contains("`MessageBox` needs a text to show"), "{running}");
}

#[test]
fn saving_without_a_file_says_what_to_write() {
    assert!(console("save").contains("write save FILE"));
}
