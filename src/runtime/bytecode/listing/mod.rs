//! The disassembler.

mod notes;

use std::collections::BTreeSet;
use std::fmt;

use super::{Bytecode, Instruction, Op, Symbols, Word};
use crate::base::function::Functions;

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
        let notes = notes::for_each_word(self, &code);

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
}
