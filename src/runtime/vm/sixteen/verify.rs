//! Checks the 16-bit machine's code, and binds its names.

use super::{SixteenCode, Slot, Step};
use crate::base::arithmetic::Comparison;
use crate::base::function::Functions;
use crate::base::limits;
use crate::base::value::Kind;
use crate::runtime::bytecode::{self, Action, Bytecode, FormatError, Revision, Verified};
use crate::runtime::vm::fuel::LoopCosts;
use crate::runtime::vm::instruction::Operand;
use crate::runtime::vm::link::{Linked, Linker, Stack, Unlinkable, entry, malformed, missing};
use crate::runtime::vm::site::{CallSite, Parameter};
use crate::runtime::vm::{Host, Variable};
use crate::runtime::vm16::{self, Image, Instruction, Operation};

/// This machine is about that much slower than the translated word format, and the same fuel should last as long.
const SLOWDOWN: u64 = 8;

/// What `lpal` asks the host to do.
const PALETTE_FUNCTION: &str = "LoadPalette";

pub(super) fn verify(
    image: &Image,
    functions: &Functions,
    host: &mut impl Host,
) -> Result<SixteenCode, FormatError> {
    let decoded = decode_all(&image.code)?;
    let sites = image.sites.iter().enumerate().map(|(number, site)| {
        bytecode::check_word(site.word, Revision::Third, functions)
            .map_err(|cause| FormatError::in_container(format!("site {number}: {cause}")))
    });
    let sites = Verified { code: sites.collect::<Result<_, _>>()? };
    let strings = Bytecode::new(Vec::new(), Vec::new(), Vec::new(), image.strings.iter().map(String::as_str));
    let calls = decoded.iter().map(|decoded| {
        matches!(decoded, Some((Instruction::Site(_) | Instruction::Plain(Operation::LoadPalette, _), _)))
    });
    let verifier = Verifier {
        image,
        linker: Linker::new(&strings, &sites, functions),
        sites,
        loop_costs: LoopCosts::of_words(calls),
    };

    let slots = verifier.follow_paths(&decoded, host)?;
    Ok(SixteenCode { slots, fields: image.fields.into() })
}

/// For each word: the instruction that starts there, if one does, and its length.
type Decoded = Vec<Option<(Instruction, usize)>>;

fn decode_all(code: &[u16]) -> Result<Decoded, FormatError> {
    let mut decoded = vec![None; code.len()];
    let mut offset = 0;
    while offset < code.len() {
        let (instruction, length) =
            vm16::decode(code, offset).map_err(|cause| FormatError::at_word(offset, cause))?;
        decoded[offset] = Some((instruction, length));
        offset += length;
    }
    Ok(decoded)
}

/// Control passes from one word to another, with `depth` values on the stack.
struct Edge {
    from: usize,
    to: usize,
    depth: usize,
}

struct Verifier<'a> {
    image: &'a Image,
    sites: Verified,
    linker: Linker,
    loop_costs: LoopCosts,
}

/// A site's operands, with those that are not its own taken from the machine's stack.
struct Operands<'a> {
    listed: std::slice::Iter<'a, Option<u16>>,
    depth: usize,
}

impl Stack for Operands<'_> {
    fn pop_operand(&mut self) -> Linked<Operand> {
        match self.listed.next() {
            Some(&Some(string)) => Ok(Operand::Constant(string.into())),
            Some(None) => {
                self.depth = depth_after(self.depth, (1, 0))?;
                Ok(Operand::Register(super::on_stack(self.depth)))
            }
            None => malformed("its site lists too few operands"),
        }
    }
}

fn depth_after(depth: usize, (pops, pushes): (usize, usize)) -> Linked<usize> {
    match depth.checked_sub(pops).map(|left| left + pushes) {
        None => malformed(format!("it takes {pops} from the stack, which holds {depth}")),
        Some(after) if after > limits::STACK_DEPTH => {
            malformed(format!("the stack would hold more than {} values", limits::STACK_DEPTH))
        }
        Some(after) => Ok(after),
    }
}

