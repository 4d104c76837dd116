//! What the player can do. An act fails if the object is out of reach, or the player does not carry the item.

use super::event_locals::EventLocal;
use super::inventory::carried_id;
use super::object::{Flag, ObjectIndex, PLAYER};
use super::stats::Stat;
use super::{Event, Observer, World};
use crate::runtime::vm::HostError;

impl<O: Observer> World<'_, O> {
    /// The labels of the open message box.
    pub(crate) fn buttons(&self) -> &[String] {
        &self.state.buttons
    }

    pub(crate) fn press(&mut self, button: usize) {
        self.state.buttons.clear();
        self.state.pressed = Some(button);
    }

    pub(crate) fn set_menu(&mut self, is_open: bool) {
        self.state.menu_open = is_open;
    }

    pub(crate) fn activate(&mut self, id: &str) -> Result<(), HostError> {
        let object = self.find_within_reach(id)?;
        // In the game, an object's script has run before the player gets to it.
        if let Some(script) = self.state.objects[object].script
            && !self.state.scripts[script].has_run
        {
            self.frame()?;
        }
        let target = &mut self.state.objects[object];
        if !target.is(Flag::HoldsActivation) {
            return self.usual_action(object);
        }
        target.set(Flag::JustActivated);
        target.set(Flag::AwaitsActivate);
        Ok(())
    }

    /// An item is picked up, a container opens, a door leads where it leads, and an actor speaks.
    pub(super) fn usual_action(&mut self, index: ObjectIndex) -> Result<(), HostError> {
        let id = self.state.objects[index].id.clone();
        self.observer.on_event(Event::Activated(id.clone()))?;
        let object = &self.state.objects[index];
        if self.environment.is_item(&id) {
            let is_only_read = object.has_type(b"BOOK") && object.holder.is_some();
            return if is_only_read { Ok(()) } else { self.pick_up(index) };
        }
        if object.is_actor() || self.try_key(index) {
            self.open_container(index)?;
            if let Some(destination) = self.state.objects[index].destination.clone() {
                return self.go_through_door(&destination);
            }
        }
        self.approach(index)
    }

    /// Unlocks an object if the player has its key, and gives whether it is now unlocked.
    fn try_key(&mut self, index: ObjectIndex) -> bool {
        let objects = &mut self.state.objects;
        if objects[index].key.as_ref().is_some_and(|key| objects[PLAYER].inventory.count(key) > 0) {
            objects[index].clear(Flag::Locked);
        }
        !objects[index].is(Flag::Locked)
    }

    /// Takes what lies in the world, or else one from a container or a corpse.
    pub(crate) fn take(&mut self, id: &str) -> Result<(), HostError> {
        if !self.environment.is_item(id) && self.record(&id.to_ascii_lowercase())?.is_some() {
            return Err(format!("`{id}` is not an item, so the player cannot take it").into());
        }
        let Some(holder) = self.find_holder(id)? else {
            let object = self.find_within_reach(id)?;
            return self.pick_up(object);
        };
        let holder_id = self.state.objects[holder].id.clone();
        if !self.state.objects[holder].can_be_looted() {
            return Err(format!("`{id}` is carried by `{holder_id}`, so the player cannot reach it").into());
        }
        self.go_to(holder)?;
        if !self.state.objects[holder].is_actor() && !self.try_key(holder) {
            return Err(format!("`{id}` is in `{holder_id}`, which is locked").into());
        }
        self.open_container(holder)?;
        if self.state.objects[holder].inventory.count(id) == 0 {
            return Err(format!("`{id}` was gone from `{holder_id}` when the player came").into());
        }
        self.loot(holder, id)
    }

    pub(crate) fn equip(&mut self, item: &str) -> Result<(), HostError> {
        self.require_carried(item)?;
        Ok(self.use_item(PLAYER, item)?)
    }

    pub(crate) fn unequip(&mut self, item: &str) -> Result<(), HostError> {
        self.require_carried(item)?;
        self.take_off(PLAYER, item);
        Ok(())
    }

    pub(crate) fn drop_item(&mut self, item: &str) -> Result<(), HostError> {
        self.require_carried(item)?;
        self.drop_items(PLAYER, &carried_id(item), 1)
    }

    pub(crate) fn hit(&mut self, id: &str) -> Result<(), HostError> {
        let object = self.find_within_reach(id)?;
        self.strike(object);
        Ok(())
    }

    fn strike(&mut self, object: ObjectIndex) {
        self.state.objects[object].set(Flag::Attacked);
        self.set_event_local(object, EventLocal::Hit, true);
    }

    /// The actor is on its feet again at once, since nothing here gives fatigue back.
    pub(crate) fn knock_out(&mut self, id: &str) -> Result<(), HostError> {
        let actor = self.hit_living(id)?;
        self.state.objects[actor].set(Flag::JustKnockedOut);
        Ok(())
    }

    pub(crate) fn kill(&mut self, id: &str, is_murder: bool) -> Result<(), HostError> {
        let actor = self.hit_living(id)?;
        let victim = &mut self.state.objects[actor];
        victim.change_current(&Stat::Health, f32::NEG_INFINITY);
        if is_murder {
            victim.set(Flag::Murdered);
        }
        self.count_death(actor);
        Ok(())
    }

    pub(crate) fn repair(&mut self, item: &str) -> Result<(), HostError> {
        self.require_carried(item)?;
        let first = self.carried_objects(PLAYER, item).next();
        if let Some(object) = first {
            self.set_event_local(object, EventLocal::Repaired, true);
        }
        Ok(())
    }

    /// What no plugin describes may be an actor.
    pub(super) fn require_actor(&mut self, id: &str) -> Result<(), HostError> {
        if self.record(&id.to_ascii_lowercase())?.is_some_and(|record| record.stats.is_none()) {
            return Err(format!("`{id}` is neither an NPC nor a creature").into());
        }
        Ok(())
    }

    fn hit_living(&mut self, id: &str) -> Result<ObjectIndex, HostError> {
        self.require_actor(id)?;
        let living = self.find_in_cells(id, |actor| actor.is_usable() && !actor.is(Flag::Dead))?;
        let actor = match living {
            Some(actor) => {
                self.go_to(actor)?;
                actor
            }
            None => self.find_within_reach(id)?,
        };
        if self.state.objects[actor].is(Flag::Dead) {
            return Err(format!("`{id}` is dead already").into());
        }
        self.strike(actor);
        Ok(actor)
    }

    fn require_carried(&self, item: &str) -> Result<(), HostError> {
        if self.state.objects[PLAYER].inventory.count(item) <= 0 {
            return Err(format!("the player has no `{item}`; try `player->AddItem \"{item}\" 1`").into());
        }
        Ok(())
    }
}
