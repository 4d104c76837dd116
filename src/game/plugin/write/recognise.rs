//! Tells a plugin that `pack` wrote from someone's work in an editor.

use std::collections::HashSet;

use super::results::body_with_result;
use super::{COUNT_OFFSET, HEADER_TEXTS, StoredBytecode, StoredScript, VERSION, stored_scripts};
use crate::base::name::NameMap;
use crate::compiler::backend::mwscript::is_generated_script;
use crate::game::plugin::record::{self, Record};
use crate::game::plugin::{self, CodePage, Content, Entry, PluginError};

/// Whether `pack` could have written `plugin`, from nothing or by packing into `base`. With `has_bytecode` it
/// writes the original engine's bytecode too, which then no longer shows that the Construction Set was at work.
pub(crate) fn is_packed(plugin: &[u8], base: Option<&[u8]>, has_bytecode: bool) -> bool {
    let base = base.unwrap_or_default();
    if plugin::json::is_json(base) {
        return super::json::holds_nothing_else(plugin, base, has_bytecode).unwrap_or(false);
    }
    holds_nothing_else(plugin, base, has_bytecode).unwrap_or(false)
}

/// What it means to write one packed plugin over another.
pub(crate) enum Replacement {
    /// The old one has the same author, and no global or start script is lost.
    Update,
    /// They have a script in common, so the sources have probably changed. The text says what differs.
    Doubtful(String),
    /// Something would be lost, and nothing shows that the old one came from these sources.
    Foreign(String),
}

/// Globals and start scripts look the same whoever wrote them, so only a comparison with `new` tells whose they are.
pub(crate) fn replacement(
    old: &[u8],
    new: &[u8],
    base: Option<&[u8]>,
    code_page: CodePage,
) -> Result<Replacement, PluginError> {
    let (old_entries, new_entries) = (plugin::read(old, code_page)?, plugin::read(new, code_page)?);
    let key = |entry: &Entry| (std::mem::discriminant(&entry.content), entry.id.to_ascii_lowercase());
    let kept: HashSet<_> = new_entries.iter().map(key).collect();
    let (mut difference, mut shares_script) = (None, false);
    for entry in &old_entries {
        let is_kept = kept.contains(&key(entry));
        let noun = match entry.content {
            Content::Global { .. } => "global",
            Content::StartScript => "start script",
            Content::Script { .. } => {
                shares_script |= is_kept;
                continue;
            }
            _ => continue,
        };
        if !is_kept && difference.is_none() {
            difference = Some(format!("has the {noun} `{}`, which the sources do not declare", entry.id));
        }
    }
    if difference.is_none() {
        difference = lost_compiled_script(old, new, base, code_page)?;
    }
    if difference.is_none() && author(old)? != author(new)? {
        difference = Some("has another author".to_owned());
    }
    Ok(match difference {
        None => Replacement::Update,
        Some(difference) if shares_script => Replacement::Doubtful(difference),
        Some(difference) => Replacement::Foreign(difference),
    })
}

/// Scrib's bytecode is the same as the Construction Set's, so a compiled script may be someone's work in that editor.
fn lost_compiled_script(
    old: &[u8],
    new: &[u8],
    base: Option<&[u8]>,
    code_page: CodePage,
) -> Result<Option<String>, PluginError> {
    let by_id = |plugin| -> Result<NameMap<StoredScript>, PluginError> {
        Ok(stored_scripts(plugin, code_page)?.into_iter().map(|script| (script.id.clone(), script)).collect())
    };
    let (new, base) = (by_id(new)?, base.map(by_id).transpose()?.unwrap_or_default());
    for script in stored_scripts(old, code_page)? {
        let (id, inherited) = (&script.id, base.get(&script.id));
        let has_inherited_bytecode = inherited.is_some_and(|inherited| inherited.bytecode == script.bytecode)
            && script.bytecode != StoredBytecode::Unread;
        if script.bytecode == StoredBytecode::Missing || has_inherited_bytecode {
            continue;
        }
        let Some(successor) = new.get(id) else {
            return Ok(Some(format!("has the compiled script `{id}`, which the sources lack")));
        };
        let is_text_kept = successor.text == script.text
            || inherited.is_some_and(|inherited| inherited.text == script.text)
            || is_generated_script(&script.text);
        if !is_text_kept {
            return Ok(Some(format!("has another text in the compiled script `{id}`")));
        }
        if successor.bytecode == StoredBytecode::Missing {
            return Ok(Some(format!("has bytecode for `{id}`, which the new one lacks")));
        }
    }
    Ok(None)
}

