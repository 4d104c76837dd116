//! All that a project asks of the place where its files are: a disk, an editor's buffers or memory.

mod buffers;
#[cfg(any(test, feature = "playground"))]
mod memory;

use std::io;
use std::path::{Path, PathBuf};

pub(crate) use buffers::Buffers;
#[cfg(any(test, feature = "playground"))]
pub(crate) use memory::Memory;

/// It only reads. A relative path starts at the working folder, which is the canonical form of `.`.
pub(crate) trait FileSystem {
    /// The first `most` bytes of a file, or all of a shorter one. The rest costs nothing.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>>;

    /// What `path` leads to, through any links.
    fn kind(&self, path: &Path) -> Option<FileKind>;

    /// What is directly in `folder`, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>>;

    /// The one absolute path of what `path` leads to, if that exists.
    fn canonical(&self, path: &Path) -> Option<PathBuf>;

    /// Where `path` points, if it is a symbolic link.
    fn link_target(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    /// Where the user has this folder, if there is a user.
    fn user_folder(&self, _folder: UserFolder) -> Option<PathBuf> {
        None
    }

    fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_some()
    }

    fn is_file(&self, path: &Path) -> bool {
        matches!(self.kind(path), Some(FileKind::File { .. }))
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    File {
        length: u64,
    },
    Folder,
    /// A pipe or a device.
    Special,
}

pub(crate) struct FolderEntry {
    /// The folder as it was named, and then the entry's name.
    pub(crate) path: PathBuf,
    pub(crate) kind: EntryKind,
}

/// What a listing tells of an entry, without following a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EntryKind {
    /// Also a pipe or a device.
    File,
    Folder,
    Link,
}

/// The folders in which OpenMW may keep its settings.
#[derive(Clone, Copy)]
pub(crate) enum UserFolder {
    Home,
    Documents,
    Preferences,
    Data,
}
