//! The framing of a plugin: tagged records, each a run of tagged fields.

use super::{PluginError, SCRIPT_ID_BYTES};

pub(super) type Tag = [u8; 4];

/// A tag, a size and eight bytes of flags.
pub(crate) const RECORD_HEADER: usize = 16;
/// A tag and a size.
pub(super) const FIELD_HEADER: usize = 8;

/// The record flag that may go with a `DELE` field. tes3conv writes it back as one.
pub(super) const DELETED: u32 = 0x20;

/// The record flag that makes the game skip a record, as if it were not in the file.
pub(super) const IGNORED: u32 = 0x1000;

/// A field of Scrib's own, in a record that was made from JSON. It says what is wrong with the rest of that record.
pub(super) const MISTAKE: &Tag = b"ERR!";

/// The last value of the header's `FORM` field under which texts and ids have their usual layout.
const NEWEST_FORMAT: u32 = 1;

/// A record or a field.
pub(super) struct Record<'a> {
    pub(super) tag: Tag,
    /// A field has none.
    pub(super) flags: u32,
    pub(super) body: &'a [u8],
    /// Where the body starts in the file.
    pub(super) offset: usize,
}

/// Every record, from the header on. Ignored records are among them.
pub(super) fn records(
    file: &[u8],
) -> Result<impl Iterator<Item = Result<Record<'_>, PluginError>>, PluginError> {
    let cause = match file.first_chunk() {
        Some(b"TES3") => {
            check_format(file)?;
            return Ok(chunks(file, 0, RECORD_HEADER));
        }
        Some(b"TES4") => "this is a plugin for a later game, such as Oblivion or Skyrim",
        None if file.is_empty() => "the file is empty",
        _ => "this is not a Morrowind plugin: it does not start with `TES3`",
    };
    Err(PluginError::at_byte(0, cause))
}

/// OpenMW may put a `FORM` field first in the header. The later formats are those of its saved games.
fn check_format(file: &[u8]) -> Result<(), PluginError> {
    let Some(header) = chunks(file, 0, RECORD_HEADER).next().transpose()? else { return Ok(()) };
    let Some(field) = header.fields().next().transpose()? else { return Ok(()) };
    if &field.tag != b"FORM" {
        return Ok(());
    }
    let cause = match field.body.try_into().map(u32::from_le_bytes) {
        Ok(..=NEWEST_FORMAT) => return Ok(()),
        Ok(format) => format!(
            "the file has OpenMW's format {format}, as a saved game may; only formats up to {NEWEST_FORMAT} are read"
        ),
        Err(_) => format!("the FORM field has {} bytes, and must have 4", field.body.len()),
    };
    Err(PluginError::at_byte(header.offset, cause))
}

/// How many bytes the record has whose header `start` holds.
pub(crate) fn first_record_length(start: &[u8]) -> u64 {
    let size =
        start.strip_prefix(b"TES3").and_then(<[u8]>::first_chunk).map_or(0, |&size| u32::from_le_bytes(size));
    RECORD_HEADER as u64 + u64::from(size)
}

/// A field as a file has it.
pub(super) fn field_bytes(tag: &Tag, body: &[u8]) -> Vec<u8> {
    [tag, &(body.len() as u32).to_le_bytes(), body].concat()
}

/// The body of a record with these fields.
pub(super) fn body_of(fields: &[(Tag, impl AsRef<[u8]>)]) -> Vec<u8> {
    fields.iter().flat_map(|(tag, body)| field_bytes(tag, body.as_ref())).collect()
}

/// What comes before a record's body.
pub(super) fn header_bytes(tag: &Tag, flags: u32, body: &[u8]) -> Vec<u8> {
    [*tag, (body.len() as u32).to_le_bytes(), [0; 4], flags.to_le_bytes()].concat()
}

/// A record as a file has it.
pub(super) fn record_bytes(tag: &Tag, flags: u32, fields: &[(Tag, impl AsRef<[u8]>)]) -> Vec<u8> {
    let body = body_of(fields);
    [header_bytes(tag, flags, &body), body].concat()
}

/// The two parts of a script's `SCHD` field: its id, and the numbers after that.
pub(super) fn split_script_header(header: &[u8]) -> (&[u8], impl Iterator<Item = u32>) {
    let (id, numbers) = header.split_at(header.len().min(SCRIPT_ID_BYTES));
    (id, numbers.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)))
}

