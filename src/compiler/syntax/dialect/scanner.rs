//! Splits the dialect into tokens.

use std::iter::Peekable;

use super::Tokens;
use super::contextual::{self, Contextual};
use super::habits::{self, Belonging, Habit, Reading};
use super::text::{Piece, pieces};
use super::token::{KEYWORDS, MARKS, Token};
use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::limits;
use crate::base::source::Span;
use crate::compiler::syntax::{Nesting, PASTED, spells};

struct Scanner<'a, 'd> {
    text: &'a str,
    tokens: Tokens,
    /// The position of the statement's first token.
    statement: usize,
    is_inside_item: bool,
    is_inside_export: bool,
    contextual: Contextual<'a>,
    diagnostics: &'d mut Diagnostics,
}

type Scanned<T> = Result<T, Box<Diagnostic>>;

/// The lines with `mistakes`, which are offsets in order, are searched for [`habits`].
pub(super) fn scan(text: &str, part: Span, mistakes: &[u32], diagnostics: &mut Diagnostics) -> Tokens {
    let tokens = Vec::with_capacity(part.range().len() / 3);
    let file = &text[part.range()];
    let mut scanner = Scanner {
        text,
        tokens,
        statement: 0,
        is_inside_item: false,
        is_inside_export: false,
        contextual: Contextual::new(file),
        diagnostics,
    };
    let mut lines = file.split('\n').filter(|line| !is_blank(line)).peekable();
    while let Some(line) = lines.next() {
        let is_suspect = !mistakes.is_empty()
            && (scanner.holds_any(line, mistakes) || habits::is_disguised(line, lines.peek().copied()));
        if is_suspect && let Some(keyword) = habits::after_brace(line) {
            scanner.closing_brace(line, keyword);
        } else if is_suspect && let Some(habit) = habits::find(line) {
            scanner.step_over(&habit, line, &mut lines);
        } else if let Err(error) = scanner.code(line) {
            scanner.give_up(*error);
        }
        if !scanner.goes_on(lines.peek().copied()) {
            scanner.end_statement();
        }
    }
    scanner.end_statement();
    scanner.tokens
}

pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_blank(line: &str) -> bool {
    matches!(line.trim_start_matches([' ', '\t', '\r']).as_bytes(), [] | [b';', ..])
}

/// Most words are ASCII, which needs no decoding.
pub(super) fn leading_word(text: &str) -> &str {
    let plain = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.as_bytes().get(plain).is_none_or(u8::is_ascii) {
        return &text[..plain];
    }
    &text[..text.len() - text[plain..].trim_start_matches(is_in_word).len()]
}

