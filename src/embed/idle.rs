//! Finds the states in which a frame of a script does nothing but count timers down.
//!
//! It follows the paths through the bytecode without knowing the locals, and gives up a path at anything else. So it
//! relies on nothing that the compiler does, and finds a countdown in hand-written MWScript too.

use std::sync::atomic::{AtomicU64, Ordering};

use super::built_in::{self, BuiltIn};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::function::Functions;
use crate::base::value::{Kind, Type};
use crate::runtime::bytecode::{Action, Bytecode, Instruction, Op, Scope, Word};
use crate::runtime::vm::{Instance, Local, Program};

/// The timers that may run at once.
pub(super) const MOST_TIMERS: usize = 4;
/// The words that are followed for one script, on all paths together.
const MOST_WORDS: usize = 50_000;
/// The tests on one path, the locals that it stores in, and the values on its stack.
const MOST_ON_A_PATH: usize = 64;

/// A float from which each frame subtracts its time. Frames take the same path while the result is at least `lowest`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timer {
    pub(super) local: Local,
    pub(super) lowest: f32,
}

#[derive(Debug)]
pub(super) struct IdleState {
    pub(super) timers: Vec<Timer>,
    /// Its path may go round a loop. Only the machine knows what that costs, so this is learnt from its runs.
    enough_fuel: AtomicU64,
}

impl IdleState {
    pub(super) fn enough_fuel(&self) -> u64 {
        self.enough_fuel.load(Ordering::Relaxed)
    }

    pub(super) fn note_enough_fuel(&self, fuel: u64) {
        self.enough_fuel.fetch_min(fuel, Ordering::Relaxed);
    }
}

/// A script's idle states, and a tree of tests that tells which one an instance is in.
#[derive(Debug)]
pub(super) struct IdleStates {
    root: Node,
    states: Vec<IdleState>,
}

#[derive(Debug)]
enum Node {
    Busy,
    Idle(u32),
    Fork { test: Test, if_true: Box<Node>, if_false: Box<Node> },
}

impl IdleStates {
    /// `program` has been loaded from `bytecode`, which has therefore passed verification.
    pub(super) fn new(program: &Program, bytecode: &Bytecode, functions: &Functions) -> IdleStates {
        let mut locals = Type::ALL.map(|_| Vec::new());
        for (_, local) in program.locals() {
            locals[local.ty() as usize].push(local);
        }
        let mut search = Search { bytecode, functions, locals, words_left: MOST_WORDS, states: Vec::new() };
        let root = search.follow(Path::default()).unwrap_or(Node::Busy);
        IdleStates { root, states: search.states }
    }

    /// Whether no state is idle.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// The number of the idle state that these locals are in.
    pub(super) fn find(&self, locals: &Instance) -> Option<u32> {
        let mut node = &self.root;
        loop {
            match node {
                Node::Busy => return None,
                Node::Idle(state) => return Some(*state),
                Node::Fork { test, if_true, if_false } => {
                    let holds = test.holds_for(locals.get(test.local).to_bits(test.kind()));
                    node = if holds { if_true } else { if_false };
                }
            }
        }
    }

    pub(super) fn state(&self, number: u32) -> &IdleState {
        &self.states[number as usize]
    }
}

/// Compares a local with a constant, which is finite.
#[derive(Clone, Copy, Debug)]
struct Test {
    local: Local,
    comparison: Comparison,
    bits: u32,
}

impl Test {
    fn kind(self) -> Kind {
        self.local.ty().kind()
    }

    fn holds_for(self, bits: u32) -> bool {
        self.comparison.on_bits(self.kind(), bits, self.bits)
    }

    /// The constant and the values on either side of it.
    fn neighbourhood(self) -> [u32; 3] {
        let float = f32::from_bits(self.bits);
        match self.kind() {
            Kind::Int => [self.bits, self.bits.wrapping_sub(1), self.bits.wrapping_add(1)],
            Kind::Float => [float, float.next_down(), float.next_up()].map(f32::to_bits),
        }
    }
}

/// How a test comes out on a path. On a timer, it must come out so both before and after the subtraction.
#[derive(Clone, Copy)]
struct Fact {
    test: Test,
    holds: bool,
}

impl Fact {
    /// How far a timer can fall with this staying so. `None` if that is no single range.
    fn lowest(self) -> Option<f32> {
        let bound = f32::from_bits(self.test.bits);
        match if self.holds { self.test.comparison } else { self.test.comparison.opposite() } {
            // A game may have its processor read a subnormal number as 0.
            Comparison::Greater if bound.next_up().is_subnormal() => Some(f32::MIN_POSITIVE),
            Comparison::Greater => Some(bound.next_up()),
            Comparison::GreaterOrEqual => Some(bound),
            Comparison::Less | Comparison::LessOrEqual => Some(f32::NEG_INFINITY),
            Comparison::Equal | Comparison::NotEqual => None,
        }
    }
}

