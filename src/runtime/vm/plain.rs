//! Runs stack code as it stands, for the rare file that cannot be translated.

use super::fault::Cause;
use super::fuel::LoopCosts;
use super::instruction::Operand;
use super::link::{Linked, Linker, Stack, StringIndex, Unlinkable, malformed};
use super::{Handle, Host, Instance, Local, Machine};
use crate::base::arithmetic::{Unary, Undefined};
use crate::base::limits;
use crate::base::value::{Type, Value};
use crate::runtime::bytecode::{Action, BoundsCheck, Instruction, Op, Scope, Verified};

/// This path is about that much slower, and the same fuel should last about as long.
pub(super) const SLOWDOWN: u64 = 16;

#[derive(Debug)]
pub(super) struct StackCode {
    verified: Verified,
    linker: Linker,
    loop_costs: LoopCosts,
}

impl StackCode {
    pub(super) fn new(verified: Verified, linker: Linker) -> StackCode {
        StackCode { loop_costs: LoopCosts::new(&verified), verified, linker }
    }

    /// Gives a division by zero at `offset` its true cause, if that word ends a bounds check.
    fn explain(&self, cause: Cause, offset: usize, instance: &Instance) -> Cause {
        if let Cause::Undefined(Undefined::DivisionByZero) = cause
            && let Some(start) = (offset + 1).checked_sub(BoundsCheck::WORDS)
            && let Some(BoundsCheck { ty, local, count, of }) =
                BoundsCheck::starting(&self.verified.code[start..])
            && let index = instance.get(Local::interleaved(ty, local as usize)).as_int()
            && index as u32 >= count
        {
            return Cause::OutOfRange { index, count, of };
        }
        cause
    }
}

#[derive(Clone, Copy)]
struct Entry {
    bits: u32,
    /// Whether it is a constant of the code, perhaps converted or negated. Only other ids are put in lower case.
    is_written: bool,
}

#[derive(Default)]
struct ValueStack(Vec<Entry>);

impl ValueStack {
    fn pop_entry(&mut self) -> Linked<Entry> {
        self.0.pop().map_or_else(|| malformed("the stack is empty"), Ok)
    }

    fn pop(&mut self) -> Linked<u32> {
        Ok(self.pop_entry()?.bits)
    }

    /// Loops may leave dropped values behind without end, so a full stack forgets its older half.
    fn push(&mut self, entry: Entry) {
        if self.0.len() == 2 * limits::STACK_DEPTH {
            self.0.drain(..limits::STACK_DEPTH);
        }
        self.0.push(entry);
    }

    fn push_computed(&mut self, bits: u32) {
        self.push(Entry { bits, is_written: false });
    }

    fn apply_to_top(&mut self, unary: Unary) -> Result<(), Cause> {
        let top = self.pop_entry()?;
        self.push(Entry { bits: unary.on_bits(top.bits)?, ..top });
        Ok(())
    }
}

impl Stack for ValueStack {
    fn pop_operand(&mut self) -> Linked<Operand> {
        self.pop().map(Operand::Constant)
    }

    fn pop_string(&mut self) -> Linked<StringIndex> {
        let Entry { bits, is_written } = self.pop_entry()?;
        Ok(if is_written {
            StringIndex::Written(bits as usize)
        } else {
            StringIndex::Computed(bits as usize)
        })
    }
}

impl From<Unlinkable> for Cause {
    fn from(unlinkable: Unlinkable) -> Cause {
        match unlinkable {
            Unlinkable::Malformed(reason) => Cause::Malformed(reason),
            Unlinkable::NeedsPlainPath => unreachable!("every value on this path's stack is known"),
        }
    }
}

impl Machine {
    pub(super) fn run_plain(
        &mut self,
        code: &StackCode,
        instance: &mut Instance,
        host: &mut impl Host,
        mut fuel: u64,
    ) -> Result<(), (usize, Cause)> {
        let (mut stack, mut offset) = (ValueStack::default(), 0);
        while let Some(&instruction) = code.verified.code.get(offset) {
            let instruction = code.linker.canonical(instruction);
            let jumps = match instruction {
                Instruction::Core(Op::Return, _) => break,
                Instruction::Core(Op::JumpAhead, _) => Ok(true),
                Instruction::Core(Op::JumpBack, distance) => {
                    let cost =
                        SLOWDOWN * u64::from(code.loop_costs.of_jump(offset, offset - distance as usize));
                    fuel = fuel.checked_sub(cost).ok_or((offset, Cause::OutOfFuel))?;
                    Ok(true)
                }
                Instruction::Core(skip @ (Op::SkipIfZero | Op::SkipIfNonZero), _) => {
                    stack.pop().map(|bits| (bits == 0) == (skip == Op::SkipIfZero)).map_err(Cause::from)
                }
                _ => self.step(instruction, offset, &code.linker, &mut stack, instance, host).map(|()| false),
            };
            let jumps = jumps.map_err(|cause| (offset, code.explain(cause, offset, instance)))?;
            offset = match instruction.target(offset) {
                Some(target) if jumps => target,
                _ => offset + 1,
            };
        }
        Ok(())
    }

