//! An expression: its text in postfix order, with codes in place of names.

use std::collections::VecDeque;

use super::line::{Line, Word, is_in_name};
use super::names::peek_member_name;
use super::{FlawKind, Rules, Translator};
use crate::base::source::Span;
use crate::runtime::original::functions::{self, Function, Parameter};

/// The state of the shunting-yard algorithm.
#[derive(Default)]
struct Postfix {
    bytes: Vec<u8>,
    /// Operators and opening parentheses, each with its place.
    pending: Vec<(u8, Span)>,
    previous: Previous,
    /// The letters of the ids that the last function still waits for.
    wanted_ids: VecDeque<u8>,
    /// Then a NUL must end the expression.
    ends_in_code: bool,
    /// How many parentheses are open, and how many were at the last comparison.
    depth: usize,
    comparison_depth: usize,
    /// How many `->` there have been.
    references: usize,
    follows_reference: bool,
    /// The first call that acts on an object and has no `->` of its own.
    bare_call: Option<Span>,
}

/// The last token, other than a comma.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Previous {
    /// Nothing, or `(`.
    #[default]
    Opening,
    Closing,
    Operator,
    Comparison,
    Value,
}

impl Postfix {
    fn text(&mut self, has_space: bool, text: &[u8]) {
        if has_space {
            self.bytes.push(b' ');
        }
        self.bytes.extend(text);
        self.ends_in_code = false;
    }

    fn code(&mut self, code: &[u8]) {
        self.text(true, code);
        self.ends_in_code = true;
        self.previous = Previous::Value;
    }

    /// Writes the pending operators that bind at least as tightly as `operator`, back to the last `(`.
    fn flush(&mut self, operator: u8) {
        let goes_first = |(earlier, _): &mut (u8, Span)| {
            matches!(*earlier, b'*' | b'/') || *earlier != b'(' && matches!(operator, b'+' | b'-')
        };
        while let Some((earlier, _)) = self.pending.pop_if(goes_first) {
            self.text(true, &[earlier]);
        }
    }

    fn flush_all(&mut self) {
        self.flush(b'+');
    }
}

impl<'a> Translator<'a> {
    /// The rest of the line, after its length.
    pub(super) fn expression(&mut self, mut line: Line<'a>) -> Vec<u8> {
        let mut postfix = Postfix::default();
        line.skip_blanks();
        let whole = line.span();
        let mut is_attached = false;
        while !line.is_empty() {
            // Nothing could store it, and going on would look along the line again for each token.
            if postfix.bytes.len() > usize::from(u8::MAX) {
                let message =
                    "this expression takes more than the 255 bytes that the original engine has for it";
                self.flaw(FlawKind::Untranslatable, whole, message, "work out a part of it in a local first");
                return vec![0];
            }
            self.token(&mut line, is_attached, &mut postfix);
            is_attached = !line.skip_blanks();
        }
        // A second `->` has been refused already.
        if postfix.references == 1
            && let Some(call) = postfix.bare_call
        {
            let message = "the original engine runs all calls of a statement on the object before its `->`";
            self.flaw(FlawKind::MixedReferences, call, message, "store this call's result in a local first");
        }
        while !postfix.pending.is_empty() {
            postfix.flush_all();
            postfix.pending.pop();
        }
        if postfix.ends_in_code {
            postfix.bytes.push(0);
        }
        self.with_length(&postfix.bytes, 1, "expression", whole)
    }

    /// `is_attached` tells that no blank stands before it.
    fn token(&mut self, line: &mut Line<'a>, is_attached: bool, postfix: &mut Postfix) {
        let is_comparison = |character| "<>=!".contains(character);
        let rest = line.rest();
        let first = rest.chars().next().unwrap_or_default();
        let follows_operator = matches!(postfix.previous, Previous::Operator | Previous::Comparison);
        let sign = usize::from(first == '-' && follows_operator);
        if let Some(length) = number_length(&rest[sign..]) {
            let is_joined = first == '.' || is_attached && postfix.previous == Previous::Comparison;
            let number = line.take(sign + length);
            if first == '.' && !postfix.ends_in_code && postfix.bytes.last().is_some_and(u8::is_ascii_digit) {
                let message = "the original engine would join this number to the one before it";
                self.flaw(FlawKind::Misread, number.span, message, "write a 0 before the point");
            }
            postfix.text(!is_joined, number.text.as_bytes());
            postfix.previous = Previous::Value;
        } else if is_comparison(first) {
            self.comparison(line.take_while(is_comparison), is_attached, postfix);
        } else if first == '"' || is_in_name(first) {
            self.name(line, postfix);
        } else {
            self.mark(line.take(first.len_utf8()), postfix);
        }
    }

