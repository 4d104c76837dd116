//! A script's locals: those that it declares, and the hidden ones for blocks, functions and intermediate values.
//!
//! A saved game knows locals by name, so the same source must give the same names in every release. A hidden local
//! is named after its purpose, and numbered in the order that the source needs them.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::limits;
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::environment::Environment;
use crate::compiler::probes::Marks;
use crate::compiler::typed::{Block, Expression, Local, Place, Term, Variable, walk};
use crate::runtime::bytecode::debug::Column;

#[derive(Clone, Default)]
pub(crate) struct Locals<'a> {
    /// The declared ones first. Until they are finished, a hidden one's name is its purpose.
    list: Vec<Local<'a>>,
    /// For each, its place in the final order.
    ranks: Vec<Rank>,
    counts: [u32; 3],
    declared_counts: [u32; 3],
    /// The temporaries in use, the newest last. Each is the number of the first of a run.
    busy: Vec<(Use<'a>, u32)>,
    idle: FxHashMap<Use<'a>, Vec<u32>>,
    /// For each cell of an array or a record, the first of its run. A function can change those.
    runs: FxHashMap<(Type, u32), u32>,
    task: Task<'a>,
    /// What the first run stores before it does anything else.
    initial_values: FxHashMap<Variable<'a>, Value>,
}

/// A script's body, or one of its handlers. Each waits on its own, so they share no hidden locals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Task<'a> {
    pub(super) number: usize,
    /// Starts the names of its hidden locals. The body has none.
    pub(crate) name: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Use<'a> {
    task: Task<'a>,
    purpose: &'a str,
    ty: Type,
    /// `None` for a local on its own.
    length: Option<u32>,
}

/// An exit's flag is made by a later pass, and goes before the local that was made just after its stretch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    position: usize,
    is_in_place: bool,
}

