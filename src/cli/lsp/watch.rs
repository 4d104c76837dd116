//! Asks the editor to tell of changes on the disk, and takes in what it tells.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use lsp_types::{DidChangeWatchedFilesParams, Uri};
use serde_json::{Value, json};

use super::home::{Address, Freshness, Home};
use super::uri;
use super::workspace::Workspace;
use crate::cli::disk::{Disk, future_identity};
use crate::tools::project::{FileSystem, files};

/// Everything is watched, since a folder that is renamed or deleted may be reported without its files, and since a
/// pattern would miss `MOD.ESP`.
const ALL_BELOW: &str = "**/*";
const DIRECTLY_IN: &str = "*";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Watched {
    folder: PathBuf,
    pattern: &'static str,
}

impl Watched {
    fn covers(&self, other: &Watched) -> bool {
        self == other || self.pattern == ALL_BELOW && other.folder.starts_with(&self.folder)
    }
}

impl Workspace {
    pub(super) fn watch_workspace(&mut self) {
        let folders = self.client.folders.iter().filter_map(uri::path_of);
        self.watched.extend(folders.map(|folder| Watched { folder, pattern: ALL_BELOW }));
        self.register(vec![json!({ "globPattern": ALL_BELOW })]);
    }

    /// A project's masters, and even the project itself, may lie outside the editor's workspace.
    pub(super) fn watch_home(&mut self, address: &Address) {
        if !self.client.can_watch {
            return;
        }
        let mut watchers = Vec::new();
        for wanted in folders_of(address, &self.homes[address]) {
            if !self.watched.iter().any(|watched| watched.covers(&wanted)) {
                watchers.push(json!({ "globPattern": self.pattern_for(&wanted) }));
                self.watched.push(wanted);
            }
        }
        self.register(watchers);
    }

    fn pattern_for(&self, Watched { folder, pattern }: &Watched) -> Value {
        if self.client.has_relative_patterns {
            return json!({ "baseUri": files::uri_of(folder), "pattern": pattern });
        }
        // The protocol has no way to quote a pattern's own marks, but `?` fits each of them.
        format!("{}/{pattern}", files::with_slashes(folder).replace(['[', ']', '{', '}', '*'], "?")).into()
    }

    fn register(&mut self, watchers: Vec<Value>) {
        if self.client.can_watch && !watchers.is_empty() {
            let registration = json!({
                "id": format!("watchers {}", self.requests_sent),
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": { "watchers": watchers },
            });
            self.ask("client/registerCapability", json!({ "registrations": [registration] }));
        }
    }

    pub(super) fn hear_of_changes(&mut self, changed: DidChangeWatchedFilesParams) {
        changed.changes.iter().for_each(|change| self.hear_of_change(&change.uri));
    }

    fn hear_of_change(&mut self, uri: &Uri) {
        let Some(path) = uri::path_of(uri).filter(|path| !path.iter().any(|part| part == ".git")) else {
            return;
        };
        let mut matters = may_be_input(&path);
        for home in self.homes.values_mut() {
            matters |= home.live.has_member(&path);
            if home.files_read_once.contains(&path) {
                (home.freshness, matters) = (Freshness::Outdated, true);
            }
        }
        if matters {
            self.doubt_disk();
        }
    }
}

/// What is gone may have been a folder.
fn may_be_input(path: &Path) -> bool {
    !Disk.is_file(path)
        || files::is_source(&Disk, path)
        || files::is_read_as_plugin(path)
        || files::has_extension(path, &["toml", "cfg"])
}

/// With those that are watched whole first, since they cover most of the others.
fn folders_of(address: &Address, home: &Home) -> Vec<Watched> {
    let manifest = &home.live.project.manifest;
    let named = Vec::from_iter(
        manifest.sources.iter().chain(&manifest.declarations).map(|path| future_identity(path)),
    );
    let mut whole = BTreeSet::from_iter(named.iter().filter(|path| Disk.is_folder(path)).cloned());
    let mut shallow = BTreeSet::from_iter(home.data_folders());
    match address {
        Address::Project(root) => _ = whole.insert(root.clone()),
        other => shallow.extend(other.folder().map(Path::to_owned)),
    }
    let imports =
        BTreeSet::from_iter(home.live.imports()).into_iter().map(|name| future_identity(Path::new(name)));
    let files = named
        .into_iter()
        .filter(|path| !Disk.is_folder(path))
        .chain(imports)
        .chain(home.files_read_once.clone());
    shallow.extend(files.map(|file| files::folder_of(&file).to_owned()));
    let whole = whole.into_iter().map(|folder| Watched { folder, pattern: ALL_BELOW });
    whole.chain(shallow.into_iter().map(|folder| Watched { folder, pattern: DIRECTLY_IN })).collect()
}
