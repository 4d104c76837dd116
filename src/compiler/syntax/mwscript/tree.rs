//! A script as it was written. Names are not resolved and expressions have no types yet.

pub(crate) use super::arena::{Arena, Id, List};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::function::Function;
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::syntax::Name;

#[derive(Debug, Default)]
pub(crate) struct Script<'a> {
    pub(crate) name: Option<Name<'a>>,
    /// Gathered from every block: a local lasts from its declaration to the end of the script.
    pub(crate) declarations: Vec<Declaration<'a>>,
    pub(crate) body: Block<'a>,
    /// The offset where reading stopped: just after `End`, if there is one.
    pub(crate) end: u32,
    pub(crate) nodes: Nodes<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration<'a> {
    pub(crate) ty: Type,
    pub(crate) name: Name<'a>,
}

/// What a script's ids and lists refer to.
#[derive(Debug, Default)]
pub(crate) struct Nodes<'a> {
    pub(crate) statements: Arena<Statement<'a>>,
    pub(crate) branches: Arena<Branch<'a>>,
    pub(crate) expressions: Arena<Expression<'a>>,
    pub(crate) arguments: Arena<Argument<'a>>,
    pub(crate) buttons: Arena<&'a str>,
}

pub(crate) type Block<'a> = List<Statement<'a>>;

#[derive(Debug)]
pub(crate) struct Statement<'a> {
    pub(crate) action: Action<'a>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Action<'a> {
    Set {
        target: Variable<'a>,
        value: Id<Expression<'a>>,
    },
    If(List<Branch<'a>>),
    While {
        condition: Id<Expression<'a>>,
        body: Block<'a>,
    },
    /// A block that a lone quote cut short. It is checked, and gives no code.
    Abandoned(List<Branch<'a>>),
    Return,
    Call(Call<'a>),
    Message(Message<'a>),
}

/// An `if`, an `elseif`, or an `else`, which has no condition.
#[derive(Debug)]
pub(crate) struct Branch<'a> {
    pub(crate) keyword: Span,
    pub(crate) condition: Option<Id<Expression<'a>>>,
    pub(crate) body: Block<'a>,
}

/// `name` or `owner.name`
#[derive(Debug)]
pub(crate) struct Variable<'a> {
    pub(crate) owner: Option<Name<'a>>,
    pub(crate) name: Name<'a>,
}

#[derive(Debug)]
pub(crate) struct Call<'a> {
    pub(crate) reference: Option<Name<'a>>,
    pub(crate) function: &'a Function,
    /// Only those that the function does not ignore.
    pub(crate) arguments: List<Argument<'a>>,
}

#[derive(Debug)]
pub(crate) struct Message<'a> {
    pub(crate) format: Name<'a>,
    pub(crate) values: List<Argument<'a>>,
    pub(crate) buttons: List<&'a str>,
}

#[derive(Debug)]
pub(crate) enum Argument<'a> {
    Text(Name<'a>),
    Number(Id<Expression<'a>>),
}

#[derive(Debug)]
pub(crate) struct Expression<'a> {
    pub(crate) term: Term<'a>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Term<'a> {
    Number(Value),
    Variable(Variable<'a>),
    Negate(Id<Expression<'a>>),
    Arithmetic(Operator, [Id<Expression<'a>>; 2]),
    Compare(Comparison, [Id<Expression<'a>>; 2]),
    Call(Call<'a>),
    /// Stands for text that could not be parsed.
    Missing,
}

impl<'a> Nodes<'a> {
    /// With room for what that many tokens make in a usual script.
    pub(super) fn for_tokens(count: usize) -> Self {
        // Allocators are quickest with sizes that they have just seen.
        let count = count.next_power_of_two();
        Nodes {
            statements: Arena::with_capacity(count / 8),
            branches: Arena::with_capacity(count / 16),
            expressions: Arena::with_capacity(count / 4),
            arguments: Arena::with_capacity(count / 8),
            buttons: Arena::default(),
        }
    }

    /// The grammar fills in its span.
    #[inline(always)]
    pub(super) fn statement(&mut self, action: Action<'a>) -> Id<Statement<'a>> {
        self.statements.add(Statement { action, span: Span::default() })
    }

    /// The grammar fills in its span.
    #[inline(always)]
    pub(super) fn expression(&mut self, term: Term<'a>) -> Id<Expression<'a>> {
        self.expressions.add(Expression { term, span: Span::default() })
    }
}
