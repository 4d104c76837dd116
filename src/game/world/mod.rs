//! A simulated game: one [`Host`](crate::Host) that runs many scripts together. It does no I/O.
//!
//! - `state` is what changes as the game is played, and `save` is its form in a file.
//! - `functions` is what scripts can do, with one table of handlers. `acts` is what the player can do.
//! - `records`, `cells` and `start` make objects of what the load order holds, and `lookup` finds them by id.
//! - The files that are named for a topic, such as `inventory`, `stats` and `travel`, hold the game's rules.
//! - `scripts` runs scripts, and `host` is their way into the world.
//! - `dialogue` is what actors say.
//! - `console`, `entries`, `stub`, `guests`, `coverage` and `debugging` are what tests and debuggers use.

mod acts;
mod cells;
mod clock;
mod console;
mod coverage;
mod death;
mod debugging;
mod dialogue;
mod dry_run;
mod entries;
mod equipment;
mod event;
mod event_locals;
mod executable;
mod factions;
mod functions;
mod guests;
mod host;
mod inventory;
mod levelled;
mod lookup;
mod message;
mod nearby;
mod object;
mod places;
mod reach;
mod records;
mod request;
mod save;
mod scripts;
mod space;
mod start;
mod state;
mod stats;
mod stock;
mod stub;
#[cfg(test)]
mod tests;
mod travel;
mod variables;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

pub(crate) use coverage::{coverage_probe, coverage_variable};
pub(crate) use debugging::{Abandoned, Happening, Hook};
pub(crate) use dialogue::{Assumption, JournalEntry, ResponseId, Tally, lines_of_result};
pub(crate) use dry_run::DryRun;
pub(crate) use event::{Event, Observer};
pub(crate) use executable::{Executable, Library, TargetCode};
pub(crate) use functions::{Support, support_for};
pub(crate) use request::{ArgumentValue, Request};
pub(crate) use save::SAVE_HEADING;
pub(crate) use start::Cast;
pub(crate) use stub::Stub;

use crate::compiler::environment::Environment;
use crate::game::plugin::store::{CellId, ObjectRecord};
use crate::runtime::vm::{DEFAULT_FUEL, HostError, Machine, Program};
use state::State;

pub(crate) struct World<'a, O> {
    pub(crate) observer: O,
    /// For one run of one script.
    pub(crate) fuel: u64,
    /// Answers that take the place of the simulation's. The last one that fits a call counts.
    pub(crate) stubs: Vec<Stub>,
    /// Whether the calls of the line that the console is running count as events.
    is_console_observed: bool,
    environment: &'a Environment,
    library: &'a dyn Library,
    state: State,
    dialogue: dialogue::Transient<'a>,

    /// By id in lower case; `None` if there is no such script, or it has errors.
    programs: HashMap<String, Option<Rc<Program>>>,
    /// By id in lower case; `None` if no plugin has such an object.
    records: HashMap<String, Option<Rc<ObjectRecord>>>,
    /// The ids whose references in the active cells have all become objects.
    met_nearby: HashSet<String>,
    /// For each id, the cell at which its last search of distant cells ended. All the cells before that are met.
    searches: HashMap<String, Option<CellId>>,
    /// How often the player has come to a cell.
    arrivals: usize,
    /// A function's handle is its position here.
    functions: IndexMap<Rc<str>, host::BoundFunction<O>>,
    /// A variable's handle is its position here.
    variables: IndexSet<variables::BoundVariable>,

    /// It is taken while a script runs.
    machine: Option<Machine>,
    current_run: Option<scripts::Run>,
    /// How many runs have run out of fuel.
    runaways: usize,
    /// The debugger. It is taken while that has stopped the world.
    hook: Option<&'a dyn Hook<O>>,
    debugging: debugging::Debugging,
}

impl<'a, O: Observer> World<'a, O> {
    /// A new game with nothing in it but the player.
    pub(crate) fn new(
        environment: &'a Environment,
        library: &'a dyn Library,
        seed: u64,
        observer: O,
    ) -> Self {
        World {
            observer,
            fuel: DEFAULT_FUEL,
            stubs: Vec::new(),
            is_console_observed: false,
            environment,
            library,
            state: State::new(seed),
            dialogue: Default::default(),
            programs: HashMap::new(),
            records: HashMap::new(),
            met_nearby: HashSet::new(),
            searches: HashMap::new(),
            arrivals: 0,
            functions: IndexMap::new(),
            variables: IndexSet::new(),
            machine: None,
            current_run: None,
            runaways: 0,
            hook: None,
            debugging: Default::default(),
        }
    }

    /// Runs the scripts of the objects near the player, then the global ones, and lets time pass.
    ///
    /// # Errors
    /// If the observer fails, or too many scripts loop without end.
    pub(crate) fn frame(&mut self) -> Result<(), HostError> {
        self.run_scripts()?;
        self.state.cell_changed = false;
        self.update_actors();
        self.advance_clock();
        if !self.state.buttons.is_empty()
            && let Some(button) = self.observer.choose_button(self.state.buttons.len())?
        {
            self.press(button);
        }
        Ok(())
    }

    /// A frame in which nobody is there to end a dialogue that a script has forced, which would stop the clock for good.
    pub(crate) fn unattended_frame(&mut self) -> Result<(), HostError> {
        self.frame()?;
        self.walk_away();
        Ok(())
    }
}
