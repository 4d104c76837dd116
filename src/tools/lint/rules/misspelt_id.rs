use super::prelude::*;
use crate::base::diagnostic::Diagnostic;
use crate::base::name;
use crate::compiler::environment::RecordKind;
use crate::tools::lint::across::{FilterId, filter_ids};

lint! {
    /// An unknown id or global is one slip, or one blank, away from one that the loaded files have. While masters are
    /// missing it would otherwise be taken for one of theirs. Ids that differ in a digit or in a letter that stands alone,
    /// such as `boot_l` and `boot_r`, are not reported.
    Always "misspelt-id" [Script(check), Records(check_records)]
}

fn check(context: &Context, found: &mut Diagnostics) {
    let environment = context.environment;
    if !environment.is_open() {
        return;
    }
    let mut named =
        Vec::from_iter(context.texts().map(|(id, parameter, span)| (id, &*parameter.refers_to, span)));
    named.retain(|&(_, category, _)| category == "script" || !RecordKind::of_category(category).is_empty());
    for &(call, span) in &context.calls {
        named.extend(call.known_reference().map(|id| (id, "object", context.place_of(id, span))));
    }
    for (variable, span) in context.variable_uses() {
        match &variable.place {
            Place::Global(name) => named.push((name, "global", context.place_of(name, span))),
            Place::Member(member) => {
                named.push((member.owner, "object or script", context.place_of(member.owner, span)))
            }
            Place::Local(_) => {}
        }
    }
    for (id, category, span) in named {
        if !environment.knows_id(id)
            && environment.global(id).is_none()
            && let Some(meant) = context.usage.meant_by(id, category, environment)
            // The start of a cell's name will do, and `misspelt-builtin` has the engine's globals.
            && !(category == "cell" && name::starts_with(meant, id))
            && environment.global(meant).is_none_or(|global| global.documentation.is_empty())
        {
            found.push(misspelt(id, meant, span));
        }
    }
}

fn check_records(records: &Records, found: &mut Findings) {
    if !records.environment.is_open() {
        return;
    }
    let scripts = records
        .named_scripts()
        .map(|(subject, field, id)| (subject, FilterId { field, category: "script", id }));
    let filters = records
        .responses()
        .flat_map(|(subject, _, response)| filter_ids(response).map(move |id| (subject, id)));
    for (subject, FilterId { field, category, id }) in scripts.chain(filters) {
        if !records.has(category, id)
            && let Some(meant) = records.usage.meant_by(id, category, records.environment)
        {
            found.push(subject, field, id, |span| misspelt(id, meant, span));
        }
    }
}

fn misspelt(id: &str, meant: &str, span: Span) -> Diagnostic {
    let message = match id.trim().eq_ignore_ascii_case(meant.trim()) {
        true => format!("`{id}` differs from `{meant}` by a blank at its edge"),
        false => format!("`{id}` is probably misspelt"),
    };
    LINT.at(span, message).with_label("no loaded file has it").suggesting(Some(meant))
}
