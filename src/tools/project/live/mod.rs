//! A project that follows its loose files while they are edited, made, renamed and deleted.
//!
//! It keeps the names of the plugins, and apart from those what each loose file adds. When a file's names change, the
//! environment goes back to the plugins' and each file's are added again in load order. So it is always what a fresh
//! load would give, and nothing is parsed again but the file itself.

mod file;
mod plugins;
mod settle;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::file_system::Buffers;
use super::{Analyzer, Failure, FileSystem, Manifest, PassedOver, Project, Unit, files, result_file};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::compiler::environment::{Environment, FileNames};
use crate::tools::lint::{Facts, Linter, Uses};
use file::LooseFile;
use plugins::Origins;

/// Files are known by their identities.
pub(crate) struct LiveProject {
    /// Its units are only those of the plugins. Its environment has the loose files' names too.
    pub(crate) project: Project,
    /// What was missing, unreadable or there twice when the files were last looked for.
    pub(crate) problems: Vec<String>,
    linter: Linter,
    names_of_plugins: Environment,
    /// The calls of the plugins' scripts whose places loose files have taken at some time.
    calls_of_plugins: NameMap<'static, Facts>,
    origins: Origins,
    /// In load order, with the guest last.
    files: IndexMap<PathBuf, LooseFile>,
    /// A file that is no part of the project, and that is there only while it is the one being looked at.
    guest: Option<PathBuf>,
    /// What the environment has on top of `names_of_plugins`.
    added_names: Vec<Arc<FileNames>>,
    pending: Pending,
}

/// The work that changes have left to do.
#[derive(Default)]
struct Pending {
    to_read: IndexSet<PathBuf>,
    to_declare: IndexSet<PathBuf>,
    to_learn_calls: IndexSet<PathBuf>,
    /// The scripts and results whose calls the linter may have wrong.
    callers: NameMap<'static, ()>,
    /// A file has gone, or the order has changed.
    is_rearranged: bool,
    have_uses_changed: bool,
}

impl LiveProject {
    /// Reads the plugins from `fs`. A loose file that cannot be read is no failure, but one of the `problems`.
    pub(crate) fn load(fs: &dyn FileSystem, buffers: &Buffers, manifest: &Manifest) -> Result<Self, Failure> {
        let (project, origins) = plugins::load(fs, manifest)?;
        let mut live = LiveProject {
            linter: project.linter_without_calls(None)?,
            names_of_plugins: project.environment.clone(),
            project,
            problems: Vec::new(),
            calls_of_plugins: NameMap::default(),
            origins,
            files: IndexMap::new(),
            guest: None,
            added_names: Vec::new(),
            pending: Pending::default(),
        };
        live.read_all(buffers);
        live.settle_names();
        live.project.learn_calls(&mut live.linter.usage.calls);
        while live.catch_up(buffers) {}
        Ok(live)
    }

    /// Looks for the loose files anew, and reads them all.
    pub(crate) fn rescan(&mut self, buffers: &Buffers) {
        self.dismiss_guest();
        self.read_all(buffers);
        while self.catch_up(buffers) {}
    }

    /// Notes that the text of a file has changed, which need not be one of the project's.
    pub(crate) fn touch(&mut self, fs: &dyn FileSystem, changed: &Path) {
        let name = files::short_name(fs, changed);
        for (path, file) in &self.files {
            let is_affected = path == changed || file.source.parts.iter().any(|part| part.name == name);
            if is_affected && self.guest.as_ref() != Some(path) {
                self.pending.to_read.insert(path.clone());
            }
        }
    }

