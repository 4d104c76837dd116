//! The variables that the page shows beside a game.

use serde::Serialize;

use super::scripts::Scripts;
use crate::base::name::NameMap;
use crate::compiler::environment::ASKING_GLOBAL;
use crate::game::world::{Observer, World};
use crate::tools::testing::Console;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variable {
    /// The script or the object. A global has none.
    owner: Option<String>,
    name: String,
    value: String,
    /// Whether the compiler has added it.
    is_hidden: bool,
}

/// The locals of the loaded scripts, the project's own globals, and any other globals that have been set.
pub(super) fn variables(world: &World<impl Observer>, console: &Console, scripts: &Scripts) -> Vec<Variable> {
    let environment = &scripts.project.environment;
    let mut variables = Vec::new();
    for (owner, locals) in world.locals() {
        let hidden = environment.script_of(&owner).and_then(|script| scripts.hidden_locals.get(script));
        // The world knows a script by its id in lower case.
        let shown = scripts.compiled.spelling_of(&owner).unwrap_or(&owner);
        for (name, value) in console.show_locals(&owner, locals) {
            let is_hidden = hidden.is_some_and(|hidden| hidden.contains(&name));
            variables.push(Variable { owner: Some(shown.to_owned()), name, value, is_hidden });
        }
    }
    let names = scripts.project.declared.globals.names().chain(world.variables().map(|(name, _)| name));
    let globals: NameMap<()> = names.map(|name| (name, ())).collect();
    for name in globals.names() {
        variables.push(Variable {
            owner: None,
            name: environment.global(name).map_or(name, |global| &global.name).to_owned(),
            value: console.show_global(name, world.global(name)),
            is_hidden: name.eq_ignore_ascii_case(ASKING_GLOBAL),
        });
    }
    variables
}
