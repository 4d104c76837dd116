//! Searches a folder and those below it, through links too.

use std::collections::{HashSet, VecDeque};
use std::path::{Component, Path, PathBuf};

use super::{identity, is_hidden, probe, why_unsupported};
use crate::tools::project::file_system::{EntryKind, FolderEntry};
use crate::tools::project::{Failure, FileSystem, PassedOver};

/// The path itself, or the wanted files below it, each once and in order of name. Hidden folders are left out.
pub(crate) fn search(
    fs: &dyn FileSystem,
    path: &Path,
    wanted: &dyn Fn(&Path) -> bool,
    passed_over: &mut PassedOver,
) -> Result<Vec<PathBuf>, Failure> {
    search_except(fs, path, None, wanted, passed_over)
}

/// Like [`search`], without the folder `left_out`.
pub(super) fn search_except(
    fs: &dyn FileSystem,
    path: &Path,
    left_out: Option<&Path>,
    wanted: &dyn Fn(&Path) -> bool,
    passed_over: &mut PassedOver,
) -> Result<Vec<PathBuf>, Failure> {
    if !fs.is_folder(path) {
        passed_over.require(fs, path);
        return Ok(vec![path.to_owned()]);
    }
    let mut search = Search {
        fs,
        left_out,
        wanted,
        passed_over,
        seen: HashSet::new(),
        links: VecDeque::new(),
        found: Vec::new(),
    };
    search.walk(path)?;
    // Links come last, so that a file which has a path without one is known by that path.
    let root = identity(fs, path);
    while let Some(link) = search.links.pop_front() {
        search.follow(&link, &root)?;
    }
    search.found.sort();
    Ok(search.found)
}

struct Search<'a> {
    fs: &'a dyn FileSystem,
    left_out: Option<&'a Path>,
    wanted: &'a dyn Fn(&Path) -> bool,
    passed_over: &'a mut PassedOver,
    /// The identities of the folders entered and the files found. This is what ends a loop of links.
    seen: HashSet<PathBuf>,
    /// The links that are still to be followed.
    links: VecDeque<PathBuf>,
    found: Vec<PathBuf>,
}

impl Search<'_> {
    /// Goes depth first and in order of name, and puts the links aside.
    fn walk(&mut self, folder: &Path) -> Result<(), Failure> {
        self.seen.insert(identity(self.fs, folder));
        let mut pending = self.entries_last_first(folder)?;
        while let Some(FolderEntry { path, kind }) = pending.pop() {
            match kind {
                EntryKind::Link => self.links.push_back(path),
                EntryKind::Folder => {
                    if self.seen.insert(identity(self.fs, &path)) {
                        pending.extend(self.entries_last_first(&path)?);
                    }
                }
                EntryKind::File => self.visit_file(&path)?,
            }
        }
        Ok(())
    }

    /// Those that are to be searched.
    fn entries_last_first(&mut self, folder: &Path) -> Result<Vec<FolderEntry>, Failure> {
        let mut entries = match self.fs.list(folder) {
            Ok(entries) => entries,
            Err(error) => {
                let path = without_dots(folder);
                self.passed_over.unreadable(self.fs, &path, Failure::on("read", &path, error))?;
                Vec::new()
            }
        };
        entries.retain(|entry| !is_hidden(&entry.path) && Some(entry.path.as_path()) != self.left_out);
        entries.sort_by(|a, b| b.path.file_name().cmp(&a.path.file_name()));
        Ok(entries)
    }

    fn follow(&mut self, link: &Path, root: &Path) -> Result<(), Failure> {
        if !self.fs.is_folder(link) {
            return self.visit_file(link);
        }
        let target = identity(self.fs, link);
        if self.seen.contains(&target) {
            return Ok(());
        }
        if root.starts_with(&target) {
            self.passed_over.unsupported(
                self.fs,
                &without_dots(link),
                "it is a link to a folder above this one",
            );
            return Ok(());
        }
        self.walk(link)
    }

    fn visit_file(&mut self, path: &Path) -> Result<(), Failure> {
        let file = without_dots(path);
        // A broken link without an extension may have led to a folder of scripts.
        let may_be_lost_folder = file.extension().is_none() && !self.fs.exists(&file);
        if !may_be_lost_folder && !(self.wanted)(&file) {
            if let Some(cause) = why_unsupported(self.fs, &file) {
                self.passed_over.unsupported(self.fs, &file, cause);
            }
        } else if !self.fs.is_file(&file) {
            // Reading a pipe or a device might never end.
            let not_plain = Failure::on("read", &file, "it is not a plain file");
            self.passed_over.unreadable(self.fs, &file, probe(self.fs, &file).err().unwrap_or(not_plain))?;
        } else if self.seen.insert(identity(self.fs, &file)) {
            self.found.push(file);
        }
        Ok(())
    }
}

/// `./a/./b` as `a/b`.
pub(super) fn without_dots(path: &Path) -> PathBuf {
    let plain: PathBuf = path.components().filter(|&part| part != Component::CurDir).collect();
    if plain.as_os_str().is_empty() { path.to_owned() } else { plain }
}
