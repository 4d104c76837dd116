//! Takes stored code apart into statements. It accepts any bytes.

use std::fmt;

use super::functions::{self, Function, Parameter};
use super::{ELSE, ELSE_IF, END, END_IF, END_WHILE, IF, REFERENCE, RETURN, SET, Slot, TYPE_LETTERS, WHILE};

#[derive(Debug)]
pub(crate) struct Statement<'a> {
    pub(crate) offset: usize,
    /// The id before `->`.
    pub(crate) reference: Option<&'a [u8]>,
    pub(crate) opcode: u16,
    /// For a block, how many statements it has.
    pub(crate) count: Option<u8>,
    /// An expression's parts are among them, in postfix order.
    pub(crate) operands: Vec<Operand<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operand<'a> {
    Local(Slot),
    Global(&'a [u8]),
    Member {
        owner: &'a [u8],
        slot: Slot,
    },
    /// The compiler did not know a name, and saved the script anyway.
    Unresolved,
    Function(&'static Function),
    /// An id, a text or a button.
    Text(&'a [u8]),
    Integer(i32),
    Float(f32),
    /// An axis, or a number or an operator of an expression, as the source spells it.
    Written(&'a [u8]),
    /// The flag among the idle chances of `AiWander`, which compilers store differently.
    IdleReset(u8),
}

/// Why the code could not be read to its `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    CutShort,
    UnknownOpcode(u16),
    NoVariable,
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Damage::CutShort => f.write_str("the code is cut short"),
            Damage::UnknownOpcode(opcode) if *opcode >= super::FIRST_OF_EXTENDERS => {
                write!(f, "the opcode {opcode:#06x} belongs to a script extender")
            }
            Damage::UnknownOpcode(opcode) => write!(f, "the opcode {opcode:#06x} is unknown"),
            Damage::NoVariable => f.write_str("a variable is malformed"),
        }
    }
}

pub(crate) struct Reading<'a> {
    pub(crate) statements: Vec<Statement<'a>>,
    /// With the offset of the statement that has it.
    pub(crate) damage: Option<(usize, Damage)>,
}

