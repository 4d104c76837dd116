//! The [`Host`] behind an engine: its closures, its globals and its named instances.

use indexmap::IndexMap;

use super::built_in::{self, BuiltIn, Services};
use super::question::Conversation;
use super::{Script, ScriptInstance};
use crate::base::name::NameMap;
use crate::base::value::{Type, Value};
use crate::compiler::environment::{ASKING_GLOBAL, Environment};
use crate::runtime::vm::{Call, Handle, Host, HostError, Local, Message, Variable};

/// A function that gives a text adds it to the last argument, if the script wants it. The call is borrowed, since
/// copying one that was just built stalls the processor.
type Closure<G> =
    Box<dyn Fn(&mut G, &Call<'_>, Option<&mut String>) -> Result<Value, HostError> + Send + Sync>;
type Show<G> = Box<dyn Fn(&mut G, Message<'_>) + Send + Sync>;

enum Function<G> {
    /// A script can be loaded before its functions have closures.
    Missing,
    BuiltIn(BuiltIn),
    Closure(Closure<G>),
}

enum Slot {
    Global(Value),
    /// A global that was not declared when a script that uses it was loaded.
    Undeclared(String),
    Member {
        owner: String,
        local: String,
    },
    /// Each instance has its own.
    Ticket,
}

/// A handle is a position in `functions` or in `variables`.
pub(super) struct Bindings<G> {
    /// By declared name.
    functions: IndexMap<String, Function<G>>,
    variables: Vec<Slot>,
    variable_handles: NameMap<'static, Handle>,
    /// Whether `MenuMode` and `GetSecondsPassed` are still the engine's own, so that nobody sees their calls.
    pub(super) has_built_in_clock: bool,
    /// An instance is taken out while it runs.
    pub(super) named: NameMap<'static, Option<ScriptInstance>>,
    pub(super) services: Services,
    pub(super) show: Show<G>,
}

pub(super) struct Running<'a, G> {
    pub(super) game: &'a mut G,
    pub(super) script: &'a Script,
    pub(super) conversation: &'a mut Conversation,
}

impl<G> Bindings<G> {
    pub(super) fn new() -> Bindings<G> {
        Bindings {
            functions: built_in::ALL
                .map(|(name, function)| (name.to_owned(), Function::BuiltIn(function)))
                .into(),
            variables: vec![Slot::Ticket],
            variable_handles: NameMap::from_iter([(ASKING_GLOBAL, 0)]),
            has_built_in_clock: true,
            named: NameMap::default(),
            services: Services::new(),
            show: Box::new(|_, _| {}),
        }
    }

    pub(super) fn define(&mut self, name: &str, closure: Closure<G>) {
        if matches!(built_in::named(name), Some(BuiltIn::MenuMode | BuiltIn::SecondsPassed)) {
            self.has_built_in_clock = false;
        }
        self.functions.insert(built_in::spelling(name).to_owned(), Function::Closure(closure));
    }

    pub(super) fn global(&self, name: &str) -> Option<Value> {
        let handle = *self.variable_handles.get(name)?;
        if let Slot::Global(value) = self.variables[handle as usize] { Some(value) } else { None }
    }

    pub(super) fn set_global(&mut self, name: &str, value: Value) {
        let handle = self.variable_handle(name, || Slot::Global(value));
        if let slot @ (Slot::Global(_) | Slot::Undeclared(_)) = &mut self.variables[handle as usize] {
            *slot = Slot::Global(value);
        }
    }

    fn variable_handle(&mut self, name: &str, new_slot: impl FnOnce() -> Slot) -> Handle {
        if let Some(&handle) = self.variable_handles.get(name) {
            return handle;
        }
        let handle = self.variables.len() as Handle;
        self.variables.push(new_slot());
        self.variable_handles.insert(name.to_owned(), handle);
        handle
    }

    /// Nothing is running while a script is loaded.
    pub(super) fn host<'a>(
        &'a mut self,
        environment: &'a Environment,
        running: Option<Running<'a, G>>,
    ) -> EngineHost<'a, G> {
        EngineHost { bindings: self, environment, running }
    }
}

pub(super) struct EngineHost<'a, G> {
    bindings: &'a mut Bindings<G>,
    environment: &'a Environment,
    running: Option<Running<'a, G>>,
}

