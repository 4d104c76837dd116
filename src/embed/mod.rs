//! The short way to embed Scrib: closures for functions, and no [`Host`](crate::Host) to write.

mod arguments;
mod built_in;
mod catalogue;
mod compile;
mod data;
mod entry;
mod error;
mod function;
mod handle;
mod host;
mod idle;
mod instance;
mod layout;
mod named;
mod question;
mod register;
mod saved;
mod script;
mod sleep;
#[cfg(test)]
mod tests;
#[cfg(not(feature = "tools"))]
mod used_by_tools;

use std::fmt;
use std::sync::Arc;

pub use arguments::{Arguments, EventParameters, FromResult};
pub use data::Data;
pub use entry::Event;
pub use error::Error;
pub use function::{IntoAnswer, Parameter, ScriptFunction};
pub use handle::ScriptHandle;
pub use instance::ScriptInstance;
pub use named::Receiver;
pub use question::Question;
pub use saved::{SavedEngine, SavedInstance};
pub use script::Script;

use crate::base::name::NameMap;
use crate::base::value::Value;
use crate::compiler::environment::Environment;
use crate::runtime::vm::{DEFAULT_FUEL, Machine};
use catalogue::Catalogue;
use host::{Bindings, Running};

/// Compiles and runs the scripts of a game whose state is a `G`. It knows nothing of Morrowind.
///
/// The [crate's documentation](crate) has a whole example.
pub struct Engine<G> {
    environment: Environment,
    bindings: Bindings<G>,
    machine: Machine,
    fuel: u64,
    catalogue: Catalogue,
    resolver: compile::Resolver,
    /// The version of each script that was loaded last.
    scripts: NameMap<'static, Script>,
    /// Tells this engine's scripts from another's, whose handles would mean something else.
    identity: Arc<()>,
}

impl<G> Engine<G> {
    /// An engine with only what `wait`, `ask`, `every`, square roots and random numbers need. It drops messages.
    pub fn new() -> Engine<G> {
        Engine {
            environment: Environment::standalone(),
            bindings: Bindings::new(),
            machine: Machine::new(),
            fuel: DEFAULT_FUEL,
            catalogue: Catalogue::default(),
            resolver: Box::new(|_| Ok(None)),
            scripts: NameMap::default(),
            identity: Arc::default(),
        }
    }

    /// Sets how many seconds each run stands for, which `wait` and `every` count. At first it is 1/60.
    /// A time that is negative, infinite or NaN counts as 0.
    pub fn set_frame_time(&mut self, seconds: f32) {
        self.bindings.services.frame_time = if seconds.is_finite() { seconds.max(0.0) } else { 0.0 };
    }

    /// Starts the random numbers again. One seed always gives the same numbers, and at first it is 0.
    pub fn set_seed(&mut self, seed: u64) {
        self.bindings.services.random.state = seed;
    }

    /// Sets how much the loops of one run, event or call may use. At first it is [`DEFAULT_FUEL`].
    pub fn set_fuel(&mut self, fuel: u64) {
        self.fuel = fuel;
    }

    /// The value of a declared global.
    ///
    /// ```
    /// let mut engine = scrib::Engine::<()>::new();
    /// engine.declare("game.decl", "global long Tide = 3")?;
    /// assert_eq!(engine.global("tide"), Some(3.into()));
    /// engine.set_global("Tide", 7.9)?;
    /// assert_eq!(engine.global("Tide"), Some(7.into()));
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn global(&self, name: &str) -> Option<Value> {
        let declared = self.environment.global(name)?;
        Some(self.bindings.global(name).unwrap_or(Value::Float(declared.initial)).converted(declared.ty))
    }

    /// Changes a declared global, converting the value as `set` does.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if no global called `name` is declared.
    pub fn set_global(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let ty = self.environment.global(name).ok_or_else(|| Error::unknown("global", name))?.ty;
        self.bindings.set_global(name, value.into().converted(ty));
        Ok(())
    }

    /// The handle in a global of that type. `None` if it stands for nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if no global called `name` is declared with that type.
    pub fn global_handle<H: ScriptHandle>(&self, name: &str) -> Result<Option<H>, Error> {
        self.check_handle_global::<H>(name)?;
        Ok(self.global(name).and_then(|stored| handle::from_stored(stored.as_int())).map(H::from_bits))
    }

