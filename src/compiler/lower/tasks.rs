//! Puts a script's body and its handlers one after another, so that each waits on its own.
//!
//! A task that waits ends its turn with `return`, which would also skip the tasks after it. There it becomes an exit.

use super::exits;
use super::flow::{Branch, Entry, Flow, Flows, Handler, Label, Site};
use super::locals::{Locals, Task};
use super::updates::Resumable;
use super::waits::{Machine, plain};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::compiler::typed::{self, Action, Block, Expression};
use crate::runtime::bytecode;

const END_OF_TURN: Label = 0;

/// What stands at the top level of a script.
enum Piece<'a> {
    /// The next stretch of the body.
    Body,
    Handler(Box<Handler<'a>>),
}

/// `flows` must have no exits left. Also gives what a saved game holds of each task that waits.
pub(super) fn into_block<'a>(
    flows: Flows<'a>,
    locals: &mut Locals<'a>,
    script: Span,
    survives_faults: bool,
) -> (Block<'a>, Vec<Resumable<'a>>) {
    let entry = flows
        .iter()
        .find_map(|flow| if let Flow::Handler(handler) = flow { handler.entry.as_ref() } else { None });
    let in_frame = entry.map(|entry| entry.selector.load(script).logical_not());
    let (stretches, order) = split_at_handlers(flows);
    let mut scheduler = Scheduler {
        locals,
        script,
        survives_faults,
        in_frame,
        turns: Vec::new(),
        refusals: Vec::new(),
        resumable: Vec::new(),
    };
    let mut stretches = scheduler.task(Task::default(), stretches).into_iter();
    for piece in order {
        match piece {
            Piece::Body => scheduler.add_stretch(stretches.next().unwrap_or_default()),
            Piece::Handler(handler) => scheduler.add_handler(*handler),
        }
    }
    scheduler.finish()
}

/// The stretches of the body, and the order in which they and the handlers come.
fn split_at_handlers(flows: Flows) -> (Vec<Flows>, Vec<Piece>) {
    let (mut stretches, mut order) = (Vec::<Flows>::new(), Vec::new());
    for flow in flows {
        match (flow, order.last(), stretches.last_mut()) {
            (Flow::Handler(handler), ..) => order.push(Piece::Handler(handler)),
            (flow, Some(Piece::Body), Some(stretch)) => stretch.push(flow),
            (flow, ..) => {
                stretches.push(vec![flow]);
                order.push(Piece::Body);
            }
        }
    }
    (stretches, order)
}

fn is_selected<'a>(entry: &Entry<'a>, number: i32, span: Span) -> Expression<'a> {
    entry.selector.load(span).compared_to(Comparison::Equal, number)
}

/// What a task does in one run, if the condition holds.
struct Turn<'a> {
    task: Task<'a>,
    block: Block<'a>,
    condition: Option<Expression<'a>>,
}

struct Scheduler<'a, 'l> {
    locals: &'l mut Locals<'a>,
    script: Span,
    survives_faults: bool,
    /// Holds in a frame, and not in a run for one handler alone. `None` if the script has no such runs.
    in_frame: Option<Expression<'a>>,
    turns: Vec<Turn<'a>>,
    /// They come before all the turns.
    refusals: Flows<'a>,
    resumable: Vec<Resumable<'a>>,
}

impl<'a> Scheduler<'a, '_> {
    fn add_stretch(&mut self, block: Block<'a>) {
        self.turns.push(Turn { task: Task::default(), block, condition: self.in_frame.clone() });
    }

    fn add_handler(&mut self, Handler { task, trigger, response, entry }: Handler<'a>) {
        for part in [trigger, response].into_iter().filter(|part| !part.is_empty()) {
            let waits = part.iter().any(Flow::waits);
            let block = self.task(task, vec![part]).concat();
            let condition = match &entry {
                None => self.in_frame.clone(),
                Some(entry) if waits => {
                    self.refusals.extend(self.refusal_while_waiting(entry));
                    let is_entered = is_selected(entry, entry.number, self.script);
                    Some(is_selected(entry, 0, self.script).with(Operator::Add, is_entered))
                }
                Some(_) => None,
            };
            self.turns.push(Turn { task, block, condition });
        }
    }

    /// Only the last turn may keep its `return`s.
    fn finish(mut self) -> (Block<'a>, Vec<Resumable<'a>>) {
        let mut block = plain(std::mem::take(&mut self.refusals), None);
        let mut turns = std::mem::take(&mut self.turns).into_iter();
        while let Some(turn) = turns.next() {
            let body =
                if turns.len() == 0 { turn.block } else { self.without_returns(turn.task, turn.block) };
            match turn.condition {
                Some(condition) => {
                    let guarded = Action::If(vec![typed::Branch { condition, body }], Vec::new());
                    block.push(Site::generated(self.script).statement(guarded));
                }
                None => block.extend(body),
            }
        }
        (block, self.resumable)
    }

    /// Gives a block for each of `parts`. A `return` in one skips the later ones too, and that takes a state.
    fn task(&mut self, task: Task<'a>, parts: Vec<Flows<'a>>) -> Vec<Block<'a>> {
        let waits = parts.iter().flatten().any(Flow::waits);
        let skips_parts = parts.iter().rev().skip(1).flatten().any(Flow::returns);
        if !waits && !skips_parts {
            return parts.into_iter().map(|flows| plain(flows, None)).collect();
        }
        let outer = self.locals.enter(task);
        let mut machine = Machine::new(self.locals, self.script, self.survives_faults);
        self.locals.enter(outer);
        let blocks = machine.states(parts);
        self.resumable.push(Resumable::new(task, machine, &blocks, self.locals));
        blocks
    }

    /// For the machine that was made last. A waiting handler goes on only in frames, so the game must try again later.
    fn refusal_while_waiting(&self, entry: &Entry<'a>) -> Option<Flow<'a>> {
        let (span, site) = (self.script, Site::generated(self.script));
        let refusal = site.store_int(&entry.selector, bytecode::Entry::BUSY);
        let if_waiting = site.when(self.resumable.last()?.state().load(span), vec![refusal]);
        Some(site.when(is_selected(entry, entry.number, span), vec![if_waiting]))
    }

    fn without_returns(&mut self, task: Task<'a>, turn: Block<'a>) -> Block<'a> {
        let outer = self.locals.enter(task);
        let rank = self.locals.next_rank();
        let turn = Flow::Labelled { label: END_OF_TURN, body: with_exits(turn), rank, span: self.script };
        let flows = exits::remove(vec![turn], self.locals);
        self.locals.enter(outer);
        plain(flows, None)
    }
}

fn with_exits(block: Block) -> Flows {
    let mut flows = Vec::with_capacity(block.len());
    for statement in block {
        let site = Site { span: statement.span, origin: statement.origin };
        flows.push(match statement.action {
            Action::Return => Flow::Exit { label: END_OF_TURN, site },
            Action::If(branches, otherwise) => {
                let branches = branches
                    .into_iter()
                    .map(|it| Branch { condition: it.condition, body: with_exits(it.body) });
                Flow::If { branches: branches.collect(), otherwise: with_exits(otherwise), site }
            }
            Action::While(repeated) => {
                Flow::While { condition: repeated.condition, body: with_exits(repeated.body), site }
            }
            action => site.act(action),
        });
    }
    flows
}
