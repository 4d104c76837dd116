//! Gives each call its own copy of the function, since the game has no calls.
//!
//! The checker has made sure that there is no recursion and that the result is not too large.

use std::borrow::Cow;

use crate::base::source::Span;
use crate::compiler::checked::{Block, Body, Callee, Expression, ExpressionKind, Module, StatementKind, Ty};
use crate::compiler::typed::{InlinedCall, Origin};

/// A script in which every callee is [`Callee::Inlined`].
pub(crate) struct Inlined<'b, 'a> {
    /// It is copied only if there is a call in it.
    pub(crate) body: Cow<'b, Body<'a>>,
    /// The type of its result, if it is a function that has one.
    pub(crate) result: Option<Ty>,
    pub(crate) calls: Vec<InlinedCall<'a>>,
}

pub(crate) fn inline<'b, 'a>(module: &Module<'a>, body: &'b Body<'a>, result: Option<Ty>) -> Inlined<'b, 'a> {
    let mut inliner = Inliner { module, calls: Vec::new() };
    let mut body = Cow::Borrowed(body);
    if !body.calls.is_empty() {
        inliner.block(&mut body.to_mut().statements, Context { origin: Origin::Written, shown_at: None });
    }
    Inlined { body, result, calls: inliner.calls }
}

struct Inliner<'m, 'a> {
    module: &'m Module<'a>,
    calls: Vec<InlinedCall<'a>>,
}

#[derive(Clone, Copy)]
struct Context {
    origin: Origin,
    /// Inside a built-in function, its call, which is where an author would look for it.
    shown_at: Option<Span>,
}

impl<'a> Inliner<'_, 'a> {
    fn block(&mut self, block: &mut Block<'a>, context: Context) {
        for statement in block {
            if let Some(span) = context.shown_at {
                statement.span = span;
                match &mut statement.kind {
                    StatementKind::If { branches, .. } => {
                        branches.iter_mut().for_each(|branch| branch.keyword = span)
                    }
                    StatementKind::Match { cases, .. } => {
                        cases.iter_mut().for_each(|case| case.keyword = span)
                    }
                    _ => {}
                }
            }
            for expression in statement.expressions_mut() {
                self.expression(expression, context);
            }
            for inner in statement.blocks_mut() {
                self.block(inner, context);
            }
        }
    }

    fn expression(&mut self, expression: &mut Expression<'a>, context: Context) {
        let span = context.shown_at.unwrap_or(expression.span);
        expression.span = span;
        for operand in expression.operands_mut() {
            self.expression(operand, context);
        }
        if let ExpressionKind::Call { callee, .. } = &mut expression.kind
            && let Callee::Shared(id) = *callee
        {
            let mut function = Box::new(self.module.functions[id.0].clone());
            let origin = Origin::Inlined { call: self.calls.len() as u32 };
            self.calls.push(InlinedCall { function: function.name.text, span, origin: context.origin });
            let shown_at = self.module.source.is_built_in(function.name.span).then_some(span);
            self.block(&mut function.body.statements, Context { origin, shown_at });
            *callee = Callee::Inlined { function, origin };
        }
    }
}
