//! Values that must be known when the script is compiled.

use super::Checker;
use crate::base::arithmetic::Operator;
use crate::base::diagnostic::codes;
use crate::base::value::{Type, Value};
use crate::compiler::checked::{self, BinaryOperator, Constant, Expression, ExpressionKind};
use crate::compiler::syntax::dialect::tree;

pub(super) enum ConstantState<'a> {
    BeingChecked,
    Known(Expression<'a>),
}

impl<'a> ConstantState<'a> {
    pub(super) fn known(self) -> Option<Expression<'a>> {
        if let ConstantState::Known(value) = self { Some(value) } else { None }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn constant_of(&self, expression: &Expression<'a>) -> Option<Constant<'a>> {
        checked::evaluate(expression, &self.instances.functions)
    }

    /// The value of a constant number.
    pub(super) fn evaluate(&self, expression: &Expression<'a>) -> Option<Value> {
        self.constant_of(expression)?.number()
    }

    /// Whether a condition holds, if it is constant.
    pub(super) fn truth_of(&self, condition: &Expression<'a>) -> Option<bool> {
        Some(self.evaluate(condition)?.as_float() != 0.0)
    }

    /// Does `work` on code that a constant condition may keep from ever running.
    pub(super) fn ruled_out_if<T>(&mut self, is_ruled_out: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.is_ruled_out;
        self.frame.is_ruled_out |= is_ruled_out;
        let done = work(self);
        self.frame.is_ruled_out = outer;
        done
    }

    /// A constant is checked when it is first needed, so constants can stand in any order.
    pub(super) fn constant(&mut self, constant: &tree::Constant) -> Expression<'a> {
        let name = self.read(constant.name);
        match self.constants.get(&name.span.start) {
            Some(ConstantState::Known(value)) => return value.clone(),
            Some(ConstantState::BeingChecked) => {
                let message = format!("the value of `{}` depends on itself", name.text);
                self.report(codes::RECURSION.at(name.span, message));
                return Expression::mistake(name.span);
            }
            None => self.constants.insert(name.span.start, ConstantState::BeingChecked),
        };
        let value = self.at_top_level(name.span, |checker| {
            let value = checker.value_or_id(&constant.value);
            let hint = "a constant is made of numbers, operators and other constants";
            Some(checker.require_constant(&value, hint)?.into_expression(value.ty, value.span))
        });
        let value = value.unwrap_or(Expression::mistake(name.span));
        self.constants.insert(name.span.start, ConstantState::Known(value.clone()));
        value
    }

    /// An integer that must be known now.
    pub(super) fn constant_integer(&mut self, written: &tree::Expression, hint: &str) -> Option<i32> {
        let value = self.number_for(written, Type::Long);
        let known = self.require_constant(&value, hint)?.number()?;
        (value.ty != checked::Ty::Unknown).then_some(known.as_int())
    }

    /// The value that a global or a script's local starts with.
    pub(super) fn initial_value(&mut self, value: &Expression<'a>) -> Option<Constant<'a>> {
        const HINT: &str = "this is set once, before the first run; to work it out each frame, assign it on a line of its own";
        self.require_constant(value, HINT)
    }

    /// `None` also for a value that depends on arguments which are not known yet. That is no mistake.
    pub(super) fn require_constant(&mut self, value: &Expression<'a>, hint: &str) -> Option<Constant<'a>> {
        let known = self.constant_of(value);
        if known.is_none() && !value.has_placeholder() {
            if value.any(&|part| self.divides_by_zero(part)) {
                let undefined = codes::WRONG_TYPE.at(value.span, "this constant divides by zero");
                self.report(undefined.with_label("so it has no value"));
                return None;
            }
            let varying = codes::WRONG_TYPE.at(self.varying_part(value).span, "this is not a constant");
            self.report(varying.with_label("not known until the script runs").with_hint(hint));
        }
        known
    }

    fn divides_by_zero(&self, value: &Expression<'a>) -> bool {
        let ExpressionKind::Binary { operator, right, .. } = &value.kind else { return false };
        matches!(operator, BinaryOperator::Arithmetic(Operator::Divide) | BinaryOperator::Remainder)
            && self.truth_of(right) == Some(false)
    }

    /// In an array or a record that is written out, the first part that is not constant.
    fn varying_part<'e>(&self, value: &'e Expression<'a>) -> &'e Expression<'a> {
        let ExpressionKind::List(parts) = &value.kind else { return value };
        parts
            .iter()
            .find(|part| self.constant_of(part).is_none())
            .map_or(value, |part| self.varying_part(part))
    }
}
