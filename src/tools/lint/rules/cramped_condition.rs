use super::prelude::*;

lint! {
    /// The left side of a comparison calculates without parentheses, so the Construction Set puts the comparison in the
    /// middle of the calculation. UESP reports that a comparison next to a calculation also needs spaces around it.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( Day + 1 > 5 )
    ///     Enable
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( ( Day + 1 ) > 5 )
    ///     Enable
    /// endif
    /// ```
    Original "cramped-condition"
}

fn check(context: &Context, found: &mut Diagnostics) {
    let mut mendable = Vec::new();
    for condition in context.conditions() {
        let Term::Compare(test, operands) = &condition.term else { continue };
        let calculated = || {
            operands
                .iter()
                .map(Expression::unconverted)
                .filter(|side| matches!(side.term, Term::Arithmetic(..)))
        };
        if let Some(side) = calculated().next().filter(|side| side.span.start == operands[0].span.start) {
            // Parentheses widen an expression's span beyond those of its operands.
            if side.parts().next().is_some_and(|left| left.span.start == side.span.start) {
                let bare = LINT.at(side.span, "the original engine needs parentheses around this");
                mendable.push(side.span);
                let mended = format!("( {} )", context.source.slice(side.span));
                found.push(bare.with_label("a calculation in a condition").with_fix(side.span, mended));
            }
        }
        let between = Span { start: operands[0].span.end, end: operands[1].span.start };
        let written = context.source.slice(between);
        if calculated().next().is_some()
            && !(written.starts_with([' ', '\t']) && written.ends_with([' ', '\t']))
        {
            let tight = LINT.at(between, "the original engine needs spaces around this comparison");
            found.push(
                tight.with_label("next to a calculation").with_fix(between, format!(" {} ", test.symbol())),
            );
        }
    }
    // The rest are in a `set`, inside other parentheses, or a minus at the start.
    mendable.sort_by_key(|side| side.start);
    for flaw in context.original_flaws(&[FlawKind::CalculationBeforeComparison], &LINT) {
        let earlier = &mendable[..mendable.partition_point(|side| side.start <= flaw.span.start)];
        if earlier.last().is_none_or(|side| side.end <= flaw.span.start) {
            found.push(flaw);
        }
    }
}
