//! The functions that an engine has from the start.

use super::function::number;
use super::question::Conversation;
use crate::base::random::Generator;
use crate::base::value::Value;
use crate::runtime::vm::{Call, HostError};

#[derive(Clone, Copy, Debug)]
pub(super) enum BuiltIn {
    SecondsPassed,
    MenuMode,
    ButtonPressed,
    Random,
    SquareRoot,
}

pub(super) const ALL: [(&str, BuiltIn); 5] = [
    ("GetSecondsPassed", BuiltIn::SecondsPassed),
    ("MenuMode", BuiltIn::MenuMode),
    ("GetButtonPressed", BuiltIn::ButtonPressed),
    ("Random", BuiltIn::Random),
    ("GetSquareRoot", BuiltIn::SquareRoot),
];

/// Code that is already loaded knows a built-in function by its own spelling. Any other name stays as it is.
pub(super) fn spelling(name: &str) -> &str {
    ALL.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map_or(name, |(own, _)| own)
}

pub(super) fn named(name: &str) -> Option<BuiltIn> {
    ALL.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|&(_, function)| function)
}

/// The state that the built-in functions answer from.
#[derive(Debug)]
pub(super) struct Services {
    pub(super) frame_time: f32,
    pub(super) random: Generator,
}

impl Services {
    pub(super) fn new() -> Services {
        Services { frame_time: 1.0 / 60.0, random: Generator::default() }
    }

    #[inline]
    pub(super) fn call(
        &mut self,
        function: BuiltIn,
        call: Call<'_>,
        conversation: &mut Conversation,
    ) -> Result<Value, HostError> {
        let argument = || number(call.arguments().next());
        match function {
            BuiltIn::SecondsPassed => Ok(self.frame_time.into()),
            BuiltIn::MenuMode => Ok(conversation.is_asking().into()),
            BuiltIn::ButtonPressed => Ok(conversation.take_answer().into()),
            BuiltIn::Random => match u32::try_from(argument().as_int()) {
                Ok(limit) => Ok(self.random.below(limit).cast_signed().into()),
                Err(_) => Err(format!("`Random` needs a limit of 0 or more, not {}", argument()).into()),
            },
            BuiltIn::SquareRoot => match argument().as_float() {
                square if square < 0.0 => Err(format!("{square} has no square root").into()),
                square => Ok(square.sqrt().into()),
            },
        }
    }
}
