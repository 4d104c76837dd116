//! Runs bytecode against a [`Host`].
//!
//! Loading verifies the stack code and translates it to register instructions with every name bound, so
//! running allocates nothing and hashes nothing. What cannot be translated, which the compiler never
//! writes, runs on a plain path.

mod execute;
mod fault;
mod fuel;
mod host;
mod instruction;
#[cfg(feature = "jit")]
mod jit;
mod link;
mod local;
mod made;
mod plain;
mod requests;
mod simplify;
mod site;
#[cfg(feature = "tools")]
mod sixteen;
#[cfg(test)]
mod tests;
mod thread;
mod translate;

pub use fault::Fault;
pub use fuel::DEFAULT_FUEL;
pub use host::{Argument, Call, Handle, Host, HostError, Id, Message, Variable};
#[cfg(feature = "jit")]
pub use jit::JitError;
pub use local::{Instance, Local};

use crate::base::function::Functions;
use crate::runtime::bytecode::{self, Bytecode, FormatError, Symbols};
use link::{Linker, Unlinkable};

/// A script that is ready to run, bound to the host that it was loaded with. Instances share it.
#[derive(Debug)]
pub struct Program {
    tier: Tier,
    symbols: Option<Symbols>,
    /// The slots for made texts that its code uses. Those after them are free.
    pub(crate) text_slots: u32,
    /// Only if its code has probes.
    pub(crate) debug: Option<std::sync::Arc<bytecode::debug::DebugInfo>>,
}

/// A program's code, in the form that will run it.
#[derive(Debug)]
enum Tier {
    Registers(instruction::RegisterCode, thread::Thread),
    #[cfg(feature = "jit")]
    Native(instruction::RegisterCode, jit::Native),
    /// The words as they are, for code that cannot be translated.
    Plain(plain::StackCode),
    #[cfg(feature = "tools")]
    Sixteen(sixteen::SixteenCode),
}

impl Program {
    /// Verifies `bytecode`, which may call `functions`, and binds its names through `host`.
    ///
    /// With `symbols`, a fault names the script and the source line.
    ///
    /// # Errors
    ///
    /// Fails if the code does not pass verification, for example if it has an unknown opcode or a jump that
    /// leaves the code, or if `symbols` names too many locals.
    pub fn load(
        bytecode: &Bytecode,
        symbols: Option<Symbols>,
        functions: &Functions,
        host: &mut impl Host,
    ) -> Result<Program, FormatError> {
        let verified = bytecode::verify(bytecode, functions)?;
        let declared = local::declared(symbols.as_ref())?;
        let linker = Linker::new(bytecode, &verified, functions);
        let text_slots = linker.text_slot_count();
        let tier = match translate::translate(&verified, &linker, &declared, host) {
            Ok(code) if let Some(thread) = thread::Thread::new(&code) => Tier::Registers(code, thread),
            Ok(_) | Err((_, Unlinkable::NeedsPlainPath)) => {
                Tier::Plain(plain::StackCode::new(verified, linker))
            }
            Err((offset, Unlinkable::Malformed(reason))) => return Err(FormatError::at_word(offset, reason)),
        };
        Ok(Program { tier, symbols, text_slots, debug: None })
    }

    /// Compiles the program to machine code, which pays for scripts with long loops. Results, faults and fuel
    /// stay the same, and so do existing instances. Code that is very long, or that runs on the plain path, stays
    /// interpreted.
    ///
    /// # Errors
    ///
    /// Fails if machine code cannot be made for this computer. The program then stays interpreted.
    #[cfg(feature = "jit")]
    pub fn jit(&mut self) -> Result<(), JitError> {
        if let Tier::Registers(code, _) = &mut self.tier
            && code.steps.len() <= crate::base::limits::JIT_STEPS
        {
            let native = jit::Native::new(code)?;
            self.tier = Tier::Native(std::mem::take(code), native);
        }
        Ok(())
    }
}

#[cfg(test)]
impl Program {
    /// Loads code for the plain path, which the other engines must agree with.
    pub(crate) fn load_plain(
        bytecode: &Bytecode,
        symbols: Option<Symbols>,
        functions: &Functions,
    ) -> Program {
        let verified = bytecode::verify(bytecode, functions).unwrap();
        let linker = Linker::new(bytecode, &verified, functions);
        Program {
            text_slots: linker.text_slot_count(),
            debug: None,
            tier: Tier::Plain(plain::StackCode::new(verified, linker)),
            symbols,
        }
    }

    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.tier, Tier::Plain(_))
    }
}

/// The working memory for running scripts. One serves any number of programs and instances.
#[derive(Debug, Default)]
pub struct Machine {
    /// The stack of the 16-bit machine.
    #[cfg(feature = "tools")]
    stack: Vec<u32>,
    /// The text of the message being shown.
    text: String,
}

impl Machine {
    /// A machine that is ready to run.
    pub fn new() -> Machine {
        Machine::default()
    }

    /// Runs `program` once from the top, as a game does each frame.
    ///
    /// Each turn of a loop uses `fuel`, and running out is a fault; see [`DEFAULT_FUEL`].
    ///
    /// # Errors
    ///
    /// Gives a [`Fault`] if the run stops early, for example on a division by zero, on an error from `host`,
    /// or when the fuel runs out.
    #[inline]
    pub fn run<H: Host>(
        &mut self,
        program: &Program,
        instance: &mut Instance,
        host: &mut H,
        fuel: u64,
    ) -> Result<(), Fault> {
        if let Tier::Registers(code, thread) = &program.tier {
            self.run_registers(program, code, instance, host, |cells, session| {
                thread.run(code, cells, fuel, session)
            })
        } else {
            self.run_other(program, instance, host, fuel)
        }
    }

    /// Apart from [`Machine::run`], so that the usual case stays small enough to be inlined.
    #[inline(never)]
    fn run_other(
        &mut self,
        program: &Program,
        instance: &mut Instance,
        host: &mut impl Host,
        fuel: u64,
    ) -> Result<(), Fault> {
        let ended = match &program.tier {
            Tier::Registers(..) => unreachable!("`run` does this itself"),
            #[cfg(feature = "jit")]
            Tier::Native(code, native) => {
                return self.run_registers(program, code, instance, host, |cells, session| {
                    native.run(code, cells, fuel, session)
                });
            }
            #[cfg(feature = "tools")]
            Tier::Sixteen(code) => self.run_sixteen(code, instance, host, fuel),
            Tier::Plain(code) => self.run_plain(code, instance, host, fuel),
        };
        ended.map_err(|(offset, cause)| Fault::new(cause, offset, program.symbols.as_ref()))
    }
}
