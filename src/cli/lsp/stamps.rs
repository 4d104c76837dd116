//! Remembers what was read from the disk, to tell later whether reading it again would give something else.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::cli::disk::{Disk, future_identity};
use crate::tools::project::file_system::{FileKind, FolderEntry, UserFolder};
use crate::tools::project::{FileSystem, files};

/// The disk, with a note of each path that it is asked about.
#[derive(Default)]
pub(super) struct StampedDisk {
    files: RefCell<HashMap<PathBuf, Stamp>>,
    /// A folder is listed in search of masters, so only its plugins matter.
    folders: RefCell<HashMap<PathBuf, BTreeSet<PathBuf>>>,
}

#[derive(PartialEq)]
struct Stamp {
    kind: Option<FileKind>,
    /// Not of a folder, whose date changes with every file that is saved in it.
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(path: &Path) -> Stamp {
        let metadata = path.metadata().ok().filter(|metadata| !metadata.is_dir());
        Stamp { kind: Disk.kind(path), modified: metadata.and_then(|metadata| metadata.modified().ok()) }
    }
}

fn plugins_in(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = Disk.list(folder).unwrap_or_default().into_iter().map(|entry| entry.path);
    paths.filter(|path| files::is_read_as_plugin(path)).collect()
}

impl StampedDisk {
    fn note(&self, path: &Path) {
        self.files.borrow_mut().entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
    }

    pub(super) fn has_changed(&self) -> bool {
        self.files.borrow().iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
            || self.folders.borrow().iter().any(|(folder, plugins)| plugins_in(folder) != *plugins)
    }

    /// The identities of the files that were read.
    pub(super) fn files(&self) -> HashSet<PathBuf> {
        let mut identities = HashSet::new();
        for (path, stamp) in self.files.borrow().iter() {
            identities.extend(stamp.modified.map(|_| future_identity(path)));
        }
        identities
    }

    /// The identities of the folders that were listed.
    pub(super) fn folders(&self) -> Vec<PathBuf> {
        self.folders.borrow().keys().map(|folder| future_identity(folder)).collect()
    }
}

impl FileSystem for StampedDisk {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        self.note(path);
        Disk.read(path, most)
    }

    /// A loose file that is named in `sources` is asked about too, but a change in it is no reason to read plugins.
    fn kind(&self, path: &Path) -> Option<FileKind> {
        let kind = Disk.kind(path);
        if !matches!(kind, Some(FileKind::File { .. })) {
            self.note(path);
        }
        kind
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        self.folders.borrow_mut().entry(folder.to_owned()).or_insert_with(|| plugins_in(folder));
        Disk.list(folder)
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        Disk.canonical(path)
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        Disk.link_target(path)
    }

    fn user_folder(&self, folder: UserFolder) -> Option<PathBuf> {
        Disk.user_folder(folder)
    }
}
