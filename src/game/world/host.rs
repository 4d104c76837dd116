//! How scripts reach the world. Names are looked up once, when a program is bound; after that it has handles.

use std::rc::Rc;

use super::functions::{self, Handler};
use super::object::ObjectIndex;
use super::variables::{BoundVariable, Storage};
use super::{ArgumentValue, Event, Observer, Request, World};
use crate::base::value::{Type, Value};
use crate::runtime::vm::{Call, Handle, Host, HostError, Instance, Local, Message, Variable};

pub(super) enum BoundFunction<O> {
    Simulated(Rc<Handler<O>>),
    /// The observer is told of the first call only.
    NotSimulated {
        is_reported: bool,
    },
}

impl<O: Observer> World<'_, O> {
    fn answer(&mut self, call: Call<'_>) -> Result<ArgumentValue, HostError> {
        let (name, _) = self.functions.get_index(call.function() as usize).ok_or("unbound function")?;
        let declared = self.environment.functions().named(name);
        let mut request = Request::new(name.clone(), call);
        if let Some(declared) = declared {
            request = request.with_handles_of(declared);
        }
        let own_id = self.current_object().map(|object| self.state.objects[object].id.clone());
        let answer = match self.stubbed_answer(&request, own_id.as_deref()) {
            Some(answer) => answer,
            None => {
                let number = ArgumentValue::Number(self.simulated_answer(call.function(), &request)?);
                match declared.map_or("", |declared| &declared.result_type) {
                    "" => number,
                    "text" => ArgumentValue::Text(String::new()),
                    handle => number.into_handle(handle),
                }
            }
        };
        // What is typed at the console is not an event.
        if self.is_console_observed || self.current_script().is_some() || self.is_running_result() {
            let answer = call.has_result().then(|| answer.clone());
            self.observer.on_event(Event::Call { request, own_id, answer })?;
        }
        Ok(answer)
    }

    fn stubbed_answer(&mut self, request: &Request, own_id: Option<&str>) -> Option<ArgumentValue> {
        self.stubs.iter_mut().rfind(|stub| stub.pattern.matches(request, own_id))?.next_answer()
    }

    fn simulated_answer(&mut self, function: Handle, request: &Request) -> Result<Value, HostError> {
        self.require_object_for(request)?;
        match &mut self.functions[function as usize] {
            BoundFunction::Simulated(handler) => Rc::clone(handler).call(self, request),
            BoundFunction::NotSimulated { is_reported } => {
                if !*is_reported {
                    *is_reported = true;
                    self.observer.on_event(Event::NotSimulated(request.function.clone()))?;
                }
                Ok(Value::Int(0))
            }
        }
    }

    /// For the game's own questions about an object, which are no events. `None` if nothing knows the answer.
    pub(super) fn answer_quietly(
        &mut self,
        request: &Request,
        on: ObjectIndex,
    ) -> Result<Option<Value>, HostError> {
        let own_id = &self.state.objects[on].id;
        // How many filters ask is nothing that a test should depend on, so they do not use up a series.
        if let Some(stub) = self.stubs.iter().rfind(|stub| stub.pattern.matches(request, Some(own_id))) {
            return Ok(stub.peek().map(ArgumentValue::as_number));
        }
        let function = self.bind_function(&request.function);
        let BoundFunction::Simulated(handler) = &self.functions[function as usize] else { return Ok(None) };
        let handler = Rc::clone(handler);
        self.as_object(on, |world| handler.call(world, request)).map(Some)
    }
}

impl<O: Observer> Host for World<'_, O> {
    fn bind_function(&mut self, name: &str) -> Handle {
        let entry = self.functions.entry(name.into());
        let handle = entry.index() as Handle;
        let is_engines = |_: &Handler<O>| !self.environment.is_games_own(name);
        // In a game of one's own nothing is simulated, so only a made-up answer is worth a note.
        let gives_result =
            || self.environment.functions().named(name).is_some_and(|function| function.result.is_some());
        entry.or_insert_with(|| match functions::handler_for(name).filter(is_engines) {
            Some(handler) => BoundFunction::Simulated(Rc::new(handler)),
            None => BoundFunction::NotSimulated {
                is_reported: !self.environment.is_morrowind() && !gives_result(),
            },
        });
        handle
    }

    fn bind_variable(&mut self, variable: Variable<'_>, _: Type) -> Handle {
        let (position, _) = self.variables.insert_full(BoundVariable::new(variable));
        position as Handle
    }

    fn call(&mut self, call: Call<'_>) -> Result<Value, HostError> {
        Ok(self.answer(call)?.as_number())
    }

    fn call_for_text(&mut self, call: Call<'_>, text: &mut String) -> Result<(), HostError> {
        if let ArgumentValue::Text(answer) = self.answer(call)? {
            *text = answer;
        }
        Ok(())
    }

    fn get(&mut self, variable: Handle) -> Result<Value, HostError> {
        Ok(match self.storage_of(variable)? {
            Storage::Probe => Value::Int(0),
            Storage::Global(name) => self.global(&name),
            Storage::Local { script, local } => self.state.scripts[script].instance.get(local),
        })
    }

    fn set(&mut self, variable: Handle, value: Value) -> Result<(), HostError> {
        match self.storage_of(variable)? {
            Storage::Probe if self.is_running_result() => self.tally_line(value.as_int() as usize),
            Storage::Probe => self.observer.on_event(Event::Reached(value.as_int() as usize))?,
            Storage::Global(name) => {
                self.adjust_date(&name, value);
                self.set_global(&name, value);
            }
            Storage::Local { script, local } => self.state.scripts[script].instance.set(local, value),
        }
        Ok(())
    }

    fn own_local(&mut self, variable: Handle) -> Option<Local> {
        match self.storage_of(variable) {
            Ok(Storage::Local { script, local }) if self.current_script() == Some(script) => Some(local),
            _ => None,
        }
    }

    fn after_call(&mut self, locals: &mut [u32]) -> Result<(), HostError> {
        if self.has_unsettled_locals() {
            let mut instance = Instance { locals: locals.to_vec(), ..Instance::new() };
            self.settle_locals(&mut instance);
            for (cell, settled) in locals.iter_mut().zip(instance.locals) {
                *cell = settled;
            }
        }
        if !self.is_greeting_due() {
            return Ok(());
        }
        self.with_running_locals(locals, Self::give_due_greeting)
    }

    fn at_probe(&mut self, number: u32, locals: &mut [u32], texts: &[String]) -> Result<(), HostError> {
        Ok(self.reach_probe(number, locals, texts)?)
    }

    fn message(&mut self, message: Message<'_>) -> Result<(), HostError> {
        if message.is_report() {
            return self.observer.on_event(Event::Report(message.text().to_owned()));
        }
        let text = self.fill_in(message.text())?;
        let buttons = Vec::from_iter(message.buttons().map(str::to_owned));
        if !buttons.is_empty() {
            self.state.buttons = buttons.clone();
            self.state.pressed = None;
        }
        self.observer.on_event(Event::Message { text, buttons })
    }
}
