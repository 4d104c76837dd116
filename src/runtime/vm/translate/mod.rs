//! From stack code to register code.
//!
//! A pass runs the code on a stack of operands instead of values. Constants and locals cost no step;
//! a computed value goes to the temporary for its depth. The stack is forgotten wherever paths part or meet,
//! which disposes of dropped values. Code that does carry a value across is left to the plain path.

mod arithmetic;
mod elements;
mod layout;

use super::Host;
use super::fuel::LoopCosts;
use super::instruction::{Operand, Register, RegisterCode, Request, Step, Target};
use super::link::{Linked, Linker, Stack, StringIndex, Unlinkable};
use super::simplify::simplify;
use crate::base::arithmetic::{Comparison, Operator, Unary};
use crate::base::limits;
use crate::base::value::{Kind, Type, Value};
use crate::runtime::bytecode::{Action, Instruction, Op, Scope, Verified, Word};
use elements::Address;
use layout::{Layout, Run};

/// The `declared` locals get the first registers. A failure comes with the offset of the word at fault.
pub(super) fn translate(
    verified: &Verified,
    linker: &Linker,
    declared: &[(Type, usize)],
    host: &mut impl Host,
) -> Result<RegisterCode, (usize, Unlinkable)> {
    let (mut code, mut scattered) = pass(verified, linker, Layout::new(declared, Vec::new()), host)?;
    if !scattered.is_empty() {
        // Only the code tells of arrays that the symbols do not name, so they get their place in a second pass.
        (code, scattered) = pass(verified, linker, Layout::new(declared, scattered), host)?;
    }
    if !scattered.is_empty() {
        return Err((0, Unlinkable::NeedsPlainPath));
    }
    simplify(&mut code);
    code.place_temporaries();
    Ok(code)
}

/// Gives the code, and the arrays that `layout` has no place for. The code is of use only if there are none.
fn pass(
    verified: &Verified,
    linker: &Linker,
    layout: Layout,
    host: &mut impl Host,
) -> Result<(RegisterCode, Vec<Run>), (usize, Unlinkable)> {
    let words = &verified.code[..];
    // A skip at the last word goes two past it.
    let mut is_target = vec![false; words.len() + 2];
    for target in words.iter().enumerate().filter_map(|(offset, word)| word.target(offset)) {
        is_target[target] = true;
    }
    let mut translator = Translator {
        words,
        linker,
        loop_costs: LoopCosts::new(verified),
        is_target,
        offset: 0,
        code: RegisterCode::default(),
        stack: Vec::new(),
        layout,
        block_start: 0,
    };
    // For each word, the index of the first step that comes of it or of a later word.
    let mut first_steps = Vec::with_capacity(words.len() + 2);
    while translator.offset < words.len() {
        if translator.is_target[translator.offset] {
            translator.start_block();
        }
        first_steps.resize(translator.offset + 1, translator.code.steps.len() as Target);
        translator.word(host).map_err(|unlinkable| (translator.offset, unlinkable))?;
        translator.offset += 1;
    }
    first_steps.resize(words.len() + 2, translator.code.steps.len() as Target);
    translator.emit(Step::Return);
    resolve_targets(&mut translator.code.steps, &mut translator.code.origins, &first_steps);
    let code = RegisterCode { local_count: translator.layout.len(), ..translator.code };
    Ok((code, translator.layout.into_scattered()))
}

/// Turns word offsets into step indexes, and replaces a jump to a jump, a loop or a return by that step.
fn resolve_targets(steps: &mut [Step], origins: &mut [u32], first_steps: &[Target]) {
    for index in (0..steps.len()).rev() {
        let Some(target) = steps[index].target_mut() else { continue };
        *target = first_steps[*target as usize];
        if let Step::Jump(target) = steps[index]
            && let there @ (Step::Jump(_) | Step::Loop(..) | Step::Return) = steps[target as usize]
        {
            steps[index] = there;
            origins[index] = origins[target as usize];
        }
    }
}

struct Translator<'a> {
    words: &'a [Instruction],
    linker: &'a Linker,
    loop_costs: LoopCosts,
    /// For each word, whether a jump or a skip goes there.
    is_target: Vec<bool>,
    offset: usize,
    code: RegisterCode,
    stack: Vec<Entry>,
    layout: Layout,
    /// Steps before this index may be run without what follows them, so they cannot be changed.
    block_start: usize,
}

/// A value on the stack.
#[derive(Clone, Copy)]
enum Entry {
    Operand(Operand),
    Address(Address),
}

