//! Finds the test files, and loads the project that each belongs to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::cli::disk::Disk;
use crate::cli::program::Scripts;
use crate::cli::settings::Settings;
use crate::cli::{Failure, Outcome};
use crate::tools::project::{Manifest, Project, files};

/// The test files of one project.
pub(super) struct Suite {
    pub(super) manifest: Manifest,
    pub(super) files: Vec<PathBuf>,
}

/// The scripts of the project in `folder`, as the tests in `file` see them.
pub(in crate::cli) fn scripts_for(file: &Path, folder: &Path) -> Outcome<Scripts> {
    let (project, _) = load(manifest_in(folder)?, &[file.to_owned()], &Settings::default())?;
    Scripts::compile(project, Default::default(), |_| {})
}

/// Also gives notes.
pub(super) fn load(
    mut manifest: Manifest,
    tests: &[PathBuf],
    settings: &Settings,
) -> Outcome<(Project, Vec<String>)> {
    let notes = add_plugins_beside(tests, &mut manifest, settings)?;
    let mut project = settings.load_project(|loader| loader.with_manifest(manifest, None))?;
    project.let_questions_take_turns();
    Ok((project, notes))
}

/// That of the nearest project, or else one for the scripts in `folder`.
fn manifest_in(folder: &Path) -> Outcome<Manifest> {
    let mut manifest = Manifest::find(&Disk, folder)?;
    if manifest.file.is_none() {
        manifest.sources.push(folder.to_owned());
    }
    Ok(manifest)
}

/// A test file belongs to the nearest project, or else sees the scripts and the plugins in its own folder.
pub(super) fn suites(paths: &[PathBuf]) -> Outcome<Vec<Suite>> {
    let root = Manifest::find(&Disk, Path::new("."))?
        .file
        .map_or(".".into(), |file| files::folder_of(&file).to_owned());
    let mut suites = IndexMap::new();
    for path in if paths.is_empty() { std::slice::from_ref(&root) } else { paths } {
        let found = files::find(&Disk, path, |file| files::has_extension(file, &[files::TEST_EXTENSION]))?;
        if found.is_empty() {
            return Err(Failure::on("test", path, "it holds no .mwtest files"));
        }
        for file in found {
            let folder = files::folder_of(&file);
            let manifest = manifest_in(folder)?;
            let key = manifest.file.clone().unwrap_or(folder.to_owned());
            suites.entry(key).or_insert(Suite { manifest, files: Vec::new() }).files.push(file);
        }
    }
    Ok(suites.into_values().collect())
}

/// Where there are scripts and a `scrib.toml` or a `--load` to name plugins, one that lies about may be an old output.
/// Gives a note for each plugin that is there in both forms.
pub(in crate::cli) fn add_plugins_beside(
    tests: &[PathBuf],
    manifest: &mut Manifest,
    settings: &Settings,
) -> Outcome<Vec<String>> {
    let is_code = |file: &PathBuf| {
        !files::has_extension(file, &[files::DECLARATIONS_EXTENSION, files::RESULT_EXTENSION])
    };
    let is_chosen =
        manifest.file.is_some() || settings.load.iter().any(|file| files::is_read_as_plugin(file));
    if is_chosen && files::sources_in(&Disk, &manifest.sources)?.iter().any(is_code) {
        return Ok(Vec::new());
    }
    let folders = BTreeSet::from_iter(tests.iter().map(|test| files::folder_of(test)));
    let mut plugins = Vec::from_iter(folders.into_iter().flat_map(|folder| files::plugins_in(&Disk, folder)));
    let binary = Vec::from_iter(plugins.iter().filter(|file| files::is_plugin(file)).cloned());
    let mut notes = Vec::new();
    plugins.retain(|file| {
        let same = binary.iter().find(|binary| files::is_json_form_of(file, binary));
        notes.extend(
            same.map(|binary| format!("the tests use {}, and not {}", binary.display(), file.display())),
        );
        same.is_none()
    });
    // They come first, so that a script in a file of its own takes the place of a plugin's.
    manifest.sources.splice(..0, plugins);
    Ok(notes)
}
