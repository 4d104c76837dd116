//! Lets lints report what the back end for the original engine would refuse.

use super::{Context, Lint};
use crate::base::diagnostic::Diagnostic;
use crate::compiler::backend::original::{self, FlawKind};

impl Context<'_> {
    /// The flaws of these kinds, as findings of `lint`.
    pub(super) fn original_flaws(&self, kinds: &[FlawKind], lint: &'static Lint) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for flaw in original::flaws(self.source.text(), self.environment) {
            // A dialogue result can use its speaker's locals, which the back end does not know.
            let is_doubtful = flaw.kind == FlawKind::NotLocal && self.name.is_none();
            if kinds.contains(&flaw.kind) && !is_doubtful {
                found.push(Diagnostic { code: &lint.code, severity: lint.code.severity, ..flaw.diagnostic });
            }
        }
        found
    }
}
