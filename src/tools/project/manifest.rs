//! `scrib.toml`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::{Failure, FileSystem, files, openmw, text};
use crate::game::plugin::CodePage;
use crate::tools::lint::{GameEngine, Level};

pub(crate) const FILE_NAME: &str = "scrib.toml";
const BACKSLASH_HINT: &str = "hint: write a Windows path with `/`, or in 'single quotes'";

/// Whose functions, globals and events the scripts see.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Game {
    #[default]
    Morrowind,
    /// A game of the user's own, which has what its declaration files say.
    None,
}

impl Game {
    pub(crate) fn named(name: &str) -> Result<Game, &'static str> {
        match name {
            "morrowind" => Ok(Game::Morrowind),
            "none" => Ok(Game::None),
            _ => Err("the games are `morrowind` and `none`"),
        }
    }

    /// Fails for any other game. `what` is the subject of a sentence.
    pub(crate) fn require_morrowind(self, what: &str) -> Result<(), Failure> {
        match self {
            Game::Morrowind => Ok(()),
            Game::None => Err(format!("{what} is only for Morrowind, and the game is set to `none`").into()),
        }
    }
}

/// Once it is read, its paths are relative to the working folder.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Manifest {
    /// Where it was read from, if a file was.
    #[serde(skip)]
    pub(crate) file: Option<PathBuf>,
    pub(crate) game: Game,
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) declarations: Vec<PathBuf>,
    /// File names, in load order.
    pub(crate) masters: Vec<String>,
    pub(crate) data: Vec<PathBuf>,
    pub(crate) openmw_cfg: Option<PathBuf>,
    pub(crate) encoding: Option<String>,
    pub(crate) closed_world: bool,
    pub(crate) skip_extender_scripts: bool,
    pub(crate) engine: GameEngine,
    /// For the header of a packed plugin.
    pub(crate) author: String,
    pub(crate) description: String,
    pub(crate) lints: BTreeMap<String, Level>,
}

impl Manifest {
    /// The nearest one in or above `folder`, or else an empty one.
    pub(crate) fn find(fs: &dyn FileSystem, folder: &Path) -> Result<Manifest, Failure> {
        let Some(absolute) = fs.canonical(&folder.join(".")) else { return Ok(Manifest::default()) };
        let Some(root) = absolute.ancestors().find(|above| fs.is_file(&above.join(FILE_NAME))) else {
            return Ok(Manifest::default());
        };
        Manifest::read(fs, &files::from_working_folder(fs, root))
    }

    /// The code page that it names, or else the one that its `openmw-cfg` does.
    pub(crate) fn code_page(&self, fs: &dyn FileSystem) -> Result<Option<CodePage>, Failure> {
        let name = match (&self.encoding, &self.openmw_cfg) {
            (None, Some(file)) => openmw::Configuration::read(fs, file)?.encoding,
            (name, _) => name.clone(),
        };
        Ok(name.as_deref().map(text::code_page_named).transpose()?)
    }

    fn read(fs: &dyn FileSystem, root: &Path) -> Result<Manifest, Failure> {
        let file = root.join(FILE_NAME);
        let text = text::decode_unicode(&files::read(fs, &file)?)
            .map_err(|cause| Failure::on("read", &file, cause))?;
        let hint = if text.contains('\\') { BACKSLASH_HINT } else { "" };
        let mut manifest: Manifest =
            toml::from_str(&text).map_err(|error| Failure::on("read", &file, format!("{error}{hint}")))?;
        if manifest.sources.is_empty() {
            manifest.sources.push(".".into());
        }
        let Manifest { sources, declarations, data, openmw_cfg, .. } = &mut manifest;
        data.insert(0, ".".into());
        for path in sources.iter_mut().chain(declarations).chain(data).chain(openmw_cfg) {
            // TOML reads the `\t` of "..\tools" as a tab.
            if path.to_string_lossy().contains(char::is_control) {
                let cause = format!("a backslash in {path:?} is read as an escape\n{BACKSLASH_HINT}");
                return Err(Failure::on("read", &file, cause));
            }
            *path = root.join(&path);
        }
        Ok(Manifest { file: Some(file), ..manifest })
    }
}
