//! The disassembler.

use std::collections::BTreeSet;
use std::fmt;

use super::{Action, BoundsCheck, Bytecode, Instruction, Op, Scope, Symbols, Word};
use crate::base::function::{Functions, Input};
use crate::base::message_format;
use crate::base::value::Type;

/// A listing for people: offset, word, label, mnemonic, and what a pushed number stands for.
pub(crate) struct Listing<'a> {
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) symbols: Option<&'a Symbols>,
    pub(crate) functions: &'a Functions,
}

/// One word of a listing.
pub(crate) struct ListedWord {
    pub(crate) bits: u32,
    /// If a jump goes here.
    pub(crate) label: Option<String>,
    pub(crate) text: String,
    pub(crate) note: Option<String>,
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (words, end) = self.words();
        for (offset, ListedWord { bits, label, text, note }) in words.into_iter().enumerate() {
            let here = label.map(|label| label + ":").unwrap_or_default();
            match note {
                Some(note) => writeln!(f, "{offset:04}  {bits:08x}  {here:4} {text:20}; {note}")?,
                None => writeln!(f, "{offset:04}  {bits:08x}  {here:4} {text}")?,
            }
        }
        if let Some(end) = end {
            writeln!(f, "{:04}{:12}{end}:", self.bytecode.code.len(), "")?;
        }
        self.write_pools(f)
    }
}

