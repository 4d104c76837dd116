//! The disassembler of the 16-bit machine.

use super::{Argument, Image, Instruction, Operation, Site, decode, unsigned_argument};
use crate::base::diagnostic::abridged;
use crate::base::function::Functions;
use crate::base::limits;
use crate::runtime::bytecode::{self, Revision, Symbols};

/// Offset, word, instruction, and what its argument stands for.
pub(crate) fn listing(image: &Image, symbols: Option<&Symbols>, functions: &Functions) -> String {
    let sites = image.sites.iter().map(|site| describe(site, image, functions)).collect();
    let lister = Lister { image, symbols, sites };
    let mut out = String::new();
    let mut offset = 0;
    while let Some(&word) = image.code.get(offset) {
        let ((text, note), length) = match decode(&image.code, offset) {
            Ok((instruction, length)) => (lister.text_and_note(instruction, word, length), length),
            Err(cause) => ((format!(".word {word:#06x}"), Some(cause)), 1),
        };
        out += &match note {
            Some(note) => format!("{offset:04}  {word:04x}  {text:12}; {note}\n"),
            None => format!("{offset:04}  {word:04x}  {text}\n"),
        };
        offset += length;
    }
    // The notes have shown only the start of these.
    for string in image.strings.iter().filter(|string| string.len() > limits::QUOTED_BYTES) {
        out += &format!("; in full: {string:?}\n");
    }
    out
}

struct Lister<'a> {
    image: &'a Image,
    symbols: Option<&'a Symbols>,
    /// The note for each site.
    sites: Vec<Option<String>>,
}

impl Lister<'_> {
    /// `word` is the first of the instruction's `length` words.
    fn text_and_note(&self, instruction: Instruction, word: u16, length: usize) -> (String, Option<String>) {
        let system_call = || format!("sys {}", unsigned_argument(word));
        match instruction {
            Instruction::Jump(jump, address) if length == 1 => {
                (format!("{} {address:04}", jump.mnemonic()), None)
            }
            Instruction::Jump(_, address) => (system_call(), Some(format!("j {address:04}"))),
            Instruction::Arithmetic(op) => (system_call(), Some(op.mnemonic().to_owned())),
            Instruction::Site(site) => (system_call(), self.sites.get(site).cloned().flatten()),
            Instruction::Plain(operation, _) if operation.argument() == Argument::Unused => {
                (operation.mnemonic().to_owned(), None)
            }
            Instruction::Plain(operation, argument) => {
                (format!("{} {argument}", operation.mnemonic()), self.meaning(operation, argument as usize))
            }
        }
    }

    fn meaning(&self, operation: Operation, index: usize) -> Option<String> {
        let Image { constants, globals, strings, .. } = self.image;
        match operation {
            Operation::PushSignedConstant => Some((*constants.get(index)? as i32).to_string()),
            Operation::PushUnsignedConstant => Some(format!("{:?}", f32::from_bits(*constants.get(index)?))),
            Operation::Load | Operation::Save => {
                let (_, name) = self.symbols?.locals.get(index)?;
                Some(abridged(name, limits::QUOTED_BYTES).into_owned())
            }
            Operation::LoadGlobal | Operation::SaveGlobal => {
                let &(_, name) = globals.get(index)?;
                Some(quoted(strings.get(usize::from(name))?))
            }
            _ => None,
        }
    }
}

/// An operand that comes from the stack is shown as `_`.
fn describe(site: &Site, image: &Image, functions: &Functions) -> Option<String> {
    let name = match Revision::Third.decode(site.word)? {
        bytecode::Instruction::Core(op, _) => op.mnemonic(),
        bytecode::Instruction::Extension(word) => &functions.with_opcode(word.opcode)?.name,
    };
    let mut text = name.to_owned();
    for operand in &site.operands {
        if text.len() > limits::QUOTED_BYTES {
            return Some(text + " …");
        }
        match operand.and_then(|string| image.strings.get(usize::from(string))) {
            Some(string) => text += &format!(" {}", quoted(string)),
            None => text += " _",
        }
    }
    Some(text)
}

fn quoted(text: &str) -> String {
    format!("{:?}", abridged(text, limits::QUOTED_BYTES))
}

#[test]
fn a_long_text_is_not_repeated_whole() {
    let image = Image {
        code: vec![Operation::System.with(super::FIRST_SITE)],
        sites: vec![Site { word: 0xC800_003A, operands: vec![Some(0); 9] }],
        strings: vec!["a".repeat(limits::QUOTED_BYTES + 1)],
        ..Image::default()
    };
    assert_eq!(
        listing(&image, None, &Functions::default()),
        format!(
            "0000  fc40  sys 64      ; report \"{0}…\" …\n; in full: \"{0}a\"\n",
            "a".repeat(limits::QUOTED_BYTES)
        )
    );
}
