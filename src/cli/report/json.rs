//! `--format json`

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{Finding, Report};
use crate::base::diagnostic::{Severity, is_command};
use crate::tools::project::UnitKind;

/// JSON leaves some commands to terminals and CI runners as they are, so this escapes those too.
pub(in crate::cli) fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut json = serde_json::to_string(value)?;
    if json.contains(is_command) || json.contains("##") {
        let escape = |c: char| if is_command(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
        json = json.chars().map(escape).collect::<String>().replace("##", "\\u0023\\u0023");
    }
    writeln!(out, "{json}")
}

#[derive(Serialize)]
pub(super) struct Row<'a> {
    file: Cow<'a, str>,
    kind: &'a str,
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    topic: Option<&'a str>,
    ok: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<Cow<'a, str>>,
    diagnostics: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: String,
    code: &'a str,
    message: &'a str,
    /// Only if it is not the row's.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<Cow<'a, str>>,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'a str>,
}

pub(super) fn row<'a>(report: &'a Report) -> Row<'a> {
    let Report { unit, diagnostics, output } = report;
    Row {
        file: unit.file.to_string_lossy(),
        kind: match unit.kind {
            UnitKind::Script => "script",
            UnitKind::Module => "module",
            UnitKind::DialogueResult { .. } => "result",
            UnitKind::Record { .. } => "record",
        },
        id: &unit.id,
        topic: unit.topic(),
        ok: diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error),
        output: output.as_ref().map(|path| path.to_string_lossy()),
        diagnostics: diagnostics.iter().map(|diagnostic| entry(Finding { unit, diagnostic })).collect(),
    }
}

fn entry(finding: Finding<'_>) -> Entry<'_> {
    let Finding { unit, diagnostic } = finding;
    let (line, column) = finding.line_and_column();
    let file = finding.file();
    Entry {
        severity: diagnostic.severity.to_string(),
        code: diagnostic.code(),
        message: diagnostic.message(),
        file: (file != unit.file).then(|| file.to_string_lossy()),
        line,
        column,
        hint: diagnostic.hint(),
    }
}
