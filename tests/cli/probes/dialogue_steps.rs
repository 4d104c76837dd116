//! What Scrib adds to the game's dialogue: expectations, explanations, coverage and saving. Scenes make the plugins.

use super::{game, scene};
use crate::support::{Ran, Scratch};

const SMITHY: &str = r#"npc orla named Orla
npc bram disposition 20
misc nail
global short asked
plugin smithy
journal debt
  say "Nails" quest name
  say "I owe for nails, %PCName." index 10
  say "I have paid." index 20 quest finished
greeting "Greeting 1"
  say "I am %Name, and I sell nails." speaker orla
  say "Good day." disposition 40
topic nails
  say "Here you are." as sale
    if Choice == 4
    do player->AddItem nail 4
    do Journal debt 10
  say "You still owe me." as debt
    if journal debt >= 10
    do Journal debt 20
  say "How many?" as question
    if global asked == 0
    do set asked to 1
    do if ( asked == 2 )
    do Goodbye
    do endif
    do Choice "Four" 4
  say "Ask the smith." as rest speaker orla
topic iron
  say "It rusts."
topic gossip
  say "Hush." class Guard
  say "You are ill."
    if PCBlightDisease == 1
  say "Hello, sister."
    if PCSex == 1
"#;

pub(super) fn project_of(scene: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, bytes) in game::plugins(&scene::parse(scene)) {
        scratch.write(name, bytes);
    }
    scratch.with("scrib.toml", "sources = [\"smithy.esp\"]")
}

pub(super) fn test(project: Scratch, steps: &str) -> Ran {
    project.with("a.mwtest", format!("test \"a\"\n{steps}\nend\n")).scrib("test")
}

fn fails(steps: &str, parts: &[&str]) {
    test(project_of(SMITHY), steps).reports(1, parts);
}

#[test]
fn a_quest_is_played_by_steps_alone() {
    let steps = "talk orla\nexpect said \"I am Orla\"\nexpect topic NAILS\nexpect no topic iron\n\
        topic nails\nexpect no said \"I am Orla\"\nchoose Four\nexpect call player->AddItem nail 4\n\
        expect journal \"for nails, Player\"\nexpect no journal paid\ntopic nails\ngoodbye\nexpect no said Hush\n\
        expect GetJournalIndex debt == 20\nexpect MenuMode == 0";
    test(project_of(SMITHY), steps).reports(0, &["1 passed"]);
}

#[test]
fn a_response_that_was_not_said_is_explained_by_the_values_of_that_moment() {
    let owing = "it needs `Journal debt >= 10`, and the value is 0";
    fails("talk orla\ntopic nails\nJournal debt 10\nexpect said \"still owe\"", &[owing]);
    fails("talk orla\ntopic nails\nexpect said smith", &["\"How many?\" comes before it, and was taken"]);
    fails("talk orla\nexpect said rusts", &["in \"iron\": that topic has not been raised"]);
    fails("talk bram\nexpect said \"Good day\"", &["it needs a disposition of 40, and `bram` has 20"]);
    fails("talk bram\nexpect said \"sell nails\"", &["it is for `orla`, not `bram`"]);
    fails("talk orla\nexpect said Farewell", &["no response has this text", "dialogue with `orla` is open"]);
}

#[test]
fn a_step_that_cannot_be_taken_says_why() {
    fails("topic nails", &["no dialogue is open; start one with `talk ACTOR`"]);
    fails(
        "talk bram\ntopics",
        &["`bram` has no greeting; not \"Good day.\", as it needs a disposition of 40"],
    );
    fails("talk orla\ntopic nials", &["there is no topic \"nials\"; did you mean \"nails\"?"]);
    fails("talk orla\nexpect no topic nials", &["did you mean \"nails\"?"]);
    fails("talk orla\ntopic iron", &["the player does not know the topic \"iron\" yet"]);
    fails("talk orla\nexpect topic gossip", &["`orla` has no response to \"gossip\"", "the class `Guard`"]);
    fails("talk orla\ntopic nails\ngoodbye", &["first `choose` one of \"Four\""]);
    fails("talk orla\ntopic nails\nchoose Five", &["there is no answer \"Five\", only \"Four\""]);
}

#[test]
fn an_actor_who_does_not_greet_says_why() {
    fails("orla->StartCombat bram\ntalk orla\ntopics", &["`orla` is fighting"]);
    test(project_of(SMITHY), "kill orla\ntalk orla").reports(0, &["no dialogue is open: `orla` is dead"]);
    let scene = format!("npc mute runs Mute\nbegin Mute\nif ( OnActivate )\nendif\nend\n{SMITHY}");
    test(project_of(&scene), "talk mute\ntopics").reports(1, &["has not called `Activate`"]);
}

