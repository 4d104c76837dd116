//! Reads a listing, as `scrib dis` prints it or as a person writes it, back into bytecode.

mod fields;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::function::Functions;
use crate::base::name;
use crate::base::opcode::{Opcode, Segment};
use crate::base::source::{Source, Span};
use crate::runtime::bytecode::{Bytecode, Op, Revision, Word};
use fields::{Field, Line};

type Parsed<T = ()> = Result<T, Box<Diagnostic>>;

fn malformed<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(codes::MALFORMED_LISTING.at(span, message).into())
}

/// It does not verify the code, so that any file can be taken apart and put together again.
pub(crate) fn assemble(
    source: &Source,
    revision: Revision,
    functions: &Functions,
) -> Result<Bytecode, Vec<Diagnostic>> {
    let mut assembler = Assembler {
        revision,
        functions,
        code: Vec::new(),
        pools: Default::default(),
        labels: HashMap::new(),
        jumps: Vec::new(),
    };
    let mut diagnostics = Diagnostics::default();
    let mut lines = Vec::new();
    for text in source.text().lines() {
        match Line::split(text, source) {
            Ok(line) => lines.push(line),
            Err(error) => diagnostics.push(*error),
        }
    }
    // The pools come first wherever they stand, since an inline literal goes after what they list.
    let (pools, code): (Vec<_>, Vec<_>) = lines.into_iter().partition(Line::is_pool_entry);
    for line in pools.into_iter().chain(code) {
        if let Err(error) = assembler.line(line) {
            diagnostics.push(*error);
        }
    }
    for jump in std::mem::take(&mut assembler.jumps) {
        if let Err(error) = assembler.patch(jump) {
            diagnostics.push(*error);
        }
    }
    if diagnostics.has_errors() {
        return Err(diagnostics.into_sorted());
    }
    let Pools { ints, floats, strings } = assembler.pools;
    let mut bytecode = Bytecode::new(
        assembler.code,
        ints.entries,
        floats.entries,
        strings.entries.iter().map(String::as_str),
    );
    bytecode.revision = revision;
    Ok(bytecode)
}

const POOLS: [&str; 3] = [".int", ".float", ".string"];

/// It may hold a value twice, if the listing says so.
struct Pool<T> {
    entries: Vec<T>,
    first: HashMap<T, u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Pool { entries: Vec::new(), first: HashMap::new() }
    }
}

impl<T: Clone + Eq + std::hash::Hash> Pool<T> {
    fn append(&mut self, value: T) -> u32 {
        self.entries.push(value.clone());
        *self.first.entry(value).or_insert(self.entries.len() as u32 - 1)
    }

    fn index_of(&mut self, value: T) -> u32 {
        self.first.get(&value).copied().unwrap_or_else(|| self.append(value))
    }
}

#[derive(Default)]
struct Pools {
    ints: Pool<i32>,
    floats: Pool<u32>,
    strings: Pool<String>,
}

struct Assembler<'a> {
    revision: Revision,
    functions: &'a Functions,
    code: Vec<u32>,
    pools: Pools,
    labels: HashMap<&'a str, usize>,
    jumps: Vec<PendingJump<'a>>,
}

/// A jump to a label, whose distance is filled in once all the labels are known.
struct PendingJump<'a> {
    from: usize,
    op: Op,
    label: Field<'a>,
}

impl<'a> Assembler<'a> {
    fn line(&mut self, Line { label, fields }: Line<'a>) -> Parsed {
        if let Some(label) = label
            && self.labels.insert(label.text, self.code.len()).is_some()
        {
            return malformed(label.span, format!("the label `{}` is defined twice", label.text));
        }
        let Some((&first, rest)) = fields.split_first() else { return Ok(()) };
        let span = first.span.to(rest.last().map_or(first.span, |last| last.span));
        match (first.text, rest) {
            (".int", [value]) => {
                self.pools.ints.append(value.int()?);
            }
            (".float", [value]) => {
                self.pools.floats.append(value.float_bits()?);
            }
            (".string", [value]) => {
                self.pools.strings.append(value.string()?);
            }
            (".word", [bits]) => self.code.push(bits.number()?),
            ("op", [opcode, arguments @ ..]) if arguments.len() <= 2 => {
                let [a, b] = [0, 1].map(|at| arguments.get(at).map_or(Ok(0), Field::number));
                let bits = self.encode(Word { opcode: opcode_of(*opcode)?, a: a?, b: b? }, span)?;
                self.code.push(bits);
            }
            ("call" | "call.on", [name, optional @ ..]) if optional.len() <= 1 => {
                let opcode = self.function(*name, first.text == "call.on")?;
                self.emit(opcode, optional.first().map_or(Ok(0), Field::number)?, span)?;
            }
            (".int" | ".float" | ".string" | ".word" | "op" | "call" | "call.on", _) => {
                return malformed(span, format!("`{}` has the wrong number of operands", first.text));
            }
            _ => self.operation(first, rest, span)?,
        }
        Ok(())
    }

