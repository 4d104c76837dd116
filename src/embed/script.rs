//! A loaded script.

use std::sync::Arc;

use super::ScriptInstance;
use super::entry::Entries;
use super::idle::IdleStates;
use super::layout::Layout;
use super::question::Conversation;
use super::sleep::Locals;
use crate::base::checksum::checksum;
use crate::base::diagnostic::Diagnostic;
use crate::base::value::Value;
use crate::runtime::bytecode::{Bytecode, Symbols};
use crate::runtime::vm::{Instance, Local, Program};

/// A script that is ready to run. It is cheap to clone, and can be shared between threads.
#[derive(Clone, Debug)]
pub struct Script(pub(super) Arc<Loaded>);

#[derive(Debug)]
pub(super) struct Loaded {
    pub(super) program: Program,
    pub(super) layout: Layout,
    pub(super) entries: Entries,
    pub(super) idle: IdleStates,
    /// Tells this version of the script from others.
    pub(super) checksum: u32,
    pub(super) engine: Arc<()>,
    bytecode: Bytecode,
    initial: Instance,
    warnings: Vec<Diagnostic>,
}

impl Loaded {
    pub(super) fn local(&self, name: &str) -> Option<Local> {
        self.layout.cells.get(name).map(|cell| cell.local)
    }
}

impl Script {
    pub(super) fn new(
        program: Program,
        idle: IdleStates,
        bytecode: Bytecode,
        warnings: Vec<Diagnostic>,
        engine: Arc<()>,
    ) -> Script {
        let layout = Layout::new(&program);
        let entries = Entries::new(program.symbols(), &layout);
        let (checksum, initial) = (checksum(&bytecode.to_bytes()), initial_locals(&program));
        Script(Arc::new(Loaded {
            program,
            layout,
            entries,
            idle,
            checksum,
            engine,
            bytecode,
            initial,
            warnings,
        }))
    }

    /// A copy with locals of its own, which have their initial values.
    pub fn instantiate(&self) -> ScriptInstance {
        ScriptInstance {
            script: self.clone(),
            locals: Locals::new(self.0.initial.clone()),
            conversation: Conversation::default(),
            pending: Vec::new(),
        }
    }

    /// The name after `begin`. It is empty if the script was loaded without symbols.
    pub fn name(&self) -> &str {
        self.symbols().map_or("", |symbols| &symbols.script)
    }

    /// What the compiler had to say, although the script compiled.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Its code, to store as a `.mwb` file.
    pub fn bytecode(&self) -> &Bytecode {
        &self.0.bytecode
    }

    /// Its names, to store as a `.mwsym` file.
    pub fn symbols(&self) -> Option<&Symbols> {
        self.0.program.symbols()
    }
}

/// The first run would store them too, but over whatever the game has set by then.
fn initial_locals(program: &Program) -> Instance {
    let (mut instance, locals) = (Instance::new(), Vec::from_iter(program.locals()));
    for &(position, bits) in program.symbols().iter().flat_map(|symbols| &symbols.initial_values) {
        let (_, local) = locals[position];
        instance.set(local, Value::from_bits(local.ty().kind(), bits));
    }
    instance
}
