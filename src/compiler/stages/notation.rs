//! How all the printers spell what their trees have in common.

use crate::base::value::{Kind, Value};
use crate::compiler::syntax::dialect::tree::BinaryOperator;
use crate::compiler::typed::{Place, Variable};
use crate::runtime::bytecode::Scope;

/// Stands for a part of the source that has a mistake.
pub(super) const MISTAKE: &str = "<mistake>";

/// A float never looks like an integer.
pub(super) fn number(value: Value) -> String {
    match value {
        Value::Int(int) => int.to_string(),
        Value::Float(float) => format!("{float:?}"),
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("{text:?}")
}

pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

pub(super) fn call(
    reference: Option<String>,
    name: &str,
    arguments: impl IntoIterator<Item = String>,
) -> String {
    match reference {
        Some(reference) => format!("{reference}->{name}({})", list(arguments)),
        None => format!("{name}({})", list(arguments)),
    }
}

/// A conversion that the author did not write.
pub(super) fn conversion(to: Kind, operand: &str) -> String {
    match to {
        Kind::Int => format!("to_int({operand})"),
        Kind::Float => format!("to_float({operand})"),
    }
}

/// It has parentheses so that it cannot be taken for a negative number.
pub(super) fn negation(operand: &str) -> String {
    format!("(-{operand})")
}

/// Every operator has its parentheses, so that the grouping is plain.
pub(super) fn binary(left: &str, operator: BinaryOperator, right: &str) -> String {
    format!("({left} {} {right})", symbol(operator))
}

pub(super) fn symbol(operator: BinaryOperator) -> &'static str {
    match operator {
        BinaryOperator::Arithmetic(operator) => operator.symbol(),
        BinaryOperator::Remainder => "%",
        BinaryOperator::Compare(comparison) => comparison.symbol(),
        BinaryOperator::And => "and",
        BinaryOperator::Or => "or",
    }
}

/// The line that starts the branch of an `if` at this position.
pub(super) fn branch(position: usize, condition: Option<String>) -> String {
    match condition {
        Some(condition) if position == 0 => format!("if {condition}"),
        Some(condition) => format!("elseif {condition}"),
        None => "else".to_owned(),
    }
}

/// `head`, and then `joint` and the tail if there is a tail.
pub(super) fn with_optional(head: &str, joint: &str, tail: Option<String>) -> String {
    match tail {
        Some(tail) => format!("{head}{joint}{tail}"),
        None => head.to_owned(),
    }
}

/// `words` are the text and its values.
pub(super) fn message(keyword: &str, words: Vec<String>, buttons: Vec<String>) -> String {
    if buttons.is_empty() {
        format!("{keyword} {}", list(words))
    } else {
        format!("{keyword} {} buttons {}", list(words), list(buttons))
    }
}

/// A variable with its type, since no line declares it.
pub(super) fn undeclared(variable: &Variable) -> String {
    format!("{}:{}", place(&variable.place), variable.ty)
}

pub(super) fn place(place: &Place) -> String {
    match place {
        Place::Local(index) => format!("local({index})"),
        Place::Global(name) => (*name).to_owned(),
        Place::Member(member) => {
            let owner_kind = if member.scope == Scope::Script { "script" } else { "object" };
            format!("{owner_kind}({}).{}", member.owner, member.name)
        }
    }
}
