//! Where objects are: axes, positions and cells. Nothing collides or falls.

use std::ops::{Index, IndexMut};

use super::object::{Object, ObjectIndex, Objects, PLAYER};
use crate::game::plugin::store::{CellId, Placement};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    pub(super) fn named(name: &str) -> Option<Axis> {
        match name {
            "x" | "X" => Some(Axis::X),
            "y" | "Y" => Some(Axis::Y),
            "z" | "Z" => Some(Axis::Z),
            _ => None,
        }
    }
}

/// One number for each axis.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Vector(pub(super) [f32; 3]);

impl Index<Axis> for Vector {
    type Output = f32;

    fn index(&self, axis: Axis) -> &f32 {
        &self.0[axis as usize]
    }
}

impl IndexMut<Axis> for Vector {
    fn index_mut(&mut self, axis: Axis) -> &mut f32 {
        &mut self.0[axis as usize]
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pose {
    pub(super) position: Vector,
    /// In degrees.
    pub(super) angle: Vector,
}

impl From<Placement> for Pose {
    fn from(Placement { position, rotation }: Placement) -> Pose {
        Pose { position: Vector(position), angle: Vector(rotation.map(f32::to_degrees)) }
    }
}

impl Pose {
    /// The point `distance` along one of an object's own axes. Each angle turns clockwise, first that about x.
    pub(super) fn point_along(&self, axis: Axis, distance: f32) -> Vector {
        let mut step = Vector::default();
        step[axis] = distance;
        for (about, from, to) in
            [(Axis::X, Axis::Y, Axis::Z), (Axis::Y, Axis::Z, Axis::X), (Axis::Z, Axis::X, Axis::Y)]
        {
            let (sin, cos) = self.angle[about].to_radians().sin_cos();
            (step[from], step[to]) = (step[from] * cos + step[to] * sin, step[to] * cos - step[from] * sin);
        }
        Vector([Axis::X, Axis::Y, Axis::Z].map(|axis| self.position[axis] + step[axis]))
    }

    /// With only its heading.
    pub(super) fn upright(self) -> Pose {
        Pose { angle: Vector([0.0, 0.0, self.angle[Axis::Z]]), ..self }
    }

    /// An actor looks no further than straight up or down, and its other angles stay within half a turn.
    pub(super) fn of_an_actor(self) -> Pose {
        let wrapped =
            |angle: f32| if angle.abs() <= 180.0 { angle } else { (angle + 180.0).rem_euclid(360.0) - 180.0 };
        let Vector([x, y, z]) = self.angle;
        Pose { angle: Vector([x.clamp(-90.0, 90.0), wrapped(y), wrapped(z)]), ..self }
    }
}

/// Where the player starts.
pub(super) static FIRST_CELL: CellId = CellId::Exterior(0, 0);

impl Objects {
    /// The object itself, or whatever carries it.
    pub(super) fn outermost(&self, object: ObjectIndex) -> &Object {
        &self[self[object].holder.unwrap_or(object)]
    }

    /// An item that is carried is where its holder is.
    pub(super) fn pose_of(&self, object: ObjectIndex) -> Pose {
        self.outermost(object).pose
    }

    pub(super) fn cell_of(&self, object: ObjectIndex) -> &CellId {
        self.outermost(object).cell.as_ref().or(self[PLAYER].cell.as_ref()).unwrap_or(&FIRST_CELL)
    }

    /// What is carried, or is not in the same interior, is as far away as can be.
    pub(super) fn distance(&self, a: ObjectIndex, b: ObjectIndex) -> f32 {
        let (own_cell, other_cell) = (self.cell_of(a), self.cell_of(b));
        let share_a_space = own_cell == other_cell || own_cell.is_exterior() && other_cell.is_exterior();
        if !share_a_space || self[b].holder.is_some() {
            return f32::MAX;
        }
        let (from, to) = (self.pose_of(a).position, self.pose_of(b).position);
        let [x, y, z] = [Axis::X, Axis::Y, Axis::Z].map(|axis| from[axis] - to[axis]);
        (x * x + y * y + z * z).sqrt()
    }
}
