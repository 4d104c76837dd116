//! Prints diagnostics, for people or for tools.

mod finding;
mod github;
mod json;
mod sarif;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use rayon::prelude::*;

pub(super) use finding::Repeats;
pub(super) use json::write_line as write_json_line;

use super::{Outcome, Verdict, counted, even_if_unread};
use crate::base::diagnostic::{Diagnostic, Painter, Severity, one_line};
use crate::base::source::Source;
use crate::tools::lint;
use crate::tools::project::{PassedOver, Project, Unit};
use finding::Finding;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// Source lines with labels, on standard error
    #[default]
    Human,
    /// A line for each diagnostic, starting with file:line:column
    Short,
    /// A line of JSON for each script or dialogue result
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// A SARIF 2.1 log, for code scanning
    Sarif,
}

/// What became of one unit.
pub(super) struct Report<'a> {
    pub(super) unit: &'a Unit,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The file that it was compiled to.
    pub(super) output: Option<PathBuf>,
}

/// Closes with `notes` and a summary that starts with `verb`, such as "checked".
pub(super) fn print(
    project: &Project,
    reports: &[Report],
    format: Format,
    notes: &[String],
    verb: &str,
) -> Outcome {
    let findings = findings_in(reports);
    let errors = findings.iter().filter(|finding| finding.diagnostic.severity == Severity::Error).count();
    let write = || {
        write_reports(reports, &findings, &project.passed_over, format)?;
        let mut err = io::stderr().lock();
        for note in notes {
            writeln!(err, "note: {}", one_line(note))?;
        }
        if matches!(format, Format::Json | Format::Sarif) {
            return Ok(());
        }
        writeln!(err, "{verb} {}", summary(project, reports, errors, findings.len() - errors))
    };
    even_if_unread(write())?;
    Ok(Verdict::failed_if(errors > 0))
}

/// Without repeats.
fn findings_in<'a>(reports: &'a [Report]) -> Vec<Finding<'a>> {
    let (mut findings, mut repeats) = (Vec::new(), Repeats::default());
    for Report { unit, diagnostics, .. } in reports {
        for diagnostic in diagnostics {
            if repeats.is_new(unit, diagnostic) {
                findings.push(Finding { unit, diagnostic });
            }
        }
    }
    findings
}

fn write_reports(
    reports: &[Report],
    findings: &[Finding],
    passed_over: &PassedOver,
    format: Format,
) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match format {
        Format::Human => {
            for of_unit in findings.chunk_by(|a, b| std::ptr::eq(a.unit, b.unit)) {
                draw(&of_unit[0].unit.source, of_unit.iter().map(|finding| finding.diagnostic))?;
            }
        }
        Format::Short => {
            for &finding in findings {
                writeln!(out, "{}", one_line(&short(finding)))?;
            }
        }
        Format::Github => {
            for file in passed_over.iter() {
                writeln!(out, "{}", github::passed_over(file))?;
            }
            for &finding in findings {
                writeln!(out, "{}", github::annotation(finding))?;
            }
        }
        Format::Json => {
            for report in reports {
                json::write_line(&mut out, &json::row(report))?;
            }
        }
        Format::Sarif => json::write_line(&mut out, &sarif::log(findings, passed_over))?,
    }
    out.flush()
}

/// Draws diagnostics on standard error. The command goes on to its verdict even if their reader has gone.
pub(super) fn show<'d>(
    source: &Source,
    diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
) -> Outcome<()> {
    even_if_unread(draw(source, diagnostics))
}

fn draw<'d>(source: &Source, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> io::Result<()> {
    let mut diagnostics = diagnostics.into_iter().peekable();
    if diagnostics.peek().is_none() {
        return Ok(());
    }
    // `Auto` heeds NO_COLOR and TERM.
    let colour = if io::stderr().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
    let (painter, mut terminal) = (Painter::new(source), BufferedStandardStream::stderr(colour));
    for diagnostic in diagnostics {
        painter.paint(&mut terminal, diagnostic)?;
    }
    terminal.flush()
}

fn short(finding: Finding) -> String {
    let (line, column) = finding.line_and_column();
    format!("{}:{line}:{column}: {}", finding.source_name(), finding.diagnostic)
}

fn summary(project: &Project, reports: &[Report], errors: usize, warnings: usize) -> String {
    let scripts = reports.iter().filter(|report| report.unit.is_script()).count();
    let results = match reports.iter().filter(|report| report.unit.is_result()).count() {
        0 => String::new(),
        results => format!(" and {}", counted(results, "dialogue result")),
    };
    let mendable = match reports.par_iter().map(|report| mendable(project, report)).sum::<usize>() {
        0 => String::new(),
        count => format!("; `scrib check --fix` mends {count}"),
    };
    let (errors, warnings) = (counted(errors, "error"), counted(warnings, "warning"));
    format!("{}{results}: {errors}, {warnings}{mendable}", counted(scripts, "script"))
}

/// How many fixes `--fix` would make. Only trying them tells, since it makes none that changes the code.
fn mendable(project: &Project, Report { unit, diagnostics, .. }: &Report) -> usize {
    if unit.storage.is_none() || unit.source.is_dialect() {
        return 0;
    }
    lint::apply_fixes(&unit.source, unit.role(), &project.environment, diagnostics)
        .map_or(0, |(_, count)| count)
}
