//! `once`, `on` and `every`.

use rustc_hash::FxHashMap;

use super::wait::query;
use super::{Exit, Orderer, Slot};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::checked::{self, Clock, LocalId, StatementKind, Trigger};
use crate::compiler::lower::flow::{Entry, Flow, Flows, Handler, Site};
use crate::compiler::lower::locals::Task;
use crate::compiler::typed::{Expression, Variable};

/// A script's handlers.
pub(super) struct Events<'a> {
    /// How many there are of each name.
    counts: FxHashMap<&'a str, usize>,
    /// Reading an event clears it, so its first handler keeps it for the others.
    kept: FxHashMap<&'a str, Variable<'a>>,
    /// How many tasks have been numbered.
    tasks: usize,
}

impl<'a> Events<'a> {
    pub(super) fn of(script: &checked::Block<'a>) -> Self {
        let mut counts = FxHashMap::default();
        for statement in script {
            if let StatementKind::Handler { name, .. } = statement.kind {
                *counts.entry(name).or_default() += 1;
            }
        }
        Events { counts, kept: FxHashMap::default(), tasks: 0 }
    }

    pub(super) fn has_handlers(&self) -> bool {
        !self.counts.is_empty()
    }
}

impl<'a, 't> Orderer<'a, 't, '_> {
    pub(super) fn once(
        &mut self,
        name: Option<&'a str>,
        identity: u32,
        body: &'t checked::Block<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let flag = self.once_flags.entry(identity).or_insert_with(|| {
            let purpose = name.map_or("once", |name| self.module.source.intern(format!("once_{name}")));
            // It keeps its name if the `once` moves to another handler.
            let task = self.locals.enter(Task::default());
            let flag = self.locals.persistent(purpose, Type::Short);
            self.locals.enter(task);
            flag
        });
        let (flag, site) = (flag.clone(), self.site(span));
        let mut flows = vec![site.store_int(&flag, 1)];
        flows.extend(self.block(body));
        out.push(site.when(flag.load(span).compared_to(Comparison::Equal, 0), flows));
    }

    pub(super) fn handler(
        &mut self,
        name: &'a str,
        trigger: &'t Trigger<'a>,
        body: &'t checked::Block<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        self.events.tasks += 1;
        let task = Task { number: self.events.tasks, name: Some(name) };
        let outer = self.locals.enter(task);
        let site = self.site(span);
        let handler = if let &Trigger::Entry { selector, number, result } = trigger
            && let Slot::Variable(selector) = &self.frame.slots[selector.0]
        {
            let entry = Entry { selector: selector.clone(), number, with_result: result.map(|_| span) };
            let response = self.entered(&entry, result, body, site);
            Handler { task, trigger: Vec::new(), response, entry: Some(entry) }
        } else {
            let mut poll = Vec::new();
            let response = self.polled(name, trigger, body, site, &mut poll);
            Handler { task, trigger: poll, response: vec![response], entry: None }
        };
        out.push(Flow::Handler(Box::new(handler)));
        self.locals.enter(outer);
    }

    /// The response to an event that is looked for in each frame. What must be done even while that waits goes in `poll`.
    fn polled(
        &mut self,
        name: &'a str,
        trigger: &'t Trigger<'a>,
        body: &'t checked::Block<'a>,
        site: Site,
        poll: &mut Flows<'a>,
    ) -> Flow<'a> {
        let span = site.span;
        let (has_happened, reset) = match trigger {
            Trigger::Function(function) => (query(function, span), None),
            Trigger::Flag(id) if let Slot::Variable(flag) = &self.frame.slots[id.0] => {
                (flag.load(span).truth(), Some(site.store_int(flag, 0)))
            }
            Trigger::Flag(_) | Trigger::Entry { .. } => (Expression::int(0, span), None),
            Trigger::Timer { seconds, clock } => {
                let due = self.timer(seconds, *clock, site, poll);
                (due.load(span), Some(site.store_int(&due, 0)))
            }
        };
        let body = self.handler_body(body, span);
        let is_shared = self.events.counts[name] > 1 && !matches!(trigger, Trigger::Timer { .. });

        if is_shared && let Some(kept) = self.events.kept.get(name) {
            site.when(kept.load(span), body)
        } else if is_shared || body.iter().any(Flow::waits) {
            // It is read and reset in each frame, so one that comes during a wait is dropped.
            let kept = self.locals.persistent("fired", Type::Short);
            poll.push(site.store(&kept, has_happened));
            poll.extend(reset);
            self.events.kept.insert(name, kept.clone());
            site.when(kept.load(span), body)
        } else {
            site.when(has_happened, reset.into_iter().chain(body).collect())
        }
    }

    /// A debugger stops at the handler's first line when the event has happened, and not in every frame.
    fn handler_body(&mut self, body: &'t checked::Block<'a>, span: Span) -> Flows<'a> {
        // The checker has put a declaration there for each parameter. The stop comes when they have their values.
        let line = self.module.source.line_around(span.start);
        let parameters = body.iter().take_while(|statement| statement.span.start < line.end).count();
        self.block_with_header(body, Some((span, parameters)))
    }

    /// The response to a call from the game. A `return` with a value leaves that in the local `result`.
    fn entered(
        &mut self,
        entry: &Entry<'a>,
        result: Option<LocalId>,
        body: &'t checked::Block<'a>,
        site: Site,
    ) -> Flows<'a> {
        let label = self.label();
        self.frame.exit =
            result.map(|result| Exit { label, result: Some(self.frame.slots[result.0].clone()) });

        let body = self.handler_body(body, site.span);
        self.frame.exit = None;
        let is_entered = entry.selector.load(site.span).compared_to(Comparison::Equal, entry.number);
        vec![site.when(is_entered, self.labelled(label, body, site.span))]
    }

    /// Gives the flag that `poll` sets when the time is up. What one period runs over is taken from the next.
    fn timer(
        &mut self,
        seconds: &'t checked::Expression<'a>,
        clock: Clock<'a>,
        site: Site,
        poll: &mut Flows<'a>,
    ) -> Variable<'a> {
        /// Sixty sixtieths of a second add up to a little more or less than one.
        const ROUNDING: f32 = 0.001;
        let span = site.span;
        let (left, due) =
            (self.locals.persistent("left", Type::Float), self.locals.persistent("due", Type::Short));
        let is_below = |limit| {
            left.load(span).compared(Comparison::Less, Expression::constant(Value::Float(limit), span))
        };

        // It has temporaries of its own, since the handler's body may be waiting while this runs.
        self.events.tasks += 1;
        let (handler, mut wind_up) =
            (self.locals.enter(Task { number: self.events.tasks, name: Some("period") }), Vec::new());
        let period = self.expression(seconds, &mut wind_up);
        self.locals.enter(handler);
        wind_up.push(site.store(&left, left.load(span).with(Operator::Add, period)));
        wind_up.push(site.when(is_below(0.0), vec![site.store_int(&left, 0)]));
        let tick = vec![
            site.when(is_below(ROUNDING), wind_up),
            site.store(&left, left.load(span).with(Operator::Subtract, query(clock.frame_seconds, span))),
            site.store(&due, is_below(ROUNDING)),
        ];
        match clock.menu_mode {
            Some(menu_mode) => poll.push(site.when(query(menu_mode, span).logical_not(), tick)),
            None => poll.extend(tick),
        }
        due
    }
}