    /// Changes what [`global_handle`](Engine::global_handle) reads.
    ///
    /// # Errors
    ///
    /// The same, and [`Error::Mismatch`] for a handle whose bits are `u32::MAX`.
    pub fn set_global_handle<H: ScriptHandle>(&mut self, name: &str, value: Option<H>) -> Result<(), Error> {
        self.check_handle_global::<H>(name)?;
        let stored = handle::stored(value.map(H::to_bits)).map_err(|why| Error::Mismatch(why.to_owned()))?;
        self.set_global(name, stored)
    }

    fn check_handle_global<H: ScriptHandle>(&self, name: &str) -> Result<(), Error> {
        match self.environment.handle_in_global(name) {
            Some(handle) if handle.eq_ignore_ascii_case(H::NAME) => Ok(()),
            _ => Err(Error::Unknown(format!("there is no global `{name}` of the type `{}`", H::NAME))),
        }
    }

    /// Runs one frame of an instance.
    ///
    /// # Errors
    ///
    /// [`Error::Fault`] if the run stops early, or [`Error::Mismatch`] if another engine loaded the script.
    #[inline]
    pub fn run(&mut self, instance: &mut ScriptInstance, game: &mut G) -> Result<(), Error> {
        self.run_with_fuel(instance, game, self.fuel)
    }

    /// Runs one frame of an instance, and stops it if its loops use more than `fuel`.
    ///
    /// # Errors
    ///
    /// The same as [`Engine::run`]. Running out of fuel is an [`Error::Fault`].
    ///
    /// # Examples
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// let script = engine.compile("spin", "Begin Spin\nwhile 1\nendwhile\nEnd")?;
    /// let error = engine.run_with_fuel(&mut script.instantiate(), &mut (), 10_000).unwrap_err();
    /// assert!(matches!(error, scrib::Error::Fault(fault) if fault.is_out_of_fuel()));
    /// # Ok::<(), scrib::Error>(())
    /// ```
    #[inline]
    pub fn run_with_fuel(
        &mut self,
        instance: &mut ScriptInstance,
        game: &mut G,
        fuel: u64,
    ) -> Result<(), Error> {
        if self.bindings.has_built_in_clock
            && instance.sleep_through(&self.identity, self.bindings.services.frame_time, fuel)
        {
            return Ok(());
        }
        self.run_frame(instance, game, fuel)
    }

    /// It is kept out of the game's loop over its instances, which is then short for those that sleep.
    #[inline(never)]
    fn run_frame(&mut self, instance: &mut ScriptInstance, game: &mut G, fuel: u64) -> Result<(), Error> {
        let can_sleep = self.bindings.has_built_in_clock && !instance.script.0.idle.is_empty();
        // If the frame is idle after all, it runs only because it might need more fuel than it has.
        let on_trial =
            if can_sleep { instance.idle_state_for(self.bindings.services.frame_time) } else { None };
        self.run_code(instance, game, fuel)?;
        if let Some(state) = on_trial {
            instance.script.0.idle.state(state).note_enough_fuel(fuel);
        }
        if !instance.pending.is_empty() {
            return self.deliver_pending(instance, game, fuel);
        }
        if can_sleep {
            instance.sleep_if_idle();
        }
        Ok(())
    }

    #[inline]
    fn run_code(&mut self, instance: &mut ScriptInstance, game: &mut G, fuel: u64) -> Result<(), Error> {
        let ScriptInstance { script, locals, conversation, .. } = instance;
        if !Arc::ptr_eq(&script.0.engine, &self.identity) {
            return Err(Error::Mismatch("the script was loaded by another engine".to_owned()));
        }
        let locals = locals.awake(script);
        let mut host = self.bindings.host(&self.environment, Some(Running { game, script, conversation }));
        self.machine.run(&script.0.program, locals, &mut host, fuel).map_err(Error::Fault)
    }
}

impl<G> Default for Engine<G> {
    fn default() -> Engine<G> {
        Engine::new()
    }
}

impl<G> fmt::Debug for Engine<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}
