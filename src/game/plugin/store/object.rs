//! Objects and levelled lists.

use super::fields::{Field, Fields};
use super::{Decoded, Store, is_object};
use crate::base::name::NameMap;
use crate::game::plugin::record::Tag;

/// What all the references of one id start from.
#[derive(Clone, Debug, Default)]
pub(crate) struct ObjectRecord {
    pub(crate) tag: Tag,
    pub(crate) name: Option<String>,
    /// Each id with its count. A negative count restocks in trade.
    pub(crate) inventory: Vec<(String, i32)>,
    /// `None` if it cannot be worn or wielded.
    pub(crate) slot: Option<Slot>,
    pub(crate) spells: Vec<String>,
    /// Only for an NPC or a creature.
    pub(crate) stats: Option<ActorStats>,
    pub(crate) npc: Option<NpcDetails>,
}

/// Where an item is worn or wielded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Helmet,
    Cuirass,
    LeftPauldron,
    RightPauldron,
    Greaves,
    Boots,
    LeftGauntlet,
    RightGauntlet,
    Pants,
    Shirt,
    Belt,
    Robe,
    Skirt,
    Ring,
    Amulet,
    LeftHand,
    RightHand,
    Ammunition,
    /// For armour or clothing whose record gives no type. It has room for any number.
    Unknown,
}

/// By the number of the type of armour. The last two are bracers.
#[rustfmt::skip]
const ARMOUR_SLOTS: [Slot; 11] = {
    use Slot::*;
    [
        Helmet, Cuirass, LeftPauldron, RightPauldron, Greaves, Boots, LeftGauntlet, RightGauntlet, LeftHand,
        LeftGauntlet, RightGauntlet,
    ]
};

/// By the number of the type of clothing.
const CLOTHING_SLOTS: [Slot; 10] = {
    use Slot::*;
    [Pants, Boots, Shirt, Belt, Robe, RightGauntlet, LeftGauntlet, Skirt, Ring, Amulet]
};

#[derive(Clone, Debug, Default)]
pub(crate) struct ActorStats {
    pub(crate) level: i32,
    /// These two are `None` if the game calculates them from a race or a class that is missing.
    pub(crate) attributes: Option<[i32; 8]>,
    pub(crate) health_magicka_fatigue: Option<[i32; 3]>,
    pub(crate) hello: i32,
    pub(crate) fight: i32,
    pub(crate) flee: i32,
    pub(crate) alarm: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NpcDetails {
    pub(crate) race: String,
    pub(crate) class: String,
    pub(crate) faction: Option<String>,
    pub(crate) is_female: bool,
    pub(crate) skills: Option<[u8; 27]>,
    pub(crate) disposition: i32,
    pub(crate) reputation: i32,
    pub(crate) rank: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LevelledList {
    /// In per cent.
    pub(crate) chance_of_nothing: u8,
    pub(crate) draws_for_each_item: bool,
    pub(crate) takes_lower_levels: bool,
    /// Each id with the level that it needs.
    pub(crate) entries: Vec<(String, i32)>,
}

impl Store {
    /// Anything that can be placed, but for a levelled list.
    pub(crate) fn object(&self, id: &str) -> Decoded<Option<ObjectRecord>> {
        let is_wanted = |tag: &Tag| is_object(tag) && !matches!(tag, b"LEVI" | b"LEVC");
        let mut record = self.newest(id, is_wanted)?.as_ref().map(object).transpose()?;
        if let Some(ObjectRecord { stats: Some(stats), npc: Some(npc), .. }) = &mut record
            && stats.attributes.is_none()
        {
            self.calculate_stats(stats, npc)?;
        }
        Ok(record)
    }

    pub(crate) fn levelled_list(&self, id: &str) -> Decoded<Option<LevelledList>> {
        self.newest(id, |tag| matches!(tag, b"LEVI" | b"LEVC"))?.as_ref().map(levelled_list).transpose()
    }

    /// What an item adds to `PCClothingModifier`: its value, if it is clothing or armour other than a shield.
    pub(crate) fn value_as_clothing(&self, item: &str) -> Decoded<i32> {
        const SHIELD: i32 = 8;
        let Some(fields) = self.newest(item, |tag| matches!(tag, b"CLOT" | b"ARMO"))? else { return Ok(0) };
        if let Some(mut clothing) = fields.get(b"CTDT")? {
            let [_kind, _weight] = clothing.array(Field::i32)?;
            return Ok(clothing.u16()?.into());
        }
        let Some(mut armour) = fields.get(b"AODT")? else { return Ok(0) };
        let [kind, _weight, value] = armour.array(Field::i32)?;
        Ok(if kind == SHIELD { 0 } else { value })
    }

    /// The containers and actors that have this item in some plugin's record. A later one may have taken it out.
    pub(crate) fn holders_of(&self, item: &str) -> &[String] {
        self.holders.get_or_init(|| self.index_holders()).get(item).map_or(&[], Vec::as_slice)
    }

    /// The levelled lists that have this entry in some plugin's record.
    pub(crate) fn lists_with(&self, entry: &str) -> &[String] {
        self.lists.get_or_init(|| self.index_lists()).get(entry).map_or(&[], Vec::as_slice)
    }

    fn index_lists(&self) -> NameMap<'static, Vec<String>> {
        let mut lists = NameMap::<Vec<String>>::default();
        for fields in self.records_of([b"LEVI", b"LEVC"]) {
            let (Ok(Some(id)), Ok(list)) = (fields.text(b"NAME"), levelled_list(&fields)) else { continue };
            for (entry, _) in list.entries {
                lists.or_default(entry).push(id.clone());
            }
        }
        lists
    }

    /// Damage in a record shows when it is decoded.
    fn index_holders(&self) -> NameMap<'static, Vec<String>> {
        let mut holders = NameMap::<Vec<String>>::default();
        for fields in self.records_of([b"CONT", b"CREA", b"NPC_"]) {
            let Ok(Some(holder)) = fields.text(b"NAME") else { continue };
            for mut entry in fields.iter().flatten().filter(|field| &field.tag == b"NPCO") {
                if let Ok(_count) = entry.i32() {
                    holders.or_default(entry.text()).push(holder.clone());
                }
            }
        }
        holders
    }
}

