//! Reads, sets and copies arrays, records and their parts.

use super::location::{Cells, Location, Offset};
use super::{Orderer, Slot};
use crate::base::source::Span;
use crate::base::value::{Kind, Type};
use crate::compiler::checked::{self, Column, ExpressionKind, Step, Ty};
use crate::compiler::lower::flow::{Flow, Flows};
use crate::compiler::typed::{Action, Element, Expression, Member, Place, Storage, Variable};

/// A longer column is copied in a loop.
const UNROLLED: u32 = 8;

impl<'a, 't> Orderer<'a, 't, '_> {
    /// Where an array, a record or a part of one is. One that has no place yet gets a temporary.
    pub(super) fn location(
        &mut self,
        written: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Location<'a> {
        let (types, ty) = (&self.module.types, written.ty);
        match &written.kind {
            ExpressionKind::Load(checked::Place::Local(id))
                if let Slot::Aggregate(location) = &self.frame.slots[id.0] =>
            {
                location.clone()
            }
            ExpressionKind::Load(checked::Place::Shared(Variable {
                place: Place::Member(whole), ..
            })) => {
                let columns = types.columns(ty).into_iter();
                Location::of_whole(
                    ty,
                    columns.map(|column| Cells::Members { whole: (**whole).clone(), column }).collect(),
                )
            }
            ExpressionKind::Table(parts) => Location::of_whole(ty, self.pools.columns_of(parts, ty, types)),
            ExpressionKind::Field { record, position } => self.location(record, out).field(*position, types),
            ExpressionKind::Index { array, index } => {
                let (mut array, index) = (self.location(array, out), self.pending(index));
                if !index.needed.is_empty()
                    && let Some(Offset { value, limit }) = array.offset.take()
                {
                    array.offset = Some(Offset { value: self.settle(value.bounded(limit), out), limit });
                }
                out.extend(index.needed);
                array.element(index.value.converted(Kind::Int), types)
            }
            ExpressionKind::Call { .. }
                if let Some(Slot::Aggregate(result)) = self.inlined_call(written, out) =>
            {
                result
            }
            _ => {
                let location = self.temporary_aggregate("value", ty);
                self.fill(&location, written, out);
                location
            }
        }
    }

    /// The same, with its index worked out and checked now, so that it can be used many times.
    pub(super) fn fixed_location(
        &mut self,
        written: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Location<'a> {
        let mut location = self.location(written, out);
        let is_fixed = matches!(written.kind, ExpressionKind::Load(_));
        if let Some(Offset { value, limit }) = location.offset.take_if(|_| !is_fixed) {
            let value = self.spill("index", Type::Long, value.bounded(limit), out).load(written.span);
            location.offset = Some(Offset { value, limit });
        }
        location
    }

    pub(super) fn temporary_aggregate(&mut self, purpose: &'a str, ty: Ty) -> Location<'a> {
        let mut cells = Vec::new();
        for column in self.module.types.columns(ty) {
            let mut name = purpose.to_owned();
            for step in &column.path {
                if let Step::Field { name: field, .. } = step {
                    name += &format!("_{field}");
                }
            }
            let (name, stored) = (self.module.source.intern(name), column.ty.stored_as());
            let first = if column.ty.is_text() {
                self.locals.persistent_run(name, stored, column.length)
            } else {
                self.locals.temporary_run(name, stored, column.length)
            };
            cells.push(Cells::Locals { ty: stored, first });
        }
        Location::of_whole(ty, cells.into())
    }

    /// The plain value that is there.
    pub(super) fn load(&mut self, location: &Location<'a>, span: Span) -> Expression<'a> {
        if let (Cells::Constant { ty, values }, None) = (location.cells(), &location.offset) {
            return Expression::constant(self.pools.value(&values[location.base as usize], *ty), span);
        }
        match self.cell(location) {
            Cell::Variable(variable) => variable.load(span),
            Cell::Element(element) => element.load(span),
        }
    }

    fn store(&mut self, location: &Location<'a>, value: Expression<'a>, span: Span) -> Flow<'a> {
        self.site(span).act(match self.cell(location) {
            Cell::Variable(variable) => variable.set_to(value),
            Cell::Element(element) => {
                let value = value.converted(element.ty.kind());
                Action::SetElement(Box::new(element), value)
            }
        })
    }

    fn cell(&mut self, location: &Location<'a>) -> Cell<'a> {
        let (ty, storage, first) = match location.cells() {
            Cells::Locals { ty, first } => (*ty, Storage::Locals, first + location.base),
            Cells::Constant { ty, values } => {
                (ty.stored_as(), Storage::Table(self.pools.table_of(values, *ty)), location.base)
            }
            Cells::Members { whole, column } => {
                let name = self.module.source.intern(column.cell_name(whole.name, location.base));
                let place = Place::Member(Box::new(Member { name, ..whole.clone() }));
                return Cell::Variable(Variable { ty: column.ty.stored_as(), place });
            }
        };
        match location.offset.clone() {
            Some(Offset { value, limit }) => {
                Cell::Element(Element { ty, storage, first, length: limit, index: value })
            }
            None => Cell::Variable(Variable::local(ty, first)),
        }
    }

    /// An assignment to anything but a plain variable. Its indexes are worked out and checked before its value.
    pub(super) fn assign_part(
        &mut self,
        target: &'t checked::Expression<'a>,
        value: &'t checked::Expression<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let has = |expression: &checked::Expression, test: fn(&ExpressionKind) -> bool| {
            expression.any(&|part| test(&part.kind))
        };
        let calls = |kind: &ExpressionKind| {
            matches!(kind, ExpressionKind::Call { .. } | ExpressionKind::EngineCall { .. })
        };
        let reads_target = has(value, |kind| matches!(kind, ExpressionKind::OldValue));
        let must_fix = target.ty.is_aggregate() || has(value, calls) || reads_target && has(target, calls);
        let location = if must_fix { self.fixed_location(target, out) } else { self.location(target, out) };

        // In `point = Point(point.y, point.x)`, all of the value must be read before any of it is stored.
        let may_read_target =
            value.any(&|part| part.ty.is_aggregate() && matches!(part.kind, ExpressionKind::Load(_)));
        if matches!(value.kind, ExpressionKind::List(_)) && (may_read_target || has(value, calls)) {
            let source = self.location(value, out);
            return self.copy(&location, Some(&source), span, out);
        }
        let outer = self.assigned.replace(location.clone());
        self.put(&location, value, span, out);
        self.assigned = outer;
    }

    /// Stores a value of any type.
    pub(super) fn put(
        &mut self,
        location: &Location<'a>,
        value: &'t checked::Expression<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        if !location.ty.is_aggregate() {
            let value = self.expression(value, out);
            out.push(self.store(location, value, span));
        } else if let ExpressionKind::List(_) = value.kind {
            self.fill(location, value, out);
        } else {
            let source = self.fixed_location(value, out);
            self.copy(location, Some(&source), span, out);
        }
    }

    /// Stores each part of an array or a record that is written out.
    fn fill(&mut self, location: &Location<'a>, list: &'t checked::Expression<'a>, out: &mut Flows<'a>) {
        let (ExpressionKind::List(parts), types) = (&list.kind, &self.module.types) else { return };
        for (position, part) in parts.iter().enumerate() {
            let place = match list.ty {
                Ty::Record(_) => location.clone().field(position, types),
                _ => location.clone().element(Expression::int(position as i32, part.span), types),
            };
            self.scoped(|this| this.put(&place, part, part.span, out));
        }
    }

    /// Without a source, every cell becomes 0.
    pub(super) fn copy(
        &mut self,
        target: &Location<'a>,
        source: Option<&Location<'a>>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let has_names =
            source.into_iter().chain([target]).any(|it| matches!(it.cells(), Cells::Members { .. }));
        for (position, column) in self.module.types.columns(target.ty).iter().enumerate() {
            let copy = ColumnCopy { target, source, position, column, span };
            if column.length <= UNROLLED || has_names {
                for index in 0..column.length {
                    out.push(self.copy_cell(&copy, Expression::int(index as i32, span)));
                }
                continue;
            }
            let counter = self.scoped(|this| this.locals.temporary("cell", Type::Long));
            let body = vec![self.copy_cell(&copy, counter.load(span))];
            out.extend(self.site(span).count_to(&counter, column.length, body));
        }
    }

    fn copy_cell(&mut self, copy: &ColumnCopy<'_, 'a>, index: Expression<'a>) -> Flow<'a> {
        let cell = |whole: &Location<'a>| whole.clone().cell(copy.position, copy.column, index.clone());
        let value = match copy.source {
            Some(source) => self.load(&cell(source), copy.span),
            None => Expression::int(0, copy.span),
        };
        self.store(&cell(copy.target), value, copy.span)
    }
}

enum Cell<'a> {
    Variable(Variable<'a>),
    Element(Element<'a>),
}

/// The copying of one column.
struct ColumnCopy<'c, 'a> {
    target: &'c Location<'a>,
    source: Option<&'c Location<'a>>,
    position: usize,
    column: &'c Column<'a>,
    span: Span,
}
