//! Each limit, just under and just over. Tests run on 2 MB threads, so these also bound the recursion.

use crate::base::limits;
use crate::{Severity, compile};

fn codes(lines: &str) -> Vec<String> {
    let diagnostics = compile(&super::source(lines), &super::harbour()).diagnostics;
    diagnostics.iter().filter(|d| d.severity() == Severity::Error).map(|d| d.code().to_owned()).collect()
}

#[track_caller]
fn holds(limit: usize, lines: impl Fn(usize) -> String) {
    assert_eq!(codes(&lines(limit)), [""; 0]);
    assert_eq!(codes(&lines(limit + 1)), ["limit-exceeded"]);
}

#[test]
fn source_size() {
    holds(limits::SOURCE_BYTES, |n| format!("!Begin a\nEnd\n{}", " ".repeat(n - 12)));
}

#[test]
fn block_depth_with_the_longest_chain_inside() {
    let chain = " + GameHour".repeat(limits::OPERATORS);
    holds(limits::BLOCK_DEPTH, |n| {
        format!("{}set Day to 1{chain}\n{}", "if Day\n".repeat(n), "endif\n".repeat(n))
    });
}

#[test]
fn expression_depth() {
    holds(limits::EXPRESSION_DEPTH, |n| format!("set Day to {}1{}", "(".repeat(n), ")".repeat(n)));
    holds(limits::EXPRESSION_DEPTH, |n| format!("set Day to {}1", "Random ".repeat(n)));
}

#[test]
fn operators() {
    holds(limits::OPERATORS, |n| format!("set Day to {}1", "- ".repeat(n)));
}

/// The quick parser takes stack for each level, and leaves the script to the other one somewhere in this range.
#[test]
fn the_deepest_scripts_of_the_quick_parser_fit_the_stack() {
    for (blocks, calls, signs) in [(15, 5, 15), (16, 6, 16), (17, 7, 17), (32, 12, 32)] {
        let value = format!("{}{}1", "Player->GetSquareRoot ".repeat(calls), "- ".repeat(signs));
        let opening = "if Day\nEnable\nelseif Day\n".repeat(blocks);
        assert_eq!(codes(&format!("{opening}set Day to {value}\n{}", "endif\n".repeat(blocks))), [""; 0]);
    }
}

#[test]
fn both_parsers_give_the_same_code() {
    let code = |parentheses: usize| {
        let lines = format!(
            "short n\nset n to {}1{}\nwhile ( n < 3 )\nset n to -n * 2 + Random 5 / ( 1 - Day )\nendwhile\n\
             if ( Player->GetItemCount gold >= 2.5 )\nMessageBox \"%g\" n \"Yes\" \"No\"\nelseif n\nreturn\n\
             else\nPlayer->AddItem gold 1\nendif",
            "(".repeat(parentheses),
            ")".repeat(parentheses)
        );
        compile(&super::source(&lines), &super::harbour()).script.unwrap().bytecode
    };
    assert_eq!(code(1), code(limits::EXPRESSION_DEPTH));
}

#[test]
fn locals() {
    holds(limits::LOCALS_PER_TYPE, |n| (0..n).map(|i| format!("long v{i}\n")).collect());
}

#[test]
fn literals() {
    holds(limits::LITERALS, |n| (0..n).map(|i| format!("AddTopic {i}\n")).collect());
}

