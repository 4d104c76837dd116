//! `scrib repl`

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::debug::{self, Command, Lines, Prompt};
use super::disk::Disk;
use super::output::Outputs;
use super::program::Scripts;
use super::terminal::{Style, Terminal};
use super::{Failure, Outcome, Verdict, print_notes, report, run};
use crate::base::diagnostic::printable;
use crate::base::limits;
use crate::base::source::Source;
use crate::game::world::{Stub, World};
use crate::tools::debug::{Attached, Debugger, Reason, Resume, Session};
use crate::tools::testing::{self, Console};

const COMMANDS: [(&str, &str); 5] = [
    ("vars", "vars [OBJECT or SCRIPT]"),
    ("save", "save FILE"),
    ("reload", "reload"),
    ("help", "help"),
    ("quit", "quit"),
];

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    game: run::Game,
}

/// What `reload` carries over to the scripts as they now are.
struct Carried {
    saved_world: String,
    stubs: Vec<Stub>,
    is_debugged: bool,
}

pub(super) fn main(Arguments { game }: &Arguments) -> Outcome {
    let (mut scripts, mut carried) = (game.scripts()?, None);
    print_notes(&scripts.notes())?;
    let (mut lines, debugger) = (Lines::new()?, RefCell::new(Debugger::new(&Disk)));
    if io::stdin().is_terminal() {
        writeln!(io::stderr(), "Type a statement or an expression; `help` lists the commands.")?;
    }
    while let Some((reloaded, state)) = play(game, &scripts, carried, &mut lines, &debugger)? {
        (scripts, carried) = (reloaded, Some(state));
    }
    Ok(Verdict::Success)
}

/// Until the user quits, or reloads.
fn play(
    game: &run::Game,
    scripts: &Scripts,
    carried: Option<Carried>,
    lines: &mut Lines,
    debugger: &RefCell<Debugger>,
) -> Outcome<Option<(Scripts, Carried)>> {
    lines.complete_from(&scripts.project.environment, &COMMANDS);
    let (console, prompt) = (scripts.console(), RefCell::new(Prompt::new(lines, scripts, false)));
    let attached = Attached { debugger, frontend: &prompt, console: &console };
    let terminal = Terminal::new(Style::Commands, false);
    let world = match &carried {
        Some(carried) => game.resumed_world(scripts, terminal, &carried.saved_world)?,
        None => game.world(scripts, terminal)?,
    };
    let mut repl = Repl { world, attached: &attached, outputs: game.outputs(scripts), is_debugged: false };
    if let Some(Carried { stubs, is_debugged, .. }) = carried {
        repl.world.stubs = stubs;
        if is_debugged {
            repl.attach()?;
        }
    }
    loop {
        let Some(line) = prompt.borrow_mut().lines.read("> ")? else { return Ok(None) };
        if line == "reload" && scripts.project.environment.global(&line).is_none() {
            match repl.reload(game) {
                Ok(reloaded) => return Ok(Some(reloaded)),
                Err(failure) => debug::show(Err(failure.to_string()))?,
            }
        } else {
            repl.carry_out(&line)?;
        }
        if let Some(failure) = prompt.borrow_mut().failure.take() {
            return Err(failure);
        }
    }
}

struct Repl<'w, 'a> {
    world: World<'w, Terminal>,
    attached: &'w Attached<'w, Prompt<'a>>,
    outputs: Outputs,
    /// Until the first command of the debugger, scripts run without probes.
    is_debugged: bool,
}

impl Repl<'_, '_> {
    fn attach(&mut self) -> Outcome<()> {
        if !std::mem::replace(&mut self.is_debugged, true) {
            self.world.attach(self.attached)?;
            self.with_session(|session| session.accept_changes());
        }
        Ok(())
    }

    fn with_session<T>(&mut self, work: impl FnOnce(&mut Session<Terminal>) -> T) -> T {
        let Attached { debugger, console, .. } = self.attached;
        work(&mut Session { debugger: &mut debugger.borrow_mut(), world: &mut self.world, console })
    }

    /// Changes nothing unless every script that ran before still compiles.
    fn reload(&mut self, game: &run::Game) -> Outcome<(Scripts, Carried)> {
        let (scripts, old) = (game.scripts()?, self.attached.frontend.borrow().scripts);
        if let Some(id) = scripts.broken.iter().find(|id| old.given.contains(id)) {
            return Err(format!("`{id}` does not compile, so the scripts stay as they were").into());
        }
        let saved_world = self.world.save()?;
        game.resumed_world(&scripts, (), &saved_world)?;
        print_notes(&scripts.notes())?;
        self.attached.debugger.borrow_mut().cancel_step();
        Ok((scripts, Carried { saved_world, stubs: self.world.stubs.clone(), is_debugged: self.is_debugged }))
    }

