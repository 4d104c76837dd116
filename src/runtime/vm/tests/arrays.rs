//! Checked indexes and computed texts, in shapes that the compiler writes and in many that it does not.

use fastrand::Rng;

use super::*;
use crate::runtime::bytecode::{BoundsCheck, Collection, Scope};

fn check(ty: Type, local: u32, count: u32, of: Collection) -> Vec<u32> {
    BoundsCheck { ty, local, count, of }.words().map(|(op, argument)| word(op, argument)).into()
}

/// The number of an element, with long 0 as its index.
fn address(first: u32, count: u32) -> Vec<u32> {
    [check(Type::Long, 0, count, Collection::Array), vec![first, op(AddInt)]].concat()
}

fn set_index(value: i32) -> Vec<u32> {
    let sign = if value < 0 { vec![op(NegateInt)] } else { Vec::new() };
    [vec![0, value.unsigned_abs()], sign, vec![op(StoreLocalLong)]].concat()
}

/// The word for `id->function`.
fn call_with_reference(function: &str) -> u32 {
    let opcode = Environment::morrowind().functions().named(function).unwrap().opcode_with_reference.unwrap();
    Word { opcode, a: 0, b: 0 }.encode().unwrap()
}

#[test]
fn an_element_is_one_step() {
    let store = [address(1, 5), vec![0, op(LoadLocalLong), 2, op(MultiplyInt), op(StoreLocalLong)]].concat();
    let code =
        assemble(&[set_index(3), store, address(1, 5), vec![op(LoadLocalLong), 0, op(Report)]].concat());
    assert_eq!(run_translated(&code), ["6", "6"]);
    let Tier::Registers(code, _) = load(&code).unwrap().tier else { panic!("it is translated") };
    use instruction::Step::{Arithmetic, LoadElement, StoreElement};
    assert!(matches!(code.steps[1..4], [Arithmetic(..), StoreElement(..), LoadElement(..)]), "{code:?}");
}

#[test]
fn an_index_out_of_range_says_so() {
    for (index, count, of, reason) in [
        (7, 5, Collection::Array, "index 7 is out of range: the array has 5 elements"),
        (-1, 1, Collection::Array, "index -1 is out of range: the array has 1 element"),
        (5, 5, Collection::Array, "index 5 is out of range: the array has 5 elements, counted from 0"),
        (4, 3, Collection::Enum, "4 is out of range: the enum has 3 values"),
    ] {
        let code = [set_index(index), check(Type::Long, 0, count, of)].concat();
        assert_eq!(run_translated(&assemble(&code)), [reason]);
    }
}

#[test]
fn an_array_may_end_at_the_last_local_and_no_later() {
    let last = limits::LOCALS_PER_TYPE as u32 - 1;
    let read = |first| {
        assemble(&[set_index(1), address(first, 2), vec![op(LoadLocalFloat), 1, op(Report)]].concat())
    };
    assert_eq!(run_translated(&read(last - 1)), ["0", "0"]);
    assert_eq!(run(&read(last)), ["local 16384 is past the limit of 16384"]);
}

#[test]
fn a_computed_id_is_in_lower_case_and_must_be_there() {
    let enable = call_with_reference("Enable");
    let call_on = |reference: &[u32], index| {
        let code = [&set_index(index), reference, &[enable]].concat();
        run_translated(&Bytecode::new(code, Vec::new(), Vec::new(), ["", "Gate", "gate", "xyz"].into_iter()))
            .remove(0)
    };
    let computed = [0, op(LoadLocalLong)];
    assert_eq!(call_on(&computed, 1), call_on(&[2], 0));
    assert!(call_on(&[1], 0).contains("Gate") && call_on(&[0], 0).starts_with("call"));
    assert_eq!(call_on(&computed, 0), "the id before `->` is empty");
    assert_eq!(call_on(&computed, 99), "there is no string literal 99");
}

/// Few locals, so that arrays overlap each other, their indexes and the values on the stack.
struct Writer {
    random: Rng,
    code: Vec<u32>,
    /// A call with a reference and an id.
    cast: u32,
}

impl Writer {
    const LOCALS: u32 = 6;

    fn ty(&mut self) -> Type {
        Type::ALL[self.random.usize(..3)]
    }

