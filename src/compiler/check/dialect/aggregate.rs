//! Arrays and records: making them, and taking their parts.

use super::Checker;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::diagnostic::codes;
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::checked::{BinaryOperator, Constant, Expression, ExpressionKind, Place, Target, Ty};
use crate::compiler::syntax::dialect::tree::{self, Word};

impl<'a> Checker<'a, '_> {
    /// `[a, b]` where a `ty` is wanted.
    pub(super) fn array_of_type(
        &mut self,
        written: &[tree::Expression],
        ty: Ty,
        span: Span,
    ) -> Expression<'a> {
        let Some(wanted) = self.types.as_array(ty) else { return Expression::mistake(span) };
        let elements = self.nested(span, |checker| {
            written.iter().map(|element| checker.value_for(element, wanted.element)).collect::<Vec<_>>()
        });
        if let Some(length) = wanted.length.filter(|&length| length as usize != written.len()) {
            let miscounted = codes::WRONG_TYPE.at(span, format!("expected an array of {length}"));
            let miscounted = miscounted.with_label(format!("this has {}", written.len()));
            self.report(
                miscounted.with_hint("give every element, or leave the length out, as in `name[] = [1, 2]`"),
            );
            return Expression::mistake(span);
        }
        // An element may have a length that `ty` leaves open.
        let is_open = self.types.as_array(wanted.element).is_some();
        let array =
            elements.and_then(|elements| self.array(elements, (!is_open).then_some(wanted.element), span));
        array.unwrap_or(Expression::mistake(span))
    }

    /// `[a, b]` where nothing says what type is wanted.
    pub(super) fn array_of_own_type(
        &mut self,
        written: &[tree::Expression],
        span: Span,
    ) -> Option<Expression<'a>> {
        let mut elements = Vec::with_capacity(written.len());
        for element in written {
            let value = self.value_or_id(element);
            elements.push(self.spelt_text(value));
        }
        self.array(elements, None, span)
    }

    /// Without an `element` type, the array has the widest of its elements'.
    fn array(
        &mut self,
        mut elements: Vec<Expression<'a>>,
        element: Option<Ty>,
        span: Span,
    ) -> Option<Expression<'a>> {
        let Some(first) = elements.first() else {
            let empty = codes::WRONG_TYPE.at(span, "an array has at least one element");
            self.report(
                empty.with_hint("an array never grows; `long name[10]` makes room for ten, which start at 0"),
            );
            return None;
        };
        let mut widest = element.unwrap_or(first.ty);
        if element.is_none() {
            for other in &elements {
                if other.ty != Ty::Unknown && widest != Ty::Id && self.fits(widest, other.ty, true) {
                    widest = other.ty;
                }
            }
            elements = elements.into_iter().map(|value| self.as_element(value, widest)).collect();
        }
        let ty = self.types.array_of(widest, Some(elements.len() as u32));
        if self.within_limits(ty, span) == Ty::Unknown {
            return None;
        }
        Some(self.list(elements, ty, span))
    }

    fn as_element(&mut self, value: Expression<'a>, ty: Ty) -> Expression<'a> {
        match (ty, value.ty) {
            (Ty::Number(number), Ty::Number(_)) => self.fit(value, number),
            _ => self.require_type(value, ty),
        }
    }

    /// A constant, if all the parts are.
    fn list(&mut self, parts: Vec<Expression<'a>>, ty: Ty, span: Span) -> Expression<'a> {
        if parts.iter().any(|part| part.ty == Ty::Unknown) {
            return Expression::placeholder(ty, span);
        }
        let constant =
            |(position, part)| Some(self.constant_of(part)?.stored_in(self.types.part(ty, position)));
        if let Some(table) = parts.iter().enumerate().map(constant).collect() {
            return Expression { kind: ExpressionKind::Table(table), ty, span };
        }
        for part in &parts {
            self.count_copy_of(part.ty);
        }
        Expression { kind: ExpressionKind::List(parts), ty, span }
    }

    /// `Stop(a, b)` or `Mood(number)`
    pub(super) fn construction(&mut self, ty: Ty, call: &tree::Call, span: Span) -> Option<Expression<'a>> {
        if let Some(declared) = self.types.as_enum(ty) {
            let count = declared.values.len() as u32;
            if !self.check_count(call, 1, &["number"]) {
                return None;
            }
            let number = self.position(&call.arguments[0], Some(count), &self.types.name(ty))?;
            return Some(Expression {
                kind: ExpressionKind::ToEnum { number: Box::new(number), count },
                ty,
                span,
            });
        }
        let fields = self.types.as_record(ty)?.fields.clone();
        let names: Vec<_> = fields.iter().map(|field| field.name.text).collect();
        if !self.check_count(call, names.len(), &names) {
            return None;
        }
        let parts =
            call.arguments.iter().zip(fields).map(|(part, field)| self.value_for(part, field.ty)).collect();
        Some(self.list(parts, ty, span))
    }

    /// An array, or the name of an enum for all its values.
    pub(super) fn collection(&mut self, written: &tree::Expression) -> Expression<'a> {
        if let tree::ExpressionKind::Name(word) = written.kind
            && !self.look_up(self.read(word)).is_some_and(|(value, _)| matches!(value.ty, Ty::Array(_)))
            && let Some(ty @ Ty::Enum(_)) = self.enum_named(word)
            && let Some(declared) = self.types.as_enum(ty)
        {
            let numbers = declared.numbers.clone();
            let ty = self.types.array_of(ty, Some(numbers.len() as u32));
            return Constant::List(numbers).into_expression(ty, written.span);
        }
        let value = self.value(written);
        self.require_array(value)
    }

    pub(super) fn require_array(&mut self, value: Expression<'a>) -> Expression<'a> {
        if let Ty::Array(_) | Ty::Unknown = value.ty {
            return value;
        }
        let plain = codes::WRONG_TYPE.at(value.span, "expected an array");
        self.report(plain.with_label(format!("this is a `{}`", self.types.name(value.ty))));
        Expression::mistake(value.span)
    }

    /// `len(array)`, which does not work its argument out.
    pub(super) fn length(&mut self, call: &tree::Call, span: Span) -> Option<Expression<'a>> {
        if !self.check_count(call, 1, &["array"]) {
            return None;
        }
        let array = self.collection(&call.arguments[0]);
        Some(match self.types.as_array(array.ty).and_then(|array| array.length) {
            Some(length) => Expression::number(Value::Int(length as i32), span),
            None => Expression::placeholder(Ty::SHORT, span),
        })
    }

    /// `array[index]`
    pub(super) fn element(
        &mut self,
        array: &tree::Expression,
        index: &tree::Expression,
        span: Span,
    ) -> Option<Expression<'a>> {
        let array = self.value(array);
        let array = self.require_array(array);
        let Some(shape) = self.types.as_array(array.ty) else {
            self.value(index);
            return Some(Expression::placeholder(Ty::Unknown, span));
        };
        let index = self.position(index, shape.length, self.source.slice(array.span))?;
        if self.evaluate(&index).is_none() && !index.has_placeholder() {
            self.check_own_aggregate(&array);
        }
        Some(self.element_at(array, index, span))
    }

    /// An index into `whole`, which has `count` elements or values.
    fn position(
        &mut self,
        written: &tree::Expression,
        count: Option<u32>,
        whole: &str,
    ) -> Option<Expression<'a>> {
        let index = self.number_or_enum(written);
        let index = self.fit(index, Type::Long);
        if let (Some(count), Some(known)) = (count, self.evaluate(&index))
            && !(0..count as i32).contains(&known.as_int())
            && !self.frame.is_ruled_out
        {
            let outside =
                codes::INDEX_OUT_OF_RANGE.at(index.span, format!("{known} is out of range for `{whole}`"));
            let hint = if known.as_int() < 0 {
                format!("an index does not count from the end; the last is {}", count - 1)
            } else {
                format!("counting starts at 0, so the last is {}", count - 1)
            };
            self.report(outside.with_label(format!("it has {count}")).with_hint(hint));
            return None;
        }
        Some(index)
    }

    pub(super) fn element_at(
        &self,
        array: Expression<'a>,
        index: Expression<'a>,
        span: Span,
    ) -> Expression<'a> {
        let ty = self.types.part(array.ty, 0);
        self.folded(Expression {
            kind: ExpressionKind::Index { array: Box::new(array), index: Box::new(index) },
            ty,
            span,
        })
    }

    /// `record.name`
    pub(super) fn field(&mut self, record: Expression<'a>, name: Word, span: Span) -> Option<Expression<'a>> {
        let (name, declared) = (self.read(name), self.types.as_record(record.ty)?);
        let Some(&position) = declared.positions.get(name.text) else {
            let message = format!("a `{}` has no field `{}`", declared.name.text, name.text);
            let similar = self.ids.nearest(name.text, declared.positions.names());
            let unknown = codes::UNKNOWN_MEMBER
                .at(name.span, message)
                .with_related(declared.name.span, "declared here");
            self.report(unknown.with_label("unknown field").suggesting(similar));
            return None;
        };
        let field = declared.fields[position];
        self.note(name, Target::Component { declared_at: field.name.span });
        let kind = ExpressionKind::Field { record: Box::new(record), position };
        Some(self.folded(Expression { kind, ty: field.ty, span }))
    }

    /// A part of a constant is a constant too, so it can be an id before `.` or stand in braces.
    fn folded(&self, part: Expression<'a>) -> Expression<'a> {
        if let ExpressionKind::Placeholder = part.whole().kind {
            return Expression::placeholder(part.ty, part.span);
        }
        match self.constant_of(&part) {
            Some(known) => known.into_expression(part.ty, part.span),
            None => part,
        }
    }

    /// The text that `{mood}` shows.
    pub(super) fn name_of_enum_value(&mut self, mut value: Expression<'a>) -> Expression<'a> {
        let span = value.span;
        let Some(declared) = self.types.as_enum(value.ty) else { return Expression::mistake(span) };
        let (names, count) = (declared.names.clone(), declared.values.len() as u32);
        // A global may come from a save that had more values. Such a one shows as the first, and does not fault.
        if let ExpressionKind::Load(Place::Shared(_)) = value.kind {
            let read = value.clone();
            for (comparison, bound) in [(Comparison::GreaterOrEqual, 0), (Comparison::Less, count as i32)] {
                let bound = Expression::number(Value::Int(bound), span);
                let holds = self.binary(BinaryOperator::Compare(comparison), read.clone(), bound, span);
                value = self.binary(BinaryOperator::Arithmetic(Operator::Multiply), value, holds, span);
            }
        }
        let ty = self.types.array_of(Ty::Text, Some(count));
        self.element_at(Constant::List(names).into_expression(ty, span), value, span)
    }

    /// Adds the code that copies or clears a value of that type to the size of this script or function.
    pub(super) fn count_copy_of(&mut self, ty: Ty) {
        /// A longer column is copied in a loop, which is about as large as this many stores.
        const PER_COLUMN: usize = 8;
        if ty.is_aggregate() {
            let size = self.types.size(ty);
            self.frame.findings.size += size.cells.min(size.columns * PER_COLUMN);
        }
    }
}
