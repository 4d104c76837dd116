//! Rewrites a call for the console, which speaks MWScript and does not know the stopped frame's variables.

use super::evaluate::{Evaluator, Operand, check_length, literal};
use crate::base::function::{Function, Input};
use crate::compiler::syntax::dialect::is_in_word;
use crate::compiler::syntax::mwscript::token::Token;
use crate::compiler::syntax::mwscript::{self, Form};
use crate::game::world::Observer;
use crate::runtime::bytecode::debug::Constant;
use crate::tools::testing::scan::{enclosed, first_word, outermost, split_outermost};

/// A call of an engine function or of `MessageBox`, in either language.
pub(super) struct EngineCall<'t> {
    /// What stands before the name: nothing, or a reference and `->`.
    subject: &'t str,
    name: &'t str,
    /// `None` for `MessageBox`.
    function: Option<&'t Function>,
    arguments: &'t str,
}

impl EngineCall<'_> {
    pub(super) fn has_result(&self) -> bool {
        self.function.is_some_and(|function| function.result.is_some())
    }

    /// A bare word there is an id or an axis, even if a variable for a number has that name.
    fn takes_word_at(&self, position: usize) -> bool {
        let parameter = self.function.and_then(|function| function.passed().nth(position));
        parameter.is_some_and(|parameter| !matches!(parameter.input, Input::Number(_)))
    }
}

impl<'s, O: Observer> Evaluator<'_, 's, '_, O> {
    pub(super) fn engine_call<'t>(&self, text: &'t str) -> Option<EngineCall<'t>>
    where
        's: 't,
    {
        let is_one_word = |id: &str| split_outermost(id.trim(), &[' ', '\t']).len() == 1;
        let arrow =
            outermost(text).find(|&at| text[at..].starts_with("->")).filter(|&at| is_one_word(&text[..at]));
        let (subject, call) = text.split_at(arrow.map_or(0, |at| at + "->".len()));
        let (name, arguments) = first_word(call.trim_start());
        let function = self.session.console.environment.functions().named(name);
        let is_call =
            (function.is_some() || name.eq_ignore_ascii_case("MessageBox")) && !arguments.starts_with('.');
        is_call.then_some(EngineCall { subject, name, function, arguments: arguments.trim() })
    }

    /// Puts values in the place of the frame's variables, and writes an engine function's call as MWScript.
    pub(super) fn in_consoles_words(&mut self, text: &str) -> Result<String, String> {
        check_length(text)?;
        let Some(call) = self.engine_call(text) else { return self.with_values_in_brackets(text) };
        let Some((list, "")) = enclosed(call.arguments).filter(|_| call.arguments.starts_with('(')) else {
            let text = self.with_values_in_brackets(text)?;
            return self.with_values_for_names(&text);
        };
        let mut written = self.with_values_in_brackets(call.subject)? + call.name;
        for (position, argument) in split_outermost(list, &[',']).into_iter().enumerate() {
            written.push(' ');
            if call.function.is_some() && !self.mentions_variable(argument) {
                written += argument;
                continue;
            }
            match self.plain(argument)? {
                Constant::Number(_) if call.takes_word_at(position) => written += argument,
                value => written += &as_argument(&value),
            }
        }
        Ok(written)
    }

    /// For a line of MWScript, in which only the compiler's own reading tells a variable from an id or an axis.
    fn with_values_for_names(&mut self, line: &str) -> Result<String, String> {
        let tokens = mwscript::tokens_as(Form::DialogueResult(None), line, self.session.console.environment);
        let (mut written, mut copied) = (String::new(), 0);
        for (position, &(span, token)) in tokens.iter().enumerate() {
            let is_member = matches!(tokens[..position], [.., (_, Token::Dot)]);
            let is_owner = matches!(tokens[position + 1..], [(_, Token::Dot | Token::Arrow), ..]);
            if let Token::Name(name) = token
                && !is_member
                && !is_owner
                && self.session.variable_named(name, self.frame).is_some()
            {
                written += &line[copied..span.start as usize];
                written += &as_argument(&self.plain(name)?);
                copied = span.end as usize;
            }
        }
        Ok(written + &line[copied..])
    }

    /// For the arguments of a function of the dialect, and the indexes of another script's array.
    fn with_values_in_brackets(&mut self, mut text: &str) -> Result<String, String> {
        let mut written = String::new();
        while let Some(at) = outermost(text).find(|&at| text[at..].starts_with(['(', '['])) {
            let (before, brackets) = text.split_at(at);
            let (list, rest) =
                enclosed(brackets).ok_or_else(|| format!("a bracket in `{text}` is not closed"))?;
            let (open, close) = if brackets.starts_with('[') { ('[', ']') } else { ('(', ')') };
            written += &format!("{before}{open}{}{close}", self.values_of(list)?.join(", "));
            text = rest;
        }
        Ok(written + text)
    }

    fn values_of(&mut self, list: &str) -> Result<Vec<String>, String> {
        split_outermost(list, &[',']).into_iter().map(|argument| self.value_of(argument)).collect()
    }

    /// An argument that has none of the frame's variables stays as it is.
    fn value_of(&mut self, argument: &str) -> Result<String, String> {
        if !self.mentions_variable(argument) {
            return Ok(argument.to_owned());
        }
        Ok(match self.expression(argument)? {
            Operand::Variable(variable) if variable.has_parts() || variable.typed().as_enum().is_some() => {
                variable.show(self.session.world)
            }
            other => literal(&self.session.plain(other, argument)?),
        })
    }

    pub(super) fn mentions_variable(&self, text: &str) -> bool {
        let mut words = text.split('"').step_by(2).flat_map(|code| code.split(|it| !is_in_word(it)));
        words.any(|word| self.session.variable_named(word, self.frame).is_some())
    }
}

/// Among a message's values, MWScript reads a number as a name unless two parentheses come before it.
fn as_argument(value: &Constant) -> String {
    match value {
        Constant::Number(_) => format!("(({}))", literal(value)),
        Constant::Text(_) => literal(value),
    }
}
