//! How a game tells an engine what scripts can use.

use std::marker::PhantomData;

use super::catalogue::parameter_list;
use super::function::{self, ScriptType};
use super::{Engine, Error, Event, EventParameters, ScriptFunction};
use crate::base::function::Function;
use crate::base::opcode::{Opcode, Segment};
use crate::base::source::Source;
use crate::base::value::Value;
use crate::compiler::environment::{self, Signal};
use crate::runtime::vm::{Call, HostError, Message};

impl<G> Engine<G> {
    /// Lets scripts call a closure. It takes the game, then up to six [`Parameter`](super::Parameter)s, and gives an
    /// [`IntoAnswer`](super::IntoAnswer). An error stops the script as a fault. If its first parameter is a
    /// [handle](super::ScriptHandle), scripts can also write `handle->Name()`.
    ///
    /// Stored bytecode finds the function by its name and its types, so the order of these calls does not matter.
    ///
    /// # Errors
    ///
    /// [`Error::Mismatch`] if `name` is declared with parameters or a result that the closure does not have.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// engine.register("Open", |_: &mut (), door: &str| match door {
    ///     "gate" => Ok(true),
    ///     _ => Err(format!("there is no {door}")),
    /// })?;
    /// let script = engine.compile("a", "Begin A\nOpen hatch\nEnd")?;
    /// let error = engine.run(&mut script.instantiate(), &mut ()).unwrap_err();
    /// assert_eq!(error.to_string(), "there is no hatch (in script `A` at a:2)");
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn register<P, F: ScriptFunction<G, P>>(&mut self, name: &str, function: F) -> Result<(), Error> {
        let wanted = function::declaration(name, F::PARAMETERS, F::RESULT);
        match self.environment.functions().named(name).filter(|_| !self.environment.is_built_in(name)) {
            Some(declared) if function::can_serve(&wanted, declared) => {}
            Some(declared) => return Err(mismatch(name, declared)),
            None => {
                self.add_function(wanted)?;
                self.add_handles(F::PARAMETERS);
                self.add_handles(F::RESULT.as_slice());
            }
        }
        let name = self.declared(name)?.name.to_string();
        self.bindings.define(&name, Box::new(move |game, call, text| function.call(game, *call, text)));
        Ok(())
    }

    /// Gives a [declared](Engine::declare) function a closure that sees the whole call, with its reference and its
    /// optional arguments.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if no function called `name` is declared, or [`Error::Mismatch`] if it gives a text.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// engine.declare("game.decl", "func Greet() op 5:0x2000000 ref 0x2000001\nobject cook")?;
    /// engine.register_raw("Greet", |greeted: &mut String, call| {
    ///     greeted.extend(call.reference().map(|id| id.text));
    ///     Ok(0.into())
    /// })?;
    /// let (script, mut greeted) = (engine.compile("a", "Begin A\nCook->Greet\nEnd")?, String::new());
    /// engine.run(&mut script.instantiate(), &mut greeted)?;
    /// assert_eq!(greeted, "cook");
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn register_raw(
        &mut self,
        name: &str,
        function: impl Fn(&mut G, Call<'_>) -> Result<Value, HostError> + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let declared = self.declared(name)?;
        if declared.gives_text() {
            return Err(mismatch(name, declared));
        }
        let name = declared.name.to_string();
        self.bindings.define(&name, Box::new(move |game, call, _| function(game, *call)));
        Ok(())
    }

    /// Says what `MessageBox` does.
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// engine.on_message(|log: &mut Vec<String>, message| log.push(message.text().to_owned()));
    /// let (script, mut log) = (engine.compile("a", "Begin A\nMessageBox \"%d oars\" ( 1 + 1 )\nEnd")?, Vec::new());
    /// engine.run(&mut script.instantiate(), &mut log)?;
    /// assert_eq!(log, ["2 oars"]);
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn on_message(&mut self, show: impl Fn(&mut G, Message<'_>) + Send + Sync + 'static) {
        self.bindings.show = Box::new(show);
    }

    /// Adds all that a declaration file declares. Errors call it `name`.
    ///
    /// # Errors
    ///
    /// [`Error::Compile`] with the first mistake in `text`.
    pub fn declare(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let source = Source::new(name, text);
        if let Err(diagnostic) = self.environment.declare(&source) {
            return Err(Error::Compile { source, diagnostics: vec![*diagnostic] });
        }
        self.catalogue.files.insert(text.to_owned());
        Ok(())
    }

    /// Declares an event that scripts can handle with `on`, unless it has been [declared](Engine::declare), and gives
    /// what [`Engine::send`] needs to send it. [`Event`] has an example.
    ///
    /// # Errors
    ///
    /// [`Error::Mismatch`] if `name` is declared with other parameters.
    pub fn register_event<P: EventParameters>(&mut self, name: &str) -> Result<Event<P>, Error> {
        let parameters = function::parameters(P::TYPES);
        match self.environment.event(name) {
            None => {
                self.add_handles(P::TYPES);
                let event = environment::Event {
                    name: name.to_owned().into(),
                    signal: Signal::Sent,
                    through: "".into(),
                    parameters: parameters.into(),
                    documentation: "".into(),
                };
                self.environment.add_event(event.clone());
                self.catalogue.events.insert(name.to_owned(), event);
            }
            Some(declared)
                if declared.signal == Signal::Sent
                    && function::parameters_fit(&parameters, &declared.parameters) => {}
            Some(declared) => {
                let list = parameter_list(&declared.parameters);
                return Err(Error::Mismatch(format!(
                    "the event `{name}` is declared as `{}{list}`",
                    declared.name
                )));
            }
        }
        Ok(Event { name: name.into(), parameters: PhantomData })
    }

    fn add_handles(&mut self, types: &[ScriptType]) {
        for ty in types {
            if let ScriptType::Handle(name) = *ty {
                self.environment.add_handle(name.to_owned());
                self.catalogue.handles.insert(name, ());
            }
        }
    }

    /// For a closure whose name is new, or is that of a built-in function.
    fn add_function(&mut self, mut function: Function) -> Result<(), Error> {
        let functions = self.environment.functions();
        match (functions.named(&function.name), functions.with_opcode(function.opcode)) {
            // Code that was compiled without this engine calls it by the built-in function's opcode.
            (Some(built_in), _) if built_in.link_name() == function.link_name() => {
                function.opcode = built_in.opcode
            }
            (_, Some(other)) => {
                let (name, other) = (&function.name, &other.name);
                return Err(Error::Mismatch(format!(
                    "`{name}` happens to get the opcode of `{other}`; give it another name"
                )));
            }
            (_, None) => {}
        }
        // The first release numbered closures in the order of their registration, and its bytecode must still load.
        let mut numbered = (0x300_0000..).map(|number| Opcode { segment: Segment::S5, number });
        let by_position =
            numbered.find(|&opcode| functions.with_opcode(opcode).is_none()).expect("the range has no end");
        self.environment.add_function(function.clone());
        self.environment.add_opcode(&function.name, by_position);
        self.catalogue.functions.insert(function.name.clone(), function);
        Ok(())
    }

    fn declared(&self, name: &str) -> Result<&Function, Error> {
        self.environment.functions().named(name).ok_or_else(|| Error::unknown("function", name))
    }
}

fn mismatch(name: &str, declared: &Function) -> Error {
    let result = match declared.result_name() {
        Some(result) if !declared.result_type.is_empty() => format!(", with the result `{result}`"),
        Some(_) => ", with a result".to_owned(),
        None => String::new(),
    };
    Error::Mismatch(format!("`{name}` is declared as `{declared}{result}`"))
}
