//! Chooses the instructions for statements and expressions, and fills the image's tables.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::encode::Item;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::name::lower_case;
use crate::base::opcode::Opcode;
use crate::base::value::{Kind, Type, Value};
use crate::compiler::backend::branches::{self, known};
use crate::compiler::backend::layout::Label;
use crate::compiler::typed::{
    Action, Argument, Block, Branch, Call, Expression, Member, Message, Place, Script, Statement, Term,
    Variable,
};
use crate::runtime::bytecode::{Op, Word};
use crate::runtime::vm16::{FAR_SITE, FIRST_SITE, Operation, SIGNED, Site, UNSIGNED};

#[derive(Default)]
pub(super) struct Generator {
    pub(super) items: Vec<Item>,
    pub(super) constants: IndexSet<u32>,
    /// Each global's type, and the index of its name in `strings`.
    pub(super) globals: IndexSet<(Type, u16)>,
    pub(super) sites: IndexSet<Site>,
    pub(super) strings: IndexSet<String>,
    labels: Label,
    /// Each local's field, by its type and its index among the locals of that type.
    fields: HashMap<(Type, u32), i32>,
}

#[derive(Clone, Copy)]
enum Access {
    Load,
    Store,
}

/// The value of an integer that fits an instruction.
fn immediate(expression: &Expression) -> Option<i32> {
    match expression.term {
        Term::Constant(Value::Int(int)) if SIGNED.contains(&int) => Some(int),
        _ => None,
    }
}

impl Generator {
    pub(super) fn run(script: &Script) -> Generator {
        let mut generator = Generator::default();
        for (field, local) in script.locals.iter().enumerate() {
            generator.fields.insert((local.ty, local.index), field as i32);
        }
        generator.block(&script.body);
        generator
    }

    fn emit(&mut self, code: Operation, argument: i32) {
        self.items.push(Item::Word(code.with(argument)));
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    fn string(&mut self, text: &str) -> u16 {
        self.strings.insert_full(text.to_owned()).0 as u16
    }

    fn block(&mut self, block: &Block) {
        for statement in block {
            self.items.push(Item::Origin(statement.span));
            match &statement.action {
                Action::SetElement(..) => branches::expanded(),
                Action::Set(variable, value) => self.store(variable, value),
                Action::If(branches, otherwise) => self.branches(branches, otherwise),
                Action::While(repeated) => {
                    let top = self.label();
                    self.items.push(Item::Label(top));
                    let end = self.jump_unless(&repeated.condition);
                    self.block(&repeated.body);
                    self.items.push(Item::Origin(statement.span));
                    self.items.push(Item::Jump { test: None, target: top });
                    self.items.push(Item::Label(end));
                }
                Action::Return => self.emit(Operation::Stop, 0),
                Action::Call(call) => self.call(call),
                Action::Discard(value) => {
                    self.expression(value);
                    self.emit(Operation::Discard, 0);
                }
                Action::Message(message) => self.message(message),
            }
        }
    }

    fn branches(&mut self, branches: &[Branch], otherwise: &Block) {
        let end = self.label();
        for (position, branch) in branches.iter().enumerate() {
            let next = self.jump_unless(&branch.condition);
            self.block(&branch.body);
            let is_last = position + 1 == branches.len() && otherwise.is_empty();
            let returns = branch.body.last().is_some_and(Statement::always_returns);
            if !is_last && !returns {
                self.items.push(Item::Jump { test: None, target: end });
            }
            self.items.push(Item::Label(next));
        }
        self.block(otherwise);
        self.items.push(Item::Label(end));
    }

    fn message(&mut self, message: &Message) {
        let texts = message.buttons.iter().map(known).chain([&*message.format]).rev();
        let op = if message.is_report { Op::Report } else { Op::Message };
        self.site(op.opcode(), message.buttons.len(), texts, &message.values);
    }

    /// Gives the label that is gone to unless the condition holds.
    fn jump_unless(&mut self, condition: &Expression) -> Label {
        self.items.push(Item::Origin(condition.span));
        let test = match &condition.term {
            Term::Compare(test, operands) if operands[0].kind == Kind::Int => {
                self.binary(operands, Operation::Compare, Some(Operation::CompareQuick));
                *test
            }
            _ => {
                self.expression(condition);
                self.emit(Operation::CompareQuick, 0);
                Comparison::NotEqual
            }
        };
        let label = self.label();
        self.items.push(Item::Jump { test: Some(test.opposite()), target: label });
        label
    }

    /// `quick` is the form that holds a small right operand in the instruction itself.
    fn binary(&mut self, [left, right]: &[Expression; 2], usual: Operation, quick: Option<Operation>) {
        self.expression(left);
        if let (Some(quick), Some(argument)) = (quick, immediate(right)) {
            self.emit(quick, argument);
        } else {
            self.expression(right);
            self.emit(usual, 0);
        }
    }

    fn store(&mut self, variable: &Variable, value: &Expression) {
        self.expression(value);
        let is_narrow = match value.term {
            Term::Constant(value) => i16::try_from(value.as_int()).is_ok(),
            Term::Load(Variable { ty, place: Place::Local(_) }) => ty == Type::Short,
            _ => matches!(value.term, Term::Compare(..)),
        };
        if matches!(variable, Variable { ty: Type::Short, place: Place::Local(_) }) && !is_narrow {
            self.emit(Operation::ShiftLeft, 16);
            self.emit(Operation::ShiftRight, 16);
        }
        self.access(variable, Access::Store);
    }

    fn access(&mut self, variable: &Variable, access: Access) {
        let (local, global) = match access {
            Access::Load => (Operation::Load, Operation::LoadGlobal),
            Access::Store => (Operation::Save, Operation::SaveGlobal),
        };
        match &variable.place {
            Place::Local(index) => self.emit(local, self.fields[&(variable.ty, *index)]),
            Place::Global(name) => {
                let name = self.string(&lower_case(name));
                let (field, _) = self.globals.insert_full((variable.ty, name));
                self.emit(global, field as i32);
            }
            Place::Member(place) => {
                let Member { scope, owner, name } = **place;
                let op = match access {
                    Access::Load => Op::load(scope, variable.ty),
                    Access::Store => Op::store(scope, variable.ty),
                };
                self.site(op.opcode(), 0, [&*lower_case(owner), &lower_case(name)], &[]);
            }
        }
    }

    fn call(&mut self, call: &Call) {
        let optional_count = call.arguments.len() - call.function.required_count();
        if let (Some(id), Some(opcode)) = (call.known_reference(), call.function.opcode_with_reference) {
            self.site(opcode, optional_count, [&*lower_case(id)], &call.arguments);
        } else {
            self.site(call.function.opcode, optional_count, [], &call.arguments);
        }
    }

    /// `texts` are the operands that come before the arguments.
    fn site<'t>(
        &mut self,
        opcode: Opcode,
        count: usize,
        texts: impl IntoIterator<Item = &'t str>,
        arguments: &[Argument],
    ) {
        for number in arguments.iter().rev().filter_map(Argument::number) {
            self.expression(number);
        }
        // A number has no string: it is on the stack.
        let mut operands = Vec::new();
        for text in texts {
            operands.push(Some(self.string(text)));
        }
        for argument in arguments {
            operands.push(match argument {
                Argument::Number(_) => None,
                Argument::Id(id) => Some(self.string(&lower_case(known(id)))),
                Argument::Text(text) => Some(self.string(known(text))),
            });
        }
        let word = Word { opcode, a: count as u32, b: 0 }.encode().unwrap_or_default();
        let (index, _) = self.sites.insert_full(Site { word, operands });
        let near_site = FIRST_SITE + index as i32;
        if UNSIGNED.contains(&near_site) {
            self.emit(Operation::System, near_site);
        } else {
            self.emit(Operation::System, FAR_SITE);
            self.items.push(Item::Word(index as u16));
        }
    }

