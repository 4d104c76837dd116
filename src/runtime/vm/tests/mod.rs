//! Hand-assembled code, for what the compiler never emits. Each program runs on every engine.

mod arrays;
mod random_scripts;
mod shortcuts;

use std::sync::{LazyLock, Mutex};

use indexmap::IndexSet;

use super::*;
use crate::base::limits;
use crate::base::value::{Type, Value};
use crate::compiler::environment::Environment;
use crate::runtime::bytecode::Op::{self, *};
use crate::runtime::bytecode::Word;

#[derive(Default)]
pub(super) struct Recorder {
    events: Vec<String>,
}

/// A different handle for each name. One recorder loads a program and another runs it, so they share the table.
pub(super) fn handle_for(name: &str) -> Handle {
    static NAMES: LazyLock<Mutex<IndexSet<String>>> = LazyLock::new(Mutex::default);
    NAMES.lock().unwrap().insert_full(name.to_owned()).0 as Handle
}

impl Host for Recorder {
    fn bind_function(&mut self, name: &str) -> Handle {
        handle_for(name)
    }

    fn bind_variable(&mut self, variable: Variable<'_>, ty: Type) -> Handle {
        handle_for(&format!("{variable:?} {ty}"))
    }

    fn bind_id(&mut self, id: &str) -> Handle {
        handle_for(id)
    }

    fn call(&mut self, call: Call<'_>) -> Result<Value, HostError> {
        let arguments = Vec::from_iter(call.arguments());
        self.events.push(format!("call {} {:?} {arguments:?}", call.function(), call.reference()));
        Ok(Value::Int(self.events.len() as i32 % 5))
    }

    fn get(&mut self, _: Handle) -> Result<Value, HostError> {
        Err("no such global".into())
    }

    fn set(&mut self, variable: Handle, value: Value) -> Result<(), HostError> {
        self.events.push(format!("set {variable} {value:?}"));
        Ok(())
    }

    fn message(&mut self, message: super::Message<'_>) -> Result<(), HostError> {
        self.events.push(Vec::from_iter(std::iter::once(message.text()).chain(message.buttons())).join("/"));
        Ok(())
    }
}

fn word(op: Op, a: u32) -> u32 {
    Word { opcode: op.opcode(), a, b: 0 }.encode().unwrap()
}

fn op(op: Op) -> u32 {
    word(op, 0)
}

/// String 0 is `%d` and string 1 is `%g`. A small number is the word that pushes it.
fn assemble(code: &[u32]) -> Bytecode {
    Bytecode::new(code.to_vec(), vec![-7], vec![2.5f32.to_bits()], ["%d", "%g", "%1001d"].into_iter())
}

fn load(bytecode: &Bytecode) -> Result<Program, FormatError> {
    Program::load(bytecode, None, Environment::morrowind().functions(), &mut Recorder::default())
}

/// The events of two frames, and the fault if one ends them.
pub(super) fn events(program: &Program) -> Vec<String> {
    let (mut machine, mut instance, mut host) = (Machine::new(), Instance::new(), Recorder::default());
    let ended = (0..2).try_for_each(|_| machine.run(program, &mut instance, &mut host, 100_000_000));
    host.events.extend(ended.err().map(|fault| fault.reason()));
    host.events
}

/// Calls `test` with the program as it was loaded, and again as machine code if there is a JIT.
fn with_and_without_jit(program: Program, test: impl Fn(&Program)) {
    test(&program);
    #[cfg(feature = "jit")]
    {
        let mut program = program;
        program.jit().unwrap();
        test(&program);
    }
}

/// The events, which must be the same on every engine.
fn run(bytecode: &Bytecode) -> Vec<String> {
    let plain = events(&Program::load_plain(bytecode, None, Environment::morrowind().functions()));
    with_and_without_jit(load(bytecode).unwrap(), |program| assert_eq!(events(program), plain));
    plain
}

/// As [`run`], for code that must not need the plain path.
fn run_translated(bytecode: &Bytecode) -> Vec<String> {
    assert!(!load(bytecode).unwrap().is_plain());
    run(bytecode)
}

#[test]
fn operations_that_the_compiler_never_emits() {
    let first = |code: &[u32]| run(&assemble(code)).remove(0);
    assert_eq!(first(&[3, 0, op(FloatLiteral), op(SecondToFloat), op(SubtractFloat), 1, op(Report)]), "0.5");
    assert_eq!(first(&[0, op(FloatLiteral), 5, op(SecondToInt), op(MultiplyInt), 0, op(Report)]), "10");
    assert_eq!(first(&[0, op(SkipIfZero), op(Return), 0, op(IntLiteral), 0, op(Report)]), "-7");
    assert_eq!(first(&[9, op(ToFloat), 0xCA00_01E7, 1, op(Report)]), "3");
    assert_eq!(first(&[0, op(IntLiteral), 0, op(Report), word(JumpAhead, 900), 1, 0, op(Report)]), "-7");
}

#[test]
fn computed_indexes_and_carried_values_take_the_plain_path() {
    let computed_format = [4, 1, 1, op(SubtractInt), op(Report)];
    let carried_over_a_jump = [4, word(JumpAhead, 1), 0, op(Report)];
    let read_before_a_store = [0, op(LoadLocalLong), 0, 4, op(StoreLocalLong), 0, op(Report)];
    for (code, expected) in [
        (&computed_format[..], ["4", "4"]),
        (&carried_over_a_jump, ["4", "4"]),
        (&read_before_a_store, ["0", "4"]),
    ] {
        assert!(load(&assemble(code)).unwrap().is_plain());
        assert_eq!(run(&assemble(code)), expected);
    }
    assert_eq!(run(&assemble(&[5, 5, op(AddInt), op(IntLiteral)])), ["there is no int literal 10"]);
}

