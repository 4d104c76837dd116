//! The mistakes in a test file that show without running it.

use super::ids::HOW_TO_DECLARE;
use super::{Console, Step, StepKind, TestFile};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::compiler::{Options, syntax};
use crate::game::world::Executable;
use crate::tools::project::{Analyzer, Project, Unit};

/// `units` are the project's loose ones. Only those that the file names are compiled, so a large project costs
/// no more than a small one.
pub(crate) fn mistakes_in<'p>(
    source: &Source,
    project: &'p Project,
    units: impl Iterator<Item = &'p Unit>,
) -> Vec<Diagnostic> {
    let environment = &project.environment;
    let mut file = TestFile::parse(source, environment);
    let mut mistakes = std::mem::take(&mut file.errors);
    let mut named = NameMap::default();
    syntax::mwscript::each_name(source.text(), |owner, name| {
        for word in owner.into_iter().chain([name]) {
            named.insert(word, ());
            named.insert(environment.script_of(word).unwrap_or(word), ());
        }
    });
    let units = Vec::from_iter(units.filter(|unit| is_needed(unit, &named)));
    let (analyzer, mut scripts) = (Analyzer::new(environment), Vec::new());
    for unit in units.iter().filter(|unit| unit.is_script() && named.contains(&unit.id)) {
        // Without its variables, the steps would get false errors.
        let Some(compiled) = analyzer.analyze(unit).generate(&Options::default()).script else {
            return mistakes;
        };
        scripts.push((unit.id.as_str(), Executable::from(compiled)));
    }
    let sources = units.chunk_by(|a, b| a.shares_source(b)).map(|same| &*same[0].source);
    let console = Console::new(project, sources, scripts.iter().map(|(id, code)| (*id, code)));
    for step in file.steps() {
        // A run takes any name on trust that some script uses, and this console has not seen them all.
        let is_sure = |found: &Diagnostic| {
            found.hint.as_deref() != Some(HOW_TO_DECLARE)
                && !(environment.is_open() && found.code == &codes::UNKNOWN_NAME)
        };
        mistakes.extend(mistakes_in_step(step, source, &console).into_iter().filter(is_sure));
    }
    mistakes
}

/// A test needs no more than the names of MWScript, but of the dialect also the types and the functions.
fn is_needed(unit: &Unit, named: &NameMap<()>) -> bool {
    let Some(parsed) = &unit.parsed else { return false };
    named.contains(&unit.id) || parsed.names(0).chain(parsed.type_names(0)).any(|name| named.contains(name))
}

fn mistakes_in_step(step: &Step, source: &Source, console: &Console) -> Vec<Diagnostic> {
    // The rest of a line that calls a function is compiled only when the call has given its value.
    if !console.calls_in(source.slice(step.span)).is_empty() {
        return Vec::new();
    }
    let mistakes = match step.kind {
        StepKind::Statements => console.statements(source, step.span, &[]).err(),
        StepKind::Expect(condition) => console.condition(source, condition, &[]).err(),
        _ => None,
    };
    mistakes.unwrap_or_default()
}