impl<'a> Record<'a> {
    /// All of the record, in the file that it was read from.
    pub(super) fn bytes_in<'f>(&self, file: &'f [u8]) -> &'f [u8] {
        &file[self.offset - RECORD_HEADER..self.offset + self.body.len()]
    }

    /// The same with another body. The rest of its header stays, even the four bytes that mean nothing to the game,
    /// where some editors leave something.
    pub(super) fn with_body(&self, file: &[u8], body: &[u8]) -> Vec<u8> {
        let after_size = &self.bytes_in(file)[FIELD_HEADER..RECORD_HEADER];
        [&self.tag, &(body.len() as u32).to_le_bytes(), after_size, body].concat()
    }

    pub(super) fn is_ignored(&self) -> bool {
        self.flags & IGNORED != 0
    }

    /// Stops after the first error.
    pub(super) fn fields(&self) -> impl Iterator<Item = Result<Record<'a>, PluginError>> + use<'a> {
        chunks(self.body, self.offset, FIELD_HEADER)
    }

    /// The data of every field with this tag.
    pub(super) fn all(&self, tag: &Tag) -> Result<Vec<&'a [u8]>, PluginError> {
        let mut found = Vec::new();
        for field in self.fields() {
            let field = field?;
            if field.tag == *tag {
                found.push(field.body);
            }
        }
        Ok(found)
    }

    /// The tag and the data of every field, but for those with one of these tags.
    pub(super) fn fields_without(&self, tags: &[&Tag]) -> Result<Vec<(Tag, &'a [u8])>, PluginError> {
        let mut kept = Vec::new();
        for field in self.fields() {
            let field = field?;
            if !tags.contains(&&field.tag) {
                kept.push((field.tag, field.body));
            }
        }
        Ok(kept)
    }

    /// The data of the first field, and whether one of the next two deletes the record. For cells, where later fields
    /// with the same tags belong to the things in them.
    pub(super) fn heading(&self) -> Result<(Option<&'a [u8]>, bool), PluginError> {
        let fields: Vec<_> = self.fields().take(3).collect::<Result<_, _>>()?;
        Ok((fields.first().map(|field| field.body), fields.iter().any(|field| &field.tag == b"DELE")))
    }

    /// The data of the last field with each tag.
    pub(super) fn find<const N: usize>(&self, tags: [&Tag; N]) -> Result<[Option<&'a [u8]>; N], PluginError> {
        let mut found = [None; N];
        for field in self.fields() {
            let field = field?;
            if let Some(position) = tags.iter().position(|&&tag| tag == field.tag) {
                found[position] = Some(field.body);
            }
        }
        Ok(found)
    }
}

/// The records or the fields in `rest`, which is at `start` in its file. Stops after the first error.
fn chunks(
    mut rest: &[u8],
    start: usize,
    header: usize,
) -> impl Iterator<Item = Result<Record<'_>, PluginError>> {
    let (what, whole) = if header == RECORD_HEADER { ("record", "file") } else { ("field", "record") };
    let end = start + rest.len();
    std::iter::from_fn(move || {
        let offset = end - rest.len();
        let bytes = std::mem::take(&mut rest);
        if bytes.is_empty() {
            return None;
        }
        let refuse = |cause: String| Some(Err(PluginError::at_byte(offset, cause)));
        let Some((&[a, b, c, d, s0, s1, s2, s3, ref flags @ ..], after)) = bytes.split_at_checked(header)
        else {
            return refuse(format!("the {whole} ends inside the header of a {what}"));
        };
        let (tag, size) = ([a, b, c, d], u32::from_le_bytes([s0, s1, s2, s3]));
        let Some((body, after)) = after.split_at_checked(size as usize) else {
            let (tag, left) = (tag.escape_ascii(), after.len());
            return refuse(format!(
                "the {tag} {what} claims {size} bytes, but the {whole} has only {left} more"
            ));
        };
        rest = match after {
            // Some editors end an empty text with a zero byte that its size leaves out, and the game allows it.
            [0, next @ ..] if header == FIELD_HEADER && size == 0 => next,
            _ => after,
        };
        let flags = flags.last_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes));
        Some(Ok(Record { tag, flags, body, offset: offset + header }))
    })
}