/// Where the value of a variable is just now.
enum Place<'a> {
    Global(&'a mut Value),
    Member(&'a mut ScriptInstance, Local),
    Ticket(&'a mut i32),
}

impl<G> EngineHost<'_, G> {
    fn place(&mut self, variable: Handle) -> Result<Place<'_>, HostError> {
        let slot = self.bindings.variables.get_mut(variable as usize).ok_or("unbound variable")?;
        if let Slot::Undeclared(name) = slot
            && let Some(declared) = self.environment.global(name)
        {
            *slot = Slot::Global(Value::Float(declared.initial));
        }
        match slot {
            Slot::Global(value) => Ok(Place::Global(value)),
            Slot::Undeclared(name) => Err(format!("there is no global `{name}`").into()),
            Slot::Member { owner, local } => {
                let Some(Some(instance)) = self.bindings.named.get_mut(owner) else {
                    let name = format!("{owner}.{local}").to_ascii_lowercase();
                    return Err(format!("`{name}` needs an instance called `{owner}`; give the engine one with `start` or `insert`").into());
                };
                let local = instance
                    .script
                    .0
                    .local(local)
                    .ok_or_else(|| format!("`{owner}` has no local `{local}`"))?;
                Ok(Place::Member(instance, local))
            }
            Slot::Ticket => {
                Ok(Place::Ticket(&mut self.running.as_mut().ok_or("nothing is running")?.conversation.ticket))
            }
        }
    }

    /// This and the next two are the rarer cases, which would slow the machine's loop if they were part of it.
    #[inline(never)]
    fn get_any(&mut self, variable: Handle) -> Result<Value, HostError> {
        Ok(match self.place(variable)? {
            Place::Global(value) => *value,
            Place::Member(instance, local) => instance.value(local),
            Place::Ticket(ticket) => Value::Int(*ticket),
        })
    }

    #[inline(never)]
    fn set_any(&mut self, variable: Handle, value: Value) -> Result<(), HostError> {
        match self.place(variable)? {
            Place::Global(global) => *global = value,
            Place::Member(instance, local) => instance.locals_mut().set(local, value),
            Place::Ticket(ticket) => *ticket = value.as_int(),
        }
        Ok(())
    }

    #[inline(never)]
    fn own_member(&self, owner: &str, local: &str) -> Option<Local> {
        let script = self.running.as_ref()?.script;
        let is_running = match self.bindings.named.get(owner) {
            // The slot of the running instance is empty.
            Some(slot) => slot.is_none(),
            None => script.name().eq_ignore_ascii_case(owner),
        };
        script.0.local(local).filter(|_| is_running)
    }

    #[inline(always)]
    fn perform(&mut self, call: Call<'_>, text: Option<&mut String>) -> Result<Value, HostError> {
        let Bindings { functions, services, .. } = &mut *self.bindings;
        match (functions.get_index(call.function() as usize), &mut self.running) {
            (Some((_, Function::Closure(closure))), Some(running)) => closure(running.game, &call, text),
            (Some((_, Function::BuiltIn(function))), Some(running)) => {
                services.call(*function, call, running.conversation)
            }
            (bound, _) => Err(no_closure(bound.map_or("", |(name, _)| name))),
        }
    }
}

#[cold]
fn no_closure(function: &str) -> HostError {
    format!("`{function}` has no closure").into()
}

impl<G> Host for EngineHost<'_, G> {
    fn bind_function(&mut self, name: &str) -> Handle {
        let entry = self.bindings.functions.entry(built_in::spelling(name).to_owned());
        let handle = entry.index() as Handle;
        entry.or_insert(Function::Missing);
        handle
    }

    fn bind_variable(&mut self, variable: Variable<'_>, _: Type) -> Handle {
        let name = variable.to_string().to_ascii_lowercase();
        self.bindings.variable_handle(&name, || match variable {
            Variable::Global(_) => match self.environment.global(&name) {
                Some(declared) => Slot::Global(Value::Float(declared.initial)),
                None => Slot::Undeclared(name.clone()),
            },
            Variable::OfObject(owner, local) | Variable::OfScript(owner, local) => {
                Slot::Member { owner: owner.to_owned(), local: local.to_owned() }
            }
        })
    }

    #[inline(always)]
    fn call(&mut self, call: Call<'_>) -> Result<Value, HostError> {
        self.perform(call, None)
    }

    fn call_for_text(&mut self, call: Call<'_>, text: &mut String) -> Result<(), HostError> {
        self.perform(call, Some(text)).map(drop)
    }

    #[inline]
    fn get(&mut self, variable: Handle) -> Result<Value, HostError> {
        match self.bindings.variables.get(variable as usize) {
            Some(Slot::Global(value)) => Ok(*value),
            _ => self.get_any(variable),
        }
    }

    #[inline]
    fn set(&mut self, variable: Handle, value: Value) -> Result<(), HostError> {
        let Some(Slot::Global(global)) = self.bindings.variables.get_mut(variable as usize) else {
            return self.set_any(variable, value);
        };
        *global = value;
        Ok(())
    }

    #[inline]
    fn own_local(&mut self, variable: Handle) -> Option<Local> {
        match self.bindings.variables.get(variable as usize)? {
            Slot::Member { owner, local } => self.own_member(owner, local),
            _ => None,
        }
    }

    fn message(&mut self, message: Message<'_>) -> Result<(), HostError> {
        if let Some(running) = &mut self.running {
            if message.buttons().len() > 0 && self.environment.is_built_in("GetButtonPressed") {
                running.conversation.ask(message);
            }
            (self.bindings.show)(running.game, message);
        }
        Ok(())
    }
}
