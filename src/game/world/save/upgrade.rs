//! Brings a world of version 1 up to date.

use crate::game::plugin::store::{CellId, Reference, Store, StoreError};
use crate::game::world::object::{Flag, PLAYER};
use crate::game::world::state::State;
use crate::game::world::stats::Stat;
use crate::game::world::{Event, Observer, World};
use crate::runtime::vm::HostError;

/// That version knew a cell only by its name, and made its own object for each id that it met. Those objects stay, and
/// take the place of a plugin's references.
pub(super) fn from_first_version(state: &mut State, store: &Store) -> Result<(), StoreError> {
    let cells = store.cells()?;
    for index in state.objects.indexes() {
        let object = &state.objects[index];
        if let Some(CellId::Interior(name)) = object.cell.clone() {
            let cell = Some(match cells.named(&name) {
                Some(known) => known,
                None if name.is_empty() => CellId::exterior_at(object.pose.position.0),
                None => {
                    let interior = CellId::interior(&name);
                    state.cells.entry(interior.clone()).or_default().name = Some(name);
                    interior
                }
            });
            state.objects.relocate(index, |object| object.cell = cell);
        }
        let object = &mut state.objects[index];
        if object.stats.current.get(&Stat::Health).is_some_and(|&health| health < 1.0) {
            object.die();
        }
        if object.has_type(b"CONT") {
            object.set(Flag::Opened);
        }
        if let Some(reference) = first_reference(&object.id, store)? {
            object.key = reference.key.as_deref().map(str::to_ascii_lowercase);
            object.destination.clone_from(&reference.destination);
            state.unplaced.insert(object.id.clone());
        }
    }
    for index in state.objects.indexes() {
        state.enlist(index);
    }
    Ok(())
}

fn first_reference<'s>(id: &str, store: &'s Store) -> Result<Option<&'s Reference>, StoreError> {
    for cell in store.cells_with(id)? {
        if let Some(reference) = store.references_to(id, cell)?.first() {
            return Ok(Some(reference));
        }
    }
    Ok(None)
}

impl<O: Observer> World<'_, O> {
    /// Gives the objects that take the place of references their records' items, and says what they still lack.
    pub(super) fn finish_upgrade(&mut self) -> Result<(), HostError> {
        let Some(example) = self.state.unplaced.first().cloned() else { return Ok(()) };
        for index in self.state.objects.indexes().filter(|&index| index != PLAYER) {
            let object = &self.state.objects[index];
            if let Some(record) = object.record.clone()
                && self.state.unplaced.contains(&object.id)
                && object.holder.is_none()
                && object.inventory.counts.is_empty()
            {
                self.fill_from_stock(index, &record)?;
            }
        }
        self.observer.on_event(Event::Note(format!(
            "this world was saved without cells, so its objects, such as `{example}`, take the place of the plugins' \
             references, and keep their saved places and locks"
        )))
    }
}
