//! Splits MWScript into lexemes, one at a time, because what comes next decides how to read it.

use super::lexeme::{Class, Keyword, Lexeme};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::source::Span;

const EN_DASH: &[u8] = "–".as_bytes();

pub(super) struct Scanner<'a, 'd> {
    text: &'a str,
    at: usize,
    modes: Modes,
    /// The game adds a line break to a dialogue result before it compiles it.
    pub(super) has_implied_line_break: bool,
    pub(super) diagnostics: &'d mut Diagnostics,
}

/// What changes the way that the next lexeme is read.
#[derive(Clone, Copy, Debug, Default)]
struct Modes {
    /// Text mode: a digit, `-` or `.` starts a name too. The first mark that is read ends it.
    text: bool,
    /// For the rest of the line, a name may hold `.` and `-` anywhere.
    marks_in_names: bool,
    /// From `MessageBox` to the end of its line, quoted text is never a keyword.
    message_line: bool,
    /// From the word `MessageBox` to the next keyword, quoted text may hold line breaks.
    text_may_span_lines: bool,
    /// A line break inside a statement has just been passed, so marks are skipped as at any line's start.
    after_line_break: bool,
}

/// A place that scanning can go back to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Checkpoint {
    at: usize,
    modes: Modes,
}

impl<'a, 'd> Scanner<'a, 'd> {
    pub(super) fn new(text: &'a str, diagnostics: &'d mut Diagnostics) -> Self {
        Scanner { text, at: 0, modes: Modes::default(), has_implied_line_break: false, diagnostics }
    }

