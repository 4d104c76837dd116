//! A mod as its author has it: the scripts that a command works on, and all that they can see.

mod analyzer;
mod asking;
mod extenders;
pub(crate) mod extracted;
mod failure;
pub(crate) mod file_system;
pub(crate) mod files;
mod linting;
mod live;
mod loader;
pub(crate) mod manifest;
mod openmw;
mod order;
mod original;
mod overrides;
pub(crate) mod packing;
mod passed_over;
mod read;
pub(crate) mod result_file;
mod shipping;
mod strays;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod unit;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) use analyzer::Analyzer;
pub(crate) use extenders::extender_note;
pub(crate) use failure::Failure;
pub(crate) use file_system::FileSystem;
pub(crate) use live::LiveProject;
pub(crate) use loader::{Loader, Progress, Settings};
pub(crate) use manifest::{Game, Manifest};
pub(crate) use original::BytecodeJudge;
pub(crate) use passed_over::{OddFile, PassedOver};
pub(crate) use unit::{Unit, UnitKind};

use crate::base::name::NameMap;
use crate::compiler::environment::{Environment, Global};
use crate::game::plugin::CodePage;
use crate::game::plugin::store::Store;
use crate::tools::lint::OwnRecord;

pub(crate) struct Project {
    pub(crate) manifest: Manifest,
    pub(crate) environment: Environment,
    /// The records of all the plugins.
    pub(crate) store: Store,
    /// What the command was asked to work on, in file order.
    pub(crate) units: Vec<Unit>,
    /// What masters and `--load` brought, in load order.
    pub(crate) background: Vec<Unit>,
    pub(crate) code_page: CodePage,
    /// Every file that was read, in load order.
    pub(crate) files: Vec<PathBuf>,
    /// The plugins that the command was asked to work on.
    pub(crate) own_plugins: Vec<PathBuf>,
    pub(crate) passed_over: PassedOver,
    pub(crate) declared: Declared,
    conditions: Vec<Condition>,
    /// What the plugins that are worked on have besides scripts, as far as lints look at it.
    own_records: Vec<OwnRecord>,
    /// The files of dialogue results whose responses no plugin has.
    stray_results: Vec<PathBuf>,
    missing_masters: Vec<String>,
    has_unreadable_master: bool,
    /// Every `openmw.cfg` that was read.
    pub(crate) openmw_files: HashSet<PathBuf>,
    /// About the lines of `openmw.cfg` that are of no use.
    openmw_notes: Vec<String>,
    /// Names the scripts that were passed over because they need a script extender.
    pub(crate) extender_note: Option<String>,
    /// The code page was not chosen, and a file seems to be in another.
    doubt: Option<String>,
}

/// A condition of a line of dialogue that reads a local of whoever speaks it.
struct Condition {
    local: String,
    speaker: Option<String>,
    /// What messages call the line.
    line: String,
}

/// What the mod's own loose files declare, and a plugin made of them needs records for.
#[derive(Default)]
pub(crate) struct Declared {
    pub(crate) globals: NameMap<'static, Global>,
    pub(crate) start_scripts: NameMap<'static, ()>,
}

impl Project {
    /// What the reader of a report should know about how it was made.
    pub(crate) fn notes(&self) -> Vec<String> {
        const SHOWN: usize = 3;
        let missing = &self.missing_masters;
        let cause = match missing.len() {
            0 if self.has_unreadable_master => "a master cannot be read".to_owned(),
            0 => "no masters are listed".to_owned(),
            1..=SHOWN => format!("cannot find {}", missing.join(", ")),
            count => {
                format!("cannot find {} and {} more masters", missing[..SHOWN].join(", "), count - SHOWN)
            }
        };
        let world = if self.environment.is_open() {
            let remedy =
                if missing.is_empty() && !self.has_unreadable_master { "--closed-world" } else { "--data" };
            Some(format!("{cause}, so unknown ids and globals are assumed to exist; see {remedy}"))
        } else {
            (!missing.is_empty()).then_some(cause)
        };
        let mut notes = self.notes_on_inputs();
        notes.extend([world, self.doubt.clone(), self.duplicate()].into_iter().flatten());
        notes
    }

    fn notes_on_inputs(&self) -> Vec<String> {
        let mut notes = [self.openmw_notes.clone(), self.passed_over.notes(), self.stray_bytes()].concat();
        notes.extend(self.extender_note.clone());
        notes
    }

    /// Checking nothing is no success, since it is most often a slip in a path or a setting.
    pub(crate) fn nothing_found(&self) -> Failure {
        Failure::from("found no script or dialogue result to work on").with_notes(&self.notes_on_inputs())
    }

    /// A note for each loose file that a stray byte kept from being read as UTF-8.
    pub(crate) fn stray_bytes(&self) -> Vec<String> {
        let mut notes =
            Vec::from_iter(self.all_units().filter_map(|unit| unit.storage.as_ref()?.doubt(&unit.file)));
        notes.dedup();
        notes
    }

    /// Says which two loose files have a script of one name, if any do. Often one is stale output.
    pub(crate) fn duplicate(&self) -> Option<String> {
        duplicate_among(self.units.iter())
    }

    pub(crate) fn all_units(&self) -> impl Iterator<Item = &Unit> {
        self.background.iter().chain(&self.units)
    }

    /// Of the units that share a source, the first.
    pub(crate) fn one_unit_a_source(&self) -> impl Iterator<Item = &Unit> {
        [&self.background, &self.units]
            .into_iter()
            .flat_map(|units| units.chunk_by(Unit::shares_source))
            .map(|same| &same[0])
    }

    /// The script that has this id in the end, wherever it is in the load order.
    pub(crate) fn script(&self, id: &str) -> Option<&Unit> {
        self.environment.script(id)?;
        self.all_units().filter(|unit| unit.is_script() && unit.id.eq_ignore_ascii_case(id)).last()
    }
}

fn duplicate_among<'u>(units: impl Iterator<Item = &'u Unit>) -> Option<String> {
    let mut files = NameMap::<Option<&Path>>::default();
    units.filter(|unit| unit.is_loose_script()).find_map(|unit| {
        let other = files.or_default(&*unit.id).replace(&unit.file)?;
        (other != unit.file).then(|| {
            format!("{} and {} both have a script `{}`", other.display(), unit.file.display(), unit.id)
        })
    })
}
