//! The options that `run`, `repl` and an editor's `launch` share, and the worlds that they ask for.

use std::path::PathBuf;

use crate::cli::disk::Disk;
use crate::cli::output::Outputs;
use crate::cli::program::{CodeOptions, Scripts};
use crate::cli::settings::Settings;
use crate::cli::{Failure, Outcome};
use crate::game::world::{Observer, World};
use crate::runtime::vm::DEFAULT_FUEL;
use crate::tools::project::files;

#[derive(clap::Args)]
pub(in crate::cli) struct Game {
    /// Scripts, folders, plugins or compiled files [default: from scrib.toml]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Start this global script too
    #[arg(long, value_name = "SCRIPT")]
    start: Vec<String>,
    /// Go on from a saved world
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// Save the world over a file even if that is not a saved world
    #[arg(long)]
    force: bool,
    /// The seed of `Random`
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How much looping a script may do in a frame before it is stopped
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    pub(super) fuel: u64,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    settings: Settings,
}

impl Game {
    /// As the command line gives it with no options.
    pub(in crate::cli) fn of(paths: Vec<PathBuf>) -> Game {
        Game {
            paths,
            start: Vec::new(),
            resume: None,
            force: false,
            seed: 0,
            fuel: DEFAULT_FUEL,
            code: CodeOptions::default(),
            settings: Settings::default(),
        }
    }

    pub(in crate::cli) fn require_script(&self, scripts: &Scripts) -> Outcome<()> {
        if scripts.given.is_empty() && scripts.broken.is_empty() && self.start.is_empty() {
            return Err(
                "there is no script to run; name one, or work in a folder that has a scrib.toml".into()
            );
        }
        Ok(())
    }

    /// Nobody is there to take the player to the objects, so they are all guests.
    pub(in crate::cli) fn world_with_guests<'a, O: Observer>(
        &self,
        scripts: &'a Scripts,
        observer: O,
    ) -> Outcome<World<'a, O>> {
        let mut world = self.world(scripts, observer)?;
        if self.resume.is_none() {
            scripts.objects().try_for_each(|id| world.invite(id))?;
        }
        Ok(world)
    }

    /// A world that goes on from `saved`, with scripts that may have changed since.
    pub(in crate::cli) fn resumed_world<'a, O: Observer>(
        &self,
        scripts: &'a Scripts,
        observer: O,
        saved: &str,
    ) -> Outcome<World<'a, O>> {
        let mut world = self.empty_world(scripts, observer);
        world.resume(saved)?;
        Ok(world)
    }

    fn empty_world<'a, O: Observer>(&self, scripts: &'a Scripts, observer: O) -> World<'a, O> {
        let mut world = World::new(&scripts.project.environment, scripts, self.seed, observer);
        world.fuel = self.fuel;
        world
    }

    pub(in crate::cli) fn scripts(&self) -> Outcome<Scripts> {
        Scripts::open(&self.paths, &self.settings, self.code, true)
    }

    pub(super) fn scripts_for_dry_run(&self) -> Outcome<Scripts> {
        Scripts::open(&self.paths, &self.settings, self.code, false)
    }

    /// The world that is resumed does not count as an input, so a game can be saved where it was.
    pub(in crate::cli) fn outputs(&self, scripts: &Scripts) -> Outputs {
        let mut outputs = Outputs::new(self.force);
        outputs.protect_project(&scripts.project);
        for file in &scripts.compiled_files {
            outputs.protect(file);
            outputs.protect(&files::side_file(file));
        }
        outputs
    }

    pub(in crate::cli) fn world<'a, O: Observer>(
        &self,
        scripts: &'a Scripts,
        observer: O,
    ) -> Outcome<World<'a, O>> {
        let environment = &scripts.project.environment;
        let mut world = self.empty_world(scripts, observer);
        if let Some(file) = &self.resume {
            world
                .resume(&files::read_text(&Disk, file)?)
                .map_err(|cause| Failure::on("resume", file, cause))?;
        } else {
            world.populate(scripts.cast()?)?;
            for id in scripts.project.stray_scripts(scripts.given.names()) {
                world.start_alone(id).map_err(|error| Failure::on("load", id.as_ref(), error))?;
            }
        }
        for id in &self.start {
            if environment.script(id).is_none() && !scripts.given.contains(id) {
                return Err(format!("there is no script `{id}` to start").into());
            }
            world.start_alone(id)?;
        }
        Ok(world)
    }
}