    /// What a lexeme says: its text without quotes.
    #[inline]
    pub(super) fn content(&self, lexeme: Lexeme) -> &'a str {
        let written = &self.text[lexeme.span.range()];
        match written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) if lexeme.class != Class::Verbatim => inside,
            _ => written,
        }
    }

    pub(super) fn is_quoted(&self, lexeme: Lexeme) -> bool {
        self.byte(lexeme.span.start as usize) == b'"'
    }

    pub(super) fn start_message_line(&mut self) {
        self.modes.message_line = true;
    }

    pub(super) fn allow_marks_in_names(&mut self) {
        self.modes.marks_in_names = true;
    }

    pub(super) fn set_text_mode(&mut self, is_on: bool) {
        self.modes.text = is_on;
    }

    pub(super) fn is_in_text_mode(&self) -> bool {
        self.modes.text
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { at: self.at, modes: self.modes }
    }

    pub(super) fn rewind(&mut self, Checkpoint { at, modes }: Checkpoint) {
        self.at = at;
        self.modes = modes;
    }

    /// Goes back to the start of a lexeme, to read it in the modes that hold now.
    pub(super) fn unread(&mut self, span: Span) {
        self.at = span.start as usize;
    }

    /// The first lexeme of the next line that has any, past marks that cannot start a statement.
    #[inline]
    pub(super) fn first_on_line(&mut self) -> Lexeme {
        self.modes = Modes { text_may_span_lines: self.modes.text_may_span_lines, ..Modes::default() };
        loop {
            self.skip_run(|byte| BLANK_OR_BREAK[usize::from(byte)]);
            match self.byte(self.at) {
                b';' => self.skip_line(),
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let start = self.at;
                    return Lexeme { class: self.word(start, false), span: Span::new(start, self.at) };
                }
                _ if self.at == self.text.len() || self.may_start_line(self.at) => return self.next(),
                _ => self.skip_marks_before_statement(),
            }
        }
    }

    /// Stays put at the end of a line: only [`Scanner::first_on_line`] moves on to the next.
    ///
    /// Whatever takes more than a glance is in a function of its own, so that this one saves no registers.
    #[inline(never)]
    pub(super) fn next(&mut self) -> Lexeme {
        if self.modes.after_line_break {
            return self.next_after_line_break();
        }
        self.skip_blanks();
        match STARTS[usize::from(self.byte(self.at))] {
            Start::Word => self.read(|scanner| scanner.word(scanner.at, scanner.modes.marks_in_names)),
            Start::LineEnd => Lexeme { class: Class::LineEnd, span: Span::new(self.at, self.at) },
            Start::Quote => self.quoted(),
            Start::Digit if !self.modes.text => self.read(Self::number),
            Start::Open => self.bracket(Class::Open),
            Start::Close => self.bracket(Class::Close),
            Start::Comparison => self.read(Self::comparison),
            Start::Digit | Start::Other => self.read(Self::rarer),
        }
    }

    /// The lexeme that `scan` moves over.
    #[inline(never)]
    fn read(&mut self, scan: impl FnOnce(&mut Self) -> Class) -> Lexeme {
        let start = self.at;
        Lexeme { class: scan(self), span: Span::new(start, self.at) }
    }

    fn bracket(&mut self, class: Class) -> Lexeme {
        Lexeme { span: Span::new(self.at, self.at + 1), class: self.mark(1, class) }
    }

    fn rarer(&mut self) -> Class {
        let start = self.at;
        match self.byte(start) {
            b'+' => self.mark(1, Class::Operator(Operator::Add)),
            b'*' => self.mark(1, Class::Operator(Operator::Multiply)),
            b'/' => self.mark(1, Class::Operator(Operator::Divide)),
            b'.' if self.byte(start + 1).is_ascii_digit() => self.fraction(start),
            b'.' if !self.modes.text => self.mark(1, Class::Dot),
            b'.' => self.word(start, true),
            _ if start == self.text.len() => Class::FileEnd,
            byte => match self.minus_length(start) {
                0 if byte.is_ascii() && !byte.is_ascii_digit() => self.unexpected_character(),
                0 => self.word(start, self.modes.marks_in_names),
                length if self.byte(start + length) == b'>' => self.mark(length + 1, Class::Arrow),
                length if !self.modes.text => self.mark(length, Class::Operator(Operator::Subtract)),
                _ => self.word(start, true),
            },
        }
    }

    /// Moves to the end of the line without looking at what is on it.
    pub(super) fn skip_line(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }

    /// The byte at `at`, or 0 past the end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        while at < bytes.len() && wanted(bytes[at]) {
            at += 1;
        }
        self.at = at;
    }

    /// [`Scanner::skip_while`] for longer runs. It checks for the end of the text once in eight bytes.
    #[inline(always)]
    fn skip_run(&mut self, wanted: impl Fn(u8) -> bool) {
        while let Some(chunk) = self.text.as_bytes().get(self.at..).and_then(<[u8]>::first_chunk::<8>) {
            if let Some(length) = chunk.iter().position(|&byte| !wanted(byte)) {
                self.at += length;
                return;
            }
            self.at += chunk.len();
        }
        self.skip_while(wanted);
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        self.skip_while(is_blank);
    }

    fn mark(&mut self, length: usize, class: Class) -> Class {
        self.at += length;
        self.modes.text = false;
        class
    }

    /// The length of the minus sign at `at`, or 0 if there is none.
    fn minus_length(&self, at: usize) -> usize {
        match self.text.as_bytes().get(at..) {
            Some([b'-', ..]) => 1,
            Some(rest) if rest.starts_with(EN_DASH) => EN_DASH.len(),
            _ => 0,
        }
    }

    fn is_in_name(&self, at: usize) -> bool {
        let byte = self.byte(at);
        PLAIN_IN_NAME[usize::from(byte)] || !byte.is_ascii() && self.minus_length(at) == 0
    }

    fn may_start_line(&self, at: usize) -> bool {
        match self.byte(at) {
            b'"' => true,
            b'\'' | b'`' => false,
            _ => self.is_in_name(at),
        }
    }

    /// Moves on to the first thing that can start a line, and gives the span of the marks before it.
    fn skip_marks(&mut self) -> Span {
        let start = self.at;
        while self.at < self.text.len()
            && !self.may_start_line(self.at)
            && !b"\n;".contains(&self.byte(self.at))
        {
            self.at += self.minus_length(self.at).max(1);
        }
        Span::new(start, start + self.text[start..self.at].trim_ascii_end().len())
    }

    #[cold]
    fn skip_marks_before_statement(&mut self) {
        let marks = self.skip_marks();
        let stray = codes::STRAY_MARKS
            .at(marks, "marks at the start of a line are skipped")
            .with_label("skipped; any words after them still run")
            .with_hint("a comment starts with `;`");
        let place = Span { end: marks.start, ..marks };
        let is_alone = b"\n;\0".contains(&self.byte(self.at));
        self.diagnostics.push(if is_alone {
            stray.with_fix(place, "; ")
        } else {
            stray.with_suggestion(place, "; ")
        });
    }

    #[cold]
    #[inline(never)]
    fn next_after_line_break(&mut self) -> Lexeme {
        self.modes.after_line_break = false;
        self.skip_blanks();
        let marks = self.skip_marks();
        if marks.start < marks.end {
            self.diagnostics.push(
                codes::STRAY_MARKS
                    .at(marks, "marks after a line break inside a statement are skipped")
                    .with_label("skipped")
                    .with_hint("keep the statement on one line"),
            );
        }
        self.next()
    }

    fn pass_line_break(&mut self) {
        self.modes.message_line = false;
        self.modes.marks_in_names = false;
        self.modes.after_line_break = true;
    }

    #[inline(always)]
    fn word(&mut self, start: usize, with_marks: bool) -> Class {
        self.skip_run(|byte| PLAIN_IN_NAME[usize::from(byte)]);
        if may_continue_name(self.byte(self.at)) {
            self.skip_rest_of_word(with_marks);
        }
        self.keyword_or_word(start, self.at)
    }

    #[inline(never)]
    fn skip_rest_of_word(&mut self, with_marks: bool) {
        while let byte = self.byte(self.at)
            && may_continue_name(byte)
        {
            self.at += match self.minus_length(self.at) {
                0 if with_marks || byte != b'.' => 1,
                length if length > 0 && (with_marks || self.is_in_name(self.at + length)) => length,
                _ => break,
            };
            self.skip_while(|byte| PLAIN_IN_NAME[usize::from(byte)]);
        }
    }

    #[inline(always)]
    fn keyword_or_word(&mut self, start: usize, end: usize) -> Class {
        let Some(keyword) = Keyword::from_word(&self.text.as_bytes()[start..end]) else { return Class::Word };
        self.modes.text_may_span_lines = keyword == Keyword::MessageBox;
        Class::Keyword(keyword)
    }

    #[inline(never)]
    fn quoted(&mut self) -> Lexeme {
        let start = self.at;
        let rest = &self.text.as_bytes()[start + 1..];
        let stop = memchr::memchr3(b'"', b'\n', 0, rest).unwrap_or(rest.len());
        if rest.get(stop) != Some(&b'"') {
            return self.quote_left_open(start + 1 + stop);
        }
        self.at = start + stop + 2;
        let class =
            if self.modes.message_line { Class::Text } else { self.keyword_or_word(start + 1, self.at - 1) };
        Lexeme { class, span: Span::new(start, self.at) }
    }

    /// A quote that is not closed before `stop`, where its line ends.
    #[cold]
    fn quote_left_open(&mut self, stop: usize) -> Lexeme {
        let start = std::mem::replace(&mut self.at, stop);
        let inside = &self.text[start + 1..stop];
        let written = Span::new(start, start + 1 + inside.trim_ascii_end().len());
        if stop < self.text.len() && self.byte(stop) == 0 {
            return Lexeme { class: self.unexpected_character(), span: written };
        }
        let unclosed = codes::UNCLOSED_QUOTE
            .at(written, "this text has no closing quote")
            .with_label("the line ends inside it");
        let is_lone =
            matches!(inside.trim_start_matches([' ', '\t', '\r']).bytes().next(), None | Some(b';'));
        let hint = if is_lone { "remove this quote" } else { "add a `\"` where the text ends" };

        if self.modes.text_may_span_lines {
            let rest = &self.text.as_bytes()[stop..];
            if let Some(length) = memchr::memchr2(b'"', 0, rest).filter(|&length| rest[length] == b'"') {
                self.at = stop + length + 1;
                self.pass_line_break();
                let span = Span::new(start, self.at);
                self.diagnostics.push(multiline_text(span));
                return Lexeme { class: Class::Word, span };
            }
        } else if is_lone && (stop < self.text.len() || self.has_implied_line_break) {
            self.at = self.text.len().min(stop + 1);
            self.pass_line_break();
            return Lexeme { class: Class::LoneQuote, span: Span::new(start, start + 1) };
        }
        Lexeme { class: self.invalid(unclosed.with_hint(hint)), span: written }
    }

    fn number(&mut self) -> Class {
        const TOO_LARGE: u64 = 1 << 31;
        let (start, mut value) = (self.at, 0);
        while let digit @ b'0'..=b'9' = self.byte(self.at) {
            value = TOO_LARGE.min(value * 10 + u64::from(digit - b'0'));
            self.at += 1;
        }
        if self.is_in_name(self.at) {
            self.word(start, self.modes.marks_in_names)
        } else if self.byte(self.at) == b'.' {
            self.fraction(start)
        } else {
            Class::Int(i32::try_from(value).unwrap_or(0))
        }
    }

    /// The rest of a float, from its point on.
    #[inline(never)]
    fn fraction(&mut self, start: usize) -> Class {
        self.at += 1;
        self.skip_while(|byte| byte.is_ascii_digit());
        if !self.is_in_name(self.at) {
            let value = self.text[start..self.at].parse().ok().filter(|value: &f32| value.is_finite());
            return Class::Float(value.unwrap_or(0.0));
        }
        self.word(start, false);
        let message = format!("`{}` is not a number", &self.text[start..self.at]);
        self.invalid(
            codes::MALFORMED_NUMBER
                .at(Span::new(start, self.at), message)
                .with_label("only digits may follow the point")
                .with_hint("numbers have no exponent and no suffix: write all the digits, as in `1500.0`"),
        )
    }

    fn comparison(&mut self) -> Class {
        let start = self.at;
        self.skip_run(|byte| IN_COMPARISON[usize::from(byte)]);
        let written = self.text.as_bytes()[start..self.at].trim_ascii_end();
        self.at = start + written.len();
        self.modes.text = false;
        Class::Comparison(match written {
            [b'=', ..] => Comparison::Equal,
            [b'<', b'=', ..] => Comparison::LessOrEqual,
            [b'<', ..] => Comparison::Less,
            [b'>', b'=', ..] => Comparison::GreaterOrEqual,
            [b'>', ..] => Comparison::Greater,
            _ => Comparison::NotEqual,
        })
    }

    #[cold]
    fn unexpected_character(&mut self) -> Class {
        let (start, byte) = (self.at, self.byte(self.at));
        self.skip_while(|next| next == byte);
        let span = Span::new(start, self.at);
        self.invalid(super::explain::unsupported_operator(&self.text[span.range()], span).unwrap_or_else(
            || {
                let character = char::from(byte);
                let shown =
                    if character.is_control() { format!("U+{byte:04X}") } else { format!("`{character}`") };
                codes::UNEXPECTED_CHARACTER
                    .at(span, format!("the character {shown} cannot be used here"))
                    .with_label("not part of the language")
                    .with_hint("a comment starts with `;`, and an id with marks in it needs quotes")
            },
        ))
    }

    fn invalid(&mut self, diagnostic: Diagnostic) -> Class {
        self.diagnostics.push(diagnostic);
        Class::Invalid
    }
}

