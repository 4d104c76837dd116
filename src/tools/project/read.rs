//! Reads the files of a load order into a project.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::WINDOWS_1252;
use indexmap::IndexMap;

use super::overrides::Overrides;
use super::{Condition, Failure, FileSystem, Progress, Project, Unit, UnitKind, files, text};
use crate::base::source::Source;
use crate::compiler::environment::{Declarations, Global, StoredRecord};
use crate::compiler::syntax;
use crate::game::plugin::{Content, Entry};
use crate::tools::lint::OwnRecord;

/// Is shown each plugin's place in the load order, and its records.
pub(super) type OnPlugin<'f> = &'f mut dyn FnMut(usize, &[Entry]);

impl Project {
    /// With `only_final`, a script or a dialogue result that a later plugin replaces or deletes is left out.
    pub(super) fn read(
        &mut self,
        fs: &dyn FileSystem,
        order: &IndexMap<PathBuf, PathBuf>,
        wanted: &[PathBuf],
        only_final: bool,
        on_progress: &dyn Fn(Progress),
        on_plugin: OnPlugin,
    ) -> Result<(), Failure> {
        let ranks: HashMap<_, _> =
            wanted.iter().map(|file| files::identity(fs, file)).zip(0usize..).collect();
        let listed: Vec<_> =
            self.manifest.declarations.iter().map(|file| files::identity(fs, file)).collect();
        let is_own = |identity| ranks.contains_key(identity) || listed.contains(identity);
        let has_plugins = order.values().any(|file| files::is_read_as_plugin(file));
        let mut ranked = Vec::new();
        let mut overrides = Overrides::default();
        for (position, (identity, file)) in order.iter().enumerate() {
            if has_plugins {
                on_progress(Progress { done: position, total: order.len() });
            }
            let read = if files::is_read_as_plugin(file) {
                files::read_plugin(fs, file, self.code_page, &mut self.store).map(|entries| {
                    on_plugin(position, &entries);
                    if only_final {
                        overrides.add(&entries, position);
                    }
                    if ranks.contains_key(identity) {
                        let file = Arc::from(file.as_path());
                        self.own_records
                            .extend(entries.iter().filter_map(|entry| OwnRecord::of(entry, &file)));
                    }
                    self.add_plugin(file, entries)
                })
            } else {
                self.read_loose(fs, file, is_own(identity))
            };
            // A file that fails has added nothing, so the rest can go on without it.
            let units = match read {
                Ok(units) => units,
                // Without the project's own declarations, its scripts would get false errors.
                Err(failure) if files::has_extension(file, &[files::DECLARATIONS_EXTENSION]) => {
                    return Err(failure);
                }
                Err(failure) => {
                    self.passed_over.unreadable(fs, file, failure)?;
                    Vec::new()
                }
            };
            match ranks.get(identity) {
                Some(&rank) => ranked.extend(units.into_iter().map(|unit| (rank, position, unit))),
                None => self.background.extend(units),
            }
        }
        ranked.retain(|(_, position, unit)| !overrides.hides(unit, *position));
        ranked.sort_by_key(|&(rank, ..)| rank);
        self.units = ranked.into_iter().map(|(.., unit)| unit).collect();
        Ok(())
    }

    fn add_plugin(&mut self, file: &Path, entries: Vec<Entry>) -> Vec<Unit> {
        let units: Vec<_> = entries.into_iter().filter_map(|entry| self.add_entry(file, entry)).collect();
        self.doubt_code_page(file, &units);
        units
    }

    /// With `is_own`, what the file declares is the mod's own, and would be packed.
    fn read_loose(&mut self, fs: &dyn FileSystem, file: &Path, is_own: bool) -> Result<Vec<Unit>, Failure> {
        let (source, storage) = files::read_source(fs, file, self.code_page)?;
        let is_unicode = storage.encoding != self.code_page;
        let (declared, units) = if files::has_extension(file, &[files::DECLARATIONS_EXTENSION]) {
            let declared = Declarations::read(&source)
                .map_err(|error| Failure::on("read", file, format!("\n{}", error.render(&source))))?;
            self.environment.add_declarations(declared.clone());
            (declared, Vec::new())
        } else {
            let source = if files::is_dialect(file) { self.with_imports(fs, file, &source) } else { source };
            let units = Unit::all_in(file, source, storage);
            let names = units[0].names_of_file(&self.environment);
            self.environment.add_names(&names);
            (names.declarations, units)
        };
        if is_own {
            for global in declared.globals {
                self.declared.globals.insert(global.name.clone(), global);
            }
            for id in declared.start_scripts {
                self.declared.start_scripts.insert(id, ());
            }
        }
        if !is_unicode {
            self.doubt_code_page(file, &units);
        }
        Ok(units)
    }

    pub(crate) fn with_imports(&self, fs: &dyn FileSystem, file: &Path, source: &Source) -> Source {
        let own = files::identity(fs, file);
        syntax::dialect::link(source.name().to_owned(), source.text().to_owned(), &mut |importer, module| {
            let path = files::identity(
                fs,
                &files::folder_of(Path::new(importer)).join(format!("{module}.{}", files::DIALECT_EXTENSION)),
            );
            let name = if path == own { source.name().to_owned() } else { files::short_name(fs, &path) };
            if !fs.is_file(&path) {
                return Ok(None);
            }
            let (imported, _) =
                files::read_source(fs, &path, self.code_page).map_err(|failure| failure.to_string())?;
            Ok(Some((name, imported.text().to_owned())))
        })
    }

    fn doubt_code_page(&mut self, file: &Path, units: &[Unit]) {
        if self.doubt.is_none() && self.code_page == WINDOWS_1252 {
            let likelier = text::likelier_code_page(units.iter().map(|unit| unit.source.text()));
            self.doubt = likelier.map(|page| text::doubt(file, page));
        }
    }

    fn add_entry(&mut self, file: &Path, Entry { id, deleted, content }: Entry) -> Option<Unit> {
        let environment = &mut self.environment;
        let unit = |kind, text| Some(Unit::in_plugin(file, &id, kind, text));
        match content {
            Content::Global { .. } if deleted => environment.remove_global(&id),
            Content::Script { .. } if deleted => environment.remove_script(&id),
            Content::Record { tag, .. } if deleted => environment.delete_record(&id, tag),
            Content::StartScript => environment.set_starting(&id, !deleted),
            Content::Dialogue { .. } if deleted => {}
            Content::Global { ty, value } => {
                environment.add_global(Global {
                    name: id.into(),
                    ty,
                    initial: value,
                    documentation: "".into(),
                });
            }
            Content::Record { tag, kind, script } => {
                environment.store_record(id, StoredRecord { tag, kind, script })
            }
            Content::Script { text } => {
                environment.add_script(&id, &text);
                return unit(UnitKind::Script, text);
            }
            Content::Dialogue { topic, speaker, result, tested_locals } => {
                let kind = UnitKind::DialogueResult { topic, speaker: speaker.clone() };
                for local in tested_locals {
                    let line = format!("{}/{}", file.display(), kind.full_id(&id));
                    self.conditions.push(Condition { local, speaker: speaker.clone(), line });
                }
                return unit(kind, result?);
            }
        }
        None
    }
}
