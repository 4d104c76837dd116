//! The one table of core operations.

use super::Word;
use crate::base::arithmetic::{Comparison, Operator, Unary};
use crate::base::opcode::{Opcode, Segment};
use crate::base::value::{Kind, Type};

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident = $segment:ident : $number:literal, $mnemonic:literal,
        $pops:literal -> $pushes:literal;)*) => {
        /// An operation that the format itself defines.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Op {
            $($(#[$doc])* $name,)*
        }

        impl Op {
            pub(crate) const ALL: &[Op] = &[$(Op::$name),*];

            #[inline]
            pub(crate) const fn opcode(self) -> Opcode {
                match self {
                    $(Op::$name => Opcode { segment: Segment::$segment, number: $number },)*
                }
            }

            #[inline]
            pub(crate) fn from_opcode(opcode: Opcode) -> Option<Op> {
                match (opcode.segment, opcode.number) {
                    $((Segment::$segment, $number) => Some(Op::$name),)*
                    _ => None,
                }
            }

            pub(crate) fn mnemonic(self) -> &'static str {
                match self {
                    $(Op::$name => $mnemonic,)*
                }
            }

            /// How many values it pops, then pushes. A format's values and buttons come on top of that.
            pub(crate) fn stack_effect(self) -> (usize, usize) {
                match self {
                    $(Op::$name => ($pops, $pushes),)*
                }
            }
        }
    };
}

