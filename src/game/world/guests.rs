//! Guests: objects whose scripts run although their cell is not active, until the player first goes somewhere.
//! With them a script can be tried without a word about where its object is.

use super::object::{Flag, Object};
use super::state::State;
use super::{Observer, World};
use crate::game::plugin::store::CellId;
use crate::runtime::vm::HostError;

impl State {
    /// They leave the list of nearby objects, so that those in the new cell take their usual turns.
    pub(super) fn dismiss_guests(&mut self) {
        self.retain_nearby(|state, index| !state.objects.outermost(index).is(Flag::Guest));
        for index in self.objects.indexes() {
            self.objects[index].clear(Flag::Guest);
        }
    }
}

impl<O: Observer> World<'_, O> {
    /// Makes a guest of the object that `id` means. An item that lies nowhere gets a stand-in.
    pub(crate) fn invite(&mut self, id: &str) -> Result<(), HostError> {
        match self.find_in_cells(id, Object::lies_in_the_world)? {
            Some(index) if self.state.objects[index].reference.is_some() => {
                self.state.objects[index].set(Flag::Guest);
                self.state.enlist(index);
            }
            None if self.environment.is_item(id) && self.state.objects.with_id(id).is_empty() => {
                self.create(Object::new(id))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// As [`World::invite`], but an item that is only in inventories waits there, as it does in the game.
    pub(crate) fn invite_unless_stored(&mut self, id: &str) -> Result<(), HostError> {
        let store = self.library.store();
        if self.environment.is_item(id)
            && store.count_references(id, 1)? == 0
            && !store.holders_of(id).is_empty()
        {
            return Ok(());
        }
        self.invite(id)
    }

    /// If an object's script does not run because of where it is, says where that is and how a test gets there.
    pub(crate) fn way_to(&mut self, id: &str) -> Option<String> {
        let index = self.find_in_cells(id, Object::lies_in_the_world).ok()??;
        if self.state.is_present(index) {
            return None;
        }
        let (cell, name) = (self.state.objects.cell_of(index), self.cell_name(index));
        let step = match cell {
            CellId::Exterior(x, y)
                if self.library.store().cells().ok()?.named(name).as_ref() != Some(cell) =>
            {
                format!("COE {x} {y}")
            }
            _ => format!("enter \"{name}\""),
        };
        Some(format!(
            "`{id}` is in \"{name}\", and its script runs only when the player is there; write `{step}`"
        ))
    }
}
