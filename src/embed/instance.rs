//! A running copy of a script.

use super::arguments::Passed;
use super::entry::Pending;
use super::layout::Fit;
use super::question::{Conversation, Question};
use super::sleep::Locals;
use super::{Data, Error, Script};
use crate::base::value::Value;

/// A [`Script`] with its locals, which last from run to run.
///
/// ```
/// let mut engine = scrib::Engine::new();
/// let mut lamp = engine.compile("lamp", "Begin Lamp\nshort oil\nshort lit\nset oil to oil - 1\nEnd")?.instantiate();
/// lamp.set("oil", 10)?;
/// lamp.set("lit", true)?;
/// engine.run(&mut lamp, &mut ())?;
///
/// lamp.reload(&engine.compile("lamp", "Begin Lamp\nfloat lit\nshort oil\nEnd")?);
/// assert_eq!(Vec::from_iter(lamp.locals()), [("lit", 0.0.into()), ("oil", 9.into())]);
/// # Ok::<(), scrib::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ScriptInstance {
    pub(super) script: Script,
    pub(super) locals: Locals,
    pub(super) conversation: Conversation,
    /// Events whose handlers were waiting when they came, oldest first.
    pub(super) pending: Vec<Pending>,
}

impl ScriptInstance {
    /// The script that it runs.
    pub fn script(&self) -> &Script {
        &self.script
    }

    /// The number in a local, whatever the case of its name.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.script.0.local(name).map(|local| self.value(local))
    }

    /// Changes the number in a local, converting the value as `set` does.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if the script has no local called `name`.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let local = self.script.0.local(name).ok_or_else(|| Error::unknown("local", name))?;
        self.locals_mut().set(local, value.into());
        Ok(())
    }

    /// The value of a variable of any type, or of a part of one such as `posts[1].mood`. [`Data`] has an example.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if `path` leads nowhere.
    pub fn read(&self, path: &str) -> Result<Data, Error> {
        let layout = &self.script.0.layout;
        let value = layout.read(&layout.place(path).map_err(Error::Unknown)?, self);
        value.ok_or_else(|| Error::Mismatch(format!("`{path}` holds no value of its type")))
    }

    /// Changes what [`read`](ScriptInstance::read) reads. A `&str` can name an enum's value.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if `path` leads nowhere, or [`Error::Mismatch`] if `value` does not fit. Nothing changes then.
    pub fn write(&mut self, path: &str, value: impl Into<Data>) -> Result<(), Error> {
        let (layout, mut stores) = (&self.script.0.layout, Vec::new());
        let place = layout.place(path).map_err(Error::Unknown)?;
        let written = layout.write(&place, Passed::Data(&value.into()), Fit::Loose, &mut |local, value| {
            stores.push((local, value))
        });
        written.map_err(|why| Error::Mismatch(format!("cannot write `{path}`: {why}")))?;
        for (local, value) in stores {
            self.locals_mut().set(local, value);
        }
        Ok(())
    }

    /// The number in every local, hidden ones too, in order of declaration.
    pub fn locals(&self) -> impl Iterator<Item = (&str, Value)> {
        self.script.0.program.locals().map(|(name, local)| (name, self.value(local)))
    }

    /// Goes on with another version of the script. It keeps what [`restore`](ScriptInstance::restore) keeps.
    pub fn reload(&mut self, script: &Script) {
        *self = self.save().restored_with(script).instance;
    }

    /// What the script has asked the player, until that is answered. [`Question`] has an example.
    pub fn question(&self) -> Option<&Question> {
        self.conversation.question()
    }

    /// Answers the open question with the button at this position. The script acts on it in its next run.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if no question is open, or it has no such button.
    pub fn answer(&mut self, button: usize) -> Result<(), Error> {
        self.conversation.answer(button).map_err(Error::Unknown)
    }
}
