//! `scrib pack`

mod bytecode;
mod records;
mod results;
mod summary;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(super) use bytecode::compile_record;

use super::report::{self, Format};
use super::{Failure, Outcome, Verdict, even_if_unread, print_notes};
use crate::base::diagnostic::one_line;
use crate::cli::disk::{self, Disk};
use crate::cli::output::{Kind, Outputs};
use crate::cli::settings::Settings;
use crate::game::plugin::write::{Change, Merged, Packed, PackedResult, StoredBytecode, StoredScript};
use crate::game::plugin::{self, CodePage, Entry, PluginError};
use crate::tools::lint::GameEngine;
use crate::tools::project::{Project, extracted, files, packing};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A project's folder, or scripts [default: from scrib.toml]
    #[arg(value_name = "PROJECT")]
    paths: Vec<PathBuf>,
    /// The plugin to write: a .omwaddon or a .esp
    #[arg(short, long, value_name = "FILE", required_unless_present = "into")]
    output: Option<PathBuf>,
    /// Update the scripts and dialogue results of this plugin and keep the rest; without -o, in place and with a backup
    #[arg(long, value_name = "FILE")]
    into: Option<PathBuf>,
    /// Replace the file of -o even if it holds more than `pack` would have written
    #[arg(long)]
    force: bool,
    /// With `original`, write the bytecode that Morrowind.exe runs too [default: from scrib.toml, or openmw]
    #[arg(long, value_enum)]
    engine: Option<GameEngine>,
    #[command(flatten)]
    settings: Settings,
}

/// The plugin that the records go into.
struct Base {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    scripts: Vec<extracted::Script>,
    stored: Vec<StoredScript>,
}

pub(super) fn main(Arguments { paths, output, into, force, engine, settings }: &Arguments) -> Outcome {
    let into = into.as_deref();
    let Some(output) = output.as_deref().or(into) else {
        return Err("name the plugin with -o or --into".into());
    };
    check_name(output, into, "the --into plugin")?;
    // The scripts can use what the plugin already has.
    let mut settings = settings.clone();
    settings.load.extend(into.map(Path::to_owned));
    let mut project = settings.load_project(|loader| loader.open(&disk::expand_wildcards(paths)?))?;
    project.manifest.game.require_morrowind("`scrib pack`")?;
    // A plugin that lacks one of its scripts is worse than none.
    project.passed_over.refuse_unreadable()?;
    project.let_questions_take_turns();
    let base = Base::open(&project, into, output)?;
    project.adopt_record_ids(&base.scripts)?;
    if let Some(duplicate) = project.duplicate() {
        return Err(duplicate.into());
    }

    let is_in_place = into.is_some_and(|into| files::identity(&Disk, into) == files::identity(&Disk, output));
    let engine = project.engine(*engine)?;
    let has_bytecode = engine == GameEngine::Original
        || base.stored.iter().any(|script| script.bytecode != StoredBytecode::Missing);
    let kind = Kind::Plugin { base: into.map(|_| &*base.bytes), has_bytecode };
    let mut outputs = Outputs::new(*force);
    outputs.protect_project(&project);
    if !is_in_place {
        outputs.check(output, kind)?;
    }

    let mut scripts = records::scripts(&project, engine, &base)?;
    let programs = bytecode::compile(&project, engine, &base.stored, &mut scripts);
    let results = results::results(&project, &base.entries)?;
    scripts.reports.extend(results.reports);
    let mut notes =
        [project.notes(), summary::plugins_left_out(&project, into), scripts.notes, results.notes].concat();
    // A project often names its files freely, and the note would come with every run.
    if into.is_none() && project.manifest.file.is_none() {
        notes.extend(project.note_on_file_names());
    }
    if report::print(&project, &scripts.reports, Format::Human, &notes, "compiled")? == Verdict::ScriptFailed
    {
        return Ok(Verdict::ScriptFailed);
    }
    let has_scripts = scripts.reports.iter().any(|report| report.unit.is_script());
    if !has_scripts && !results.has_any && project.declared.globals.is_empty() {
        return Err("there is nothing to pack: no script or global in a file of its own".into());
    }
    let cannot_write = |cause: String| Failure::on("write", output, cause);
    let mut records = packing::globals(&project, &base.entries).map_err(cannot_write)?;
    records.extend(scripts.packed);
    records.extend(packing::start_scripts(&project, &base.entries).map_err(cannot_write)?);
    let merged = merge(&base, &records, &results.packed, &programs, project.code_page)
        .map_err(|error| cannot_write(error.to_string()))?;

    let in_place = is_in_place.then_some(&*base.bytes);
    let last_line =
        outputs.write_or_rewrite_plugin(output, kind, in_place, &merged.bytes, project.code_page)?;
    if into.is_some() {
        describe_update(&project, &base, &records, &results.packed, &merged, &programs, output)?;
    }
    even_if_unread(writeln!(io::stderr(), "{last_line}"))?;
    Ok(Verdict::Success)
}

