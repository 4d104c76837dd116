//! Chooses the operation for a step, and fills in its link's fields.

use super::carried::Carried;
use super::chain::{ARRAY, Fields, Handler, Operation, RESULT};
use super::divisor::Divisor;
use super::operations::*;
use super::pairs::Common;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::value::Kind;
use crate::runtime::vm::instruction::{Operand, Request, Step};

/// An operation, as a value.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) common: Option<Common>,
    pub(super) handler: Handler,
}

impl Choice {
    fn of<A: Operation>() -> Choice {
        Choice { common: Common::of::<A>(), handler: Handler::single::<A>() }
    }
}

/// Chooses the instance of a generic operation whose const parameters equal the given values. For example,
/// `specialize!(Move [] kind => [0 1], a => [0 2])` is a `match` on `kind` and on `a` that has the four `Move<KIND, A>`.
/// The first list gathers the cases that are chosen so far.
macro_rules! specialize {
    ($operation:ident [$($chosen:literal)*]) => { Choice::of::<$operation<$($chosen),*>>() };
    ($operation:ident $chosen:tt $value:expr => [$($case:literal)*] $(, $values:expr => $cases:tt)*) => {
        specialize!(@cases $operation $chosen $value, [$($case)*] ($($values => $cases),*))
    };
    (@cases $operation:ident $chosen:tt $value:expr, [$($case:literal)*] $rest:tt) => {
        match $value as usize {
            $($case => specialize!(@with $operation $chosen $case $rest),)*
            _ => unreachable!("every case that a step can have is listed"),
        }
    };
    (@with $operation:ident [$($chosen:literal)*] $case:literal ($($rest:tt)*)) => {
        specialize!($operation [$($chosen)* $case] $($rest)*)
    };
}

/// `index` is the step's own, and `carried` is what the link before it leaves.
pub(super) fn select(step: Step, index: usize, carried: Carried) -> (Choice, Fields) {
    let mut step = canonical(step, carried);
    let mut fields = Fields::default();
    if let Some(to) = step.result_mut() {
        fields.registers[RESULT] = *to;
    }
    let (operands, kind) = match &step {
        Step::Copy(_, from) => (std::slice::from_ref(from), carried.kind_of(*from)),
        _ => step.inputs(),
    };
    let mut sources = [CELL; 3];
    for (position, &operand) in operands.iter().enumerate() {
        sources[position] = carried.source(operand, kind);
        match operand {
            Operand::Constant(bits) => fields.constants[constant_for(position)] = bits,
            Operand::Register(register) => fields.registers[position] = register,
        }
    }
    if let Step::LoadElement(_, _, array, _) | Step::StoreElement(array, _) = step {
        (fields.registers[ARRAY], fields.array_length) = (array.first, array.length as u16);
    }
    let choice = choose(step, index, kind, sources, &mut fields);
    (choice, fields)
}