/// What is known of a value on the stack.
#[derive(Clone, Copy)]
enum Term {
    Constant(u32),
    /// A local that the path has not stored in.
    Unchanged(Local),
    FrameTime,
    /// Such a local minus the frame's time.
    CountedDown(Local),
}

#[derive(Clone, Default)]
struct Path {
    offset: usize,
    stack: Vec<Term>,
    facts: Vec<Fact>,
    /// The latest store in each local.
    stores: Vec<(Local, Term)>,
}

impl Path {
    fn pop_constant(&mut self) -> Option<u32> {
        if let Term::Constant(bits) = self.stack.pop()? { Some(bits) } else { None }
    }

    fn load(&self, local: Local) -> Term {
        let store = self.stores.iter().find(|(stored, _)| *stored == local);
        store.map_or(Term::Unchanged(local), |&(_, term)| term)
    }

    fn store(&mut self, local: Local, term: Term) -> Option<()> {
        let may_be_idle = match (term, local.ty()) {
            (Term::CountedDown(timer), _) => timer == local,
            (Term::Constant(_), Type::Float) => false,
            (Term::Constant(bits), Type::Short) if i16::try_from(bits.cast_signed()).is_err() => false,
            // The local must end as it began. Giving up now, if it began otherwise, keeps the paths few.
            (Term::Constant(bits), _) => self.allows(local, bits),
            _ => false,
        };
        self.stores.retain(|(stored, _)| *stored != local);
        self.stores.push((local, term));
        (may_be_idle && self.stores.len() <= MOST_ON_A_PATH).then_some(())
    }

    fn facts_about(&self, local: Local) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.test.local == local)
    }

    fn allows(&self, local: Local, bits: u32) -> bool {
        self.facts_about(local).all(|fact| fact.test.holds_for(bits) == fact.holds)
    }

    /// Whether some number agrees with the facts so far and with this one too.
    fn can_be(&self, Fact { test, holds }: Fact) -> bool {
        // If any does, one at or beside one of their constants does.
        let tests = self.facts_about(test.local).map(|fact| fact.test).chain([test]);
        tests
            .flat_map(Test::neighbourhood)
            .any(|bits| test.holds_for(bits) == holds && self.allows(test.local, bits))
    }
}

/// Its methods give `None` for a path that may do more than count down.
struct Search<'a> {
    bytecode: &'a Bytecode,
    functions: &'a Functions,
    /// By type, then by index.
    locals: [Vec<Local>; Type::ALL.len()],
    words_left: usize,
    states: Vec<IdleState>,
}

