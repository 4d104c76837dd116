//! The format of the 16-bit machine: six bits of opcode and ten of argument. docs/targets.md has the decisions that
//! its description left open.

mod container;
mod listing;

pub(crate) use container::{Image, Site};
pub(crate) use listing::listing;

use crate::base::opcode::{Opcode, Segment};
use crate::runtime::bytecode::{Action, Op, Scope};

macro_rules! instructions {
    ($($name:ident = $number:literal, $mnemonic:literal, $argument:ident, $pops:literal -> $pushes:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operation {
            $($name = $number,)*
        }

        impl Operation {
            fn from_number(number: u16) -> Option<Operation> {
                match number {
                    $($number => Some(Operation::$name),)*
                    _ => None,
                }
            }

            pub(crate) fn mnemonic(self) -> &'static str {
                match self {
                    $(Operation::$name => $mnemonic,)*
                }
            }

            pub(crate) fn argument(self) -> Argument {
                match self {
                    $(Operation::$name => Argument::$argument,)*
                }
            }

            /// How many values it pops, then pushes. For `lpal` and `sys`, that depends on the argument.
            pub(crate) fn stack_effect(self) -> (usize, usize) {
                match self {
                    $(Operation::$name => ($pops, $pushes),)*
                }
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    Unused,
    Unsigned,
    Signed,
    /// Signed, and counted from the jump's own word.
    Distance,
}

instructions! {
    Stop = 0x00, "stop", Unused, 0 -> 0;
    Remark = 0x01, "rem", Unsigned, 0 -> 0;
    PushSigned = 0x02, "pushs", Signed, 0 -> 1;
    PushUnsigned = 0x03, "pushu", Unsigned, 0 -> 1;
    PushSignedConstant = 0x04, "pushcs", Unsigned, 0 -> 1;
    PushUnsignedConstant = 0x05, "pushcu", Unsigned, 0 -> 1;
    Duplicate = 0x06, "dup", Unused, 1 -> 2;
    Discard = 0x07, "dis", Unused, 1 -> 0;
    Load = 0x08, "load", Unsigned, 0 -> 1;
    Save = 0x09, "save", Unsigned, 1 -> 0;
    LoadGlobal = 0x0A, "gload", Unsigned, 0 -> 1;
    SaveGlobal = 0x0B, "gsave", Unsigned, 1 -> 0;
    Compare = 0x0C, "cmp", Unused, 2 -> 0;
    CompareQuick = 0x0D, "cmpc", Signed, 1 -> 0;
    Jump = 0x0E, "j", Distance, 0 -> 0;
    JumpIfEqual = 0x0F, "je", Distance, 0 -> 0;
    JumpIfNotEqual = 0x10, "jne", Distance, 0 -> 0;
    JumpIfGreater = 0x11, "jg", Distance, 0 -> 0;
    JumpIfGreaterOrEqual = 0x12, "jge", Distance, 0 -> 0;
    JumpIfLess = 0x13, "jl", Distance, 0 -> 0;
    JumpIfLessOrEqual = 0x14, "jle", Distance, 0 -> 0;
    Add = 0x15, "add", Unused, 2 -> 1;
    AddQuick = 0x16, "addq", Signed, 1 -> 1;
    Subtract = 0x17, "sub", Unused, 2 -> 1;
    SubtractQuick = 0x18, "subq", Signed, 1 -> 1;
    Multiply = 0x19, "mul", Unused, 2 -> 1;
    Divide = 0x1A, "div", Unused, 2 -> 1;
    ShiftLeft = 0x1B, "shl", Unsigned, 1 -> 1;
    ShiftRight = 0x1C, "shr", Unsigned, 1 -> 1;
    Or = 0x1D, "or", Unused, 2 -> 1;
    And = 0x1E, "and", Unused, 2 -> 1;
    Xor = 0x1F, "xor", Unused, 2 -> 1;
    Not = 0x20, "not", Unused, 1 -> 1;
    Negate = 0x21, "neg", Unused, 1 -> 1;
    GetBit = 0x22, "gbit", Unsigned, 1 -> 1;
    SetBit = 0x23, "sbit", Unsigned, 1 -> 1;
    LoadPalette = 0x26, "lpal", Unsigned, 0 -> 0;
    System = 0x3F, "sys", Unsigned, 0 -> 0;
}

const ARGUMENT_BITS: u32 = 10;
pub(crate) const UNSIGNED: std::ops::Range<i32> = 0..1 << ARGUMENT_BITS;
pub(crate) const SIGNED: std::ops::Range<i32> = -UNSIGNED.end / 2..UNSIGNED.end / 2;

/// `sys 0`: the next two words are the address to go to, the high half first.
pub(crate) const FAR_JUMP: i32 = 0;
/// `sys 1`: the next word is the number of a site.
pub(crate) const FAR_SITE: i32 = 1;
/// From `sys 64` on, the argument less this is the number of a site.
pub(crate) const FIRST_SITE: i32 = 64;

impl Operation {
    /// The conditional jumps, in the order of [`Comparison`](crate::base::arithmetic::Comparison).
    pub(crate) const BRANCHES: [Operation; 6] = [
        Operation::JumpIfEqual,
        Operation::JumpIfNotEqual,
        Operation::JumpIfLess,
        Operation::JumpIfLessOrEqual,
        Operation::JumpIfGreater,
        Operation::JumpIfGreaterOrEqual,
    ];

    pub(crate) fn with(self, argument: i32) -> u16 {
        (self as u16) << ARGUMENT_BITS | argument.rem_euclid(UNSIGNED.end) as u16
    }
}

/// What the words at some offset mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    Plain(Operation, i32),
    /// `j` or a conditional jump, or a far jump, with its address.
    Jump(Operation, i64),
    /// `sys` with the number of a conversion, an operator or a comparison in segment 5 of the word format.
    Arithmetic(Op),
    Site(usize),
}

fn unsigned_argument(word: u16) -> i32 {
    i32::from(word) % UNSIGNED.end
}

/// The instruction at `offset` and its length in words.
pub(crate) fn decode(code: &[u16], offset: usize) -> Result<(Instruction, usize), String> {
    let word = code[offset];
    let Some(operation) = Operation::from_number(word >> ARGUMENT_BITS) else {
        return Err(format!("{word:#06x} is a reserved instruction"));
    };
    let unsigned = unsigned_argument(word);
    if operation == Operation::System {
        return decode_system_call(unsigned, &code[offset + 1..]);
    }
    let signed = if SIGNED.contains(&unsigned) { unsigned } else { unsigned - UNSIGNED.end };
    let instruction = match operation.argument() {
        Argument::Distance => Instruction::Jump(operation, offset as i64 + i64::from(signed)),
        Argument::Signed => Instruction::Plain(operation, signed),
        Argument::Unsigned | Argument::Unused => Instruction::Plain(operation, unsigned),
    };
    Ok((instruction, 1))
}

/// `sys number`, which the words in `following` come after.
fn decode_system_call(number: i32, following: &[u16]) -> Result<(Instruction, usize), String> {
    Ok(match (number, following) {
        (FAR_JUMP, &[high, low, ..]) => {
            (Instruction::Jump(Operation::Jump, i64::from(high) << 16 | i64::from(low)), 3)
        }
        (FAR_SITE, &[site, ..]) => (Instruction::Site(site.into()), 2),
        (FIRST_SITE.., _) => (Instruction::Site((number - FIRST_SITE) as usize), 1),
        _ => (Instruction::Arithmetic(arithmetic_service(number)?), 1),
    })
}

/// The operation of the word format that `sys number` stands for.
fn arithmetic_service(number: i32) -> Result<Op, String> {
    if let Some(op) = Op::from_opcode(Opcode { segment: Segment::S5, number: number as u32 })
        && let Some(Action::Unary(_) | Action::Arithmetic(..) | Action::Compare(..)) = op.action()
    {
        return Ok(op);
    }
    Err(format!("`sys {number}` is no service, or lacks the words that follow it"))
}

/// Whether a site can be this operation of the word format, besides a call.
pub(crate) fn is_for_sites(op: Op) -> bool {
    let of_member = |scope| matches!(scope, Scope::Member | Scope::Script);
    matches!(op, Op::Message | Op::Report)
        || matches!(op.action(), Some(Action::Load(scope, _) | Action::Store(scope, _)) if of_member(scope))
}
