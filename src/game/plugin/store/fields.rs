//! Reads the fields of a stored record, and says where it is damaged.

use std::borrow::Cow;

use super::{Decoded, Plugin, StoreError};
use crate::game::plugin::record::{MISTAKE, Record, Tag};
use crate::game::plugin::{PluginError, decode_borrowed};

pub(super) struct Fields<'s> {
    pub(super) record: Record<'s>,
    pub(super) plugin: &'s Plugin,
}

/// One field, whose numbers are read from its start on.
pub(super) struct Field<'s> {
    pub(super) tag: Tag,
    rest: &'s [u8],
    offset: usize,
    plugin: &'s Plugin,
}

fn damaged(plugin: &Plugin, error: PluginError) -> StoreError {
    StoreError(format!("{} is damaged: {error}", plugin.name))
}

impl<'s> Fields<'s> {
    pub(super) fn iter(&self) -> impl Iterator<Item = Decoded<Field<'s>>> + use<'s> {
        let plugin = self.plugin;
        self.record.fields().map(move |field| match field {
            Ok(field) if &field.tag == MISTAKE => {
                Err(StoreError(format!("{}: {}", plugin.name, String::from_utf8_lossy(field.body))))
            }
            Ok(field) => Ok(Field { tag: field.tag, rest: field.body, offset: field.offset, plugin }),
            Err(error) => Err(damaged(plugin, error)),
        })
    }

    /// The first with this tag.
    pub(super) fn get(&self, tag: &Tag) -> Decoded<Option<Field<'s>>> {
        for field in self.iter() {
            let field = field?;
            if field.tag == *tag {
                return Ok(Some(field));
            }
        }
        Ok(None)
    }

    /// An empty text counts as none.
    pub(super) fn text(&self, tag: &Tag) -> Decoded<Option<String>> {
        Ok(self.get(tag)?.and_then(|field| field.optional_text()))
    }

    pub(super) fn number_value(&self) -> Decoded<Option<f32>> {
        if let Some(mut float) = self.get(b"FLTV")? {
            return float.f32().map(Some);
        }
        self.get(b"INTV")?.map(|mut int| Ok(int.i32()? as f32)).transpose()
    }
}

impl Field<'_> {
    pub(super) fn len(&self) -> usize {
        self.rest.len()
    }

    /// All that is left of it.
    pub(super) fn text(&self) -> String {
        self.borrowed_text().into_owned()
    }

    /// As [`Field::text`], but most texts need no copy.
    pub(super) fn borrowed_text(&self) -> Cow<'_, str> {
        decode_borrowed(self.rest, self.plugin.code_page)
    }

    pub(super) fn optional_text(&self) -> Option<String> {
        Some(self.text()).filter(|text| !text.is_empty())
    }

    pub(super) fn bytes<const N: usize>(&mut self) -> Decoded<[u8; N]> {
        let Some((&bytes, rest)) = self.rest.split_first_chunk() else {
            let cause = format!("the {} field is too short", self.tag.escape_ascii());
            return Err(damaged(self.plugin, PluginError::at_byte(self.offset, cause)));
        };
        self.rest = rest;
        Ok(bytes)
    }

    pub(super) fn u8(&mut self) -> Decoded<u8> {
        self.bytes().map(u8::from_le_bytes)
    }

    pub(super) fn i8(&mut self) -> Decoded<i8> {
        self.bytes().map(i8::from_le_bytes)
    }

    pub(super) fn u16(&mut self) -> Decoded<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub(super) fn i32(&mut self) -> Decoded<i32> {
        self.bytes().map(i32::from_le_bytes)
    }

    pub(super) fn f32(&mut self) -> Decoded<f32> {
        self.bytes().map(f32::from_le_bytes)
    }

    pub(super) fn array<T: Copy + Default, const N: usize>(
        &mut self,
        read: fn(&mut Self) -> Decoded<T>,
    ) -> Decoded<[T; N]> {
        let mut array = [T::default(); N];
        for element in &mut array {
            *element = read(self)?;
        }
        Ok(array)
    }
}
