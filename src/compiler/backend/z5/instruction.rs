//! The Z-machine's instructions, and how each is encoded.

use crate::compiler::backend::layout::{self, Label, Placement};

/// The standard's classes of opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Class {
    Op0,
    Op1,
    Op2,
    Var,
    Extended,
}

/// The one instruction here that takes up to eight operands.
const CALL_VS2: u8 = 12;

/// Those that the generator or the runtime uses.
const OPCODES: [(&str, Class, u8); 29] = [
    ("rtrue", Class::Op0, 0),
    ("rfalse", Class::Op0, 1),
    ("print", Class::Op0, 2),
    ("quit", Class::Op0, 10),
    ("jz", Class::Op1, 0),
    ("ret", Class::Op1, 11),
    ("jump", Class::Op1, 12),
    ("print_paddr", Class::Op1, 13),
    ("je", Class::Op2, 1),
    ("jl", Class::Op2, 2),
    ("jg", Class::Op2, 3),
    ("or", Class::Op2, 8),
    ("and", Class::Op2, 9),
    ("loadw", Class::Op2, 15),
    ("loadb", Class::Op2, 16),
    ("add", Class::Op2, 20),
    ("sub", Class::Op2, 21),
    ("mul", Class::Op2, 22),
    ("div", Class::Op2, 23),
    ("call_vs", Class::Var, 0),
    ("storew", Class::Var, 1),
    ("storeb", Class::Var, 2),
    ("aread", Class::Var, 4),
    ("print_char", Class::Var, 5),
    ("random", Class::Var, 7),
    ("call_vs2", Class::Var, CALL_VS2),
    ("log_shift", Class::Extended, 2),
    ("art_shift", Class::Extended, 3),
    ("print_unicode", Class::Extended, 11),
];

/// 0 is the stack, 1 to 15 are a routine's locals, and the rest are globals.
pub(super) type Variable = u8;

pub(super) const STACK: Variable = 0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Constant(u16),
    Variable(Variable),
    /// A routine's or a text's packed address, or a table's address, which the linker knows.
    Symbol(String),
}

#[derive(Clone, Debug)]
pub(super) struct Instruction {
    class: Class,
    number: u8,
    pub(super) operands: Vec<Operand>,
    pub(super) store: Option<Variable>,
    pub(super) branch: Option<Branch>,
    /// For `print`.
    pub(super) text: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    /// The outcome of the instruction's test on which the branch is taken.
    pub(super) on: bool,
    pub(super) target: Label,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Do(Instruction),
    Jump(Label),
    Label(Label),
}

const JUMP_BYTES: usize = 3;

impl Instruction {
    /// Panics on an unknown mnemonic, which only our own code can give.
    pub(super) fn new(mnemonic: &str, operands: impl IntoIterator<Item = Operand>) -> Instruction {
        let &(_, class, number) = OPCODES.iter().find(|opcode| opcode.0 == mnemonic).expect(mnemonic);
        Instruction {
            class,
            number,
            operands: operands.into_iter().collect(),
            store: None,
            branch: None,
            text: Vec::new(),
        }
    }

    /// All but the branch.
    fn encode(&self, address_of: &impl Fn(&str) -> u16) -> Vec<u8> {
        const LARGE: u8 = 0;
        const SMALL: u8 = 1;
        const VARIABLE: u8 = 2;
        const OMITTED: u8 = 3;
        let (types, values): (Vec<_>, Vec<_>) = self
            .operands
            .iter()
            .map(|operand| match *operand {
                Operand::Variable(variable) => (VARIABLE, vec![variable]),
                Operand::Constant(small @ ..256) => (SMALL, vec![small as u8]),
                Operand::Constant(large) => (LARGE, large.to_be_bytes().to_vec()),
                Operand::Symbol(ref name) => (LARGE, address_of(name).to_be_bytes().to_vec()),
            })
            .unzip();
        let type_byte = |first: usize| {
            (first..first + 4).fold(0, |byte, at| byte << 2 | types.get(at).unwrap_or(&OMITTED))
        };
        let opening = match (self.class, &types[..]) {
            (Class::Op0 | Class::Op1, _) => vec![0x80 | types.first().unwrap_or(&OMITTED) << 4 | self.number],
            (Class::Op2, &[a @ (SMALL | VARIABLE), b @ (SMALL | VARIABLE)]) => {
                vec![(a - SMALL) << 6 | (b - SMALL) << 5 | self.number]
            }
            (Class::Op2, _) => vec![0xC0 | self.number, type_byte(0)],
            (Class::Var, _) if self.number == CALL_VS2 => {
                vec![0xE0 | self.number, type_byte(0), type_byte(4)]
            }
            (Class::Var, _) => vec![0xE0 | self.number, type_byte(0)],
            (Class::Extended, _) => vec![0xBE, self.number, type_byte(0)],
        };
        [opening, values.concat(), Vec::from_iter(self.store), self.text.clone()].concat()
    }
}

/// An offset counts from two bytes before the end of its instruction.
fn offset(distance: isize, size: usize) -> isize {
    distance - size as isize + 2
}

impl layout::Item for Item {
    fn label(&self) -> Option<Label> {
        if let Item::Label(label) = *self { Some(label) } else { None }
    }

    fn target(&self) -> Option<Label> {
        match self {
            Item::Do(instruction) => instruction.branch.map(|branch| branch.target),
            Item::Jump(label) => Some(*label),
            Item::Label(_) => None,
        }
    }

    fn size(&self, distance: isize) -> usize {
        let instruction = match self {
            Item::Do(instruction) => instruction,
            Item::Jump(_) => return JUMP_BYTES,
            Item::Label(_) => return 0,
        };
        let body = instruction.encode(&|_| 0).len();
        body + match instruction.branch {
            None => 0,
            // Before anything has a size, every distance is 0.
            Some(_) if (0..64).contains(&offset(distance, body + 1)) || distance == 0 => 1,
            Some(_) if (-0x2000..0x2000).contains(&offset(distance, body + 2)) => 2,
            Some(_) => 1 + JUMP_BYTES,
        }
    }
}

/// `None` if a jump is too far even for 16 bits.
pub(super) fn encode(items: &[Item], address_of: &impl Fn(&str) -> u16) -> Option<Vec<u8>> {
    const ON_TRUE: u8 = 0x80;
    const SHORT: u8 = 0x40;
    let mut bytes = Vec::new();
    for (item, Placement { size, distance }) in items.iter().zip(layout::relax(items)) {
        let offset = offset(distance, size);
        let jump = || Some([&[0x8C][..], &i16::try_from(offset).ok()?.to_be_bytes()].concat());
        let Item::Do(instruction) = item else {
            if let Item::Jump(_) = item {
                bytes.extend(jump()?);
            }
            continue;
        };
        let body = instruction.encode(address_of);
        let sense = if instruction.branch.is_some_and(|branch| branch.on) { ON_TRUE } else { 0 };
        let branch = match size - body.len() {
            0 => Vec::new(),
            1 => vec![sense | SHORT | offset as u8],
            2 => vec![sense | (offset >> 8) as u8 & 0x3F, offset as u8],
            // A long branch is the opposite one, over a jump.
            _ => [vec![sense ^ ON_TRUE | SHORT | (2 + JUMP_BYTES as u8)], jump()?].concat(),
        };
        bytes.extend(body.into_iter().chain(branch));
    }
    Some(bytes)
}
