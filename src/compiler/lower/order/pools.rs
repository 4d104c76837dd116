//! The texts and the constant arrays that a script uses as values.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::location::Cells;
use crate::base::limits;
use crate::base::name::NameMap;
use crate::base::value::{Type, Value};
use crate::compiler::checked::{Constant, Module, Ty, Types};
use crate::compiler::lower::fingerprint::Fingerprint;
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::{Element, Expression, Storage, Table};

#[derive(Default)]
pub(in crate::compiler::lower) struct Pools<'a> {
    texts: IndexSet<&'a str>,
    pub(in crate::compiler::lower) tables: Vec<Table>,
    /// The enums that the script has values of.
    enums: BTreeSet<u32>,
    /// Each constant is split into columns once, and each of those becomes a table once. Both go by address.
    columns: FxHashMap<(*const Constant<'a>, Ty), Rc<[Cells<'a>]>>,
    table_positions: FxHashMap<*const Constant<'a>, u32>,
    cells: usize,
    compares_ids: bool,
    /// The table that gives, for each text, the first one that differs from it only in case.
    first_spellings: Option<u32>,
}

impl<'a> Pools<'a> {
    /// If the script compares ids and spells a text in two cases, the pools to order it again with. Only now are all
    /// its texts known.
    pub(in crate::compiler::lower) fn for_second_pass(&self) -> Option<Pools<'a>> {
        let mut first_numbers = NameMap::default();
        for (number, &text) in self.texts.iter().enumerate().rev() {
            first_numbers.insert(text, Value::Int(number as i32));
        }
        if !self.compares_ids || first_numbers.len() == self.texts.len() {
            return None;
        }
        let mut pools = Pools { texts: self.texts.clone(), ..Pools::default() };
        let table = self.texts.iter().filter_map(|text| first_numbers.get(text).copied()).collect();
        pools.first_spellings = Some(pools.add_table(Type::Short, table));
        Some(pools)
    }

    /// A text's number, made the same for all the ways to spell that text.
    pub(super) fn without_case(&mut self, number: Expression<'a>) -> Expression<'a> {
        self.compares_ids = true;
        let Some(table) = self.first_spellings else { return number };
        let (values, span) = (&self.tables[table as usize].values, number.span);
        if let Some(&first) = evaluate(&number).and_then(|known| values.get(known.as_int() as usize)) {
            return Expression::constant(first, span);
        }
        let (storage, length) = (Storage::Table(table), values.len() as u32);
        Element { ty: Type::Short, storage, first: 0, length, index: number }.load(span)
    }

    pub(super) fn number_of(&mut self, text: &'a str) -> Value {
        self.texts.insert("");
        Value::Int(self.texts.insert_full(text).0 as i32)
    }

    pub(super) fn text(&self, number: Value) -> &'a str {
        self.texts.get_index(number.as_int() as usize).copied().unwrap_or_default()
    }

    pub(super) fn note_type(&mut self, ty: Ty) {
        match ty {
            Ty::Enum(position) => {
                self.enums.insert(position);
            }
            Ty::Text | Ty::Id => {
                self.texts.insert("");
            }
            _ => {}
        }
    }

    /// A constant as a variable of that type holds it.
    pub(super) fn value(&mut self, constant: &Constant<'a>, ty: Ty) -> Value {
        match *constant {
            Constant::Text(text) => self.number_of(text),
            _ => constant.number().unwrap_or(Value::Int(0)).stored_in(ty.stored_as()),
        }
    }

    pub(super) fn values(&mut self, constants: &[&Constant<'a>], ty: Ty) -> Vec<Value> {
        constants.iter().map(|constant| self.value(constant, ty)).collect()
    }

    pub(super) fn columns_of(
        &mut self,
        parts: &Arc<[Constant<'a>]>,
        ty: Ty,
        types: &Types<'a>,
    ) -> Rc<[Cells<'a>]> {
        let columns = self.columns.entry((parts.as_ptr(), ty)).or_insert_with(|| {
            let whole = Constant::List(parts.clone());
            let columns = types.columns(ty).into_iter();
            columns
                .map(|it| Cells::Constant {
                    ty: it.ty,
                    values: it.cells_of(&whole).into_iter().cloned().collect(),
                })
                .collect()
        });
        columns.clone()
    }

    pub(super) fn table_of(&mut self, column: &Rc<[Constant<'a>]>, ty: Ty) -> u32 {
        if let Some(&position) = self.table_positions.get(&column.as_ptr()) {
            return position;
        }
        let values = self.values(&Vec::from_iter(column.iter()), ty);
        let position = self.add_table(ty.stored_as(), values);
        self.table_positions.insert(column.as_ptr(), position);
        position
    }

    pub(in crate::compiler::lower) fn add_table(&mut self, ty: Type, values: Vec<Value>) -> u32 {
        self.cells += values.len();
        self.tables.push(Table { ty, values });
        self.tables.len() as u32 - 1
    }

    pub(in crate::compiler::lower) fn is_full(&self) -> bool {
        self.cells > limits::EXPANSION
    }

    pub(in crate::compiler::lower) fn texts(&self) -> Vec<&'a str> {
        self.texts.iter().copied().collect()
    }

    /// Changes when a text or an enum's value gets another number.
    pub(in crate::compiler::lower) fn numbering(&self, module: &Module) -> Fingerprint {
        let enums = self.enums.iter().filter_map(|&position| module.types.as_enum(Ty::Enum(position)));
        let names = enums.flat_map(|declared| &declared.values).map(|value| value.text);
        self.texts.iter().copied().chain(names).fold(Fingerprint::EMPTY, Fingerprint::with_exact_text)
    }
}
