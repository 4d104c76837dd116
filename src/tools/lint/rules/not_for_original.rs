use super::prelude::*;

lint! {
    /// The original engine's compiler would misread a line, or its bytecode has no room for it. So `scrib recompile`
    /// and `scrib pack --engine original` refuse the script.
    ///
    /// # Bad
    /// ```mwscript
    /// set Day to 2 * -Month
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// set Day to 2 * ( -Month )
    /// ```
    Original "not-for-original"
}

fn check(context: &Context, found: &mut Diagnostics) {
    found.extend(context.original_flaws(&[FlawKind::Misread, FlawKind::Untranslatable], &LINT).into_iter());
}
