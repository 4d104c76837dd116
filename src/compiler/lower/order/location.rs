//! Where an array, a record or a part of one is.
//!
//! A value is kept as columns, one for each plain field. A part of it is a stretch of those columns and a position
//! that is the same in each, counted in parts of that type.

use std::rc::Rc;

use crate::base::arithmetic::Operator;
use crate::base::value::Type;
use crate::compiler::checked::{Column, Constant, Ty, Types};
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::{Expression, Member};

#[derive(Clone)]
pub(super) struct Location<'a> {
    pub(super) ty: Ty,
    /// Those of the whole variable.
    columns: Rc<[Cells<'a>]>,
    first_column: usize,
    /// The position is `base` and, if an index was worked out, `offset` more.
    pub(super) base: u32,
    pub(super) offset: Option<Offset<'a>>,
}

/// Whatever uses it must check that the value is less than `limit` and not negative.
#[derive(Clone)]
pub(super) struct Offset<'a> {
    pub(super) value: Expression<'a>,
    pub(super) limit: u32,
}

/// Where one column is kept.
pub(super) enum Cells<'a> {
    Locals {
        ty: Type,
        first: u32,
    },
    Constant {
        ty: Ty,
        values: Rc<[Constant<'a>]>,
    },
    /// Another script's. They have names, and so are never reached with an offset.
    Members {
        whole: Member<'a>,
        column: Column<'a>,
    },
}

impl<'a> Location<'a> {
    pub(super) fn of_whole(ty: Ty, columns: Rc<[Cells<'a>]>) -> Self {
        Location { ty, columns, first_column: 0, base: 0, offset: None }
    }

    /// Its first column, which is its only one if it is a plain value.
    pub(super) fn cells(&self) -> &Cells<'a> {
        &self.columns[self.first_column]
    }

    pub(super) fn columns_from_first(&self) -> &[Cells<'a>] {
        &self.columns[self.first_column..]
    }

    pub(super) fn field(self, position: usize, types: &Types) -> Self {
        let Some(record) = types.as_record(self.ty) else { return self };
        let field = record.fields[position];
        Location { ty: field.ty, first_column: self.first_column + field.first_column, ..self }
    }

    pub(super) fn element(self, index: Expression<'a>, types: &Types) -> Self {
        let Some(array) = types.as_array(self.ty) else { return self };
        self.subdivided(array.element, array.assumed_length(), index)
    }

    /// The cell at `index` of the column at `position`.
    pub(super) fn cell(self, position: usize, column: &Column, index: Expression<'a>) -> Self {
        Location { first_column: self.first_column + position, ..self }.subdivided(
            column.ty,
            column.length,
            index,
        )
    }

    /// The one at `index` of `count` equal parts.
    fn subdivided(self, ty: Ty, count: u32, index: Expression<'a>) -> Self {
        let known = evaluate(&index).map(|known| known.as_int() as u32).filter(|&known| known < count);
        if count == 1 && known.is_some() {
            return Location { ty, ..self };
        }
        let offset = match (self.offset, known) {
            (None, Some(_)) => None,
            (None, None) => Some(Offset { value: index, limit: count }),
            (Some(outer), _) => {
                let stride = Expression::int(count as i32, index.span);
                let start = outer.value.bounded(outer.limit).with(Operator::Multiply, stride);
                Some(match known {
                    Some(_) => Offset { value: start, limit: (outer.limit - 1) * count + 1 },
                    None => Offset {
                        value: start.with(Operator::Add, index.bounded(count)),
                        limit: outer.limit * count,
                    },
                })
            }
        };
        Location { ty, base: self.base * count + known.unwrap_or(0), offset, ..self }
    }
}
