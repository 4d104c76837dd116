//! The editor's unsaved texts, laid over another file system.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{FileKind, FileSystem, FolderEntry, UserFolder};
use crate::tools::project::files;

pub(crate) struct Buffers<'a> {
    /// By the identities of their files, which need not exist below.
    pub(crate) texts: HashMap<&'a Path, &'a str>,
    pub(crate) below: &'a dyn FileSystem,
}

impl Buffers<'_> {
    pub(crate) fn text(&self, path: &Path) -> Option<&str> {
        self.texts.get(self.canonical(path)?.as_path()).copied()
    }
}

impl FileSystem for Buffers<'_> {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let Some(text) = self.text(path) else { return self.below.read(path, most) };
        let mut bytes = text.as_bytes().to_vec();
        bytes.truncate(most.try_into().unwrap_or(usize::MAX));
        Ok(bytes)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        match self.text(path) {
            Some(text) => Some(FileKind::File { length: text.len() as u64 }),
            None => self.below.kind(path),
        }
    }

    /// A buffer is not listed until it is saved.
    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        self.below.list(folder)
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        self.below.canonical(path).or_else(|| {
            let in_folder = self.below.canonical(files::folder_of(path)).zip(path.file_name());
            let mut ways =
                [path.to_owned()].into_iter().chain(in_folder.map(|(folder, name)| folder.join(name)));
            ways.find(|unsaved| self.texts.contains_key(unsaved.as_path()))
        })
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        self.below.link_target(path)
    }

    fn user_folder(&self, folder: UserFolder) -> Option<PathBuf> {
        self.below.user_folder(folder)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::project::file_system::Memory;

    #[test]
    fn a_buffer_hides_its_file_by_any_path_and_needs_none() {
        let below = Memory::from_iter([("mod/open.scrib", "saved"), ("mod/closed.scrib", "closed")]);
        let texts = [(Path::new("/mod/open.scrib"), "typed"), (Path::new("/mod/new.scrib"), "new")];
        let buffers = Buffers { texts: texts.into(), below: &below };
        let read = |path: &str| files::read_text(&buffers, Path::new(path)).unwrap();
        assert_eq!(read("mod/../mod/open.scrib"), "typed");
        assert_eq!(read("mod/closed.scrib"), "closed");
        assert_eq!(read("mod/new.scrib"), "new");
        assert!(buffers.is_file(Path::new("/mod/new.scrib")));
        assert_eq!(buffers.read(Path::new("/mod/open.scrib"), 2).unwrap(), b"ty");
    }
}
