//! `scrib convert`

use crate::support::{Scratch, plugin, record, script, script_record};

/// Also checks that the result is formatted, compiles without warnings, and runs as the original does.
fn converted(original: &str) -> String {
    let scratch = Scratch::new().with("old.mwscript", original);
    scratch.scrib("convert old.mwscript -o new").ends(0, &["converted 1 of 1 script"]);
    scratch.scrib("fmt --check new").ends(0, &[]);
    scratch.scrib("build new").ends(0, &["0 errors, 0 warnings"]);
    let trace = |file| {
        scratch.scrib(&format!("run {file} --frames 4 --answers=3,0,1,70000,-2 --trace")).ends(0, &[]).out
    };
    assert_eq!(trace("new/test.scrib"), trace("old.mwscript"));
    scratch.text("new/test.scrib")
}

#[test]
fn the_manuals_example_is_what_the_command_writes() {
    let manual = include_str!("../../docs/converting.md");
    let example =
        |fence| manual.split_once(fence).unwrap().1.split_once("```").unwrap().0.replace("Bell", "Test");
    assert_eq!(converted(&example("```mwscript\n")), example("```scrib\n"));
}

#[test]
fn branches_get_shorter_where_that_means_the_same() {
    insta::assert_snapshot!(converted(&script(
        "short state\nlong gold
        if ( state == 0 ) ; asleep\n set state to 1\n elseif ( State == 1 )\n set state to -1
        else\n if ( state == -1 )\n set state to 2\n endif\n endif ; of the states

        if ( GetLevel > 1 )\n\n if ( gold == 0 )\n if ( player->GetLevel )\n Enable\n endif\n endif\n\n endif
        if ( gold == 0 )\n if ( state == 2 )\n Enable\n endif\n else\n Disable\n endif
        if ( gold == 0 )\n ; only when awake\n if ( state == 2 )\n Enable\n endif\n endif
        if ( gold == 0 )\n if ( ferryman.mood == 2 )\n Enable\n endif\n endif
        if ( gold == 0 )\n Enable\n elseif ( gold == 1 )\n Lock 1\n elseif ( gold == 0 )\n Disable\n endif"
    )));
}

#[test]
fn values_have_only_the_casts_and_parentheses_that_they_need() {
    insta::assert_snapshot!(converted(&script(
        r#"short s
        long l
        float f
        set l to ( l + ( GetLevel * 2 ) )
        set s to l
        set Day to l
        set s to 2.0
        set s to s + .5
        set f to ( f - ( 1 - s ) ) / -( 2 * 3. )
        set f to f - ( l - 1 )
        set s to ( 1 < s < 3 )
        AddItem gold_001, f
        MessageBox "{%d} is %.2f%% of %g, %s" Day f s "sir" "{yes}" "no}"
        Position ( GetPos x ) ( GetPos y ) 0 Day
        MessageBox "%d %g" ( GetLevel ) ( GetHealth )"#
    )));
}

#[test]
fn what_the_game_ignores_is_kept_in_comments() {
    insta::assert_snapshot!(converted(
        "; By me\r\nBegin Test ; the first\r\nshort a\r\nfloat a\r\n-----\r\nif ( a == 0 )\r\n  long inner ; lasts\r
        set inner to inner + 1\r\nelse if ( a == 2 )\r\n  Disable\r\nelse\r\n  Enable\r\nendif\r\nendif\r
        player -> AddItem \"a;b\" inner 7 ; one\r\nset a to 4294967296\r\nMessageBox \"50% off\"\r
        End Test ; done\r\n\r\nTo do: more\r\n; Thanks\r\n"
    ));
}

