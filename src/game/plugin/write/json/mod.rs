//! Puts records into a plugin that is kept as tes3conv's JSON. Only the values that change are written anew, so the
//! rest of the file keeps its bytes.

mod blob;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16LE, WINDOWS_1252};
use serde_json::{Value, json};

use super::bytecode::header_numbers;
use super::merge::{Merged, Old, Plan};
use super::results::Responses;
use super::{Packed, PackedResult};
use crate::game::plugin::json::node::{self, Node, Object};
use crate::game::plugin::json::{exact_text, translate};
use crate::game::plugin::{CodePage, PluginError, SCRIPT_ID_BYTES, decode, record};
use crate::runtime::original::Program;

/// The keys of a script's `header`, in the order of `SCHD`.
const SIZES: [&str; 5] = ["num_shorts", "num_longs", "num_floats", "bytecode_length", "variables_length"];
const TEXT: [&str; 2] = ["text", "script_text"];
const RESULT: [&str; 2] = ["script_text", "result"];

pub(super) fn merge(plugin: &[u8], new: &[Packed], code_page: CodePage) -> Result<Merged, PluginError> {
    let text = exact_text(plugin)?;
    let header = node::first_record(&text)?.object()?;
    let records = records(&text)?;
    let (mut old, mut are_deleted, mut form) = (Vec::new(), Vec::new(), blob::Form::Compressed);
    for record in &records {
        let binary = as_binary_plugin(record, code_page)?;
        let translated = record::records(&binary)?.nth(1).transpose()?;
        let found = translated.as_ref().map(|record| Old::of(record, code_page)).transpose()?.flatten();
        old.push(found.map(|found| Old { has_bytecode: bytecode(record).is_some(), ..found }));
        let deletion = translated.map(|record| record.find([b"DELE"])).transpose()?;
        are_deleted.push(deletion.is_some_and(|[field]| field.is_some()));
        form = record.get(&["bytecode"]).and_then(|blob| blob::Form::of(&blob.to()?)).unwrap_or(form);
    }
    let plan = Plan::new(&old, new);

    let page = page_of(&text, code_page);
    let mut editor = Editor { text: &text, header: &header, page, form, edits: Vec::new() };
    for (&position, packed) in &plan.replacements {
        let record = &records[position];
        if are_deleted[position] {
            editor.edits.push((record.node.range(), editor.whole_record(packed)?));
        } else {
            editor.update(record, packed)?;
        }
    }
    if !plan.added.is_empty() {
        let end = records.last().unwrap_or(&header).node.range().end;
        for packed in &plan.added {
            editor
                .edits
                .push((end..end, format!(",{}{}", editor.line_break(), editor.whole_record(packed)?)));
        }
        editor.set(&header, &["num_objects"], json!(records.len() - 1 + plan.added.len()));
    }
    Ok(plan.gave(stored_like(plugin, &editor.finish())))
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
    let (page, form) = (page_of(&text, code_page), blob::Form::Compressed);
    let mut editor = Editor { text: &text, header: &header, page, form, edits: Vec::new() };
    for (position, result) in responses.place(results) {
        editor.set_result(&records[position], result);
    }
    Ok(stored_like(plugin, &editor.finish()))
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
    let mut editor = Editor {
        text: &text,
        header: &header,
        page: WINDOWS_1252,
        form: blob::Form::Compressed,
        edits: Vec::new(),
    };
    for (number, script) in records.iter().filter(is_script).enumerate() {
        let Some(program) = programs.get(&number) else { continue };
        if !program.names.is_empty() {
            script.require(&["variables"])?;
        }
        let form = script.require(&["bytecode"])?.to().and_then(|blob| blob::Form::of(&blob));
        editor.form = form.unwrap_or(editor.form);
        editor.set_bytecode(
            script,
            &program.names,
            &program.code,
            SIZES.into_iter().zip(header_numbers(program)),
        )?;
    }
    Ok(stored_like(plugin, &editor.finish()))
}

fn is_script(record: &&Object) -> bool {
    translate::tag_of_record(record) == Some(b"SCPT")
}

/// A header, and then the outline of `record` if Scrib reads its type.
fn as_binary_plugin(record: &Object, code_page: CodePage) -> Result<Vec<u8>, PluginError> {
    let mut binary = super::record(b"TES3", 0, &[(b"HEDR", [0; 4])]);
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

/// With the old file's encoding and byte-order mark.
fn stored_like(old: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mark) = Encoding::for_bom(old).unwrap_or((UTF_8, 0));
    let mut bytes = old[..mark].to_vec();
    if encoding == UTF_8 {
        bytes.extend(text.as_bytes());
    } else {
        let to_bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        bytes.extend(text.encode_utf16().flat_map(to_bytes));
    }
    bytes
}

struct Editor<'a> {
    text: &'a str,
    header: &'a Object<'a>,
    /// What turns a record's bytes into this file's text.
    page: CodePage,
    form: blob::Form,
    /// Parts of `text`, each with what takes its place.
    edits: Vec<(Range<usize>, String)>,
}

