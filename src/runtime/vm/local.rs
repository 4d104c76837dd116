//! A script's own variables, and how a game reaches them by name.

use super::made::MadeTexts;
use super::{Program, Tier};
use crate::base::limits;
use crate::base::value::{Type, Value};
use crate::runtime::bytecode::{FormatError, Symbols};

/// One of a [`Program`]'s locals. It is good for the instances of that program only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    slot: usize,
    ty: Type,
}

impl Local {
    /// Where code that was not translated keeps a local. Its counts are not known, so the types take turns.
    pub(super) fn interleaved(ty: Type, index: usize) -> Local {
        Local { slot: index * Type::ALL.len() + ty as usize, ty }
    }

    /// The local at a position among those that the symbols of translated code list.
    #[cfg(feature = "tools")]
    pub(crate) fn at(position: usize, ty: Type) -> Local {
        Local { slot: position, ty }
    }

    /// What it was declared as.
    pub fn ty(self) -> Type {
        self.ty
    }

    #[inline]
    pub(super) fn read(self, cells: &[u32]) -> Value {
        Value::from_bits(self.ty.kind(), cells.get(self.slot).copied().unwrap_or(0))
    }

    #[inline]
    pub(super) fn write(self, cells: &mut [u32], value: Value) {
        let value = if self.ty == Type::Short { Value::Int((value.as_int() as i16).into()) } else { value };
        if let Some(cell) = cells.get_mut(self.slot) {
            *cell = value.to_bits(self.ty.kind());
        }
    }
}

/// Each declared local's name, its type, and its number among the locals of that type.
fn numbered(symbols: Option<&Symbols>) -> impl Iterator<Item = (&str, Type, usize)> {
    let declared = symbols.map_or(&[][..], |symbols| &symbols.locals);
    let mut counts = [0; Type::ALL.len()];
    declared.iter().map(move |(ty, name)| {
        let index = counts[*ty as usize];
        counts[*ty as usize] += 1;
        (name.as_str(), *ty, index)
    })
}

/// The declared locals as code knows them: by type and number.
pub(super) fn declared(symbols: Option<&Symbols>) -> Result<Vec<(Type, usize)>, FormatError> {
    let declared = Vec::from_iter(numbered(symbols).map(|(_, ty, index)| (ty, index)));
    if let Some((ty, _)) = declared.iter().find(|&&(_, index)| index == limits::LOCALS_PER_TYPE) {
        let reason = format!("the symbols name more than {} {ty}s", limits::LOCALS_PER_TYPE);
        return Err(FormatError::in_container(reason));
    }
    Ok(declared)
}

impl Program {
    /// The locals with their names, in order of declaration; none if it was loaded without symbols.
    pub fn locals(&self) -> impl Iterator<Item = (&str, Local)> {
        let is_translated = !matches!(self.tier, Tier::Plain(_));
        numbered(self.symbols()).enumerate().map(move |(slot, (name, ty, index))| {
            (name, if is_translated { Local { slot, ty } } else { Local::interleaved(ty, index) })
        })
    }

    /// If it has any, a local that they do not name is no part of its state.
    pub(crate) fn symbols(&self) -> Option<&Symbols> {
        self.symbols.as_ref()
    }

    /// An instance's locals by position, which is how they are saved when there are no symbols.
    pub(crate) fn unnamed_locals(&self, instance: &Instance) -> Vec<u32> {
        let count = match &self.tier {
            Tier::Registers(code, _) => code.local_count,
            #[cfg(feature = "jit")]
            Tier::Native(code, _) => code.local_count,
            _ => instance.locals.len(),
        };
        instance.locals.iter().copied().take(count).collect()
    }

    /// The local of that name, whatever its case.
    pub fn local(&self, name: &str) -> Option<Local> {
        self.locals().find(|(declared, _)| declared.eq_ignore_ascii_case(name)).map(|(_, local)| local)
    }
}

/// The locals of one running copy of a [`Program`]. They start at 0 and last from run to run.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// Register code keeps its temporaries after them.
    pub(crate) locals: Vec<u32>,
    pub(crate) made: MadeTexts,
}

impl Instance {
    /// An instance that has not run yet. Use it with one program only.
    pub fn new() -> Instance {
        Instance::default()
    }

    /// A local's value.
    #[inline]
    pub fn get(&self, local: Local) -> Value {
        local.read(&self.locals)
    }

    /// Changes a local, converting the value as `set` does.
    #[inline]
    pub fn set(&mut self, local: Local, value: Value) {
        if self.locals.len() <= local.slot {
            self.locals.resize(local.slot + 1, 0);
        }
        local.write(&mut self.locals, value);
    }
}
