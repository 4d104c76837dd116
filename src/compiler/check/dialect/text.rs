//! Texts and ids.

use super::Checker;
use super::message::Shown;
use crate::base::arithmetic::Comparison;
use crate::base::diagnostic::codes;
use crate::base::limits;
use crate::base::source::Span;
use crate::base::value::{Kind, Value};
use crate::compiler::checked::{
    BinaryOperator, Constant, Expression, ExpressionKind, Message, MessagePart, Target, Ty,
};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::habits;
use crate::compiler::syntax::dialect::text::{Piece, pieces};
use crate::compiler::syntax::dialect::tree::{self, Word};

impl<'a> Checker<'a, '_> {
    /// A text in quotes that is no message. The constants in its braces are filled in.
    pub(super) fn plain_text(&mut self, text: Word, holes: &[tree::Expression]) -> Expression<'a> {
        let Name { text: written, span } = self.read(text);
        if holes.is_empty() {
            return Expression::text(written, span);
        }
        let is_one_value = matches!(Vec::from_iter(pieces(written))[..], [Piece::Hole { format: None, .. }]);
        let (mut parts, mut holes, mut varying) = (Vec::new(), holes.iter(), 0);
        for piece in pieces(written) {
            match piece {
                Piece::Text(text) => parts.push(MessagePart::Text(text)),
                Piece::Hole { format, .. } if let Some(hole) = holes.next() => {
                    let value = self.value(hole);
                    let shown = self.shown(value, format.map(|format| format!("%{format}")), varying);
                    let Some(Shown { value, placeholder, directive }) =
                        shown.filter(|it| it.value.ty != Ty::Unknown)
                    else {
                        return Expression::placeholder(Ty::Text, span);
                    };
                    if is_one_value && value.ty.is_text() {
                        return value;
                    }

                    varying += usize::from(self.constant_of(&value).is_none() && !value.has_placeholder());
                    parts.push(MessagePart::Value { value, placeholder, directive });
                }
                Piece::Hole { .. } | Piece::Unclosed => {}
            }
        }
        if varying > 0 && !self.environment.is_morrowind() {
            let kind = ExpressionKind::Compose(Message { parts, buttons: Vec::new() });
            return Expression { kind, ty: Ty::MadeText, span };
        }
        match self.filled_in(&parts, span) {
            Some(filled) => Expression::text(self.source.intern(filled), span),
            None => Expression::placeholder(Ty::Text, span),
        }
    }

    /// `None` unless all the values are known.
    fn filled_in(&mut self, parts: &[MessagePart<'a>], span: Span) -> Option<String> {
        const HINT: &str = "in Morrowind, only a message can show a value that changes; \
                            for an id or a label, list the texts in a `const` array and take one by its index";
        let mut text = String::new();
        for part in parts {
            match part {
                MessagePart::Text(plain) => text += plain,
                MessagePart::Value { value, placeholder, .. } => {
                    match (self.require_constant(value, HINT)?, placeholder.kind()) {
                        (Constant::Text(known), _) => placeholder.write_text(&mut text, known),
                        (known, Some(Kind::Int)) => {
                            placeholder.write_int(&mut text, known.number()?.as_int())
                        }
                        (known, _) => placeholder.write_float(&mut text, known.number()?.as_float()),
                    }
                }
            }
            if text.len() > limits::FILLED_TEXT_BYTES {
                let message = format!(
                    "with its braces filled in, this is longer than {} bytes",
                    limits::FILLED_TEXT_BYTES
                );
                self.report(codes::LIMIT_EXCEEDED.at(span, message));
                return None;
            }
        }
        Some(text)
    }

    /// For where a text is kept, compared or used as an id. Only those that the program spells out can be.
    pub(super) fn spelt_text(&mut self, value: Expression<'a>) -> Expression<'a> {
        if value.ty != Ty::MadeText {
            return value;
        }
        let made = codes::WRONG_TYPE.at(value.span, "this text is made while the script runs");
        let made = made.with_label("so it can only be shown, or passed as a `text`");
        self.report(made.with_hint("keep or compare the values that it is made from instead"));
        Expression::placeholder(Ty::Text, value.span)
    }

    pub(super) fn comparison_of_texts(
        &mut self,
        comparison: Comparison,
        left: Expression<'a>,
        right: Expression<'a>,
        span: Span,
    ) -> Expression<'a> {
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            let ordered = codes::UNSUPPORTED_OPERATOR.at(span, "texts have no order");
            self.report(ordered.with_hint("they are compared with `==` and `!=`"));
            return Expression::mistake(span);
        }
        let (left, right) = (self.spelt_text(left), self.spelt_text(right));
        let compared = self.binary(BinaryOperator::Compare(comparison), left, right, span);
        self.evaluate(&compared).map_or(compared, |known: Value| Expression::number(known, span))
    }

    /// A value of any type, where a declared id needs no quotes.
    pub(super) fn value_or_id(&mut self, written: &tree::Expression) -> Expression<'a> {
        if let tree::ExpressionKind::Name(word) = written.kind {
            let name = self.read(word);
            if self.look_up(name).is_none()
                && !self.is_function(name.text)
                && self.environment.knows_id(name.text)
            {
                self.note(name, Target::Id);
                return Expression { ty: Ty::Id, ..Expression::text(name.text, name.span) };
            }
        }
        self.value(written)
    }

    /// The text that a name stands for, if it is that of a variable, a constant or a function which has one.
    fn named_text(&mut self, word: Word) -> Option<Expression<'a>> {
        let name = self.read(word);
        let Some((value, target)) = self.look_up(name) else {
            let call = tree::Call::bare(word);
            return if self.gives_text(name.text) { self.value_of_call(&call, name.span) } else { None };
        };
        let text = match value.ty {
            Ty::Text | Ty::Id | Ty::MadeText => value,
            Ty::Unknown => Expression::placeholder(Ty::Text, name.span),
            _ => return None,
        };
        self.note(name, target);
        Some(text)
    }

    /// An argument for a text parameter. A bare word that has no text must be a declared id, or an axis.
    pub(super) fn text_argument(&mut self, written: &tree::Expression) -> Expression<'a> {
        self.text_argument_naming(written, "")
    }

    /// The same, for a parameter that says what kind of thing it names.
    pub(super) fn text_argument_naming(
        &mut self,
        written: &tree::Expression,
        category: &'a str,
    ) -> Expression<'a> {
        match &written.kind {
            tree::ExpressionKind::Text { text, holes } if holes.is_empty() => {
                self.note(self.read(*text), Target::Argument { category });
                self.plain_text(*text, holes)
            }
            tree::ExpressionKind::Name(word) => {
                if let Some(text) = self.named_text(*word) {
                    return text;
                }
                let name = self.read(*word);
                let is_axis = ["x", "y", "z"].iter().any(|axis| axis.eq_ignore_ascii_case(name.text));
                if is_axis {
                    return Expression::text(name.text, name.span);
                }
                if !self.environment.knows_id(name.text) && self.look_up(name).is_some() {
                    return self.worked_out_text(written);
                }
                self.check_declared_id(name);
                Expression::text(name.text, name.span)
            }
            _ => self.worked_out_text(written),
        }
    }

    fn worked_out_text(&mut self, written: &tree::Expression) -> Expression<'a> {
        let value = self.value(written);
        if value.ty.is_text() {
            // The callee may need it as a constant.
            return self
                .constant_of(&value)
                .map_or(value.clone(), |known| known.into_expression(value.ty, value.span));
        }
        if value.ty != Ty::Unknown {
            let hint = match value.ty {
                Ty::Enum(_) => {
                    format!("for the value's name, write `\"{{{}}}\"`", self.source.slice(written.span))
                }
                _ => "put it in quotes".to_owned(),
            };
            let wrong = codes::WRONG_TYPE.at(written.span, "expected an id or a plain text");
            self.report(wrong.with_label("not text").with_hint(hint));
        }
        Expression::placeholder(Ty::Text, written.span)
    }

    /// The id before `->` or `.`, or `None` after a mistake.
    pub(super) fn owner(&mut self, written: &tree::Expression) -> Option<Expression<'a>> {
        let tree::ExpressionKind::Name(word) = written.kind else {
            return Some(self.worked_out_text(written));
        };
        let name = self.read(word);
        if name.is_quoted() {
            self.note(name, Target::Id);
        } else if let Some(text) = self.named_text(word) {
            return Some(text);
        } else if !self.check_declared_id(name) {
            return None;
        }
        Some(Expression::text(name.text, name.span))
    }

    fn check_declared_id(&mut self, name: Name<'a>) -> bool {
        if self.environment.knows_id(name.text) {
            self.note(name, Target::Id);
            return true;
        }
        if !self.parsed.may_have_lost(self.frame.file, name.text) {
            let similar = self.ids.nearest(name.text, self.environment.ids());
            let hint = habits::hint_for_name(name.text)
                .unwrap_or("put it in quotes, or declare it with `object` or `id`");
            self.report(
                codes::UNKNOWN_ID
                    .at(name.span, format!("`{}` is not a declared id", name.text))
                    .with_label("unknown id")
                    .with_hint(hint)
                    .suggesting(similar),
            );
        }
        false
    }
}
