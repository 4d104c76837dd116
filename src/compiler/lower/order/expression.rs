//! Expressions, worked out from left to right.

use super::{Orderer, Slot};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::{Kind, Type};
use crate::compiler::checked::{self, BinaryOperator, ExpressionKind, Ty};
use crate::compiler::lower::flow::Flows;
use crate::compiler::optimize::evaluate;
use crate::compiler::probes::with_mark_of;
use crate::compiler::typed::{Choice, Expression, Place, Term, Text, Variable};
use crate::runtime::bytecode::Collection;

/// A value, with the statements that must run before it is read.
pub(super) struct Pending<'a> {
    pub(super) needed: Flows<'a>,
    pub(super) value: Expression<'a>,
}

impl<'a, 't> Orderer<'a, 't, '_> {
    /// A conversion that the checker added is left to whatever uses the value, so that a value which has to be kept
    /// is kept in its own type.
    pub(super) fn expression(
        &mut self,
        written: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        let span = written.span;
        self.pools.note_type(written.ty);
        let value = match &written.kind {
            ExpressionKind::Number(value) => Expression::constant(*value, span),
            ExpressionKind::Compose(text) => {
                Expression { term: Term::Compose(Box::new(self.message(text, out))), kind: Kind::Int, span }
            }
            ExpressionKind::Text(text) => Expression::constant(self.pools.number_of(text), span),
            ExpressionKind::Index { .. } | ExpressionKind::Field { .. } => {
                let location = self.location(written, out);
                self.load(&location, span)
            }
            ExpressionKind::OldValue if let Some(target) = self.assigned.clone() => self.load(&target, span),
            ExpressionKind::ToEnum { number, count } => {
                folded(self.expression(number, out).converted(Kind::Int).bounded_in(Collection::Enum, *count))
            }
            // Only the lints see code with these, and they must not take one for a constant.
            ExpressionKind::Placeholder
            | ExpressionKind::OldValue
            | ExpressionKind::Table(_)
            | ExpressionKind::List(_) => self.locals.persistent("unknown", written.ty.stored_as()).load(span),
            ExpressionKind::Load(checked::Place::Shared(variable)) => variable.load(span),
            ExpressionKind::Load(checked::Place::Local(id)) => {
                self.read(self.frame.slots[id.0].clone(), span)
            }
            ExpressionKind::Convert(operand) => self.expression(operand, out),
            ExpressionKind::Cast(operand) => {
                let value = self.expression(operand, out);
                self.cast(value, written.ty.stored_as(), "whole", out)
            }
            ExpressionKind::Negate(operand) => folded(self.expression(operand, out).negated()),
            ExpressionKind::Not(operand) => self.expression(operand, out).logical_not(),
            ExpressionKind::Binary { operator, left, right } => self.binary(*operator, left, right, out),
            ExpressionKind::EngineCall { .. } | ExpressionKind::Call { .. } => {
                self.call(written, out).unwrap_or(Expression::int(0, span))
            }
        };
        Expression { span: with_mark_of(value.span, span), ..value }
    }

    pub(super) fn read(&mut self, slot: Slot<'a>, span: Span) -> Expression<'a> {
        match slot {
            Slot::Variable(variable) => variable.load(span),
            Slot::Aggregate(location) => self.load(&location, span),
            Slot::Number(value) => Expression::constant(value, span),
            Slot::Text(text) => Expression::constant(self.pools.number_of(text), span),
        }
    }

    /// A text that needs no number, since it is known.
    pub(super) fn known_text(&self, written: &checked::Expression<'a>) -> Option<&'a str> {
        match written.kind {
            ExpressionKind::Text(text) => Some(text),
            ExpressionKind::Placeholder => Some(""),
            ExpressionKind::Load(checked::Place::Local(id))
                if let Slot::Text(text) = self.frame.slots[id.0] =>
            {
                Some(text)
            }
            _ => None,
        }
    }

    /// The text with that number. Its candidates are found once the whole script is lowered.
    pub(super) fn text_numbered(&self, number: Expression<'a>) -> Text<'a> {
        match evaluate(&number) {
            Some(known) => Text::Known(self.pools.text(known)),
            None => Text::Chosen(Box::new(Choice { number, candidates: [].into() })),
        }
    }

    /// A value to branch on. Unlike in MWScript, -0.0 is false.
    pub(super) fn condition(
        &mut self,
        written: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        let value = self.expression(written, out);
        if value.kind == Kind::Float { value.truth() } else { value }
    }

    pub(super) fn pending(&mut self, written: &'t checked::Expression<'a>) -> Pending<'a> {
        let mut needed = Vec::new();
        let value = self.expression(written, &mut needed);
        Pending { needed, value }
    }

    fn binary(
        &mut self,
        operator: BinaryOperator,
        left: &'t checked::Expression<'a>,
        right: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        let are_ids = left.ty == Ty::Id || right.ty == Ty::Id;
        let mut left = self.expression(left, out);
        let mut right = self.pending(right);
        if are_ids {
            left = self.pools.without_case(left);
            right.value = self.pools.without_case(right.value);
        }
        if let BinaryOperator::And | BinaryOperator::Or = operator {
            return self.short_circuit(operator, left.truth(), right, out);
        }
        if !right.needed.is_empty() {
            left = self.settle(left, out);
        }
        out.extend(right.needed);
        match operator {
            BinaryOperator::Arithmetic(operator) => left.with(operator, right.value),
            BinaryOperator::Compare(comparison) => left.compared(comparison, right.value),
            _ => self.remainder(left, right.value, out),
        }
    }

    fn short_circuit(
        &mut self,
        operator: BinaryOperator,
        left: Expression<'a>,
        Pending { mut needed, value: right }: Pending<'a>,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        let (span, right, is_and) = (left.span, right.truth(), operator == BinaryOperator::And);
        // Working the right side out needlessly then does no harm, and needs no branch.
        // Another object's local is different: reading it is a fault if the object is not there.
        let reads_member =
            right.any(&|part| matches!(part.term, Term::Load(Variable { place: Place::Member(_), .. })));
        if needed.is_empty() && right.is_pure() && !reads_member {
            if is_and {
                return left.with(Operator::Multiply, right);
            }
            return left.with(Operator::Add, right).compared_to(Comparison::Greater, 0);
        }
        let (site, result) = (self.site(span), self.locals.persistent("holds", Type::Short));
        needed.push(site.store(&result, right));
        let is_undecided = if is_and { result.load(span) } else { result.load(span).logical_not() };
        out.extend([site.store(&result, left), site.when(is_undecided, needed)]);
        result.load(span)
    }

    /// MWScript has none, so this is `a - a / b * b`, which reads each side twice.
    fn remainder(
        &mut self,
        left: Expression<'a>,
        right: Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        let span = left.span;
        let [dividend, divisor] = [left, right].map(|side| match folded(side) {
            plain @ Expression { term: Term::Constant(_) | Term::Load(_), .. } => plain,
            side => self.spill("value", side.kind.widest_type(), side, out).load(span),
        });
        let whole =
            dividend.clone().with(Operator::Divide, divisor.clone()).with(Operator::Multiply, divisor);
        dividend.with(Operator::Subtract, whole)
    }

    /// MWScript drops a fraction or cuts a short only by storing, so this may go through a local.
    pub(super) fn cast(
        &mut self,
        value: Expression<'a>,
        ty: Type,
        purpose: &'a str,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        let span = value.span;
        if let Some(known) = evaluate(&value) {
            return Expression::constant(known.stored_in(ty), span);
        }
        let is_short = matches!(
            value.term,
            Term::Compare(..) | Term::Load(Variable { ty: Type::Short, place: Place::Local(_) })
        ) || matches!(&value.term, Term::Element(element) if element.ty == Type::Short);
        let fits = match ty {
            Type::Short => is_short,
            Type::Long => value.kind == Kind::Int,
            Type::Float => true,
        };
        if fits { value.converted(ty.kind()) } else { self.spill(purpose, ty, value, out).load(span) }
    }

    /// The same value, in a form that the statements that come next cannot change. Those have been made already, so
    /// its local must be none that they have used and released.
    pub(super) fn settle(&mut self, value: Expression<'a>, out: &mut Flows<'a>) -> Expression<'a> {
        self.settle_as("earlier", value, out)
    }

    /// The same, with a name for the hidden local.
    pub(super) fn settle_as(
        &mut self,
        purpose: &'a str,
        value: Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Expression<'a> {
        if self.locals.is_settled(&value) {
            return value;
        }
        let (variable, span) = (self.locals.persistent(purpose, value.kind.widest_type()), value.span);
        out.push(self.site(span).store(&variable, value));
        variable.load(span)
    }

    /// Makes values take effect from left to right, although the machine reads a call's last to first.
    pub(super) fn left_to_right(
        &mut self,
        list: Vec<Pending<'a>>,
        out: &mut Flows<'a>,
    ) -> Vec<Expression<'a>> {
        let last = |test: fn(&Pending) -> bool| list.iter().rposition(test).unwrap_or(0);
        let last_with_statements = last(|it| !it.needed.is_empty());
        let last_with_effect = last(|it| it.value.has_effect());
        let last_that_reads = last(|it| minds_effects(&it.value));
        let mut values = Vec::with_capacity(list.len());
        for (position, Pending { needed, value }) in list.into_iter().enumerate() {
            out.extend(needed);
            let has_effect = value.has_effect();
            let would_come_too_late = position < last_with_statements
                || position < last_with_effect && (has_effect || minds_effects(&value))
                || position < last_that_reads && has_effect;
            values.push(if would_come_too_late { self.settle(value, out) } else { value });
        }
        values
    }
}

/// Whether it matters that it is worked out before a call, or after one.
fn minds_effects(value: &Expression) -> bool {
    value.reads_shared_variable() || value.checks_index()
}

/// A constant, if the value is known.
pub(super) fn folded(value: Expression) -> Expression {
    match evaluate(&value) {
        Some(known) => Expression::constant(known, value.span),
        None => value,
    }
}
