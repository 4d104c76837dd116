//! Paths as they are compared, shown, and made from ids.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf, Prefix};

use crate::tools::project::FileSystem;

/// The same for every path that leads to one file.
pub(crate) fn identity(fs: &dyn FileSystem, path: &Path) -> PathBuf {
    fs.canonical(path).unwrap_or_else(|| path.to_owned())
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A short way to `absolute`, for messages.
pub(in crate::tools::project) fn from_working_folder(fs: &dyn FileSystem, absolute: &Path) -> PathBuf {
    let here = identity(fs, Path::new("."));
    match (absolute.strip_prefix(&here), here.strip_prefix(absolute)) {
        (Ok(below), _) => below.to_owned(),
        (_, Ok(above)) => above.components().map(|_| Component::ParentDir).collect(),
        _ => absolute.to_owned(),
    }
}

/// The one name that a file has in messages, however it was reached.
pub(crate) fn short_name(fs: &dyn FileSystem, path: &Path) -> String {
    from_working_folder(fs, &identity(fs, path)).display().to_string()
}

pub(crate) fn with_slashes(path: &Path) -> String {
    in_ordinary_form(path.to_owned()).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Windows gives `\\?\C:\a` as the canonical path of `C:\a`, and `\\?\UNC\server\share` for `\\server\share`.
/// The standard library puts the prefix back where a path is too long to do without.
pub(crate) fn in_ordinary_form(path: PathBuf) -> PathBuf {
    let mut parts = path.components();
    let Some(Component::Prefix(prefix)) = parts.next() else { return path };
    let root = match prefix.kind() {
        Prefix::VerbatimDisk(drive) => format!(r"{}:\", char::from(drive)),
        Prefix::VerbatimUNC(server, share) => format!(r"\\{}\{}\", server.display(), share.display()),
        _ => return path,
    };
    Path::new(&root).join(parts.as_path())
}

/// A `file:` URI for an absolute path, and a relative one for any other.
pub(crate) fn uri_of(path: &Path) -> String {
    let slashed = with_slashes(path);
    if path.is_absolute() { file_uri(&slashed) } else { escaped_for_uri(&slashed) }
}

/// For `/mods`, `C:/mods` or `//server/mods`.
fn file_uri(absolute: &str) -> String {
    if absolute.starts_with("//") {
        return format!("file:{}", escaped_for_uri(absolute));
    }
    match absolute.split_once(':').filter(|_| !absolute.starts_with('/')) {
        Some((drive, rest)) => format!("file:///{drive}:{}", escaped_for_uri(rest)),
        None => format!("file://{}", escaped_for_uri(absolute)),
    }
}

fn escaped_for_uri(path: &str) -> String {
    let mut escaped = String::new();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            escaped.push(char::from(byte));
        } else {
            escaped += &format!("%{byte:02X}");
        }
    }
    escaped
}

/// How often each file name has been given out, so that no script overwrites another's output.
#[derive(Default)]
pub(crate) struct Stems(HashMap<String, usize>);

impl Stems {
    pub(crate) fn claim(&mut self, folder: &Path, id: &str, extension: &str) -> PathBuf {
        let stem = file_stem_for(id);
        let uses = self.0.entry(stem.clone()).or_default();
        *uses += 1;
        let suffix = if *uses == 1 { String::new() } else { format!("~{uses}") };
        folder.join(format!("{stem}{suffix}.{extension}"))
    }
}

/// A file name for a script's id, which stays inside its folder and is valid on every system.
pub(crate) fn file_stem_for(id: &str) -> String {
    /// File systems allow 255 bytes, and an extension must follow.
    const LONGEST: usize = 200;
    const WINDOWS_DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let safe = |c: char| if c.is_alphanumeric() || "-_'".contains(c) { c } else { '_' };
    let mut stem: String = id.to_lowercase().chars().map(safe).collect();
    stem.truncate(stem.floor_char_boundary(LONGEST));
    if stem.is_empty() || WINDOWS_DEVICES.contains(&stem.trim_end_matches(char::is_numeric)) {
        stem.push('_');
    }
    stem
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uri_keeps_the_drive_or_the_server() {
        assert_eq!(file_uri("C:/my mods/a"), "file:///C:/my%20mods/a");
        assert_eq!(file_uri("//server/share/a"), "file://server/share/a");
        assert_eq!(file_uri("/c:/[a]"), "file:///c%3A/%5Ba%5D");
    }

    #[cfg(windows)]
    #[test]
    fn a_canonical_path_loses_its_prefix_if_it_has_an_ordinary_form() {
        let ordinary = |path: &str| in_ordinary_form(path.into()).display().to_string();
        assert_eq!(ordinary(r"\\?\C:\mods\a.esp"), r"C:\mods\a.esp");
        assert_eq!(ordinary(r"\\?\C:\"), r"C:\");
        assert_eq!(ordinary(r"\\?\UNC\server\share\a.esp"), r"\\server\share\a.esp");
        assert_eq!(ordinary(r"\\?\Volume{1}\a.esp"), r"\\?\Volume{1}\a.esp");
        assert_eq!(uri_of(Path::new(r"\\?\C:\my mods\a")), "file:///C:/my%20mods/a");
    }

    #[test]
    fn an_id_never_makes_a_path_or_a_device() {
        let stems = ["Gate", "../../etc/x", r"C:\x", "", "NUL", "com1", "a.b c"].map(file_stem_for);
        assert_eq!(stems, ["gate", "______etc_x", "c__x", "_", "nul_", "com1_", "a_b_c"]);
        assert_eq!(file_stem_for(&"é".repeat(300)).len(), 200);
    }
}
