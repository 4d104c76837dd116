//! `scrib fmt`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::disk::{self, Disk};
use super::settings::Settings;
use super::{Failure, Outcome, Verdict, counted, even_if_unread, print_notes, report};
use crate::tools::format::format;
use crate::tools::project::{Manifest, Project, extender_note, files};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Scripts or folders; `-` formats standard input to standard output [default: from scrib.toml]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: show the difference, and fail if there is one
    #[arg(long)]
    check: bool,
    /// Standard input is in the dialect
    #[arg(long)]
    dialect: bool,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    // Only a game's own functions matter to the layout, so masters are not read.
    let manifest =
        Manifest { masters: Vec::new(), openmw_cfg: None, ..Manifest::find(&Disk, Path::new("."))? };
    let named = if arguments.paths.is_empty() {
        files::sources_in(&Disk, &manifest.sources)?
    } else {
        disk::expand_wildcards(&arguments.paths)?
    };
    let mut project = arguments.settings.load_project(|loader| loader.with_manifest(manifest, Some(&[])))?;
    project.environment.set_open(true);

    let (mut scripts, mut notes) = (Vec::new(), Vec::new());
    for path in &named {
        // Searching for what does not exist gives the usual error.
        if can_be_formatted(path) || !path.is_file() {
            scripts.extend(files::find(&Disk, path, |file| files::is_script(&Disk, file))?);
        } else if !arguments.paths.is_empty() {
            notes.push(format!("passed over {}: only script files are formatted", path.display()));
        }
    }
    if scripts.is_empty() {
        print_notes(&notes)?;
        return Err("there is no script file to format; `scrib extract` takes them out of a plugin".into());
    }
    let (mut changed, mut broken, mut skipped, mut failures) = (0, 0, Vec::new(), Vec::new());
    for file in &scripts {
        match format_file(file, &project, arguments) {
            Ok(Layout::Tidy) => {}
            Ok(Layout::Untidy) => changed += 1,
            Ok(Layout::HasErrors) => broken += 1,
            Ok(Layout::NeedsExtender { name }) => skipped.push(name),
            // One file that cannot be read or written does not keep the others untidy.
            Err(failure @ Failure::File { .. }) => failures.push(failure),
            Err(failure) => return Err(failure),
        }
    }
    notes.extend(extender_note(&Vec::from_iter(skipped.iter().map(String::as_str))));
    print_notes(&notes)?;
    if !scripts.iter().any(|file| files::is_standard_input(file)) {
        let verb = if arguments.check { "would change" } else { "changed" };
        let left = if broken > 0 { format!("; left {broken} with errors alone") } else { String::new() };
        even_if_unread(writeln!(
            io::stderr(),
            "{verb} {changed} of {}{left}",
            counted(scripts.len(), "file")
        ))?;
    }
    Failure::all(&failures)?;
    Ok(Verdict::failed_if(broken > 0 || arguments.check && changed > 0))
}

fn can_be_formatted(file: &Path) -> bool {
    !files::is_read_as_plugin(file)
        && !files::has_extension(file, &[files::DECLARATIONS_EXTENSION, files::TEST_EXTENSION])
}

/// The state that a file was in.
enum Layout {
    Tidy,
    Untidy,
    HasErrors,
    NeedsExtender { name: String },
}

fn format_file(file: &Path, project: &Project, arguments: &Arguments) -> Outcome<Layout> {
    let (source, storage) = files::read_source(&Disk, file, project.code_page)?;
    let is_piped = files::is_standard_input(file);
    let is_dialect = files::is_dialect(file) || is_piped && arguments.dialect;
    let mut text = source.text().to_owned();
    let layout = if !is_dialect && project.skips_text_for_extender(&source) {
        Layout::NeedsExtender { name: source.name().to_owned() }
    } else {
        match format(source.text(), is_dialect, &project.environment) {
            Ok(formatted) if formatted == text => Layout::Tidy,
            Ok(formatted) => {
                text = formatted;
                Layout::Untidy
            }
            Err(errors) => {
                report::show(&source, &errors)?;
                Layout::HasErrors
            }
        }
    };
    if arguments.check {
        even_if_unread(write!(io::stdout(), "{}", super::diff(file, source.text(), &text)))?;
    } else if is_piped {
        let bytes = storage.encode(&text).map_err(|cause| Failure::on("format", file, cause))?;
        even_if_unread(io::stdout().write_all(&bytes))?;
    } else if matches!(layout, Layout::Untidy) {
        disk::rewrite_source(file, &text, &storage)?;
    }
    Ok(layout)
}