#[test]
fn the_console_says_why_of_each_response_and_lists_the_journal() {
    let typed = "talk orla\nwhy nails\nJournal debt 20\nJournal debt 10\nJournal debt 20\njournal\n";
    let why = "nails\n  1. \"Here you are.\": it needs `Choice == 4`, and no answer is being given\n  \
        2. \"You still owe me.\": it needs `Journal debt >= 10`, and the value is 0\n  \
        3. \"How many?\": it is taken\n  4. \"Ask the smith.\": it passes, but an earlier one is taken\n\
        debt 20 (finished): I have paid.\ndebt 10: I owe for nails, Player.\n";
    let ran = project_of(SMITHY).scrib_with_input("repl", typed);
    assert!(ran.out.ends_with(why), "{}{}", ran.out, ran.err);
}

#[test]
fn stubs_and_assumptions_reach_the_filters() {
    let steps = "AddTopic gossip\ntalk orla\nexpect no topic gossip\n\
        assume player sex female\ntopic gossip\nexpect said sister\n\
        stub player->GetBlightDisease = 1, 0\ntopics\ntopic gossip\nexpect said ill\n\
        assume orla class guard\ntopic gossip\nexpect said Hush";
    test(project_of(SMITHY), steps).reports(0, &["1 passed"]);
}

#[test]
fn an_action_in_the_world_ends_a_dialogue() {
    test(project_of(SMITHY), "activate orla\ntopic nails\nhit bram\nexpect MenuMode == 0")
        .reports(0, &["1 passed"]);
}

#[test]
fn a_global_may_have_the_name_of_a_step() {
    let scene = format!("global short topic = 2\nglobal short why = 3\nglobal short said = 1\n{SMITHY}");
    let ran = project_of(&scene).scrib_with_input("repl", "topic\nwhy + 1\ntopic >1\n");
    assert_eq!(ran.out, "2\n4\n1\n", "{}", ran.err);
    test(project_of(&scene), "expect topic >1\nexpect said\ntalk orla\ntopic nails")
        .reports(0, &["1 passed"]);
}

#[test]
fn a_mod_can_be_played_without_its_master() {
    let without_master = || {
        let project = project_of(&SMITHY.replace(" disposition 40", " race Nord"));
        std::fs::remove_file(project.path("Morrowind.esm")).unwrap();
        project
    };
    let steps = "activate guard_17\nexpect MenuMode == 0\ntalk guard_17\nexpect no said\nAddTopic iron\n\
        topic iron\nexpect said rusts\ntalk orla\nexpect said \"sell nails\"";
    test(without_master(), steps).reports(0, &["note: Morrowind.esm is missing, and so are its greetings"]);
    test(without_master(), "talk orla\ntopic iron").reports(1, &["write `AddTopic \"iron\"` first"]);
}

#[test]
fn a_saved_world_keeps_the_dialogue() {
    let project = project_of(SMITHY);
    project.scrib_with_input("repl", "assume player sex female\nJournal debt 10\nSetJournalIndex debt 0\ntalk orla\ntopic nails\nsave a.toml\n");
    let ran =
        project.scrib_with_input("repl --resume a.toml", "journal\nchoose Four\nAddTopic gossip\ntopics\n");
    assert!(
        ran.out.starts_with("debt 10: I owe for nails, Player.\norla: Here you are.\n"),
        "{}{}",
        ran.out,
        ran.err
    );
    assert!(ran.out.ends_with("  - gossip\n  - nails\n"), "{}", ran.out);
}

#[test]
fn coverage_counts_responses_and_the_lines_of_their_results() {
    let project = project_of(SMITHY).with("a.mwtest", "test \"a\"\ntalk orla\ntopic nails\nchoose Four\nend");
    let rows = [
        "4/12  responses of",
        "(not reached: debt 20, Greeting 1 #2, nails #2,",
        "5/7  lines of results",
        "nails #2:1, nails #3:3)",
    ];
    project.scrib("test --coverage").reports(0, &rows);
    let lcov = project.text("lcov.info");
    for part in [
        "FNDA:1,nails/sale\n",
        "FNDA:0,nails/debt\n",
        "smithy.esp/nails/question\nDA:1,1\nDA:2,1\nDA:3,0\nDA:5,1\n",
    ] {
        assert!(lcov.contains(part), "{lcov}");
    }
    project.scrib("test --coverage").reports(0, &rows);
}

#[test]
fn greetings_and_answers_without_end_are_faults() {
    let scene =
        |result: &str| format!("npc orla\nplugin smithy\ngreeting \"Greeting 1\"\n  say Hi\n{result}");
    let twice = scene("    do ForceGreeting\n    do ForceGreeting");
    test(project_of(&twice), "talk orla").reports(1, &["more than 16 greetings"]);
    let looping = scene("    do while ( 1 )\n    do Choice Yes 1\n    do endwhile");
    test(project_of(&looping), "talk orla").reports(1, &["the choice has 1000 answers"]);
    test(project_of(&scene("    do if ( )")), "talk orla\nexpect fault \"does not compile\"")
        .reports(0, &["1 passed"]);
}
