//! Calls and messages with everything resolved but the values of their arguments.

use std::sync::Arc;

use super::fault::{Cause, Failure, or_record};
use super::instruction::{Cells, Operand, Register};
use super::link::missing;
use super::made::{self, MadeTexts};
use super::{Argument, Call, Handle, Host, HostError, Id, Message};
use crate::base::message_format::Placeholder;
use crate::base::value::{Kind, Value};

/// Where a site finds a text: in the string pool, or among those that the instance has made.
#[derive(Debug)]
pub(super) enum TextSource {
    Known(Arc<str>),
    /// The operand is an index into the pool, or the number of a made text.
    Chosen(Operand, Arc<[Arc<str>]>),
}

impl TextSource {
    fn check(&self, cells: &Cells) -> Result<(), Cause> {
        match self {
            TextSource::Chosen(number, pool) if !made::is_made(number.bits(cells)) => {
                check_index(number.bits(cells), pool.len())
            }
            _ => Ok(()),
        }
    }

    fn register_mut(&mut self) -> Option<&mut Register> {
        if let TextSource::Chosen(number, _) = self { number.register_mut() } else { None }
    }

    /// A site checks its texts before it lets anything get them.
    #[inline(always)]
    pub(super) fn get<'a>(&'a self, cells: &Cells, made: &'a MadeTexts) -> &'a str {
        match self {
            TextSource::Known(text) => text,
            TextSource::Chosen(number, pool) => {
                std::hint::cold_path();
                let number = number.bits(cells);
                if let Some(text) = pool.get(number as usize) { text } else { made.get(number) }
            }
        }
    }
}

fn check_index(index: u32, count: usize) -> Result<(), Cause> {
    if (index as usize) < count {
        Ok(())
    } else {
        Err(Cause::Malformed(missing("string literal", index as usize)))
    }
}

/// Where a site finds an id, which is always one of the string pool.
#[derive(Debug)]
pub(super) enum IdSource {
    Known(BoundId),
    /// The register holds an index into the pool.
    Chosen(Register, Arc<[BoundId]>),
}

impl IdSource {
    fn check(&self, cells: &Cells) -> Result<(), Cause> {
        match self {
            IdSource::Chosen(index, pool) => check_index(cells[*index], pool.len()),
            IdSource::Known(_) => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, cells: &Cells) -> &BoundId {
        match self {
            IdSource::Known(entry) => entry,
            IdSource::Chosen(index, pool) => {
                std::hint::cold_path();
                &pool[cells[*index] as usize]
            }
        }
    }

    fn is_chosen(&self) -> bool {
        matches!(self, IdSource::Chosen(..))
    }

    fn register_mut(&mut self) -> Option<&mut Register> {
        if let IdSource::Chosen(index, _) = self { Some(index) } else { None }
    }
}

#[derive(Debug)]
pub(super) struct BoundId {
    pub(super) text: Arc<str>,
    pub(super) handle: Handle,
}

impl BoundId {
    #[inline(always)]
    pub(super) fn as_id(&self) -> Id<'_> {
        Id { text: &self.text, handle: self.handle }
    }
}

/// A tag of its own is quicker to read than one hidden in a field.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Parameter {
    Number(Kind, Operand),
    Id(IdSource),
    Text(TextSource),
}

impl Parameter {
    #[inline(always)]
    pub(super) fn argument<'a>(&'a self, cells: &Cells, made: &'a MadeTexts) -> Argument<'a> {
        match self {
            // Built in place: a `Value` that a function returns comes in one piece, which stalls the processor here.
            Parameter::Number(Kind::Int, operand) => Argument::Number(Value::Int(operand.bits(cells) as i32)),
            Parameter::Number(Kind::Float, operand) => {
                Argument::Number(Value::Float(f32::from_bits(operand.bits(cells))))
            }
            Parameter::Id(id) => Argument::Id(id.get(cells).as_id()),
            Parameter::Text(text) => Argument::Text(text.get(cells, made)),
        }
    }

    fn check(&self, cells: &Cells) -> Result<(), Cause> {
        match self {
            Parameter::Number(..) => Ok(()),
            Parameter::Id(id) => id.check(cells),
            Parameter::Text(text) => text.check(cells),
        }
    }

    fn is_chosen(&self) -> bool {
        matches!(self, Parameter::Id(IdSource::Chosen(..)) | Parameter::Text(TextSource::Chosen(..)))
    }

    fn register_mut(&mut self) -> Option<&mut Register> {
        match self {
            Parameter::Number(_, operand) => operand.register_mut(),
            Parameter::Id(id) => id.register_mut(),
            Parameter::Text(text) => text.register_mut(),
        }
    }
}

#[derive(Debug)]
pub(super) struct CallSite {
    pub(super) function: Handle,
    pub(super) reference: Option<IdSource>,
    pub(super) arguments: Box<[Parameter]>,
    pub(super) result: Option<Kind>,
}

impl CallSite {
    /// Whether it has a chosen text or id. Most have none, and need no check.
    pub(super) fn chooses(&self) -> bool {
        self.reference.as_ref().is_some_and(IdSource::is_chosen)
            || self.arguments.iter().any(Parameter::is_chosen)
    }