impl Stack for Translator<'_> {
    fn pop_operand(&mut self) -> Linked<Operand> {
        match self.stack.pop().ok_or(Unlinkable::NeedsPlainPath)? {
            Entry::Operand(operand) => Ok(operand),
            Entry::Address(Address { index, first, .. }) => {
                let to = self.next_temporary();
                let terms = [Operand::Register(index), Operand::Constant(first)];
                self.emit(Step::Arithmetic(to, Operator::Add, Kind::Int, terms));
                Ok(Operand::Register(to))
            }
        }
    }

    fn pop_string(&mut self) -> Linked<StringIndex> {
        Ok(match self.pop_operand()? {
            Operand::Constant(index) => StringIndex::Written(index as usize),
            Operand::Register(register) => StringIndex::InRegister(register),
        })
    }
}

impl Translator<'_> {
    /// Translates the word at `offset`. If later words go into the same step, it moves `offset` to the last of them.
    fn word(&mut self, host: &mut impl Host) -> Linked<()> {
        if self.stack.len() >= limits::STACK_DEPTH {
            return Err(Unlinkable::NeedsPlainPath);
        }
        if self.try_bounds_check() {
            return Ok(());
        }
        let (op, argument) = match self.linker.canonical(self.words[self.offset]) {
            Instruction::Core(op, argument) => (op, argument),
            Instruction::Extension(word) => return self.call(word, host),
        };
        match op {
            Op::Push => self.push(Operand::Constant(argument)),
            Op::IntLiteral | Op::FloatLiteral => {
                let bits = self.linker.literal(op, self)?;
                self.push(Operand::Constant(bits));
            }
            Op::Message | Op::Report => {
                let site = self.add_message(op, argument, host)?;
                self.emit(Step::Request(Request::Message { site }));
            }
            Op::Compose if let Some(slot) = self.linker.text_slot(self.offset) => {
                let site = self.add_message(op, 0, host)?;
                self.compute(Step::Request(Request::Compose { to: self.next_temporary(), site, slot }));
            }
            Op::Return => self.end_block(Step::Return),
            Op::JumpAhead => self.end_block(Step::Jump(self.offset as Target + argument)),
            Op::JumpBack => {
                let target = self.offset - argument as usize;
                self.end_block(Step::Loop(target as Target, self.loop_costs.of_jump(self.offset, target)));
            }
            Op::SkipIfZero | Op::SkipIfNonZero => {
                let condition = self.pop_operand()?;
                self.skip(op, Comparison::NotEqual, Kind::Int, condition, Operand::Constant(0));
            }
            _ => {
                return op
                    .action()
                    .map_or(Err(Unlinkable::NeedsPlainPath), |action| self.action(action, host));
            }
        }
        Ok(())
    }

    fn call(&mut self, word: Word, host: &mut impl Host) -> Linked<()> {
        let call = self.linker.call(word, self, host)?;
        let (to, site) = (self.next_temporary(), self.code.calls.len() as u32);
        self.emit(Step::Request(match self.linker.text_slot(self.offset) {
            Some(slot) => Request::CallForText { to, site, slot },
            None if call.chooses() => Request::ChoosingCall { to, site },
            None => Request::Call { to, site },
        }));
        if call.result.is_some() {
            self.push(Operand::Register(to));
        }
        self.code.calls.push(call);
        Ok(())
    }

    /// Pops what a message takes, and gives the index of its site.
    fn add_message(&mut self, op: Op, buttons: u32, host: &mut impl Host) -> Linked<u32> {
        let message = self.linker.message(op, buttons, self, host)?;
        self.code.messages.push(message);
        Ok(self.code.messages.len() as u32 - 1)
    }

    fn action(&mut self, action: Action, host: &mut impl Host) -> Linked<()> {
        match action {
            Action::Load(Scope::Local, ty) => match self.pop_address() {
                Some(address) => self.load_element(ty, address),
                None => {
                    let local = self.local(ty)?;
                    self.push(Operand::Register(local));
                }
            },
            Action::Load(Scope::Global, ty)
                if let Some(&Entry::Operand(Operand::Constant(name))) = self.stack.last()
                    && let Some(number) = self.linker.probe(name) =>
            {
                self.stack.pop();
                self.emit(Step::Request(Request::Probe { number }));
                self.push(Operand::Constant(Value::Int(1).to_bits(ty.kind())));
            }
            Action::Load(scope, ty) => {
                let variable = self.linker.variable(scope, ty, self, host)?;
                self.compute(Step::Request(Request::Get {
                    to: self.next_temporary(),
                    variable,
                    kind: ty.kind(),
                }));
            }
            Action::Store(scope, ty) => {
                if scope.narrows(ty) {
                    self.unary(Unary::Narrow)?;
                }
                let value = self.pop_operand()?;
                if scope == Scope::Local {
                    return self.store_local(ty, value);
                }
                let variable = self.linker.variable(scope, ty, self, host)?;
                self.emit(Step::Request(Request::Set { value, variable, kind: ty.kind() }));
            }
            Action::Unary(unary) => self.unary(unary)?,
            Action::UnaryOnSecond(unary) => {
                let top = self.pop_operand()?;
                self.unary(unary)?;
                self.push(top);
            }
            Action::Arithmetic(operator, kind) => {
                let right = self.pop_operand()?;
                let left = self.pop_operand()?;
                self.arithmetic(operator, kind, left, right);
            }
            Action::Compare(comparison, kind) => {
                let right = self.pop_operand()?;
                let left = self.pop_operand()?;
                self.compare(comparison, kind, left, right);
            }
        }
        Ok(())
    }

    fn local(&mut self, ty: Type) -> Linked<Register> {
        let local = self.pop_local()?;
        Ok(self.layout.register(ty, local))
    }

    fn store_local(&mut self, ty: Type, value: Operand) -> Linked<()> {
        if let Some(address) = self.pop_address() {
            return self.store_element(ty, address, value);
        }
        let local = self.local(ty)?;
        if self.stack_reads(|read| read == local) {
            return Err(Unlinkable::NeedsPlainPath);
        }
        match self.producer_of(value).and_then(Step::result_mut) {
            Some(result) => *result = local,
            None => self.emit(Step::Copy(local, value)),
        }
        Ok(())
    }

    /// The stack holds only a local's name, so that local must not change while it is there.
    fn stack_reads(&self, is_changed: impl Fn(Register) -> bool) -> bool {
        self.stack.iter().any(|entry| match *entry {
            Entry::Operand(Operand::Register(read)) | Entry::Address(Address { index: read, .. }) => {
                is_changed(read)
            }
            Entry::Operand(Operand::Constant(_)) => false,
        })
    }

    /// A comparison that only feeds a skip becomes one branch with it.
    fn compare(&mut self, comparison: Comparison, kind: Kind, left: Operand, right: Operand) {
        if let Some(Instruction::Core(skip @ (Op::SkipIfZero | Op::SkipIfNonZero), _)) = self.fusable_word() {
            self.offset += 1;
            return self.skip(skip, comparison, kind, left, right);
        }
        self.compute(Step::Compare(self.next_temporary(), comparison, kind, [left, right]));
    }

    /// Makes a branch of a skip on `left comparison right`. A jump or a return after the skip becomes a part of it.
    fn skip(&mut self, skip: Op, comparison: Comparison, kind: Kind, left: Operand, right: Operand) {
        let unless =
            |comparison, target: usize| Step::Unless(comparison, kind, [left, right], target as Target);
        let (next, after_next) = (self.offset + 1, self.offset + 2);
        let skipped_jump = match self.fusable_word() {
            Some(Instruction::Core(Op::JumpAhead, distance)) => Some(next + distance as usize),
            Some(Instruction::Core(Op::Return, _)) => Some(self.words.len()),
            _ => None,
        };
        let skips_if_it_holds = skip == Op::SkipIfNonZero;
        // Only a comparison of ints has an opposite.
        match (skipped_jump, skips_if_it_holds, kind) {
            (Some(target), true, _) => {
                self.offset = next;
                self.end_block(unless(comparison, target));
            }
            (Some(target), false, Kind::Int) => {
                self.offset = next;
                self.end_block(unless(comparison.opposite(), target));
            }
            (_, false, _) => self.end_block(unless(comparison, after_next)),
            (None, true, Kind::Int) => self.end_block(unless(comparison.opposite(), after_next)),
            (None, true, Kind::Float) => {
                self.emit(unless(comparison, next));
                self.end_block(Step::Jump(after_next as Target));
            }
        }
    }

    /// The next word, if it can be reached only from this one.
    fn fusable_word(&self) -> Option<Instruction> {
        let next = self.offset + 1;
        if self.is_target[next] { None } else { self.words.get(next).copied() }
    }

    /// The last step, if it computed `operand` and may still be changed.
    fn producer_of(&mut self, operand: Operand) -> Option<&mut Step> {
        let last = self.code.steps[self.block_start..].last_mut()?;
        let result = *last.result_mut()?;
        if result.is_temporary() && operand == Operand::Register(result) { Some(last) } else { None }
    }

    /// The temporary for the next value to be pushed.
    fn next_temporary(&self) -> Register {
        Register::temporary(self.stack.len())
    }

    fn push(&mut self, operand: Operand) {
        self.stack.push(Entry::Operand(operand));
    }

    /// Emits a step whose result is the new top of the stack.
    fn compute(&mut self, step: Step) {
        self.emit(step);
        self.push(Operand::Register(self.next_temporary()));
    }

    fn emit(&mut self, step: Step) {
        self.code.steps.push(step);
        self.code.origins.push(self.offset as u32);
    }

    fn end_block(&mut self, step: Step) {
        self.emit(step);
        self.start_block();
    }

    fn start_block(&mut self) {
        self.stack.clear();
        self.block_start = self.code.steps.len();
    }
}
