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
    found.extend(context.original_flaws(&[FlawKind::SecondReference], &LINT).into_iter());
    for value in context.sets().map(|(_, value)| value).chain(context.conditions()) {
        let mut calls = Vec::new();
        value.walk(&mut |part| match &part.term {
            Term::Call(call) if call.function.opcode_with_reference.is_some() => {
                calls.push((call.known_reference().unwrap_or_default(), part.span));
            }
            _ => {}
        });
        // Two references have been reported above.
        if calls.iter().filter(|(on, _)| !on.is_empty()).count() > 1 {
            continue;
        }
        if let Some(&(_, other)) = calls.iter().find(|(on, _)| !on.eq_ignore_ascii_case(calls[0].0)) {
            let mixed = LINT.at(other, "the original engine runs all calls of a statement on one object");
            found.push(
                mixed
                    .with_label("on another object")
                    .with_related(calls[0].1, "than this")
                    .with_hint("use a `set` for each"),
            );
        }
    }
}
