//! The earlier revisions of the word format. Each has fewer operations, and both split segment 3 differently.

use std::fmt;

use super::{Instruction, Op, Word};
use crate::base::opcode::{Opcode, Segment, mask};

/// A revision of the word format. A file does not say which it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Revision {
    First = 1,
    Second,
    #[default]
    Third,
}

/// Before revision 3, segment 3 had 10 bits of opcode and 16 of argument.
const OLD_ARGUMENT_BITS: u32 = 16;
const OLD_EXTENSIONS: std::ops::Range<u32> = 512..1024;
/// Those extensions are the last 512 of revision 3, which have the same low bits.
const OLD_EXTENSION_BASE: u32 = 0x3_FC00;
const SEGMENT_3: u32 = 0b110000 << 26;

impl Revision {
    pub(crate) const ALL: [Revision; 3] = [Revision::First, Revision::Second, Revision::Third];

    /// The first revision that has an opcode.
    pub(crate) fn needed_for(opcode: Opcode) -> Revision {
        match (opcode.segment, opcode.number) {
            (Segment::S3, number)
                if opcode.is_extension() && number < OLD_EXTENSION_BASE + OLD_EXTENSIONS.start =>
            {
                Revision::Third
            }
            _ if opcode.is_extension() => Revision::First,
            (Segment::S0, 0) | (Segment::S5, ..=8) => Revision::First,
            (Segment::S0, ..=2) | (Segment::S3, 0) | (Segment::S5, ..=25) => Revision::Second,
            _ => Revision::Third,
        }
    }

    /// Takes a word apart, with its opcode as revision 3 numbers it.
    #[inline]
    pub(crate) fn split(self, bits: u32) -> Option<Word> {
        let word = Word::decode(bits)?;
        if self == Revision::Third || word.opcode.segment != Segment::S3 {
            return Some(word);
        }
        let number = (bits - SEGMENT_3) >> OLD_ARGUMENT_BITS;
        let number = if OLD_EXTENSIONS.contains(&number) { number + OLD_EXTENSION_BASE } else { number };
        Some(Word { opcode: Opcode { number, ..word.opcode }, a: bits & mask(OLD_ARGUMENT_BITS), b: 0 })
    }

    /// `None` if a field does not fit.
    pub(crate) fn join(self, word: Word) -> Option<u32> {
        if self == Revision::Third || word.opcode.segment != Segment::S3 {
            return word.encode();
        }
        let number = match word.opcode.number.checked_sub(OLD_EXTENSION_BASE) {
            Some(extension) if OLD_EXTENSIONS.contains(&extension) => extension,
            _ => word.opcode.number,
        };
        if number >= OLD_EXTENSIONS.end || word.a >> OLD_ARGUMENT_BITS != 0 || word.b != 0 {
            return None;
        }
        Some(SEGMENT_3 | number << OLD_ARGUMENT_BITS | word.a)
    }

    /// `None` for a reserved bit pattern, or an opcode that this revision does not have.
    #[inline]
    pub(crate) fn decode(self, bits: u32) -> Option<Instruction> {
        let word = self.split(bits)?;
        if self != Revision::Third && Revision::needed_for(word.opcode) > self {
            return None;
        }
        match Op::from_opcode(word.opcode) {
            Some(op) => Some(Instruction::Core(op, word.a)),
            None => word.opcode.is_extension().then_some(Instruction::Extension(word)),
        }
    }
}

impl fmt::Display for Revision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "revision {}", *self as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segment_3_has_its_own_layout_before_revision_3() {
        let word = |number, a| Word { opcode: Opcode { segment: Segment::S3, number }, a, b: 0 };
        for (parts, bits) in [(word(0, 300), 0xC000_012C), (word(0x3_FE01, 2), 0xC201_0002)] {
            assert_eq!(
                (Revision::Second.join(parts), Revision::Second.split(bits)),
                (Some(bits), Some(parts))
            );
        }
        assert_eq!([Revision::Second.join(word(0x2_0000, 0)), Revision::Third.join(word(0, 300))], [None; 2]);
        assert_eq!(Revision::First.decode(0xC000_0000), None);
    }
}
