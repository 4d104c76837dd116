//! Factions.

use super::fields::Field;
use super::{Decoded, Store};

#[derive(Clone, Debug, Default)]
pub(crate) struct Faction {
    pub(crate) name: String,
    pub(crate) rank_names: Vec<String>,
    /// Each other faction's id, with how this one feels about it.
    pub(crate) reactions: Vec<(String, i32)>,
    /// The numbers of the attributes and skills that it favours. A skill may be -1, which is none.
    pub(crate) attributes: [i32; 2],
    pub(crate) skills: [i32; 7],
    pub(crate) requirements: [RankRequirement; 10],
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RankRequirement {
    pub(crate) attributes: [i32; 2],
    pub(crate) best_skill: i32,
    pub(crate) next_two_skills: i32,
    pub(crate) reputation: i32,
}

impl Store {
    pub(crate) fn faction(&self, id: &str) -> Decoded<Option<Faction>> {
        let Some(fields) = self.newest(id, |tag| tag == b"FACT")? else { return Ok(None) };
        let mut faction = Faction::default();
        for field in fields.iter() {
            let mut field = field?;
            match &field.tag {
                b"FNAM" => faction.name = field.text(),
                b"RNAM" => faction.rank_names.push(field.text()),
                b"ANAM" => faction.reactions.push((field.text(), 0)),
                b"INTV" if let Some((_, reaction)) = faction.reactions.last_mut() => {
                    *reaction = field.i32()?
                }
                b"FADT" => {
                    faction.attributes = field.array(Field::i32)?;
                    faction.requirements = field.array(requirement)?;
                    faction.skills = field.array(Field::i32)?;
                }
                _ => {}
            }
        }
        Ok(Some(faction))
    }
}

fn requirement(field: &mut Field) -> Decoded<RankRequirement> {
    let [first, second, best_skill, next_two_skills, reputation] = field.array(Field::i32)?;
    Ok(RankRequirement { attributes: [first, second], best_skill, next_two_skills, reputation })
}
