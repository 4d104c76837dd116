//! Typed tree to typed tree: folds constants and removes code that cannot run.
//!
//! Calls, messages, faults, their order, the numbering of locals and every stored value stay as they are.

use crate::base::arithmetic::Unary;
use crate::base::value::{Kind, Value};
use crate::compiler::typed::{Action, Argument, Block, Branch, Expression, Script, Term};

pub(crate) fn optimize(script: &mut Script) {
    block(&mut script.body);
}

fn block(statements: &mut Block) {
    let mut has_bare_if = false;
    for position in 0..statements.len() {
        let statement = &mut statements[position];
        if !action(&mut statement.action) {
            statement.action = Action::If(Vec::new(), Vec::new());
        }
        has_bare_if |= matches!(&statement.action, Action::If(branches, _) if branches.is_empty());
        if statement.always_returns() {
            statements.truncate(position + 1);
            break;
        }
    }
    // An `if` with no branch left is its `else`. With no `else` either, it stands for a needless statement.
    if has_bare_if {
        for statement in std::mem::take(statements) {
            match statement.action {
                Action::If(branches, otherwise) if branches.is_empty() => statements.extend(otherwise),
                _ => statements.push(statement),
            }
        }
    }
}

/// Whether the statement is still needed.
fn action(action: &mut Action) -> bool {
    match action {
        Action::Set(_, value) => fold(value),
        Action::SetElement(element, value) => {
            fold(&mut element.index);
            fold(value);
        }
        Action::If(branches, otherwise) => prune(branches, otherwise),
        Action::While(repeated) => return branch(repeated) != Some(false),
        Action::Return => {}
        Action::Call(call) => fold_arguments(&mut call.arguments),
        Action::Message(message) => fold_arguments(&mut message.values),
        Action::Discard(value) => {
            fold(value);
            return constant(value).is_none();
        }
    }
    true
}

fn prune<'a>(branches: &mut Vec<Branch<'a>>, otherwise: &mut Block<'a>) {
    if !otherwise.is_empty() {
        block(otherwise);
    }
    let mut decided = false;
    branches.retain_mut(|candidate| {
        let known = if decided { Some(false) } else { branch(candidate) };
        if known == Some(true) {
            *otherwise = std::mem::take(&mut candidate.body);
            decided = true;
        }
        known.is_none()
    });
}

/// Gives the condition's outcome if that is known.
fn branch(Branch { condition, body }: &mut Branch) -> Option<bool> {
    fold(condition);
    block(body);
    constant(condition).map(|bits| bits != 0)
}

fn fold_arguments(arguments: &mut [Argument]) {
    for argument in arguments {
        if let Argument::Number(number) = argument {
            fold(number);
        }
    }
}

fn constant(expression: &Expression) -> Option<u32> {
    if let Term::Constant(value) = expression.term { Some(value.to_bits(expression.kind)) } else { None }
}

/// Most expressions have no operands, and for those this saves a call.
#[inline(always)]
fn fold(expression: &mut Expression) {
    if !matches!(expression.term, Term::Constant(_) | Term::Load(_)) {
        fold_operation(expression);
    }
}

/// An operation that would fault is left to do so when it is reached.
fn fold_operation(expression: &mut Expression) {
    let kind = expression.kind;
    let unary = |on_int: Unary, on_float: Unary, operand: &mut Expression| {
        fold(operand);
        let unary = if operand.kind == Kind::Int { on_int } else { on_float };
        unary.on_bits(constant(operand)?).ok()
    };
    let both = |[left, right]: &mut [Expression; 2]| {
        fold(left);
        fold(right);
        constant(left).zip(constant(right))
    };
    let bits = match &mut expression.term {
        Term::Constant(_) | Term::Load(_) => return,
        Term::Call(call) => return fold_arguments(&mut call.arguments),
        Term::Compose(text) => return fold_arguments(&mut text.values),
        Term::Element(element) => return fold(&mut element.index),
        Term::Bounded(operand, limit, _) => {
            fold(operand);
            constant(operand).filter(|bits| bits < limit)
        }
        Term::Convert(operand) => unary(Unary::ToFloat, Unary::ToInt, operand),
        Term::Negate(operand) => unary(Unary::NegateInt, Unary::NegateFloat, operand),
        Term::SquareRoot(operand) => unary(Unary::SquareRoot, Unary::SquareRoot, operand),
        Term::Arithmetic(operator, operands) => {
            both(operands).and_then(|(a, b)| operator.on_bits(kind, a, b).ok())
        }
        Term::Compare(test, operands) => {
            both(operands).map(|(a, b)| test.on_bits(operands[0].kind, a, b).into())
        }
    };
    // The bits of a NaN depend on the processor, and the same source must give the same bytes everywhere.
    let is_portable = |value: &Value| !matches!(value, Value::Float(float) if float.is_nan());
    if let Some(value) = bits.map(|bits| Value::from_bits(kind, bits)).filter(is_portable) {
        expression.term = Term::Constant(value);
    }
}

/// The value of an expression that is made of constants.
pub(crate) fn evaluate(expression: &Expression) -> Option<Value> {
    if expression
        .any(&|part| matches!(part.term, Term::Load(_) | Term::Element(_) | Term::Compose(_) | Term::Call(_)))
    {
        return None;
    }
    let mut folded = expression.clone();
    fold(&mut folded);
    constant(&folded).map(|bits| Value::from_bits(folded.kind, bits))
}
