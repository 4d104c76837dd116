//! Checks what can be known of code without running it.

use super::{Bytecode, FormatError, Instruction, Op, Revision};
use crate::base::function::{Functions, automatic_opcode};

/// Code in which every word has a meaning and every jump a target.
#[derive(Clone, Debug)]
pub(crate) struct Verified {
    pub(crate) code: Vec<Instruction>,
}

pub(crate) fn verify(bytecode: &Bytecode, functions: &Functions) -> Result<Verified, FormatError> {
    let mut code = Vec::with_capacity(bytecode.code.len());
    for (offset, &bits) in bytecode.code.iter().enumerate() {
        let refusal = |reason| FormatError::at_word(offset, reason);
        let instruction = check_word(bits, bytecode.revision, functions)
            .map_err(|reason| refusal(lost_function(bits, bytecode, functions).unwrap_or(reason)))?;
        code.push(check_jump(instruction, offset, bytecode.code.len()).map_err(refusal)?);
    }
    check_stack(&code, functions)?;
    Ok(Verified { code })
}

/// Names the function that a word was compiled to call, if its opcode is automatic. The pool then holds its link name.
fn lost_function(bits: u32, bytecode: &Bytecode, functions: &Functions) -> Option<String> {
    let opcode = bytecode.revision.split(bits)?.opcode;
    let called = bytecode.strings().find(|text| text.contains('(') && automatic_opcode(text) == opcode)?;
    Some(match functions.named(called.split('(').next()?) {
        Some(now) if now.link_name() == called => {
            format!("it calls `{called}`, which now has an opcode of its own; compile it again")
        }
        Some(now) => format!("it calls `{called}`, but that is now `{}`; compile it again", now.link_name()),
        None => format!("it calls `{called}`, which the game does not declare"),
    })
}

pub(crate) fn check_word(
    bits: u32,
    revision: Revision,
    functions: &Functions,
) -> Result<Instruction, String> {
    let instruction = revision.decode(bits).ok_or_else(|| match revision {
        Revision::Third => format!("{bits:#010x} is not an instruction"),
        earlier => format!("{bits:#010x} is not an instruction of {earlier}"),
    })?;
    let Instruction::Extension(word) = instruction else { return Ok(instruction) };
    match functions.with_opcode(word.opcode) {
        None => Err(format!("no function has the opcode {}", word.opcode)),
        Some(function) if function.required_count() + word.a as usize > function.passed().count() => {
            Err(format!("`{}` does not have {} optional parameters", function.name, word.a))
        }
        Some(_) => Ok(instruction),
    }
}

/// Gives the instruction back, with a jump past the end shortened to go just there.
fn check_jump(instruction: Instruction, offset: usize, length: usize) -> Result<Instruction, String> {
    match instruction {
        Instruction::Core(Op::JumpAhead | Op::JumpBack, 0) => Err("a jump has a distance of 0".to_owned()),
        Instruction::Core(Op::JumpBack, distance) if distance as usize > offset => {
            Err("a jump goes before the start of the code".to_owned())
        }
        // Running past the last word ends the run, however far past.
        Instruction::Core(Op::JumpAhead, distance) => {
            Ok(Instruction::Core(Op::JumpAhead, (distance as usize).min(length - offset) as u32))
        }
        other => Ok(other),
    }
}

/// Follows one path to each word, which keeps this linear. The format has no pop, so paths that meet may
/// differ in depth, and a format's values are not counted; the engines catch what that hides.
fn check_stack(code: &[Instruction], functions: &Functions) -> Result<(), FormatError> {
    let mut seen = vec![false; code.len()];
    let mut pending = vec![(0, 0usize)];
    while let Some((offset, depth)) = pending.pop() {
        if offset >= code.len() || seen[offset] {
            continue;
        }
        let instruction = code[offset];
        seen[offset] = true;
        let (pops, pushes) = instruction.stack_effect(functions);
        let Some(left) = depth.checked_sub(pops) else {
            let reason = format!("it takes {pops} from the stack, which holds {depth}");
            return Err(FormatError::at_word(offset, reason));
        };
        let falls_through =
            !matches!(instruction, Instruction::Core(Op::Return | Op::JumpAhead | Op::JumpBack, _));
        if let Some(target) = instruction.target(offset) {
            pending.push((target, left + pushes));
        }
        if falls_through {
            pending.push((offset + 1, left + pushes));
        }
    }
    Ok(())
}

impl Instruction {
    /// Where the jump or skip at `offset` goes.
    pub(crate) fn target(self, offset: usize) -> Option<usize> {
        match self {
            Instruction::Core(Op::JumpAhead, distance) => Some(offset + distance as usize),
            Instruction::Core(Op::JumpBack, distance) => offset.checked_sub(distance as usize),
            Instruction::Core(Op::SkipIfZero | Op::SkipIfNonZero, _) => Some(offset + 2),
            _ => None,
        }
    }

    /// How many values it pops, then pushes, leaving aside a format's values.
    pub(super) fn stack_effect(self, functions: &Functions) -> (usize, usize) {
        match self {
            Instruction::Core(Op::Message, buttons) => (1 + buttons as usize, 0),
            Instruction::Core(op, _) => op.stack_effect(),
            Instruction::Extension(word) => {
                let Some(function) = functions.with_opcode(word.opcode) else { return (0, 0) };
                let reference = usize::from(function.takes_reference_with(word.opcode));
                let pops = reference + function.required_count() + word.a as usize;
                (pops, usize::from(function.result.is_some()))
            }
        }
    }
}
