//! Puts records into a plugin that exists.

use std::collections::HashMap;

use super::{COUNT_OFFSET, Packed};
use crate::game::plugin::record::{self, DELETED, Record, Tag, record_bytes};
use crate::game::plugin::{CodePage, PluginError, decode, json};

pub(crate) struct Merged {
    pub(crate) bytes: Vec<u8>,
    /// What became of each new record.
    pub(crate) changes: Vec<Change>,
    /// The ids of the scripts that still have the original engine's bytecode.
    pub(crate) compiled: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Added,
    Replaced,
    /// A script was replaced that had the original engine's bytecode.
    LostBytecode,
    /// A script's text was replaced, and all else in its record stays.
    TextOnly,
}

/// What there is to know of an old script, global or start script, however its plugin is kept.
pub(super) struct OldRecord {
    pub(super) tag: Tag,
    /// For a start script, that of the script which it starts.
    pub(super) id: String,
    pub(super) has_bytecode: bool,
}

impl OldRecord {
    /// Nothing for a record of another type, or one that the game ignores.
    pub(super) fn of(record: &Record, code_page: CodePage) -> Result<Option<OldRecord>, PluginError> {
        let [id, bytecode] = match &record.tag {
            _ if record.is_ignored() => return Ok(None),
            b"SCPT" => {
                let [header, bytecode] = record.find([b"SCHD", b"SCDT"])?;
                [header.map(|header| record::split_script_header(header).0), bytecode]
            }
            b"GLOB" | b"SSCR" => [record.find([b"NAME"])?[0], None],
            _ => return Ok(None),
        };
        let has_bytecode = bytecode.is_some_and(|bytecode| !bytecode.is_empty());
        Ok(id.map(|id| OldRecord { tag: record.tag, id: decode(id, code_page), has_bytecode }))
    }
}

/// Where each new record goes.
pub(super) struct Plan<'a> {
    /// By the position of the record that they replace.
    pub(super) replacements: HashMap<usize, &'a Packed>,
    pub(super) added: Vec<&'a Packed>,
    changes: Vec<Change>,
    compiled: Vec<String>,
}

impl<'a> Plan<'a> {
    /// `old` has an item for each record of the plugin.
    pub(super) fn new(old: &[Option<OldRecord>], new: &'a [Packed]) -> Plan<'a> {
        // Of two records with one id, the game takes the later.
        let mut in_use = HashMap::new();
        for (position, old) in old.iter().enumerate() {
            if let Some(old) = old {
                in_use.insert((old.tag, old.id.to_ascii_lowercase()), (position, old));
            }
        }
        let (mut replacements, mut added, mut changes) = (HashMap::new(), Vec::new(), Vec::new());
        for packed in new {
            let key = (*packed.tag, packed.id.to_ascii_lowercase());
            let Some(&(position, old)) = in_use.get(&key) else {
                added.push(packed);
                changes.push(Change::Added);
                continue;
            };
            replacements.insert(position, packed);
            if packed.has_same_code {
                changes.push(Change::TextOnly);
            } else {
                changes.push(if old.has_bytecode { Change::LostBytecode } else { Change::Replaced });
                in_use.remove(&key);
            }
        }
        let compiled = in_use.values().filter(|(_, old)| old.has_bytecode).map(|(_, old)| old.id.clone());
        Plan { replacements, added, changes, compiled: compiled.collect() }
    }

    pub(super) fn into_merged(self, bytes: Vec<u8>) -> Merged {
        Merged { bytes, changes: self.changes, compiled: self.compiled }
    }
}

/// Each new record takes the place of the one that the game would use, or else is added. All else stays byte for byte,
/// but for the header's count of records.
pub(crate) fn merge(plugin: &[u8], new: &[Packed], code_page: CodePage) -> Result<Merged, PluginError> {
    if json::is_json(plugin) {
        return super::json::merge(plugin, new, code_page);
    }
    let records: Vec<_> = record::records(plugin)?.collect::<Result<_, _>>()?;
    let old: Vec<_> =
        records.iter().map(|record| OldRecord::of(record, code_page)).collect::<Result<_, _>>()?;
    let plan = Plan::new(&old, new);

    let mut bytes = Vec::new();
    bytes.try_reserve(plugin.len())?;
    for (position, record) in records.iter().enumerate() {
        match plan.replacements.get(&position) {
            Some(packed) => bytes.extend(replacement(record, packed)?),
            None => bytes.extend(record.bytes_in(plugin)),
        }
    }
    if let Some(at) = count_offset(&records[0])?
        && !plan.added.is_empty()
    {
        let count = (records.len() - 1 + plan.added.len()) as u32;
        bytes[at..at + 4].copy_from_slice(&count.to_le_bytes());
    }
    for packed in &plan.added {
        bytes.extend(record_bytes(packed.tag, 0, &packed.fields));
    }
    Ok(plan.into_merged(bytes))
}

/// It keeps the old record's flags, such as "blocked" and "persistent".
fn replacement(old: &Record, new: &Packed) -> Result<Vec<u8>, PluginError> {
    if !new.has_same_code {
        return Ok(record_bytes(new.tag, old.flags & !DELETED, &new.fields));
    }
    let mut fields = old.fields_without(&[b"SCTX"])?;
    fields.push((*b"SCTX", new.field(b"SCTX")));
    Ok(record_bytes(new.tag, old.flags, &fields))
}

/// Where in the file the header has its count of records. Other fields, such as `FORM`, may come before `HEDR`.
fn count_offset(header: &Record) -> Result<Option<usize>, PluginError> {
    for field in header.fields() {
        let field = field?;
        if &field.tag == b"HEDR" && field.body.len() >= COUNT_OFFSET + 4 {
            return Ok(Some(field.offset + COUNT_OFFSET));
        }
    }
    Ok(None)
}
