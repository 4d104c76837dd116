//! Ways to visit the typed tree.

use smallvec::{SmallVec, smallvec};

use super::{
    Action, Argument, Block, Call, Choice, Element, Expression, Message, Place, Statement, Storage, Term,
    Text, Variable,
};
use crate::base::value::Type;

/// What is directly inside a node. Few nodes have more than two, so a walk hardly allocates.
pub(crate) type Children<T> = SmallVec<[T; 2]>;

/// Visits every statement, in the order of the source.
pub(crate) fn statements<'t, 'a>(block: &'t Block<'a>, visit: &mut impl FnMut(&'t Statement<'a>)) {
    for statement in block {
        visit(statement);
        statement.blocks().for_each(|inner| statements(inner, visit));
    }
}

/// Visits every expression and each of its parts.
pub(crate) fn expressions<'t, 'a>(block: &'t Block<'a>, visit: &mut impl FnMut(&'t Expression<'a>)) {
    statements(block, &mut |statement| statement.expressions().for_each(|expression| expression.walk(visit)));
}

/// Visits every statement, the outer first.
pub(crate) fn statements_mut<'a>(block: &mut Block<'a>, visit: &mut impl FnMut(&mut Statement<'a>)) {
    for statement in block {
        visit(statement);
        statement.blocks_mut().for_each(|inner| statements_mut(inner, visit));
    }
}

/// Visits every expression and each of its parts, the outer first.
pub(crate) fn expressions_mut<'a>(block: &mut Block<'a>, visit: &mut impl FnMut(&mut Expression<'a>)) {
    statements_mut(block, &mut |statement| {
        for expression in statement.expressions_mut() {
            expression.walk_mut(visit);
        }
    });
}

/// Visits the type and the number of every local that is read or set. For an element, that is the first of its run.
pub(crate) fn locals_mut(block: &mut Block, visit: &mut impl FnMut(Type, &mut u32)) {
    statements_mut(block, &mut |statement| match &mut statement.action {
        Action::Set(Variable { ty, place: Place::Local(index) }, _) => visit(*ty, index),
        Action::SetElement(element, _) => visit(element.ty, &mut element.first),
        _ => {}
    });
    expressions_mut(block, &mut |expression| match &mut expression.term {
        Term::Load(Variable { ty, place: Place::Local(index) }) => visit(*ty, index),
        Term::Element(element) if element.storage == Storage::Locals => visit(element.ty, &mut element.first),
        _ => {}
    });
}

impl<'a> Statement<'a> {
    /// The blocks directly inside it.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = &Block<'a>> {
        let (branches, otherwise) = match &self.action {
            Action::If(branches, otherwise) => (&branches[..], Some(otherwise)),
            Action::While(repeated) => (std::slice::from_ref(repeated), None),
            _ => (&[][..], None),
        };
        branches.iter().map(|branch| &branch.body).chain(otherwise)
    }

    pub(crate) fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block<'a>> {
        let (branches, otherwise) = match &mut self.action {
            Action::If(branches, otherwise) => (&mut branches[..], Some(otherwise)),
            Action::While(repeated) => (std::slice::from_mut(repeated), None),
            _ => (&mut [][..], None),
        };
        branches.iter_mut().map(|branch| &mut branch.body).chain(otherwise)
    }

    /// Its own conditions, index, value or arguments.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expression<'a>> {
        let (mut branches, mut values, mut arguments, mut texts) = (&[][..], [None, None], &[][..], &[][..]);
        match &self.action {
            Action::If(all, _) => branches = all,
            Action::While(repeated) => branches = std::slice::from_ref(repeated),
            Action::Set(_, value) | Action::Discard(value) => values[0] = Some(value),
            Action::SetElement(element, value) => values = [Some(&element.index), Some(value)],
            Action::Call(call) => (arguments, texts) = (&call.arguments, call.reference.as_slice()),
            Action::Message(message) => (arguments, texts) = (&message.values, &message.buttons),
            Action::Return => {}
        }
        let conditions = branches.iter().map(|branch| &branch.condition);
        conditions.chain(values.into_iter().flatten()).chain(worked_out(arguments, texts))
    }

    pub(crate) fn expressions_mut(&mut self) -> Children<&mut Expression<'a>> {
        match &mut self.action {
            Action::If(branches, _) => branches.iter_mut().map(|branch| &mut branch.condition).collect(),
            Action::While(repeated) => smallvec![&mut repeated.condition],
            Action::Set(_, value) | Action::Discard(value) => smallvec![value],
            Action::SetElement(element, value) => Children::from_buf([&mut element.index, value]),
            Action::Call(call) => worked_out_mut(&mut call.arguments, call.reference.as_mut_slice()),
            Action::Message(message) => worked_out_mut(&mut message.values, &mut message.buttons),
            Action::Return => Children::new(),
        }
    }

    /// The elements that it reads or sets, but not those in its blocks.
    pub(crate) fn elements(&self) -> Vec<&Element<'a>> {
        let mut elements = Vec::new();
        if let Action::SetElement(element, _) = &self.action {
            elements.push(&**element);
        }
        for expression in self.expressions() {
            expression.walk(&mut |part| {
                if let Term::Element(element) = &part.term {
                    elements.push(element);
                }
            });
        }
        elements
    }
}

