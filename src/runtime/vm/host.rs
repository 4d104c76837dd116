//! What a game provides to its scripts.

use super::Local;
use super::instruction::Cells;
use super::made::MadeTexts;
use super::site::{CallSite, MessageSite};
use crate::base::value::{Type, Value};

/// A number that a host chooses for a name when a program is loaded, and is given back while it runs.
pub type Handle = u32;

/// Why a host could not do what a script asked. It stops the run as a [`Fault`](super::Fault).
pub type HostError = Box<dyn std::error::Error + Send + Sync>;

/// The game around a script. Binding the same name again must give the same handle.
///
/// ```
/// use scrib::*;
///
/// struct Game(Vec<String>);
///
/// impl Host for Game {
///     fn bind_function(&mut self, _: &str) -> Handle { 0 }
///     fn bind_variable(&mut self, _: Variable<'_>, _: Type) -> Handle { 0 }
///     fn call(&mut self, _: Call<'_>) -> Result<Value, HostError> { Ok(Value::Int(6)) }
///     fn get(&mut self, _: Handle) -> Result<Value, HostError> { Err("no globals".into()) }
///     fn set(&mut self, _: Handle, _: Value) -> Result<(), HostError> { Err("no globals".into()) }
///     fn message(&mut self, message: Message<'_>) -> Result<(), HostError> {
///         self.0.push(message.text().to_owned());
///         Ok(())
///     }
/// }
///
/// let mut environment = Environment::new();
/// environment.declare(&Source::new("game.decl", "func Roll() -> long op 5:0x2000000"))?;
/// let source = Source::new("dice", "Begin Dice\nlong sum\nset sum to sum + Roll\nMessageBox \"%d\" sum\nEnd");
/// let script = compile(&source, &environment).script.ok_or("it has errors")?;
///
/// let mut game = Game(Vec::new());
/// let program = Program::load(&script.bytecode, Some(script.symbols), environment.functions(), &mut game)?;
/// let (mut machine, mut instance) = (Machine::new(), Instance::new());
/// for _frame in 0..2 {
///     machine.run(&program, &mut instance, &mut game, DEFAULT_FUEL)?;
/// }
/// assert_eq!(game.0, ["6", "12"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Host {
    /// Chooses the handle for a function, given its declared name.
    fn bind_function(&mut self, name: &str) -> Handle;

    /// Chooses the handle for a variable that is not the script's own.
    fn bind_variable(&mut self, variable: Variable<'_>, ty: Type) -> Handle;

    /// Chooses the handle for an id that is a call's reference or argument.
    ///
    /// If a script chooses an id while it runs, any of its texts could be the one. Loading then binds them all, in
    /// lower case. So do not take a call of this to mean that the id exists or will be used.
    fn bind_id(&mut self, _id: &str) -> Handle {
        0
    }

    /// Carries out a call. The result is converted to the declared type, or dropped if there is none.
    ///
    /// # Errors
    ///
    /// Give an error to stop the script with a [`Fault`](super::Fault).
    fn call(&mut self, call: Call<'_>) -> Result<Value, HostError>;

    /// Carries out a call of a function that is declared with `-> text`, and adds its result to the empty `text`.
    ///
    /// # Errors
    ///
    /// Give an error to stop the script with a [`Fault`](super::Fault). By default, every such call is one.
    fn call_for_text(&mut self, _call: Call<'_>, _text: &mut String) -> Result<(), HostError> {
        Err("this game has no functions that give a text".into())
    }

    /// Reads a variable. The value is converted to the type that it was bound with.
    ///
    /// # Errors
    ///
    /// Give an error to stop the script with a [`Fault`](super::Fault).
    fn get(&mut self, variable: Handle) -> Result<Value, HostError>;

    /// Changes a variable.
    ///
    /// # Errors
    ///
    /// Give an error to stop the script with a [`Fault`](super::Fault).
    fn set(&mut self, variable: Handle, value: Value) -> Result<(), HostError>;

    /// If `variable` is a local of the very instance that is running, which one. The machine then reads or changes
    /// that itself, since the host cannot reach an instance while it runs.
    #[inline(always)]
    fn own_local(&mut self, _variable: Handle) -> Option<Local> {
        None
    }

    /// For Scrib's own simulated world, in which a function can run other code on the caller's locals. It gets the
    /// cells of those after each call, but only from code that has been translated.
    #[doc(hidden)]
    #[inline(always)]
    fn after_call(&mut self, _locals: &mut [u32]) -> Result<(), HostError> {
        Ok(())
    }

    /// For Scrib's own debugger. Only code that was compiled for it has probes. It gets the cells of the locals, and the
    /// texts that the script has made.
    #[doc(hidden)]
    #[inline(always)]
    fn at_probe(&mut self, _number: u32, _locals: &mut [u32], _texts: &[String]) -> Result<(), HostError> {
        Ok(())
    }

    /// Shows a message.
    ///
    /// # Errors
    ///
    /// Give an error to stop the script with a [`Fault`](super::Fault).
    fn message(&mut self, message: Message<'_>) -> Result<(), HostError>;
}

/// A variable that the host keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable<'a> {
    /// A global, by name.
    Global(&'a str),
    /// An object's id, and the name of a local of its script.
    OfObject(&'a str, &'a str),
    /// A global script's id, and the name of one of its locals.
    OfScript(&'a str, &'a str),
}

/// As a script writes it.
impl std::fmt::Display for Variable<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Variable::Global(name) => f.write_str(name),
            Variable::OfObject(owner, name) | Variable::OfScript(owner, name) => write!(f, "{owner}.{name}"),
        }
    }
}

