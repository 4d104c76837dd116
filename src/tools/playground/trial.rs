//! Runs the editor's test files.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Outcome;
use super::scripts::{Scripts, failure};
use super::workspace::{Workspace, first_error};
use crate::tools::project::files;
use crate::tools::testing::{self, Record, TestFile};

/// How many of a test's last events are shown.
const LAST_EVENTS: usize = 200;

#[derive(Default, Serialize)]
pub(super) struct Results {
    tests: Vec<TestResult>,
    notes: BTreeSet<String>,
}

#[derive(Serialize)]
struct TestResult {
    name: String,
    failure: Option<String>,
    transcript: String,
}

pub(super) fn run_tests(workspace: &Workspace) -> Outcome<Results> {
    let scripts = Scripts::compile(workspace)?;
    let console = scripts.console();
    let mut results = Results::default();
    for source in workspace.sources_with(files::TEST_EXTENSION) {
        let TestFile { setup, tests, errors, .. } = TestFile::parse(&source, console.environment);
        if !errors.is_empty() {
            return Err(first_error(&errors, &source));
        }
        for test in tests {
            let mut world = scripts.new_game(Record::default())?;
            let steps = setup.iter().chain(&test.steps);
            for id in testing::scripted_objects_in(steps.clone(), &source, console.environment) {
                world.invite_unless_stored(id).map_err(failure)?;
            }
            let mut snapshots = Vec::new();
            let played = testing::play(steps.clone(), &source, &console, &mut world, &mut snapshots);
            let failure = played.err().map(|errors| {
                let mut report: String = errors.iter().map(|error| error.render(&source)).collect();
                let objects = console.environment.scripted_objects().map(|(object, _)| object);
                if let Some(step) = testing::unmet_expectation(steps, &errors)
                    && let Some(hint) =
                        testing::why_no_script_ran(step, &source, console.environment, objects, &mut world)
                {
                    report += &format!("hint: {hint}\n");
                }
                report
            });
            let record = &world.observer;
            results.notes.extend(record.not_simulated.iter().map(ToString::to_string));
            results.notes.extend(record.notes.iter().cloned());
            if !snapshots.is_empty() {
                results.notes.insert("the playground stores no snapshots, so it compares none".to_owned());
            }
            results.tests.push(TestResult {
                name: test.name,
                failure,
                transcript: record.transcript(LAST_EVENTS),
            });
        }
    }
    Ok(results)
}