operations! {
    /// Pushes the argument.
    Push = S0:0, "push", 0 -> 1;
    /// Goes ahead by the argument, counted from this word.
    JumpAhead = S0:1, "jump", 0 -> 0;
    /// Goes back by the argument, counted from this word.
    JumpBack = S0:2, "jump.back", 0 -> 0;
    /// Shows a format; also pops as many buttons as the argument says, then the format's values.
    Message = S3:0, "message", 1 -> 0;
    /// Stores the top in the local whose index is below it.
    StoreLocalShort = S5:0, "store.local.short", 2 -> 0;
    StoreLocalLong = S5:1, "store.local.long", 2 -> 0;
    StoreLocalFloat = S5:2, "store.local.float", 2 -> 0;
    ToFloat = S5:3, "to.float", 1 -> 1;
    /// Replaces an index by that entry of the pool.
    IntLiteral = S5:4, "literal.int", 1 -> 1;
    FloatLiteral = S5:5, "literal.float", 1 -> 1;
    ToInt = S5:6, "to.int", 1 -> 1;
    NegateInt = S5:7, "neg.int", 1 -> 1;
    NegateFloat = S5:8, "neg.float", 1 -> 1;
    /// In every operation on two values, the right operand is on top.
    AddInt = S5:9, "add.int", 2 -> 1;
    AddFloat = S5:10, "add.float", 2 -> 1;
    SubtractInt = S5:11, "sub.int", 2 -> 1;
    SubtractFloat = S5:12, "sub.float", 2 -> 1;
    MultiplyInt = S5:13, "mul.int", 2 -> 1;
    MultiplyFloat = S5:14, "mul.float", 2 -> 1;
    DivideInt = S5:15, "div.int", 2 -> 1;
    DivideFloat = S5:16, "div.float", 2 -> 1;
    /// Converts the value below the top.
    SecondToFloat = S5:17, "to.float.second", 2 -> 2;
    SecondToInt = S5:18, "to.int.second", 2 -> 2;
    SquareRoot = S5:19, "sqrt", 1 -> 1;
    Return = S5:20, "return", 0 -> 0;
    /// Replaces an index by that local's value.
    LoadLocalShort = S5:21, "load.local.short", 1 -> 1;
    LoadLocalLong = S5:22, "load.local.long", 1 -> 1;
    LoadLocalFloat = S5:23, "load.local.float", 1 -> 1;
    /// Skips the next word if all 32 bits of the top are clear.
    SkipIfZero = S5:24, "skip.zero", 1 -> 0;
    SkipIfNonZero = S5:25, "skip.nonzero", 1 -> 0;
    /// Comparisons push 1 or 0.
    EqualInt = S5:26, "eq.int", 2 -> 1;
    NotEqualInt = S5:27, "ne.int", 2 -> 1;
    LessInt = S5:28, "lt.int", 2 -> 1;
    LessOrEqualInt = S5:29, "le.int", 2 -> 1;
    GreaterInt = S5:30, "gt.int", 2 -> 1;
    GreaterOrEqualInt = S5:31, "ge.int", 2 -> 1;
    EqualFloat = S5:32, "eq.float", 2 -> 1;
    NotEqualFloat = S5:33, "ne.float", 2 -> 1;
    LessFloat = S5:34, "lt.float", 2 -> 1;
    LessOrEqualFloat = S5:35, "le.float", 2 -> 1;
    GreaterFloat = S5:36, "gt.float", 2 -> 1;
    GreaterOrEqualFloat = S5:37, "ge.float", 2 -> 1;
    /// Stores the top in the global that the string below it names.
    StoreGlobalShort = S5:39, "store.global.short", 2 -> 0;
    StoreGlobalLong = S5:40, "store.global.long", 2 -> 0;
    StoreGlobalFloat = S5:41, "store.global.float", 2 -> 0;
    /// Replaces a string by that global's value.
    LoadGlobalShort = S5:42, "load.global.short", 1 -> 1;
    LoadGlobalLong = S5:43, "load.global.long", 1 -> 1;
    LoadGlobalFloat = S5:44, "load.global.float", 1 -> 1;
    /// Prints a format on the console; also pops the format's values.
    Report = S5:58, "report", 1 -> 0;
    /// Stores the top in a local of an object; below it are the object's id, then the local's name.
    StoreMemberShort = S5:59, "store.member.short", 3 -> 0;
    StoreMemberLong = S5:60, "store.member.long", 3 -> 0;
    StoreMemberFloat = S5:61, "store.member.float", 3 -> 0;
    /// Replaces an object's id, and the name below it, by that local's value.
    LoadMemberShort = S5:62, "load.member.short", 2 -> 1;
    LoadMemberLong = S5:63, "load.member.long", 2 -> 1;
    LoadMemberFloat = S5:64, "load.member.float", 2 -> 1;
    /// The same two, for a local of a global script.
    StoreScriptShort = S5:65, "store.script.short", 3 -> 0;
    StoreScriptLong = S5:66, "store.script.long", 3 -> 0;
    StoreScriptFloat = S5:67, "store.script.float", 3 -> 0;
    LoadScriptShort = S5:68, "load.script.short", 2 -> 1;
    LoadScriptLong = S5:69, "load.script.long", 2 -> 1;
    LoadScriptFloat = S5:70, "load.script.float", 2 -> 1;
    /// Scrib's own extension. Fills in a format as a message does, and pushes a number that stands for the text.
    Compose = S5:0x37f_ffff, "compose", 1 -> 1;
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Local,
    Global,
    /// A local of the script attached to an object.
    Member,
    /// A local of a global script.
    Script,
}

impl Scope {
    /// Whether a store keeps only 16 bits. A global short keeps all 32.
    pub(crate) fn narrows(self, ty: Type) -> bool {
        ty == Type::Short && self != Scope::Global
    }
}

/// What an operation that belongs to a family does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Load(Scope, Type),
    Store(Scope, Type),
    Unary(Unary),
    UnaryOnSecond(Unary),
    Arithmetic(Operator, Kind),
    Compare(Comparison, Kind),
}

