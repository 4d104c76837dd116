//! What the compiler has to say about a script, as plain data.

pub(crate) mod codes;
mod collection;
mod printable;
mod render;

use std::fmt;
use std::ops::Range;

pub(crate) use collection::Diagnostics;
pub(crate) use printable::{abridged, is_command, one_line, printable};
pub(crate) use render::Painter;

use crate::base::source::{Source, Span};

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The script compiles, but probably does not do what its author meant.
    Warning,
    /// The script does not compile.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

/// A kind of mistake.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct DiagnosticCode {
    pub(crate) name: &'static str,
    pub(crate) severity: Severity,
    /// The lines of its doc comment: an explanation, and then any examples under the headings `Bad` and `Better`.
    pub(crate) documentation: &'static [&'static str],
}

impl DiagnosticCode {
    pub(crate) fn explanation(&self) -> String {
        let lines = self.documentation.iter().map(|line| line.trim());
        lines.take_while(|&line| line != "# Bad").collect::<Vec<_>>().join("\n").trim_end().to_owned()
    }

    /// The first sentence of the explanation.
    pub(crate) fn summary(&self) -> String {
        let explanation = self.explanation().replace('\n', " ");
        let first_sentence = explanation.split_inclusive(". ").next().unwrap_or_default();
        first_sentence.trim_end().to_owned()
    }

    #[cold]
    pub(crate) fn at(&'static self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code: self,
            severity: self.severity,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            hint: None,
            fix: None,
        }
    }
}

/// An error or a warning about a place in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) code: &'static DiagnosticCode,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) span: Span,
    /// A few words shown under `span`.
    pub(crate) label: String,
    /// Other places that explain it.
    pub(crate) related: Vec<(Span, String)>,
    pub(crate) hint: Option<String>,
    pub(crate) fix: Option<Box<Fix>>,
}

/// A change to the source that would settle a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) span: Span,
    pub(crate) replacement: String,
    /// Whether it is the one right answer and keeps the script's behaviour.
    pub(crate) is_safe: bool,
}

impl Diagnostic {
    /// The name of this kind of mistake, such as `unknown-name`.
    pub fn code(&self) -> &str {
        self.code.name
    }

    /// Whether it stops the script from compiling.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the source that it is about.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    /// What to do about it, where there is advice to give.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The whole report, with the lines of `source` that it points at.
    pub fn render(&self, source: &Source) -> String {
        let mut plain = codespan_reporting::term::termcolor::NoColor::new(Vec::new());
        // Writing to memory cannot fail.
        let _ = Painter::new(source).paint(&mut plain, self);
        String::from_utf8_lossy(&plain.into_inner()).into_owned()
    }

    pub(crate) fn with_label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: label.into(), ..self }
    }

    pub(crate) fn with_related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Diagnostic {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    /// Offers a change that only the author can decide on.
    pub(crate) fn with_suggestion(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        Diagnostic {
            fix: Some(Box::new(Fix { span, replacement: replacement.into(), is_safe: false })),
            ..self
        }
    }

    /// Offers a change that `--fix` may make.
    pub(crate) fn with_fix(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        Diagnostic {
            fix: Some(Box::new(Fix { span, replacement: replacement.into(), is_safe: true })),
            ..self
        }
    }

    /// For a text that was cut from a larger one: `to` gives each offset's place there.
    pub(crate) fn moved(mut self, to: impl Fn(u32) -> u32) -> Diagnostic {
        let moved = |span: Span| Span { start: to(span.start), end: to(span.end) };
        self.span = moved(self.span);
        for (span, _) in &mut self.related {
            *span = moved(*span);
        }
        if let Some(fix) = &mut self.fix {
            fix.span = moved(fix.span);
        }
        self
    }

    pub(crate) fn safe_fix(&self) -> Option<&Fix> {
        self.fix.as_deref().filter(|fix| fix.is_safe)
    }

    /// Suggests `name` in place of the one that it points at, if there is one to suggest.
    pub(crate) fn suggesting(self, name: Option<&str>) -> Diagnostic {
        let Some(name) = name else { return self };
        let span = self.span;
        self.with_hint(format!("did you mean `{name}`?"))
            .with_suggestion(span, crate::base::name::spelling(name))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.code.name, self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Such as "1 file" or "2 files".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

// Both MWScript's shaper and the checkers report the three mistakes below.

pub(crate) fn unknown_id(id: &str, span: Span) -> Diagnostic {
    codes::UNKNOWN_ID
        .at(span, format!("there is no object or script with the id `{id}`"))
        .with_label("unknown id")
        .with_hint("check the spelling, or load the plugin that defines it")
}

pub(crate) fn id_as_value(id: &str, span: Span) -> Diagnostic {
    codes::ID_AS_VALUE
        .at(span, format!("`{id}` is an id, not a value"))
        .with_label("expected a number")
        .with_hint("follow it with `->` and a function, or with `.` and one of its locals")
}

pub(crate) fn unknown_member(owner: &str, name: &str, span: Span) -> Diagnostic {
    codes::UNKNOWN_MEMBER.at(span, format!("`{owner}` has no local `{name}`"))
}
