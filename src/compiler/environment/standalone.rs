//! What a game other than Morrowind has.

use super::{ASKING_GLOBAL, Environment, Global, engine};
use crate::base::opcode::Opcode;

/// They have Morrowind's opcodes, so code that was compiled for either loads in both.
const BUILT_IN: [&str; 5] = ["GetSecondsPassed", "MenuMode", "GetButtonPressed", "Random", "GetSquareRoot"];

impl Environment {
    /// Only what `wait`, `ask`, `every` and the built-in modules need.
    pub(crate) fn standalone() -> Environment {
        let mut environment = Environment::new();
        for function in engine::FUNCTIONS.iter().filter(|function| BUILT_IN.contains(&&*function.name)) {
            environment.functions.add(function.clone());
        }
        environment.add_global(Global::for_asking());
        environment.built_in = BUILT_IN.into();
        environment
    }

    pub(crate) fn is_morrowind(&self) -> bool {
        self.is_morrowind
    }

    pub(crate) fn is_built_in(&self, function: &str) -> bool {
        self.built_in.iter().any(|name| name.eq_ignore_ascii_case(function))
    }

    /// Whether the function has nothing to do with any of Morrowind's, whatever its name.
    #[cfg(feature = "tools")]
    pub(crate) fn is_games_own(&self, function: &str) -> bool {
        if self.is_morrowind {
            self.functions.named(function).is_some_and(|declared| declared.has_automatic_opcode())
        } else {
            !self.is_built_in(function)
        }
    }

    /// Frees the name for something of the game's own.
    pub(crate) fn drop_built_in(&mut self, name: &str) {
        if !self.is_built_in(name) {
            return;
        }
        self.built_in.retain(|other| !other.eq_ignore_ascii_case(name));
        self.functions.forget_name(name);
        // Questions can take turns only if Scrib knows when one is open and when it is answered.
        if ["MenuMode", "GetButtonPressed"].iter().any(|needed| needed.eq_ignore_ascii_case(name)) {
            self.globals.remove(ASKING_GLOBAL);
        }
    }

    /// The same without the built-in functions, whose names a script may use for other things.
    pub(crate) fn without_built_ins(&self) -> Environment {
        let mut bare = self.clone();
        self.built_in.iter().for_each(|name| bare.drop_built_in(name));
        bare
    }

    pub(crate) fn add_opcode(&mut self, function: &str, opcode: Opcode) {
        self.functions.add_opcode(function, opcode);
    }

    pub(crate) fn add_handle(&mut self, name: String) {
        self.handles.insert(name.clone(), name);
    }

    /// The type of handle with this name, as it was declared.
    pub(crate) fn handle(&self, name: &str) -> Option<&str> {
        self.handles.get(name).map(String::as_str)
    }

    /// After the script's members have been added.
    pub(crate) fn add_handle_member(&mut self, script: &str, local: String, handle: String) {
        self.handle_members.or_default(script.to_owned()).insert(local, handle);
    }

    pub(crate) fn handle_in_member(&self, owner: &str, local: &str) -> Option<&str> {
        self.handle(self.handle_members.get(self.script_of(owner)?)?.get(local)?)
    }

    pub(crate) fn handle_in_global(&self, global: &str) -> Option<&str> {
        self.handle(self.handle_globals.get(global)?)
    }

    pub(crate) fn handle_names(&self) -> impl Iterator<Item = &str> {
        self.handles.names()
    }
}
