//! What `scrib test` does about misspelt ids, broken scripts, stubs, the dialect's functions and plugins.

use crate::support::{Ran, Scratch, plugin, record, script, script_record};

fn play(scratch: &Scratch, steps: &str) -> Ran {
    scratch.write("a.mwtest", format!("test t\n{steps}\nend"));
    scratch.scrib("test")
}

#[track_caller]
fn passes(scratch: &Scratch, steps: &str) -> Ran {
    let ran = play(scratch, steps);
    assert!(ran.status() == 0, "{steps}\n{}{}", ran.out, ran.err);
    ran
}

#[track_caller]
fn fails(scratch: &Scratch, steps: &str, cause: &str) {
    let ran = play(scratch, steps);
    assert!(ran.status() == 1 && ran.out.contains(cause), "{steps}\n{}{}", ran.out, ran.err);
}

fn sluice() -> Scratch {
    let body =
        "Lock 50\nJournal mill_race 10\nplayer->AddItem gold_001 1\nif ( GetPCCell \"Millhouse\" )\nendif";
    Scratch::new().with("a.mwscript", script(body)).with("a.decl", "object sluice runs Test\nid mill_race")
}

#[test]
fn a_misspelt_id_fails_wherever_it_stands() {
    let scratch = sluice();
    for (steps, meant) in [
        ("expect no call sliuce->Lock", "sluice"),
        ("expect no call Journal mil_race", "mill_race"),
        ("expect no activation sluce", "sluice"),
        ("expect GetJournalIndex mill_rcae == 0", "mill_race"),
        ("expect player->GetItemCount glod_01 == 0", "gold_001"),
        ("stub sluise->GetLocked = 1", "sluice"),
        ("Journal mill_rase 5", "mill_race"),
        ("player->AddItem gold_01 5", "gold_001"),
        ("enter Milhouse", "illhouse"),
    ] {
        fails(&scratch, steps, &format!("{meant}`?"));
    }
}

#[test]
fn an_id_that_may_be_a_masters_passes() {
    let scratch = sluice();
    let ran = passes(&scratch, "AddItem gold_005 1\nAddItem cold_iron 1\nexpect GetItemCount cold_iron == 1");
    assert!(!ran.out.contains("note"), "{}", ran.out);
    let ran = passes(&scratch, "expect no call fargoth->Disable");
    assert!(ran.out.contains("note: a test asks about `fargoth`"), "{}", ran.out);
    scratch
        .write("chest.esp", plugin(&[record("CONT", &[("NAME", "chest"), ("NPCO", "\x01\0\0\0mill_rice")])]));
    passes(&scratch, "expect player->GetItemCount mill_rice == 0");
}

#[test]
fn in_a_closed_world_an_expectation_needs_an_id_that_exists() {
    let scratch = sluice().with("scrib.toml", "closed-world = true");
    fails(&scratch, "expect no call fargoth->Disable", "nothing declares `fargoth`");
}

#[test]
fn a_script_that_does_not_compile_is_off() {
    let scratch = Scratch::new()
        .with("a.mwscript", script("short n\nset n to 1"))
        .with("b.mwscript", "Begin Broken\nMessageBox \"ran\"\nset to\nEnd")
        .with("old.esp", plugin(&[script_record("Broken", &script("MessageBox old"))]));
    let ran = passes(
        &scratch,
        "StartScript Test\nStartScript Broken\nwait 1 frame\nexpect Test.n == 1\nexpect no message",
    );
    assert!(ran.out.contains("`Broken` does not compile, so it is off") && ran.err.contains("b.mwscript:3"));
}

#[test]
fn a_stub_gives_its_series_and_then_the_last_answer() {
    let scratch = Scratch::new().with("a.mwscript", script("short n\nset n to n * 10 + Random 9"));
    passes(&scratch, "stub Random = 1, 3, 4\nStartScript Test\nwait 4 frames\nexpect Test.n == 1344");
    fails(&scratch, "stub Random = 1, x", "`x` is not a number");
    fails(&scratch, "stub Random =", "an answer must follow `=`");
}

