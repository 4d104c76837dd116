//! Spells the typed tree as lines of MWScript.

use std::collections::HashMap;

use super::GENERATED_BY;
use super::names::{FreshNames, GameNames};
use crate::base::arithmetic::Operator;
use crate::base::name::{NameMap, spelling};
use crate::base::source::Span;
use crate::base::value::{Kind, Type, Value};
use crate::compiler::Analysis;
use crate::compiler::backend::branches::{self, known};
use crate::compiler::syntax::mwscript::{each_name, is_keyword};
use crate::compiler::typed::{Action, Argument, Block, Call, Expression, Message, Place, Term, Variable};

pub(super) struct Line {
    pub(super) text: String,
    /// The place in the source that it came from.
    pub(super) origin: Span,
}

/// The whole script, from `Begin` to `End`.
pub(super) fn lines(analysis: &Analysis, names: &GameNames) -> Vec<Line> {
    let mut writer = Writer::new(analysis, names);
    writer.block(&analysis.script.body);
    writer.drop_unused_hidden_locals(analysis.script.locals.iter().filter(|local| !local.is_hidden).count());

    let file = analysis.source.name().rsplit(['/', '\\']).next().unwrap_or_default().replace('\n', " ");
    let at_name = |text: String| Line { text, origin: analysis.name_span() };
    let mut lines = vec![
        at_name(format!("Begin {}", spelling(analysis.script_name()))),
        at_name(format!("{GENERATED_BY}{file}. Edit that instead.")),
        at_name(String::new()),
    ];
    lines.extend(writer.declared.iter().map(|(ty, local)| at_name(format!("{ty} {}", spelling(local)))));
    lines.push(at_name(String::new()));
    lines.extend(writer.lines);
    lines.extend([at_name(String::new()), at_name("End".to_owned())]);
    lines.dedup_by(|a, b| a.text.is_empty() && b.text.is_empty());
    lines
}

struct Writer<'w> {
    names: &'w GameNames<'w>,
    fresh: FreshNames<'w>,
    /// How each local is spelt, by its type and its number.
    locals: HashMap<(Type, u32), String>,
    declared: Vec<(Type, String)>,
    /// The locals that hold messages' values, by type and position.
    spares: HashMap<(Type, usize), String>,
    lines: Vec<Line>,
    depth: usize,
    origin: Span,
}

/// How tightly an expression's text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// A call with parameters, which would take in what follows it.
    Call,
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}

impl<'w> Writer<'w> {
    fn new(analysis: &'w Analysis, names: &'w GameNames) -> Self {
        let mut writer = Writer {
            names,
            fresh: FreshNames::new(analysis),
            locals: HashMap::new(),
            declared: Vec::new(),
            spares: HashMap::new(),
            lines: Vec::new(),
            depth: 0,
            origin: Span::default(),
        };
        for local in &analysis.script.locals {
            let name = names.in_game(analysis.script_name(), &local.name);
            writer.fresh.reserve(name);
            writer.locals.insert((local.ty, local.index), spelling(name));
            writer.declared.push((local.ty, name.to_owned()));
        }
        writer
    }

    /// The optimiser may have removed all uses of a hidden local. Those start at `first_hidden`.
    fn drop_unused_hidden_locals(&mut self, first_hidden: usize) {
        let mut used = NameMap::default();
        for line in &self.lines {
            each_name(&line.text, |_, name| used.insert(name.to_owned(), ()));
        }
        let hidden = self.declared.split_off(first_hidden);
        self.declared.extend(hidden.into_iter().filter(|(_, name)| used.contains(name)));
    }

    fn line(&mut self, text: String) {
        self.lines.push(Line { text: "    ".repeat(self.depth) + &text, origin: self.origin });
    }

    fn block(&mut self, block: &Block) {
        for statement in block {
            let is_set_off = self.depth == 0 && statement.blocks().next().is_some();
            self.origin = statement.span;
            if is_set_off {
                self.line(String::new());
            }
            self.action(&statement.action);
            if is_set_off {
                self.line(String::new());
            }
        }
    }

    fn indented(&mut self, header: String, block: &Block) {
        self.line(header);
        let origin = self.origin;
        self.depth += 1;
        self.block(block);
        self.origin = origin;
        self.depth -= 1;
    }

    fn action(&mut self, action: &Action) {
        let line = match action {
            Action::Set(variable, value) => {
                format!("set {} to {}", self.variable(variable), self.bare(implicit(value)))
            }
            Action::If(branches, otherwise) => {
                for (position, branch) in branches.iter().enumerate() {
                    let keyword = if position == 0 { "if" } else { "elseif" };
                    self.indented(format!("{keyword} ( {} )", self.bare(&branch.condition)), &branch.body);
                }
                if !otherwise.is_empty() {
                    self.indented("else".to_owned(), otherwise);
                }
                "endif".to_owned()
            }
            Action::While(repeated) => {
                self.indented(format!("while ( {} )", self.bare(&repeated.condition)), &repeated.body);
                "endwhile".to_owned()
            }
            Action::SetElement(..) => branches::expanded(),
            Action::Return => "return".to_owned(),
            Action::Call(call) => self.call(call),
            Action::Discard(value) => self.bare(value),
            Action::Message(message) => self.message(message),
        };
        self.line(line);
    }

    /// The game reads a message's values oddly unless they are plain variables.
    fn message(&mut self, message: &Message) -> String {
        let mut words =
            Vec::from_iter(message.buttons.iter().rev().map(|label| format!("\"{}\"", known(label))));
        for (position, value) in message.values.iter().enumerate().rev() {
            let Argument::Number(value) = value else {
                words.push(self.argument(value));
                continue;
            };
            words.push(match &implicit(value).term {
                Term::Load(variable) if !matches!(variable.place, Place::Member(_)) => {
                    self.variable(variable)
                }
                _ => {
                    let spare = self.spare(value.kind.widest_type(), position);
                    self.line(format!("set {spare} to {}", self.bare(implicit(value))));
                    spare
                }
            });
        }
        words.push(format!("MessageBox \"{}\"", message.format));
        words.reverse();
        words.join(" ")
    }

