//! Gets a project's scripts ready to run or to list, from their source or from bytecode files.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::disk::{self, Disk};
use super::settings::Settings;
use super::{Failure, Outcome, print_notes, report};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::NameMap;
use crate::compiler::{Analysis, Compiled, Options};
use crate::game::plugin::store::{Store, StoreError};
use crate::game::world::{Cast, Executable, Library, TargetCode};
use crate::runtime::bytecode::{Bytecode, Revision, Symbols};
use crate::runtime::vm16::Image;
use crate::tools::debug;
use crate::tools::project::{Analyzer, Project, Unit, files};
use crate::tools::testing::Console;

// The options of every command that generates code.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct CodeOptions {
    /// -O0 translates literally; -O1 optimises
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=1))]
    level: u8,
    #[command(flatten)]
    revision: RevisionOption,
}

#[derive(clap::Args, Clone, Copy, Default)]
pub(super) struct RevisionOption {
    /// The revision of the word format: 1, 2 or 3
    #[arg(long, value_name = "N", default_value = "3", value_parser = revision_numbered)]
    pub(super) revision: Revision,
}

fn revision_numbered(number: &str) -> Result<Revision, &'static str> {
    Revision::ALL
        .into_iter()
        .find(|&revision| number.parse() == Ok(revision as u8))
        .ok_or("there are revisions 1, 2 and 3")
}

impl Default for CodeOptions {
    fn default() -> CodeOptions {
        CodeOptions { level: 1, revision: RevisionOption::default() }
    }
}

impl CodeOptions {
    pub(super) fn revision(&self) -> Revision {
        self.revision.revision
    }

    pub(super) fn words(&self, analysis: &Analysis) -> Result<Compiled, Box<Diagnostic>> {
        crate::compiler::backend::revision::compile(analysis, &self.options(), self.revision())
    }

    pub(super) fn generate(&self, analysis: Analysis) -> (Option<Compiled>, Vec<Diagnostic>) {
        analysis.finish(&self.options(), |analysis| self.words(analysis))
    }

    pub(super) fn options(&self) -> Options {
        Options { optimize: self.level > 0, ..Options::default() }
    }
}

pub(super) struct Scripts {
    pub(super) project: Project,
    /// Those that the command was given, by id, but for those with errors.
    pub(super) given: NameMap<'static, Executable>,
    /// The ids of those with errors.
    pub(super) broken: Vec<String>,
    /// The bytecode files that were read.
    pub(super) compiled_files: Vec<PathBuf>,
    options: CodeOptions,
    cast: OnceLock<Result<Cast, StoreError>>,
    /// The given scripts with probes, once a debugger has asked for one.
    probed: OnceLock<NameMap<'static, Executable>>,
}

impl Scripts {
    /// What each new world starts with.
    pub(super) fn cast(&self) -> Outcome<&Cast> {
        let Project { environment, store, .. } = &self.project;
        let cast = self.cast.get_or_init(|| Cast::new(environment, store, |id| self.given.contains(id)));
        cast.as_ref().map_err(|error| error.to_string().into())
    }

    /// The objects that have one of the given scripts.
    pub(super) fn objects(&self) -> impl Iterator<Item = &str> {
        let scripted = self.project.environment.scripted_objects();
        scripted.filter(|(_, script)| self.given.contains(script)).map(|(object, _)| object)
    }

    /// Prints the diagnostics of the scripts that it compiles. Only in a world do questions take turns unasked.
    pub(super) fn open(
        paths: &[PathBuf],
        settings: &Settings,
        options: CodeOptions,
        is_for_world: bool,
    ) -> Outcome<Scripts> {
        let (compiled, sources): (Vec<_>, Vec<_>) =
            disk::expand_wildcards(paths)?.into_iter().partition(|path| files::is_compiled(path));
        let mut project = if sources.is_empty() && !compiled.is_empty() {
            settings.load_project(|loader| loader.without_scripts())?
        } else {
            settings.load_project(|loader| loader.around(&sources))?
        };
        if is_for_world {
            project.let_questions_take_turns();
        }
        let mut scripts = Scripts::compile(project, options, |_| {})?;
        for file in compiled {
            let script = read(&file, options.revision())?;
            let named =
                script.symbols.as_ref().map(|symbols| symbols.script.clone()).filter(|name| !name.is_empty());
            scripts.given.insert(named.unwrap_or_else(|| file.display().to_string()), script);
            scripts.compiled_files.push(file);
        }
        Ok(scripts)
    }

