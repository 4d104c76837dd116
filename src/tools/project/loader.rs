//! Finds the files of a project, puts them in load order and has them read.

use std::path::{Path, PathBuf};

use super::order::LoadOrder;
use super::read::OnPlugin;
use super::{
    Declared, Failure, FileSystem, Game, Manifest, PassedOver, Project, files, manifest, openmw, text,
};
use crate::compiler::environment::Environment;
use crate::game::plugin::CodePage;

/// What scripts can see, in addition to what `scrib.toml` says.
#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) game: Option<Game>,
    /// Files and folders to take names from, without reporting on them.
    pub(crate) load: Vec<PathBuf>,
    /// Further folders with masters.
    pub(crate) data: Vec<PathBuf>,
    pub(crate) openmw_cfg: Option<PathBuf>,
    /// Whether to read the `openmw.cfg` of the user's own game.
    pub(crate) openmw: bool,
    pub(crate) encoding: Option<CodePage>,
    /// Whether no ids or globals exist but those in the files that are read.
    pub(crate) closed_world: bool,
    pub(crate) skip_extender_scripts: bool,
}

impl Settings {
    /// Whether, with no path, a command works on a whole load order.
    fn names_game(&self) -> bool {
        self.openmw || self.openmw_cfg.is_some()
    }
}

/// How many of a load order's files have been read.
pub(crate) struct Progress {
    pub(crate) done: usize,
    pub(crate) total: usize,
}

pub(crate) struct Loader<'a> {
    pub(crate) fs: &'a dyn FileSystem,
    pub(crate) settings: Settings,
    /// Called before each file of a load order that has plugins. Loose files alone are read too quickly for that.
    pub(crate) on_progress: &'a dyn Fn(Progress),
}

impl<'a> Loader<'a> {
    /// One that goes by `scrib.toml` alone, and reports no progress.
    pub(crate) fn new(fs: &'a dyn FileSystem) -> Self {
        Loader { fs, settings: Settings::default(), on_progress: &|_| {} }
    }

    /// The project of `paths`, or with none, the one that `scrib.toml` or `openmw.cfg` describes.
    /// It may have passed over unreadable files, so the caller must show its notes.
    pub(crate) fn open(&self, paths: &[PathBuf]) -> Result<Project, Failure> {
        let project = self.of_paths(paths)?;
        if project.units.is_empty() && project.declared.globals.is_empty() {
            return Err(project.nothing_found());
        }
        Ok(project)
    }

    fn of_paths(&self, paths: &[PathBuf]) -> Result<Project, Failure> {
        match paths {
            [folder] if self.fs.is_file(&folder.join(manifest::FILE_NAME)) => {
                self.load(Manifest::find(self.fs, folder)?, None)
            }
            [] => self.load(self.nearest_manifest()?, None),
            _ => self.load(self.nearest_manifest()?, Some(paths)),
        }
    }

    fn nearest_manifest(&self) -> Result<Manifest, Failure> {
        Manifest::find(self.fs, Path::new("."))
    }

    /// The nearest project, even one without scripts, with `paths` on top of it.
    pub(crate) fn around(&self, paths: &[PathBuf]) -> Result<Project, Failure> {
        if self.nearest_manifest()?.file.is_none() && paths.is_empty() && !self.settings.names_game() {
            return self.without_scripts();
        }
        whole(self.of_paths(paths)?)
    }

    /// The names of the nearest project, with nothing to work on.
    pub(crate) fn without_scripts(&self) -> Result<Project, Failure> {
        self.with_manifest(self.nearest_manifest()?, Some(&[]))
    }

    pub(crate) fn with_manifest(
        &self,
        manifest: Manifest,
        paths: Option<&[PathBuf]>,
    ) -> Result<Project, Failure> {
        whole(self.load(manifest, paths)?)
    }

    fn openmw_configuration(&self, manifest: &Manifest) -> Result<openmw::Configuration, Failure> {
        if self.settings.openmw {
            return openmw::Configuration::of_user(self.fs);
        }
        match self.settings.openmw_cfg.as_ref().or(manifest.openmw_cfg.as_ref()) {
            Some(path) => openmw::Configuration::read(self.fs, path),
            None => Ok(openmw::Configuration::default()),
        }
    }

    fn check_settings_fit_game(&self, manifest: &Manifest) -> Result<(), Failure> {
        if self.settings.names_game() || manifest.openmw_cfg.is_some() {
            manifest.game.require_morrowind("an openmw.cfg")?;
        }
        if !manifest.masters.is_empty() {
            manifest.game.require_morrowind("the setting `masters`")?;
        }
        Ok(())
    }

    /// Goes on without a file that cannot be read, unless the user named that file.
    pub(crate) fn load(&self, manifest: Manifest, paths: Option<&[PathBuf]>) -> Result<Project, Failure> {
        self.load_showing(manifest, paths, &mut |_, _| {})
    }

