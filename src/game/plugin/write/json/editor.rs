//! Collects changes to the text of a JSON plugin, each laid out as that file is.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16LE};
use serde_json::{Value, json};

use super::blob;
use crate::game::plugin::json::node::Object;
use crate::game::plugin::record::{Tag, split_script_header};
use crate::game::plugin::write::bytecode::header_numbers;
use crate::game::plugin::write::{Packed, PackedResult};
use crate::game::plugin::{CodePage, PluginError, decode};
use crate::runtime::original::Program;

/// The keys of a script's `header`, in the order of `SCHD`.
const SIZES: [&str; 5] = ["num_shorts", "num_longs", "num_floats", "bytecode_length", "variables_length"];
const TEXT: [&str; 2] = ["text", "script_text"];
pub(super) const RESULT: [&str; 2] = ["script_text", "result"];

pub(super) struct Editor<'a> {
    text: &'a str,
    header: &'a Object<'a>,
    /// What turns a record's bytes into this file's text.
    page: CodePage,
    /// How runs of bytes are written.
    form: blob::Form,
    /// Parts of `text`, each with what takes its place.
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Editor<'a> {
    pub(super) fn new(text: &'a str, header: &'a Object<'a>, page: CodePage) -> Self {
        Editor { text, header, page, form: blob::Form::Compressed, edits: Vec::new() }
    }

    /// From now on, runs of bytes are written as this record's bytecode is, if that shows how.
    pub(super) fn follow_form_of(&mut self, record: &Object) {
        if let Some(form) = record.get(&["bytecode"]).and_then(|blob| blob::Form::of(&blob.to()?)) {
            self.form = form;
        }
    }

    pub(super) fn replace(&mut self, record: &Object, new: &Packed) -> Result<(), PluginError> {
        self.edits.push((record.node.range(), self.whole_record(new)?));
        Ok(())
    }

    pub(super) fn add_after(&mut self, record: &Object, new: &Packed) -> Result<(), PluginError> {
        let end = record.node.range().end;
        self.edits.push((end..end, format!(",{}{}", self.line_break(), self.whole_record(new)?)));
        Ok(())
    }

    /// Does nothing if the record has none of these keys.
    pub(super) fn set(&mut self, record: &Object, keys: &[&str], value: Value) {
        if let Some(old) = record.get(keys) {
            self.edits.push((old.range(), value.to_string()));
        }
    }

    /// Changes only the values that `new` gives.
    pub(super) fn update(&mut self, record: &Object, new: &Packed) -> Result<(), PluginError> {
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

    pub(super) fn set_program(&mut self, script: &Object, program: &Program) -> Result<(), PluginError> {
        if !program.names.is_empty() {
            script.require(&["variables"])?;
        }
        script.require(&["bytecode"])?;
        self.follow_form_of(script);
        self.set_bytecode(
            script,
            &program.names,
            &program.code,
            SIZES.into_iter().zip(header_numbers(program)),
        )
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

    pub(super) fn set_result(&mut self, response: &Object, new: &PackedResult) {
        let value = Value::from(decode(&new.text, self.page)).to_string();
        if let Some(old) = response.get(&RESULT).or(response.get_even_if_null(&RESULT)) {
            self.edits.push((old.range(), value));
            return;
        }
        // Older versions leave out what is empty, and those with `info_id` have the older name for this too.
        let [newer_key, older_key] = RESULT;
        let key = if response.get(&["info_id"]).is_some() { older_key } else { newer_key };
        let inside = &response.node.written()[1..];
        let line_break = &inside[..inside.len() - inside.trim_start().len()];
        let end = response.node.range().start + 1 + inside[..inside.len() - 1].trim_end().len();
        self.edits.push((end..end, format!(",{line_break}\"{key}\": {value}")));
    }

    fn text_of(&self, record: &Packed, tag: &Tag) -> Value {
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
        let opening = |ty: &str, id: Value| {
            vec![("type", json!(ty).to_string()), ("flags", json!("").to_string()), ("id", id.to_string())]
        };
        let mut members;
        match new.tag {
            b"GLOB" => {
                let (ty, number) = global(new);
                let value = vec![("type", json!(ty).to_string()), ("data", number.to_string())];
                members = opening("GlobalVariable", self.text_of(new, b"NAME"));
                members.push(("value", self.object(2, value)));
            }
            b"SSCR" => {
                members = opening("StartScript", self.text_of(new, b"DATA"));
                members.push(("script", self.text_of(new, b"NAME").to_string()));
            }
            _ => {
                let (id, _) = split_script_header(new.field(b"SCHD"));
                let header = sizes(new).map(|(key, size)| (key, size.to_string())).collect();
                members = opening("Script", decode(id, self.page).into());
                members.extend([
                    ("header", self.object(2, header)),
                    ("variables", self.form.write(new.field(b"SCVR")).to_string()),
                    ("bytecode", self.form.write(&[]).to_string()),
                    ("text", self.text_of(new, b"SCTX").to_string()),
                ]);
            }
        }
        Ok(self.object(1, members))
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

    /// The changed file, stored as `old` is.
    pub(super) fn finish_like(mut self, old: &[u8]) -> Vec<u8> {
        self.edits.sort_by_key(|(range, _)| range.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (range, new) in &self.edits {
            text.extend([&self.text[copied..range.start], new]);
            copied = range.end;
        }
        stored_like(old, &(text + &self.text[copied..]))
    }
}

fn sizes(script: &Packed) -> impl Iterator<Item = (&'static str, u32)> {
    let (_, numbers) = split_script_header(script.field(b"SCHD"));
    SIZES.into_iter().zip(numbers)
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
