//! What each of the basic features does when it runs.

use super::{as_mwscript, file, run};

#[test]
fn assignment_and_operators() {
    assert_eq!(
        run("long a\na = 7\na += 3\na *= 4\na -= 1\na /= 2\na %= 5\nset a to a-1\nLock(a)", 1),
        "Lock 3"
    );
    assert_eq!(
        run("long a = -7\nMessageBox \"{a % 3} {7 % -3} {2 + a * 2 % 4} {true + true - false}\"", 1),
        "-1 1 0 2"
    );
    assert_eq!(
        run("long a = 7\nMessageBox \"{float(a) / 2} {long(a / 2.0) * 2} {short(a * 10000)}\"", 1),
        "3.5 6 4464"
    );
    assert_eq!(run("float zero\nif -zero\nEnable\nendif\nLock(not -zero)", 1), "Lock 1");
}

#[test]
fn a_scripts_initial_values_are_set_once_and_a_blocks_each_time() {
    let body = "short n = 5\nn += 1\nif true\nlong k\nlong m = n\nk += 1\nMessageBox \"{n} {k} {m}\"\nendif";
    assert_eq!(run(body, 2), "6 1 6 | 7 1 7");
}

#[test]
fn constants_can_be_numbers_or_text_in_any_order() {
    let text = "const TWICE = FARE * 2\nconst FARE = 25\nconst GOLD = \"gold_001\"\nconst WHO = \"ferryman\"\n\
        begin Test\nWHO->AddItem(GOLD, TWICE)\nMessageBox(\"%d {GOLD}\", FARE)\nend";
    assert_eq!(run(text, 1), "ferryman->AddItem gold_001 50; 25 gold_001");
}

#[test]
fn logic_short_circuits() {
    assert_eq!(
        run("Lock(Random(1) and Random(5))\nLock(Random(3) or Random(6))", 1),
        "Random 1; Lock 0; Random 3; Lock 1"
    );
    assert_eq!(run("long z\nif z != 0 and 1 / z or not z == 1\nEnable\nelse\nDisable\nendif", 1), "Enable");
    assert_eq!(
        run("if Random(1)\nelseif Random(2) and\n  Random(3)\nEnable\nendif", 1),
        "Random 1; Random 2; Random 3; Enable"
    );
}

#[test]
fn loops() {
    assert_eq!(
        run("for i = 1 to 9\nif i == 2\ncontinue\nelseif i == 4\nbreak\nendif\nLock(i)\nendfor", 1),
        "Lock 1; Lock 3"
    );
    assert_eq!(
        run("long n = 1\nfor i = 5 to n step -2\nn = 9\nLock(i)\nendfor", 1),
        "Lock 5; Lock 3; Lock 1"
    );
    assert_eq!(run("while Random(2)\nbreak\nendwhile", 1), "Random 2");
}

#[test]
fn arguments_and_values_are_evaluated_left_to_right() {
    assert_eq!(run("FadeTo(Random(1), Random(2))", 1), "Random 1; Random 2; FadeTo 0 1");
    assert_eq!(run("MessageBox(\"{Random(3)} %g\", Random(4), \"Ok\")", 1), "Random 3; Random 4; 2 3/Ok");
    let text = "global long g\nfunc bump() -> long\ng += 1\nreturn g\nendfunc\nbegin Test\nLock(g * 100 + bump() * 10 + g)\nend";
    assert_eq!(run(text, 1), "Lock 11");
}

#[test]
fn messages() {
    assert_eq!(run("const G = \"Hello\"\nbegin Test\nMessageBox G, \"Ok\"\nend", 1), "Hello/Ok");
    assert_eq!(
        run("float f = 2.5\nMessageBox \"{f:06.2f} 50% off, 10%% {{on}} {ferryman.mood}\"", 1),
        "002.50 50% off, 10% {on} 0"
    );
}

#[test]
fn a_function_evaluates_each_argument_once_and_starts_afresh() {
    let text = "func twice(float x) -> float\nfloat sum\nsum += x + x\nreturn sum\nendfunc\n\
        func first(long limit) -> long\nfor i = 1 to limit\nif i * i > limit\nreturn i\nendif\nendfor\nreturn -1\nendfunc\n\
        func give(id item, short count)\nif count < 0\nreturn\nendif\nplayer->AddItem(item, count)\nendfunc\n\
        begin Test\nSetScale(twice(twice(Random(4))))\ngive(\"oar\", short(first(10)))\ngive(\"oar\", short(first(0)))\nend";
    assert_eq!(run(text, 1), "Random 4; SetScale 12; player->AddItem oar 4");
}

