//! Reads and replaces what a script's record holds for the original engine.

use std::collections::HashMap;

use crate::game::plugin::record::{self, Record};
use crate::game::plugin::{CodePage, Content, PluginError, SCRIPT_ID_BYTES, entry, json};
use crate::runtime::original::Program;

pub(crate) struct StoredScript {
    /// Its position among the plugin's script records, the deleted and the ignored ones included.
    pub(crate) number: usize,
    pub(crate) id: String,
    pub(crate) text: String,
    pub(crate) bytecode: StoredBytecode,
}

#[derive(PartialEq, Eq)]
pub(crate) enum StoredBytecode {
    Missing,
    /// It is in a plugin that is kept as JSON, where it is compressed.
    Unread,
    Present(Program),
}

/// In file order, without those that are deleted or ignored.
pub(crate) fn stored_scripts(plugin: &[u8], code_page: CodePage) -> Result<Vec<StoredScript>, PluginError> {
    if json::is_json(plugin) {
        let are_compiled = super::json::which_scripts_are_compiled(plugin)?;
        let mut scripts = stored_scripts(&json::to_binary(plugin, code_page)?, code_page)?;
        for script in scripts.iter_mut().filter(|script| are_compiled.get(script.number) == Some(&true)) {
            script.bytecode = StoredBytecode::Unread;
        }
        return Ok(scripts);
    }
    let (mut scripts, mut count) = (Vec::new(), 0);
    for record in record::records(plugin)? {
        let record = record?;
        if &record.tag != b"SCPT" {
            continue;
        }
        if !record.is_ignored()
            && let Some(entry) = entry(&record, code_page)?.filter(|entry| !entry.deleted)
            && let Content::Script { text } = entry.content
        {
            scripts.push(StoredScript { number: count, id: entry.id, text, bytecode: bytecode_of(&record)? });
        }
        count += 1;
    }
    Ok(scripts)
}

fn bytecode_of(script: &Record) -> Result<StoredBytecode, PluginError> {
    let [header, names, code] = script.find([b"SCHD", b"SCVR", b"SCDT"])?.map(Option::unwrap_or_default);
    if code.is_empty() {
        return Ok(StoredBytecode::Missing);
    }
    let (_, mut numbers) = record::split_script_header(header);
    let counts = std::array::from_fn(|_| numbers.next().unwrap_or(0));
    Ok(StoredBytecode::Present(Program { counts, names: names.to_vec(), code: code.to_vec() }))
}

/// `programs` go by [`StoredScript::number`]. All else stays byte for byte.
pub(crate) fn replace_bytecode(
    plugin: &[u8],
    programs: &HashMap<usize, Program>,
) -> Result<Vec<u8>, PluginError> {
    if json::is_json(plugin) {
        return super::json::replace_bytecode(plugin, programs);
    }
    let (mut bytes, mut count) = (Vec::new(), 0);
    bytes.try_reserve(plugin.len())?;
    for old in record::records(plugin)? {
        let old = old?;
        let is_script = &old.tag == b"SCPT";
        match programs.get(&count).filter(|_| is_script) {
            Some(program) => bytes.extend(old.with_body(plugin, &body_with(&old, program)?)),
            None => bytes.extend(old.bytes_in(plugin)),
        }
        count += usize::from(is_script);
    }
    Ok(bytes)
}

/// The numbers that follow the id in `SCHD`.
pub(super) fn header_numbers(program: &Program) -> [u32; 5] {
    let [shorts, longs, floats] = program.counts;
    [shorts, longs, floats, program.code.len() as u32, program.names.len() as u32]
}

fn body_with(script: &Record, program: &Program) -> Result<Vec<u8>, PluginError> {
    let mut fields = script.fields_without(&[b"SCVR", b"SCDT"])?;
    // Of two headers, the game takes the later.
    let Some(position) = fields.iter().rposition(|(tag, _)| tag == b"SCHD") else {
        return Err(PluginError::at_byte(script.offset, "a script has no SCHD field"));
    };
    let mut header = fields[position].1.to_vec();
    header.resize(SCRIPT_ID_BYTES, 0);
    header.extend(header_numbers(program).into_iter().flat_map(u32::to_le_bytes));
    fields[position].1 = &header;
    fields.insert(position + 1, (*b"SCDT", &program.code));
    if !program.names.is_empty() {
        fields.insert(position + 1, (*b"SCVR", &program.names));
    }
    Ok(record::body_of(&fields))
}
