//! A document's symbols and the blocks that can be folded.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, FoldingRange, FoldingRangeParams, Location,
    SymbolInformation, SymbolKind, Uri,
};

use super::position::{position, range};
use super::workspace::Workspace;
use crate::base::source::{Source, Span};
use crate::tools::ide::{Occurrence, Symbol};

#[expect(deprecated, reason = "the protocol's type still has the field")]
fn new_symbol(source: &Source, name: Span, extent: Span, kind: SymbolKind) -> DocumentSymbol {
    DocumentSymbol {
        name: source.slice(name).to_owned(),
        kind,
        range: range(source, extent),
        selection_range: range(source, name),
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    }
}

#[expect(deprecated, reason = "the protocol's type still has the field")]
fn flattened(symbols: Vec<DocumentSymbol>, container: Option<&str>, uri: &Uri) -> Vec<SymbolInformation> {
    let mut flat = Vec::new();
    for DocumentSymbol { name, kind, range, children, .. } in symbols {
        let inner = flattened(children.unwrap_or_default(), Some(&name), uri);
        let (location, container_name) = (Location::new(uri.clone(), range), container.map(str::to_owned));
        flat.push(SymbolInformation { name, kind, location, container_name, tags: None, deprecated: None });
        flat.extend(inner);
    }
    flat
}

impl Workspace {
    pub(super) fn symbols(&self, asked: &DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
        let uri = &asked.text_document.uri;
        let outline = self.outline(self.document(uri)?);
        let of_test =
            |&name| new_symbol(outline.source, name, outline.extent_of_test(name), SymbolKind::FUNCTION);
        let mut symbols = Vec::from_iter(outline.tests.iter().map(of_test));
        for Occurrence { span, symbol, .. } in outline
            .occurrences
            .iter()
            .filter(|found| found.defines.is_some() || matches!(found.symbol, Symbol::Event(_)))
            .filter(|found| found.span.start < found.span.end)
        {
            let extent = outline.extent_of(*span);
            let kind = match symbol {
                Symbol::Script(_) => SymbolKind::MODULE,
                Symbol::Local { .. } => SymbolKind::FIELD,
                Symbol::Global(_) => SymbolKind::VARIABLE,
                Symbol::Item { .. } if extent.end > span.end => SymbolKind::FUNCTION,
                Symbol::Item { .. } => SymbolKind::CONSTANT,
                Symbol::Type { .. } if outline.is_enum(*span) => SymbolKind::ENUM,
                Symbol::Type { .. } => SymbolKind::STRUCT,
                Symbol::Component { .. }
                    if symbols.last().is_some_and(|owner| owner.kind == SymbolKind::ENUM) =>
                {
                    SymbolKind::ENUM_MEMBER
                }
                Symbol::Component { .. } => SymbolKind::FIELD,
                Symbol::Template { .. } => SymbolKind::CLASS,
                Symbol::Event(_) => SymbolKind::EVENT,
                Symbol::Id(_) => SymbolKind::OBJECT,
                Symbol::Private(_) if outline.is_export(*span) => SymbolKind::METHOD,
                Symbol::EngineFunction(_) => SymbolKind::FUNCTION,
                Symbol::Private(_) | Symbol::Verb(_) => continue,
            };
            let new = new_symbol(outline.source, *span, extent, kind);
            let is_part = [SymbolKind::FIELD, SymbolKind::ENUM_MEMBER, SymbolKind::EVENT, SymbolKind::METHOD]
                .contains(&kind);
            let owners = [SymbolKind::MODULE, SymbolKind::CLASS, SymbolKind::ENUM, SymbolKind::STRUCT];
            match symbols.last_mut().filter(|owner| is_part && owners.contains(&owner.kind)) {
                Some(owner) => {
                    // An enum has no closing word, so it ends with its last value.
                    owner.range.end = owner.range.end.max(new.range.end);
                    owner.children.get_or_insert_default().push(new);
                }
                None => symbols.push(new),
            }
        }
        Some(if self.client.has_nested_symbols {
            symbols.into()
        } else {
            flattened(symbols, None, uri).into()
        })
    }

    pub(super) fn folding(&self, asked: &FoldingRangeParams) -> Option<Vec<FoldingRange>> {
        let outline = self.outline(self.document(&asked.text_document.uri)?);
        let lines = outline
            .blocks
            .iter()
            .map(|block| [block.start, block.end].map(|at| position(outline.source, at).line));
        // The closing keyword stays in sight.
        let folds = lines.filter(|[first, last]| first + 1 < *last);
        Some(
            folds
                .map(|[start_line, last]| FoldingRange {
                    start_line,
                    end_line: last - 1,
                    ..Default::default()
                })
                .collect(),
        )
    }
}
