//! Runs the 16-bit machine's code. Verifying fixes the stack's depth at each word, so each place in it is a
//! register, and calls and messages are linked once, as they are for the word format.

#[cfg(test)]
mod tests;
mod verify;

use std::cmp::Ordering;

use super::fault::Cause;
use super::instruction::{Cells, Register};
use super::site::{CallSite, MessageSite};
use super::{Handle, Host, Instance, Machine, Program, Tier};
use crate::base::arithmetic::{Comparison, Operator, Unary};
use crate::base::function::Functions;
use crate::base::limits;
use crate::base::value::{Kind, Value};
use crate::runtime::bytecode::{Action, FormatError, Symbols};
use crate::runtime::vm16::{Image, Operation};

#[derive(Debug)]
pub(super) struct SixteenCode {
    /// One for each word.
    slots: Vec<Slot>,
    fields: usize,
}

#[derive(Debug)]
struct Slot {
    step: Step,
    /// The stack's depth before the step.
    depth: usize,
    /// The instruction's length in words.
    length: usize,
}

#[derive(Debug)]
enum Step {
    /// Never reached, or not the first word of an instruction.
    Unreached,
    Push(u32),
    Plain(Operation, i32),
    /// Taken if the last comparison's outcome passes `test`, or always if there is none. Its `cost` is in fuel.
    Jump {
        test: Option<Comparison>,
        address: usize,
        cost: u64,
    },
    Compute(Action),
    Get {
        variable: Handle,
        kind: Kind,
    },
    /// If it `narrows`, only 16 bits are kept.
    Set {
        variable: Handle,
        kind: Kind,
        narrows: bool,
    },
    Call {
        site: CallSite,
        pops: usize,
    },
    Message(MessageSite),
}

impl Program {
    pub(crate) fn load_vm16(
        image: &Image,
        symbols: Option<Symbols>,
        functions: &Functions,
        host: &mut impl Host,
    ) -> Result<Program, FormatError> {
        Ok(Program {
            tier: Tier::Sixteen(verify::verify(image, functions, host)?),
            symbols,
            text_slots: 0,
            debug: None,
        })
    }
}

impl Machine {
    pub(super) fn run_sixteen(
        &mut self,
        code: &SixteenCode,
        instance: &mut Instance,
        host: &mut impl Host,
        mut fuel: u64,
    ) -> Result<(), (usize, Cause)> {
        instance.locals.resize(instance.locals.len().max(code.fields), 0);
        self.stack.resize(limits::STACK_DEPTH + 1, 0);
        let (mut offset, mut compared) = (0, Ordering::Equal);
        while let Some(&Slot { ref step, depth, length }) = code.slots.get(offset) {
            let at = offset;
            match *step {
                Step::Plain(Operation::Stop, _) => break,
                Step::Jump { test, address, cost }
                    if test.is_none_or(|test| test.holds(compared, Ordering::Equal)) =>
                {
                    fuel = fuel.checked_sub(cost).ok_or((at, Cause::OutOfFuel))?;
                    offset = address;
                    continue;
                }
                Step::Plain(operation, argument) => {
                    plain_step(
                        operation,
                        argument,
                        depth,
                        &mut self.stack,
                        &mut instance.locals,
                        &mut compared,
                    )
                    .map_err(|cause| (at, cause))?;
                }
                _ => self.other_step(step, depth, instance, host).map_err(|cause| (at, cause))?,
            }
            offset = at + length;
        }
        Ok(())
    }

    /// Any step but a plain one. A jump that comes here is not taken.
    fn other_step(
        &mut self,
        step: &Step,
        depth: usize,
        instance: &mut Instance,
        host: &mut impl Host,
    ) -> Result<(), Cause> {
        let cells = &mut self.stack[..];
        let [free, top, second] = places(depth);
        match *step {
            Step::Push(bits) => cells[free] = bits,
            Step::Compute(Action::Unary(unary)) => cells[top] = unary.on_bits(cells[top])?,
            Step::Compute(Action::Arithmetic(operator, kind)) => {
                cells[second] = operator.on_bits(kind, cells[second], cells[top])?
            }
            Step::Compute(Action::Compare(test, kind)) => {
                cells[second] = test.on_bits(kind, cells[second], cells[top]).into()
            }
            Step::Get { variable, kind } => {
                let value = match host.own_local(variable) {
                    Some(local) => instance.get(local),
                    None => host.get(variable)?,
                };
                cells[free] = value.to_bits(kind);
            }
            Step::Set { variable, kind, narrows } => {
                let bits = if narrows { Unary::Narrow.on_bits(cells[top])? } else { cells[top] };
                let value = Value::from_bits(kind, bits);
                match host.own_local(variable) {
                    Some(local) => instance.set(local, value),
                    None => host.set(variable, value)?,
                }
            }
            Step::Call { ref site, pops } => {
                cells[on_stack(depth - pops)] = site.perform(cells, &instance.made, host)?
            }
            Step::Message(ref site) => site.show(cells, &instance.made, &mut self.text, host)?,
            Step::Unreached | Step::Plain(..) | Step::Jump { .. } | Step::Compute(_) => {}
        }
        Ok(())
    }
}

fn on_stack(depth: usize) -> Register {
    Register(depth as u16)
}

/// Where the next value goes, the top of the stack, and what is below it. The verifier has seen to it that only
/// those that exist are used.
fn places(depth: usize) -> [Register; 3] {
    [0, 1, 2].map(|below| on_stack(depth.saturating_sub(below)))
}

fn plain_step(
    operation: Operation,
    argument: i32,
    depth: usize,
    cells: &mut Cells,
    fields: &mut [u32],
    compared: &mut Ordering,
) -> Result<(), Cause> {
    let [free, top, second] = places(depth);
    let (a, b, bit) = (cells[second], cells[top], argument as u32);
    let int = |operator: Operator, left, right| operator.on_bits(Kind::Int, left, right);
    match operation {
        Operation::Duplicate => cells[free] = b,
        Operation::Load => cells[free] = fields[argument as usize],
        Operation::Save => fields[argument as usize] = b,
        Operation::Compare => *compared = (a as i32).cmp(&(b as i32)),
        Operation::CompareQuick => *compared = (b as i32).cmp(&argument),
        Operation::Add => cells[second] = int(Operator::Add, a, b)?,
        Operation::Subtract => cells[second] = int(Operator::Subtract, a, b)?,
        Operation::Multiply => cells[second] = int(Operator::Multiply, a, b)?,
        Operation::Divide => cells[second] = int(Operator::Divide, a, b)?,
        Operation::AddQuick => cells[top] = int(Operator::Add, b, argument as u32)?,
        Operation::SubtractQuick => cells[top] = int(Operator::Subtract, b, argument as u32)?,
        Operation::Negate => cells[top] = Unary::NegateInt.on_bits(b)?,
        Operation::ShiftLeft => cells[top] = b << bit,
        Operation::ShiftRight => cells[top] = (b as i32 >> bit) as u32,
        Operation::And => cells[second] = a & b,
        Operation::Or => cells[second] = a | b,
        Operation::Xor => cells[second] = a ^ b,
        Operation::Not => cells[top] = !b,
        Operation::GetBit => cells[top] = b >> bit & 1,
        Operation::SetBit => cells[top] = b | 1 << bit,
        // `rem` and `dis` do nothing here, and the verifier has made other steps of the rest.
        _ => {}
    }
    Ok(())
}