    fn carry_out(&mut self, line: &str) -> Outcome<()> {
        // The names of a project come before the debugger's commands.
        let environment = self.attached.console.environment;
        let verb = line.split(' ').next().unwrap_or(line);
        let is_own_name = environment.global(line).is_some() || environment.functions().named(verb).is_some();
        let stops = self.stops();
        match Command::parse(line).filter(|_| !is_own_name) {
            Some(Command::Resume(Resume::Continue)) => self.run_to_next_stop()?,
            Some(Command::Resume(Resume::Step(_))) if self.attached.debugger.borrow().is_stepping() => {
                self.finish_steps()?
            }
            Some(Command::Resume(Resume::Step(_))) => {
                self.attach()?;
                self.attached.debugger.borrow_mut().halt(Reason::Step);
                self.run_to_next_stop()?;
            }
            Some(Command::Variables(_) | Command::Help | Command::NotWhileStopped(_)) | None => {
                self.answer(&Source::new("console", line))?
            }
            Some(command) => {
                self.attach()?;
                let prompt = self.attached.frontend.borrow();
                debug::show(self.with_session(|session| prompt.obey(command, session)))?;
            }
        }
        if self.stops() != stops {
            self.finish_steps()?;
        }
        if self.is_debugged {
            // A watch does not stop for what the user has typed.
            self.with_session(|session| session.accept_changes());
        }
        Ok(())
    }

    fn stops(&self) -> usize {
        self.attached.frontend.borrow().stops
    }

    fn has_quit(&self) -> bool {
        self.attached.debugger.borrow().has_quit()
    }

    /// Gives whether the world can go on.
    fn frame(&mut self) -> Outcome<bool> {
        match self.world.frame() {
            Err(error) if !self.has_quit() => debug::show(Err(error.to_string())).map(|()| false),
            _ => Ok(!self.has_quit()),
        }
    }

    /// For `continue` and `step`, while no script is stopped.
    fn run_to_next_stop(&mut self) -> Outcome<()> {
        let debugger = self.attached.debugger.borrow();
        if !debugger.is_stepping()
            && debugger.watches.is_empty()
            && debugger.breakpoints.iter().next().is_none()
        {
            return debug::show(Err(
                "no script is stopped, and there is no breakpoint or watch to run to".to_owned()
            ));
        }
        drop(debugger);
        let stops = self.stops();
        for _ in 0..limits::FRAMES_TO_A_STOP {
            if !self.frame()? || self.stops() != stops {
                return Ok(());
            }
        }
        self.attached.debugger.borrow_mut().cancel_step();
        print_notes(&[format!("nothing stopped in {} frames", limits::FRAMES_TO_A_STOP)])
    }

    /// A step can outlast the frames that the user has asked for. It gets one more, or as many as its wait takes.
    fn finish_steps(&mut self) -> Outcome<()> {
        let (mut stops, mut frames) = (self.stops(), 0);
        while self.attached.debugger.borrow().is_stepping() {
            let is_waiting = self.attached.debugger.borrow().is_stepping_over_wait(&self.world);
            if is_waiting && (frames == limits::FRAMES_OF_A_STEP || frames > 0 && self.world.is_in_menu()) {
                return print_notes(&[
                    "the script is still waiting, perhaps for `press`, and will stop when it goes on"
                        .to_owned(),
                ]);
            }
            if !is_waiting && frames > 0 {
                self.attached.debugger.borrow_mut().cancel_step();
                return print_notes(&["the script has no next line for now".to_owned()]);
            }
            if !self.frame()? {
                break;
            }
            frames = if self.stops() == stops { frames + 1 } else { 0 };
            stops = self.stops();
        }
        Ok(())
    }

    /// A mistake is shown, and the console goes on.
    fn answer(&mut self, source: &Source) -> Outcome<()> {
        let (console, world): (&Console, _) = (self.attached.console, &mut self.world);
        let (command, rest) = source.text().split_once(' ').unwrap_or((source.text(), ""));
        let rest = rest.trim().trim_matches('"');
        let said = match command {
            "" => Ok(String::new()),
            "help" => Ok(testing::verbs(console.environment)
                .filter(|(verb, _)| !["expect", "snapshot"].contains(verb))
                .chain(debug::USAGES)
                .chain(COMMANDS)
                .map(|(_, usage)| format!("{usage}\n"))
                .collect()),
            "vars" => Ok(console.show_variables(rest, world)),
            "save" if rest.is_empty() => Err("`save` needs the name of a file; write save FILE".into()),
            "save" => run::save(world, Path::new(rest), &self.outputs).map(|()| String::new()),
            "short" | "long" | "float" => {
                Err("the console has no locals; declare a global in a .decl file".into())
            }
            _ if let Some(shown) = console.look_at(source.text(), world) => {
                shown.map(|value| value + "\n").map_err(Failure::from)
            }
            _ => match testing::perform_typed(source, console, world) {
                Ok(result) => Ok(result.map_or(String::new(), |result| result + "\n")),
                Err(_) if self.has_quit() => return Ok(()),
                Err(errors) => return report::show(source, &errors),
            },
        };
        match said {
            Ok(text) => Ok(write!(io::stdout(), "{}", printable(&text))?),
            Err(failure) => debug::show(Err(failure.to_string())),
        }
    }
}
