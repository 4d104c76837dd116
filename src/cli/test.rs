//! `scrib test`

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::debug::debug_failed_test;
use super::disk::{self, Disk};
use super::output::{Kind, Outputs};
use super::program::Scripts;
use super::settings::Settings;
use super::{Failure, Outcome, Verdict, counted, dis, even_if_unread};
use crate::base::diagnostic::{Diagnostic, codes, one_line, printable};
use crate::base::source::{Source, Span};
use crate::compiler::Options;
use crate::game::world::{Happening, Hook, World};
use crate::tools::project::{Manifest, Project, files};
use crate::tools::testing::{
    self, Case, Console, Coverage, Listener, Record, Snapshot, Step, Test, TestFile,
};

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

/// A test, and all that it takes to play it.
#[derive(Clone, Copy)]
pub(super) struct Staged<'a> {
    pub(super) setup: &'a [Step],
    pub(super) test: &'a Test,
    pub(super) file: &'a Path,
    pub(super) source: &'a Source,
    pub(super) scripts: &'a Scripts,
    pub(super) console: &'a Console<'a>,
}

impl Staged<'_> {
    /// Gives the report of a failure.
    pub(super) fn debug(self, debugging: &Debugging) -> Outcome<Option<String>> {
        Runner::new(&Arguments::default()).run_test(self, Some(debugging))
    }
}

/// The scripts of the project in `folder`, as the tests in `file` see them.
pub(super) fn scripts_for(file: &Path, folder: &Path) -> Outcome<Scripts> {
    let (project, _) = load(manifest_in(folder)?, &[file.to_owned()], &Settings::default())?;
    Scripts::compile(project, Default::default(), |_| {})
}

/// Also gives notes.
fn load(mut manifest: Manifest, tests: &[PathBuf], settings: &Settings) -> Outcome<(Project, Vec<String>)> {
    let notes = add_plugins_beside(tests, &mut manifest, settings)?;
    let mut project = settings.load_project(|loader| loader.with_manifest(manifest, None))?;
    project.let_questions_take_turns();
    Ok((project, notes))
}

