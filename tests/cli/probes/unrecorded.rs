//! Rules that the game cannot be asked about: the player's acts, saved worlds, and records that its scenes lack.
//! They are written as probes are, but with results that we expect.

use std::path::Path;

use super::{Probe, game, scene};
use crate::support::{Record, Scratch, floats, ints, plugin, plugin_needing, script_record};

#[track_caller]
fn check(text: &str) {
    let lines = Vec::from_iter(text.lines().map(str::trim_start));
    let differences = Probe::parse(&format!("scene\n{}", lines.join("\n")), Path::new("")).differences(false);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

fn scratch_with(scene: &str) -> Scratch {
    Scratch::new().with("Morrowind.esm", &game::plugins(&scene::parse(scene))[0].1)
}

#[track_caller]
fn console(scratch: &Scratch, arguments: &str, typed: &str) -> String {
    super::events_in(&scratch.scrib_with_one_output(&format!("repl {arguments}"), typed)).join("\n")
}

fn object(tag: &'static str, id: &str) -> Record {
    let mut record = Record::new(tag);
    record.field("NAME", id);
    record
}

fn exterior(name: &str, x: i32) -> Record {
    let mut cell = object("CELL", name);
    cell.field("DATA", ints([0, x, 0]));
    cell
}

fn place(cell: &mut Record, number: i32, id: &str, x: f32) {
    cell.field("FRMR", ints([number])).field("NAME", id).field("DATA", floats([x, 0.0, 0.0, 0.0, 0.0, 0.0]));
}

#[test]
fn an_act_on_something_far_away_takes_the_player_and_their_followers_there() {
    check(
        "cell Cave
        npc anna
        activator lever runs L
        place lever in Cave at 70,0,0
        begin L
        if ( OnActivate )
        MessageBox \"pulled\"
        endif
        end
        > anna->AiFollow player 0 0 0 0
        > activate lever
        pulled
        > GetPCCell Cave
        1
        > ( player->GetPos x ) + ( anna->GetDistance player )
        70",
    );
}

#[test]
fn acts_go_from_one_reference_to_the_next() {
    check(
        "cell Cave
        misc key
        creature rat
        place key count 3
        place key in Cave
        place rat
        place rat in Cave
        > take key
        > take key
        > player->GetItemCount key
        4
        > take key
        error
        > kill rat
        > kill rat
        > GetDeadCount rat
        2
        > kill rat
        error",
    );
}

#[test]
fn take_reaches_into_containers_and_corpses_but_not_past_locks_or_the_living() {
    let scratch = scratch_with(
        "cell Cave\nmisc key\nmisc gem\nnpc anna holds key\ncontainer chest holds gem\nplace chest in Cave lock 9 key key",
    );
    let typed = "take gem\ntake key\nkill anna\ntake key\ntake gem\nplayer->GetItemCount gem\nchest->GetItemCount gem\n";
    assert_eq!(
        console(&scratch, "Morrowind.esm", typed),
        "error[failed-step]: `gem` is in `chest`, which is locked\n\
        error[failed-step]: `key` is carried by `anna`, so the player cannot reach it\n1\n0"
    );
}

#[test]
fn a_stand_in_gives_way_to_the_real_object() {
    check(
        "activator lever runs L
        plugin Patch
        creature ghost runs G
        begin G
        MessageBox \"at %g\" ( GetPos x )
        end
        > wait 1 frame
        at 0
        > PlaceItem ghost 5 0 0 0
        > wait 1 frame
        at 5",
    );
}

#[test]
fn the_rules_in_which_newer_openmw_differs_from_the_recorded_one() {
    check(
        "npc guard
        npc thief
        activator lever at 7,0,0
        > guard->AiWander 0 0 0
        > wait 1 frame
        > thief->SetHealth 0
        > guard->StartCombat thief
        > guard->GetTarget thief
        0
        > guard->ModCurrentMagicka -80
        > guard->ModMagicka -50
        > guard->ModMagicka 50
        > guard->GetMagicka
        20
        > guard->ModFatigue -150
        > guard->ModFatigue 150
        > guard->GetFatigueGetRatio
        1
        > guard->SetHealth 0
        > guard->GetCurrentAiPackage
        -1
        > player->Rotate x 60
        > player->GetAngle z
        1
        > lever->SetAngle u 20
        > ( lever->GetAngle x ) + ( lever->GetAngle u ) + ( lever->GetPos xx )
        27",
    );
}

#[test]
fn a_global_script_without_a_target_counts_no_items_and_no_distance() {
    check(
        "start A
        begin A
        MessageBox \"%g %g\" ( GetItemCount gold_001 ) ( GetDistance player )
        end
        > wait 1 frame
        0 0",
    );
}

#[test]
fn a_potion_is_drunk_and_a_book_is_read() {
    let script = "Begin Pages\nshort OnPCEquip\nshort PCSkipEquip\nEnd";
    let records = [
        object("ALCH", "tonic").bytes(),
        object("BOOK", "diary").field("SCRI", "Pages").bytes(),
        script_record("Pages", script),
    ];
    let typed = "player->AddItem tonic 2\nequip tonic\nplayer->GetItemCount tonic\n\
        player->AddItem diary 1\nequip diary\ndiary.OnPCEquip\ndiary.PCSkipEquip\nplayer->HasItemEquipped diary\n";
    assert_eq!(console(&Scratch::new().with("m.esp", plugin(&records)), "m.esp", typed), "1\n0\n1\n0");
}

#[test]
fn a_levelled_list_places_a_creature_and_may_not_hold_itself() {
    let list = |tag, id, field, entry| object(tag, id).field(field, entry).field("INTV", [1, 0]).bytes();
    let mut cell = exterior("Moor", 5);
    place(&mut cell, 1, "vermin", 41_000.0);
    let records = [
        object("CREA", "rat").bytes(),
        list("LEVC", "vermin", "CNAM", "rat"),
        list("LEVI", "knot", "INAM", "knot"),
        cell.bytes(),
    ];
    assert_eq!(
        console(
            &Scratch::new().with("m.esp", plugin(&records)),
            "m.esp",
            "enter Moor\nrat->GetPos x\nplayer->AddItem knot 1\n"
        ),
        "41000\nerror[failed-step]: the levelled list `knot` holds lists more than 100 deep"
    );
}

#[test]
fn a_plugin_moves_a_reference_to_another_exterior_and_works_without_its_master() {
    let script = script_record("Hum", "Begin Hum\nMessageBox \"hum\"\nEnd");
    let (mut before, mut after) = (exterior("West", 0), exterior("West", 0));
    place(&mut before, 1, "stone", 100.0);
    after.field("MVRF", ints([1 << 24 | 1])).field("CNDT", ints([9, 0]));
    place(&mut after, 1 << 24 | 1, "stone", 74_000.0);
    let stone = object("ACTI", "stone").field("SCRI", "Hum").bytes();
    let scratch = Scratch::new()
        .with("base.esm", plugin(&[script, stone, before.bytes(), exterior("East", 9).bytes()]))
        .with("patch.esp", plugin_needing(&["base.esm"], &[after.bytes()]));
    assert_eq!(console(&scratch, "base.esm patch.esp", "enter East\nenter West\n"), "hum");
    std::fs::remove_file(scratch.path("base.esm")).unwrap();
    assert!(console(&scratch, "patch.esp", "activate stone\nplayer->GetPos x\n").ends_with("74000"));
}

#[test]
fn a_damaged_reference_is_reported_with_its_place() {
    let mut cell = exterior("Moor", 5);
    cell.field("FRMR", ints([1])).field("NAME", "stone").field("DATA", [0; 7]);
    let scratch = Scratch::new().with("m.esp", plugin(&[cell.bytes()]));
    let output = console(&scratch, "m.esp", "enter Moor\n");
    assert!(
        output.contains("m.esp is damaged") && output.contains("the DATA field is too short"),
        "{output}"
    );
}

/// The numbers are those that OpenMW 0.47 gave for these records.
#[test]
fn stats_that_a_record_leaves_out_are_calculated() {
    let race = [ints([0, 10]), ints([-1, 0].repeat(6)), ints([30, 40].repeat(8)), vec![0; 20]].concat();
    let class = ints([0, 5, 0].into_iter().chain(0..10).chain([1, 0]));
    let mut npc = object("NPC_", "anna");
    npc.field("RNAM", "Nord").field("CNAM", "Smith").field("FLAG", ints([0x11]));
    npc.field("NPDT", [4, 0, 50, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let records = [
        object("RACE", "Nord").field("RADT", race).bytes(),
        object("CLAS", "Smith").field("CLDT", class).bytes(),
        npc.bytes(),
    ];
    let stats =
        ["Strength", "Endurance", "Luck", "Block", "Armorer", "Sneak", "Health", "Magicka", "Fatigue"];
    let typed = stats.map(|stat| format!("anna->Get{stat}\n")).concat();
    let output = console(&Scratch::new().with("m.esp", plugin(&records)), "m.esp", &typed);
    assert_eq!(output.replace('\n', " "), "83 50 40 34 40 12 84 80 213");
}

const VAULT: &str = "cell Vault
    cell Attic
    misc key
    container chest holds key
    door gate
    place gate to Vault lock 5 key key
    activator lever runs L
    place lever in Vault at 1,0,0
    place lever in Vault at 2,0,0
    place lever in Attic at 3,0,0
    start Tour
    begin L
    short n
    set n to n + 1
    MessageBox \"%g: %g\" ( GetPos x ) n
    end
    begin Tour
    short n
    set n to n + 1
    if ( n == 1 )
    chest->AddItem key 1
    coc Vault
    elseif ( n == 4 )
    coc Attic
    MessageBox \"%g keys, locked %g\" ( chest->GetItemCount key ) ( gate->GetLocked )
    endif
    end";

#[test]
fn a_saved_world_holds_only_the_cells_that_were_touched_and_resumes_exactly() {
    let scratch = scratch_with(VAULT);
    let run =
        |flags: &str| scratch.scrib(&format!("run Morrowind.esm --quiet {flags}")).ends(0, &[]).out.clone();
    // A new world of `run` would have the lever in the attic as a guest.
    console(&scratch, "Morrowind.esm", "save new\n");
    let first = run("--frames 2 --resume new --save s");
    assert!(!scratch.text("s").contains("attic"));
    let whole = "1: 1\n2: 1\n1: 2\n2: 2\n1: 3\n2: 3\n2 keys, locked 1\n3: 1\n";
    assert_eq!(first + &run("--frames 3 --resume s"), whole);
    assert_eq!(run("--frames 5 --resume new"), whole);
}

#[test]
fn run_runs_the_scripts_of_objects_in_other_cells_and_resumes_them() {
    let scratch = scratch_with(&VAULT.replace("start Tour", ""));
    let run = |flags: &str| scratch.scrib(&format!("run Morrowind.esm --quiet {flags}")).out;
    assert_eq!(run("--frames 1 --save s") + &run("--frames 1 --resume s"), "3: 1\n3: 2\n");
}

#[test]
fn the_objects_of_a_world_of_version_1_get_keys_destinations_and_items() {
    let saved = "scrib-state = 1\n[world]\n\
        objects = [{ id = 'player', cell = 'Attic' }, { id = 'gate', flags = ['locked'] }, { id = 'chest' }]";
    let scene = VAULT.replace("start Tour", "place chest in Vault");
    let scratch = scratch_with(&scene).with("s", saved);
    let typed = "chest->GetItemCount key\nAddItem key 1\nactivate gate\nGetPCCell Vault\n";
    let ran =
        scratch.scrib_with_input("repl Morrowind.esm --resume s", typed).ends(0, &["saved without cells"]);
    assert_eq!(ran.out.lines().filter(|line| *line == "1").count(), 2, "{}", ran.out);
}

#[test]
fn an_item_that_drops_copies_of_itself_ends_at_the_limit_of_objects() {
    let scene = "misc seed runs S\nplace seed\nbegin S\nseed->Disable\nDrop seed 3\nplayer->Drop seed 1\nend";
    scratch_with(scene).scrib("run Morrowind.esm --quiet --frames 20").ends(1, &["room for no more"]);
}

#[test]
fn the_objects_of_a_world_of_version_1_take_the_place_of_references() {
    let saved = "scrib-state = 1\n[world]\n\
        objects = [{ id = 'player', cell = 'VAULT' }, { id = 'lever', script = 0, position = [9, 0, 0] }]\n\
        scripts = [{ id = 'l', object = 1, is-running = true, locals = { n = 40 } }]";
    let scratch = scratch_with(VAULT).with("s", saved);
    assert_eq!(console(&scratch, "Morrowind.esm --resume s", "GetPCCell Vault\nenter Attic\n"), "1\n9: 41");
}