impl<'a> Scanner<'a, '_> {
    fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    fn give_up(&mut self, error: Diagnostic) {
        self.tokens.push((error.span, Token::Reported));
        self.diagnostics.push(error);
    }

    fn holds_any(&self, line: &str, offsets: &[u32]) -> bool {
        let line = self.span_of(line);
        offsets
            .get(offsets.partition_point(|&offset| offset < line.start))
            .is_some_and(|&offset| offset <= line.end)
    }

    /// The brace that opened the block has been reported.
    fn closing_brace(&mut self, line: &str, keyword: Token) {
        self.end_statement();
        self.stand_in(keyword, self.span_of(&line.trim_start()[..1]));
        self.is_inside_item &= !line.starts_with('}') || keyword != Token::CloseBrace;
    }

    /// Adds the tokens of a line that is lost but for its keyword.
    fn stand_in(&mut self, keyword: Token, span: Span) {
        self.tokens.push((span, keyword));
        if !matches!(keyword, Token::Else | Token::CloseBrace) && keyword.nesting() != Some(Nesting::Closes) {
            self.tokens.push((span, Token::Reported));
        }
    }

    fn step_over(
        &mut self,
        habit: &Habit,
        line: &'a str,
        lines: &mut Peekable<impl Iterator<Item = &'a str>>,
    ) {
        let found = &line[habit.at.clone()];
        let span = self.span_of(found);
        let foreign = codes::UNEXPECTED_TEXT.at(span, format!("`{found}` cannot be used here"));
        self.diagnostics.push(foreign.with_label("this is another language's way").with_hint(habit.hint));
        let first = leading_word(line.trim_start());
        match habit.reading {
            Reading::Comment | Reading::LongComment => {
                if let Err(error) = self.code(&line[..habit.at.start]) {
                    self.give_up(*error);
                }
                if habit.reading == Reading::LongComment {
                    lines.find(|line| line.contains("*/"));
                }
            }
            Reading::Keyword(keyword) => self.stand_in(keyword, span),
            Reading::Line
                if self.statement == self.tokens.len()
                    && let keyword = self.word(first, &line.trim_start()[first.len()..])
                    && keyword.nesting().is_some() =>
            {
                self.stand_in(keyword, self.span_of(first));
            }
            Reading::Line | Reading::WholeLine => self.tokens.push((span, Token::Reported)),
            Reading::Construct => {
                self.tokens.push((span, Token::Reported));
                let extent = habits::Construct::new(line);
                while lines.next_if(|next| extent.place_of(next) == Belonging::Inside).is_some() {}
                lines.next_if(|next| extent.place_of(next) == Belonging::Last);
            }
        }
    }

    /// Whether the statement goes on in `next_line`.
    fn goes_on(&self, next_line: Option<&str>) -> bool {
        match self.tokens.last() {
            Some((_, Token::Comma | Token::And | Token::Or | Token::OpenBracket)) => true,
            _ => next_line.is_some_and(|line| line.trim_start().starts_with(']')),
        }
    }

    fn end_statement(&mut self) {
        if let Some(excess) = check_limits(&self.tokens[self.statement..]) {
            self.tokens.truncate(self.statement + 1);
            self.give_up(excess.with_label("one too many"));
        }
        match &mut self.tokens[self.statement..] {
            [] => return,
            [(_, first @ Token::Return), _, ..] => *first = Token::ReturnValue,
            [(_, Token::Export), ..] => self.is_inside_export = true,
            [(_, Token::EndFunc), ..] if self.is_inside_export => self.is_inside_export = false,
            [(_, first), ..] if first.opens_item() => self.is_inside_item = true,
            [(_, first), ..] if first.closes_item() => self.is_inside_item = false,
            _ => {}
        }
        self.tokens.push((self.tokens[self.tokens.len() - 1].0.after(), Token::LineEnd));
        self.statement = self.tokens.len();
    }

    fn code(&mut self, mut rest: &'a str) -> Scanned<()> {
        loop {
            rest = &rest[rest.bytes().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count()..];
            let (length, token) = match rest.as_bytes() {
                [] | [b';', ..] => return Ok(()),
                [b'"', ..] => {
                    rest = self.quoted(rest)?;
                    continue;
                }
                [b'`', ..] => (self.name_in_backticks(rest)?, Token::Word),
                [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(rest)?,
                _ if rest.starts_with(is_in_word) => {
                    let word = leading_word(rest);
                    (word.len(), self.word(word, &rest[word.len()..]))
                }
                _ => self.mark(rest)?,
            };
            self.tokens.push((self.span_of(&rest[..length]), token));
            rest = &rest[length..];
        }
    }

    fn mark(&self, rest: &str) -> Scanned<(usize, Token)> {
        let first = rest.as_bytes()[0];
        match MARKS.iter().find(|(mark, _)| mark.as_bytes()[0] == first && rest.starts_with(mark)) {
            Some(&(mark, token)) => Ok((mark.len(), token)),
            None => Err(self.unexpected(rest)),
        }
    }

    /// `rest` is what follows the word in its line.
    fn word(&self, word: &str, rest: &str) -> Token {
        let before = &self.tokens[self.statement..];
        // Another script's local may have any name.
        if matches!(before, [.., (_, Token::Dot)]) {
            return Token::Word;
        }
        if let Some(&(_, reserved)) = KEYWORDS.iter().find(|(keyword, _)| spells(keyword, word.as_bytes())) {
            return reserved;
        }
        let keyword = if before.is_empty() {
            self.contextual.at_line_start(word, rest, self.is_inside_item)
        } else {
            contextual::within_statement(word, before)
        };
        keyword.unwrap_or(Token::Word)
    }

    /// Gives its length. MWScript's names can hold backticks too, so one that the name goes on after does not end it.
    fn name_in_backticks(&self, rest: &str) -> Scanned<usize> {
        let goes_on = |next: char| is_in_word(next) || next == '`' || next == '\'';
        let mut ends = rest.match_indices('`').map(|(offset, _)| offset + 1);
        ends.find(|&end| end > 2 && !rest[end..].starts_with(goes_on)).ok_or_else(|| {
            let unclosed =
                codes::UNCLOSED_QUOTE.at(self.span_of(rest.trim_end()), "this name has no closing backtick");
            Box::new(unclosed.with_label("the line ends inside it"))
        })
    }

    fn number(&self, rest: &str) -> Scanned<(usize, Token)> {
        let written = &rest[..rest.len() - rest.trim_start_matches(|c| is_in_word(c) || c == '.').len()];
        let malformed = |hint: &str| {
            let message = format!("`{written}` is not a number");
            Box::new(codes::MALFORMED_NUMBER.at(self.span_of(written), message).with_hint(hint))
        };
        if written.contains(|c: char| !c.is_ascii_digit() && c != '.') {
            return Err(malformed(
                "numbers have no exponent and no suffix, and a name cannot start with a digit",
            ));
        }
        let token = if written.contains('.') {
            let float = written.parse().ok().filter(|float: &f32| float.is_finite());
            Token::Float(float.ok_or_else(|| malformed("it must fit a float"))?)
        } else {
            let int =
                written.parse().map_err(|_| malformed("a long goes up to 2147483647; add `.0` for a float"));
            Token::Int(int?)
        };
        Ok((written.len(), token))
    }

    /// Gives what follows the text.
    fn quoted(&mut self, rest: &'a str) -> Scanned<&'a str> {
        let Some((inside, after)) = rest[1..].split_once('"').filter(|(inside, _)| !inside.contains('\0'))
        else {
            let unclosed =
                codes::UNCLOSED_QUOTE.at(self.span_of(rest.trim_end()), "this text has no closing quote");
            return Err(unclosed.with_label("the line ends inside it").into());
        };
        let span = self.span_of(&rest[..inside.len() + 2]);
        let is_owner = after.starts_with('.') || after.trim_start().starts_with("->");
        if is_owner && !pieces(inside).any(|piece| matches!(piece, Piece::Hole { .. })) {
            self.tokens.push((span, Token::Word));
            return Ok(after);
        }
        self.tokens.push((span, if is_owner { Token::QuotedId } else { Token::Quoted }));
        for piece in pieces(inside) {
            match piece {
                Piece::Text(_) => {}
                Piece::Hole { expression, .. } => {
                    let Span { start, end } = self.span_of(expression);
                    self.tokens.push((Span { start: start - 1, end: start }, Token::OpenBrace));
                    self.code(expression)?;
                    // Whatever the text is a part of ends where the text does.
                    self.tokens.push((Span { start: end, end: span.end }, Token::CloseBrace));
                }
                Piece::Unclosed => {
                    let unclosed = codes::UNBALANCED_PARENTHESIS.at(span, "a `{` in this text is not closed");
                    let hint = "braces cannot hold quotes, so name such text with `const`; to show a brace, write `{{`";
                    return Err(unclosed.with_hint(hint).into());
                }
            }
        }
        Ok(after)
    }

    fn unexpected(&self, rest: &str) -> Box<Diagnostic> {
        let character = rest.chars().next().unwrap_or_default();
        let message = match PASTED.iter().find(|pasted| pasted.character == character) {
            Some(pasted) => format!("{} (U+{:04X}) cannot be used here", pasted.name, u32::from(character)),
            None => format!("the character {character:?} cannot be used here"),
        };
        let unexpected = codes::UNEXPECTED_CHARACTER.at(self.span_of(&rest[..character.len_utf8()]), message);
        Box::new(unexpected.with_label("not part of the language").with_hint(match character {
            '&' => "write `and`",
            '|' => "write `or`",
            '!' => "write `not`",
            '\\' => "text has no escapes, and cannot hold a `\"`",
            _ if !character.is_ascii() => "retype it with plain quotes and spaces",
            ':' => "a type goes before its name, as in `long count`, and a block needs no colon",
            '^' => "`import math` has `pow`",
            _ => "a comment starts with `;`, and an id with marks in it needs plain quotes",
        }))
    }
}

/// Counts of operators, for a parenthesis or a bracket that is still open.
struct OpenList {
    at_start: usize,
    most: usize,
}

/// The error of a statement that nests too deeply or has too many operators.
fn check_limits(statement: &[(Span, Token)]) -> Option<Diagnostic> {
    // Nearly every statement is too short to pass either limit.
    if statement.len() <= limits::EXPRESSION_DEPTH.min(limits::OPERATORS) {
        return None;
    }
    // The elements of a list do not nest in one another, so each starts its count again.
    let (mut open, mut operators) = (Vec::<OpenList>::new(), 0);
    for (position, &(span, token)) in statement.iter().enumerate() {
        match token {
            // Only a chain of them nests, as in `a.b.c`.
            Token::Dot if position < 2 || statement[position - 2].1 == Token::Dot => operators += 1,
            Token::Open | Token::OpenBracket => {
                operators += usize::from(token == Token::OpenBracket);
                open.push(OpenList { at_start: operators, most: operators });
            }
            Token::Comma if let Some(list) = open.last_mut() => {
                list.most = list.most.max(operators);
                operators = list.at_start;
            }
            Token::Comma => operators = 0,
            Token::Close | Token::CloseBracket if let Some(list) = open.pop() => {
                operators = operators.max(list.most);
            }
            Token::Plus | Token::Minus | Token::Star | Token::Slash | Token::Percent => operators += 1,
            Token::Comparison(_) | Token::And | Token::Or | Token::Not => operators += 1,
            _ => {}
        }
        if open.len() > limits::EXPRESSION_DEPTH {
            let message =
                format!("parentheses and calls are nested more than {} deep", limits::EXPRESSION_DEPTH);
            return Some(codes::LIMIT_EXCEEDED.at(span, message));
        }
        if operators > limits::OPERATORS {
            let message = format!("a statement has more than {} operators", limits::OPERATORS);
            return Some(codes::LIMIT_EXCEEDED.at(span, message));
        }
    }
    None
}
