//! Collects a script's diagnostics: each only once, and up to a limit for each severity.

use super::{Diagnostic, Severity, codes};
use crate::base::limits;

#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    list: Vec<Diagnostic>,
    /// How many of each were put in the list.
    errors: usize,
    warnings: usize,
    /// Each severity that has gone over the limit, with the warning that says so.
    overflows: Vec<(Severity, Diagnostic)>,
}

impl Diagnostics {
    #[cold]
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        let severity = diagnostic.severity;
        if self.overflows.iter().any(|(full, _)| *full == severity) || self.has_same_as(&diagnostic) {
            return;
        }
        let count = self.count_mut(severity);
        if *count < limits::DIAGNOSTICS {
            *count += 1;
            self.list.push(diagnostic);
        } else {
            let message = format!("more than {} {severity}s; the rest are not shown", limits::DIAGNOSTICS);
            self.overflows.push((severity, codes::TOO_MANY_DIAGNOSTICS.at(diagnostic.span, message)));
        }
    }

    /// A function of the dialect is checked once for each of its instances, so its mistakes are found many times.
    fn has_same_as(&self, new: &Diagnostic) -> bool {
        self.iter()
            .any(|old| old.span == new.span && old.severity == new.severity && old.message == new.message)
    }

    fn count_mut(&mut self, severity: Severity) -> &mut usize {
        match severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        }
    }

    pub(crate) fn extend(&mut self, diagnostics: impl Iterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.push(diagnostic);
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether there are so many errors that no further one is kept.
    pub(crate) fn drops_errors(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    /// Forgets those that have come since [`Diagnostics::len`] gave `length`.
    pub(crate) fn truncate(&mut self, length: usize) {
        for forgotten in self.list.split_off(length) {
            *self.count_mut(forgotten.severity) -= 1;
            self.overflows.retain(|(full, _)| *full != forgotten.severity);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter().chain(self.overflows.iter().map(|(_, warning)| warning))
    }

    /// Puts `cause` in place of the diagnostics that are its symptoms. It is an error if any of them was.
    pub(crate) fn supersede(&mut self, mut cause: Diagnostic, is_symptom: impl Fn(&Diagnostic) -> bool) {
        for symptom in self.list.extract_if(.., |diagnostic| is_symptom(diagnostic)) {
            if symptom.severity == Severity::Error {
                cause.severity = Severity::Error;
            }
        }
        self.list.push(cause);
    }

    /// In the order of the source.
    pub(crate) fn into_sorted(mut self) -> Vec<Diagnostic> {
        for (_, warning) in self.overflows {
            self.list.push(warning);
        }
        self.list.sort_by_key(|diagnostic| diagnostic.span.start);
        self.list
    }

    /// The same, without the warnings.
    #[cfg(feature = "tools")]
    pub(crate) fn into_errors(self) -> Vec<Diagnostic> {
        let mut errors = self.into_sorted();
        errors.retain(|found| found.severity == Severity::Error);
        errors
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::Span;

    fn error_at(offset: usize, message: &str) -> Diagnostic {
        codes::WRONG_TYPE.at(Span::new(offset, offset + 1), message)
    }

    fn messages(diagnostics: Diagnostics) -> Vec<String> {
        diagnostics.into_sorted().into_iter().map(|diagnostic| diagnostic.message).collect()
    }

    #[test]
    fn repeats_are_shown_once_and_do_not_count_towards_the_limit() {
        let mut diagnostics = Diagnostics::default();
        for _ in 0..limits::DIAGNOSTICS {
            diagnostics.push(error_at(0, "first"));
            diagnostics.push(error_at(0, "second"));
        }
        diagnostics.push(error_at(1, "third"));
        assert_eq!(messages(diagnostics), ["first", "second", "third"]);
    }

    #[test]
    fn going_over_the_limit_can_be_undone() {
        let mut diagnostics = Diagnostics::default();
        diagnostics.extend((0..limits::DIAGNOSTICS + 9).map(|offset| error_at(offset, "forgotten")));
        assert_eq!(diagnostics.iter().count(), limits::DIAGNOSTICS + 1);
        diagnostics.truncate(0);
        assert!(!diagnostics.has_errors());
        diagnostics.push(error_at(0, "kept"));
        assert_eq!(messages(diagnostics), ["kept"]);
    }
}
