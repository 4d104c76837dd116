//! The instances that an engine keeps by name, so that scripts can reach each other's locals.

use super::{Engine, Error, Script, ScriptInstance};

pub(super) mod sealed {
    /// Public in name only.
    #[derive(Debug)]
    pub enum Target<'a> {
        Given(&'a mut super::ScriptInstance),
        Named(&'a str),
    }

    pub trait Receiver<'a> {
        fn target(self) -> Target<'a>;
    }
}

/// Who gets an event or a call: a `&mut` [`ScriptInstance`], or the name of an instance that the engine keeps.
pub trait Receiver<'a>: sealed::Receiver<'a> {}
impl<'a, T: sealed::Receiver<'a>> Receiver<'a> for T {}

impl<'a> sealed::Receiver<'a> for &'a mut ScriptInstance {
    fn target(self) -> sealed::Target<'a> {
        sealed::Target::Given(self)
    }
}

impl<'a> sealed::Receiver<'a> for &'a str {
    fn target(self) -> sealed::Target<'a> {
        sealed::Target::Named(self)
    }
}

impl<'a> sealed::Receiver<'a> for &'a String {
    fn target(self) -> sealed::Target<'a> {
        sealed::Target::Named(self)
    }
}

impl<G> Engine<G> {
    /// Keeps an instance of the script under the script's own name, so that other scripts can write `Name.local`. If
    /// there is one already, this is the same as [`Engine::reload`].
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// let text = "begin Lever\nlong pulls\npulls += 1\nend\nbegin Gate\nlong open\nopen = Lever.pulls >= 2\nend";
    /// for script in engine.compile_file("castle.scrib", text)? {
    ///     engine.start(&script);
    /// }
    /// engine.run_all(&mut ())?;
    /// engine.run_all(&mut ())?;
    /// assert_eq!(engine.instance("Gate").unwrap().get("open"), Some(1.into()));
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn start(&mut self, script: &Script) -> Vec<String> {
        let lost = self.reload(script);
        if self.instance(script.name()).is_none() {
            self.insert(script.name(), script.instantiate());
        }
        lost
    }

    /// Keeps an instance under any name, such as that of a declared `object`. Gives the one that had the name before.
    pub fn insert(&mut self, name: &str, instance: ScriptInstance) -> Option<ScriptInstance> {
        // Only the dialect declares a script's locals when it is compiled.
        if let Some(symbols) = instance.script.symbols()
            && self.environment.script(&symbols.script).is_none()
        {
            let locals = symbols.locals.iter().map(|(ty, name)| (*ty, name.as_str()));
            self.environment.add_members(&symbols.script, locals.collect());
        }
        self.bindings.named.or_default(name.to_owned()).replace(instance)
    }

    /// Stops keeping an instance, and gives it.
    pub fn remove(&mut self, name: &str) -> Option<ScriptInstance> {
        self.bindings.named.remove_in_order(name)?
    }

    /// The instance of that name, whatever its case.
    pub fn instance(&self, name: &str) -> Option<&ScriptInstance> {
        self.bindings.named.get(name)?.as_ref()
    }

    /// The same, to change.
    pub fn instance_mut(&mut self, name: &str) -> Option<&mut ScriptInstance> {
        self.bindings.named.get_mut(name)?.as_mut()
    }

    /// The instances that the engine keeps, with their names, in the order that it got them.
    pub fn instances(&self) -> impl Iterator<Item = (&str, &ScriptInstance)> {
        self.bindings.named.iter().filter_map(|(name, instance)| Some((name, instance.as_ref()?)))
    }

    /// [Reloads](ScriptInstance::reload) each instance that the engine keeps of a script with this one's name.
    /// Gives what they have lost, as [`Engine::restore`] does.
    pub fn reload(&mut self, script: &Script) -> Vec<String> {
        let mut lost = Vec::new();
        for (name, slot) in self.bindings.named.iter_mut() {
            if let Some(instance) = slot
                && instance.script.name().eq_ignore_ascii_case(script.name())
            {
                let restored = instance.save().restored_with(script);
                *instance = restored.instance;
                lost.extend(restored.lost.iter().map(|part| format!("{name}.{part}")));
            }
        }
        lost
    }

    /// Runs one frame of each instance that the engine keeps. A fault in one does not stop the others.
    ///
    /// # Errors
    ///
    /// That of [`Engine::run`] if one instance fails, and [`Error::Several`] if more do.
    pub fn run_all(&mut self, game: &mut G) -> Result<(), Error> {
        let (mut errors, mut position) = (Vec::new(), 0);
        let (can_skip, seconds) = (self.bindings.has_built_in_clock, self.bindings.services.frame_time);
        while let Some(slot) = self.bindings.named.at_mut(position) {
            let sleeps = |instance: &mut ScriptInstance| {
                can_skip && instance.sleep_through(&self.identity, seconds, self.fuel)
            };
            if let Some(mut instance) = slot.take_if(|instance| !sleeps(instance)) {
                errors.extend(self.run_frame(&mut instance, game, self.fuel).err());
                *self.bindings.named.at_mut(position).expect("a run removes no instance") = Some(instance);
            }
            position += 1;
        }
        if errors.len() > 1 { Err(Error::Several(errors)) } else { errors.pop().map_or(Ok(()), Err) }
    }

    pub(super) fn with_receiver<'a, T>(
        &mut self,
        receiver: impl Receiver<'a>,
        act: impl FnOnce(&mut Self, &mut ScriptInstance) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name = match receiver.target() {
            sealed::Target::Given(instance) => return act(self, instance),
            sealed::Target::Named(name) => name,
        };
        let taken = self.bindings.named.get_mut(name).and_then(Option::take);
        let mut instance = taken.ok_or_else(|| Error::unknown("instance", name))?;
        let outcome = act(self, &mut instance);
        *self.bindings.named.get_mut(name).expect("a run removes no instance") = Some(instance);
        outcome
    }
}