impl Editor<'_> {
    /// Does nothing if the record has none of these keys.
    fn set(&mut self, record: &Object, keys: &[&str], value: Value) {
        if let Some(old) = record.get(keys) {
            self.edits.push((old.range(), value.to_string()));
        }
    }

    fn update(&mut self, record: &Object, new: &Packed) -> Result<(), PluginError> {
        if new.tag == b"GLOB" {
            let (ty, number) = global(new);
            let value = record.require(&["value"])?;
            if value.is_object() {
                self.set(&value.object()?, &["type"], json!(ty));
                self.edits.push((value.object()?.require(&["data"])?.range(), number.to_string()));
            } else {
                self.set(record, &["global_type", "value_type"], json!(ty));
                self.set(record, &["value"], number);
            }
        } else if new.tag == b"SCPT" {
            self.edits.push((record.require(&TEXT)?.range(), self.text_of(new, b"SCTX").to_string()));
            if !new.has_same_code {
                self.set_bytecode(record, new.field(b"SCVR"), &[], sizes(new))?;
            }
        }
        Ok(())
    }

    fn set_bytecode(
        &mut self,
        script: &Object,
        names: &[u8],
        code: &[u8],
        sizes: impl Iterator<Item = (&'static str, u32)>,
    ) -> Result<(), PluginError> {
        self.set(script, &["variables"], self.form.write(names));
        self.set(script, &["bytecode"], self.form.write(code));
        if let Some(header) = script.get(&["header"]) {
            let header = header.object()?;
            for (key, size) in sizes {
                self.set(&header, &[key], json!(size));
            }
        }
        Ok(())
    }

    fn set_result(&mut self, response: &Object, new: &PackedResult) {
        let value = Value::from(decode(&new.text, self.page)).to_string();
        if let Some(old) = response.get(&RESULT).or(response.get_even_if_null(&RESULT)) {
            self.edits.push((old.range(), value));
            return;
        }
        // Older versions leave out what is empty, and those with `info_id` have the older name for this too.
        let key = RESULT[usize::from(response.get(&["info_id"]).is_some())];
        let inside = &response.node.written()[1..];
        let line_break = &inside[..inside.len() - inside.trim_start().len()];
        let end = response.node.range().start + 1 + inside[..inside.len() - 1].trim_end().len();
        self.edits.push((end..end, format!(",{line_break}\"{key}\": {value}")));
    }

    fn text_of(&self, record: &Packed, tag: &record::Tag) -> Value {
        decode(record.field(tag), self.page).into()
    }

    /// In the shape that the present tes3conv writes.
    fn whole_record(&self, new: &Packed) -> Result<String, PluginError> {
        if self.header.get(&["flags"]).is_some_and(|flags| flags.to::<String>().is_none()) {
            let (noun, id) = (new.noun(), &new.id);
            let cause = format!(
                "an older tes3conv wrote this file, so the {noun} `{id}` cannot be added; convert it anew"
            );
            return Err(self.header.node.error(cause));
        }
        let (ty, id, rest) = match new.tag {
            b"GLOB" => {
                let (ty, number) = global(new);
                let value =
                    self.object(2, vec![("type", json!(ty).to_string()), ("data", number.to_string())]);
                ("GlobalVariable", self.text_of(new, b"NAME"), vec![("value", value)])
            }
            b"SSCR" => (
                "StartScript",
                self.text_of(new, b"DATA"),
                vec![("script", self.text_of(new, b"NAME").to_string())],
            ),
            _ => {
                let rest = vec![
                    (
                        "header",
                        self.object(2, sizes(new).map(|(key, size)| (key, size.to_string())).collect()),
                    ),
                    ("variables", self.form.write(new.field(b"SCVR")).to_string()),
                    ("bytecode", self.form.write(&[]).to_string()),
                    ("text", self.text_of(new, b"SCTX").to_string()),
                ];
                ("Script", decode(&new.field(b"SCHD")[..SCRIPT_ID_BYTES], self.page).into(), rest)
            }
        };
        let first = [("type", json!(ty)), ("flags", json!("")), ("id", id)];
        Ok(self
            .object(1, first.into_iter().map(|(key, value)| (key, value.to_string())).chain(rest).collect()))
    }

    /// What stands before each record: a line's end and an indentation, or nothing in a compact file.
    fn line_break(&self) -> &str {
        let before = &self.text[..self.header.node.range().start];
        &before[before.trim_end().len()..]
    }

    /// Laid out like the file's own. A record has the `depth` 1, and an object in it 2.
    fn object(&self, depth: usize, members: Vec<(&str, String)>) -> String {
        let indent = self.line_break().trim_start_matches(['\r', '\n']);
        let line = |depth: usize| format!("{}{}", self.line_break(), indent.repeat(depth - 1));
        let colon = if self.line_break().is_empty() { ":" } else { ": " };
        let members =
            members.iter().map(|(key, value)| format!("{}\"{key}\"{colon}{value}", line(depth + 1)));
        format!("{{{}{}}}", Vec::from_iter(members).join(","), line(depth))
    }

    fn finish(mut self) -> String {
        self.edits.sort_by_key(|(range, _)| range.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (range, new) in &self.edits {
            text.extend([&self.text[copied..range.start], new]);
            copied = range.end;
        }
        text + &self.text[copied..]
    }
}

fn sizes(script: &Packed) -> impl Iterator<Item = (&'static str, u32)> {
    let (numbers, _) = script.field(b"SCHD")[SCRIPT_ID_BYTES..].as_chunks();
    SIZES.into_iter().zip(numbers.iter().map(|&number| u32::from_le_bytes(number)))
}

/// Its type and its value.
fn global(global: &Packed) -> (&'static str, Value) {
    let value = global.field(b"FLTV").first_chunk().map_or(0.0, |&bits| f32::from_le_bytes(bits));
    match global.field(b"FNAM") {
        // By way of its shortest text, or 0.1 would become 0.10000000149011612.
        b"f" => ("Float", json!(value.to_string().parse::<f64>().unwrap_or_default())),
        b"l" => ("Long", json!(value as i32)),
        _ => ("Short", json!(value as i16)),
    }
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
