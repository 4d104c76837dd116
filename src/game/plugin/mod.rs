//! TES3 plugins (`.esp`, `.esm`, `.omwaddon`, `.omwgame`): the records that matter to scripts.
//!
//! Only the binary form is interpreted. A plugin that is kept as JSON is first turned into that form.

mod error;
pub(crate) mod json;
mod record;
pub(crate) mod store;
pub(crate) mod write;

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use encoding_rs::Encoding;

pub(crate) use error::PluginError;
use error::ensure_memory;
pub(crate) use record::{RECORD_HEADER, first_record_length};
use record::{Record, Tag};

use crate::base::limits;
use crate::base::value::Type;
use crate::compiler::environment::RecordKind;

pub(crate) const EXTENSIONS: [&str; 4] = ["esp", "esm", "omwaddon", "omwgame"];

/// A plugin does not name its code page, so the caller must.
pub(crate) type CodePage = &'static Encoding;

/// The room for a script's id at the start of its `SCHD` field.
pub(crate) const SCRIPT_ID_BYTES: usize = 32;

/// The `DATA` of a `DIAL` record that is a quest's journal.
const JOURNAL: u8 = 4;

const CELL: Content = Content::Record { tag: *b"CELL", kind: RecordKind::Cell, script: None };

/// A record that matters to scripts.
#[derive(Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) id: String,
    /// Whether it removes an earlier plugin's record, rather than adding or replacing one.
    pub(crate) deleted: bool,
    pub(crate) content: Content,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Content {
    Global {
        ty: Type,
        value: f32,
    },
    Script {
        text: String,
    },
    StartScript,
    /// A line of dialogue, with the locals that its conditions test.
    Dialogue {
        /// `None` if no topic comes before it in the file.
        topic: Option<Topic>,
        speaker: Option<String>,
        result: Option<String>,
        tested_locals: Vec<String>,
    },
    /// Anything else that a script can name. Only an object has a script.
    Record {
        tag: Tag,
        kind: RecordKind,
        script: Option<String>,
    },
}

/// What lines of dialogue are listed under. A line's id need be unique only within it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Topic {
    /// Shared by all of its lines.
    pub(crate) id: Arc<str>,
    pub(crate) is_journal: bool,
}

/// A plugin in binary form, however it is kept.
pub(crate) fn to_binary(bytes: Vec<u8>, code_page: CodePage) -> Result<Vec<u8>, PluginError> {
    if json::is_json(&bytes) { json::to_binary(&bytes, code_page) } else { Ok(bytes) }
}

/// The same, for bytes that are only lent.
fn as_binary(bytes: &[u8], code_page: CodePage) -> Result<Cow<'_, [u8]>, PluginError> {
    Ok(if json::is_json(bytes) { json::to_binary(bytes, code_page)?.into() } else { bytes.into() })
}

/// The file names of the masters that the first record lists. The rest of the file need not be in `bytes`.
pub(crate) fn masters(bytes: &[u8], code_page: CodePage) -> Result<Vec<String>, PluginError> {
    if json::is_json(bytes) {
        return masters(&json::header_to_binary(bytes, code_page)?, code_page);
    }
    let Some(header) = record::records(bytes)?.next() else { return Ok(Vec::new()) };
    Ok(header?.all(b"MAST")?.into_iter().map(|name| decode(name, code_page)).collect())
}

/// The names that a master's file may have, the best first. The last two are for one that is kept as JSON.
pub(crate) fn file_names_of_master(name: &str) -> [String; 3] {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    [name.to_owned(), format!("{name}.json"), format!("{stem}.json")]
}