fn multiline_text(span: Span) -> Diagnostic {
    codes::MULTILINE_TEXT
        .at(span, "this text runs over more than one line")
        .with_label("all of this is one text")
        .with_hint("if that is not meant, a closing quote is missing on its first line")
}

/// Whether it is one of the bytes that are a part of a name in some places only.
#[inline(always)]
fn may_continue_name(byte: u8) -> bool {
    !byte.is_ascii() || byte == b'-' || byte == b'.'
}

#[inline(always)]
fn is_blank(byte: u8) -> bool {
    BLANK[usize::from(byte)]
}

/// What a lexeme's first byte says about it.
#[derive(Clone, Copy)]
enum Start {
    Word,
    LineEnd,
    Quote,
    Digit,
    Open,
    Close,
    Comparison,
    Other,
}

static STARTS: [Start; 256] = {
    let (mut table, mut byte) = ([Start::Other; 256], 0);
    while byte < table.len() {
        table[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Start::Word,
            b'\n' | b';' => Start::LineEnd,
            b'"' => Start::Quote,
            b'0'..=b'9' => Start::Digit,
            b'(' | b'[' => Start::Open,
            b')' | b']' => Start::Close,
            b'=' | b'<' | b'>' | b'!' => Start::Comparison,
            _ => Start::Other,
        };
        byte += 1;
    }
    table
};

static BLANK: [bool; 256] = set_of(b" \t\r,:");
static BLANK_OR_BREAK: [bool; 256] = set_of(b" \t\r,:\n");
static IN_COMPARISON: [bool; 256] = set_of(b"=<>! \t");

/// The ASCII characters of a name, but for `-`, which depends on what follows it.
static PLAIN_IN_NAME: [bool; 256] =
    set_of(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_'`");

const fn set_of(mut members: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    while let [first, rest @ ..] = members {
        table[*first as usize] = true;
        members = rest;
    }
    table
}
