//! A game that the page plays, a few frames or one act at a time.

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::Outcome;
use super::scripts::Scripts;
use super::variables::{Variable, variables};
use super::workspace::Workspace;
use crate::base::name::spelling;
use crate::base::source::Source;
use crate::game::world::{Event, Observer, World};
use crate::runtime::vm::HostError;
use crate::tools::project::files;
use crate::tools::testing::{self, Act, Console, StepKind, TestFile};

/// The lines of one answer. A loop can send any number of messages in a frame.
const MOST_LINES: usize = 200;
const MOST_SUGGESTIONS: usize = 6;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Action {
    /// Stops early at a question or a fault.
    Frames(u32),
    /// A button of the open question, counted from 0.
    Press(usize),
    /// A line as `scrib repl` takes it.
    Type(String),
}

/// What has happened since the last one, and how things stand now.
#[derive(Serialize)]
pub(super) struct View {
    frame: u64,
    lines: Vec<Line>,
    buttons: Vec<String>,
    variables: Vec<Variable>,
    /// Lines for the console that are likely to make something happen.
    suggestions: Vec<String>,
}

#[derive(Serialize)]
struct Line {
    kind: LineKind,
    frame: u64,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
enum LineKind {
    Message,
    Call,
    Value,
    Note,
    Fault,
}

#[derive(Default)]
struct Log {
    /// How many frames have run, with the one that is running.
    frame: u64,
    lines: Vec<Line>,
    left_out: usize,
    has_faulted: bool,
}

impl Log {
    fn write(&mut self, kind: LineKind, text: String) {
        if self.lines.len() < MOST_LINES || kind == LineKind::Fault && !self.has_faulted {
            self.lines.push(Line { kind, frame: self.frame, text });
        } else {
            self.left_out += 1;
        }
        self.has_faulted |= kind == LineKind::Fault;
    }

    fn take(&mut self) -> Vec<Line> {
        let Log { frame, mut lines, left_out, .. } =
            std::mem::replace(self, Log { frame: self.frame, ..Log::default() });
        if left_out > 0 {
            lines.push(Line {
                kind: LineKind::Note,
                frame,
                text: format!("{left_out} more lines are left out"),
            });
        }
        lines
    }
}

impl Observer for Log {
    fn on_event(&mut self, event: Event) -> Result<(), HostError> {
        match event {
            // Scripts ask the same questions in every frame.
            Event::Call { answer: Some(_), .. } => {}
            Event::Message { text, .. } => self.write(LineKind::Message, text),
            Event::Report(text) => self.write(LineKind::Value, text),
            Event::Note(_) | Event::NotSimulated(_) => self.write(LineKind::Note, event.to_string()),
            Event::Fault { .. } => self.write(LineKind::Fault, event.to_string()),
            _ => self.write(LineKind::Call, event.with_its_object()),
        }
        Ok(())
    }
}

struct Game<'a> {
    world: World<'a, Log>,
    console: Console<'a>,
    suggestions: Vec<String>,
}

self_cell::self_cell! {
    pub(super) struct Session {
        owner: Scripts,
        #[not_covariant]
        dependent: Game,
    }
}

impl Session {
    /// Starts what `scrib run` would.
    pub(super) fn start(workspace: &Workspace) -> Outcome<Session> {
        Session::try_new(Scripts::compile(workspace)?, |scripts| {
            let mut world = scripts.new_game(Log::default())?;
            let project = &scripts.project;
            for id in project.stray_scripts(scripts.compiled.names()) {
                world.start_alone(id)?;
            }
            for (object, _) in project.environment.scripted_objects() {
                world.invite(object)?;
            }
            Ok(Game { world, console: scripts.console(), suggestions: suggestions(workspace, scripts) })
        })
    }

    pub(super) fn play(&mut self, action: Action) -> Outcome<View> {
        self.with_dependent_mut(|scripts, game| {
            match action {
                Action::Frames(count) => game.run(count)?,
                Action::Press(button) if button < game.world.buttons().len() => game.world.press(button),
                Action::Press(button) => return Err(format!("there is no button {button}").into()),
                Action::Type(line) => game.type_line(&line),
            }
            Ok(game.view(scripts))
        })
    }
}

impl Game<'_> {
    fn run(&mut self, frames: u32) -> Outcome<()> {
        for _ in 0..frames {
            self.world.observer.frame += 1;
            self.world.unattended_frame()?;
            if !self.world.buttons().is_empty() || self.world.observer.has_faulted {
                break;
            }
        }
        Ok(())
    }

    /// A mistake is shown, and the game goes on.
    fn type_line(&mut self, line: &str) {
        let source = Source::new("console", line.trim());
        let shown = self.console.look_at(source.text(), &mut self.world).map(|shown| shown.map(Some));
        let shown = shown.unwrap_or_else(|| {
            testing::perform_typed(&source, &self.console, &mut self.world)
                .map_err(|errors| testing::in_full(&errors, &source))
        });
        match shown {
            Ok(Some(value)) => self.world.observer.write(LineKind::Value, value),
            Ok(None) => {}
            Err(error) => self.world.observer.write(LineKind::Fault, error.trim_end().to_owned()),
        }
    }

    fn view(&mut self, scripts: &Scripts) -> View {
        View {
            frame: self.world.observer.frame,
            lines: self.world.observer.take(),
            buttons: self.world.buttons().to_vec(),
            variables: variables(&self.world, &self.console, scripts),
            suggestions: self.suggestions.clone(),
        }
    }
}

/// What the tests do to the game, and activating each object that has a script.
fn suggestions(workspace: &Workspace, scripts: &Scripts) -> Vec<String> {
    let environment = &scripts.project.environment;
    let mut lines = IndexSet::new();
    for source in workspace.sources_with(files::TEST_EXTENSION) {
        for step in TestFile::parse(&source, environment).steps() {
            let text = source.slice(step.span);
            match step.kind {
                StepKind::Act(Act::Wait(_) | Act::Press(_) | Act::Start(_)) => {}
                StepKind::Act(_) | StepKind::Statements if !text.contains('\n') => {
                    lines.insert(text.to_owned());
                }
                _ => {}
            }
        }
    }
    lines.extend(environment.scripted_objects().map(|(object, _)| format!("activate {}", spelling(object))));
    lines.into_iter().take(MOST_SUGGESTIONS).collect()
}
