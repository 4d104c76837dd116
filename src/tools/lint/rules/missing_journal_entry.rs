use super::prelude::*;

lint! {
    /// `Journal` is given an index at which the quest has no entry, so the index moves and nothing is written. That is
    /// often meant, and then `SetJournalIndex` says so.
    OnRequest "missing-journal-entry"
}

fn check(context: &Context, found: &mut Diagnostics) {
    for (call, span) in context.calls_of(&["Journal"]) {
        if let Some(quest) = call.subject()
            && let Some(index) = call.constant(1).map(Value::as_int)
            && context.usage.dialogue.entries_of(quest).is_some_and(|indices| !indices.contains(&index))
        {
            found.push(
                LINT.at(span, format!("`{quest}` has no entry with the index {index}"))
                    .with_label("nothing is written in the journal")
                    .with_hint("add the entry, or use `SetJournalIndex` to move the index alone"),
            );
        }
    }
}
