//! Plays one test in a new world, and explains a failure that comes from a script not having run.

use super::step::words;
use super::{Console, Record, Snapshot, Step, StepKind, Test, stage};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::compiler::syntax::dialect::is_in_word;
use crate::game::world::World;
use crate::runtime::vm::HostError;

#[derive(Clone, Copy)]
pub(crate) struct TestRun<'a> {
    /// The steps that each test of its file starts with.
    pub(crate) setup: &'a [Step],
    pub(crate) test: &'a Test,
    pub(crate) source: &'a Source,
    pub(crate) console: &'a Console<'a>,
}

pub(crate) struct Played {
    /// Those of the step that failed. There are none if the test has passed.
    pub(crate) errors: Vec<Diagnostic>,
    /// Each with the place of the step that asked for it.
    pub(crate) snapshots: Vec<(Span, Snapshot)>,
}

impl<'a> TestRun<'a> {
    fn steps(&self) -> impl Iterator<Item = &'a Step> + Clone {
        self.setup.iter().chain(&self.test.steps)
    }

    /// # Errors
    /// If an object that the test names cannot be made.
    pub(crate) fn play(&self, world: &mut World<Record>) -> Result<Played, HostError> {
        for id in self.scripted_objects_in(self.steps()) {
            world.invite_unless_stored(id)?;
        }
        let mut snapshots = Vec::new();
        let outcome = stage::play(self.steps(), self.source, self.console, world, &mut snapshots);
        Ok(Played { errors: outcome.err().unwrap_or_default(), snapshots })
    }

    /// If an expectation has failed, a hint about an object that it names, or else about all scripts if none has run.
    /// `objects` are those that have one of the scripts under test.
    pub(crate) fn why_no_script_ran<'o>(
        &self,
        errors: &[Diagnostic],
        mut objects: impl Iterator<Item = &'o str>,
        world: &mut World<Record>,
    ) -> Option<String> {
        let error = errors.first().filter(|error| error.code == &codes::TEST_FAILED)?;
        let is_expectation = |step: &Step| !matches!(step.kind, StepKind::Statements | StepKind::Act(_));
        let unmet = self.steps().find(|step| step.span == error.span && is_expectation(step))?;
        let way =
            self.scripted_objects_in(std::iter::once(unmet)).into_iter().find_map(|id| world.way_to(id));
        if way.is_some() || world.has_run_any_script() || !world.tallies().is_empty() {
            return way;
        }
        let start = if self.console.environment.is_morrowind() { "StartScript" } else { "start SCRIPT" };
        Some(match objects.find_map(|id| world.way_to(id)) {
            Some(way) => format!("the player has been near no object with a script. For example, {way}"),
            None => format!(
                "no script ran; use `{start}`, or attach one with `object ID runs SCRIPT`, and `wait`"
            ),
        })
    }

    /// The objects with a script that these steps name, in the order of the load order.
    fn scripted_objects_in(&self, steps: impl Iterator<Item = &'a Step>) -> Vec<&'a str> {
        let mut named = NameMap::default();
        for word in steps.flat_map(|step| self.source.slice(step.span).lines()).flat_map(words) {
            named.insert(word, ());
            for part in word.split(|character| !is_in_word(character)) {
                named.insert(part, ());
            }
        }
        self.console
            .environment
            .scripted_objects()
            .map(|(id, _)| id)
            .filter(|id| named.contains(id))
            .collect()
    }
}
