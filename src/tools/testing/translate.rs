//! Puts the dialect's ways to name a value into the MWScript that tests and the console speak.
//!
//! `ferry.route[1].fare` becomes `ferry.route_1_fare`, `Mood.Angry` becomes its number, and so does a text that a text
//! variable is compared with or set to.

use super::calls::{self, Called};
use super::scan::{through_closing_parenthesis, word_or_quoted};
use super::typed::{Typed, type_in};
use super::view::View;
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::name;
use crate::base::source::Span;
use crate::base::value::Value;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::is_in_word;
use crate::game::world::ArgumentValue;
use crate::runtime::bytecode::variables::{Definition, VariableType};

type Read<T> = Result<T, Box<Diagnostic>>;

/// A value that MWScript would not show or read as its author does.
pub(super) struct Operand<'v> {
    /// Where it was written.
    pub(super) span: Span,
    /// What MWScript says for it. For an array or a record, what its cells' names start with.
    pub(super) plain: String,
    pub(super) kind: OperandKind<'v>,
}

#[derive(Clone, Copy)]
pub(super) enum OperandKind<'v> {
    Variable(Typed<'v>),
    EnumValue(Typed<'v>),
    Text,
}

pub(super) struct Translation<'v> {
    pub(super) text: String,
    /// Each with its place in `text`.
    pub(super) operands: Vec<(Span, Operand<'v>)>,
}

pub(super) struct Translator<'v> {
    pub(super) view: &'v View<'v>,
    pub(super) environment: &'v Environment,
    pub(super) text: &'v str,
    /// The calls of the dialect's functions in `text`.
    pub(super) calls: &'v [Called],
}

impl Translation<'_> {
    /// Where an offset of the new text was in the old.
    pub(super) fn original(&self, offset: u32) -> u32 {
        match self.operands.iter().rfind(|(new, _)| new.start <= offset) {
            Some((new, operand)) if offset >= new.end => operand.span.end + (offset - new.end),
            Some((new, operand)) => (operand.span.start + (offset - new.start)).min(operand.span.end),
            None => offset,
        }
    }
}

