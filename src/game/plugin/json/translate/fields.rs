//! Puts a binary record together.

use encoding_rs::WINDOWS_1252;

use super::Translated;
use crate::game::plugin::json::node::{Node, Object};
use crate::game::plugin::record::{Tag, header_bytes};
use crate::game::plugin::write::composed;
use crate::game::plugin::{CodePage, encode};

/// The body of a binary record, in the making.
pub(super) struct Fields {
    bytes: Vec<u8>,
    code_page: CodePage,
}

impl Fields {
    pub(super) fn new(code_page: CodePage) -> Fields {
        Fields { bytes: Vec::new(), code_page }
    }

    pub(super) fn add(&mut self, tag: &Tag, data: &[u8]) {
        self.bytes.extend(tag);
        self.bytes.extend((data.len() as u32).to_le_bytes());
        self.bytes.extend(data);
    }

    pub(super) fn add_text(&mut self, tag: &Tag, value: Option<Node>) -> Translated {
        if let Some(value) = value {
            self.add(tag, &self.encode(&value.text()?, value)?);
        }
        Ok(())
    }

    /// Adds the `id` that `record` must have, as `NAME`.
    pub(super) fn add_name(&mut self, record: &Object) -> Translated {
        self.add_text(b"NAME", Some(record.require(&["id"])?))
    }

    /// Adds a text for each tag, if `record` has one under its key.
    pub(super) fn add_texts(&mut self, record: &Object, keys: &[(&Tag, &str)]) -> Translated {
        keys.iter().try_for_each(|(tag, key)| self.add_text(tag, record.get(&[key])))
    }

    /// As `INTV` if it is written as a whole number, and otherwise as `FLTV`.
    pub(super) fn add_number(&mut self, value: Node) -> Translated {
        match value.to::<i32>() {
            Some(whole) => self.add(b"INTV", &whole.to_le_bytes()),
            None => self.add(b"FLTV", &value.number()?.to_le_bytes()),
        }
        Ok(())
    }

    /// For an id that may have no more than `room` bytes.
    pub(super) fn add_id(&mut self, tag: &Tag, id: Node, room: usize) -> Translated {
        let bytes = self.encode(&id.text()?, id)?;
        if bytes.len() > room {
            return Err(id.error(format!("this id has {} bytes, and there is room for {room}", bytes.len())));
        }
        self.add(tag, &bytes);
        Ok(())
    }

    /// tes3conv takes every plugin for Windows-1252, so that gives back the plugin's own bytes. A text with other
    /// letters has been put right by another tool, and goes into the plugin's real code page.
    pub(super) fn encode(&self, text: &str, place: Node) -> Translated<Vec<u8>> {
        let in_page = |code_page| encode(&composed(text, code_page), code_page);
        in_page(WINDOWS_1252).or_else(|_| in_page(self.code_page)).map_err(|cause| {
            place.error(format!("{cause}; if the mod is for another language, try --encoding"))
        })
    }

    pub(super) fn finish(self, tag: &Tag, flags: u32, binary: &mut Vec<u8>) -> Translated {
        let header = header_bytes(tag, flags, &self.bytes);
        binary.try_reserve(header.len() + self.bytes.len())?;
        binary.extend(header);
        binary.extend(self.bytes);
        Ok(())
    }
}
