//! A game that is not Morrowind: `game = "none"`, and the events, exports, handles and made texts of its scripts.

use crate::support::{Scratch, plugin};

const DECLARATIONS: &str = "handle Entity
func Say(text line)
func Damage(Entity target, long amount)
func NameOf(Entity who) -> text
func Nearest() -> Entity
func GetHealth() -> long
func Activate()
func Kill(long count)
event Damaged(long amount, Entity attacker)
event Greeted(text name)
event Woken()
object grunt runs Goblin
";

const GOBLIN: &str = r#"enum Mood = Calm, Angry

record Point
    long x
    float y
endrecord

begin Goblin
    long health = 10
    Entity enemy

    on Damaged(amount, attacker)
        health -= amount
        enemy = attacker
        Say("{NameOf(attacker)} leaves me {health}")
    endon

    on Greeted(name)
        wait 1
        Say("Hello, {name}")
    endon

    on Woken
        enemy = Nearest()
    endon

    export func Strike(long strength) -> long
        enemy->Damage(strength)
        return health
    endfunc

    export func Enemy_now() -> Entity
        return enemy
    endfunc

    export func Moved(Point from, long by[2], Mood mood) -> Point
        if mood == Mood.Angry
            return Point(from.x + by[0], from.y + by[1])
        endif
        return from
    endfunc

    export func Share(long among) -> long
        return health / among
    endfunc
end
"#;

fn project(script: &str) -> Scratch {
    Scratch::new()
        .with("scrib.toml", "game = \"none\"")
        .with("game.decl", DECLARATIONS)
        .with("a.scrib", script)
}

fn with_test(script: &str, steps: &str) -> Scratch {
    project(script).with("a.mwtest", format!("test t\n{steps}\nend\n"))
}

#[test]
fn a_new_project_needs_no_mending() {
    let scratch = Scratch::new();
    scratch.scrib("new . --game none");
    scratch.scrib("check").ends(0, &["0 errors, 0 warnings"]);
    scratch.scrib("build").ends(0, &["0 errors, 0 warnings"]);
    assert!(scratch.scrib_with_one_output("test", "").contains("1 passed"));
    assert_eq!(scratch.scrib("run").out, "[Say \"Who goes there?\"]\n");
    assert_eq!(scratch.scrib("run build/goblin.mwb").out, "[Say \"Who goes there?\"]\n");
}

#[test]
fn morrowinds_names_are_free_and_unknown() {
    let scratch = Scratch::new()
        .with("gold.scrib", "begin A\nplayer->AddItem(\"gold_001\", 1)\nend")
        .with("day.scrib", "begin B\nshort day\nshort move\nday = move\nend");
    let ran = scratch.scrib("check gold.scrib --game none").ends(1, &["`AddItem`"]);
    assert!(!ran.err.contains("master"), "{}", ran.err);
    scratch.scrib("check day.scrib --game none").ends(0, &["0 errors, 0 warnings"]);
    scratch.scrib("doc AddItem --game none").ends(2, &["no function"]);
    scratch.scrib("check day.scrib --game oblivion").ends(2, &["`morrowind` and `none`"]);
    scratch.write("scrib.toml", "game = \"none\"");
    scratch.scrib("check gold.scrib --game morrowind").ends(0, &["0 errors"]);
}

#[test]
fn what_only_morrowind_has_is_refused() {
    let scratch = project(GOBLIN).with("out/m.esp", plugin(&[]));
    for command in [
        "pack a.scrib -o x.esp",
        "extract out/m.esp -o x",
        "check out/m.esp",
        "check --engine original",
        "check --openmw-cfg openmw.cfg",
        "build --target mwscript",
    ] {
        scratch.scrib(command).ends(2, &["is only for Morrowind"]);
    }
    for target in ["vm16", "z5"] {
        scratch.scrib(&format!("build --target {target}")).ends(1, &["text", "a.scrib:"]);
    }
}

