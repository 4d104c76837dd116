//! The editor's scripts, compiled for a world.

use std::collections::HashSet;

use super::Outcome;
use super::workspace::{Workspace, compile};
use crate::base::name::NameMap;
use crate::compiler::Options;
use crate::game::plugin::store::Store;
use crate::game::world::{Cast, Executable, Library, Observer, World};
use crate::tools::project::{Analyzer, Project};
use crate::tools::testing::Console;

/// For one run of one script. It is less than the commands give, so that an endless loop is named within a second or so.
const FUEL: u64 = 100_000_000;

pub(super) struct Scripts {
    pub(super) project: Project,
    pub(super) compiled: NameMap<'static, Executable>,
    /// For each script, the locals that the compiler has added.
    pub(super) hidden_locals: NameMap<'static, HashSet<String>>,
    cast: Cast,
}

impl Scripts {
    /// Fails with the first error that any script has.
    pub(super) fn compile(workspace: &Workspace) -> Outcome<Scripts> {
        let project = workspace.project_for_game()?;
        let analyzer = Analyzer::new(&project.environment);
        let (mut compiled, mut hidden_locals) = (NameMap::default(), NameMap::default());
        for unit in &project.units {
            if unit.is_script() {
                let script = compile(analyzer.analyze(unit), |analysis| {
                    let hidden = analysis.script.locals.iter().filter(|local| local.is_hidden);
                    hidden_locals
                        .insert(unit.id.clone(), hidden.map(|local| local.name.to_string()).collect());
                    analysis.words(&Options::default())
                })?;
                compiled.insert(unit.id.clone(), script.into());
            } else {
                compile(analyzer.analyze(unit), |_| Ok(()))?;
            }
        }
        drop(analyzer);
        let cast =
            Cast::new(&project.environment, &project.store, |_| true).map_err(|error| error.to_string())?;
        Ok(Scripts { project, compiled, hidden_locals, cast })
    }

    pub(super) fn console(&self) -> Console<'_> {
        Console::of_project(&self.project, &self.compiled)
    }

    pub(super) fn new_game<O: Observer>(&self, observer: O) -> Outcome<World<'_, O>> {
        let mut world = World::new(&self.project.environment, self, 0, observer);
        world.fuel = FUEL;
        world.populate(&self.cast)?;
        Ok(world)
    }
}

impl Library for Scripts {
    fn script(&self, id: &str) -> Option<Executable> {
        self.compiled.get(id).cloned()
    }

    fn store(&self) -> &Store {
        &self.project.store
    }
}