/// Families of operations, indexed in the order of the enums that select from them.
impl Op {
    const LOADS: [[Op; 3]; 4] = [
        [Op::LoadLocalShort, Op::LoadLocalLong, Op::LoadLocalFloat],
        [Op::LoadGlobalShort, Op::LoadGlobalLong, Op::LoadGlobalFloat],
        [Op::LoadMemberShort, Op::LoadMemberLong, Op::LoadMemberFloat],
        [Op::LoadScriptShort, Op::LoadScriptLong, Op::LoadScriptFloat],
    ];
    const STORES: [[Op; 3]; 4] = [
        [Op::StoreLocalShort, Op::StoreLocalLong, Op::StoreLocalFloat],
        [Op::StoreGlobalShort, Op::StoreGlobalLong, Op::StoreGlobalFloat],
        [Op::StoreMemberShort, Op::StoreMemberLong, Op::StoreMemberFloat],
        [Op::StoreScriptShort, Op::StoreScriptLong, Op::StoreScriptFloat],
    ];
    const OPERATORS: [[Op; 2]; 4] = [
        [Op::AddInt, Op::AddFloat],
        [Op::SubtractInt, Op::SubtractFloat],
        [Op::MultiplyInt, Op::MultiplyFloat],
        [Op::DivideInt, Op::DivideFloat],
    ];
    const COMPARISONS: [[Op; 2]; 6] = [
        [Op::EqualInt, Op::EqualFloat],
        [Op::NotEqualInt, Op::NotEqualFloat],
        [Op::LessInt, Op::LessFloat],
        [Op::LessOrEqualInt, Op::LessOrEqualFloat],
        [Op::GreaterInt, Op::GreaterFloat],
        [Op::GreaterOrEqualInt, Op::GreaterOrEqualFloat],
    ];

    /// `None` for pushes, literals, messages and control flow.
    pub(crate) fn action(self) -> Option<Action> {
        const SCOPES: [Scope; 4] = [Scope::Local, Scope::Global, Scope::Member, Scope::Script];
        match self {
            Op::ToFloat => Some(Action::Unary(Unary::ToFloat)),
            Op::ToInt => Some(Action::Unary(Unary::ToInt)),
            Op::NegateInt => Some(Action::Unary(Unary::NegateInt)),
            Op::NegateFloat => Some(Action::Unary(Unary::NegateFloat)),
            Op::SquareRoot => Some(Action::Unary(Unary::SquareRoot)),
            Op::SecondToFloat => Some(Action::UnaryOnSecond(Unary::ToFloat)),
            Op::SecondToInt => Some(Action::UnaryOnSecond(Unary::ToInt)),
            _ => self
                .find(&Op::LOADS, SCOPES, Type::ALL, Action::Load)
                .or_else(|| self.find(&Op::STORES, SCOPES, Type::ALL, Action::Store))
                .or_else(|| self.find(&Op::OPERATORS, Operator::ALL, Kind::ALL, Action::Arithmetic))
                .or_else(|| self.find(&Op::COMPARISONS, Comparison::ALL, Kind::ALL, Action::Compare)),
        }
    }

    fn find<R: Copy, C: Copy, const ROWS: usize, const COLUMNS: usize>(
        self,
        family: &[[Op; COLUMNS]; ROWS],
        rows: [R; ROWS],
        columns: [C; COLUMNS],
        action: fn(R, C) -> Action,
    ) -> Option<Action> {
        let at = family.as_flattened().iter().position(|&op| op == self)?;
        Some(action(rows[at / COLUMNS], columns[at % COLUMNS]))
    }

    pub(crate) fn load(scope: Scope, ty: Type) -> Op {
        Op::LOADS[scope as usize][ty as usize]
    }

    pub(crate) fn store(scope: Scope, ty: Type) -> Op {
        Op::STORES[scope as usize][ty as usize]
    }

    pub(crate) fn operator(operator: Operator, kind: Kind) -> Op {
        Op::OPERATORS[operator as usize][kind as usize]
    }

    pub(crate) fn comparison(comparison: Comparison, kind: Kind) -> Op {
        Op::COMPARISONS[comparison as usize][kind as usize]
    }
}

/// What a word means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    /// A core operation and its argument, which is 0 if it takes none.
    Core(Op, u32),
    /// A call of a host's function. Argument A counts the optional arguments given.
    Extension(Word),
}
