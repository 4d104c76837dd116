//! Which key of tes3conv's JSON is which binary field. Where versions differ, the newest name comes first.
//!
//! A record's *outline* is what scripts are checked against, and a mistake in it stops the reading. Its *details* are
//! for the simulated world, and a mistake in them shows when the world needs that record, as damage in a binary
//! plugin does. A detail that is left out has the value of a new record in the editor.

mod cell;
mod dialogue;
mod equipment;
mod fields;
mod object;
mod society;
mod values;

use super::node::{Node, Object, Places};
use crate::base::name;
use crate::game::plugin::error::ensure_memory;
use crate::game::plugin::record::{DELETED, IGNORED, MISTAKE, Tag};
use crate::game::plugin::{CodePage, PluginError, SCRIPT_ID_BYTES};
use fields::Fields;

type Translated<T = ()> = Result<T, PluginError>;

/// The types of record that Scrib reads. The others are passed over, as they are in a binary plugin.
const TYPES: &[(&str, &Tag)] = &[
    ("Activator", b"ACTI"),
    ("Alchemy", b"ALCH"),
    ("Apparatus", b"APPA"),
    ("Armor", b"ARMO"),
    ("Book", b"BOOK"),
    ("Cell", b"CELL"),
    ("Class", b"CLAS"),
    ("Clothing", b"CLOT"),
    ("Container", b"CONT"),
    ("Creature", b"CREA"),
    ("Dialogue", b"DIAL"),
    ("DialogueInfo", b"INFO"),
    ("Info", b"INFO"),
    ("Door", b"DOOR"),
    ("Enchanting", b"ENCH"),
    ("Enchantment", b"ENCH"),
    ("Faction", b"FACT"),
    ("GameSetting", b"GMST"),
    ("GlobalVariable", b"GLOB"),
    ("Ingredient", b"INGR"),
    ("LeveledCreature", b"LEVC"),
    ("LevelledCreature", b"LEVC"),
    ("LeveledItem", b"LEVI"),
    ("LevelledItem", b"LEVI"),
    ("Light", b"LIGH"),
    ("Lockpick", b"LOCK"),
    ("MiscItem", b"MISC"),
    ("Npc", b"NPC_"),
    ("Probe", b"PROB"),
    ("Race", b"RACE"),
    ("Region", b"REGN"),
    ("RepairItem", b"REPA"),
    ("RepairTool", b"REPA"),
    ("Script", b"SCPT"),
    ("Skill", b"SKIL"),
    ("Sound", b"SOUN"),
    ("Spell", b"SPEL"),
    ("StartScript", b"SSCR"),
    ("Static", b"STAT"),
    ("Weapon", b"WEAP"),
];

const FLAGS: [(&str, u32); 5] = [
    ("MODIFIED", 0x2),
    ("DELETED", DELETED),
    ("PERSISTENT", 0x400),
    ("IGNORED", IGNORED),
    ("BLOCKED", 0x2000),
];

pub(in crate::game::plugin) fn is_header(record: &Object) -> bool {
    record.get(&["type"]).and_then(Node::to::<String>).as_deref() == Some("Header")
}

/// Adds the header to `binary`.
pub(super) fn header(node: Node, code_page: CodePage, binary: &mut Vec<u8>) -> Translated {
    let Ok(header) = node.object() else { return Err(node.no_plugin_error()) };
    if !is_header(&header) {
        return Err(node.no_plugin_error());
    }
    let mut fields = Fields::new(code_page);
    if let Some(masters) = header.get(&["masters"]) {
        masters.each(|master| {
            let Some((name, _size)) = master.to::<(String, u64)>() else {
                return Err(master.error("expected a master's name and size, as in `[\"Morrowind.esm\", 1]`"));
            };
            fields.add(b"MAST", &fields.encode(&name, master)?);
            Ok(())
        })?;
    }
    fields.finish(b"TES3", 0, binary)
}

/// Adds a record to `binary`, if it is of a type that Scrib reads.
pub(super) fn record(
    node: Node,
    code_page: CodePage,
    places: &mut Places,
    binary: &mut Vec<u8>,
) -> Translated {
    let Some(Outline { record, tag, flags, mut fields }) = outline(node, code_page)? else { return Ok(()) };
    if let Err(mistake) = details(tag, &record.alone(), &mut fields) {
        fields.add(MISTAKE, places.in_file(mistake, node).to_string().as_bytes());
    }
    fields.finish(tag, flags, binary)
}

/// The same without its details.
pub(in crate::game::plugin) fn record_in_outline(
    node: Node,
    code_page: CodePage,
    binary: &mut Vec<u8>,
) -> Translated {
    let Some(Outline { tag, flags, fields, .. }) = outline(node, code_page)? else { return Ok(()) };
    fields.finish(tag, flags, binary)
}

struct Outline<'a> {
    record: Object<'a>,
    tag: &'static Tag,
    flags: u32,
    fields: Fields,
}

