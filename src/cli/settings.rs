//! The options that say what scripts can see, and loading a project from the disk with them.

use std::cell::OnceCell;
use std::path::PathBuf;

use super::disk::{self, Disk};
use super::{Outcome, progress};
use crate::game::plugin::CodePage;
use crate::tools::project::{self, Game, Loader, Progress, Project, text};

// The options of every command that compiles. They add to those of `scrib.toml`.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "What scripts can see")]
pub(super) struct Settings {
    /// Whose functions and globals exist: morrowind, or none for a game of your own [default: morrowind]
    #[arg(long, value_name = "GAME", value_parser = Game::named)]
    game: Option<Game>,
    /// Take names from this plugin, script, folder or .decl file too, without reporting on it
    #[arg(long, value_name = "FILE")]
    pub(super) load: Vec<PathBuf>,
    /// Look for masters in this folder too
    #[arg(long, value_name = "DIR")]
    data: Vec<PathBuf>,
    /// Take data folders and the encoding from this openmw.cfg; with no PATH, its whole load order too
    #[arg(long, value_name = "FILE")]
    openmw_cfg: Option<PathBuf>,
    /// As --openmw-cfg, with the openmw.cfg of your own game
    #[arg(long, conflicts_with = "openmw_cfg")]
    openmw: bool,
    /// The code page of plugins, and of scripts that are not Unicode: 1250, 1251, 1252 or gbk [default: 1252]
    #[arg(long, value_name = "PAGE", value_parser = text::code_page_named)]
    encoding: Option<CodePage>,
    /// Assume that no ids or globals exist but those in the given files
    #[arg(long)]
    closed_world: bool,
    /// Pass over scripts that need a script extender, such as MWSE, with a note
    #[arg(long)]
    skip_extender_scripts: bool,
}

impl Settings {
    /// Gives `load` a loader that has these settings, and shows a progress bar while it reads plugins.
    pub(super) fn load_project(&self, load: impl FnOnce(&Loader) -> Outcome<Project>) -> Outcome<Project> {
        let settings = project::Settings {
            game: self.game,
            load: disk::expand_wildcards(&self.load)?,
            data: self.data.clone(),
            openmw_cfg: self.openmw_cfg.clone(),
            openmw: self.openmw,
            encoding: self.encoding,
            closed_world: self.closed_world,
            skip_extender_scripts: self.skip_extender_scripts,
        };
        let bar = OnceCell::new();
        let on_progress = |Progress { done, total }| {
            bar.get_or_init(|| progress::bar("reading", total)).set_position(done as u64);
        };
        load(&Loader { fs: &Disk, settings, on_progress: &on_progress })
    }
}