/// A plugin's entries in file order, without those that the game skips.
pub(crate) fn read(bytes: &[u8], code_page: CodePage) -> Result<Vec<Entry>, PluginError> {
    let bytes = &*as_binary(bytes, code_page)?;
    ensure_memory(memory_needed(bytes)?)?;
    let mut entries = Vec::new();
    let mut current_topic = None;
    let mut is_topic_deleted = false;
    for record in record::records(bytes)? {
        let record = record?;
        if record.is_ignored() {
            continue;
        }
        let Some(mut entry) = entry(&record, code_page)? else { continue };
        match &mut entry.content {
            Content::Dialogue { .. } if is_topic_deleted => continue,
            Content::Dialogue { topic, .. } => topic.clone_from(&current_topic),
            Content::Record { kind: kind @ (RecordKind::Topic | RecordKind::Journal), .. } => {
                let is_journal = *kind == RecordKind::Journal;
                current_topic = Some(Topic { id: entry.id.as_str().into(), is_journal });
                is_topic_deleted = entry.deleted;
            }
            _ => {}
        }
        entries.push(entry);
        // Outdoors, a cell without a name goes by its region's.
        if &record.tag == b"REGN"
            && let [Some(name)] = record.find([b"FNAM"])?
        {
            entries.push(Entry { id: decode(name, code_page), deleted: false, content: CELL });
        }
    }
    Ok(entries)
}

/// What each response that has a result says, by its topic and its id in lower case.
pub(crate) fn texts_of_responses(
    bytes: &[u8],
    code_page: CodePage,
) -> Result<HashMap<(String, String), String>, PluginError> {
    let bytes = &*as_binary(bytes, code_page)?;
    let text = |field: Option<&[u8]>| decode(field.unwrap_or_default(), code_page);
    let (mut texts, mut topic) = (HashMap::new(), String::new());
    for record in record::records(bytes)? {
        let record = record?;
        match &record.tag {
            _ if record.is_ignored() => {}
            b"DIAL" => topic = text(record.find([b"NAME"])?[0]).to_ascii_lowercase(),
            b"INFO" if let [id, said, Some(_)] = record.find([b"INAM", b"NAME", b"BNAM"])? => {
                texts.insert((topic.clone(), text(id).to_ascii_lowercase()), text(said));
            }
            _ => {}
        }
    }
    Ok(texts)
}

/// The ids of the scripts that [`read`] leaves out, because they are flagged as ignored.
pub(crate) fn ignored_scripts(bytes: &[u8], code_page: CodePage) -> Result<Vec<String>, PluginError> {
    let bytes = &*as_binary(bytes, code_page)?;
    let mut ids = Vec::new();
    for record in record::records(bytes)? {
        let record = record?;
        if record.is_ignored() && &record.tag == b"SCPT" {
            // The game never looks inside it, so damage there is no error.
            ids.push(entry(&record, code_page).ok().flatten().map(|entry| entry.id).unwrap_or_default());
        }
    }
    Ok(ids)
}

/// A generous guess at the memory that a plugin's entries take, with what a project makes of them.
fn memory_needed(bytes: &[u8]) -> Result<usize, PluginError> {
    const PER_ENTRY: usize = 1024;
    /// A byte of text can become three of UTF-8, and is copied once.
    const PER_BYTE: usize = 6;
    let mut needed = 0_usize;
    for record in record::records(bytes)? {
        let record = record?;
        let text = match &record.tag {
            b"CELL" => record.heading()?.0.map_or(0, <[u8]>::len),
            b"GLOB" | b"SCPT" | b"SSCR" | b"DIAL" | b"INFO" => record.body.len(),
            tag if kind_of(tag).is_some() => record.body.len(),
            _ => continue,
        };
        needed = needed.saturating_add(text.saturating_mul(PER_BYTE)).saturating_add(PER_ENTRY);
    }
    Ok(needed)
}

/// The text up to any NUL.
fn decode(bytes: &[u8], code_page: CodePage) -> String {
    decode_borrowed(bytes, code_page).into_owned()
}

/// As [`decode`], but most texts need no copy.
fn decode_borrowed(bytes: &[u8], code_page: CodePage) -> Cow<'_, str> {
    let end = memchr::memchr(0, bytes).unwrap_or(bytes.len());
    code_page.decode_without_bom_handling(&bytes[..end]).0
}

/// Fails on the first character that the code page lacks.
pub(crate) fn encode(text: &str, code_page: CodePage) -> Result<Vec<u8>, String> {
    if let (bytes, _, false) = code_page.encode(text) {
        return Ok(bytes.into_owned());
    }
    let lacking = first_lacking(text, code_page).unwrap_or_default();
    Err(format!("{} has no `{lacking}` (U+{:04X})", code_page.name(), u32::from(lacking)))
}

fn first_lacking(text: &str, code_page: CodePage) -> Option<char> {
    text.chars().find(|character| {
        let (_, _, is_lacking) = code_page.encode(character.encode_utf8(&mut [0; 4]));
        is_lacking
    })
}

