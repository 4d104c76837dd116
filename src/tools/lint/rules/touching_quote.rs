use super::prelude::*;

lint! {
    /// No blank stands between a function and its quoted argument. Players' reports suggest that the original engine
    /// misreads this.
    ///
    /// # Bad
    /// ```mwscript
    /// Lock GetItemCount"oar"
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// Lock GetItemCount "oar"
    /// ```
    Original "touching-quote"
}

fn check(context: &Context, found: &mut Diagnostics) {
    for (_, _, span) in context.texts() {
        let (before, argument) = context.source.text().split_at(span.start as usize);
        let word = &before[before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len()..];
        if argument.starts_with('"') && context.environment.functions().named(word).is_some() {
            let touching = LINT.at(span, format!("the original engine needs a blank after `{word}`"));
            found.push(
                touching.with_label("put one before this").with_fix(Span { end: span.start, ..span }, " "),
            );
        }
    }
}
