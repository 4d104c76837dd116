//! A call or a message with chosen texts is a branch for each text that each of them can be.

use super::{Expander, known};
use crate::base::message_format;
use crate::base::value::Kind;
use crate::compiler::typed::{Action, Argument, Block, Choice, Expression, Message, Storage, Term, Text};

/// What the branches for one chosen text test.
struct Selector<'a> {
    /// A constant or a local.
    value: Expression<'a>,
    /// All that the value can be, in order.
    keys: Vec<u32>,
    /// For each key, the number of the text that it stands for.
    texts: Vec<u32>,
}

impl<'a> Expander<'_, 'a> {
    /// `action` is a call or a message, or uses the value of a call as it is.
    pub(super) fn with_known_texts(&mut self, mut action: Action<'a>, out: &mut Block<'a>) {
        let mut selectors = Vec::new();
        for choice in texts_of(&mut action).into_iter().filter_map(Text::choice_mut) {
            selectors.push(self.selector(choice, out));
        }
        let mut statement = self.statement(action);
        let numbers = match &mut statement.action {
            Action::Set(_, call) | Action::Discard(call) => call.parts_mut(),
            _ => statement.expressions_mut(),
        };
        for number in numbers {
            *number = self.expression(number.take(), out);
        }
        out.extend(self.choose(statement.action, &selectors));
    }

    /// A text out of a table needs no local for its number: the branches test the index itself.
    fn selector(&mut self, choice: &mut Choice<'a>, out: &mut Block<'a>) -> Selector<'a> {
        match choice.number.take() {
            Expression { term: Term::Element(element), .. }
                if let Storage::Table(table) = element.storage =>
            {
                let cells = &self.analysis.script.tables[table as usize].values[element.first as usize..];
                let texts = cells.iter().take(element.length as usize).map(|cell| cell.to_bits(Kind::Int));
                Selector {
                    texts: texts.collect(),
                    keys: (0..element.length).collect(),
                    value: self.checked_index(element.index, element.length, out),
                }
            }
            number => Selector {
                value: self.constant_or_local(number, out),
                keys: choice.candidates.to_vec(),
                texts: choice.candidates.to_vec(),
            },
        }
    }

    /// Branches on the first of `selectors`, which is that of the first text that is still to be chosen.
    fn choose(&mut self, mut action: Action<'a>, selectors: &[Selector<'a>]) -> Block<'a> {
        let Some((Selector { value, keys, texts }, rest)) = selectors.split_first() else {
            if let Action::Message(message) = &mut action {
                write_texts_into_format(message);
            }
            return vec![self.statement(action)];
        };
        self.tree(value, keys, &mut |this, key| {
            let number = texts[keys.partition_point(|&other| other < key)];
            let text = this.analysis.script.texts[number as usize];
            let mut action = action.clone();
            if text.is_empty() && has_chosen_reference(&action) {
                return vec![this.fault("empty_id")];
            }
            if let Some(chosen) = texts_of(&mut action).into_iter().find(|text| text.known().is_none()) {
                *chosen = Text::Known(text);
            }
            this.choose(action, rest)
        })
    }
}

fn texts_of<'t, 'a>(action: &'t mut Action<'a>) -> Vec<&'t mut Text<'a>> {
    match action {
        Action::Call(call) => call.texts_mut().collect(),
        Action::Message(message) => message.texts_mut().collect(),
        Action::Set(_, Expression { term: Term::Call(call), .. })
        | Action::Discard(Expression { term: Term::Call(call), .. }) => call.texts_mut().collect(),
        _ => Vec::new(),
    }
}

fn has_chosen_reference(action: &Action) -> bool {
    let reference = match action {
        Action::Call(call) => &call.reference,
        Action::Set(_, Expression { term: Term::Call(call), .. })
        | Action::Discard(Expression { term: Term::Call(call), .. }) => &call.reference,
        _ => return false,
    };
    matches!(reference, Some(Text::Chosen(_)))
}

/// The game misreads some texts as arguments, and none inside a format. In a format that the dialect made, each
/// percent sign is doubled or starts a placeholder, which ends at its first letter.
fn write_texts_into_format(message: &mut Message) {
    let (mut format, mut rest) = (String::new(), &*message.format);
    let mut values = std::mem::take(&mut message.values).into_iter();
    while let Some(start) = rest.find('%') {
        let end = rest[start + 1..]
            .find(|c: char| c == '%' || c.is_ascii_alphabetic())
            .map_or(rest.len(), |at| start + at + 2);
        format += &rest[..start];
        let (directive, mut shown) = (&rest[start..end], String::new());
        match message_format::placeholders(directive).next().and_then(|it| Some((it, values.next()?))) {
            Some((placeholder, Argument::Text(text))) => {
                placeholder.write_text(&mut shown, known(&text));
                format += &shown.replace('%', "%%");
            }
            other => {
                format += directive;
                message.values.extend(other.map(|(_, number)| number));
            }
        }
        rest = &rest[end..];
    }
    message.format = (format + rest).into();
}
