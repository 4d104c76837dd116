//! Reading files, within limits.

use std::path::Path;

use super::{RESULT_EXTENSION, has_extension, is_compiled, is_standard_input};
use crate::base::limits;
use crate::base::source::Source;
use crate::game::plugin::{self, CodePage};
use crate::tools::project::file_system::FileKind;
use crate::tools::project::text::{self, Storage};
use crate::tools::project::{Failure, FileSystem, result_file};

/// Up to `most` bytes of a file.
pub(super) fn read_start(fs: &dyn FileSystem, path: &Path, most: u64) -> Result<Vec<u8>, Failure> {
    fs.read(path, most).map_err(|error| Failure::on("read", path, error))
}

fn read_at_most(fs: &dyn FileSystem, path: &Path, most: usize) -> Result<Vec<u8>, Failure> {
    let too_large = || Failure::on("read", path, format!("it is larger than {} MB", most >> 20));
    if matches!(fs.kind(path), Some(FileKind::File { length }) if length > most as u64) {
        return Err(too_large());
    }
    // A pipe has no length, and a file can grow.
    let bytes = read_start(fs, path, most as u64 + 1)?;
    if bytes.len() > most { Err(too_large()) } else { Ok(bytes) }
}

pub(crate) fn read(fs: &dyn FileSystem, path: &Path) -> Result<Vec<u8>, Failure> {
    read_at_most(fs, path, limits::FILE_BYTES)
}

/// A plugin's header, without the cost of reading the rest.
pub(in crate::tools::project) fn read_first_record(
    fs: &dyn FileSystem,
    path: &Path,
) -> Result<Vec<u8>, Failure> {
    let start = read_start(fs, path, plugin::RECORD_HEADER as u64)?;
    let length = if start.starts_with(b"TES3") {
        plugin::first_record_length(&start)
    } else {
        limits::JSON_HEADER_BYTES as u64
    };
    read_start(fs, path, length.min(limits::FILE_BYTES as u64))
}

/// Adds the records of a plugin in either form to `store`, and gives those that matter to scripts.
pub(crate) fn read_plugin(
    fs: &dyn FileSystem,
    path: &Path,
    code_page: CodePage,
    store: &mut plugin::store::Store,
) -> Result<Vec<plugin::Entry>, Failure> {
    let unreadable = |error| Failure::on("read", path, error);
    let binary = plugin::to_binary(read(fs, path)?, code_page).map_err(unreadable)?;
    let entries = plugin::read(&binary, code_page).map_err(unreadable)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    store.add_plugin(&name, &binary, code_page).map_err(unreadable)?;
    Ok(entries)
}

pub(crate) fn read_text(fs: &dyn FileSystem, path: &Path) -> Result<String, Failure> {
    Ok(text::decode(&read(fs, path)?, encoding_rs::WINDOWS_1252).0)
}

pub(crate) fn read_source(
    fs: &dyn FileSystem,
    path: &Path,
    code_page: CodePage,
) -> Result<(Source, Storage), Failure> {
    if is_compiled(path) {
        return Err(Failure::on("compile", path, "it is bytecode already"));
    }
    if has_extension(path, &["zip", "7z", "rar", "bsa"]) {
        return Err(Failure::on("read", path, "it is an archive; unpack it first"));
    }
    // Leaves it to the compiler to refuse a script that is merely too long, even in UTF-16.
    let (text, storage) = text::decode(&read_at_most(fs, path, 4 * limits::SOURCE_BYTES)?, code_page);
    if has_extension(path, &[RESULT_EXTENSION]) && result_file::parse(&text).is_none() {
        return Err(Failure::on("read", path, result_file::NO_HEADING));
    }
    let name = if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    Ok((Source::new(name, text), storage))
}
