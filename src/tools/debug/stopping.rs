//! Decides whether the world stops at a happening, and what follows when it has.

use super::history::{Goal, Replay};
use super::stepping::{Position, Stepping};
use super::{Debugger, FaultStops, Frame, Frontend, Motion, Reason, Resume, Session};
use crate::game::world::{Abandoned, Happening, Observer};
use crate::runtime::bytecode::debug::Point;

/// The front end is polled once in this many moments.
const POLL_PERIOD: u64 = 512;

impl Debugger {
    /// Counts a probe, and gives whether it may matter. Most do not.
    pub(super) fn wants(&mut self, point: &Point) -> bool {
        self.history.moment += 1;
        self.history.moment.is_multiple_of(POLL_PERIOD)
            || !matches!(self.motion, Motion::Run)
            || self.history.needs_this_moment()
            || !self.watches.is_empty()
            || self.breakpoints.has_line(point.line)
    }
}

impl<O: Observer> Session<'_, '_, O> {
    pub(super) fn on(
        &mut self,
        happening: Happening,
        frontend: &mut impl Frontend<O>,
    ) -> Result<(), Abandoned> {
        if self.debugger.has_quit() || self.debugger.history.must_rewind {
            return Err(Abandoned);
        }
        match happening {
            Happening::Probe | Happening::Fault(_) => {}
            Happening::Step { source, span } | Happening::Failure { source, span, .. } => {
                self.debugger.outermost = Some(Frame::of_test_step(source, span))
            }
            Happening::Frame(number) => self.debugger.outermost = Some(Frame::of_game(number)),
        }
        if !matches!(happening, Happening::Probe) {
            self.debugger.history.moment += 1;
        }
        if self.debugger.history.moment.is_multiple_of(POLL_PERIOD) && frontend.poll(self).is_err() {
            self.debugger.motion = Motion::Quit;
            return Err(Abandoned);
        }
        let reason = match self.debugger.history.replay {
            Some(_) => self.replay(happening)?,
            None if self.debugger.is_off => None,
            None => self.reason_to_stop(happening, &mut |line| frontend.log(line)),
        };
        let Some(reason) = reason else { return Ok(()) };
        if let Happening::Fault(fault) = happening {
            self.move_to_line(fault.line());
        }
        (self.debugger.motion, self.debugger.extra_frames) = (Motion::Run, 0);
        self.accept_changes();
        let resume = frontend.stopped(&reason, self);
        self.resume(resume)
    }

    fn resume(&mut self, resume: Resume) -> Result<(), Abandoned> {
        let here = Position::of(self.world);
        match resume {
            Resume::Continue => return Ok(()),
            Resume::Step(stride) => {
                let is_in_test = self.debugger.outermost.as_ref().is_some_and(|frame| frame.place.is_some());
                self.debugger.motion = Motion::Step(Stepping { stride, from: here, is_in_test });
                return Ok(());
            }
            Resume::StepBack => self.debugger.history.search(Goal::LineBefore(here)),
            Resume::ContinueBack => self.debugger.history.search(Goal::LastStop),
            Resume::Restart => self.debugger.history.start_afresh(),
            Resume::Quit => self.debugger.motion = Motion::Quit,
        }
        Err(Abandoned)
    }

    /// Whether a line is about to run.
    fn is_at_line(&self, happening: Happening) -> bool {
        match happening {
            Happening::Probe => Position::of(self.world).is_some_and(|here| !here.point.is_after_statement),
            Happening::Step { .. } => true,
            Happening::Fault(_) | Happening::Failure { .. } | Happening::Frame(_) => false,
        }
    }

    fn reason_to_stop(&mut self, happening: Happening, log: &mut dyn FnMut(&str)) -> Option<Reason> {
        let is_at_line = self.is_at_line(happening);
        match happening {
            Happening::Fault(fault) => {
                let is_wanted = match &self.debugger.fault_stops {
                    FaultStops::All => true,
                    FaultStops::None => false,
                    FaultStops::Only(text) => *text == fault.to_string(),
                };
                return is_wanted.then(|| Reason::Fault(fault.reason()));
            }
            Happening::Failure { message, .. } => {
                return self.debugger.stops_at_failure.then(|| Reason::Failure(message.to_owned()));
            }
            Happening::Probe | Happening::Step { .. } | Happening::Frame(_) => {}
        }
        let is_by_script = matches!(happening, Happening::Probe) && !is_at_line;
        if let Some(change) = self.first_change(is_by_script) {
            return Some(change);
        }
        if is_at_line && let Some(breakpoint) = self.breakpoint_here(log) {
            return Some(breakpoint);
        }
        match &self.debugger.motion {
            Motion::Halt(reason) if is_at_line => Some(reason.clone()),
            Motion::Halt(Reason::Pause) if matches!(happening, Happening::Frame(_)) => {
                self.debugger.motion = Motion::PauseAnywhere;
                None
            }
            Motion::PauseAnywhere => Some(Reason::Pause),
            Motion::Step(stepping) if is_at_line && stepping.ends_here(self.world) => Some(Reason::Step),
            _ => None,
        }
    }

    /// Gives the reason to stop, once the replay has come to its end.
    fn replay(&mut self, happening: Happening) -> Result<Option<Reason>, Abandoned> {
        let (moment, mut arrival) = (self.debugger.history.moment, None);
        match self.debugger.history.replay.take() {
            Some(Replay::Seek(stop)) if moment >= stop.moment => arrival = Some(stop.reason),
            Some(Replay::Search(search)) if moment >= search.until => {
                self.debugger.history.seek(search);
                return Err(Abandoned);
            }
            Some(Replay::Search(mut search)) => {
                let is_at_line = self.is_at_line(happening);
                let found = match &search.goal {
                    Goal::LineBefore(from) => {
                        let is_on_way = is_at_line && Position::is_on_way_to(from.as_ref(), self.world);
                        is_on_way.then_some(Reason::Step)
                    }
                    Goal::LastStop => self.unrecorded(|this| this.reason_to_stop(happening, &mut |_| {})),
                };
                search.note(moment, is_at_line, found);
                self.debugger.history.replay = Some(Replay::Search(search));
            }
            other => self.debugger.history.replay = other,
        }
        while let Some(typed) = self.debugger.history.next_to_repeat() {
            // It fails only if it failed the first time, when the user saw that.
            _ = self.unrecorded(|this| this.carry_out(&typed.text, typed.frame));
            self.accept_changes();
        }
        if arrival.is_some() {
            self.debugger.history.forget_the_future();
        }
        Ok(arrival)
    }

    /// Nothing that `work` does is kept for a later replay.
    fn unrecorded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.debugger.history.typed.len();
        let outcome = work(self);
        self.debugger.history.typed.truncate(length);
        outcome
    }

    /// A fault can come after the last probe's line: once a function has returned, or while a script waits.
    fn move_to_line(&mut self, line: Option<u32>) {
        let (Some(line), Some(Position { info, point, .. })) = (line, Position::of(self.world)) else {
            return;
        };
        let mut candidates = info.callers(point).chain(info.points.iter().copied());
        if let Some(point) = candidates.find(|point| point.line == line as usize) {
            self.world.move_innermost_run(point);
        }
    }
}
