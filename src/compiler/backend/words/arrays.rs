//! Arrays in a format that has none. A load or a store takes its local's number from the stack, so an array is a run
//! of locals.

use super::Generator;
use crate::base::limits;
use crate::base::value::Type;
use crate::compiler::typed::{Element, Expression, Place, Script, Storage, Table, Term, Variable};
use crate::runtime::bytecode::{BoundsCheck, Collection, Op, Scope};

/// The locals after the script's own. The side file does not name them, so they are never saved.
pub(super) struct UnnamedLocals<'a> {
    script: &'a Script<'a>,
    /// For each type, the first number that is free. It is worked out when it is first needed.
    next: Option<[u32; 3]>,
    /// For each table, the number of its first local.
    tables: Vec<u32>,
    /// Longs that hold an index while it is checked, and how many of them the current statement has taken.
    scratch: Vec<u32>,
    scratch_taken: usize,
}

impl<'a> UnnamedLocals<'a> {
    pub(super) fn after(script: &'a Script<'a>) -> Self {
        UnnamedLocals { script, next: None, tables: Vec::new(), scratch: Vec::new(), scratch_taken: 0 }
    }

    fn allocate(&mut self, ty: Type, count: usize) -> u32 {
        let next = &mut self.next.get_or_insert_with(|| self.script.local_counts())[ty as usize];
        let first = *next;
        *next += count as u32;
        first
    }

    fn take_scratch(&mut self) -> u32 {
        if self.scratch_taken == self.scratch.len() {
            let added = self.allocate(Type::Long, 1);
            self.scratch.push(added);
        }
        self.scratch_taken += 1;
        self.scratch[self.scratch_taken - 1]
    }

    pub(super) fn release_scratch(&mut self) {
        self.scratch_taken = 0;
    }

    pub(super) fn overflowing_type(&self) -> Option<Type> {
        let next = self.next?;
        Type::ALL.into_iter().find(|&ty| next[ty as usize] as usize > limits::LOCALS_PER_TYPE)
    }
}

impl<'a> Generator<'a> {
    /// A pool holds each number once, so it cannot hold a table. The first run copies each table into locals.
    pub(super) fn fill_tables(&mut self, tables: &[Table]) {
        if tables.is_empty() {
            return;
        }
        let is_filled = self.unnamed.allocate(Type::Short, 1);
        self.out.push(is_filled);
        self.out.op(Op::load(Scope::Local, Type::Short));
        self.out.op(Op::SkipIfZero);
        let done = self.out.jump_ahead();
        for Table { ty, values } in tables {
            let first = self.unnamed.allocate(*ty, values.len());
            self.unnamed.tables.push(first);
            for (&value, local) in
                values.iter().zip(first..).filter(|(value, _)| value.to_bits(ty.kind()) != 0)
            {
                self.out.push(local);
                self.constant(value);
                self.out.op(Op::store(Scope::Local, *ty));
            }
        }
        self.out.push(is_filled);
        self.out.push(1);
        self.out.op(Op::store(Scope::Local, Type::Short));
        self.out.land(done);
    }

    /// Pushes the number of the local that an element is.
    pub(super) fn element_address(&mut self, element: &'a Element) {
        self.bounded(&element.index, element.length, Collection::Array);
        let start = match element.storage {
            Storage::Locals => 0,
            Storage::Table(table) => self.unnamed.tables[table as usize],
        };
        self.out.push(start + element.first);
        self.out.op(Op::AddInt);
    }

    /// Pushes `index`, and faults if it is out of range. The check reads it three times, so it must be in a local.
    pub(super) fn bounded(&mut self, index: &'a Expression, count: u32, of: Collection) {
        let (ty, local) = match index.term {
            Term::Load(Variable { ty, place: Place::Local(local) }) => (ty, local),
            _ => {
                let scratch = self.unnamed.take_scratch();
                self.out.push(scratch);
                self.expression(index);
                self.out.op(Op::store(Scope::Local, Type::Long));
                (Type::Long, scratch)
            }
        };
        for (op, argument) in (BoundsCheck { ty, local, count, of }).words() {
            self.out.word(op.opcode(), argument as usize);
        }
    }
}
