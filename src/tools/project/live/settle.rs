//! Brings the environment and the linter into line with the loose files that have been read.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;

use super::{LiveProject, LooseFile};
use crate::compiler::environment::FileNames;
use crate::tools::lint::Facts;

impl LiveProject {
    fn names_of(&self, file: &LooseFile) -> FileNames {
        let mut names = file.declared_names(&self.project.environment);
        self.origins.drop_replaced(&mut names, file.plugins_before);
        names
    }

    /// Most edits change no name, and then this costs nothing for the other files.
    pub(super) fn settle_names(&mut self) {
        let to_declare = std::mem::take(&mut self.pending.to_declare);
        let has_new_names = |path: &PathBuf| self.names_of(&self.files[path]) != *self.files[path].names;
        if self.pending.is_rearranged || to_declare.iter().any(has_new_names) {
            self.add_names_again(&to_declare);
            self.pending.have_uses_changed |= std::mem::take(&mut self.pending.is_rearranged);
        }
        if std::mem::take(&mut self.pending.have_uses_changed) {
            self.linter.usage.resolve(&self.project.environment);
        }
    }

    fn add_names_again(&mut self, to_declare: &IndexSet<PathBuf>) {
        let added = std::mem::take(&mut self.added_names);
        self.project.environment.rewind(&self.names_of_plugins, added.iter().map(Arc::as_ref));
        let mut affects_others = false;
        // Hashing each file's path would take longer than adding its names.
        let changed =
            HashSet::<usize>::from_iter(to_declare.iter().filter_map(|path| self.files.get_index_of(path)));
        for position in 0..self.files.len() {
            let Some((path, file)) = self.files.get_index(position) else { break };
            if changed.contains(&position)
                && let names = self.names_of(file)
                && names != *file.names
            {
                affects_others |= self.guest.as_ref() != Some(path);
                // What `owner.name` means depends on the ids, and not on which locals there are.
                self.pending.have_uses_changed |= !names.is_same_but_for_locals(&file.names);
                let known = HashSet::<&str>::from_iter(ids_and_globals(&file.names));
                for id in ids_and_globals(&names).filter(|id| !known.contains(id)) {
                    self.linter.usage.learn_id(id);
                }
                self.files[position].names = Arc::new(names);
            }
            let names = &self.files[position].names;
            self.project.environment.add_names(names);
            self.added_names.push(names.clone());
        }
        // A line with an unknown name calls nothing, so any file's calls may have changed.
        if affects_others {
            self.pending.to_learn_calls.extend(self.files.keys().cloned());
        }
    }

    pub(super) fn learn_calls(&mut self, path: &Path) {
        let Some(file) = self.files.get_mut(path) else { return };
        let mut calls = self.project.calls_in(file.units.iter());
        calls.retain(|(caller, _)| self.origins.leave_script(caller, file.plugins_before));
        if calls != file.calls {
            for (caller, _) in calls.iter().chain(&file.calls) {
                self.pending.callers.insert(caller.clone(), ());
            }
            file.calls = calls;
        }
    }

    /// Of the scripts with one id, only the last counts.
    pub(super) fn settle_calls(&mut self) {
        let (callers, calls) = (std::mem::take(&mut self.pending.callers), &mut self.linter.usage.calls);
        if callers.is_empty() {
            return;
        }
        for caller in callers.names() {
            let current = calls.replace(caller.to_owned(), Facts::default());
            let of_plugin = self.calls_of_plugins.get(caller).cloned().unwrap_or(current);
            calls.replace(caller.to_owned(), of_plugin.clone());
            self.calls_of_plugins.insert(caller.to_owned(), of_plugin);
        }
        for (caller, facts) in self.files.values().flat_map(|file| &file.calls) {
            if callers.contains(caller) {
                calls.replace(caller.clone(), facts.clone());
            }
        }
    }
}

fn ids_and_globals(names: &FileNames) -> impl Iterator<Item = &str> {
    let globals = names.declarations.globals.iter().chain(&names.declarations.externs);
    names.ids().chain(globals.map(|global| &*global.name))
}
