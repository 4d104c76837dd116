//! Keeps a stranger's text from giving orders to whatever shows it.

use std::borrow::Cow;

/// Whether a terminal would obey `character`, or reorder the text around it.
pub(crate) fn is_command(character: char) -> bool {
    character.is_control() && character != '\n' && character != '\t'
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with nothing in it that a terminal or a CI runner would obey. Every byte offset stays where it was.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_command) && !text.contains("::") && !text.contains("##") {
        return Cow::Borrowed(text);
    }
    let plain: String = text.chars().map(harmless).collect();
    // Runners act on `::name` at the start of a line, and on `##[name` or `##vso[name` anywhere.
    let lines = plain.split_inclusive('\n').map(|line| {
        let line = line.replace("##[", "##(").replace("##vso[", "##vso(");
        if line.trim_start().starts_with("::") { line.replacen("::", ":.", 1) } else { line }
    });
    Cow::Owned(lines.collect())
}

/// `character`, or a stand-in of as many bytes if it is a command.
fn harmless(character: char) -> char {
    if !is_command(character) {
        return character;
    }
    match character.len_utf8() {
        1 if character == '\r' => ' ',
        1 => '?',
        2 => '¿',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// [`printable`], on one line of a readable length.
pub(crate) fn one_line(text: &str) -> String {
    const LONGEST: usize = 500;
    printable(&abridged(text, LONGEST)).replace('\n', " ")
}

/// `text`, with an ellipsis in place of what follows its first `longest` bytes.
pub(crate) fn abridged(text: &str, longest: usize) -> Cow<'_, str> {
    if text.len() <= longest {
        return Cow::Borrowed(text);
    }
    Cow::Owned(format!("{}…", &text[..text.floor_char_boundary(longest)]))
}