    fn step(
        &mut self,
        instruction: Instruction,
        offset: usize,
        linker: &Linker,
        stack: &mut ValueStack,
        instance: &mut Instance,
        host: &mut impl Host,
    ) -> Result<(), Cause> {
        let top = stack.0.last().copied();
        match instruction {
            Instruction::Extension(word) => {
                if top.is_some_and(|id| !id.is_written && linker.is_empty_reference(word, id.bits as usize)) {
                    return Err(Cause::EmptyReference);
                }
                let site = linker.call(word, stack, host)?;
                let bits = match linker.text_slot(offset) {
                    Some(slot) => site.make_text(slot, &[], &mut instance.made, host)?,
                    None => site.perform(&[], &instance.made, host)?,
                };
                if site.result.is_some() {
                    stack.push_computed(bits);
                }
            }
            Instruction::Core(Op::Push, bits) => stack.push(Entry { bits, is_written: true }),
            Instruction::Core(op @ (Op::IntLiteral | Op::FloatLiteral), _) => {
                let bits = linker.literal(op, stack)?;
                stack.push(Entry { bits, is_written: top.is_some_and(|index| index.is_written) });
            }
            Instruction::Core(op @ (Op::Message | Op::Report), buttons) => {
                linker.message(op, buttons, stack, host)?.show(&[], &instance.made, &mut self.text, host)?;
            }
            Instruction::Core(op @ Op::Compose, _) if let Some(slot) = linker.text_slot(offset) => {
                let text = linker.message(op, 0, stack, host)?.make_text(slot, &[], &mut instance.made)?;
                stack.push_computed(text);
            }
            Instruction::Core(op, _) => {
                let action = op.action().expect("the caller handles jumps, skips and returns");
                act(action, linker, stack, instance, host)?;
            }
        }
        Ok(())
    }
}

fn act(
    action: Action,
    linker: &Linker,
    stack: &mut ValueStack,
    instance: &mut Instance,
    host: &mut impl Host,
) -> Result<(), Cause> {
    match action {
        Action::Load(scope, ty) => {
            let value = match place(scope, ty, linker, stack, host)? {
                Place::Own(local) => instance.get(local),
                Place::Hosted(variable) => host.get(variable)?,
            };
            stack.push_computed(value.to_bits(ty.kind()));
        }
        Action::Store(scope, ty) => {
            let bits = stack.pop()?;
            let bits = if scope.narrows(ty) { Unary::Narrow.on_bits(bits)? } else { bits };
            let value = Value::from_bits(ty.kind(), bits);
            match place(scope, ty, linker, stack, host)? {
                Place::Own(local) => instance.set(local, value),
                Place::Hosted(variable) => host.set(variable, value)?,
            }
        }
        Action::Unary(unary) => stack.apply_to_top(unary)?,
        Action::UnaryOnSecond(unary) => {
            let top = stack.pop_entry()?;
            stack.apply_to_top(unary)?;
            stack.push(top);
        }
        Action::Arithmetic(operator, kind) => {
            let (right, left) = (stack.pop()?, stack.pop()?);
            stack.push_computed(operator.on_bits(kind, left, right)?);
        }
        Action::Compare(comparison, kind) => {
            let (right, left) = (stack.pop()?, stack.pop()?);
            stack.push_computed(comparison.on_bits(kind, left, right).into());
        }
    }
    Ok(())
}

enum Place {
    Own(Local),
    Hosted(Handle),
}

fn place(
    scope: Scope,
    ty: Type,
    linker: &Linker,
    stack: &mut ValueStack,
    host: &mut impl Host,
) -> Linked<Place> {
    if scope == Scope::Local {
        return Ok(Place::Own(Local::interleaved(ty, stack.pop_local()?)));
    }
    let variable = linker.variable(scope, ty, stack, host)?;
    Ok(host.own_local(variable).map_or(Place::Hosted(variable), Place::Own))
}
