//! The locals that the game sets, to tell a script what the player has done to its object.

use super::object::ObjectIndex;
use super::{Observer, World};

#[derive(Clone, Copy, Debug)]
pub(super) enum EventLocal {
    Added,
    Dropped,
    Equipped,
    Hit,
    Repaired,
    /// Scripts set this one too, to keep their item from being put on.
    SkipsEquipping,
}

impl EventLocal {
    fn name(self) -> &'static str {
        match self {
            EventLocal::Added => "OnPCAdd",
            EventLocal::Dropped => "OnPCDrop",
            EventLocal::Equipped => "OnPCEquip",
            EventLocal::Hit => "OnPCHitMe",
            EventLocal::Repaired => "OnPCRepair",
            EventLocal::SkipsEquipping => "PCSkipEquip",
        }
    }
}

impl<O: Observer> World<'_, O> {
    /// It is 0 unless the object has a script that declares the local.
    pub(super) fn event_local(&self, object: ObjectIndex, event: EventLocal) -> i32 {
        let Some(script) = self.state.objects[object].script else { return 0 };
        let local = self.local_of(script, event.name());
        local.map_or(0, |local| self.state.scripts[script].instance.get(local).as_int())
    }

    /// Does nothing unless the object has a script that declares the local.
    pub(super) fn set_event_local(&mut self, object: ObjectIndex, event: EventLocal, is_set: bool) {
        let Some(script) = self.state.objects[object].script else { return };
        let Some(local) = self.local_of(script, event.name()) else { return };
        self.store_local(script, local, is_set.into());
    }
}
