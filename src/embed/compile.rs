//! How scripts get into an engine.

use std::sync::Arc;

use super::idle::IdleStates;
use super::{Engine, Error, Script};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::{self, ParsedModule};
use crate::compiler::{Analysis, Compilation, Options, check};
use crate::runtime::bytecode::{Bytecode, Listing, Symbols};
use crate::runtime::vm::Program;

pub(super) type Resolver = Box<dyn Fn(&str) -> Result<Option<String>, String> + Send + Sync>;

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    FirstScript,
    AllScripts,
}

impl<G> Engine<G> {
    /// Compiles and loads a script. Errors and faults call it `name`. If that ends in `.scrib`, the text is in the
    /// dialect: its globals are declared, and its first script is compiled.
    ///
    /// # Errors
    ///
    /// [`Error::Compile`] if the script has errors, or [`Error::Load`] if its code is refused on loading.
    ///
    /// # Examples
    ///
    /// ```
    /// let error = scrib::Engine::<()>::new().compile("gate", "Begin Gate\nDisable\nEnd").unwrap_err();
    /// assert!(error.to_string().contains("there is no function or keyword `Disable`"));
    /// ```
    pub fn compile(&mut self, name: &str, text: &str) -> Result<Script, Error> {
        Ok(self.compile_scripts(name, text, Wanted::FirstScript)?.remove(0))
    }

    /// Verifies and loads a script that was compiled earlier. Only with `symbols` do its locals have names,
    /// and its events and exported functions can be reached.
    ///
    /// # Errors
    ///
    /// [`Error::Load`] if the code does not pass verification, or if `symbols` names too many locals.
    pub fn load(&mut self, bytecode: &Bytecode, symbols: Option<Symbols>) -> Result<Script, Error> {
        self.link(bytecode.clone(), symbols, Vec::new())
    }

    /// Compiles and loads every script of a file, in their order there. If one has an error, the engine stays as it was.
    ///
    /// # Errors
    ///
    /// The same as [`Engine::compile`].
    pub fn compile_file(&mut self, name: &str, text: &str) -> Result<Vec<Script>, Error> {
        self.compile_scripts(name, text, Wanted::AllScripts)
    }

    /// The script of that name that was compiled or loaded last.
    pub fn script(&self, name: &str) -> Option<&Script> {
        self.scripts.get(name)
    }

    /// Says where `import` finds files. `resolve` gets the name of one, such as `loot.scrib` or `ai/paths.scrib`, and
    /// gives its text, or `None` if there is no such file. An import is relative to the name of the importing file.
    ///
    /// ```
    /// let mut engine = scrib::Engine::<()>::new();
    /// engine.set_resolver(|name| Ok((name == "ai/rules.scrib").then(|| "const SPEED = 4".to_owned())));
    /// let rat = engine.compile("ai/rat.scrib", "import rules\nbegin Rat\nlong speed = SPEED\nend")?;
    /// assert_eq!(rat.instantiate().get("speed"), Some(4.into()));
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn set_resolver(
        &mut self,
        resolve: impl Fn(&str) -> std::io::Result<Option<String>> + Send + Sync + 'static,
    ) {
        self.resolver =
            Box::new(move |name| resolve(name).map_err(|error| format!("cannot read `{name}`: {error}")));
    }

    /// The script's code as `scrib dis` lists it: `insta::assert_snapshot!(engine.listing(&script))`.
    pub fn listing(&self, script: &Script) -> String {
        Listing {
            bytecode: script.bytecode(),
            symbols: script.symbols(),
            functions: self.environment.functions(),
        }
        .to_string()
    }