    /// Brings one file up to date, and leaves what follows for the others to [`LiveProject::catch_up`]. A file that
    /// is not the project's sees the project, and no other file ever sees it.
    pub(crate) fn focus(&mut self, buffers: &Buffers, path: &Path) {
        if self.guest.as_deref() != Some(path) {
            self.dismiss_guest();
        }
        if !self.has_member(path) {
            self.guest = Some(path.to_owned());
            self.read(buffers, path, usize::MAX);
        } else if self.pending.to_read.swap_remove(path) {
            self.read(buffers, path, self.files[path].plugins_before);
        }
        self.settle_names();
        if self.pending.to_learn_calls.swap_remove(path) {
            self.learn_calls(path);
        }
        self.settle_calls();
    }

    /// Makes the environment the project's alone.
    pub(crate) fn unfocus(&mut self) {
        self.dismiss_guest();
        self.settle_names();
        self.settle_calls();
    }

    pub(crate) fn is_behind(&self) -> bool {
        let Pending { to_read, to_declare, to_learn_calls, callers, is_rearranged, .. } = &self.pending;
        *is_rearranged
            || !(to_read.is_empty()
                && to_declare.is_empty()
                && to_learn_calls.is_empty()
                && callers.is_empty())
    }

    /// Does a small part of what is left to do, so that the caller can stop in between. False if nothing was left.
    pub(crate) fn catch_up(&mut self, buffers: &Buffers) -> bool {
        if !self.is_behind() {
            return false;
        }
        self.dismiss_guest();
        if let Some(path) = self.pending.to_read.pop() {
            self.read(buffers, &path, self.files[&path].plugins_before);
            return true;
        }
        self.settle_names();
        match self.pending.to_learn_calls.pop() {
            Some(path) => self.learn_calls(&path),
            None => self.settle_calls(),
        }
        true
    }

    pub(crate) fn has_member(&self, path: &Path) -> bool {
        self.files.contains_key(path) && self.guest.as_deref() != Some(path)
    }

    pub(crate) fn loose_files(&self) -> impl Iterator<Item = &Path> {
        self.files.keys().map(PathBuf::as_path)
    }

    /// The names, for messages, of all the files that the loose files import.
    pub(crate) fn imports(&self) -> impl Iterator<Item = &str> {
        let parts = self.files.values().flat_map(|file| file.source.parts.iter().skip(1));
        parts.filter(|part| !part.is_built_in).map(|part| part.name.as_str())
    }

    pub(crate) fn loose_units(&self) -> impl Iterator<Item = &Unit> {
        self.files.values().flat_map(|file| &file.units)
    }

    /// What `scrib check` says about the file in focus, and the source that it points into.
    pub(crate) fn check(&self, path: &Path) -> Option<(Arc<Source>, Vec<Diagnostic>)> {
        let file = self.files.get(path)?;
        let analyzer = Analyzer::new(&self.project.environment);
        let mut diagnostics = file.mistakes.clone();
        for unit in file.units.iter().filter(|unit| !self.project.skips_for_extender(unit)) {
            diagnostics.extend(self.linter.check_in(analyzer.analyze(unit), unit.holder()));
        }
        Some((file.source.clone(), diagnostics))
    }