impl<'a> Locals<'a> {
    fn add(&mut self, local: Local<'a>, rank: Rank) -> Variable<'a> {
        let count = &mut self.counts[local.ty as usize];
        let local = Local { index: *count, ..local };
        *count += 1;
        let variable = local.variable();
        self.list.push(local);
        self.ranks.push(rank);
        variable
    }

    /// Makes the hidden locals from now on those of `task`, and gives the task that they were for.
    pub(super) fn enter(&mut self, task: Task<'a>) -> Task<'a> {
        std::mem::replace(&mut self.task, task)
    }

    /// Gives its number. All of these come before any hidden one, so that none of those changes their numbers.
    pub(super) fn declare(&mut self, name: Cow<'a, str>, declared_at: Span, ty: Type) -> u32 {
        let local = Local { name, ty, index: 0, declared_at, is_hidden: false };
        self.add(local, Rank { position: self.next_rank(), is_in_place: true });
        self.declared_counts[ty as usize] += 1;
        self.declared_counts[ty as usize] - 1
    }

    /// Declares a column of an array or a record, and gives the number of its first local.
    pub(super) fn declare_run(
        &mut self,
        names: impl Iterator<Item = String>,
        declared_at: Span,
        ty: Type,
    ) -> u32 {
        let first = self.counts[ty as usize];
        for name in names {
            self.runs.insert((ty, self.counts[ty as usize]), first);
            self.declare(name.into(), declared_at, ty);
        }
        first
    }

    /// Whether [`Locals::check_count`] will fail. No more arrays are made then.
    pub(super) fn is_full(&self) -> bool {
        self.counts.iter().any(|&count| count as usize > limits::LOCALS_PER_TYPE)
    }

    pub(super) fn is_declared(&self, ty: Type, index: u32) -> bool {
        index < self.declared_counts[ty as usize]
    }

    /// The first local of the run that this one is a cell of.
    pub(super) fn run_of(&self, ty: Type, index: u32) -> Option<u32> {
        self.runs.get(&(ty, index)).copied()
    }

    fn declared(&self) -> &[Local<'a>] {
        &self.list[..self.declared_counts.iter().sum::<u32>() as usize]
    }

    fn hidden(&self, purpose: &'a str, ty: Type) -> Local<'a> {
        let name = self.task.name.map_or(purpose.into(), |task| format!("{task}_{purpose}").into());
        Local { name, ty, index: 0, declared_at: Span::default(), is_hidden: true }
    }

    /// A hidden local that nothing else will use.
    pub(super) fn persistent(&mut self, purpose: &'a str, ty: Type) -> Variable<'a> {
        self.add(self.hidden(purpose, ty), Rank { position: self.next_rank(), is_in_place: true })
    }

    /// The same for a column of an array or a record. Gives the number of its first local.
    pub(super) fn persistent_run(&mut self, purpose: &'a str, ty: Type, length: u32) -> u32 {
        let first = self.counts[ty as usize];
        if !self.is_full() {
            for index in first..first + length {
                self.runs.insert((ty, index), first);
                self.persistent(purpose, ty);
            }
        }
        first
    }

    /// A hidden local that is used again, for the same purpose, once it has been released.
    pub(super) fn temporary(&mut self, purpose: &'a str, ty: Type) -> Variable<'a> {
        Variable::local(ty, self.take(Use { task: self.task, purpose, ty, length: None }))
    }

    pub(super) fn temporary_run(&mut self, purpose: &'a str, ty: Type, length: u32) -> u32 {
        self.take(Use { task: self.task, purpose, ty, length: Some(length) })
    }

    fn take(&mut self, wanted: Use<'a>) -> u32 {
        let first = match (self.idle.get_mut(&wanted).and_then(Vec::pop), wanted.length) {
            (Some(idle), _) => idle,
            (None, Some(length)) => self.persistent_run(wanted.purpose, wanted.ty, length),
            (None, None) => {
                self.persistent(wanted.purpose, wanted.ty);
                self.counts[wanted.ty as usize] - 1
            }
        };
        self.busy.push((wanted, first));
        first
    }

    pub(super) fn note_initial_value(&mut self, local: &Variable<'a>, value: Value) {
        self.initial_values.insert(local.clone(), value);
    }

    /// By the positions that the locals will have in the end.
    pub(super) fn initial_values(&self) -> Vec<(usize, Value)> {
        let values = self.in_final_order().map(|local| self.initial_values.get(&local.variable()));
        values.enumerate().filter_map(|(position, value)| Some((position, *value?))).collect()
    }

    /// Makes `marks` name each local by the position that it will have in the end.
    pub(super) fn give_positions(&self, marks: &mut Marks) {
        let numbers = self.in_final_order().map(|local| (local.ty, local.index as usize));
        let positions: FxHashMap<(Type, usize), usize> = numbers.zip(0..).collect();
        for binding in marks.lasting.iter_mut().chain(&mut marks.scoped) {
            for column in &mut binding.columns {
                if let Column::Locals { ty, first } = column {
                    *first = positions[&(*ty, *first)];
                }
            }
            for term in &mut binding.terms {
                term.local = positions[&(term.ty, term.local)];
            }
        }
        for (_, state) in &mut marks.task_states {
            *state = positions[&(Type::Long, *state)];
        }
    }

    pub(super) fn task_number(&self) -> usize {
        self.task.number
    }

    pub(super) fn busy_count(&self) -> usize {
        self.busy.len()
    }

    /// Releases all but the oldest `count` temporaries.
    pub(super) fn release_to(&mut self, count: usize) {
        for (used, first) in self.busy.drain(count..).rev() {
            self.idle.entry(used).or_default().push(first);
        }
    }

    pub(super) fn next_rank(&self) -> usize {
        self.list.len()
    }

    pub(super) fn exit_flag(&mut self, rank: usize) -> Variable<'a> {
        self.add(self.hidden("done", Type::Short), Rank { position: rank, is_in_place: false })
    }

    /// Whether it is a constant or a hidden local on its own. Nothing that is worked out later in the same
    /// statement, not even another script during a wait, can change those.
    pub(super) fn is_settled(&self, value: &Expression) -> bool {
        match value.unconverted().term {
            Term::Load(Variable { ty, place: Place::Local(index) }) => {
                !self.is_declared(ty, index) && self.run_of(ty, index).is_none()
            }
            ref term => matches!(term, Term::Constant(_)),
        }
    }

    fn in_final_order(&self) -> impl Iterator<Item = &Local<'a>> {
        let mut order: Vec<_> = self.ranks.iter().zip(&self.list).collect();
        order.sort_by_key(|&(rank, _)| rank);
        order.into_iter().map(|(_, local)| local)
    }

    /// Every local in its final order and with its final name, but still with the number that the code uses.
    pub(crate) fn named(&self, environment: &Environment) -> Vec<Local<'a>> {
        let mut taken: NameMap<()> = self.declared().iter().map(|local| (local.name.clone(), ())).collect();
        let mut numbers = NameMap::<usize>::default();
        let mut locals: Vec<_> = self.in_final_order().cloned().collect();
        for local in locals.iter_mut().filter(|local| local.is_hidden) {
            let number = numbers.or_default(local.name.clone());
            local.name = loop {
                *number += 1;
                let name = format!("{}_{number}", local.name);
                if !taken.contains(&name) && !environment.has_name(&name) {
                    break name.into();
                }
            };
            taken.insert(local.name.clone(), ());
        }
        locals
    }

    pub(super) fn check_count(&self, script: Span) -> Result<(), Box<Diagnostic>> {
        let Some(excess) = self.list.iter().find(|local| local.index as usize == limits::LOCALS_PER_TYPE)
        else {
            return Ok(());
        };
        let message = format!("the script has more than {} {} locals", limits::LOCALS_PER_TYPE, excess.ty);
        let span = if excess.is_hidden { script } else { excess.declared_at };
        Err(Box::new(codes::LIMIT_EXCEEDED.at(span, message).with_label("one too many")))
    }

    /// Gives the final locals, and renumbers them in `body`.
    pub(super) fn finish(
        self,
        body: &mut Block<'a>,
        environment: &Environment,
        script: Span,
    ) -> Result<Vec<Local<'a>>, Box<Diagnostic>> {
        self.check_count(script)?;
        let mut locals = self.named(environment);
        let mut new_indexes = self.counts.map(|count| vec![0; count as usize]);
        let (mut counts, mut has_moved) = ([0; 3], false);
        for local in &mut locals {
            let (ty, count) = (local.ty, &mut counts[local.ty as usize]);
            new_indexes[ty as usize][local.index as usize] = *count;
            has_moved |= local.index != *count;
            local.index = *count;
            *count += 1;
        }
        if has_moved {
            walk::locals_mut(body, &mut |ty, index| *index = new_indexes[ty as usize][*index as usize]);
        }
        Ok(locals)
    }
}
