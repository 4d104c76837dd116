//! Where a debugger holds on to a world: it is told of each probe and fault, and can then use the world as it likes.

use std::fmt;
use std::sync::Arc;

use super::object::{Flag, ObjectIndex};
use super::scripts::ScriptIndex;
use super::{Observer, World};
use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::runtime::bytecode::debug::{DebugInfo, Point};
use crate::runtime::vm::{Fault, HostError, Instance};

/// Code with probes gets this many times the fuel, since probes make a statement of 3 words into one of 13.
pub(super) const FUEL_FACTOR: u64 = 5;

pub(crate) trait Hook<O> {
    /// It has been attached to a world.
    fn begin(&self);

    /// Asked at every probe. Only if it says so are the running script's locals copied out, for [`Hook::on`].
    fn wants(&self, point: &Point) -> bool;

    /// While this runs, it is told of nothing else, and the scripts that are halfway do not run.
    fn on(&self, happening: Happening, world: &mut World<O>) -> Result<(), Abandoned>;
}

#[derive(Clone, Copy)]
pub(crate) enum Happening<'h> {
    /// The innermost run has come to its point.
    Probe,
    Fault(&'h Fault),
    /// A step of a test is about to be carried out.
    Step {
        source: &'h Source,
        span: Span,
    },
    /// A test has failed.
    Failure {
        source: &'h Source,
        span: Span,
        message: &'h str,
    },
    /// A frame with this number is about to start, in a run that is no test.
    Frame(u64),
}

/// The debugger has no more use for this world. It is no fault of the script that was running.
#[derive(Debug)]
pub(crate) struct Abandoned;

impl fmt::Display for Abandoned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the debugger has ended the run")
    }
}

impl std::error::Error for Abandoned {}

pub(super) fn is_abandonment(fault: &Fault) -> bool {
    fault.host_error().is_some_and(|error| error.is::<Abandoned>())
}

/// A run of a script or of a dialogue result that has not ended.
pub(crate) struct ActiveRun {
    pub(crate) info: Arc<DebugInfo>,
    /// The last that it has come to.
    pub(crate) point: Point,
    /// The copy of a script that is running. A dialogue result has none.
    pub(crate) copy: Option<usize>,
    /// How many runs started before it.
    pub(crate) serial: u64,
    object: Option<ObjectIndex>,
}

/// One copy of a script.
pub(crate) struct CopyOfScript<'w> {
    pub(crate) script: &'w str,
    /// The id of the object that it is attached to.
    pub(crate) owner: Option<&'w str>,
    pub(crate) is_running: bool,
    info: Option<&'w Arc<DebugInfo>>,
}

#[derive(Default)]
pub(super) struct Debugging {
    /// Whether scripts are compiled with probes.
    pub(super) is_on: bool,
    /// The outermost first.
    runs: Vec<ActiveRun>,
    started: u64,
    /// What a line of the console is about, if not the player.
    pub(super) subject: Option<ObjectIndex>,
}

impl Debugging {
    pub(super) fn is_halfway(&self, script: ScriptIndex) -> bool {
        self.runs.iter().any(|run| run.copy == Some(script.0))
    }

    pub(super) fn begin_run(
        &mut self,
        info: &Arc<DebugInfo>,
        script: Option<ScriptIndex>,
        object: Option<ObjectIndex>,
    ) {
        let (copy, serial) = (script.map(|script| script.0), self.started);
        self.runs.push(ActiveRun { info: Arc::clone(info), point: Point::default(), copy, serial, object });
        self.started += 1;
    }
}

impl<'a, O: Observer> World<'a, O> {
    /// Puts code with probes in the place of the loaded scripts. Their locals stay as they are.
    ///
    /// # Errors
    /// If a script cannot be loaded.
    pub(crate) fn attach(&mut self, hook: &'a dyn Hook<O>) -> Result<(), HostError> {
        hook.begin();
        (self.hook, self.debugging.is_on) = (Some(hook), true);
        self.forget_compiled_results();
        let mut ids = Vec::from_iter(std::mem::take(&mut self.programs).into_keys());
        ids.sort();
        for id in ids {
            self.load_program(&id)?;
        }
        Ok(())
    }

    /// Tells the debugger, if there is one.
    pub(crate) fn announce(&mut self, happening: Happening) -> Result<(), Abandoned> {
        let Some(hook) = self.hook.take() else { return Ok(()) };
        // What the debugger does is no part of the script or the result that it has stopped.
        let (run, result) = (self.current_run.take(), self.dialogue.running.take());
        let outcome = hook.on(happening, self);
        (self.hook, self.current_run, self.dialogue.running) = (Some(hook), run, result);
        outcome
    }

    pub(super) fn reach_probe(
        &mut self,
        number: u32,
        locals: &mut [u32],
        texts: &[String],
    ) -> Result<(), Abandoned> {
        let (Some(hook), Some(run)) = (self.hook, self.debugging.runs.last_mut()) else { return Ok(()) };
        let Some(&point) = run.info.points.get(number as usize) else { return Ok(()) };
        run.point = point;
        if hook.wants(&point) { self.lend_and_announce(Happening::Probe, locals, texts) } else { Ok(()) }
    }

