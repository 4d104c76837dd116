//! Lets a test say who an actor is: the player, or one whose record is in a missing master.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::game::plugin::store::{ActorStats, NpcDetails, ObjectRecord};
use crate::game::world::message::{USUAL_CLASS, USUAL_RACE};
use crate::game::world::{Observer, World};
use crate::runtime::vm::HostError;

/// Saved worlds hold these names.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Assumption {
    Race(String),
    Class(String),
    Faction(String),
    Rank(u8),
    IsFemale(bool),
}

/// It has the stats of an actor that no plugin describes.
fn stand_in(id: &str) -> ObjectRecord {
    let (race, class) = if id == "player" { (USUAL_RACE, USUAL_CLASS) } else { ("", "") };
    let npc = NpcDetails {
        race: race.to_owned(),
        class: class.to_owned(),
        skills: Some([50; 27]),
        disposition: 50,
        ..NpcDetails::default()
    };
    let stats = ActorStats {
        level: 1,
        attributes: Some([50; 8]),
        health_magicka_fatigue: Some([100; 3]),
        ..ActorStats::default()
    };
    let name = (id == "player").then(|| "Player".to_owned());
    ObjectRecord { tag: *b"NPC_", name, stats: Some(stats), npc: Some(npc), ..ObjectRecord::default() }
}

impl<O: Observer> World<'_, O> {
    /// Changes the record of every NPC with this id.
    pub(crate) fn assume(&mut self, id: &str, assumption: &Assumption) -> Result<(), HostError> {
        let id = id.to_ascii_lowercase();
        let mut record = self.record(&id)?.map_or_else(|| stand_in(&id), Rc::unwrap_or_clone);
        let npc = record.npc.as_mut().ok_or_else(|| format!("`{id}` is not an NPC"))?;
        match assumption {
            Assumption::Race(race) => npc.race.clone_from(race),
            Assumption::Class(class) => npc.class.clone_from(class),
            Assumption::Faction(faction) => npc.faction = Some(faction.clone()),
            Assumption::Rank(rank) => npc.rank = (*rank).into(),
            Assumption::IsFemale(is_female) => npc.is_female = *is_female,
        }
        let record = Some(Rc::new(record));
        for object in self.state.objects.with_id(&id).to_vec() {
            self.state.objects[object].record.clone_from(&record);
        }
        self.records.insert(id.clone(), record);
        self.state.assumptions.push((id, assumption.clone()));
        Ok(())
    }

    /// After a saved world has been read.
    pub(in crate::game::world) fn assume_again(&mut self) -> Result<(), HostError> {
        for (id, assumption) in std::mem::take(&mut self.state.assumptions) {
            self.assume(&id, &assumption)?;
        }
        Ok(())
    }
}
