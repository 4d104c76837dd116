//! The same small game for every engine. Its functions do next to nothing, so the engines' costs show.

use scrib::{
    Call, Engine, Environment, Handle, Host, HostError, Message, Program, Source, Type, Value, Variable,
};

use crate::{Result, workload};

/// A power of two, so that timers agree in single and double precision.
pub const FRAME_SECONDS: f32 = 1.0 / 64.0;
pub const DISTANCE: f32 = 300.0;
pub const HEIGHT: f32 = 4.0;

const FUNCTIONS: [&str; 4] = ["MenuMode", "GetSecondsPassed", "GetDistance", "GetPos"];

#[derive(Clone, Copy)]
pub enum Tier {
    Interpreter,
    #[cfg(feature = "jit")]
    Jit,
}

pub const TIERS: &[(&str, Tier)] = &[
    ("Scrib", Tier::Interpreter),
    #[cfg(feature = "jit")]
    ("Scrib, JIT", Tier::Jit),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Game {
    pub alarm: i32,
    /// Calls of `PlaySound` and `Rotate`.
    pub effects: u32,
    pub last_message: String,
}

impl Game {
    pub fn load(&mut self, file: &str, tier: Tier) -> Result<Program> {
        let mut environment = Environment::morrowind();
        environment.declare(&Source::new("game", "global long alarm"))?;
        let text = std::fs::read_to_string(workload(file))?;
        let bytecode = if file.ends_with(".scrib") {
            Engine::<()>::new().compile(file, &text)?.bytecode().clone()
        } else {
            let compiled = scrib::compile(&Source::new(file, text), &environment);
            compiled.script.ok_or("a workload does not compile")?.bytecode
        };
        let program = Program::load(&bytecode, None, environment.functions(), self)?;
        match tier {
            Tier::Interpreter => Ok(program),
            #[cfg(feature = "jit")]
            Tier::Jit => {
                let mut program = program;
                program.jit()?;
                Ok(program)
            }
        }
    }
}

impl Host for Game {
    fn bind_function(&mut self, name: &str) -> Handle {
        FUNCTIONS.iter().position(|&known| known == name).unwrap_or(FUNCTIONS.len()) as Handle
    }

    fn bind_variable(&mut self, _: Variable<'_>, _: Type) -> Handle {
        0
    }

    fn call(&mut self, call: Call<'_>) -> std::result::Result<Value, HostError> {
        // The peers convert each argument, so this does too.
        call.arguments().for_each(|argument| _ = std::hint::black_box(argument));
        Ok(match call.function() {
            0 => Value::Int(0),
            1 => Value::Float(FRAME_SECONDS),
            2 => Value::Float(DISTANCE),
            3 => Value::Float(HEIGHT),
            _ => {
                self.effects += 1;
                Value::Int(0)
            }
        })
    }

    fn get(&mut self, _: Handle) -> std::result::Result<Value, HostError> {
        Ok(Value::Int(self.alarm))
    }

    fn set(&mut self, _: Handle, value: Value) -> std::result::Result<(), HostError> {
        let Value::Int(alarm) = value else { return Err("the alarm is a long".into()) };
        self.alarm = alarm;
        Ok(())
    }

    fn message(&mut self, message: Message<'_>) -> std::result::Result<(), HostError> {
        message.text().clone_into(&mut self.last_message);
        Ok(())
    }
}