    /// `adjust` may change each script's tree before code is made of it.
    pub(super) fn compile(
        project: Project,
        options: CodeOptions,
        mut adjust: impl FnMut(&mut Analysis),
    ) -> Outcome<Scripts> {
        project.duplicate().map_or(Ok(()), Err)?;
        project.refuse_duplicate_results()?;
        print_notes(&project.stray_bytes())?;
        print_notes(project.extender_note.as_slice())?;
        let analyzer = Analyzer::new(&project.environment);
        let mut repeats = report::Repeats::default();
        let (mut given, mut broken) = (NameMap::default(), Vec::new());
        for unit in project.units.iter().filter(|unit| unit.is_script()) {
            let mut analysis = analyzer.analyze(unit);
            adjust(&mut analysis);
            let (script, diagnostics) = options.generate(analysis);
            report::show(&unit.source, diagnostics.iter().filter(|found| repeats.is_new(unit, found)))?;
            match script {
                Some(compiled) => given.insert(unit.id.clone(), compiled.into()),
                None => {
                    // An earlier plugin's version does not run in its place.
                    given.remove(&unit.id);
                    broken.push(unit.id.clone());
                }
            }
        }
        drop(analyzer);
        Ok(Scripts {
            project,
            given,
            broken,
            compiled_files: Vec::new(),
            options,
            cast: OnceLock::new(),
            probed: OnceLock::new(),
        })
    }

    pub(super) fn console(&self) -> Console<'_> {
        Console::of_project(&self.project, &self.given)
    }

    fn with_probes<'p>(&self, unit: &'p Unit, analyzer: &Analyzer<'p>) -> Option<Executable> {
        debug::compile_with_probes(unit, analyzer, |analysis| self.options.generate(analysis).0)
    }

    /// About what does not run.
    pub(super) fn notes(&self) -> Vec<String> {
        let off = self.broken.iter().filter(|id| !self.given.contains(id));
        let off =
            off.map(|id| format!("the script `{id}` does not compile, so it is off, as it is in the game"));
        off.chain(self.project.note_on_stray_results()).collect()
    }
}

/// A master's script is compiled when it is first needed.
impl Library for Scripts {
    fn store(&self) -> &Store {
        &self.project.store
    }

    fn probed_script(&self, id: &str) -> Option<Executable> {
        let analyzer = Analyzer::new(&self.project.environment);
        let given = self.probed.get_or_init(|| {
            let units =
                self.project.units.iter().filter(|unit| unit.is_script() && self.given.contains(&unit.id));
            units.filter_map(|unit| Some((unit.id.clone(), self.with_probes(unit, &analyzer)?))).collect()
        });
        let probed = if self.given.contains(id) {
            given.get(id).cloned()
        } else {
            self.with_probes(self.project.script(id)?, &analyzer)
        };
        probed.or_else(|| self.script(id))
    }

    fn script(&self, id: &str) -> Option<Executable> {
        if let Some(given) = self.given.get(id) {
            return Some(given.clone());
        }
        let (compiled, _) =
            self.options.generate(self.project.script(id)?.analyze(&self.project.environment));
        compiled.map(Executable::from)
    }
}

fn read(file: &Path, revision: Revision) -> Outcome<Executable> {
    let bytes = files::read(&Disk, file)?;
    let code = if files::has_extension(file, &[files::VM16_EXTENSION]) {
        Image::from_bytes(&bytes).map(TargetCode::Sixteen)
    } else {
        Bytecode::from_bytes(&bytes).map(|mut bytecode| {
            bytecode.revision = revision;
            TargetCode::Words(bytecode)
        })
    };
    let code = code.map_err(|error| Failure::on("load", file, error))?;
    let side_file = files::side_file(file);
    let mut symbols = None;
    if side_file.exists() {
        let parsed = files::read_text(&Disk, &side_file)?.parse::<Symbols>();
        symbols = Some(parsed.map_err(|error| Failure::on("read", &side_file, error))?);
    }
    Ok(Executable { code, symbols, wants_jit: false, debug: None })
}
