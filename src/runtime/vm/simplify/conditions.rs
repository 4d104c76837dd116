//! The dialect writes a cheap `a and b` as a product of comparisons. One branch for each is fewer steps.

use super::remove;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::value::Kind;
use crate::runtime::vm::instruction::{Operand, Step};

/// How many steps before a branch are searched.
const REACH: usize = 32;

pub(super) fn split_conjunctions(steps: &mut [Step], is_target: &[bool]) {
    for branch in 0..steps.len() {
        let Step::Unless(Comparison::NotEqual, Kind::Int, [condition, Operand::Constant(0)], target) =
            steps[branch]
        else {
            continue;
        };
        let Some(parts) = parts(steps, is_target, branch, condition) else { continue };
        for index in parts {
            match steps[index] {
                Step::Compare(_, comparison, kind, operands) => {
                    steps[index] = Step::Unless(comparison, kind, operands, target);
                }
                _ => remove(steps, index),
            }
        }
        remove(steps, branch);
    }
}

/// The products and comparisons that make up `condition`, if it is nothing else and every step among them may be skipped.
fn parts(steps: &[Step], is_target: &[bool], branch: usize, condition: Operand) -> Option<Vec<usize>> {
    if !condition.is_temporary() {
        return None;
    }
    let (mut wanted, mut parts) = (vec![condition], Vec::new());
    for index in (branch.saturating_sub(REACH)..branch).rev() {
        let step = steps[index];
        if is_target[index + 1] || !step.is_pure() {
            return None;
        }
        // A temporary is read once, so its last writer made it for the step that wants it.
        let result = Operand::Register(step.output()?.0);
        let Some(position) = wanted.iter().position(|&operand| operand == result) else { continue };
        wanted.swap_remove(position);
        match step {
            Step::Compare(..) => {}
            Step::Arithmetic(_, Operator::Multiply, Kind::Int, factors)
                if factors.into_iter().all(Operand::is_temporary) =>
            {
                wanted.extend(factors);
            }
            _ => return None,
        }
        parts.push(index);
        if wanted.is_empty() {
            return Some(parts);
        }
    }
    None
}
