//! The typed tree: what the type checker makes, the optimiser rewrites and every target reads.
//!
//! Each name is resolved and each conversion is a node, so the operands of an operator always have one kind.
//! Only the dialect has elements and chosen texts, and `backend::branches` removes them for the targets that have
//! neither. Ids keep their spelling; a target that stores them puts them in lower case.

mod build;
pub(crate) mod walk;

use std::borrow::Cow;
use std::sync::Arc;

use crate::base::arithmetic::{Comparison, Operator};
use crate::base::function::Function;
use crate::base::source::Span;
use crate::base::value::{Kind, Type, Value};
use crate::runtime::bytecode::{Collection, Scope, WaitingTask};

#[derive(Debug, Default)]
pub(crate) struct Script<'a> {
    /// In order of declaration.
    pub(crate) locals: Vec<Local<'a>>,
    pub(crate) body: Block<'a>,
    /// The calls that were inlined into it.
    pub(crate) calls: Vec<InlinedCall<'a>>,
    /// The texts that are used as values, by number. If there are any, the first is the empty one.
    pub(crate) texts: Vec<&'a str>,
    /// The constant arrays that are read at an index which is worked out.
    pub(crate) tables: Vec<Table>,
    /// What the first run stores in some of the locals before it does anything else, by their positions.
    pub(crate) initial_values: Vec<(usize, Value)>,
    /// Only in a game other than Morrowind, which can ask what an update has stopped.
    pub(crate) waiting_tasks: Vec<WaitingTask>,
}

impl Script<'_> {
    /// How many locals it has of each type.
    pub(crate) fn local_counts(&self) -> [u32; 3] {
        Type::ALL.map(|ty| self.locals.iter().filter(|local| local.ty == ty).count() as u32)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) ty: Type,
    pub(crate) values: Vec<Value>,
}

/// Where a statement comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// From the script's own text.
    Written,
    /// From a function's, by the call at this position in [`Script::calls`].
    Inlined { call: u32 },
    /// From nobody's: it serves an exit, a wait or an initial value. Its span is that of what it serves.
    Generated,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct InlinedCall<'a> {
    pub(crate) function: &'a str,
    pub(crate) span: Span,
    /// That of the statement which holds the call.
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct Local<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) ty: Type,
    /// Its number among the locals of its type.
    pub(crate) index: u32,
    /// Empty if this text does not declare it.
    pub(crate) declared_at: Span,
    /// Whether the compiler added it, for a block, a function or an intermediate value.
    pub(crate) is_hidden: bool,
}

pub(crate) type Block<'a> = Vec<Statement<'a>>;

#[derive(Clone, Debug)]
pub(crate) struct Statement<'a> {
    pub(crate) action: Action<'a>,
    pub(crate) span: Span,
    pub(crate) origin: Origin,
}

impl Statement<'_> {
    /// Whether every path through it ends in a `return` that is the last statement of its block.
    #[inline]
    pub(crate) fn always_returns(&self) -> bool {
        match &self.action {
            Action::Return => true,
            Action::If(branches, otherwise) => !otherwise.is_empty() && all_return(branches, otherwise),
            _ => false,
        }
    }
}

#[inline(never)]
fn all_return(branches: &[Branch], otherwise: &Block) -> bool {
    let returns = |block: &Block| block.last().is_some_and(Statement::always_returns);
    returns(otherwise) && branches.iter().all(|branch| returns(&branch.body))
}

#[derive(Clone, Debug)]
pub(crate) enum Action<'a> {
    Set(Variable<'a>, Expression<'a>),
    /// The index is worked out and checked before the value.
    SetElement(Box<Element<'a>>, Expression<'a>),
    /// Runs the first branch whose condition holds, or else the block.
    If(Vec<Branch<'a>>, Block<'a>),
    While(Branch<'a>),
    Return,
    /// A call of a function that has no result.
    Call(Call<'a>),
    /// Computes a value only for its calls and faults.
    Discard(Expression<'a>),
    Message(Box<Message<'a>>),
}

/// A condition holds if any of its 32 bits is set, so -0.0 does.
#[derive(Clone, Debug)]
pub(crate) struct Branch<'a> {
    pub(crate) condition: Expression<'a>,
    pub(crate) body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable<'a> {
    pub(crate) ty: Type,
    pub(crate) place: Place<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place<'a> {
    /// By its number among the locals of its type.
    Local(u32),
    Global(&'a str),
    Member(Box<Member<'a>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member<'a> {
    /// [`Scope::Member`] if the owner is an object, [`Scope::Script`] if it is a global script.
    pub(crate) scope: Scope,
    pub(crate) owner: &'a str,
    pub(crate) name: &'a str,
}

/// One of `length` cells from `first` on. An index that is not less than `length`, or is negative, is a fault.
#[derive(Clone, Debug)]
pub(crate) struct Element<'a> {
    pub(crate) ty: Type,
    pub(crate) storage: Storage,
    pub(crate) first: u32,
    pub(crate) length: u32,
    pub(crate) index: Expression<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// The locals of the element's type.
    Locals,
    /// A position in [`Script::tables`].
    Table(u32),
}

#[derive(Clone, Debug)]
pub(crate) enum Text<'a> {
    Known(&'a str),
    Chosen(Box<Choice<'a>>),
}

/// One of [`Script::texts`]. The empty one before `->` is a fault.
#[derive(Clone, Debug)]
pub(crate) struct Choice<'a> {
    pub(crate) number: Expression<'a>,
    /// The numbers that it can be, in order.
    pub(crate) candidates: Arc<[u32]>,
}

/// Arguments are evaluated last to first. If a text is chosen, the order makes no difference.
#[derive(Clone, Debug)]
pub(crate) struct Call<'a> {
    pub(crate) function: &'a Function,
    /// Only if the function takes one.
    pub(crate) reference: Option<Text<'a>>,
    pub(crate) arguments: Vec<Argument<'a>>,
}

/// Values are evaluated last to first.
#[derive(Clone, Debug)]
pub(crate) struct Message<'a> {
    pub(crate) format: Cow<'a, str>,
    pub(crate) values: Vec<Argument<'a>>,
    pub(crate) buttons: Vec<Text<'a>>,
    /// Whether it goes to the console instead, which has no buttons.
    pub(crate) is_report: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Argument<'a> {
    Number(Expression<'a>),
    Id(Text<'a>),
    Text(Text<'a>),
}

#[derive(Clone, Debug)]
pub(crate) struct Expression<'a> {
    pub(crate) term: Term<'a>,
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

/// Operands are evaluated left to right.
#[derive(Clone, Debug)]
pub(crate) enum Term<'a> {
    Constant(Value),
    Load(Variable<'a>),
    Element(Box<Element<'a>>),
    /// Fills in a format, and gives the number of that text. It has no buttons.
    Compose(Box<Message<'a>>),
    /// The integer itself. It is a fault unless that is from 0 up to, but not including, the limit.
    Bounded(Box<Expression<'a>>, u32, Collection),
    /// From the other kind to the expression's.
    Convert(Box<Expression<'a>>),
    Negate(Box<Expression<'a>>),
    SquareRoot(Box<Expression<'a>>),
    Arithmetic(Operator, Box<[Expression<'a>; 2]>),
    Compare(Comparison, Box<[Expression<'a>; 2]>),
    Call(Box<Call<'a>>),
}
