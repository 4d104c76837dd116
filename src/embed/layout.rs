//! Where a script's variables are among its locals, and how their values are stored there.

use super::arguments::Passed;
use super::{Data, ScriptInstance, handle};
use crate::base::name::{self, NameMap};
use crate::base::value::{Type, Value};
use crate::runtime::bytecode::variables::{Definition, VariableType, Variables};
use crate::runtime::vm::{Local, Program};

#[derive(Debug)]
pub(super) struct Layout {
    pub(super) cells: NameMap<'static, Cell>,
    variables: NameMap<'static, VariableType>,
    types: Variables,
    /// The numbers of the script's texts.
    texts: rustc_hash::FxHashMap<String, i32>,
}

/// One local, which may be part of an array or a record.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub(super) local: Local,
    pub(super) ty: VariableType,
    /// It is hidden, and says something of this version of the script, such as how that numbers an enum.
    pub(super) describes_code: bool,
}

impl Cell {
    /// Whether storing `value` would drop its fraction or its high bits.
    pub(super) fn cuts_off(self, value: Value) -> bool {
        match (self.local.ty(), value) {
            (Type::Float, _) | (Type::Long, Value::Int(_)) => false,
            (Type::Short, Value::Int(int)) => i16::try_from(int).is_err(),
            (_, Value::Float(_)) => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fit {
    /// A number is converted as `set` does, and a record may lack fields.
    Loose,
    /// Nothing may be cut off or left out.
    Exact,
}

/// A variable or a part of one.
#[derive(Clone, Debug)]
pub(super) struct Place {
    /// The name of its cell, or how the names of its cells start.
    stem: String,
    ty: VariableType,
}

impl Place {
    fn part(&self, part: impl std::fmt::Display, ty: VariableType) -> Place {
        Place { stem: format!("{}_{part}", self.stem), ty }
    }
}

impl Layout {
    pub(super) fn new(program: &Program) -> Layout {
        let symbols = program.symbols();
        let types = symbols.map(|symbols| symbols.variables.clone()).unwrap_or_default();
        let mut cells = NameMap::default();
        for (name, local) in program.locals() {
            if !cells.contains(name) {
                cells.insert(
                    name.to_owned(),
                    Cell { local, ty: VariableType::Number(local.ty()), describes_code: false },
                );
            }
        }
        if let Some(symbols) = symbols
            && !types.declared.is_empty()
        {
            let first_hidden = types.cell_count();
            for &(position, _) in &symbols.initial_values {
                let (_, name) = &symbols.locals[position];
                if position >= first_hidden
                    && let Some(cell) = cells.get_mut(name)
                {
                    cell.describes_code = true;
                }
            }
        }
        let variables = types.declared.iter().map(|variable| (variable.name.clone(), variable.ty)).collect();
        let texts = types.texts.iter().cloned().zip(0..).collect();
        let mut layout = Layout { cells, variables, types, texts };
        for variable in layout.types.declared.clone() {
            layout.note_types(Place { stem: variable.name, ty: variable.ty });
        }
        layout
    }

    /// `None` at the first cell that is missing, so that a damaged side file costs no more than its size.
    fn note_types(&mut self, place: Place) -> Option<()> {
        match self.parts(&place) {
            Some(parts) => parts.into_iter().try_for_each(|part| self.note_types(part)),
            None => self.cells.get_mut(&place.stem).map(|cell| cell.ty = place.ty),
        }
    }

    /// The elements of an array, or the fields of a record.
    fn parts(&self, place: &Place) -> Option<Vec<Place>> {
        match self.types.definition(place.ty)? {
            &Definition::Array { length, element } => {
                Some((0..length).map(|index| place.part(index, element)).collect())
            }
            Definition::Record { fields, .. } => {
                Some(fields.iter().map(|field| place.part(&field.name, field.ty)).collect())
            }
            Definition::Enum { .. } | Definition::Handle { .. } => None,
        }
    }

    /// Follows a path such as `posts[1].mood`.
    pub(super) fn place(&self, path: &str) -> Result<Place, String> {
        let mut steps = path.split(['.', '[']).map(|step| step.trim_end_matches(']').trim());
        let name = steps.next().unwrap_or_default();
        let Some(ty) = self.variables.get(name).copied().or(self.cells.get(name).map(|cell| cell.ty)) else {
            let hint = name::did_you_mean(name, self.variables.names().chain(self.cells.names()));
            return Err(format!("there is no local `{name}`{hint}"));
        };
        steps.try_fold(Place { stem: name.to_owned(), ty }, |place, step| {
            self.step(&place, step).map_err(|why| format!("there is no `{path}`: {why}"))
        })
    }

    fn step(&self, place: &Place, step: &str) -> Result<Place, String> {
        match self.types.definition(place.ty) {
            Some(&Definition::Array { length, element }) => match step.parse::<u32>() {
                Ok(index) if index < length => Ok(place.part(index, element)),
                _ => Err(format!("the index must be from 0 to {}", length - 1)),
            },
            Some(Definition::Record { name, fields }) => {
                let field = fields.iter().find(|field| field.name.eq_ignore_ascii_case(step));
                field
                    .map(|field| place.part(step, field.ty))
                    .ok_or_else(|| format!("`{name}` has no field `{step}`"))
            }
            _ => Err(format!("{} has no parts", self.describe(place.ty))),
        }
    }

    /// `None` for an array or a record.
    pub(super) fn cell(&self, place: &Place) -> Option<Cell> {
        self.cells.get(&place.stem).copied().filter(|cell| cell.ty == place.ty)
    }

    pub(super) fn read(&self, place: &Place, instance: &ScriptInstance) -> Option<Data> {
        if let Some(cell) = self.cell(place) {
            return self.decode(cell, instance);
        }
        let values: Vec<Data> =
            self.parts(place)?.iter().map(|part| self.read(part, instance)).collect::<Option<_>>()?;
        Some(match self.types.definition(place.ty) {
            Some(Definition::Record { fields, .. }) => {
                Data::Record(fields.iter().map(|field| field.name.clone()).zip(values).collect())
            }
            _ => Data::Array(values),
        })
    }

    /// `None` if the number in it stands for nothing, which only `ScriptInstance::set` can bring about.
    pub(super) fn decode(&self, cell: Cell, instance: &ScriptInstance) -> Option<Data> {
        let value = instance.value(cell.local);
        let number = value.as_int();
        Some(match (cell.ty, self.types.definition(cell.ty)) {
            (VariableType::Text | VariableType::Id, _) => {
                Data::Text(self.types.texts.get(number as usize)?.clone())
            }
            (VariableType::MadeText, _) => instance.locals.stored().made.get(number.cast_unsigned()).into(),
            (_, Some(Definition::Enum { values, .. })) => Data::Enum(values.get(number as usize)?.clone()),
            (_, Some(Definition::Handle { name })) => {
                Data::Handle { type_name: name.clone().into(), bits: handle::from_stored(number) }
            }
            _ => value.into(),
        })
    }

    /// Has `store` change each cell. After an error some may have been changed.
    pub(super) fn write(
        &self,
        place: &Place,
        value: Passed,
        fit: Fit,
        store: &mut impl FnMut(Local, Value),
    ) -> Result<(), String> {
        if let Some(cell) = self.cell(place) {
            let encoded = self.encode(cell, value)?;
            if fit == Fit::Exact && cell.cuts_off(encoded) {
                return Err(self.mismatch(cell.ty, value));
            }
            store(cell.local, encoded);
            return Ok(());
        }
        match (self.types.definition(place.ty), value) {
            (Some(&Definition::Array { length, element }), Passed::Data(Data::Array(elements)))
                if elements.len() == length as usize =>
            {
                let mut elements = elements.iter().enumerate();
                elements.try_for_each(|(index, value)| {
                    self.write(&place.part(index, element), Passed::Data(value), fit, store)
                })
            }
            (Some(Definition::Record { fields, .. }), Passed::Data(given @ Data::Record(_)))
                if fit == Fit::Exact
                    && let Some(missing) = fields.iter().find(|field| given.field(&field.name).is_none()) =>
            {
                Err(format!("the field `{}` is missing", missing.name))
            }
            (Some(Definition::Record { .. }), Passed::Data(Data::Record(fields))) => {
                fields.iter().try_for_each(|(name, value)| {
                    self.write(&self.step(place, name)?, Passed::Data(value), fit, store)
                })
            }
            _ => Err(self.mismatch(place.ty, value)),
        }
    }

    pub(super) fn encode(&self, cell: Cell, value: Passed) -> Result<Value, String> {
        let handle = |name: &str, type_name: &str, bits| {
            if !name.eq_ignore_ascii_case(type_name) {
                return Err(self.mismatch(cell.ty, value));
            }
            handle::stored(bits).map_err(str::to_owned)
        };
        let number = match (cell.ty, self.types.definition(cell.ty), value.simplified()) {
            (VariableType::Number(_), _, Passed::Number(number)) => return Ok(number),
            (VariableType::Text | VariableType::Id, _, Passed::Text(text)) => {
                self.text_number(cell.ty, text)?
            }
            (_, Some(Definition::Enum { name, values }), Passed::Text(text)) => {
                let Some(position) = values.iter().position(|value| value.eq_ignore_ascii_case(text)) else {
                    return Err(format!("`{name}` has no value `{text}`; it has {}", values.join(", ")));
                };
                position as i32
            }
            (_, Some(Definition::Handle { name }), Passed::Handle { type_name, bits }) => {
                handle(name, type_name, bits)?
            }
            (_, Some(Definition::Handle { name }), Passed::Data(Data::Handle { type_name, bits })) => {
                handle(name, type_name, *bits)?
            }
            _ => return Err(self.mismatch(cell.ty, value)),
        };
        Ok(Value::Int(number))
    }

    fn text_number(&self, ty: VariableType, text: &str) -> Result<i32, String> {
        let in_any_case = || {
            let is_same = |own: &String| ty == VariableType::Id && own.eq_ignore_ascii_case(text);
            self.types.texts.iter().position(is_same).map(|position| position as i32)
        };
        let number = self.texts.get(text).copied().or_else(in_any_case);
        number.ok_or_else(|| {
            format!(
                "a variable can hold only the texts that its script spells out, and {text:?} is none of them"
            )
        })
    }

    fn mismatch(&self, ty: VariableType, value: Passed) -> String {
        format!("{} cannot hold {}", self.describe(ty), value.to_data())
    }

    fn describe(&self, ty: VariableType) -> String {
        match (ty, self.types.definition(ty)) {
            (_, Some(Definition::Array { length, .. })) => format!("an array of {length}"),
            (_, Some(Definition::Enum { name, .. })) => format!("the enum `{name}`"),
            (_, Some(Definition::Handle { name })) => format!("the handle `{name}`"),
            (_, Some(Definition::Record { name, .. })) => format!("the record `{name}`"),
            (VariableType::Number(ty), _) => format!("a `{ty}`"),
            _ => "a text".to_owned(),
        }
    }
}
