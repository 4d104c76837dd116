//! Diagnostics, and the edits that mend or tidy a document.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, DiagnosticRelatedInformation,
    DiagnosticSeverity, DocumentFormattingParams, Location, NumberOrString, TextEdit, WorkspaceEdit,
};

use super::client::{APPLY_EDIT, Client};
use super::position::{offset, range};
use super::workspace::{Document, Workspace};
use crate::base::diagnostic::{Diagnostic, Severity, one_line};
use crate::base::source::Span;
use crate::tools::format::format_indented;
use crate::tools::ide::{Language, language_of};

impl Document {
    fn is_own(&self, span: Span) -> bool {
        self.source.part_at(span.start) == 0
    }

    /// A mistake in an imported file is shown at the top of this one.
    pub(super) fn translate(&self, diagnostic: &Diagnostic, client: &Client) -> lsp_types::Diagnostic {
        let (source, Diagnostic { span, message, hint, related, .. }) = (&self.source, diagnostic);
        let (span, origin) = match self.is_own(*span) {
            true => (*span, String::new()),
            false => {
                (Span::default(), format!("{}:{}: ", source.name_at(span.start), source.line_at(span.start)))
            }
        };
        let related = related.iter().filter(|(span, _)| self.is_own(*span)).map(|(span, message)| {
            DiagnosticRelatedInformation {
                location: Location::new(self.uri.clone(), range(source, *span)),
                message: message.clone(),
            }
        });
        lsp_types::Diagnostic {
            range: range(source, span),
            severity: Some(if diagnostic.severity == Severity::Error {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            code: Some(NumberOrString::String(diagnostic.code().to_owned())),
            source: Some("scrib".to_owned()),
            message: origin
                + &one_line(message)
                + &hint.as_ref().map(|hint| format!("\nhint: {}", one_line(hint))).unwrap_or_default(),
            related_information: client.has_related_information.then(|| related.collect()),
            ..Default::default()
        }
    }

    /// The ways to mend a diagnostic or to silence it.
    fn remedies(&self, diagnostic: &Diagnostic) -> Vec<Remedy> {
        let mut remedies = Vec::new();
        if let Some(fix) = diagnostic.fix.as_ref().filter(|fix| self.is_own(fix.span)) {
            let title = match (&*fix.replacement, fix.span.start == fix.span.end) {
                ("", _) => "Remove it".to_owned(),
                (text, true) => format!("Insert `{}`", text.trim()),
                (text, false) => format!("Write `{}`", one_line(text.trim())),
            };
            let edit = TextEdit::new(range(&self.source, fix.span), fix.replacement.clone());
            remedies.push(Remedy { title, edit, is_preferred: fix.is_safe });
        }
        if diagnostic.severity == Severity::Warning {
            let (line, code) = (self.source.line_around(diagnostic.span.start), diagnostic.code());
            let end = (line.start as usize + self.source.slice(line).trim_end().len())
                .min(self.source.own_text().len());
            let edit =
                TextEdit::new(range(&self.source, Span::new(end, end)), format!(" ; scrib: allow {code}"));
            remedies.push(Remedy {
                title: format!("Allow `{code}` on this line"),
                edit,
                is_preferred: false,
            });
        }
        remedies
    }
}

struct Remedy {
    title: String,
    edit: TextEdit,
    is_preferred: bool,
}

impl Workspace {
    pub(super) fn code_actions(&self, asked: &CodeActionParams) -> Option<Vec<CodeActionOrCommand>> {
        let document = self.document(&asked.text_document.uri)?;
        let takes_fixes =
            |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
        if asked.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(takes_fixes)) {
            return Some(Vec::new());
        }
        let [start, end] = [asked.range.start, asked.range.end].map(|at| offset(&document.source, at));
        let mut actions = Vec::new();
        for diagnostic in
            document.diagnostics.iter().filter(|found| found.span.start <= end && start <= found.span.end)
        {
            let remedies = document.remedies(diagnostic).into_iter();
            actions.extend(remedies.map(|remedy| self.action(document, diagnostic, remedy)));
        }
        Some(actions)
    }

    fn action(&self, document: &Document, diagnostic: &Diagnostic, remedy: Remedy) -> CodeActionOrCommand {
        let edit = WorkspaceEdit::new(HashMap::from([(document.uri.clone(), vec![remedy.edit])]));
        if !self.client.has_action_literals {
            return Command::new(remedy.title, APPLY_EDIT.to_owned(), Some(vec![serde_json::json!(edit)]))
                .into();
        }
        CodeActionOrCommand::CodeAction(CodeAction {
            title: remedy.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![document.translate(diagnostic, &self.client)]),
            edit: Some(edit),
            is_preferred: Some(remedy.is_preferred),
            ..Default::default()
        })
    }

    pub(super) fn formatting(&self, asked: &DocumentFormattingParams) -> Option<Vec<TextEdit>> {
        const WIDEST_INDENT: u32 = 16;
        let document = self.document(&asked.text_document.uri)?;
        let is_dialect = match language_of(&document.path) {
            Language::Mwscript => false,
            Language::Dialect => true,
            Language::Declarations | Language::Test => return None,
        };
        let indent = match asked.options.insert_spaces {
            true => " ".repeat(asked.options.tab_size.min(WIDEST_INDENT) as usize),
            false => "\t".to_owned(),
        };
        let whole =
            Span::new(usize::from(document.text.has_byte_order_mark()), document.source.own_text().len());
        let text = document.text.as_written()?;
        let formatted =
            format_indented(&text, is_dialect, &self.project(document).environment, &indent).ok()?;
        Some(Vec::from_iter(
            (formatted != text).then(|| TextEdit::new(range(&document.source, whole), formatted)),
        ))
    }
}
