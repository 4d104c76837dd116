//! Runs the editor's test files.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Outcome;
use super::scripts::Scripts;
use super::workspace::{Workspace, first_error};
use crate::tools::project::files;
use crate::tools::testing::{self, Played, Record, TestFile, TestRun};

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
        let TestFile { setup, tests, errors } = TestFile::parse(&source, console.environment);
        if !errors.is_empty() {
            return Err(first_error(&errors, &source));
        }
        for test in tests {
            let mut world = scripts.new_game(Record::default())?;
            let run = TestRun { setup: &setup, test: &test, source: &source, console: &console };
            let Played { errors, snapshots } = run.play(&mut world)?;
            let mut report = testing::in_full(&errors, &source);
            let objects = console.environment.scripted_objects().map(|(object, _)| object);
            if let Some(hint) = run.why_no_script_ran(&errors, objects, &mut world) {
                report += &format!("hint: {hint}\n");
            }
            results.notes.extend(world.observer.notes.iter().cloned());
            if !snapshots.is_empty() {
                results.notes.insert("the playground stores no snapshots, so it compares none".to_owned());
            }
            results.tests.push(TestResult {
                name: test.name,
                failure: (!errors.is_empty()).then_some(report),
                transcript: world.observer.transcript(LAST_EVENTS),
            });
        }
    }
    Ok(results)
}
