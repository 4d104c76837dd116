//! Turns the indexes on a stack into literals, handles and sites. The translator does that once, at load;
//! the plain path does it each time.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::instruction::{Operand, Register};
use super::site::{BoundId, CallSite, Format, IdSource, MessageSite, Parameter, TextSource};
use super::{Handle, Host, Variable};
use crate::base::function::{Function, Functions, Input};
use crate::base::limits;
use crate::base::message_format::{self, Piece};
use crate::base::name::lower_case;
use crate::base::opcode::Opcode;
use crate::base::value::Type;
use crate::runtime::bytecode::debug::PROBE_PREFIX;
use crate::runtime::bytecode::{Bytecode, Instruction, Op, Scope, Verified, Word};

#[derive(Clone, Debug)]
pub(super) enum Unlinkable {
    /// The code may be sound, but only the plain path can run it. Most often, a value that is needed now is known
    /// only when the code runs.
    NeedsPlainPath,
    Malformed(String),
}

pub(super) type Linked<T> = Result<T, Unlinkable>;

/// Which string a text or an id is.
#[derive(Clone, Copy)]
pub(super) enum StringIndex {
    /// A constant in the code.
    Written(usize),
    /// Worked out by code that has run.
    Computed(usize),
    /// To be worked out by code that has yet to run.
    InRegister(Register),
}

/// Where an instruction's operands come from: the translator's stack, the plain path's, or a 16-bit site.
pub(super) trait Stack {
    fn pop_operand(&mut self) -> Linked<Operand>;

    fn pop_index(&mut self) -> Linked<usize> {
        match self.pop_operand()? {
            Operand::Constant(index) => Ok(index as usize),
            Operand::Register(_) => Err(Unlinkable::NeedsPlainPath),
        }
    }

    fn pop_string(&mut self) -> Linked<StringIndex> {
        self.pop_index().map(StringIndex::Written)
    }

    fn pop_local(&mut self) -> Linked<usize> {
        match self.pop_index()? {
            index if index < limits::LOCALS_PER_TYPE => Ok(index),
            index => malformed(format!("local {index} is past the limit of {}", limits::LOCALS_PER_TYPE)),
        }
    }
}

/// A script's pools, and the functions that it calls.
#[derive(Debug)]
pub(super) struct Linker {
    ints: Vec<u32>,
    floats: Vec<u32>,
    strings: Arc<[Arc<str>]>,
    /// Each string as an id. They are bound once, and only if the code chooses an id.
    ids: OnceLock<Arc<[BoundId]>>,
    /// For each string, what it says as a format.
    formats: Vec<OnceLock<Linked<Arc<Format>>>>,
    /// Those that the code calls.
    functions: FxHashMap<Opcode, Function>,
    /// The offsets of the words that make a text.
    text_makers: Vec<usize>,
    /// In bytes, of a variable or its owner.
    longest_name: usize,
}

impl Linker {
    pub(super) fn new(bytecode: &Bytecode, verified: &Verified, known: &Functions) -> Linker {
        let (mut functions, mut text_makers) = (FxHashMap::default(), Vec::new());
        for (offset, instruction) in verified.code.iter().enumerate() {
            if let Instruction::Extension(word) = instruction
                && let Some(function) = known.with_opcode(word.opcode)
            {
                functions.entry(word.opcode).or_insert_with(|| function.clone());
                if function.gives_text() {
                    text_makers.push(offset);
                }
            } else if let Instruction::Core(Op::Compose, _) = instruction {
                text_makers.push(offset);
            }
        }
        let strings: Arc<[_]> = bytecode.strings().map(Arc::from).collect();
        let ints = bytecode.ints.iter().map(|&int| int as u32).collect();
        Linker {
            ints,
            floats: bytecode.floats.clone(),
            formats: vec![OnceLock::new(); strings.len()],
            strings,
            ids: OnceLock::new(),
            functions,
            text_makers,
            longest_name: limits::variable_name_bytes(verified.code.len()),
        }
    }

    /// The instruction, with the extension form of the square root made the core one.
    pub(super) fn canonical(&self, instruction: Instruction) -> Instruction {
        match instruction {
            Instruction::Extension(word) if self.functions[&word.opcode].is_square_root() => {
                Instruction::Core(Op::SquareRoot, 0)
            }
            other => other,
        }
    }

    pub(super) fn literal(&self, op: Op, stack: &mut impl Stack) -> Linked<u32> {
        let (pool, what) =
            if op == Op::IntLiteral { (&self.ints, "int literal") } else { (&self.floats, "float literal") };
        entry(pool, stack.pop_index()?, what).copied()
    }

    fn string(&self, index: usize) -> Linked<&Arc<str>> {
        entry(&self.strings, index, "string literal")
    }

    /// The string at `index`, as the name of a variable or of its owner.
    pub(super) fn variable_name(&self, index: usize) -> Linked<&str> {
        let name = self.string(index)?;
        if name.len() > self.longest_name {
            return malformed(format!("a variable's name is longer than {} bytes", self.longest_name));
        }
        Ok(name)
    }

    fn text(&self, index: StringIndex) -> Linked<TextSource> {
        Ok(match index {
            StringIndex::Written(index) => TextSource::Known(self.string(index)?.clone()),
            StringIndex::Computed(index) => {
                TextSource::Chosen(Operand::Constant(index as u32), self.strings.clone())
            }
            StringIndex::InRegister(register) => {
                TextSource::Chosen(Operand::Register(register), self.strings.clone())
            }
        })
    }

