//! The register code that the interpreter runs.

use std::ops::{Index, IndexMut};

use super::Handle;
use super::site::{CallSite, MessageSite};
use crate::base::arithmetic::{Comparison, Operator, Unary};
use crate::base::limits;
use crate::base::value::{Kind, Type};
use crate::runtime::bytecode::Collection;

#[derive(Debug, Default)]
pub(super) struct RegisterCode {
    /// Ends in a `Return`.
    pub(super) steps: Vec<Step>,
    /// For each step, the offset of the word that it came from.
    pub(super) origins: Vec<u32>,
    pub(super) calls: Vec<CallSite>,
    pub(super) messages: Vec<MessageSite>,
    pub(super) local_count: usize,
    /// The locals and the temporaries. There is at least one.
    pub(super) cell_count: usize,
}

/// A cell's number. The locals come first, starting with those that the symbols list. The temporaries are last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Register(pub(super) u16);

/// Until the locals have been counted, the temporaries come after all that there could be.
const FIRST_TEMPORARY: usize = limits::LOCALS_PER_TYPE * Type::ALL.len();
const _: () = assert!(FIRST_TEMPORARY + limits::STACK_DEPTH <= u16::MAX as usize);

/// These hold only before [`RegisterCode::place_temporaries`].
impl Register {
    /// The home of the value at this depth of the stack.
    pub(super) fn temporary(depth: usize) -> Register {
        Register((FIRST_TEMPORARY + depth) as u16)
    }

    pub(super) fn is_temporary(self) -> bool {
        usize::from(self.0) >= FIRST_TEMPORARY
    }
}

pub(super) type Cells = [u32];

impl Index<Register> for Cells {
    type Output = u32;

    #[inline(always)]
    fn index(&self, register: Register) -> &u32 {
        &self[usize::from(register.0)]
    }
}

impl IndexMut<Register> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut u32 {
        &mut self[usize::from(register.0)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    Constant(u32),
}

impl Operand {
    #[inline(always)]
    pub(super) fn bits(self, cells: &Cells) -> u32 {
        match self {
            // The cell is always there. Without a way to panic, a host's handling of arguments is much shorter.
            Operand::Register(register) => cells.get(usize::from(register.0)).copied().unwrap_or(0),
            Operand::Constant(bits) => bits,
        }
    }

    /// As [`Register::is_temporary`].
    pub(super) fn is_temporary(self) -> bool {
        matches!(self, Operand::Register(register) if register.is_temporary())
    }

    pub(super) fn register_mut(&mut self) -> Option<&mut Register> {
        if let Operand::Register(register) = self { Some(register) } else { None }
    }
}

/// Locals in registers that follow one another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Array {
    pub(super) first: Register,
    pub(super) length: u32,
}

impl Array {
    pub(super) fn contains(self, register: Register) -> bool {
        register.0.checked_sub(self.first.0).is_some_and(|index| u32::from(index) < self.length)
    }
}

/// A step's index in the code. Until the translator is done, it is a word's offset.
pub(super) type Target = u32;

/// The first register of a step is where its result goes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Return,
    /// Always ahead.
    Jump(Target),
    /// A backward jump, with its cost in fuel.
    Loop(Target, u32),
    /// Goes ahead unless the comparison holds.
    Unless(Comparison, Kind, [Operand; 2], Target),
    Copy(Register, Operand),
    Unary(Register, Unary, Operand),
    Arithmetic(Register, Operator, Kind, [Operand; 2]),
    /// `a + b * c` or `a - b * c`. A float product is rounded before it is used. `b` and `c` are not both constant.
    WithProduct(Register, Operator, Kind, [Operand; 3]),
    /// `a - a / b * b`, of ints.
    Remainder(Register, [Operand; 2]),
    /// A comparison whose result is kept as a number, as it is for the dialect's `and` and `or`.
    Compare(Register, Comparison, Kind, [Operand; 2]),
    /// Faults unless the operand is at least 0 and less than the count.
    Check(Operand, u32, Collection),
    /// With the index, which it checks.
    LoadElement(Register, Kind, Array, Operand),
    /// With the index, which it checks, and the bits of the value.
    StoreElement(Array, [Operand; 2]),
    Request(Request),
}

/// A step that the host carries out. A `site` is an index into [`RegisterCode::calls`] or [`RegisterCode::messages`],
/// and a `slot` is where the instance keeps the text that the step makes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Request {
    Get {
        to: Register,
        variable: Handle,
        kind: Kind,
    },
    Set {
        value: Operand,
        variable: Handle,
        kind: Kind,
    },
    Call {
        to: Register,
        site: u32,
    },
    /// A call whose site chooses a text or an id, and so must be checked each time.
    ChoosingCall {
        to: Register,
        site: u32,
    },
    Message {
        site: u32,
    },
    CallForText {
        to: Register,
        site: u32,
        slot: u32,
    },
    Compose {
        to: Register,
        site: u32,
        slot: u32,
    },
    /// A debugger's probe.
    Probe {
        number: u32,
    },
}

