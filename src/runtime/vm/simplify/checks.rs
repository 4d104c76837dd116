//! Removes checks of an index that cannot fail. It follows the range of each int along a straight run of steps.

use std::collections::VecDeque;

use super::remove;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::value::Kind;
use crate::runtime::bytecode::Collection;
use crate::runtime::vm::instruction::{Operand, Register, RegisterCode, Step};

/// Older ranges are forgotten, which keeps the pass linear.
const REMEMBERED: usize = 12;

pub(super) fn remove_needless(code: &mut RegisterCode, is_target: &[bool]) {
    if !code.steps.iter().any(|step| matches!(step, Step::Check(..))) {
        return;
    }
    let mut known = Known::default();
    for index in 0..code.steps.len() {
        if is_target[index] {
            known.0.clear();
        }
        let step = code.steps[index];
        if let Step::Check(operand, count, of) = step {
            let range = known.range(operand);
            if range.low >= 0 && range.high < count.into() {
                remove(&mut code.steps, index);
            } else if let Step::LoadElement(_, _, array, next) = code.steps[index + 1]
                && (next, array.length, of) == (operand, count, Collection::Array)
                && !is_target[index + 1]
            {
                // The load makes the same check, so it can fail in this one's name.
                code.origins[index + 1] = code.origins[index];
                remove(&mut code.steps, index);
            }
        }
        known.learn(step);
    }
}

/// Both ends are included.
#[derive(Clone, Copy)]
struct Range {
    low: i64,
    high: i64,
}

impl Range {
    const ANY: Range = Range { low: i32::MIN as i64, high: i32::MAX as i64 };

    /// Of `self operator other`.
    fn after(self, operator: Operator, other: Range) -> Range {
        let (low, high) = match operator {
            Operator::Add => (self.low + other.low, self.high + other.high),
            Operator::Subtract => (self.low - other.high, self.high - other.low),
            Operator::Multiply if self.low >= 0 && other.low >= 0 => {
                (self.low * other.low, self.high * other.high)
            }
            Operator::Multiply | Operator::Divide => return Range::ANY,
        };
        let could_wrap = low < Range::ANY.low || high > Range::ANY.high;
        if could_wrap { Range::ANY } else { Range { low, high } }
    }
}

/// The ranges of the registers that were learnt last, with the newest first.
#[derive(Default)]
struct Known(VecDeque<(Register, Range)>);

impl Known {
    fn range(&self, operand: Operand) -> Range {
        match operand {
            Operand::Constant(bits) => {
                Range { low: bits.cast_signed().into(), high: bits.cast_signed().into() }
            }
            Operand::Register(register) => {
                self.0.iter().find(|(known, _)| *known == register).map_or(Range::ANY, |&(_, range)| range)
            }
        }
    }

    /// Takes in what holds once `step` has gone on to the next.
    fn learn(&mut self, step: Step) {
        match step {
            Step::Request(_) => self.0.clear(),
            Step::Check(index, count, _) => self.limit(index, 0, i64::from(count) - 1),
            Step::LoadElement(to, _, array, index) => {
                self.limit(index, 0, i64::from(array.length) - 1);
                self.set(to, Range::ANY);
            }
            Step::StoreElement(array, [index, _]) => {
                self.limit(index, 0, i64::from(array.length) - 1);
                self.0.retain(|&(register, _)| !array.contains(register));
            }
            Step::Unless(comparison, Kind::Int, [a, b], _) => {
                let Range { low, high } = self.range(b);
                match comparison {
                    Comparison::Less => self.limit(a, i64::MIN, high - 1),
                    Comparison::LessOrEqual => self.limit(a, i64::MIN, high),
                    Comparison::Greater => self.limit(a, low + 1, i64::MAX),
                    Comparison::GreaterOrEqual => self.limit(a, low, i64::MAX),
                    Comparison::Equal | Comparison::NotEqual => {}
                }
            }
            Step::Copy(to, from) => self.set(to, self.range(from)),
            Step::Arithmetic(to, operator, Kind::Int, [a, b]) => {
                self.set(to, self.range(a).after(operator, self.range(b)));
            }
            Step::WithProduct(to, operator, Kind::Int, [a, b, c]) => {
                let product = self.range(b).after(Operator::Multiply, self.range(c));
                self.set(to, self.range(a).after(operator, product));
            }
            _ if let Some((to, _)) = step.output() => self.set(to, Range::ANY),
            _ => {}
        }
    }

    fn limit(&mut self, operand: Operand, low: i64, high: i64) {
        let range = self.range(operand);
        let range = Range { low: range.low.max(low), high: range.high.min(high) };
        // An empty range means that what follows is never reached.
        if let Operand::Register(register) = operand
            && range.low <= range.high
        {
            self.set(register, range);
        }
    }

    fn set(&mut self, register: Register, range: Range) {
        self.0.retain(|&(known, _)| known != register);
        self.0.truncate(REMEMBERED - 1);
        self.0.push_front((register, range));
    }
}
