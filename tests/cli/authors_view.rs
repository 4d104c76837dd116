//! Tests, the console, coverage and saved worlds, on scripts with enums, texts, arrays, records and handlers.

use crate::support::Scratch;

const FERRY: &str = r#"enum Mood = Calm, Wary, Angry
record Stop
    text label
    long fare
endrecord
global Mood weather
object boatman runs Ferry
begin Ferry
    Mood mood
    short visits[3]
    Stop stop
    long large[300]
    on activate
        mood = Mood.Angry
        visits[1] += 2
        stop = Stop("The castle", 25)
        wait 1
        stop.label = "The swamp"
    endon
end
"#;

fn ferry() -> Scratch {
    Scratch::new().with("scrib.toml", "").with("ferry.scrib", FERRY)
}

#[test]
fn a_test_names_values_as_the_author_does() {
    let steps = "expect boatman.stop.label == \"\"\nactivate boatman\nexpect boatman.mood == Mood.Angry\n\
        expect boatman.visits[1] == 2\nexpect ( \"The castle\" == \"boatman\".stop.label )\n\
        set boatman.mood to Mood.Wary\nset boatman.stop.label to \"The swamp\"\nset boatman.large[299] to 7\n\
        set weather to Mood.Wary\nwait 1 frame\nexpect boatman.mood == weather\nexpect boatman.stop.label != \"The castle\"\n\
        expect boatman.visits[Mood.Wary] + boatman.large[299] == 9\nexpect boatman.visits_1 == 2";
    let before_first_run = "set boatman.mood to Mood.Wary\nset boatman.stop.label to \"The swamp\"\nwait 1 frame\n\
        expect boatman.mood == Mood.Wary\nexpect boatman.stop.label == \"The swamp\"";
    let ran = ferry()
        .with("a.mwtest", format!("test t\n{steps}\nend\ntest u\n{before_first_run}\nend"))
        .scrib("test");
    assert!(ran.status() == 0 && ran.out.contains("2 passed"), "{}", ran.out);
}

#[test]
fn a_failure_is_told_in_the_authors_terms() {
    let scratch = ferry();
    for (step, cause) in [
        ("expect boatman.mood == Mood.Calm", "the left side is Mood.Angry, and the right side is Mood.Calm"),
        (
            "expect boatman.stop.label == \"Pier\"",
            "the left side is \"The castle\", and the right side is \"Pier\"",
        ),
        ("expect boatman.visits[1] == 3", "the left side is 2, and the right side is 3"),
        ("expect boatman.mood != Mood.Angyr", "did you mean `Angry`?"),
        ("expect boatman.stop.label != \"Pier\"", "never has the text \"Pier\""),
        ("set boatman.stop.label to \"Pier\"", "never has the text \"Pier\""),
        ("expect boatman.stop.far == 1", "has no field `far`"),
        ("expect boatman.visits[3] == 0", "from 0 to 2"),
        ("expect boatman.visits[", "from 0 to 2"),
        ("expect boatman.visits == 0", "holds several values"),
        ("expect Mood.Angry == Dya", "a.mwtest:3:22"),
    ] {
        scratch.write("a.mwtest", format!("test t\nactivate boatman\n{step}\nend"));
        let ran = scratch.scrib("test");
        assert!(ran.status() == 1 && ran.out.contains(cause), "{step}: {}", ran.out);
    }
}

#[test]
fn the_console_shows_names_and_texts_and_no_hidden_locals() {
    let scratch = ferry().with("ferry.scrib", FERRY.replace("large[300]", "large[1]"));
    let ran = scratch.scrib_with_input(
        "repl",
        "activate boatman\nboatman.mood\nboatman.stop\nweather\nboatman.visits[1] + 1\nvars boatman",
    );
    let expected = "Mood.Angry\nStop(\"The castle\", 25)\nMood.Calm\n3\nboatman.mood = Mood.Angry\nboatman.visits = [0, 2, 0]\n\
        boatman.stop = Stop(\"The castle\", 25)\nboatman.large = [0]\n";
    assert_eq!((&*ran.out, &*ran.err), (expected, ""));
}