impl Search<'_> {
    fn follow(&mut self, mut path: Path) -> Option<Node> {
        while let Some(&word) = self.bytecode.code.get(path.offset) {
            let instruction = self.bytecode.revision.decode(word)?;
            self.words_left = self.words_left.checked_sub(1)?;
            let target = instruction.target(path.offset);
            path.offset += 1;
            match instruction {
                Instruction::Core(Op::Return, _) => break,
                Instruction::Core(Op::JumpAhead | Op::JumpBack, _) => path.offset = target?,
                Instruction::Core(skip @ (Op::SkipIfZero | Op::SkipIfNonZero), _) => {
                    match path.stack.pop()? {
                        Term::Constant(bits) => {
                            path.offset += usize::from((bits == 0) == (skip == Op::SkipIfZero))
                        }
                        Term::Unchanged(local) if local.ty() != Type::Float => {
                            // Come back to this word with 1 or 0 in the local's place.
                            path.offset -= 1;
                            return self
                                .fork(&path, Test { local, comparison: Comparison::NotEqual, bits: 0 });
                        }
                        _ => return None,
                    }
                }
                Instruction::Core(op, _) if let Some(Action::Compare(comparison, kind)) = op.action() => {
                    let bits = path.pop_constant()?;
                    match path.stack.pop()? {
                        Term::Constant(left) => {
                            path.stack.push(Term::Constant(comparison.on_bits(kind, left, bits).into()))
                        }
                        // Only a stored timer is watched as it falls.
                        Term::CountedDown(local) if !matches!(path.load(local), Term::CountedDown(_)) => {
                            return None;
                        }
                        Term::Unchanged(local) | Term::CountedDown(local)
                            if local.ty().kind() == kind
                                && (kind == Kind::Int || f32::from_bits(bits).is_finite()) =>
                        {
                            return self.fork(&path, Test { local, comparison, bits });
                        }
                        _ => return None,
                    }
                }
                Instruction::Core(op, argument) => self.compute(op, argument, &mut path)?,
                Instruction::Extension(word) => path.stack.push(self.result_of(word)?),
            }
        }
        self.finish(&path)
    }

    /// Goes on both ways, with the test's result on the stack.
    fn fork(&mut self, path: &Path, test: Test) -> Option<Node> {
        if path.facts.len() == MOST_ON_A_PATH {
            return None;
        }
        let [can_hold, can_fail] = [true, false].map(|holds| path.can_be(Fact { test, holds }));
        let mut follow_branch = |holds: bool| {
            let mut branch = path.clone();
            branch.facts.push(Fact { test, holds });
            branch.stack.push(Term::Constant(holds.into()));
            self.follow(branch)
        };
        // Earlier tests may have settled it, though not for a float, which can be NaN.
        if can_hold != can_fail && test.kind() == Kind::Int {
            return follow_branch(can_hold);
        }
        let if_true = if can_hold { follow_branch(true) } else { None };
        let if_false = if can_fail { follow_branch(false) } else { None };
        if if_true.is_none() && if_false.is_none() {
            return None;
        }
        let [if_true, if_false] = [if_true, if_false].map(|node| Box::new(node.unwrap_or(Node::Busy)));
        Some(Node::Fork { test, if_true, if_false })
    }

    fn compute(&self, op: Op, argument: u32, path: &mut Path) -> Option<()> {
        let result = match (op, op.action()) {
            (Op::Push, _) => Term::Constant(argument),
            (Op::IntLiteral, _) => {
                Term::Constant(self.bytecode.ints.get(path.pop_constant()? as usize)?.cast_unsigned())
            }
            (Op::FloatLiteral, _) => {
                Term::Constant(*self.bytecode.floats.get(path.pop_constant()? as usize)?)
            }
            (_, Some(Action::Unary(unary))) => Term::Constant(unary.on_bits(path.pop_constant()?).ok()?),
            (_, Some(Action::Arithmetic(operator, kind))) => match (path.stack.pop()?, path.stack.pop()?) {
                (Term::Constant(right), Term::Constant(left)) => {
                    Term::Constant(operator.on_bits(kind, left, right).ok()?)
                }
                (Term::FrameTime, Term::Unchanged(local))
                    if (operator, kind, local.ty()) == (Operator::Subtract, Kind::Float, Type::Float) =>
                {
                    Term::CountedDown(local)
                }
                _ => return None,
            },
            (_, Some(Action::Load(Scope::Local, ty))) => {
                let local = self.pop_local(ty, path)?;
                path.load(local)
            }
            (_, Some(Action::Store(Scope::Local, ty))) => {
                let term = path.stack.pop()?;
                let local = self.pop_local(ty, path)?;
                return path.store(local, term);
            }
            _ => return None,
        };
        path.stack.push(result);
        (path.stack.len() <= MOST_ON_A_PATH).then_some(())
    }

    fn pop_local(&self, ty: Type, path: &mut Path) -> Option<Local> {
        self.locals[ty as usize].get(path.pop_constant()? as usize).copied()
    }

    /// The engine skips frames only while these two are its own and no question is open.
    fn result_of(&self, call: Word) -> Option<Term> {
        let function = self.functions.with_opcode(call.opcode)?;
        if !function.parameters.is_empty()
            || function.takes_reference_with(call.opcode)
            || function.gives_text()
        {
            return None;
        }
        match (built_in::named(&function.name)?, function.result?) {
            (BuiltIn::MenuMode, _) => Some(Term::Constant(0)),
            (BuiltIn::SecondsPassed, Kind::Float) => Some(Term::FrameTime),
            _ => None,
        }
    }

    /// At the end of a path. It is idle for the instances whose locals already hold the constants that it stores.
    fn finish(&mut self, path: &Path) -> Option<Node> {
        let (mut timers, mut node) = (Vec::new(), Node::Idle(self.states.len() as u32));
        for &(local, term) in &path.stores {
            if let Term::Constant(bits) = term {
                let test = Test { local, comparison: Comparison::Equal, bits };
                node = Node::Fork { test, if_true: Box::new(node), if_false: Box::new(Node::Busy) };
            } else {
                let mut facts = path.facts_about(local);
                let lowest =
                    facts.try_fold(f32::NEG_INFINITY, |lowest, fact| Some(fact.lowest()?.max(lowest)))?;
                timers.push(Timer { local, lowest });
            }
        }
        if timers.len() > MOST_TIMERS {
            return None;
        }
        self.states.push(IdleState { timers, enough_fuel: AtomicU64::new(u64::MAX) });
        Some(node)
    }
}
