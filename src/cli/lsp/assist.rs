//! Help while typing: completion, signatures, hovers and inlay hints.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse, Documentation,
    Hover, HoverContents, HoverParams, InlayHint, InlayHintKind, InlayHintParams, MarkupContent, MarkupKind,
    ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams, SignatureInformation, TextEdit,
};

use super::position::{offset, position, range};
use super::workspace::Workspace;
use crate::tools::ide::{Candidate, CandidateKind};

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

fn documentation(text: String, as_markdown: bool) -> Documentation {
    if as_markdown { Documentation::MarkupContent(markdown(text)) } else { Documentation::String(text) }
}

impl Workspace {
    pub(super) fn completion(&self, asked: &CompletionParams) -> Option<CompletionResponse> {
        /// Past this many ids, the editor asks again as more is typed.
        const MOST_IDS: usize = 500;
        let (document, outline, at) = self.place(&asked.text_document_position)?;
        let (replaced, mut candidates) = outline.complete(at);
        let mut ids = 0;
        candidates.retain(|candidate| {
            ids += usize::from(candidate.kind == CandidateKind::Id);
            candidate.kind != CandidateKind::Id || ids <= MOST_IDS
        });
        let items =
            candidates.into_iter().map(|Candidate { kind, name, typed, description }| CompletionItem {
                kind: Some(match kind {
                    CandidateKind::Local | CandidateKind::Global => CompletionItemKind::VARIABLE,
                    CandidateKind::Definition | CandidateKind::Function => CompletionItemKind::FUNCTION,
                    CandidateKind::EnumValue => CompletionItemKind::ENUM_MEMBER,
                    CandidateKind::Field => CompletionItemKind::FIELD,
                    CandidateKind::Event => CompletionItemKind::EVENT,
                    CandidateKind::Type => CompletionItemKind::STRUCT,
                    CandidateKind::Template => CompletionItemKind::CLASS,
                    CandidateKind::Id => CompletionItemKind::REFERENCE,
                    CandidateKind::Keyword => CompletionItemKind::KEYWORD,
                }),
                sort_text: Some(format!("{:02}{name}", kind as u8)),
                filter_text: Some(name.clone()),
                label: name,
                detail: description.as_ref().map(|description| description.code.clone()),
                documentation: description.map(|description| {
                    documentation(description.documentation, self.client.has_markdown_in_completions)
                }),
                text_edit: Some(TextEdit::new(range(&document.source, replaced), typed).into()),
                ..Default::default()
            });
        Some(
            CompletionList {
                is_incomplete: ids > MOST_IDS || replaced.start == replaced.end,
                items: items.collect(),
            }
            .into(),
        )
    }

    pub(super) fn signature_help(&self, asked: &SignatureHelpParams) -> Option<SignatureHelp> {
        let (_, outline, at) = self.place(&asked.text_document_position_params)?;
        let signature = outline.signature_at(at)?;
        let parameters = signature
            .parameters
            .into_iter()
            .map(|label| ParameterInformation { label: ParameterLabel::Simple(label), documentation: None });
        let information = SignatureInformation {
            label: signature.description.code,
            documentation: Some(documentation(
                signature.description.documentation,
                self.client.has_markdown_in_signatures,
            )),
            parameters: Some(parameters.collect()),
            active_parameter: None,
        };
        Some(SignatureHelp {
            signatures: vec![information],
            active_signature: Some(0),
            active_parameter: Some(signature.active as u32),
        })
    }

    pub(super) fn hover(&self, asked: &HoverParams) -> Option<Hover> {
        let (document, outline, at) = self.place(&asked.text_document_position_params)?;
        let found = outline.at(at)?;
        let description = outline.describe(&found.symbol)?;
        let (code, text) = (description.code, description.documentation);
        let contents = match self.client.has_markdown_in_hovers {
            true => markdown(format!("```scrib\n{code}\n```\n{text}")),
            false => MarkupContent {
                kind: MarkupKind::PlainText,
                value: format!("{code}\n\n{text}").trim_end().to_owned(),
            },
        };
        Some(Hover {
            contents: HoverContents::Markup(contents),
            range: Some(range(&document.source, found.span)),
        })
    }

    pub(super) fn inlay_hints(&self, asked: &InlayHintParams) -> Option<Vec<InlayHint>> {
        let document = self.document(&asked.text_document.uri)?;
        let outline = self.outline(document);
        let names = outline.parameter_names().into_iter().map(|(at, name)| (at, format!("{name}:"), true));
        let conversions = outline.conversions().into_iter();
        let mut hints: Vec<_> =
            names.chain(conversions.map(|(at, ty)| (at, format!("as {ty}"), false))).collect();
        let shown = offset(&document.source, asked.range.start)..=offset(&document.source, asked.range.end);
        hints.retain(|(at, ..)| shown.contains(at));
        hints.sort();
        hints.dedup();
        let hints = hints.into_iter().map(|(at, label, is_name)| InlayHint {
            position: position(&document.source, at),
            label: label.into(),
            kind: Some(if is_name { InlayHintKind::PARAMETER } else { InlayHintKind::TYPE }),
            padding_left: Some(!is_name),
            padding_right: Some(is_name),
            text_edits: None,
            tooltip: None,
            data: None,
        });
        Some(hints.collect())
    }
}
