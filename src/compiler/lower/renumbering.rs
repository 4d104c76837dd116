//! Keeps the meaning of saved texts and enum values when a new version of the script numbers them differently.
//!
//! A saved game knows locals by name. So each value has a hidden local that is named after it and holds its number:
//! after an update, that local still has the old number. A variable whose value is gone gets its initial one.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::fingerprint::Fingerprint;
use super::flow::{Branch, Flow, Flows, Site};
use super::locals::Locals;
use super::order::{LastingColumn, Pools};
use super::texts::TextFlow;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::limits;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{Module, Ty};
use crate::compiler::typed::{Action, Element, Expression, Storage, Variable};

/// The lasting locals of one enum, or of all texts.
pub(super) struct Family<'a> {
    name: &'a str,
    /// By number, the name of each value's hidden local.
    values: IndexMap<u32, &'a str>,
    /// Each with the values that it can hold.
    columns: Vec<(LastingColumn, Vec<u32>)>,
}

/// `None` if their code would be too large.
pub(super) fn families<'a>(
    module: &Module<'a>,
    lasting: &[LastingColumn],
    texts: &[&'a str],
    flow: &mut TextFlow,
) -> Option<Vec<Family<'a>>> {
    let (mut families, mut size) = (IndexMap::<Ty, Family>::new(), 0);
    for column in lasting {
        let (key, name, held): (_, _, Vec<u32>) = match module.types.as_enum(column.ty) {
            Some(declared) => (column.ty, declared.name.text, (0..declared.values.len() as u32).collect()),
            None if matches!(column.ty, Ty::Text | Ty::Id) => {
                (Ty::Text, "text", flow.candidates_of_local(column.first).to_vec())
            }
            None => continue,
        };
        size += held.len();
        if size > limits::EXPANSION {
            return None;
        }
        let family =
            families.entry(key).or_insert(Family { name, values: IndexMap::new(), columns: Vec::new() });
        family.columns.push((column.clone(), held));
    }
    for (&ty, family) in &mut families {
        let numbers: BTreeSet<u32> = family.columns.iter().flat_map(|(_, held)| held).copied().collect();
        for number in numbers {
            let value = match module.types.as_enum(ty) {
                Some(declared) => declared.values[number as usize].text.to_owned(),
                None => Fingerprint::EMPTY.with_exact_text(texts[number as usize]).to_string(),
            };
            family.values.insert(number, module.source.intern(format!("{}_{value}", family.name)));
        }
    }
    Some(families.into_values().collect())
}

pub(super) struct Renumberer<'a, 'r> {
    pub(super) module: &'r Module<'a>,
    pub(super) locals: &'r mut Locals<'a>,
    pub(super) pools: &'r mut Pools<'a>,
    pub(super) script: Span,
}

impl<'a> Renumberer<'a, '_> {
    /// The code that each run starts with. It does something only in the first run of a version.
    pub(super) fn guard(&mut self, family: &Family<'a>) -> Flow<'a> {
        let (span, site) = (self.script, Site::generated(self.script));
        let saved =
            self.locals.persistent(self.module.source.intern(format!("{}_order", family.name)), Type::Long);
        let (mut fingerprint, mut markers) = (Fingerprint::EMPTY, IndexMap::new());
        for (&number, &name) in &family.values {
            fingerprint = fingerprint.with_number(number).with_text(name);
            markers.insert(number, self.locals.persistent(name, Type::Short));
        }
        // A marker holds one more than its number, since the marker of a new value is 0.
        let mark = |(&number, marker)| site.store_int(marker, number as i32 + 1);
        let marks: Flows = markers.iter().map(mark).collect();
        // With no older numbers to go by, each value that exists stays as it is.
        let mut body = vec![site.when(saved.load(span).compared_to(Comparison::Equal, 0), marks.clone())];
        for (column, held) in &family.columns {
            // A local that had another type before may hold any number.
            fingerprint = fingerprint.with_text(&column.first_name).with_number(column.length);
            let markers = Vec::from_iter(held.iter().map(|number| (*number, &markers[number])));
            self.renumber_column(column, &markers, &mut body);
        }
        body.extend(marks);
        for (&number, marker) in &markers {
            self.locals.note_initial_value(marker, (number as i32 + 1).into());
        }
        self.locals.note_initial_value(&saved, fingerprint.stored().into());
        body.push(site.store_int(&saved, fingerprint.stored()));
        site.when(saved.load(span).compared_to(Comparison::NotEqual, fingerprint.stored()), body)
    }

    /// `markers` are those of the values that the column can hold, each with its new number.
    fn renumber_column(
        &mut self,
        column: &LastingColumn,
        markers: &[(u32, &Variable<'a>)],
        out: &mut Flows<'a>,
    ) {
        let (span, site) = (self.script, Site::generated(self.script));
        if column.length == 1 {
            let variable = Variable::local(Type::Short, column.first);
            let initial = column.initial.first().map_or(0, |value| value.as_int());
            return out.push(self.renumber(&variable, markers, vec![site.store_int(&variable, initial)]));
        }
        let busy = self.locals.busy_count();
        let (counter, value) =
            (self.locals.temporary("cell", Type::Long), self.locals.temporary("old", Type::Short));
        self.locals.release_to(busy);
        let cell = |storage, first| Element {
            ty: Type::Short,
            storage,
            first,
            length: column.length,
            index: counter.load(span),
        };
        let first_value = if column.initial.is_empty() {
            Expression::int(0, span)
        } else {
            cell(Storage::Table(self.pools.add_table(Type::Short, column.initial.clone())), 0).load(span)
        };
        let body = vec![
            site.store(&value, cell(Storage::Locals, column.first).load(span)),
            self.renumber(&value, markers, vec![site.store(&value, first_value)]),
            site.act(Action::SetElement(Box::new(cell(Storage::Locals, column.first)), value.load(span))),
        ];
        out.extend(site.count_to(&counter, column.length, body));
    }

    /// Gives `variable` the new number of its value. `otherwise` is for a value that is gone.
    fn renumber(
        &self,
        variable: &Variable<'a>,
        markers: &[(u32, &Variable<'a>)],
        otherwise: Flows<'a>,
    ) -> Flow<'a> {
        let (span, site) = (self.script, Site::generated(self.script));
        let mut branches = Vec::with_capacity(markers.len());
        for &(number, marker) in markers {
            let old_number = marker.load(span).with(Operator::Subtract, Expression::int(1, span));
            let body = vec![site.store_int(variable, number as i32)];
            branches.push(Branch {
                condition: variable.load(span).compared(Comparison::Equal, old_number),
                body,
            });
        }
        Flow::If { branches, otherwise, site }
    }
}
