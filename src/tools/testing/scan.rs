//! Finds the words, quotes and brackets of a step or a typed line, without parsing it.

use crate::compiler::syntax::code_of;
use crate::compiler::syntax::dialect::is_in_word;

/// The lines that have code, without their comments and the blanks around them.
pub(super) fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| code_of(line).trim()).filter(|line| !line.is_empty())
}

/// The offsets of the characters that are outside all quotes and brackets, with those that open and close them.
pub(crate) fn outermost(text: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut is_quoted) = (0, false);
    text.char_indices().filter_map(move |(at, character)| {
        let was_outside = depth == 0 && !is_quoted;
        match character {
            '"' => is_quoted = !is_quoted,
            '(' | '[' if !is_quoted => depth += 1,
            ')' | ']' if !is_quoted => depth -= 1,
            _ => {}
        }
        (was_outside || depth == 0 && !is_quoted).then_some(at)
    })
}

/// What the bracket or the quote at the start of `text` encloses, and what follows it.
pub(crate) fn enclosed(text: &str) -> Option<(&str, &str)> {
    let end = outermost(text).nth(1).filter(|_| text.starts_with(['(', '[', '"']))?;
    Some((&text[1..end], &text[end + 1..]))
}

/// The word that `text` starts with, and the rest.
pub(crate) fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(is_in_word).len())
}

/// The parts between the `separators` that are outside all quotes and brackets, without the blanks around them.
pub(crate) fn split_outermost<'t>(text: &'t str, separators: &[char]) -> Vec<&'t str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in outermost(text) {
        if let Some(rest) = text[at..].strip_prefix(separators) {
            parts.push(text[start..at].trim());
            start = text.len() - rest.len();
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// The length of `(...)` at the start of `text`, or all of it if that is never closed.
pub(super) fn through_closing_parenthesis(text: &str) -> usize {
    outermost(text).find(|&at| text[at..].starts_with(')')).map_or(text.len(), |at| at + 1)
}

/// The word or the quoted text that `text` starts with, with its quotes.
pub(super) fn word_or_quoted(text: &str) -> &str {
    match text.strip_prefix('"') {
        Some(inside) => inside.find('"').map_or(text, |end| &text[..end + 2]),
        None => first_word(text).0,
    }
}
