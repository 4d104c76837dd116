//! Collects words, patches jumps and keeps each literal once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::string_pool::StringPool;
use crate::base::limits;
use crate::base::opcode::{Opcode, Segment};
use crate::base::source::Span;
use crate::base::value::Value;
use crate::runtime::bytecode::{Bytecode, Op, Word};

const LARGEST_PUSH: u32 = Segment::S0.max_argument();

/// The word of each operation, with 0 for any argument.
const WORDS: [u32; Op::ALL.len()] = {
    let (mut words, mut position) = ([0; Op::ALL.len()], 0);
    while position < words.len() {
        words[position] = Word { opcode: Op::ALL[position].opcode(), a: 0, b: 0 }.encode().unwrap();
        position += 1;
    }
    words
};

pub(super) const fn bits(op: Op) -> u32 {
    WORDS[op as usize]
}

pub(crate) struct Generated {
    pub(crate) bytecode: Bytecode,
    /// A word's offset, and the source offset of the statement whose code starts there.
    pub(crate) origins: Vec<(u32, u32)>,
}

#[derive(Debug, PartialEq)]
pub(super) enum TooLarge {
    Jump,
    Pool,
}

/// A jump whose target is still to come.
#[must_use]
pub(super) struct PendingJump(usize);

#[derive(Default)]
pub(super) struct Emitter {
    code: Vec<u32>,
    ints: IndexSet<i32, FxBuildHasher>,
    floats: IndexSet<u32, FxBuildHasher>,
    strings: StringPool,
    origins: Vec<(u32, u32)>,
    overflowed: bool,
}

impl Emitter {
    pub(super) fn with_capacity(words: usize) -> Self {
        Emitter {
            strings: StringPool::with_capacity(words / 10),
            code: Vec::with_capacity(words),
            origins: Vec::with_capacity(words / 4),
            ..Emitter::default()
        }
    }

    pub(super) fn finish(self) -> Result<Generated, TooLarge> {
        if self.overflowed {
            return Err(TooLarge::Jump);
        }
        if self.ints.len().max(self.floats.len()).max(self.strings.len()) > limits::LITERALS {
            return Err(TooLarge::Pool);
        }
        let ints = self.ints.into_iter().collect();
        let floats = self.floats.into_iter().collect();
        let bytecode = Bytecode::with_string_block(self.code, ints, floats, self.strings.into_block());
        Ok(Generated { bytecode, origins: self.origins })
    }

    pub(super) fn here(&self) -> usize {
        self.code.len()
    }

    /// Says that the words from here on come from `span`.
    pub(super) fn mark(&mut self, span: Span) {
        let here = self.here() as u32;
        match self.origins.last_mut() {
            Some((offset, origin)) if *offset == here => *origin = span.start,
            _ => self.origins.push((here, span.start)),
        }
    }

    #[inline(always)]
    fn encode(&mut self, opcode: Opcode, argument: usize) -> u32 {
        let bits = u32::try_from(argument).ok().and_then(|a| Word { opcode, a, b: 0 }.encode());
        self.overflowed |= bits.is_none();
        bits.unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn word(&mut self, opcode: Opcode, argument: usize) {
        let bits = self.encode(opcode, argument);
        self.code.push(bits);
    }

    #[inline]
    pub(super) fn op(&mut self, op: Op) {
        self.code.push(bits(op));
    }

    #[inline]
    pub(super) fn push(&mut self, value: u32) {
        self.word(Op::Push.opcode(), value as usize);
    }

    pub(super) fn int(&mut self, value: i32) {
        if let Ok(small @ ..=LARGEST_PUSH) = u32::try_from(value) {
            return self.push(small);
        }
        let (index, _) = self.ints.insert_full(value);
        self.push(index as u32);
        self.op(Op::IntLiteral);
    }

    /// Makes a number from a push, if that takes no more code than a literal would. Says whether it did.
    #[inline(always)]
    pub(super) fn without_pool(&mut self, value: Value) -> bool {
        let (pushed, conversion) = match value {
            Value::Int(int) if int < 0 => (int.unsigned_abs(), Some(Op::NegateInt)),
            Value::Int(int) => (int as u32, None),
            // The bits of 0.0 are those of 0.
            Value::Float(float) if float.to_bits() == 0 => (0, None),
            Value::Float(float) if (float as u32 as f32).to_bits() == float.to_bits() => {
                (float as u32, Some(Op::ToFloat))
            }
            Value::Float(_) => return false,
        };
        if pushed > LARGEST_PUSH {
            return false;
        }
        self.push(pushed);
        if let Some(op) = conversion {
            self.op(op);
        }
        true
    }

    pub(super) fn float(&mut self, value: f32) {
        let (index, _) = self.floats.insert_full(value.to_bits());
        self.push(index as u32);
        self.op(Op::FloatLiteral);
    }

    /// Puts a text in the pool, without a word that refers to it.
    pub(super) fn keep_string(&mut self, text: &str) {
        self.strings.text(text);
    }

    pub(super) fn id(&mut self, id: &str) {
        let index = self.strings.id(id);
        self.push(index as u32);
    }

    pub(super) fn string(&mut self, text: &str) {
        let index = self.strings.text(text);
        self.push(index as u32);
    }

    pub(super) fn jump_ahead(&mut self) -> PendingJump {
        self.code.push(0);
        PendingJump(self.here() - 1)
    }

    /// Makes `jump` go to the next word.
    pub(super) fn land(&mut self, PendingJump(from): PendingJump) {
        self.code[from] = self.encode(Op::JumpAhead.opcode(), self.here() - from);
    }

    /// Like [`Emitter::land`] for a jump that follows a skip. If it jumps over one word, `skip` replaces both.
    pub(super) fn land_or_skip(&mut self, jump: PendingJump, skip: Op) {
        let PendingJump(at) = jump;
        if self.here() != at + 2 {
            return self.land(jump);
        }
        self.code[at - 1] = bits(skip);
        self.code.remove(at);
        for (offset, _) in self.origins.iter_mut().rev() {
            if *offset as usize <= at {
                break;
            }
            *offset -= 1;
        }
    }

    pub(super) fn tidy(&mut self) {
        if !self.overflowed {
            super::tidy::tidy(&mut self.code, &mut self.origins);
        }
    }

    pub(super) fn jump_back(&mut self, target: usize) {
        self.word(Op::JumpBack.opcode(), self.here() - target);
    }
}

#[test]
fn a_jump_can_span_its_limit_and_no_more() {
    let outcome = |distance: usize| {
        let mut emitter = Emitter::with_capacity(0);
        let jump = emitter.jump_ahead();
        emitter.code.extend_from_slice(&vec![0; distance - 1]);
        emitter.land(jump);
        emitter.finish().err()
    };
    assert_eq!([limits::JUMP_DISTANCE, limits::JUMP_DISTANCE + 1].map(outcome), [None, Some(TooLarge::Jump)]);
}