    /// Ends the innermost run. Gives `Abandoned` as a fault, if the debugger says so at the run's own fault.
    pub(super) fn end_run(
        &mut self,
        mut outcome: Result<(), Fault>,
        instance: &mut Instance,
    ) -> Result<(), Fault> {
        if let Err(fault) = &outcome
            && !is_abandonment(fault)
            && let Err(abandoned) =
                self.lend_and_announce(Happening::Fault(fault), &mut instance.locals, &instance.made.texts)
        {
            outcome = Err(Fault::of_host(abandoned.into()));
        }
        self.debugging.runs.pop();
        outcome
    }

    fn lend_and_announce(
        &mut self,
        happening: Happening,
        locals: &mut [u32],
        texts: &[String],
    ) -> Result<(), Abandoned> {
        // A dialogue result has no locals of its own.
        let Some(script) = self.current_script() else { return self.announce(happening) };
        texts.clone_into(&mut self.state.scripts[script].instance.made.texts);
        self.with_running_locals(locals, |world| world.announce(happening))
    }

    pub(crate) fn active_runs(&self) -> &[ActiveRun] {
        &self.debugging.runs
    }

    pub(crate) fn move_innermost_run(&mut self, point: Point) {
        if let Some(run) = self.debugging.runs.last_mut() {
            run.point = point;
        }
    }

    pub(crate) fn locals_of(&self, copy: usize) -> Option<&Instance> {
        Some(&self.state.scripts.get(copy)?.instance)
    }

    pub(crate) fn locals_mut(&mut self, copy: usize) -> Option<&mut Instance> {
        Some(&mut self.state.scripts.get_mut(copy)?.instance)
    }

    /// Copies are numbered from 0 in the order in which they were made, and none is ever removed.
    pub(crate) fn copy_of_script(&self, copy: usize) -> Option<CopyOfScript<'_>> {
        let script = self.state.scripts.get(copy)?;
        Some(CopyOfScript {
            script: &script.id,
            owner: script.owner().map(|object| &*self.state.objects[object].id),
            is_running: script.is_running,
            info: self.program_of(script).and_then(|program| program.debug.as_ref()),
        })
    }

    /// What a debugger knows of the script that `owner` is or runs.
    pub(crate) fn debug_info_of(&self, owner: &str) -> Option<Arc<DebugInfo>> {
        self.library.probed_script(self.environment.script_of(owner)?)?.debug
    }

    /// The copy whose variables a run has: its own, or in a dialogue result the speaker's.
    pub(crate) fn copy_seen_by(&self, run: usize) -> Option<(usize, &Arc<DebugInfo>)> {
        let ActiveRun { copy, object, .. } = self.debugging.runs[run];
        let copy = copy.or_else(|| Some(self.state.objects[object?].script?.0))?;
        Some((copy, self.copy_of_script(copy)?.info?))
    }

    /// While `act` runs, a line of the console is about the object of that run.
    pub(crate) fn about_object_of<T>(&mut self, run: Option<usize>, act: impl FnOnce(&mut Self) -> T) -> T {
        self.debugging.subject = run.and_then(|run| self.debugging.runs[run].object);
        let outcome = act(self);
        self.debugging.subject = None;
        outcome
    }

    pub(crate) fn global_value(&self, name: &str) -> Option<Value> {
        self.has_global(name).then(|| self.global(name))
    }

    /// Whether a message box or a dialogue waits for the player.
    pub(crate) fn is_in_menu(&self) -> bool {
        self.state.is_in_menu()
    }

    /// The state of the object that a run is about, as names and values. It is empty if there is no object.
    pub(crate) fn describe_object_of(&self, run: usize) -> Vec<(String, String)> {
        let Some(index) = self.debugging.runs[run].object else { return Vec::new() };
        let object = &self.state.objects[index];
        let mut facts = vec![("id".into(), format!("\"{}\"", object.id))];
        if !self.environment.is_morrowind() {
            return facts;
        }
        facts.push(("cell".into(), format!("\"{}\"", self.cell_name(index))));
        facts.push(("position".into(), format!("{:?}", object.pose.position.0)));
        facts.push(("angle".into(), format!("{:?}", object.pose.angle.0)));
        facts.push(("scale".into(), object.scale.to_string()));
        for (name, flag) in [("disabled", Flag::Disabled), ("locked", Flag::Locked), ("dead", Flag::Dead)] {
            facts.push((name.into(), u8::from(object.is(flag)).to_string()));
        }
        facts.extend(object.stats.current.iter().map(|(stat, value)| (stat.to_string(), value.to_string())));
        let items =
            Vec::from_iter(object.inventory.counts.iter().map(|(item, count)| format!("{count} \"{item}\"")));
        facts.push(("inventory".into(), format!("[{}]", items.join(", "))));
        facts
    }
}
