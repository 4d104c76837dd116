//! The functions that files define, and their instances.

use rustc_hash::FxHashMap;

use super::arguments::{Instance, Passed};
use super::scope::{Frame, Owner};
use super::types::Base;
use super::{Checker, Findings};
use crate::base::diagnostic::codes;
use crate::base::limits;
use crate::base::source::Span;
use crate::compiler::checked::{
    Block, Body, Expression, Function, FunctionId, LocalRole, Statement, StatementKind,
};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::tree;

#[derive(Default)]
pub(super) struct Instances<'a, 'p> {
    pub(super) functions: Vec<Function<'a>>,
    /// For each of those.
    pub(super) findings: Vec<Findings>,
    /// By the offset of the function's name.
    ids: FxHashMap<(u32, Instance<'a>), FunctionId>,
    /// Those whose bodies are still to be checked.
    pending: Vec<Pending<'a, 'p>>,
}

struct Pending<'a, 'p> {
    id: FunctionId,
    function: &'p tree::Function,
    instance: Instance<'a>,
    first_call: Span,
}

fn only_value(function: &tree::Function) -> Option<(&tree::Expression, Span)> {
    match &function.body.statements[..] {
        [tree::Statement { kind: tree::StatementKind::Return { value: Some(value) }, span }] => {
            Some((value, *span))
        }
        _ => None,
    }
}

impl<'a, 'p> Checker<'a, 'p> {
    pub(super) fn general_instance(&mut self, function: &'p tree::Function) {
        let general = self.any_arguments(&function.signature);
        self.instance(function, general, function.signature.name.span);
    }

    pub(super) fn instance(
        &mut self,
        function: &'p tree::Function,
        instance: Instance<'a>,
        call: Span,
    ) -> FunctionId {
        /// Leaves the function room to nest.
        const DEEPEST_EAGER_CHECK: usize = limits::EXPANSION_DEPTH / 5;
        let name = self.read(function.signature.name);
        let key = (name.span.start, instance.clone());
        if let Some(&known) = self.instances.ids.get(&key) {
            return known;
        }
        let result = self.signature_types(&function.signature).result.map(|result| match result {
            Base::Number => instance.widened_number(),
            other => instance.resolve(other),
        });
        let is_general =
            self.source.part_at(name.span.start) == 0 && instance == self.any_arguments(&function.signature);
        let id = FunctionId(self.instances.functions.len());
        self.instances.functions.push(Function { name, result, body: Body::default(), is_general });
        self.instances.findings.push(Findings::default());
        self.instances.ids.insert(key, id);
        let pending = Pending { id, function, instance, first_call: call };
        // The call may be a part of a constant, whose value is needed now.
        if only_value(function).is_some() && self.outer_depth + self.frame.depth < DEEPEST_EAGER_CHECK {
            self.check_instance(pending);
        } else {
            self.instances.pending.push(pending);
        }
        id
    }

    pub(super) fn check_pending_functions(&mut self) {
        while let Some(pending) = self.instances.pending.pop() {
            self.check_instance(pending);
        }
    }

    fn check_instance(&mut self, Pending { id, function, instance, first_call }: Pending<'a, 'p>) {
        let Function { name, result, is_general, .. } = self.instances.functions[id.0];
        self.work += 1;
        if let Some(excess) = self.excess_of_copies(name.span) {
            return self.instances.findings[id.0].diagnostics.push(excess);
        }
        let mut frame = Frame::new(self.source.part_at(name.span.start), Owner::Function);
        frame.result = result;
        frame.notes_references = is_general;
        frame.first_call = Some(first_call);
        let (statements, body, findings) = self.in_frame(frame, |checker| {
            checker.declare_parameters(function, &instance);
            checker.function_body(function)
        });
        self.instances.functions[id.0].body = Body { statements, ..body };
        self.instances.findings[id.0] = findings;
    }

    fn declare_parameters(&mut self, function: &tree::Function, instance: &Instance<'a>) {
        let types = self.signature_types(&function.signature);
        for ((written, shape), &(ty, passed)) in
            function.signature.parameters.iter().zip(&types.parameters).zip(&instance.parameters)
        {
            match shape.base {
                Base::Number => self.frame.number = Some(instance.widened_number()),
                Base::Any => self.frame.any = Some(instance.resolve(Base::Any)),
                Base::Exact(_) => {}
            }
            let is_number = shape.base == Base::Number && shape.lengths.is_empty();
            let role = if is_number { LocalRole::NumberParameter } else { LocalRole::Parameter };
            let span = written.name.span;
            let local =
                self.declare_local(written.name, ty, role, Span { start: span.end, end: function.body.end });
            match passed {
                Passed::Value => {}
                Passed::Variable => self.frame.body.locals[local.0].can_change = true,
                Passed::Text(text) => {
                    self.frame.known.insert(local, Expression { ty, ..Expression::text(text, span) });
                }
                Passed::AnyText => {
                    self.frame.known.insert(local, Expression::placeholder(ty, span));
                }
            }
        }
    }

    fn function_body(&mut self, function: &tree::Function) -> Block<'a> {
        let name = self.read(function.signature.name);
        // Such a function is inlined as a plain expression, so its `return` is no level of nesting.
        if let Some((value, span)) = only_value(function) {
            let kind = self.return_statement(Some(value), span).unwrap_or(StatementKind::Invalid);
            return vec![Statement { kind, span }];
        }
        self.returning_block(name, &function.body)
    }

    /// The body of the function `name`, which must not end without the frame's result.
    pub(super) fn returning_block(&mut self, name: Name<'a>, body: &tree::Block) -> Block<'a> {
        let statements = self.block(body);
        if self.frame.result.is_some() && !self.always_returns(&statements) {
            self.report(
                codes::WRONG_RETURN
                    .at(name.span, format!("`{}` can end without a value", name.text))
                    .with_label("it has a result")
                    .with_hint("end every path through it with `return` and a value"),
            );
        }
        statements
    }

    /// Whether no path gets to the end of the block.
    fn always_returns(&self, block: &Block<'a>) -> bool {
        block.iter().any(|statement| match &statement.kind {
            // A line with a mistake may have been meant to return.
            StatementKind::Return { .. } | StatementKind::Invalid => true,
            StatementKind::If { branches, otherwise: Some(otherwise) } => {
                self.always_returns(otherwise)
                    && branches.iter().all(|branch| self.always_returns(&branch.body))
            }
            StatementKind::Match { cases, otherwise: Some(otherwise), .. } => {
                self.always_returns(otherwise) && cases.iter().all(|case| self.always_returns(&case.body))
            }
            StatementKind::Ask { options, .. } => {
                options.iter().any(|option| option.condition.is_none())
                    && options.iter().all(|option| self.always_returns(&option.body))
            }
            StatementKind::While { condition, body } => {
                self.truth_of(condition) == Some(true) && !may_break(body)
            }
            _ => false,
        })
    }
}

/// Whether the body of a loop has a `break` of that very loop.
fn may_break(block: &Block) -> bool {
    block.iter().any(|statement| match statement.kind {
        StatementKind::Break => true,
        StatementKind::While { .. } | StatementKind::For { .. } | StatementKind::ForEach { .. } => false,
        _ => statement.blocks().into_iter().any(may_break),
    })
}
