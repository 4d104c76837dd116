//! Script text, and places in it.

use std::ops::Range;
use std::sync::OnceLock;

use elsa::sync::FrozenMap;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// Offsets fit in 32 bits because of [`SOURCE_BYTES`](crate::base::limits::SOURCE_BYTES).
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The empty span just behind this one.
    pub(crate) fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The text of a script, with the name that diagnostics and faults call it by.
#[derive(Clone, Debug)]
pub struct Source {
    // Boxed slices keep `Error`, which holds a source, small.
    name: Box<str>,
    text: String,
    line_starts: Box<[u32]>,
    derived: OnceLock<Box<Derived>>,
    /// Empty for MWScript. In the dialect, the file itself and then each that it imports, whose texts follow its
    /// own so that one span can point into any of them.
    pub(crate) parts: Box<[Part]>,
}

/// What is worked out only when it is needed, which for most sources is never.
#[derive(Clone, Debug, Default)]
pub(super) struct Derived {
    /// The text as diagnostics show it, if that differs.
    pub(super) printable: OnceLock<Option<Box<str>>>,
    /// Texts that the compiler has put together, which the trees borrow as they do the source's own.
    interned: FrozenMap<String, String>,
}

/// One file of the dialect among those whose texts make up a source.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) is_built_in: bool,
    /// For each of its `import` lines, the position of that part or why there is none.
    pub(crate) imports: Vec<Result<usize, String>>,
}

impl Source {
    /// `name` is usually a file's path.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let text = text.into();
        let mut line_starts = Vec::with_capacity(text.len() / 16 + 1);
        line_starts.push(0);
        line_starts.extend(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1));
        Source {
            name: name.into().into(),
            text,
            line_starts: line_starts.into(),
            derived: OnceLock::new(),
            parts: Box::default(),
        }
    }

    /// The name given to [`Source::new`].
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn derived(&self) -> &Derived {
        self.derived.get_or_init(Box::default)
    }

    /// A copy of `text` that lives as long as the source.
    pub(crate) fn intern(&self, text: String) -> &str {
        self.derived().interned.insert(text.clone(), text)
    }

    pub(crate) fn is_dialect(&self) -> bool {
        !self.parts.is_empty()
    }

    /// The position of the part that holds `offset`.
    pub(crate) fn part_at(&self, offset: u32) -> usize {
        self.parts.partition_point(|part| part.span.start <= offset).saturating_sub(1)
    }

    /// Whether `span` is in one of the dialect's built-in modules.
    pub(crate) fn is_built_in(&self, span: Span) -> bool {
        self.parts.get(self.part_at(span.start)).is_some_and(|part| part.is_built_in)
    }

    /// The name of the file that holds `offset`.
    pub(crate) fn name_at(&self, offset: u32) -> &str {
        self.parts.get(self.part_at(offset)).map_or(&self.name, |part| &part.name)
    }

    /// The text without what it imports.
    pub(crate) fn own_text(&self) -> &str {
        self.parts.first().map_or(&self.text, |part| self.slice(part.span))
    }

    /// The line of its own file that holds `offset`, counted from 1.
    #[inline(never)] // So that `line_finder` is small enough to be inlined.
    pub(crate) fn line_at(&self, offset: u32) -> usize {
        let lines_before_file = match self.parts.get(self.part_at(offset)) {
            Some(part) => self.line_index(part.span.start as usize),
            None => 0,
        };
        self.line_index(offset as usize) - lines_before_file + 1
    }

    /// [`Source::line_at`] for many offsets, which is quicker when each is just after the last.
    pub(crate) fn line_finder(&self) -> impl FnMut(u32) -> usize {
        const NEAR: usize = 8;
        // With imports, a line's number depends on its file, so only `line_at` can tell.
        let line_starts = if self.parts.len() <= 1 { &*self.line_starts } else { &[] };
        let mut line = 1;
        move |offset| {
            let near = line_starts.get(line - 1..).unwrap_or_default().iter().take(NEAR);
            line = match near.take_while(|&&start| start <= offset).count() {
                0 | NEAR => self.line_at(offset),
                passed => line + passed - 1,
            };
            line
        }
    }

    /// The text that was given. In the dialect, the modules that it imports follow it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and the column of a byte offset. Both count from 1, and columns count characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_index(offset);
        let column = self.text[self.line_range(line).start..offset].chars().count() + 1;
        (self.line_at(offset as u32), column)
    }

    /// Where `part` is, if it is a slice of this very text. The trees hold names as such slices.
    pub(crate) fn span_of(&self, part: &str) -> Option<Span> {
        let start = part.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        let end = start + part.len();
        if end <= self.text.len() { Some(Span::new(start, end)) } else { None }
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The comment lines directly above the line that holds `offset`, as one line.
    pub(crate) fn comment_above(&self, offset: u32) -> String {
        let above = self.text[..self.line_around(offset).start as usize].lines().rev();
        let mut lines: Vec<_> = above.map_while(|line| Some(line.trim().strip_prefix(';')?.trim())).collect();
        lines.reverse();
        lines.join(" ")
    }

    /// The line that holds `offset`, with its line break.
    pub(crate) fn line_around(&self, offset: u32) -> Span {
        let line = self.line_range(self.line_index(offset as usize));
        Span::new(line.start, line.end)
    }

    /// The line that holds `offset`, counted from 0.
    pub(crate) fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line, with its line break; empty past the last line.
    pub(crate) fn line_range(&self, index: usize) -> Range<usize> {
        let start = |index: usize| self.line_starts.get(index).map_or(self.text.len(), |&at| at as usize);
        start(index)..start(index + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_finder_is_right_in_any_order() {
        let text = format!("import timers\n{}", "\n; a line\n".repeat(20));
        for source in [Source::new("", &text), Source::dialect("", &text)] {
            let (mut line_of, end) = (source.line_finder(), source.text().len() as u32);
            for offset in (0..=end).chain((0..=end).rev()).chain((0..=end).step_by(70)) {
                assert_eq!(line_of(offset), source.line_at(offset));
            }
        }
    }
}
