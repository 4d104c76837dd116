//! Puts records into a plugin that is kept as tes3conv's JSON. Only the values that change are written anew, so the
//! rest of the file keeps its bytes.

mod blob;
mod editor;

use std::collections::{HashMap, HashSet};

use encoding_rs::WINDOWS_1252;
use serde_json::{Value, json};

use super::merge::{Merged, OldRecord, Plan};
use super::results::Responses;
use super::{Packed, PackedResult};
use crate::game::plugin::json::node::{self, Node, Object};
use crate::game::plugin::json::{exact_text, translate};
use crate::game::plugin::{CodePage, PluginError, record};
use crate::runtime::original::Program;
use editor::{Editor, RESULT};

pub(super) fn merge(plugin: &[u8], new: &[Packed], code_page: CodePage) -> Result<Merged, PluginError> {
    let text = exact_text(plugin)?;
    let header = node::first_record(&text)?.object()?;
    let records = records(&text)?;
    let mut editor = Editor::new(&text, &header, page_of(&text, code_page));
    let (mut old, mut are_deleted) = (Vec::new(), Vec::new());
    for record in &records {
        let binary = as_binary_plugin(record, code_page)?;
        let translated = record::records(&binary)?.nth(1).transpose()?;
        let found = translated.as_ref().map(|record| OldRecord::of(record, code_page)).transpose()?.flatten();
        old.push(found.map(|found| OldRecord { has_bytecode: bytecode(record).is_some(), ..found }));
        let deletion = translated.map(|record| record.find([b"DELE"])).transpose()?;
        are_deleted.push(deletion.is_some_and(|[field]| field.is_some()));
        editor.follow_form_of(record);
    }
    let plan = Plan::new(&old, new);

    for (&position, packed) in &plan.replacements {
        if are_deleted[position] {
            editor.replace(&records[position], packed)?;
        } else {
            editor.update(&records[position], packed)?;
        }
    }
    if !plan.added.is_empty() {
        for packed in &plan.added {
            editor.add_after(records.last().unwrap_or(&header), packed)?;
        }
        editor.set(&header, &["num_objects"], json!(records.len() - 1 + plan.added.len()));
    }
    Ok(plan.into_merged(editor.finish_like(plugin)))
}

pub(super) fn replace_results(
    plugin: &[u8],
    results: &[PackedResult],
    code_page: CodePage,
) -> Result<Vec<u8>, PluginError> {
    let text = exact_text(plugin)?;
    let (header, records) = (node::first_record(&text)?.object()?, records(&text)?);
    let mut responses = Responses::default();
    for (position, record) in records.iter().enumerate() {
        if let Some(translated) = record::records(&as_binary_plugin(record, code_page)?)?.nth(1) {
            responses.add(position, &translated?, code_page)?;
        }
    }
    let mut editor = Editor::new(&text, &header, page_of(&text, code_page));
    for (position, result) in responses.place(results) {
        editor.set_result(&records[position], result);
    }
    Ok(editor.finish_like(plugin))
}

/// For each script record.
pub(super) fn which_scripts_are_compiled(plugin: &[u8]) -> Result<Vec<bool>, PluginError> {
    let text = exact_text(plugin)?;
    Ok(records(&text)?.iter().filter(is_script).map(|script| bytecode(script).is_some()).collect())
}

pub(super) fn replace_bytecode(
    plugin: &[u8],
    programs: &HashMap<usize, Program>,
) -> Result<Vec<u8>, PluginError> {
    let text = exact_text(plugin)?;
    let (header, records) = (node::first_record(&text)?.object()?, records(&text)?);
    // No text is written, so any code page will do.
    let mut editor = Editor::new(&text, &header, WINDOWS_1252);
    for (number, script) in records.iter().filter(is_script).enumerate() {
        if let Some(program) = programs.get(&number) {
            editor.set_program(script, program)?;
        }
    }
    Ok(editor.finish_like(plugin))
}

fn is_script(record: &&Object) -> bool {
    translate::tag_of_record(record) == Some(b"SCPT")
}

/// A header, and then the outline of `record` if Scrib reads its type.
fn as_binary_plugin(record: &Object, code_page: CodePage) -> Result<Vec<u8>, PluginError> {
    let mut binary = record::record_bytes(b"TES3", 0, &[(*b"HEDR", [0; 4])]);
    translate::record_in_outline(record.node, code_page, &mut binary)?;
    Ok(binary)
}

/// tes3conv takes every plugin for Windows-1252. A file with other letters has been put right by another tool.
fn page_of(text: &str, code_page: CodePage) -> CodePage {
    let (_, _, has_other_letters) = WINDOWS_1252.encode(text);
    if has_other_letters { code_page } else { WINDOWS_1252 }
}

fn records(text: &str) -> Result<Vec<Object<'_>>, PluginError> {
    let mut records = Vec::new();
    node::each_record(text, |record| record.object().map(|record| records.push(record)))?;
    Ok(records)
}

/// A script's bytecode as it is written, if it has any.
fn bytecode<'a>(record: &Object<'a>) -> Option<&'a str> {
    let blob = record.get(&["bytecode"])?;
    (!blob::is_empty(&blob.to()?)).then(|| blob.written())
}

/// Whether packing into `base` could have given `plugin`.
pub(super) fn holds_nothing_else(
    plugin: &[u8],
    base: &[u8],
    has_bytecode: bool,
) -> Result<bool, PluginError> {
    let (plugin, base) = (exact_text(plugin)?, exact_text(base)?);
    let (records, base) = (records(&plugin)?, records(&base)?);
    let inherited: HashSet<_> = base.iter().map(|record| record.node.written()).collect();
    let inherited_bytecode: HashSet<_> = base.iter().filter_map(bytecode).collect();
    let inherited_responses: HashSet<_> = base.iter().filter_map(response_without_result).collect();
    let is_explained = |record: &Object| match translate::tag_of_record(record) {
        _ if inherited.contains(record.node.written()) => true,
        Some(b"SCPT") => {
            has_bytecode || bytecode(record).is_none_or(|bytecode| inherited_bytecode.contains(bytecode))
        }
        Some(b"GLOB" | b"SSCR") => true,
        Some(_) => response_without_result(record).is_some_and(|rest| inherited_responses.contains(&rest)),
        None => translate::is_header(record) && base.first().is_some_and(|old| is_same_header(old, record)),
    };
    Ok(records.iter().all(is_explained))
}

/// But for its count of records.
fn is_same_header(old: &Object, new: &Object) -> bool {
    let value = |header: &Object, key| header.get(&[key]).and_then(Node::to::<Value>);
    ["author", "description", "masters"].into_iter().all(|key| value(old, key) == value(new, key))
}

/// `None` for a record of another type.
fn response_without_result(record: &Object) -> Option<String> {
    if translate::tag_of_record(record) != Some(b"INFO") {
        return None;
    }
    let mut members: serde_json::Map<String, Value> = record.node.to()?;
    members.retain(|key, _| !RESULT.contains(&key.as_str()));
    Some(Value::Object(members).to_string())
}