fn object(fields: &Fields) -> Decoded<ObjectRecord> {
    let tag = fields.record.tag;
    let mut object = ObjectRecord { tag, name: fields.text(b"FNAM")?, ..ObjectRecord::default() };
    object.slot = match &tag {
        b"WEAP" | b"LOCK" | b"PROB" => Some(Slot::RightHand),
        b"ARMO" | b"CLOT" => Some(Slot::Unknown),
        b"LIGH" => Some(Slot::LeftHand),
        _ => None,
    };
    let (mut stats, mut npc) = (ActorStats::default(), NpcDetails::default());
    for field in fields.iter() {
        let mut field = field?;
        match (&tag, &field.tag) {
            (_, b"NPCO") => {
                let count = field.i32()?;
                object.inventory.push((field.text(), count));
            }
            (_, b"NPCS") => object.spells.push(field.text()),
            (_, b"AIDT") => {
                stats.hello = field.u16()?.into();
                [stats.fight, stats.flee, stats.alarm] = field.bytes()?.map(i32::from);
            }
            (b"ARMO", b"AODT") => object.slot = ARMOUR_SLOTS.get(field.i32()? as usize).copied(),
            (b"CLOT", b"CTDT") => object.slot = CLOTHING_SLOTS.get(field.i32()? as usize).copied(),
            (b"WEAP", b"WPDT") => {
                const ARROW: u16 = 12;
                const BOLT: u16 = 13;
                let _weight_and_value = field.bytes::<8>()?;
                if let ARROW | BOLT = field.u16()? {
                    object.slot = Some(Slot::Ammunition);
                }
            }
            (b"CREA", b"NPDT") => {
                [_, stats.level] = field.array(Field::i32)?;
                stats.attributes = Some(field.array(Field::i32)?);
                stats.health_magicka_fatigue = Some(field.array(Field::i32)?);
            }
            (b"NPC_", b"NPDT") => npc_data(&mut field, &mut stats, &mut npc)?,
            (b"NPC_", b"RNAM") => npc.race = field.text(),
            (b"NPC_", b"CNAM") => npc.class = field.text(),
            (b"NPC_", b"ANAM") => npc.faction = field.optional_text(),
            (b"NPC_", b"FLAG") => npc.is_female = field.u8()? & 1 != 0,
            _ => {}
        }
    }
    object.stats = matches!(&tag, b"NPC_" | b"CREA").then_some(stats);
    object.npc = (&tag == b"NPC_").then_some(npc);
    Ok(object)
}

fn npc_data(field: &mut Field, stats: &mut ActorStats, npc: &mut NpcDetails) -> Decoded<()> {
    /// The size of the field for an NPC whose stats the game calculates.
    const CALCULATED: usize = 12;
    let is_calculated = field.len() == CALCULATED;
    stats.level = (field.u16()? as i16).into();
    if !is_calculated {
        stats.attributes = Some(field.bytes()?.map(i32::from));
        npc.skills = Some(field.bytes()?);
        let _padding = field.u8()?;
        stats.health_magicka_fatigue = Some(field.array(Field::u16)?.map(i32::from));
    }
    [npc.disposition, npc.reputation, npc.rank] = field.bytes()?.map(i32::from);
    Ok(())
}

fn levelled_list(fields: &Fields) -> Decoded<LevelledList> {
    let mut list = LevelledList::default();
    for field in fields.iter() {
        let mut field = field?;
        match &field.tag {
            b"DATA" if &fields.record.tag == b"LEVC" => list.takes_lower_levels = field.u8()? & 1 != 0,
            b"DATA" => {
                let flags = field.u8()?;
                (list.draws_for_each_item, list.takes_lower_levels) = (flags & 1 != 0, flags & 2 != 0);
            }
            b"NNAM" => list.chance_of_nothing = field.u8()?,
            b"INAM" | b"CNAM" => list.entries.push((field.text(), 0)),
            b"INTV" if let Some((_, level)) = list.entries.last_mut() => *level = field.u16()?.into(),
            _ => {}
        }
    }
    Ok(list)
}
