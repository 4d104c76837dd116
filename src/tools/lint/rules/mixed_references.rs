use super::prelude::*;

lint! {
    /// The calls in one `set` or condition are on different objects, or have more than one `->`. The original engine's
    /// bytecode has one reference for a whole statement.
    ///
    /// # Bad
    /// ```mwscript
    /// float gap
    /// set gap to ( player->GetPos z ) - ( GetPos z )
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// float gap
    /// set gap to player->GetPos z
    /// set gap to gap - ( GetPos z )
    /// ```
    Original "mixed-references"
}

fn check(context: &Context, found: &mut Diagnostics) {
    found.extend(context.original_flaws(&[FlawKind::MixedReferences], &LINT).into_iter());
}
