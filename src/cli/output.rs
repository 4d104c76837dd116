//! The one rule for replacing a file: a command replaces only a file of the kind that it writes, and never an input.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::disk::{self, Disk, Durability};
use crate::compiler::backend::mwscript::is_generated_script;
use crate::game::plugin::write::Replacement;
use crate::game::plugin::{self, CodePage};
use crate::game::world::SAVE_HEADING;
use crate::runtime::bytecode::{Bytecode, Symbols};
use crate::runtime::vm16::Image;
use crate::tools::project::{Failure, Project, files, text};

/// What a command writes.
#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Bytecode,
    Vm16,
    SideFile,
    Story,
    GeneratedScript,
    /// `base` is the plugin that the scripts are packed into, if there is one.
    Plugin {
        base: Option<&'a [u8]>,
        /// Whether the command writes the original engine's bytecode.
        has_bytecode: bool,
    },
    SavedWorld,
    Junit,
    Lcov,
    Snapshot,
    /// A file for a person to edit.
    Source,
}

impl Kind<'_> {
    /// It goes by the contents, since a slip of the hand can give any name.
    fn recognises(self, old: &[u8]) -> bool {
        let text = || text::decode(old, encoding_rs::WINDOWS_1252).0;
        match self {
            Kind::Bytecode => Bytecode::from_bytes(old).is_ok(),
            Kind::Vm16 => Image::from_bytes(old).is_ok(),
            Kind::SideFile => text().parse::<Symbols>().is_ok(),
            Kind::Story => is_generated_story(old),
            Kind::GeneratedScript => is_generated_script(&text()),
            Kind::Plugin { base, has_bytecode } => plugin::write::is_packed(old, base, has_bytecode),
            Kind::SavedWorld => text().starts_with(SAVE_HEADING),
            Kind::Junit => is_junit(&text()),
            Kind::Lcov => is_lcov(&text()),
            // Any text can be one. Snapshots have a folder of their own, and only `--update` writes there.
            Kind::Snapshot => true,
            Kind::Source => false,
        }
    }

    /// What to say of a file that it does not recognise.
    fn objection(self) -> &'static str {
        match self {
            Kind::Bytecode => "it is not a bytecode file",
            Kind::Vm16 => "it is not code for the 16-bit machine",
            Kind::SideFile => "it is not a side file",
            Kind::Story => "it is not a story file that Scrib made",
            Kind::GeneratedScript => "it is not a script that Scrib generated",
            Kind::Plugin { base: None, .. } => {
                "it holds more than scripts that Scrib packed (to update its scripts, use --into)"
            }
            Kind::Plugin { base: Some(_), .. } => {
                "it holds more than scripts and the records of the --into plugin"
            }
            Kind::SavedWorld => "it is not a saved world",
            Kind::Junit => "it is not a JUnit report",
            Kind::Lcov => "it is not an LCOV report",
            Kind::Snapshot | Kind::Source => "it differs from what would be written",
        }
    }

    fn durability(self) -> Durability {
        match self {
            Kind::Bytecode | Kind::Vm16 | Kind::SideFile | Kind::Story | Kind::GeneratedScript => {
                Durability::Cached
            }
            _ => Durability::OnDisk,
        }
    }
}

/// Version 5, with zeros for a serial number, where other stories have a date.
fn is_generated_story(bytes: &[u8]) -> bool {
    bytes.first() == Some(&5) && bytes.get(0x12..0x18) == Some(b"000000")
}

fn is_junit(text: &str) -> bool {
    let after_declaration = text.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    after_declaration.map_or(text, |(_, root)| root).trim_start().starts_with("<testsuite")
}

fn is_lcov(text: &str) -> bool {
    (text.starts_with("SF:") || text.starts_with("TN:")) && text.trim_end().ends_with("end_of_record")
}

/// Writes a command's files, by that rule.
pub(super) struct Outputs {
    /// As [`files::identity`] gives them.
    inputs: HashSet<PathBuf>,
    /// Whether a file of another kind may be replaced.
    force: bool,
}

impl Outputs {
    pub(super) fn new(force: bool) -> Outputs {
        Outputs { inputs: HashSet::new(), force }
    }

    pub(super) fn protect(&mut self, input: &Path) {
        self.inputs.insert(files::identity(&Disk, input));
    }

