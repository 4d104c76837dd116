//! What `launch` asks for: a project's run or its tests, which can be played as often as stepping back needs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::Deserialize;

use super::Adapter;
use super::wire::Outbox;
use crate::base::diagnostic::Severity;
use crate::base::source::Source;
use crate::cli::disk::Disk;
use crate::cli::program::Scripts;
use crate::cli::run::Game;
use crate::cli::test::{self, Debugging, Staged};
use crate::cli::{Failure, Outcome, Verdict};
use crate::game::world::Happening;
use crate::tools::debug::{Attached, Debugger, Reason};
use crate::tools::project::{Manifest, files};
use crate::tools::testing::{self, Listener, Record, TestFile, TestRun};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Arguments {
    project: Option<PathBuf>,
    program: Option<PathBuf>,
    test: Option<PathBuf>,
    name: Option<String>,
    line: Option<usize>,
    frames: Option<u64>,
    stop_on_entry: Option<bool>,
    no_debug: Option<bool>,
}

pub(super) struct Launched {
    pub(super) scripts: Scripts,
    pub(super) no_debug: bool,
    stops_on_entry: bool,
    work: Work,
}

enum Work {
    Run {
        game: Game,
        frames: Option<u64>,
    },
    /// The file has only the tests that were asked for.
    Tests {
        path: PathBuf,
        source: Source,
        file: TestFile,
    },
}

/// Paths are taken from the working folder, before that changes.
fn existing(path: Option<PathBuf>) -> Outcome<Option<PathBuf>> {
    let path = path.filter(|path| !path.as_os_str().is_empty());
    path.map(|path| {
        path.canonicalize().map(files::in_ordinary_form).map_err(|error| Failure::on("open", &path, error))
    })
    .transpose()
}

impl Launched {
    pub(super) fn open(arguments: Arguments, outbox: &Outbox) -> Result<Launched, String> {
        let before = std::env::current_dir();
        let launched = Launched::load(arguments).map_err(|failure| {
            // Another `launch` may follow.
            _ = before.and_then(std::env::set_current_dir);
            failure.to_string()
        })?;
        let Scripts { project, broken, .. } = &launched.scripts;
        for unit in broken.iter().filter_map(|id| project.script(id)) {
            let diagnostics = unit.analyze(&project.environment).diagnostics.into_sorted();
            for error in diagnostics.iter().filter(|found| found.severity == Severity::Error) {
                outbox.print("stderr", &error.render(&unit.source));
            }
        }
        for note in launched.scripts.notes() {
            outbox.print("console", &format!("note: {note}"));
        }
        Ok(launched)
    }

    fn load(arguments: Arguments) -> Outcome<Launched> {
        let (project, mut program) = (existing(arguments.project)?, existing(arguments.program)?);
        let name = arguments.name.filter(|_| arguments.test.is_some());
        // An editor may pass whichever file is open.
        let test = existing(arguments.test)?
            .or_else(|| program.take_if(|file| files::has_extension(file, &[files::TEST_EXTENSION])));
        let project = project
            .or_else(|| program.take_if(|path| path.is_dir() || files::has_extension(path, &["toml"])));
        let mut root = None;
        if let Some(path) = project.as_ref().or(test.as_ref()).or(program.as_ref()) {
            let folder = if path.is_dir() { path } else { files::folder_of(path) };
            std::env::set_current_dir(folder).map_err(|error| Failure::on("open", folder, error))?;
            root = Manifest::find(&Disk, Path::new("."))?.file;
        }
        let (scripts, work) = if let Some(path) = test {
            let scripts = test::scripts_for(&path, Path::new("."))?;
            let (source, _) = files::read_source(&Disk, &path, scripts.project.code_page)?;
            let mut file = TestFile::parse(&source, &scripts.project.environment);
            choose_tests(&mut file, &source, name.as_deref(), arguments.line)?;
            (scripts, Work::Tests { path, source, file })
        } else {
            // A folder without a scrib.toml is a project of the scripts in it.
            let game = Game::of(Vec::from_iter(program.or(project.filter(|_| root.is_none()))));
            let scripts = game.scripts()?;
            game.require_script(&scripts)?;
            (scripts, Work::Run { game, frames: arguments.frames })
        };
        let (no_debug, stops_on_entry) =
            (arguments.no_debug == Some(true), arguments.stop_on_entry == Some(true));
        Ok(Launched { scripts, no_debug, stops_on_entry, work })
    }

