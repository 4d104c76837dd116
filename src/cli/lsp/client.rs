//! What the editor has said that it can do, and what the server offers it in return.

use lsp_types::Uri;
use serde_json::{Value, json};

/// The command that makes an edit, for an editor whose quick fixes can only be commands.
pub(super) const APPLY_EDIT: &str = "scrib.applyEdit";

#[derive(Default)]
pub(super) struct Client {
    pub(super) has_markdown_in_hovers: bool,
    pub(super) has_markdown_in_completions: bool,
    pub(super) has_markdown_in_signatures: bool,
    pub(super) has_nested_symbols: bool,
    pub(super) has_action_literals: bool,
    pub(super) has_related_information: bool,
    pub(super) can_watch: bool,
    /// Whether it can watch a folder outside its workspace.
    pub(super) has_relative_patterns: bool,
    can_prepare_rename: bool,
    /// The folders of its workspace.
    pub(super) folders: Vec<Uri>,
}

impl Client {
    /// Takes each field by itself, so that one odd field of `initialize` does not cost all the others.
    pub(super) fn new(parameters: &Value) -> Client {
        let field = |pointer: &str| parameters["capabilities"].pointer(pointer).unwrap_or(&Value::Null);
        let has_markdown =
            |pointer| field(pointer).as_array().is_some_and(|all| all.contains(&"markdown".into()));
        let folders =
            parameters["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        Client {
            has_markdown_in_hovers: has_markdown("/textDocument/hover/contentFormat"),
            has_markdown_in_completions: has_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            has_markdown_in_signatures: has_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            has_nested_symbols: field("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
                == true,
            has_action_literals: field("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            has_related_information: field("/textDocument/publishDiagnostics/relatedInformation") == true,
            can_watch: field("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
            has_relative_patterns: field("/workspace/didChangeWatchedFiles/relativePatternSupport") == true,
            can_prepare_rename: field("/textDocument/rename/prepareSupport") == true,
            folders: folders
                .chain([&parameters["rootUri"]])
                .filter_map(|uri| uri.as_str()?.parse().ok())
                .collect(),
        }
    }

    /// The answer to `initialize`.
    pub(super) fn offer(&self) -> Value {
        let mut capabilities = json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "completionProvider": { "triggerCharacters": [".", ">", "\""] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ",", " "] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "documentFormattingProvider": true,
            "inlayHintProvider": true,
            "codeActionProvider": true,
        });
        if self.can_prepare_rename {
            capabilities["renameProvider"] = json!({ "prepareProvider": true });
        }
        if self.has_action_literals {
            capabilities["codeActionProvider"] = json!({ "codeActionKinds": ["quickfix"] });
        } else {
            capabilities["executeCommandProvider"] = json!({ "commands": [APPLY_EDIT] });
        }
        json!({ "serverInfo": { "name": "scrib", "version": env!("CARGO_PKG_VERSION") }, "capabilities": capabilities })
    }
}
