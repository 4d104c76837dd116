//! The records that `pack` writes: scripts, globals, start scripts, dialogue results and the header of a new plugin.

mod bytecode;
mod json;
mod merge;
mod recognise;
mod results;

use std::borrow::Cow;
use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

pub(crate) use bytecode::{StoredBytecode, StoredScript, replace_bytecode, stored_scripts};
pub(crate) use merge::{Change, Merged, merge};
pub(crate) use recognise::{Replacement, is_packed, replacement};
pub(crate) use results::{PackedResult, replace_results};

use super::record::{Tag, record_bytes};
use super::{CodePage, EXTENSIONS, SCRIPT_ID_BYTES};
use crate::base::value::Type;

const VERSION: f32 = 1.3;

/// The room for the author and the description in the header.
const HEADER_TEXTS: [(&str, usize); 2] = [("the author", 32), ("the description", 256)];

/// Where `HEDR` has the number of records: after the version, the type and those texts.
const COUNT_OFFSET: usize = 8 + HEADER_TEXTS[0].1 + HEADER_TEXTS[1].1;

/// A record that is ready to be written.
pub(crate) struct Packed {
    pub(crate) id: String,
    tag: &'static Tag,
    fields: Vec<(Tag, Vec<u8>)>,
    /// For a script: the record that it replaces has the same code, so only the text of that changes.
    pub(crate) has_same_code: bool,
}

/// `text` as a plugin will give it back. Some systems write `é` as `e` and an accent, which no code page has.
pub(crate) fn composed(text: &str, code_page: CodePage) -> Cow<'_, str> {
    let (_, _, lacks_some) = code_page.encode(text);
    if lacks_some { Cow::Owned(text.nfc().collect()) } else { Cow::Borrowed(text) }
}

/// Fails on what a plugin cannot hold.
pub(crate) fn encode(text: &str, code_page: CodePage) -> Result<Vec<u8>, String> {
    if text.contains('\0') {
        return Err(
            "a plugin cannot hold a NUL (U+0000), since the game stops reading a text there".to_owned()
        );
    }
    super::encode(&composed(text, code_page), code_page)
}

/// The character that makes [`encode`] fail, if any does.
pub(crate) fn unwritable_character(text: &str, code_page: CodePage) -> Option<char> {
    if text.contains('\0') { Some('\0') } else { super::first_lacking(&composed(text, code_page), code_page) }
}

/// With the line ends that the Construction Set writes.
fn encode_lines(text: &str, code_page: CodePage) -> Result<Vec<u8>, String> {
    encode(&text.replace("\r\n", "\n").replace('\n', "\r\n"), code_page)
}

fn padded(what: &str, text: &str, room: usize, code_page: CodePage) -> Result<Vec<u8>, String> {
    let mut bytes = encode(text, code_page).map_err(|cause| format!("{what} cannot be written: {cause}"))?;
    if bytes.len() > room {
        return Err(format!("{what} has {} bytes, and a plugin has room for {room}", bytes.len()));
    }
    bytes.resize(room, 0);
    Ok(bytes)
}

/// An id that ends in a NUL.
fn name(id: &str, code_page: CodePage) -> Result<Vec<u8>, String> {
    let mut bytes = padded(&format!("the id `{id}`"), id, SCRIPT_ID_BYTES, code_page)?;
    bytes.retain(|&byte| byte != 0);
    bytes.push(0);
    Ok(bytes)
}

impl Packed {
    fn new(tag: &'static Tag, id: &str, fields: Vec<(Tag, Vec<u8>)>, code_page: CodePage) -> Packed {
        Packed { id: composed(id, code_page).into_owned(), tag, fields, has_same_code: false }
    }