    pub(super) fn protect_project(&mut self, project: &Project) {
        let manifest = &project.manifest;
        for file in project
            .files
            .iter()
            .chain(&manifest.file)
            .chain(&manifest.openmw_cfg)
            .chain(&project.openmw_files)
        {
            self.protect(file);
        }
        for unit in project.all_units() {
            for import in unit.source.parts.iter().filter(|part| !part.is_built_in) {
                self.protect(Path::new(&import.name));
            }
        }
    }

    /// Lets a command refuse before it does its work, and before it has written some of its files.
    pub(super) fn check(&self, path: &Path, kind: Kind) -> Result<(), Failure> {
        if !path.is_file() {
            return Ok(());
        }
        let identity = files::identity(&Disk, path);
        if self.inputs.contains(&identity) {
            let remedy = match kind {
                Kind::Plugin { base: None, .. } => "to update its scripts, use --into",
                _ => "choose another name",
            };
            let cause = format!("it is one of the inputs, which not even --force replaces; {remedy}");
            return Err(Failure::on("replace", path, cause));
        }
        if self.force {
            return Ok(());
        }
        let objection = match files::read(&Disk, &identity) {
            Ok(old) if old.is_empty() || kind.recognises(&old) => return Ok(()),
            Ok(_) => kind.objection().to_owned(),
            Err(unreadable) => unreadable.to_string(),
        };
        Err(Failure::on("replace", path, format!("{objection}; --force replaces it")))
    }

    /// Whether a file for a person to edit is still to be written, and fails if it may not be. One whose text
    /// `is_same` stays as it is, whatever its line ends.
    pub(super) fn needs_source(&self, path: &Path, is_same: impl Fn(&str) -> bool) -> Result<bool, Failure> {
        if path.is_file() && files::read_text(&Disk, path).is_ok_and(|old| is_same(&old)) {
            return Ok(false);
        }
        self.check(path, Kind::Source)?;
        Ok(true)
    }

    pub(super) fn write(&self, path: &Path, kind: Kind, bytes: &[u8]) -> Result<(), Failure> {
        if disk::is_null_device(path) {
            return Ok(());
        }
        // First, since a path such as `new/../old` leads to a file only once its folders exist.
        disk::make_folder_for(path)?;
        self.check(path, kind)?;
        disk::write_atomically(path, bytes, kind.durability())
    }

    /// `in_place` holds what the plugin had, if it is the command's own input. Gives a line that says what was done.
    pub(super) fn write_or_rewrite_plugin(
        &self,
        path: &Path,
        kind: Kind,
        in_place: Option<&[u8]>,
        bytes: &[u8],
        code_page: CodePage,
    ) -> Result<String, Failure> {
        let name = path.display();
        let Some(old) = in_place else {
            super::print_notes(self.write_plugin(path, kind, bytes, code_page)?.as_slice())?;
            return Ok(format!("wrote {name}"));
        };
        if bytes == old {
            return Ok(format!("{name} is up to date"));
        }
        let backup = disk::rewrite_plugin(path, old, bytes)?;
        Ok(format!("wrote {name}; the old one is kept as {}", backup.display()))
    }

    /// Like [`Outputs::write`], but it also looks at what the old plugin has and the new one lacks. Gives a note if it
    /// kept a backup.
    fn write_plugin(
        &self,
        path: &Path,
        kind: Kind,
        bytes: &[u8],
        code_page: CodePage,
    ) -> Result<Option<String>, Failure> {
        disk::make_folder_for(path)?;
        self.check(path, kind)?;
        let old = if path.is_file() && !self.force { files::read(&Disk, path)? } else { Vec::new() };
        let replacement = if old.is_empty() {
            Replacement::Update
        } else {
            let base = if let Kind::Plugin { base, .. } = kind { base } else { None };
            plugin::write::replacement(&old, bytes, base, code_page)
                .map_err(|error| Failure::on("replace", path, format!("{error}; --force replaces it")))?
        };
        match replacement {
            Replacement::Update => disk::write_atomically(path, bytes, kind.durability()).map(|()| None),
            Replacement::Doubtful(difference) => {
                let backup = disk::rewrite_plugin(path, &old, bytes)?;
                Ok(Some(format!("the old plugin {difference}, so it is kept as {}", backup.display())))
            }
            Replacement::Foreign(difference) => {
                let cause = format!("it {difference}; --into adds to it, and --force replaces it");
                Err(Failure::on("replace", path, cause))
            }
        }
    }
}
