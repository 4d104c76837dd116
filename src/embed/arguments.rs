//! The Rust types that go into a script's handlers and functions, and come out of them.

use super::function::ScriptType;
use super::function::sealed::Parameter;
use super::{Data, Error, ScriptHandle};
pub(super) use sealed::Passed;

/// These are public in name only, so that no other crate can implement the traits or depend on their workings.
pub(super) mod sealed {
    use super::{Data, Error, ScriptType};
    use crate::base::value::Value;

    /// One argument. Unlike [`Data`], it needs no memory.
    #[derive(Clone, Copy, Debug)]
    pub enum Passed<'a> {
        Number(Value),
        Text(&'a str),
        Handle { type_name: &'static str, bits: Option<u32> },
        Data(&'a Data),
    }

    pub trait Argument {
        fn passed(&self) -> Passed<'_>;
    }

    pub trait Arguments {
        fn with_all<T>(&self, take: impl FnOnce(&[Passed<'_>]) -> Result<T, Error>) -> Result<T, Error>;
    }

    pub trait EventParameters {
        /// The types themselves, with texts that last for `'a`.
        type Borrowed<'a>: Arguments;
        const TYPES: &[ScriptType];
    }

    pub trait FromResult: Sized {
        fn from_result(result: Option<Data>) -> Option<Self>;
    }
}

/// What [`Engine::call`](super::Engine::call) can pass: one value, or a tuple of up to six. Each is an `i32`, `f32`,
/// `bool`, `&str`, [`ScriptHandle`], `Option` of a handle, or `&`[`Data`]. A `&str` can name an enum's value.
pub trait Arguments: sealed::Arguments {}
impl<T: sealed::Arguments> Arguments for T {}

/// The types that an [`Event`](super::Event) carries: one [`Parameter`](super::Parameter), or a tuple of up to six.
pub trait EventParameters: sealed::EventParameters {}
impl<T: sealed::EventParameters> EventParameters for T {}

/// What [`Engine::call`](super::Engine::call) can give: `()`, `i32`, `f32`, `bool`, `String`, an `Option` of a
/// [`ScriptHandle`], or [`Data`].
pub trait FromResult: sealed::FromResult {}
impl<T: sealed::FromResult> FromResult for T {}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl sealed::Argument for $number {
            fn passed(&self) -> Passed<'_> {
                Passed::Number((*self).into())
            }
        }
    )*};
}

numbers!(i32, f32, bool);

impl sealed::Argument for &str {
    fn passed(&self) -> Passed<'_> {
        Passed::Text(self)
    }
}

impl sealed::Argument for &Data {
    fn passed(&self) -> Passed<'_> {
        Passed::Data(self)
    }
}

impl<H: ScriptHandle> sealed::Argument for H {
    fn passed(&self) -> Passed<'_> {
        Passed::Handle { type_name: H::NAME, bits: Some(self.to_bits()) }
    }
}

impl<H: ScriptHandle> sealed::Argument for Option<H> {
    fn passed(&self) -> Passed<'_> {
        Passed::Handle { type_name: H::NAME, bits: self.map(H::to_bits) }
    }
}

impl<A: sealed::Argument> sealed::Arguments for A {
    fn with_all<T>(&self, take: impl FnOnce(&[Passed<'_>]) -> Result<T, Error>) -> Result<T, Error> {
        take(&[self.passed()])
    }
}

impl<P: Parameter> sealed::EventParameters for P {
    type Borrowed<'a> = P::Borrowed<'a>;
    const TYPES: &[ScriptType] = &[P::TYPE];
}

macro_rules! tuples {
    ($(($($P:ident $field:tt),*))*) => {$(
        impl<$($P: sealed::Argument),*> sealed::Arguments for ($($P,)*) {
            fn with_all<T>(&self, take: impl FnOnce(&[Passed<'_>]) -> Result<T, Error>) -> Result<T, Error> {
                take(&[$(self.$field.passed()),*])
            }
        }

        impl<$($P: Parameter),*> sealed::EventParameters for ($($P,)*) {
            type Borrowed<'a> = ($($P::Borrowed<'a>,)*);
            const TYPES: &[ScriptType] = &[$($P::TYPE),*];
        }
    )*};
}

tuples! {
    () (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5)
}

macro_rules! results {
    ($($result:ty: $convert:expr;)*) => {$(
        impl sealed::FromResult for $result {
            fn from_result(result: Option<Data>) -> Option<$result> {
                result.and_then($convert)
            }
        }
    )*};
}

results! {
    i32: |data| data.as_int();
    f32: |data| data.as_float();
    bool: |data| data.as_int().map(|int| int != 0);
    String: |data| data.as_str().map(str::to_owned);
    Data: Some;
}

impl sealed::FromResult for () {
    fn from_result(_: Option<Data>) -> Option<()> {
        Some(())
    }
}

impl<H: ScriptHandle> sealed::FromResult for Option<H> {
    fn from_result(result: Option<Data>) -> Option<Option<H>> {
        match result? {
            Data::Handle { type_name, bits } if type_name.eq_ignore_ascii_case(H::NAME) => {
                Some(bits.map(H::from_bits))
            }
            _ => None,
        }
    }
}

impl<'a> Passed<'a> {
    /// The same, with no [`Data`] unless it is an array, a record or a handle.
    pub(super) fn simplified(self) -> Passed<'a> {
        match self {
            Passed::Data(&Data::Int(int)) => Passed::Number(int.into()),
            Passed::Data(&Data::Float(float)) => Passed::Number(float.into()),
            Passed::Data(Data::Text(text) | Data::Enum(text)) => Passed::Text(text),
            other => other,
        }
    }

    pub(super) fn to_data(self) -> Data {
        match self {
            Passed::Number(value) => value.into(),
            Passed::Text(text) => text.into(),
            Passed::Handle { type_name, bits } => Data::Handle { type_name: type_name.into(), bits },
            Passed::Data(data) => data.clone(),
        }
    }
}
