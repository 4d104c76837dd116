use super::prelude::*;

lint! {
    /// The 34th local of a type is used. MWEdit reports that it misbehaves in the original engine without the Code
    /// Patch. Declare an unused one in that place.
    Original "thirty-fourth-local"
}

fn check(context: &Context, found: &mut Diagnostics) {
    for local in context.locals.iter().filter(|local| local.index == 33) {
        let variable = local.variable();
        if context.variable_uses().any(|(used, _)| *used == variable) {
            let unlucky = LINT.at(local.declared_at, format!("`{}` is the 34th {}", local.name, local.ty));
            found.push(
                unlucky
                    .with_label("the original engine may misread it")
                    .with_hint("declare a spare one above it"),
            );
        }
    }
}
