//! Lets an [idle](super::idle) instance sleep: the engine counts its timers down itself, and does not run it.
//!
//! Nothing can tell the difference. Whatever reads a local sees the timers as they are now, and whatever changes one
//! wakes the instance first.

use std::sync::Arc;

use super::idle::MOST_TIMERS;
use super::{Script, ScriptInstance};
use crate::base::value::Value;
use crate::runtime::vm::{Instance, Local};

/// An instance's locals. The timers of a sleeping one are kept here, so that a frame touches no other memory.
#[derive(Clone, Debug)]
pub(super) struct Locals {
    stored: Instance,
    sleep: Option<Sleep>,
}

#[derive(Clone, Copy, Debug)]
struct Sleep {
    /// Which of the script's idle states it is in.
    state: u32,
    /// With less than this, a frame might fault.
    fuel: u64,
    /// Entries that no timer needs are infinite, and so never run out.
    left: [f32; MOST_TIMERS],
    lowest: [f32; MOST_TIMERS],
}

impl Sleep {
    /// Gives whether the frame is idle. If it is not, nothing changes.
    #[inline]
    fn count_down(&mut self, seconds: f32) -> bool {
        let left = self.left.map(|left| left - seconds);
        // `&` lets the processor do all the comparisons at once.
        let is_idle = (0..MOST_TIMERS).fold(true, |is_idle, i| is_idle & (left[i] >= self.lowest[i]));
        if is_idle {
            self.left = left;
        }
        is_idle
    }
}

impl Locals {
    pub(super) fn new(stored: Instance) -> Locals {
        Locals { stored, sleep: None }
    }

    /// The timers in it may be out of date.
    pub(super) fn stored(&self) -> &Instance {
        &self.stored
    }

    /// Wakes the instance, whose script this must be.
    #[inline]
    pub(super) fn awake(&mut self, script: &Script) -> &mut Instance {
        if self.sleep.is_some() {
            self.store_timers(script);
        }
        &mut self.stored
    }

    fn store_timers(&mut self, script: &Script) {
        if let Some(sleep) = self.sleep.take() {
            for (timer, left) in script.0.idle.state(sleep.state).timers.iter().zip(sleep.left) {
                self.stored.set(timer.local, Value::Float(left));
            }
        }
    }
}

impl ScriptInstance {
    pub(super) fn value(&self, local: Local) -> Value {
        if let Some(sleep) = &self.locals.sleep
            && let Some(i) =
                self.script.0.idle.state(sleep.state).timers.iter().position(|timer| timer.local == local)
        {
            return Value::Float(sleep.left[i]);
        }
        self.locals.stored.get(local)
    }

    pub(super) fn locals_mut(&mut self) -> &mut Instance {
        self.locals.awake(&self.script)
    }

    /// Lets a frame pass if the instance sleeps through it, and gives whether it did.
    #[inline]
    pub(super) fn sleep_through(&mut self, engine: &Arc<()>, seconds: f32, fuel: u64) -> bool {
        self.locals.sleep.as_mut().is_some_and(|sleep| {
            fuel >= sleep.fuel && Arc::ptr_eq(&self.script.0.engine, engine) && sleep.count_down(seconds)
        })
    }

    /// The state that it sleeps in, if a frame of that length would leave it there.
    #[inline]
    pub(super) fn idle_state_for(&self, seconds: f32) -> Option<u32> {
        let mut copy = self.locals.sleep?;
        copy.count_down(seconds).then_some(copy.state)
    }

    /// It must be awake, and keep no events.
    pub(super) fn sleep_if_idle(&mut self) {
        let (idle, stored) = (&self.script.0.idle, &self.locals.stored);
        let Some(state) = idle.find(stored).filter(|_| !self.conversation.is_asking()) else { return };
        let (mut left, mut lowest) = ([f32::INFINITY; MOST_TIMERS], [0.0; MOST_TIMERS]);
        for (i, timer) in idle.state(state).timers.iter().enumerate() {
            (left[i], lowest[i]) = (stored.get(timer.local).as_float(), timer.lowest);
        }
        self.locals.sleep = Some(Sleep { state, fuel: idle.state(state).enough_fuel(), left, lowest });
    }
}

#[cfg(test)]
mod tests;
