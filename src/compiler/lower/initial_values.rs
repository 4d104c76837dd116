//! The game starts every local at 0, so the first run stores the other initial values.

use super::flow::{Flow, Flows, Site};
use super::locals::Locals;
use super::order::LastingColumn;
use crate::base::arithmetic::Comparison;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::Module;
use crate::compiler::typed::{Expression, Variable};

/// Plain numbers share one flag, which released saves hold. Any other variable or field has its own, so it gets its
/// value even if a later version of the script adds it.
pub(super) fn stores<'a>(
    module: &Module<'a>,
    lasting: &[LastingColumn],
    locals: &mut Locals<'a>,
    script: Span,
) -> Flows<'a> {
    let (mut of_numbers, mut flows) = (Vec::new(), Vec::new());
    for column in lasting {
        let stores = stores_of_column(column, locals);
        if column.is_plain_number {
            of_numbers.extend(stores);
        } else if !column.initial.is_empty() {
            let name = module.source.intern(format!("{}_started", column.first_name));
            flows.push(once(name, stores, locals, script));
        }
    }
    if !of_numbers.is_empty() {
        flows.push(once("started", of_numbers, locals, script));
    }
    flows
}

fn stores_of_column<'a>(column: &LastingColumn, locals: &mut Locals<'a>) -> Flows<'a> {
    let (site, mut stores) = (Site::written(column.declared_at), Vec::new());
    for (&value, index) in column.initial.iter().zip(column.first..) {
        if value.as_float().to_bits() != 0 {
            let cell = Variable::local(column.ty.stored_as(), index);
            locals.note_initial_value(&cell, value);
            stores.push(site.store(&cell, Expression::constant(value, site.span)));
        }
    }
    stores
}

fn once<'a>(flag: &'a str, mut stores: Flows<'a>, locals: &mut Locals<'a>, script: Span) -> Flow<'a> {
    let flag = &locals.persistent(flag, Type::Short);
    locals.note_initial_value(flag, 1.into());
    let site = Site::generated(script);
    stores.push(site.store_int(flag, 1));
    site.when(flag.load(script).compared_to(Comparison::Equal, 0), stores)
}
