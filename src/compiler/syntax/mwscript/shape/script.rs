//! A script's outline: `Begin name`, its lines, `End`.

use super::{Class, Lexeme, Name, Shaped, Shaper, Span, Stuck, Token};
use crate::base::diagnostic::codes;
use crate::base::limits;
use crate::compiler::syntax::mwscript::SEPARATORS;
use crate::compiler::syntax::mwscript::lexeme::Keyword;

impl<'a> Shaper<'a, '_> {
    pub(super) fn unit(&mut self) {
        let first = self.start_line();
        if self.is_result {
            self.lines();
            self.end_at_lone_quote();
        } else if first.class == Class::FileEnd {
            let empty = codes::MISSING_BEGIN.at(Span::default(), "there is no script here");
            self.report(empty.with_label("only blanks and comments").with_hint(OUTLINE));
        } else {
            let name = self.header();
            if !self.end_at_lone_quote() {
                self.start_line_unless_begun();
                self.lines();
                self.footer(name, first.class == Class::Keyword(Keyword::Begin));
            }
        }
        self.insert(Token::End);
    }

    fn start_line(&mut self) -> Lexeme {
        (self.depth, self.operators) = (0, 0);
        *self.peeked.insert(self.scanner.first_on_line())
    }

    /// A script that lacks its `Begin` is at its first statement already.
    fn start_line_unless_begun(&mut self) {
        if self.peek().class.ends_line() {
            self.start_line();
        }
    }

    fn skip_line(&mut self) {
        self.scanner.skip_line();
        self.peeked = None;
    }

    fn header(&mut self) -> Option<Name<'a>> {
        let first = self.peek();
        if first.class == Class::LoneQuote {
            return None;
        }
        if first.class != Class::Keyword(Keyword::Begin) {
            let missing = codes::MISSING_BEGIN.at(first.span, "a script starts with `Begin` and its name");
            self.report(missing.with_label("expected `Begin` before this").with_hint(OUTLINE));
            // Anything but a keyword or a call here is a title or a misspelt `Begin`, not a second mistake.
            if !self.is_reserved(first) {
                self.skip_line();
            }
            return None;
        }
        self.take();
        self.scanner.allow_marks_in_names();
        if !self.peek().class.is_name() {
            self.missing_script_name(first.span);
            return None;
        }
        let name = self.take_name_as_written();
        self.tokens.push((first.span, Token::Begin));
        self.emit_name(name);
        self.insert(Token::LineEnd);
        self.after_script_name(name);
        Some(name)
    }

    #[cold]
    fn missing_script_name(&mut self, begin: Span) {
        let found = self.peek();
        match found.class {
            Class::LoneQuote => return,
            Class::Invalid => {}
            Class::LineEnd | Class::FileEnd => {
                let nameless = codes::MISSING_BEGIN.at(begin, "the script has no name");
                self.report(nameless.with_label("a name must follow this").with_hint(OUTLINE));
            }
            _ => self.report(
                codes::MISSING_BEGIN
                    .at(found.span, "a script's name cannot be a number, or start with a mark")
                    .with_label("expected a name")
                    .with_hint("start the name with a letter, or put it in quotes"),
            ),
        }
        self.skip_line();
    }

    /// More plain names are ignored. Anything else is an error.
    fn after_script_name(&mut self, name: Name<'a>) {
        let first = self.peek();
        while let next = self.peek()
            && next.class.is_name()
            && !self.is_reserved(next)
        {
            self.take();
        }
        let next = self.peek();
        let (code, span, label) = match next.class {
            Class::Invalid => return self.skip_line(),
            Class::LineEnd | Class::FileEnd | Class::LoneQuote if next == first => return,
            Class::LineEnd | Class::FileEnd | Class::LoneQuote => {
                (&codes::IGNORED_TEXT, first.span.to(self.last), "ignored")
            }
            _ => {
                self.skip_line();
                (&codes::UNEXPECTED_TEXT, next.span, "no number, mark, keyword or function can follow it")
            }
        };
        let surplus = code.at(span, format!("the script's name is just `{}`", name.text));
        self.report(surplus.with_label(label).with_hint("a name with spaces needs quotes"));
    }

    /// Stops at `End`, at a lone quote that acts as one, or at the end of the text, with every block closed.
    fn lines(&mut self) {
        let mut first = self.peek();
        loop {
            let is_end = match first.class {
                Class::Keyword(Keyword::End) => !self.is_result,
                Class::LoneQuote => self.open_blocks.is_empty(),
                class => class == Class::FileEnd,
            };
            if is_end {
                return self.close_all_blocks(first);
            }
            self.line(first);
            if self.open_blocks.len() > limits::BLOCK_DEPTH {
                return self.abandon_blocks(first.span);
            }
            first = self.start_line();
        }
    }

    #[inline]
    fn line(&mut self, first: Lexeme) {
        let tokens_before = self.tokens.len();
        let mut shaped = self.statement(first);
        if let Err(Stuck::Abandoned) = shaped {
            self.tokens.truncate(tokens_before);
            self.abandon_statement();
            shaped = Ok(());
        }
        if let Some(quote) = self.joining_quote.take() {
            shaped = self.account_for_joining_quote(quote, shaped);
        }
        if let Err(stuck) = shaped {
            self.give_up_line(stuck);
        }
        // A lone quote after a statement that needs no line end does nothing more.
        if self.peeked.is_some_and(|next| next.class == Class::LoneQuote) {
            self.skip_lone_quote();
        }
        if self.tokens.len() > tokens_before {
            self.insert(Token::LineEnd);
        }
    }

    #[cold]
    fn give_up_line(&mut self, stuck: Stuck) {
        let next = self.peek();
        match (next.class, stuck) {
            (Class::Invalid, _) => self.pass(Token::Reported),
            (_, Stuck::Because(diagnostic)) => {
                self.report(*diagnostic);
                self.insert(Token::Reported);
            }
            (Class::LineEnd | Class::FileEnd, _) => {}
            _ => self.pass(Token::Unexpected),
        }
        if next.class != Class::LoneQuote {
            self.skip_line();
        }
    }

    /// Succeeds if the statement has used up its line.
    #[inline]
    pub(super) fn end_of_line(&mut self) -> Shaped {
        let first = self.peek();
        while self.take_if(Class::Open) {}
        let next = self.peek().class;
        let is_at_end = next.ends_line() || next == Class::LoneQuote;
        if first.class == Class::Open && is_at_end {
            let open = first.span.to(self.last);
            let stray = codes::STRAY_MARKS.at(open, "a parenthesis at the end of a line is skipped");
            self.report(stray.with_label("it opens nothing").with_fix(open, ""));
        } else if first.class == Class::Open {
            self.tokens.push((first.span, Token::Unexpected));
        }
        if is_at_end { Ok(()) } else { Err(Stuck::Unexpected) }
    }

    fn footer(&mut self, name: Option<Name<'a>>, began: bool) {
        let expected_name = match self.peek().class {
            Class::Keyword(Keyword::End) => {
                self.take();
                name
            }
            Class::LoneQuote => {
                self.end_at_lone_quote();
                None
            }
            Class::FileEnd if began => {
                let missing = codes::MISSING_END.at(self.last.after(), "the script has no `End`");
                return self.report(missing.with_label("the text stops here").with_hint(OUTLINE));
            }
            _ => return,
        };
        let end = self.last;
        self.name_after_end(expected_name);
        self.last = end;
    }

    /// The game reads one more lexeme, and nothing after that.
    fn name_after_end(&mut self, name: Option<Name<'a>>) {
        if self.is_in_unclosed_last_text() {
            return;
        }
        let found = self.peek();
        match found.class {
            Class::LineEnd | Class::FileEnd | Class::Invalid => {}
            Class::LoneQuote => self.skip_lone_quote(),
            class if class.is_name() => {
                let other = self.take_name_as_written();
                if let Some(name) = name.filter(|name| !name.text.eq_ignore_ascii_case(other.text)) {
                    self.report(
                        codes::END_NAME_MISMATCH
                            .at(other.span, format!("`End` names `{}`, not this script", other.text))
                            .with_label("a different name")
                            .with_related(name.span, "the script's name")
                            .with_hint("a plain `End` is enough")
                            .with_fix(other.span, self.written(name.span)),
                    );
                }
            }
            _ => self.report(
                codes::UNEXPECTED_TEXT
                    .at(found.span, "only the script's name can follow `End`")
                    .with_label("this is not a name")
                    .with_hint("a plain `End` is enough, and a comment starts with `;`"),
            ),
        }
    }

    /// A quote that runs to the very end of the text, with no line break, is still read as a name.
    fn is_in_unclosed_last_text(&mut self) -> bool {
        let rest = self.text[self.last.end as usize..].trim_start_matches(SEPARATORS);
        if rest.strip_prefix('"').is_none_or(|inside| inside.contains(['"', '\n'])) {
            return false;
        }
        let span = Span::new(self.text.len() - rest.len(), self.text.len());
        let unclosed = codes::END_NAME_MISMATCH.at(span, "the name after `End` has no closing quote");
        self.report(unclosed.with_hint("a plain `End` is enough"));
        true
    }
}

const OUTLINE: &str = "a script is `Begin name` on the first line, its statements, and `End` on the last";
