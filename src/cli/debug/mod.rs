//! The debugger at a console: in `scrib repl`, and in `scrib test --debug`.

mod commands;
mod failed_test;
mod lines;

use std::cell::Cell;
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

pub(super) use commands::{Command, USAGES};
pub(super) use failed_test::debug_failed_test;
pub(super) use lines::Lines;

use super::disk::Disk;
use super::program::Scripts;
use super::{Failure, Outcome};
use crate::base::diagnostic::printable;
use crate::game::world::Observer;
use crate::tools::debug::{self, Breakpoints, Frame, Frontend, Reason, Resume, Session};
use crate::tools::project::files;
use crate::tools::testing::TestFile;

/// Talks to the user while the world is stopped.
pub(super) struct Prompt<'a> {
    pub(super) lines: &'a mut Lines,
    pub(super) scripts: &'a Scripts,
    /// A console's own lines are not kept, so only a test can be played again.
    pub(super) can_replay: bool,
    pub(super) stops: usize,
    /// Whether a test's events are not shown, because the user has seen them already.
    is_muted: Rc<Cell<bool>>,
    /// Why the terminal could not be used, which ends the run.
    pub(super) failure: Option<Failure>,
}

impl<'a> Prompt<'a> {
    pub(super) fn new(lines: &'a mut Lines, scripts: &'a Scripts, can_replay: bool) -> Self {
        Prompt { lines, scripts, can_replay, stops: 0, is_muted: Rc::default(), failure: None }
    }

    fn converse(&mut self, reason: &Reason, session: &mut Session<impl Observer>) -> Outcome<Resume> {
        show(Ok(announcement(reason, session.frames().first())))?;
        while let Some(line) = self.lines.read("(stopped) ")? {
            let said = match Command::parse(&line) {
                Some(Command::Resume(Resume::StepBack | Resume::ContinueBack | Resume::Restart))
                    if !self.can_replay =>
                {
                    Err("only `scrib test --debug` and editors can go back".to_owned())
                }
                Some(Command::Resume(resume)) => {
                    self.is_muted.set(resume.goes_back());
                    return Ok(resume);
                }
                Some(command) => self.obey(command, session),
                None if line.is_empty() => continue,
                None => session.carry_out(&line, Some(0)).map(|shown| shown.value),
            };
            show(said)?;
        }
        Ok(Resume::Quit)
    }
}

impl<O: Observer> Frontend<O> for Prompt<'_> {
    fn stopped(&mut self, reason: &Reason, session: &mut Session<O>) -> Resume {
        self.stops += 1;
        self.is_muted.set(false);
        self.converse(reason, session).unwrap_or_else(|failure| {
            self.failure = Some(failure);
            Resume::Quit
        })
    }

    fn log(&mut self, line: &str) {
        self.failure = show(Ok(line.to_owned())).err();
    }
}

/// Prints an answer, which may be empty, or a mistake.
pub(super) fn show(said: Result<String, String>) -> Outcome<()> {
    match said {
        Ok(text) if text.is_empty() => Ok(()),
        Ok(text) => Ok(writeln!(io::stdout(), "{}", printable(text.trim_end()))?),
        Err(cause) => Ok(writeln!(io::stderr(), "error: {}", printable(&cause))?),
    }
}

fn announcement(reason: &Reason, frame: Option<&Frame>) -> String {
    let why = match reason {
        Reason::Entry | Reason::Step | Reason::Pause => String::new(),
        Reason::Breakpoint { id, note: None } => format!("breakpoint {id}\n"),
        Reason::Breakpoint { id, note: Some(note) } => format!("breakpoint {id}: {note}\n"),
        Reason::Changed { id, change } => format!("watch {id}: {change}\n"),
        Reason::Fault(cause) => format!("fault: {cause}\n"),
        Reason::Failure(cause) => format!("failed: {cause}\n"),
    };
    let Some(frame) = frame else { return why };
    let text = frame.place.as_ref().map_or("", |place| &place.text);
    format!("{why}{}\n    {text}", whereabouts(frame))
}

fn whereabouts(frame: &Frame) -> String {
    match &frame.place {
        Some(place) => format!("{}:{} in {}", place.file, place.line, frame.name),
        None => frame.name.clone(),
    }
}

/// For each of `lines`, the first line from there on at which the world can stop, or why there is none.
pub(super) fn place_breakpoints(
    file: &Path,
    lines: &[usize],
    scripts: &Scripts,
    breakpoints: &mut Breakpoints,
) -> Vec<Result<usize, String>> {
    let project = &scripts.project;
    let mut stops = debug::lines_with_code(project, |name| breakpoints.is_same_file(file, name));
    if files::has_extension(file, &[files::TEST_EXTENSION])
        && let Ok((source, _)) = files::read_source(&Disk, file, project.code_page)
    {
        let tests = TestFile::parse(&source, &project.environment);
        stops.extend(tests.steps().map(|step| source.line_at(step.span.start)));
    }
    let mut broken = scripts.broken.iter().filter_map(|id| project.script(id));
    let broken = broken.find(|unit| breakpoints.is_same_file(file, unit.source.name()));
    let place = |&line: &usize| match stops.range(line..).next() {
        // The next line with code may be in another script than the one that was meant.
        next if let Some(unit) = broken.filter(|_| next != Some(&line)) => {
            Err(format!("line {line} has no code that can run, and the script `{}` has errors", unit.id))
        }
        Some(&stop) => Ok(stop),
        None if stops.is_empty() => Err(format!("no script that can run has code in {}", file.display())),
        None => Err(format!("{} has no code at line {line} or after it", file.display())),
    };
    lines.iter().map(place).collect()
}
