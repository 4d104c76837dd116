//! The formatter. It goes a line at a time by the compiler's own tokens, and keeps whatever lies between them.

mod dialect;
mod mwscript;
#[cfg(test)]
mod tests;

pub(crate) use mwscript::{is_same_code, is_same_result};

use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::limits;
use crate::base::source::Span;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::{self, Nesting};

const BLANKS: [char; 3] = [' ', '\t', '\r'];

/// Gives the syntax errors of a text that has any.
pub(crate) fn format(
    text: &str,
    is_dialect: bool,
    environment: &Environment,
) -> Result<String, Vec<Diagnostic>> {
    format_indented(text, is_dialect, environment, "    ")
}

/// With `indent` for each level of a block.
pub(crate) fn format_indented(
    text: &str,
    is_dialect: bool,
    environment: &Environment,
    indent: &str,
) -> Result<String, Vec<Diagnostic>> {
    if text.len() > limits::SOURCE_BYTES {
        return Err(vec![syntax::too_long()]);
    }
    if is_dialect {
        dialect::format(text, environment, indent)
    } else {
        mwscript::format(text, environment, indent)
    }
}

fn refuse_errors(diagnostics: Diagnostics) -> Result<(), Vec<Diagnostic>> {
    let errors = diagnostics.into_errors();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The formatter's message when it gives up on a text without syntax errors.
pub(crate) const GIVING_UP: &str = "formatting would change what this script does";

/// The result is always read again, and refused if it means something else.
fn changes_meaning(offset: u32) -> Vec<Diagnostic> {
    let refusal = codes::UNEXPECTED_TEXT
        .at(Span { start: offset, end: offset }, GIVING_UP)
        .with_label("from here on")
        .with_hint("mend the warnings of `scrib check` first");
    vec![refusal]
}

/// Indents lines, and leaves at most one empty line between them.
struct Output<'a> {
    original: &'a str,
    text: String,
    indent: &'a str,
    depth: usize,
    follows_blank: bool,
    /// How much further the next line is indented, because it continues a statement.
    continuation: usize,
}

impl<'a> Output<'a> {
    fn new(original: &'a str, indent: &'a str) -> Self {
        Output {
            original,
            text: String::with_capacity(original.len() + 1),
            indent,
            depth: 0,
            follows_blank: true,
            continuation: 0,
        }
    }

    /// `ending` is the carriage returns that the line had.
    fn line(&mut self, body: &str, ending: &str, nesting: Option<Nesting>) {
        if let Some(Nesting::Continues | Nesting::Closes) = nesting {
            self.depth = self.depth.saturating_sub(1);
        }
        if !body.is_empty() {
            self.text.extend(std::iter::repeat_n(self.indent, self.depth + self.continuation));
        }
        if !(body.is_empty() && self.follows_blank) {
            self.text.extend([body, ending, "\n"]);
        }
        if let Some(Nesting::Opens | Nesting::Continues) = nesting {
            self.depth += 1;
        }
        self.follows_blank = body.is_empty();
    }

    /// Ends the text with one line break, of the kind that the original ends with.
    fn finish(mut self) -> String {
        self.text.truncate(self.text.trim_end().len());
        let ending = &self.original[self.original.trim_end().len()..];
        self.text + if ending.contains("\r\n") { "\r\n" } else { "\n" }
    }
}

/// A line without its carriage returns, and those.
fn split_ending(line: &str) -> (&str, &str) {
    line.split_at(line.trim_end_matches('\r').len())
}

fn with_comment(code: String, comment: &str) -> String {
    if code.is_empty() || comment.is_empty() { code + comment } else { format!("{code} {comment}") }
}