    fn comparison(&mut self, comparison: Word, is_attached: bool, postfix: &mut Postfix) {
        if self.rules == Rules::MwEdit {
            postfix.flush_all();
        }
        if let Some(&(operator, span)) = postfix.pending.last().filter(|(operator, _)| *operator != b'(') {
            let message =
                format!("the original engine would do this `{}` after the comparison", char::from(operator));
            let hint = "put parentheses around the left side, as in `( a - b ) > 10`";
            self.flaw(FlawKind::CalculationBeforeComparison, span, message, hint);
        } else if let Some(&(_, span)) = postfix.pending.iter().rfind(|(operator, _)| *operator != b'(') {
            self.refuse_comparison_as_operand(span);
        }
        postfix.comparison_depth = postfix.depth;
        postfix.text(!(is_attached && postfix.previous == Previous::Value), comparison.text.as_bytes());
        postfix.previous = Previous::Comparison;
    }

    /// Parentheses leave no trace, so `( a == 1 ) + 1` would be stored as `a == 1 + 1` is.
    fn refuse_comparison_as_operand(&mut self, operator: Span) {
        let message = "the original engine cannot calculate with the result of a comparison";
        self.flaw(FlawKind::Misread, operator, message, "set a local to 1 or 0 with an `if`, and use that");
    }

    fn mark(&mut self, mark: Word, postfix: &mut Postfix) {
        match mark.text.as_bytes()[0] {
            b',' => postfix.text(false, b","),
            b'(' => {
                postfix.pending.push((b'(', mark.span));
                postfix.depth += 1;
                postfix.previous = Previous::Opening;
            }
            b')' => {
                postfix.flush_all();
                postfix.pending.pop();
                postfix.depth = postfix.depth.saturating_sub(1);
                postfix.previous = Previous::Closing;
            }
            b'-' if postfix.previous == Previous::Opening => {
                postfix.text(true, b"-1");
                postfix.pending.push((b'*', mark.span));
                postfix.previous = Previous::Operator;
            }
            operator @ (b'+' | b'-' | b'*' | b'/') => {
                if !matches!(postfix.previous, Previous::Value | Previous::Closing) {
                    let message =
                        format!("the original engine takes this `{}` for an operator, not a sign", mark.text);
                    let hint = "leave out a `+`, and write a negative value in parentheses, as in `( -x )`";
                    self.flaw(FlawKind::Misread, mark.span, message, hint);
                }
                if postfix.comparison_depth > postfix.depth {
                    self.refuse_comparison_as_operand(mark.span);
                    postfix.comparison_depth = 0;
                }
                postfix.flush(operator);
                postfix.pending.push((operator, mark.span));
                postfix.previous = Previous::Operator;
            }
            _ => {
                let message = format!("the original engine has no `{}` in an expression", mark.text);
                self.flaw(FlawKind::Untranslatable, mark.span, message, "remove it, or write a parenthesis");
            }
        }
    }

    fn name(&mut self, line: &mut Line<'a>, postfix: &mut Postfix) {
        let start = *line;
        let Some(name) = self.name_in_expression(line) else { return };
        if line.eat("->") {
            return self.hoist_reference(name, postfix);
        }
        let environment = self.surroundings.environment;
        let has_reference = std::mem::take(&mut postfix.follows_reference);
        if let Some(letter) = postfix.wanted_ids.pop_front() {
            *line = start;
            return self.id_argument(letter, line.id(), postfix);
        }
        let is_owner = peek_member_name(*line).is_some();
        if !is_owner && !self.is_variable(name.text) {
            if let Some(function) = functions::named(name.text) {
                let declared = environment.functions().named(name.text);
                if !has_reference && declared.is_some_and(|it| it.opcode_with_reference.is_some()) {
                    postfix.bare_call.get_or_insert(name.span);
                }
                return self.call_in_expression(function, name, line, postfix);
            }
            if environment.functions().named(name.text).is_some() {
                return self.refuse_function(name);
            }
            if environment.knows_id(name.text) {
                return postfix.code(&[vec![b'o'], self.id(name.text, name.span)].concat());
            }
        }
        postfix.code(&self.variable(name, line));
    }

