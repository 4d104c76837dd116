//! Loads, starts and runs scripts.

use std::ops::{Bound, Index, IndexMut};
use std::rc::Rc;

use super::debugging::{Abandoned, FUEL_FACTOR, is_abandonment};
use super::functions::NEEDS_AN_OBJECT;
use super::object::ObjectIndex;
use super::{Event, Observer, World};
use crate::base::limits;
use crate::base::name::lower_case;
use crate::base::value::Value;
use crate::runtime::bytecode::FormatError;
use crate::runtime::vm::{Fault, HostError, Instance, Local, Program};

/// A script with its locals: a global script, or the script on one object.
#[derive(Debug, Default)]
pub(super) struct ScriptCopy {
    /// In lower case.
    pub(super) id: String,
    pub(super) is_global: bool,
    /// What a call without a reference is about.
    pub(super) object: Option<ObjectIndex>,
    pub(super) is_running: bool,
    pub(super) has_run: bool,
    pub(super) instance: Instance,
}

impl ScriptCopy {
    /// The object that it is attached to. A global script's object is only its target.
    pub(super) fn owner(&self) -> Option<ObjectIndex> {
        if self.is_global { None } else { self.object }
    }
}

/// One copy of a script. It stays valid, since no copy is ever removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ScriptIndex(pub(super) usize);

impl Index<ScriptIndex> for Vec<ScriptCopy> {
    type Output = ScriptCopy;

    fn index(&self, index: ScriptIndex) -> &ScriptCopy {
        &self[index.0]
    }
}

impl IndexMut<ScriptIndex> for Vec<ScriptCopy> {
    fn index_mut(&mut self, index: ScriptIndex) -> &mut ScriptCopy {
        &mut self[index.0]
    }
}

/// One run of a script, or of a line of the console.
pub(super) struct Run {
    /// `None` for a line of the console.
    script: Option<ScriptIndex>,
    object: Option<ObjectIndex>,
    /// Stores to its own event locals, which wait until the interpreter has given the locals back.
    deferred_stores: Vec<(Local, Value)>,
    /// Another script that then gets a copy of its locals.
    deferred_copy: Option<ScriptIndex>,
}

impl Run {
    fn new(script: Option<ScriptIndex>, object: Option<ObjectIndex>) -> Run {
        Run { script, object, deferred_stores: Vec::new(), deferred_copy: None }
    }
}

