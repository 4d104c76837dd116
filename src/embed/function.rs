//! Reads a script function's signature from a closure's types.

use std::sync::Arc;

use super::handle::{self, ScriptHandle};
use crate::base::function::{self, Function, Input, automatic_opcode};
use crate::base::value::{Kind, Type, Value};
use crate::runtime::vm::{Argument, Call, HostError};
pub(super) use sealed::ScriptType;

/// These are public in name only, so that no other crate can implement the traits or depend on their workings.
pub(super) mod sealed {
    use super::{Argument, Call, HostError, Type, Value};

    /// A Rust type as scripts see it.
    #[derive(Clone, Copy, Debug)]
    pub enum ScriptType {
        Number(Type),
        Text,
        Handle(&'static str),
    }

    pub trait Parameter {
        /// The type itself, borrowing from a call that lasts for `'a`.
        type Borrowed<'a>: crate::embed::arguments::sealed::Argument;
        const TYPE: ScriptType;
        fn from(argument: Option<Argument<'_>>) -> Result<Self::Borrowed<'_>, HostError>;
    }

    pub trait IntoAnswer {
        const TYPE: Option<ScriptType>;
        /// A text is added to `text`.
        fn into_answer(self, text: Option<&mut String>) -> Result<Value, HostError>;
    }

    pub trait ScriptFunction<G, P> {
        const PARAMETERS: &[ScriptType];
        const RESULT: Option<ScriptType>;
        fn call(&self, game: &mut G, call: Call<'_>, text: Option<&mut String>) -> Result<Value, HostError>;
    }
}

/// What a registered closure can take from a script: `i32`, `f32`, `bool`, `&str`, a [`ScriptHandle`], or an `Option`
/// of a handle.
pub trait Parameter: sealed::Parameter {}
impl<T: sealed::Parameter> Parameter for T {}

/// What a registered closure can give: `()`, `i32`, `f32`, `bool`, a text (`String`, `&'static str` or `Arc<str>`), a
/// [`ScriptHandle`], an `Option` of a handle, or a `Result` of one of those.
pub trait IntoAnswer: sealed::IntoAnswer {}
impl<T: sealed::IntoAnswer> IntoAnswer for T {}

/// A closure that takes `&mut G` and the [`Parameter`]s `P`, and gives an [`IntoAnswer`].
pub trait ScriptFunction<G, P>: sealed::ScriptFunction<G, P> + Send + Sync + 'static {}
impl<G, P, F: sealed::ScriptFunction<G, P> + Send + Sync + 'static> ScriptFunction<G, P> for F {}

#[inline]
pub(super) fn number(argument: Option<Argument<'_>>) -> Value {
    if let Some(Argument::Number(value)) = argument { value } else { Value::Int(0) }
}

macro_rules! numbers {
    ($($number:ty: $ty:ident, $convert:expr;)*) => {$(
        impl sealed::Parameter for $number {
            type Borrowed<'a> = $number;
            const TYPE: ScriptType = ScriptType::Number(Type::$ty);

            #[inline]
            fn from(argument: Option<Argument<'_>>) -> Result<$number, HostError> {
                Ok($convert(number(argument)))
            }
        }

        impl sealed::IntoAnswer for $number {
            const TYPE: Option<ScriptType> = Some(ScriptType::Number(Type::$ty));

            #[inline]
            fn into_answer(self, _: Option<&mut String>) -> Result<Value, HostError> {
                Ok(self.into())
            }
        }
    )*};
}

numbers! {
    i32: Long, Value::as_int;
    f32: Float, Value::as_float;
    bool: Long, |value: Value| value.as_int() != 0;
}

impl sealed::Parameter for &str {
    type Borrowed<'a> = &'a str;
    const TYPE: ScriptType = ScriptType::Text;

