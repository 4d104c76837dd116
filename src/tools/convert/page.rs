//! The lines that are being written, with the original's comments and blank lines put back between them.
//!
//! Code that nothing is written for becomes a comment, so no line can get lost. Indenting is left to the formatter.

use std::ops::RangeInclusive;

use crate::base::source::{Source, Span};
use crate::compiler::syntax::code_of;
use crate::compiler::syntax::dialect::is_in_word;
use crate::compiler::syntax::mwscript::SEPARATORS;
use crate::compiler::syntax::mwscript::token::Token;

pub(super) struct Line {
    pub(super) text: String,
    /// The place in the original that it comes from.
    pub(super) origin: Span,
}

struct OriginalLine<'a> {
    code: &'a str,
    /// With its `;`, or empty.
    comment: &'a str,
    /// Whether the game ignores a part of the code, or reads it as something else.
    is_misread: bool,
    is_written: bool,
}

pub(super) struct Page<'a> {
    source: &'a Source,
    original: Vec<OriginalLine<'a>>,
    /// The original's lines before this one have been dealt with.
    next: usize,
    pub(super) lines: Vec<Line>,
    pub(super) quoted_lines: usize,
}

impl<'a> Page<'a> {
    pub(super) fn new(source: &'a Source, tokens: &[(Span, Token)]) -> Self {
        let without_tokens = blank_out(source.text(), tokens);
        let mut original = Vec::new();
        for (line, rest) in source.text().split('\n').zip(without_tokens.split('\n')) {
            let stray = code_of(rest);
            let (code, comment) = line.split_at(stray.len());
            original.push(OriginalLine {
                code: trimmed(code),
                comment: trimmed(comment),
                is_misread: !stray.trim_matches(SEPARATORS).is_empty(),
                is_written: false,
            });
        }
        Page { source, original, next: 0, lines: Vec::new(), quoted_lines: 0 }
    }

    fn lines_of(&self, span: Span) -> RangeInclusive<usize> {
        let last_byte = span.end.saturating_sub(1).max(span.start);
        self.source.line_index(span.start as usize)..=self.source.line_index(last_byte as usize)
    }

    /// Has the original line quoted above what is written for it.
    pub(super) fn mark_misread(&mut self, span: Span) {
        let index = *self.lines_of(span).start();
        self.original[index].is_misread = true;
    }

    /// Whether there is a comment or a quotation to write for these lines.
    pub(super) fn has_remarks(&self, span: Span) -> bool {
        self.original[self.lines_of(span)].iter().any(|line| line.is_misread || !line.comment.is_empty())
    }

    pub(super) fn is_blank_between(&self, above: Span, below: Span) -> bool {
        let between = self.lines_of(above).end() + 1..*self.lines_of(below).start();
        let mut lines = self.original.get(between).unwrap_or_default().iter();
        lines.all(|line| line.is_written || line.code.is_empty() && line.comment.is_empty())
    }

    /// Writes `code` in place of the original's lines at `span`, after whatever stands above those.
    pub(super) fn write(&mut self, span: Span, code: String) {
        self.catch_up(span);
        self.write_early(span, code);
    }

    /// Writes `code` for lines that are further down, and leaves those above them for later.
    pub(super) fn write_early(&mut self, span: Span, mut code: String) {
        for index in self.lines_of(span) {
            let line = &mut self.original[index];
            if std::mem::replace(&mut line.is_written, true) {
                continue;
            }
            if !line.comment.is_empty() {
                code = format!("{code} {}", line.comment);
            }
            if line.is_misread {
                self.lines.push(Line { text: format!("; was: {}", line.code), origin: span });
                self.quoted_lines += 1;
            }
        }
        self.add(span, code);
    }

    /// Adds a line that takes the place of none.
    pub(super) fn add(&mut self, origin: Span, text: String) {
        self.lines.push(Line { text, origin });
    }

    /// Writes the comments, blank lines and unused code above `span`.
    pub(super) fn catch_up(&mut self, span: Span) {
        let until = *self.lines_of(span).start();
        for line in self.original.iter().take(until).skip(self.next).filter(|line| !line.is_written) {
            let text = if line.code.trim_matches(SEPARATORS).is_empty() {
                line.comment.to_owned()
            } else {
                self.quoted_lines += 1;
                format!("; ignored by the game: {} {}", line.code, line.comment)
            };
            self.lines.push(Line { text, origin: span });
        }
        self.next = self.next.max(until);
    }

    /// Writes `end`, and all that follows as comments, since the game never reads that. `End` has no token of its own,
    /// so it is looked for below the `last` one. A lone quote can stand in its place.
    pub(super) fn finish(&mut self, last: Span, name: &str) {
        let mut below = self.original.iter().enumerate().skip(self.lines_of(last).end() + 1);
        match below.find_map(|(index, line)| Some((index, after_end(line.code)?))) {
            Some((index, rest)) => {
                self.original[index].is_misread = !rest.is_empty() && !rest.eq_ignore_ascii_case(name);
                let start = self.source.line_range(index).start;
                self.write(Span::new(start, start), "end".to_owned());
            }
            None => self.add(last, "end".to_owned()),
        }
        for index in self.next..self.original.len() {
            let line = &self.original[index];
            if line.is_written {
                continue;
            }
            let whole = trimmed(&self.source.text()[self.source.line_range(index)]);
            let text = if line.code.is_empty() { whole.to_owned() } else { format!("; {whole}") };
            self.lines.push(Line { text, origin: Span::default() });
        }
    }
}

/// The text with spaces in place of its tokens, which leaves comments and what the game skips.
fn blank_out(text: &str, tokens: &[(Span, Token)]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for &(span, token) in tokens {
        let mut range = span.range();
        if token == Token::Arrow && range.is_empty() {
            // Its token stands at the end of the id.
            let after_id = text[range.end..].trim_start_matches(SEPARATORS);
            range.end = text.len() - after_id.strip_prefix("->").unwrap_or(after_id).len();
        }
        for byte in bytes[range].iter_mut().filter(|byte| **byte != b'\n') {
            *byte = b' ';
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// What follows `End`, if the code starts with that word.
fn after_end(code: &str) -> Option<&str> {
    let code = code.trim_start_matches(|c| !is_in_word(c));
    let rest = code.trim_start_matches(is_in_word);
    let word = &code[..code.len() - rest.len()];
    word.eq_ignore_ascii_case("end").then(|| rest.trim_matches(|c| c == '"' || SEPARATORS.contains(&c)))
}

/// Plugins often end a script with zero bytes.
fn trimmed(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\r', '\n', '\0'])
}
