//! `scrib recompile`

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::output::{Kind, Outputs};
use super::pack::{check_name, compile_record};
use super::report::{self, Format, Report};
use super::settings::Settings;
use super::{Failure, Outcome, counted, even_if_unread};
use crate::game::plugin::write;
use crate::tools::project::{Project, files};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The plugin whose scripts to compile
    plugin: PathBuf,
    /// The plugin to write; if it is PLUGIN itself, a backup is kept
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace the file of -o even if it holds more than this command would have written
    #[arg(long)]
    force: bool,
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    settings: Settings,
}

/// Loads one plugin with its masters. `command` is what needs it, for messages.
pub(super) fn open_plugin(plugin: &Path, settings: &Settings, command: &str) -> Outcome<Project> {
    if !files::is_read_as_plugin(plugin) {
        return Err(format!(
            "{command} needs a plugin, and {} is none; `scrib pack` makes one",
            plugin.display()
        )
        .into());
    }
    let project = settings.load_project(|loader| loader.open(&[plugin.to_owned()]))?;
    project.manifest.game.require_morrowind(command)?;
    Ok(project)
}

pub(super) fn main(Arguments { plugin, output, force, format, settings }: &Arguments) -> Outcome {
    let project = open_plugin(plugin, settings, "`scrib recompile`")?;
    project.passed_over.refuse_unreadable()?;
    check_name(output, Some(plugin), "the plugin")?;
    let old = files::read(&Disk, plugin)?;
    let stored =
        write::stored_scripts(&old, project.code_page).map_err(|error| Failure::on("read", plugin, error))?;

    let is_in_place = files::identity(&Disk, plugin) == files::identity(&Disk, output);
    let kind = Kind::Plugin { base: Some(&old), has_bytecode: true };
    let mut outputs = Outputs::new(*force);
    outputs.protect_project(&project);
    if !is_in_place {
        outputs.check(output, kind)?;
    }

    let scripts = project.script_texts(|_| true);
    let (mut compiled, mut reports) = (HashMap::new(), Vec::new());
    for unit in project.units.iter().filter(|unit| unit.is_script()) {
        let analysis = unit.analyze(&project.environment);
        let mut diagnostics = Vec::new();
        match compile_record(&unit.id, analysis, project.surroundings(&scripts)) {
            Ok(program) => {
                compiled.insert((unit.id.to_ascii_lowercase(), unit.source.text()), program);
            }
            Err(errors) => diagnostics = errors,
        }
        reports.push(Report { unit, diagnostics, output: None });
    }
    // A plugin can have an id twice, so a record goes by its text too.
    let mut programs = HashMap::new();
    for script in &stored {
        if let Some(program) = compiled.get(&(script.id.to_ascii_lowercase(), &*script.text)) {
            programs.insert(script.number, program.clone());
        }
    }
    let new =
        write::replace_bytecode(&old, &programs).map_err(|error| Failure::on("write", output, error))?;

    let mut notes = project.notes();
    if programs.len() < stored.len() {
        notes.push(format!("left {} unchanged", counted(stored.len() - programs.len(), "script")));
    }
    let verdict = report::print(&project, &reports, *format, &notes, "compiled")?;
    let last_line = outputs.write_or_rewrite_plugin(
        output,
        kind,
        is_in_place.then_some(&old),
        &new,
        project.code_page,
    )?;
    even_if_unread(writeln!(io::stderr(), "{last_line}"))?;
    Ok(verdict)
}
