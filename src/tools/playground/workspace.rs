//! The files in the page's editor, which make up one project.

use std::path::Path;

use serde::Deserialize;

use super::Outcome;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::Source;
use crate::compiler::{Analysis, Options};
use crate::tools::project::file_system::Memory;
use crate::tools::project::{Failure, Loader, Manifest, Project, files};

#[derive(Deserialize)]
pub(super) struct Workspace(Vec<File>);

#[derive(Deserialize)]
struct File {
    name: String,
    text: String,
}

impl Workspace {
    pub(super) fn memory(&self) -> Memory {
        self.0.iter().map(|file| (&file.name, file.text.as_bytes())).collect()
    }

    /// As `scrib` would load a folder that holds these files.
    pub(super) fn project(&self) -> Outcome<Project> {
        let memory = self.memory();
        let mut manifest = Manifest::find(&memory, Path::new("."))?;
        if manifest.file.is_none() {
            manifest.sources.push(".".into());
        }
        Loader::new(&memory).with_manifest(manifest, None)
    }

    /// As it is when its scripts run together, in the simulated game or in the real one.
    pub(super) fn project_for_game(&self) -> Outcome<Project> {
        let mut project = self.project()?;
        project.duplicate().map_or(Ok(()), Err)?;
        project.let_questions_take_turns();
        Ok(project)
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = Source> {
        self.0.iter().map(|file| Source::new(&*file.name, &*file.text))
    }

    pub(super) fn sources_with(&self, extension: &str) -> impl Iterator<Item = Source> {
        self.sources().filter(move |source| files::has_extension(source.name().as_ref(), &[extension]))
    }
}

/// The name by which the page knows a file that the project has found.
pub(super) fn file_name(path: &str) -> &str {
    path.trim_start_matches("./")
}

/// What `target` makes of a script, or else the script's first error.
pub(super) fn compile<T>(
    analysis: Analysis,
    target: impl FnOnce(&Analysis) -> Result<T, Box<Diagnostic>>,
) -> Outcome<T> {
    let source = analysis.source;
    let (made, diagnostics) = analysis.finish(&Options::default(), target);
    made.ok_or_else(|| first_error(&diagnostics, source))
}

pub(super) fn first_error(diagnostics: &[Diagnostic], source: &Source) -> Failure {
    let error = diagnostics.iter().find(|found| found.severity == Severity::Error);
    error.map(|error| error.render(source)).unwrap_or_default().into()
}

pub(super) fn analyze<'p>(project: &'p Project, script: &str) -> Outcome<Analysis<'p>> {
    let unit = project.script(script).ok_or_else(|| format!("there is no script `{script}`"))?;
    Ok(unit.analyze(&project.environment))
}
