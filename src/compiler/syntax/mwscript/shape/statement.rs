//! Decides what kind of statement a line is, and shapes the simple kinds.

use super::blocks::Block;
use super::reference::{member_hint, stray_reference};
use super::{Class, Function, Lexeme, Name, Shaped, Shaper, Stuck, Token};
use crate::base::diagnostic::codes;
use crate::base::value::Type;
use crate::compiler::syntax::mwscript::lexeme::Keyword;

impl<'a> Shaper<'a, '_> {
    pub(super) fn statement(&mut self, first: Lexeme) -> Shaped {
        match first.class {
            Class::Keyword(Keyword::If) => self.open_block(Block::If),
            Class::Keyword(Keyword::ElseIf) => self.else_if(),
            Class::Keyword(Keyword::Else) => self.otherwise(),
            Class::Keyword(Keyword::EndIf) => self.end_if(),
            Class::Keyword(Keyword::While) => self.open_block(Block::While),
            Class::Keyword(Keyword::EndWhile) => self.end_while(),
            Class::Keyword(Keyword::Begin) => self.stray_keyword("the script has begun already"),
            Class::Keyword(keyword) => self.simple_statement(keyword),
            Class::Word => match self.function(first) {
                Some(function) => self.call_statement(None, function),
                None => self.referenced_statement(),
            },
            Class::LoneQuote => {
                self.abandon_innermost_block();
                Ok(())
            }
            _ => Err(Stuck::Unexpected),
        }
    }

    fn simple_statement(&mut self, keyword: Keyword) -> Shaped {
        match keyword {
            Keyword::Set => self.set(),
            Keyword::MessageBox => self.message(),
            Keyword::Type(ty) => self.declaration(ty),
            Keyword::Return => {
                self.pass(Token::Return);
                self.end_of_line()
            }
            _ => Err(Stuck::Unexpected),
        }
    }

    /// A line that starts with neither a keyword nor a function can only be `id->...`.
    fn referenced_statement(&mut self) -> Shaped {
        let reference = self.take_name();
        let arrow = self.take_if(Class::Arrow).then_some(self.last);
        let next = self.peek();
        if next.class == Class::LoneQuote && self.environment.may_have_id(reference.text) {
            return Err(Stuck::Abandoned);
        }
        let Some(arrow) = arrow else {
            self.emit_name(reference);
            return Err(Stuck::Unexpected);
        };
        if let Some(function) = self.function(next) {
            return self.call_statement(Some(reference), function);
        }
        let word = self.scanner.content(next);
        match next.class {
            Class::Keyword(
                keyword @ (Keyword::Set | Keyword::MessageBox | Keyword::Return | Keyword::Type(_)),
            ) => {
                self.drop_reference(reference, word)?;
                self.simple_statement(keyword)
            }
            Class::Keyword(Keyword::Else | Keyword::EndIf | Keyword::Begin) => {
                self.drop_reference(reference, word)?;
                self.stray_keyword("after a reference, it continues and closes nothing")
            }
            _ => {
                self.emit_name(reference);
                self.tokens.push((arrow, Token::Arrow));
                Err(Stuck::Unexpected)
            }
        }
    }

    fn call_statement(&mut self, reference: Option<Name<'a>>, function: &'a Function) -> Shaped {
        let call = self.call(reference, function)?;
        let first = self.peek();
        if first.class.ends_line() {
            return Ok(());
        }
        // A line that a lone quote has joined gets that quote's warning.
        if let Some(rest) = self.drop_rest().filter(|_| self.joining_quote.is_none()) {
            self.report_ignored(call, first, rest);
        }
        self.take_joining_quote();
        self.end_of_line()
    }

    /// Takes what can name a variable, which includes keywords and integers.
    #[inline(always)]
    fn variable_name(&mut self) -> Shaped<Name<'a>> {
        let next = self.peek().class;
        if next.is_name() || matches!(next, Class::Int(_)) {
            Ok(self.take_name_as_written())
        } else {
            Err(self.stuck())
        }
    }

    fn declaration(&mut self, ty: Type) -> Shaped {
        if self.is_result {
            return Err(codes::DECLARATION_IN_RESULT
                .at(self.peek().span, "a dialogue result cannot declare locals")
                .with_label("only a script can do this")
                .with_hint("declare it in the speaker's script, or use a global")
                .into());
        }
        self.pass(Token::Type(ty));
        let is_number = matches!(self.peek().class, Class::Int(_));
        let name = self.variable_name()?;
        self.emit_name(name);
        self.declare(name.text);
        if is_number {
            let numbered = codes::NUMBER_AS_NAME.at(name.span, "this number becomes the name of a local");
            self.report(numbered.with_hint("start the name with a letter"));
        }
        if name.text.starts_with('"') {
            let plain = name.text.trim_matches('"');
            let message =
                format!("`{plain}` is a keyword or a function, so this local's name keeps its quotes");
            self.report(
                codes::QUOTED_KEYWORD.at(name.span, message).with_hint("give the local another name"),
            );
        }
        self.after_declaration(name);
        Ok(())
    }

    /// Text after a declaration is dropped, unless it starts with a number.
    fn after_declaration(&mut self, name: Name<'a>) {
        let next = self.peek().class;
        let Some(rest) = self.drop_rest() else { return };
        let has_number = matches!(next, Class::Int(_) | Class::Float(_));
        let diagnostic = if has_number {
            codes::UNEXPECTED_TEXT.at(rest, "a number cannot follow a declaration")
        } else {
            codes::IGNORED_TEXT.at(rest, "text after a declaration is ignored").with_label("ignored")
        };
        let hint = if has_number || matches!(next, Class::Comparison(_) | Class::Keyword(Keyword::To)) {
            format!("every local starts at 0; give it a value with `set {} to`", name.text)
        } else {
            "declare one local a line, and start a comment with `;`".to_owned()
        };
        self.report(diagnostic.with_hint(hint));
    }

    fn set(&mut self) -> Shaped {
        self.pass(Token::Set);
        let target = self.target()?;
        if self.peek().class != Class::Keyword(Keyword::To) {
            return Err(self.stuck());
        }
        self.pass(Token::To);

        let start = self.scanner.checkpoint();
        let (tokens_before, diagnostics_before) = (self.tokens.len(), self.scanner.diagnostics.len());
        let shaped = self.expression().and_then(|()| self.end_of_line());
        if shaped.is_ok() && self.joining_quote.is_none()
            || target.is_none_or(|name| self.is_variable(name.text))
        {
            return shaped;
        }
        // The game does not read the value of a variable that it does not know, so it may be anything.
        self.scanner.rewind(start);
        self.scanner.diagnostics.truncate(diagnostics_before);
        self.tokens.truncate(tokens_before);
        self.last = self.tokens[tokens_before - 1].0;
        self.peeked = None;
        self.joining_quote = None;
        self.insert(Token::Skipped);
        self.drop_rest();
        Ok(())
    }

    /// Passes on what a `set` changes. Gives its name, unless it is a member.
    fn target(&mut self) -> Shaped<Option<Name<'a>>> {
        let mut name = self.variable_name()?;
        while matches!(self.peek().class, Class::Arrow | Class::Dot) {
            if self.is_variable(name.text) {
                return Err(self.variable_as_id(name).into());
            }
            if self.peek().class == Class::Dot {
                self.emit_name(name);
                self.pass(Token::Dot);
                if !self.peek().class.is_name() {
                    return Err(self.stuck());
                }
                let member = self.take_name_as_written();
                self.emit_name(member);
                return Ok(None);
            }
            self.take();
            let reference = std::mem::replace(&mut name, self.variable_name()?);
            self.report(stray_reference(reference, name.text).with_hint(member_hint(reference, name.text)));
        }
        self.emit_name(name);
        Ok(Some(name))
    }
}
