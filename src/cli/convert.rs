//! `scrib convert`

use std::io::{self, Write};
use std::path::PathBuf;

use rayon::prelude::*;

use super::output::{Kind, Outputs};
use super::settings::Settings;
use super::{Outcome, Verdict, counted, disk, even_if_unread, print_notes, report};
use crate::base::name::NameMap;
use crate::tools::convert::Converter;
use crate::tools::project::files::{self, Stems};
use crate::tools::project::{Project, Unit};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Scripts, folders or plugins, which see each other's names [default: from scrib.toml]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder for the .scrib files, which are named after the scripts
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Replace files that differ from the converted scripts
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    let paths = disk::expand_wildcards(&arguments.paths)?;
    let project = arguments.settings.load_project(|loader| loader.open(&paths))?;
    project.passed_over.refuse_unreadable()?;
    let mut notes = project.notes();
    let units = scripts_to_convert(&project, &mut notes);
    if project.units.iter().all(|unit| unit.source.is_dialect()) {
        print_notes(&notes)?;
        return Err("found no MWScript to convert".into());
    }
    let converter = Converter::new(&units, &project.environment);
    let results: Vec<_> = units.par_iter().map(|unit| converter.convert(unit)).collect();

    let mut outputs = Outputs::new(arguments.force);
    outputs.protect_project(&project);
    let (mut stems, mut wanted) = (Stems::default(), Vec::new());
    for (unit, result) in units.iter().zip(&results) {
        let file = stems.claim(&arguments.output, &unit.id, files::DIALECT_EXTENSION);
        let Ok(converted) = result else { continue };
        if outputs.needs_source(&file, |old| old.lines().eq(converted.text.lines()))? {
            wanted.push((file, &converted.text));
        }
    }
    wanted.par_iter().try_for_each(|(file, text)| outputs.write(file, Kind::Source, text.as_bytes()))?;

    let (mut failed, mut quoted_lines) = (Vec::new(), 0);
    for (unit, result) in units.iter().zip(results) {
        match result {
            Ok(converted) => {
                notes.extend(converted.notes);
                quoted_lines += converted.quoted_lines;
            }
            Err(errors) => {
                report::show(&unit.source, &errors)?;
                failed.push(unit.id.as_str());
            }
        }
    }
    notes.extend(closing_notes(converter.assumed_globals(), quoted_lines, &failed));
    print_notes(&notes)?;
    let (done, all) = (units.len() - failed.len(), counted(units.len(), "script"));
    even_if_unread(writeln!(io::stderr(), "converted {done} of {all} to {}", arguments.output.display()))?;
    Ok(Verdict::failed_if(!failed.is_empty()))
}

/// Adds a note for whatever it leaves out.
fn scripts_to_convert<'p>(project: &'p Project, notes: &mut Vec<String>) -> Vec<&'p Unit> {
    let results = project.units.iter().filter(|unit| unit.is_result()).count();
    if results > 0 {
        notes.push(format!(
            "left {} in MWScript, since only scripts are converted",
            counted(results, "dialogue result")
        ));
    }
    let files =
        project.units.chunk_by(Unit::shares_source).filter(|same| same[0].source.is_dialect()).count();
    if files > 0 {
        notes.push(format!("passed over {} in the dialect", counted(files, "file")));
    }
    let (mut scripts, mut later) = (Vec::new(), NameMap::default());
    for unit in project.units.iter().rev().filter(|unit| unit.is_script() && !unit.source.is_dialect()) {
        if unit.storage.is_none() && later.contains(&unit.id) {
            notes.push(format!(
                "passed over {}, which a later script with that id replaces",
                unit.source.name()
            ));
        } else {
            later.insert(unit.id.as_str(), ());
            scripts.push(unit);
        }
    }
    scripts.reverse();
    scripts
}

fn closing_notes(assumed_globals: &[String], quoted_lines: usize, failed: &[&str]) -> Vec<String> {
    let mut notes = Vec::new();
    if !assumed_globals.is_empty() {
        notes.push(format!(
            "no loaded file declares these globals, so they are `extern float`; correct their types, or convert \
             with the masters: {}",
            assumed_globals.join(", ")
        ));
    }
    if quoted_lines > 0 {
        notes.push(format!(
            "the game ignores or misreads {} in whole or in part; look for the comments `; was:` and \
             `; ignored by the game:`",
            counted(quoted_lines, "line")
        ));
    }
    if !failed.is_empty() {
        notes.push(format!("not converted: {}", failed.join(", ")));
    }
    notes
}
