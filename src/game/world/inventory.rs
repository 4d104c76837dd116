//! Items. Most are only counted; one that has a script is an object too, so that each has its own locals.

use std::collections::BTreeMap;

use super::event_locals::EventLocal;
use super::object::{Flag, Object, ObjectIndex, PLAYER, require_id};
use super::space::Pose;
use super::{Observer, World};
use crate::compiler::environment::RecordKind;
use crate::runtime::vm::HostError;

#[derive(Clone, Debug, Default)]
pub(super) struct Inventory {
    pub(super) counts: BTreeMap<String, i32>,
    /// In the order in which they were put on.
    pub(super) equipped: Vec<String>,
}

/// How many coins an item is, if it is a heap of them.
pub(super) fn coins_in(item: &str) -> Option<i32> {
    let heaps = [("gold_005", 5), ("gold_010", 10), ("gold_025", 25), ("gold_100", 100)];
    heaps.into_iter().find(|(heap, _)| heap.eq_ignore_ascii_case(item)).map(|(_, coins)| coins)
}

/// The id that an item has in an inventory, where every heap of coins is the same item.
pub(super) fn carried_id(item: &str) -> String {
    if coins_in(item).is_some() { "gold_001".to_owned() } else { item.to_ascii_lowercase() }
}

impl Inventory {
    pub(super) fn count(&self, item: &str) -> i32 {
        self.counts.get(&carried_id(item)).copied().unwrap_or(0)
    }

    pub(super) fn is_equipped(&self, item: &str) -> bool {
        self.equipped.contains(&carried_id(item))
    }

    pub(super) fn change_count(&mut self, item: &str, change: i32) {
        let count = self.count(item).saturating_add(change);
        let item = carried_id(item);
        if count > 0 {
            self.counts.insert(item, count);
        } else {
            self.counts.remove(&item);
            self.equipped.retain(|worn| *worn != item);
        }
    }
}

impl<O: Observer> World<'_, O> {
    pub(super) fn add_items(&mut self, holder: ObjectIndex, item: &str, count: i32) -> Result<(), HostError> {
        require_id(item)?;
        let item = &carried_id(item);
        let is_unopened = self.state.objects[holder].is_unopened();
        if !is_unopened && self.environment.kinds_of(item).contains(&RecordKind::LevelledItem) {
            return self.add_from_list(holder, item, count);
        }
        if is_unopened || self.environment.script_on(item).flatten().is_none() {
            self.state.objects[holder].inventory.change_count(item, count);
            return Ok(());
        }
        for _ in 0..count {
            // The stand-in is what `item.local` means, so it is the first to be handed out.
            let object = match self.state.objects.with_id(item).first() {
                Some(&first) if first != holder && self.state.objects[first].is_stand_in() => first,
                _ => self.create(Object { holder: Some(holder), ..Object::new(item) })?,
            };
            self.put_in(holder, object);
        }
        Ok(())
    }

    pub(super) fn remove_items(&mut self, holder: ObjectIndex, item: &str, count: i32) {
        for object in self.take_out(holder, item, count) {
            self.state.objects.delete(object);
        }
    }

    /// Picking up what is carried already gives another one, as in the game.
    pub(super) fn pick_up(&mut self, index: ObjectIndex) -> Result<(), HostError> {
        let Object { id, count, holder, reference, .. } = &self.state.objects[index];
        let (item, mut count) = (id.clone(), count.saturating_mul(coins_in(id).unwrap_or(1)));
        if holder.is_none() && index != PLAYER {
            if reference.is_some() {
                self.leave_trace(index)?;
            }
            self.state.objects[index].count = 1;
            self.put_in(PLAYER, index);
            count -= 1;
        }
        self.add_items(PLAYER, &item, count)
    }

    /// A plugin's reference stays in its cell, deleted but with its locals, and its id goes on meaning it.
    fn leave_trace(&mut self, index: ObjectIndex) -> Result<(), HostError> {
        let object = &mut self.state.objects[index];
        let mut trace = Object { is_listed: false, script: None, ..object.clone() };
        trace.set(Flag::Deleted);
        object.clear(Flag::AwaitsActivate);
        self.state.objects.relocate(index, |object| object.reference = None);
        let trace = self.add_object(trace)?;
        self.copy_locals(index, trace);
        self.state.replace_nearby(index, trace);
        Ok(())
    }

    /// Moves one item to the player from a container or a corpse.
    pub(super) fn loot(&mut self, holder: ObjectIndex, item: &str) -> Result<(), HostError> {
        match self.take_out(holder, item, 1).pop() {
            Some(object) => self.put_in(PLAYER, object),
            None => self.add_items(PLAYER, item, 1)?,
        }
        Ok(())
    }

    /// The game makes the items that the holder lacks. No inventory has a heap of coins, so those are always made.
    pub(super) fn drop_items(
        &mut self,
        holder: ObjectIndex,
        item: &str,
        count: i32,
    ) -> Result<(), HostError> {
        let cell = self.state.objects.cell_of(holder).clone();
        let pose = Pose { position: self.state.objects.pose_of(holder).position, ..Pose::default() };
        let mut dropped =
            if coins_in(item).is_some() { Vec::new() } else { self.take_out(holder, item, count) };
        let lacking = count - dropped.len() as i32;
        let lying = |count| Object { cell: Some(cell.clone()), count, pose, ..Object::new(item) };
        if self.environment.script_on(item).flatten().is_some() {
            for _ in 0..lacking {
                dropped.push(self.create(lying(1))?);
            }
        } else if let Some(&first) = dropped.first() {
            self.state.objects[first].count += lacking;
        } else if lacking > 0 {
            self.create(lying(lacking))?;
        }
        for object in dropped {
            self.state.objects[object].pose.position = pose.position;
            self.move_to_cell(object, cell.clone())?;
            if holder == PLAYER {
                self.set_event_local(object, EventLocal::Equipped, false);
                self.set_event_local(object, EventLocal::Dropped, true);
            }
        }
        Ok(())
    }

    fn put_in(&mut self, holder: ObjectIndex, object: ObjectIndex) {
        self.state.objects.relocate(object, |object| object.holder = Some(holder));
        let item = self.state.objects[object].id.clone();
        self.state.objects[holder].inventory.change_count(&item, 1);
        self.state.enlist(object);
        if holder == PLAYER {
            self.set_event_local(object, EventLocal::Added, true);
        }
    }

    /// Gives those of the items that are objects.
    fn take_out(&mut self, holder: ObjectIndex, item: &str, count: i32) -> Vec<ObjectIndex> {
        let taken: Vec<_> = self.carried_objects(holder, item).take(count as usize).collect();
        for &object in &taken {
            self.state.objects.relocate(object, |object| object.holder = None);
        }
        self.state.objects[holder].inventory.change_count(item, count.saturating_neg());
        taken
    }

    pub(super) fn carried_objects(
        &self,
        holder: ObjectIndex,
        item: &str,
    ) -> impl Iterator<Item = ObjectIndex> {
        self.state.objects.carried(holder, &carried_id(item))
    }
}