impl Listing<'_> {
    /// Also gives the label of the place after the last word, if a jump goes there.
    pub(crate) fn words(&self) -> (Vec<ListedWord>, Option<String>) {
        let code: Vec<_> =
            self.bytecode.code.iter().map(|&bits| self.bytecode.revision.decode(bits)).collect();
        let target = |offset: usize| match code[offset] {
            Some(jump @ Instruction::Core(Op::JumpAhead | Op::JumpBack, _)) => {
                jump.target(offset).filter(|&target| target <= code.len())
            }
            _ => None,
        };
        let labels: Vec<_> =
            (0..code.len()).filter_map(target).collect::<BTreeSet<_>>().into_iter().collect();
        let label = |offset: usize| labels.binary_search(&offset).ok().map(|index| format!("L{}", index + 1));
        let notes = self.notes(&code);

        let mut words = Vec::new();
        for (offset, (&bits, note)) in self.bytecode.code.iter().zip(notes).enumerate() {
            let text = match code[offset] {
                None => format!(".word {bits:#010x}"),
                Some(Instruction::Core(op @ (Op::Push | Op::Message | Op::JumpAhead | Op::JumpBack), a)) => {
                    format!("{} {}", op.mnemonic(), target(offset).and_then(label).unwrap_or(a.to_string()))
                }
                Some(Instruction::Core(op, _)) => op.mnemonic().to_owned(),
                Some(Instruction::Extension(word)) => self.extension(word),
            };
            words.push(ListedWord { bits, label: label(offset), text, note });
        }
        (words, label(code.len()))
    }

    /// Up to three empty strings at the end of the pool are the padding, which assembling puts back.
    pub(crate) fn strings(&self) -> Vec<&str> {
        let mut strings: Vec<_> = self.bytecode.strings().collect();
        let padding = strings.iter().rev().take(3).take_while(|string| string.is_empty()).count();
        strings.truncate(strings.len() - padding);
        strings
    }

    /// By name, if that leads back to this very word.
    fn extension(&self, Word { opcode, a, b }: Word) -> String {
        let function = self.functions.with_opcode(opcode).filter(|function| {
            b == 0
                && crate::base::name::spelling(&function.name) == function.name
                && self.functions.named(&function.name) == Some(function)
        });
        let optional = if a > 0 { format!(" +{a}") } else { String::new() };
        match function {
            Some(function) if !function.takes_reference_with(opcode) => {
                format!("call {}{optional}", function.name)
            }
            Some(function) => format!("call.on {}{optional}", function.name),
            None => format!("op {opcode} {a} {b}").trim_end_matches(" 0").to_owned(),
        }
    }

    fn write_pools(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for int in &self.bytecode.ints {
            writeln!(f, ".int {int}")?;
        }
        for &bits in &self.bytecode.floats {
            let float = f32::from_bits(bits);
            if float.is_nan() {
                writeln!(f, ".float {bits:#010x} ; NaN")?;
            } else {
                writeln!(f, ".float {float:?}")?;
            }
        }
        for string in self.strings() {
            // A CI runner would act on `##[`, so that would not be shown as it is.
            let escaped = format!("{string:?}").replace("##", "#\\u{23}");
            writeln!(f, ".string {escaped}")?;
        }
        Ok(())
    }

    /// For each `push`, the literal, the local or the array that the word which pops it takes it for. For the last
    /// word of a bounds check, what it checks.
    fn notes(&self, code: &[Option<Instruction>]) -> Vec<Option<String>> {
        let strings: Vec<_> = self.bytecode.strings().collect();
        let names = LocalNames(self.symbols.map(|it| Type::ALL.map(|ty| it.locals_of(ty).collect())));
        // A word that is no instruction is no part of a check, and neither is a `return`.
        let known = Vec::from_iter(code.iter().map(|word| word.unwrap_or(Instruction::Core(Op::Return, 0))));
        let check_before = |end: usize| BoundsCheck::starting(&known[end.checked_sub(BoundsCheck::WORDS)?..]);
        let mut notes = vec![None; code.len()];
        let mut stack: Vec<Option<Pushed>> = Vec::new();
        for (offset, instruction) in code.iter().enumerate() {
            let Some(instruction) = *instruction else { continue };
            let top = stack.last().copied().flatten();
            let format = top.and_then(|pushed| strings.get(pushed.index));
            for role in self.roles(instruction, format.copied().unwrap_or_default()) {
                let Some(Pushed { at, index, elements }) = stack.pop().flatten() else { continue };
                notes[at] = match (role, elements) {
                    (Role::Local(ty), Some(length)) => names.array(ty, index, length),
                    (Role::Value, _) | (_, Some(_)) => None,
                    (Role::Local(ty), None) => names.local(ty, index).map(str::to_owned),
                    (Role::String, None) => strings.get(index).map(|string| format!("{string:?}")),
                    (Role::Int, None) => self.bytecode.ints.get(index).map(i32::to_string),
                    (Role::Float, None) => {
                        self.bytecode.floats.get(index).map(|&bits| format!("{:?}", f32::from_bits(bits)))
                    }
                };
            }
            if let Some(BoundsCheck { ty, local, count, .. }) = check_before(offset + 1) {
                let index =
                    names.local(ty, local as usize).filter(|&name| name != UNNAMED).unwrap_or("index");
                notes[offset] = Some(format!("faults unless 0 <= {index} < {count}"));
            }
            match (instruction, top) {
                (Instruction::Core(Op::Push, value), _) => {
                    stack.push(Some(Pushed { at: offset, index: value as usize, elements: None }));
                }
                (Instruction::Core(Op::AddInt, _), Some(first)) if first.at + 1 == offset => {
                    stack.push(
                        check_before(first.at)
                            .map(|it| Pushed { elements: Some(it.count as usize), ..first }),
                    );
                }
                _ => stack.extend(std::iter::repeat_n(None, instruction.stack_effect(self.functions).1)),
            }
        }
        notes
    }

    /// What an instruction pops, from the top down. `format` is the string that the top would stand for.
    fn roles(&self, instruction: Instruction, format: &str) -> Vec<Role> {
        let string_if = |is_text: bool| if is_text { Role::String } else { Role::Value };
        let address = |scope, ty| match scope {
            Scope::Local => vec![Role::Local(ty)],
            Scope::Global => vec![Role::String],
            Scope::Member | Scope::Script => vec![Role::String; 2],
        };
        let (pops, _) = instruction.stack_effect(self.functions);
        match instruction {
            Instruction::Core(Op::IntLiteral, _) => vec![Role::Int],
            Instruction::Core(Op::FloatLiteral, _) => vec![Role::Float],
            Instruction::Core(Op::Message | Op::Report | Op::Compose, _) => {
                let values = message_format::placeholders(format)
                    .map(|placeholder| string_if(placeholder.kind().is_none()));
                std::iter::repeat_n(Role::String, pops).chain(values).collect()
            }
            Instruction::Core(op, _) => match op.action() {
                Some(Action::Load(scope, ty)) => address(scope, ty),
                Some(Action::Store(scope, ty)) => [vec![Role::Value], address(scope, ty)].concat(),
                _ => vec![Role::Value; pops],
            },
            Instruction::Extension(word) => {
                let Some(function) = self.functions.with_opcode(word.opcode) else { return Vec::new() };
                let mut roles = Vec::new();
                let has_reference = function.takes_reference_with(word.opcode);
                if has_reference {
                    roles.push(Role::String);
                }
                for parameter in function.passed() {
                    roles.push(string_if(!matches!(parameter.input, Input::Number(_))));
                }
                roles.truncate(pops);
                roles
            }
        }
    }
}

/// What an instruction takes a popped value for: the number itself, or an index into a pool or the locals.
#[derive(Clone, Copy)]
enum Role {
    Value,
    String,
    Int,
    Float,
    Local(Type),
}

/// A value on the stack that a `push` made.
#[derive(Clone, Copy)]
struct Pushed {
    /// The offset and the argument of the `push`.
    at: usize,
    index: usize,
    /// If a checked index has been added to it, the limit of that.
    elements: Option<usize>,
}

const UNNAMED: &str = "(unnamed)";

/// The names of each type's locals, if there is a side file.
struct LocalNames<'a>(Option<[Vec<&'a str>; 3]>);

impl LocalNames<'_> {
    fn local(&self, ty: Type, index: usize) -> Option<&str> {
        Some(self.0.as_ref()?[ty as usize].get(index).unwrap_or(&UNNAMED))
    }

    fn array(&self, ty: Type, first: usize, length: usize) -> Option<String> {
        let last = first + length.checked_sub(1)?;
        Some(match (self.local(ty, first), self.local(ty, last)) {
            (Some(UNNAMED), _) => "a constant array".to_owned(),
            (Some(first), Some(last)) => format!("{first} to {last}"),
            _ => format!("{ty}s {first} to {last}"),
        })
    }
}
