//! The fields of a listing's line, and the literals among them.

use super::{POOLS, Parsed, malformed};
use crate::base::source::{Source, Span};

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
}

pub(super) struct Line<'a> {
    pub(super) label: Option<Field<'a>>,
    pub(super) fields: Vec<Field<'a>>,
}

impl<'a> Line<'a> {
    /// Drops the comment, and the offset and the word that the disassembler prints first.
    pub(super) fn split(mut rest: &'a str, source: &Source) -> Parsed<Line<'a>> {
        let field = |text| Field { text, span: source.span_of(text).unwrap_or_default() };
        let mut line = Line { label: None, fields: Vec::new() };
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            if rest.is_empty() || rest.starts_with(';') {
                return Ok(line);
            }
            let Some(length) = field_length(rest) else {
                return malformed(field(rest).span, "this text has no closing quote");
            };
            let text = &rest[..length];
            let is_first = line.label.is_none() && line.fields.is_empty();
            if is_first
                && !text.starts_with('"')
                && let Some((name, _)) = text.split_once(':')
            {
                line.label = Some(field(name));
                rest = &rest[name.len() + 1..];
                continue;
            }
            let is_offset_or_word =
                is_first && text.len() >= 4 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
            if !is_offset_or_word {
                line.fields.push(field(text));
            }
            rest = &rest[length..];
        }
    }

    pub(super) fn is_pool_entry(&self) -> bool {
        self.fields.first().is_some_and(|first| POOLS.contains(&first.text))
    }
}

/// The length of the field that `rest` starts with. `None` for a text without its closing quote.
fn field_length(rest: &str) -> Option<usize> {
    if !rest.starts_with('"') {
        let end = rest.find(|c: char| c.is_whitespace() || c == ',' || c == ';');
        return Some(end.unwrap_or(rest.len()));
    }
    let mut is_escaped = false;
    for (position, character) in rest.char_indices().skip(1) {
        if character == '"' && !is_escaped {
            return Some(position + 1);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}

impl Field<'_> {
    /// Decimal, or hexadecimal after `0x`.
    pub(super) fn number(&self) -> Parsed<u32> {
        let parsed = match self.text.strip_prefix("0x") {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => self.text.parse(),
        };
        parsed.or_else(|_| malformed(self.span, format!("`{}` is not a number of 32 bits", self.text)))
    }

    pub(super) fn int(&self) -> Parsed<i32> {
        match self.text.parse() {
            Ok(int) => Ok(int),
            Err(_) if self.text.starts_with("0x") => self.number().map(|bits| bits as i32),
            Err(_) => malformed(self.span, format!("`{}` is not a number that fits a long", self.text)),
        }
    }

    /// In hexadecimal, it is the bits themselves.
    pub(super) fn float_bits(&self) -> Parsed<u32> {
        match self.text.parse::<f32>() {
            Ok(float) => Ok(float.to_bits()),
            Err(_) if self.text.starts_with("0x") => self.number(),
            Err(_) => malformed(self.span, format!("`{}` is not a float", self.text)),
        }
    }

    /// With Rust's escapes.
    pub(super) fn string(&self) -> Parsed<String> {
        let Some(inside) = self.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
            return malformed(self.span, "expected a text in quotes");
        };
        match unescape(inside) {
            Some(text) if !text.contains('\0') => Ok(text),
            _ => malformed(
                self.span,
                r#"a text's escapes are \n \r \t \\ \" and \u{..}, and it cannot hold a NUL"#,
            ),
        }
    }
}

/// `None` if an escape is unknown or incomplete.
fn unescape(escaped: &str) -> Option<String> {
    let mut text = String::new();
    let mut characters = escaped.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        text.push(match characters.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let digits: String = characters.by_ref().take_while(|&c| c != '}').collect();
                let code = u32::from_str_radix(digits.strip_prefix('{')?, 16).ok()?;
                char::from_u32(code)?
            }
            literal @ ('\\' | '"' | '\'') => literal,
            _ => return None,
        });
    }
    Some(text)
}
