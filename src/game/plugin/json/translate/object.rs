//! Objects and levelled lists.

use super::society::ATTRIBUTES;
use super::values::{flags, list, whole, wholes};
use super::{Fields, Translated};
use crate::game::plugin::json::node::Object;
use crate::game::plugin::record::Tag;

const NPC_FLAGS: [(&str, u32); 5] =
    [("FEMALE", 0x1), ("ESSENTIAL", 0x2), ("RESPAWN", 0x4), ("IS_BASE", 0x8), ("AUTO_CALCULATE", 0x10)];

const HEALTH_MAGICKA_FATIGUE: [&str; 3] = ["health", "magicka", "fatigue"];

/// Most kinds of record have a name and no inventory.
pub(super) fn name_and_inventory(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_text(b"FNAM", record.get(&["name"]))?;
    record.each("inventory", |entry| {
        let [count, id] = entry.items()?;
        fields.add(b"NPCO", &[&whole::<4>(Some(count))?[..], &fields.encode(&id.text()?, id)?].concat());
        Ok(())
    })
}

fn actor(record: &Object, fields: &mut Fields) -> Translated {
    name_and_inventory(record, fields)?;
    record.each("spells", |spell| fields.add_text(b"NPCS", Some(spell)))?;
    if let Some(ai) = record.get(&["ai_data"]) {
        let ai = ai.object()?;
        let settings = [wholes::<2>(&ai, &["hello"])?, wholes::<1>(&ai, &["fight", "flee", "alarm"])?];
        fields.add(b"AIDT", &settings.concat());
    }
    Ok(())
}

pub(super) fn npc(record: &Object, fields: &mut Fields) -> Translated {
    actor(record, fields)?;
    fields.add_texts(record, &[(b"RNAM", "race"), (b"CNAM", "class"), (b"ANAM", "faction")])?;
    fields.add(b"FLAG", &flags(record.get(&["npc_flags"]), "NPC", &NPC_FLAGS)?.to_le_bytes());
    let Some(data) = record.get(&["data"]) else { return Ok(()) };
    let data = data.object()?;
    let standing = wholes::<1>(&data, &["disposition", "reputation", "rank"])?;
    // The length of the field tells whether the game calculates the stats.
    let middle = match data.get(&["stats"]) {
        Some(stats) => [npc_stats(&stats.object()?)?, standing, vec![0]].concat(),
        None => [standing, vec![0; 3]].concat(),
    };
    fields.add(b"NPDT", &[wholes::<2>(&data, &["level"])?, middle, wholes::<4>(&data, &["gold"])?].concat());
    Ok(())
}

fn npc_stats(stats: &Object) -> Translated<Vec<u8>> {
    let attributes = list::<8, _>(stats.get(&["attributes"]), whole::<1>)?;
    let skills = list::<27, _>(stats.get(&["skills"]), whole::<1>)?;
    Ok([attributes, skills, vec![0], wholes::<2>(stats, &HEALTH_MAGICKA_FATIGUE)?].concat())
}

pub(super) fn creature(record: &Object, fields: &mut Fields) -> Translated {
    actor(record, fields)?;
    let Some(data) = record.get(&["data"]) else { return Ok(()) };
    let data = data.object()?;
    // Its type comes first, and nothing reads that.
    let mut bytes = vec![0; 4];
    bytes.extend(whole::<4>(data.get(&["level"]))?);
    for attribute in ATTRIBUTES {
        bytes.extend(whole::<4>(data.get(&[&attribute.to_ascii_lowercase()]))?);
    }
    bytes.extend(wholes::<4>(&data, &HEALTH_MAGICKA_FATIGUE)?);
    fields.add(b"NPDT", &bytes);
    Ok(())
}

pub(super) fn levelled_items(record: &Object, fields: &mut Fields) -> Translated {
    let names = [("CALCULATE_FOR_EACH_ITEM", 0x1), ("CALCULATE_FROM_ALL_LEVELS", 0x2)];
    let flags = flags(record.get(&["leveled_item_flags", "list_flags"]), "list", &names)?;
    levelled_list(record, flags, "items", b"INAM", fields)
}

pub(super) fn levelled_creatures(record: &Object, fields: &mut Fields) -> Translated {
    let names = [("CALCULATE_FROM_ALL_LEVELS", 0x1)];
    let flags = flags(record.get(&["leveled_creature_flags", "list_flags"]), "list", &names)?;
    levelled_list(record, flags, "creatures", b"CNAM", fields)
}

/// Its entries are under `key`, and their ids get the field `tag`.
fn levelled_list(record: &Object, flags: u32, key: &str, tag: &Tag, fields: &mut Fields) -> Translated {
    fields.add(b"DATA", &flags.to_le_bytes());
    fields.add(b"NNAM", &whole::<1>(record.get(&["chance_none"]))?);
    record.each(key, |entry| {
        let [id, level] = entry.items()?;
        fields.add_text(tag, Some(id))?;
        fields.add(b"INTV", &whole::<2>(Some(level))?);
        Ok(())
    })
}