impl<O: Observer> World<'_, O> {
    /// The script that is running now.
    pub(super) fn current_script(&self) -> Option<ScriptIndex> {
        self.current_run.as_ref()?.script
    }

    /// What a call without a reference is about now.
    pub(super) fn current_object(&self) -> Option<ObjectIndex> {
        self.current_run.as_ref()?.object
    }

    /// Gives `None` if there is no such script, or it has errors.
    pub(super) fn load_program(&mut self, id: &str) -> Result<Option<Rc<Program>>, FormatError> {
        let id = lower_case(id);
        if let Some(known) = self.programs.get(&*id) {
            return Ok(known.clone());
        }
        let script =
            if self.debugging.is_on { self.library.probed_script(&id) } else { self.library.script(&id) };
        let program = match script {
            Some(script) => Some(Rc::new(script.load(self.environment.functions(), self)?)),
            None => None,
        };
        self.programs.insert(id.into_owned(), program.clone());
        Ok(program)
    }

    pub(super) fn program_of(&self, script: &ScriptCopy) -> Option<&Rc<Program>> {
        self.programs.get(&script.id)?.as_ref()
    }

    pub(super) fn local_of(&self, script: ScriptIndex, name: &str) -> Option<Local> {
        self.program_of(&self.state.scripts[script])?.local(name)
    }

    fn add_script(&mut self, script: ScriptCopy) -> ScriptIndex {
        self.state.scripts.push(script);
        ScriptIndex(self.state.scripts.len() - 1)
    }

    /// Makes a copy of a script for an object, if the library has that script.
    pub(super) fn attach_script(
        &mut self,
        id: &str,
        object: ObjectIndex,
    ) -> Result<Option<ScriptIndex>, FormatError> {
        if self.load_program(id)?.is_none() {
            return Ok(None);
        }
        let id = id.to_ascii_lowercase();
        let script = ScriptCopy { id, object: Some(object), is_running: true, ..ScriptCopy::default() };
        Ok(Some(self.add_script(script)))
    }

    /// The one global copy of a script. Its locals exist before it first starts, and outlast a stop.
    pub(super) fn global_script(&mut self, id: &str) -> Result<ScriptIndex, FormatError> {
        let id = id.to_ascii_lowercase();
        self.load_program(&id)?;
        if let Some(&index) = self.state.global_scripts.get(&*id) {
            return Ok(index);
        }
        let key = Rc::from(&*id);
        let index = self.add_script(ScriptCopy { id, is_global: true, ..ScriptCopy::default() });
        self.state.global_scripts.insert(key, index);
        Ok(index)
    }

    /// Does nothing to a script that is running, or that does not exist.
    pub(super) fn start_script(&mut self, id: &str, target: Option<ObjectIndex>) -> Result<(), HostError> {
        let index = self.global_script(id)?;
        let script = &mut self.state.scripts[index];
        let is_loaded = self.programs.get(&script.id).is_some_and(Option::is_some);
        let may_be_a_masters = self.environment.is_open() && !self.library.store().is_whole_game();
        if !script.is_running && (is_loaded || may_be_a_masters || self.environment.has_id(id)) {
            script.is_running = true;
            script.object = target;
        }
        Ok(())
    }

    /// Starts a global script with an object of its own name as its target.
    ///
    /// # Errors
    /// If the script cannot be loaded, or there are too many objects.
    pub(crate) fn start_alone(&mut self, id: &str) -> Result<(), HostError> {
        let stand_in = self.find_or_create(id)?;
        self.start_script(id, Some(stand_in))
    }

    pub(crate) fn has_run_any_script(&self) -> bool {
        self.state.scripts.iter().any(|script| script.has_run)
    }

    /// Runs the scripts of the objects near the player, then the global ones.
    pub(super) fn run_scripts(&mut self) -> Result<(), HostError> {
        self.run_local_scripts()?;
        // In the order of their names. One that starts meanwhile runs if its turn is still to come.
        let mut after = Bound::Unbounded;
        while let Some((id, &index)) =
            self.state.global_scripts.range::<Rc<str>, _>((after, Bound::Unbounded)).next()
        {
            after = Bound::Excluded(Rc::clone(id));
            if self.state.scripts[index].is_running {
                self.run_script(index)?;
            }
        }
        Ok(())
    }

    /// The game picks the next script before it runs one. So an object that comes near meanwhile has its turn in this
    /// frame, unless it was the last script that brought it. A change of cell ends the turn of all.
    fn run_local_scripts(&mut self) -> Result<(), HostError> {
        self.state.prune_nearby();
        let arrivals = self.arrivals;
        let mut next = self.next_local_script(0);
        while let Some((position, script)) = next {
            next = self.next_local_script(position + 1);
            // A step that is typed into a debugger can shorten the list meanwhile.
            if self.state.nearby.get(position).is_some_and(|&object| self.state.is_present(object)) {
                self.run_script(script)?;
            }
            if self.arrivals != arrivals {
                break;
            }
        }
        Ok(())
    }

    /// The first that is switched on, from a position in the list of nearby objects on, with its own position.
    fn next_local_script(&self, from: usize) -> Option<(usize, ScriptIndex)> {
        (from..self.state.nearby.len()).find_map(|position| {
            let script = self.state.objects[self.state.nearby[position]].script?;
            self.state.scripts[script].is_running.then_some((position, script))
        })
    }

    pub(super) fn run_script(&mut self, index: ScriptIndex) -> Result<(), HostError> {
        let Some(program) = self.program_of(&self.state.scripts[index]).cloned() else { return Ok(()) };
        if self.debugging.is_halfway(index) {
            return Ok(());
        }
        let script = &mut self.state.scripts[index];
        let object_id = script.owner().map_or("", |object| &self.state.objects[object].id);
        if self.state.faulted.get(&script.id).is_some_and(|ids| ids.contains(object_id)) {
            script.is_running = false;
            return Ok(());
        }
        script.has_run = true;
        let mut instance = std::mem::take(&mut script.instance);
        let (object, owner) = (script.object, script.owner());
        let outcome = self.execute(&program, &mut instance, Some(index), object);
        self.state.scripts[index].instance = instance;
        if let Err(fault) = outcome {
            self.switch_off(index, &fault);
            self.report_fault(Rc::new(fault), owner)?;
        }
        // Code that has not been translated cannot lend its locals, so its greeting has waited until now.
        self.give_due_greeting()
    }

    /// A fault stops a script for good, on all objects of that id. One that only lacked a target can be started again.
    fn switch_off(&mut self, index: ScriptIndex, fault: &Fault) {
        let script = &mut self.state.scripts[index];
        script.is_running = false;
        if script.object.is_some() || !fault.reason().contains(NEEDS_AN_OBJECT) {
            let object_id = script.owner().map_or("", |object| &self.state.objects[object].id);
            self.state.faulted.entry(script.id.clone()).or_default().insert(object_id.to_owned());
        }
    }

    pub(super) fn report_fault(
        &mut self,
        fault: Rc<Fault>,
        owner: Option<ObjectIndex>,
    ) -> Result<(), HostError> {
        if is_abandonment(&fault) {
            return Err(Abandoned.into());
        }
        if fault.is_out_of_fuel() {
            self.runaways += 1;
        }
        let object = owner.map(|object| self.state.objects[object].id.clone());
        self.observer.on_event(Event::Fault { fault, object })?;
        if self.runaways > limits::RUNAWAYS {
            return Err(format!("more than {} scripts have run out of fuel", limits::RUNAWAYS).into());
        }
        Ok(())
    }

    pub(super) fn execute(
        &mut self,
        program: &Program,
        instance: &mut Instance,
        script: Option<ScriptIndex>,
        object: Option<ObjectIndex>,
    ) -> Result<(), Fault> {
        let mut machine = self.machine.take().unwrap_or_default();
        let mut fuel = self.fuel;
        let outer = self.current_run.replace(Run::new(script, object));
        if let Some(info) = &program.debug {
            self.debugging.begin_run(info, script, object);
            fuel = fuel.saturating_mul(FUEL_FACTOR);
        }
        let mut outcome = machine.run(program, instance, self, fuel);
        if program.debug.is_some() {
            outcome = self.end_run(outcome, instance);
        }
        self.machine = Some(machine);
        self.settle_locals(instance);
        self.current_run = outer;
        outcome
    }

    /// While `act` runs, a call without a reference is about `object`.
    pub(super) fn as_object<T>(&mut self, object: ObjectIndex, act: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.current_run.replace(Run::new(None, Some(object)));
        let outcome = act(self);
        self.current_run = outer;
        outcome
    }

    /// While `act` runs, the running script's locals are in the world's state, where other code can reach them.
    pub(super) fn with_running_locals<T>(
        &mut self,
        locals: &mut [u32],
        act: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let Some(script) = self.current_script() else { return act(self) };
        self.state.scripts[script].instance.locals = locals.to_vec();
        let outcome = act(self);
        for (cell, &changed) in locals.iter_mut().zip(&self.state.scripts[script].instance.locals) {
            *cell = changed;
        }
        outcome
    }

    pub(super) fn has_unsettled_locals(&self) -> bool {
        self.current_run
            .as_ref()
            .is_some_and(|run| !run.deferred_stores.is_empty() || run.deferred_copy.is_some())
    }

    /// Does to the running script's locals what has had to wait.
    pub(super) fn settle_locals(&mut self, instance: &mut Instance) {
        let Some(run) = &mut self.current_run else { return };
        if let Some(other) = run.deferred_copy.take() {
            self.state.scripts[other].instance = instance.clone();
        }
        for (local, value) in run.deferred_stores.drain(..) {
            instance.set(local, value);
        }
    }

    /// If the script is running, the store waits until the interpreter has given its locals back.
    pub(super) fn store_local(&mut self, script: ScriptIndex, local: Local, value: Value) {
        match &mut self.current_run {
            Some(run) if run.script == Some(script) => run.deferred_stores.push((local, value)),
            _ => self.state.scripts[script].instance.set(local, value),
        }
    }

    pub(super) fn copy_locals(&mut self, from: ObjectIndex, to: ObjectIndex) {
        let (Some(from), Some(to)) = (self.state.objects[from].script, self.state.objects[to].script) else {
            return;
        };
        match &mut self.current_run {
            Some(run) if run.script == Some(from) => run.deferred_copy = Some(to),
            _ => self.state.scripts[to].instance = self.state.scripts[from].instance.clone(),
        }
    }

    /// The locals of each loaded script, with the id of its object, or its own id if it is global.
    pub(crate) fn locals(&self) -> impl Iterator<Item = (String, Vec<(&str, Value)>)> {
        self.state.scripts.iter().filter_map(|script| {
            let program = self.program_of(script)?;
            let locals = program.locals().map(|(name, local)| (name, script.instance.get(local))).collect();
            let owner = match script.owner() {
                Some(object) => &self.state.objects[object].id,
                None => &script.id,
            };
            Some((owner.clone(), locals))
        })
    }
}
