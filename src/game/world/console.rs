//! Runs code that belongs to no script: a line of the console, or a step of a test.

use super::object::PLAYER;
use super::{Executable, Observer, World};
use crate::base::value::Value;
use crate::runtime::vm::{Fault, HostError, Instance};

impl<O: Observer> World<'_, O> {
    /// Runs a line of the console, and gives its locals. A call without a reference is about the player.
    ///
    /// # Errors
    /// If the line cannot be loaded, or faults.
    pub(crate) fn perform(&mut self, line: &Executable) -> Result<Vec<Value>, HostError> {
        Ok(self.try_perform(line)?.map_err(|fault| fault.reason())?)
    }

    /// As [`World::perform`], but a fault is kept apart from a line that cannot be loaded.
    fn try_perform(&mut self, line: &Executable) -> Result<Result<Vec<Value>, Fault>, HostError> {
        let program = line.load(self.environment.functions(), self)?;
        let mut instance = Instance::new();
        let outcome = self.execute(&program, &mut instance, None, self.debugging.subject.or(Some(PLAYER)));
        Ok(outcome.map(|()| program.locals().map(|(_, local)| instance.get(local)).collect()))
    }

    /// As [`World::perform`], for code that is under test: its calls are events, as a script's are.
    pub(crate) fn perform_observed(
        &mut self,
        code: &Executable,
    ) -> Result<Result<Vec<Value>, Fault>, HostError> {
        self.is_console_observed = true;
        let locals = self.try_perform(code);
        self.is_console_observed = false;
        locals
    }
}
