//! Decides which scripts `pack` compiles for the original engine, and compiles them.

use std::collections::HashMap;

use super::records::{ScriptText, Scripts};
use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::compiler::backend::original::{self, Surroundings};
use crate::compiler::{Analysis, Role, analyze};
use crate::game::plugin::write::{self, StoredBytecode, StoredScript};
use crate::game::plugin::{CodePage, PluginError, SCRIPT_ID_BYTES};
use crate::runtime::original::Program;
use crate::tools::lint::GameEngine;
use crate::tools::project::Project;

/// New bytecode, by the script's id.
pub(super) type Programs = NameMap<'static, Program>;

/// A script of the plugin that is being written.
struct Script<'a> {
    text: &'a str,
    /// What its record had before.
    bytecode: &'a StoredBytecode,
    file: Option<&'a ScriptText>,
}

/// For the engine `original`, all that have no sound bytecode. Otherwise only those that would lose theirs, or whose
/// bytecode this run makes stale. What cannot be compiled gets errors or a note in `scripts`.
pub(super) fn compile(
    project: &Project,
    engine: GameEngine,
    old: &[StoredScript],
    scripts: &mut Scripts,
) -> Programs {
    let mut all = NameMap::default();
    for record in old {
        all.insert(&*record.id, Script { text: &record.text, bytecode: &record.bytecode, file: None });
    }
    let earlier_texts = project.script_texts(|unit| unit.storage.is_none());
    let mut texts = project.script_texts(|_| true);
    for file in &scripts.texts {
        let bytecode = all.get(&file.id).map_or(&StoredBytecode::Missing, |record| record.bytecode);
        all.insert(&*file.id, Script { text: &file.text, bytecode, file: Some(file) });
        texts.add(&file.id, &file.text);
    }
    let (before, now) = (project.surroundings(&earlier_texts), project.surroundings(&texts));

    let is_original = engine == GameEngine::Original;
    let mut programs = Programs::default();
    for (id, script) in all.iter() {
        let has_new_code = script.file.is_some_and(|file| file.has_new_code);
        let is_wanted = match script.bytecode {
            StoredBytecode::Missing => is_original,
            _ if has_new_code => true,
            StoredBytecode::Present(stored) if is_original => {
                original::judge(script.text, stored, now).is_some()
            }
            // It may use a local that has moved.
            _ => original::compile(script.text, before).ok() != original::compile(script.text, now).ok(),
        };
        if !is_wanted {
            continue;
        }
        let would_have_none = has_new_code || *script.bytecode == StoredBytecode::Missing;
        match (script.compile(id, now), script.file) {
            (Ok(program), _) => programs.insert(id.to_owned(), program),
            (Err(errors), Some(file)) if is_original && would_have_none => {
                let report = &mut scripts.reports[file.report];
                report.diagnostics.extend(at_authors_lines(errors, file, report.unit.source.text()));
                report.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
            }
            (Err(errors), _) => {
                let reason = errors.first().map_or("", |first| &first.message);
                scripts.notes.push(format!("`{id}` cannot be compiled for the original engine: {reason}"));
            }
        }
    }
    programs
}

impl Script<'_> {
    fn compile(&self, id: &str, surroundings: Surroundings) -> Result<Program, Vec<Diagnostic>> {
        let source = Source::new("", self.text);
        let mut analysis = analyze(&source, Role::Script, surroundings.environment);
        // The dialect's text has been read back already, with the names that its locals have in the game.
        if self.file.is_some_and(|file| file.origins.is_some()) {
            analysis.diagnostics = Diagnostics::default();
        }
        compile_record(id, analysis, surroundings)
    }
}

/// The bytecode for the script record with this id, or why the original engine can have none.
pub(in crate::cli) fn compile_record(
    id: &str,
    analysis: Analysis,
    surroundings: Surroundings,
) -> Result<Program, Vec<Diagnostic>> {
    let (text, name) = (analysis.source.text(), analysis.name_span());

    // Warnings are for `check`. Here they would bury the reasons why a script was refused.
    let mut errors = analysis.diagnostics.into_errors();
    // Unlike OpenMW, that engine needs a NUL after the id.
    if write::encode(id, surroundings.code_page).is_ok_and(|id| id.len() >= SCRIPT_ID_BYTES) {
        let long = codes::UNSUPPORTED_BY_TARGET
            .at(name, "the original engine has room for 31 bytes of a script's id");
        errors.push(long.with_hint("give the script a shorter name"));
    }
    if errors.is_empty() { original::compile(text, surroundings) } else { Err(errors) }
}

/// The errors are about the packed text, which for the dialect is not what its author wrote.
fn at_authors_lines(mut errors: Vec<Diagnostic>, file: &ScriptText, written: &str) -> Vec<Diagnostic> {
    let Some(origins) = &file.origins else {
        // Joining a letter and its accent shortens the text, so a place may have moved into a character.
        let boundary = |offset: u32| written.floor_char_boundary(offset as usize) as u32;
        return errors.into_iter().map(|error| error.moved(boundary)).collect();
    };
    let packed = Source::new("", &*file.text);
    for error in &mut errors {
        error.label = format!("it would be `{}`", packed.slice(packed.line_around(error.span.start)).trim());
        error.span = origins.get(packed.line_at(error.span.start) - 1).copied().unwrap_or_default();
    }
    // One error is enough for a place. The last is the innermost, such as a long loop within the `if` that guards it.
    errors.reverse();
    errors.dedup_by_key(|error| error.span);
    errors
}

/// Puts each program into the record that the game would use.
pub(super) fn store(
    plugin: Vec<u8>,
    programs: &Programs,
    code_page: CodePage,
) -> Result<Vec<u8>, PluginError> {
    if programs.is_empty() {
        return Ok(plugin);
    }
    let numbers: NameMap<usize> = write::stored_scripts(&plugin, code_page)?
        .into_iter()
        .map(|script| (script.id, script.number))
        .collect();
    let by_number: HashMap<_, _> =
        programs.iter().filter_map(|(id, program)| Some((*numbers.get(id)?, program.clone()))).collect();
    write::replace_bytecode(&plugin, &by_number)
}