#[test]
fn a_function_is_the_games_own_whatever_its_name() {
    let scratch = project("begin A\nActivate()\nSay(\"{GetHealth()}\")\nMessageBox \"^PCName\"\nend");
    scratch.scrib("check").ends(0, &["0 warnings"]);
    let ran = scratch.scrib("run a.scrib").ends(0, &["`GetHealth` is not simulated"]);
    assert_eq!(ran.out, "[Activate]\n[GetHealth = 0]\n[Say \"0\"]\n^PCName\n");
    assert!(scratch.scrib("doc GetHealth").out.contains("it is not simulated"));
    assert_eq!(scratch.scrib_with_input("repl", "Kill 3\nwait\nvars\n").err.matches("error").count(), 0);
}

#[test]
fn waiting_asking_and_arithmetic_need_no_declarations() {
    let script = "begin A\nlong ticks\nlong roll\nevery 1\nticks += 1\nendevery\nonce\nwait 2.5\n\
                  ask \"Well?\"\noption \"Yes\"\nroll = long(Random(1) + GetSquareRoot(16))\nendask\nendonce\nend";
    let steps =
        "start A\nwait 2.7 seconds\nexpect A.ticks == 2\npress Yes\nwait 2 frames\nexpect A.roll == 4";
    with_test(script, steps).scrib("test").ends(0, &[]);
}

#[test]
fn a_test_sends_events_and_calls_exports() {
    let steps = r#"stub NameOf Entity(7) = "Ann"
        stub Nearest = Entity(0), Entity.None
        expect Goblin.enemy == Entity.None
        send Goblin Damaged(3, Entity(7))
        expect call Say "Ann leaves me 7"
        expect Goblin.enemy == Entity(7)
        expect Goblin.Strike(2) == 7
        expect call Damage Entity(7) 2
        expect call Entity(7)->Damage 2
        expect no call Damage Entity(6)
        expect grunt.Strike(1) == 10
        send grunt Woken
        expect grunt.Enemy_now() == Entity(0)
        send grunt Woken()
        expect grunt.enemy == Entity.None
        expect Goblin.Moved(Point(1, 0.5), [2, -3], Mood.Angry).y == -2.5
        send Goblin Greeted("Bo, the (bold)")
        expect no call Say
        wait 1.1 seconds
        expect call Say "Hello, Bo, the (bold)"
        Goblin.Share(0)
        expect fault "division by zero""#;
    let scratch = with_test(GOBLIN, steps);
    scratch.scrib("check").ends(0, &["0 warnings"]);
    assert!(scratch.scrib_with_one_output("test --coverage", "").contains("1 passed"));
    let coverage = scratch.text("lcov.info");
    for line in ["DA:12,1\n", "DA:23,2\n", "DA:27,2\n", "DA:40,0\n"] {
        assert!(coverage.contains(line), "{line} is not in\n{coverage}");
    }
}

#[test]
fn a_wrong_step_says_what_is_wrong() {
    for (steps, complaint) in [
        ("send Gobln Woken", "did you mean `Goblin`?"),
        ("send Goblin Damagd(1)", "did you mean `Damaged`?"),
        ("send Goblin Damaged(1)", "takes 2 arguments, not 1"),
        ("send Goblin Damaged(1.5, Entity(1))", "not a whole number"),
        ("send Goblin Damaged(1, 1)", "not a handle"),
        ("send Goblin Greeted(\"a\"", "not a list"),
        ("send Goblin", "send SCRIPT EVENT"),
        ("start Nobody", "no script `Nobody`"),
        ("Goblin.Strik(1)", "did you mean `Strike`?"),
        ("expect Goblin.enemy == 0", "is a handle, not a number"),
        ("expect 0 == Goblin.enemy", "is a handle, not a number"),
        ("expect Goblin.enemy == Goblin.health", "only with a handle"),
        ("expect Goblin.enemy == Entity(2)", "left side is Entity.None, and the right side is Entity(2)"),
        ("stub Nearest = 1", "not a handle"),
        ("expect Goblin.Share(0) == 0", "division by zero"),
    ] {
        let ran = with_test(GOBLIN, steps).scrib("test");
        assert_eq!(ran.status(), 1, "{steps}");
        assert!(
            ran.out.contains(complaint) || ran.err.contains(complaint),
            "{steps}\n{}{}",
            ran.out,
            ran.err
        );
    }
}

