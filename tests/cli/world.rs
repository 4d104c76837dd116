//! The simulated world. Its rules are tested in its own test language, in `tests/data/world`.

use crate::support::{Scratch, plugin, record, script, script_record};

#[test]
fn the_world_follows_the_engines_rules() {
    let ran = Scratch::copy_of("tests/data/world").scrib("test");
    assert!(ran.status() == 0 && !ran.out.contains("not simulated"), "{}{}", ran.out, ran.err);
}

#[test]
fn a_plugin_runs_its_objects_and_start_scripts_and_a_fault_stops_one_copy() {
    let source = |id: &str, body: &str| script_record(id, &script(body));
    let records = [
        source("Lamp", "MessageBox \"%g\" ( 1 / GetScale )"),
        source("Main", "red->SetScale 0\ngreen->SetScale 2\nGetFlying"),
        source("Idle", "MessageBox never"),
        record("LIGH", &[("NAME", "red"), ("SCRI", "Lamp")]),
        record("LIGH", &[("NAME", "green"), ("SCRI", "Lamp")]),
        record("SSCR", &[("NAME", "Main")]),
    ];
    let ran = Scratch::new().with("m.esp", plugin(&records)).scrib("run m.esp --frames 3 --quiet");
    assert_eq!((ran.status(), &*ran.out), (1, "1\n1\n0.5\n0.5\n"));
    assert!(
        ran.err.contains("`GetFlying` needs an object") && ran.err.contains("m.esp/Lamp:2) on `red`"),
        "{}",
        ran.err
    );
}

#[test]
fn a_function_that_is_not_simulated_is_noted_once() {
    let ran = Scratch::new().with("a.mwscript", script("GetWindSpeed")).scrib("run a.mwscript --frames 2");
    assert_eq!((ran.out.lines().count(), ran.err.matches("`GetWindSpeed` is not simulated").count()), (2, 1));
}

#[test]
fn a_saved_world_resumes_exactly() {
    let body = "float f\nset f to f * 1000000000.0 + 0.1\nMove y Random 100\nAddItem oar 1\n\
        MessageBox \"%a %a %a %d\" f ( GetPos y ) GameHour ( GetItemCount oar )";
    let scratch = Scratch::new().with("a.mwscript", script(body));
    scratch.scrib("build a.mwscript");
    std::fs::remove_file(scratch.path("build/test.mwsym")).unwrap();
    for file in ["a.mwscript", "build/test.mwb"] {
        let run = |flags: &str| scratch.scrib(&format!("run {file} {flags}")).out;
        let parts =
            ["--frames 2 --seed 7 --save s", "--frames 5 --resume s --save s", "--frames 3 --resume s"];
        assert_eq!(parts.map(run).concat(), run("--frames 10 --seed 7"));
    }
    scratch.write("s", "scrib-state = 3\n[world]");
    scratch.scrib("run a.mwscript --resume s").ends(2, &["it has version 3"]);
}

#[test]
fn placing_a_huge_count_of_an_empty_levelled_list_ends() {
    let empty = record("LEVC", &[("NAME", "rats\0"), ("DATA", "\0\0\0\0"), ("NNAM", "\0")]);
    let scratch = Scratch::new().with("a.esp", plugin(&[empty]));
    let out = scratch.scrib_with_one_output("repl a.esp", "PlaceAtPC rats 2000000000 1 1");
    assert!(out.contains("a world has room for 50000 objects"), "{out}");
}