/// Through every tool that walks a tree.
#[cfg(feature = "tools")]
#[test]
fn the_deepest_scripts_fit_the_stack() {
    use crate::compiler::backend::{mwscript, vm16, z5};
    use crate::compiler::{Options, Role, analyze};
    let nested = |depth: usize, inside: String| {
        format!("begin Test\n{}{inside}\n{}end", "if Day\n".repeat(depth), "endif\n".repeat(depth))
    };
    let sum = |operators: usize| format!("set GameHour to 1{}", " + GameHour".repeat(operators));
    let calls = String::from_iter(
        (1..limits::EXPANSION_DEPTH / 2)
            .map(|n| format!("func f{n}(long x) -> long\nreturn f{}(x)\nendfunc\n", n - 1)),
    );
    let dialect = |text: String| (crate::Source::dialect("", text), Role::Dialect { script: Some("Test") });
    let environment = super::harbour();
    for (source, role) in [
        (crate::Source::new("", nested(limits::BLOCK_DEPTH, sum(limits::OPERATORS))), Role::Script),
        dialect(nested(limits::BLOCK_DEPTH - 3, sum(40) + "\nwait 1")),
        dialect(nested(0, sum(limits::EXPANSION_DEPTH - 2))),
        dialect(format!(
            "func f0(long x) -> long\nreturn x\nendfunc\n{calls}begin Test\nLock(f{}(Day))\nend",
            limits::EXPANSION_DEPTH / 2 - 3
        )),
    ] {
        let linter = crate::tools::lint::Linter {
            levels: crate::tools::lint::Levels::new(crate::tools::lint::GameEngine::Original),
            usage: Default::default(),
        };
        linter.check(analyze(&source, role, &environment));
        assert!(crate::tools::format::format(source.own_text(), source.is_dialect(), &environment).is_ok());
        let (made, found) = analyze(&source, role, &environment).finish(&Options::default(), |analysis| {
            Ok((
                analysis.words(&Options::default())?,
                mwscript::write(analysis)?,
                vm16::compile(analysis)?,
                z5::compile(analysis, &Default::default())?,
            ))
        });
        assert!(made.is_some(), "{}", found[0]);
    }
    let (too_deep, role) = dialect(nested(0, sum(limits::EXPANSION_DEPTH - 1)));
    assert!(analyze(&too_deep, role, &environment).diagnostics.has_errors());
}

#[test]
fn expansion() {
    let refusal = |n: usize| {
        compile(
            &crate::Source::dialect("", format!("begin A\n{}end", "Enable\n".repeat(n))),
            &super::harbour(),
        )
        .script
        .is_none()
    };
    assert_eq!([limits::EXPANSION, limits::EXPANSION + 1].map(refusal), [false, true]);
}

#[test]
fn placeholders() {
    holds(limits::PLACEHOLDER_WIDTH as usize, |n| format!("MessageBox \"%.{n}f\" Day"));
    holds(limits::MESSAGE_VALUES, |n| format!("MessageBox \"{}\"{}", "%d".repeat(n), " Day".repeat(n)));
}

#[test]
fn diagnostics() {
    let last =
        |n| compile(&super::source(&"endwhile\n".repeat(n)), &super::harbour()).diagnostics.pop().unwrap();
    assert_eq!(last(limits::DIAGNOSTICS).code(), "misplaced-keyword");
    assert_eq!(last(limits::DIAGNOSTICS + 9).message(), "more than 500 errors; the rest are not shown");
}

#[test]
fn scrambled_scripts_always_get_a_verdict_that_can_be_drawn() {
    let words: Vec<_> =
        "if elseif else endif while endwhile set to short a a Day ferryman . -> ( ) - * = 1 .5 \" \"é\" – é \
        MessageBox \"%d%s\" AddItem Random Choice Position Begin End return ; & \0 \n \n \n \n"
            .split(' ')
            .collect();
    let (environment, mut random) = (super::harbour(), fastrand::Rng::with_seed(1));
    for _ in 0..20_000 {
        let pieces = (0..random.usize(..14))
            .flat_map(|_| [words[random.usize(..words.len())], [" ", " ", ""][random.usize(..3)]]);
        let source = super::source(&pieces.collect::<String>());
        let compilation = compile(&source, &environment);
        let failed = compilation.diagnostics.iter().any(|d| d.severity() == Severity::Error);
        assert_eq!(compilation.script.is_none(), failed, "{:?}", source.text());
        for diagnostic in &compilation.diagnostics {
            assert!(diagnostic.render(&source).contains("test.mwscript:"), "{:?}", source.text());
            assert_ne!(diagnostic.message(), "the script stops too early", "{:?}", source.text());
        }
    }
}