/// The numbers among a call's arguments, and those of its chosen texts.
fn worked_out<'t, 'a>(
    arguments: &'t [Argument<'a>],
    texts: &'t [Text<'a>],
) -> impl Iterator<Item = &'t Expression<'a>> {
    let of_text = |text: &'t Text<'a>| Some(&text.choice()?.number);
    let of_arguments = arguments.iter().filter_map(move |argument| match argument {
        Argument::Number(number) => Some(number),
        Argument::Id(text) | Argument::Text(text) => of_text(text),
    });
    of_arguments.chain(texts.iter().filter_map(of_text))
}

fn worked_out_mut<'t, 'a>(
    arguments: &'t mut [Argument<'a>],
    texts: &'t mut [Text<'a>],
) -> Children<&'t mut Expression<'a>> {
    let of_text = |text: &'t mut Text<'a>| Some(&mut text.choice_mut()?.number);
    let of_arguments = arguments.iter_mut().filter_map(|argument| match argument {
        Argument::Number(number) => Some(number),
        Argument::Id(text) | Argument::Text(text) => of_text(text),
    });
    of_arguments.chain(texts.iter_mut().filter_map(of_text)).collect()
}

impl<'a> Expression<'a> {
    /// Its operands, or what is worked out for its call.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expression<'a>> {
        let (mut operands, mut arguments, mut texts) = (&[][..], &[][..], &[][..]);
        match &self.term {
            Term::Constant(_) | Term::Load(_) => {}
            Term::Compose(text) => arguments = &text.values,
            Term::Element(element) => operands = std::slice::from_ref(&element.index),
            Term::Convert(operand)
            | Term::Negate(operand)
            | Term::SquareRoot(operand)
            | Term::Bounded(operand, ..) => {
                operands = std::slice::from_ref(operand);
            }
            Term::Arithmetic(_, both) | Term::Compare(_, both) => operands = &both[..],
            Term::Call(call) => (arguments, texts) = (&call.arguments, call.reference.as_slice()),
        }
        operands.iter().chain(worked_out(arguments, texts))
    }

    pub(crate) fn parts_mut(&mut self) -> Children<&mut Expression<'a>> {
        match &mut self.term {
            Term::Constant(_) | Term::Load(_) => Children::new(),
            Term::Compose(text) => worked_out_mut(&mut text.values, &mut []),
            Term::Element(element) => smallvec![&mut element.index],
            Term::Convert(operand)
            | Term::Negate(operand)
            | Term::SquareRoot(operand)
            | Term::Bounded(operand, ..) => {
                smallvec![&mut **operand]
            }
            Term::Arithmetic(_, operands) | Term::Compare(_, operands) => {
                Children::from_buf(operands.each_mut())
            }
            Term::Call(call) => worked_out_mut(&mut call.arguments, call.reference.as_mut_slice()),
        }
    }

    /// Visits it and all its parts, the outer first.
    pub(crate) fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Expression<'a>)) {
        visit(self);
        self.parts().for_each(|part| part.walk(visit));
    }

    fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expression<'a>)) {
        visit(self);
        for part in self.parts_mut() {
            part.walk_mut(visit);
        }
    }

    /// Whether `test` holds for it or for any of its parts.
    pub(crate) fn any(&self, test: &impl Fn(&Expression<'a>) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.any(test))
    }

    /// What it was before any conversion.
    pub(crate) fn unconverted(&self) -> &Expression<'a> {
        if let Term::Convert(operand) = &self.term { operand.unconverted() } else { self }
    }

    /// The call that it is, if that is one of the function with this declared name.
    pub(crate) fn call_of(&self, name: &str) -> Option<&Call<'a>> {
        match &self.term {
            Term::Call(call) if call.function.name == name => Some(call),
            _ => None,
        }
    }
}

impl<'a> Argument<'a> {
    pub(crate) fn number(&self) -> Option<&Expression<'a>> {
        if let Argument::Number(number) = self { Some(number) } else { None }
    }

    /// Its text, if that is known.
    pub(crate) fn text(&self) -> Option<&'a str> {
        if let Argument::Id(text) | Argument::Text(text) = self { text.known() } else { None }
    }

    fn text_mut(&mut self) -> Option<&mut Text<'a>> {
        if let Argument::Id(text) | Argument::Text(text) = self { Some(text) } else { None }
    }
}

impl<'a> Text<'a> {
    pub(crate) fn known(&self) -> Option<&'a str> {
        if let Text::Known(text) = *self { Some(text) } else { None }
    }

    pub(crate) fn choice(&self) -> Option<&Choice<'a>> {
        if let Text::Chosen(choice) = self { Some(choice) } else { None }
    }

    pub(crate) fn choice_mut(&mut self) -> Option<&mut Choice<'a>> {
        if let Text::Chosen(choice) = self { Some(choice) } else { None }
    }
}

impl<'a> Call<'a> {
    /// The id before its `->`, if that is known.
    pub(crate) fn known_reference(&self) -> Option<&'a str> {
        self.reference.as_ref()?.known()
    }

    /// Its reference comes first.
    pub(crate) fn texts_mut(&mut self) -> impl Iterator<Item = &mut Text<'a>> {
        self.reference.iter_mut().chain(self.arguments.iter_mut().filter_map(Argument::text_mut))
    }
}

impl<'a> Message<'a> {
    pub(crate) fn texts_mut(&mut self) -> impl Iterator<Item = &mut Text<'a>> {
        self.values.iter_mut().filter_map(Argument::text_mut).chain(&mut self.buttons)
    }
}