fn toll() -> Scratch {
    let rates =
        "const BASE = 4\nfunc doubled(number x) -> number\nreturn x + x\nendfunc\nfunc both()\nendfunc";
    let toll = r#"import rates
import math
global long Takings
enum Load = Light, Heavy
record Cart
    Load load
    float length
    text name
endrecord
func fare(Load load) -> long
    if load == Load.Heavy
        return doubled(BASE)
    endif
    return BASE
endfunc
func biggest() -> Cart
    return Cart(Load.Heavy, 2.5, "wain")
endfunc
func pay(id coin, long price) -> short
    player->RemoveItem(coin, price)
    Takings += price
    return true
endfunc
func pause()
    wait 1
endfunc
func both()
endfunc
func share(long among) -> long
    return 12 / among
endfunc
"#;
    Scratch::new().with("rates.scrib", rates).with("toll.scrib", toll)
}

#[test]
fn a_test_calls_a_function_of_the_dialect() {
    passes(
        &toll(),
        r#"expect fare(Load.Heavy) == 8
        expect fare(Load.Light) + doubled(-0.25) == 3.5
        expect max(fare(Load.Light), 3) == 4
        expect biggest().load == Load.Heavy
        expect biggest().name == "wain"
        expect biggest().length == 2.5
        set Takings to fare(Load.Light)
        pay("gold_001", Takings)
        toll.both()
        expect call player->RemoveItem gold_001 4
        expect Takings == 8"#,
    );
}

#[test]
fn a_call_that_goes_wrong_says_why() {
    let scratch = toll();
    for (steps, cause) in [
        ("expect fare(Load.Light) == 5", "the left side is 4, and the right side is 5"),
        ("expect biggest().load == Load.Light", "the left side is Load.Heavy"),
        ("expect fare(Load.Haevy) == 8", "did you mean `Heavy`?"),
        ("expect fare(Load.Light == 4", "a.mwtest:2"),
        ("expect biggest() == 1", "holds several values"),
        ("expect toll.both() == 1", "has no result"),
        ("both()", "as in `rates.both(...)`"),
        ("pause()", "`pause` waits"),
        ("expect share(Takings) == 0", "division by zero"),
        ("if 1\npay(\"gold_001\", 1)\nendif", "inside an `if`"),
    ] {
        fails(&scratch, steps, cause);
    }
}

#[test]
fn the_console_shows_a_functions_result_and_names_the_object_of_a_command() {
    let ran = toll().scrib_with_input("repl .", "biggest()\nfare(Load.Light) + 1");
    assert_eq!(ran.out, "Cart(Load.Heavy, 2.5, \"wain\")\n5\n");
    let ran = sluice().scrib_with_input("repl a.mwscript --load a.decl", "wait");
    assert!(
        ran.out.starts_with("[sluice: Lock 50]\n") && ran.out.contains("\n[player->AddItem"),
        "{}",
        ran.out
    );
}

#[test]
fn a_plugin_beside_the_test_is_found_unless_the_project_has_scripts_of_its_own() {
    let global = record("GLOB", &[("NAME", "tide"), ("FNAM", "s"), ("FLTV", "\0\0\0@")]);
    let scratch = Scratch::new().with("Tide.json", crate::json_plugins::tide());
    passes(&scratch, "expect tide == 7");
    scratch.write("Tide.esp", plugin(&[global]));
    assert!(passes(&scratch, "expect tide == 2").out.contains("the tests use Tide.esp, and not Tide.json"));
    scratch.write("scrib.toml", "");
    passes(&scratch, "expect tide == 2");
    scratch.write("a.mwscript", script(""));
    fails(&scratch, "expect tide == 2", "no script has the name `tide`");
}

#[test]
fn a_function_that_faults_or_does_not_exist_says_so() {
    let scratch =
        Scratch::new().with("a.scrib", "func divide(long a, long b) -> long\nreturn a / b\nendfunc");
    passes(&scratch, "divide(1, 0)\nexpect fault zero");
    fails(&scratch, "divide(1, 0)", "division by zero");
    fails(&scratch, "expect divide(1, 0) == 0", "division by zero");
    for steps in ["expect divdie(1, 1) == 1", "divdie(1, 1)"] {
        fails(&scratch, steps, "there is no function `divdie`");
        fails(&scratch, steps, "`divide`");
    }
}