/// `a`, `b` and `c` are the sources of the operands.
fn choose(step: Step, index: usize, kind: Kind, [a, b, c]: [usize; 3], fields: &mut Fields) -> Choice {
    use Operand::{Constant, Register};
    match step {
        Step::Return => Choice::of::<Return>(),
        Step::Jump(_) => Choice::of::<Jump>(),
        Step::Loop(_, cost) => {
            fields.constants[0] = cost;
            Choice::of::<Loop>()
        }
        Step::Unless(comparison, Kind::Int, [Register(_), Constant(bits)], _)
            if let Some(passing) = passing_values(comparison, bits.cast_signed()) =>
        {
            fields.constants = passing;
            specialize!(UnlessWithin [] a => [0 2])
        }
        Step::Unless(what, ..) => {
            specialize!(Unless [] what => [0 1 2 3 4 5], kind => [0 1], a => [0 1 2], b => [0 1 2])
        }
        Step::Copy(_, Constant(_)) => Choice::of::<SetConstant>(),
        Step::Copy(..) => specialize!(Move [] kind => [0 1], a => [0 2]),
        Step::Unary(_, what, _) => specialize!(Convert [] what => [0 1 2 3 4 5], a => [0 1 2]),
        Step::Arithmetic(_, Operator::Divide, Kind::Int, [Register(_), Constant(bits)])
            if let Some(divisor) = Divisor::new(bits) =>
        {
            divisor.write(fields);
            specialize!(DivideByConstant [] a => [0 2])
        }
        Step::Arithmetic(_, what, ..) => {
            specialize!(Arithmetic [] what => [0 1 2 3], kind => [0 1], a => [0 1 2], b => [0 1 2])
        }
        Step::Remainder(_, [Register(_), Constant(bits)]) if let Some(divisor) = Divisor::new(bits) => {
            divisor.write(fields);
            specialize!(RemainderByConstant [] a => [0 2])
        }
        Step::Remainder(..) => specialize!(Remainder [] a => [0 1 2], b => [0 1 2]),
        Step::WithProduct(_, what, ..) => {
            specialize!(WithProduct [] what => [0 1], kind => [0 1], a => [0 1 2], b => [0 2], c => [0 1 2])
        }
        Step::Compare(_, what, ..) => {
            specialize!(Compare [] what => [0 1 2 3 4 5], kind => [0 1], a => [0 1 2], b => [0 1 2])
        }
        Step::Check(_, count, _) => {
            fields.constants[1] = count;
            specialize!(Check [] a => [0 1 2])
        }
        Step::LoadElement(_, kind, ..) => specialize!(LoadElement [] kind => [0 1], a => [0 1 2]),
        Step::StoreElement(..) => specialize!(StoreElement [] a => [0 1 2], b => [0 1 2]),
        Step::Request(Request::Call { site, .. }) => {
            fields.constants[0] = site;
            Choice::of::<Call>()
        }
        Step::Request(Request::Get { variable, kind, .. }) => {
            fields.constants[0] = variable;
            specialize!(Get [] kind => [0 1])
        }
        Step::Request(_) => {
            fields.constants[0] = index as u32;
            Choice::of::<OtherRequest>()
        }
    }
}

/// For a switch on the int in `operand`.
pub(super) fn switch(operand: Operand, carried: Carried) -> Choice {
    specialize!(Switch [] carried.source(operand, Kind::Int) => [0 2])
}

/// The first value for which `x comparison constant` holds, and how many more do, counting round from the highest long
/// to the lowest. `None` if it never holds.
fn passing_values(comparison: Comparison, constant: i32) -> Option<[u32; 2]> {
    let (first, last) = match comparison {
        Comparison::Equal => (constant, constant),
        Comparison::NotEqual => (constant.wrapping_add(1), constant.wrapping_sub(1)),
        Comparison::Less => (i32::MIN, constant.checked_sub(1)?),
        Comparison::LessOrEqual => (i32::MIN, constant),
        Comparison::Greater => (constant.checked_add(1)?, i32::MAX),
        Comparison::GreaterOrEqual => (constant, i32::MAX),
    };
    Some([first.cast_unsigned(), last.wrapping_sub(first).cast_unsigned()])
}

/// Of the ways to write a step, the one that most steps share, so that few operations need to be paired. Where the order
/// is free, what is carried comes first and a constant comes last.
fn canonical(step: Step, carried: Carried) -> Step {
    use Operand::Constant;
    let is_reversed = |kind, a, b| {
        let rank =
            |operand| [CARRIED, CELL, CONSTANT].iter().position(|&it| it == carried.source(operand, kind));
        rank(a) > rank(b)
    };
    match step {
        Step::Arithmetic(to, operator @ (Operator::Add | Operator::Multiply), kind, [a, b])
            if is_reversed(kind, a, b) =>
        {
            Step::Arithmetic(to, operator, kind, [b, a])
        }
        Step::Arithmetic(to, Operator::Subtract, kind, [a, Constant(bits)]) => {
            let negated =
                if kind == Kind::Int { bits.wrapping_neg() } else { (-f32::from_bits(bits)).to_bits() };
            Step::Arithmetic(to, Operator::Add, kind, [a, Constant(negated)])
        }
        Step::WithProduct(to, operator, kind, [a, b, c]) if is_reversed(kind, b, c) => {
            Step::WithProduct(to, operator, kind, [a, c, b])
        }
        Step::Unless(comparison, kind, [a, b], target) if is_reversed(kind, a, b) => {
            Step::Unless(comparison.mirrored(), kind, [b, a], target)
        }
        Step::Unless(
            comparison @ (Comparison::Greater | Comparison::GreaterOrEqual),
            kind,
            [a, b],
            target,
        ) if !is_reversed(kind, b, a) => Step::Unless(comparison.mirrored(), kind, [b, a], target),
        _ => step,
    }
}
