//! Restarts a wait that a saved game holds, if the script has been changed so that it cannot go on.
//!
//! Each task that waits keeps a fingerprint of its waits in a hidden local. The first release kept none, so with a 0
//! there the task goes on if its state exists.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::fingerprint::Fingerprint;
use super::flow::{Flows, Site};
use super::locals::{Locals, Task};
use super::waits::{Machine, TOP};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::environment::Environment;
use crate::compiler::typed::{Action, Block, Place, Statement, Storage, Term, Variable, walk};
use crate::runtime::bytecode::WaitingTask;

/// What a saved game holds of a task that waits.
pub(super) struct Resumable<'a> {
    task: Task<'a>,
    machine: Machine<'a>,
    /// The hidden locals that may carry a value from one state to another.
    carried: BTreeSet<(Type, u32)>,
    /// Those of the arrays that it indexes, which a saved counter may be too large for.
    lengths: Fingerprint,
}

impl<'a> Resumable<'a> {
    pub(super) fn state(&self) -> &Variable<'a> {
        &self.machine.state
    }

    /// The number of its task, and that of its state among the longs.
    pub(super) fn task_and_state(&self) -> Option<(usize, usize)> {
        let Place::Local(state) = self.machine.state.place else { return None };
        Some((self.task.number, state as usize))
    }

    pub(super) fn new(
        task: Task<'a>,
        machine: Machine<'a>,
        blocks: &[Block<'a>],
        locals: &Locals<'a>,
    ) -> Self {
        let (mut carried, mut lengths) = (BTreeSet::new(), BTreeSet::new());
        let (mut first_states, mut state) = (FxHashMap::default(), 0);
        for block in blocks {
            walk::statements(block, &mut |statement| {
                state += usize::from(starts_state(statement, &machine.state));
                for (ty, index) in mentioned_locals(statement) {
                    let run = locals.run_of(ty, index);
                    let local = (ty, run.unwrap_or(index));
                    let is_own = Variable::local(ty, index) == machine.state;
                    if *first_states.entry(local).or_insert(state) != state
                        && !is_own
                        && !locals.is_declared(ty, index)
                    {
                        carried.insert(local);
                    }
                }
                lengths.extend(statement.elements().iter().map(|element| element.length));
            });
        }
        let lengths = lengths.into_iter().fold(Fingerprint::EMPTY, Fingerprint::with_number);
        Resumable { task, machine, carried, lengths }
    }
}

fn starts_state(statement: &Statement, state: &Variable) -> bool {
    let Action::If(branches, _) = &statement.action else { return false };
    branches
        .iter()
        .any(|branch| branch.condition.any(&|part| matches!(&part.term, Term::Load(read) if read == state)))
}

/// Not those in its blocks.
fn mentioned_locals(statement: &Statement) -> Vec<(Type, u32)> {
    let elements = statement.elements().into_iter().filter(|element| element.storage == Storage::Locals);
    let mut locals: Vec<_> = elements.map(|element| (element.ty, element.first)).collect();
    if let Action::Set(Variable { ty, place: Place::Local(index) }, _) = statement.action {
        locals.push((ty, index));
    }
    for expression in statement.expressions() {
        expression.walk(&mut |part| {
            if let Term::Load(Variable { ty, place: Place::Local(index) }) = part.term {
                locals.push((ty, index));
            }
        });
    }
    locals
}

/// The code that each run starts with. `numbering` is that of the script's texts and enums.
pub(super) fn guards<'a>(
    tasks: Vec<Resumable<'a>>,
    numbering: Fingerprint,
    locals: &mut Locals<'a>,
    environment: &Environment,
    script: Span,
) -> (Flows<'a>, Vec<WaitingTask>) {
    if tasks.is_empty() {
        return Default::default();
    }
    let named = locals.named(environment);
    let names: FxHashMap<_, _> = named.iter().map(|local| ((local.ty, local.index), &*local.name)).collect();
    let (site, mut guards, mut guarded) = (Site::generated(script), Vec::new(), Vec::new());
    for Resumable { task, machine, carried, lengths } in tasks {
        let mut fingerprint = machine.waits.with_number(machine.last as u32);
        for local in &carried {
            fingerprint = fingerprint.with_text(names[local]).with_number(local.0 as u32);
        }
        // An integer may be an index, a text or an enum's value.
        if carried.iter().any(|&(ty, _)| ty != Type::Float) {
            fingerprint = fingerprint.with(lengths).with(numbering);
        }
        let outer = locals.enter(task);
        let saved = locals.persistent("waits", Type::Long);
        locals.enter(outer);

        let has_changed = saved.load(script).compared_to(Comparison::NotEqual, 0);
        let is_gone = machine.state.load(script).compared_to(Comparison::Greater, machine.last);
        let restart = site.store_int(&machine.state, TOP);
        guards.push(site.when(
            saved.load(script).compared_to(Comparison::NotEqual, fingerprint.stored()),
            vec![
                site.when(has_changed.with(Operator::Add, is_gone), vec![restart]),
                site.store_int(&saved, fingerprint.stored()),
            ],
        ));
        guarded.push((task, machine.state, saved, fingerprint.stored()));
    }
    let named = locals.named(environment);
    let names: FxHashMap<_, _> = named.iter().map(|local| (local.variable(), &*local.name)).collect();
    let describe = |(task, state, saved, fingerprint): (Task, Variable, Variable, i32)| WaitingTask {
        handler: task.name.map(str::to_owned),
        state: names[&state].to_owned(),
        guard: names[&saved].to_owned(),
        fingerprint,
    };
    (guards, guarded.into_iter().map(describe).collect())
}
