//! Calls, their texts and ids, and the order in which their arguments are worked out.

use super::page::Line;
use super::script::Writer;
use super::spelling;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::optimize::evaluate;
use crate::compiler::syntax::dialect::text::{Piece, pieces};
use crate::compiler::typed::{Argument, Call, Expression, Text};

/// The arguments of a call or the values of a message, as they are to be written.
pub(super) struct Arguments {
    pub(super) texts: Vec<String>,
    /// Empty unless their order matters. Then `texts` names these in place of the values.
    parameters: Vec<Parameter>,
}

struct Parameter {
    ty: Type,
    name: String,
    value: String,
}

impl Writer<'_> {
    pub(super) fn call(&mut self, call: &Call, span: Span) -> String {
        let function = call.function;
        let mut arguments = self.arguments(&call.arguments, span);
        let declared = call.arguments.iter().zip(function.passed());
        for (text, (argument, parameter)) in arguments.texts.iter_mut().zip(declared) {
            let Some(word) = argument.text() else { continue };
            let is_axis = parameter.refers_to == "axis" && matches!(word, "x" | "y" | "z" | "X" | "Y" | "Z");
            if is_axis || matches!(argument, Argument::Id(_)) && self.is_bare_id(word) {
                *text = word.to_owned();
            }
        }
        let mut code = match call.known_reference() {
            Some(id) => format!("{}->{}", self.id(id, span), function.name),
            None => function.name.to_string(),
        };
        // Without parentheses, the name would mean the variable.
        let is_shadowed =
            call.reference.is_none() && function.result.is_some() && self.is_variable(&function.name);
        if !arguments.texts.is_empty() || is_shadowed {
            code += &format!("({})", arguments.texts.join(", "));
        }
        let result = function.result.map(|kind| kind.widest_type());
        self.in_order(code, &function.name, result, arguments, span)
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument], span: Span) -> Arguments {
        let keeps_order = order_matters(arguments);
        let mut written = Arguments { texts: Vec::new(), parameters: Vec::new() };
        for argument in arguments {
            let text = match argument {
                Argument::Id(text) | Argument::Text(text) => self.text(known(text), span),
                Argument::Number(number) => {
                    let ty = number.kind.widest_type();
                    let value = self.value_for(number, ty);
                    if keeps_order && evaluate(number).is_none() {
                        let name = format!("value{}", written.parameters.len() + 1);
                        written.parameters.push(Parameter { ty, name: name.clone(), value });
                        name
                    } else {
                        value
                    }
                }
            };
            written.texts.push(text);
        }
        written
    }

    /// MWScript works arguments out from last to first, and the dialect from first to last. Where that shows, `code`
    /// moves into a function that takes them backwards. Unlike a spare local, that also works in a condition.
    pub(super) fn in_order(
        &mut self,
        code: String,
        stem: &str,
        result: Option<Type>,
        arguments: Arguments,
        origin: Span,
    ) -> String {
        if arguments.parameters.is_empty() {
            return code;
        }
        let name = loop {
            self.function_count += 1;
            let name = format!("{stem}_{}", self.function_count);
            if !self.local_names.contains(&name) && !self.converter.environment.has_name(&name) {
                break name;
            }
        };
        let backwards = arguments.parameters.iter().rev();
        let parameters =
            Vec::from_iter(backwards.clone().map(|it| format!("{} {}", it.ty, it.name))).join(", ");
        let (arrow, body) = match result {
            Some(ty) => (format!(" -> {ty}"), format!("return {code}")),
            None => (String::new(), code),
        };
        let lines = [
            "; The values come last to first, which is the order that MWScript works them out in.".to_owned(),
            format!("func {name}({parameters}){arrow}"),
            body,
            "endfunc".to_owned(),
            String::new(),
        ];
        self.functions.extend(lines.map(|text| Line { text, origin }));
        format!("{name}({})", Vec::from_iter(backwards.map(|it| it.value.as_str())).join(", "))
    }

    fn is_variable(&self, name: &str) -> bool {
        self.local_names.contains(name) || self.converter.environment.global(name).is_some()
    }

    /// Only the ids that are known whatever is loaded go without quotes.
    fn is_bare_id(&self, id: &str) -> bool {
        let converter = self.converter;
        (converter.engine.has_id(id) || converter.scripts.contains(id))
            && spelling::is_plain_name(id)
            && converter.environment.knows_id(id)
    }

    /// The id before `->` or `.`.
    pub(super) fn id(&mut self, id: &str, span: Span) -> String {
        if self.is_bare_id(id) { id.to_owned() } else { self.text(id, span) }
    }

    /// A text in quotes that is no message.
    pub(super) fn text(&mut self, text: &str, span: Span) -> String {
        self.check_text(text, span);
        if pieces(text).all(|piece| matches!(piece, Piece::Text(_))) {
            return format!("\"{text}\"");
        }
        // Outside a message, `{{` is one brace only in a text that has something to fill in.
        self.needs_empty_text = true;
        format!("\"{}{{{}}}\"", spelling::doubled_braces(text), spelling::EMPTY_TEXT)
    }

    pub(super) fn check_text(&mut self, text: &str, span: Span) {
        if text.contains('\n') {
            self.refuse(span, "a text runs over a line break", "put the text on one line");
        } else if text.contains('"') {
            let cause = format!("the game keeps the quotes of {text}, and a text cannot hold quotes");
            self.refuse(span, &cause, "leave the quotes out, since the word is a keyword");
        }
    }
}

pub(super) fn known<'a>(text: &Text<'a>) -> &'a str {
    text.known().expect("MWScript spells every text out")
}

/// Whether one argument calls something, and another does too or reads what a call could change.
fn order_matters(arguments: &[Argument]) -> bool {
    let numbers = || arguments.iter().filter_map(Argument::number);
    let is_sensitive = |number: &&Expression| number.has_effect() || number.reads_shared_variable();
    numbers().any(Expression::has_effect) && numbers().filter(is_sensitive).count() > 1
}