    fn constant(&mut self, bits: u32, kind: Kind) {
        match bits as i32 {
            small if SIGNED.contains(&small) => self.emit(Operation::PushSigned, small),
            small if UNSIGNED.contains(&small) => self.emit(Operation::PushUnsigned, small),
            // With the table full, a number is put together from its high bits and its low nine.
            int if self.constants.len() == UNSIGNED.end as usize && !self.constants.contains(&bits) => {
                self.constant((int >> 9) as u32, Kind::Int);
                self.emit(Operation::ShiftLeft, 9);
                self.emit(Operation::AddQuick, int.rem_euclid(SIGNED.end));
            }
            _ => {
                let (index, _) = self.constants.insert_full(bits);
                let push = match kind {
                    Kind::Int => Operation::PushSignedConstant,
                    Kind::Float => Operation::PushUnsignedConstant,
                };
                self.emit(push, index as i32);
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        let op = match (&expression.term, expression.kind) {
            (Term::Element(_) | Term::Compose(_) | Term::Bounded(..), _) => branches::expanded(),
            (Term::Constant(value), kind) => return self.constant(value.to_bits(kind), kind),
            (Term::Load(variable), _) => return self.access(variable, Access::Load),
            (Term::Call(call), _) => return self.call(call),
            (Term::Arithmetic(operator, operands), Kind::Int) => {
                let (usual, quick) = match operator {
                    Operator::Add => (Operation::Add, Some(Operation::AddQuick)),
                    Operator::Subtract => (Operation::Subtract, Some(Operation::SubtractQuick)),
                    Operator::Multiply => (Operation::Multiply, None),
                    Operator::Divide => (Operation::Divide, None),
                };
                return self.binary(operands, usual, quick);
            }
            (Term::Negate(operand), Kind::Int) => {
                self.expression(operand);
                return self.emit(Operation::Negate, 0);
            }
            (Term::Negate(_), _) => Op::NegateFloat,
            (Term::Convert(_), Kind::Int) => Op::ToInt,
            (Term::Convert(_), _) => Op::ToFloat,
            (Term::SquareRoot(_), _) => Op::SquareRoot,
            (Term::Arithmetic(operator, _), kind) => Op::operator(*operator, kind),
            (Term::Compare(test, operands), _) => Op::comparison(*test, operands[0].kind),
        };
        for operand in expression.parts() {
            self.expression(operand);
        }
        self.emit(Operation::System, op.opcode().number as i32);
    }
}