    #[inline]
    fn from(argument: Option<Argument<'_>>) -> Result<&str, HostError> {
        Ok(match argument {
            Some(Argument::Id(id)) => id.text,
            Some(Argument::Text(text)) => text,
            _ => "",
        })
    }
}

macro_rules! texts {
    ($($text:ty),*) => {$(
        impl sealed::IntoAnswer for $text {
            const TYPE: Option<ScriptType> = Some(ScriptType::Text);

            fn into_answer(self, text: Option<&mut String>) -> Result<Value, HostError> {
                if let Some(text) = text {
                    text.push_str(&self);
                }
                Ok(Value::Int(0))
            }
        }
    )*};
}

texts!(String, &'static str, Arc<str>);

impl<H: ScriptHandle> sealed::Parameter for Option<H> {
    type Borrowed<'a> = Option<H>;
    const TYPE: ScriptType = ScriptType::Handle(H::NAME);

    fn from(argument: Option<Argument<'_>>) -> Result<Option<H>, HostError> {
        Ok(handle::from_stored(number(argument).as_int()).map(H::from_bits))
    }
}

impl<H: ScriptHandle> sealed::Parameter for H {
    type Borrowed<'a> = H;
    const TYPE: ScriptType = ScriptType::Handle(H::NAME);

    fn from(argument: Option<Argument<'_>>) -> Result<H, HostError> {
        let handle = <Option<H> as sealed::Parameter>::from(argument)?;
        handle.ok_or_else(|| format!("this function cannot take `{}.None`", H::NAME).into())
    }
}

impl<H: ScriptHandle> sealed::IntoAnswer for Option<H> {
    const TYPE: Option<ScriptType> = Some(ScriptType::Handle(H::NAME));

    fn into_answer(self, _: Option<&mut String>) -> Result<Value, HostError> {
        Ok(Value::Int(handle::stored(self.map(H::to_bits))?))
    }
}

impl<H: ScriptHandle> sealed::IntoAnswer for H {
    const TYPE: Option<ScriptType> = Some(ScriptType::Handle(H::NAME));

    fn into_answer(self, text: Option<&mut String>) -> Result<Value, HostError> {
        Some(self).into_answer(text)
    }
}

impl sealed::IntoAnswer for () {
    const TYPE: Option<ScriptType> = None;

    #[inline]
    fn into_answer(self, _: Option<&mut String>) -> Result<Value, HostError> {
        Ok(Value::Int(0))
    }
}

impl<T: sealed::IntoAnswer, E: Into<HostError>> sealed::IntoAnswer for Result<T, E> {
    const TYPE: Option<ScriptType> = T::TYPE;

    fn into_answer(self, text: Option<&mut String>) -> Result<Value, HostError> {
        self.map_err(Into::into)?.into_answer(text)
    }
}

macro_rules! closures {
    ($(($($P:ident),*))*) => {$(
        // The first bound lets the compiler infer the parameters; the second lets `&str` borrow from the call.
        impl<G, F, R: sealed::IntoAnswer, $($P: sealed::Parameter),*> sealed::ScriptFunction<G, ($($P,)*)> for F
        where
            F: Fn(&mut G, $($P),*) -> R + for<'a> Fn(&mut G, $($P::Borrowed<'a>),*) -> R,
        {
            const PARAMETERS: &[ScriptType] = &[$($P::TYPE),*];
            const RESULT: Option<ScriptType> = R::TYPE;

            #[inline]
            #[allow(non_snake_case, unused_mut, unused_variables, clippy::too_many_arguments)]
            fn call(&self, game: &mut G, call: Call<'_>, text: Option<&mut String>) -> Result<Value, HostError> {
                fn apply<G, R, $($P),*>(f: impl Fn(&mut G, $($P),*) -> R, game: &mut G, $($P: $P),*) -> R {
                    f(game, $($P),*)
                }
                let mut arguments = call.arguments();
                apply(self, game, $(<$P as sealed::Parameter>::from(arguments.next())?),*).into_answer(text)
            }
        }
    )*};
}

closures! { () (A) (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E) (A, B, C, D, E, H) }

pub(super) fn parameters(types: &[ScriptType]) -> Vec<function::Parameter> {
    const NAMES: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
    let parameter = |(ty, name): (&ScriptType, &'static str)| {
        let (input, refers_to) = match *ty {
            ScriptType::Number(ty) => (Input::Number(ty.kind()), ""),
            ScriptType::Text => (Input::Text, ""),
            ScriptType::Handle(handle) => (Input::Number(Kind::Int), handle),
        };
        function::Parameter { name: name.into(), input, refers_to: refers_to.into(), optional: false }
    };
    types.iter().zip(NAMES).map(parameter).collect()
}

pub(super) fn declaration(name: &str, types: &[ScriptType], result: Option<ScriptType>) -> Function {
    let (result, result_type) = match result {
        None => (None, ""),
        Some(ScriptType::Number(ty)) => (Some(ty.kind()), ""),
        Some(ScriptType::Text) => (Some(Kind::Int), "text"),
        Some(ScriptType::Handle(handle)) => (Some(Kind::Int), handle),
    };
    let mut function = Function {
        name: name.to_owned().into(),
        aliases: Vec::new().into(),
        parameters: parameters(types).into(),
        result,
        result_type: result_type.into(),
        opcode: automatic_opcode(name),
        opcode_with_reference: None,
        documentation: "".into(),
    };
    function.opcode = automatic_opcode(&function.link_name());
    function
}

/// Whether Rust's parameters can stand for declared ones. A `&str` is good for an id too.
pub(super) fn parameters_fit(own: &[function::Parameter], declared: &[function::Parameter]) -> bool {
    fn types(parameters: &[function::Parameter]) -> impl Iterator<Item = String> {
        let passed = parameters.iter().filter(|parameter| parameter.input.is_passed());
        passed.map(|parameter| match parameter.input {
            Input::Number(_) => parameter.type_name().to_ascii_lowercase(),
            _ => "text".to_owned(),
        })
    }
    types(own).eq(types(declared))
}

/// Whether a closure that would be declared as `own` can carry out the calls of `declared`.
pub(super) fn can_serve(own: &Function, declared: &Function) -> bool {
    parameters_fit(&own.parameters, &declared.parameters)
        && own.result.is_some() == declared.result.is_some()
        && own.result_type.eq_ignore_ascii_case(&declared.result_type)
}