    pub(super) fn load_showing(
        &self,
        mut manifest: Manifest,
        paths: Option<&[PathBuf]>,
        on_plugin: OnPlugin,
    ) -> Result<Project, Failure> {
        let Loader { fs, ref settings, on_progress } = *self;
        manifest.game = settings.game.unwrap_or(manifest.game);
        self.check_settings_fit_game(&manifest)?;
        let mut openmw = self.openmw_configuration(&manifest)?;
        let named_page =
            manifest.encoding.as_deref().or(openmw.encoding.as_deref()).map(text::code_page_named);
        let chosen_page = settings.encoding.map(Ok).or(named_page).transpose()?;
        let code_page = chosen_page.unwrap_or(encoding_rs::WINDOWS_1252);
        if let Some(absent) = settings.data.iter().find(|folder| !fs.is_folder(folder)) {
            return Err(Failure::on("search", absent, "it is not a folder"));
        }

        let mut passed_over = PassedOver::default();
        let is_whole_game = paths.is_none() && settings.names_game();
        let sources = if is_whole_game {
            Vec::new()
        } else {
            files::search_sources(fs, &manifest.sources, &mut passed_over)?
        };
        let mut wanted = match paths {
            Some(paths) => files::expand(fs, paths, &mut passed_over)?,
            None if is_whole_game || !sources.is_empty() => sources.clone(),
            None => return Err(nothing_to_do(&manifest).with_notes(&passed_over.notes())),
        };
        let extra = files::expand(fs, &settings.load, &mut passed_over)?;
        let loaded = [manifest.declarations.clone(), extra, sources].concat();
        for file in &manifest.declarations {
            passed_over.require(fs, file);
        }
        passed_over.forget_required();

        if let Some(plugin) = loaded.iter().chain(&wanted).find(|file| files::is_read_as_plugin(file)) {
            manifest.game.require_morrowind(&format!("the plugin {}", plugin.display()))?;
        }

        let data = [openmw.data.clone(), manifest.data.clone(), settings.data.clone()].concat();
        let mut order = LoadOrder::new(fs, data, loaded.iter().chain(&wanted));
        if is_whole_game {
            wanted = openmw.plugins(fs, &mut order, code_page, &mut passed_over)?;
            for plugin in &wanted {
                order.add(plugin, code_page, &mut passed_over)?;
            }
        } else {
            for master in &manifest.masters {
                order.add_master(master, None, code_page, &mut passed_over)?;
            }
        }
        for file in loaded.iter().chain(&wanted) {
            order.add(file, code_page, &mut passed_over)?;
        }

        let is_closed = settings.closed_world || manifest.closed_world || manifest.game == Game::None;
        let has_masters = is_whole_game || order.lists_masters();
        let mut environment = match manifest.game {
            Game::Morrowind => Environment::morrowind(),
            Game::None => Environment::standalone(),
        };
        if (is_closed || has_masters) && order.reaches_game_file() {
            environment.remove_globals_of_morrowind_esm();
        }
        let mut project = Project {
            manifest,
            environment,
            store: Default::default(),
            units: Vec::new(),
            background: Vec::new(),
            code_page,
            files: order.files.values().cloned().collect(),
            own_plugins: wanted.iter().filter(|file| files::is_read_as_plugin(file)).cloned().collect(),
            passed_over,
            declared: Declared::default(),
            conditions: Vec::new(),
            own_records: Vec::new(),
            stray_results: Vec::new(),
            missing_masters: order.missing.names().map(str::to_owned).collect(),
            has_unreadable_master: false,
            openmw_files: openmw.files,
            openmw_notes: openmw.notes,
            extender_note: None,
            doubt: None,
        };
        project.read(fs, &order.files, &wanted, is_whole_game, on_progress, on_plugin)?;
        project.attach_result_files();
        // Only now is it known whether every master could be read.
        project.has_unreadable_master = order.has_unreadable_master(&project.passed_over);
        let lacks_master = project.has_unreadable_master || !order.missing.is_empty();
        let is_complete = has_masters && !lacks_master;
        project.environment.set_open(!(is_closed || is_complete));
        project.doubt.take_if(|_| chosen_page.is_some());
        project.manifest.skip_extender_scripts |= settings.skip_extender_scripts;
        project.skip_extender_scripts();
        Ok(project)
    }
}

/// Fails if a file could not be read.
fn whole(project: Project) -> Result<Project, Failure> {
    project.passed_over.refuse_unreadable()?;
    Ok(project)
}

fn nothing_to_do(manifest: &Manifest) -> Failure {
    match &manifest.file {
        Some(file) => Failure::on("use", file, "its `sources` hold no scripts"),
        None => "name a script, a folder or a plugin, or work in a folder that has a scrib.toml".into(),
    }
}
