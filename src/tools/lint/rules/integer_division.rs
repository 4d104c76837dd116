use super::prelude::*;

lint! {
    /// Two integers are divided and the result is stored in a float. The fraction is gone by then, so `7 / 2`
    /// stores 3. Make one side a float.
    ///
    /// # Bad
    /// ```mwscript
    /// float half
    /// set half to Day / 2
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// float half
    /// set half to Day / 2.0
    /// ```
    Always "integer-division"
}

fn check(context: &Context, found: &mut Diagnostics) {
    if context.takes_any_number {
        return;
    }
    // A float that stands in for an unseen global may really be an integer.
    let is_float = |variable: &Variable| match variable.place {
        Place::Local(_) => true,
        Place::Global(name) => context.environment.global(name).is_some(),
        Place::Member(_) => !context.environment.is_open(),
    };
    let stored = context.sets().filter(|(variable, _)| is_float(variable)).map(|(_, value)| value);
    let stored = stored.chain(context.element_sets().map(|(_, value)| value));
    let passed =
        context.calls.iter().flat_map(|(call, _)| call.arguments.iter().filter_map(Argument::number));
    for value in stored.chain(passed).filter(|value| value.kind == Kind::Float) {
        let Term::Arithmetic(Operator::Divide, operands) = &value.unconverted().term else { continue };
        let [dividend, divisor] = operands.each_ref().map(evaluate);
        let is_exact = match (dividend, divisor) {
            (Some(Value::Int(a)), Some(Value::Int(b))) => a.checked_rem(b).unwrap_or(0) == 0,
            _ => false,
        };
        if operands[0].kind == Kind::Int && !is_exact {
            let division = LINT.at(value.span, "this divides integers, so the fraction is lost");
            let division = division.with_label("a whole number, although a float could hold more");
            found.push(match divisor {
                Some(Value::Int(divisor)) => division
                    .with_hint(format!("divide by `{divisor}.0`"))
                    .with_suggestion(operands[1].span, format!("{divisor}.0")),
                _ => division.with_hint("multiply the dividend by `1.0` first"),
            });
        }
    }
}
