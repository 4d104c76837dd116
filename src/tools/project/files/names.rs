//! Paths as they are compared, shown, and made from ids.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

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
    without_verbatim_prefix(&path.to_string_lossy()).replace(std::path::MAIN_SEPARATOR, "/")
}

/// Windows starts a canonical path with `\\?\`, and one on the network with `\\?\UNC\`.
fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\UNC\") {
        Some(on_network) => format!(r"\\{on_network}"),
        None => path.trim_start_matches(r"\\?\").to_owned(),
    }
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
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    path.bytes().map(escape).collect()
}

/// How often each file name has been given out, so that no script overwrites another's output.
#[derive(Default)]
pub(crate) struct Stems(HashMap<String, usize>);

impl Stems {
    pub(crate) fn claim(&mut self, folder: &Path, id: &str, extension: &str) -> PathBuf {
        let stem = file_stem_for(id);
        folder.join(match self.0.entry(stem.clone()).and_modify(|uses| *uses += 1).or_insert(1) {
            1 => format!("{stem}.{extension}"),
            uses => format!("{stem}~{uses}.{extension}"),
        })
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
        let uri = |path| file_uri(&without_verbatim_prefix(path).replace('\\', "/"));
        assert_eq!(uri(r"\\?\C:\my mods\a"), "file:///C:/my%20mods/a");
        assert_eq!(uri(r"\\?\UNC\server\share\a"), "file://server/share/a");
        assert_eq!(uri("/c:/[a]"), "file:///c%3A/%5Ba%5D");
    }

    #[test]
    fn an_id_never_makes_a_path_or_a_device() {
        let stems = ["Gate", "../../etc/x", r"C:\x", "", "NUL", "com1", "a.b c"].map(file_stem_for);
        assert_eq!(stems, ["gate", "______etc_x", "c__x", "_", "nul_", "com1_", "a_b_c"]);
        assert_eq!(file_stem_for(&"é".repeat(300)).len(), 200);
    }
}
