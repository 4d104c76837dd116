//! Scrib compiles and runs game scripts.
//!
//! Give an [`Engine`] your game's functions, compile a script, and run an instance of it once a frame:
//!
//! ```
//! use scrib::{Engine, Value};
//!
//! struct Game { gold: i32 }
//!
//! let mut engine = Engine::new();
//! engine.register("Pay", |game: &mut Game, coins: i32| game.gold += coins)?;
//! let script = engine.compile("mine", "Begin Mine\nshort shifts\nset shifts to shifts + 1\nPay shifts\nEnd")?;
//!
//! let (mut game, mut mine) = (Game { gold: 0 }, script.instantiate());
//! for _frame in 0..3 {
//!     engine.run(&mut mine, &mut game)?;
//! }
//! assert_eq!((game.gold, mine.get("shifts")), (6, Some(Value::Int(3))));
//! # Ok::<(), scrib::Error>(())
//! ```
//!
//! The engine is made of parts that a game can also use directly: [`compile()`] a [`Source`] against an
//! [`Environment`], load it as a [`Program`] with your own [`Host`], and have a [`Machine`] run each [`Instance`].

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compiler;
mod embed;
#[cfg(feature = "tools")]
mod game;
mod runtime;
#[cfg(feature = "tools")]
mod tools;

pub use base::diagnostic::{Diagnostic, Severity};
pub use base::function::Functions;
pub use base::source::Source;
pub use base::value::{Type, Value};
pub use compiler::environment::Environment;
pub use compiler::{Compilation, Compiled, Options, compile, compile_with};
pub use embed::{
    Arguments, Data, Engine, Error, Event, EventParameters, FromResult, IntoAnswer, Parameter, Question,
    Receiver, SavedEngine, SavedInstance, Script, ScriptFunction, ScriptHandle, ScriptInstance,
};
pub use runtime::bytecode::{Bytecode, FormatError, Symbols};
#[cfg(feature = "jit")]
pub use runtime::vm::JitError;
pub use runtime::vm::{
    Argument, Call, DEFAULT_FUEL, Fault, Handle, Host, HostError, Id, Instance, Local, Machine, Message,
    Program, Variable,
};
#[cfg(all(any(test, fuzzing), feature = "tools"))]
#[doc(hidden)]
pub use tools::fuzz;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub use tools::playground::Playground;

/// Checks a page of the manual that is made from the code. `INSTA_UPDATE=always` rewrites it, as it does snapshots.
#[cfg(all(test, feature = "tools"))]
fn assert_generated(path: &str, text: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        std::fs::write(&path, text).unwrap();
    }
    let stored = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(stored == text, "{} is out of date; run `INSTA_UPDATE=always cargo test`", path.display());
}

/// So that `cargo test` runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;
