use super::prelude::*;
use crate::compiler::checked::{self, BinaryOperator, ExpressionKind, Module, Pattern, StatementKind};

lint! {
    /// A divisor is always zero. The script faults there, and the game switches it off.
    ///
    /// # Bad
    /// ```mwscript
    /// SetScale ( GameHour / ( 1 / 2 ) )
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// SetScale ( GameHour / 0.5 )
    /// ```
    Always "division-by-zero"
}

fn check(context: &Context, found: &mut Diagnostics) {
    // In the lowered code, an inlined function may have tested a parameter that is 0 at this call.
    if let Front::Dialect(module) = context.front {
        return context.bodies.iter().for_each(|body| check_block(&body.statements, module, found));
    }
    for expression in &context.expressions {
        if let Term::Arithmetic(Operator::Divide, operands) = &expression.term
            && evaluate(&operands[1]).is_some_and(is_zero)
        {
            report(operands[1].span, found);
        }
    }
}

/// A constant may be tested before it divides, so what such a test rules out is passed over.
fn check_block(block: &checked::Block, module: &Module, found: &mut Diagnostics) {
    for statement in block {
        let StatementKind::If { branches, otherwise } = &statement.kind else {
            statement.expressions().into_iter().for_each(|value| check_value(value, module, found));
            possible_blocks(statement, module)
                .into_iter()
                .for_each(|inner| check_block(inner, module, found));
            continue;
        };
        let mut taken = otherwise.as_ref();
        let mut is_certain = true;
        for branch in branches {
            check_value(&branch.condition, module, found);
            match module.evaluate(&branch.condition) {
                Some(known) if is_zero(known) => {}
                Some(_) => {
                    taken = Some(&branch.body);
                    break;
                }
                None => {
                    is_certain = false;
                    check_block(&branch.body, module, found);
                }
            }
        }
        let Some(taken) = taken else { continue };
        check_block(taken, module, found);
        if is_certain && taken.last().is_some_and(checked::Statement::leaves_block) {
            return;
        }
    }
}

/// The blocks of a statement that no constant rules out.
fn possible_blocks<'t, 'a>(
    statement: &'t checked::Statement<'a>,
    module: &Module,
) -> Vec<&'t checked::Block<'a>> {
    let known = |value| module.evaluate(value).map(Value::as_int);
    match &statement.kind {
        StatementKind::While { condition, .. } if module.evaluate(condition).is_some_and(is_zero) => {
            Vec::new()
        }
        StatementKind::For { range, .. }
            if let (Some(first), Some(last)) = (known(&range.first), known(&range.last))
                && (if range.step > 0 { first > last } else { first < last }) =>
        {
            Vec::new()
        }
        StatementKind::Match { subject, cases, otherwise } if let Some(number) = known(subject) => {
            let fits = |pattern: &Pattern| match *pattern {
                Pattern::Range { first, last } => (first..=last).contains(&number),
                Pattern::Text(_) => false,
            };
            let taken = cases.iter().find(|case| case.patterns.iter().any(fits));
            Vec::from_iter(taken.map(|case| &case.body).or(otherwise.as_ref()))
        }
        _ => statement.blocks().into_vec(),
    }
}

fn check_value(value: &checked::Expression, module: &Module, found: &mut Diagnostics) {
    if let ExpressionKind::Binary { operator, left, right } = &value.kind {
        match operator {
            BinaryOperator::Arithmetic(Operator::Divide) | BinaryOperator::Remainder
                if module.evaluate(right).is_some_and(is_zero) =>
            {
                report(right.span, found);
            }
            BinaryOperator::And if module.evaluate(left).is_some_and(is_zero) => return,
            BinaryOperator::Or if module.evaluate(left).is_some_and(|known| !is_zero(known)) => return,
            _ => {}
        }
    }
    value.operands().into_iter().for_each(|operand| check_value(operand, module, found));
}

fn is_zero(value: Value) -> bool {
    value.as_float() == 0.0
}

fn report(divisor: Span, found: &mut Diagnostics) {
    found.push(LINT.at(divisor, "this divides by zero").with_label("always 0, which stops the script"));
}
