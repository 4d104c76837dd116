//! A plugin's scripts as files: what `extract` writes, and which record such a file goes back to.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::files::{self, Stems};
use super::{Failure, Project, Unit, text};
use crate::base::name::NameMap;
use crate::compiler::syntax;
use crate::game::plugin::{Content, Entry};

pub(crate) struct Script {
    /// The record's id, which is what the game goes by.
    pub(crate) id: String,
    /// With plain line feeds.
    pub(crate) text: String,
    /// The name of its file, which is made from the id.
    pub(crate) file: PathBuf,
    /// Whether a later record has the same id, so that the game never runs this one.
    pub(crate) is_superseded: bool,
}

impl Script {
    /// The name after `Begin`, if that is not the id.
    pub(crate) fn other_name(&self) -> Option<&str> {
        syntax::mwscript::script_name(&self.text).filter(|name| !name.eq_ignore_ascii_case(&self.id))
    }

    /// Whether `text` is what its file reads as, until someone edits that. Line ends do not count.
    pub(crate) fn reads_as(&self, text: &str) -> bool {
        reads_as(&self.text, text)
    }
}

/// Whether a file that `written` was put in reads as `text`, but for line ends.
pub(super) fn reads_as(written: &str, text: &str) -> bool {
    let (read_back, _) = text::decode(written.as_bytes(), encoding_rs::UTF_8);
    plain_lines(&read_back).trim_end() == plain_lines(text).trim_end()
}

pub(crate) fn plain_lines(text: &str) -> String {
    text.lines().flat_map(|line| [line.trim_end_matches('\r'), "\n"]).collect()
}

/// In the plugin's order.
pub(crate) fn scripts(entries: &[Entry]) -> Vec<Script> {
    let (mut stems, mut scripts) = (Stems::default(), Vec::new());
    for entry in entries.iter().filter(|entry| !entry.deleted) {
        if let Content::Script { text } = &entry.content {
            let file = stems.claim(Path::new(""), &entry.id, files::SCRIPT_EXTENSION);
            scripts.push(Script {
                id: entry.id.clone(),
                text: plain_lines(text),
                file,
                is_superseded: false,
            });
        }
    }
    let mut later = NameMap::default();
    for script in scripts.iter_mut().rev() {
        script.is_superseded = later.contains(&script.id);
        later.insert(script.id.clone(), ());
    }
    scripts
}

/// A file's name as it is compared. File systems differ in what they do to case and accents.
fn name_of(file: &Path) -> OsString {
    file.file_name().unwrap_or_default().to_string_lossy().to_lowercase().nfc().collect::<String>().into()
}

impl Project {
    /// Gives each file that was extracted from one of `records` the id of that record, whatever its `Begin` says.
    pub(crate) fn adopt_record_ids(&mut self, records: &[Script]) -> Result<(), Failure> {
        let by_file: HashMap<_, _> = records.iter().map(|record| (name_of(&record.file), record)).collect();
        let mut declared = NameMap::default();
        for unit in self.units.iter().filter(|unit| unit.is_loose_script()) {
            declared.insert(unit.id.clone(), ());
        }
        let mut misnamed = NameMap::default();
        for unit in self.units.iter_mut().filter(|unit| unit.is_loose_script()) {
            let Some(record) = by_file.get(&name_of(&unit.file)) else { continue };
            if !unit.id.eq_ignore_ascii_case(&record.id) && came_from(unit, record, &declared)? {
                misnamed.insert(std::mem::replace(&mut unit.id, record.id.clone()), ());
                misnamed.insert(record.id.clone(), ());
            }
        }
        // The untouched file of a superseded record gives way to another file with that id.
        let is_leftover = |unit: &Unit| {
            let record = by_file.get(&name_of(&unit.file)).filter(|_| unit.is_loose_script());
            record.is_some_and(|record| record.is_superseded && record.reads_as(unit.source.text()))
        };
        let mut current = NameMap::default();
        for unit in self.units.iter().filter(|unit| unit.is_loose_script() && !is_leftover(unit)) {
            current.insert(unit.id.clone(), ());
        }
        self.units.retain(|unit| {
            let gives_way = is_leftover(unit) && current.contains(&unit.id);
            if gives_way {
                misnamed.insert(unit.id.clone(), ());
            }
            !gives_way
        });
        // Those files' locals were made known under the wrong names.
        for id in misnamed.names() {
            self.environment.remove_script(id);
        }
        for unit in self.background.iter().chain(&self.units) {
            if unit.is_script() && misnamed.contains(&unit.id) {
                self.environment.add_script(&unit.id, unit.source.text());
            }
        }
        Ok(())
    }

    /// With no plugin to pack into, nothing tells whether a file's name or its `Begin` is the id that was meant.
    pub(crate) fn note_on_file_names(&self) -> Option<String> {
        let mut differing = Vec::new();
        for unit in self.units.iter().filter(|unit| unit.is_loose_script()) {
            let own_file = Stems::default().claim(Path::new(""), &unit.id, files::SCRIPT_EXTENSION);
            if files::has_extension(&unit.file, &[files::SCRIPT_EXTENSION])
                && name_of(&own_file) != name_of(&unit.file)
            {
                differing.push(format!("{} as `{}`", unit.file.display(), unit.id));
            }
        }
        if differing.is_empty() {
            return None;
        }
        Some(format!(
            "a script's id is the name after `Begin`, not its file's name, so this packs {}",
            differing.join(", ")
        ))
    }
}

/// For a script whose file is named after `record`, and whose `Begin` is not. `declared` has every file's `Begin` name.
fn came_from(unit: &Unit, record: &Script, declared: &NameMap<()>) -> Result<bool, Failure> {
    let Some(name) = syntax::mwscript::script_name(unit.source.text()) else { return Ok(true) };
    let name: String = name.nfc().collect();
    if name.eq_ignore_ascii_case(&record.id)
        || record.other_name().is_some_and(|other| other.eq_ignore_ascii_case(&name))
    {
        return Ok(true);
    }
    // The file's name may be chance: it fits its own script too, or the record has another file.
    let own_file = Stems::default().claim(Path::new(""), &name, files::SCRIPT_EXTENSION);
    if name_of(&own_file) == name_of(&unit.file) || declared.contains(&record.id) {
        return Ok(false);
    }
    if record.other_name().is_some() {
        return Ok(true);
    }
    let (id, own_file) = (&record.id, own_file.display());
    let cause = format!(
        "it is named after the plugin's script `{id}`, but its `Begin` names `{name}`; to update `{id}`, write \
         that after `Begin`, and to pack it as `{name}`, rename the file to {own_file}"
    );
    Err(Failure::on("pack", &unit.file, cause))
}
