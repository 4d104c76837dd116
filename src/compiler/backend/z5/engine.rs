//! What a story does in place of the game: messages, stage directions, questions, time and frames.

use super::generate::{Generator, Long, constant};
use crate::base::frame::FRAMES_PER_SECOND;
use crate::base::message_format::{self, Piece, Placeholder};
use crate::base::value::{Kind, Type};
use crate::compiler::backend::branches::known;
use crate::compiler::typed::{Argument, Call, Message, Place, Term, Variable};

const HOUR: Variable = Variable { ty: Type::Float, place: Place::Global("GameHour") };

/// A placeholder as `runtime/formats.scrib` takes it.
pub(super) fn style_and_sizes(placeholder: Placeholder) -> [u32; 2] {
    let Placeholder { left_align, plus_sign, space_sign, zero_pad, alternate, width, precision, letter } =
        placeholder;
    let flags = [alternate, zero_pad, space_sign, plus_sign, left_align]
        .into_iter()
        .fold(0, |bits, flag| bits << 1 | u32::from(flag));
    [flags << 8 | u32::from(letter), precision.unwrap_or(6) << 16 | width]
}

impl Generator<'_> {
    /// The routine that the story starts in, and the one that the runtime calls between frames.
    pub(super) fn main(mut self) {
        let Some(play) = self.play else { return };
        if self.story.has_variable("global gamehour")
            && self.analysis.environment.global("GameHour").is_some_and(|hour| hour.ty == Type::Float)
        {
            let scale = self.load(&Variable { place: Place::Global("TimeScale"), ..HOUR });
            let scale = self.hold(scale);
            let hour = self.load(&HOUR);
            let later = self.call("next_hour", [hour, scale]);
            self.store(&HOUR, later);
        }
        self.emit("rtrue", []);
        self.finish("pass_time", 0);

        if self.is_live() {
            self.call("play", [constant(play.frames.unwrap_or(u32::MAX))]);
        } else {
            self.call("dry_run", [constant(play.frames.unwrap_or(1))]);
        }
        self.emit("rtrue", []);
        self.finish("main", 0);
    }

    /// Whether a reader plays it, rather than a list of answers.
    pub(super) fn is_live(&self) -> bool {
        self.play.is_some_and(|play| play.answers.is_empty())
    }

    /// Works the numbers out last to first, so that on the stack the first is on top.
    fn numbers(&mut self, arguments: &[Argument]) -> std::vec::IntoIter<Long> {
        let mut numbers = Vec::new();
        for number in arguments.iter().rev().filter_map(Argument::number) {
            let value = self.value(number);
            numbers.push(self.hold(value));
        }
        numbers.reverse();
        numbers.into_iter()
    }

    fn show(&mut self, placeholder: Placeholder, number: Long) {
        let [style, sizes] = style_and_sizes(placeholder).map(constant);
        let routine = if placeholder.kind() == Some(Kind::Int) { "show_long" } else { "show_float" };
        self.call(routine, [number, style, sizes]);
    }

    /// In the runtime's own code, a message is a way to print, and does not end the line.
    pub(super) fn message(&mut self, message: &Message) {
        let mut numbers = self.numbers(&message.values);
        let mut values = message.values.iter();
        let mut text = String::new();
        for piece in message_format::pieces(&message.format) {
            match piece {
                Piece::Text(plain) => text += plain,
                Piece::Placeholder(placeholder) => match values.next().and_then(Argument::text) {
                    Some(value) => placeholder.write_text(&mut text, value),
                    None => {
                        self.print(&std::mem::take(&mut text));
                        if let Some(number) = numbers.next() {
                            self.show(placeholder, number);
                        }
                    }
                },
            }
        }
        if self.play.is_none() {
            return self.print(&text);
        }
        let (open, close) = if self.is_live() { ("  ", "") } else { ("[", "]") };
        for (label, number) in message.buttons.iter().map(known).zip(1..) {
            text += &format!("\n{open}{number}. {}{close}", label.replace('\n', " "));
        }
        self.print(&(text + "\n"));
        if !self.is_live() {
            return;
        }
        if message.buttons.is_empty() {
            self.call("spoke", []);
        } else {
            self.call("choose", [constant(message.buttons.len() as u32)]);
        }
    }

    fn first_argument_is_this_script(&self, call: &Call) -> bool {
        let id = call.arguments.first().and_then(Argument::text);
        id.is_some_and(|id| id.eq_ignore_ascii_case(self.analysis.script_name()))
    }

    pub(super) fn engine_call(&mut self, call: &Call) -> Long {
        let name = &*call.function.name;
        let numbers = self.numbers(&call.arguments);
        // In the runtime's own code, a call is to a routine in assembly.
        if self.play.is_none() {
            return self.call(name, numbers);
        }
        if self.is_live() {
            match name {
                "GetSecondsPassed" => return constant((1.0 / FRAMES_PER_SECOND).to_bits()),
                "GetCurrentTime" => return self.load(&HOUR),
                // A question is answered before the next frame, so no menu is ever open.
                "MenuMode" => return constant(0),
                "GetButtonPressed" => return self.call("take_button", []),
                "Random" => return self.call("roll", numbers),
                "StopScript" if self.first_argument_is_this_script(call) => return self.call("stop", []),
                _ => {}
            }
        }
        self.stage_direction(call, numbers);
        match (call.function.result, self.is_live()) {
            (None, true) => self.call("spoke", []),
            (None, false) => constant(0),
            (Some(Kind::Int), true) => self.call("ask_long", []),
            (Some(Kind::Float), true) => self.call("ask_float", []),
            (Some(kind), false) => {
                let answer = self.call("listed_answer", []);
                if kind == Kind::Int { answer } else { self.call("to_float", [answer]) }
            }
        }
    }

    fn stage_direction(&mut self, call: &Call, mut numbers: impl Iterator<Item = Long>) {
        let mut text = format!(
            "[{}{}",
            call.known_reference().map(|id| format!("{id}->")).unwrap_or_default(),
            call.function.name
        );
        for argument in &call.arguments {
            let Some(number) = argument.number() else {
                text += &format!(" \"{}\"", argument.text().unwrap_or_default().replace('\n', " "));
                continue;
            };
            let shown = numbers.next();
            match number.term {
                Term::Constant(known) => text += &format!(" {known}"),
                _ => {
                    self.print(&(std::mem::take(&mut text) + " "));
                    let letter = if number.kind == Kind::Int { b'd' } else { b'g' };
                    if let Some(shown) = shown {
                        self.show(Placeholder { letter, ..Placeholder::default() }, shown);
                    }
                }
            }
        }
        let is_question = call.function.result.is_some() && self.is_live();
        text += if is_question { "?] " } else { "]\n" };
        self.print(&text);
    }
}
