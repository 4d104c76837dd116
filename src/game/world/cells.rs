//! Cells, and how a plugin's references become objects.
//!
//! A visit makes only the objects that act by themselves: actors, and whatever has a script. The other references
//! wait until their id is asked for. So a world holds what a test has touched, and not the load order.

use std::collections::BTreeSet;

use super::object::{Flag, Object, ObjectIndex, PLAYER};
use super::space::Pose;
use super::state::State;
use super::{Observer, World};
use crate::compiler::environment::RecordKind;
use crate::game::plugin::store::{CellId, Reference, StoreError};
use crate::runtime::vm::HostError;

/// What has happened to a cell.
#[derive(Debug, Default)]
pub(super) struct CellState {
    /// As it was first spelt, for an interior that no plugin has.
    pub(super) name: Option<String>,
    pub(super) is_visited: bool,
    /// The ids whose references in this cell have become objects.
    pub(super) met: BTreeSet<String>,
    /// What a script has set.
    pub(super) water_level: Option<f32>,
}

impl State {
    pub(super) fn has_visited(&self, cell: &CellId) -> bool {
        self.cells.get(cell).is_some_and(|state| state.is_visited)
    }

    pub(super) fn has_met(&self, cell: &CellId, id: &str) -> bool {
        self.unplaced.contains(id) || self.cells.get(cell).is_some_and(|state| state.met.contains(id))
    }
}

impl<O: Observer> World<'_, O> {
    /// The name of an object's cell, as `GetPCCell` and the conditions of dialogue compare it.
    pub(super) fn cell_name(&self, object: ObjectIndex) -> &str {
        let id = self.state.objects.cell_of(object);
        // A damaged cell has been reported by the time that a world exists.
        let Ok(cells) = self.library.store().cells() else { return "" };
        match cells.all.get(id) {
            Some(cell) if !cell.name.is_empty() => &cell.name,
            _ => {
                self.state.cells.get(id).and_then(|state| state.name.as_deref()).unwrap_or(&cells.wilderness)
            }
        }
    }

    /// Any exterior's name stands for the outdoors, as does the empty one, and the position then gives the cell.
    /// A name that no plugin has is an interior's.
    pub(super) fn cell_at(&mut self, name: &str, position: [f32; 3]) -> Result<CellId, StoreError> {
        match self.library.store().cells()?.named(name) {
            Some(interior @ CellId::Interior(_)) => Ok(interior),
            None if !name.is_empty() => {
                let interior = CellId::interior(name);
                let state = self.state.cells.entry(interior.clone()).or_default();
                state.name.get_or_insert_with(|| name.to_owned());
                Ok(interior)
            }
            _ => Ok(CellId::exterior_at(position)),
        }
    }

    /// Makes the objects of a cell that act by themselves.
    pub(super) fn visit(&mut self, cell: &CellId) -> Result<(), HostError> {
        if self.state.has_visited(cell) {
            return Ok(());
        }
        let store = self.library.store();
        let listed = store.references(cell)?.into_iter().flat_map(|references| references.names());
        for (listed_in, id) in listed.map(|id| (cell, id)).chain(store.moved_into(cell)?) {
            let acts = |kind: &RecordKind| {
                matches!(kind, RecordKind::Npc | RecordKind::Creature | RecordKind::LevelledCreature)
            };
            if self.environment.script_on(id).flatten().is_some()
                || self.environment.kinds_of(id).iter().any(acts)
            {
                self.meet(listed_in, &id.to_ascii_lowercase())?;
            }
        }
        self.state.cells.entry(cell.clone()).or_default().is_visited = true;
        Ok(())
    }

    /// Makes an object of each reference to `id` in a cell, unless that has been done. `id` is in lower case.
    pub(super) fn meet(&mut self, cell: &CellId, id: &str) -> Result<(), HostError> {
        let references = self.library.store().references_to(id, cell)?;
        if references.is_empty() || self.state.has_met(cell, id) {
            return Ok(());
        }
        self.state.cells.entry(cell.clone()).or_default().met.insert(id.to_owned());
        if id != "player" {
            for reference in references {
                self.place(object_of(reference, id, cell))?;
            }
        }
        Ok(())
    }

    /// As [`World::meet`], for each active cell.
    pub(super) fn meet_nearby(&mut self, id: &str) -> Result<(), HostError> {
        if !self.met_nearby.contains(id) {
            for cell in self.state.active_cells() {
                self.meet(&cell, id)?;
            }
            self.met_nearby.insert(id.to_owned());
        }
        Ok(())
    }

    /// Adds an object that has a cell. A levelled list of creatures gives one of them instead, or nothing.
    pub(super) fn place(&mut self, mut object: Object) -> Result<(), HostError> {
        if self.environment.kinds_of(&object.id).contains(&RecordKind::LevelledCreature) {
            let Some(creature) = self.draw(&object.id)? else { return Ok(()) };
            (object.id, object.reference) = (creature, None);
        }
        // What stood in for a plugin's object is not needed once the real one is there.
        if let Some(&first) = self.state.objects.with_id(&object.id).first()
            && first != PLAYER
            && self.state.objects[first].is_stand_in()
            && self.state.objects[first].record.is_some()
        {
            self.state.objects.delete(first);
        }
        self.create(object).map(drop)
    }
}

fn object_of(reference: &Reference, id: &str, listed_in: &CellId) -> Object {
    let mut object = Object {
        cell: Some(reference.moved_to.as_ref().unwrap_or(listed_in).clone()),
        reference: Some(reference.order),
        count: reference.count.unwrap_or(1).max(1),
        key: reference.key.as_deref().map(str::to_ascii_lowercase),
        destination: reference.destination.clone(),
        pose: Pose::from(reference.placement),
        scale: reference.scale.unwrap_or(1.0).clamp(0.5, 2.0),
        ..Object::new(id)
    };
    if reference.lock_level > 0 || reference.lock_level == 0 && reference.key.is_some() {
        object.set(Flag::Locked);
    }
    object
}