/// A message with its placeholders filled.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    pub(super) text: &'a str,
    pub(super) site: &'a MessageSite,
    pub(super) cells: &'a Cells,
    pub(super) made: &'a MadeTexts,
}

impl std::fmt::Debug for Message<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Message")
            .field("text", &self.text)
            .field("buttons", &Vec::from_iter(self.buttons()))
            .field("is_report", &self.is_report())
            .finish()
    }
}

impl<'a> Message<'a> {
    /// What it says.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The labels of its buttons, first to last.
    pub fn buttons(&self) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        let (cells, made) = (self.cells, self.made);
        self.site.buttons.iter().map(move |label| label.get(cells, made))
    }

    /// Whether it is meant for the console rather than for the player.
    pub fn is_report(&self) -> bool {
        self.site.is_report
    }
}

/// A call of one of the host's functions.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub(super) site: &'a CallSite,
    pub(super) cells: &'a Cells,
    pub(super) made: &'a MadeTexts,
}

impl<'a> Call<'a> {
    /// What [`Host::bind_function`] chose for the function.
    #[inline]
    pub fn function(&self) -> Handle {
        self.site.function
    }

    /// Whether the function is declared with a result.
    pub fn has_result(&self) -> bool {
        self.site.result.is_some()
    }

    /// The id before `->`, if there is one.
    #[inline]
    pub fn reference(&self) -> Option<Id<'a>> {
        self.site.reference.as_ref().map(|id| id.get(self.cells).as_id())
    }

    /// The arguments, first to last, each of its declared type.
    #[inline]
    pub fn arguments(&self) -> impl ExactSizeIterator<Item = Argument<'a>> + use<'a> {
        let (cells, made) = (self.cells, self.made);
        self.site.arguments.iter().map(move |parameter| parameter.argument(cells, made))
    }
}

/// A value passed to a host's function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Argument<'a> {
    /// For a `long` or a `float` parameter.
    Number(Value),
    /// For an `id` parameter.
    Id(Id<'a>),
    /// For a `text` parameter.
    Text(&'a str),
}

/// The id of something in the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Id<'a> {
    /// As the bytecode spells it, which the compiler does in lower case. A computed id is always in lower case.
    pub text: &'a str,
    /// What [`Host::bind_id`] chose for it.
    pub handle: Handle,
}
