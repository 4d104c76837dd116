//! The form that a script has between the passes: the typed tree's statements, with early exits and waits.

use super::fingerprint::Fingerprint;
use super::locals::Task;
use crate::base::arithmetic::Comparison;
use crate::base::source::Span;
use crate::compiler::typed::{Action, Expression, Origin, Statement, Term, Variable};

pub(crate) type Flows<'a> = Vec<Flow<'a>>;

/// Names a stretch of code that can be left early: a loop, one turn of it, or an inlined function. A stretch has a
/// higher label than any around it.
pub(crate) type Label = usize;

#[derive(Clone, Debug)]
pub(crate) enum Flow<'a> {
    /// A statement without blocks.
    Do(Statement<'a>),
    If {
        branches: Vec<Branch<'a>>,
        otherwise: Flows<'a>,
        site: Site,
    },
    /// If an exit leaves it, its condition must be pure.
    While {
        condition: Expression<'a>,
        body: Flows<'a>,
        site: Site,
    },
    /// `rank` is the place among the hidden locals of the flag that it may need.
    Labelled {
        label: Label,
        body: Flows<'a>,
        rank: usize,
        span: Span,
    },
    /// Goes to the end of the labelled stretch.
    Exit {
        label: Label,
        site: Site,
    },
    /// From the next frame on, or `at_once`, each run starts with `poll`. A `return` there goes on waiting.
    Wait {
        poll: Flows<'a>,
        at_once: bool,
        /// What it waits for, which tells whether a saved game was waiting for the same.
        identity: Fingerprint,
        site: Site,
    },
    /// Only at the top level. Its two parts run each frame, and each waits on its own.
    Handler(Box<Handler<'a>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Handler<'a> {
    pub(crate) task: Task<'a>,
    /// Finds out whether the event has happened, even while the response waits.
    pub(crate) trigger: Flows<'a>,
    pub(crate) response: Flows<'a>,
    /// Only if the game runs it alone.
    pub(crate) entry: Option<Entry<'a>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry<'a> {
    /// It holds `number` in such a run, and 0 in a frame.
    pub(crate) selector: Variable<'a>,
    pub(crate) number: i32,
    /// Where the handler is, if the game expects a result.
    pub(crate) with_result: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Branch<'a> {
    pub(crate) condition: Expression<'a>,
    pub(crate) body: Flows<'a>,
}

/// Where a statement comes from. Its methods make statements that come from there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) span: Span,
    pub(crate) origin: Origin,
}

impl Site {
    pub(super) fn written(span: Span) -> Site {
        Site { span, origin: Origin::Written }
    }

    /// For a statement that only serves what stands at `span`.
    pub(super) fn generated(span: Span) -> Site {
        Site { span, origin: Origin::Generated }
    }

    pub(super) fn statement(self, action: Action) -> Statement {
        Statement { action, span: self.span, origin: self.origin }
    }

    pub(super) fn act(self, action: Action) -> Flow {
        Flow::Do(self.statement(action))
    }

    pub(super) fn store<'a>(self, variable: &Variable<'a>, value: Expression<'a>) -> Flow<'a> {
        self.act(variable.set_to(value))
    }

    pub(super) fn store_int<'a>(self, variable: &Variable<'a>, number: i32) -> Flow<'a> {
        self.store(variable, Expression::int(number, self.span))
    }

    pub(super) fn increment<'a>(self, variable: &Variable<'a>) -> Flow<'a> {
        self.store(variable, variable.load(self.span).plus(1))
    }

    /// Runs `body` with `counter` at each number from 0 up to, but not including, `count`.
    pub(super) fn count_to<'a>(
        self,
        counter: &Variable<'a>,
        count: u32,
        mut body: Flows<'a>,
    ) -> [Flow<'a>; 2] {
        body.push(self.increment(counter));
        let condition = counter.load(self.span).compared_to(Comparison::Less, count as i32);
        [self.store_int(counter, 0), Flow::While { condition, body, site: self }]
    }

    pub(super) fn when<'a>(self, condition: Expression<'a>, body: Flows<'a>) -> Flow<'a> {
        Flow::If { branches: vec![Branch { condition, body }], otherwise: Vec::new(), site: self }
    }

    /// Ends this frame's run if the condition holds.
    pub(super) fn return_if(self, condition: Expression) -> Flow {
        self.when(condition, vec![self.act(Action::Return)])
    }
}

impl<'a> Flow<'a> {
    /// The blocks directly inside it. A handler is on its own, and has none.
    pub(super) fn blocks(&self) -> impl Iterator<Item = &Flows<'a>> {
        let (branches, last) = match self {
            Flow::If { branches, otherwise, .. } => (&branches[..], Some(otherwise)),
            Flow::While { body, .. } | Flow::Labelled { body, .. } | Flow::Wait { poll: body, .. } => {
                (&[][..], Some(body))
            }
            Flow::Do(_) | Flow::Exit { .. } | Flow::Handler(_) => (&[][..], None),
        };
        branches.iter().map(|branch| &branch.body).chain(last)
    }

    /// Whether `test` holds for it or for anything inside it.
    pub(super) fn any(&self, test: &impl Fn(&Flow) -> bool) -> bool {
        test(self) || self.blocks().flatten().any(|inner| inner.any(test))
    }

    pub(super) fn waits(&self) -> bool {
        self.any(&|flow| matches!(flow, Flow::Wait { .. }))
    }

    /// Whether it can end this frame's run.
    pub(super) fn returns(&self) -> bool {
        self.any(&|flow| matches!(flow, Flow::Do(Statement { action: Action::Return, .. })))
    }

    /// Whether it has an exit to a label that passes `test`.
    pub(super) fn may_exit(&self, test: impl Fn(Label) -> bool) -> bool {
        self.any(&|flow| matches!(flow, Flow::Exit { label, .. } if test(*label)))
    }
}

/// Whether `test` holds for any flow, at any depth, that does not come right after an exit.
pub(super) fn can_reach(flows: &[Flow], test: &impl Fn(&Flow) -> bool) -> bool {
    for flow in flows {
        if test(flow) || flow.blocks().any(|inner| can_reach(inner, test)) {
            return true;
        }
        if let Flow::Exit { .. } = flow {
            break;
        }
    }
    false
}

pub(super) fn is_always_true(condition: &Expression) -> bool {
    matches!(condition.term, Term::Constant(value) if value.as_float() != 0.0)
}
