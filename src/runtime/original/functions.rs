//! Each function's opcode and how its arguments are stored, from `stdlib/original.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

pub(crate) const TABLE: &str = include_str!("../../../stdlib/original.txt");

#[derive(Debug, PartialEq)]
pub(crate) struct Function {
    /// In lower case.
    pub(crate) name: &'static str,
    pub(crate) opcode: u16,
    pub(crate) parameters: Vec<Parameter>,
}

/// How an argument is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    /// In an expression, this letter stands before it.
    Id {
        letter: u8,
    },
    Text,
    /// With a 16-bit length.
    LongText,
    Byte,
    Short,
    Long,
    Float,
    FloatOrLocal,
    Axis,
    Effect,
    EffectByte,
    AnimationGroup,
    /// Two bytes of `ff`, for which the source has no argument.
    Filler,
    /// An AI package's flag to repeat. The Construction Set stores the length of the word, whatever that says.
    Reset,
    /// A `Reset`, and any number of `Short`s.
    Idles,
    /// The rest of the line, as it is written.
    Rest,
    /// Nothing: the argument follows as an ordinary part of the expression.
    Operand,
    /// A format, its variables and its buttons.
    Message,
}

impl Parameter {
    fn named(name: &str) -> Parameter {
        match name {
            "id" => Parameter::Id { letter: b'o' },
            "text" => Parameter::Text,
            "text16" => Parameter::LongText,
            "u8" => Parameter::Byte,
            "i16" => Parameter::Short,
            "i32" => Parameter::Long,
            "f32" => Parameter::Float,
            "f32v" => Parameter::FloatOrLocal,
            "axis" => Parameter::Axis,
            "effect" => Parameter::Effect,
            "effect8" => Parameter::EffectByte,
            "group" => Parameter::AnimationGroup,
            "ffff" => Parameter::Filler,
            "reset" => Parameter::Reset,
            "idles" => Parameter::Idles,
            "rest" => Parameter::Rest,
            "operand" => Parameter::Operand,
            "message" => Parameter::Message,
            _ => {
                let letter = name.strip_prefix("id:").expect("the table has only known kinds");
                Parameter::Id { letter: letter.as_bytes()[0] }
            }
        }
    }
}

static BY_NAME: LazyLock<HashMap<&str, Function>> = LazyLock::new(|| {
    let mut functions = HashMap::new();
    for line in TABLE.lines().filter(|line| !line.starts_with(';')) {
        let words = Vec::from_iter(line.split(' '));
        let [name, opcode, _evidence, ref kinds @ ..] = words[..] else {
            unreachable!("each row of the table has three words or more")
        };
        let opcode = u16::from_str_radix(opcode, 16).expect("the table's opcodes are hexadecimal");
        let parameters = kinds.iter().map(|kind| Parameter::named(kind)).collect();
        functions.insert(name, Function { name, opcode, parameters });
    }
    functions
});

/// Of the names that share an opcode, the longest is kept, since the others are its abbreviations.
static BY_OPCODE: LazyLock<HashMap<u16, &Function>> = LazyLock::new(|| {
    let mut functions = Vec::from_iter(BY_NAME.values());
    functions.sort_by_key(|function| (function.name.len(), function.name));
    functions.into_iter().map(|function| (function.opcode, function)).collect()
});

pub(crate) fn named(name: &str) -> Option<&'static Function> {
    BY_NAME.get(&*name.to_ascii_lowercase())
}

pub(crate) fn with_opcode(opcode: u16) -> Option<&'static Function> {
    BY_OPCODE.get(&opcode).copied()
}
