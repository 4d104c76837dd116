//! The bytecode that Morrowind.exe runs, as the Construction Set stores it in a script's `SCDT` field.
//!
//! Scrib reads and lists it, and does not run it. A statement is a 16-bit opcode and its operands. An expression is
//! the source's text in postfix order, with codes in place of names.

pub(crate) mod functions;
mod listing;
pub(crate) mod reader;

pub(crate) use listing::listing;

pub(crate) const END: u16 = 0x101;
pub(crate) const SET: u16 = 0x105;
pub(crate) const IF: u16 = 0x106;
pub(crate) const ELSE: u16 = 0x107;
pub(crate) const ELSE_IF: u16 = 0x108;
pub(crate) const END_IF: u16 = 0x109;
pub(crate) const WHILE: u16 = 0x10a;
pub(crate) const END_WHILE: u16 = 0x10b;
/// `id->`, which is a prefix to a whole statement.
pub(crate) const REFERENCE: u16 = 0x10c;
pub(crate) const RETURN: u16 = 0x124;
/// The script extenders MWSE and MGE have their functions from here on.
pub(crate) const FIRST_OF_EXTENDERS: u16 = 0x3700;

/// The statements that are no functions.
pub(crate) const KEYWORDS: [(&str, u16); 9] = [
    ("end", END),
    ("set", SET),
    ("if", IF),
    ("else", ELSE),
    ("elseif", ELSE_IF),
    ("endif", END_IF),
    ("while", WHILE),
    ("endwhile", END_WHILE),
    ("return", RETURN),
];

/// The letters of shorts, longs and floats, which a record lists in this order.
pub(crate) const TYPE_LETTERS: [u8; 3] = *b"slf";

/// Code knows a local by its type and its position among the locals of that type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// One of [`TYPE_LETTERS`].
    pub(crate) letter: u8,
    /// From 1.
    pub(crate) position: u16,
}

impl Slot {
    pub(crate) fn to_bytes(self) -> [u8; 3] {
        let [low, high] = self.position.to_le_bytes();
        [self.letter, low, high]
    }
}

/// What a script's record holds for the original engine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Program {
    /// How many shorts, longs and floats it has.
    pub(crate) counts: [u32; 3],
    /// `SCVR`: their names, each ending in a NUL.
    pub(crate) names: Vec<u8>,
    /// `SCDT`
    pub(crate) code: Vec<u8>,
}