    fn operation(&mut self, mnemonic: Field<'a>, operands: &[Field<'a>], span: Span) -> Parsed {
        let Some(&op) = Op::ALL.iter().find(|op| op.mnemonic().eq_ignore_ascii_case(mnemonic.text)) else {
            let similar = name::nearest(
                mnemonic.text,
                Op::ALL.iter().map(|op| op.mnemonic()).chain(POOLS).chain(["call", "call.on"]),
            );
            let unknown = codes::MALFORMED_LISTING
                .at(mnemonic.span, format!("there is no instruction `{}`", mnemonic.text));
            return Err(unknown.suggesting(similar).into());
        };
        match (op, operands) {
            (Op::Push, [value]) => self.push(*value, span),
            (Op::JumpAhead | Op::JumpBack, [label]) if label.number().is_err() => {
                let from = self.code.len();
                self.emit(op.opcode(), 0, span)?;
                self.jumps.push(PendingJump { from, op, label: *label });
                Ok(())
            }
            (Op::JumpAhead | Op::JumpBack | Op::Message, [number]) => {
                self.emit(op.opcode(), number.number()?, span)
            }
            (Op::Push | Op::JumpAhead | Op::JumpBack, _) | (Op::Message, [_, ..]) => {
                malformed(span, format!("`{}` takes one operand", mnemonic.text))
            }
            (_, []) => self.emit(op.opcode(), 0, span),
            _ => malformed(span, format!("`{}` takes its operands from the stack", mnemonic.text)),
        }
    }

    /// What does not fit the word goes into a pool. A number is fetched from there; a string stays its index.
    fn push(&mut self, value: Field, span: Span) -> Parsed {
        let (index, fetch) = match value.int() {
            _ if value.text.starts_with('"') => (self.pools.strings.index_of(value.string()?), None),
            Ok(small @ 0..) if small as u32 <= Segment::S0.max_argument() => (small as u32, None),
            Ok(int) => (self.pools.ints.index_of(int), Some(Op::IntLiteral)),
            Err(_) if value.text.contains(['.', 'N', 'n']) => {
                (self.pools.floats.index_of(value.float_bits()?), Some(Op::FloatLiteral))
            }
            Err(error) => return Err(error),
        };
        self.emit(Op::Push.opcode(), index, span)?;
        if let Some(op) = fetch {
            self.emit(op.opcode(), 0, span)?;
        }
        Ok(())
    }

    fn function(&self, name: Field, with_reference: bool) -> Parsed<Opcode> {
        let Some(function) = self.functions.named(name.text) else {
            let unknown =
                codes::MALFORMED_LISTING.at(name.span, format!("there is no function `{}`", name.text));
            return Err(unknown.suggesting(name::nearest(name.text, self.functions.names())).into());
        };
        if !with_reference {
            return Ok(function.opcode);
        }
        match function.opcode_with_reference {
            Some(opcode) => Ok(opcode),
            None => malformed(name.span, format!("`{}` takes no reference", function.name)),
        }
    }

    fn encode(&self, word: Word, span: Span) -> Parsed<u32> {
        let Some(bits) = self.revision.join(word) else {
            let segment = word.opcode.segment as u8;
            return malformed(
                span,
                format!("this does not fit a word of segment {segment} in {}", self.revision),
            );
        };
        Ok(bits)
    }

    fn emit(&mut self, opcode: Opcode, a: u32, span: Span) -> Parsed {
        let needed = Revision::needed_for(opcode);
        if needed > self.revision {
            return malformed(span, format!("this needs {needed}"));
        }
        let bits = self.encode(Word { opcode, a, b: 0 }, span)?;
        self.code.push(bits);
        Ok(())
    }

    /// A plain `jump` goes either way.
    fn patch(&mut self, PendingJump { from, op, label }: PendingJump) -> Parsed {
        let Some(&to) = self.labels.get(label.text) else {
            return malformed(label.span, format!("there is no label `{}`", label.text));
        };
        if op == Op::JumpBack && to > from {
            return malformed(label.span, format!("`{}` is ahead of this `jump.back`", label.text));
        }
        let op = if to < from { Op::JumpBack } else { op };
        let word = Word { opcode: op.opcode(), a: to.abs_diff(from) as u32, b: 0 };
        self.code[from] = self.encode(word, label.span)?;
        Ok(())
    }
}

/// `SEGMENT:NUMBER`
fn opcode_of(field: Field) -> Parsed<Opcode> {
    if let Some((segment, number)) = field.text.split_once(':')
        && let Ok(segment) = segment.parse::<usize>()
        && let Some(&segment) = Segment::ALL.get(segment)
        && let Ok(number) = (Field { text: number, ..field }).number()
    {
        return Ok(Opcode { segment, number });
    }
    malformed(field.span, "an opcode is a segment from 0 to 5, a colon and a number")
}