fn outline(node: Node, code_page: CodePage) -> Translated<Option<Outline>> {
    /// A text is parsed, encoded, and copied into its record, which may double in size as it grows.
    const COPIES: usize = 5;
    ensure_memory(node.len().saturating_mul(COPIES))?;
    let record = node.object()?;
    let Some(tag) = tag_of(record.require(&["type"])?)? else { return Ok(None) };
    let mut fields = Fields::new(code_page);
    match tag {
        b"GLOB" => global(&record, &mut fields)?,
        b"SCPT" => script(&record, &mut fields)?,
        b"SSCR" => fields.add_text(b"NAME", record.get(&["script"]))?,
        b"DIAL" => dialogue::topic(&record, &mut fields)?,
        b"INFO" => dialogue::outline_of_response(&record, &mut fields)?,
        b"CELL" => match record.get(&["name", "id"]) {
            // A cell's name is its first field, even if it has none.
            None => fields.add(b"NAME", &[]),
            name => fields.add_text(b"NAME", name)?,
        },
        // No script names these, so even their ids are details.
        b"CLAS" | b"GMST" | b"SKIL" => {}
        _ => {
            fields.add_name(&record)?;
            if tag == b"REGN" {
                fields.add_text(b"FNAM", record.get(&["name"]))?;
            }
            fields.add_text(b"SCRI", record.get(&["script"]))?;
        }
    }
    let flags = values::flags(record.get(&["flags"]), "record", &FLAGS)?;
    if flags & DELETED != 0 || is_deleted(&record) {
        fields.add(b"DELE", &[0; 4]);
    }
    Ok(Some(Outline { record, tag, flags, fields }))
}

/// References, and the records of older versions, give the `DELE` field a key of its own, with any value.
fn is_deleted(record: &Object) -> bool {
    record.get(&["deleted"]).is_some_and(|value| value.to() != Some(false))
}

fn details(tag: &Tag, record: &Object, fields: &mut Fields) -> Translated {
    match tag {
        b"GLOB" | b"SCPT" | b"SSCR" | b"DIAL" | b"REGN" => Ok(()),
        b"CELL" => cell::cell(record, fields),
        b"INFO" => dialogue::response(record, fields),
        b"NPC_" => object::npc(record, fields),
        b"CREA" => object::creature(record, fields),
        b"LEVI" => object::levelled_items(record, fields),
        b"LEVC" => object::levelled_creatures(record, fields),
        b"FACT" => society::faction(record, fields),
        b"CLAS" => society::class(record, fields),
        b"RACE" => society::race(record, fields),
        b"SKIL" => society::skill_record(record, fields),
        b"ARMO" => equipment::armour(record, fields),
        b"CLOT" => equipment::clothing(record, fields),
        b"WEAP" => equipment::weapon(record, fields),
        b"GMST" => setting(record, fields),
        _ => object::name_and_inventory(record, fields),
    }
}

fn setting(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_name(record)?;
    let Some(value) = record.get(&["value"]) else { return Ok(()) };
    let value = values::untagged(value)?;
    match value.to::<String>() {
        Some(_) => fields.add_text(b"STRV", Some(value)),
        None => fields.add_number(value),
    }
}

/// The tag of a record, if it is of a type that Scrib reads.
pub(in crate::game::plugin) fn tag_of_record(record: &Object) -> Option<&'static Tag> {
    tag_named(&record.get(&["type"])?.to::<String>()?)
}

fn tag_named(name: &str) -> Option<&'static Tag> {
    TYPES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, tag)| tag)
}

fn tag_of(ty: Node) -> Translated<Option<&'static Tag>> {
    let name = ty.text()?;
    if let Some(tag) = tag_named(&name) {
        return Ok(Some(tag));
    }
    // A slip of the hand must not hide a record.
    match name::nearest(&name, TYPES.iter().map(|&(known, _)| known)) {
        Some(known) => Err(ty.error(format!("there is no type of record `{name}`; did you mean `{known}`?"))),
        None => Ok(None),
    }
}

fn global(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_name(record)?;
    let mut ty = record.get(&["global_type", "value_type"]);
    let mut value = record.get(&["value"]);
    // The newest versions write `"value": {"type": "Short", "data": 1}`.
    if let Some(typed) = value.filter(|value| value.is_object()) {
        let typed = typed.object()?;
        ty = Some(typed.require(&["type"])?);
        value = typed.get(&["data"]);
    }
    if let Some(ty) = ty {
        let letter = match &*ty.text()? {
            "Short" => b"s",
            "Long" => b"l",
            "Float" => b"f",
            _ => return Err(ty.error("expected `Short`, `Long` or `Float`")),
        };
        fields.add(b"FNAM", letter);
    }
    if let Some(value) = value {
        fields.add(b"FLTV", &value.number()?.to_le_bytes());
    }
    Ok(())
}

fn script(record: &Object, fields: &mut Fields) -> Translated {
    fields.add_id(b"SCHD", record.require(&["id"])?, SCRIPT_ID_BYTES)?;
    fields.add_text(b"SCTX", record.get(&["text", "script_text"]))
}
