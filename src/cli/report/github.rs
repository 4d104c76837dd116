//! `--format github`: workflow commands that put each diagnostic on its line of a pull request.

use std::path::Path;

use super::Finding;
use crate::base::diagnostic::one_line;
use crate::cli::disk;
use crate::tools::project::{OddFile, files};

pub(super) fn annotation(finding: Finding) -> String {
    let Finding { unit, diagnostic } = finding;
    let (line, column) = finding.line_and_column();
    let file = file_property(finding.file());
    let place = if unit.storage.is_some() { format!(",line={line},col={column}") } else { String::new() };
    let message = escape(&finding.full_message());
    format!("::{} file={file}{place},title={}::{message}", diagnostic.severity, diagnostic.code())
}

pub(super) fn passed_over(file: &OddFile) -> String {
    let level = if file.is_unreadable { "warning" } else { "notice" };
    let message = escape(&one_line(&file.message()));
    format!("::{level} file={},title=passed-over::{message}", file_property(&file.path))
}

fn file_property(file: &Path) -> String {
    let path = files::with_slashes(&disk::from_repository(file));
    escape(&one_line(&path)).replace(':', "%3A").replace(',', "%2C")
}

fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\n', "%0A")
}
