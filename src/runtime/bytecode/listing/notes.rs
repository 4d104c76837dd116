//! The notes beside a listing's words. A pushed number means nothing until it is popped, so this follows the stack
//! from the first word to the last.

use std::borrow::Cow;

use super::Listing;
use crate::base::diagnostic::abridged;
use crate::base::function::Input;
use crate::base::value::Type;
use crate::base::{limits, message_format};
use crate::runtime::bytecode::{Action, BoundsCheck, Instruction, Op, Scope, Word};

const UNNAMED: &str = "(unnamed)";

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

/// For each `push`, the literal, the local or the array that the word which pops it takes it for. For the last
/// word of a bounds check, what it checks.
pub(super) fn for_each_word(listing: &Listing, code: &[Option<Instruction>]) -> Vec<Option<String>> {
    let annotator = Annotator::new(listing);
    // A word that is no instruction is no part of a check, and neither is a `return`.
    let known = Vec::from_iter(code.iter().map(|word| word.unwrap_or(Instruction::Core(Op::Return, 0))));
    let check_before = |end: usize| BoundsCheck::starting(&known[end.checked_sub(BoundsCheck::WORDS)?..]);

    let mut notes = vec![None; code.len()];
    let mut stack: Vec<Option<Pushed>> = Vec::new();
    for (offset, instruction) in code.iter().enumerate() {
        let Some(instruction) = *instruction else { continue };
        let top = stack.last().copied().flatten();
        for role in annotator.roles(instruction, top) {
            if let Some(pushed) = stack.pop().flatten() {
                notes[pushed.at] = annotator.meaning(pushed, role);
            }
        }
        if let Some(check) = check_before(offset + 1) {
            notes[offset] = Some(annotator.condition(check));
        }
        match (instruction, top) {
            (Instruction::Core(Op::Push, value), _) => {
                stack.push(Some(Pushed { at: offset, index: value as usize, elements: None }));
            }
            (Instruction::Core(Op::AddInt, _), Some(first)) if first.at + 1 == offset => {
                let check = check_before(first.at);
                stack.push(check.map(|check| Pushed { elements: Some(check.count as usize), ..first }));
            }
            _ => {
                let (_, pushes) = instruction.stack_effect(listing.functions);
                stack.resize(stack.len() + pushes, None);
            }
        }
    }
    notes
}

struct Annotator<'a> {
    listing: &'a Listing<'a>,
    strings: Vec<&'a str>,
    /// For each string, the roles of the values that it takes if it is a format.
    format_values: Vec<Vec<Role>>,
    /// The names of each type's locals, if there is a side file.
    locals: Option<[Vec<&'a str>; 3]>,
}

