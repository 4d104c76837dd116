//! From the typed tree to words.

mod arrays;
mod emitter;
mod string_pool;
mod tidy;

use arrays::UnnamedLocals;
pub(crate) use emitter::Generated;
use emitter::{Emitter, PendingJump, TooLarge};

use crate::base::arithmetic::Comparison;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::base::value::{Kind, Value};
use crate::compiler::typed::{
    Action, Argument, Block, Branch, Call, Expression, Message, Place, Script, Statement, Term, Text,
    Variable,
};
use crate::runtime::bytecode::{Op, Scope};

/// `compact` chooses the shortest words for each construct, rather than the most literal.
pub(crate) fn generate(script: &Script, compact: bool) -> Result<Generated, Box<Diagnostic>> {
    let mut generator = Generator {
        out: Emitter::with_capacity(likely_words(script)),
        compact,
        exits: Vec::new(),
        unnamed: UnnamedLocals::after(script),
    };
    // So that a text's number is its place in the pool.
    for text in &script.texts {
        generator.out.keep_string(text);
    }
    generator.fill_tables(&script.tables);
    generator.block(&script.body);
    if let Some(ty) = generator.unnamed.overflowing_type() {
        let most = limits::LOCALS_PER_TYPE;
        let message = format!("the script's locals and constant arrays have more than {most} {ty}s");
        return Err(super::too_large(Span::default(), message));
    }
    if compact {
        generator.out.tidy();
    }
    generator.out.finish().map_err(|excess| {
        let message = match excess {
            TooLarge::Jump => format!("a block makes more than {} words of code", limits::JUMP_DISTANCE),
            TooLarge::Pool => {
                format!("the script has more than {} different numbers or texts", limits::LITERALS)
            }
        };
        super::too_large(Span::default(), message)
    })
}

/// A guess from the length of the source, so that the code seldom has to grow.
fn likely_words(script: &Script) -> usize {
    let (Some(first), Some(last)) = (script.body.first(), script.body.last()) else { return 0 };
    let bytes = last.span.end.saturating_sub(first.span.start) as usize;
    (bytes / 5).clamp(32, 1024).next_power_of_two()
}

struct Generator<'a> {
    out: Emitter,
    compact: bool,
    /// The jumps to the ends of the `if`s that are open, with the innermost last.
    exits: Vec<PendingJump>,
    unnamed: UnnamedLocals<'a>,
}

impl<'a> Generator<'a> {
    fn block(&mut self, block: &'a Block) {
        for statement in block {
            self.out.mark(statement.span);
            self.unnamed.release_scratch();
            match &statement.action {
                Action::Set(variable, value) => {
                    let scope = self.address(variable);
                    self.expression(value);
                    self.out.op(Op::store(scope, variable.ty));
                }
                Action::SetElement(element, value) => {
                    self.element_address(element);
                    self.expression(value);
                    self.out.op(Op::store(Scope::Local, element.ty));
                }
                Action::If(branches, otherwise) => self.branches(branches, otherwise),
                Action::While(repeated) => self.repeat(repeated),
                Action::Return => self.out.op(Op::Return),
                Action::Call(call) => self.call(call),
                Action::Discard(value) => {
                    // The format has no pop. A skip pops, and the word that it may skip does nothing.
                    self.expression(value);
                    self.out.op(Op::SkipIfZero);
                    let next = self.out.jump_ahead();
                    self.out.land(next);
                }
                Action::Message(message) => self.message(message),
            }
        }
    }

    fn branches(&mut self, branches: &'a [Branch], otherwise: &'a Block) {
        let outer_exits = self.exits.len();
        for (position, Branch { condition, body }) in branches.iter().enumerate() {
            let reversed_skip = self.skip_if(condition);
            let next = self.out.jump_ahead();
            self.block(body);
            let returns = self.compact && body.last().is_some_and(Statement::always_returns);
            if !returns && (position + 1 < branches.len() || !otherwise.is_empty()) {
                self.exits.push(self.out.jump_ahead());
                self.out.land(next);
            } else if self.compact {
                self.out.land_or_skip(next, reversed_skip);
            } else {
                self.out.land(next);
            }
        }
        if !otherwise.is_empty() {
            self.block(otherwise);
        }
        for exit in self.exits.drain(outer_exits..) {
            self.out.land(exit);
        }
    }

    fn repeat(&mut self, Branch { condition, body }: &'a Branch) {
        let top = self.out.here();
        self.skip_if(condition);
        let exit = self.out.jump_ahead();
        self.block(body);
        self.out.mark(condition.span);
        self.out.jump_back(top);
        self.out.land(exit);
    }

    /// Skips the next word if `condition` holds. Gives the skip that would do the opposite.
    #[inline(always)]
    fn skip_if(&mut self, condition: &'a Expression) -> Op {
        self.out.mark(condition.span);
        let (tested, holds_on_zero) = match zero_test(condition) {
            Some(test) if self.compact => test,
            _ => (condition, false),
        };
        self.expression(tested);
        if holds_on_zero {
            self.out.op(Op::SkipIfZero);
            Op::SkipIfNonZero
        } else {
            self.out.op(Op::SkipIfNonZero);
            Op::SkipIfZero
        }
    }