#[test]
fn the_console_shows_handles_and_a_saved_world_keeps_them() {
    let scratch = project(GOBLIN);
    let input = "send grunt Damaged(1, Entity(4))\nsend grunt Greeted(\"Bo\")\ngrunt.Enemy_now()\nvars grunt\nsave s\n";
    assert_eq!(
        scratch.scrib_with_input("repl", input).out,
        "[grunt: Say \" leaves me 9\"]\nEntity(4)\ngrunt.health = 9\ngrunt.enemy = Entity(4)\n"
    );
    assert_eq!(
        scratch.scrib_with_input("repl --resume s", "wait 2 seconds\ngrunt.enemy\n").out,
        "[grunt: Say \"Hello, Bo\"]\nEntity(4)\n"
    );
}

#[test]
fn the_console_shows_what_the_games_functions_give_and_hides_the_compilers_locals() {
    let scratch = project("begin Goblin\nlong hits\non Woken\nlong more = 2\nhits += more\nendon\nend");
    let input = "stub Nearest = Entity(2)\nstub NameOf = \"Zed\"\nNearest\nNameOf Entity(1)\nDamage Entity(1) 3\n\
                 send grunt Woken\nvars\n";
    let ran = scratch.scrib_with_input("repl", input);
    assert_eq!(ran.out, "Entity(2)\n\"Zed\"\ngrunt.hits = 2\n");
    assert!(!ran.err.contains("error"), "{}", ran.err);
}

#[test]
fn the_formatter_knows_exports_and_events() {
    let scratch = project(GOBLIN);
    assert_eq!(scratch.scrib("fmt --check").out, "");
    let messy = "begin A\non damaged( a,b )\nb -> damage(a)\nendon\nEXPORT  func F( long a )->long\nreturn a\nendfunc\nend";
    assert_eq!(
        scratch.scrib_with_input("fmt - --dialect", messy).out,
        "begin A\n    on Damaged(a, b)\n        b->Damage(a)\n    endon\n    \
         export func F(long a) -> long\n        return a\n    endfunc\nend\n"
    );
}

#[test]
fn a_listing_with_made_texts_assembles_to_the_same_bytes() {
    let scratch = project(GOBLIN);
    scratch.scrib("build");
    let listing = scratch.scrib("dis build/goblin.mwb").out;
    assert!(listing.contains("compose") && listing.contains("call NameOf"), "{listing}");
    scratch.write("goblin.txt", listing);
    scratch.scrib("asm goblin.txt -o again.mwb");
    assert_eq!(scratch.read("again.mwb"), scratch.read("build/goblin.mwb"));
}

/// The files are never made again.
#[test]
fn stored_entries_and_made_texts_outlast_new_declarations() {
    let scratch = Scratch::copy_of("tests/data/stored");
    let declarations = scratch.text("imp.decl");
    scratch.write("imp.decl", format!("func Added(float x)\n{declarations}"));
    let game = "imp.mwb --game none --load imp.decl";
    assert_eq!(
        scratch
            .scrib_with_input(&format!("repl {game} --resume imp.state"), "Imp.Heal(5)\nwait 1 second\n")
            .out,
        "15\n[imp: Say \"Hello, Ann.\"]\n[imp: Damage Entity(3) 15]\n"
    );
    scratch.write("imp.decl", declarations.replace("long amount", "float amount"));
    scratch.scrib(&format!("run {game}")).ends(2, &["that is now `damage(entity,float)`"]);
}
