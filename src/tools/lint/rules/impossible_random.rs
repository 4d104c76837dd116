use std::collections::{HashMap, HashSet};

use super::prelude::*;
use crate::compiler::backend::mwscript::is_generated_script;

lint! {
    /// A test waits for a number that `Random` never gives. `Random n` gives 0 to n - 1, and faults if n is negative.
    ///
    /// # Bad
    /// ```mwscript
    /// short roll
    /// set roll to Random 6
    /// if ( roll == 6 )
    ///     Enable
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// short roll
    /// set roll to Random 6
    /// if ( roll == 5 )
    ///     Enable
    /// endif
    /// ```
    Always "impossible-random"
}

fn check(context: &Context, found: &mut Diagnostics) {
    // Scrib's own check of an index looks like such a test.
    if is_generated_script(context.source.text()) || context.calls_of(&["Random"]).next().is_none() {
        return;
    }
    for (call, span) in context.calls_of(&["Random"]) {
        if call.constant(0).is_some_and(|limit| limit.as_int() < 0) {
            found.push(
                LINT.at(span, "`Random` faults on a negative limit").with_label("this stops the script"),
            );
        }
    }
    let rolled = rolled_locals(context);
    for expression in &context.expressions {
        let Term::Compare(test, operands) = &expression.term else { continue };
        let highest = match &operands[0].unconverted().term {
            Term::Load(variable) => rolled.get(variable).copied(),
            _ => highest_roll(&operands[0]),
        };
        let Some((highest, bound)) = highest.zip(evaluate(&operands[1]).map(Value::as_float)) else {
            continue;
        };
        if matches!(test, Comparison::Equal | Comparison::GreaterOrEqual) && bound > highest as f32
            || *test == Comparison::Greater && bound >= highest as f32
        {
            let never = LINT
                .at(expression.span, "this never holds")
                .with_label(format!("the most it can be is {highest}"));
            found.push(never.with_hint("`Random n` gives 0 to n - 1"));
        }
    }
}

fn highest_roll(value: &Expression) -> Option<i32> {
    Some(value.unconverted().call_of("Random")?.constant(0)?.as_int().max(1) - 1)
}

/// The most that each local can hold, if it is only ever set to rolls and constants.
fn rolled_locals<'a>(context: &Context<'a>) -> HashMap<Variable<'a>, i32> {
    let mut bounds: HashMap<Variable, Option<(i32, bool)>> = HashMap::new();
    for (variable, value) in context.sets() {
        let roll = highest_roll(value);
        let stored = roll.or_else(|| evaluate(value).map(|value| value.as_float().ceil() as i32));
        let bound = bounds.entry(variable.clone()).or_insert(Some((0, false)));
        *bound = bound.zip(stored).map(|((old, is_rolled), new)| (old.max(new), is_rolled || roll.is_some()));
    }
    // A store at an index may reach any cell of its array.
    let runs: HashSet<_> = context.element_sets().map(|(run, _)| (run.ty, run.first, run.length)).collect();
    for (ty, first, length) in runs {
        for index in first..first + length {
            bounds.remove(&Variable { ty, place: Place::Local(index) });
        }
    }
    let private = context
        .locals
        .iter()
        .filter(|local| !context.usage.may_set(Some(context.script_name()), &local.name));
    let rolled = private.filter_map(|local| match bounds.get(&local.variable()) {
        Some(&Some((highest, true))) => Some((local.variable(), highest)),
        _ => None,
    });
    rolled.collect()
}
