//! Builds plugins and their records.

use super::script;

/// One record, field by field.
pub struct Record {
    tag: String,
    body: Vec<u8>,
}

impl Record {
    pub fn new(tag: &str) -> Record {
        Record { tag: tag.to_owned(), body: Vec::new() }
    }

    pub fn field(&mut self, tag: &str, data: impl AsRef<[u8]>) -> &mut Record {
        let data = data.as_ref();
        self.body.extend([tag.as_bytes(), &(data.len() as u32).to_le_bytes(), data].concat());
        self
    }

    pub fn optional(&mut self, tag: &str, data: Option<impl AsRef<[u8]>>) -> &mut Record {
        match data {
            Some(data) => self.field(tag, data),
            None => self,
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        [self.tag.as_bytes(), &(self.body.len() as u32).to_le_bytes(), &[0; 8], &self.body].concat()
    }
}

pub fn ints(numbers: impl IntoIterator<Item = i32>) -> Vec<u8> {
    numbers.into_iter().flat_map(i32::to_le_bytes).collect()
}

pub fn floats(numbers: impl IntoIterator<Item = f32>) -> Vec<u8> {
    numbers.into_iter().flat_map(f32::to_le_bytes).collect()
}

/// A record whose fields are all texts.
pub fn record(tag: &str, fields: &[(&str, &str)]) -> Vec<u8> {
    let mut record = Record::new(tag);
    for (tag, text) in fields {
        record.field(tag, text);
    }
    record.bytes()
}

/// The flag of a record that the game passes over.
pub const IGNORED: u32 = 0x1000;

pub fn flagged(flags: u32, mut record: Vec<u8>) -> Vec<u8> {
    record[12..16].copy_from_slice(&flags.to_le_bytes());
    record
}

pub fn script_record(id: &str, text: &str) -> Vec<u8> {
    Record::new("SCPT").field("SCHD", id).field("SCTX", text).bytes()
}

/// The record of a script whose `Begin` names its id.
pub fn named_script(id: &str, body: &str) -> Vec<u8> {
    script_record(id, &format!("Begin {id}\n{body}\nEnd\n"))
}

/// A plugin with one script.
pub fn scripted(masters: &[&str], id: &str, body: &str) -> Vec<u8> {
    plugin_needing(masters, &[script_record(id, &format!("Begin {id}\n{body}\nEnd"))])
}

pub fn plugin(records: &[Vec<u8>]) -> Vec<u8> {
    plugin_needing(&[], records)
}

pub fn plugin_needing(masters: &[&str], records: &[Vec<u8>]) -> Vec<u8> {
    [record("TES3", &Vec::from_iter(masters.iter().map(|&name| ("MAST", name)))), records.concat()].concat()
}

/// The ids and members that the language cases use; its globals are in `harbour.decl`.
pub fn harbour() -> Vec<u8> {
    plugin(&[
        script_record("ferrymanscript", &script("short mood\nlong trips\nfloat fare")),
        script_record("tidescript", &script("short phase\nfloat level")),
        record("NPC_", &[("NAME", "ferryman\0"), ("SCRI", "ferrymanscript\0")]),
        record("DOOR", &[("NAME", "old pier gate\0"), ("SCRI", "ferrymanscript\0")]),
        record("CONT", &[("NAME", "crate\0")]),
    ])
}
