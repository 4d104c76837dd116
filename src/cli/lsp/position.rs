//! The protocol's positions. A column counts UTF-16 units.

use lsp_types::{Position, Range};

use crate::base::source::{Source, Span};

/// The protocol ends a line at a lone carriage return too. This makes that so for the compiler, and moves nothing.
pub(super) fn with_line_feeds(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for at in
        memchr::memchr_iter(b'\r', text.as_bytes()).filter(|&at| text.as_bytes().get(at + 1) != Some(&b'\n'))
    {
        bytes[at] = b'\n';
    }
    String::from_utf8(bytes).unwrap_or_default()
}

/// A position past the end of its line, or inside a character, moves back.
pub(super) fn offset(source: &Source, position: Position) -> u32 {
    let own = source.own_text();
    let line = source.line_range(position.line as usize);
    let text =
        own.get(line.start..line.end.min(own.len())).unwrap_or_default().trim_end_matches(['\r', '\n']);
    let mut units = 0;
    let beyond = text.find(|character: char| {
        units += character.len_utf16();
        units > position.character as usize
    });
    (line.start + beyond.unwrap_or(text.len())).min(own.len()) as u32
}

/// Within the file that holds `offset`.
pub(super) fn position(source: &Source, offset: u32) -> Position {
    let offset = source.text().floor_char_boundary(offset as usize) as u32;
    let before = source.slice(Span { end: offset, ..source.line_around(offset) });
    let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
    Position::new(source.line_at(offset) as u32 - 1, units as u32)
}

pub(super) fn range(source: &Source, span: Span) -> Range {
    Range::new(position(source, span.start), position(source, span.end))
}