impl Step {
    /// The operands of a step that computes, and the kind that it takes them as.
    pub(super) fn inputs(&self) -> (&[Operand], Kind) {
        match self {
            Step::Copy(_, operand) | Step::Check(operand, ..) | Step::LoadElement(.., operand) => {
                (std::slice::from_ref(operand), Kind::Int)
            }
            Step::StoreElement(_, operands) | Step::Remainder(_, operands) => (operands, Kind::Int),
            Step::Unary(_, unary, operand) => (std::slice::from_ref(operand), unary.kinds().0),
            Step::Arithmetic(.., kind, operands)
            | Step::Compare(.., kind, operands)
            | Step::Unless(_, kind, operands, _) => (operands, *kind),
            Step::WithProduct(.., kind, operands) => (operands, *kind),
            Step::Return | Step::Jump(_) | Step::Loop(..) | Step::Request(_) => (&[], Kind::Int),
        }
    }

    /// Where a step that computes puts its result, and of which kind that is.
    pub(super) fn output(&self) -> Option<(Register, Kind)> {
        match *self {
            Step::Unary(to, unary, _) => Some((to, unary.kinds().1)),
            Step::Compare(to, ..) | Step::Remainder(to, _) => Some((to, Kind::Int)),
            Step::Arithmetic(to, _, kind, _)
            | Step::WithProduct(to, _, kind, _)
            | Step::LoadElement(to, kind, ..) => Some((to, kind)),
            _ => None,
        }
    }

    pub(super) fn target(mut self) -> Option<usize> {
        self.target_mut().map(|target| *target as usize)
    }

    pub(super) fn target_mut(&mut self) -> Option<&mut Target> {
        match self {
            Step::Jump(target) | Step::Loop(target, _) | Step::Unless(.., target) => Some(target),
            _ => None,
        }
    }

    pub(super) fn result_mut(&mut self) -> Option<&mut Register> {
        match self {
            Step::Copy(to, _)
            | Step::Unary(to, ..)
            | Step::Arithmetic(to, ..)
            | Step::WithProduct(to, ..)
            | Step::Remainder(to, _)
            | Step::Compare(to, ..)
            | Step::LoadElement(to, ..)
            | Step::Request(
                Request::Get { to, .. }
                | Request::Call { to, .. }
                | Request::ChoosingCall { to, .. }
                | Request::CallForText { to, .. }
                | Request::Compose { to, .. },
            ) => Some(to),
            _ => None,
        }
    }

    fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Step::Copy(_, operand)
            | Step::Unary(.., operand)
            | Step::Check(operand, ..)
            | Step::LoadElement(.., operand)
            | Step::Request(Request::Set { value: operand, .. }) => std::slice::from_mut(operand),
            Step::Unless(_, _, operands, _)
            | Step::Arithmetic(.., operands)
            | Step::Remainder(_, operands)
            | Step::Compare(.., operands)
            | Step::StoreElement(_, operands) => operands,
            Step::WithProduct(.., operands) => operands,
            Step::Return | Step::Jump(_) | Step::Loop(..) | Step::Request(_) => &mut [],
        }
    }

    /// Whether it cannot fault, and changes only a temporary.
    pub(super) fn is_pure(self) -> bool {
        match self {
            Step::Arithmetic(to, Operator::Divide, Kind::Int, [_, divisor])
            | Step::Remainder(to, [_, divisor]) => {
                to.is_temporary() && matches!(divisor, Operand::Constant(1..))
            }
            Step::Unary(_, Unary::SquareRoot, _) | Step::Arithmetic(_, Operator::Divide, ..) => false,
            Step::Unary(to, ..)
            | Step::Arithmetic(to, ..)
            | Step::WithProduct(to, ..)
            | Step::Compare(to, ..) => to.is_temporary(),
            _ => false,
        }
    }
}

impl RegisterCode {
    /// For each step, whether a jump goes there.
    pub(super) fn jump_targets(&self) -> Vec<bool> {
        let mut is_target = vec![false; self.steps.len()];
        for target in self.steps.iter().filter_map(|step| step.target()) {
            is_target[target] = true;
        }
        is_target
    }

    /// Moves the temporaries down to just after the locals, and counts the cells.
    pub(super) fn place_temporaries(&mut self) {
        let mut cell_count = self.local_count.max(1);
        let mut place = |register: &mut Register| {
            if register.is_temporary() {
                register.0 -= (FIRST_TEMPORARY - self.local_count) as u16;
                cell_count = cell_count.max(usize::from(register.0) + 1);
            }
        };
        for step in &mut self.steps {
            if let Some(result) = step.result_mut() {
                place(result);
            }
            step.operands_mut().iter_mut().filter_map(Operand::register_mut).for_each(&mut place);
        }
        self.calls.iter_mut().flat_map(CallSite::registers_mut).for_each(&mut place);
        self.messages.iter_mut().flat_map(MessageSite::registers_mut).for_each(&mut place);
        self.cell_count = cell_count;
    }
}