    fn read_all(&mut self, buffers: &Buffers) {
        let odd_plugins = self.project.passed_over.iter().filter(|odd| odd.is_unreadable);
        self.problems = odd_plugins.map(|odd| odd.message()).collect();
        let missing = self.project.missing_masters.iter();
        self.problems.extend(missing.map(|master| format!("cannot find the master {master}")));
        let (manifest, mut passed_over) = (&self.project.manifest, PassedOver::default());
        let mut listed = manifest.declarations.clone();
        // One at a time, so that a folder that has gone does not take the others with it.
        for source in &manifest.sources {
            match files::search_sources(buffers, std::slice::from_ref(source), &mut passed_over) {
                Ok(found) => listed.extend(found),
                Err(failure) => self.problems.push(failure.to_string()),
            }
        }
        self.problems.extend(passed_over.iter().filter(|odd| odd.is_unreadable).map(|odd| odd.message()));

        let mut order = IndexSet::new();
        for (path, plugins_before) in plugins::place_loose_files(buffers, &self.project, listed) {
            let identity = files::identity(buffers, &path);
            if order.insert(identity.clone()) {
                self.read(buffers, &identity, plugins_before);
            }
        }
        let gone = Vec::from_iter(self.files.keys().filter(|path| !order.contains(*path)).cloned());
        gone.iter().for_each(|path| self.remove(path));
        self.pending.to_read.clear();
        if !self.files.keys().is_sorted_by_key(|path| order.get_index_of(path)) {
            self.files.sort_by_cached_key(|path, _| order.get_index_of(path));
            self.pending.is_rearranged = true;
            self.pending.to_declare.extend(self.files.keys().cloned());
            self.pending.callers = self.all_callers();
        }
        let duplicate = super::duplicate_among(self.loose_units());
        self.problems.extend(duplicate);
        // An open file shows its own mistakes.
        for (path, file) in &self.files {
            if let Some(mistake) =
                file.mistakes.first().filter(|_| !buffers.texts.contains_key(path.as_path()))
            {
                let (name, line) = (file.source.name(), file.source.line_at(mistake.span.start));
                self.problems.push(format!("{name}:{line}: {}", mistake.message));
            }
        }
    }

    fn all_callers(&self) -> NameMap<'static, ()> {
        let loose = self.files.values().flat_map(|file| &file.calls).map(|(caller, _)| caller.as_str());
        loose.chain(self.pending.callers.names()).map(|caller| (caller.to_owned(), ())).collect()
    }

    fn read(&mut self, buffers: &Buffers, path: &Path, plugins_before: usize) {
        let source = match file::read(buffers, path, &self.project) {
            Ok(source) => source,
            Err(failure) => {
                self.problems.push(failure.to_string());
                return self.remove(path);
            }
        };
        if self.files.get(path).is_some_and(|old| old.has_source(&source)) {
            return;
        }
        let mut new = LooseFile::new(path, source, plugins_before);
        for unit in &mut new.units {
            result_file::attach(unit, &mut self.project.store);
        }
        let (mut old_uses, mut old_handles) = (Uses::default(), Vec::new());
        if let Some(old) = self.files.get_mut(path) {
            (new.names, new.calls) = (old.names.clone(), std::mem::take(&mut old.calls));
            old_uses = std::mem::take(&mut old.uses);
            old_handles = std::mem::take(&mut old.declarations.handles);
        }
        self.replace_uses(&old_uses, &new.uses);
        if old_handles != new.declarations.handles {
            self.pending.to_declare.extend(self.files.keys().cloned());
            self.pending.is_rearranged = true;
        }
        self.files.insert(path.to_owned(), new);
        self.pending.to_declare.insert(path.to_owned());
        self.pending.to_learn_calls.insert(path.to_owned());
    }

    fn remove(&mut self, path: &Path) {
        let Some(old) = self.files.shift_remove(path) else { return };
        self.replace_uses(&old.uses, &Uses::default());
        let pending = &mut self.pending;
        for waiting in [&mut pending.to_read, &mut pending.to_declare, &mut pending.to_learn_calls] {
            waiting.swap_remove(path);
        }
        old.calls.into_iter().for_each(|(caller, _)| pending.callers.insert(caller, ()));
        pending.is_rearranged = true;
        if self.guest.as_deref() != Some(path) {
            pending.to_learn_calls.extend(self.files.keys().cloned());
            if !old.declarations.handles.is_empty() {
                pending.to_declare.extend(self.files.keys().cloned());
            }
        }
    }

    fn dismiss_guest(&mut self) {
        if let Some(guest) = self.guest.clone() {
            self.remove(&guest);
            self.guest = None;
        }
    }

    fn replace_uses(&mut self, old: &Uses, new: &Uses) {
        if old != new {
            self.linter.usage.replace(old, new);
            self.pending.have_uses_changed = true;
        }
    }
}
