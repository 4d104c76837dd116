//! Rewrites a script of the dialect so that its MWScript means the same to the original engine's compiler.
//!
//! That compiler takes one reference in a statement, one comparison at the top of a condition, and only numbers or
//! locals as arguments. So whatever else there is goes into a local first. What has no such remedy is left as it is,
//! for `backend::original` to refuse.

mod long_blocks;

use std::collections::HashSet;

use super::names::{FreshNames, GameNames};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::spelling;
use crate::base::source::Span;
use crate::base::value::{Kind, Type, Value};
use crate::compiler::Analysis;
use crate::compiler::backend::added_locals::AddedLocals;
use crate::compiler::backend::branches;
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::{
    Action, Argument, Block, Branch, Call, Expression, Origin, Place, Script, Statement, Term, Variable,
};
use crate::runtime::original::functions::{self, Parameter};

/// An expression has room for 255 bytes, so each operand may take a little under half of that.
const LONGEST_OPERAND: usize = 110;

/// Like [`super::write_among`]. It also gives the place that each line came from.
pub(crate) fn write(analysis: &Analysis, names: &GameNames) -> Result<(String, Vec<Span>), Box<Diagnostic>> {
    // Only MWScript needs no expanding, and that is packed as its author wrote it.
    let Some(mut expanded) = branches::expand(analysis)? else {
        return super::write_expanded(analysis, names);
    };
    expanded.script = simplify(&expanded, names);
    super::write_expanded(&expanded, names)
}

fn simplify<'a>(analysis: &Analysis<'a>, names: &GameNames) -> Script<'a> {
    let (mut fresh, mut quoted_locals) = (FreshNames::new(analysis), HashSet::new());
    for local in &analysis.script.locals {
        let name = names.in_game(analysis.script_name(), &local.name);
        fresh.reserve(name);
        if needs_quotes(name) {
            quoted_locals.insert((local.ty, local.index));
        }
    }
    let mut simplifier = Simplifier {
        locals: AddedLocals::after(&analysis.script),
        quoted_locals,
        fresh,
        output: Vec::new(),
        span: Span::default(),
    };
    let body = simplifier.block(analysis.script.body.clone());
    let body = simplifier.split_long_blocks(body);
    Script { locals: simplifier.locals.finish(), body, ..Script::default() }
}

struct Simplifier<'n, 'a> {
    locals: AddedLocals<'a>,
    /// Those whose names need quotes in MWScript.
    quoted_locals: HashSet<(Type, u32)>,
    fresh: FreshNames<'n>,
    /// The block that is being written.
    output: Block<'a>,
    /// That of the current statement.
    span: Span,
}

