//! Assignments, branches and returns.

use super::{Exit, Orderer, Slot};
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{self, BinaryOperator, ExpressionKind, Place, StatementKind, Ty};
use crate::compiler::lower::flow::{Branch, Flow, Flows};
use crate::compiler::typed::{Action, Term, Variable};

impl<'a, 't> Orderer<'a, 't, '_> {
    pub(super) fn block(&mut self, block: &'t checked::Block<'a>) -> Flows<'a> {
        self.block_with_header(block, None)
    }

    /// `header` is the line that starts the block, and how many of the statements belong to that.
    pub(super) fn block_with_header(
        &mut self,
        block: &'t checked::Block<'a>,
        header: Option<(Span, usize)>,
    ) -> Flows<'a> {
        let (mut flows, outer) = (Vec::new(), self.frame.view);
        let (in_header, below) = block.split_at(header.map_or(0, |(_, count)| count));
        self.scoped(|this| {
            for statement in in_header {
                this.statement_in_view(statement, &mut flows);
            }
            let (point, end_of_header) = (header.and_then(|(span, _)| this.point(span)), flows.len());
            for statement in below {
                let (point, start) = (this.point_before(statement), flows.len());
                this.statement_in_view(statement, &mut flows);
                this.mark_flows(point, &mut flows, start);
            }
            this.mark_flows(point, &mut flows, end_of_header);
        });
        self.frame.view = outer;
        flows
    }

    /// Of the variables that a statement brings into a debugger's view, only a declared one stays there.
    fn statement_in_view(&mut self, statement: &'t checked::Statement<'a>, out: &mut Flows<'a>) {
        let before = self.frame.view;
        self.statement(statement, out);
        self.frame.view = before;
        if let StatementKind::Declare { local, .. } = statement.kind {
            self.bring_into_scope(local);
        }
    }

    fn statement(&mut self, statement: &'t checked::Statement<'a>, out: &mut Flows<'a>) {
        let span = statement.span;
        let StatementKind::Declare { local, value } = &statement.kind else {
            return self.scoped(|this| this.action(statement, out));
        };
        match (self.allocate(*local), value) {
            (slot, Some(value)) => self.scoped(|this| this.assign_slot(&slot, value, span, out)),
            (Slot::Aggregate(location), None) => self.copy(&location, None, span, out),
            (Slot::Variable(variable), None) => out.push(self.site(span).store_int(&variable, 0)),
            (Slot::Number(_) | Slot::Text(_), None) => {}
        }
    }

    fn action(&mut self, statement: &'t checked::Statement<'a>, out: &mut Flows<'a>) {
        let (span, site) = (statement.span, self.site(statement.span));
        match &statement.kind {
            StatementKind::Assign { target, value } => match self.plain_variable(target) {
                Some(variable) => self.assign(&variable, value, span, out),
                None => self.assign_part(target, value, span, out),
            },
            StatementKind::Evaluate(call) => self.evaluate_for_effect(call, out),
            StatementKind::Message(message) => {
                let message = self.message(message, out);
                out.push(site.act(Action::Message(Box::new(message))));
            }
            StatementKind::Match { subject, cases, otherwise } => {
                self.match_statement(subject, cases, otherwise.as_ref(), span, out)
            }
            StatementKind::Once { name, identity, body } => self.once(*name, *identity, body, span, out),
            StatementKind::Handler { name, trigger, body } => self.handler(name, trigger, body, span, out),
            StatementKind::ForEach { element, array, body } => {
                self.loop_over_elements(*element, array, body, span, out)
            }
            StatementKind::If { branches, otherwise } => {
                self.branches(branches, otherwise.as_ref(), span, out)
            }
            StatementKind::While { condition, body } => self.while_loop(condition, body, span, out),
            StatementKind::For { range, body } => self.counted_loop(range, body, span, out),
            StatementKind::Break => {
                out.extend(self.frame.loops.last().map(|it| Flow::Exit { label: it.end, site }))
            }
            StatementKind::Continue => {
                out.extend(self.frame.loops.last().map(|it| Flow::Exit { label: it.next_turn, site }));
            }
            StatementKind::Return { value } => self.leave(value.as_ref(), span, out),
            StatementKind::Wait { seconds, clock } => self.wait(seconds, *clock, span, out),
            StatementKind::WaitUntil { condition } => self.wait_until(condition, span, out),
            StatementKind::Ask { message, options, answer, turns } => {
                self.ask(message, options, answer, *turns, span, out)
            }
            StatementKind::Declare { .. } | StatementKind::Invalid => {}
        }
    }

    fn plain_variable(&self, target: &checked::Expression<'a>) -> Option<Variable<'a>> {
        match &target.kind {
            ExpressionKind::Load(Place::Shared(variable)) if !target.ty.is_aggregate() => {
                Some(variable.clone())
            }
            ExpressionKind::Load(Place::Local(id))
                if let Slot::Variable(variable) = &self.frame.slots[id.0] =>
            {
                Some(variable.clone())
            }
            _ => None,
        }
    }

    /// For a new local or a result, which the value cannot read.
    fn assign_slot(
        &mut self,
        slot: &Slot<'a>,
        value: &'t checked::Expression<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        match slot {
            Slot::Variable(variable) => self.assign(variable, value, span, out),
            Slot::Aggregate(location) => self.put(location, value, span, out),
            Slot::Number(_) | Slot::Text(_) => {}
        }
    }

    pub(super) fn assign(
        &mut self,
        variable: &Variable<'a>,
        value: &'t checked::Expression<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let value = match &value.kind {
            // A store converts by itself, so `x = long(y)` needs no local in between.
            ExpressionKind::Cast(inner) if value.ty == Ty::LONG && variable.ty == Type::Long => inner,
            _ => value,
        };
        let value = self.expression(value, out);
        out.push(self.site(span).store(variable, value));
    }

    fn evaluate_for_effect(&mut self, call: &'t checked::Expression<'a>, out: &mut Flows<'a>) {
        let Some(value) = self.call(call, out) else { return };
        if let Term::Call(_) = value.term {
            out.push(self.site(value.span).act(Action::Discard(value)));
        } else if !value.is_pure() {
            self.spill("unused", value.kind.widest_type(), value, out);
        }
    }

    fn leave(&mut self, value: Option<&'t checked::Expression<'a>>, span: Span, out: &mut Flows<'a>) {
        let site = self.site(span);
        let Some(Exit { label, result }) = self.frame.exit.clone() else {
            return out.push(site.act(Action::Return));
        };
        if let (Some(result), Some(value)) = (result, value) {
            self.assign_slot(&result, value, span, out);
        }
        out.push(Flow::Exit { label, site });
    }

    fn branches(
        &mut self,
        written: &'t [checked::Branch<'a>],
        last: Option<&'t checked::Block<'a>>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        match (written, last) {
            ([], None) => return,
            ([], Some(last)) => return out.extend(self.block(last)),
            ([only], None) => {
                // The start of the whole statement is marked already, but not a later `elseif`.
                let (point, start) =
                    (self.point(only.keyword).filter(|_| only.keyword.start > span.start), out.len());
                self.only_if(&mut vec![&only.condition], &only.body, span, out);
                return self.mark_flows(point, out, start);
            }
            _ => {}
        }
        let mut branches = Vec::new();
        for (position, branch) in written.iter().enumerate() {
            let mut needed = Vec::new();
            let condition = match position {
                0 if branch.keyword.start <= span.start => self.condition(&branch.condition, out),
                0 => self.marked(branch.keyword, out, |this, out| this.condition(&branch.condition, out)),
                _ => self
                    .marked(branch.keyword, &mut needed, |this, out| this.condition(&branch.condition, out)),
            };
            if needed.is_empty() {
                branches.push(Branch { condition, body: self.block(&branch.body) });
                continue;
            }
            // Its statements must not run before the earlier conditions have failed.
            self.nested(|this| {
                let (body, mut otherwise) = (this.block(&branch.body), Vec::new());
                this.branches(&written[position + 1..], last, span, &mut otherwise);
                needed.push(Flow::If {
                    branches: vec![Branch { condition, body }],
                    otherwise,
                    site: this.site(branch.keyword),
                });
            });
            return out.push(Flow::If { branches, otherwise: needed, site: self.site(span) });
        }
        let otherwise = last.map(|last| self.block(last)).unwrap_or_default();
        out.push(Flow::If { branches, otherwise, site: self.site(span) });
    }

    /// Runs `body` if all `conditions` hold, of which the last is tested first. With no `else`, each side of an
    /// `and` can be an `if` of its own.
    fn only_if(
        &mut self,
        conditions: &mut Vec<&'t checked::Expression<'a>>,
        body: &'t checked::Block<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let Some(mut first) = conditions.pop() else { return out.extend(self.block(body)) };
        while let ExpressionKind::Binary { operator: BinaryOperator::And, left, right } = &first.kind {
            conditions.push(right);
            first = left;
        }
        let (condition, mut inside) = (self.condition(first, out), Vec::new());
        self.nested(|this| this.only_if(conditions, body, span, &mut inside));
        out.push(self.site(span).when(condition, inside));
    }
}
