//! Runs register code in an instance's own cells, so that entering a script costs the same however many it has.

use super::fault::{Cause, Failure};
use super::instruction::{Cells, RegisterCode, Step};
use super::requests::Session;
use super::{Fault, Host, Instance, Machine, Program};
use crate::base::arithmetic::Undefined;
use crate::runtime::bytecode::Collection;

impl Machine {
    /// `run` gives the index of the step that fails, if one does.
    #[inline(always)]
    pub(super) fn run_registers<H: Host>(
        &mut self,
        program: &Program,
        code: &RegisterCode,
        instance: &mut Instance,
        host: &mut H,
        run: impl FnOnce(&mut Cells, &mut Session<'_, H>) -> Result<(), usize>,
    ) -> Result<(), Fault> {
        if instance.locals.len() < code.cell_count {
            make_room(instance, code);
        }
        let mut session =
            Session { code, host, made: &mut instance.made, text: &mut self.text, failure: None };
        let ended = run(&mut instance.locals, &mut session);
        ended.map_err(|index| fault(program, code, index, session.failure, &instance.locals))
    }
}

#[cold]
fn make_room(instance: &mut Instance, code: &RegisterCode) {
    instance.locals.resize(code.cell_count, 0);
}

#[cold]
fn fault(program: &Program, code: &RegisterCode, index: usize, failure: Failure, cells: &Cells) -> Fault {
    let cause = failure.map_or_else(|| cause(code.steps[index], cells), |cause| *cause);
    Fault::new(cause, code.origins[index] as usize, program.symbols.as_ref())
}

/// Why a step that needs no host has failed. Each can fail in one way at most.
fn cause(step: Step, cells: &Cells) -> Cause {
    match step {
        Step::Loop(..) => Cause::OutOfFuel,
        Step::Unary(..) => Undefined::NegativeRoot.into(),
        Step::Arithmetic(..) | Step::Remainder(..) => Undefined::DivisionByZero.into(),
        Step::Check(index, count, of) => Cause::OutOfRange { index: index.bits(cells) as i32, count, of },
        Step::LoadElement(_, _, array, index) | Step::StoreElement(array, [index, _]) => {
            Cause::OutOfRange { index: index.bits(cells) as i32, count: array.length, of: Collection::Array }
        }
        Step::Return
        | Step::Jump(_)
        | Step::Unless(..)
        | Step::Copy(..)
        | Step::WithProduct(..)
        | Step::Compare(..)
        | Step::Request(_) => unreachable!("{step:?} cannot fail by itself"),
    }
}