impl<'a> Annotator<'a> {
    fn new(listing: &'a Listing<'a>) -> Annotator<'a> {
        let strings = Vec::from_iter(listing.bytecode.strings());
        Annotator {
            listing,
            format_values: strings.iter().copied().map(roles_in_format).collect(),
            strings,
            locals: listing.symbols.map(|symbols| Type::ALL.map(|ty| symbols.locals_of(ty).collect())),
        }
    }

    /// What an instruction pops, from the top down.
    fn roles(&self, instruction: Instruction, top: Option<Pushed>) -> Vec<Role> {
        let (pops, _) = instruction.stack_effect(self.listing.functions);
        match instruction {
            Instruction::Core(Op::IntLiteral, _) => vec![Role::Int],
            Instruction::Core(Op::FloatLiteral, _) => vec![Role::Float],
            Instruction::Core(Op::Message | Op::Report | Op::Compose, _) => {
                let mut roles = vec![Role::String; pops];
                if let Some(values) = top.and_then(|format| self.format_values.get(format.index)) {
                    roles.extend(values);
                }
                roles
            }
            Instruction::Core(op, _) => match op.action() {
                Some(Action::Load(scope, ty)) => roles_in_address(scope, ty),
                Some(Action::Store(scope, ty)) => [vec![Role::Value], roles_in_address(scope, ty)].concat(),
                _ => vec![Role::Value; pops],
            },
            Instruction::Extension(word) => self.roles_in_call(word, pops),
        }
    }

    fn roles_in_call(&self, word: Word, pops: usize) -> Vec<Role> {
        let Some(function) = self.listing.functions.with_opcode(word.opcode) else { return Vec::new() };
        let mut roles = Vec::new();
        if function.takes_reference_with(word.opcode) {
            roles.push(Role::String);
        }
        for parameter in function.passed() {
            roles.push(if let Input::Number(_) = parameter.input { Role::Value } else { Role::String });
        }
        roles.truncate(pops);
        roles
    }

    fn meaning(&self, Pushed { index, elements, .. }: Pushed, role: Role) -> Option<String> {
        let bytecode = self.listing.bytecode;
        match (role, elements) {
            (Role::Local(ty), Some(length)) => self.array(ty, index, length),
            (Role::Value, _) | (_, Some(_)) => None,
            (Role::Local(ty), None) => self.local(ty, index).map(Cow::into_owned),
            (Role::String, None) => {
                Some(format!("{:?}", abridged(self.strings.get(index)?, limits::QUOTED_BYTES)))
            }
            (Role::Int, None) => Some(bytecode.ints.get(index)?.to_string()),
            (Role::Float, None) => Some(format!("{:?}", f32::from_bits(*bytecode.floats.get(index)?))),
        }
    }

    fn condition(&self, BoundsCheck { ty, local, count, .. }: BoundsCheck) -> String {
        let name = self.local(ty, local as usize).filter(|name| name != UNNAMED);
        format!("faults unless 0 <= {} < {count}", name.as_deref().unwrap_or("index"))
    }

    fn local(&self, ty: Type, index: usize) -> Option<Cow<'a, str>> {
        let name = self.locals.as_ref()?[ty as usize].get(index).copied().unwrap_or(UNNAMED);
        Some(abridged(name, limits::QUOTED_BYTES))
    }

    fn array(&self, ty: Type, first: usize, length: usize) -> Option<String> {
        let last = first + length.checked_sub(1)?;
        Some(match (self.local(ty, first), self.local(ty, last)) {
            (Some(first), _) if first == UNNAMED => "a constant array".to_owned(),
            (Some(first), Some(last)) => format!("{first} to {last}"),
            _ => format!("{ty}s {first} to {last}"),
        })
    }
}

fn roles_in_format(format: &str) -> Vec<Role> {
    let placeholders = message_format::placeholders(format).take(limits::MESSAGE_VALUES);
    placeholders
        .map(|placeholder| if placeholder.kind().is_some() { Role::Value } else { Role::String })
        .collect()
}

fn roles_in_address(scope: Scope, ty: Type) -> Vec<Role> {
    match scope {
        Scope::Local => vec![Role::Local(ty)],
        Scope::Global => vec![Role::String],
        Scope::Member | Scope::Script => vec![Role::String; 2],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::function::Functions;
    use crate::runtime::bytecode::{Bytecode, Symbols};

    #[test]
    fn a_long_text_or_name_is_not_repeated_whole() {
        let long = "é".repeat(limits::QUOTED_BYTES);
        let bytecode = Bytecode::new(Vec::new(), Vec::new(), Vec::new(), [long.as_str()].into_iter());
        let symbols = Symbols { locals: vec![(Type::Long, long)], ..Symbols::default() };
        let listing =
            Listing { bytecode: &bytecode, symbols: Some(&symbols), functions: &Functions::default() };
        let code =
            [Op::Push, Op::Report, Op::Push, Op::LoadLocalLong].map(|op| Some(Instruction::Core(op, 0)));
        let shown = "é".repeat(limits::QUOTED_BYTES / 2) + "…";
        assert_eq!(for_each_word(&listing, &code), [Some(format!("\"{shown}\"")), None, Some(shown), None]);
    }
}
