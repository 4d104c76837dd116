//! Notes for a debugger where each statement starts and where each variable is. Without `marks`, it does nothing.

use super::location::{Cells, Location};
use super::{Orderer, Slot};
use crate::base::arithmetic::Operator;
use crate::base::source::Span;
use crate::compiler::checked::{self, Function, LocalId, LocalRole, StatementKind, Ty};
use crate::compiler::lower::flow::{Flow, Flows};
use crate::compiler::probes::constant_column;
use crate::compiler::typed::{Expression, Origin, Place, Term, Variable};
use crate::runtime::bytecode::Entry;
use crate::runtime::bytecode::debug::{Binding, CallPoint, Column, Constant, IndexTerm, Point};

/// How a debugger sees the script's body, or one inlined call.
#[derive(Clone, Copy, Default)]
pub(super) struct View {
    call: Option<usize>,
    scope: Option<usize>,
    /// Nobody steps into a built-in function.
    is_built_in: bool,
}

impl<'a> Orderer<'a, '_, '_> {
    /// `None` if nothing is to be marked here.
    pub(super) fn point(&self, span: Span) -> Option<Point> {
        let View { call, scope, is_built_in } = self.frame.view;
        let task = self.locals.task_number();
        let point = Point { offset: span.start, call, scope, task, ..Point::default() };
        (self.marks.is_some() && !is_built_in).then_some(point)
    }

    /// A `while` marks its condition instead, and a handler its body.
    pub(super) fn point_before(&self, statement: &checked::Statement) -> Option<Point> {
        match statement.kind {
            StatementKind::While { .. } | StatementKind::Handler { .. } => None,
            _ => self.point(statement.span),
        }
    }

    /// Puts `point` before the flows from `start` on. Where there are none, a mark could change the later passes' work.
    pub(super) fn mark_flows(&mut self, point: Option<Point>, flows: &mut Flows<'a>, start: usize) {
        if let (Some(point), Some(marks)) = (point, &mut self.marks)
            && flows.len() > start
        {
            flows.insert(start, Flow::Do(marks.statement(point)));
        }
    }

    pub(super) fn mark_value(&mut self, span: Span, mut value: Expression<'a>) -> Expression<'a> {
        if let (Some(point), Some(marks)) = (self.point(span), &mut self.marks) {
            marks.mark(point, &mut value);
        }
        value
    }

    /// Gives the value that `work` makes, with a point at `span` before all that this takes.
    pub(super) fn marked(
        &mut self,
        span: Span,
        out: &mut Flows<'a>,
        work: impl FnOnce(&mut Self, &mut Flows<'a>) -> Expression<'a>,
    ) -> Expression<'a> {
        let start = out.len();
        let value = work(self, out);
        if out.len() == start {
            return self.mark_value(span, value);
        }
        self.mark_flows(self.point(span), out, start);
        value
    }

    /// For the frame that has just been entered. `from` is the point of its call, and `caller` the view from there.
    pub(super) fn enter_view(&mut self, function: &Function, from: Option<Point>, caller: View) {
        let Some(marks) = &mut self.marks else { return };
        self.frame.view = match from.filter(|_| !self.module.source.is_built_in(function.name.span)) {
            Some(from) => {
                let from = Point { line: self.module.source.line_at(from.offset), ..from };
                marks.calls.push(CallPoint { function: function.name.text.to_owned(), from });
                View { call: Some(marks.calls.len() - 1), ..View::default() }
            }
            None => View { is_built_in: true, ..caller },
        };
        if let Origin::Inlined { call } = self.frame.origin {
            marks.shown_calls.resize(marks.shown_calls.len().max(call as usize + 1), None);
            marks.shown_calls[call as usize] = self.frame.view.call;
        }
        for (id, local) in self.frame.locals.iter().enumerate() {
            if matches!(local.role, LocalRole::Parameter | LocalRole::NumberParameter) {
                self.bring_into_scope(LocalId(id));
            }
        }
    }

    /// Notes the lasting variables, but for those that the compiler has added.
    pub(super) fn note_lasting(&mut self) {
        for (id, local) in self.frame.locals.iter().enumerate() {
            if local.role == LocalRole::Lasting
                && !Entry::is_for_passing(local.name.text)
                && self.module.source.slice(local.name.span).trim_matches('`') == local.name.text
                && let Some(binding) = self.binding(LocalId(id))
                && let Some(marks) = &mut self.marks
            {
                marks.lasting.push(binding);
            }
        }
    }

    pub(super) fn bring_into_scope(&mut self, id: LocalId) {
        if let (Some(binding), Some(marks)) = (self.binding(id), &mut self.marks) {
            self.frame.view.scope = Some(marks.scoped.len());
            marks.scoped.push(binding);
        }
    }

    fn binding(&self, id: LocalId) -> Option<Binding<Ty>> {
        let local = self.frame.locals[id.0];
        self.point(local.name.span)?;
        let (mut base, mut terms) = (0, Vec::new());
        let columns = match &self.frame.slots[id.0] {
            &Slot::Variable(Variable { ty, place: Place::Local(first) }) => {
                vec![Column::Locals { ty, first: first as usize }]
            }
            Slot::Variable(_) => vec![Column::Foreign],
            Slot::Number(value) => vec![Column::Constants(vec![Constant::Number(*value)])],
            Slot::Text(text) => vec![Column::Constants(vec![Constant::Text((*text).to_owned())])],
            Slot::Aggregate(location) => {
                base = location.base;
                if let Some(offset) = &location.offset {
                    add_terms(&offset.value, 1, &mut base, &mut terms)?;
                }
                self.columns_at(location)
            }
        };
        let name = local.name.text.to_owned();
        Some(Binding { name, ty: local.ty, previous: self.frame.view.scope, columns, base, terms })
    }

    fn columns_at(&self, location: &Location) -> Vec<Column> {
        let own = location.columns_from_first().iter().take(self.module.types.size(location.ty).columns);
        let columns = own.map(|cells| match cells {
            &Cells::Locals { ty, first } => Column::Locals { ty, first: first as usize },
            Cells::Constant { values, .. } => constant_column(values.iter()),
            Cells::Members { .. } => Column::Foreign,
        });
        columns.collect()
    }
}

/// Adds `index` times `stride` to a sum. `None` if the index is no sum of locals times constants.
fn add_terms(index: &Expression, stride: u32, base: &mut u32, terms: &mut Vec<IndexTerm>) -> Option<()> {
    match &index.term {
        Term::Constant(value) => *base = base.wrapping_add(stride.wrapping_mul(value.as_int() as u32)),
        &Term::Load(Variable { ty, place: Place::Local(local) }) => {
            terms.push(IndexTerm { ty, local: local as usize, stride })
        }
        Term::Bounded(inner, ..) => add_terms(inner, stride, base, terms)?,
        Term::Arithmetic(Operator::Add, operands) => {
            add_terms(&operands[0], stride, base, terms)?;
            add_terms(&operands[1], stride, base, terms)?;
        }
        Term::Arithmetic(Operator::Multiply, operands) if let Term::Constant(factor) = operands[1].term => {
            add_terms(&operands[0], stride.wrapping_mul(factor.as_int() as u32), base, terms)?
        }
        _ => return None,
    }
    Some(())
}
