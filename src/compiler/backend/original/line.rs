//! Splits a line into words as the Construction Set does.

use crate::base::source::Span;
use crate::compiler::syntax::code_of;

/// What is left to read of a line, without its comment.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    rest: &'a str,
    /// Where `rest` starts in the script.
    start: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    /// Without any quotes.
    pub(super) text: &'a str,
    pub(super) is_quoted: bool,
    pub(super) span: Span,
}

impl Word<'_> {
    pub(super) fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }
}

/// The lines before the one that says `end`.
pub(super) fn up_to_end(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next = 0;
    let lines = text.split('\n').map(move |line| {
        let start = next;
        next += line.len() + 1;
        Line { rest: code_of(line).trim_end_matches(is_blank), start }
    });
    lines.take_while(|&line| !is_end(line))
}

fn is_end(mut line: Line) -> bool {
    line.skip_separators();
    line.name().is_some_and(|first| first.is("end"))
}

fn is_blank(character: char) -> bool {
    character <= ' '
}

fn is_separator(character: char) -> bool {
    is_blank(character) || character == ','
}

pub(super) fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'' | '`') || !character.is_ascii()
}

impl<'a> Line<'a> {
    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn span(&self) -> Span {
        Span::new(self.start, self.start + self.rest.len())
    }

    pub(super) fn take(&mut self, length: usize) -> Word<'a> {
        let (text, rest) = self.rest.split_at(length);
        let span = Span::new(self.start, self.start + length);
        *self = Line { rest, start: self.start + length };
        Word { text, is_quoted: false, span }
    }

    pub(super) fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> Word<'a> {
        self.take(self.rest.find(|character| !is_wanted(character)).unwrap_or(self.rest.len()))
    }

    /// Tells whether there were any.
    pub(super) fn skip_blanks(&mut self) -> bool {
        !self.take_while(is_blank).text.is_empty()
    }

    pub(super) fn skip_separators(&mut self) {
        self.take_while(is_separator);
    }

    /// Passes `mark` and the blanks before it, if it comes next.
    pub(super) fn eat(&mut self, mark: &str) -> bool {
        let mut ahead = *self;
        ahead.skip_blanks();
        if !ahead.rest.starts_with(mark) {
            return false;
        }
        ahead.take(mark.len());
        *self = ahead;
        true
    }

    /// Whether [`Line::eat`] would pass `mark`.
    pub(super) fn goes_on_with(mut self, mark: &str) -> bool {
        self.eat(mark)
    }

    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.take_while(is_in_name).is(keyword)
    }

    /// A text with no closing quote runs to the end of the line.
    fn quoted(&mut self) -> Option<Word<'a>> {
        let inside = self.rest.strip_prefix('"')?;
        let text = inside.split('"').next().unwrap_or_default();
        let span = self.take((text.len() + 2).min(self.rest.len())).span;
        Some(Word { text, is_quoted: true, span })
    }

    /// A name, which may be in quotes and may have hyphens in it.
    pub(super) fn name(&mut self) -> Option<Word<'a>> {
        if !self.rest.starts_with(is_in_name) {
            return self.quoted();
        }
        let is_in_word = |&(at, character): &(usize, char)| {
            is_in_name(character) || character == '-' && self.rest[at + 1..].starts_with(is_in_name)
        };
        let end = self.rest.char_indices().find(|next| !is_in_word(next));
        Some(self.take(end.map_or(self.rest.len(), |(at, _)| at)))
    }

    /// An id in an expression, where only a separator, a parenthesis or a comparison ends it.
    pub(super) fn id(&mut self) -> Word<'a> {
        self.quoted()
            .unwrap_or_else(|| self.take_while(|next| !is_separator(next) && !"\"()<>=!*/+".contains(next)))
    }

    /// The next argument of a statement.
    pub(super) fn argument(&mut self) -> Option<Word<'a>> {
        self.skip_separators();
        if self.is_empty() {
            return None;
        }
        self.quoted().or_else(|| Some(self.take_while(|next| !is_separator(next) && next != '"')))
    }
}