    /// A hyphen is a minus, unless the whole name is known or can only be an id.
    fn name_in_expression(&self, line: &mut Line<'a>) -> Option<Word<'a>> {
        let mut after_part = *line;
        let name = line.name()?;
        let part = after_part.take_while(is_in_name);
        let is_value = self.is_variable(part.text) || functions::named(part.text).is_some();
        let is_known = self.is_variable(name.text) || self.surroundings.environment.has_id(name.text);
        let is_owner = line.goes_on_with("->")
            || peek_member_name(*line).is_some_and(|local| number_length(local.text).is_none());
        if name.is_quoted || is_known || is_owner && !is_value {
            return Some(name);
        }
        *line = after_part;
        Some(part)
    }

    fn hoist_reference(&mut self, id: Word<'a>, postfix: &mut Postfix) {
        postfix.references += 1;
        postfix.follows_reference = true;
        if self.reference.is_none() {
            self.reference = Some(id);
            return;
        }
        let message = "the original engine takes only one `->` in a statement";
        self.flaw(FlawKind::MixedReferences, id.span, message, "store this call's result in a local first");
        postfix.code(&[vec![b'o'], self.id(id.text, id.span)].concat());
        postfix.text(true, b"->");
    }

    fn id_argument(&mut self, letter: u8, id: Word, postfix: &mut Postfix) {
        let is_meant_as_value = match postfix.previous {
            Previous::Operator => true,
            // Real scripts have `GetPCCell == Balmora`.
            Previous::Comparison if !id.is_quoted => {
                self.is_variable(id.text) || functions::named(id.text).is_some() || id.text.contains('.')
            }
            _ => false,
        };
        if is_meant_as_value {
            let message =
                format!("the original engine takes `{}` for the argument of the call before it", id.text);
            self.flaw(FlawKind::Misread, id.span, message, "store that call's result in a local first");
        }
        let is_script = letter == b'o' && self.surroundings.environment.script(id.text).is_some();
        postfix.code(&[vec![if is_script { b'm' } else { letter }], self.id(id.text, id.span)].concat());
    }

    fn call_in_expression(
        &mut self,
        function: &Function,
        name: Word,
        line: &mut Line<'a>,
        postfix: &mut Postfix,
    ) {
        postfix.code(&[&b"X"[..], &function.opcode.to_le_bytes()].concat());
        for &parameter in &function.parameters {
            match parameter {
                Parameter::Id { letter } => postfix.wanted_ids.push_back(letter),
                Parameter::Operand => {}
                Parameter::Axis | Parameter::EffectByte | Parameter::Short => {
                    self.argument_in_expression(parameter, name, line, postfix);
                }
                _ => {
                    let message = format!("the original engine's `{}` has no result", name.text);
                    self.flaw(FlawKind::Untranslatable, name.span, message, "call it on a line of its own");
                    return;
                }
            }
        }
    }

    fn argument_in_expression(
        &mut self,
        parameter: Parameter,
        function: Word,
        line: &mut Line<'a>,
        postfix: &mut Postfix,
    ) {
        let mut ahead = *line;
        ahead.skip_separators();
        if ahead.rest().starts_with('(') {
            let message =
                format!("the original engine's `{}` takes no argument in parentheses", function.text);
            self.flaw(
                FlawKind::Untranslatable,
                ahead.take(1).span,
                message,
                "write a constant, without them",
            );
            // What is inside them would only give more errors for the same mistake.
            line.take(line.rest().len());
            return;
        }
        let sign = usize::from(ahead.rest().starts_with('-'));
        let word = match number_length(&ahead.rest()[sign..]) {
            Some(length) => Some(ahead.take(sign + length)),
            None if ahead.rest().starts_with('"') => ahead.name(),
            None => Some(ahead.take_while(is_in_name)).filter(|word| !word.text.is_empty()),
        };
        postfix.bytes.extend(self.argument(parameter, word, function));
        let Some(word) = word else { return };
        *line = ahead;
        // The Construction Set replaces only the first character of the number.
        if parameter == Parameter::Short && word.text.len() > 1 {
            postfix.text(false, &word.text.as_bytes()[1..]);
        }
    }
}

/// That of the number at the start of `text`. Digits that go on with a letter are a name.
fn number_length(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches(|character: char| character.is_ascii_digit() || character == '.');
    let number = &text[..text.len() - rest.len()];
    (number.contains(|character: char| character.is_ascii_digit()) && !rest.starts_with(is_in_name))
        .then_some(number.len())
}