impl<'v> Translator<'v> {
    pub(super) fn translate(&self) -> Read<Translation<'v>> {
        let mut operands = self.operands()?;
        for right in 1..operands.len() {
            let [left, right] = &mut operands[right - 1..=right] else { continue };
            let between = self.text[left.span.end as usize..right.span.start as usize]
                .trim_matches([' ', '\t', '(', ')']);
            if ["==", "!=", "to"].iter().any(|mark| mark.eq_ignore_ascii_case(between)) {
                self.fit(left, right, between)?;
                self.fit(right, left, between)?;
            }
        }
        let (mut text, mut done, mut placed) = (String::new(), 0, Vec::new());
        for operand in operands {
            self.check_is_plain(&operand)?;
            text += &self.text[done..operand.span.start as usize];
            text += &operand.plain;
            done = operand.span.end as usize;
            placed.push((Span::new(text.len() - operand.plain.len(), text.len()), operand));
        }
        Ok(Translation { text: text + &self.text[done..], operands: placed })
    }

    pub(super) fn operands(&self) -> Read<Vec<Operand<'v>>> {
        let (mut operands, mut at) = (Vec::new(), 0);
        while let Some(next) = self.text[at..].chars().next() {
            if next == ';' {
                at += self.text[at..].find('\n').unwrap_or(self.text.len() - at);
            } else if next == '"' || is_in_word(next) {
                let start = at;
                let found = self.operand(&mut at)?;
                operands.extend(found.map(|(plain, kind)| Operand {
                    span: Span::new(start, at),
                    plain,
                    kind,
                }));
            } else {
                at += next.len_utf8();
            }
        }
        Ok(operands)
    }

    /// A word or a quoted text, with its quotes.
    fn word(&self, at: &mut usize) -> &'v str {
        let word = word_or_quoted(&self.text[*at..]);
        *at += word.len();
        word
    }

    fn skip(&self, at: &mut usize, mark: char) -> bool {
        let rest = if mark == '.' { &self.text[*at..] } else { self.text[*at..].trim_start_matches(' ') };
        let Some(after) = rest.strip_prefix(mark) else { return false };
        *at = self.text.len() - after.trim_start_matches(' ').len();
        true
    }

    fn operand(&self, at: &mut usize) -> Read<Option<(String, OperandKind<'v>)>> {
        if let Ok(position) = self.calls.binary_search_by_key(at, |call| call.span.start as usize) {
            return self.result_of(&self.calls[position], at).map(Some);
        }
        let first = self.word(at);
        let owner = first.trim_matches('"');
        if let Some(handle) = self.handle(first, at)? {
            return Ok(Some(handle));
        }
        if !self.skip(at, '.') {
            let global = self.view.global(first).map(OperandKind::Variable);
            let kind = if first.starts_with('"') { Some(OperandKind::Text) } else { global };
            return Ok(kind.map(|kind| (first.to_owned(), kind)));
        }
        let name = self.word(at);
        if let Some(variables) = self.view.variables_of(owner, self.environment)
            && let Some(ty) = type_in(&variables.declared, name)
        {
            let (mut plain, mut typed) = (format!("{first}.{name}"), Typed { variables, ty });
            while let Some((suffix, ty)) = self.selection(typed, at)? {
                (plain, typed.ty) = (format!("{plain}_{suffix}"), ty);
            }
            return Ok(Some((plain, OperandKind::Variable(typed))));
        }
        let members = self.environment.script_of(owner).and_then(|script| self.environment.script(script));
        let Some(typed) =
            self.view.enum_named(owner).filter(|_| !members.is_some_and(|all| all.contains(name)))
        else {
            return Ok(None);
        };
        // The variable beside it may be of another enum with this name, so `fit` has the last word.
        let plain = typed.position_of_value(name).map_or(String::new(), |number| number.to_string());
        Ok(Some((plain, OperandKind::EnumValue(typed))))
    }

    /// Reads the rest of `Entity(3)` or `Entity.None`, if `first` is a type of handle.
    fn handle(&self, first: &str, at: &mut usize) -> Read<Option<(String, OperandKind<'v>)>> {
        let Some(typed) = self.view.handle_named(first) else { return Ok(None) };
        let (start, rest) = (*at - first.len(), &self.text[*at..]);
        if rest.starts_with('(') {
            *at += through_closing_parenthesis(rest);
        } else if self.environment.script_of(first).is_none() && self.skip(at, '.') {
            self.word(at);
        } else if name::starts_with(rest, ".None") {
            *at += ".None".len();
        } else {
            return Ok(None);
        }
        let handle = ArgumentValue::read_handle(&self.text[start..*at], typed.as_handle().unwrap_or(first))
            .map_err(|cause| codes::WRONG_TYPE.at(Span::new(start, *at), cause))?;
        Ok(Some((format!("( {} )", handle.as_number()), OperandKind::Variable(typed))))
    }

    /// The number that a call gave, or the part of its result that is selected after it.
    fn result_of(&self, call: &'v Called, at: &mut usize) -> Read<(String, OperandKind<'v>)> {
        let refused = |message: String| Box::new(codes::WRONG_TYPE.at(call.span, message));
        *at = call.span.end as usize;
        let mut typed = call.typed().ok_or_else(|| refused("this function has no result".to_owned()))?;
        let mut cell = calls::RESULT.to_owned();
        while let Some((suffix, ty)) = self.selection(typed, at)? {
            (cell, typed.ty) = (format!("{cell}_{suffix}"), ty);
        }
        let number = match call.cell(&cell) {
            Value::Int(i32::MIN) => format!("{} - 1", i32::MIN + 1),
            Value::Int(int) => int.to_string(),
            Value::Float(float) if !float.is_finite() => return Err(refused(format!("this gives {float}"))),
            Value::Float(float) if float.fract() == 0.0 => format!("{float:.1}"),
            Value::Float(float) => float.to_string(),
        };
        let plain = if number.starts_with('-') { format!("( {number} )") } else { number };
        Ok((plain, OperandKind::Variable(typed)))
    }

    /// Reads one `[index]` or `.field`. Gives what it adds to a cell's name, and the type that it leads to.
    fn selection(&self, typed: Typed<'v>, at: &mut usize) -> Read<Option<(String, VariableType)>> {
        match typed.definition() {
            Some(&Definition::Array { length, element }) if self.skip(at, '[') => {
                let rest = &self.text[*at..];
                let inside = &rest[..rest.find([']', '\n']).unwrap_or(rest.len())];
                let span = Span::new(*at, *at + inside.len());
                let index = self.view.enum_value(inside.trim()).or_else(|| inside.trim().parse().ok());
                let is_closed = rest[inside.len()..].starts_with(']');
                let Some(index) = index.filter(|&index| index < length as usize && is_closed) else {
                    let last = length - 1;
                    let message = format!(
                        "an index here is a number from 0 to {last}, or an enum's value, and then `]`"
                    );
                    return Err(codes::INDEX_OUT_OF_RANGE.at(span, message).into());
                };
                *at += inside.len() + 1;
                Ok(Some((index.to_string(), element)))
            }
            Some(Definition::Record { name: record, fields }) if self.skip(at, '.') => {
                let (start, name) = (*at, self.word(at));
                let Some(ty) = type_in(fields, name) else {
                    let unknown = codes::UNKNOWN_MEMBER
                        .at(Span::new(start, *at), format!("a `{record}` has no field `{name}`"));
                    return Err(unknown
                        .suggesting(name::nearest(name, fields.iter().map(|field| &*field.name)))
                        .into());
                };
                Ok(Some((name.to_owned(), ty)))
            }
            _ => Ok(None),
        }
    }

    /// Gives `other` the number that it has for `variable`. `mark` stands between them.
    fn fit(&self, variable: &Operand<'v>, other: &mut Operand<'v>, mark: &str) -> Read<()> {
        let OperandKind::Variable(typed) = variable.kind else { return Ok(()) };
        let written = &self.text[other.span.range()];
        let mismatch = |message: String| Err(codes::WRONG_TYPE.at(other.span, message).into());
        match other.kind {
            OperandKind::Text if typed.is_text() => {
                other.plain = match typed.position_of_text(written.trim_matches('"')) {
                    Some(number) => number.to_string(),
                    // The comparison then fails, and shows what the variable holds.
                    None if mark == "==" => "( -1 )".to_owned(),
                    None => return mismatch(format!("the script never has the text {written} as a value")),
                };
            }
            OperandKind::EnumValue(_) if let Some((name, _)) = typed.as_enum() => {
                let (owner, value) = written.split_once('.').unwrap_or_default();
                if !owner.eq_ignore_ascii_case(name) {
                    return mismatch(format!("a `{name}` belongs here"));
                }
                other.plain =
                    typed.position_of_value(value.trim()).map_or(String::new(), |number| number.to_string());
                other.kind = OperandKind::EnumValue(typed);
            }
            OperandKind::Variable(own) if own.as_handle() != typed.as_handle() => {
                return mismatch("a handle goes only with a handle of its own type".to_owned());
            }
            OperandKind::Variable(own)
                if own.is_text() && typed.is_text() && own.variables.texts != typed.variables.texts =>
            {
                return mismatch(
                    "each script numbers its own texts; compare each with a text in quotes".to_owned(),
                );
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether it is compared with a number that is written out, or set to one.
    fn is_beside_number(&self, span: Span) -> bool {
        let is_mark = |c: char| "=!<>".contains(c);
        let is_number = |word: Option<&str>| word.is_some_and(|word| word.parse::<f32>().is_ok());
        let (before, after) =
            (self.text[..span.start as usize].trim_end(), self.text[span.end as usize..].trim_start());
        let left = before.strip_suffix(is_mark).map(|rest| rest.trim_end_matches(is_mark).trim_end());
        let right = if name::starts_with(after, "to ") {
            Some(&after["to ".len()..])
        } else {
            after.strip_prefix(is_mark)
        };
        let right = right.map(|rest| rest.trim_start_matches(is_mark).trim_start());
        is_number(left.and_then(|left| left.rsplit([' ', '(']).next()))
            || is_number(right.and_then(|right| right.split([' ', ')', '\r', '\n']).next()))
    }

    fn check_is_plain(&self, operand: &Operand) -> Read<()> {
        let written = &self.text[operand.span.range()];
        match operand.kind {
            OperandKind::EnumValue(typed) if operand.plain.is_empty() => {
                let (name, values) = typed.as_enum().unwrap_or_default();
                let value = written.rsplit('.').next().unwrap_or_default();
                let unknown =
                    codes::UNKNOWN_MEMBER.at(operand.span, format!("`{name}` has no value `{value}`"));
                Err(unknown.suggesting(name::nearest(value, values.iter().map(String::as_str))).into())
            }
            // It would be compared with what is stored, which is not the game's number.
            OperandKind::Variable(typed)
                if let Some(ty) = typed.as_handle()
                    && self.is_beside_number(operand.span) =>
            {
                let wrong =
                    codes::WRONG_TYPE.at(operand.span, format!("`{written}` is a handle, not a number"));
                Err(wrong.with_hint(format!("write `{ty}(1)` or `{ty}.None`")).into())
            }
            OperandKind::Variable(typed) if typed.has_parts() => {
                let whole = codes::WRONG_TYPE.at(operand.span, format!("`{written}` holds several values"));
                Err(whole.with_hint("name one of them, with `[0]` or `.field`").into())
            }
            _ => Ok(()),
        }
    }
}
