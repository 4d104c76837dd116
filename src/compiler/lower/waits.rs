//! Turns a script that waits into the state machine that an author would write by hand.
//!
//! Each state is an `if ( state == n )`, in the order that they can follow one another within a frame, so going to
//! a later state is only a `set`. The states of a loop stand inside a `while`. State 0 is the top of the script:
//! going there ends the run.

use super::fingerprint::Fingerprint;
use super::flow::{Flow, Flows, Site};
use super::locals::Locals;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::typed::{Action, Block, Branch, Expression, Statement, Variable};

type State = i32;

pub(super) const TOP: State = 0;

/// For flows that do not wait. `before_return` is put before each `return`.
pub(super) fn plain<'a>(flows: Flows<'a>, before_return: Option<&Statement<'a>>) -> Block<'a> {
    let mut block = Vec::with_capacity(flows.len());
    for flow in flows {
        match flow {
            Flow::Do(statement) => {
                if let Action::Return = statement.action {
                    block.extend(before_return.cloned());
                }
                block.push(statement);
            }
            Flow::If { branches, otherwise, site } => {
                let branches = branches.into_iter().map(|branch| Branch {
                    condition: branch.condition,
                    body: plain(branch.body, before_return),
                });
                block.push(tidy_if(branches.collect(), plain(otherwise, before_return), site));
            }
            Flow::While { condition, body, site } => {
                block.push(
                    site.statement(Action::While(Branch { condition, body: plain(body, before_return) })),
                );
            }
            Flow::Labelled { .. } | Flow::Exit { .. } | Flow::Wait { .. } | Flow::Handler(_) => {}
        }
    }
    block
}

/// An `else` that holds only an `if` becomes an `elseif`, and an empty last branch is turned round.
fn tidy_if<'a>(mut branches: Vec<Branch<'a>>, mut otherwise: Block<'a>, site: Site) -> Statement<'a> {
    if let [Statement { action: Action::If(more, last), .. }] = &mut otherwise[..] {
        branches.append(more);
        otherwise = std::mem::take(last);
    }
    if let Some(empty) = branches.pop_if(|last| last.body.is_empty() && !otherwise.is_empty()) {
        branches
            .push(Branch { condition: empty.condition.logical_not(), body: std::mem::take(&mut otherwise) });
    }
    site.statement(Action::If(branches, otherwise))
}

pub(super) struct Machine<'a> {
    pub(super) state: Variable<'a>,
    /// The highest state so far.
    pub(super) last: State,
    /// That of each wait so far, with the state that it goes on in.
    pub(super) waits: Fingerprint,
    /// Whether each state goes to the top before it does its work. A fault then ends the task, where otherwise the
    /// next frame would do that work again. Morrowind has no need of it, since it turns a script off at a fault.
    survives_faults: bool,
    site: Site,
}

/// What a stretch of flows becomes.
#[derive(Default)]
struct StateBlocks<'a> {
    /// What it adds to the state that it starts in.
    opening: Block<'a>,
    /// The further states that it needs.
    later: Block<'a>,
}

impl<'a> Machine<'a> {
    /// `script` is the place that the machine's own statements are put down to.
    pub(super) fn new(locals: &mut Locals<'a>, script: Span, survives_faults: bool) -> Self {
        let state = locals.persistent("state", Type::Long);
        Machine {
            state,
            last: TOP,
            waits: Fingerprint::EMPTY,
            survives_faults,
            site: Site::generated(script),
        }
    }

    /// The states of each of `parts`, which run one after another. They must have no exits left.
    pub(super) fn states(&mut self, parts: Vec<Flows<'a>>) -> Vec<Block<'a>> {
        let (mut blocks, mut first, count) = (Vec::new(), TOP, parts.len());
        for flows in parts {
            let next = if blocks.len() + 1 == count { TOP } else { self.new_state() };
            let StateBlocks { opening, later } = self.sequence(flows, first, next);
            let opening = self.leave(first).into_iter().chain(opening).collect();
            blocks.push(std::iter::once(self.in_state(first, opening)).chain(later).collect());
            first = next;
        }
        blocks
    }

    fn new_state(&mut self) -> State {
        self.last += 1;
        self.last
    }

    fn go(&self, from: State, to: State) -> Option<Statement<'a>> {
        let from = if self.survives_faults { TOP } else { from };
        (from != to).then(|| self.set_state(to))
    }

