//! The protocol's URIs, which each editor spells in its own way.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use serde_json::Value;

use crate::cli::disk::future_identity;
use crate::tools::project::files;

/// The identity of the file, which need not exist.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    Some(future_identity(Path::new(&written_path(uri, cfg!(windows))?)))
}

fn written_path(uri: &Uri, is_windows: bool) -> Option<String> {
    if !uri.scheme()?.eq_lowercase("file") {
        return None;
    }
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map_or("", |authority| authority.as_str());
    if host.is_empty() || host.eq_ignore_ascii_case("localhost") {
        let has_drive = is_windows && path.get(2..3) == Some(":");
        return Some(path[usize::from(has_drive)..].to_owned());
    }
    // Only Windows has paths for other machines' files.
    is_windows.then(|| format!("//{}{path}", host.replace("%24", "$")))
}

/// The URI of the file `identity`. As far as their ways are the same, it is spelt like `model`, which is from the
/// editor. So the two agree about `C:` or `c%3A`, and about links and mapped drives.
pub(super) fn uri_of(identity: &Path, model: &Uri) -> Option<Uri> {
    spelt_like(identity, model, path_of).or_else(|| files::uri_of(identity).parse().ok())
}

fn spelt_like(identity: &Path, model: &Uri, path_of: impl Fn(&Uri) -> Option<PathBuf>) -> Option<Uri> {
    let mut above = model.as_str();
    loop {
        above = above.rsplit_once('/').filter(|(above, _)| above.contains("//"))?.0;
        let folder = path_of(&format!("{above}/").parse().ok()?)?;
        if let Ok(rest) = identity.strip_prefix(&folder) {
            return format!("{above}/{}", files::uri_of(rest)).trim_end_matches('/').parse().ok();
        }
    }
}

/// Some editors leave characters bare that a URI may not have, such as `[`. Those URIs are mended as they come in,
/// and go out again as the editor wrote them.
#[derive(Default)]
pub(super) struct Spellings {
    /// By the mended URI.
    as_written: HashMap<String, String>,
}

impl Spellings {
    pub(super) fn mend(&mut self, json: &mut Value) {
        each_uri(json, &mut |uri| {
            if uri.parse::<Uri>().is_err() {
                let mended = escaped(uri);
                self.as_written.insert(mended.clone(), std::mem::replace(uri, mended));
            }
        });
    }

    pub(super) fn restore(&self, json: &mut Value) {
        if !self.as_written.is_empty() {
            each_uri(json, &mut |uri| {
                if let Some(written) = self.as_written.get(uri) {
                    uri.clone_from(written);
                }
            });
        }
    }
}

fn each_uri(json: &mut Value, visit: &mut impl FnMut(&mut String)) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(|item| each_uri(item, visit)),
        Value::Object(fields) => {
            for (name, value) in fields {
                match (name.as_str(), value) {
                    ("uri" | "rootUri", Value::String(uri)) => visit(uri),
                    // The edits of a rename or a fix, by their files.
                    ("changes", Value::Object(edits)) => {
                        for (mut uri, of_file) in std::mem::take(edits) {
                            visit(&mut uri);
                            edits.insert(uri, of_file);
                        }
                    }
                    (_, value) => each_uri(value, visit),
                }
            }
        }
        _ => {}
    }
}

fn escaped(uri: &str) -> String {
    let (bytes, mut escaped) = (uri.as_bytes(), String::new());
    for (at, &byte) in bytes.iter().enumerate() {
        let starts_escape = byte == b'%'
            && bytes.get(at + 1..at + 3).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit));
        if starts_escape || byte.is_ascii_alphanumeric() || b"-._~:/@!$&'()*+,;=".contains(&byte) {
            escaped.push(char::from(byte));
        } else {
            escaped += &format!("%{byte:02X}");
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    fn uri(text: &str) -> Uri {
        text.parse().unwrap()
    }

    #[test]
    fn windows_has_drives_and_servers() {
        let on_windows = |text| written_path(&uri(text), true).unwrap();
        assert_eq!(on_windows("file:///C%3A/my%20mod/a"), "C:/my mod/a");
        assert_eq!(on_windows("file:///c:/a"), "c:/a");
        assert_eq!(on_windows("file://localhost/c:/a"), "c:/a");
        assert_eq!(on_windows("file://server/share/a"), "//server/share/a");
        assert_eq!(on_windows("file://wsl%24/Debian/a"), "//wsl$/Debian/a");
        assert_eq!(written_path(&uri("file://server/share/a"), false), None);
        assert_eq!(written_path(&uri("git:/a"), true), None);
    }

    #[test]
    fn another_file_gets_the_editors_spelling_of_the_drive_or_the_server() {
        let identity = |uri: &Uri| Some(PathBuf::from(written_path(uri, true)?.to_lowercase()));
        let spelt = |path, model| spelt_like(Path::new(path), &uri(model), identity).map(|it| it.to_string());
        for drive in ["file:///C%3A", "file:///c%3A", "file:///C:", "file:///c:"] {
            let model = format!("{drive}/mod/a/b.scrib");
            let found = spelt_like(Path::new("c:/mod/c d.scrib"), &uri(&model), identity).unwrap();
            assert_eq!(found.as_str(), format!("{drive}/mod/c%20d.scrib"));
        }
        assert_eq!(spelt("//nas/mods/b", "file://NAS/mods/a").unwrap(), "file://NAS/mods/b");
        assert_eq!(spelt("d:/b", "file:///c:/a"), None);
    }
}
