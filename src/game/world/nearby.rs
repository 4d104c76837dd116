//! The objects near the player. Only they run their scripts, die and follow orders, so a frame looks at no others.

use super::object::{Flag, Object, ObjectIndex, PLAYER};
use super::state::State;
use crate::game::plugin::store::CellId;

impl State {
    /// The player's cell, and outdoors the eight around it.
    pub(super) fn active_cells(&self) -> Vec<CellId> {
        let &CellId::Exterior(x, y) = self.objects.cell_of(PLAYER) else {
            return vec![self.objects.cell_of(PLAYER).clone()];
        };
        let around = |middle: i32| middle.saturating_sub(1)..=middle.saturating_add(1);
        around(x).flat_map(|x| around(y).map(move |y| CellId::Exterior(x, y))).collect()
    }

    pub(super) fn is_active(&self, cell: &CellId) -> bool {
        match (cell, self.objects.cell_of(PLAYER)) {
            (CellId::Exterior(x, y), CellId::Exterior(own_x, own_y)) => {
                x.abs_diff(*own_x) <= 1 && y.abs_diff(*own_y) <= 1
            }
            (cell, own) => cell == own,
        }
    }

    pub(super) fn is_near(&self, object: ObjectIndex) -> bool {
        self.is_active(self.objects.cell_of(object))
    }

    /// Whether it is near or a guest, and neither it nor what carries it is deleted.
    pub(super) fn is_present(&self, index: ObjectIndex) -> bool {
        let outer = self.objects.outermost(index);
        !self.objects[index].is(Flag::Deleted)
            && !outer.is(Flag::Deleted)
            && (self.is_near(index) || outer.is(Flag::Guest))
    }

    /// Puts an object that may have come near at the end of the list, and then what it carries.
    pub(super) fn enlist(&mut self, index: ObjectIndex) {
        if self.objects[index].is_listed || !self.is_present(index) {
            return;
        }
        let items = self.objects[index].inventory.counts.keys();
        let carried = Vec::from_iter(items.flat_map(|item| self.objects.carried(index, item)));
        for object in std::iter::once(index).chain(carried) {
            if !std::mem::replace(&mut self.objects[object].is_listed, true) {
                self.nearby.push(object);
            }
        }
    }

    /// Takes `old` off the list without moving the others, whose scripts may be taking their turns.
    pub(super) fn replace_nearby(&mut self, old: ObjectIndex, new: ObjectIndex) {
        if let Some(entry) = self.nearby.iter_mut().find(|entry| **entry == old) {
            *entry = new;
            (self.objects[old].is_listed, self.objects[new].is_listed) = (false, true);
        }
    }

    /// Takes those off the list that are gone.
    pub(super) fn prune_nearby(&mut self) {
        self.retain_nearby(State::is_present);
    }

    pub(super) fn retain_nearby(&mut self, stays: impl Fn(&State, ObjectIndex) -> bool) {
        let mut nearby = std::mem::take(&mut self.nearby);
        nearby.retain(|&index| {
            self.objects[index].is_listed = stays(self, index);
            self.objects[index].is_listed
        });
        self.nearby = nearby;
    }

    /// After the player has changed cell. `kept` is what is left of the list; the player's own items go last.
    pub(super) fn relist(&mut self, mut kept: Vec<ObjectIndex>) {
        kept.retain(|&index| self.objects[index].holder != Some(PLAYER));
        for index in self.objects.indexes() {
            self.objects[index].is_listed = false;
        }
        for &index in &kept {
            self.objects[index].is_listed = true;
        }
        let is_new = |&index: &ObjectIndex| !self.objects[index].is_listed && self.is_present(index);
        let mut new = Vec::from_iter(self.objects.indexes().filter(is_new));
        new.sort_by_key(|&index| {
            let holder = self.objects[index].holder;
            let outer = self.objects.outermost(index);
            let place_in_cell =
                (holder.is_some(), turn_of_type(outer), outer.reference.unwrap_or(usize::MAX));
            (holder == Some(PLAYER), self.objects.cell_of(index), place_in_cell)
        });
        for &index in &new {
            self.objects[index].is_listed = true;
        }
        self.nearby = [kept, new].concat();
    }
}

/// The game goes through a cell by type of record: actors last, and the others by the alphabet.
fn turn_of_type(object: &Object) -> (bool, [u8; 4]) {
    (object.is_actor(), object.record.as_deref().map_or([0; 4], |record| record.tag))
}