    fn check(&mut self, count: u32) {
        let ty = Type::ALL[self.random.usize(..2)];
        let of = if self.random.u8(..8) == 0 { Collection::Enum } else { Collection::Array };
        self.code.extend(check(ty, self.random.u32(..Self::LOCALS), count, of));
    }

    fn address(&mut self) {
        let first = self.random.u32(..Self::LOCALS);
        if self.random.bool() {
            let count = self.random.u32(1..=Self::LOCALS - first);
            self.check(count);
            self.code.extend([first, op(AddInt)]);
        } else {
            self.code.push(first);
        }
    }

    fn value(&mut self, depth: u32) {
        match self.random.u8(..if depth == 0 { 7 } else { 11 }) {
            0..3 => self.code.push(self.random.u32(..3)),
            3..5 => {
                self.address();
                let ty = self.ty();
                self.code.push(op(Op::load(Scope::Local, ty)));
            }
            5 => self.check(3),
            6 => self.address(),
            7 => {
                self.value(depth - 1);
                self.statement(depth - 1);
            }
            _ => {
                self.value(depth - 1);
                self.value(depth - 1);
                self.code
                    .push(op([AddInt, SubtractInt, MultiplyInt, DivideInt, LessInt][self.random.usize(..5)]));
            }
        }
    }

    fn statement(&mut self, depth: u32) {
        match self.random.u8(..10) {
            0 => {
                for _ in 0..2 {
                    self.value(depth);
                }
                self.code.extend([1, word(Message, 1)]);
            }
            1 => {
                for _ in 0..3 {
                    self.value(0);
                }
                self.code.push(self.cast);
            }
            _ => {
                self.address();
                self.value(depth);
                let ty = self.ty();
                self.code.push(op(Op::store(Scope::Local, ty)));
            }
        }
    }

    /// A loop of two turns, so that the JIT keeps locals in registers. Then it shows every local.
    fn program(mut self) -> Bytecode {
        for _ in 0..self.random.u8(1..6) {
            self.statement(2);
        }
        if self.random.u8(..6) == 0 {
            let at = self.random.usize(..self.code.len());
            self.code[at] =
                [1, word(JumpAhead, 3), op(LessOrEqualInt), op(LoadLocalShort)][self.random.usize(..4)];
        }
        let turns = [Self::LOCALS, op(LoadLocalLong)];
        self.code.extend([&[Self::LOCALS], &turns[..], &[1, op(AddInt), op(StoreLocalLong)]].concat());
        self.code.extend([&turns[..], &[2, op(LessInt), op(SkipIfZero)]].concat());
        self.code.push(word(JumpBack, self.code.len() as u32));
        for (local, ty) in (0..Self::LOCALS).flat_map(|local| Type::ALL.map(|ty| (local, ty))) {
            self.code.extend([local, op(Op::load(Scope::Local, ty)), 2, op(Report)]);
        }
        Bytecode::new(self.code, Vec::new(), Vec::new(), ["Oar", "%s", "%d", ""].into_iter())
    }
}

#[test]
fn random_array_code_behaves_alike_everywhere() {
    let environment = Environment::morrowind();
    let cast = call_with_reference("Cast");
    let (mut finished, mut out_of_range) = (0, 0);
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let bytecode = Writer { random: random.fork(), code: Vec::new(), cast }.program();
        let Ok(program) = load(&bytecode) else { continue };
        let expected = run(&bytecode);
        // Names put the locals in another order, and may cover a part of an array.
        let locals =
            (0..random.usize(..20)).map(|n| (Type::ALL[n / (1 + seed as usize % 7) % 3], format!("v{n}")));
        let symbols = Some(Symbols { locals: locals.collect(), ..Symbols::default() });
        let named = Program::load(&bytecode, symbols, environment.functions(), &mut Recorder::default());
        assert_eq!(events(&named.unwrap()), expected, "seed {seed}");
        if !program.is_plain() {
            finished += usize::from(expected.len() >= 36);
            out_of_range += usize::from(expected.last().is_some_and(|last| last.contains("out of range")));
        }
    }
    assert!(finished > 100 && out_of_range > 20, "{finished} {out_of_range}");
}
