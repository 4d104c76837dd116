//! Paths as people and CI services want them, and those of files that are still to be written.

use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::LazyLock;

use super::Disk;
use crate::tools::project::files::identity;
use crate::tools::project::manifest;

/// Windows gives `\\?\C:\a` as the canonical path of `C:\a`, and `\\?\UNC\server\share` for `\\server\share`.
/// The standard library puts the prefix back where a path is too long to do without.
pub(super) fn in_ordinary_form(canonical: PathBuf) -> PathBuf {
    let mut parts = canonical.components();
    let Some(Component::Prefix(prefix)) = parts.next() else { return canonical };
    let root = match prefix.kind() {
        Prefix::VerbatimDisk(drive) => format!(r"{}:\", char::from(drive)),
        Prefix::VerbatimUNC(server, share) => format!(r"\\{}\{}\", server.display(), share.display()),
        _ => return canonical,
    };
    Path::new(&root).join(parts.as_path())
}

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

#[cfg(all(test, windows))]
mod tests {
    use super::*;

    #[test]
    fn a_canonical_path_loses_its_prefix_if_it_has_an_ordinary_form() {
        let ordinary = |path: &str| in_ordinary_form(path.into()).display().to_string();
        assert_eq!(ordinary(r"\\?\C:\mods\a.esp"), r"C:\mods\a.esp");
        assert_eq!(ordinary(r"\\?\C:\"), r"C:\");
        assert_eq!(ordinary(r"\\?\UNC\server\share\a.esp"), r"\\server\share\a.esp");
        assert_eq!(ordinary(r"\\?\Volume{1}\a.esp"), r"\\?\Volume{1}\a.esp");
    }
}
