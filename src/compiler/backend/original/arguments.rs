//! A function's arguments, each of which is one word.

use std::ops::RangeInclusive;

use super::line::{Line, Word};
use super::{FlawKind, Translator, constants};
use crate::base::message_format::placeholders;
use crate::runtime::original::functions::{self, Function, Parameter};

impl<'a> Translator<'a> {
    /// Those of a call that is a statement.
    pub(super) fn arguments(&mut self, function: &Function, name: Word<'a>, mut line: Line<'a>) -> Vec<u8> {
        // Real scripts have `MessageBox: "text"`.
        line.eat(":");
        let mut bytes = Vec::new();
        for &parameter in &function.parameters {
            bytes.extend(match parameter {
                Parameter::Filler => vec![0xff, 0xff],
                Parameter::Message => self.message(name, &mut line),
                Parameter::Idles => self.idles(name, &mut line),
                Parameter::Rest => {
                    line.skip_blanks();
                    let rest = line.take(line.rest().len());
                    self.argument(Parameter::LongText, Some(rest), name)
                }
                _ => self.argument(parameter, line.argument(), name),
            });
        }
        // Surplus words are dropped, which matters if they go on with a calculation.
        if let Some(surplus) = line.argument()
            && !function.parameters.is_empty()
            && is_operator(surplus)
        {
            self.refuse_calculation(surplus, name);
        }
        bytes
    }

    /// `function` is the name of the function that takes it.
    pub(super) fn argument(&mut self, parameter: Parameter, word: Option<Word>, function: Word) -> Vec<u8> {
        let Some(word) = word else { return vec![0; width_if_missing(parameter)] };
        match parameter {
            Parameter::Id { .. } => self.id(word.text, word.span),
            Parameter::Text | Parameter::LongText => {
                let text = self.encode(word.text, word.span);
                self.with_length(&text, width_if_missing(parameter), "text", word.span)
            }
            Parameter::Byte => vec![self.integer(word, 0..=255, function) as u8],
            Parameter::Short => {
                // A count of items has no sign, so it can use all 16 bits.
                let most = if function.is("AddItem") || function.is("RemoveItem") { 65535 } else { 32767 };
                (self.integer(word, -32768..=most, function) as i16).to_le_bytes().into()
            }
            Parameter::Long => {
                (self.integer(word, i32::MIN.into()..=i32::MAX.into(), function) as i32).to_le_bytes().into()
            }
            Parameter::FloatOrLocal if let Some(slot) = self.locals.slot(word.text) => {
                [&slot.to_bytes()[..], &[0]].concat()
            }
            Parameter::Float | Parameter::FloatOrLocal => {
                let number = self.number(word, parameter, function);
                (number as f32).to_le_bytes().into()
            }
            Parameter::Axis => {
                if !["x", "y", "z"].iter().any(|axis| word.is(axis)) {
                    self.refuse_name(word, "axis", "write x, y or z");
                }
                vec![word.text.bytes().next().unwrap_or_default().to_ascii_uppercase()]
            }
            Parameter::Effect => self.effect(word, function).to_le_bytes().into(),
            Parameter::EffectByte => vec![self.effect(word, function) as u8],
            Parameter::AnimationGroup => {
                let group = constants::animation_group(word.text);
                if group.is_none() {
                    self.refuse_name(word, "animation group", "use one of the game's own, such as `Idle2`");
                }
                (group.unwrap_or_default() as u16).to_le_bytes().into()
            }
            Parameter::Reset => {
                if is_operator(word) {
                    self.refuse_calculation(word, function);
                }
                vec![word.text.len() as u8]
            }
            // These take no word, or several.
            Parameter::Filler
            | Parameter::Operand
            | Parameter::Idles
            | Parameter::Rest
            | Parameter::Message => Vec::new(),
        }
    }

    fn refuse_name(&mut self, word: Word, what: &str, hint: &str) {
        let message = format!("the original engine has no {what} `{}`", word.text);
        self.flaw(FlawKind::Untranslatable, word.span, message, hint);
    }

    fn refuse_calculation(&mut self, word: Word, function: Word) {
        let message =
            format!("the original engine does not calculate in the arguments of `{}`", function.text);
        self.flaw(FlawKind::NotConstant, word.span, message, "write the result here");
    }

    /// The number that the word starts with, or else 0.
    fn number(&mut self, word: Word, parameter: Parameter, function: Word) -> f64 {
        let (number, rest) = leading_number(word.text);
        // A variable's name can start with digits.
        if number.is_none() || !rest.is_empty() && self.is_variable(word.text) {
            let (kind, takes, hint) = match parameter {
                Parameter::FloatOrLocal => (
                    FlawKind::NotLocal,
                    "a number or a local",
                    "store the value in a local, and name that here",
                ),
                _ => (
                    FlawKind::NotConstant,
                    "a number",
                    "write a number here, with an `if` for each value that you need",
                ),
            };
            let message = format!(
                "the original engine's `{}` takes only {takes} here, and would read `{}` as {}",
                function.text,
                word.text,
                number.unwrap_or_default()
            );
            self.flaw(kind, word.span, message, hint);
        } else if rest.starts_with(['+', '-', '*', '/']) {
            self.refuse_calculation(word, function);
        }
        number.unwrap_or_default()
    }

