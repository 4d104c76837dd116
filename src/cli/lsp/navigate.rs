//! Definitions, references and renaming across a project.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use lsp_types::{
    GotoDefinitionParams, GotoDefinitionResponse, Location, PrepareRenameResponse, Range, ReferenceParams,
    RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::position::{range, with_line_feeds};
use super::uri::uri_of;
use super::workspace::{Document, Workspace, buffers};
use crate::base::source::Source;
use crate::cli::disk::Disk;
use crate::compiler::syntax;
use crate::game::plugin::CodePage;
use crate::tools::ide::{Language, Outline, Symbol, language_of};
use crate::tools::project::{FileSystem, PassedOver, files};

/// With the lines that an editor would show. Those are more than the compiler's if they end in CR CR LF.
fn as_in_editor(path: &Path, code_page: CodePage) -> Option<String> {
    let (_, storage) = files::read_source(&Disk, path, code_page).ok()?;
    Some(with_line_feeds(&storage.encoding.decode_with_bom_removal(&files::read(&Disk, path).ok()?).0))
}

impl Workspace {
    /// The identities of the document, and of the files in which its project's names may stand.
    fn files_around(&self, document: &Document) -> IndexSet<PathBuf> {
        let live = &self.home(document).live;
        let mut paths = IndexSet::from([document.path.clone()]);
        paths.extend(live.loose_files().map(Path::to_owned));
        paths.extend(live.imports().map(|name| files::identity(&Disk, Path::new(name))));
        if !document.path.is_absolute() {
            return paths;
        }
        let is_test = |file: &Path| language_of(file) == Language::Test;
        let root =
            live.project.manifest.file.as_deref().map(|file| files::identity(&Disk, files::folder_of(file)));
        let folder = files::folder_of(&document.path);
        let tests = match &root {
            // The user heard of the odd files when the project was loaded.
            Some(root) => {
                files::search(&Disk, root, &is_test, &mut PassedOver::default()).unwrap_or_default()
            }
            None => Disk.list(folder).into_iter().flatten().map(|entry| entry.path).collect(),
        };
        paths.extend(tests.iter().filter(|file| is_test(file)).map(|file| files::identity(&Disk, file)));
        // A new file may join the project when it is saved.
        let nearby =
            self.documents.values().filter(|other| other.path.starts_with(root.as_deref().unwrap_or(folder)));
        paths.extend(nearby.filter(|other| !Disk.exists(&other.path)).map(|other| other.path.clone()));
        paths
    }

    /// Shows `visit` each of those files, with the editor's text for those that are open.
    fn each_file(&self, document: &Document, mut visit: impl FnMut(&lsp_types::Uri, &Outline)) {
        let (project, buffers) = (self.project(document), buffers(&self.documents, document));
        let open = self.documents.values().chain([document]).map(|open| (&open.path, open));
        let open: HashMap<_, _> = open.collect();
        for path in self.files_around(document) {
            let (uri, text) = match open.get(&path) {
                Some(open) => (Some(open.uri.clone()), Some(open.text.plain.clone())),
                None => (uri_of(&path, &document.uri), as_in_editor(&path, project.code_page)),
            };
            let (Some(uri), Some(text)) = (uri, text) else { continue };
            let mut source = Source::new(files::short_name(&buffers, &path), text);
            if files::is_dialect(&path) {
                source = project.with_imports(&buffers, &path, &source);
            }
            visit(&uri, &Outline::new(&source, language_of(&path), &project.environment));
        }
    }

