//! The documentation of every code, for `scrib explain` and docs/lints.md.

use super::{Profile, rules};
use crate::base::diagnostic::{DiagnosticCode, Severity, codes};
use crate::base::name;

pub(super) fn all_codes() -> impl Iterator<Item = &'static DiagnosticCode> + Clone {
    codes::ALL.iter().copied().chain(rules::ALL.iter().map(|lint| &lint.code))
}

pub(crate) fn code_named(name: &str) -> Result<&'static DiagnosticCode, String> {
    all_codes().find(|code| code.name == name).ok_or_else(|| {
        match name::nearest(name, all_codes().map(|code| code.name)) {
            Some(similar) => format!("there is no code `{name}`; did you mean `{similar}`?"),
            None => format!("there is no code `{name}`; `scrib explain` lists them"),
        }
    })
}

const WARNINGS: &str = "Warnings";
const FOR_ORIGINAL: &str = "With `--engine original`";
const ON_REQUEST: &str = "Only on request";
const ERRORS: &str = "Errors";

fn group_of(code: &DiagnosticCode) -> &'static str {
    match rules::ALL.iter().find(|lint| lint.code == *code).map(|lint| lint.profile) {
        _ if code.severity == Severity::Error => ERRORS,
        None | Some(Profile::Always) => WARNINGS,
        Some(Profile::Original) => FOR_ORIGINAL,
        Some(Profile::OnRequest) => ON_REQUEST,
    }
}

/// Each group with its codes in order of name.
pub(super) fn grouped() -> [(&'static str, Vec<&'static DiagnosticCode>); 4] {
    [WARNINGS, FOR_ORIGINAL, ON_REQUEST, ERRORS].map(|group| {
        let mut codes: Vec<_> = all_codes().filter(|code| group_of(code) == group).collect();
        codes.sort_by_key(|code| code.name);
        (group, codes)
    })
}

pub(crate) fn index() -> String {
    let list = |codes: Vec<&DiagnosticCode>| {
        String::from_iter(codes.iter().map(|code| format!("  {:28}{}\n", code.name, code.summary())))
    };
    grouped().map(|(group, codes)| format!("{group}\n{}", list(codes))).join("\n")
}

/// The fenced block under a heading of a code's doc comment.
pub(super) fn example(code: &DiagnosticCode, heading: &str) -> Option<String> {
    let lines = code.documentation.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
    let below = lines.skip_while(|line| line.strip_prefix("# ") != Some(heading));
    let inside = below.skip_while(|line| !line.starts_with("```")).skip(1);
    let block: Vec<_> = inside.take_while(|&line| line != "```").collect();
    if block.is_empty() { None } else { Some(block.join("\n")) }
}

/// Markdown, which reads as plain text too.
pub(crate) fn entry(code: &DiagnosticCode) -> String {
    let mut entry = format!("### {}\n\n{}\n", code.name, code.explanation());
    for heading in ["Bad", "Better"] {
        if let Some(example) = example(code, heading) {
            entry += &format!("\n{heading}:\n\n");
            entry.extend(example.lines().map(|line| format!("    {line}\n")));
        }
    }
    entry
}
