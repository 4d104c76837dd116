//! Expressions and their types.

use super::Checker;
use super::conversion::converted;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::diagnostic::codes;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{BinaryOperator, Expression, ExpressionKind, Ty};
use crate::compiler::syntax::dialect::habits;
use crate::compiler::syntax::dialect::tree::{self, Word};

impl<'a> Checker<'a, '_> {
    /// A value of any type.
    pub(super) fn value(&mut self, written: &tree::Expression) -> Expression<'a> {
        let span = written.span;
        match self.nested(span, |checker| checker.expression(written)).flatten() {
            Some(value) => Expression { span, ..value },
            None => Expression::mistake(span),
        }
    }

    /// `None` after a mistake.
    fn expression(&mut self, written: &tree::Expression) -> Option<Expression<'a>> {
        let span = written.span;
        let (kind, ty) = match &written.kind {
            tree::ExpressionKind::Number(value) => return Some(Expression::number(*value, span)),
            tree::ExpressionKind::Text { text, holes } => return Some(self.plain_text(*text, holes)),
            tree::ExpressionKind::Name(name) => return self.named(*name),
            tree::ExpressionKind::Call(call) => return self.value_of_call(call, span),
            tree::ExpressionKind::Negate(operand) => return Some(self.negation(operand, span)),
            tree::ExpressionKind::Binary { operator, left, right } => {
                return Some(self.operation(*operator, left, right, span));
            }
            tree::ExpressionKind::Member { owner, name } => return self.member(owner, *name, span),
            tree::ExpressionKind::Index { array, index } => return self.element(array, index, span),
            tree::ExpressionKind::List(elements) => return self.array_of_own_type(elements, span),
            tree::ExpressionKind::Cast { ty, operand } => {
                (ExpressionKind::Cast(Box::new(self.number_or_enum(operand))), Ty::Number(*ty))
            }
            tree::ExpressionKind::Not(operand) => {
                (ExpressionKind::Not(Box::new(self.number(operand))), Ty::SHORT)
            }
            tree::ExpressionKind::Unreadable => return None,
        };
        Some(Expression { kind, ty, span })
    }

    /// A variable, a constant, or a call without parentheses.
    fn named(&mut self, word: Word) -> Option<Expression<'a>> {
        let name = self.read(word);
        if let Some((value, target)) = self.look_up(name) {
            self.note(name, target);
            return Some(value);
        }
        if self.is_function(name.text) {
            return self.value_of_call(&tree::Call::bare(word), name.span);
        }
        self.report_unknown(name, "variable");
        None
    }

    fn negation(&mut self, operand: &tree::Expression, span: Span) -> Expression<'a> {
        let operand = self.number(operand);
        let negated = Expression { ty: operand.ty, kind: ExpressionKind::Negate(Box::new(operand)), span };
        // `-32768` is a short, though `32768` is not.
        Expression { ty: self.evaluate(&negated).map_or(negated.ty, Ty::of), ..negated }
    }

    fn operation(
        &mut self,
        operator: BinaryOperator,
        left: &tree::Expression,
        right: &tree::Expression,
        span: Span,
    ) -> Expression<'a> {
        let follows_comparison = !left.is_in_parentheses
            && matches!(left.kind, tree::ExpressionKind::Binary { operator: BinaryOperator::Compare(_), .. });
        if follows_comparison && matches!(operator, BinaryOperator::Compare(_)) {
            let chained = codes::UNSUPPORTED_OPERATOR.at(span, "comparisons cannot be chained");
            self.report(chained.with_hint("write `a < b and b < c`"));
        }
        if let BinaryOperator::Compare(comparison) = operator {
            return self.comparison(comparison, left, right, span);
        }
        let is_text = |side: &tree::Expression| matches!(side.kind, tree::ExpressionKind::Text { .. });
        if operator == BinaryOperator::Arithmetic(Operator::Add) && (is_text(left) || is_text(right)) {
            self.report(codes::WRONG_TYPE.at(span, "`+` adds only numbers").with_hint(habits::JOINING));
            return Expression::mistake(span);
        }
        let left = self.number(left);
        let is_decided = match operator {
            BinaryOperator::And => self.truth_of(&left) == Some(false),
            BinaryOperator::Or => self.truth_of(&left) == Some(true),
            _ => false,
        };
        let right = self.ruled_out_if(is_decided, |checker| checker.number(right));
        self.binary(operator, left, right, span)
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        left: &tree::Expression,
        right: &tree::Expression,
        span: Span,
    ) -> Expression<'a> {
        let left = self.value(left);
        let right = match left.ty {
            Ty::Number(_) => self.number(right),
            Ty::Enum(_) => self.value_for(right, left.ty),
            Ty::Handle(_) => {
                if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
                    let ordered = codes::UNSUPPORTED_OPERATOR.at(span, "handles have no order");
                    self.report(ordered.with_hint("they are compared with `==` and `!=`"));
                }
                self.value_for(right, left.ty)
            }
            Ty::Text | Ty::Id | Ty::MadeText => {
                let right = self.text_argument(right);
                return self.comparison_of_texts(comparison, left, right, span);
            }
            Ty::Unknown => {
                self.value_or_id(right);
                return Expression::placeholder(Ty::SHORT, span);
            }
            Ty::Record(_) | Ty::Array(_) | Ty::Nothing => {
                let message = format!("a `{}` cannot be compared", self.types.name(left.ty));
                let whole = codes::WRONG_TYPE.at(left.span, message);
                self.report(whole.with_hint("compare its fields or its elements, one by one"));
                return Expression::mistake(span);
            }
        };
        self.binary(BinaryOperator::Compare(comparison), left, right, span)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        mut left: Expression<'a>,
        mut right: Expression<'a>,
        span: Span,
    ) -> Expression<'a> {
        let widest = left.ty.stored_as().max(right.ty.stored_as());
        if operator == BinaryOperator::Remainder && widest == Type::Float {
            let float = if left.ty == Ty::FLOAT { left.span } else { right.span };
            let wrong = codes::WRONG_TYPE.at(float, "`%` takes integers").with_label("this is a float");
            self.report(wrong.with_hint("write `long(x)`, or use `wrap` from `math`"));
        }
        if !matches!(operator, BinaryOperator::And | BinaryOperator::Or) {
            left = converted(left, widest.kind());
            right = converted(right, widest.kind());
        }
        let is_arithmetic = matches!(operator, BinaryOperator::Arithmetic(_) | BinaryOperator::Remainder);
        let ty = if is_arithmetic { Ty::Number(widest) } else { Ty::SHORT };
        Expression {
            kind: ExpressionKind::Binary { operator, left: Box::new(left), right: Box::new(right) },
            ty,
            span,
        }
    }
}