    pub(super) fn registers_mut(&mut self) -> impl Iterator<Item = &mut Register> {
        let reference = self.reference.as_mut().and_then(IdSource::register_mut);
        self.arguments.iter_mut().filter_map(Parameter::register_mut).chain(reference)
    }

    /// The bits of the result, which mean nothing if the function has none.
    pub(super) fn perform(
        &self,
        cells: &Cells,
        made: &MadeTexts,
        host: &mut impl Host,
    ) -> Result<u32, Cause> {
        self.check(cells)?;
        let mut failure = None;
        let bits = self.perform_checked(cells, made, host, &mut failure);
        failure.map_or(Ok(bits.unwrap_or(0)), |cause| Err(*cause))
    }

    /// For a site that has been checked, or that [`chooses`](Self::chooses) nothing. `None` comes with a `failure`.
    ///
    /// This is the only caller of [`Host::call`], so the compiler can put that inside it, however large it is.
    #[inline(never)]
    pub(super) fn perform_checked(
        &self,
        cells: &Cells,
        made: &MadeTexts,
        host: &mut impl Host,
        failure: &mut Failure,
    ) -> Option<u32> {
        let answer = host.call(Call { site: self, cells, made });
        or_record(answer_bits(answer, self.result.unwrap_or(Kind::Int)), failure)
    }

    /// For a function that gives a text. Gives that text's number.
    #[inline(never)]
    pub(super) fn make_text(
        &self,
        slot: u32,
        cells: &Cells,
        made: &mut MadeTexts,
        host: &mut impl Host,
    ) -> Result<u32, Cause> {
        self.check(cells)?;
        made.write(slot, |text, made| Ok(host.call_for_text(Call { site: self, cells, made }, text)?))
    }

    pub(super) fn check(&self, cells: &Cells) -> Result<(), Cause> {
        if let Some(reference @ IdSource::Chosen(..)) = &self.reference {
            reference.check(cells)?;
            if reference.get(cells).text.is_empty() {
                return Err(Cause::EmptyReference);
            }
        }
        self.arguments.iter().try_for_each(|argument| argument.check(cells))
    }
}

/// Reads the answer by its parts. A host writes it so, and reading it in one piece would stall the processor.
#[inline(always)]
pub(super) fn answer_bits(answer: Result<Value, HostError>, kind: Kind) -> Result<u32, HostError> {
    let (given, bits) = match answer {
        Ok(Value::Int(int)) => (Kind::Int, int as u32),
        Ok(Value::Float(float)) => (Kind::Float, float.to_bits()),
        Err(error) => return Err(error),
    };
    Ok(if given == kind { bits } else { converted(given, bits, kind) })
}

#[cold]
#[inline(never)]
fn converted(from: Kind, bits: u32, to: Kind) -> u32 {
    Value::from_bits(from, bits).to_bits(to)
}

/// A parsed format: each placeholder with the text before it, then the text after the last.
#[derive(Debug, Default)]
pub(super) struct Format {
    pub(super) parts: Vec<(String, Placeholder)>,
    pub(super) tail: String,
}

#[derive(Debug)]
pub(super) struct MessageSite {
    pub(super) format: Arc<Format>,
    pub(super) values: Box<[Parameter]>,
    pub(super) buttons: Box<[TextSource]>,
    pub(super) is_report: bool,
}

impl MessageSite {
    pub(super) fn registers_mut(&mut self) -> impl Iterator<Item = &mut Register> {
        let buttons = self.buttons.iter_mut().filter_map(TextSource::register_mut);
        self.values.iter_mut().filter_map(Parameter::register_mut).chain(buttons)
    }

    #[inline(never)]
    pub(super) fn show(
        &self,
        cells: &Cells,
        made: &MadeTexts,
        text: &mut String,
        host: &mut impl Host,
    ) -> Result<(), Cause> {
        // In the order that they come off the stack, which is how the plain path meets them.
        self.buttons.iter().rev().try_for_each(|button| button.check(cells))?;
        self.fill_in(cells, made, text)?;
        Ok(host.message(Message { text, site: self, cells, made })?)
    }

    /// Gives the number of the text.
    #[inline(never)]
    pub(super) fn make_text(&self, slot: u32, cells: &Cells, made: &mut MadeTexts) -> Result<u32, Cause> {
        made.write(slot, |text, made| self.fill_in(cells, made, text))
    }

    fn fill_in(&self, cells: &Cells, made: &MadeTexts, text: &mut String) -> Result<(), Cause> {
        text.clear();
        for ((before, placeholder), value) in self.format.parts.iter().zip(&self.values) {
            value.check(cells)?;
            text.push_str(before);
            match value {
                Parameter::Number(Kind::Int, number) => {
                    placeholder.write_int(text, number.bits(cells) as i32)
                }
                Parameter::Number(Kind::Float, number) => {
                    placeholder.write_float(text, f32::from_bits(number.bits(cells)));
                }
                Parameter::Id(id) => placeholder.write_text(text, &id.get(cells).text),
                Parameter::Text(string) => placeholder.write_text(text, string.get(cells, made)),
            }
        }
        text.push_str(&self.format.tail);
        Ok(())
    }
}
