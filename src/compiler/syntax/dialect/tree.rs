//! A file of the dialect as it was written.
//!
//! Words are spans, so a tree borrows nothing: a project parses each file once and keeps the tree beside its text.

use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::syntax::Name;

/// A name or a text, with its quotes or backticks if it has any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    pub(crate) span: Span,
}

impl Word {
    /// `text` is what the word was parsed from.
    pub(crate) fn read(self, text: &str) -> Name<'_> {
        let written = &text[self.span.range()];
        let inside = |mark: char| written.strip_prefix(mark)?.strip_suffix(mark);
        Name { text: inside('"').or(inside('`')).unwrap_or(written), span: self.span }
    }
}

/// Something at the top level of a file.
#[derive(Debug)]
pub(crate) enum Item {
    Import { module: Word },
    Constant(Constant),
    Global(Global),
    Object { id: Word, script: Option<Word> },
    Id { id: Word },
    Start { script: Word },
    Enum(Enum),
    Record(Record),
    Function(Function),
    Template(Template),
    Script(Script),
}

impl Item {
    /// That of a constant, a function, a type or a template.
    pub(crate) fn name(&self) -> Option<Word> {
        match self {
            Item::Constant(Constant { name, .. })
            | Item::Enum(Enum { name, .. })
            | Item::Record(Record { name, .. }) => Some(*name),
            Item::Function(Function { signature, .. }) | Item::Template(Template { signature, .. }) => {
                Some(signature.name)
            }
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Constant {
    pub(crate) name: Word,
    pub(crate) value: Expression,
}

#[derive(Debug)]
pub(crate) struct Global {
    pub(crate) declaration: Declaration,
    /// Whether a master defines it.
    pub(crate) is_extern: bool,
}

#[derive(Debug)]
pub(crate) struct Enum {
    pub(crate) name: Word,
    pub(crate) values: Vec<Word>,
}

#[derive(Debug)]
pub(crate) struct Record {
    pub(crate) name: Word,
    pub(crate) fields: Vec<Declaration>,
}

#[derive(Debug)]
pub(crate) struct Template {
    pub(crate) signature: Signature,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) signature: Signature,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) name: Word,
    pub(crate) parameters: Vec<Declaration>,
    pub(crate) result: Option<TypeName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeName {
    Fixed(Type),
    /// An enum, a record, or one of `text`, `id`, `number` and `any`, which are not reserved.
    Named(Word),
}

#[derive(Debug)]
pub(crate) struct Script {
    pub(crate) name: Word,
    pub(crate) body: ScriptBody,
}

#[derive(Debug)]
pub(crate) enum ScriptBody {
    Written(Block),
    /// `script Name = Template(arguments)`
    FromTemplate(Call),
}

#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) statements: Vec<Statement>,
    /// The offset of the keyword that ends it.
    pub(crate) end: u32,
}

impl Block {
    /// In a script, these are the locals that last from frame to frame, and that other scripts can reach.
    pub(crate) fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Declare(declaration) => Some(declaration),
            _ => None,
        })
    }
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    pub(crate) span: Span,
}

/// The first line of a block is `None` if it could not be read.
#[derive(Debug)]
pub(crate) enum StatementKind {
    Declare(Declaration),
    /// The operator is that of `+=` and its kin.
    Assign {
        target: Expression,
        operator: Option<BinaryOperator>,
        value: Expression,
    },
    Call(Call),
    /// The words are a text, its values and its buttons.
    Message {
        words: Vec<Expression>,
    },
    If {
        branches: Vec<Branch>,
    },
    While {
        condition: Expression,
        body: Block,
    },
    For {
        header: Option<Box<Iteration>>,
        body: Block,
    },
    Match {
        subject: Expression,
        cases: Vec<Case>,
    },
    Once {
        name: Option<Word>,
        body: Block,
    },
    On {
        header: Option<EventHeader>,
        body: Block,
    },
    /// A function that the game can call, and that sees the script's locals.
    Export(Box<Function>),
    Every {
        seconds: Expression,
        body: Block,
    },
    Break,
    Continue,
    Return {
        value: Option<Expression>,
    },
    Wait {
        seconds: Expression,
    },
    WaitUntil {
        condition: Expression,
    },
    Ask {
        words: Option<Vec<Expression>>,
        options: Vec<AskOption>,
    },
    Unreadable,
}