    /// It has none of the original engine's bytecode, which [`replace_bytecode`] adds.
    pub(crate) fn script(
        id: &str,
        text: &str,
        locals: &[(Type, &str)],
        code_page: CodePage,
    ) -> Result<Packed, String> {
        let source = encode_lines(text, code_page)?;
        let of_type = |wanted| locals.iter().filter(move |&&(ty, _)| ty == wanted).map(|&(_, name)| name);
        let mut names = Vec::new();
        for name in Type::ALL.into_iter().flat_map(of_type) {
            names.extend(encode(name, code_page)?);
            names.push(0);
        }
        let sizes = Type::ALL.map(|ty| of_type(ty).count()).into_iter().chain([0, names.len()]);
        let mut header = padded(&format!("the id `{id}`"), id, SCRIPT_ID_BYTES, code_page)?;
        header.extend(sizes.flat_map(|size| (size as u32).to_le_bytes()));
        let mut fields = vec![(*b"SCHD", header)];
        if !names.is_empty() {
            fields.push((*b"SCVR", names));
        }
        fields.extend([(*b"SCDT", Vec::new()), (*b"SCTX", source)]);
        Ok(Packed::new(b"SCPT", id, fields, code_page))
    }

    pub(crate) fn global(id: &str, ty: Type, value: f32, code_page: CodePage) -> Result<Packed, String> {
        let letter = vec![ty.keyword().as_bytes()[0]];
        let fields = vec![
            (*b"NAME", name(id, code_page)?),
            (*b"FNAM", letter),
            (*b"FLTV", value.to_le_bytes().into()),
        ];
        Ok(Packed::new(b"GLOB", id, fields, code_page))
    }

    pub(crate) fn start_script(id: &str, code_page: CodePage) -> Result<Packed, String> {
        let mut name = name(id, code_page)?;
        // The record's own id is a number that no other has. This is FNV-1a, with 64 bits.
        let hash = |hash: u64, byte: &u8| {
            (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01B3)
        };
        let number = name.iter().fold(0xCBF2_9CE4_8422_2325, hash).to_string();
        name.pop();
        Ok(Packed::new(b"SSCR", id, vec![(*b"DATA", number.into_bytes()), (*b"NAME", name)], code_page))
    }

    /// What messages call it.
    pub(crate) fn noun(&self) -> &'static str {
        match self.tag {
            b"SCPT" => "script",
            b"GLOB" => "global",
            _ => "start script",
        }
    }

    /// Empty if it has no such field.
    fn field(&self, tag: &Tag) -> &[u8] {
        self.fields.iter().find(|(other, _)| other == tag).map_or(&[], |(_, data)| data)
    }
}

/// A plugin with no records. Each master comes with its file's size, or 0 if that is not known.
pub(crate) fn empty(
    author: &str,
    description: &str,
    masters: &[(&str, u64)],
    code_page: CodePage,
) -> Result<Vec<u8>, String> {
    let mut header = [VERSION.to_le_bytes(), [0; 4]].concat();
    for (text, (what, room)) in [author, description].into_iter().zip(HEADER_TEXTS) {
        header.extend(padded(what, text, room, code_page)?);
    }
    header.extend(0u32.to_le_bytes());
    let mut fields = vec![(*b"HEDR", header)];
    let mut listed = HashSet::new();
    for (master, size) in masters {
        check_master(master)?;
        if !listed.insert(master.to_lowercase()) {
            return Err(format!("`masters` in scrib.toml lists `{master}` twice"));
        }
        fields.push((*b"MAST", [encode(master, code_page)?, vec![0]].concat()));
        fields.push((*b"DATA", size.to_le_bytes().into()));
    }
    Ok(record_bytes(b"TES3", 0, &fields))
}

/// The game compares a master's name with the bare file names of the plugins that it has loaded.
fn check_master(name: &str) -> Result<(), String> {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let cause = if name.contains(['/', '\\']) {
        "write only the file's name there, and its folder under `data`"
    } else if !EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension)) {
        "a master's name ends in .esm, .esp, .omwgame or .omwaddon"
    } else {
        return Ok(());
    };
    Err(format!("the game could not find `{name}`, which `masters` in scrib.toml lists; {cause}"))
}
