//! What the steps of a test can reach in a plugin's world, and what they are refused.

use super::dialogue_steps::{project_of, test};
use crate::support::{Ran, Record, Scratch, floats, ints, plugin, plugin_needing, record};

const MILL: &str = "cell Mill
cell Yard
faction Watch
npc miller race Nord class Farmer
door hatch
misc pearl
list loot holds pearl
activator wheel runs Turning
place wheel in Mill
plugin smithy
begin Turning
short turns
set turns to turns + 1
end
";

fn in_mill(steps: &str) -> Ran {
    test(project_of(MILL), steps)
}

#[test]
fn an_object_that_a_test_names_runs_its_script_until_the_player_goes_somewhere() {
    let steps = "wait 2 frames\nexpect wheel.turns == 2\nenter Yard\nexpect wheel.turns == 2\n\
        enter Mill\nexpect wheel.turns == 3";
    in_mill(steps).reports(0, &["1 passed"]);
}

#[test]
fn a_failed_expectation_says_where_the_object_is() {
    let way = ["`wheel` is in \"Mill\"", "write `enter \"Mill\"`"];
    in_mill("enter Yard\nexpect wheel.turns == 1").reports(1, &way);
    in_mill("wait 1 frame\nexpect message creak").reports(1, &way);
    let misspelt = in_mill("activate wheeel");
    assert!(misspelt.status() == 1 && !misspelt.out.contains("script ran"), "{}", misspelt.out);
}

#[test]
fn an_act_needs_an_object_of_its_kind() {
    in_mill("take miller").reports(1, &["`miller` is not an item"]);
    in_mill("take hatch").reports(1, &["`hatch` is not an item"]);
    for verb in ["kill", "knockout", "talk"] {
        in_mill(&format!("{verb} hatch")).reports(1, &["`hatch` is neither an NPC nor a creature"]);
    }
}

#[test]
fn what_is_only_in_a_levelled_list_is_sought_there_or_noted() {
    in_mill("take pearl").reports(0, &["this `pearl` is made up", "`loot`"]);
    let (mut list, mut cell) = (Record::new("LEVC"), Record::new("CELL"));
    list.field("NAME", "rats").field("CNAM", "rat").field("INTV", 1u16.to_le_bytes());
    cell.field("NAME", "Cellar").field("DATA", ints([1, 0, 0]));
    cell.field("FRMR", ints([1])).field("NAME", "rats").field("DATA", floats([0.0; 6]));
    let records = [record("CREA", &[("NAME", "rat")]), list.bytes(), cell.bytes()];
    let steps = "kill rat\nexpect GetPCCell Cellar\nexpect GetDeadCount rat == 1";
    test(Scratch::new().with("m.esp", plugin(&records)), steps).reports(0, &["1 passed"]);
}

#[test]
fn assume_checks_its_spelling() {
    for (steps, meant) in
        [("race Nrod", "`Nord`?"), ("class Farmre", "`Farmer`?"), ("faction Wacth", "`Watch`?")]
    {
        in_mill(&format!("assume player {steps}")).reports(1, &[meant]);
    }
    in_mill("assume player race Nord class Farmer faction Watch").reports(0, &["1 passed"]);
}

#[test]
fn a_masters_id_that_a_plugin_mentions_is_suggested() {
    let records = [
        record("CONT", &[("NAME", "chest"), ("NPCO", "\x01\0\0\0old dagger")]),
        record("DIAL", &[("NAME", "rumours"), ("DATA", "\0")]),
        record("INFO", &[("INAM", "1"), ("ONAM", "hrisskar")]),
    ];
    let project = || Scratch::new().with("m.esp", plugin_needing(&["Gone.esm"], &records));
    test(project(), "talk hriskar").reports(1, &["did you mean `hrisskar`?"]);
    test(project(), "AddItem \"old dager\" 1").reports(1, &["did you mean `old dagger`?"]);
    test(project(), "AddItem \"old dagger\" 1\ntalk hrisskar").reports(0, &["1 passed"]);
}

#[test]
fn a_plugin_with_a_name_like_a_masters_does_not_pass_for_it() {
    for name in ["Town.quests.esp", "Town.esp"] {
        let project = Scratch::new().with(name, plugin_needing(&["Town.esm"], &[]));
        test(project, "talk mayor").reports(0, &["Town.esm is missing, and so are its greetings"]);
    }
}
