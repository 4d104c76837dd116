//! Superinstructions. Any two of the common operations have a handler that does both, which halves the jumps between
//! handlers. The second link keeps its own handler too, so a jump may still go there.
//!
//! The table grows with the square of the list, so an operation belongs here only if it is often in hot code.

use std::any::TypeId;

use super::chain::{Handler, Operation};
use super::operations::*;
use crate::base::arithmetic::{Comparison, Operator, Unary};
use crate::base::value::Kind;

/// In a web page, a small download matters more.
pub(super) const HAS_PAIRS: bool = cfg!(not(target_family = "wasm"));

const INT: usize = Kind::Int as usize;
const FLOAT: usize = Kind::Float as usize;
const ADD: usize = Operator::Add as usize;
const SUBTRACT: usize = Operator::Subtract as usize;
const MULTIPLY: usize = Operator::Multiply as usize;
const EQUAL: usize = Comparison::Equal as usize;
const LESS: usize = Comparison::Less as usize;
const AT_MOST: usize = Comparison::LessOrEqual as usize;
const GREATER: usize = Comparison::Greater as usize;
const AT_LEAST: usize = Comparison::GreaterOrEqual as usize;
const NARROW: usize = Unary::Narrow as usize;
const TO_INT: usize = Unary::ToInt as usize;
const TO_FLOAT: usize = Unary::ToFloat as usize;

macro_rules! common {
    ($($operation:ty,)*) => {
        const COMMON: &[TypeId] = &[$(TypeId::of::<$operation>()),*];
        static PAIRS: [[Handler; COMMON.len()]; COMMON.len()] = [$(row::<$operation>()),*];

        /// Generic, since spelling out the whole table makes an incremental build write gigabytes.
        const fn row<First: Operation>() -> [Handler; COMMON.len()] {
            [$(Handler::pair::<First, $operation>()),*]
        }
    };
}

common! {
    UnlessWithin<CELL>,
    UnlessWithin<CARRIED>,
    SetConstant,
    Call,
    Get<INT>,
    Jump,
    Loop,
    Return,
    Unless<LESS, INT, CELL, CELL>,
    Unless<AT_MOST, INT, CELL, CELL>,
    Unless<LESS, INT, CARRIED, CELL>,
    Unless<AT_MOST, INT, CARRIED, CELL>,
    Unless<GREATER, INT, CARRIED, CELL>,
    Unless<EQUAL, INT, CARRIED, CELL>,
    Unless<LESS, FLOAT, CELL, CONSTANT>,
    Unless<GREATER, FLOAT, CELL, CONSTANT>,
    Unless<LESS, FLOAT, CARRIED, CONSTANT>,
    Unless<GREATER, FLOAT, CARRIED, CONSTANT>,
    Unless<AT_MOST, FLOAT, CARRIED, CONSTANT>,
    Unless<AT_LEAST, FLOAT, CELL, CONSTANT>,
    Switch<CELL>,
    Move<INT, CELL>,
    Convert<NARROW, CARRIED>,
    Convert<TO_INT, CARRIED>,
    Convert<TO_FLOAT, CELL>,
    Convert<TO_FLOAT, CARRIED>,
    Arithmetic<ADD, INT, CELL, CONSTANT>,
    Arithmetic<ADD, INT, CARRIED, CONSTANT>,
    Arithmetic<ADD, INT, CELL, CELL>,
    Arithmetic<ADD, INT, CARRIED, CELL>,
    Arithmetic<SUBTRACT, INT, CELL, CELL>,
    Arithmetic<SUBTRACT, INT, CELL, CARRIED>,
    Arithmetic<MULTIPLY, INT, CELL, CONSTANT>,
    Arithmetic<MULTIPLY, INT, CELL, CELL>,
    WithProduct<ADD, INT, CONSTANT, CELL, CONSTANT>,
    WithProduct<ADD, INT, CELL, CELL, CONSTANT>,
    DivideByConstant<CELL>,
    RemainderByConstant<CELL>,
    RemainderByConstant<CARRIED>,
    Remainder<CELL, CELL>,
    Arithmetic<ADD, FLOAT, CELL, CONSTANT>,
    Arithmetic<ADD, FLOAT, CARRIED, CONSTANT>,
    Arithmetic<ADD, FLOAT, CARRIED, CELL>,
    Arithmetic<SUBTRACT, FLOAT, CELL, CELL>,
    Arithmetic<MULTIPLY, FLOAT, CELL, CONSTANT>,
    Arithmetic<MULTIPLY, FLOAT, CARRIED, CONSTANT>,
    Arithmetic<MULTIPLY, FLOAT, CELL, CELL>,
    Arithmetic<MULTIPLY, FLOAT, CARRIED, CELL>,
    WithProduct<ADD, FLOAT, CELL, CELL, CONSTANT>,
    WithProduct<ADD, FLOAT, CELL, CARRIED, CONSTANT>,
    WithProduct<ADD, FLOAT, CELL, CARRIED, CELL>,
    WithProduct<ADD, FLOAT, CARRIED, CELL, CELL>,
    WithProduct<SUBTRACT, FLOAT, CARRIED, CELL, CELL>,
    Check<CELL>,
    LoadElement<INT, CELL>,
    LoadElement<INT, CARRIED>,
    LoadElement<FLOAT, CELL>,
    StoreElement<CELL, CELL>,
    StoreElement<CELL, CONSTANT>,
    StoreElement<CELL, CARRIED>,
}

/// One of the common operations.
#[derive(Clone, Copy)]
pub(super) struct Common(usize);

impl Common {
    /// `None` if `A` is not common, and for every operation where there are no pairs.
    pub(super) fn of<A: Operation>() -> Option<Common> {
        if HAS_PAIRS { Common::find(TypeId::of::<A>()) } else { None }
    }

    #[inline(never)] // There are hundreds of operations.
    fn find(operation: TypeId) -> Option<Common> {
        COMMON.iter().position(|&common| common == operation).map(Common)
    }

    pub(super) fn followed_by(self, second: Common) -> Handler {
        PAIRS[self.0][second.0]
    }
}
