//! The records that a plugin needs for a project's scripts and declarations.

use std::collections::HashSet;

use super::Project;
use crate::base::name::NameMap;
use crate::compiler::syntax::mwscript::declared_locals;
use crate::game::plugin::write::Packed;
use crate::game::plugin::{Content, Entry};

/// `text` is MWScript, composed for the project's code page.
pub(crate) fn script(project: &Project, id: &str, text: &str) -> Result<Packed, String> {
    let mut locals = declared_locals(text);
    let mut seen = HashSet::new();
    locals.retain(|(_, name)| seen.insert(name.to_ascii_lowercase()));
    Packed::script(id, text, &locals, project.code_page)
}

/// The declared globals that `old` lacks, or has with another type or value.
pub(crate) fn globals(project: &Project, old: &[Entry]) -> Result<Vec<Packed>, String> {
    let old = in_effect(old, |content| matches!(content, Content::Global { .. }));
    let mut changed = Vec::new();
    for (_, global) in project.declared.globals.iter() {
        let packed = Packed::global(&global.name, global.ty, global.initial, project.code_page)?;
        if old.get(&packed.id) != Some(&&Content::Global { ty: global.ty, value: global.initial }) {
            changed.push(packed);
        }
    }
    Ok(changed)
}

/// The declared start scripts that `old` lacks.
pub(crate) fn start_scripts(project: &Project, old: &[Entry]) -> Result<Vec<Packed>, String> {
    let old = in_effect(old, |content| *content == Content::StartScript);
    let mut missing = Vec::new();
    for id in project.declared.start_scripts.names() {
        let packed = Packed::start_script(id, project.code_page)?;
        if !old.contains(&packed.id) {
            missing.push(packed);
        }
    }
    Ok(missing)
}

/// The entries of one kind that no later one replaces or deletes.
pub(crate) fn in_effect(entries: &[Entry], is_wanted: fn(&Content) -> bool) -> NameMap<'_, &Content> {
    let mut by_id = NameMap::default();
    for entry in entries.iter().filter(|entry| is_wanted(&entry.content)) {
        if entry.deleted {
            by_id.remove(&entry.id);
        } else {
            by_id.insert(&*entry.id, &entry.content);
        }
    }
    by_id
}
