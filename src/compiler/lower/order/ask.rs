//! `ask`: shows the options that are on offer, waits for the answer, and runs the option that it names.

use super::Orderer;
use super::turns::Question;
use super::wait::query;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::function::Function;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{self, AskOption, Turns};
use crate::compiler::lower::fingerprint::Fingerprint;
use crate::compiler::lower::flow::{Branch, Flow, Flows, Site};
use crate::compiler::typed::{Action, Expression, Message, Statement, Text, Variable};

struct Button<'a> {
    label: Text<'a>,
    /// Holds whether it is on offer, unless it always is.
    is_offered: Option<Variable<'a>>,
}

impl<'a, 't> Orderer<'a, 't, '_> {
    pub(super) fn ask(
        &mut self,
        message: &'t checked::Message<'a>,
        options: &'t [AskOption<'a>],
        answer: &'a Function,
        turns: Option<Turns<'a>>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let site = self.site(span);
        let mut question = site.statement(Action::Message(Box::new(self.message(message, out))));
        let is_fixed = options
            .iter()
            .all(|option| option.condition.is_none() && self.known_text(&option.label).is_some());
        if !is_fixed {
            // The question's values come before the options' conditions and labels.
            self.keep_values(&mut question, "earlier", out);
        } else if turns.is_some() && !question.expressions_mut().into_iter().all(|value| value.is_pure()) {
            // The box may be shown twice, but a call is made once. Released saves count on the numbers of `earlier`.
            self.keep_values(&mut question, "scrib_asked", out);
        }
        let buttons: Vec<_> = options.iter().map(|option| self.button(option, out)).collect();
        let Action::Message(message) = question.action else { return };
        let show_box = show((*message).clone(), &buttons, site);

        let pressed = self.locals.temporary("button", Type::Short);
        let read_answer = site.store(&pressed, query(answer, span));
        let mut answered = Vec::new();
        let poll = if let Some(turns) = turns {
            let button_count = count_on_offer(&buttons, span);
            let question = Question { show: show_box, button_count, read_answer, pressed: pressed.clone() };
            self.poll_in_turn(question, turns, site, &mut answered)
        } else {
            out.push(show_box);
            vec![read_answer, site.return_if(pressed.load(span).compared_to(Comparison::Less, 0))]
        };
        let identity = self.identity_of_options(options);
        answered.push(Flow::Wait { poll, at_once: turns.is_some(), identity, site });
        answered.extend(option_of_button(&pressed, &buttons, site));
        answered.extend(self.chosen_option(&pressed, options, site));

        if buttons.iter().any(|button| button.is_offered.is_none()) {
            return out.extend(answered);
        }
        // With nothing on offer there is only a message, which needs no turn, and no answer will come.
        let otherwise = Vec::from_iter(turns.map(|_| site.act(Action::Message(message))));
        if buttons.is_empty() {
            return out.extend(otherwise);
        }
        let branches = vec![Branch { condition: count_on_offer(&buttons, span), body: answered }];
        out.push(Flow::If { branches, otherwise, site });
    }

    /// A saved game holds which options were on offer and their labels, by position.
    fn identity_of_options(&self, options: &[AskOption<'a>]) -> Fingerprint {
        let mut identity = Fingerprint::EMPTY.with_text("ask");
        for AskOption { label, condition, .. } in options {
            identity = match self.known_text(label) {
                Some(text) => identity.with_text(text),
                None => identity.with(self.identity(label.span)),
            };
            if let Some(condition) = condition {
                identity = identity.with(self.identity(condition.span));
            }
        }
        identity
    }

    /// Works the question's values out now, into hidden locals.
    fn keep_values(&mut self, question: &mut Statement<'a>, purpose: &'a str, out: &mut Flows<'a>) {
        for value in question.expressions_mut() {
            *value = self.settle_as(purpose, value.clone(), out);
        }
    }

    /// A label is worked out only if its option is on offer.
    fn button(&mut self, option: &'t AskOption<'a>, out: &mut Flows<'a>) -> Button<'a> {
        let is_offered = option.condition.as_ref().map(|condition| {
            let holds = self.expression(condition, out).truth();
            self.spill("offered", Type::Short, holds, out)
        });
        if let Some(label) = self.known_text(&option.label) {
            return Button { label: Text::Known(label), is_offered };
        }
        let mut needed = Vec::new();
        let number = self.expression(&option.label, &mut needed);
        let number = self.settle(number, &mut needed);
        match is_offered.as_ref().filter(|_| !needed.is_empty()) {
            Some(flag) => out.push(self.site(number.span).when(flag.load(number.span), needed)),
            None => out.extend(needed),
        }
        Button { label: self.text_numbered(number), is_offered }
    }

    fn chosen_option(
        &mut self,
        pressed: &Variable<'a>,
        options: &'t [AskOption<'a>],
        site: Site,
    ) -> Option<Flow<'a>> {
        let mut branches = Vec::new();
        for (option, index) in options.iter().zip(0..) {
            let body = self.block(&option.body);
            if !body.is_empty() {
                branches.push(Branch {
                    condition: pressed.load(site.span).compared_to(Comparison::Equal, index),
                    body,
                });
            }
        }
        if branches.is_empty() { None } else { Some(Flow::If { branches, otherwise: Vec::new(), site }) }
    }
}

fn count_on_offer<'a>(buttons: &[Button<'a>], span: Span) -> Expression<'a> {
    let always = buttons.iter().filter(|button| button.is_offered.is_none()).count() as i32;
    let flags = buttons.iter().filter_map(|button| Some(button.is_offered.as_ref()?.load(span)));
    let terms = flags.chain((always > 0).then(|| Expression::int(always, span)));
    terms.reduce(|sum, term| sum.with(Operator::Add, term)).unwrap_or(Expression::int(0, span))
}

/// A message has a fixed number of buttons, so there is one for each set of `buttons` that can be on offer.
fn show<'a>(mut message: Message<'a>, buttons: &[Button<'a>], site: Site) -> Flow<'a> {
    let Some((Button { label, is_offered }, rest)) = buttons.split_first() else {
        return site.act(Action::Message(Box::new(message)));
    };
    let without = is_offered.as_ref().map(|flag| (flag, show(message.clone(), rest, site)));
    message.buttons.push(label.clone());
    let with = show(message, rest, site);
    let Some((flag, without)) = without else { return with };
    Flow::If {
        branches: vec![Branch { condition: flag.load(site.span), body: vec![with] }],
        otherwise: vec![without],
        site,
    }
}

/// Turns the number of a button into that of its option, by counting the options before it that were left out.
fn option_of_button<'a>(pressed: &Variable<'a>, buttons: &[Button<'a>], site: Site) -> Flows<'a> {
    let (span, mut flows) = (site.span, Vec::new());
    for (button, index) in buttons.iter().zip(0..) {
        let Some(flag) = &button.is_offered else { continue };
        let is_later = pressed.load(span).compared_to(Comparison::GreaterOrEqual, index);
        let next = site.increment(pressed);
        flows.push(site.when(flag.load(span).logical_not().with(Operator::Multiply, is_later), vec![next]));
    }
    flows
}
