//! Makes single steps of the words that check an index and reach an element.

use super::{Entry, Translator};
use crate::base::limits;
use crate::base::value::Type;
use crate::runtime::bytecode::{BoundsCheck, Collection};
use crate::runtime::vm::instruction::{Array, Operand, Register, Step};
use crate::runtime::vm::link::{Linked, Unlinkable};

/// A checked index plus a constant. It is added up only if it turns out not to be the number of a local.
#[derive(Clone, Copy)]
pub(super) struct Address {
    pub(super) index: Register,
    pub(super) first: u32,
    length: u32,
    /// The position of the step that checks the index.
    check: usize,
}

impl Translator<'_> {
    /// Translates the bounds check that starts at this word, if one does. Says whether it did.
    pub(super) fn try_bounds_check(&mut self) -> bool {
        let words = &self.words[self.offset..];
        let Some(BoundsCheck { ty, local, count, of }) = BoundsCheck::starting(words) else { return false };
        if local as usize >= limits::LOCALS_PER_TYPE || !self.take_words(BoundsCheck::WORDS - 1) {
            return false;
        }
        let (index, check) = (self.layout.register(ty, local as usize), self.code.steps.len());
        self.emit(Step::Check(Operand::Register(index), count, of));
        let fits = |first: &u32| count > 0 && (first + count) as usize <= limits::LOCALS_PER_TYPE;
        if of == Collection::Array
            && let Some(first) = BoundsCheck::added_after(words).filter(fits)
            && self.take_words(2)
        {
            self.stack.push(Entry::Address(Address { index, first, length: count, check }));
        } else {
            self.push(Operand::Register(index));
        }
        true
    }

    /// Moves on by `count` words, unless a jump goes to one of them.
    fn take_words(&mut self, count: usize) -> bool {
        let is_straight = !self.is_target[self.offset + 1..][..count].contains(&true);
        if is_straight {
            self.offset += count;
        }
        is_straight
    }

    pub(super) fn pop_address(&mut self) -> Option<Address> {
        let Entry::Address(address) = *self.stack.last()? else { return None };
        self.stack.pop();
        Some(address)
    }

    pub(super) fn load_element(&mut self, ty: Type, address: Address) {
        let (to, array) = (self.next_temporary(), self.array(ty, address));
        self.emit_checked(Step::LoadElement(to, ty.kind(), array, Operand::Register(address.index)), address);
        self.push(Operand::Register(to));
    }

    pub(super) fn store_element(&mut self, ty: Type, address: Address, value: Operand) -> Linked<()> {
        let array = self.array(ty, address);
        if self.stack_reads(|local| array.contains(local)) {
            return Err(Unlinkable::NeedsPlainPath);
        }
        self.emit_checked(Step::StoreElement(array, [Operand::Register(address.index), value]), address);
        Ok(())
    }

    /// An array that has no place yet comes out empty. The code is then translated again, with a place for it.
    fn array(&mut self, ty: Type, Address { first, length, .. }: Address) -> Array {
        let start = self.layout.start_of((ty, first as usize..(first + length) as usize));
        start.map_or(Array { first: Register(0), length: 0 }, |first| Array { first, length })
    }

    /// `step` checks its index itself. So the earlier check goes, unless a step between them has an effect.
    fn emit_checked(&mut self, step: Step, Address { check, .. }: Address) {
        let origin = self.code.origins[check];
        if self.code.steps[check + 1..].iter().all(|step| step.is_pure()) {
            self.code.steps.remove(check);
            self.code.origins.remove(check);
        }
        self.code.steps.push(step);
        self.code.origins.push(origin);
    }
}