    /// Every use of the name at a place, each with whether it is a definition.
    fn uses(&self, at: &TextDocumentPositionParams) -> Option<Vec<(Location, bool)>> {
        let (document, outline, at) = self.place(at)?;
        let (symbol, mut uses) = (&outline.at(at)?.symbol, Vec::new());
        let mut templates = HashMap::new();
        let mut gather = |uri: &lsp_types::Uri, outline: &Outline| {
            templates.extend(outline.templates_of_scripts.iter().cloned());
            for found in &outline.occurrences {
                let may_be_it = match (&found.symbol, symbol) {
                    (Symbol::Local { name, .. }, Symbol::Local { name: wanted, .. }) => name == wanted,
                    _ => found.symbol.fits(symbol),
                };
                if may_be_it {
                    uses.push((Location::new(uri.clone(), range(outline.source, found.span)), found.clone()));
                }
            }
        };
        if let Symbol::Private(_) = symbol {
            gather(&document.uri, &outline)
        } else {
            self.each_file(document, gather)
        }
        // The scripts of one template share the declarations of their locals.
        let declarer = |symbol: &Symbol| match symbol {
            Symbol::Local { script, .. } => Some(templates.get(script).unwrap_or(script).clone()),
            _ => None,
        };
        uses.retain(|(_, found)| declarer(&found.symbol) == declarer(symbol));
        Some(uses.into_iter().map(|(place, found)| (place, found.defines.is_some())).collect())
    }

    pub(super) fn definition(&self, asked: &GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
        let uses = self.uses(&asked.text_document_position_params)?;
        Some(Vec::from_iter(uses.into_iter().filter(|(_, defines)| *defines).map(|(place, _)| place)).into())
    }

    pub(super) fn references(&self, asked: &ReferenceParams) -> Option<Vec<Location>> {
        let uses = self.uses(&asked.text_document_position)?.into_iter();
        Some(
            uses.filter(|(_, defines)| asked.context.include_declaration || !defines)
                .map(|(place, _)| place)
                .collect(),
        )
    }

    pub(super) fn prepare_rename(&self, at: &TextDocumentPositionParams) -> Option<PrepareRenameResponse> {
        let (document, outline, offset) = self.place(at)?;
        let is_ours = self.uses(at)?.iter().any(|(_, defines)| *defines);
        outline
            .at(offset)
            .filter(|_| is_ours)
            .map(|found| PrepareRenameResponse::Range(range(&document.source, found.span)))
    }

    pub(super) fn rename(
        &self,
        RenameParams { text_document_position: at, new_name, .. }: &RenameParams,
    ) -> Result<WorkspaceEdit, String> {
        let ((document, ..), uses) = self.place(at).zip(self.uses(at)).ok_or("there is no name here")?;
        if !uses.iter().any(|(_, defines)| *defines) {
            return Err("this name is not defined in the project's own files".to_owned());
        }
        let is_keyword = [false, true]
            .into_iter()
            .flat_map(syntax::keywords)
            .any(|keyword| keyword.eq_ignore_ascii_case(new_name));
        if crate::base::name::spelling(new_name) != *new_name || is_keyword {
            return Err(format!("`{new_name}` is not a plain name"));
        }
        let environment = &self.project(document).environment;
        let mut is_taken = environment.functions().named(new_name).is_some();
        let mut is_same = false;
        self.each_file(document, |uri, outline| {
            let renamed = uses.iter().filter(|(place, _)| place.uri == *uri).map(|(place, _)| place.range);
            let renamed = HashSet::<Range>::from_iter(renamed);
            for found in outline
                .occurrences
                .iter()
                .filter(|found| outline.source.slice(found.span).eq_ignore_ascii_case(new_name))
            {
                // Only its case changes, or else the name means something else in a file that would get it.
                if renamed.contains(&range(outline.source, found.span)) {
                    is_same = true;
                } else {
                    is_taken |= !renamed.is_empty();
                }
            }
        });
        if !is_same && (is_taken || environment.global(new_name).is_some() || environment.has_id(new_name)) {
            return Err(format!("`{new_name}` is taken"));
        }
        #[expect(clippy::mutable_key_type, reason = "the protocol's type has URIs for keys")]
        let mut changes = HashMap::<_, Vec<_>>::new();
        for (place, _) in uses {
            changes.entry(place.uri).or_default().push(TextEdit::new(place.range, new_name.clone()));
        }
        Ok(WorkspaceEdit::new(changes))
    }
}
