use super::prelude::*;

lint! {
    /// An argument is a variable or a calculation where the original engine's bytecode has room only for a number, so
    /// the Construction Set stores 0. Some functions, such as `SetPos` and `SetHealth`, also take a local, but no global.
    ///
    /// # Bad
    /// ```mwscript
    /// short fare
    /// set fare to 5
    /// player->RemoveItem gold_001 fare
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// player->RemoveItem gold_001 5
    /// ```
    Original "variable-argument"
}

fn check(context: &Context, found: &mut Diagnostics) {
    found.extend(context.original_flaws(&[FlawKind::NotConstant, FlawKind::NotLocal], &LINT).into_iter());
}