#[test]
fn values_dropped_in_a_loop_keep_the_fast_path() {
    let code = assemble(&[7, word(JumpBack, 1)]);
    assert_eq!(run_translated(&code), ["out of fuel: a loop may never end"]);
}

#[test]
fn a_hosts_error_is_the_fault() {
    assert_eq!(run(&assemble(&[0, op(LoadGlobalLong)])), ["no such global"]);
}

#[test]
fn malformed_code_is_refused_at_its_word() {
    let last_local = limits::LOCALS_PER_TYPE as u32 - 1;
    assert!(load(&assemble(&[last_local, op(LoadLocalLong)])).is_ok());
    for (code, refusal) in [
        (&[0xC800_0026][..], "word 0: 0xc8000026 is not an instruction"),
        (&[0xCBFF_FFFF], "word 0: no function has the opcode 5:0x3ffffff"),
        (&[1, 1, 0xC200_0402], "word 2: `Lock` does not have 2 optional parameters"),
        (&[word(JumpAhead, 0)], "word 0: a jump has a distance of 0"),
        (&[1, word(JumpBack, 2)], "word 1: a jump goes before the start of the code"),
        (&[1, op(AddInt)], "word 1: it takes 2 from the stack, which holds 1"),
        (&[1, op(FloatLiteral)], "word 1: there is no float literal 1"),
        (&[99, op(Report)], "word 1: there is no string literal 99"),
        (&[1, 2, op(Report)], "word 2: a placeholder's width or precision is over 1000"),
        (&[last_local + 1, op(LoadLocalLong)], "word 1: local 16384 is past the limit of 16384"),
    ] {
        assert_eq!(load(&assemble(code)).unwrap_err().to_string(), refusal);
    }
}

#[test]
fn long_code_limits_a_variables_name() {
    let refusal = |code: &[u32], repeats, length| {
        let name = "a".repeat(length);
        let bytecode = Bytecode::new(code.repeat(repeats), Vec::new(), Vec::new(), [&name, "b"].into_iter());
        load(&bytecode).err().map(|error| error.to_string())
    };
    for code in
        [[0, 0, 0, op(StoreGlobalLong)], [0, 1, 0, op(StoreMemberLong)], [1, 0, 0, op(StoreScriptLong)]]
    {
        assert_eq!(refusal(&code, 1, 1 << 20), None);
        assert_eq!(
            refusal(&code, 512, 1 << 20).unwrap(),
            "word 3: a variable's name is longer than 524288 bytes"
        );
    }
}

#[test]
fn random_words_never_panic_and_the_engines_agree() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut loaded = 0;
    for _ in 0..4_000 {
        let mut code: Vec<u32> = (0..4).map(|_| random.u32(0..2)).collect();
        code.extend((0..random.usize(..14)).map(|_| match random.u8(..10) {
            0..4 => random.u32(0..2),
            4 => word(JumpAhead, random.u32(1..4)),
            _ => 0xC800_0000 + random.u32(0..38),
        }));
        code.extend([0, op(Report)]);
        if load(&assemble(&code)).is_ok() {
            run(&assemble(&code));
            loaded += 1;
        }
    }
    assert!(loaded > 1_000);
}

#[test]
fn programs_can_be_shared_between_threads() {
    let program = load(&assemble(&[4, 0, op(Report)])).unwrap();
    std::thread::scope(|scope| assert_eq!(scope.spawn(|| events(&program)).join().unwrap(), ["4", "4"]));
}

#[test]
fn fuel_buys_an_exact_number_of_turns() {
    let count_for_ever =
        assemble(&[0, 0, op(LoadLocalLong), 1, op(AddInt), op(StoreLocalLong), word(JumpBack, 6)]);
    let turns = |program: &Program, fuel| {
        let mut instance = Instance::new();
        assert!(
            Machine::new()
                .run(program, &mut instance, &mut Recorder::default(), fuel)
                .unwrap_err()
                .is_out_of_fuel()
        );
        instance.locals[0]
    };
    with_and_without_jit(load(&count_for_ever).unwrap(), |program| {
        assert_eq!([219, 220].map(|fuel| turns(program, fuel)), [10, 11]);
    });
}

#[test]
fn a_stack_too_deep_for_registers_still_runs() {
    for (depth, is_plain) in [(limits::STACK_DEPTH - 1, false), (limits::STACK_DEPTH, true)] {
        let code = assemble(&[vec![4; depth - 1], vec![0, op(Report)]].concat());
        assert_eq!(load(&code).unwrap().is_plain(), is_plain);
        assert_eq!(run(&code), ["4", "4"]);
    }
}

#[cfg(feature = "jit")]
#[test]
fn very_long_code_is_not_worth_the_jit() {
    for (reports, is_native) in [(10, true), (limits::JIT_STEPS, false)] {
        let mut program = load(&assemble(&[4, 0, op(Report)].repeat(reports))).unwrap();
        program.jit().unwrap();
        assert_eq!(matches!(program.tier, Tier::Native(..)), is_native);
    }
}
