//! The original engine's bytecode in a project's plugins.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Failure, FileSystem, Project, Unit, files};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::Span;
use crate::compiler::backend::original::{self, Scripts, Surroundings};
use crate::game::plugin::write::{self, StoredBytecode, StoredScript};
use crate::tools::lint::GameEngine;

impl Project {
    /// The engine that a flag names, or else that of `scrib.toml`.
    pub(crate) fn engine(&self, flag: Option<GameEngine>) -> Result<GameEngine, Failure> {
        let engine = flag.unwrap_or(self.manifest.engine);
        if engine == GameEngine::Original {
            self.manifest.game.require_morrowind("the engine `original`")?;
        }
        Ok(engine)
    }

    /// The text of each script in MWScript that is in effect, among the units that pass `is_wanted`.
    pub(crate) fn script_texts(&self, is_wanted: impl Fn(&Unit) -> bool) -> Scripts<'_> {
        let mut scripts = Scripts::default();
        for unit in self.all_units().filter(|unit| unit.is_script() && !unit.source.is_dialect()) {
            if self.environment.script(&unit.id).is_some() && is_wanted(unit) {
                scripts.add(&unit.id, unit.source.text());
            }
        }
        scripts
    }

    pub(crate) fn surroundings<'a>(&'a self, scripts: &'a Scripts<'a>) -> Surroundings<'a> {
        Surroundings { environment: &self.environment, scripts, code_page: self.code_page }
    }

    pub(crate) fn stored_scripts(
        &self,
        fs: &dyn FileSystem,
        plugin: &Path,
    ) -> Result<Vec<StoredScript>, Failure> {
        write::stored_scripts(&files::read(fs, plugin)?, self.code_page)
            .map_err(|error| Failure::on("read", plugin, error))
    }
}

/// Judges the bytecode in the plugins that a command works on.
pub(crate) struct BytecodeJudge<'p> {
    project: &'p Project,
    engine: GameEngine,
    /// By plugin and id. A plugin can have an id twice.
    stored: HashMap<(&'p Path, String), Vec<StoredScript>>,
    scripts: Scripts<'p>,
    /// Only those that have bytecode. Finding them reads the masters again, so it waits until something looks stale.
    compiled_scripts: OnceLock<Scripts<'p>>,
}

impl<'p> BytecodeJudge<'p> {
    pub(crate) fn new(
        project: &'p Project,
        fs: &dyn FileSystem,
        engine: GameEngine,
    ) -> Result<Self, Failure> {
        let plugins: HashSet<&Path> =
            project.units.iter().filter(|unit| unit.is_script_of_plugin()).map(|unit| &*unit.file).collect();
        let mut stored = HashMap::<_, Vec<_>>::new();
        // Of JSON, all that can be told is whether there is any bytecode.
        for plugin in
            plugins.into_iter().filter(|plugin| engine == GameEngine::Original || !files::is_json(plugin))
        {
            for script in project.stored_scripts(fs, plugin)? {
                stored.entry((plugin, script.id.clone())).or_default().push(script);
            }
        }
        let scripts = project.script_texts(Unit::is_script_of_plugin);
        Ok(BytecodeJudge { project, engine, stored, scripts, compiled_scripts: OnceLock::new() })
    }

    /// `name` is where the script's text has its name.
    pub(crate) fn judge(&self, unit: &'p Unit, name: Span, fs: &dyn FileSystem) -> Option<Diagnostic> {
        let text = unit.source.text();
        let records =
            self.stored.get(&(&*unit.file, unit.id.clone())).filter(|_| unit.is_script_of_plugin())?;
        // The game runs only the last record with an id.
        let program = match &records.last().filter(|record| record.text == text)?.bytecode {
            StoredBytecode::Present(program) => program,
            StoredBytecode::Missing if self.engine == GameEngine::Original => {
                let missing = codes::MISSING_BYTECODE
                    .at(name, "the original engine has no bytecode to run for this script");
                return Some(missing.with_hint("`scrib recompile` makes it"));
            }
            StoredBytecode::Missing | StoredBytecode::Unread => return None,
        };
        original::judge(text, program, self.project.surroundings(&self.scripts))?;
        // A script that was never compiled has given its locals no positions to go by.
        let compiled = self.compiled_scripts.get_or_init(|| self.find_compiled_scripts(fs));
        original::judge(text, program, self.project.surroundings(compiled))
    }

    fn find_compiled_scripts(&self, fs: &dyn FileSystem) -> Scripts<'p> {
        let project = self.project;
        let plugins: HashSet<&PathBuf> =
            project.all_units().filter(|unit| unit.is_script_of_plugin()).map(|unit| &unit.file).collect();
        let mut compiled = HashSet::new();
        for plugin in plugins {
            // It has been read once. If it has gone since, its members are only not compared.
            for script in project.stored_scripts(fs, plugin).unwrap_or_default() {
                if script.bytecode != StoredBytecode::Missing {
                    compiled.insert((plugin, script.id));
                }
            }
        }
        project.script_texts(|unit| compiled.contains(&(&unit.file, unit.id.clone())))
    }
}
