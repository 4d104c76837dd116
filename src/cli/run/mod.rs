//! `scrib run`

mod game;

use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) use game::Game;

use super::interrupt::Interrupt;
use super::output::{Kind, Outputs};
use super::program::Scripts;
use super::terminal::{Style, Terminal};
use super::{Failure, Outcome, Verdict, counted, print_notes};
use crate::game::world::{DryRun, Event, Observer, World};
use crate::runtime::vm::{Instance, Machine};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// How many frames to run; each script runs from the top once in each
    #[arg(long, value_name = "N", default_value_t = 1)]
    frames: u64,
    /// Save the world here after the last frame, or on Ctrl-C
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Simulate nothing: functions give these numbers in turn, and every variable starts at 0
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["save", "resume", "start"])]
    answers: Vec<i32>,
    /// Print a line of JSON for each event, and nothing else
    #[arg(long)]
    trace: bool,
    /// Print only messages, not calls
    #[arg(short, long, conflicts_with = "trace")]
    quiet: bool,
    /// Compile to machine code first; needs a scrib built with `--features jit`
    #[arg(long)]
    jit: bool,
    #[command(flatten)]
    game: Game,
}

pub(super) fn main(arguments: &Arguments) -> Outcome {
    if arguments.jit && !cfg!(feature = "jit") {
        return Err("this scrib has no JIT; build it with `--features jit`".into());
    }
    let game = &arguments.game;
    let mut scripts =
        if arguments.answers.is_empty() { game.scripts()? } else { game.scripts_for_dry_run()? };
    game.require_script(&scripts)?;
    for script in scripts.given.values_mut() {
        script.wants_jit = arguments.jit;
    }
    let style = if arguments.trace {
        Style::Trace
    } else if arguments.quiet {
        Style::Messages
    } else {
        Style::Calls
    };
    let mut terminal = Terminal::new(style, true);
    terminal.fallback_file =
        scripts.given.iter().find(|(_, script)| script.symbols.is_none()).map(|(id, _)| id.to_owned());
    let played = if let Some(file) = &arguments.save {
        simulate_and_save(&scripts, terminal, arguments, file)
    } else if arguments.answers.is_empty() {
        simulate(&scripts, terminal, arguments)
    } else {
        dry_run(&scripts, terminal, arguments)
    };
    let terminal = match played {
        Err(Failure::ClosedPipe) if !scripts.broken.is_empty() => return Ok(Verdict::ScriptFailed),
        other => other?,
    };
    if terminal.is_interrupted() {
        return Ok(Verdict::Interrupted);
    }
    Ok(Verdict::failed_if(terminal.finish()? || !scripts.broken.is_empty()))
}

fn simulate(scripts: &Scripts, terminal: Terminal, arguments: &Arguments) -> Outcome<Terminal> {
    let mut world = arguments.game.world_with_guests(scripts, terminal)?;
    for _ in 0..arguments.frames {
        world.unattended_frame()?;
    }
    Ok(world.observer)
}

/// Ctrl-C ends the run after a whole frame, which is where a world can be saved.
fn simulate_and_save(
    scripts: &Scripts,
    mut terminal: Terminal,
    arguments: &Arguments,
    file: &Path,
) -> Outcome<Terminal> {
    let outputs = arguments.game.outputs(scripts);
    outputs.check(file, Kind::SavedWorld)?;
    let interrupt = Interrupt::catch().map_err(|error| format!("cannot catch Ctrl-C: {error}"))?;
    terminal.hold_out_for_saving(interrupt.clone());
    let mut world = arguments.game.world_with_guests(scripts, terminal)?;
    let mut frames = 0;
    while frames < arguments.frames && !interrupt.has_come() {
        world.unattended_frame()?;
        frames += 1;
    }
    save(&world, file, &outputs)?;
    if interrupt.has_come() {
        let frames = counted(frames as usize, "frame");
        print_notes(&[format!("interrupted after {frames}; the world is saved in {}", file.display())])?;
    }
    Ok(world.observer)
}

pub(super) fn save(world: &World<Terminal>, file: &Path, outputs: &Outputs) -> Outcome<()> {
    outputs.write(file, Kind::SavedWorld, world.save()?.as_bytes())
}

/// A fault ends the whole run.
fn dry_run(scripts: &Scripts, terminal: Terminal, arguments: &Arguments) -> Outcome<Terminal> {
    let mut host = DryRun::new(arguments.answers.clone(), terminal);
    let mut loaded = Vec::new();
    for (id, script) in scripts.given.iter() {
        let program = script.load(scripts.project.environment.functions(), &mut host);
        loaded.push((program.map_err(|error| Failure::on("load", id.as_ref(), error))?, Instance::new()));
    }
    let mut machine = Machine::new();
    let ended = (0..arguments.frames).try_for_each(|_| {
        loaded.iter_mut().try_for_each(|(program, instance)| {
            machine.run(program, instance, &mut host, arguments.game.fuel)
        })
    });
    if let Err(fault) = ended {
        host.observer.on_event(Event::Fault { fault: Rc::new(fault), object: None })?;
    }
    Ok(host.observer)
}
