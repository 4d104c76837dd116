//! Adds a routine of the runtime to a story: from assembly, or by compiling a function of the dialect.

use super::assembly;
use super::generate::Generator;
use super::story::Story;
use crate::base::source::Source;
use crate::compiler::check;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::syntax::dialect::tree::Item;
use crate::compiler::{self, Options, Role};

const SOURCE: &str = concat!(
    include_str!("runtime/numbers.scrib"),
    include_str!("runtime/formats.scrib"),
    include_str!("runtime/reader.scrib")
);

/// The routines in assembly that the dialect's functions call.
pub(super) const INTRINSICS: &str = include_str!("runtime/longs.decl");

const SCRIPT: &str = "routine";

/// The runtime with a script that calls one of its functions, and how many parameters that has. The script's locals
/// are those parameters and then `result`.
pub(super) fn with_caller(name: &str) -> (String, usize) {
    let library = Source::dialect("", SOURCE);
    let module = ParsedModule::parse(&library);
    let Some(Item::Function(routine)) = module.definition(0, name) else {
        panic!("the runtime has no `{name}`")
    };
    let parameters =
        Vec::from_iter((1..=routine.signature.parameters.len()).map(|number| format!("argument{number}")));
    let declarations = String::from_iter(parameters.iter().map(|parameter| format!("long {parameter}\n")));
    let result = if routine.signature.result.is_some() { "result = " } else { "" };
    let call = format!("{result}{name}({})", parameters.join(", "));
    let text = format!("{SOURCE}begin {SCRIPT}\n{declarations}long result\n{call}\nend");
    (text, parameters.len())
}

pub(super) fn add(name: &str, story: &mut Story) {
    if let Some(source) = assembly::routines().find(|source| source.name == name) {
        let routine = source.assemble(story);
        story.routines.insert(name.to_owned(), routine);
        return;
    }
    let (text, parameters) = with_caller(name);
    let source = Source::dialect("runtime", text);
    let mut environment = Environment::new();
    environment.declare(&Source::new("", INTRINSICS)).expect("the runtime's declarations are sound");
    check::dialect::declare(&source, &ParsedModule::parse(&source), &mut environment);
    let (_, found) = compiler::analyze(&source, Role::Dialect { script: Some(SCRIPT) }, &environment).finish(
        &Options::default(),
        |analysis| {
            Generator::for_runtime(story, analysis, name).routine(parameters);
            Ok(())
        },
    );
    assert!(found.is_empty(), "{}", found[0].render(&source));
}
