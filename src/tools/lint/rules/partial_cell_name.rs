use super::prelude::*;
use crate::base::{limits, name};
use crate::compiler::environment::RecordKind;

lint! {
    /// `GetPCCell` is given the start of some cells' names, and no cell has exactly that name. OpenMW accepts that.
    /// Players' reports suggest that the original engine needs such a cell, even an empty one. This needs a closed
    /// world: all masters found, or `--closed-world`.
    ///
    /// # Bad
    /// ```mwscript
    /// set Day to GetPCCell "Seyda"
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// set Day to GetPCCell "Seyda Neen, Lighthouse"
    /// ```
    Original "partial-cell-name"
}

fn check(context: &Context, found: &mut Diagnostics) {
    let environment = context.environment;
    if environment.is_open() {
        return;
    }
    let names = context.calls_of(&["GetPCCell"]).filter_map(|(call, span)| Some((call.subject()?, span)));
    let is_known = |id: &str| {
        id.is_empty()
            || environment
                .kinds_of(id)
                .iter()
                .any(|kind| matches!(kind, RecordKind::Cell | RecordKind::Declared))
    };
    for (id, span) in names.filter(|(id, _)| !is_known(id)).take(limits::DIAGNOSTICS) {
        if let Some(cell) = environment.ids_of_category("cell").find(|cell| name::starts_with(cell, id)) {
            let partial = LINT.at(context.place_of(id, span), format!("no cell has exactly the name `{id}`"));
            found.push(partial.with_label(format!("it is only the start of `{cell}`")).with_hint(
                "for the original engine, add an empty cell with this name, or write a whole name",
            ));
        }
    }
}
