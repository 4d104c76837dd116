//! Prints MWScript's tree.

use crate::compiler::stages::notation;
use crate::compiler::stages::page::Page;
use crate::compiler::syntax::dialect::tree::BinaryOperator;
use crate::compiler::syntax::mwscript::tree::{
    Action, Argument, Block, Branch, Call, Expression, Id, List, Nodes, Script, Statement, Term, Variable,
};

pub(in crate::compiler::stages) fn print(page: &mut Page, script: &Script) {
    page.begin(script.name);
    page.indent();
    for local in &script.declarations {
        page.line_at(&format!("{} {}", local.ty, local.name.text), local.name.span);
    }
    page.outdent();
    block(page, &script.nodes, &script.body);
}

fn block(page: &mut Page, nodes: &Nodes, statements: &Block) {
    page.indent();
    for inner in nodes.statements.iter(statements) {
        statement(page, nodes, inner);
    }
    page.outdent();
}

fn statement(page: &mut Page, nodes: &Nodes, &Statement { ref action, span }: &Statement) {
    match action {
        Action::Set { target, value } => {
            page.line_at(&format!("{} = {}", variable(target), expression(nodes, value)), span);
        }
        Action::If(written) => branches(page, nodes, written),
        Action::While { condition, body } => {
            page.line_at(&format!("while {}", expression(nodes, condition)), span);
            block(page, nodes, body);
        }
        Action::Abandoned(written) => {
            page.line_at("abandoned", span);
            page.indent();
            branches(page, nodes, written);
            page.outdent();
        }
        Action::Return => page.line_at("return", span),
        Action::Call(called) => page.line_at(&call(nodes, called), span),
        Action::Message(message) => {
            let mut words = vec![notation::quoted(message.format.text)];
            words.extend(arguments(nodes, &message.values));
            let buttons = nodes.buttons.iter(&message.buttons).copied().map(notation::quoted).collect();
            page.line_at(&notation::message("message", words, buttons), span);
        }
    }
}

fn branches(page: &mut Page, nodes: &Nodes, branches: &List<Branch>) {
    for (position, Branch { keyword, condition, body }) in nodes.branches.iter(branches).enumerate() {
        let condition = condition.as_ref().map(|condition| expression(nodes, condition));
        page.line_at(&notation::branch(position, condition), *keyword);
        block(page, nodes, body);
    }
}

fn variable(variable: &Variable) -> String {
    match variable.owner {
        None => variable.name.text.to_owned(),
        Some(owner) => format!("{}.{}", owner.text, variable.name.text),
    }
}

fn call(nodes: &Nodes, Call { reference, function, arguments: written }: &Call) -> String {
    notation::call(reference.map(|id| notation::quoted(id.text)), &function.name, arguments(nodes, written))
}

fn arguments<'a>(nodes: &Nodes<'a>, written: &List<Argument<'a>>) -> impl Iterator<Item = String> {
    nodes.arguments.iter(written).map(|argument| match argument {
        Argument::Text(text) => notation::quoted(text.text),
        Argument::Number(number) => expression(nodes, number),
    })
}

fn expression(nodes: &Nodes, id: &Id<Expression>) -> String {
    match &nodes.expressions[id].term {
        Term::Number(value) => notation::number(*value),
        Term::Variable(loaded) => variable(loaded),
        Term::Negate(operand) => notation::negation(&expression(nodes, operand)),
        Term::Arithmetic(operator, operands) => {
            binary(nodes, BinaryOperator::Arithmetic(*operator), operands)
        }
        Term::Compare(comparison, operands) => binary(nodes, BinaryOperator::Compare(*comparison), operands),
        Term::Call(called) => call(nodes, called),
        Term::Missing => notation::MISTAKE.to_owned(),
    }
}

fn binary(nodes: &Nodes, operator: BinaryOperator, [left, right]: &[Id<Expression>; 2]) -> String {
    notation::binary(&expression(nodes, left), operator, &expression(nodes, right))
}