impl<'a> Simplifier<'_, 'a> {
    fn add_local(&mut self, stem: &str, ty: Type) -> Variable<'a> {
        self.locals.add(self.fresh.make(stem), ty)
    }

    fn temporary(&mut self, ty: Type) -> Variable<'a> {
        self.locals.temporary(ty, || self.fresh.make("part"))
    }

    fn statement(&self, action: Action<'a>) -> Statement<'a> {
        Statement { action, span: self.span, origin: Origin::Generated }
    }

    fn emit(&mut self, action: Action<'a>) {
        self.output.push(self.statement(action));
    }

    fn set_to_number(&self, variable: &Variable<'a>, number: i32) -> Statement<'a> {
        self.statement(variable.set_to(Expression::int(number, self.span)))
    }

    /// What `work` emits, apart from the current block.
    fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Block<'a>, T) {
        let (outer, span) = (std::mem::take(&mut self.output), self.span);
        let result = work(self);
        self.span = span;
        (std::mem::replace(&mut self.output, outer), result)
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        let (simplified, ()) = self.apart(|this| {
            for statement in block {
                this.span = statement.span;
                this.locals.release_temporaries();
                this.action(statement.action);
            }
        });
        simplified
    }

    fn action(&mut self, action: Action<'a>) {
        match action {
            Action::Set(variable, value) => {
                let value = self.value(value);
                self.emit(Action::Set(variable, value));
            }
            Action::Discard(value) => {
                let value = self.value(value);
                self.spill(value);
            }
            Action::If(branches, otherwise) => self.branches(branches, otherwise),
            Action::While(Branch { condition, body }) => {
                let (before, condition) = self.apart(|this| this.condition(condition));
                let body = [self.block(body), before.clone()].concat();
                self.output.extend(before);
                self.emit(Action::While(Branch { condition, body }));
            }
            Action::Call(call) => self.call(call),
            Action::Message(mut message) => {
                for value in message.values.iter_mut().rev() {
                    if let Argument::Number(number) = value
                        && !self.can_be_shown(number)
                    {
                        let value = self.value(number.take());
                        *number = self.spill(value);
                    }
                }
                self.emit(Action::Message(message));
            }
            Action::Return | Action::SetElement(..) => self.emit(action),
        }
    }

    /// A message takes only variables, and would make a button of a name in quotes.
    fn can_be_shown(&self, value: &Expression) -> bool {
        let Term::Load(variable) = &value.unconverted().term else { return false };
        match variable.place {
            Place::Local(index) => !self.quoted_locals.contains(&(variable.ty, index)),
            Place::Global(name) => !needs_quotes(name),
            Place::Member(_) => false,
        }
    }

    /// Where an `elseif` needs statements before it, a second `if` takes over. A flag tells it whether to go on, since
    /// nesting it would make a long chain too deep.
    fn branches(&mut self, branches: Vec<Branch<'a>>, otherwise: Block<'a>) {
        let mut is_pending = None;
        // Each part is an `if`, after the statements that its first condition needs.
        let (mut parts, mut part, mut chain) = (Vec::new(), Vec::new(), Vec::new());
        for Branch { condition, body } in branches {
            self.locals.release_temporaries();
            let (before, condition) = self.apart(|this| this.condition(condition));
            if chain.is_empty() {
                part = before;
            } else if !before.is_empty() {
                let flag = is_pending.get_or_insert_with(|| self.add_local("pending", Type::Short));
                let go_on = vec![self.set_to_number(flag, 1)];
                part.push(self.statement(Action::If(std::mem::take(&mut chain), go_on)));
                parts.push(std::mem::replace(&mut part, before));
            }
            chain.push(Branch { condition, body: self.block(body) });
        }
        let otherwise = self.block(otherwise);
        part.push(self.statement(Action::If(chain, otherwise)));
        let Some(flag) = is_pending else { return self.output.extend(part) };
        parts.push(part);

        for (position, mut part) in parts.into_iter().enumerate() {
            part.insert(0, self.set_to_number(&flag, 0));
            if position == 0 {
                self.output.extend(part);
            } else {
                self.emit(Action::If(
                    vec![Branch { condition: flag.load(self.span), body: part }],
                    Vec::new(),
                ));
            }
        }
    }

    fn call(&mut self, mut call: Call<'a>) {
        let name = &*call.function.name;
        if matches!(name, "AddItem" | "RemoveItem")
            && let Some(Argument::Number(count)) = call.arguments.get(1)
            && evaluate(count).is_none_or(|count| count.as_float() > f32::from(i16::MAX))
        {
            return self.call_in_steps(&call, count.clone());
        }
        let parameters = functions::named(name).map_or(&[][..], |function| &function.parameters);
        for (position, argument) in call.arguments.iter_mut().enumerate().rev() {
            let Argument::Number(number) = argument else { continue };
            if let Some(constant) = evaluate(number) {
                *number = Expression::constant(constant, number.span);
            } else if parameters.get(position) == Some(&Parameter::FloatOrLocal) {
                *number = self.in_local(number.take());
            }
        }
        self.emit(Action::Call(call));
    }

    /// Moves `count` items with calls that each move a constant number.
    fn call_in_steps(&mut self, call: &Call<'a>, count: Expression<'a>) {
        let (count, left, span) = (self.value(count), self.temporary(Type::Long), self.span);
        self.emit(left.set_to(count));
        for step in [10_000, 1000, 100, 10, 1] {
            let mut call = call.clone();
            call.arguments[1] = Argument::Number(Expression::int(step, span));
            let less = left.load(span).with(Operator::Subtract, Expression::int(step, span));
            let body = vec![self.statement(Action::Call(call)), self.statement(left.set_to(less))];
            let condition = left.load(span).compared_to(Comparison::GreaterOrEqual, step);
            self.emit(Action::While(Branch { condition, body }));
        }
    }

    fn spill(&mut self, value: Expression<'a>) -> Expression<'a> {
        let (local, span) = (self.temporary(value.kind.widest_type()), value.span);
        self.emit(local.set_to(value));
        local.load(span)
    }

    fn in_local(&mut self, value: Expression<'a>) -> Expression<'a> {
        if matches!(value.unconverted().term, Term::Load(Variable { place: Place::Local(_), .. })) {
            return value;
        }
        let value = self.value(value);
        self.spill(value)
    }

    fn value(&mut self, value: Expression<'a>) -> Expression<'a> {
        let spills_calls = has_clashing_calls(&value);
        self.operand(value, spills_calls)
    }

    fn condition(&mut self, condition: Expression<'a>) -> Expression<'a> {
        let spills_calls = has_clashing_calls(&condition);
        if !matches!(condition.term, Term::Compare(..)) {
            return self.operand(condition, spills_calls);
        }
        self.comparison(condition, spills_calls)
    }

    fn comparison(&mut self, mut comparison: Expression<'a>, spills_calls: bool) -> Expression<'a> {
        self.simplify_parts(&mut comparison, spills_calls);
        // A minus at the start is a multiplication, which would wait until after the comparison.
        if let Term::Compare(_, sides) = &mut comparison.term
            && matches!(sides[0].unconverted().term, Term::Constant(value) if value.as_float().is_sign_negative())
        {
            sides[0] = self.spill(sides[0].take());
        }
        comparison
    }

    fn simplify_parts(&mut self, whole: &mut Expression<'a>, spills_calls: bool) {
        for part in whole.parts_mut() {
            *part = self.operand(part.take(), spills_calls);
            if stored_length(part) > LONGEST_OPERAND {
                *part = self.spill(part.take());
            }
        }
    }

    /// The same value with no comparison in it, and with no sign but that of a number.
    fn operand(&mut self, mut value: Expression<'a>, spills_calls: bool) -> Expression<'a> {
        let span = value.span;
        match value.term {
            Term::Compare(..) => {
                let condition = self.comparison(value, spills_calls);
                let truth = self.temporary(Type::Short);
                let (body, otherwise) =
                    (vec![self.set_to_number(&truth, 1)], vec![self.set_to_number(&truth, 0)]);
                self.emit(Action::If(vec![Branch { condition, body }], otherwise));
                truth.load(span)
            }
            Term::Negate(operand) => {
                let minus_one = if value.kind == Kind::Int { Value::Int(-1) } else { Value::Float(-1.0) };
                self.operand(
                    operand.with(Operator::Multiply, Expression::constant(minus_one, span)),
                    spills_calls,
                )
            }
            Term::SquareRoot(square) => {
                value.term = Term::SquareRoot(Box::new(self.in_local(*square)));
                self.spill(value)
            }
            Term::Call(_) if spills_calls => self.spill(value),
            Term::Call(_) => value,
            _ => {
                self.simplify_parts(&mut value, spills_calls);
                value
            }
        }
    }
}

fn needs_quotes(name: &str) -> bool {
    spelling(name).starts_with('"')
}

/// A reference holds for all the calls of its statement, and a call that lacks an id takes the next name for it.
fn has_clashing_calls(value: &Expression) -> bool {
    let (mut calls, mut has_reference, mut lacks_argument) = (0, false, false);
    value.walk(&mut |part| {
        if let Term::Call(call) = &part.term {
            calls += 1;
            has_reference |= call.reference.is_some();
            lacks_argument |= call.arguments.len() < call.function.passed().count();
        }
    });
    calls > 1 && has_reference || lacks_argument && !matches!(value.unconverted().term, Term::Call(_))
}

/// No fewer than the bytes that the expression takes in the original engine's code.
fn stored_length(value: &Expression) -> usize {
    let mut length = 0;
    value.walk(&mut |part| {
        length += match &part.term {
            Term::Constant(number) => number.to_string().len() + 8,
            Term::Load(Variable { place: Place::Global(name), .. }) => name.len() + 7,
            Term::Load(Variable { place: Place::Member(member), .. }) => member.owner.len() + 10,
            Term::Call(call) => {
                let ids = call.arguments.iter().filter_map(Argument::text);
                ids.map(|id| id.len() + 7).sum::<usize>() + 6
            }
            Term::Convert(_) => 6,
            Term::Load(_) => 4,
            _ => 2,
        };
    });
    length
}