/// A variable, a parameter or a field.
#[derive(Debug)]
pub(crate) struct Declaration {
    pub(crate) ty: TypeName,
    pub(crate) name: Word,
    /// What stands in each pair of brackets after the name.
    pub(crate) lengths: Vec<Option<Expression>>,
    pub(crate) initial: Option<Expression>,
}

/// An `if`, an `elseif`, or an `else`, which has no condition.
#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) keyword: Span,
    pub(crate) condition: Option<Expression>,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) struct EventHeader {
    pub(crate) event: Word,
    /// Names for its first arguments.
    pub(crate) parameters: Vec<Word>,
}

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) keyword: Span,
    pub(crate) test: CaseTest,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) enum CaseTest {
    Patterns(Vec<Pattern>),
    Else,
    Unreadable,
}

/// A value, or `first to last`.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) first: Expression,
    pub(crate) last: Option<Expression>,
}

/// What follows a `for`.
#[derive(Debug)]
pub(crate) struct Iteration {
    pub(crate) variable: Word,
    pub(crate) over: Over,
}

#[derive(Debug)]
pub(crate) enum Over {
    Range(Range),
    /// Those of an array, or the values of an enum.
    Elements(Expression),
}

#[derive(Debug)]
pub(crate) struct Range {
    pub(crate) first: Expression,
    pub(crate) last: Expression,
    pub(crate) step: Option<Expression>,
}

#[derive(Debug)]
pub(crate) struct AskOption {
    pub(crate) header: Option<Box<OptionHeader>>,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) struct OptionHeader {
    pub(crate) label: Expression,
    pub(crate) each: Option<Box<Iteration>>,
    pub(crate) condition: Option<Expression>,
}

/// A call of an engine function, or of a function, a record, an enum or a template that a file defines.
#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) reference: Option<Box<Expression>>,
    pub(crate) name: Word,
    pub(crate) arguments: Vec<Expression>,
}

impl Call {
    /// One that is written as its name alone.
    pub(crate) fn bare(name: Word) -> Call {
        Call { reference: None, name, arguments: Vec::new() }
    }
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) kind: ExpressionKind,
    /// With any parentheses around it.
    pub(crate) span: Span,
    pub(crate) is_in_parentheses: bool,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    Number(Value),
    /// The holes are the expressions in the text's braces.
    Text {
        text: Word,
        holes: Vec<Expression>,
    },
    Name(Word),
    /// A record's field, an enum's value or another script's local.
    Member {
        owner: Box<Expression>,
        name: Word,
    },
    Index {
        array: Box<Expression>,
        index: Box<Expression>,
    },
    /// `[a, b, c]`
    List(Vec<Expression>),
    Call(Box<Call>),
    Cast {
        ty: Type,
        operand: Box<Expression>,
    },
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Binary {
        operator: BinaryOperator,
        left: Box<Expression>,
        right: Box<Expression>,
    },
    Unreadable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOperator {
    Arithmetic(Operator),
    Remainder,
    Compare(Comparison),
    And,
    Or,
}

impl Expression {
    pub(super) fn new(kind: ExpressionKind, span: Span) -> Expression {
        Expression { kind, span, is_in_parentheses: false }
    }

    pub(super) fn member(owner: Expression, name: Word) -> Expression {
        let span = owner.span.to(name.span);
        Expression::new(ExpressionKind::Member { owner: Box::new(owner), name }, span)
    }

    pub(super) fn index(array: Expression, index: Expression, end: u32) -> Expression {
        let span = Span { start: array.span.start, end };
        Expression::new(ExpressionKind::Index { array: Box::new(array), index: Box::new(index) }, span)
    }

    pub(super) fn binary(left: Expression, operator: BinaryOperator, right: Expression) -> Expression {
        let span = left.span.to(right.span);
        Expression::new(
            ExpressionKind::Binary { operator, left: Box::new(left), right: Box::new(right) },
            span,
        )
    }
}
