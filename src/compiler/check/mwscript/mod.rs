//! Resolves MWScript's names, and makes every int/float conversion a node of the typed tree.

mod names;
mod unknown;

use super::ids::Ids;
use crate::base::diagnostic::Diagnostics;
use crate::base::function::{Function, Input};
use crate::base::message_format;
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::base::value::{Kind, Value};
use crate::compiler::environment::{Environment, Members};
use crate::compiler::syntax::mwscript::LocalNames;
use crate::compiler::syntax::mwscript::tree::{self, Id, List};
use crate::compiler::typed::{
    Action, Argument, Block, Branch, Call, Expression, Local, Message, Script, Statement, Term, Text,
};

/// Whose locals a text uses besides those it declares.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Speaker<'a> {
    /// A script, or a dialogue result whose speaker has no script.
    Nobody,
    Known(&'a Members),
    /// A dialogue result that an actor whose script is not known may speak.
    Unknown,
}

impl<'a> Speaker<'a> {
    pub(crate) fn locals(self) -> Option<&'a Members> {
        if let Speaker::Known(locals) = self { Some(locals) } else { None }
    }
}

/// After an error the tree is incomplete, and good only for finding more mistakes.
pub(crate) fn check<'a>(
    script: &tree::Script<'a>,
    speaker: Speaker<'a>,
    environment: &'a Environment,
    diagnostics: &mut Diagnostics,
) -> Script<'a> {
    let mut checker = Checker::new(&script.nodes, speaker, environment, diagnostics);
    checker.locals.reserve(script.declarations.len());
    checker.declare_all(&script.declarations);
    let body = checker.block(&script.body);
    Script { locals: checker.locals, body, ..Script::default() }
}

struct Checker<'a, 'd> {
    nodes: &'d tree::Nodes<'a>,
    environment: &'a Environment,
    speaker: Speaker<'a>,
    diagnostics: &'d mut Diagnostics,
    locals: Vec<Local<'a>>,
    local_names: LocalNames<'a>,
    local_counts: [u32; 3],
    /// Unknown names that have been taken for variables that we cannot see.
    assumed: NameMap<'a, ()>,
    ids: Ids<'a>,
    /// The function whose arguments are being checked, for hints.
    called: Option<&'a Function>,
}

impl<'a, 'd> Checker<'a, 'd> {
    fn new(
        nodes: &'d tree::Nodes<'a>,
        speaker: Speaker<'a>,
        environment: &'a Environment,
        diagnostics: &'d mut Diagnostics,
    ) -> Self {
        Checker {
            nodes,
            environment,
            speaker,
            diagnostics,
            locals: Vec::new(),
            local_names: LocalNames::default(),
            local_counts: [0; 3],
            assumed: NameMap::default(),
            ids: Ids::new(environment),
            called: None,
        }
    }

    fn block(&mut self, block: &tree::Block<'a>) -> Block<'a> {
        let written = self.nodes.statements.iter(block);
        let mut checked = Vec::with_capacity(written.len());
        for &tree::Statement { ref action, span } in written {
            let mut add = |action| checked.push(Statement::written(action, span));
            match action {
                tree::Action::Set { target, value } => {
                    if let Some(set) = self.set(target, value) {
                        add(set);
                    }
                }
                tree::Action::If(branches) => add(self.branches(branches)),
                tree::Action::While { condition, body } => add(Action::While(self.branch(condition, body))),
                tree::Action::Abandoned(branches) => drop(self.branches(branches)),
                tree::Action::Return => add(Action::Return),
                tree::Action::Call(call) if call.function.result.is_some() => {
                    add(Action::Discard(self.call_value(call, span)))
                }
                tree::Action::Call(call) => add(Action::Call(self.call(call))),
                tree::Action::Message(message) => add(Action::Message(Box::new(self.message(message)))),
            }
        }
        checked
    }

    fn set(&mut self, target: &tree::Variable<'a>, value: &Id<tree::Expression<'a>>) -> Option<Action<'a>> {
        let variable = match target.owner {
            None => self.target(target.name)?,
            Some(owner) => self.ids.member(owner, target.name, self.diagnostics),
        };
        let value = self.expression(value).converted(variable.ty.kind());
        Some(Action::Set(variable, value))
    }

