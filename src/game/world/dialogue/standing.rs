//! How the player stands with a speaker: disposition, faction and bounty. A setting's fallback is Morrowind's value.

use crate::base::value::Value;
use crate::game::world::object::{ObjectIndex, PLAYER};
use crate::game::world::stats::{ATTRIBUTES, SKILLS, Stat};
use crate::game::world::{Observer, World};
use crate::runtime::vm::HostError;

impl<O: Observer> World<'_, O> {
    /// From 0 to 100. Of an actor that no plugin describes, only the stored part is known.
    pub(in crate::game::world) fn disposition(&mut self, object: ObjectIndex) -> Result<i32, HostError> {
        let actor = &self.state.objects[object];
        let mut sum = actor.stat(&Stat::Disposition);
        if actor.npc().is_some() {
            sum += self.disposition_for_faction(actor.faction())?;
            if self.shares_player_race(object) {
                sum += self.setting("fDispRaceMod", 5.0)?;
            }
            let personality = self.state.objects[PLAYER].stat(&Stat::Personality);
            sum += self.setting("fDispPersonalityMult", 0.5)?
                * (personality - self.setting("fDispPersonalityBase", 50.0)?);
            sum -= self.setting("fDispCrimeMod", 0.0)? * self.bounty()? as f32;
            if self.holds_for_player("GetCommonDisease")? || self.holds_for_player("GetBlightDisease")? {
                sum += self.setting("fDispDiseaseMod", -10.0)?;
            }
            if self.holds_for_player("GetWeaponDrawn")? {
                sum += self.setting("fDispWeaponDrawn", -5.0)?;
            }
        } else if actor.record.is_some() {
            return Ok(0);
        }
        Ok((sum as i32).clamp(0, 100))
    }

    fn bounty(&mut self) -> Result<i32, HostError> {
        Ok(self.engine_value("GetPCCrimeLevel", PLAYER, None)? as i32)
    }

    pub(super) fn shares_player_race(&self, object: ObjectIndex) -> bool {
        self.state.objects[object].npc().is_some_and(|npc| npc.race.eq_ignore_ascii_case(self.player_race()))
    }

    /// A fellow member counts the faction's reaction to itself. Others count its worst to any of the player's.
    fn disposition_for_faction(&self, faction: Option<&str>) -> Result<f32, HostError> {
        let Some(faction) = faction else { return Ok(0.0) };
        let is_member = self.player_rank(faction).is_some();
        let mut candidates = Vec::new();
        for (other, rank) in self.player_factions() {
            if !self.is_expelled_from(other) && (!is_member || other.eq_ignore_ascii_case(faction)) {
                candidates.push((self.reaction(faction, other)?, rank));
            }
        }
        let Some((reaction, rank)) = candidates.into_iter().min_by_key(|&(reaction, _)| reaction) else {
            return Ok(0.0);
        };
        let weight = self.setting("fDispFactionRankMult", 0.5)? * rank as f32
            + self.setting("fDispFactionRankBase", 1.0)?;
        Ok(weight * self.setting("fDispFactionMod", 3.0)? * reaction as f32)
    }

    pub(super) fn reactions_to_player(&self, faction: Option<&str>) -> Result<Vec<i32>, HostError> {
        let Some(faction) = faction else { return Ok(Vec::new()) };
        self.player_factions().map(|(other, _)| Ok(self.reaction(faction, other)?)).collect()
    }

    /// 1 if the player has the attributes and skills for the next rank, plus 2 for its reputation.
    pub(super) fn rank_requirement(&self, faction: &str) -> Result<i32, HostError> {
        let record = self.library.store().faction(faction)?.unwrap_or_default();
        let next_rank = self.player_rank(faction).map_or(0, |rank| rank.saturating_add(1));
        let Some(needed) = record.requirements.get(next_rank as usize) else { return Ok(0) };
        let player = &self.state.objects[PLAYER];
        let value_of = |stats: &[Stat], number: i32| Some(player.stat(stats.get(number as usize)?) as i32);

        let mut skills: Vec<_> = record.skills.iter().filter_map(|&skill| value_of(&SKILLS, skill)).collect();
        skills.sort_unstable_by(|a, b| b.cmp(a));
        let least_skills = [needed.best_skill, needed.next_two_skills, needed.next_two_skills];
        let has_skills = skills.into_iter().zip(least_skills).all(|(skill, least)| skill >= least);
        let has_attributes = (record.attributes.into_iter().zip(needed.attributes))
            .all(|(attribute, least)| value_of(&ATTRIBUTES, attribute).is_none_or(|value| value >= least));
        let reputation = self.standing_in(faction).map_or(0, |standing| standing.reputation);
        Ok(i32::from(has_skills && has_attributes) + 2 * i32::from(reputation >= needed.reputation))
    }

    /// The globals by which guards and thieves name their price.
    pub(super) fn set_bounty_globals(&mut self) -> Result<(), HostError> {
        let bounty = self.bounty()?;
        let gold = self.engine_value("GetItemCount", PLAYER, Some("gold_001"))? as i32;
        let share = |factor: f32| ((bounty as f32 * factor) as i32).max(bounty.min(1));
        let discount = share(self.setting("fCrimeGoldDiscountMult", 0.5)?);
        let turn_in = share(self.setting("fCrimeGoldTurnInMult", 0.9)?);
        self.set_global("PCHasCrimeGold", (bounty <= gold).into());
        self.set_global("PCHasGoldDiscount", (discount <= gold).into());
        self.set_global("PCHasTurnIn", (turn_in <= gold).into());
        self.set_global("CrimeGoldDiscount", Value::Int(discount));
        self.set_global("CrimeGoldTurnIn", Value::Int(turn_in));
        Ok(())
    }
}
