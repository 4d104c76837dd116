//! Breakpoints and log points.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use super::{Reason, Session};
use crate::game::world::Observer;
use crate::tools::project::{FileSystem, files};

#[derive(Clone, Default)]
pub(crate) struct Breakpoint {
    pub(crate) id: usize,
    pub(crate) file: PathBuf,
    pub(crate) line: usize,
    pub(crate) condition: Option<String>,
    /// With one, it does not stop, but shows this with the value of each `{expression}`.
    pub(crate) message: Option<String>,
    /// Whether the world has come to it while its condition held.
    pub(crate) is_met: bool,
}

pub(crate) struct Breakpoints {
    fs: &'static dyn FileSystem,
    by_line: BTreeMap<usize, Vec<Breakpoint>>,
    /// The file that each name of a source or of a breakpoint leads to.
    identities: HashMap<PathBuf, Option<PathBuf>>,
}

impl Breakpoints {
    pub(super) fn new(fs: &'static dyn FileSystem) -> Breakpoints {
        Breakpoints { fs, by_line: BTreeMap::new(), identities: HashMap::new() }
    }

    pub(crate) fn add(&mut self, breakpoint: Breakpoint) {
        self.by_line.entry(breakpoint.line).or_default().push(breakpoint);
    }

    /// Gives those that it has removed.
    pub(crate) fn remove(&mut self, is_unwanted: impl Fn(&Breakpoint) -> bool) -> Vec<Breakpoint> {
        let mut removed = Vec::new();
        for on_line in self.by_line.values_mut() {
            removed.extend(on_line.extract_if(.., |breakpoint| is_unwanted(breakpoint)));
        }
        self.by_line.retain(|_, on_line| !on_line.is_empty());
        removed
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Breakpoint> {
        self.by_line.values().flatten()
    }

    pub(super) fn has_line(&self, line: usize) -> bool {
        self.by_line.contains_key(&line)
    }

    /// Whether `file` means the source with this name. A name that is no file's, such as `mod.esp/Script`, goes by
    /// its last parts.
    pub(crate) fn is_same_file(&mut self, file: &Path, name: &str) -> bool {
        let [wanted, source] = [file, Path::new(name)].map(|path| {
            let identify = || self.fs.is_file(path).then(|| files::identity(self.fs, path));
            self.identities.entry(path.to_owned()).or_insert_with(identify).clone()
        });
        match (wanted, source) {
            (Some(wanted), Some(source)) => wanted == source,
            (None, Some(source)) => source.ends_with(file),
            (None, None) => Path::new(name).ends_with(file) || file.ends_with(name),
            (Some(_), None) => false,
        }
    }
}

impl<O: Observer> Session<'_, '_, O> {
    /// The world is just before a line.
    pub(super) fn breakpoint_here(&mut self, log: &mut dyn FnMut(&str)) -> Option<Reason> {
        let (file, line) = self.line_to_break_at()?;
        let mut reason = None;
        let on_line = self.debugger.breakpoints.by_line.get(&line)?.clone();
        for (position, breakpoint) in on_line.into_iter().enumerate() {
            if !self.debugger.breakpoints.is_same_file(&breakpoint.file, &file) {
                continue;
            }
            // A mistake in a condition stops the world, so that it cannot go unseen.
            let note = match self.holds(breakpoint.condition.as_deref()) {
                Ok(false) => continue,
                Ok(true) => None,
                Err(cause) => Some(format!("the condition cannot be worked out: {cause}")),
            };
            self.debugger.breakpoints.by_line.get_mut(&line)?[position].is_met = true;
            match &breakpoint.message {
                Some(message) if note.is_none() => log(&self.fill_in(message)),
                _ => reason = reason.or(Some(Reason::Breakpoint { id: breakpoint.id, note })),
            }
        }
        reason
    }

    fn line_to_break_at(&self) -> Option<(String, usize)> {
        let Some(run) = self.world.active_runs().last() else {
            let place = self.debugger.outermost.as_ref()?.place.as_ref()?;
            return Some((place.file.clone(), place.line));
        };
        let is_wanted = self.debugger.breakpoints.has_line(run.point.line);
        is_wanted.then(|| (run.info.source.name_at(run.point.offset).to_owned(), run.point.line))
    }

    fn fill_in(&mut self, mut message: &str) -> String {
        let mut line = String::new();
        while let Some((before, rest)) = message.split_once('{')
            && let Some((expression, after)) = rest.split_once('}')
        {
            line += before;
            line += &match self.evaluate(expression, Some(0)) {
                Ok(shown) => shown.value.trim_matches('"').to_owned(),
                Err(cause) => format!("<{cause}>"),
            };
            message = after;
        }
        line + message
    }
}
