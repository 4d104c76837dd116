//! The debugger: it decides where a world stops, and shows and changes what is there.
//!
//! It runs inside the world's hook, and a stop is a call of the [`Frontend`], which returns when the user goes on.

mod breakpoints;
mod calls;
mod evaluate;
mod frames;
mod history;
mod library;
mod operators;
mod stepping;
mod stopping;
mod typed_line;
mod variable;
mod watches;

use std::cell::RefCell;

pub(crate) use breakpoints::{Breakpoint, Breakpoints};
pub(crate) use frames::{Frame, Scope, Shown};
use history::History;
pub(crate) use library::{compile_with_probes, lines_with_code};
use stepping::Stepping;
pub(crate) use stepping::Stride;
pub(crate) use variable::Variable;
pub(crate) use watches::Watch;

use crate::base::limits;
use crate::game::world::{Abandoned, Happening, Hook, Observer, World};
use crate::runtime::bytecode::debug::Point;
use crate::tools::project::FileSystem;
use crate::tools::testing::Console;

/// The console or the editor.
pub(crate) trait Frontend<O> {
    /// Returns when the user goes on.
    fn stopped(&mut self, reason: &Reason, session: &mut Session<O>) -> Resume;

    /// Called now and then while the world runs, so that the user can pause or end it.
    fn poll(&mut self, _session: &mut Session<O>) -> Result<(), Abandoned> {
        Ok(())
    }

    /// Shows a log point's line.
    fn log(&mut self, line: &str);
}

/// Why the world has stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Entry,
    Step,
    Pause,
    /// `note` says why its condition could not be worked out, if that is so.
    Breakpoint {
        id: usize,
        note: Option<String>,
    },
    Changed {
        id: usize,
        change: String,
    },
    Fault(String),
    Failure(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resume {
    Continue,
    Step(Stride),
    StepBack,
    /// Back to the last breakpoint or change, or else to the start.
    ContinueBack,
    Restart,
    Quit,
}

impl Resume {
    /// Whether it replays what the user has seen already.
    pub(crate) fn goes_back(self) -> bool {
        matches!(self, Resume::StepBack | Resume::ContinueBack)
    }
}

/// Which faults stop the world.
pub(crate) enum FaultStops {
    All,
    None,
    /// The one with this text. A test may expect the others.
    Only(String),
}

/// What the debugger is waiting for, apart from breakpoints.
enum Motion {
    Run,
    /// It stops at the next chance.
    Halt(Reason),
    /// A pause has found no line in a whole frame, since every script is waiting.
    PauseAnywhere,
    Step(Stepping),
    Quit,
}

/// What lasts from one stop to the next, and from one world to its replay.
pub(crate) struct Debugger {
    pub(crate) breakpoints: Breakpoints,
    pub(crate) watches: Vec<Watch>,
    pub(crate) fault_stops: FaultStops,
    pub(crate) stops_at_failure: bool,
    /// Nothing stops the world, but the front end can still end it.
    pub(crate) is_off: bool,
    /// How many frames have been played since the last stop, only in the hope of another.
    extra_frames: u32,
    motion: Motion,
    history: History,
    /// The test step or the game's frame that the world is in.
    outermost: Option<Frame>,
    last_id: usize,
}

impl Debugger {
    pub(crate) fn new(fs: &'static dyn FileSystem) -> Debugger {
        Debugger {
            breakpoints: Breakpoints::new(fs),
            watches: Vec::new(),
            fault_stops: FaultStops::All,
            stops_at_failure: true,
            is_off: false,
            extra_frames: 0,
            motion: Motion::Run,
            history: History::default(),
            outermost: None,
            last_id: 0,
        }
    }

    /// For a breakpoint or a watch.
    pub(crate) fn new_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    /// Stops the world at its next line.
    pub(crate) fn halt(&mut self, reason: Reason) {
        self.motion = Motion::Halt(reason);
    }

    /// Forgets a step that has not ended.
    pub(crate) fn cancel_step(&mut self) {
        self.motion = Motion::Run;
    }

    pub(crate) fn is_stepping(&self) -> bool {
        matches!(self.motion, Motion::Step(_) | Motion::Halt(_) | Motion::PauseAnywhere)
    }

    /// Whether a step cannot end until its script has stopped waiting.
    pub(crate) fn is_stepping_over_wait(&self, world: &World<impl Observer>) -> bool {
        matches!(&self.motion, Motion::Step(stepping) if stepping.is_waiting(world))
    }

    pub(crate) fn has_quit(&self) -> bool {
        matches!(self.motion, Motion::Quit)
    }

    /// Whether the run is going through what the user has seen already.
    pub(crate) fn is_replaying(&self) -> bool {
        self.history.is_replaying()
    }

    /// For a run of no set length: whether a step has not ended, or a breakpoint or a watch has not been met yet.
    pub(crate) fn wants_another_frame(&mut self, world: &World<impl Observer>) -> bool {
        if self.is_replaying() {
            return true;
        }
        let is_unmet = self.breakpoints.iter().any(|breakpoint| !breakpoint.is_met)
            || self.watches.iter().any(|watch| !watch.is_met);
        let most = if self.is_stepping_over_wait(world) {
            limits::FRAMES_OF_A_STEP
        } else {
            limits::FRAMES_TO_A_STOP
        };
        self.extra_frames += 1;
        !self.is_off && (is_unmet || self.is_stepping()) && self.extra_frames <= most
    }

    /// To be called when a run has ended. Gives whether it must be played again from its start, in a new world.
    pub(crate) fn rewind(&mut self) -> bool {
        !self.has_quit() && self.history.rewind()
    }
}

/// A world as the debugger has it at one moment.
pub(crate) struct Session<'s, 'w, O> {
    pub(crate) debugger: &'s mut Debugger,
    pub(crate) world: &'s mut World<'w, O>,
    pub(crate) console: &'s Console<'s>,
}

/// A debugger and its front end, as a world's hook.
pub(crate) struct Attached<'a, F> {
    pub(crate) debugger: &'a RefCell<Debugger>,
    pub(crate) frontend: &'a RefCell<F>,
    pub(crate) console: &'a Console<'a>,
}

impl<O: Observer, F: Frontend<O>> Hook<O> for Attached<'_, F> {
    fn begin(&self) {
        let mut debugger = self.debugger.borrow_mut();
        debugger.outermost = None;
        for watch in &mut debugger.watches {
            watch.forget_values();
        }
    }

    fn wants(&self, point: &Point) -> bool {
        self.debugger.borrow_mut().wants(point)
    }

    fn on(&self, happening: Happening, world: &mut World<O>) -> Result<(), Abandoned> {
        let mut session = Session { debugger: &mut self.debugger.borrow_mut(), world, console: self.console };
        session.on(happening, &mut *self.frontend.borrow_mut())
    }
}