    /// Which of an instance's made texts the word at `offset` writes, if it makes one.
    pub(super) fn text_slot(&self, offset: usize) -> Option<u32> {
        self.text_makers.binary_search(&offset).ok().map(|slot| slot as u32)
    }

    pub(super) fn text_slot_count(&self) -> u32 {
        self.text_makers.len() as u32
    }

    /// The compiler writes a constant id in lower case. A text value keeps its case, since it may be shown too.
    fn id(&self, index: StringIndex, host: &mut impl Host) -> Linked<IdSource> {
        let mut bind = |text: Arc<str>| BoundId { handle: host.bind_id(&text), text };
        let lowered = |text: &Arc<str>| Arc::from(lower_case(text));
        Ok(match index {
            StringIndex::Written(index) => IdSource::Known(bind(self.string(index)?.clone())),
            StringIndex::Computed(index) => IdSource::Known(bind(lowered(self.string(index)?))),
            StringIndex::InRegister(register) => {
                let ids = self.ids.get_or_init(|| self.strings.iter().map(lowered).map(bind).collect());
                IdSource::Chosen(register, ids.clone())
            }
        })
    }

    /// The number of the debugger's probe, if the string at `index` names one.
    pub(super) fn probe(&self, index: u32) -> Option<u32> {
        self.strings.get(index as usize)?.strip_prefix(PROBE_PREFIX)?.parse().ok()
    }

    /// For any scope but the local one.
    pub(super) fn variable(
        &self,
        scope: Scope,
        ty: Type,
        stack: &mut impl Stack,
        host: &mut impl Host,
    ) -> Linked<Handle> {
        let first = self.variable_name(stack.pop_index()?)?;
        let variable = match scope {
            Scope::Member => Variable::OfObject(first, self.variable_name(stack.pop_index()?)?),
            Scope::Script => Variable::OfScript(first, self.variable_name(stack.pop_index()?)?),
            Scope::Global | Scope::Local => Variable::Global(first),
        };
        Ok(host.bind_variable(variable, ty))
    }

    /// Whether the call that `word` makes has a reference, and the string at `index` would make that empty.
    pub(super) fn is_empty_reference(&self, word: Word, index: usize) -> bool {
        self.functions[&word.opcode].takes_reference_with(word.opcode)
            && self.strings.get(index).is_some_and(|id| id.is_empty())
    }

    pub(super) fn call(&self, word: Word, stack: &mut impl Stack, host: &mut impl Host) -> Linked<CallSite> {
        let function = &self.functions[&word.opcode];
        let mut reference = None;
        if function.takes_reference_with(word.opcode) {
            reference = Some(self.id(stack.pop_string()?, host)?);
        }
        let given = function.passed().take(function.required_count() + word.a as usize);
        let arguments =
            given.map(|parameter| self.parameter(parameter.input, stack, host)).collect::<Linked<_>>()?;
        Ok(CallSite {
            function: host.bind_function(&function.name),
            reference,
            arguments,
            result: function.result,
        })
    }

    /// For [`Op::Message`], [`Op::Report`] and [`Op::Compose`].
    pub(super) fn message(
        &self,
        op: Op,
        buttons: u32,
        stack: &mut impl Stack,
        host: &mut impl Host,
    ) -> Linked<MessageSite> {
        let index = stack.pop_index()?;
        let text = self.string(index)?;
        let format = self.formats[index].get_or_init(|| parse_format(text)).clone()?;
        let mut buttons: Box<[_]> =
            (0..buttons).map(|_| self.text(stack.pop_string()?)).collect::<Linked<_>>()?;
        buttons.reverse();
        let inputs =
            format.parts.iter().map(|(_, placeholder)| placeholder.kind().map_or(Input::Text, Input::Number));
        let values = inputs.map(|input| self.parameter(input, stack, host)).collect::<Linked<_>>()?;
        Ok(MessageSite { format, values, buttons, is_report: op == Op::Report })
    }

    fn parameter(&self, input: Input, stack: &mut impl Stack, host: &mut impl Host) -> Linked<Parameter> {
        Ok(match input {
            Input::Number(kind) => Parameter::Number(kind, stack.pop_operand()?),
            Input::Id => Parameter::Id(self.id(stack.pop_string()?, host)?),
            _ => Parameter::Text(self.text(stack.pop_string()?)?),
        })
    }
}

fn parse_format(text: &str) -> Linked<Arc<Format>> {
    let mut format = Format::default();
    for piece in message_format::pieces(text) {
        match piece {
            Piece::Text(text) => format.tail.push_str(text),
            Piece::Placeholder(placeholder) => {
                placeholder.check_limits(format.parts.len()).or_else(malformed)?;
                format.parts.push((std::mem::take(&mut format.tail), placeholder));
            }
        }
    }
    Ok(Arc::new(format))
}

/// `what` is what the table holds.
pub(super) fn entry<'a, T>(table: &'a [T], index: usize, what: &str) -> Linked<&'a T> {
    match table.get(index) {
        Some(entry) => Ok(entry),
        None => malformed(missing(what, index)),
    }
}

pub(super) fn missing(what: &str, index: usize) -> String {
    format!("there is no {what} {index}")
}

pub(super) fn malformed<T>(reason: impl Into<String>) -> Linked<T> {
    Err(Unlinkable::Malformed(reason.into()))
}
