//! The project that a document belongs to, and keeping that in step with the disk.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::stamps::StampedDisk;
use crate::cli::disk::Disk;
use crate::cli::settings::Settings;
use crate::cli::test::add_plugins_beside;
use crate::tools::project::file_system::Buffers;
use crate::tools::project::{Failure, FileSystem, Game, LiveProject, Manifest, files, manifest};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Address {
    /// For a document that is no file. It sees no other.
    Nowhere,
    /// The folder of a `scrib.toml`.
    Project(PathBuf),
    /// A script without a project sees the scripts beside it.
    Folder(PathBuf),
    /// For a test to which `scrib test` gives other sources than a project's.
    Tests { folder: PathBuf, sources: Vec<PathBuf> },
}

pub(super) struct Home {
    pub(super) live: LiveProject,
    /// What `scrib.toml` and the plugins were read through.
    disk: StampedDisk,
    /// The identities of those files.
    pub(super) files_read_once: HashSet<PathBuf>,
    /// Why `scrib.toml` or the plugins could not be used.
    failure: Option<String>,
    /// The problems that the user has heard of, and that are still there.
    reported: Vec<String>,
    pub(super) freshness: Freshness,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Freshness {
    Fresh,
    /// Anything on the disk may have changed.
    Doubtful,
    /// One of `files_read_once` has changed, even if its length and its date do not show it.
    Outdated,
}

impl Address {
    pub(super) fn of(file: &Path) -> Address {
        if !file.is_absolute() {
            return Address::Nowhere;
        }
        let folder = files::folder_of(file).to_owned();
        if files::has_extension(file, &[files::TEST_EXTENSION])
            && let Ok(Some(sources)) = other_sources_of_test(file)
        {
            return Address::Tests { folder, sources };
        }
        match folder.ancestors().find(|above| Disk.is_file(&above.join(manifest::FILE_NAME))) {
            Some(root) => Address::Project(root.to_owned()),
            None => Address::Folder(folder),
        }
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        match self {
            Address::Nowhere => None,
            Address::Project(folder) | Address::Folder(folder) | Address::Tests { folder, .. } => {
                Some(folder)
            }
        }
    }

    fn manifest(&self, disk: &StampedDisk) -> Result<Manifest, Failure> {
        match self {
            Address::Nowhere => Ok(Manifest::default()),
            Address::Project(root) => Manifest::find(disk, root),
            Address::Folder(folder) => Ok(Manifest { sources: scripts_in(folder), ..Manifest::default() }),
            Address::Tests { folder, sources } => {
                Ok(Manifest { sources: sources.clone(), ..nearest_manifest(disk, folder)? })
            }
        }
    }
}

/// The folder of a file that was never saved need not exist.
fn nearest_manifest(fs: &dyn FileSystem, folder: &Path) -> Result<Manifest, Failure> {
    Manifest::find(fs, folder.ancestors().find(|above| fs.is_folder(above)).unwrap_or(folder))
}

fn other_sources_of_test(test: &Path) -> Result<Option<Vec<PathBuf>>, Failure> {
    let folder = files::folder_of(test);
    let mut manifest = nearest_manifest(&Disk, folder)?;
    let usual = manifest.sources.len();
    if manifest.file.is_none() {
        manifest.sources.push(folder.to_owned());
    }
    if !files::plugins_in(&Disk, folder).is_empty() {
        add_plugins_beside(&[test.to_owned()], &mut manifest, &Settings::default())?;
    }
    Ok((manifest.sources.len() > usual).then_some(manifest.sources))
}

fn scripts_in(folder: &Path) -> Vec<PathBuf> {
    let paths = Disk.list(folder).unwrap_or_default().into_iter().map(|entry| entry.path);
    let mut scripts =
        Vec::from_iter(paths.filter(|file| Disk.is_file(file) && files::is_source(&Disk, file)));
    scripts.sort();
    scripts
}

impl Home {
    /// If `scrib.toml` or a plugin cannot be used, the loose files still see each other until it is mended.
    pub(super) fn load(address: &Address, game: Option<Game>, buffers: &Buffers) -> Home {
        let (disk, mut failure) = (StampedDisk::default(), None);
        let mut manifest = address.manifest(&disk).unwrap_or_else(|cause| {
            failure = Some(cause.to_string());
            Manifest { sources: Vec::from_iter(address.folder().map(Path::to_owned)), ..Manifest::default() }
        });
        manifest.game = game.unwrap_or(manifest.game);
        let live = LiveProject::load(&disk, buffers, &manifest).unwrap_or_else(|cause| {
            failure = Some(cause.to_string());
            let Manifest { file, game, mut sources, mut declarations, .. } = manifest;
            sources.retain(|path| !files::is_read_as_plugin(path));
            declarations.retain(|path| !files::is_read_as_plugin(path));
            let loose = Manifest { file, game, sources, declarations, ..Manifest::default() };
            LiveProject::load(&disk, buffers, &loose).expect("only plugins and settings can make a load fail")
        });
        let files_read_once = disk.files();
        Home { live, disk, files_read_once, failure, reported: Vec::new(), freshness: Freshness::Fresh }
    }

    /// Reads the plugins again only if one of them, or a setting, has changed.
    pub(super) fn refresh(&mut self, address: &Address, game: Option<Game>, buffers: &Buffers) {
        if self.freshness == Freshness::Outdated
            || self.freshness == Freshness::Doubtful && self.disk.has_changed()
        {
            *self =
                Home { reported: std::mem::take(&mut self.reported), ..Home::load(address, game, buffers) };
        } else if self.freshness == Freshness::Doubtful {
            if let Address::Folder(folder) = address {
                self.live.project.manifest.sources = scripts_in(folder);
            }
            self.live.rescan(buffers);
            self.freshness = Freshness::Fresh;
        }
    }

    /// Each is given once, unless it goes away and comes back.
    pub(super) fn new_problems(&mut self) -> Vec<String> {
        let all = Vec::from_iter(self.failure.iter().chain(&self.live.problems).cloned());
        let reported: HashSet<_> = std::mem::replace(&mut self.reported, all).into_iter().collect();
        self.reported.iter().filter(|problem| !reported.contains(*problem)).cloned().collect()
    }

    /// The folders in which masters are looked for.
    pub(super) fn data_folders(&self) -> Vec<PathBuf> {
        self.disk.folders()
    }
}
