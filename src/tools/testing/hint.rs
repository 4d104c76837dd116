//! Explains a failure that comes from a script not having run.

use super::{Record, Step, StepKind, scripted_objects_in};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::Source;
use crate::compiler::environment::Environment;
use crate::game::world::World;

/// The step at which a test failed, if that is an expectation that could be read.
pub(crate) fn unmet_expectation<'s>(
    mut steps: impl Iterator<Item = &'s Step>,
    errors: &[Diagnostic],
) -> Option<&'s Step> {
    let error = errors.first().filter(|error| error.code == &codes::TEST_FAILED)?;
    steps
        .find(|step| step.span == error.span && !matches!(step.kind, StepKind::Statements | StepKind::Act(_)))
}

/// About an object that the expectation names, or else about all scripts if none has run.
/// `objects` are those that have one of the scripts under test.
pub(crate) fn why_no_script_ran<'o>(
    expectation: &Step,
    source: &Source,
    environment: &Environment,
    mut objects: impl Iterator<Item = &'o str>,
    world: &mut World<Record>,
) -> Option<String> {
    let named = scripted_objects_in(std::iter::once(expectation), source, environment);
    let way = named.into_iter().find_map(|id| world.way_to(id));
    if way.is_some() || world.has_run_any_script() || !world.tallies().is_empty() {
        return way;
    }
    let start = if environment.is_morrowind() { "StartScript" } else { "start SCRIPT" };
    Some(match objects.find_map(|id| world.way_to(id)) {
        Some(way) => format!("the player has been near no object with a script. For example, {way}"),
        None => {
            format!("no script ran; use `{start}`, or attach one with `object ID runs SCRIPT`, and `wait`")
        }
    })
}
