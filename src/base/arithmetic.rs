//! What every operator computes. The constant folder and all engines call these, so they cannot disagree.

use std::fmt;

use crate::base::value::{Kind, Type, Value};

/// An operation that has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undefined {
    DivisionByZero,
    NegativeRoot,
}

impl fmt::Display for Undefined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Undefined::DivisionByZero => "division by zero",
            Undefined::NegativeRoot => "square root of a negative number",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    pub(crate) const ALL: [Operator; 4] =
        [Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Divide];

    #[cfg(any(test, feature = "tools"))]
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
        }
    }

    #[inline(always)]
    fn on_ints(self, left: i32, right: i32) -> Result<i32, Undefined> {
        Ok(match self {
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Divide if right == 0 => return Err(Undefined::DivisionByZero),
            Operator::Divide => left.wrapping_div(right),
        })
    }

    #[inline(always)]
    fn on_floats(self, left: f32, right: f32) -> Result<f32, Undefined> {
        Ok(match self {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide if right == 0.0 => return Err(Undefined::DivisionByZero),
            Operator::Divide => left / right,
        })
    }

    #[inline(always)]
    pub(crate) fn on_bits(self, kind: Kind, left: u32, right: u32) -> Result<u32, Undefined> {
        match kind {
            Kind::Int => self.on_ints(left as i32, right as i32).map(|int| int as u32),
            Kind::Float => self.on_floats(f32::from_bits(left), f32::from_bits(right)).map(f32::to_bits),
        }
    }

    /// With `b * c` as the right operand.
    #[inline(always)]
    pub(crate) fn on_product(self, kind: Kind, left: u32, b: u32, c: u32) -> Result<u32, Undefined> {
        self.on_bits(kind, left, Operator::Multiply.on_bits(kind, b, c)?)
    }
}

/// `left - left / right * right`, on the bits of ints.
#[inline(always)]
pub(crate) fn remainder(left: u32, right: u32) -> Result<u32, Undefined> {
    if right == 0 {
        return Err(Undefined::DivisionByZero);
    }
    Ok((left as i32).wrapping_rem(right as i32) as u32)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub(crate) const ALL: [Comparison; 6] = [
        Comparison::Equal,
        Comparison::NotEqual,
        Comparison::Less,
        Comparison::LessOrEqual,
        Comparison::Greater,
        Comparison::GreaterOrEqual,
    ];

    #[inline(always)]
    pub(crate) fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => left < right,
            Comparison::LessOrEqual => left <= right,
            Comparison::Greater => left > right,
            Comparison::GreaterOrEqual => left >= right,
        }
    }

    #[inline(always)]
    pub(crate) fn on_bits(self, kind: Kind, left: u32, right: u32) -> bool {
        match kind {
            Kind::Int => self.holds(left as i32, right as i32),
            Kind::Float => self.holds(f32::from_bits(left), f32::from_bits(right)),
        }
    }

    /// The comparison that holds when this one does not. That is so for ints only: NaN fails both.
    pub(crate) fn opposite(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterOrEqual,
            Comparison::GreaterOrEqual => Comparison::Less,
            Comparison::LessOrEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessOrEqual,
        }
    }

    /// The comparison that says the same once its operands have changed places.
    pub(crate) fn mirrored(self) -> Comparison {
        match self {
            Comparison::Equal | Comparison::NotEqual => self,
            Comparison::Less => Comparison::Greater,
            Comparison::Greater => Comparison::Less,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Comparison::Equal => "==",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
        }
    }
}

/// The lowest float that is too large for a long.
pub(crate) const INT_RANGE_END: f32 = 2_147_483_648.0;

/// Drops the fraction. NaN and values out of range give the lowest long, as they do in the game on x86.
#[inline(always)]
fn truncate(value: f32) -> i32 {
    if value.abs() < INT_RANGE_END {
        return value as i32;
    }
    std::hint::cold_path();
    i32::MIN
}

/// An operation on one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    ToFloat,
    ToInt,
    NegateInt,
    NegateFloat,
    SquareRoot,
    /// What a local or member short keeps of an int.
    Narrow,
}

impl Unary {
    pub(crate) const ALL: [Unary; 6] = [
        Unary::ToFloat,
        Unary::ToInt,
        Unary::NegateInt,
        Unary::NegateFloat,
        Unary::SquareRoot,
        Unary::Narrow,
    ];

    /// The kinds of its operand and of its result.
    #[inline(always)]
    pub(crate) fn kinds(self) -> (Kind, Kind) {
        match self {
            Unary::ToFloat => (Kind::Int, Kind::Float),
            Unary::ToInt => (Kind::Float, Kind::Int),
            Unary::NegateInt | Unary::Narrow => (Kind::Int, Kind::Int),
            Unary::NegateFloat | Unary::SquareRoot => (Kind::Float, Kind::Float),
        }
    }

    #[inline(always)]
    pub(crate) fn on_bits(self, bits: u32) -> Result<u32, Undefined> {
        let (int, float) = (bits as i32, f32::from_bits(bits));
        Ok(match self {
            Unary::ToFloat => (int as f32).to_bits(),
            Unary::ToInt => truncate(float) as u32,
            Unary::NegateInt => int.wrapping_neg() as u32,
            Unary::NegateFloat => (-float).to_bits(),
            Unary::SquareRoot if float < 0.0 => return Err(Undefined::NegativeRoot),
            Unary::SquareRoot => float.sqrt().to_bits(),
            Unary::Narrow => i32::from(int as i16) as u32,
        })
    }
}

impl Value {
    #[inline(always)]
    pub(crate) fn from_bits(kind: Kind, bits: u32) -> Value {
        if kind == Kind::Int { Value::Int(bits as i32) } else { Value::Float(f32::from_bits(bits)) }
    }

    /// This value as an integer. A float loses its fraction, as it does in a script.
    pub fn as_int(self) -> i32 {
        self.to_bits(Kind::Int) as i32
    }

    /// This value as a float.
    pub fn as_float(self) -> f32 {
        f32::from_bits(self.to_bits(Kind::Float))
    }

    /// What a global of that type keeps of it.
    pub(crate) fn converted(self, ty: Type) -> Value {
        Value::from_bits(ty.kind(), self.to_bits(ty.kind()))
    }

    /// What a local of that type keeps of it.
    pub(crate) fn stored_in(self, ty: Type) -> Value {
        match self.converted(ty) {
            Value::Int(int) if ty == Type::Short => Value::Int((int as i16).into()),
            value => value,
        }
    }

    pub(crate) fn kind(self) -> Kind {
        if let Value::Int(_) = self { Kind::Int } else { Kind::Float }
    }

    /// The bits of this value once it is converted to `kind`.
    #[inline(always)]
    pub(crate) fn to_bits(self, kind: Kind) -> u32 {
        match (self, kind) {
            (Value::Int(int), Kind::Int) => int as u32,
            (Value::Int(int), Kind::Float) => (int as f32).to_bits(),
            (Value::Float(float), Kind::Int) => truncate(float) as u32,
            (Value::Float(float), Kind::Float) => float.to_bits(),
        }
    }
}
