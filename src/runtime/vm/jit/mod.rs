//! Register code as machine code, by Cranelift.
//!
//! The machine code never calls out. It stops at a request or a failure and gives the step's index, and the rest is the
//! interpreter's. So host calls and faults cannot differ between the two.

mod lower;

use std::fmt;
use std::sync::Mutex;

use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::instruction::{Cells, RegisterCode, Step};
use super::requests::Requests;

type Entry = unsafe extern "C" fn(start: u32, cells: *mut u32, fuel: &mut u64) -> u32;

/// Why a program could not be compiled to machine code. It still runs on the interpreter.
#[derive(Clone, Debug)]
pub struct JitError(String);

impl JitError {
    fn new(cause: impl fmt::Display) -> JitError {
        JitError(cause.to_string())
    }
}

impl fmt::Display for JitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot make machine code: {}", self.0)
    }
}

impl std::error::Error for JitError {}

pub(super) struct Native {
    entry: Entry,
    cell_count: usize,
    /// Owns the memory that `entry` points into. It is never locked; the mutex only makes it `Sync`.
    module: Mutex<Option<Box<JITModule>>>,
}

impl Native {
    pub(super) fn new(code: &RegisterCode) -> Result<Native, JitError> {
        let flags = [
            ("opt_level", "speed"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ];
        let mut module =
            JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names()).map_err(JitError::new)?);
        let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
        lower::lower(code, FunctionBuilder::new(&mut context.func, &mut scratch), module.target_config());
        let id = module.declare_anonymous_function(&context.func.signature).map_err(JitError::new)?;
        module.define_function(id, &mut context).map_err(JitError::new)?;
        module.finalize_definitions().map_err(JitError::new)?;

        // SAFETY: `lower` gave the function `Entry`'s signature, in the platform's calling convention.
        #[expect(unsafe_code)]
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(module.get_finalized_function(id)) };
        Ok(Native { entry, cell_count: code.cell_count, module: Mutex::new(Some(Box::new(module))) })
    }

    /// Gives the index of the step that fails, if one does.
    #[inline]
    pub(super) fn run(
        &self,
        code: &RegisterCode,
        cells: &mut Cells,
        mut fuel: u64,
        requests: &mut impl Requests,
    ) -> Result<(), usize> {
        assert!(cells.len() >= self.cell_count);
        let mut next = 0;
        loop {
            if !matches!(code.steps[next], Step::Request(_)) {
                // SAFETY: the code touches only `fuel` and the first `cell_count` cells, as `Lowering::offset` asserts. It
                // guards each division and each index into an array, so no bytecode can make it stray or trap.
                #[expect(unsafe_code)]
                let stopped = unsafe { (self.entry)(next as u32, cells.as_mut_ptr(), &mut fuel) };
                next = stopped as usize;
            }
            if let Step::Return = code.steps[next] {
                return Ok(());
            }
            requests.perform(next, cells).ok_or(next)?;
            next += 1;
        }
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().ok().and_then(Option::take) {
            // SAFETY: `entry` is the only pointer into the module, and it is called only through `&self`.
            #[expect(unsafe_code)]
            unsafe {
                module.free_memory();
            }
        }
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Native").finish_non_exhaustive()
    }
}
