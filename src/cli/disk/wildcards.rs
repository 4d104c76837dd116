//! Expanding `*` and `?` in paths, which Windows' shells leave to each program.

use std::path::{Component, Path, PathBuf};

use wildmatch::WildMatch;

use super::Disk;
use crate::tools::project::{Failure, FileSystem};

/// Puts the matches of each pattern in its place, in order of name. A path that exists is no pattern.
pub(crate) fn expand_wildcards(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut all = Vec::new();
    for path in paths {
        if path.components().any(|part| pattern_in(part).is_some()) && !path.exists() {
            all.extend(matches_of(path)?);
        } else {
            all.push(path.clone());
        }
    }
    Ok(all)
}

/// The `?` of the prefix `\\?\` is no wildcard.
fn pattern_in(part: Component<'_>) -> Option<&str> {
    let Component::Normal(name) = part else { return None };
    name.to_str().filter(|name| name.contains(['*', '?']))
}

fn matches_of(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut found = vec![PathBuf::new()];
    for part in path.components() {
        let mut longer = Vec::new();
        for folder in &found {
            match pattern_in(part) {
                Some(pattern) => longer.extend(matches_in(folder, pattern)?),
                None => longer.push(folder.join(part)),
            }
        }
        found = longer;
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    if found.is_empty() { Err(Failure::on("read", path, "no file matches this pattern")) } else { Ok(found) }
}

fn matches_in(folder: &Path, pattern: &str) -> Result<Vec<PathBuf>, Failure> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    if !listed.is_dir() {
        return Ok(Vec::new());
    }
    let entries = Disk.list(listed).map_err(|error| Failure::on("read", listed, error))?;
    // Mods have both `.esp` and `.ESP`.
    let matcher = WildMatch::new_case_insensitive(pattern);
    let mut found = Vec::new();
    for name in entries.iter().filter_map(|entry| entry.path.file_name()) {
        let text = name.to_string_lossy();
        let is_hidden = text.starts_with('.') && !pattern.starts_with('.');
        if matcher.matches(&text) && !is_hidden {
            found.push(folder.join(name));
        }
    }
    found.sort();
    Ok(found)
}
