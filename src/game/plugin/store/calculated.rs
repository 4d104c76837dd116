//! The stats of an NPC whose record leaves them to the game, which works them out from race, class and level.

use super::fields::Field;
use super::{ActorStats, Decoded, NpcDetails, Store};
use crate::game::plugin::record::Tag;

const STRENGTH: usize = 0;
const INTELLIGENCE: usize = 1;
const WILLPOWER: usize = 2;
const AGILITY: usize = 3;
const ENDURANCE: usize = 5;

const COMBAT: i32 = 0;
const STEALTH: i32 = 2;

#[derive(Clone, Copy, Default)]
pub(super) struct Skill {
    attribute: i32,
    specialisation: i32,
}

struct Race {
    /// The number of a skill, and its bonus.
    bonuses: [[i32; 2]; 7],
    /// Each for a man and for a woman.
    attributes: [[i32; 2]; 8],
}

struct Class {
    attributes: [i32; 2],
    specialisation: i32,
    /// Each a minor skill and a major one.
    skills: [[i32; 2]; 5],
}

/// What a skill's place in a class is worth.
struct Weight {
    at_first: f32,
    for_each_level: f32,
    /// What each level adds to the skill's attribute.
    for_attribute: f32,
}

impl Class {
    fn weight_of(&self, skill: i32) -> Weight {
        if self.skills.iter().any(|&[_, major]| major == skill) {
            Weight { at_first: 30.0, for_each_level: 1.0, for_attribute: 1.0 }
        } else if self.skills.iter().any(|&[minor, _]| minor == skill) {
            Weight { at_first: 15.0, for_each_level: 1.0, for_attribute: 0.5 }
        } else {
            Weight { at_first: 5.0, for_each_level: 0.1, for_attribute: 0.2 }
        }
    }

    fn health_for_each_level(&self) -> i32 {
        let by_specialisation = match self.specialisation {
            COMBAT => 5,
            STEALTH => 4,
            _ => 3,
        };
        by_specialisation + i32::from(self.attributes.contains(&(ENDURANCE as i32)))
    }
}

impl Store {
    /// Does nothing if the race or the class is missing.
    pub(super) fn calculate_stats(&self, stats: &mut ActorStats, npc: &mut NpcDetails) -> Decoded<()> {
        let (Some(race), Some(class)) = (self.race(&npc.race)?, self.class(&npc.class)?) else {
            return Ok(());
        };
        let levels_gained = (stats.level - 1) as f32;
        let capped = |value: f32| value.round_ties_even().clamp(0.0, 100.0);
        let all_skills = self.skills.get_or_init(|| self.read_skills()).clone()?;

        let attributes: [i32; 8] = std::array::from_fn(|attribute| {
            let favour = if class.attributes.contains(&(attribute as i32)) { 10.0 } else { 0.0 };
            let governed = (0..).zip(all_skills).filter(|(_, skill)| skill.attribute == attribute as i32);
            let growth: f32 = governed.map(|(number, _)| class.weight_of(number).for_attribute).sum();
            let inborn = race.attributes[attribute][usize::from(npc.is_female)] as f32;
            capped(inborn + favour + levels_gained * growth) as i32
        });
        npc.skills = Some(std::array::from_fn(|skill| {
            let Weight { at_first, for_each_level, .. } = class.weight_of(skill as i32);
            let inborn = race
                .bonuses
                .iter()
                .find(|&&[number, _]| number == skill as i32)
                .map_or(0, |&[_, bonus]| bonus);
            let is_speciality = all_skills[skill].specialisation == class.specialisation;
            let speciality = if is_speciality { 5.0 + levels_gained * 0.5 } else { 0.0 };
            capped(inborn as f32 + at_first + levels_gained * for_each_level + speciality) as u8
        }));

        let health = (attributes[STRENGTH] + attributes[ENDURANCE]) / 2
            + class.health_for_each_level() * (stats.level - 1);
        let magicka = attributes[INTELLIGENCE] as f32 * self.setting("fNPCbaseMagickaMult")?.unwrap_or(2.0);
        let fatigue =
            [STRENGTH, WILLPOWER, AGILITY, ENDURANCE].iter().map(|&number| attributes[number]).sum();
        stats.attributes = Some(attributes);
        stats.health_magicka_fatigue = Some([health, magicka as i32, fatigue]);
        Ok(())
    }

    fn race(&self, id: &str) -> Decoded<Option<Race>> {
        let Some(mut data) = self.data_of(id, b"RACE", b"RADT")? else { return Ok(None) };
        Ok(Some(Race { bonuses: data.array(pair)?, attributes: data.array(pair)? }))
    }

    fn class(&self, id: &str) -> Decoded<Option<Class>> {
        let Some(mut data) = self.data_of(id, b"CLAS", b"CLDT")? else { return Ok(None) };
        Ok(Some(Class {
            attributes: pair(&mut data)?,
            specialisation: data.i32()?,
            skills: data.array(pair)?,
        }))
    }

    fn data_of(&self, id: &str, record: &Tag, field: &Tag) -> Decoded<Option<Field<'_>>> {
        self.newest(id, |tag| tag == record)?.map_or(Ok(None), |fields| fields.get(field))
    }

    fn read_skills(&self) -> Decoded<[Skill; 27]> {
        let mut skills = [Skill::default(); 27];
        for fields in self.records_of([b"SKIL"]) {
            if let (Some(mut number), Some(mut data)) = (fields.get(b"INDX")?, fields.get(b"SKDT")?)
                && let Some(skill) = skills.get_mut(number.i32()? as usize)
            {
                *skill = Skill { attribute: data.i32()?, specialisation: data.i32()? };
            }
        }
        Ok(skills)
    }
}

fn pair(field: &mut Field) -> Decoded<[i32; 2]> {
    field.array(Field::i32)
}
