//! `scrib new`

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use super::output::{Kind, Outputs};
use super::{Outcome, Verdict};
use crate::tools::project::{Failure, Game, files};

macro_rules! template {
    ($folder:literal: $($path:literal),*) => {
        [$(($path, include_str!(concat!("../../examples/", $folder, "/", $path)))),*]
    };
}

const MOD: &[(&str, &str)] =
    &template!["starter": "scrib.toml", "mod.decl", "scripts/bell.mwscript", "tests/bell.mwtest"];
const OWN_GAME: &[(&str, &str)] =
    &template!["own-game": "scrib.toml", "game.decl", "scripts/goblin.scrib", "tests/goblin.mwtest"];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that is empty or does not exist yet
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// What the project is for: morrowind, or none for a game of your own
    #[arg(long, value_name = "GAME", default_value = "morrowind", value_parser = Game::named)]
    game: Game,
}

pub(super) fn main(Arguments { folder, game }: &Arguments) -> Outcome {
    // A fresh clone of an empty repository will do.
    let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
    if entries.any(|entry| !files::is_hidden(&entry.path())) {
        return Err(Failure::on("make a project in", folder, "it is not empty"));
    }
    let outputs = Outputs::new(false);
    let template = match game {
        Game::Morrowind => MOD,
        Game::None => OWN_GAME,
    };
    for (path, text) in template {
        outputs.write(&folder.join(path), Kind::Source, text.as_bytes())?;
    }
    writeln!(
        io::stderr(),
        "made a project in {}; go there and try `scrib check` and `scrib test`",
        folder.display()
    )?;
    Ok(Verdict::Success)
}