    /// What the work of a state starts with.
    fn leave(&self, state: State) -> Option<Statement<'a>> {
        (self.survives_faults && state != TOP).then(|| self.set_state(TOP))
    }

    fn set_state(&self, state: State) -> Statement<'a> {
        self.site.statement(self.state.set_to(Expression::int(state, self.site.span)))
    }

    fn state_is(&self, comparison: Comparison, state: State) -> Expression<'a> {
        self.state.load(self.site.span).compared_to(comparison, state)
    }

    fn in_state(&self, state: State, body: Block<'a>) -> Statement<'a> {
        let branch = Branch { condition: self.state_is(Comparison::Equal, state), body };
        self.site.statement(Action::If(vec![branch], Vec::new()))
    }

    /// Runs `flows`, starting in the state `first`, and then goes to `next`.
    fn sequence(&mut self, flows: Flows<'a>, first: State, next: State) -> StateBlocks<'a> {
        let mut done = StateBlocks::default();
        let (mut current, mut code) = (first, Vec::new());
        let mut rest = flows.into_iter();
        while let Some(flow) = rest.next() {
            if !flow.waits() {
                code.extend(plain(vec![flow], self.go(current, TOP).as_ref()));
                continue;
            }
            let ends_here = rest.len() == 0 && !matches!(flow, Flow::Wait { .. });
            let after = if ends_here { next } else { self.new_state() };
            let mut resumed = Vec::new();
            let StateBlocks { opening, later } = self.waiting_flow(flow, current, after, &mut resumed);
            code.extend(opening);
            resumed.extend(self.leave(after));
            self.end_state(&mut done, first, current, std::mem::replace(&mut code, resumed));
            done.later.extend(later);
            if ends_here {
                return done;
            }
            current = after;
        }
        code.extend(self.go(current, next));
        self.end_state(&mut done, first, current, code);
        done
    }

    fn end_state(&self, done: &mut StateBlocks<'a>, first: State, state: State, code: Block<'a>) {
        if state == first {
            done.opening = code;
        } else {
            done.later.push(self.in_state(state, code));
        }
    }

    /// `resumed` gets what the state `after` starts with.
    fn waiting_flow(
        &mut self,
        flow: Flow<'a>,
        current: State,
        after: State,
        resumed: &mut Block<'a>,
    ) -> StateBlocks<'a> {
        let mut code = StateBlocks::default();
        match flow {
            Flow::Wait { poll, at_once, identity, site } => {
                self.waits = self.waits.with_number(after as u32).with(identity);
                code.opening.extend(self.go(current, after));
                if !at_once {
                    code.opening.push(site.statement(Action::Return));
                }
                *resumed = plain(poll, None);
            }
            Flow::If { branches, otherwise, site } => {
                let mut lower_body = |body| {
                    let StateBlocks { opening, later } = self.sequence(body, current, after);
                    code.later.extend(later);
                    opening
                };
                let branches = branches
                    .into_iter()
                    .map(|branch| Branch { condition: branch.condition, body: lower_body(branch.body) })
                    .collect();
                let otherwise = lower_body(otherwise);
                code.opening.push(tidy_if(branches, otherwise, site));
            }
            Flow::While { condition, body, site } => {
                let head = self.new_state();
                code.opening.extend(self.go(current, head));
                let StateBlocks { opening: turn, later } = self.sequence(body, head, head);
                let way_out = Vec::from_iter(self.go(head, after));
                let mut test = Vec::from_iter(self.leave(head));
                test.push(tidy_if(vec![Branch { condition, body: turn }], way_out, site));
                let mut states = vec![self.in_state(head, test)];
                states.extend(later);
                let is_inside = self
                    .state_is(Comparison::GreaterOrEqual, head)
                    .with(Operator::Multiply, self.state_is(Comparison::LessOrEqual, self.last));
                let repeated = Action::While(Branch { condition: is_inside, body: states });
                code.later.push(Site::generated(site.span).statement(repeated));
            }
            Flow::Do(_) | Flow::Labelled { .. } | Flow::Exit { .. } | Flow::Handler(_) => {}
        }
        code
    }
}