    fn branches(&mut self, written: &List<tree::Branch<'a>>) -> Action<'a> {
        let written = self.nodes.branches.iter(written);
        let mut branches = Vec::with_capacity(written.len());
        let mut otherwise = None;
        // Branches after an `else` never run, but their mistakes still count.
        for tree::Branch { condition, body, .. } in written {
            let condition = condition.as_ref().map(|condition| self.expression(condition));
            let body = self.block(body);
            match condition {
                _ if otherwise.is_some() => {}
                Some(condition) => branches.push(Branch { condition, body }),
                None => otherwise = Some(body),
            }
        }
        Action::If(branches, otherwise.unwrap_or_default())
    }

    fn branch(&mut self, condition: &Id<tree::Expression<'a>>, body: &tree::Block<'a>) -> Branch<'a> {
        Branch { condition: self.expression(condition), body: self.block(body) }
    }

    fn message(&mut self, message: &tree::Message<'a>) -> Message<'a> {
        let placeholders = message_format::placeholders(message.format.text);
        let inputs = placeholders.map(|placeholder| placeholder.kind().map_or(Input::Text, Input::Number));
        let values = self.arguments(&message.values, inputs);
        Message {
            format: message.format.text.into(),
            values,
            buttons: self.nodes.buttons.iter(&message.buttons).copied().map(Text::Known).collect(),
            is_report: false,
        }
    }

    fn call(&mut self, call: &tree::Call<'a>) -> Call<'a> {
        if let Some(id) = call.reference {
            self.ids.check_reference(id, self.diagnostics);
        }
        let outer = self.called.replace(call.function);
        let arguments =
            self.arguments(&call.arguments, call.function.passed().map(|parameter| parameter.input));
        self.called = outer;
        Call { function: call.function, reference: call.reference.map(|id| Text::Known(id.text)), arguments }
    }

    fn call_value(&mut self, call: &tree::Call<'a>, span: Span) -> Expression<'a> {
        Expression::of_call(self.call(call), span)
    }

    fn arguments(
        &mut self,
        written: &List<tree::Argument<'a>>,
        inputs: impl Iterator<Item = Input>,
    ) -> Vec<Argument<'a>> {
        let written = self.nodes.arguments.iter(written);
        let mut arguments = Vec::with_capacity(written.len());
        arguments.extend(written.zip(inputs).map(|pair| match pair {
            (tree::Argument::Text(id), Input::Id) => Argument::Id(Text::Known(id.text)),
            (tree::Argument::Text(text), _) => Argument::Text(Text::Known(text.text)),
            (tree::Argument::Number(number), input) => {
                let kind = if let Input::Number(kind) = input { kind } else { Kind::Int };
                Argument::Number(self.expression(number).converted(kind))
            }
        }));
        arguments
    }

    /// Nearly half of all expressions are numbers, and for those this saves a call.
    #[inline(always)]
    fn expression(&mut self, expression: &Id<tree::Expression<'a>>) -> Expression<'a> {
        let tree::Expression { ref term, span } = self.nodes.expressions[expression];
        match term {
            tree::Term::Number(value) => Expression::constant(*value, span),
            _ => self.term(term, span),
        }
    }

    fn term(&mut self, term: &tree::Term<'a>, span: Span) -> Expression<'a> {
        let (kind, term) = match term {
            tree::Term::Number(value) => return Expression::constant(*value, span),
            tree::Term::Missing => return Expression::constant(Value::Int(0), span),
            tree::Term::Call(call) => return self.call_value(call, span),
            tree::Term::Variable(variable) => return self.load(variable, span),
            tree::Term::Negate(operand) => {
                let operand = Box::new(self.expression(operand));
                (operand.kind, Term::Negate(operand))
            }
            tree::Term::Arithmetic(operator, operands) => {
                let operands = self.operands(operands);
                (operands[0].kind, Term::Arithmetic(*operator, operands))
            }
            tree::Term::Compare(comparison, operands) => {
                (Kind::Int, Term::Compare(*comparison, self.operands(operands)))
            }
        };
        Expression { term, kind, span }
    }

    #[inline(always)]
    fn operands(&mut self, [left, right]: &[Id<tree::Expression<'a>>; 2]) -> Box<[Expression<'a>; 2]> {
        Expression::alike(self.expression(left), self.expression(right))
    }
}
