//! What the checker promises, and the origins that lowering gives to statements.

use super::{ROLE, diagnostics, environment_of, file, run};
use crate::compiler::analyze;
use crate::compiler::typed::{Block, Origin, walk};

/// The line and the code of each diagnostic.
fn findings(text: &str) -> Vec<String> {
    let source = file(text);
    let found = diagnostics(&source);
    let describe =
        |found: &crate::Diagnostic| format!("{} {}", source.line_at(found.span.start), found.code());
    found.iter().map(describe).collect()
}

#[test]
fn one_syntax_error_does_not_hide_other_mistakes() {
    let text = r#"func never_called()
    Lock(1 2)
    Lock("oar")
endfunc
begin Test
    if Day ==
        cuont = 1
    endif
    break
end"#;
    assert_eq!(
        findings(text),
        [
            "2 unbalanced-parenthesis",
            "3 wrong-type",
            "6 missing-value",
            "7 misused-name",
            "9 misplaced-keyword"
        ]
    );
}

#[test]
fn a_line_that_cannot_be_read_causes_no_further_errors() {
    assert_eq!(findings("short count = = 1\ncount += 1\nLock(count)"), ["2 missing-value"]);
}

#[test]
fn a_constant_may_call_a_function_of_one_line() {
    let text = r#"import math
const AREA = square(3) + lerp(0, 4, 0.5)
func square(number x) -> number
    return x * x
endfunc
begin Test
    float start = AREA
    MessageBox "{start} {square(AREA)}"
end"#;
    assert_eq!(run(text, 1), "11 121");
}

#[test]
fn a_constant_may_not_call_a_function_that_does_more() {
    for body in ["long y = x\nreturn y", "return x + Day"] {
        let text = format!("const K = f(3)\nfunc f(long x) -> long\n{body}\nendfunc\nbegin Test\nend");
        assert_eq!(findings(&text), ["1 wrong-type"], "{body}");
    }
}

#[test]
fn a_mistake_in_a_built_in_function_is_shown_at_its_call() {
    // `hours_since` calls `game_hours`, which reads a global that this game lacks.
    let source = file("import timers\nbegin Test\nfloat f\nf = 1 + hours_since(2)\nend");
    let mut environment = crate::Environment::morrowind();
    environment.remove_global("DaysPassed");
    let found = analyze(&source, ROLE, &environment).diagnostics.into_sorted();
    assert!(found.iter().any(|found| found.message().contains("`DaysPassed`")), "{found:?}");
    for found in found {
        assert_eq!(source.slice(found.span), "hours_since(2)");
    }
}

/// The line and the origin of each statement, the outer first.
fn origins(block: &Block, source: &crate::Source) -> Vec<(usize, Origin)> {
    let mut found = Vec::new();
    walk::statements(block, &mut |statement| {
        found.push((source.line_at(statement.span.start), statement.origin))
    });
    found
}

#[test]
fn an_inlined_statement_leads_back_through_each_call() {
    let source = file(
        "func inner()
            Enable
        endfunc
        func outer()
            inner()
            Disable
        endfunc
        begin Test
            outer()
            Lock(1)
            inner()
        end",
    );
    let environment = environment_of(&source);
    let script = analyze(&source, ROLE, &environment).script;
    let inlined = |call| Origin::Inlined { call };

    let found = origins(&script.body, &source);
    assert_eq!(found, [(2, inlined(1)), (6, inlined(0)), (10, Origin::Written), (2, inlined(2))]);

    let calls = script.calls.iter().map(|call| (call.function, source.line_at(call.span.start), call.origin));
    assert_eq!(
        Vec::from_iter(calls),
        [("outer", 9, Origin::Written), ("inner", 5, inlined(0)), ("inner", 11, Origin::Written)]
    );
}

#[test]
fn the_statements_of_a_state_machine_are_generated() {
    let source = file("Enable\nwait until Day\nDisable");
    let environment = environment_of(&source);
    let mut found = origins(&analyze(&source, ROLE, &environment).script.body, &source);
    // The machine is put down to the `begin` line, and all that stands for a later line is the author's.
    for &(line, origin) in &found {
        assert_eq!(origin, if line == 1 { Origin::Generated } else { Origin::Written }, "{found:?}");
    }
    found.sort_by_key(|&(line, _)| line);
    found.dedup();
    assert_eq!(Vec::from_iter(found.iter().map(|&(line, _)| line)), [1, 2, 3, 4]);
}
