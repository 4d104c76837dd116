//! A document's text as the editor has it: UTF-16 units, which need not be valid while a character is half changed.

use lsp_types::{Position, TextDocumentContentChangeEvent};

use super::position::with_line_feeds;

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
/// A Rust string cannot hold half a surrogate pair. On the way from JSON to a [`Text`], the last characters of
/// Unicode's private use area stand in for the halves.
const FIRST_STAND_IN: u32 = 0x10_F800;

pub(super) struct Text {
    units: Vec<u16>,
    /// For the compiler. Each character has the line and the column that it has in the editor.
    pub(super) plain: String,
}

impl Text {
    pub(super) fn new(text: &str) -> Text {
        let units = units_of(text);
        Text { plain: plain(&units), units }
    }

    pub(super) fn change(&mut self, changes: &[TextDocumentContentChangeEvent]) {
        for change in changes {
            let replaced = match change.range {
                Some(range) => {
                    let start = self.index(range.start);
                    start..if range.end > range.start { self.index(range.end) } else { start }
                }
                None => 0..self.units.len(),
            };
            self.units.splice(replaced, units_of(&change.text));
        }
        self.plain = plain(&self.units);
    }

    pub(super) fn has_byte_order_mark(&self) -> bool {
        self.units.first() == Some(&0xFEFF)
    }

    /// Unlike `plain`, this may be written back. It leaves out a byte-order mark, and is `None` if the text has half
    /// a character.
    pub(super) fn as_written(&self) -> Option<String> {
        String::from_utf16(&self.units[usize::from(self.has_byte_order_mark())..]).ok()
    }

    /// A position past the end of its line moves back.
    fn index(&self, position: Position) -> usize {
        const CR_LF: [u16; 2] = [b'\r' as u16, b'\n' as u16];
        let end_of_line = |start: usize| {
            let length = self.units[start..].iter().position(|&unit| unit == CR_LF[0] || unit == CR_LF[1]);
            length.map_or(self.units.len(), |length| start + length)
        };
        let mut start = 0;
        for _ in 0..position.line {
            let end = end_of_line(start);
            if end == self.units.len() {
                return end;
            }
            start = end + if self.units[end..].starts_with(&CR_LF) { 2 } else { 1 };
        }
        end_of_line(start).min(start.saturating_add(position.character as usize))
    }
}

fn units_of(text: &str) -> Vec<u16> {
    let mut units = Vec::with_capacity(text.len());
    for character in text.chars() {
        match u32::from(character).checked_sub(FIRST_STAND_IN) {
            Some(half) => units.push((SURROGATES.start + half) as u16),
            None => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
        }
    }
    units
}

/// A file's byte-order mark is no part of its script, so here it is a blank.
fn plain(units: &[u16]) -> String {
    // This is many times as fast as `String::from_utf16_lossy`. A unit takes three bytes at most.
    let mut decoded = "\0".repeat(3 * units.len());
    let length = encoding_rs::mem::convert_utf16_to_str(units, &mut decoded);
    let text = with_line_feeds(&decoded[..length]);
    match text.strip_prefix('\u{FEFF}') {
        Some(rest) => format!(" {rest}"),
        None => text,
    }
}

/// Puts a stand-in for each `\uD83D` and the like in `json`. Those that are pairs meet again in [`units_of`].
pub(super) fn hide_lone_surrogates(json: &str) -> String {
    let (mut hidden, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let code =
            escape.strip_prefix("\\u").and_then(|digits| u32::from_str_radix(digits.get(..4)?, 16).ok());
        let half = code.filter(|code| SURROGATES.contains(code));
        let done = match half.and_then(|half| char::from_u32(FIRST_STAND_IN + half - SURROGATES.start)) {
            Some(stand_in) => {
                hidden += &rest[..at];
                hidden.push(stand_in);
                at + "\\uD83D".len()
            }
            None => {
                let done = at + if escape.starts_with("\\\\") { 2 } else { 1 };
                hidden += &rest[..done];
                done
            }
        };
        rest = &rest[done..];
    }
    hidden + rest
}
