//! Calls from the game into a script: events and exported functions.

use std::marker::PhantomData;
use std::sync::Arc;

use super::arguments::Passed;
use super::arguments::sealed::Arguments as _;
use super::layout::{Cell, Fit, Layout, Place};
use super::{Arguments, Data, Engine, Error, EventParameters, FromResult, Receiver, ScriptInstance};
use crate::base::limits;
use crate::base::name::NameMap;
use crate::base::value::Value;
use crate::runtime::bytecode::variables::VariableType;
use crate::runtime::bytecode::{self, Symbols};
use crate::runtime::vm::Local;

/// An event whose arguments have the types `P`.
///
/// ```
/// let mut engine = scrib::Engine::new();
/// let damaged = engine.register_event::<i32>("Damaged")?;
/// let text = "begin Orc\nlong health = 10\non Damaged(amount)\nhealth -= amount\nendon\nend";
/// let mut orc = engine.compile("orc.scrib", text)?.instantiate();
/// engine.send(&mut orc, &mut (), &damaged, 3)?;
/// assert_eq!(orc.get("health"), Some(7.into()));
/// # Ok::<(), scrib::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Event<P> {
    pub(super) name: Arc<str>,
    pub(super) parameters: PhantomData<fn(P)>,
}

/// Where the game can enter one script.
#[derive(Debug, Default)]
pub(super) struct Entries {
    events: NameMap<'static, Entry>,
    exports: NameMap<'static, Entry>,
}

#[derive(Debug)]
struct Entry {
    selection: Selection,
    parameters: Vec<Place>,
    result: Option<Place>,
}

/// A run goes to an entry if the hidden local `selector` holds that entry's `number`.
#[derive(Clone, Copy, Debug)]
struct Selection {
    selector: Local,
    number: i32,
}

impl Entries {
    pub(super) fn new(symbols: Option<&Symbols>, layout: &Layout) -> Entries {
        let mut entries = Entries::default();
        for (declared, number) in symbols.iter().flat_map(|symbols| &symbols.entries).zip(1..) {
            let list = if declared.is_event { &mut entries.events } else { &mut entries.exports };
            if let Some(entry) = Entry::new(declared, number, layout) {
                list.insert(declared.name.clone(), entry);
            }
        }
        entries
    }

    fn get(&self, key: Key) -> Option<&Entry> {
        if key.is_event { self.events.get(key.name) } else { self.exports.get(key.name) }
    }

    pub(super) fn can_take(&self, pending: &Pending) -> bool {
        self.get(pending.key()).is_some_and(|entry| entry.parameters.len() == pending.arguments.len())
    }
}

impl Entry {
    fn new(declared: &bytecode::Entry, number: i32, layout: &Layout) -> Option<Entry> {
        let selector = layout.cells.get(bytecode::Entry::SELECTOR)?.local;
        let parameters = declared.parameters.iter().map(|name| layout.place(name).ok());
        Some(Entry {
            selection: Selection { selector, number },
            parameters: parameters.collect::<Option<_>>()?,
            result: declared.result.as_ref().and_then(|name| layout.place(name).ok()),
        })
    }
}

/// Names an event or an exported function.
#[derive(Clone, Copy, Debug)]
struct Key<'a> {
    name: &'a str,
    is_event: bool,
}

/// An event or a call that came while its handler was waiting.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Pending {
    pub(super) name: String,
    is_event: bool,
    arguments: Vec<Data>,
}

impl Pending {
    fn key(&self) -> Key<'_> {
        Key { name: &self.name, is_event: self.is_event }
    }

    fn is_for(&self, key: Key) -> bool {
        self.is_event == key.is_event && self.name.eq_ignore_ascii_case(key.name)
    }
}

