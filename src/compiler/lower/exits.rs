//! Removes `break`, `continue` and a function's `return`, since MWScript cannot jump.
//!
//! Where it can, what follows an exit moves into the branch that goes on. Elsewhere a flag says that the exit has
//! been taken.

use super::flow::{Branch, Flow, Flows, Label, Site, is_always_true};
use super::locals::Locals;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::compiler::typed::{Expression, Variable};

/// `flows` with the same meaning, and no exit or labelled stretch.
pub(super) fn remove<'a>(mut flows: Flows<'a>, locals: &mut Locals<'a>) -> Flows<'a> {
    if !flows.iter().any(|flow| matches!(flow, Flow::Labelled { .. })) {
        flows.iter_mut().for_each(|flow| remove_inside(flow, locals));
        return flows;
    }
    let mut plain = Vec::with_capacity(flows.len());
    for mut flow in flows {
        remove_inside(&mut flow, locals);
        match flow {
            Flow::Labelled { label, body, rank, span } => {
                plain.extend(Stretch { label, rank, span, flag: None, locals }.close(body));
            }
            other => plain.push(other),
        }
    }
    plain
}

fn remove_inside<'a>(flow: &mut Flow<'a>, locals: &mut Locals<'a>) {
    match flow {
        Flow::If { branches, otherwise, .. } => {
            for body in branches.iter_mut().map(|branch| &mut branch.body).chain([otherwise]) {
                *body = remove(std::mem::take(body), locals);
            }
        }
        Flow::While { body, .. } | Flow::Labelled { body, .. } | Flow::Wait { poll: body, .. } => {
            *body = remove(std::mem::take(body), locals);
        }
        Flow::Handler(handler) => {
            let outer = locals.enter(handler.task);
            for part in [&mut handler.trigger, &mut handler.response] {
                *part = remove(std::mem::take(part), locals);
            }
            locals.enter(outer);
        }
        Flow::Do(_) | Flow::Exit { .. } => {}
    }
}

/// A labelled stretch with no other inside it.
struct Stretch<'a, 'l> {
    label: Label,
    rank: usize,
    span: Span,
    /// Says that the exit has been taken. Most stretches can do without.
    flag: Option<Variable<'a>>,
    locals: &'l mut Locals<'a>,
}

impl<'a> Stretch<'a, '_> {
    fn close(mut self, body: Flows<'a>) -> Flows<'a> {
        let mut closed = self.sequence(body, true, 0);
        if let Some(flag) = &self.flag {
            closed.insert(0, Site::generated(self.span).store_int(flag, 0));
        }
        closed
    }

    fn flag(&mut self) -> &Variable<'a> {
        self.flag.get_or_insert_with(|| self.locals.exit_flag(self.rank))
    }

    fn is_not_done(&mut self) -> Expression<'a> {
        let span = self.span;
        self.flag().load(span).compared_to(Comparison::Equal, 0)
    }

    /// With `is_last`, nothing of the stretch comes after `flows`, so that reaching their end is the exit.
    fn sequence(&mut self, flows: Flows<'a>, is_last: bool, depth: usize) -> Flows<'a> {
        /// Past this, a flag reads better than more nesting.
        const DEEPEST: usize = 8;
        let (mut closed, mut rest) = (Vec::new(), flows.into_iter());
        // Each run of flows ends with one that may exit. Every run but the first needs a guard.
        let mut run = Vec::new();
        while let Some(mut flow) = rest.next() {
            if !flow.may_exit(|label| label == self.label) {
                run.push(flow);
                continue;
            }
            if let Flow::Exit { .. } = flow {
                rest = Vec::new().into_iter();
            } else if depth < DEEPEST
                && let Some(branch) = self.only_branch_that_goes_on(&mut flow)
            {
                branch.extend(rest.by_ref());
            }
            run.extend(self.single(flow, is_last && rest.len() == 0, depth));
            self.end_run(&mut closed, std::mem::take(&mut run));
        }
        self.end_run(&mut closed, run);
        closed
    }

    fn only_branch_that_goes_on<'f>(&self, flow: &'f mut Flow<'a>) -> Option<&'f mut Flows<'a>> {
        let Flow::If { branches, otherwise, .. } = flow else { return None };
        let bodies = branches.iter_mut().map(|branch| &mut branch.body).chain([otherwise]);
        let mut going_on = bodies.filter(|body| !self.always_exits(body));
        let first = going_on.next()?;
        going_on.next().is_none().then_some(first)
    }

    /// Whether no path gets to the end of `flows` but by this stretch's exit.
    fn always_exits(&self, flows: &[Flow]) -> bool {
        flows.iter().any(|flow| match flow {
            Flow::Exit { label, .. } => *label == self.label,
            Flow::If { branches, otherwise, .. } => {
                self.always_exits(otherwise) && branches.iter().all(|branch| self.always_exits(&branch.body))
            }
            Flow::While { condition, .. } => {
                is_always_true(condition) && !flow.may_exit(|label| label != self.label)
            }
            _ => false,
        })
    }

    fn end_run(&mut self, closed: &mut Flows<'a>, run: Flows<'a>) {
        if closed.is_empty() {
            *closed = run;
        } else if !run.is_empty() {
            closed.push(Site::generated(self.span).when(self.is_not_done(), run));
        }
    }

    fn single(&mut self, flow: Flow<'a>, is_last: bool, depth: usize) -> Option<Flow<'a>> {
        Some(match flow {
            Flow::Exit { .. } if is_last => return None,
            Flow::Exit { site, .. } => site.store_int(self.flag(), 1),
            Flow::If { branches, otherwise, site } => {
                let branches = branches.into_iter().map(|Branch { condition, body }| Branch {
                    condition,
                    body: self.sequence(body, is_last, depth + 1),
                });
                Flow::If {
                    branches: branches.collect(),
                    otherwise: self.sequence(otherwise, is_last, depth + 1),
                    site,
                }
            }
            Flow::While { condition, body, site } => {
                let going_on = self.is_not_done();
                let condition = if is_always_true(&condition) {
                    going_on
                } else {
                    condition.truth().with(Operator::Multiply, going_on)
                };
                Flow::While { condition, body: self.sequence(body, false, depth + 1), site }
            }
            Flow::Do(_) | Flow::Labelled { .. } | Flow::Wait { .. } | Flow::Handler(_) => flow,
        })
    }
}
