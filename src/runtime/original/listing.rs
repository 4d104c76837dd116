//! Stored code as text, for `scrib dis --target original`.

use super::reader::{self, Operand, Statement};
use super::{KEYWORDS, Program, SET, Slot, TYPE_LETTERS, functions};

/// A line for each statement, and a last one for any damage. `decode` reads text in the plugin's code page.
pub(crate) fn listing(program: &Program, decode: &dyn Fn(&[u8]) -> String) -> String {
    let names = program.names.split(|&byte| byte == 0).collect();
    let lister = Lister { counts: program.counts, names, decode };
    let reading = reader::read(&program.code);
    let mut text = String::new();
    for statement in &reading.statements {
        text += &format!("{:5}  {}\n", statement.offset, lister.statement(statement));
    }
    if let Some((offset, damage)) = reading.damage {
        text += &format!("{offset:5}  ; {damage}\n");
    }
    text
}

struct Lister<'a> {
    counts: [u32; 3],
    names: Vec<&'a [u8]>,
    decode: &'a dyn Fn(&[u8]) -> String,
}

impl Lister<'_> {
    fn statement(&self, statement: &Statement) -> String {
        let keyword = KEYWORDS.iter().find(|(_, opcode)| *opcode == statement.opcode).map(|(name, _)| *name);
        let function = functions::with_opcode(statement.opcode).map(|function| function.name);
        let mut line = statement.reference.map(|id| self.quoted(id) + "->").unwrap_or_default();
        line += keyword.or(function).unwrap_or_default();
        for (position, operand) in statement.operands.iter().enumerate() {
            line += if statement.opcode == SET && position == 1 { " to " } else { " " };
            line += &self.operand(*operand);
        }
        if let Some(count) = statement.count {
            line += &format!("  ; block of {count}");
        }
        line
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Local(slot) => match self.name_of(slot) {
                Some(name) => format!("{}:{}", slot_text(slot), (self.decode)(name).escape_debug()),
                None => slot_text(slot),
            },
            Operand::Global(name) => format!("global:{}", (self.decode)(name).escape_debug()),
            Operand::Member { owner, slot } => format!("{}.{}", self.quoted(owner), slot_text(slot)),
            Operand::Unresolved => "<unresolved>".to_owned(),
            Operand::Function(function) => function.name.to_owned(),
            Operand::Text(text) => self.quoted(text),
            Operand::Integer(number) => number.to_string(),
            Operand::Float(number) => format!("{number:?}"),
            Operand::Written(text) => text.escape_ascii().to_string(),
            Operand::IdleReset(flag) => format!("reset:{flag}"),
        }
    }

    fn quoted(&self, text: &[u8]) -> String {
        format!("{:?}", (self.decode)(text))
    }

    fn name_of(&self, slot: Slot) -> Option<&[u8]> {
        /// A longer name is left out, or a small file could repeat it into a huge listing.
        const LONGEST: usize = 255;
        let ty = TYPE_LETTERS.iter().position(|&letter| letter == slot.letter)?;
        let index = u32::from(slot.position).checked_sub(1).filter(|&index| index < self.counts[ty])?;
        let earlier: u64 = self.counts[..ty].iter().map(|&count| u64::from(count)).sum();
        let name = self.names.get(usize::try_from(earlier + u64::from(index)).ok()?)?;
        (1..=LONGEST).contains(&name.len()).then_some(name)
    }
}

fn slot_text(slot: Slot) -> String {
    format!("{}{}", slot.letter.escape_ascii(), slot.position)
}