impl<G> Engine<G> {
    /// Runs the script's handlers of an event now, and nothing else of the script. Gives whether it has any.
    ///
    /// A handler that waits goes on in later frames. An event that comes meanwhile is kept, and handled after the frame
    /// in which the handler ends.
    ///
    /// # Errors
    ///
    /// Those of [`Engine::run`]. [`Error::Mismatch`] if the script was compiled for other parameters, or already keeps
    /// 256 events, and [`Error::Unknown`] if there is no instance of that name.
    pub fn send<'a, P: EventParameters>(
        &mut self,
        receiver: impl Receiver<'a>,
        game: &mut G,
        event: &Event<P>,
        arguments: P::Borrowed<'_>,
    ) -> Result<bool, Error> {
        let key = Key { name: &event.name, is_event: true };
        self.with_receiver(receiver, |engine, instance| {
            if instance.script.0.entries.get(key).is_none() {
                return Ok(false);
            }
            arguments.with_all(|arguments| engine.enter_or_keep(instance, game, key, arguments))?;
            Ok(true)
        })
    }

    /// Calls a function that the script declares with `export func`. One without a result can wait, as a handler can.
    ///
    /// # Errors
    ///
    /// Those of [`Engine::send`], [`Error::Unknown`] if there is no such function, and [`Error::Mismatch`] if the
    /// arguments or `R` do not fit it.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// let text = "begin Shop\nlong markup = 2\nexport func Price(long cost) -> long\nreturn cost * markup\nendfunc\nend";
    /// let mut shop = engine.compile("shop.scrib", text)?.instantiate();
    /// let price: i32 = engine.call(&mut shop, &mut (), "Price", 21)?;
    /// assert_eq!(price, 42);
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn call<'a, R: FromResult>(
        &mut self,
        receiver: impl Receiver<'a>,
        game: &mut G,
        function: &str,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        let key = Key { name: function, is_event: false };
        self.with_receiver(receiver, |engine, instance| {
            arguments.with_all(|arguments| engine.enter_or_keep(instance, game, key, arguments))?;
            let script = &instance.script.0;
            let result = || script.layout.read(script.entries.get(key)?.result.as_ref()?, instance);
            R::from_result(result()).ok_or_else(|| {
                let given = result().map_or("nothing".to_owned(), |result| result.to_string());
                Error::Mismatch(format!(
                    "`{function}` gave {given}, which is no `{}`",
                    std::any::type_name::<R>()
                ))
            })
        })
    }

    fn enter_or_keep(
        &mut self,
        instance: &mut ScriptInstance,
        game: &mut G,
        key: Key,
        arguments: &[Passed],
    ) -> Result<(), Error> {
        let selection = pass_arguments(instance, key, arguments)?;
        let is_behind_others = instance.pending.iter().any(|pending| pending.is_for(key));
        if !is_behind_others && self.enter(instance, game, selection, self.fuel)? {
            return Ok(());
        }
        if instance.pending.len() >= limits::PENDING_EVENTS {
            let (name, script, limit) = (key.name, instance.script.name(), limits::PENDING_EVENTS);
            return Err(Error::Mismatch(format!(
                "`{name}` is still waiting in script `{script}`, which already keeps {limit} events"
            )));
        }
        let arguments = arguments.iter().map(|argument| argument.to_data()).collect();
        instance.pending.push(Pending { name: key.name.to_owned(), is_event: key.is_event, arguments });
        Ok(())
    }

    /// Gives whether it ran, which it does not while it is waiting.
    fn enter(
        &mut self,
        instance: &mut ScriptInstance,
        game: &mut G,
        Selection { selector, number }: Selection,
        fuel: u64,
    ) -> Result<bool, Error> {
        instance.locals_mut().set(selector, number.into());
        let ended = self.run_code(instance, game, fuel);
        let is_busy = instance.value(selector).as_int() == bytecode::Entry::BUSY;
        instance.locals_mut().set(selector, 0.into());
        ended.map(|()| !is_busy)
    }

    /// One that fails is not tried again.
    #[cold]
    pub(super) fn deliver_pending(
        &mut self,
        instance: &mut ScriptInstance,
        game: &mut G,
        fuel: u64,
    ) -> Result<(), Error> {
        // The positions of those whose handlers are still waiting. Later ones for the same handlers stay behind them.
        let mut busy: Vec<usize> = Vec::new();
        let mut position = 0;
        while position < instance.pending.len() {
            let key = instance.pending[position].key();
            if busy.iter().any(|&earlier| instance.pending[earlier].is_for(key)) {
                position += 1;
                continue;
            }
            let pending = instance.pending.remove(position);
            let arguments = Vec::from_iter(pending.arguments.iter().map(Passed::Data));
            let selection = pass_arguments(instance, pending.key(), &arguments)?;
            if !self.enter(instance, game, selection, fuel)? {
                instance.pending.insert(position, pending);
                busy.push(position);
                position += 1;
            }
        }
        Ok(())
    }
}

/// Stores them where the entry expects them. Gives the way to select that entry.
fn pass_arguments(instance: &mut ScriptInstance, key: Key, arguments: &[Passed]) -> Result<Selection, Error> {
    let ScriptInstance { script, locals, .. } = instance;
    let locals = locals.awake(script);
    let (name, loaded) = (key.name, &script.0);
    let Some(entry) = loaded.entries.get(key) else {
        return Err(Error::Unknown(format!("script `{}` exports no function `{name}`", script.name())));
    };
    let mismatch = |why: String| Error::Mismatch(format!("`{name}` in script `{}` {why}", script.name()));
    if entry.parameters.len() != arguments.len() {
        let (count, given) = (entry.parameters.len(), arguments.len());
        let noun = if count == 1 { "argument" } else { "arguments" };
        return Err(mismatch(format!("takes {count} {noun}, not {given}")));
    }
    for ((place, argument), position) in entry.parameters.iter().zip(arguments).zip(0..) {
        if let (Some(Cell { local, ty: VariableType::MadeText, .. }), Passed::Text(text)) =
            (loaded.layout.cell(place), argument.simplified())
        {
            let number = locals.made.set(loaded.program.text_slots + position, text);
            locals.set(local, Value::Int(number.cast_signed()));
        } else {
            let written = loaded
                .layout
                .write(place, *argument, Fit::Exact, &mut |local, value| locals.set(local, value));
            written.map_err(|why| mismatch(format!("cannot take argument {}: {why}", position + 1)))?;
        }
    }
    Ok(entry.selection)
}
