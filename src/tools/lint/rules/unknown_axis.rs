use super::prelude::*;

lint! {
    /// An axis is not `x`, `y` or `z`. A variable cannot stand for one.
    ///
    /// # Bad
    /// ```mwscript
    /// Move up 10
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Move z 10
    /// ```
    Always "unknown-axis"
}

fn check(context: &Context, found: &mut Diagnostics) {
    for &(call, span) in &context.calls {
        let takes_axis = call.function.passed().next().is_some_and(|parameter| parameter.refers_to == "axis");
        let axis = call.subject();
        let Some(axis) = axis.filter(|axis| takes_axis && !axis.is_empty()) else { continue };
        let span = context.place_of(axis, span);
        // OpenMW's `SetAngle` also takes `u`, `v` and `w`, which turn in the other order.
        let first = if call.function.name == "SetAngle" { b'u' } else { b'x' };
        if !matches!(axis.as_bytes(), [letter] if (first..=b'z').contains(&letter.to_ascii_lowercase())) {
            found.push(
                LINT.at(span, format!("`{axis}` is not an axis")).with_label("expected `x`, `y` or `z`"),
            );
        }
    }
}
