//! Ways to visit a checked module's statements and expressions.

use smallvec::smallvec;

use super::{
    Block, Body, Expression, ExpressionKind, Message, MessagePart, Statement, StatementKind, Trigger,
};
use crate::compiler::typed::walk::Children;

/// Defines what is directly inside each node, once for shared and once for mutable access.
macro_rules! children {
    ($blocks:ident, $expressions:ident, $operands:ident $(, $mutable:tt)?) => {
        impl<'a> Statement<'a> {
            /// The blocks directly inside it.
            pub(crate) fn $blocks(&$($mutable)? self) -> Children<&$($mutable)? Block<'a>> {
                match &$($mutable)? self.kind {
                    StatementKind::If { branches, otherwise } => {
                        branches.into_iter().map(|branch| &$($mutable)? branch.body).chain(otherwise).collect()
                    }
                    StatementKind::Match { cases, otherwise, .. } => {
                        cases.into_iter().map(|case| &$($mutable)? case.body).chain(otherwise).collect()
                    }
                    StatementKind::While { body, .. }
                    | StatementKind::For { body, .. }
                    | StatementKind::ForEach { body, .. }
                    | StatementKind::Once { body, .. }
                    | StatementKind::Handler { body, .. } => smallvec![body],
                    StatementKind::Ask { options, .. } => {
                        options.into_iter().map(|option| &$($mutable)? option.body).collect()
                    }
                    StatementKind::Declare { .. }
                    | StatementKind::Assign { .. }
                    | StatementKind::Evaluate(_)
                    | StatementKind::Message(_)
                    | StatementKind::Break
                    | StatementKind::Continue
                    | StatementKind::Return { .. }
                    | StatementKind::Wait { .. }
                    | StatementKind::WaitUntil { .. }
                    | StatementKind::Invalid => Children::new(),
                }
            }

            /// Its own values, conditions and arguments.
            pub(crate) fn $expressions(&$($mutable)? self) -> Children<&$($mutable)? Expression<'a>> {
                match &$($mutable)? self.kind {
                    StatementKind::Declare { value, .. } | StatementKind::Return { value } => {
                        value.into_iter().collect()
                    }
                    StatementKind::Assign { target, value } => Children::from_buf([target, value]),
                    StatementKind::Evaluate(value)
                    | StatementKind::ForEach { array: value, .. }
                    | StatementKind::Match { subject: value, .. }
                    | StatementKind::Handler { trigger: Trigger::Timer { seconds: value, .. }, .. }
                    | StatementKind::While { condition: value, .. }
                    | StatementKind::Wait { seconds: value, .. }
                    | StatementKind::WaitUntil { condition: value } => smallvec![value],
                    StatementKind::Message(message) => message.$expressions(),
                    StatementKind::Ask { message, options, .. } => {
                        let mut all = message.$expressions();
                        for option in options {
                            all.extend(&$($mutable)? option.condition);
                            all.push(&$($mutable)? option.label);
                        }
                        all
                    }
                    StatementKind::If { branches, .. } => {
                        branches.into_iter().map(|branch| &$($mutable)? branch.condition).collect()
                    }
                    StatementKind::For { range, .. } => smallvec![&$($mutable)? range.first, &$($mutable)? range.last],
                    StatementKind::Once { .. }
                    | StatementKind::Handler { .. }
                    | StatementKind::Break
                    | StatementKind::Continue
                    | StatementKind::Invalid => Children::new(),
                }
            }
        }

        impl<'a> Message<'a> {
            fn $expressions(&$($mutable)? self) -> Children<&$($mutable)? Expression<'a>> {
                let Message { parts, buttons } = self;
                let values = parts.into_iter().filter_map(|part| match part {
                    MessagePart::Value { value, .. } => Some(value),
                    MessagePart::Text(_) => None,
                });
                values.chain(buttons).collect()
            }
        }

        impl<'a> Expression<'a> {
            /// Its operands, or its reference and arguments.
            pub(crate) fn $operands(&$($mutable)? self) -> Children<&$($mutable)? Expression<'a>> {
                match &$($mutable)? self.kind {
                    ExpressionKind::Number(_)
                    | ExpressionKind::Text(_)
                    | ExpressionKind::Table(_)
                    | ExpressionKind::Placeholder
                    | ExpressionKind::OldValue
                    | ExpressionKind::Load(_) => Children::new(),
                    ExpressionKind::Compose(text) => text.$expressions(),
                    ExpressionKind::Index { array, index } => Children::from_buf([array, index]),
                    ExpressionKind::Convert(operand)
                    | ExpressionKind::Cast(operand)
                    | ExpressionKind::Field { record: operand, .. }
                    | ExpressionKind::ToEnum { number: operand, .. }
                    | ExpressionKind::Negate(operand)
                    | ExpressionKind::Not(operand) => smallvec![&$($mutable)? **operand],
                    ExpressionKind::Binary { left, right, .. } => Children::from_buf([left, right]),
                    ExpressionKind::EngineCall { reference, arguments, .. } => {
                        reference.into_iter().map(|id| &$($mutable)? **id).chain(arguments).collect()
                    }
                    ExpressionKind::Call { arguments: parts, .. } | ExpressionKind::List(parts) => {
                        parts.into_iter().collect()
                    }
                }
            }
        }
    };
}

children!(blocks, expressions, operands);
children!(blocks_mut, expressions_mut, operands_mut, mut);

impl<'a> Expression<'a> {
    /// Visits it and all its parts, the outer first.
    fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Expression<'a>)) {
        visit(self);
        for operand in self.operands() {
            operand.walk(visit);
        }
    }

    /// Whether `test` holds for it or for any of its parts.
    pub(crate) fn any(&self, test: &impl Fn(&Expression<'a>) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.any(test))
    }

    /// Whether it depends on arguments that are not known yet.
    pub(crate) fn has_placeholder(&self) -> bool {
        self.any(&|part| matches!(part.kind, ExpressionKind::Placeholder))
    }
}

impl<'a> Body<'a> {
    /// Visits every block, the outer first.
    pub(crate) fn walk_blocks<'t>(&'t self, mut visit: impl FnMut(&'t Block<'a>)) {
        let mut pending = vec![&self.statements];
        while let Some(block) = pending.pop() {
            visit(block);
            for statement in block {
                pending.extend(statement.blocks());
            }
        }
    }

    /// Visits every expression and each of its parts.
    pub(crate) fn walk_expressions<'t>(&'t self, mut visit: impl FnMut(&'t Expression<'a>)) {
        self.walk_blocks(|block| {
            for statement in block {
                for expression in statement.expressions() {
                    expression.walk(&mut visit);
                }
            }
        });
    }
}
