//! The part of a live project that is read only once: its masters and its other plugins.

use std::path::{Path, PathBuf};

use crate::base::name::NameMap;
use crate::compiler::environment::{FileNames, RecordKind};
use crate::game::plugin::{self, Content, Entry};
use crate::tools::project::{Failure, FileSystem, Loader, Manifest, Project, UnitKind, files};

/// A plugin that is named in `sources` may come after a loose file, and then its records take the place of that
/// file's. Each number here is the place among the plugins of the last one that has the id.
#[derive(Default)]
pub(super) struct Origins {
    /// Also dialogue results, by their full ids.
    scripts: NameMap<'static, usize>,
    globals: NameMap<'static, usize>,
    objects: NameMap<'static, usize>,
}

/// A project with none of the manifest's loose files.
pub(super) fn load(fs: &dyn FileSystem, manifest: &Manifest) -> Result<(Project, Origins), Failure> {
    let named = manifest.declarations.iter().chain(&manifest.sources);
    let sources = Vec::from_iter(named.filter(|path| is_plugin_file(fs, path)).cloned());
    let (mut origins, may_follow_loose_file) = (Origins::default(), !sources.is_empty());
    let only_plugins = Manifest { sources, declarations: Vec::new(), ..manifest.clone() };
    let mut project = Loader::new(fs).load_showing(only_plugins, Some(&[]), &mut |position, entries| {
        if may_follow_loose_file {
            origins.add(position, entries);
        }
    })?;
    project.manifest.sources.clone_from(&manifest.sources);
    project.manifest.declarations.clone_from(&manifest.declarations);
    Ok((project, origins))
}

pub(super) fn is_plugin_file(fs: &dyn FileSystem, path: &Path) -> bool {
    files::is_read_as_plugin(path) && !fs.is_folder(path)
}

/// Each loose file among `listed`, with the number of the project's plugins that are loaded before it.
pub(super) fn place_loose_files(
    fs: &dyn FileSystem,
    project: &Project,
    listed: Vec<PathBuf>,
) -> Vec<(PathBuf, usize)> {
    let masters =
        Vec::from_iter(project.manifest.masters.iter().flat_map(|name| plugin::file_names_of_master(name)));
    let is_master = |file: &PathBuf| {
        masters.iter().any(|name| file.file_name().unwrap_or_default().eq_ignore_ascii_case(name))
    };
    let mut before = project.files.iter().rposition(is_master).map_or(0, |last| last + 1);
    let mut loose = Vec::new();
    for file in listed {
        if !is_plugin_file(fs, &file) {
            loose.push((file, before));
        } else if let Some(position) = project.files.iter().position(|plugin| *plugin == file) {
            before = before.max(position + 1);
        }
    }
    loose
}

impl Origins {
    fn add(&mut self, position: usize, entries: &[Entry]) {
        for Entry { id, content, .. } in entries {
            match content {
                Content::Script { .. } => self.scripts.insert(id.clone(), position),
                Content::Dialogue { topic, result: Some(_), .. } => {
                    let kind = UnitKind::DialogueResult { topic: topic.clone(), speaker: None };
                    self.scripts.insert(kind.full_id(id), position);
                }
                Content::Global { .. } => self.globals.insert(id.clone(), position),
                Content::Record { kind, .. } if RecordKind::OBJECTS.contains(kind) => {
                    self.objects.insert(id.clone(), position);
                }
                _ => {}
            }
        }
    }

    /// Whether a loose file's script or result is still there when the later plugins have been loaded.
    pub(super) fn leave_script(&self, full_id: &str, plugins_before: usize) -> bool {
        outlasts(&self.scripts, full_id, plugins_before)
    }

    pub(super) fn drop_replaced(&self, names: &mut FileNames, plugins_before: usize) {
        names.scripts.retain(|script| self.leave_script(&script.id, plugins_before));
        let declared = &mut names.declarations;
        declared.globals.retain(|global| outlasts(&self.globals, &global.name, plugins_before));
        declared.objects.retain(|(id, _)| outlasts(&self.objects, id, plugins_before));
    }
}

fn outlasts(origins: &NameMap<usize>, id: &str, plugins_before: usize) -> bool {
    origins.get(id).is_none_or(|&position| position < plugins_before)
}
