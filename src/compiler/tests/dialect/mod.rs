//! The dialect. Whatever runs here runs on every engine, and also through the MWScript that is written for it.

mod aggregates;
mod checker;
mod choices;
mod features;
mod habits;
mod handlers;
mod mistakes;
mod random_data;
mod random_programs;
mod stages;
mod standard_library;
mod updates;

use crate::compiler::backend::mwscript;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::{Analysis, Options, Role, analyze, check};
use crate::runtime::vm::{
    Argument, Call, Handle, Host, HostError, Instance, Machine, Message, Program, Variable,
};
use crate::{Compiled, Diagnostic, Environment, Source, Type, Value};

/// A frame lasts a quarter second, the second button is pressed, and `Random n` is n - 1 and is logged.
/// `OnActivate` holds in every second frame, from the first on.
#[derive(Default)]
struct Game {
    names: Vec<String>,
    variables: Vec<Value>,
    events: Vec<String>,
    is_activated: bool,
}

impl Game {
    fn bind(&mut self, name: String) -> Handle {
        if let Some(known) = self.names.iter().position(|known| *known == name) {
            return known as Handle;
        }
        self.names.push(name);
        self.variables.push(Value::Int(0));
        self.names.len() as Handle - 1
    }
}

impl Host for Game {
    fn bind_function(&mut self, name: &str) -> Handle {
        self.bind(name.to_owned())
    }

    fn bind_variable(&mut self, variable: Variable<'_>, _: Type) -> Handle {
        self.bind(variable.to_string())
    }

    fn call(&mut self, call: Call<'_>) -> Result<Value, HostError> {
        let name = &*self.names[call.function() as usize];
        let words = call.arguments().map(|argument| match argument {
            Argument::Number(value) => format!(" {value}"),
            Argument::Id(crate::Id { text, .. }) | Argument::Text(text) => format!(" {text}"),
        });
        let answer = match (name, call.arguments().next()) {
            ("GetSecondsPassed", _) => return Ok(Value::Float(0.25)),
            ("MenuMode", _) => return Ok(Value::Int(0)),
            ("GetButtonPressed", _) => return Ok(Value::Int(1)),
            ("OnActivate", _) => {
                self.is_activated = !self.is_activated;
                return Ok(self.is_activated.into());
            }
            ("Random", Some(Argument::Number(limit))) => limit.as_int().wrapping_sub(1),
            _ => 0,
        };
        let reference = call.reference().map(|id| format!("{}->", id.text)).unwrap_or_default();
        self.events.push(format!("{reference}{name}{}", String::from_iter(words)));
        Ok(answer.into())
    }

    fn get(&mut self, variable: Handle) -> Result<Value, HostError> {
        Ok(self.variables[variable as usize])
    }

    fn set(&mut self, variable: Handle, value: Value) -> Result<(), HostError> {
        self.variables[variable as usize] = value;
        Ok(())
    }

    fn message(&mut self, message: Message<'_>) -> Result<(), HostError> {
        self.events.push(Vec::from_iter(std::iter::once(message.text()).chain(message.buttons())).join("/"));
        Ok(())
    }
}

/// A file with the script `Test`. If `text` has no `begin`, it is that script's body.
fn file(text: &str) -> Source {
    Source::dialect(
        "test.scrib",
        if text.contains("begin ") || text.contains("script Test") {
            text.to_owned()
        } else {
            format!("begin Test\n{text}\nend")
        },
    )
}

fn environment_of(source: &Source) -> Environment {
    let mut environment = super::harbour();
    check::dialect::declare(source, &ParsedModule::parse(source), &mut environment);
    environment
}

const ROLE: Role = Role::Dialect { script: Some("Test") };

/// What checking and lowering find in the script `Test`.
fn diagnostics(source: &Source) -> Vec<Diagnostic> {
    analyze(source, ROLE, &environment_of(source)).diagnostics.into_sorted()
}

/// How many random programs a test tries, unless `SCRIB_RANDOM_PROGRAMS` says otherwise.
fn random_program_count(usual: u64) -> u64 {
    std::env::var("SCRIB_RANDOM_PROGRAMS").map_or(usual, |count| count.parse().unwrap())
}

fn as_mwscript(source: &Source) -> String {
    let (text, diagnostics) =
        analyze(source, ROLE, &environment_of(source)).finish(&Options::default(), mwscript::write);
    text.unwrap_or_else(|| panic!("{}\n{}", source.own_text(), diagnostics[0].render(source)))
}

#[derive(Clone, Copy, Debug)]
enum Engine {
    Plain,
    Fast,
    FastWithoutSymbols,
    #[cfg(feature = "jit")]
    Jit,
}

#[derive(Debug, PartialEq)]
struct Outcome {
    /// With a `|` after each frame.
    events: Vec<String>,
    /// The reason and the line.
    fault: Option<(String, Option<u32>)>,
    locals: Vec<String>,
}

