//! The open documents and their projects, and the order in which they are brought up to date.
//!
//! A document that is edited or asked about is checked at once. What that means for the others is worked out in small
//! steps while the editor is silent.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, TextDocumentItem, TextDocumentPositionParams, Uri,
};
use serde_json::Value;

use super::client::Client;
use super::home::{Address, Freshness, Home};
use super::position::offset;
use super::text::Text;
use super::uri;
use super::watch::Watched;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::cli::disk::Disk;
use crate::tools::ide::{Language, Outline, language_of};
use crate::tools::project::file_system::Buffers;
use crate::tools::project::{Game, Project, files};
use crate::tools::testing;

#[derive(Default)]
pub(super) struct Workspace {
    /// From the command line, which comes before `scrib.toml`.
    pub(super) game: Option<Game>,
    pub(super) client: Client,
    /// By the text of their URIs.
    pub(super) documents: IndexMap<String, Document>,
    pub(super) homes: HashMap<Address, Home>,
    pub(super) watched: Vec<Watched>,
    pub(super) outbox: Vec<Value>,
    pub(super) requests_sent: usize,
}

pub(super) struct Document {
    pub(super) uri: Uri,
    /// Made up and relative, if it is not a file.
    pub(super) path: PathBuf,
    pub(super) text: Text,
    version: i32,
    /// `None` if the disk has changed since it was last worked out.
    address: Option<Address>,
    /// Whether something has changed since it was last checked.
    is_stale: bool,
    pub(super) source: Arc<Source>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// What the editor has been told about this version.
    published: Option<Vec<lsp_types::Diagnostic>>,
}

/// For an untitled document, or an old version of a file. Its extension says which language it is in.
fn made_up_path(opened: &TextDocumentItem) -> PathBuf {
    let named = Path::new(opened.uri.path().as_str());
    let extension = match opened.language_id.as_str() {
        _ if language_of(named) != Language::Mwscript => named.extension().unwrap_or_default(),
        "scrib" => files::DIALECT_EXTENSION.as_ref(),
        "mwtest" => files::TEST_EXTENSION.as_ref(),
        _ => files::SCRIPT_EXTENSION.as_ref(),
    };
    Path::new(&files::file_stem_for(opened.uri.as_str())).with_extension(extension)
}

/// If two documents are one file, `first` has its text.
pub(super) fn buffers<'d>(documents: &'d IndexMap<String, Document>, first: &'d Document) -> Buffers<'d> {
    let texts = documents.values().chain([first]).map(|open| (open.path.as_path(), open.text.plain.as_str()));
    Buffers { texts: texts.collect(), below: &Disk }
}

impl Workspace {
    /// Only for a document that has just been through [`Workspace::focus`].
    pub(super) fn home(&self, document: &Document) -> &Home {
        &self.homes[document.address.as_ref().expect("the document is in focus")]
    }

    pub(super) fn project(&self, document: &Document) -> &Project {
        &self.home(document).live.project
    }

    pub(super) fn outline<'w>(&'w self, document: &'w Document) -> Outline<'w> {
        Outline::new(&document.source, language_of(&document.path), &self.project(document).environment)
    }

