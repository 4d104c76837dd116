//! Attributes, skills and other numbers of an actor.

use std::collections::BTreeMap;
use std::rc::Rc;

use strum::{Display, EnumString};

use super::object::{Object, ObjectIndex, PLAYER};
use super::{Observer, World};
use crate::game::plugin::store::ObjectRecord;
use crate::runtime::vm::HostError;

/// A number of an actor, by the name after `Get`. Saved worlds hold that name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
pub(super) enum Stat {
    Health,
    Magicka,
    Fatigue,
    Level,
    Disposition,
    Reputation,
    /// An NPC's, in its own faction.
    FactionRank,

    // Attributes.
    Strength,
    Intelligence,
    Willpower,
    Agility,
    Speed,
    Endurance,
    Personality,
    Luck,

    // Skills.
    Block,
    Armorer,
    MediumArmor,
    HeavyArmor,
    BluntWeapon,
    LongBlade,
    Axe,
    Spear,
    Athletics,
    Enchant,
    Destruction,
    Alteration,
    Illusion,
    Conjuration,
    Mysticism,
    Restoration,
    Alchemy,
    Unarmored,
    Security,
    Sneak,
    Acrobatics,
    LightArmor,
    ShortBlade,
    Marksman,
    Mercantile,
    Speechcraft,
    HandToHand,

    // Settings of the AI.
    Hello,
    Fight,
    Flee,
    Alarm,

    // Magic effects.
    ResistMagicka,
    ResistFire,
    ResistFrost,
    ResistShock,
    ResistDisease,
    ResistBlight,
    ResistCorprus,
    ResistPoison,
    ResistParalysis,
    ResistNormalWeapons,
    WaterBreathing,
    Chameleon,
    WaterWalking,
    SwimSpeed,
    SuperJump,
    Flying,
    ArmorBonus,
    CastPenalty,
    Silence,
    Blindness,
    Paralysis,
    Invisible,
    AttackBonus,
    DefendBonus,

    /// One that only a declaration file or a saved world names.
    #[strum(default)]
    Other(Rc<str>),
}

/// In the order in which plugins number them.
#[rustfmt::skip]
pub(super) const ATTRIBUTES: [Stat; 8] = {
    use Stat::*;
    [Strength, Intelligence, Willpower, Agility, Speed, Endurance, Personality, Luck]
};

/// In the order in which plugins number them.
#[rustfmt::skip]
pub(super) const SKILLS: [Stat; 27] = {
    use Stat::*;
    [
        Block, Armorer, MediumArmor, HeavyArmor, BluntWeapon, LongBlade, Axe, Spear, Athletics,
        Enchant, Destruction, Alteration, Illusion, Conjuration, Mysticism, Restoration, Alchemy, Unarmored,
        Security, Sneak, Acrobatics, LightArmor, ShortBlade, Marksman, Mercantile, Speechcraft, HandToHand,
    ]
};

const FATIGUE_ATTRIBUTES: [Stat; 4] = [Stat::Strength, Stat::Willpower, Stat::Agility, Stat::Endurance];

impl Stat {
    /// Whether it has a maximum beside its current value.
    pub(super) fn is_dynamic(&self) -> bool {
        matches!(self, Stat::Health | Stat::Magicka | Stat::Fatigue)
    }

    fn is_attribute_or_skill(&self) -> bool {
        ATTRIBUTES.contains(self) || SKILLS.contains(self)
    }

    fn recorded_in(&self, record: &ObjectRecord) -> Option<i32> {
        let (stats, npc) = (record.stats.as_ref()?, record.npc.as_ref());
        let position_in = |list: &[Stat]| list.iter().position(|stat| stat == self);
        Some(match self {
            Stat::Health => stats.health_magicka_fatigue?[0],
            Stat::Magicka => stats.health_magicka_fatigue?[1],
            Stat::Fatigue => stats.health_magicka_fatigue?[2],
            Stat::Level => stats.level,
            Stat::Hello => stats.hello,
            Stat::Fight => stats.fight,
            Stat::Flee => stats.flee,
            Stat::Alarm => stats.alarm,
            Stat::Disposition => npc?.disposition,
            Stat::Reputation => npc?.reputation,
            Stat::FactionRank => npc?.rank,
            _ if let Some(attribute) = position_in(&ATTRIBUTES) => stats.attributes?[attribute],
            _ => npc?.skills?[position_in(&SKILLS)?].into(),
        })
    }

    /// What it starts at where no record says.
    fn usual_value(&self) -> f32 {
        match self {
            Stat::Health | Stat::Magicka | Stat::Fatigue => 100.0,
            Stat::Level => 1.0,
            Stat::Disposition => 50.0,
            _ if self.is_attribute_or_skill() => 50.0,
            _ => 0.0,
        }
    }
}

