//! Runs one handler or exported function of a script, as a game that embeds Scrib does.

use super::scripts::ScriptIndex;
use super::{ArgumentValue, Observer, World};
use crate::base::name::NameMap;
use crate::base::value::Value;
use crate::runtime::bytecode::Entry;
use crate::runtime::vm::HostError;

impl<O: Observer> World<'_, O> {
    /// Stores each argument in the local that it names, and runs the entry at `position`. Gives all the locals after
    /// that. `owner` is a script or an object.
    ///
    /// # Errors
    /// If the script is off, or that entry is still waiting. A fault in this run goes to the observer, as any other does.
    pub(crate) fn run_entry(
        &mut self,
        owner: &str,
        position: usize,
        arguments: &[(String, ArgumentValue)],
    ) -> Result<NameMap<'static, Value>, HostError> {
        let index = self.started_script(owner)?;
        let script = &self.state.scripts[index];
        let program = self.program_of(script).filter(|_| script.is_running).cloned();
        let program = program.ok_or_else(|| format!("the script of `{owner}` is off"))?;
        let local =
            |name: &str| program.local(name).ok_or_else(|| format!("`{owner}` has no local `{name}`"));

        let instance = &mut self.state.scripts[index].instance;
        let mut text_slot = program.text_slots;
        for (name, argument) in arguments {
            let value = match argument {
                ArgumentValue::Text(text) => {
                    let number = instance.made.set(text_slot, text);
                    text_slot += 1;
                    Value::Int(number.cast_signed())
                }
                other => other.as_number(),
            };
            instance.set(local(name)?, value);
        }
        let selector = local(Entry::SELECTOR)?;
        instance.set(selector, Value::Int(position as i32 + 1));
        let outcome = self.run_script(index);
        let instance = &mut self.state.scripts[index].instance;
        let is_busy = instance.get(selector).as_int() == Entry::BUSY;
        instance.set(selector, Value::Int(0));
        outcome?;
        if is_busy {
            return Err(format!(
                "`{owner}` is still waiting there from the last time; let that end first, with `wait`"
            )
            .into());
        }
        Ok(program.locals().map(|(name, local)| (name.to_owned(), instance.get(local))).collect())
    }

    /// A global script that has never run is started, so that a handler that waits can go on.
    fn started_script(&mut self, owner: &str) -> Result<ScriptIndex, HostError> {
        if self.environment.script(owner).is_none() && self.environment.script_on(owner).is_some() {
            let object = self.find_or_create(owner)?;
            let script = self.state.objects[object].script;
            return script.ok_or_else(|| format!("`{owner}` has no script").into());
        }
        let index = self.global_script(owner)?;
        if !self.state.scripts[index].has_run {
            self.start_alone(owner)?;
        }
        Ok(index)
    }
}
