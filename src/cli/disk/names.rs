//! Paths as people and CI services want them, and those of files that are still to be written.

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use super::Disk;
use crate::tools::project::files::identity;
use crate::tools::project::manifest;

/// Whether what is written there is thrown away.
pub(crate) fn is_null_device(path: &Path) -> bool {
    if cfg!(windows) { path.as_os_str().eq_ignore_ascii_case("nul") } else { path == Path::new("/dev/null") }
}

/// Like [`identity`], for a file that is still to be written, perhaps in folders that are still to be made.
pub(crate) fn future_identity(path: &Path) -> PathBuf {
    let mut resolved = identity(&Disk, Path::new("."));
    for part in path.components() {
        if part == Component::ParentDir {
            resolved.pop();
        } else {
            resolved = identity(&Disk, &resolved.join(part));
        }
    }
    resolved
}

/// The way to a file from the top of the repository, where CI services look for it whatever the working folder was.
/// A file outside the repository keeps its path.
pub(crate) fn from_repository(path: &Path) -> PathBuf {
    static TOP: LazyLock<Option<PathBuf>> = LazyLock::new(repository_top);
    let absolute = identity(&Disk, path);
    TOP.as_ref().and_then(|top| absolute.strip_prefix(top).ok()).unwrap_or(path).to_owned()
}

fn repository_top() -> Option<PathBuf> {
    let here = identity(&Disk, Path::new("."));
    let holding = |name: &str| here.ancestors().find(|folder| folder.join(name).exists()).map(Path::to_owned);
    // GitHub's checkout leaves no `.git` on a runner that has no Git.
    let workspace = std::env::var_os("GITHUB_WORKSPACE").map(|folder| identity(&Disk, Path::new(&folder)));
    holding(".git")
        .or(workspace.filter(|folder| here.starts_with(folder)))
        .or_else(|| holding(manifest::FILE_NAME))
}