fn outcome(script: &Compiled, environment: &Environment, engine: Engine, frames: usize) -> Outcome {
    let (mut game, mut machine, mut instance) = (Game::default(), Machine::new(), Instance::new());
    let symbols = (!matches!(engine, Engine::FastWithoutSymbols)).then(|| script.symbols.clone());
    let mut program =
        Program::load(&script.bytecode, symbols.clone(), environment.functions(), &mut game).unwrap();
    assert!(!program.is_plain(), "{engine:?} would run this on the plain path");
    match engine {
        Engine::Plain => program = Program::load_plain(&script.bytecode, symbols, environment.functions()),
        Engine::Fast | Engine::FastWithoutSymbols => {}
        #[cfg(feature = "jit")]
        Engine::Jit => program.jit().unwrap(),
    }
    let ended = (0..frames).try_for_each(|_| {
        machine
            .run(&program, &mut instance, &mut game, 100_000_000)
            .map(|()| game.events.push("|".to_owned()))
    });
    let fault = ended.err();
    // In MWScript every fault is a division by zero.
    game.events
        .extend(fault.iter().map(|it| if it.is_out_of_fuel() { "endless" } else { "fault" }.to_owned()));
    Outcome {
        events: game.events,
        fault: fault.map(|fault| (fault.reason(), fault.line())),
        locals: program.locals().map(|(_, local)| instance.get(local).to_string()).collect(),
    }
}

/// What the words do without the optimiser, once every other way to run them has been seen to do the same.
fn direct_outcome(source: &Source, environment: &Environment, frames: usize) -> Outcome {
    let [literal, optimized] = [false, true].map(|optimize| {
        analyze(source, ROLE, environment)
            .generate(&Options { optimize, ..Options::default() })
            .script
            .unwrap()
    });
    let (expected, text) = (outcome(&literal, environment, Engine::Fast, frames), source.own_text());
    // How far an endless loop gets depends on the engine.
    if expected.events.last().is_some_and(|last| last == "endless") {
        return expected;
    }
    assert_eq!(outcome(&literal, environment, Engine::Plain, frames), expected, "{text}");
    #[cfg(feature = "jit")]
    assert_eq!(outcome(&literal, environment, Engine::Jit, frames), expected, "{text}");
    for engine in [Engine::Fast, Engine::FastWithoutSymbols] {
        assert_eq!(outcome(&optimized, environment, engine, frames).events, expected.events, "{text}");
    }
    expected
}

/// The events, and the first `locals` locals at the end.
fn run_with_locals(text: &str, frames: usize, locals: usize) -> (Vec<String>, Vec<String>) {
    let source = file(text);
    let (environment, written) = (environment_of(&source), Source::new("written", as_mwscript(&source)));
    let shipped = crate::compile(&written, &environment).script.unwrap();
    let [direct, shipped] = [
        direct_outcome(&source, &environment, frames),
        outcome(&shipped, &environment, Engine::Fast, frames),
    ]
    .map(|it| (it.events, Vec::from_iter(it.locals.into_iter().take(locals))));
    assert_eq!(direct, shipped, "{text}\n{}", written.text());
    #[cfg(feature = "tools")]
    if let Some(text) = for_original_engine(&source, &environment) {
        let shipped = crate::compile(&Source::new("written", &*text), &environment).script.unwrap();
        let shipped = outcome(&shipped, &environment, Engine::Fast, frames);
        assert_eq!(direct.0, shipped.events, "{}\n{text}", source.own_text());
    }
    direct
}

/// `None` if the script moves items in steps, which are other calls than it would make otherwise.
#[cfg(feature = "tools")]
fn for_original_engine(source: &Source, environment: &Environment) -> Option<String> {
    use crate::compiler::backend::original::{FlawKind, flaws};
    let write = |analysis: &Analysis| {
        let mut names = mwscript::GameNames::new(environment);
        names.add(analysis);
        mwscript::original::write(analysis, &names)
    };
    let (written, diagnostics) = analyze(source, ROLE, environment).finish(&Options::default(), write);
    let (text, _) = written.unwrap_or_else(|| panic!("{}", diagnostics[0].render(source)));
    let avoidable = [
        FlawKind::NotLocal,
        FlawKind::CalculationBeforeComparison,
        FlawKind::MixedReferences,
        FlawKind::Misread,
    ];
    for flaw in flaws(&text, environment) {
        assert!(!avoidable.contains(&flaw.kind), "{}", flaw.diagnostic.render(&Source::new("", &*text)));
    }
    (!text.contains(">= 10000 )")).then_some(text)
}

fn run(text: &str, frames: usize) -> String {
    run_with_locals(text, frames, 0)
        .0
        .join("; ")
        .trim_end_matches("; |")
        .replace("; |", " |")
        .replace("|;", "|")
}

#[test]
fn every_example_in_the_manual_compiles_without_a_word() {
    for page in [
        include_str!("../../../../docs/dialect.md"),
        include_str!("../../../../docs/tutorial.md"),
        include_str!("../../../../README.md"),
    ] {
        let examples = page.split("```scrib").skip(1).map(|rest| rest.split("```").next().unwrap());
        assert!(examples.clone().count() > 0);
        for example in examples {
            let (source, mut environment) =
                (Source::dialect("example.scrib", example), Environment::morrowind());
            environment.set_open(true);
            let parsed = ParsedModule::parse(&source);
            check::dialect::declare(&source, &parsed, &mut environment);
            for script in
                parsed.own_scripts().map(|script| Some(script.name.read(source.text()).text)).chain([None])
            {
                let write = |analysis: &Analysis| script.map(|_| mwscript::write(analysis)).transpose();
                let (_, found) = analyze(&source, Role::Dialect { script }, &environment)
                    .finish(&Options::default(), write);
                assert!(found.is_empty(), "{}", found[0].render(&source));
            }
        }
    }
}
