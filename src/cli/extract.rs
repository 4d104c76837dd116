//! `scrib extract`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::output::{Kind, Outputs};
use super::{Failure, Outcome, Verdict, counted, print_notes};
use crate::base::diagnostic::one_line;
use crate::game::plugin::{self, CodePage, Content, Entry};
use crate::tools::project::{Game, Manifest, extracted, files, result_file, text};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .esp, .esm, .omwaddon or .omwgame file, or the JSON of tes3conv
    plugin: PathBuf,
    /// The folder for the scripts and dialogue results, which are written as UTF-8 with plain line feeds
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The plugin's code page: 1250, 1251, 1252 or gbk [default: from scrib.toml]
    #[arg(long, value_name = "PAGE", value_parser = text::code_page_named)]
    encoding: Option<CodePage>,
    /// Replace files that differ from the plugin's scripts and results
    #[arg(long)]
    force: bool,
    /// Only morrowind has plugins [default: from scrib.toml]
    #[arg(long, value_name = "GAME", value_parser = Game::named)]
    game: Option<Game>,
}

pub(super) fn main(Arguments { plugin, output, encoding, force, game }: &Arguments) -> Outcome {
    // With `--encoding`, a scrib.toml that cannot be read is no obstacle.
    let of_project = || Some(Manifest::find(&Disk, Path::new(".")).ok()?.game);
    game.or_else(of_project).unwrap_or_default().require_morrowind("`scrib extract`")?;
    let chosen = if encoding.is_some() { *encoding } else { code_page_of_project()? };
    files::probe(&Disk, plugin)?;
    let (bytes, code_page) = (files::read(&Disk, plugin)?, chosen.unwrap_or(encoding_rs::WINDOWS_1252));
    let unreadable = |error| Failure::on("read", plugin, error);
    let entries = plugin::read(&bytes, code_page).map_err(unreadable)?;
    let ignored = plugin::ignored_scripts(&bytes, code_page).map_err(unreadable)?;
    let scripts = extracted::scripts(&entries);
    if chosen.is_none()
        && let Some(page) = text::likelier_code_page(scripts.iter().map(|script| &*script.text))
    {
        print_notes(&[text::doubt(plugin, page)])?;
    }

    let mut outputs = Outputs::new(*force);
    outputs.protect(plugin);
    let mut wanted = Vec::new();
    for script in &scripts {
        let file = output.join(&script.file);
        if outputs.needs_source(&file, |old| script.reads_as(old))? {
            wanted.push((file, script.text.clone()));
        }
    }
    let mut responses = result_file::responses(&entries);
    responses.retain(|_, response| !response.result.is_empty());
    let texts = plugin::texts_of_responses(&bytes, code_page).map_err(unreadable)?;
    let mut paths = result_file::Paths::default();
    for (key, response) in &responses {
        let file = output.join(paths.claim(&response.heading));
        if outputs.needs_source(&file, |old| response.is_in(old))? {
            wanted.push((file, response.file_text(texts.get(key).map_or("", String::as_str))));
        }
    }
    for (file, text) in wanted {
        outputs.write(&file, Kind::Source, text.as_bytes())?;
    }
    for warning in scripts.iter().flat_map(warnings) {
        writeln!(io::stderr(), "warning: {}", one_line(&warning))?;
    }
    print_notes(&passed_over(&entries, &ignored))?;
    writeln!(io::stderr(), "extracted {} to {}", counted(scripts.len(), "script"), output.display())?;
    if !responses.is_empty() {
        let (count, folder) = (counted(responses.len(), "dialogue result"), output.join(result_file::FOLDER));
        writeln!(io::stderr(), "extracted {count} to {}", folder.display())?;
    }
    Ok(Verdict::Success)
}

/// What may surprise someone who packs the script's file again.
fn warnings(script: &extracted::Script) -> Vec<String> {
    let (id, file, mut warnings) = (&script.id, script.file.display(), Vec::new());
    if let Some(name) = script.other_name() {
        warnings.push(format!(
            "the script's id is `{id}`, but `Begin` names `{name}`; `pack --into` finds its record as long as the file \
             is called {file}, but for `pack -o` you must write `{id}` after `Begin`"
        ));
    }
    if script.is_superseded {
        warnings.push(format!(
            "the plugin has the script `{id}` again further on, so the game never runs the one in {file}; \
             `pack --into` leaves that file out unless you change it"
        ));
    }
    warnings
}

fn passed_over(entries: &[Entry], ignored: &[String]) -> Vec<String> {
    let mut notes = Vec::new();
    for entry in entries {
        if entry.deleted && matches!(entry.content, Content::Script { .. }) {
            notes.push(format!("passed over the script `{}`, which the plugin deletes", entry.id));
        }
        if let Content::Dialogue { topic: None, result: Some(_), .. } = entry.content {
            notes.push(format!("passed over the result of the response `{}`, which has no topic", entry.id));
        }
    }
    for id in ignored {
        notes.push(format!("passed over the script `{id}`, which is flagged as ignored"));
    }
    notes
}

fn code_page_of_project() -> Outcome<Option<CodePage>> {
    let manifest = Manifest::find(&Disk, Path::new("."))?;
    match manifest.code_page(&Disk) {
        // Extracting needs nothing else from `openmw.cfg`, which may be on someone else's machine.
        Err(failure) if manifest.encoding.is_none() => {
            print_notes(&[format!(
                "{failure}; the plugin is read as windows-1252 unless --encoding is given"
            )])?;
            Ok(None)
        }
        found => found,
    }
}
