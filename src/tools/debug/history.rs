//! Going backwards. The world is deterministic, so a run is played again from its start: once to search for the moment
//! to go back to, and once to get there. A moment is the count of the probes and other happenings so far.

use super::Reason;
use super::stepping::Position;

#[derive(Default)]
pub(super) struct History {
    pub(super) moment: u64,
    /// What the user has done to the world, in order.
    pub(super) typed: Vec<TypedLine>,
    /// How many of those this replay has done again.
    repeated: usize,
    pub(super) replay: Option<Replay>,
    /// The run is being abandoned, to be played again.
    pub(super) must_rewind: bool,
}

/// A line of the console, a new value for a variable, or a condition that asked the world.
#[derive(Clone)]
pub(super) struct TypedLine {
    moment: u64,
    pub(super) text: String,
    /// The position of the frame whose variables it saw.
    pub(super) frame: Option<usize>,
}

pub(super) enum Replay {
    Search(Search),
    Seek(Stop),
}

/// Where a replay ends, and what the user is then told.
pub(super) struct Stop {
    pub(super) moment: u64,
    pub(super) reason: Reason,
}

pub(super) enum Goal {
    /// From a script's line, or else from a test's step.
    LineBefore(Option<Position>),
    LastStop,
}

pub(super) struct Search {
    pub(super) until: u64,
    pub(super) goal: Goal,
    found: Option<Stop>,
    /// Where to go if nothing is found.
    fallback: Option<Stop>,
}

impl Search {
    pub(super) fn note(&mut self, moment: u64, is_at_line: bool, found: Option<Reason>) {
        if let Some(reason) = found {
            self.found = Some(Stop { moment, reason });
        }
        match self.goal {
            Goal::LineBefore(_) if is_at_line => self.fallback = Some(Stop { moment, reason: Reason::Step }),
            Goal::LastStop if is_at_line && self.fallback.is_none() => {
                self.fallback = Some(Stop { moment, reason: Reason::Entry })
            }
            _ => {}
        }
    }
}

impl History {
    pub(super) fn is_replaying(&self) -> bool {
        self.replay.is_some() || self.must_rewind
    }

    pub(super) fn needs_this_moment(&self) -> bool {
        match self.replay {
            None => self.must_rewind,
            Some(Replay::Search(_)) => true,
            Some(Replay::Seek(Stop { moment, .. })) => self.moment >= moment || self.is_repeat_due(),
        }
    }

    fn is_repeat_due(&self) -> bool {
        self.typed.get(self.repeated).is_some_and(|typed| typed.moment <= self.moment)
    }

    pub(super) fn record(&mut self, text: &str, frame: Option<usize>) {
        self.typed.push(TypedLine { moment: self.moment, text: text.to_owned(), frame });
    }

    pub(super) fn next_to_repeat(&mut self) -> Option<TypedLine> {
        if !self.is_repeat_due() {
            return None;
        }
        self.repeated += 1;
        Some(self.typed[self.repeated - 1].clone())
    }

    /// What was typed after the moment that a replay has come to is undone.
    pub(super) fn forget_the_future(&mut self) {
        self.typed.truncate(self.repeated);
    }

    pub(super) fn search(&mut self, goal: Goal) {
        self.replay = Some(Replay::Search(Search { until: self.moment, goal, found: None, fallback: None }));
        self.must_rewind = true;
    }

    pub(super) fn seek(&mut self, search: Search) {
        let stay = Stop { moment: search.until, reason: Reason::Entry };
        self.replay = Some(Replay::Seek(search.found.or(search.fallback).unwrap_or(stay)));
        self.must_rewind = true;
    }

    pub(super) fn start_afresh(&mut self) {
        *self = History { must_rewind: true, ..History::default() };
    }

    /// Gives whether the run that has just ended must be played again.
    pub(super) fn rewind(&mut self) -> bool {
        // A condition that changes the world can make a search take another way, and end early.
        if !self.must_rewind
            && let Some(Replay::Search(search)) = self.replay.take()
        {
            self.seek(search);
        }
        (self.moment, self.repeated) = (0, 0);
        std::mem::take(&mut self.must_rewind)
    }
}
