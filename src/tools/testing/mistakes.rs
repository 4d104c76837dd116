//! The mistakes of a step or a typed line, and the two ways to show them.

use crate::base::diagnostic::{Diagnostic, Severity, codes};
use crate::base::source::Source;

pub(super) type Checked<T = ()> = Result<T, Vec<Diagnostic>>;

/// What is a warning in a script is an error in a test.
pub(super) fn as_error(found: Diagnostic) -> Diagnostic {
    Diagnostic { severity: Severity::Error, ..found }
}

/// Each is drawn with its line.
pub(crate) fn in_full(errors: &[Diagnostic], source: &Source) -> String {
    errors.iter().map(|error| error.render(source)).collect()
}

/// For a place where there is no room to draw them.
pub(crate) fn in_brief(errors: &[Diagnostic]) -> String {
    let brief = |error: &Diagnostic| {
        // The label of a failed test has the values that were found.
        let label =
            Some(&*error.label).filter(|label| !label.is_empty() && error.code == &codes::TEST_FAILED);
        Vec::from_iter([Some(error.message()), label, error.hint()].into_iter().flatten()).join("; ")
    };
    Vec::from_iter(errors.iter().map(brief)).join("\n")
}