    pub(super) fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(uri.as_str())
    }

    pub(super) fn place(&self, at: &TextDocumentPositionParams) -> Option<(&Document, Outline<'_>, u32)> {
        let document = self.document(&at.text_document.uri)?;
        Some((document, self.outline(document), offset(&document.source, at.position)))
    }

    pub(super) fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: opened }: DidOpenTextDocumentParams,
    ) {
        let key = opened.uri.to_string();
        let document = Document {
            path: uri::path_of(&opened.uri).unwrap_or_else(|| made_up_path(&opened)),
            text: Text::new(&opened.text),
            uri: opened.uri,
            version: opened.version,
            address: None,
            is_stale: true,
            source: Arc::new(Source::new("", "")),
            diagnostics: Vec::new(),
            published: None,
        };
        self.documents.insert(key.clone(), document);
        // An editor that watches no files gives few other chances to look.
        self.doubt_disk();
        self.focus(&key);
    }

    pub(super) fn change(&mut self, changed: DidChangeTextDocumentParams) {
        let key = changed.text_document.uri.as_str();
        let Some(document) = self.documents.get_mut(key) else { return };
        document.text.change(&changed.content_changes);
        (document.version, document.published) = (changed.text_document.version, None);
        self.homes.values_mut().for_each(|home| home.live.touch(&Disk, &document.path));
        self.documents.values_mut().for_each(|any| any.is_stale = true);
        self.focus(key);
    }

    pub(super) fn close(
        &mut self,
        DidCloseTextDocumentParams { text_document: closed }: DidCloseTextDocumentParams,
    ) {
        self.documents.shift_remove(closed.uri.as_str());
        self.doubt_disk();
        self.tell::<PublishDiagnostics>(PublishDiagnosticsParams::new(closed.uri, Vec::new(), None));
    }

    /// Everything is looked at again before it is next used.
    pub(super) fn doubt_disk(&mut self) {
        for home in self.homes.values_mut() {
            home.freshness = home.freshness.max(Freshness::Doubtful);
        }
        for document in self.documents.values_mut() {
            // A link on the way to the file may lead elsewhere now.
            if let Some(path) = uri::path_of(&document.uri) {
                document.path = path;
            }
            (document.address, document.is_stale) = (None, true);
        }
    }

    /// Makes the document's project see it as it now is, and checks it if anything has changed.
    pub(super) fn focus(&mut self, key: &str) {
        let Some(address) = self.find_home(key) else { return };
        let (document, Some(Home { live, .. })) = (&self.documents[key], self.homes.get_mut(&address)) else {
            return;
        };
        let is_test = language_of(&document.path) == Language::Test;
        if is_test {
            live.unfocus();
        } else {
            live.focus(&buffers(&self.documents, document), &document.path);
        }
        if !document.is_stale {
            return;
        }
        let (source, mut diagnostics) =
            live.check(&document.path).filter(|_| !is_test).unwrap_or_else(|| {
                let source = Source::new(files::short_name(&Disk, &document.path), &document.text.plain);
                let mistakes = testing::mistakes_in(&source, &live.project, live.loose_units());
                (Arc::new(source), mistakes)
            });
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.dedup();
        let document = &mut self.documents[key];
        (document.source, document.diagnostics, document.is_stale) = (source, diagnostics, false);
        self.publish(key);
    }

    /// Loads the document's project, or refreshes it, if that is needed.
    fn find_home(&mut self, key: &str) -> Option<Address> {
        let document = self.documents.get_mut(key)?;
        let address = document.address.get_or_insert_with(|| Address::of(&document.path)).clone();
        if self.homes.get(&address).is_some_and(|home| home.freshness == Freshness::Fresh) {
            return Some(address);
        }
        let buffers = buffers(&self.documents, &self.documents[key]);
        let home =
            self.homes.entry(address.clone()).or_insert_with(|| Home::load(&address, self.game, &buffers));
        home.refresh(&address, self.game, &buffers);
        for problem in home.new_problems() {
            self.show_error(&problem);
        }
        self.watch_home(&address);
        Some(address)
    }

    fn publish(&mut self, key: &str) {
        let document = &mut self.documents[key];
        let translate = |diagnostic| document.translate(diagnostic, &self.client);
        let diagnostics = Vec::from_iter(document.diagnostics.iter().map(translate));
        if document.published.as_ref() != Some(&diagnostics) {
            document.published = Some(diagnostics.clone());
            let published =
                PublishDiagnosticsParams::new(document.uri.clone(), diagnostics, Some(document.version));
            self.tell::<PublishDiagnostics>(published);
        }
    }

    fn is_behind(&self, document: &Document) -> bool {
        let home = document.address.as_ref().and_then(|address| self.homes.get(address));
        document.is_stale || home.is_none_or(|home| home.live.is_behind())
    }

    pub(super) fn has_work(&self) -> bool {
        self.documents.values().any(|document| self.is_behind(document))
    }

    /// Does a small part of the work that is left. False if none was.
    pub(super) fn catch_up(&mut self) -> bool {
        let Some((key, _)) = self.documents.iter().find(|(_, document)| self.is_behind(document)) else {
            return false;
        };
        let key = key.clone();
        let Some(address) = self.find_home(&key) else { return false };
        let Some(Home { live, .. }) = self.homes.get_mut(&address) else { return false };
        if live.catch_up(&buffers(&self.documents, &self.documents[&key])) {
            let neighbours =
                self.documents.values_mut().filter(|other| other.address.as_ref() == Some(&address));
            neighbours.for_each(|neighbour| neighbour.is_stale = true);
        } else {
            self.focus(&key);
        }
        true
    }
}
