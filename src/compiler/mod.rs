//! The compiler: from source text to a target's code.
//!
//! ```text
//! MWScript ─ syntax ─ check ─────────────────────────┐
//!                                                    ├─ typed ─ optimize ─ backend
//! dialect ── syntax ─ check ─ checked ─ lower ───────┘
//! ```

mod analysis;
pub(crate) mod backend;
pub(crate) mod check;
pub(crate) mod checked;
pub(crate) mod environment;
pub(crate) mod lower;
pub(crate) mod optimize;
pub(crate) mod probes;
#[cfg(any(test, feature = "tools"))]
pub(crate) mod stages;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod typed;
mod variables;

use std::sync::Arc;

pub(crate) use analysis::{Analysis, Front, Role, analyze};

use crate::base::diagnostic::Diagnostic;
use crate::base::function::Functions;
use crate::base::source::Source;
use crate::runtime::bytecode::{Bytecode, Listing, Symbols};
use environment::Environment;
use syntax::dialect::ParsedModule;

/// What compiling a script gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// The compiled script, unless there was an error.
    pub script: Option<Compiled>,
    /// Errors and warnings, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
}

/// A compiled script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The code, as a `.mwb` file holds it.
    pub bytecode: Bytecode,
    /// Its name, the names of its locals, and its source lines.
    pub symbols: Symbols,
}

impl Compiled {
    /// The code as `scrib dis` lists it, for a snapshot. `functions` are those that it was compiled with.
    pub fn listing(&self, functions: &Functions) -> String {
        Listing { bytecode: &self.bytecode, symbols: Some(&self.symbols), functions }.to_string()
    }
}

/// Compiles a script that uses the names in `environment`.
pub fn compile(source: &Source, environment: &Environment) -> Compilation {
    compile_with(source, environment, &Options::default())
}

/// [`compile`], with a say in how.
pub fn compile_with(source: &Source, environment: &Environment, options: &Options) -> Compilation {
    if !source.is_dialect() {
        return analyze(source, Role::Script, environment).generate(options);
    }
    let (parsed, mut environment) = (Arc::new(ParsedModule::parse(source)), environment.clone());
    check::dialect::declare(source, &parsed, &mut environment);
    let module = Arc::new(check::dialect::check(source, parsed, &environment));
    let first = module.scripts.first().map_or("", |script| script.name.text);
    Analysis::of_dialect(module, Some(options.script.as_deref().unwrap_or(first))).generate(options)
}

/// How to compile. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to make the code small and fast, rather than a literal translation. On by default.
    pub optimize: bool,
    /// Which of the scripts in a file of the dialect to compile. By default, the first.
    pub script: Option<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options { optimize: true, script: None }
    }
}