fn kind_of(tag: &Tag) -> Option<RecordKind> {
    Some(match tag {
        b"NPC_" => RecordKind::Npc,
        b"CREA" => RecordKind::Creature,
        b"APPA" | b"ARMO" | b"BOOK" | b"CLOT" | b"LIGH" | b"LOCK" | b"MISC" | b"PROB" | b"REPA" | b"WEAP" => {
            RecordKind::Item
        }
        b"ALCH" | b"INGR" => RecordKind::Consumable,
        b"ACTI" | b"CONT" | b"DOOR" | b"STAT" => RecordKind::Fixture,
        b"LEVI" => RecordKind::LevelledItem,
        b"LEVC" => RecordKind::LevelledCreature,
        b"SPEL" => RecordKind::Spell,
        b"ENCH" => RecordKind::Enchantment,
        b"SOUN" => RecordKind::Sound,
        b"FACT" => RecordKind::Faction,
        b"REGN" => RecordKind::Region,
        b"RACE" => RecordKind::Race,
        _ => return None,
    })
}

/// A line of dialogue gets its topic from [`read`], which knows the records before it.
fn entry(record: &Record, code_page: CodePage) -> Result<Option<Entry>, PluginError> {
    let decode = |bytes: &[u8]| decode(bytes, code_page);
    let text = |field: Option<&[u8]>| field.map(decode).filter(|text| !text.trim().is_empty());
    let (id, deleted, content) = match &record.tag {
        b"GLOB" => {
            let [id, deleted, letter, value] = record.find([b"NAME", b"DELE", b"FNAM", b"FLTV"])?;
            let ty = match letter {
                Some([b'f', ..]) => Type::Float,
                Some([b'l', ..]) => Type::Long,
                _ => Type::Short,
            };
            let value = value.and_then(<[u8]>::first_chunk).map_or(0.0, |&bits| f32::from_le_bytes(bits));
            (id, deleted, Content::Global { ty, value })
        }
        b"SCPT" => {
            let [header, deleted, source] = record.find([b"SCHD", b"DELE", b"SCTX"])?;
            let id = header.map(|header| record::split_script_header(header).0);
            (id, deleted, Content::Script { text: source.map(decode).unwrap_or_default() })
        }
        b"SSCR" => {
            let [id, deleted] = record.find([b"NAME", b"DELE"])?;
            (id, deleted, Content::StartScript)
        }
        b"INFO" => {
            let [id, deleted, speaker, result] = record.find([b"INAM", b"DELE", b"ONAM", b"BNAM"])?;
            let tested_locals =
                record.all(b"SCVR")?.into_iter().filter_map(tested_local).map(decode).collect();
            let (speaker, result) = (text(speaker), text(result));
            (id, deleted, Content::Dialogue { topic: None, speaker, result, tested_locals })
        }
        b"DIAL" => {
            let [id, deleted, data] = record.find([b"NAME", b"DELE", b"DATA"])?;
            if id.is_some_and(|id| id.len() > limits::TOPIC_BYTES) {
                let cause = format!("the id of a topic has more than {} bytes", limits::TOPIC_BYTES);
                return Err(PluginError::at_byte(record.offset, cause));
            }
            let kind = if let Some([JOURNAL, ..]) = data { RecordKind::Journal } else { RecordKind::Topic };
            (id, deleted, Content::Record { tag: record.tag, kind, script: None })
        }
        b"CELL" => {
            let (id, deleted) = record.heading()?;
            (id, deleted.then_some(&[][..]), CELL)
        }
        tag => {
            let Some(kind) = kind_of(tag) else { return Ok(None) };
            let [id, deleted, script] = record.find([b"NAME", b"DELE", b"SCRI"])?;
            (id, deleted, Content::Record { tag: record.tag, kind, script: text(script) })
        }
    };
    Ok(Some(Entry { id: id.map(decode).unwrap_or_default(), deleted: deleted.is_some(), content }))
}

/// A condition is its position, its type (`3` for a local, `C` for the lack of one), three codes and a name.
fn tested_local(condition: &[u8]) -> Option<&[u8]> {
    if let [_, b'3' | b'C', _, _, _, name @ ..] = condition { Some(name) } else { None }
}
