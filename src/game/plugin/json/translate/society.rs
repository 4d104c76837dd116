//! Factions, classes, races and skills.

use super::values::{list, position, whole, wholes};
use super::{Fields, Translated};
use crate::game::plugin::json::node::{Node, Object};

pub(super) const ATTRIBUTES: [&str; 8] =
    ["Strength", "Intelligence", "Willpower", "Agility", "Speed", "Endurance", "Personality", "Luck"];

#[rustfmt::skip]
const SKILLS: [&str; 27] = [
    "Block", "Armorer", "MediumArmor", "HeavyArmor", "BluntWeapon", "LongBlade", "Axe", "Spear", "Athletics",
    "Enchant", "Destruction", "Alteration", "Illusion", "Conjuration", "Mysticism", "Restoration", "Alchemy", "Unarmored",
    "Security", "Sneak", "Acrobatics", "LightArmor", "ShortBlade", "Marksman", "Mercantile", "Speechcraft", "HandToHand",
];

pub(super) fn class(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_name(record)?;
    fields.add_text(b"FNAM", record.get(&["name"]))?;
    let Some(data) = record.get(&["data"]) else { return Ok(()) };
    let data = data.object()?;
    let mut numbers = vec![
        attribute(data.get(&["attribute1"]))?,
        attribute(data.get(&["attribute2"]))?,
        specialisation(data.get(&["specialization"]))?,
    ];
    for place in 1..=5 {
        numbers.push(skill(data.get(&[&format!("minor{place}")]))?);
        numbers.push(skill(data.get(&[&format!("major{place}")]))?);
    }
    fields.add(b"CLDT", &numbers.concat());
    Ok(())
}

pub(super) fn race(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_text(b"FNAM", record.get(&["name"]))?;
    let Some(data) = record.get(&["data"]) else { return Ok(()) };
    let data = data.object()?;
    let (bonuses, mut bytes) = (data.part("skill_bonuses")?, Vec::new());
    for place in 0..7 {
        bytes.extend(skill(bonuses.get(&[&format!("skill_{place}")]))?);
        bytes.extend(whole::<4>(bonuses.get(&[&format!("bonus_{place}")]))?);
    }
    // Each is for a man and for a woman.
    for attribute in ATTRIBUTES {
        bytes.extend(list::<2, _>(data.get(&[&attribute.to_ascii_lowercase()]), whole::<4>)?);
    }
    fields.add(b"RADT", &bytes);
    Ok(())
}

pub(super) fn skill_record(record: &Object, fields: &mut Fields) -> Translated {
    fields.add(b"INDX", &skill(record.get(&["skill_id"]))?);
    let data = record.part("data")?;
    let numbers =
        [attribute(data.get(&["governing_attribute"]))?, specialisation(data.get(&["specialization"]))?];
    fields.add(b"SKDT", &numbers.concat());
    Ok(())
}

pub(super) fn faction(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_text(b"FNAM", record.get(&["name"]))?;
    record.each("rank_names", |name| fields.add_text(b"RNAM", Some(name)))?;
    let data = record.part("data")?;
    let attributes = list::<2, _>(data.get(&["favored_attributes"]), attribute)?;
    let requirements = list::<10, _>(data.get(&["requirements"]), requirement)?;
    let skills = list::<7, _>(data.get(&["favored_skills"]), skill)?;
    fields.add(b"FADT", &[attributes, requirements, skills].concat());
    record.each("reactions", |reaction| {
        let reaction = reaction.object()?;
        fields.add_text(b"ANAM", Some(reaction.require(&["faction"])?))?;
        fields.add(b"INTV", &whole::<4>(reaction.get(&["reaction"]))?);
        Ok(())
    })
}

fn requirement(rank: Option<Node>) -> Translated<Vec<u8>> {
    let Some(rank) = rank else { return Ok(vec![0; 20]) };
    let rank = rank.object()?;
    let attributes = list::<2, _>(rank.get(&["attributes"]), whole::<4>)?;
    Ok([attributes, wholes::<4>(&rank, &["primary_skill", "favored_skill", "reputation"])?].concat())
}

fn attribute(name: Option<Node>) -> Translated<[u8; 4]> {
    number_of(name, "attribute", &ATTRIBUTES)
}

fn skill(name: Option<Node>) -> Translated<[u8; 4]> {
    number_of(name, "skill", &SKILLS)
}

fn specialisation(name: Option<Node>) -> Translated<[u8; 4]> {
    number_of(name, "specialisation", &["Combat", "Magic", "Stealth"])
}

/// `None` is -1. In some records, tes3conv writes the number itself.
fn number_of(name: Option<Node>, what: &str, names: &[&str]) -> Translated<[u8; 4]> {
    let number = match name.filter(|name| name.to() != Some("None")) {
        Some(number) if let Some(number) = number.to::<i32>() => number,
        Some(name) => position(name, what, names)? as i32,
        None => -1,
    };
    Ok(number.to_le_bytes())
}
