//! Finds what compiles and then does the wrong thing.

/// Defines a file's `LINT`, which runs the file's `check` on each script, or else the listed [`Check`]s.
macro_rules! lint {
    ($(#[doc = $doc:literal])+ $profile:ident $name:literal) => {
        lint! { $(#[doc = $doc])+ $profile $name [Script(check)] }
    };
    ($(#[doc = $doc:literal])+ $profile:ident $name:literal [$($kind:ident($check:ident)),+]) => {
        $(#[doc = $doc])+
        pub(super) static LINT: $crate::tools::lint::Lint = $crate::tools::lint::Lint {
            code: $crate::base::diagnostic::DiagnosticCode {
                name: $name,
                severity: $crate::base::diagnostic::Severity::Warning,
                documentation: &[$($doc),+],
            },
            profile: $crate::tools::lint::Profile::$profile,
            checks: &[$($crate::tools::lint::Check::$kind($check)),+],
        };
    };
}

mod across;
mod context;
#[cfg(test)]
mod dialect_tests;
mod fix;
mod lasting;
mod levels;
pub(crate) mod manual;
mod original;
mod rules;
#[cfg(test)]
mod tests;
mod usage;

pub(crate) use across::{Calls, Dialogue, Facts, OwnKind, OwnRecord, RecordReport};
pub(crate) use fix::{apply_fixes, mend};
pub(crate) use levels::{GameEngine, Level, Levels};
pub(crate) use usage::{Usage, Uses};

use crate::base::diagnostic::{Diagnostic, DiagnosticCode, Diagnostics};
use crate::base::source::{Source, Span};
use crate::compiler::environment::Environment;
use crate::compiler::{Analysis, Front};
use crate::game::plugin::store::Store;
use across::{Findings, Records};
use context::Context;

struct Lint {
    code: DiagnosticCode,
    profile: Profile,
    checks: &'static [Check],
}

enum Check {
    /// Runs on each script and dialogue result.
    Script(fn(&Context, &mut Diagnostics)),
    /// Runs once, on the records that have no text.
    Records(fn(&Records, &mut Findings)),
}

/// What holds a text that is linted.
#[derive(Clone, Copy)]
pub(crate) enum Holder<'a> {
    File,
    /// A plugin's script, by the id of its record.
    Script(&'a str),
    /// A response, by the id of its topic.
    Topic(&'a str),
}

impl Lint {
    fn at(&'static self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.code.at(span, message)
    }
}

/// When a lint runs without being asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Profile {
    Always,
    /// With `--engine original`.
    Original,
    /// Never: what it finds is often meant.
    OnRequest,
}

pub(crate) struct Linter {
    pub(crate) levels: Levels,
    pub(crate) usage: Usage,
}

impl Linter {
    /// The compiler's diagnostics and the lints', at their levels and in the order of the source.
    pub(crate) fn check(&self, analysis: Analysis) -> Vec<Diagnostic> {
        self.check_in(analysis, Holder::File)
    }

    /// [`Linter::check`] for a text that may come from a plugin.
    pub(crate) fn check_in(&self, mut analysis: Analysis, holder: Holder) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut analysis.diagnostics);
        let lints = self.lints_for(analysis.source, analysis.environment);
        let run = |context: Context, found: &mut Diagnostics| {
            for check in lints.iter().flat_map(|lint| lint.checks) {
                if let Check::Script(check) = check {
                    check(&context, found);
                }
            }
        };
        // After an error the tree has holes, which lints would take for mistakes.
        if !diagnostics.has_errors() {
            run(Context::of_script(&analysis, &self.usage, holder), &mut diagnostics);
        }
        if let Front::Dialect(module) = &analysis.front
            && context::stands_for_file(&analysis, module)
            && !module.diagnostics.has_errors()
        {
            context::each_shared(&analysis, module, &self.usage, |context| run(context, &mut diagnostics));
        }
        self.levels.apply(diagnostics.into_sorted(), analysis.source)
    }

    /// What the lints find in the records `own`, at its level.
    pub(crate) fn check_records(
        &self,
        own: &[OwnRecord],
        environment: &Environment,
        store: &Store,
    ) -> Vec<RecordReport> {
        if own.is_empty() {
            return Vec::new();
        }
        let (records, mut found) =
            (Records::new(own, environment, store, &self.usage), Findings::new(&self.levels));
        // A comment in a response's result may ask for a lint that is otherwise allowed.
        let responses = records.topics().flat_map(|topic| &topic.responses);
        let has_comments =
            responses.filter_map(|response| response.result.as_deref()).any(levels::may_have_comments_in);
        let wanted =
            rules::ALL.iter().filter(|lint| has_comments || self.levels.of(&lint.code) != Level::Allow);
        for check in wanted.flat_map(|lint| lint.checks) {
            if let Check::Records(check) = check {
                check(&records, &mut found);
            }
        }
        found.into_reports()
    }

    fn lints_for(&self, source: &Source, environment: &Environment) -> Vec<&'static Lint> {
        let mut lints = if environment.is_morrowind() { rules::ALL } else { rules::FOR_ANY_GAME }.to_vec();
        if source.is_dialect() {
            // The original engine's limits are about the text that is written for the dialect, not about its own.
            let is_for_mwscript =
                |lint: &Lint| rules::ONLY_FOR_MWSCRIPT.iter().any(|other| other.code == lint.code);
            lints.retain(|lint| lint.profile != Profile::Original && !is_for_mwscript(lint));
        }
        if !levels::may_have_comments(source) {
            lints.retain(|lint| self.levels.of(&lint.code) != Level::Allow);
        }
        lints
    }
}
