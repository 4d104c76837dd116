use super::prelude::*;

lint! {
    /// `id->Function` is the right side of a comparison. UESP reports that the original engine allows it only on the
    /// left. Its bytecode does not record on which side the `->` stood, so `mixed-references` covers what can go wrong.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( 10 < player->GetLevel )
    ///     Enable
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( player->GetLevel > 10 )
    ///     Enable
    /// endif
    /// ```
    OnRequest "reference-on-right"
}

fn check(context: &Context, found: &mut Diagnostics) {
    for expression in &context.expressions {
        if let Term::Compare(_, operands) = &expression.term
            && matches!(&operands[1].unconverted().term, Term::Call(call) if call.reference.is_some())
        {
            let right =
                LINT.at(operands[1].span, "the original engine takes no `->` on the right of a comparison");
            found.push(
                right.with_label("this call").with_hint("swap the sides, or store it in a local first"),
            );
        }
    }
}