    fn integer(&mut self, word: Word, range: RangeInclusive<i64>, function: Word) -> i64 {
        let integer = self.number(word, Parameter::Long, function) as i64;
        if !range.contains(&integer) {
            let (least, most) = range.into_inner();
            let message = format!("the original engine's `{}` has no room for {}", function.text, word.text);
            let hint = format!("write a number from {least} to {most}, in several calls if need be");
            self.flaw(FlawKind::Misread, word.span, message, hint);
        }
        integer
    }

    fn effect(&mut self, word: Word, function: Word) -> u16 {
        if let Some(number) = constants::effect(word.text) {
            return number as u16;
        }
        if leading_number(word.text).0.is_none() && !self.is_variable(word.text) {
            self.refuse_name(word, "magic effect", "write its number, or a name such as `sEffectLevitate`");
            return 0;
        }
        self.integer(word, 0..=255, function) as u16
    }

    fn idles(&mut self, function: Word, line: &mut Line<'a>) -> Vec<u8> {
        let reset = self.argument(Parameter::Reset, line.argument(), function);
        let (mut count, mut chances) = (0_u16, Vec::new());
        while count < u16::MAX
            && let Some(word) = line.argument()
        {
            chances.extend(self.argument(Parameter::Short, Some(word), function));
            count += 1;
        }
        [count.to_le_bytes().to_vec(), chances, reset].concat()
    }

    fn message(&mut self, function: Word, line: &mut Line<'a>) -> Vec<u8> {
        let format = line.argument();
        let mut bytes = self.argument(Parameter::LongText, format, function);
        let Some(format) = format else { return [bytes, vec![0, 0]].concat() };
        let (wanted, shown) = (format.text.matches('%').count(), placeholders(format.text).count());
        let (mut variables, mut buttons) = (Vec::new(), Vec::new());
        loop {
            line.skip_separators();
            let mut at_word = *line;
            let Some(word) = line.argument() else { break };
            let is_owner = line.rest().starts_with('.');
            if word.is_quoted && !is_owner {
                if variables.len() + buttons.len() < shown && self.is_variable(word.text) {
                    let message = format!("the original engine would make a button of `{}`", word.text);
                    let hint = "write it without quotes, or store it in a local first";
                    self.flaw(FlawKind::Misread, word.span, message, hint);
                }
                let label = [self.encode(word.text, word.span), vec![0]].concat();
                buttons.push(self.with_length(&label, 1, "button", word.span));
            } else if variables.len() < wanted {
                match at_word.name().filter(|name| self.can_be_variable(*name, at_word)) {
                    Some(name) => {
                        variables.push(self.variable(name, &mut at_word));
                        *line = at_word;
                    }
                    None => {
                        let message = "the original engine shows only variables in a message";
                        self.flaw(FlawKind::Untranslatable, word.span, message, "store it in a local first");
                    }
                }
            }
        }
        let shows_text = placeholders(format.text).any(|slot| slot.kind().is_none());
        if shows_text && variables.len() < wanted && !buttons.is_empty() {
            let message = "the original engine would make a button of the text for this `%s`";
            self.flaw(FlawKind::Misread, format.span, message, "write that text into the message");
        }
        for list in [variables, buttons] {
            if list.len() > usize::from(u8::MAX) {
                let message = "the original engine has room for 255 values and 255 buttons";
                self.flaw(FlawKind::Untranslatable, format.span, message, "split the message");
            }
            bytes.push(list.len() as u8);
            bytes.extend(list.concat());
        }
        bytes
    }

    /// `after` is what follows the name.
    fn can_be_variable(&self, name: Word, after: Line) -> bool {
        let is_number = name.text.bytes().all(|byte| byte.is_ascii_digit());
        let is_call =
            functions::named(name.text).is_some() && !after.goes_on_with(".") || after.goes_on_with("->");
        self.is_variable(name.text) || !is_number && !is_call
    }
}

fn is_operator(word: Word) -> bool {
    !word.is_quoted && (word.text == "-" || word.text.starts_with(['+', '*', '/']))
}

/// A missing argument is that many zeros. For a text, they are its length.
fn width_if_missing(parameter: Parameter) -> usize {
    match parameter {
        Parameter::Operand => 0,
        Parameter::LongText | Parameter::Short | Parameter::Effect | Parameter::AnimationGroup => 2,
        Parameter::Long | Parameter::Float | Parameter::FloatOrLocal => 4,
        _ => 1,
    }
}

/// The number that `word` starts with, if any, and what follows it.
fn leading_number(word: &str) -> (Option<f64>, &str) {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut rest = word.strip_prefix(['+', '-']).unwrap_or(word).trim_start_matches(is_digit);
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = fraction.trim_start_matches(is_digit);
    }
    (word[..word.len() - rest.len()].parse().ok(), rest)
}
