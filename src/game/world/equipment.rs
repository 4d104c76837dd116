//! What actors wear and wield, and what else happens when an item is used.

use super::event_locals::EventLocal;
use super::inventory::carried_id;
use super::object::{ObjectIndex, PLAYER};
use super::{Observer, World};
use crate::game::plugin::store::{Slot, StoreError};

impl<O: Observer> World<'_, O> {
    /// Puts on an item that is carried, or eats or drinks it. One that no plugin describes can always be worn.
    pub(super) fn use_item(&mut self, holder: ObjectIndex, item: &str) -> Result<(), StoreError> {
        let item = carried_id(item);
        let record = self.record(&item)?;
        let tag = record.as_deref().map(|record| &record.tag);
        let first = self.carried_objects(holder, &item).next();
        if let Some(object) = first.filter(|_| holder == PLAYER) {
            if self.event_local(object, EventLocal::SkipsEquipping) == 1 {
                self.set_event_local(object, EventLocal::Equipped, true);
                return Ok(());
            }
            match tag {
                Some(b"BOOK" | b"INGR" | b"REPA") => {
                    self.set_event_local(object, EventLocal::SkipsEquipping, true)
                }
                _ => self.set_event_local(object, EventLocal::Equipped, true),
            }
        }
        let slot = record.as_deref().and_then(|record| record.slot);
        if let Some(b"ALCH" | b"INGR") = tag {
            self.remove_items(holder, &item, 1);
        } else if (record.is_none() || slot.is_some())
            && !self.state.objects[holder].inventory.is_equipped(&item)
        {
            if let Some(in_the_way) = self.in_the_way(holder, slot)? {
                self.take_off(holder, &in_the_way);
            }
            self.state.objects[holder].inventory.equipped.push(item);
        }
        Ok(())
    }

    pub(super) fn take_off(&mut self, holder: ObjectIndex, item: &str) {
        let item = carried_id(item);
        self.state.objects[holder].inventory.equipped.retain(|worn| *worn != item);
        let first = self.carried_objects(holder, &item).next();
        if let Some(object) = first.filter(|_| holder == PLAYER) {
            self.set_event_local(object, EventLocal::Equipped, false);
        }
    }

    /// An NPC puts on the armour, clothes and weapons for which it has room.
    pub(super) fn dress(&mut self, actor: ObjectIndex, item: &str) -> Result<(), StoreError> {
        let wearer = &self.state.objects[actor];
        if wearer.npc().is_some()
            && wearer.inventory.count(item) > 0
            && let Some(record) = self.record(&carried_id(item))?
            && matches!(&record.tag, b"ARMO" | b"CLOT" | b"WEAP")
            && self.in_the_way(actor, record.slot)?.is_none()
        {
            self.use_item(actor, item)?;
        }
        Ok(())
    }

    /// What has been in a slot for longest, if the slot is full.
    fn in_the_way(&mut self, holder: ObjectIndex, slot: Option<Slot>) -> Result<Option<String>, StoreError> {
        let Some(slot) = slot.filter(|&slot| slot != Slot::Unknown) else { return Ok(None) };
        let mut in_slot = Vec::new();
        for worn in self.state.objects[holder].inventory.equipped.clone() {
            if self.record(&worn)?.is_some_and(|record| record.slot == Some(slot)) {
                in_slot.push(worn);
            }
        }
        let room = if slot == Slot::Ring { 2 } else { 1 };
        Ok((in_slot.len() >= room).then(|| in_slot.remove(0)))
    }
}
