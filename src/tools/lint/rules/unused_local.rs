use super::prelude::*;
use crate::base::name::NameMap;
use crate::compiler::syntax::mwscript;

lint! {
    /// A local is declared, and nothing in the load order uses it: not its script, another script, dialogue or the
    /// engine. While masters are missing, only scripts on objects that cannot speak are judged.
    ///
    /// # Bad
    /// ```mwscript
    /// short spare
    /// Disable
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Disable
    /// ```
    Always "unused-local"
}

fn check(context: &Context, found: &mut Diagnostics) {
    if let Some(declarer) = context.declarer {
        let used = declarer.mentioned();
        for (_, local, _) in declarer.locals() {
            if !used.contains(local.name.text)
                && !declarer.is_reached(local, context, |script, name| context.usage.may_use(script, name))
            {
                report(local.name.text, local.name.span, found);
            }
        }
    }
    if context.source.is_dialect() || context.locals.is_empty() {
        return;
    }
    let used = mentioned_twice(context.source.text());
    for local in &context.locals {
        // A name that keeps its quotes is not found in the text.
        if !used.contains(local.name.trim_matches('"'))
            && !context.usage.may_use(Some(context.script_name()), &local.name)
            && !context.has_unseen_users()
        {
            report(&local.name, local.declared_at, found);
        }
    }
}

fn report(name: &str, declared_at: Span, found: &mut Diagnostics) {
    let unused = LINT.at(declared_at, format!("`{name}` is never used"));
    found.push(unused.with_label("declared here").with_hint("remove it, or look for a misspelt use"));
}

/// By the text, so that a use on a line that the game drops still counts.
fn mentioned_twice(text: &str) -> NameMap<'_, ()> {
    let (mut once, mut twice) = (NameMap::default(), NameMap::default());
    mwscript::each_name(text, |_, name| {
        if once.contains(name) { twice.insert(name, ()) } else { once.insert(name, ()) }
    });
    twice
}
