//! Help while typing: completion, descriptions and formatting.

use std::sync::Arc;

use serde::Serialize;

use super::Outcome;
use super::checking::Place;
use super::workspace::{Workspace, file_name, first_error};
use crate::base::source::Source;
use crate::tools::format;
use crate::tools::ide::{Language, Outline, language_of};
use crate::tools::project::Project;

#[derive(Serialize)]
pub(super) struct Completions {
    /// Where the text starts that a candidate replaces.
    from: Place,
    candidates: Vec<Completion>,
}

#[derive(Serialize)]
struct Completion {
    name: String,
    typed: String,
    kind: String,
    description: Option<Description>,
}

#[derive(Serialize)]
pub(super) struct Description {
    code: String,
    documentation: String,
}

pub(super) fn complete(workspace: &Workspace, file: &str, offset: u32) -> Outcome<Completions> {
    let project = workspace.project()?;
    let source = source_of(workspace, &project, file)?;
    let outline = outline(&source, &project, offset)?;
    let (replaced, candidates) = outline.complete(offset);
    let candidates = candidates.into_iter().map(|candidate| Completion {
        name: candidate.name,
        typed: candidate.typed,
        kind: format!("{:?}", candidate.kind),
        description: candidate
            .description
            .map(|found| Description { code: found.code, documentation: found.documentation }),
    });
    Ok(Completions { from: Place::at(&source, replaced.start), candidates: candidates.collect() })
}

pub(super) fn describe(workspace: &Workspace, file: &str, offset: u32) -> Outcome<Option<Description>> {
    let project = workspace.project()?;
    let source = source_of(workspace, &project, file)?;
    let outline = outline(&source, &project, offset)?;
    let found = outline.at(offset).and_then(|name| outline.describe(&name.symbol));
    Ok(found.map(|found| Description { code: found.code, documentation: found.documentation }))
}

pub(super) fn format(workspace: &Workspace, file: &str) -> Outcome<String> {
    let project = workspace.project()?;
    let source = source_of(workspace, &project, file)?;
    if !matches!(language_of(file.as_ref()), Language::Mwscript | Language::Dialect) {
        return Err(format!("{file} is not a script").into());
    }
    format::format(source.own_text(), source.is_dialect(), &project.environment)
        .map_err(|errors| first_error(&errors, &source))
}

/// Fails unless `offset` is a place in the file.
fn outline<'a>(source: &'a Source, project: &'a Project, offset: u32) -> Outcome<Outline<'a>> {
    let file = file_name(source.name());
    if !source.own_text().is_char_boundary(offset as usize) {
        return Err(format!("{file} has no character at byte {offset}").into());
    }
    Ok(Outline::new(source, language_of(file.as_ref()), &project.environment))
}

/// A script's is the project's own, which has its imports.
fn source_of(workspace: &Workspace, project: &Project, file: &str) -> Outcome<Arc<Source>> {
    if let Some(unit) = project.units.iter().find(|unit| file_name(unit.source.name()) == file) {
        return Ok(Arc::clone(&unit.source));
    }
    let source = workspace.sources().find(|source| source.name() == file);
    Ok(Arc::new(source.ok_or_else(|| format!("there is no file {file}"))?))
}