/// That of the nearest project, or else one for the scripts in `folder`.
fn manifest_in(folder: &Path) -> Outcome<Manifest> {
    let mut manifest = Manifest::find(&Disk, folder)?;
    if manifest.file.is_none() {
        manifest.sources.push(folder.to_owned());
    }
    Ok(manifest)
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
    for (manifest, files) in by_project(&disk::expand_wildcards(&arguments.paths)?)?.into_values() {
        let (project, notes) = load(manifest, &files, &arguments.settings)?;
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

/// A test file belongs to the nearest project, or else sees the scripts and the plugins in its own folder.
fn by_project(paths: &[PathBuf]) -> Outcome<IndexMap<PathBuf, (Manifest, Vec<PathBuf>)>> {
    let root = Manifest::find(&Disk, Path::new("."))?
        .file
        .map_or(".".into(), |file| files::folder_of(&file).to_owned());
    let mut projects = IndexMap::new();
    for path in if paths.is_empty() { std::slice::from_ref(&root) } else { paths } {
        let found = files::find(&Disk, path, |file| files::has_extension(file, &[files::TEST_EXTENSION]))?;
        if found.is_empty() {
            return Err(Failure::on("test", path, "it holds no .mwtest files"));
        }
        for file in found {
            let folder = files::folder_of(&file);
            let manifest = manifest_in(folder)?;
            let key = manifest.file.clone().unwrap_or(folder.to_owned());
            projects.entry(key).or_insert((manifest, Vec::new())).1.push(file);
        }
    }
    Ok(projects)
}

/// Where there are scripts and a `scrib.toml` or a `--load` to name plugins, one that lies about may be an old output.
/// Gives a note for each plugin that is there in both forms.
pub(super) fn add_plugins_beside(
    tests: &[PathBuf],
    manifest: &mut Manifest,
    settings: &Settings,
) -> Outcome<Vec<String>> {
    let is_code = |file: &PathBuf| {
        !files::has_extension(file, &[files::DECLARATIONS_EXTENSION, files::RESULT_EXTENSION])
    };
    let is_chosen =
        manifest.file.is_some() || settings.load.iter().any(|file| files::is_read_as_plugin(file));
    if is_chosen && files::sources_in(&Disk, &manifest.sources)?.iter().any(is_code) {
        return Ok(Vec::new());
    }
    let folders = BTreeSet::from_iter(tests.iter().map(|test| files::folder_of(test)));
    let mut plugins = Vec::from_iter(folders.into_iter().flat_map(|folder| files::plugins_in(&Disk, folder)));
    let binary = Vec::from_iter(plugins.iter().filter(|file| files::is_plugin(file)).cloned());
    let mut notes = Vec::new();
    plugins.retain(|file| {
        let same = binary.iter().find(|binary| files::is_json_form_of(file, binary));
        notes.extend(
            same.map(|binary| format!("the tests use {}, and not {}", binary.display(), file.display())),
        );
        same.is_none()
    });
    // They come first, so that a script in a file of its own takes the place of a plugin's.
    manifest.sources.splice(..0, plugins);
    Ok(notes)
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
            return self.record(&source, "(the file)", Some(rendered(&errors, &source)));
        }
        let filter = self.arguments.filter.as_deref().unwrap_or_default().to_lowercase();
        for test in tests.iter().filter(|test| test.name.to_lowercase().contains(&filter)) {
            let staged = Staged { setup: &setup, test, file, source: &source, scripts, console };
            let failure = self.run_test(staged, None)?;
            self.record(&source, &test.name, failure)?;
            if self.has_stopped() {
                let fault = self.fault.take();
                let mut replayer = Runner::new(self.arguments);
                return debug_failed_test(scripts, console, fault, |debugging| {
                    replayer.run_test(staged, Some(debugging)).map(drop)
                });
            }
        }
        Ok(())
    }

    /// Gives the report of a failure.
    fn run_test(&mut self, staged: Staged, debugging: Option<&Debugging>) -> Outcome<Option<String>> {
        let Staged { setup, test, file, source, scripts, console } = staged;
        let record =
            debugging.map_or_else(Record::default, |debugging| Record::heard_by(debugging.listener.clone()));
        let mut world = World::new(console.environment, scripts, self.arguments.seed, record);
        if let Some(debugging) = debugging {
            world.attach(debugging.hook).map_err(super::run::failure)?;
        }
        world.populate(scripts.cast()?).map_err(super::run::failure)?;
        let steps = setup.iter().chain(&test.steps);
        for id in testing::scripted_objects_in(steps.clone(), source, console.environment) {
            world.invite_unless_stored(id).map_err(super::run::failure)?;
        }
        let mut snapshots = Vec::new();
        let played = testing::play(steps.clone(), source, console, &mut world, &mut snapshots);
        self.fault = world.observer.unexpected_fault();
        // A debugger has been told of a fault already, where it happened.
        if let (Err(errors), None) = (&played, &self.fault) {
            announce_failure(errors, source, &mut world);
        }
        let unmet = played.as_ref().err().and_then(|errors| testing::unmet_expectation(steps, errors));
        let hint = unmet.and_then(|step| {
            testing::why_no_script_ran(step, source, console.environment, scripts.objects(), &mut world)
        });
        let open_dialogue = world.speaker().map(str::to_owned);
        self.coverage.dialogue.add(world.tallies());
        let record = std::mem::take(&mut world.observer);
        self.coverage.add(&record.reached);
        self.notes.extend(record.not_simulated.iter().map(ToString::to_string));
        self.notes.extend(record.notes.iter().cloned());
        if let Err(errors) = played {
            let events: String =
                record.transcript(LAST_EVENTS).lines().map(|line| format!("    {line}\n")).collect();
            let heading = if events.is_empty() { "" } else { "the last events:\n" };
            let hint = hint.map_or(String::new(), |hint| format!("hint: {hint}\n"));
            let menu = open_dialogue.map_or(String::new(), |speaker| {
                format!(
                    "note: the dialogue with `{speaker}` is open, so `MenuMode` is 1 and the clock stands\n"
                )
            });
            return Ok(Some(format!("{}{heading}{events}{hint}{menu}", rendered(&errors, source))));
        }
        let folder = files::folder_of(file).join("snapshots").join(file.file_stem().unwrap_or_default());
        let mut stems = files::Stems::default();
        let mut reports = String::new();
        for (span, snapshot) in snapshots {
            let (path, text) = match snapshot {
                Snapshot::Transcript(text) => (stems.claim(&folder, &test.name, "txt"), Some(text)),
                Snapshot::Code(id) => (stems.claim(&folder, &id, "dis"), listing(&id, &scripts.project)),
            };
            let report = match text {
                Some(text) => self.compare(&path, &text, source, span)?,
                None => codes::TEST_FAILED.at(span, "there is no such script").render(source),
            };
            if !report.is_empty() {
                announce_failure(
                    &[codes::TEST_FAILED.at(span, "the snapshot does not match")],
                    source,
                    &mut world,
                );
            }
            reports += &report;
        }
        Ok(Some(reports).filter(|reports| !reports.is_empty()))
    }

    /// Gives a report with the difference, or nothing.
    fn compare(&mut self, path: &Path, new: &str, source: &Source, span: Span) -> Outcome<String> {
        let old = path.exists().then(|| files::read_text(&Disk, path)).transpose()?;
        if old.as_deref() == Some(new) {
            return Ok(String::new());
        }
        if self.arguments.update {
            self.notes.insert(format!("wrote {}", path.display()));
            return self.outputs.write(path, Kind::Snapshot, new.as_bytes()).map(|()| String::new());
        }
        let message = if old.is_some() { "the snapshot has changed" } else { "there is no snapshot yet" };
        let changed = codes::TEST_FAILED
            .at(span, message)
            .with_hint("if what follows is right, accept it with `--update`");
        Ok(changed.render(source) + &super::diff(path, &old.unwrap_or_default(), new))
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

fn rendered(errors: &[Diagnostic], source: &Source) -> String {
    errors.iter().map(|error| error.render(source)).collect()
}

/// Compiled afresh, since the code under test may count its lines.
fn listing(id: &str, project: &Project) -> Option<String> {
    let compiled = project.script(id)?.analyze(&project.environment).generate(&Options::default()).script?;
    Some(dis::listing(&compiled.into(), project.environment.functions()))
}
