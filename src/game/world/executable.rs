//! Compiled scripts, and where a world gets them.

use std::sync::{Arc, LazyLock};

use crate::base::function::Functions;
use crate::compiler::Compiled;
use crate::game::plugin::store::Store;
use crate::runtime::bytecode::debug::DebugInfo;
use crate::runtime::bytecode::{Bytecode, FormatError, Symbols};
use crate::runtime::vm::{Host, Program};
use crate::runtime::vm16::Image;

/// Where a world gets a script or a record when it first needs it.
pub(crate) trait Library {
    fn script(&self, id: &str) -> Option<Executable>;

    /// The same script with probes for a debugger, where its source allows that.
    fn probed_script(&self, id: &str) -> Option<Executable> {
        self.script(id)
    }

    fn store(&self) -> &Store {
        static EMPTY: LazyLock<Store> = LazyLock::new(Store::default);
        &EMPTY
    }
}

/// A compiled script, before it is bound to a host.
#[derive(Clone)]
pub(crate) struct Executable {
    pub(crate) code: TargetCode,
    pub(crate) symbols: Option<Symbols>,
    pub(crate) wants_jit: bool,
    /// Only if the code has probes.
    pub(crate) debug: Option<Arc<DebugInfo>>,
}

/// Code for one of the two targets that Scrib can run.
#[derive(Clone)]
pub(crate) enum TargetCode {
    Words(Bytecode),
    Sixteen(Image),
}

impl Executable {
    /// Verifies the code and binds it to `host`.
    ///
    /// # Errors
    /// If the code is not valid, or the JIT fails.
    pub(crate) fn load(&self, functions: &Functions, host: &mut impl Host) -> Result<Program, FormatError> {
        let symbols = self.symbols.clone();
        let mut program = match &self.code {
            TargetCode::Words(bytecode) => Program::load(bytecode, symbols, functions, host)?,
            TargetCode::Sixteen(image) => Program::load_vm16(image, symbols, functions, host)?,
        };
        program.debug.clone_from(&self.debug);
        #[cfg(feature = "jit")]
        if self.wants_jit {
            program.jit().map_err(|error| FormatError::in_container(error.to_string()))?;
        }
        Ok(program)
    }
}

impl From<Compiled> for Executable {
    fn from(compiled: Compiled) -> Executable {
        Executable {
            code: TargetCode::Words(compiled.bytecode),
            symbols: Some(compiled.symbols),
            wants_jit: false,
            debug: None,
        }
    }
}
