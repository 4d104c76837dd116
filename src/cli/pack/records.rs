//! Makes records of a project's files, and leaves out those that a plugin has already.

use super::Base;
use crate::base::diagnostic::{Diagnostic, Severity, codes};
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::cli::counted;
use crate::cli::report::Report;
use crate::compiler::backend::mwscript;
use crate::compiler::{Analysis, Options, Role, analyze};
use crate::game::plugin::CodePage;
use crate::game::plugin::write::{self, Packed, StoredBytecode};
use crate::tools::format::is_same_code;
use crate::tools::lint::GameEngine;
use crate::tools::project::extracted::{self, plain_lines};
use crate::tools::project::{Analyzer, Failure, Project, Unit, packing};

#[derive(Default)]
pub(super) struct Scripts<'a> {
    /// Those that are new or have changed.
    pub(super) packed: Vec<Packed>,
    pub(super) reports: Vec<Report<'a>>,
    pub(super) notes: Vec<String>,
    /// Of all that can be packed, changed or not.
    pub(super) texts: Vec<ScriptText>,
}

/// A script's file as the plugin will have it.
pub(super) struct ScriptText {
    pub(super) id: String,
    pub(super) text: String,
    /// For the dialect, the place that each line came from.
    pub(super) origins: Option<Vec<Span>>,
    /// Whether its record is added, or is replaced in more than its layout.
    pub(super) has_new_code: bool,
    /// Its position in [`Scripts::reports`].
    pub(super) report: usize,
}

pub(super) fn scripts<'a>(
    project: &'a Project,
    engine: GameEngine,
    base: &Base,
) -> Result<Scripts<'a>, Failure> {
    let by_id: NameMap<_> = base.scripts.iter().map(|script| (&*script.id, script)).collect();
    let had_bytecode: NameMap<bool> =
        base.stored.iter().map(|script| (&*script.id, script.bytecode != StoredBytecode::Missing)).collect();
    let names = project.game_names(&Options::default())?;
    let analyzer = Analyzer::new(&project.environment);
    let mut scripts = Scripts { notes: names.notes(), ..Scripts::default() };
    for unit in project.units.iter().filter(|unit| unit.storage.is_some() && !unit.is_result()) {
        let id = write::composed(&unit.id, project.code_page);
        let old = by_id.get(&id).copied();
        // MWScript is packed as its author wrote it.
        let (mut text, mut origins) = (unit.source.text().to_owned(), None);
        let (mut packed, mut diagnostics) = analyzer.analyze(unit).finish(&Options::default(), |analysis| {
            if !unit.is_script() {
                return Ok(None);
            }
            if analysis.source.is_dialect() {
                text = mwscript::write_among(analysis, &names)?;
                let keeps_up_bytecode =
                    had_bytecode.get(&id) == Some(&true) && !old.is_some_and(|old| old.reads_as(&text));
                if engine == GameEngine::Original || keeps_up_bytecode {
                    match mwscript::original::write(analysis, &names) {
                        Ok((simpler, places)) => (text, origins) = (simpler, Some(places)),
                        Err(refusal) if engine == GameEngine::Original => return Err(refusal),
                        // Nobody asked for bytecode, so this must not stop the packing.
                        Err(_) => {}
                    }
                }
            }
            changed_script(unit, &text, old, project)
                .map_err(|cause| refusal(analysis, &text, cause, project.code_page))
        });
        if packed.is_none()
            && let Some(old) = old.filter(|old| has_only_old_errors(unit, old, project))
            && let Ok(same) = changed_script(unit, &text, Some(old), project)
        {
            packed = Some(same);
            scripts.notes.extend(old_errors(unit, &diagnostics));
            diagnostics.clear();
        }
        if unit.is_script()
            && let Some(packed) = packed
        {
            scripts.texts.push(ScriptText {
                id: id.into_owned(),
                text: write::composed(&text, project.code_page).into_owned(),
                origins,
                has_new_code: packed.as_ref().is_some_and(|packed| !packed.has_same_code),
                report: scripts.reports.len(),
            });
            scripts.packed.extend(packed);
        }
        scripts.reports.push(Report { unit, diagnostics, output: None });
    }
    Ok(scripts)
}

/// Nothing, if the plugin has this very text.
fn changed_script(
    unit: &Unit,
    text: &str,
    old: Option<&extracted::Script>,
    project: &Project,
) -> Result<Option<Packed>, String> {
    let stored = write::composed(text, project.code_page);
    if old.is_some_and(|old| old.reads_as(text) || old.reads_as(&stored)) {
        return Ok(None);
    }
    let mut packed = packing::script(project, &unit.id, &stored)?;
    packed.has_same_code = old.is_some_and(|old| has_code_of(old, text, project));
    Ok(Some(packed))
}

fn has_code_of(old: &extracted::Script, text: &str, project: &Project) -> bool {
    is_same_code(&old.text, &plain_lines(&write::composed(text, project.code_page)), &project.environment)
}

/// For a script that does not compile: whether it would be no better if the plugin were left as it is.
fn has_only_old_errors(unit: &Unit, old: &extracted::Script, project: &Project) -> bool {
    if !unit.is_script() || unit.source.is_dialect() {
        return false;
    }
    let text = unit.source.text();
    let was_broken =
        || analyze(&Source::new("", &*old.text), Role::Script, &project.environment).diagnostics.has_errors();
    old.reads_as(text) || has_code_of(old, text, project) && was_broken()
}

fn old_errors(unit: &Unit, diagnostics: &[Diagnostic]) -> Option<String> {
    let errors = Vec::from_iter(diagnostics.iter().filter(|found| found.severity == Severity::Error));
    let first = errors.first()?;
    Some(format!(
        "`{}` has {}, but its code has not changed, so packing goes on; {}:{}: {}",
        unit.id,
        counted(errors.len(), "error"),
        unit.file.display(),
        unit.source.line_at(first.span.start),
        first.message
    ))
}

/// Points at the first character that a plugin cannot hold, or else at the script's name.
pub(super) fn refusal(
    analysis: &Analysis,
    text: &str,
    cause: String,
    code_page: CodePage,
) -> Box<Diagnostic> {
    let source = analysis.source;
    let lacking = write::unwritable_character(text, code_page);
    let place = lacking.and_then(|character| source.span_of(source.text().matches(character).next()?));

    let refusal = codes::UNSUPPORTED_BY_TARGET.at(place.unwrap_or(analysis.name_span()), cause);
    Box::new(match lacking {
        Some('\0') => refusal.with_hint("delete it; most editors show it as a blank or as `^@`"),
        Some(_) => refusal.with_hint("if the mod is for another language, set its `encoding`"),
        None => refusal,
    })
}
