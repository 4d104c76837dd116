//! Fixes the order of evaluation.
//!
//! An expression of the typed tree cannot hold statements, and the machine reads a call's arguments last to first.
//! So here an expression gives a value, and may first add statements to `out`: for an inlined call, for `and` and
//! `or`, or to keep a value that later statements would change. Loops and waits are spelt out on the way.

mod aggregate;
mod ask;
mod call;
mod expression;
mod handler;
mod location;
mod loops;
mod marking;
mod matching;
mod message;
mod pools;
mod statement;
mod turns;
mod wait;

pub(super) use pools::Pools;
use rustc_hash::FxHashMap;

use super::flow::{Flow, Flows, Label, Site};
use super::inline::Inlined;
use super::locals::Locals;
use crate::base::limits;
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::checked::{Constant, Local, LocalId, LocalRole, Module, Ty};
use crate::compiler::probes::Marks;
use crate::compiler::typed::{Expression, Origin, Variable};
use handler::Events;
use location::{Cells, Location};

pub(super) struct Ordered<'a> {
    pub(super) flows: Flows<'a>,
    pub(super) lasting: Vec<LastingColumn>,
    pub(super) pools: Pools<'a>,
}

/// A local that lasts, or one column of an array or a record that does.
#[derive(Clone)]
pub(super) struct LastingColumn {
    pub(super) ty: Ty,
    /// The number of its first local.
    pub(super) first: u32,
    pub(super) first_name: String,
    pub(super) length: u32,
    /// Empty if it is given no value.
    pub(super) initial: Vec<Value>,
    pub(super) declared_at: Span,
    pub(super) is_plain_number: bool,
}

/// `None` if the result would nest too deeply.
pub(super) fn order<'a>(
    module: &Module<'a>,
    script: &Inlined<'_, 'a>,
    initial_values: &[(LocalId, Constant<'a>)],
    locals: &mut Locals<'a>,
    mut marks: Option<&mut Marks>,
) -> Option<Ordered<'a>> {
    let first = order_with(Pools::default(), module, script, initial_values, locals, marks.as_deref_mut())?;
    let Some(pools) = first.pools.for_second_pass() else { return Some(first) };
    *locals = Locals::default();
    if let Some(marks) = &mut marks {
        **marks = Marks::default();
    }
    order_with(pools, module, script, initial_values, locals, marks)
}

fn order_with<'a>(
    pools: Pools<'a>,
    module: &Module<'a>,
    script: &Inlined<'_, 'a>,
    initial_values: &[(LocalId, Constant<'a>)],
    locals: &mut Locals<'a>,
    marks: Option<&mut Marks>,
) -> Option<Ordered<'a>> {
    let mut orderer = Orderer {
        module,
        locals,
        marks,
        pools,
        frame: Frame::new(&script.body.locals, Origin::Written),
        events: Events::of(&script.body.statements),
        once_flags: FxHashMap::default(),
        assigned: None,
        labels: 0,
        depth: 0,
        is_too_deep: false,
    };
    let initial_values: FxHashMap<_, _> = initial_values.iter().map(|(id, value)| (id.0, value)).collect();
    let mut lasting = Vec::new();
    for (id, local) in script.body.locals.iter().enumerate() {
        orderer.frame.slots[id] = match local.role {
            LocalRole::Lasting if !orderer.locals.is_full() => {
                orderer.declare(local, initial_values.get(&id).copied(), &mut lasting)
            }
            LocalRole::Parameter | LocalRole::NumberParameter if !local.ty.is_text() => {
                orderer.temporary(local.name.text, local.ty)
            }
            _ => continue,
        };
    }
    orderer.note_lasting();
    let label = orderer.label();
    if let Some(ty) = script.result {
        orderer.frame.exit = Some(Exit { label, result: Some(orderer.temporary("result", ty)) });
    }
    let body = orderer.block(&script.body.statements);
    let flows = orderer.labelled(label, body, Span::default());
    (!orderer.is_too_deep).then_some(Ordered { flows, lasting, pools: orderer.pools })
}

struct Orderer<'a, 't, 'l> {
    module: &'t Module<'a>,
    locals: &'l mut Locals<'a>,
    /// Only for a debugger.
    marks: Option<&'l mut Marks>,
    pools: Pools<'a>,
    frame: Frame<'a, 't>,
    events: Events<'a>,
    /// By the identity of each `once`.
    once_flags: FxHashMap<u32, Variable<'a>>,
    /// The target of the assignment whose value is being worked out.
    assigned: Option<Location<'a>>,
    labels: Label,
    depth: usize,
    is_too_deep: bool,
}

/// The script, or one inlined call.
struct Frame<'a, 't> {
    locals: &'t [Local<'a>],
    /// What each of those has become.
    slots: Vec<Slot<'a>>,
    origin: Origin,
    loops: Vec<Loop>,
    /// Only in a function.
    exit: Option<Exit<'a>>,
    view: marking::View,
}

