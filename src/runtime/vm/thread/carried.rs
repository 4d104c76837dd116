//! Which registers have their values carried from link to link, as the last int and the last float that were computed.

use super::operations::{CARRIED, CELL, CONSTANT};
use crate::base::value::Kind;
use crate::runtime::vm::instruction::{Operand, Register, Request, Step};

/// For each kind, the register.
#[derive(Clone, Copy, Default)]
pub(super) struct Carried([Option<Register>; 2]);

impl Carried {
    pub(super) fn source(self, operand: Operand, kind: Kind) -> usize {
        match operand {
            Operand::Constant(_) => CONSTANT,
            Operand::Register(register) if self.0[kind as usize] == Some(register) => CARRIED,
            Operand::Register(_) => CELL,
        }
    }

    /// The kind that a copy of `operand` is carried as.
    pub(super) fn kind_of(self, operand: Operand) -> Kind {
        if self.source(operand, Kind::Float) == CARRIED { Kind::Float } else { Kind::Int }
    }

    /// What is carried once the link for `step` has gone on to the next.
    pub(super) fn after(mut self, step: Step) -> Carried {
        let (to, kind) = match step {
            Step::Request(Request::Call { to, .. } | Request::Get { to, .. }) => {
                return Carried([Some(to); 2]);
            }
            Step::Request(_) => return Carried::default(),
            Step::StoreElement(array, _) => {
                return Carried(self.0.map(|carried| carried.filter(|&register| !array.contains(register))));
            }
            Step::Copy(to, Operand::Constant(_)) => (to, None),
            Step::Copy(to, from) => (to, Some(self.kind_of(from))),
            _ if let Some((to, kind)) = step.output() => (to, Some(kind)),
            _ => return self,
        };
        self.0 = self.0.map(|carried| carried.filter(|&register| register != to));
        if let Some(kind) = kind {
            self.0[kind as usize] = Some(to);
        }
        self
    }
}