    /// Gives no outcome if the editor has ended the run.
    pub(super) fn play(&self, debugger: &RefCell<Debugger>, adapter: &RefCell<Adapter>) -> Option<Outcome> {
        let (outbox, is_muted) = (Rc::clone(&adapter.borrow().outbox), Rc::clone(&adapter.borrow().is_muted));
        let listener: Listener = Rc::new(move |line| {
            if !is_muted.get() {
                outbox.print("stdout", line);
            }
        });
        let console = self.scripts.console();
        let attached = Attached { debugger, frontend: adapter, console: &console };
        debugger.borrow_mut().is_off = self.no_debug;
        if self.stops_on_entry {
            debugger.borrow_mut().halt(Reason::Entry);
        }
        loop {
            let debugging = Debugging { hook: &attached, listener: Rc::clone(&listener) };
            let outcome = match &self.work {
                Work::Run { game, frames } => self.run(game, *frames, &debugging, debugger),
                Work::Tests { path, source, file } => {
                    let tests = file.tests.iter().map(|test| {
                        let run = TestRun { setup: &file.setup, test, source, console: &console };
                        Staged { run, file: path, scripts: &self.scripts }
                    });
                    run_tests(tests, &debugging, debugger)
                }
            };
            if !debugger.borrow_mut().rewind() {
                return (!debugger.borrow().has_quit()).then_some(outcome);
            }
        }
    }

    fn run(
        &self,
        game: &Game,
        frames: Option<u64>,
        debugging: &Debugging,
        debugger: &RefCell<Debugger>,
    ) -> Outcome {
        let mut world =
            game.world_with_guests(&self.scripts, Record::heard_by(Rc::clone(&debugging.listener)))?;
        world.attach(debugging.hook)?;
        let mut has_faulted = false;
        for number in 1..=frames.unwrap_or(u64::MAX) {
            // As `scrib run` does, it plays one frame, unless the user is waiting for something to happen.
            if frames.is_none() && number > 1 && !debugger.borrow_mut().wants_another_frame(&world) {
                break;
            }
            world.announce(Happening::Frame(number)).map_err(|abandoned| abandoned.to_string())?;
            world.unattended_frame()?;
            has_faulted |= world.observer.forget_all();
        }
        Ok(Verdict::failed_if(has_faulted || !self.scripts.broken.is_empty()))
    }
}

fn run_tests<'a>(
    tests: impl Iterator<Item = Staged<'a>>,
    debugging: &Debugging,
    debugger: &RefCell<Debugger>,
) -> Outcome {
    let mut verdict = Verdict::Success;
    for staged in tests {
        let report = staged.debug(debugging)?;
        if debugger.borrow().has_quit() {
            break;
        }
        match report {
            None => (debugging.listener)(&format!("ok   {}", staged.run.test.name)),
            Some(report) => {
                (debugging.listener)(&format!("FAIL {}\n{report}", staged.run.test.name));
                verdict = Verdict::ScriptFailed;
            }
        }
    }
    Ok(verdict)
}

/// With neither a name nor a line, all of them stay. VS Code always sends its configuration's label as `name`, so the name
/// counts only when nothing else decides.
fn choose_tests(
    file: &mut TestFile,
    source: &Source,
    name: Option<&str>,
    line: Option<usize>,
) -> Outcome<()> {
    if !file.errors.is_empty() {
        return Err(testing::in_full(&file.errors, source).into());
    }
    let refuse = |cause: String| Err(Failure::on("debug", Path::new(source.name()), cause));
    if file.tests.is_empty() {
        return refuse("it has no test".to_owned());
    }
    if let Some(line) = line {
        file.tests
            .retain(|test| (source.line_at(test.span.start)..=source.line_at(test.span.end)).contains(&line));
        if file.tests.is_empty() {
            return refuse(format!("its line {line} is in no test"));
        }
    } else if let Some(name) = name
        && file.tests.len() > 1
    {
        let names = Vec::from_iter(file.tests.iter().map(|test| format!("\"{}\"", test.name))).join(", ");
        file.tests.retain(|test| test.name.eq_ignore_ascii_case(name));
        if file.tests.is_empty() {
            return refuse(format!("it has no test \"{name}\"; give a `line`, or as `name` one of {names}"));
        }
    }
    Ok(())
}
