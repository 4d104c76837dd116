//! What `pack` says about the records that it changed, and about those that it left.

use std::path::{Path, PathBuf};

use crate::base::name::NameMap;
use crate::base::value::Type;
use crate::cli::counted;
use crate::cli::disk::Disk;
use crate::compiler::syntax;
use crate::game::plugin::write::{Change, Merged, Packed, PackedResult};
use crate::game::plugin::{Content, Entry};
use crate::tools::project::packing::in_effect;
use crate::tools::project::{Project, extracted, files};

/// A line for each record.
pub(super) fn changes(records: &[Packed], results: &[PackedResult], merged: &Merged) -> Vec<String> {
    let compiled: NameMap<()> = merged.compiled.iter().map(|id| (&**id, ())).collect();
    let line = |(record, change): (&Packed, &Change)| {
        let name = format!("{} `{}`", record.noun(), record.id);
        match change {
            Change::Added => format!("added {name}"),
            Change::Replaced => format!("replaced {name}"),
            Change::LostBytecode => format!("replaced {name}, which lost its bytecode"),
            Change::TextOnly if compiled.contains(&record.id) => {
                format!("replaced the text of {name}, which keeps its bytecode")
            }
            Change::TextOnly => format!("replaced the text of {name}"),
        }
    };
    let of_result =
        |result: &PackedResult| format!("replaced the result of `{}/{}`", result.topic, result.response);
    records.iter().zip(&merged.changes).map(line).chain(results.iter().map(of_result)).collect()
}

pub(super) fn lost_bytecode(merged: &Merged) -> Option<String> {
    let lost = merged.changes.iter().filter(|&&change| change == Change::LostBytecode).count();
    (lost > 0).then(|| {
        format!(
            "{} lost the original engine's bytecode; OpenMW needs none, but for Morrowind.exe, \
             `--engine original` shows what to change",
            counted(lost, "script")
        )
    })
}

/// The original engine's bytecode names another script's local by its position, so it goes stale when that moves.
pub(super) fn stale_bytecode(
    project: &Project,
    old: &[extracted::Script],
    new: &[Entry],
    merged: &Merged,
) -> Vec<String> {
    let new = in_effect(new, |content| matches!(content, Content::Script { .. }));
    let text_of = |id: &str| match new.get(id) {
        Some(Content::Script { text }) => &**text,
        _ => "",
    };
    let mut moved = NameMap::<NameMap<()>>::default();
    for script in old {
        let now = positions(text_of(&script.id));
        for (local, position) in positions(&script.text).iter() {
            if now.get(local) != Some(position) {
                moved.or_default(&*script.id).insert(local.to_owned(), ());
            }
        }
    }
    let mut notes = Vec::new();
    for id in &merged.compiled {
        let mut stale = None;
        syntax::mwscript::each_name(text_of(id), |owner, local| {
            if let Some(owner) = owner
                && let Some(script) = project.environment.script_of(owner)
                && moved.get(script).is_some_and(|locals| locals.contains(local))
            {
                stale.get_or_insert((owner, local));
            }
        });
        if let Some((owner, local)) = stale {
            notes.push(format!(
                "the bytecode of `{id}` is out of date, since `{owner}.{local}` has moved among that script's \
                 locals; for Morrowind.exe, recompile `{id}` too"
            ));
        }
    }
    notes.sort();
    notes
}

/// Each local's type, and its number among those of that type.
fn positions(text: &str) -> NameMap<'_, (Type, usize)> {
    let (locals, mut positions) = (syntax::mwscript::declared_locals(text), NameMap::default());
    for wanted in Type::ALL {
        for (number, &(ty, name)) in locals.iter().filter(|(ty, _)| *ty == wanted).enumerate() {
            if !positions.contains(name) {
                positions.insert(name, (ty, number));
            }
        }
    }
    positions
}

/// Where a plugin that was packed into is not as the project says, and has been left so.
pub(super) fn differences(project: &Project, masters: &[String], entries: &[Entry]) -> Vec<String> {
    let mut notes = Vec::new();
    for name in &project.manifest.masters {
        if !masters.iter().any(|listed| listed.eq_ignore_ascii_case(name)) {
            notes.push(format!("the plugin does not list the master {name}; add it in the editor"));
        }
    }
    for id in in_effect(entries, |content| *content == Content::StartScript).names() {
        if !project.declared.start_scripts.contains(id) {
            notes.push(format!("the plugin also starts `{id}`, which the sources do not"));
        }
    }
    notes
}

/// A plugin among the sources gives its names, and no more.
pub(super) fn plugins_left_out(project: &Project, into: Option<&Path>) -> Vec<String> {
    let in_plugins = project.units.iter().filter(|unit| unit.is_script_of_plugin());
    let mut plugins = Vec::from_iter(in_plugins.map(|unit| &unit.file));
    plugins.dedup();
    plugins
        .retain(|file| into.is_none_or(|into| files::identity(&Disk, into) != files::identity(&Disk, file)));
    let note = |file: &PathBuf| {
        format!("the scripts in {} are not packed; `scrib extract` makes files of them", file.display())
    };
    plugins.into_iter().map(note).collect()
}
