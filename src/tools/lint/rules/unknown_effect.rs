use super::prelude::*;
use crate::base::{limits, name};
use crate::compiler::backend::original::effect_names;

lint! {
    /// `GetEffect` is given a name that no magic effect has, so the test is never true.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( player->GetEffect sEffectLevitat )
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( player->GetEffect sEffectLevitate )
    /// endif
    /// ```
    Always "unknown-effect"
}

fn check(context: &Context, found: &mut Diagnostics) {
    let effects = context.texts().filter(|(_, parameter, _)| parameter.refers_to == "effect");
    // An effect's number will do too.
    let is_known = |effect: &str| {
        effect.parse::<i32>().is_ok() || effect_names().any(|known| known.eq_ignore_ascii_case(effect))
    };
    for (effect, _, span) in effects.filter(|(effect, ..)| !is_known(effect)).take(limits::SUGGESTIONS) {
        let similar = name::nearest(effect, effect_names())
            .or_else(|| name::nearest(&format!("sEffect{effect}"), effect_names()));
        found.push(LINT.at(span, format!("there is no magic effect `{effect}`")).suggesting(similar));
    }
}
