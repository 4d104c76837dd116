//! Where a step ends.

use std::sync::Arc;

use crate::base::value::Type;
use crate::game::world::{Observer, World};
use crate::runtime::bytecode::debug::{DebugInfo, Point};
use crate::runtime::vm::Local;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stride {
    Into,
    Over,
    Out,
}

/// A point in one run of a script or of a dialogue result.
pub(super) struct Position {
    pub(super) info: Arc<DebugInfo>,
    pub(super) point: Point,
    copy: Option<usize>,
    serial: u64,
}

impl Position {
    /// That of the innermost run. Between runs there is none.
    pub(super) fn of(world: &World<impl Observer>) -> Option<Position> {
        let run = world.active_runs().last()?;
        Some(Position { info: Arc::clone(&run.info), point: run.point, copy: run.copy, serial: run.serial })
    }

    /// Whether both are in one copy of a script, or in one run of a dialogue result.
    fn shares_script(&self, other: &Position) -> bool {
        self.copy == other.copy
            && self.info.script == other.info.script
            && (self.copy.is_some() || self.serial == other.serial)
    }

    /// Whether `other` is in this call or in one of its callers, without the innermost `skipped` of them.
    fn returns_to(&self, other: &Position, skipped: usize) -> bool {
        self.info.callers(self.point).skip(skipped).any(|point| point.call == other.point.call)
    }

    /// Whether stepping over lines would lead from where the world is to `goal`. With no goal, it is a test's step.
    pub(super) fn is_on_way_to(goal: Option<&Position>, world: &World<impl Observer>) -> bool {
        match (goal, Position::of(world)) {
            (Some(goal), Some(here)) => {
                goal.shares_script(&here) && goal.point.task == here.point.task && goal.returns_to(&here, 0)
            }
            (None, None) => true,
            _ => false,
        }
    }

    fn is_switched_on(&self, world: &World<impl Observer>) -> bool {
        self.copy.and_then(|copy| world.copy_of_script(copy)).is_some_and(|copy| copy.is_running)
    }

    fn has_run_ended(&self, world: &World<impl Observer>) -> bool {
        world.active_runs().iter().all(|run| run.serial != self.serial)
    }
}

pub(super) struct Stepping {
    pub(super) stride: Stride,
    /// `None` if no script was running.
    pub(super) from: Option<Position>,
    pub(super) is_in_test: bool,
}

impl Stepping {
    /// Whether the body or the handler that the step started in is in the middle of a wait.
    pub(super) fn is_waiting(&self, world: &World<impl Observer>) -> bool {
        let Some(from) = self.from.as_ref().filter(|from| from.is_switched_on(world)) else { return false };
        let Some(locals) = from.copy.and_then(|copy| world.locals_of(copy)) else {
            return false;
        };
        let is_set = |state| locals.get(Local::at(state, Type::Long)).as_int() != 0;
        from.info.task_states.iter().any(|&(task, state)| task == from.point.task && is_set(state))
    }

    /// The world is just before a script's line or a test's step.
    pub(super) fn ends_here(&self, world: &World<impl Observer>) -> bool {
        let here = Position::of(world);
        let Some(from) = &self.from else {
            return self.stride == Stride::Into || here.is_none() || !self.is_in_test;
        };
        let own = here.as_ref().filter(|here| from.shares_script(here));
        if own.is_none_or(|here| here.point.task != from.point.task) && self.is_waiting(world) {
            return false;
        }
        match (self.stride, own) {
            (Stride::Into, _) => true,
            (Stride::Over, Some(here)) => from.returns_to(here, 0),
            (Stride::Out, Some(here)) if from.point.call.is_some() => from.returns_to(here, 1),
            (Stride::Out, _) if from.point.call.is_none() => from.has_run_ended(world),
            // Other scripts are passed over, unless this one will have no next line.
            _ => from.has_run_ended(world) && (here.is_none() || !from.is_switched_on(world)),
        }
    }
}