    /// Pushes what names a variable to a load or a store.
    #[inline(always)]
    fn address(&mut self, variable: &'a Variable) -> Scope {
        match &variable.place {
            Place::Local(index) => {
                self.out.push(*index);
                Scope::Local
            }
            Place::Global(name) => {
                self.out.id(name);
                Scope::Global
            }
            Place::Member(member) => {
                self.out.id(member.name);
                self.out.id(member.owner);
                member.scope
            }
        }
    }

    fn call(&mut self, call: &'a Call) {
        self.arguments(&call.arguments);
        if call.function.has_automatic_opcode() {
            // So that a loader which lacks the function can name it.
            self.out.keep_string(&call.function.link_name());
        }
        let mut opcode = call.function.opcode;
        if let (Some(id), Some(with_reference)) = (&call.reference, call.function.opcode_with_reference) {
            self.id(id);
            opcode = with_reference;
        }
        self.out.word(opcode, call.arguments.len() - call.function.required_count());
    }

    fn message(&mut self, message: &'a Message) {
        self.arguments(&message.values);
        for button in &message.buttons {
            self.text(button);
        }
        self.out.string(&message.format);
        let op = if message.is_report { Op::Report } else { Op::Message };
        self.out.word(op.opcode(), message.buttons.len());
    }

    #[inline(always)]
    fn arguments(&mut self, arguments: &'a [Argument]) {
        for argument in arguments.iter().rev() {
            match argument {
                Argument::Number(number) => self.expression(number),
                Argument::Id(id) => self.id(id),
                Argument::Text(text) => self.text(text),
            }
        }
    }

    fn id(&mut self, id: &'a Text) {
        match id {
            Text::Known(id) => self.out.id(id),
            Text::Chosen(choice) => self.expression(&choice.number),
        }
    }

    fn text(&mut self, text: &'a Text) {
        match text {
            Text::Known(text) => self.out.string(text),
            Text::Chosen(choice) => self.expression(&choice.number),
        }
    }

    #[inline(always)]
    fn constant(&mut self, value: Value) {
        if self.compact && self.out.without_pool(value) {
            return;
        }
        match value {
            Value::Int(int) => self.out.int(int),
            Value::Float(float) => self.out.float(float),
        }
    }

    /// Most expressions have no operands, and for those this saves a call.
    #[inline(always)]
    fn expression(&mut self, expression: &'a Expression) {
        match expression.term {
            Term::Constant(Value::Int(int)) => self.constant(Value::Int(int)),
            Term::Load(Variable { ty, place: Place::Local(index) }) => {
                self.out.push(index);
                self.out.op(Op::load(Scope::Local, ty));
            }
            _ => self.operation(expression),
        }
    }

    fn operation(&mut self, expression: &'a Expression) {
        let by_kind = |int: Op, float: Op| if expression.kind == Kind::Int { int } else { float };
        let (operands, op) = match &expression.term {
            Term::Constant(value) => return self.constant(*value),
            Term::Call(call) => return self.call(call),
            Term::Bounded(index, limit, of) => return self.bounded(index, *limit, *of),
            Term::Compose(text) => {
                self.arguments(&text.values);
                self.out.string(&text.format);
                (&[][..], Op::Compose)
            }
            Term::Element(element) => {
                self.element_address(element);
                (&[][..], Op::load(Scope::Local, element.ty))
            }
            Term::Load(variable) => (&[][..], Op::load(self.address(variable), variable.ty)),
            Term::Convert(operand) => (std::slice::from_ref(&**operand), by_kind(Op::ToInt, Op::ToFloat)),
            Term::Negate(operand) => {
                (std::slice::from_ref(&**operand), by_kind(Op::NegateInt, Op::NegateFloat))
            }
            Term::SquareRoot(operand) => (std::slice::from_ref(&**operand), Op::SquareRoot),
            Term::Arithmetic(operator, operands) => (&operands[..], Op::operator(*operator, expression.kind)),
            Term::Compare(comparison, operands) => {
                (&operands[..], Op::comparison(*comparison, operands[0].kind))
            }
        };
        for operand in operands {
            self.expression(operand);
        }
        self.out.op(op);
    }
}

/// If `condition` compares an int with 0: that int, and whether the condition holds when it is 0.
fn zero_test<'e, 'a>(condition: &'e Expression<'a>) -> Option<(&'e Expression<'a>, bool)> {
    let Term::Compare(test @ (Comparison::Equal | Comparison::NotEqual), operands) = &condition.term else {
        return None;
    };
    let [left, right] = &**operands;
    let is_zero = |operand: &Expression| matches!(operand.term, Term::Constant(Value::Int(0)));
    let tested = if is_zero(right) {
        left
    } else if is_zero(left) {
        right
    } else {
        return None;
    };
    Some((tested, *test == Comparison::Equal))
}