#[derive(Clone)]
enum Slot<'a> {
    Variable(Variable<'a>),
    Aggregate(Location<'a>),
    /// A parameter whose argument is known.
    Number(Value),
    Text(&'a str),
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy)]
struct Loop {
    end: Label,
    next_turn: Label,
}

/// Where `return` goes, and where it leaves its value.
#[derive(Clone)]
struct Exit<'a> {
    label: Label,
    result: Option<Slot<'a>>,
}

impl<'a, 't> Frame<'a, 't> {
    fn new(locals: &'t [Local<'a>], origin: Origin) -> Self {
        Frame {
            locals,
            slots: vec![Slot::Text(""); locals.len()],
            origin,
            loops: Vec::new(),
            exit: None,
            view: marking::View::default(),
        }
    }
}

impl<'a> Orderer<'a, '_, '_> {
    fn site(&self, span: Span) -> Site {
        Site { span, origin: self.frame.origin }
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    /// `body` as a stretch that its exits to `label` leave.
    fn labelled(&mut self, label: Label, body: Flows<'a>, span: Span) -> Flows<'a> {
        if !body.iter().any(|flow| flow.may_exit(|exit| exit == label)) {
            return body;
        }
        vec![Flow::Labelled { label, body, rank: self.locals.next_rank(), span }]
    }

    /// Does `work`, and then releases the temporaries that it took.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let busy = self.locals.busy_count();
        let done = work(self);
        self.locals.release_to(busy);
        done
    }

    fn declare(
        &mut self,
        local: &Local<'a>,
        initial: Option<&Constant<'a>>,
        lasting: &mut Vec<LastingColumn>,
    ) -> Slot<'a> {
        let (name, declared_at, mut cells) = (local.name.text, local.name.span, Vec::new());
        for column in self.module.types.columns(local.ty) {
            self.pools.note_type(column.ty);
            let ty = column.ty.stored_as();
            let first = if local.ty.is_aggregate() {
                self.locals.declare_run(
                    (0..column.length).map(|cell| column.cell_name(name, cell)),
                    declared_at,
                    ty,
                )
            } else {
                self.locals.declare(name.into(), declared_at, ty)
            };
            let initial =
                initial.map_or(Vec::new(), |whole| self.pools.values(&column.cells_of(whole), column.ty));
            lasting.push(LastingColumn {
                first_name: column.cell_name(name, 0),
                ty: column.ty,
                first,
                length: column.length,
                initial,
                declared_at,
                is_plain_number: matches!(local.ty, Ty::Number(_)),
            });
            cells.push(Cells::Locals { ty, first });
        }
        match cells[..] {
            [Cells::Locals { ty, first }] if !local.ty.is_aggregate() => {
                Slot::Variable(Variable::local(ty, first))
            }
            _ => Slot::Aggregate(Location::of_whole(local.ty, cells.into())),
        }
    }

    /// Hidden locals for a value of any type. Those that hold texts are never used again, so that the texts which one
    /// of them can hold are no more than they must be.
    fn temporary(&mut self, purpose: &'a str, ty: Ty) -> Slot<'a> {
        if ty.is_aggregate() {
            Slot::Aggregate(self.temporary_aggregate(purpose, ty))
        } else if ty.is_text() {
            Slot::Variable(self.locals.persistent(purpose, ty.stored_as()))
        } else {
            Slot::Variable(self.locals.temporary(purpose, ty.stored_as()))
        }
    }

    /// Gives a block's local, or a loop's variable, a temporary.
    fn allocate(&mut self, id: LocalId) -> Slot<'a> {
        let local = self.frame.locals[id.0];
        // A saved wait goes by these names, and must not take a number for one of these.
        let purpose = match local.ty {
            Ty::Handle(_) => {
                self.module.source.intern(format!("{}_{}", local.name.text, self.module.types.name(local.ty)))
            }
            Ty::MadeText => self.module.source.intern(format!("{}_text", local.name.text)),
            _ => local.name.text,
        };
        let slot = self.temporary(purpose, local.ty);
        self.frame.slots[id.0] = slot.clone();
        slot
    }

    /// Works `value` out now, into a temporary of that type.
    fn spill(
        &mut self,
        purpose: &'a str,
        ty: Type,
        value: Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Variable<'a> {
        let variable = self.locals.temporary(purpose, ty);
        out.push(self.site(value.span).store(&variable, value));
        variable
    }

    /// Does `work` for a branch that nests more deeply than it did in the source, unless that is too deep.
    fn nested(&mut self, work: impl FnOnce(&mut Self)) {
        self.is_too_deep |= self.depth == limits::BLOCK_DEPTH;
        if !self.is_too_deep {
            self.depth += 1;
            work(self);
            self.depth -= 1;
        }
    }
}
