use rustc_hash::FxHashMap;

use super::prelude::*;
use crate::compiler::checked::{self, Callee, ExpressionKind, FunctionId, Module, StatementKind};

lint! {
    /// A script of the dialect asks for an event, and also waits for something else. It does not ask while it waits,
    /// so an event in that time is lost or noticed late. A handler, written with `on`, listens in every frame.
    ///
    /// # Bad
    /// ```scrib
    /// if CellChanged
    ///     Disable
    /// endif
    /// wait 5
    /// ```
    ///
    /// # Better
    /// ```scrib
    /// on cellchange
    ///     Disable
    /// endon
    /// wait 5
    /// ```
    Always "event-during-wait"
}

fn check(context: &Context, found: &mut Diagnostics) {
    let Some(declarer) = context.declarer.filter(|declarer| may_wait(&declarer.script.body)) else { return };
    let mut search = Search { module: declarer.module, functions: FxHashMap::default() };
    let mut body = Found::default();
    search.block(&declarer.script.body.statements, &mut body);

    for (function, span) in body.questions {
        let Some(event) = context.environment.event_through(function) else { continue };
        // `wait until OnActivate` does listen while it waits.
        let is_around = |wait: &Span| wait.start <= span.start && span.end <= wait.end;
        if let Some(&wait) = body.waits.iter().find(|wait| !is_around(wait)) {
            found.push(
                LINT.at(span, format!("`{}` is not asked while the script waits", event.through))
                    .with_label("an event in that time is lost or comes late")
                    .with_related(wait, "the script waits here")
                    .with_hint(format!(
                        "write `on {}` ... `endon`, which listens in every frame",
                        event.name
                    )),
            );
        }
    }
}

/// This looks at no expression, so it is much quicker than a [`Search`].
fn may_wait(body: &checked::Body) -> bool {
    let mut may_wait = !body.calls.is_empty();
    body.walk_blocks(|block| may_wait |= block.iter().any(is_wait));
    may_wait
}

fn is_wait(statement: &checked::Statement) -> bool {
    matches!(statement.kind, StatementKind::Wait { .. } | StatementKind::WaitUntil { .. })
}

#[derive(Default)]
struct Found<'a> {
    /// The engine functions that are called without a reference. A handler hears only of its own object's events.
    questions: Vec<(&'a str, Span)>,
    /// An `ask` does not count, since the game stands still while its box is open.
    waits: Vec<Span>,
}

struct Search<'a> {
    module: &'a Module<'a>,
    /// Whether each function that has been met waits.
    functions: FxHashMap<FunctionId, bool>,
}

impl<'a> Search<'a> {
    fn block(&mut self, block: &checked::Block<'a>, found: &mut Found<'a>) {
        for statement in block {
            match statement.kind {
                StatementKind::Handler { .. } => continue,
                _ if is_wait(statement) => found.waits.push(statement.span),
                _ => {}
            }
            statement.expressions().into_iter().for_each(|value| self.value(value, found));
            statement.blocks().into_iter().for_each(|inner| self.block(inner, found));
        }
    }

    fn value(&mut self, value: &checked::Expression<'a>, found: &mut Found<'a>) {
        match &value.kind {
            ExpressionKind::EngineCall { function, reference: None, .. } => {
                found.questions.push((&function.name, value.span));
            }
            &ExpressionKind::Call { callee: Callee::Shared(id), .. } if self.function_waits(id) => {
                found.waits.push(value.span);
            }
            _ => {}
        }
        value.operands().into_iter().for_each(|operand| self.value(operand, found));
    }

    fn function_waits(&mut self, id: FunctionId) -> bool {
        if let Some(&known) = self.functions.get(&id) {
            return known;
        }
        let mut inside = Found::default();
        self.block(&self.module.functions[id.0].body.statements, &mut inside);
        self.functions.insert(id, !inside.waits.is_empty());
        !inside.waits.is_empty()
    }
}