    fn compile_scripts(&mut self, name: &str, text: &str, wanted: Wanted) -> Result<Vec<Script>, Error> {
        let source = self.source(name, text);
        let parsed = source.is_dialect().then(|| Arc::new(ParsedModule::parse(&source)));
        let attempt = |environment: &Environment| match &parsed {
            Some(parsed) => compile_dialect(&source, parsed, environment.clone(), wanted),
            None => without_errors(vec![crate::compile(&source, environment)]),
        };
        // A script may use the name of a built-in function for something of its own.
        let attempted = attempt(&self.environment)
            .or_else(|errors| attempt(&self.environment.without_built_ins()).or(Err(errors)));
        let compilations = match attempted {
            Ok(compilations) => compilations,
            Err(diagnostics) => return Err(Error::Compile { source, diagnostics }),
        };
        if let Some(parsed) = &parsed {
            check::dialect::declare(&source, parsed, &mut self.environment);
        }
        let mut scripts = Vec::new();
        for Compilation { script, diagnostics } in compilations {
            if let Some(compiled) = script {
                scripts.push(self.link(compiled.bytecode, Some(compiled.symbols), diagnostics)?);
            }
        }
        Ok(scripts)
    }

    fn source(&self, name: &str, text: &str) -> Source {
        if !name.ends_with(".scrib") {
            return Source::new(name, text);
        }
        dialect::link(name.to_owned(), text.to_owned(), &mut |importer, module| {
            let name = beside(importer, module);
            Ok((self.resolver)(&name)?.map(|text| (name, text)))
        })
    }

    fn link(
        &mut self,
        bytecode: Bytecode,
        symbols: Option<Symbols>,
        warnings: Vec<Diagnostic>,
    ) -> Result<Script, Error> {
        let mut host = self.bindings.host(&self.environment, None);
        let functions = self.environment.functions();
        let program = Program::load(&bytecode, symbols, functions, &mut host).map_err(Error::Load)?;
        let idle = IdleStates::new(&program, &bytecode, functions);
        let script = Script::new(program, idle, bytecode, warnings, self.identity.clone());
        self.scripts.insert(script.name().to_owned(), script.clone());
        Ok(script)
    }
}

fn compile_dialect(
    source: &Source,
    parsed: &Arc<ParsedModule>,
    mut environment: Environment,
    wanted: Wanted,
) -> Result<Vec<Compilation>, Vec<Diagnostic>> {
    check::dialect::declare(source, parsed, &mut environment);
    let module = Arc::new(check::dialect::check(source, parsed.clone(), &environment));
    let mut names = Vec::from_iter(module.scripts.iter().map(|script| script.name.text));
    if wanted == Wanted::FirstScript {
        // If there is none, asking for the empty name gives the error that says so.
        names.resize(1, "");
    }
    if module.diagnostics.has_errors() && wanted == Wanted::AllScripts {
        let mut diagnostics = module.diagnostics.clone();
        diagnostics.extend(module.scripts.iter().flat_map(|script| script.diagnostics.iter().cloned()));
        return Err(diagnostics.into_sorted());
    }
    let compile = |name| Analysis::of_dialect(module.clone(), Some(name)).generate(&Options::default());
    without_errors(names.into_iter().map(compile).collect())
}

fn without_errors(compilations: Vec<Compilation>) -> Result<Vec<Compilation>, Vec<Diagnostic>> {
    if compilations.iter().all(|compilation| compilation.script.is_some()) {
        return Ok(compilations);
    }
    let failed = compilations.into_iter().filter(|compilation| compilation.script.is_none());
    Err(failed.flat_map(|compilation| compilation.diagnostics).collect())
}

/// The name of an imported file. It has no `..` that could go, so that one file always gets one name.
fn beside(importer: &str, module: &str) -> String {
    let mut steps = Vec::from_iter(importer.split(['/', '\\']));
    steps.pop();
    for step in module.split('/').filter(|&step| step != ".") {
        if step == ".." && steps.last().is_some_and(|last| !["..", ".", ""].contains(last)) {
            steps.pop();
        } else {
            steps.push(step);
        }
    }
    format!("{}.scrib", steps.join("/"))
}