impl Verifier<'_> {
    /// Links each instruction that can be reached, and checks that all paths to it agree on the stack's depth.
    fn follow_paths(&self, decoded: &Decoded, host: &mut impl Host) -> Result<Vec<Slot>, FormatError> {
        let mut slots =
            Vec::from_iter(decoded.iter().map(|_| Slot { step: Step::Unreached, depth: 0, length: 0 }));
        let mut pending = vec![Edge { from: 0, to: 0, depth: 0 }];
        while let Some(Edge { from, to: offset, depth }) = pending.pop() {
            // Going past the end stops the script.
            if offset >= decoded.len() {
                continue;
            }
            let Some((instruction, length)) = decoded[offset] else {
                return Err(FormatError::at_word(from, "a jump goes into the middle of an instruction"));
            };
            let is_visited = !matches!(slots[offset].step, Step::Unreached);
            if is_visited {
                let known = slots[offset].depth;
                if known != depth {
                    let reason = format!("one path brings {known} values here, and another {depth}");
                    return Err(FormatError::at_word(offset, reason));
                }
                continue;
            }
            let (step, after) =
                self.step(instruction, offset, depth, host).map_err(|unlinkable| match unlinkable {
                    Unlinkable::Malformed(reason) => FormatError::at_word(offset, reason),
                    Unlinkable::NeedsPlainPath => {
                        FormatError::at_word(offset, "a site takes a text from the stack")
                    }
                })?;
            let falls_through =
                !matches!(step, Step::Plain(Operation::Stop, _) | Step::Jump { test: None, .. });
            if falls_through {
                pending.push(Edge { from: offset, to: offset + length, depth: after });
            }
            if let Step::Jump { address, .. } = step {
                pending.push(Edge { from: offset, to: address, depth: after });
            }
            slots[offset] = Slot { step, depth, length };
        }
        Ok(slots)
    }

    /// Gives the step and the depth after it.
    fn step(
        &self,
        instruction: Instruction,
        offset: usize,
        depth: usize,
        host: &mut impl Host,
    ) -> Linked<(Step, usize)> {
        let (step, effect) = match instruction {
            Instruction::Site(number) => return self.site(number, depth, host),
            Instruction::Arithmetic(op) => {
                (op.action().map_or(Step::Plain(Operation::Remark, 0), Step::Compute), op.stack_effect())
            }
            Instruction::Jump(operation, address) => {
                let Ok(address) = usize::try_from(address) else {
                    return malformed("a jump goes before the start of the code");
                };
                let test = Operation::BRANCHES
                    .iter()
                    .position(|&branch| branch == operation)
                    .map(|position| Comparison::ALL[position]);
                let cost = if address <= offset {
                    SLOWDOWN * u64::from(self.loop_costs.of_jump(offset, address))
                } else {
                    0
                };
                (Step::Jump { test, address, cost }, (0, 0))
            }
            Instruction::Plain(Operation::LoadPalette, asset) => {
                let pops = usize::from(asset == 0);
                let asset = if pops == 0 {
                    Operand::Constant(asset as u32)
                } else {
                    Operand::Register(super::on_stack(depth_after(depth, (1, 0))?))
                };
                let arguments = [Parameter::Number(Kind::Int, asset)].into();
                let function = host.bind_function(PALETTE_FUNCTION);
                let site = CallSite { function, reference: None, arguments, result: None };
                (Step::Call { site, pops }, (pops, 0))
            }
            Instruction::Plain(operation, argument) => {
                (self.plain(operation, argument, host)?, operation.stack_effect())
            }
        };
        Ok((step, depth_after(depth, effect)?))
    }

    fn plain(&self, operation: Operation, argument: i32, host: &mut impl Host) -> Linked<Step> {
        let (image, index) = (self.image, argument as usize);
        Ok(match operation {
            Operation::PushSigned | Operation::PushUnsigned => Step::Push(argument as u32),
            Operation::PushSignedConstant | Operation::PushUnsignedConstant => {
                Step::Push(*entry(&image.constants, index, "constant")?)
            }
            Operation::LoadGlobal | Operation::SaveGlobal => {
                let (ty, name) = *entry(&image.globals, index, "global field")?;
                let name = self.linker.variable_name(name.into())?;
                let (variable, kind) = (host.bind_variable(Variable::Global(name), ty), ty.kind());
                if operation == Operation::LoadGlobal {
                    Step::Get { variable, kind }
                } else {
                    Step::Set { variable, kind, narrows: false }
                }
            }
            Operation::Load | Operation::Save if index >= image.fields.into() => {
                return malformed(missing("self field", index));
            }
            Operation::ShiftLeft | Operation::ShiftRight | Operation::GetBit | Operation::SetBit
                if index >= 32 =>
            {
                return malformed(missing("bit", index));
            }
            _ => Step::Plain(operation, argument),
        })
    }

    fn site(&self, number: usize, depth: usize, host: &mut impl Host) -> Linked<(Step, usize)> {
        let instruction = *entry(&self.sites.code, number, "site")?;
        let mut operands = Operands { listed: self.image.sites[number].operands.iter(), depth };
        let (step, effect) = match instruction {
            bytecode::Instruction::Extension(word) => {
                let site = self.linker.call(word, &mut operands, host)?;
                let pushes = usize::from(site.result.is_some());
                (Step::Call { site, pops: depth - operands.depth }, (0, pushes))
            }
            bytecode::Instruction::Core(op, _) if !vm16::is_for_sites(op) => {
                return malformed(format!("a site cannot be `{}`", op.mnemonic()));
            }
            bytecode::Instruction::Core(op, buttons) => match op.action() {
                Some(Action::Load(scope, ty)) => {
                    let variable = self.linker.variable(scope, ty, &mut operands, host)?;
                    (Step::Get { variable, kind: ty.kind() }, (0, 1))
                }
                Some(Action::Store(scope, ty)) => {
                    let variable = self.linker.variable(scope, ty, &mut operands, host)?;
                    (Step::Set { variable, kind: ty.kind(), narrows: scope.narrows(ty) }, (1, 0))
                }
                _ => (Step::Message(self.linker.message(op, buttons, &mut operands, host)?), (0, 0)),
            },
        };
        Ok((step, depth_after(operands.depth, effect)?))
    }
}