#[test]
fn no_name_changes_and_the_files_of_a_mod_work_together() {
    let keeper = "Begin Other\nshort wait\nshort 2nd\nshort day\nshort random\nshort rank\n\
                  set wait to day + random + player->GetLevel\nEnd";
    let user = "Begin 1user\nset keeper.\"2nd\" to keeper.wait + rank + fares\nEnd";
    let records = [
        record("GLOB", &[("NAME", "fares\0"), ("FNAM", "l"), ("FLTV", "\0\0\0\0")]),
        script_record("keeper", keeper),
        script_record("1user", user),
        record("INFO", &[("INAM", "1\0"), ("BNAM", "Disable")]),
    ];
    let scratch = Scratch::new().with("mod.esp", plugin(&records));
    let notes =
        ["left 1 dialogue result", "it is now `keeper`", "with the masters: rank", "converted 2 of 2"];
    scratch.scrib("convert mod.esp -o new").ends(0, &notes);
    insta::assert_snapshot!(scratch.text("new/keeper.scrib") + &scratch.text("new/1user.scrib"));
    scratch.scrib("check new").ends(0, &["0 errors"]);
    scratch.scrib("pack new --into mod.esp").ends(0, &[]);
    scratch.scrib("extract mod.esp -o again").ends(0, &[]);
    let packed = scratch.text("again/keeper.mwscript");
    assert!(packed.contains("short wait\nshort \"2nd\"\nshort day\nshort random\nshort rank\n"), "{packed}");
}

#[test]
fn a_local_in_backticks_gives_way_in_the_game_to_what_it_would_hide() {
    let source = "func today() -> short\nreturn Day\nendfunc\n\
                  begin Test\nshort `day`\nfloat `random`\nday = today\nrandom = Random(6)\nend\n";
    let scratch = Scratch::new().with("a.scrib", source);
    scratch
        .scrib("build a.scrib --target mwscript")
        .ends(0, &["`day_1` in the game", "`random_1` in the game"]);
    let written = scratch.text("build/test.mwscript");
    assert!(
        written.contains("set today_1 to Day\nset day_1 to today_1\nset random_1 to Random 6\n"),
        "{written}"
    );
    scratch.write("a.scrib", "begin Test\nshort `day\nend\n");
    scratch.scrib("check a.scrib").ends(1, &["no closing backtick"]);
}

#[test]
fn a_script_that_cannot_be_converted_is_reported_and_the_rest_are_written() {
    let scratch = Scratch::new()
        .with("old/a.mwscript", "Begin broken\nif ( 1 )\nEnd\n")
        .with("old/b.mwscript", "Begin lines\nMessageBox \"one\ntwo\"\nEnd\n")
        .with("old/c.mwscript", "Begin late\nset Day to 1\nshort day\nEnd\n")
        .with("old/d.mwscript", "Begin good\nfloat speed\nif ( speed )\nEnable\nendif\nEnd\n");
    let parts = [
        "unclosed-block",
        "a text runs over a line break",
        "b.mwscript:2",
        "`Day` is a global here",
        "d.mwscript:3: if the float `speed` is ever -0.0",
        "not converted: broken, lines, late",
        "converted 1 of 4 scripts",
    ];
    scratch.scrib("convert old -o new").ends(1, &parts);
    assert_eq!(std::fs::read_dir(scratch.path("new")).unwrap().count(), 1);
    scratch.scrib("convert new -o newer").ends(2, &["found no MWScript"]);
}

#[test]
fn an_edited_file_is_replaced_only_by_force() {
    let scratch = Scratch::new().with("a.mwscript", script("Enable"));
    for _ in 0..2 {
        scratch.scrib("convert a.mwscript -o new").ends(0, &[]);
    }
    scratch.write("new/test.scrib", "; mine\n");
    scratch.scrib("convert a.mwscript -o new").ends(2, &["--force"]);
    assert_eq!(scratch.text("new/test.scrib"), "; mine\n");
    scratch.scrib("convert a.mwscript -o new --force").ends(0, &[]);
    assert_eq!(scratch.text("new/test.scrib"), "begin Test\n    Enable\nend\n");
}
