//! Placing new objects. The first argument is always the id of what is placed.

use super::{Answer, DONE};
use crate::base::limits;
use crate::game::plugin::store::CellId;
use crate::game::world::object::{Object, ObjectIndex, PLAYER};
use crate::game::world::space::{Axis, Pose, Vector};
use crate::game::world::{Observer, Request, World};

pub(super) fn place_item(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let pose = pose_from(call, 1);
    let cell = cell_near(world, PLAYER, pose);
    world.place(Object { cell: Some(cell), pose, ..Object::new(call.text(0)) })?;
    DONE
}

pub(super) fn place_item_cell(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let pose = pose_from(call, 2);
    let cell = world.cell_at(call.text(1), pose.position.0)?;
    world.place(Object { cell: Some(cell), pose, ..Object::new(call.text(0)) })?;
    DONE
}

/// The interior that `anchor` is in, or else the exterior at `pose`.
fn cell_near(world: &World<impl Observer>, anchor: ObjectIndex, pose: Pose) -> CellId {
    match world.state.objects.cell_of(anchor) {
        CellId::Exterior(..) => CellId::exterior_at(pose.position.0),
        interior => interior.clone(),
    }
}

/// Reads a position and a heading from the four arguments that start at `first`.
fn pose_from(call: &Request, first: usize) -> Pose {
    Pose {
        position: Vector([call.float(first), call.float(first + 1), call.float(first + 2)]),
        angle: Vector([0.0, 0.0, call.float(first + 3)]),
    }
}

pub(super) fn place_at_me(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let subject = world.subject(call)?;
    place_near(world, call, subject)
}

pub(super) fn place_at_pc(world: &mut World<impl Observer>, call: &Request) -> Answer {
    place_near(world, call, PLAYER)
}

fn place_near(world: &mut World<impl Observer>, call: &Request, anchor: ObjectIndex) -> Answer {
    let (count, distance, direction) = (call.int(1), call.float(2), call.int(3));
    if count < 0 {
        return Err(format!("`{}` has the negative count {count}", call.function).into());
    }
    let mut pose = world.state.objects.pose_of(anchor).upright();
    // In front, behind, to the left and to the right.
    pose.position = match direction {
        0 => pose.point_along(Axis::Y, distance),
        1 => pose.point_along(Axis::Y, -distance),
        2 => pose.point_along(Axis::X, -distance),
        3 => pose.point_along(Axis::X, distance),
        _ => return Err(format!("`{}` has the direction {direction}, not 0 to 3", call.function).into()),
    };
    let (cell, scale) = (cell_near(world, anchor, pose), world.state.objects[anchor].scale);
    // A levelled list may give nothing, so the world's own limit need not end the loop.
    for placed in 0..count as usize {
        if placed == limits::OBJECTS {
            return Err(format!(
                "`{}` has the count {count}, and a world has room for {placed} objects",
                call.function
            )
            .into());
        }
        world.place(Object { cell: Some(cell.clone()), pose, scale, ..Object::new(call.text(0)) })?;
    }
    DONE
}
