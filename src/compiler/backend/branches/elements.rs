//! An element is a check of its index, and then a branch for each cell.

use super::Expander;
use crate::base::arithmetic::{Comparison, Operator};
use crate::compiler::typed::{Action, Block, Branch, Element, Expression, Storage, Variable};

impl<'a> Expander<'_, 'a> {
    pub(super) fn checked_index(
        &mut self,
        index: Expression<'a>,
        limit: u32,
        out: &mut Block<'a>,
    ) -> Expression<'a> {
        let index = self.constant_or_local(index, out);
        let is_negative = index.clone().compared_to(Comparison::Less, 0);
        let condition = is_negative
            .with(Operator::Add, index.clone().compared_to(Comparison::GreaterOrEqual, limit as i32));
        let body = vec![self.fault("index_out_of_range")];
        out.push(self.statement(Action::If(vec![Branch { condition, body }], Vec::new())));
        index
    }

    pub(super) fn load_element(
        &mut self,
        mut element: Element<'a>,
        target: &Variable<'a>,
        out: &mut Block<'a>,
    ) {
        let index = self.checked_index(element.index.take(), element.length, out);
        out.extend(self.tree(&index, &Vec::from_iter(0..element.length), &mut |this, position| {
            let value = match element.storage {
                Storage::Locals => element.local(position).load(this.span),
                Storage::Table(table) => this.constant_in(table, element.first + position),
            };
            vec![this.statement(target.set_to(value))]
        }));
    }

    fn constant_in(&self, table: u32, position: u32) -> Expression<'a> {
        Expression::constant(self.analysis.script.tables[table as usize].values[position as usize], self.span)
    }

    pub(super) fn store_element(
        &mut self,
        mut element: Element<'a>,
        value: Expression<'a>,
        out: &mut Block<'a>,
    ) {
        let index = self.checked_index(element.index.take(), element.length, out);
        let value = self.constant_or_local(value, out);
        out.extend(self.tree(&index, &Vec::from_iter(0..element.length), &mut |this, position| {
            vec![this.statement(element.local(position).set_to(value.clone()))]
        }));
    }
}