#[test]
fn waiting() {
    assert_eq!(run("Enable\nwait 0.5\nDisable", 4), "Enable | | Disable | Enable");
    assert_eq!(
        run("long n\nwait until Random(n)\nLock(n)\nn = 1", 3),
        "Random 0; Lock 0 | Random 1 | Random 1"
    );
    assert_eq!(
        run("for i = 1 to 3\nif i == 2\ncontinue\nendif\nwait 0\nLock(i)\nendfor\nUnlock", 3),
        "| Lock 1 | Lock 3; Unlock"
    );
    assert_eq!(run("Enable\nwait 0\nif true\nreturn\nendif\nDisable", 3), "Enable | | Enable");
}

#[test]
fn a_function_can_ask_in_the_middle_of_an_expression() {
    let text = "func pick(long n) -> long\nask \"Take {n}?\"\noption \"No\"\noption \"Yes\"\nreturn n\nendask\nreturn 0\nendfunc\n\
        begin Test\nLock(pick(1) + pick(20))\nwait until pick(0)\nend";
    assert_eq!(run(text, 5), "Take 1?/No/Yes | Take 20?/No/Yes | Lock 21; Take 0?/No/Yes | | Take 0?/No/Yes");
}

#[test]
fn hidden_locals_come_after_the_declared_ones() {
    let text = as_mwscript(&file("wait 1\nshort state_1\nif true\nshort inner\nendif\nshort last"));
    let declared: Vec<_> =
        text.lines().filter(|line| line.starts_with("short ") || line.starts_with("long ")).collect();
    assert_eq!(declared, ["short state_1", "short last", "short inner_1", "long state_2", "long waits_1"]);
}

#[test]
fn a_fault_names_the_line_that_the_author_wrote() {
    let source = crate::compiler::syntax::dialect::link(
        "a.scrib".into(),
        "import b\nimport math\nbegin A\nlong z\nz += 1\nhalf(z)\nSetScale(pow(-1, 0.5))\nend".into(),
        &mut |_, name| {
            Ok((name == "b")
                .then(|| ("b.scrib".into(), "func half(long n)\nLock(2 / (n - 2))\nendfunc".into())))
        },
    );
    let environment = crate::Environment::morrowind();
    let script = crate::compile(&source, &environment).script.unwrap();
    let mut game = super::Game::default();
    let program = crate::Program::load(
        &script.bytecode,
        script.symbols.to_string().parse().ok(),
        environment.functions(),
        &mut game,
    )
    .unwrap();
    let mut instance = crate::Instance::new();
    let mut fault =
        || crate::Machine::new().run(&program, &mut instance, &mut game, 100_000).unwrap_err().to_string();
    assert!(fault().ends_with("at a.scrib:7)") && fault().ends_with("at b.scrib:2)"));
}

#[test]
fn the_written_mwscript_reads_well() {
    let ferry = include_str!("../../../../tests/data/first_ferry/ferry.scrib")
        .replace("Ferryman", "Test")
        .replace("\"vodunius nuccius\"", "ferryman");
    insta::assert_snapshot!("ferry", as_mwscript(&file(&ferry)));
    let body = "import math\nbegin Test\nlong n\nfloat f\nfor i = 1 to n\nif i % 3 == 0 or f > 2\nbreak\nendif\nf += abs(n) / float(i)\nendfor\n\
        SetPos(z, GetPos(z) + -f)\nn = player->GetItemCount(\"oar\") - 1\nMessageBox \"{n + 1} {f}\"\nend";
    insta::assert_snapshot!("traps", as_mwscript(&file(body)));
}

#[test]
fn another_objects_local_is_not_read_once_the_left_side_has_decided() {
    let written = as_mwscript(&file("short n\nn = Day and ferryman.trips"));
    assert!(written.contains("if ( holds_1 )\n    set holds_1 to ferryman.trips != 0"), "{written}");
}