/// Those of an actor's stats that have been changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Stats {
    pub(super) current: BTreeMap<Stat, f32>,
    /// Only dynamic stats have one.
    pub(super) maximum: BTreeMap<Stat, f32>,
}

impl Object {
    /// As a script reads it, except that the disposition is the stored one, to which much is added.
    pub(super) fn stat(&self, stat: &Stat) -> f32 {
        let stored = self.stored_stat(stat);
        if *stat == Stat::Magicka || stat.is_attribute_or_skill() { stored.max(0.0) } else { stored }
    }

    /// The current value divided by the maximum, or 1 if that is 0.
    pub(super) fn stat_ratio(&self, stat: &Stat) -> f32 {
        let maximum = self.maximum(stat);
        if maximum == 0.0 { 1.0 } else { self.stored_stat(stat) / maximum }
    }

    pub(super) fn maximum(&self, stat: &Stat) -> f32 {
        self.stats.maximum.get(stat).copied().unwrap_or_else(|| self.initial_stat(stat))
    }

    fn stored_stat(&self, stat: &Stat) -> f32 {
        self.stats.current.get(stat).copied().unwrap_or_else(|| self.initial_stat(stat))
    }

    fn initial_stat(&self, stat: &Stat) -> f32 {
        let recorded = self.record.as_deref().and_then(|record| stat.recorded_in(record));
        recorded.map_or_else(|| stat.usual_value(), |value| value as f32)
    }

    /// Leaves the maximum as it is, and does not rise above it. Only fatigue falls below 0 this way.
    pub(super) fn change_current(&mut self, stat: &Stat, change: f32) {
        let old = self.stored_stat(stat);
        let new = (old + change).min(self.maximum(stat).max(old));
        self.store_stat(stat, if *stat == Stat::Fatigue { new } else { new.max(old.min(0.0)) });
    }

    fn store_stat(&mut self, stat: &Stat, value: f32) {
        let value = match stat {
            Stat::Health if value < 1.0 => {
                self.die();
                0.0
            }
            Stat::Reputation => value.clamp(0.0, 255.0),
            _ => value,
        };
        self.stats.current.insert(stat.clone(), value);
    }

    /// The current value keeps its share of the maximum.
    fn rescale(&mut self, stat: &Stat, maximum: f32) {
        let share = if self.maximum(stat) > 0.0 { self.stat_ratio(stat) } else { 0.0 };
        self.stats.maximum.insert(stat.clone(), maximum);
        self.store_stat(stat, maximum * share);
    }
}

impl<O: Observer> World<'_, O> {
    /// Sets the maximum too, and works out again what depends on an attribute.
    pub(super) fn set_stat(&mut self, index: ObjectIndex, stat: &Stat, value: f32) -> Result<(), HostError> {
        let actor = &mut self.state.objects[index];
        let has_changed = actor.stored_stat(stat) != value;
        if stat.is_dynamic() {
            actor.stats.maximum.insert(stat.clone(), value);
        }
        actor.store_stat(stat, value);
        if has_changed && FATIGUE_ATTRIBUTES.contains(stat) {
            let sum = FATIGUE_ATTRIBUTES.iter().map(|attribute| actor.stat(attribute)).sum();
            actor.rescale(&Stat::Fatigue, sum);
        } else if has_changed && *stat == Stat::Intelligence {
            let factor = match index {
                PLAYER => self.setting("fPCbaseMagickaMult", 1.0)?,
                _ => self.setting("fNPCbaseMagickaMult", 2.0)?,
            };
            let actor = &mut self.state.objects[index];
            actor.rescale(&Stat::Magicka, (actor.stat(stat) * factor).trunc());
        }
        Ok(())
    }

    /// Changes the maximum too.
    pub(super) fn change_stat(
        &mut self,
        index: ObjectIndex,
        stat: &Stat,
        change: f32,
    ) -> Result<(), HostError> {
        let actor = &mut self.state.objects[index];
        let old = actor.stored_stat(stat);
        let mut new = old + change;
        if stat.is_dynamic() {
            let maximum = actor.maximum(stat) + change;
            let maximum = if *stat == Stat::Fatigue { maximum } else { maximum.max(0.0) };
            actor.stats.maximum.insert(stat.clone(), maximum);
            actor.store_stat(stat, new);
            return Ok(());
        }
        if stat.is_attribute_or_skill() {
            // A value that `Set` has put outside the range may stay there, but goes no further.
            new = new.min(old.max(100.0)).max(old.min(0.0));
        }
        self.set_stat(index, stat, new)
    }
}
