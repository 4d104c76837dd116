//! Globals, and the locals of one script as another one sees them.

use std::rc::Rc;

use super::coverage::PROBE;
use super::dialogue::SPEAKER;
use super::scripts::ScriptIndex;
use super::{Observer, World};
use crate::base::name::lower_case;
use crate::base::value::{Type, Value};
use crate::runtime::vm::{Handle, HostError, Local, Variable};

/// A variable as a program names it, in lower case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum BoundVariable {
    Probe,
    Global(Rc<str>),
    OfObject { owner: Rc<str>, name: Rc<str> },
    OfScript { owner: Rc<str>, name: Rc<str> },
}

impl BoundVariable {
    pub(super) fn new(variable: Variable<'_>) -> BoundVariable {
        let key = |name: &str| Rc::from(lower_case(name));
        match variable {
            Variable::Global(PROBE) => BoundVariable::Probe,
            Variable::Global(name) => BoundVariable::Global(key(name)),
            Variable::OfObject(owner, name) => BoundVariable::OfObject { owner: key(owner), name: key(name) },
            Variable::OfScript(owner, name) => BoundVariable::OfScript { owner: key(owner), name: key(name) },
        }
    }
}

/// Where a variable's value is at this moment.
pub(super) enum Storage {
    Probe,
    Global(Rc<str>),
    Local { script: ScriptIndex, local: Local },
}

impl<O: Observer> World<'_, O> {
    pub(crate) fn global(&self, name: &str) -> Value {
        if let Some(&value) = self.state.variables.get(&*lower_case(name)) {
            return value;
        }
        match self.environment.global(name) {
            // The game never leaves this at 0, and here the character is made already.
            Some(declared) if declared.initial == 0.0 && name.eq_ignore_ascii_case("CharGenState") => {
                Value::Int(-1).converted(declared.ty)
            }
            Some(declared) if declared.ty == Type::Short => {
                Value::Int((declared.initial as i32 as i16).into())
            }
            Some(declared) => Value::Float(declared.initial).converted(declared.ty),
            None => Value::Int(0),
        }
    }

    /// Whether it is declared, or has been set.
    pub(super) fn has_global(&self, name: &str) -> bool {
        self.environment.global(name).is_some() || self.state.variables.contains_key(&*lower_case(name))
    }

    pub(super) fn set_global(&mut self, name: &str, value: Value) {
        let name = lower_case(name);
        // Only the first store allocates.
        if let Some(stored) = self.state.variables.get_mut(&*name) {
            *stored = value;
        } else {
            self.state.variables.insert(name.into_owned(), value);
        }
    }

    /// The variables that have been set, but for the locals of loaded scripts.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (&str, Value)> {
        self.state.variables.iter().map(|(name, &value)| (name.as_str(), value))
    }

    pub(super) fn storage_of(&mut self, variable: Handle) -> Result<Storage, HostError> {
        match self.variables[variable as usize].clone() {
            BoundVariable::Probe => Ok(Storage::Probe),
            BoundVariable::Global(name) => Ok(Storage::Global(name)),
            BoundVariable::OfObject { owner, name } if &*owner == SPEAKER => {
                let speaker = &self.state.objects[self.current_object().ok_or("nobody is speaking")?];
                Ok(self.storage_of_member(speaker.script, &speaker.id, &name))
            }
            BoundVariable::OfObject { owner, name } => {
                let object = self.find_or_create(&owner)?;
                Ok(self.storage_of_member(self.state.objects[object].script, &owner, &name))
            }
            BoundVariable::OfScript { owner, name } => {
                let script = self.global_script(&owner)?;
                Ok(self.storage_of_member(Some(script), &owner, &name))
            }
        }
    }

    /// A member of a script that is not loaded is kept as a global named `owner.name`.
    fn storage_of_member(&self, script: Option<ScriptIndex>, owner: &str, name: &str) -> Storage {
        if let Some(script) = script
            && let Some(local) = self.local_of(script, name)
        {
            return Storage::Local { script, local };
        }
        Storage::Global(format!("{owner}.{name}").into())
    }
}
