//! The real file system.

mod names;
mod wildcards;
mod writing;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::tools::project::file_system::{EntryKind, FileKind, FolderEntry, UserFolder};
use crate::tools::project::{FileSystem, files};
pub(super) use names::{from_repository, future_identity, is_null_device};
pub(super) use wildcards::expand_wildcards;
pub(super) use writing::{Durability, make_folder_for, rewrite_plugin, rewrite_source, write_atomically};

/// The file `-` is standard input.
pub(super) struct Disk;

impl FileSystem for Disk {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if files::is_standard_input(path) {
            io::stdin().take(most).read_to_end(&mut bytes)?;
        } else {
            let file = fs::File::open(path)?;
            // A plain `reserve` would abort if memory is short.
            bytes.try_reserve_exact(file.metadata()?.len().min(most) as usize)?;
            file.take(most).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let metadata = fs::metadata(path).ok()?;
        Some(if metadata.is_file() {
            FileKind::File { length: metadata.len() }
        } else if metadata.is_dir() {
            FileKind::Folder
        } else {
            FileKind::Special
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = match entry.file_type() {
                Ok(found) if found.is_symlink() => EntryKind::Link,
                Ok(found) if found.is_dir() => EntryKind::Folder,
                // An entry that cannot be examined fails when it is read, and does not hide the others.
                _ => EntryKind::File,
            };
            entries.push(FolderEntry { path: entry.path(), kind });
        }
        Ok(entries)
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok().map(files::in_ordinary_form)
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        fs::read_link(path).ok()
    }

    fn user_folder(&self, folder: UserFolder) -> Option<PathBuf> {
        match folder {
            UserFolder::Home => dirs::home_dir(),
            UserFolder::Documents => dirs::document_dir(),
            UserFolder::Preferences => dirs::preference_dir(),
            UserFolder::Data => dirs::data_dir(),
        }
    }
}
