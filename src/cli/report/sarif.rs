//! `--format sarif`

use std::path::Path;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::Finding;
use crate::base::diagnostic::one_line;
use crate::cli::disk;
use crate::tools::project::{OddFile, PassedOver, files};

pub(super) fn log(findings: &[Finding], passed_over: &PassedOver) -> Value {
    let (mut rules, mut results) = (IndexMap::new(), Vec::new());
    for &finding in findings {
        let diagnostic = finding.diagnostic;
        let (rule, _) = rules.insert_full(diagnostic.code(), diagnostic.code);
        results.push(json!({
            "ruleId": diagnostic.code(),
            "ruleIndex": rule,
            "level": diagnostic.severity.to_string(),
            "message": message(&finding.full_message()),
            "locations": [location(finding)],
        }));
    }
    let rules = rules.values().map(|code| {
        json!({ "id": code.name, "shortDescription": message(&code.summary()), "help": message(&code.explanation()) })
    });
    let driver =
        json!({ "name": "scrib", "version": env!("CARGO_PKG_VERSION"), "rules": Vec::from_iter(rules) });
    let mut run =
        json!({ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": results });
    let notifications = Vec::from_iter(passed_over.iter().map(notification));
    if !notifications.is_empty() {
        run["invocations"] =
            json!([{ "executionSuccessful": true, "toolExecutionNotifications": notifications }]);
    }
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
    })
}

fn notification(file: &OddFile) -> Value {
    json!({
        "level": if file.is_unreadable { "warning" } else { "note" },
        "message": message(&one_line(&file.message())),
        "locations": [{ "physicalLocation": { "artifactLocation": artifact(&file.path) } }],
    })
}

/// A single brace would start or end a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn artifact(file: &Path) -> Value {
    json!({ "uri": files::uri_of(&disk::from_repository(file)) })
}

fn location(finding: Finding) -> Value {
    let artifact = artifact(finding.file());
    if let Some(place) = finding.place_in_plugin() {
        let script = json!({ "name": finding.unit.id, "fullyQualifiedName": place });
        // GitHub requires a line even of a binary file.
        let physical = json!({ "artifactLocation": artifact, "region": { "startLine": 1 } });
        return json!({ "physicalLocation": physical, "logicalLocations": [script] });
    }
    let (line, column) = finding.line_and_column();
    let (end_line, end_column) = finding.unit.source.line_and_column(finding.diagnostic.range().end);
    let region =
        json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column });
    json!({ "physicalLocation": { "artifactLocation": artifact, "region": region } })
}
