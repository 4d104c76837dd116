//! Makes steps of the words that compute, and joins a step to the one before it where one can do for both.

use super::Translator;
use crate::base::arithmetic::{Operator, Unary};
use crate::base::value::Kind;
use crate::runtime::vm::instruction::{Operand, Step};
use crate::runtime::vm::link::{Linked, Stack};

impl Translator<'_> {
    pub(super) fn unary(&mut self, unary: Unary) -> Linked<()> {
        let operand = self.pop_operand()?;
        if let Operand::Constant(bits) = operand
            && let Ok(result) = unary.on_bits(bits)
        {
            self.push(Operand::Constant(result));
        } else if unary == Unary::Narrow && matches!(self.producer_of(operand), Some(Step::Compare(..))) {
            // It is 0 or 1, which a short holds as it is.
            self.push(operand);
        } else {
            self.compute(Step::Unary(self.next_temporary(), unary, operand));
        }
        Ok(())
    }

    pub(super) fn arithmetic(&mut self, operator: Operator, kind: Kind, left: Operand, right: Operand) {
        let to = self.next_temporary();
        if matches!(operator, Operator::Add | Operator::Subtract)
            && let Some([b, c]) = self.take_product(right, kind)
        {
            if operator == Operator::Subtract && kind == Kind::Int && self.try_remainder(left, [b, c]) {
                return;
            }
            self.compute(Step::WithProduct(to, operator, kind, [left, b, c]));
        } else if operator == Operator::Add
            && let Some([b, c]) = self.take_product(left, kind)
        {
            self.compute(Step::WithProduct(to, operator, kind, [right, b, c]));
        } else {
            self.compute(Step::Arithmetic(to, operator, kind, [left, right]));
        }
    }

    /// If the last step makes `operand` by multiplying, takes that step back and gives its factors.
    fn take_product(&mut self, operand: Operand, kind: Kind) -> Option<[Operand; 2]> {
        let Step::Arithmetic(_, Operator::Multiply, multiplied, factors) = *self.producer_of(operand)? else {
            return None;
        };
        if multiplied != kind || matches!(factors, [Operand::Constant(_), Operand::Constant(_)]) {
            return None;
        }
        self.code.steps.pop();
        self.code.origins.pop();
        Some(factors)
    }

    /// If `dividend - factors` is `a - a / b * b`, makes a remainder of the division. Says whether it did.
    fn try_remainder(&mut self, dividend: Operand, factors: [Operand; 2]) -> bool {
        let to = self.next_temporary();
        for [quotient, divisor] in [factors, [factors[1], factors[0]]] {
            if let Some(last) = self.producer_of(quotient)
                && let Step::Arithmetic(_, Operator::Divide, Kind::Int, operands) = *last
                && operands == [dividend, divisor]
                && !operands.into_iter().any(Operand::is_temporary)
            {
                *last = Step::Remainder(to, operands);
                self.push(Operand::Register(to));
                return true;
            }
        }
        false
    }
}
