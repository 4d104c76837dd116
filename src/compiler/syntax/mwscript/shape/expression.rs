//! Finds where an expression ends and what its words are. Precedence is the grammar's business.

use super::reference::{AfterId, PendingMarks};
use super::{Class, Function, Lexeme, Name, Shaped, Shaper, Stuck, Token};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::diagnostic::codes;
use crate::base::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Expression,
    /// Ends before a `+`, a `-` or a comparison outside parentheses.
    Argument,
}

/// How much of an expression was there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Complete,
    /// It stops at an open parenthesis or after an operator, which only an ignored argument may.
    Incomplete,
    /// At most signs and opening parentheses.
    Nothing,
}

impl<'a> Shaper<'a, '_> {
    pub(super) fn expression(&mut self) -> Shaped {
        if self.operands(Extent::Expression)? == Found::Complete { Ok(()) } else { Err(Stuck::Unexpected) }
    }

    #[inline(always)]
    pub(super) fn numeric_argument(&mut self) -> Shaped<Found> {
        let found = self.operands(Extent::Argument)?;
        if found == Found::Complete {
            self.insert(Token::ArgumentEnd);
            self.settle_next_name();
        }
        Ok(found)
    }

    /// The name that shows an argument to be over is read as a value would be, and stays what that made of it.
    #[inline]
    fn settle_next_name(&mut self) {
        let Some(next) = self.peeked.filter(|next| next.class.is_name()) else { return };
        if self.function_in_value(next).is_none() {
            let keeps_quotes = matches!(next.class, Class::Keyword(_)) && self.scanner.is_quoted(next);
            self.peeked =
                Some(Lexeme { class: if keeps_quotes { Class::Verbatim } else { Class::Text }, ..next });
        }
    }

    #[inline(never)]
    fn operands(&mut self, extent: Extent) -> Shaped<Found> {
        let outside = self.depth;
        let mut pending = PendingMarks::default();
        let mut is_first = true;
        loop {
            match self.operand(&mut pending)? {
                Found::Complete => is_first = false,
                Found::Nothing if is_first => {
                    self.take_joining_quote();
                    return Ok(Found::Nothing);
                }
                Found::Nothing if self.peek().class.ends_line() || self.take_joining_quote() => {
                    return Ok(Found::Incomplete);
                }
                Found::Nothing => return Err(Stuck::Unexpected),
                Found::Incomplete => return Ok(Found::Incomplete),
            }
            while self.depth > outside && self.peek().class == Class::Close {
                self.pass(Token::Close);
                self.depth -= 1;
            }
            let next = self.peek();
            let is_nested = self.depth > outside;
            let takes_sums = extent == Extent::Expression || is_nested;
            let token = match next.class {
                Class::Operator(Operator::Multiply) => Token::Star,
                Class::Operator(Operator::Divide) => Token::Slash,
                Class::Operator(Operator::Add) if takes_sums => Token::Plus,
                Class::Operator(Operator::Subtract) if takes_sums => Token::Minus,
                Class::Comparison(comparison) if takes_sums => self.comparison(next, comparison),
                Class::Dot | Class::Arrow => return Err(Stuck::Unexpected),
                _ => {
                    self.take_joining_quote();
                    return Ok(if is_nested { Found::Incomplete } else { Found::Complete });
                }
            };
            self.operator(token)?;
        }
    }

    /// A value, with the signs, opening parentheses and reference before it.
    fn operand(&mut self, pending: &mut PendingMarks) -> Shaped<Found> {
        loop {
            let next = self.peek();
            match next.class {
                Class::Open => {
                    self.descend()?;
                    self.pass(Token::Open);
                }
                class if class.is_name() => {
                    if let Some(function) = self.function_in_value(next) {
                        self.call(None, function)?;
                        break;
                    }
                    let name = self.take_value_name();
                    if !self.starts_reference(name, *pending)? {
                        break self.emit_name(name);
                    }
                    match self.after_id(name, pending)? {
                        AfterId::Value => break,
                        AfterId::Dropped => {}
                        AfterId::CutShort => return Ok(Found::Incomplete),
                    }
                }
                Class::Int(value) => break self.pass(Token::Int(value)),
                Class::Float(value) => break self.pass(Token::Float(value)),
                Class::Operator(Operator::Subtract) => self.operator(Token::Minus)?,
                Class::Operator(Operator::Add) => self.operator(Token::Plus)?,
                _ => return Ok(Found::Nothing),
            }
        }
        Ok(Found::Complete)
    }

    /// The function that a name without a reference calls in an expression: one that has a value, and that no
    /// local hides.
    #[inline(always)]
    fn function_in_value(&self, lexeme: Lexeme) -> Option<&'a Function> {
        let function = self.function(lexeme).filter(|function| function.result.is_some())?;
        let is_hidden = self.hides_functions && self.locals.contains(self.scanner.content(lexeme));
        (!is_hidden).then_some(function)
    }

    /// In an expression, a quoted keyword keeps its quotes and a quoted function loses them.
    #[inline(always)]
    pub(super) fn take_value_name(&mut self) -> Name<'a> {
        if let Class::Keyword(_) = self.peek().class { self.take_name_as_written() } else { self.take_name() }
    }

    #[inline(always)]
    fn operator(&mut self, token: Token<'a>) -> Shaped {
        self.operators += 1;
        self.is_shallow &= self.operators <= super::SHALLOW_OPERATORS;
        if self.operators > limits::OPERATORS {
            let message = format!("a statement has more than {} operators", limits::OPERATORS);
            return Err(self.over_limit(message));
        }
        self.pass(token);
        Ok(())
    }

    /// Goes one parenthesis or call deeper.
    pub(super) fn descend(&mut self) -> Shaped {
        self.depth += 1;
        self.is_shallow &= self.depth <= super::SHALLOW_EXPRESSION_DEPTH;
        if self.depth > limits::EXPRESSION_DEPTH {
            let message =
                format!("parentheses and calls are nested more than {} deep", limits::EXPRESSION_DEPTH);
            return Err(self.over_limit(message));
        }
        Ok(())
    }

    #[cold]
    fn over_limit(&mut self, message: String) -> Stuck {
        let excess = codes::LIMIT_EXCEEDED.at(self.peek().span, message).with_label("one too many");
        excess.with_hint("compute a part of it into a local first").into()
    }

    fn comparison(&mut self, lexeme: Lexeme, comparison: Comparison) -> Token<'a> {
        let (written, read) = (self.written(lexeme.span), comparison.symbol());
        if !written.bytes().eq(read.bytes()) {
            let meant = match &*written.replace([' ', '\t'], "") {
                "=>" | ">=" => ">=",
                "=<" | "<=" => "<=",
                "<>" | "><" | "=!" => "!=",
                _ => read,
            };
            let label =
                if meant == read { "misspelt".to_owned() } else { format!("this does not mean `{meant}`") };
            let odd = codes::ODD_OPERATOR.at(lexeme.span, format!("`{written}` is read as `{read}`"));
            let odd = if meant == read {
                odd.with_fix(lexeme.span, read)
            } else {
                odd.with_suggestion(lexeme.span, meant)
            };
            self.report(odd.with_label(label).with_hint(format!("write `{meant}`")));
        }
        Token::Comparison(comparison)
    }
}
