//! The kinds of file that a project has, and finding them.

mod contents;
mod names;
mod reading;
mod search;

use std::path::{Path, PathBuf};

use super::{Failure, FileSystem, PassedOver};
use crate::game::plugin;
pub(crate) use contents::*;
pub(crate) use names::*;
pub(crate) use reading::*;
pub(crate) use search::search;

pub(crate) const SCRIPT_EXTENSION: &str = "mwscript";
pub(crate) const DIALECT_EXTENSION: &str = "scrib";
pub(crate) const RESULT_EXTENSION: &str = "mwresult";
pub(crate) const DECLARATIONS_EXTENSION: &str = "decl";
pub(crate) const TEST_EXTENSION: &str = "mwtest";
pub(crate) const VM16_EXTENSION: &str = "vm16";
pub(crate) const BYTECODE_EXTENSION: &str = "mwb";
/// Where `build` writes unless told otherwise. What is in it is no source.
pub(crate) const BUILD_FOLDER: &str = "build";

pub(crate) fn side_file(compiled: &Path) -> PathBuf {
    compiled.with_extension(if has_extension(compiled, &[VM16_EXTENSION]) { "vm16sym" } else { "mwsym" })
}

pub(crate) fn is_dialect(path: &Path) -> bool {
    has_extension(path, &[DIALECT_EXTENSION])
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// Whether it is named as a plugin that the game loads.
pub(crate) fn is_plugin(path: &Path) -> bool {
    has_extension(path, &plugin::EXTENSIONS)
}

pub(crate) fn is_json(path: &Path) -> bool {
    has_extension(path, &[plugin::json::EXTENSION])
}

/// Among a project's files, JSON can only be a plugin. A search leaves other JSON out.
pub(crate) fn is_read_as_plugin(path: &Path) -> bool {
    is_plugin(path) || is_json(path)
}

pub(crate) fn is_compiled(path: &Path) -> bool {
    has_extension(path, &[BYTECODE_EXTENSION, VM16_EXTENSION])
}

pub(crate) fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Each file itself, and for a folder every script and plugin below it.
pub(super) fn expand(
    fs: &dyn FileSystem,
    paths: &[PathBuf],
    passed_over: &mut PassedOver,
) -> Result<Vec<PathBuf>, Failure> {
    let wanted = |file: &Path| is_script(fs, file) || is_plugin(file) || is_json_plugin(fs, file);
    let mut all = Vec::new();
    for path in paths {
        let found = search(fs, path, &wanted, passed_over)?;
        if found.is_empty() {
            let failure = Failure::on("use", path, "it holds no scripts or plugins");
            return Err(failure.with_notes(&passed_over.notes()));
        }
        all.extend(found);
    }
    Ok(all)
}

/// Like [`expand`], with declarations. A plugin counts only if it is named: one that lies about is a master or an output.
pub(crate) fn search_sources(
    fs: &dyn FileSystem,
    paths: &[PathBuf],
    passed_over: &mut PassedOver,
) -> Result<Vec<PathBuf>, Failure> {
    let mut all = Vec::new();
    for path in paths {
        let build = path.join(BUILD_FOLDER);
        all.extend(search::search_except(fs, path, Some(&build), &|file| is_source(fs, file), passed_over)?);
    }
    Ok(all)
}

/// Those in the folder itself, in either form and in order of name.
pub(crate) fn plugins_in(fs: &dyn FileSystem, folder: &Path) -> Vec<PathBuf> {
    let mut plugins = Vec::new();
    for entry in fs.list(folder).unwrap_or_default() {
        let file = search::without_dots(&entry.path);
        if !is_hidden(&file) && fs.is_file(&file) && (is_plugin(&file) || is_json_plugin(fs, &file)) {
            plugins.push(file);
        }
    }
    plugins.sort();
    plugins
}

/// Whether `json` is named as tes3conv's form of the plugin `binary`, beside it.
pub(crate) fn is_json_form_of(json: &Path, binary: &Path) -> bool {
    let [_, forms @ ..] = plugin::file_names_of_master(&binary.to_string_lossy());
    forms.iter().any(|form| json.as_os_str().eq_ignore_ascii_case(form))
}

/// Like [`search_sources`], but whatever cannot be searched is a failure.
pub(crate) fn sources_in(fs: &dyn FileSystem, paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut passed_over = PassedOver::default();
    let found = search_sources(fs, paths, &mut passed_over)?;
    passed_over.refuse_unreadable()?;
    Ok(found)
}

/// Like [`search()`], but whatever cannot be searched is a failure.
pub(crate) fn find(
    fs: &dyn FileSystem,
    path: &Path,
    wanted: impl Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>, Failure> {
    let mut passed_over = PassedOver::default();
    let found = search(fs, path, &wanted, &mut passed_over)?;
    passed_over.refuse_unreadable()?;
    Ok(found)
}

pub(crate) fn is_source(fs: &dyn FileSystem, file: &Path) -> bool {
    is_script(fs, file) || has_extension(file, &[DECLARATIONS_EXTENSION])
}