/// `None` for JSON, whose header [`is_packed`] compares in full.
fn author(plugin: &[u8]) -> Result<Option<&[u8]>, PluginError> {
    /// After the version and the type.
    const AUTHOR: std::ops::Range<usize> = 8..8 + HEADER_TEXTS[0].1;
    if plugin::json::is_json(plugin) {
        return Ok(None);
    }
    let Some(header) = record::records(plugin)?.next() else { return Ok(None) };
    Ok(header?.find([b"HEDR"])?[0].and_then(|field| field.get(AUTHOR)))
}

fn records(plugin: &[u8]) -> Result<Vec<Record<'_>>, PluginError> {
    if plugin.is_empty() { Ok(Vec::new()) } else { record::records(plugin)?.collect() }
}

fn holds_nothing_else(plugin: &[u8], base: &[u8], has_bytecode: bool) -> Result<bool, PluginError> {
    let inherited = Inherited::from_base(base)?;
    for record in records(plugin)? {
        let is_unchanged = inherited.records.contains(record.bytes_in(plugin));
        if !is_unchanged && !inherited.could_be_packed(&record, has_bytecode)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// What packing carries over from the plugin that it packs into.
#[derive(Default)]
struct Inherited<'a> {
    records: HashSet<&'a [u8]>,
    header: Option<&'a [u8]>,
    bytecode: HashSet<Option<&'a [u8]>>,
    script_texts: HashSet<Option<&'a [u8]>>,
    /// The flags of each, and its body without its result.
    responses: HashSet<(u32, Vec<u8>)>,
}

impl<'a> Inherited<'a> {
    fn from_base(base: &'a [u8]) -> Result<Self, PluginError> {
        let mut inherited = Inherited::default();
        for record in records(base)? {
            inherited.records.insert(record.bytes_in(base));
            match &record.tag {
                b"TES3" => inherited.header = header_without_count(&record)?,
                b"SCPT" => {
                    let [bytecode, text] = record.find([b"SCDT", b"SCTX"])?;
                    inherited.bytecode.insert(bytecode);
                    inherited.script_texts.insert(text);
                }
                b"INFO" => {
                    inherited.responses.insert((record.flags, body_with_result(&record, &[])?));
                }
                _ => {}
            }
        }
        Ok(inherited)
    }

    /// Whether `pack` could have added this record, or made it of an inherited one.
    fn could_be_packed(&self, record: &Record<'a>, has_bytecode: bool) -> Result<bool, PluginError> {
        Ok(match &record.tag {
            b"TES3" => {
                let header = header_without_count(record)?;
                header.is_some() && header == self.header || is_packed_header(record)?
            }
            b"SCPT" => {
                let [bytecode, text, deleted] = record.find([b"SCDT", b"SCTX", b"DELE"])?;
                let is_compiled_here = bytecode != Some(&[]) && !self.bytecode.contains(&bytecode);
                let is_ours =
                    text.is_some_and(has_dos_line_ends) || has_bytecode && self.script_texts.contains(&text);
                (has_bytecode || !is_compiled_here) && deleted.is_none() && is_ours
            }
            b"INFO" => self.responses.contains(&(record.flags, body_with_result(record, &[])?)),
            b"GLOB" | b"SSCR" => record.find([b"DELE"])?[0].is_none(),
            _ => false,
        })
    }
}

fn header_without_count<'a>(header: &Record<'a>) -> Result<Option<&'a [u8]>, PluginError> {
    Ok(header.find([b"HEDR"])?[0].and_then(|field| field.get(..COUNT_OFFSET)))
}

/// The masters say nothing, since they change with `scrib.toml`. The author is for [`replacement`] to judge.
fn is_packed_header(header: &Record) -> Result<bool, PluginError> {
    let [field, format] = header.find([b"HEDR", b"FORM"])?;
    let start = [VERSION.to_le_bytes(), [0; 4]].concat();
    Ok(format.is_none() && field.is_some_and(|field| field.starts_with(&start)))
}

/// OpenMW's editor makes no bytecode either, but it ends lines with a line feed alone.
fn has_dos_line_ends(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\n', text).all(|at| text[..at].ends_with(b"\r"))
}
