//! The global by which questions take turns, for the commands that can add it themselves.

use super::{Project, Unit};
use crate::compiler::environment::{ASKING_GLOBAL, Global};
use crate::compiler::syntax::dialect::{self, token::Token};

impl Project {
    /// Declares the global if a script may ask. If that is one of the mod's own, so is the global.
    pub(crate) fn let_questions_take_turns(&mut self) {
        // Any other game has had the global from the start, if it can use it.
        if !self.environment.is_morrowind() {
            return;
        }
        let is_own = any_asks(&self.units);
        if !is_own && !any_asks(&self.background) {
            return;
        }
        let global = self.environment.global(ASKING_GLOBAL).cloned().unwrap_or(Global::for_asking());
        if is_own {
            self.declared.globals.insert(ASKING_GLOBAL, global.clone());
        }
        self.environment.add_global(global);
    }

    /// For MWScript that is written without a plugin, which could hold the global.
    pub(crate) fn note_on_turns(&self) -> Option<String> {
        (self.environment.global(ASKING_GLOBAL).is_none() && any_asks(&self.units)).then(|| {
            format!(
                "two `ask`s at once can take each other's answers; to make them take turns, declare \
                 `global long {ASKING_GLOBAL}` and add that global to your plugin, or use `scrib pack`"
            )
        })
    }
}

/// An `ask` in an imported file counts too.
fn any_asks(units: &[Unit]) -> bool {
    let has_ask =
        |unit: &Unit| dialect::tokens(unit.source.text()).iter().any(|&(_, token)| token == Token::Ask);
    units.chunk_by(Unit::shares_source).any(|same| same[0].source.is_dialect() && has_ask(&same[0]))
}
