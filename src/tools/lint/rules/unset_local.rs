use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude::*;
use crate::compiler::checked::{self, Body, ExpressionKind, LocalId, StatementKind, Trigger};
use crate::tools::lint::lasting::Declarer;

lint! {
    /// A local is read, but nothing in the load order sets it, so it is always 0. While masters are missing, only
    /// scripts on objects that cannot speak are judged.
    ///
    /// # Bad
    /// ```mwscript
    /// short done
    /// if ( done == 0 )
    ///     AddItem oar 1
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// short done
    /// if ( done == 0 )
    ///     AddItem oar 1
    ///     set done to 1
    /// endif
    /// ```
    Always "unset-local"
}

fn check(context: &Context, found: &mut Diagnostics) {
    if let Some(declarer) = context.declarer {
        check_dialect(context, declarer, found);
    }
    if context.source.is_dialect() {
        return;
    }
    let mut settled: FxHashSet<_> = context.sets().map(|(variable, _)| variable).collect();
    let locals: FxHashMap<_, _> = context.locals.iter().map(|local| (local.variable(), local)).collect();
    let is_open = std::cell::LazyCell::new(|| context.has_unseen_users());
    for (variable, span) in context.loads() {
        if matches!(variable.place, Place::Local(_))
            && settled.insert(variable)
            && let Some(local) = locals.get(variable)
            && !context.usage.may_set(Some(context.script_name()), &local.name)
            && !*is_open
        {
            report(&local.name, span, local.declared_at, "always 0", found);
        }
    }
}

fn report(name: &str, read: Span, declared_at: Span, label: &str, found: &mut Diagnostics) {
    let unset = LINT.at(read, format!("`{name}` is never set")).with_label(label);
    found.push(unset.with_related(declared_at, "declared here"));
}

fn check_dialect(context: &Context, declarer: Declarer, found: &mut Diagnostics) {
    let body = &declarer.script.body;
    let mut accesses = Accesses::default();
    accesses.add_statements(body);
    let mut suspects = Vec::from_iter(declarer.locals().filter(|(_, _, written)| written.initial.is_none()));
    suspects.retain(|(id, _, _)| !accesses.changed.contains(id));
    // In most scripts the statements settle it, which spares a walk of every name and expression.
    if suspects.is_empty() {
        return;
    }
    let mentioned = declarer.mentioned();
    suspects.retain(|(_, local, _)| mentioned.contains(local.name.text));
    if !suspects.is_empty() {
        accesses.add_expressions(body);
    }
    for (id, local, _) in suspects {
        if let Some(&read) = accesses.first_reads.get(&id)
            && !accesses.changed.contains(&id)
            && !declarer.is_reached(local, context, |script, name| context.usage.may_set(script, name))
        {
            let label =
                if let checked::Ty::Number(_) = local.ty { "always 0" } else { "always as it starts" };
            report(local.name.text, read, local.name.span, label, found);
        }
    }
}

#[derive(Default)]
struct Accesses {
    first_reads: FxHashMap<LocalId, Span>,
    /// The locals that are assigned to, and those that a function or a loop is given by reference.
    changed: FxHashSet<LocalId>,
}

impl Accesses {
    fn add_statements(&mut self, body: &Body) {
        body.walk_blocks(|block| {
            for statement in block {
                match &statement.kind {
                    StatementKind::Assign { target, .. } => self.note_change(target),
                    StatementKind::ForEach { element, array, .. }
                        if body.locals[element.0].ty.is_aggregate() =>
                    {
                        self.note_change(array)
                    }
                    &StatementKind::Handler { trigger: Trigger::Flag(flag), .. } => {
                        _ = self.changed.insert(flag)
                    }
                    _ => {}
                }
            }
        });
    }

    fn add_expressions(&mut self, body: &Body) {
        body.walk_expressions(|value| match &value.kind {
            &ExpressionKind::Load(checked::Place::Local(id)) => {
                let first = self.first_reads.entry(id).or_insert(value.span);
                *first = value.span.min(*first);
            }
            ExpressionKind::Call { arguments, .. } => {
                for argument in arguments.iter().filter(|argument| argument.ty.is_aggregate()) {
                    self.note_change(argument);
                }
            }
            _ => {}
        });
    }

    fn note_change(&mut self, target: &checked::Expression) {
        if let ExpressionKind::Load(checked::Place::Local(id)) = target.whole().kind {
            self.changed.insert(id);
        }
    }
}