#[test]
fn a_saved_world_resumes_after_values_and_texts_have_moved() {
    let text = FERRY.replace("    long large[300]\n", "    once\n        MessageBox \"first\"\n    endonce\n    every 1.5\n        MessageBox \"tick\"\n    endevery\n");
    let scratch = ferry().with("ferry.scrib", &text);
    assert_eq!(
        scratch.scrib_with_input("repl", "activate boatman\nwait 30 frames\nsave s.toml").out,
        "first\n"
    );
    let questions = "wait\nvars boatman\nwait 1.1 seconds\nboatman.stop.label";
    let answers = |visits, stop| {
        format!(
            "boatman.mood = Mood.Angry\nboatman.visits = {visits}\nboatman.stop = {stop}\ntick\n\"The swamp\"\n"
        )
    };
    assert_eq!(
        scratch.scrib_with_input("repl --resume s.toml", questions).out,
        answers("[0, 2, 0]", "Stop(\"The castle\", 25)")
    );

    let update = text
        .replace("Calm, Wary, Angry", "Glad, Angry, Calm, Wary")
        .replace("visits[3]", "visits[4]")
        .replace("    text label\n", "    short seats\n    text label\n")
        .replace("stop = Stop(", "stop.label = \"Nowhere\"\n        stop = Stop(4, ");
    scratch.write("ferry.scrib", update);
    assert_eq!(
        scratch.scrib_with_input("repl --resume s.toml", questions).out,
        answers("[0, 2, 0, 0]", "Stop(0, \"The castle\", 25)")
    );
}

#[test]
fn the_second_version_of_the_side_file_still_opens_and_is_written_only_when_needed() {
    let scratch = Scratch::copy_of("tests/data/stored");
    let shown = scratch.scrib_with_input("repl buoy.mwb", "wait\nvars").out;
    assert!(
        shown.ends_with("buoy.light = Light.Red\nbuoy.marks = [Mark(\"\", 0), Mark(\"reef\", 3)]\n"),
        "{shown}"
    );
    // It has only numbers, and no initial values.
    scratch.write("lamp.scrib", "begin Lamp\nshort oil\noil += 1\nend");
    scratch.scrib("build lamp.scrib buoy.scrib -o new");
    assert!(scratch.read("new/lamp.mwsym").starts_with(b"scrib-symbols 1\n"));
    assert!(scratch.read("new/buoy.mwsym").starts_with(b"scrib-symbols 2\n"));
}

#[test]
fn coverage_counts_each_block_at_its_line_and_adds_up_copies() {
    let text = "enum Side = Left, Right\nfunc ring(Side side)\nmatch side\ncase Left\nEnable\ncase Right\nendmatch\nendfunc\n\
        template Bell(long n)\nSide side\nonce\nring(side)\nring(side)\nendonce\non activate\nask \"?\"\noption \"{i}\" for i = 1 to n\nLock(i)\n\
        option \"no\"\nendask\nendon\non death\nendon\nendtemplate\nscript A = Bell(2)\nscript B = Bell(1)\nobject x runs A\nobject y runs B";
    let test = "test t\nactivate x\npress 1\nactivate x\npress 2\nactivate y\npress 1\nend";
    let scratch = Scratch::new().with("scrib.toml", "").with("a.scrib", text).with("a.mwtest", test);
    scratch.scrib("test --coverage");
    let lcov = scratch.text("lcov.info");
    let mut counts: Vec<_> = lcov.lines().filter_map(|line| line.strip_prefix("DA:")).collect();
    // An `ask` runs in each frame that it waits.
    counts.retain(|count| !count.starts_with("16,"));
    assert_eq!(
        counts,
        ["3,4", "4,4", "5,4", "6,0", "11,2", "12,2", "13,2", "15,3", "17,3", "18,3", "19,0", "22,0"]
    );
}
