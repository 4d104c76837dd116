//! What each link does. An operation's const parameters fix what it computes and where its operands are, so its handler
//! decides nothing while it runs.
//!
//! `WHAT` and `KIND` are positions in the `ALL` of an enum. `A`, `B` and `C` are the operands' sources.

use super::chain::{Flow, Operation, RESULT, State};
use super::divisor::Divisor;
use crate::base::arithmetic::{self, Comparison, Operator, Unary, Undefined};
use crate::base::value::Kind;

/// Where an operand is found.
pub(super) const CELL: usize = 0;
pub(super) const CONSTANT: usize = 1;
/// The last result of its kind.
pub(super) const CARRIED: usize = 2;

/// Which of a link's constants the operand at `position` uses. Of the second and the third, only one is constant.
pub(super) const fn constant_for(position: usize) -> usize {
    if position == 0 { 0 } else { 1 }
}

impl State<'_, '_> {
    #[inline(always)]
    fn read<const SOURCE: usize>(&mut self, position: usize, kind: Kind) -> u32 {
        match (SOURCE, kind) {
            (CELL, _) => *self.cell(position),
            (CONSTANT, _) => self.fields().constants[constant_for(position)],
            (_, Kind::Int) => self.int,
            (_, Kind::Float) => self.float.to_bits(),
        }
    }

    /// Stores and carries a result, or fails without one.
    #[inline(always)]
    fn finish(&mut self, kind: Kind, result: Result<u32, Undefined>) -> Flow {
        let Ok(bits) = result else { return Flow::Fail };
        *self.cell(RESULT) = bits;
        match kind {
            Kind::Int => self.int = bits,
            Kind::Float => self.float = f32::from_bits(bits),
        }
        Flow::Next
    }

    /// Stores what the host gave. It is carried as both kinds, so that nothing else has to outlive the call.
    #[inline(always)]
    fn answered(&mut self, answer: Option<u32>) -> Flow {
        let Some(bits) = answer else { return Flow::Fail };
        *self.cell(RESULT) = bits;
        (self.int, self.float) = (bits, f32::from_bits(bits));
        Flow::Next
    }
}

#[inline(always)]
fn branch_unless(holds: bool) -> Flow {
    if holds { Flow::Next } else { Flow::Branch }
}

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident $(<$($parameter:ident),*>)? |$state:pat_param| $body:expr;)*) => {$(
        $(#[$doc])*
        pub(super) struct $name $(<$(const $parameter: usize),*>)?;

        impl $(<$(const $parameter: usize),*>)? Operation for $name $(<$($parameter),*>)? {
            #[cfg_attr(optimized, inline(always))]
            fn perform($state: &mut State<'_, '_>) -> Flow {
                $body
            }
        }
    )*};
}

operations! {
    Return |_| Flow::Finish;

    Pause |_| Flow::Pause;

    Jump |_| Flow::Jump;

    /// The first constant is its cost.
    Loop |state| {
        let cost = state.fields().constants[0].into();
        let Some(left) = state.fuel().checked_sub(cost) else { return Flow::Fail };
        *state.fuel() = left;
        Flow::Repeat
    };

    Unless<WHAT, KIND, A, B> |state| {
        let kind = Kind::ALL[KIND];
        let (a, b) = (state.read::<A>(0, kind), state.read::<B>(1, kind));
        branch_unless(Comparison::ALL[WHAT].on_bits(kind, a, b))
    };

    /// Any comparison of an int with a constant. The constants are the first value that passes, and how many more do.
    UnlessWithin<A> |state| {
        let [first, more] = state.fields().constants;
        branch_unless(state.read::<A>(0, Kind::Int).wrapping_sub(first) <= more)
    };

    /// The first constant is the value that picks the first arm.
    Switch<A> |state| Flow::Arm(state.read::<A>(0, Kind::Int).wrapping_sub(state.fields().constants[0]));

    /// It leaves what is carried alone, since a constant is seldom read back at once.
    SetConstant |state| {
        *state.cell(RESULT) = state.read::<CONSTANT>(0, Kind::Int);
        Flow::Next
    };

    Move<KIND, A> |state| {
        let bits = state.read::<A>(0, Kind::ALL[KIND]);
        state.finish(Kind::ALL[KIND], Ok(bits))
    };

    Convert<WHAT, A> |state| {
        let (from, to) = Unary::ALL[WHAT].kinds();
        let a = state.read::<A>(0, from);
        state.finish(to, Unary::ALL[WHAT].on_bits(a))
    };

    Arithmetic<WHAT, KIND, A, B> |state| {
        let kind = Kind::ALL[KIND];
        let (a, b) = (state.read::<A>(0, kind), state.read::<B>(1, kind));
        state.finish(kind, Operator::ALL[WHAT].on_bits(kind, a, b))
    };

    WithProduct<WHAT, KIND, A, B, C> |state| {
        let kind = Kind::ALL[KIND];
        let (a, b, c) = (state.read::<A>(0, kind), state.read::<B>(1, kind), state.read::<C>(2, kind));
        state.finish(kind, Operator::ALL[WHAT].on_product(kind, a, b, c))
    };

    Remainder<A, B> |state| {
        let (a, b) = (state.read::<A>(0, Kind::Int), state.read::<B>(1, Kind::Int));
        state.finish(Kind::Int, arithmetic::remainder(a, b))
    };

    DivideByConstant<A> |state| {
        let quotient = Divisor::read(state.fields()).quotient(state.read::<A>(0, Kind::Int));
        state.finish(Kind::Int, Ok(quotient))
    };

    RemainderByConstant<A> |state| {
        let remainder = Divisor::read(state.fields()).remainder(state.read::<A>(0, Kind::Int));
        state.finish(Kind::Int, Ok(remainder))
    };

    Compare<WHAT, KIND, A, B> |state| {
        let kind = Kind::ALL[KIND];
        let (a, b) = (state.read::<A>(0, kind), state.read::<B>(1, kind));
        state.finish(Kind::Int, Ok(Comparison::ALL[WHAT].on_bits(kind, a, b).into()))
    };

    /// The second constant is the count.
    Check<A> |state| {
        if state.read::<A>(0, Kind::Int) < state.fields().constants[1] { Flow::Next } else { Flow::Fail }
    };

    LoadElement<KIND, A> |state| {
        let index = state.read::<A>(0, Kind::Int);
        let Some(&mut bits) = state.element(index) else { return Flow::Fail };
        state.finish(Kind::ALL[KIND], Ok(bits))
    };

    StoreElement<A, B> |state| {
        let (index, bits) = (state.read::<A>(0, Kind::Int), state.read::<B>(1, Kind::Int));
        let Some(element) = state.element(index) else { return Flow::Fail };
        *element = bits;
        Flow::Next
    };

    /// The first constant is the call's site.
    Call |state| {
        let site = state.fields().constants[0];
        let (requests, cells) = state.requests();
        let answer = requests.call(site, cells);
        state.answered(answer)
    };

    /// The first constant is the variable's handle.
    Get<KIND> |state| {
        let variable = state.fields().constants[0];
        let (requests, cells) = state.requests();
        let answer = requests.get(variable, Kind::ALL[KIND], cells);
        state.answered(answer)
    };

    /// Any other request. The first constant is the index of its step.
    OtherRequest |state| {
        let step = state.fields().constants[0] as usize;
        let (requests, cells) = state.requests();
        let is_done = requests.perform(step, cells).is_some();
        (state.int, state.float) = (0, 0.0);
        if is_done { Flow::Next } else { Flow::Fail }
    };
}