    fn spare(&mut self, ty: Type, position: usize) -> String {
        let Writer { fresh, declared, spares, .. } = self;
        let name = spares.entry((ty, position)).or_insert_with(|| {
            let name = fresh.make("shown");
            declared.push((ty, name.clone()));
            name
        });
        name.clone()
    }

    fn variable(&self, variable: &Variable) -> String {
        match &variable.place {
            Place::Local(index) => self.locals[&(variable.ty, *index)].clone(),
            Place::Global(name) => spelling(name),
            Place::Member(member) => {
                let name = self.names.of_member(member.owner, member.name).unwrap_or(member.name);
                format!("{}.{}", spelling(member.owner), spelling(name))
            }
        }
    }

    fn call(&self, call: &Call) -> String {
        let mut text =
            call.known_reference().map(|id| spelling(id) + "->").unwrap_or_default() + &call.function.name;
        let mut follows_number = false;
        for (argument, parameter) in call.arguments.iter().zip(call.function.passed()) {
            text.push(' ');
            text += &match argument.text() {
                Some(axis) if parameter.refers_to == "axis" => spelling(axis),
                // There it would keep its quotes.
                Some(keyword) if follows_number && is_keyword(keyword) => keyword.to_owned(),
                _ => self.argument(argument),
            };
            follows_number = argument.number().is_some();
        }
        text
    }

    fn argument(&self, argument: &Argument) -> String {
        match argument {
            Argument::Id(text) | Argument::Text(text) => format!("\"{}\"", known(text)),
            Argument::Number(number) => match implicit(number) {
                constant @ Expression { term: Term::Constant(_), .. } => {
                    self.within(constant, Precedence::Sign)
                }
                other => self.within(other, Precedence::Atom),
            },
        }
    }

    /// With no parentheses around it.
    fn bare(&self, expression: &Expression) -> String {
        self.expression(expression).0
    }

    /// In parentheses, if it holds together less tightly than `least`.
    fn within(&self, expression: &Expression, least: Precedence) -> String {
        let (text, precedence) = self.expression(expression);
        if precedence < least { format!("( {text} )") } else { text }
    }

    fn expression(&self, expression: &Expression) -> (String, Precedence) {
        match &expression.term {
            Term::Constant(value) => constant(*value),
            Term::Element(_) | Term::Compose(_) | Term::Bounded(..) => branches::expanded(),
            Term::Load(variable) => (self.variable(variable), Precedence::Atom),
            // Only a store or an argument makes an integer of a float, and those leave the conversion out.
            Term::Convert(operand) => {
                (format!("{} * 1.0", self.within(operand, Precedence::Product)), Precedence::Product)
            }
            Term::Negate(operand) => {
                (format!("-{}", self.within(operand, Precedence::Atom)), Precedence::Sign)
            }
            Term::SquareRoot(square) => (
                format!("GetSquareRoot {}", self.within(implicit(square), Precedence::Atom)),
                Precedence::Call,
            ),
            Term::Call(call) => (
                self.call(call),
                if call.function.parameters.is_empty() { Precedence::Atom } else { Precedence::Call },
            ),
            Term::Arithmetic(operator, operands) => {
                let (precedence, tighter) = match operator {
                    Operator::Add | Operator::Subtract => (Precedence::Sum, Precedence::Product),
                    Operator::Multiply | Operator::Divide => (Precedence::Product, Precedence::Sign),
                };
                let symbol = operator.symbol();
                let [left, right] = sides(operands);
                (
                    format!("{} {symbol} {}", self.within(left, precedence), self.within(right, tighter)),
                    precedence,
                )
            }
            Term::Compare(comparison, operands) => {
                let [left, right] = sides(operands);
                // A comparison ends a call's arguments, and the original engine wants a calculation in parentheses.
                let left = self.within(
                    left,
                    if let Term::Call(_) = left.term { Precedence::Call } else { Precedence::Sign },
                );
                (
                    format!("{left} {} {}", comparison.symbol(), self.within(right, Precedence::Sign)),
                    Precedence::Comparison,
                )
            }
        }
    }
}

/// Without the conversion that a store or an argument makes by itself.
fn implicit<'e, 'a>(value: &'e Expression<'a>) -> &'e Expression<'a> {
    if let Term::Convert(operand) = &value.term { operand } else { value }
}

/// One float is enough to have the other side converted.
fn sides<'e, 'a>([left, right]: &'e [Expression<'a>; 2]) -> [&'e Expression<'a>; 2] {
    match (&left.term, left.kind) {
        (_, Kind::Int) => [left, right],
        (Term::Convert(_), _) => [implicit(left), right],
        _ => [left, implicit(right)],
    }
}

/// Numbers have no sign and no exponent.
fn constant(value: Value) -> (String, Precedence) {
    let text = match value {
        Value::Int(i32::MIN) => return (format!("{} - 1", i32::MIN + 1), Precedence::Sum),
        Value::Float(float) if float.is_infinite() => {
            return (format!("{}.0 * 2.0", f32::MAX.copysign(float)), Precedence::Product);
        }
        Value::Float(float) if float.fract() == 0.0 => format!("{float}.0"),
        _ => value.to_string(),
    };
    let precedence = if text.starts_with('-') { Precedence::Sign } else { Precedence::Atom };
    (text, precedence)
}