/// Reads up to the first `end`.
pub(crate) fn read(code: &[u8]) -> Reading<'_> {
    let mut reader = Reader { rest: code, operands: Vec::new() };
    let mut statements = Vec::new();
    loop {
        let offset = code.len() - reader.rest.len();
        let statement = match reader.statement(offset) {
            Ok(statement) => statement,
            Err(damage) => return Reading { statements, damage: Some((offset, damage)) },
        };
        let is_last = statement.opcode == END;
        statements.push(statement);
        if is_last {
            return Reading { statements, damage: None };
        }
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    /// Those of the statement that is being read.
    operands: Vec<Operand<'a>>,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], Damage> {
        self.rest.split_off(..length).ok_or(Damage::CutShort)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Damage> {
        self.take(N)?.try_into().map_err(|_| Damage::CutShort)
    }

    fn u8(&mut self) -> Result<u8, Damage> {
        Ok(self.take(1)?[0])
    }

    fn u16(&mut self) -> Result<u16, Damage> {
        self.array().map(u16::from_le_bytes)
    }

    /// Without the NULs that pad an id or end a button.
    fn text(&mut self) -> Result<&'a [u8], Damage> {
        let length = self.u8()?;
        Ok(self.take(length.into())?.split(|&byte| byte == 0).next().unwrap_or_default())
    }

    fn long_text(&mut self) -> Result<&'a [u8], Damage> {
        let length = self.u16()?;
        self.take(length.into())
    }

    fn statement(&mut self, offset: usize) -> Result<Statement<'a>, Damage> {
        let (mut opcode, mut reference, mut count) = (self.u16()?, None, None);
        while opcode == REFERENCE {
            reference = Some(self.text()?);
            opcode = self.u16()?;
        }
        match opcode {
            END | END_IF | END_WHILE | RETURN => {}
            ELSE => count = Some(self.u8()?),
            IF | ELSE_IF | WHILE => {
                count = Some(self.u8()?);
                self.expression()?;
            }
            SET => {
                self.variable()?;
                self.expression()?;
            }
            _ => {
                let function = functions::with_opcode(opcode).ok_or(Damage::UnknownOpcode(opcode))?;
                for &parameter in &function.parameters {
                    self.argument(parameter)?;
                }
            }
        }
        Ok(Statement { offset, reference, opcode, count, operands: std::mem::take(&mut self.operands) })
    }

    fn slot(&mut self) -> Result<Slot, Damage> {
        Ok(Slot { letter: self.u8()?, position: self.u16()? })
    }

    fn variable(&mut self) -> Result<(), Damage> {
        let variable = match self.rest.first().ok_or(Damage::CutShort)? {
            b's' | b'l' | b'f' => Operand::Local(self.slot()?),
            b'V' => {
                self.slot()?;
                Operand::Unresolved
            }
            b'G' => {
                self.u8()?;
                Operand::Global(self.text()?)
            }
            b'm' | b'r' => {
                self.u8()?;
                let (owner, slot) = (self.text()?, self.slot()?);
                if slot.letter == b'V' { Operand::Unresolved } else { Operand::Member { owner, slot } }
            }
            _ => return Err(Damage::NoVariable),
        };
        self.operands.push(variable);
        Ok(())
    }

    fn argument(&mut self, parameter: Parameter) -> Result<(), Damage> {
        let operand = match parameter {
            Parameter::Id { .. } | Parameter::Text => Operand::Text(self.text()?),
            Parameter::LongText | Parameter::Rest => Operand::Text(self.long_text()?),
            Parameter::Byte | Parameter::EffectByte | Parameter::Reset => Operand::Integer(self.u8()?.into()),
            Parameter::Short | Parameter::Effect | Parameter::AnimationGroup => {
                Operand::Integer(i16::from_le_bytes(self.array()?).into())
            }
            Parameter::Long => Operand::Integer(i32::from_le_bytes(self.array()?)),
            Parameter::Float => Operand::Float(f32::from_le_bytes(self.array()?)),
            Parameter::FloatOrLocal => match self.array()? {
                [b'V', _, _, 0] => Operand::Unresolved,
                [letter, low, high, 0] if TYPE_LETTERS.contains(&letter) => {
                    Operand::Local(Slot { letter, position: u16::from_le_bytes([low, high]) })
                }
                bytes => Operand::Float(f32::from_le_bytes(bytes)),
            },
            Parameter::Axis => Operand::Written(self.take(1)?),
            Parameter::Filler => return self.u16().map(drop),
            Parameter::Operand => return Ok(()),
            Parameter::Idles => {
                for _ in 0..self.u16()? {
                    self.argument(Parameter::Short)?;
                }
                Operand::IdleReset(self.u8()?)
            }
            Parameter::Message => return self.message(),
        };
        self.operands.push(operand);
        Ok(())
    }

    fn message(&mut self) -> Result<(), Damage> {
        self.argument(Parameter::LongText)?;
        for _ in 0..self.u8()? {
            self.variable()?;
        }
        for _ in 0..self.u8()? {
            self.argument(Parameter::Text)?;
        }
        Ok(())
    }

    fn expression(&mut self) -> Result<(), Damage> {
        let length = self.u8()?;
        let expression = self.take(length.into())?;
        let after = std::mem::replace(&mut self.rest, expression);
        while let Some(&first) = self.rest.first() {
            match first {
                b' ' | b',' | 0 => self.rest = &self.rest[1..],
                b'X' => self.call()?,
                b's' | b'l' | b'f' | b'V' | b'G' => self.variable()?,
                b'm' | b'r' if self.is_at_member() => self.variable()?,
                // An id, after the letter of its `Parameter::Id`.
                b'a' | b'b' | b'c' | b'd' | b'm' | b'o' | b'r' | b't' => {
                    self.u8()?;
                    self.argument(Parameter::Text)?;
                }
                _ => {
                    let written = self.written_token(first)?;
                    self.operands.push(Operand::Written(written));
                }
            }
        }
        self.rest = after;
        Ok(())
    }

    /// An id has the same letters as a member's owner, but no local follows it.
    fn is_at_member(&self) -> bool {
        let after_id = self.rest.get(1).and_then(|&length| self.rest.get(2 + usize::from(length)));
        after_id.is_some_and(|letter| TYPE_LETTERS.contains(letter))
    }

    /// A number or a comparison, which may touch each other, or else the one byte `first`.
    fn written_token(&mut self, first: u8) -> Result<&'a [u8], Damage> {
        let members: &[u8] = match first {
            b'<' | b'>' | b'=' | b'!' => b"<>=!",
            b'0'..=b'9' | b'.' | b'-' => b"0123456789.",
            _ => b"",
        };
        self.take(1 + self.rest[1..].iter().take_while(|byte| members.contains(byte)).count())
    }

    fn call(&mut self) -> Result<(), Damage> {
        self.u8()?;
        let opcode = self.u16()?;
        let function = functions::with_opcode(opcode).ok_or(Damage::UnknownOpcode(opcode))?;
        self.operands.push(Operand::Function(function));
        for &parameter in &function.parameters {
            if matches!(parameter, Parameter::Axis | Parameter::EffectByte | Parameter::Short) {
                self.argument(parameter)?;
            }
            // The Construction Set leaves all but the first digit of that number behind it.
            while parameter == Parameter::Short && matches!(self.rest.first(), Some(b'0'..=b'9' | b'.')) {
                self.u8()?;
            }
        }
        Ok(())
    }
}