/// Puts all that is new into the base.
fn merge(
    base: &Base,
    records: &[Packed],
    results: &[PackedResult],
    programs: &bytecode::Programs,
    code_page: CodePage,
) -> Result<Merged, PluginError> {
    let mut merged = plugin::write::merge(&base.bytes, records, code_page)?;
    merged.bytes = plugin::write::replace_results(merged.bytes, results, code_page)?;
    merged.bytes = bytecode::store(merged.bytes, programs, code_page)?;
    // A script with new bytecode has neither kept its old bytecode nor lost it.
    merged.compiled.retain(|id| !programs.contains(id));
    for (record, change) in records.iter().zip(&mut merged.changes) {
        if *change == Change::LostBytecode && programs.contains(&record.id) {
            *change = Change::Replaced;
        }
    }
    Ok(merged)
}

/// A plugin that is kept as JSON stays so. Only tes3conv knows every record well enough to convert it.
/// `what` is what a message calls `into`.
pub(super) fn check_name(output: &Path, into: Option<&Path>, what: &str) -> Outcome<()> {
    if into.is_some_and(files::is_json) {
        if !files::is_json(output) {
            return Err(format!("{what} is JSON, so the name after -o must end in .json too").into());
        }
    } else if !files::is_plugin(output) {
        return Err("the plugin's name must end in .omwaddon, .esp, .esm or .omwgame".into());
    }
    Ok(())
}

impl Base {
    /// The plugin `into`, or with none, an empty one for `output`.
    fn open(project: &Project, into: Option<&Path>, output: &Path) -> Outcome<Base> {
        let bytes = match into {
            Some(file) => files::read(&Disk, file)?,
            None => empty_plugin(project).map_err(|cause| Failure::on("write", output, cause))?,
        };
        let unreadable = |error| Failure::on("read", into.unwrap_or(output), error);
        let entries = plugin::read(&bytes, project.code_page).map_err(unreadable)?;
        let stored = plugin::write::stored_scripts(&bytes, project.code_page).map_err(unreadable)?;
        Ok(Base { scripts: extracted::scripts(&entries), entries, stored, bytes })
    }
}

fn empty_plugin(Project { manifest, files, code_page, .. }: &Project) -> Result<Vec<u8>, String> {
    let size = |name: &str| {
        let file =
            files.iter().find(|file| file.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name)));
        file.and_then(|file| fs::metadata(file).ok()).map_or(0, |metadata| metadata.len())
    };
    let masters = Vec::from_iter(manifest.masters.iter().map(|name| (&**name, size(name))));
    plugin::write::empty(&manifest.author, &manifest.description, &masters, code_page)
}

fn describe_update(
    project: &Project,
    base: &Base,
    records: &[Packed],
    results: &[PackedResult],
    merged: &Merged,
    programs: &bytecode::Programs,
    output: &Path,
) -> Outcome<()> {
    let unreadable = |error| Failure::on("read", output, error);
    let masters = plugin::masters(&merged.bytes, project.code_page).map_err(unreadable)?;
    let entries = plugin::read(&merged.bytes, project.code_page).map_err(unreadable)?;
    let compiled = programs.names().map(|id| format!("compiled script `{id}` for the original engine"));
    for line in summary::changes(records, results, merged).into_iter().chain(compiled) {
        even_if_unread(writeln!(io::stderr(), "{}", one_line(&line)))?;
    }
    let mut notes = Vec::from_iter(summary::lost_bytecode(merged));
    notes.extend(summary::stale_bytecode(project, &base.scripts, &entries, merged));
    notes.extend(summary::differences(project, &masters, &entries));
    print_notes(&notes)
}
