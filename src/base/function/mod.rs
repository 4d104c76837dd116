//! The functions that a host offers to scripts: what the compiler and the interpreter agree on.

mod signature;

pub(crate) use signature::{Function, Input, Parameter, automatic_opcode};

use crate::base::name::NameMap;
use crate::base::opcode::Opcode;

/// A set of functions, found by name or by opcode.
#[derive(Clone, Debug, Default)]
pub struct Functions {
    /// An index counts through `built_in`, and then on through `added`.
    built_in: &'static [Function],
    added: Vec<Function>,
    by_name: NameMap<'static, usize>,
    /// For each first letter, a bit for each length that a name with it has. Most words that are no function
    /// fail this test, which spares hashing them.
    lengths_by_initial: [u32; 32],
    by_opcode: rustc_hash::FxHashMap<Opcode, usize>,
    has_clash: bool,
}

impl Functions {
    /// A set that borrows a table built into the binary, so that making it copies nothing.
    pub(crate) fn borrowing(table: &'static [Function]) -> Functions {
        let mut functions = Functions { built_in: table, ..Functions::default() };
        functions.by_name.reserve(table.len() * 5 / 4);
        functions.by_opcode.reserve(table.len() * 2);
        for (index, function) in table.iter().enumerate() {
            functions.enter(index, function);
        }
        functions
    }

    /// Takes over the names and opcodes of any earlier function that has them.
    pub(crate) fn add(&mut self, function: Function) {
        self.enter(self.built_in.len() + self.added.len(), &function);
        self.added.push(function);
    }

    fn enter(&mut self, index: usize, function: &Function) {
        for name in std::iter::once(&function.name).chain(&*function.aliases) {
            self.by_name.insert(name.clone(), index);
            let (initial, length_bit) = initial_and_length_bit(name);
            self.lengths_by_initial[initial] |= length_bit;
        }
        for opcode in std::iter::once(function.opcode).chain(function.opcode_with_reference) {
            self.has_clash |= self.by_opcode.insert(opcode, index).is_some();
        }
    }

    #[inline]
    fn at(&self, index: usize) -> &Function {
        self.built_in.get(index).unwrap_or_else(|| &self.added[index - self.built_in.len()])
    }

    /// Lets code call the function by one more opcode, unless that is taken.
    pub(crate) fn add_opcode(&mut self, name: &str, opcode: Opcode) {
        if let Some(&index) = self.by_name.get(name) {
            self.by_opcode.entry(opcode).or_insert(index);
        }
    }

    /// Code that calls it still loads.
    pub(crate) fn forget_name(&mut self, name: &str) {
        self.by_name.remove(name);
    }

    /// Whether some opcode has been declared for two functions.
    pub(crate) fn has_clash(&self) -> bool {
        self.has_clash
    }

    #[inline(always)]
    pub(crate) fn named(&self, name: &str) -> Option<&Function> {
        let (initial, length_bit) = initial_and_length_bit(name);
        if self.lengths_by_initial[initial] & length_bit == 0 {
            return None;
        }
        self.by_name.get(name).map(|&index| self.at(index))
    }

    /// The function that `opcode` calls, with a reference or without.
    pub(crate) fn with_opcode(&self, opcode: Opcode) -> Option<&Function> {
        self.by_opcode.get(&opcode).map(|&index| self.at(index))
    }

    /// In order of declaration.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Function> {
        self.built_in.iter().chain(&self.added)
    }

    /// Every name and alias.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.names()
    }
}

/// A name's place in [`Functions::lengths_by_initial`]. A letter's low five bits are the same in either case.
#[inline(always)]
fn initial_and_length_bit(name: &str) -> (usize, u32) {
    (usize::from(name.bytes().next().unwrap_or(0) % 32), 1 << (name.len() % 32))
}
