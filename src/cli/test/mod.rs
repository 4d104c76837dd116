//! `scrib test`

mod projects;
mod snapshots;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use projects::Suite;
pub(super) use projects::{add_plugins_beside, scripts_for};

use super::debug::debug_failed_test;
use super::disk::{self, Disk};
use super::output::{Kind, Outputs};
use super::program::Scripts;
use super::settings::Settings;
use super::{Failure, Outcome, Verdict, counted, even_if_unread};
use crate::base::diagnostic::{Diagnostic, one_line, printable};
use crate::base::source::Source;
use crate::game::world::{Happening, Hook, World};
use crate::tools::project::{Project, files};
use crate::tools::testing::{self, Case, Console, Coverage, Listener, Played, Record, TestFile, TestRun};

/// How many events a failure shows.
const LAST_EVENTS: usize = 12;

#[derive(clap::Args, Default)]
pub(super) struct Arguments {
    /// Test files, or folders to search for .mwtest files [default: the project's folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run only the tests whose name holds this text
    #[arg(short, long, value_name = "TEXT")]
    filter: Option<String>,
    /// Accept new and changed snapshots
    #[arg(long)]
    update: bool,
    /// Stop at the first failure or fault, with the debugger's console
    #[arg(long, conflicts_with_all = ["junit", "coverage"])]
    debug: bool,
    /// Write the results as JUnit XML too
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Show which lines the tests reach, and write them as LCOV
    #[arg(long, value_name = "FILE", num_args = ..=1, require_equals = true, default_missing_value = "lcov.info")]
    coverage: Option<PathBuf>,
    /// Replace those two files even if they are not such reports
    #[arg(long)]
    force: bool,
    /// The seed of `Random`
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    settings: Settings,
}

struct Runner<'a> {
    arguments: &'a Arguments,
    outputs: Outputs,
    cases: Vec<Case>,
    coverage: Coverage,
    notes: BTreeSet<String>,
    /// The fault that failed the last test, if one did.
    fault: Option<String>,
}

/// How a test is played under a debugger.
pub(super) struct Debugging<'a> {
    pub(super) hook: &'a dyn Hook<Record>,
    pub(super) listener: Listener,
}

/// A test, with its file and the scripts under test.
#[derive(Clone, Copy)]
pub(super) struct Staged<'a> {
    pub(super) run: TestRun<'a>,
    pub(super) file: &'a Path,
    pub(super) scripts: &'a Scripts,
}

impl Staged<'_> {
    /// Gives the report of a failure.
    pub(super) fn debug(self, debugging: &Debugging) -> Outcome<Option<String>> {
        Runner::new(&Arguments::default()).run_test(self, Some(debugging))
    }

    fn failure_report(self, errors: &[Diagnostic], world: &mut World<Record>) -> String {
        let hint = self.run.why_no_script_ran(errors, self.scripts.objects(), world);
        let mut report = testing::in_full(errors, self.run.source);
        let events = world.observer.transcript(LAST_EVENTS);
        if !events.is_empty() {
            report += "the last events:\n";
            report.extend(events.lines().map(|line| format!("    {line}\n")));
        }
        if let Some(hint) = hint {
            report += &format!("hint: {hint}\n");
        }
        if let Some(speaker) = world.speaker() {
            report += &format!(
                "note: the dialogue with `{speaker}` is open, so `MenuMode` is 1 and the clock stands\n"
            );
        }
        report
    }
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    if let (Some(junit), Some(coverage)) = (&arguments.junit, &arguments.coverage)
        && disk::future_identity(junit) == disk::future_identity(coverage)
    {
        return Err(Failure::on(
            "write",
            junit,
            "--junit and --coverage both name it; give each its own file",
        ));
    }
    let mut runner = Runner::new(arguments);
    for Suite { manifest, files } in projects::suites(&disk::expand_wildcards(&arguments.paths)?)? {
        let (project, notes) = projects::load(manifest, &files, &arguments.settings)?;
        runner.notes.extend(notes);
        runner.protect(&project, &files)?;
        let measured = arguments.coverage.is_some();
        if measured {
            runner.coverage.dialogue.start_project(&project).map_err(|error| error.to_string())?;
        }
        let scripts = Scripts::compile(project, Default::default(), |analysis| {
            if measured {
                runner.coverage.instrument(analysis);
            }
        })?;
        runner.notes.extend(scripts.notes());
        let console = scripts.console();
        files.iter().try_for_each(|file| runner.run_file(file, &scripts, &console))?;
    }
    runner.finish()
}

impl<'a> Runner<'a> {
    fn new(arguments: &'a Arguments) -> Self {
        Runner {
            arguments,
            outputs: Outputs::new(arguments.force),
            cases: Vec::new(),
            coverage: Coverage::default(),
            notes: BTreeSet::new(),
            fault: None,
        }
    }

    /// With `--debug`, no test runs after the first that fails.
    fn has_stopped(&self) -> bool {
        self.arguments.debug && self.cases.last().is_some_and(|case| case.failure.is_some())
    }

