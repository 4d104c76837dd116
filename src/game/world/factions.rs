//! Who belongs to which faction, and what factions think of each other. Ids may be in any case.

use super::object::Object;
use super::state::Standing;
use super::stats::Stat;
use super::{Observer, World};
use crate::base::name::lower_case;
use crate::game::plugin::store::StoreError;

pub(super) const HIGHEST_RANK: i32 = 9;

impl Object {
    pub(super) fn faction(&self) -> Option<&str> {
        self.npc()?.faction.as_deref()
    }

    /// It is -1 without a faction.
    pub(super) fn rank(&self) -> i32 {
        if self.faction().is_some() { self.stat(&Stat::FactionRank) as i32 } else { -1 }
    }
}

impl<O: Observer> World<'_, O> {
    /// `None` if no script has had to do with the faction.
    pub(super) fn standing_in(&self, faction: &str) -> Option<&Standing> {
        self.state.factions.get(&*lower_case(faction))
    }

    /// `None` if the player is not a member.
    pub(super) fn player_rank(&self, faction: &str) -> Option<i32> {
        self.standing_in(faction)?.rank
    }

    /// Each with the player's rank in it.
    pub(super) fn player_factions(&self) -> impl Iterator<Item = (&str, i32)> {
        self.state.factions.iter().filter_map(|(id, standing)| Some((id.as_str(), standing.rank?)))
    }

    pub(super) fn is_expelled_from(&self, faction: &str) -> bool {
        self.standing_in(faction).is_some_and(|standing| standing.is_expelled)
    }

    /// What a script has set, or else what the record of `faction` says.
    pub(super) fn reaction(&self, faction: &str, towards: &str) -> Result<i32, StoreError> {
        let standing = self.standing_in(faction);
        if let Some(&changed) = standing.and_then(|standing| standing.reactions.get(&*lower_case(towards))) {
            return Ok(changed);
        }
        let recorded = self.library.store().faction(faction)?.unwrap_or_default().reactions;
        Ok(recorded
            .iter()
            .find(|(other, _)| other.eq_ignore_ascii_case(towards))
            .map_or(0, |&(_, reaction)| reaction))
    }
}