    /// Refuses a report's file before the tests run, not after.
    fn protect(&mut self, project: &Project, tests: &[PathBuf]) -> Outcome<()> {
        self.outputs.protect_project(project);
        for file in tests {
            self.outputs.protect(file);
        }
        if let Some(file) = &self.arguments.junit {
            self.outputs.check(file, Kind::Junit)?;
        }
        if let Some(file) = &self.arguments.coverage {
            self.outputs.check(file, Kind::Lcov)?;
        }
        Ok(())
    }

    fn run_file(&mut self, file: &Path, scripts: &Scripts, console: &Console) -> Outcome<()> {
        if self.has_stopped() {
            return Ok(());
        }
        let (source, storage) = files::read_source(&Disk, file, scripts.project.code_page)?;
        self.notes.extend(storage.doubt(file));
        let TestFile { setup, tests, errors } = TestFile::parse(&source, console.environment);
        if !errors.is_empty() {
            return self.record(&source, "(the file)", Some(testing::in_full(&errors, &source)));
        }
        let filter = self.arguments.filter.as_deref().unwrap_or_default().to_lowercase();
        for test in tests.iter().filter(|test| test.name.to_lowercase().contains(&filter)) {
            let run = TestRun { setup: &setup, test, source: &source, console };
            let staged = Staged { run, file, scripts };
            let failure = self.run_test(staged, None)?;
            self.record(&source, &test.name, failure)?;
            if self.has_stopped() {
                let fault = self.fault.take();
                let mut replayer = Runner::new(self.arguments);
                return even_if_unread(debug_failed_test(scripts, console, fault, |debugging| {
                    replayer.run_test(staged, Some(debugging)).map(drop)
                }));
            }
        }
        Ok(())
    }

    /// Gives the report of a failure.
    fn run_test(&mut self, staged: Staged, debugging: Option<&Debugging>) -> Outcome<Option<String>> {
        let Staged { run, scripts, .. } = staged;
        let record =
            debugging.map_or_else(Record::default, |debugging| Record::heard_by(debugging.listener.clone()));
        let mut world = World::new(run.console.environment, scripts, self.arguments.seed, record);
        if let Some(debugging) = debugging {
            world.attach(debugging.hook)?;
        }
        world.populate(scripts.cast()?)?;
        let Played { errors, snapshots } = run.play(&mut world)?;
        self.fault = world.observer.unexpected_fault();
        // A debugger has been told of a fault already, where it happened.
        if !errors.is_empty() && self.fault.is_none() {
            announce_failure(&errors, run.source, &mut world);
        }
        let report = if errors.is_empty() {
            self.check_snapshots(snapshots, staged, &mut world)?
        } else {
            staged.failure_report(&errors, &mut world)
        };
        self.coverage.dialogue.add(world.tallies());
        self.coverage.add(&world.observer.reached);
        self.notes.extend(world.observer.notes);
        Ok((!report.is_empty()).then_some(report))
    }

    fn record(&mut self, source: &Source, name: &str, failure: Option<String>) -> Outcome<()> {
        let outcome = if failure.is_some() { "FAIL" } else { "ok  " };
        even_if_unread(writeln!(
            io::stdout(),
            "{outcome} {}",
            one_line(&format!("{}: {name}", source.name()))
        ))?;
        self.cases.push(Case { file: reported_path(source.name()), name: name.to_owned(), failure });
        Ok(())
    }

    fn finish(self) -> Outcome {
        if self.cases.is_empty() {
            return Err("no test was found; a filter must be a part of a test's name".into());
        }
        let mut text = String::new();
        let failures: Vec<_> =
            self.cases.iter().filter_map(|case| Some((&case.name, case.failure.as_ref()?))).collect();
        text.extend(failures.iter().map(|(name, report)| format!("\n---- {name}\n{report}")));
        text.extend(self.notes.iter().map(|note| format!("note: {note}\n")));
        if let Some(file) = &self.arguments.junit {
            self.outputs.write(file, Kind::Junit, testing::junit(&self.cases).as_bytes())?;
        }
        if let Some(file) = &self.arguments.coverage {
            self.outputs.write(file, Kind::Lcov, self.coverage.lcov(reported_path).as_bytes())?;
            text += &format!("\n{}", self.coverage.summary());
        }
        let (all, failed) = (self.cases.len(), failures.len());
        let summary = format!("{}: {} passed, {failed} failed", counted(all, "test"), all - failed);
        even_if_unread(writeln!(io::stdout(), "{}\n{summary}", printable(&text)))?;
        Ok(Verdict::failed_if(failed > 0))
    }
}

fn announce_failure(errors: &[Diagnostic], source: &Source, world: &mut World<Record>) {
    let span = errors.first().map(|error| error.span).unwrap_or_default();
    // The test is over, whether or not the debugger abandons it.
    _ = world.announce(Happening::Failure { source, span, message: &testing::in_brief(errors) });
}

/// The path of a source in JUnit and LCOV files.
fn reported_path(name: &str) -> String {
    files::with_slashes(&disk::from_repository(Path::new(name)))
}
