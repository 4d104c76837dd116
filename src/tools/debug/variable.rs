//! A script's variable, or an element or a field of one, as its author declared it.

use std::sync::Arc;

use crate::base::name;
use crate::base::value::{Type, Value};
use crate::game::world::{ArgumentValue, Observer, World};
use crate::runtime::bytecode::debug::{Binding, Column, Constant, DebugInfo};
use crate::runtime::bytecode::variables::{Definition, VariableType};
use crate::runtime::vm::{Instance, Local};
use crate::tools::testing::Typed;

/// After this many bytes, the rest of an array is shown as `...`.
const SHOWN_BYTES: usize = 200;

#[derive(Clone)]
pub(crate) struct Variable {
    /// Its own name, its field's, or `[3]`.
    pub(super) name: String,
    /// As an expression would say it, such as `route[3].fare`.
    pub(super) path: String,
    pub(super) info: Arc<DebugInfo>,
    /// The copy of the script that has it.
    pub(super) copy: usize,
    binding: BindingId,
    ty: VariableType,
    /// Its first column among the binding's, and its place there, counted in values of its type.
    column: usize,
    index: u32,
}

/// A position in one of the lists of a [`DebugInfo`].
#[derive(Clone, Copy)]
pub(super) enum BindingId {
    Lasting(usize),
    Scoped(usize),
    Constant(usize),
}

impl BindingId {
    fn get(self, info: &DebugInfo) -> &Binding {
        match self {
            BindingId::Lasting(position) => &info.lasting[position],
            BindingId::Scoped(position) => &info.scoped[position],
            BindingId::Constant(position) => &info.constants[position],
        }
    }
}

impl Variable {
    pub(super) fn new(
        info: &Arc<DebugInfo>,
        id: BindingId,
        copy: usize,
        world: &World<impl Observer>,
    ) -> Variable {
        let Binding { name, ty, base, terms, .. } = id.get(info);
        let mut index = *base;
        for term in terms {
            let value =
                world.locals_of(copy).map_or(0, |locals| locals.get(Local::at(term.local, term.ty)).as_int());
            index = index.wrapping_add(term.stride.wrapping_mul(value as u32));
        }
        let (name, path) = (name.clone(), name.clone());
        Variable { name, path, info: Arc::clone(info), copy, binding: id, ty: *ty, column: 0, index }
    }

    /// The lasting variables of a script.
    pub(super) fn all_of(info: &Arc<DebugInfo>, copy: usize, world: &World<impl Observer>) -> Vec<Variable> {
        (0..info.lasting.len())
            .map(|position| Variable::new(info, BindingId::Lasting(position), copy, world))
            .collect()
    }

    pub(super) fn lasting(
        info: &Arc<DebugInfo>,
        name: &str,
        copy: usize,
        world: &World<impl Observer>,
    ) -> Option<Variable> {
        let position = info.lasting.iter().position(|binding| binding.name.eq_ignore_ascii_case(name))?;
        Some(Variable::new(info, BindingId::Lasting(position), copy, world))
    }

    /// The locals of a block or a function share their cells with others, and so are of no use to a watch.
    pub(super) fn is_lasting(&self) -> bool {
        matches!(self.binding, BindingId::Lasting(_))
    }

    pub(super) fn typed(&self) -> Typed<'_> {
        Typed { variables: &self.info.types, ty: self.ty }
    }

    /// How many elements it has, if it is an array.
    pub(crate) fn length(&self) -> Option<u32> {
        if let Definition::Array { length, .. } = self.typed().definition()? { Some(*length) } else { None }
    }

    pub(super) fn has_parts(&self) -> bool {
        self.typed().has_parts()
    }

    /// Its elements or its fields.
    pub(super) fn parts(&self) -> impl Iterator<Item = Variable> {
        (0..).map_while(|position| self.part(position))
    }

    fn part(&self, position: u32) -> Option<Variable> {
        match self.typed().definition()? {
            &Definition::Array { length, element } if position < length => Some(Variable {
                name: format!("[{position}]"),
                path: format!("{}[{position}]", self.path),
                ty: element,
                index: self.index.wrapping_mul(length).wrapping_add(position),
                ..self.clone()
            }),
            Definition::Record { fields, .. } => {
                let field = fields.get(position as usize)?;
                let before: usize =
                    fields[..position as usize].iter().map(|field| self.columns_in(field.ty)).sum();
                Some(Variable {
                    name: field.name.clone(),
                    path: format!("{}.{}", self.path, field.name),
                    ty: field.ty,
                    column: self.column + before,
                    ..self.clone()
                })
            }
            _ => None,
        }
    }

    fn columns_in(&self, ty: VariableType) -> usize {
        match self.info.types.definition(ty) {
            Some(Definition::Array { element, .. }) => self.columns_in(*element),
            Some(Definition::Record { fields, .. }) => {
                fields.iter().map(|field| self.columns_in(field.ty)).sum()
            }
            _ => 1,
        }
    }

    pub(super) fn element(&self, index: i32) -> Result<Variable, String> {
        let length = self.length().ok_or_else(|| format!("`{}` is not an array", self.path))?;
        let element = u32::try_from(index).ok().and_then(|index| self.part(index));
        element.ok_or_else(|| {
            format!("index {index} is out of range: `{}` has the indexes 0 to {}", self.path, length - 1)
        })
    }

    pub(super) fn field(&self, name: &str) -> Result<Variable, String> {
        let Some(Definition::Record { name: record, fields }) = self.typed().definition() else {
            return Err(format!("`{}` is not a record", self.path));
        };
        self.parts().find(|field| field.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let hint = name::did_you_mean(name, fields.iter().map(|field| &*field.name));
            format!("a `{record}` has no field `{name}`{hint}")
        })
    }

    fn column(&self) -> Option<&Column> {
        self.binding.get(&self.info).columns.get(self.column)
    }

    /// Where a plain value is kept, unless it is a constant.
    fn local(&self) -> Option<Local> {
        let &Column::Locals { ty, first } = self.column()? else { return None };
        Some(Local::at(first + self.index as usize, ty))
    }

    /// Those of all the plain values in it.
    pub(super) fn locals(&self) -> Vec<Local> {
        if self.has_parts() {
            self.parts().flat_map(|part| part.locals()).collect()
        } else {
            Vec::from_iter(self.local())
        }
    }

    /// The value of a variable without parts. `None` if it is in another script.
    pub(super) fn read(&self, world: &World<impl Observer>) -> Option<Constant> {
        self.read_in(world.locals_of(self.copy)?)
    }

    fn read_in(&self, locals: &Instance) -> Option<Constant> {
        let number = match self.column()? {
            Column::Constants(values) => match values.get(self.index as usize)? {
                Constant::Number(number) => *number,
                text => return Some(text.clone()),
            },
            Column::Locals { .. } => locals.get(self.local()?),
            Column::Foreign => return None,
        };
        if !matches!(self.ty, VariableType::Text | VariableType::Id | VariableType::MadeText) {
            return Some(Constant::Number(number));
        }
        let written = self.info.types.texts.get(number.as_int() as usize);
        Some(Constant::Text(
            written.map_or(locals.made.get(number.as_int() as u32), String::as_str).to_owned(),
        ))
    }

    /// Its value as the dialect would write it.
    pub(super) fn show(&self, world: &World<impl Observer>) -> String {
        self.show_in(world.locals_of(self.copy).unwrap_or(&Instance::new()))
    }

    pub(super) fn show_in(&self, locals: &Instance) -> String {
        if !self.has_parts() {
            return match self.read_in(locals) {
                Some(Constant::Number(number)) => self.typed().show_cell(number),
                Some(Constant::Text(text)) => format!("\"{text}\""),
                None => "(in another script)".to_owned(),
            };
        }
        let (mut shown, mut bytes) = (Vec::new(), 0);
        for part in self.parts() {
            if bytes > SHOWN_BYTES {
                shown.push("...".to_owned());
                break;
            }
            let text = part.show_in(locals);
            bytes += text.len() + ", ".len();
            shown.push(text);
        }
        match self.typed().definition() {
            Some(Definition::Record { name, .. }) => format!("{name}({})", shown.join(", ")),
            _ => format!("[{}]", shown.join(", ")),
        }
    }

    /// As an author would write it, such as `short[8][8]`.
    pub(super) fn type_name(&self) -> String {
        let (mut ty, mut lengths) = (self.ty, String::new());
        while let Some(Definition::Array { length, element }) = self.info.types.definition(ty) {
            lengths += &format!("[{length}]");
            ty = *element;
        }
        match self.info.types.definition(ty) {
            Some(
                Definition::Enum { name, .. } | Definition::Record { name, .. } | Definition::Handle { name },
            ) => {
                format!("{name}{lengths}")
            }
            _ if ty == VariableType::MadeText => format!("text{lengths}"),
            _ => format!("{ty}{lengths}"),
        }
    }

    /// The value that `text` is for this variable alone: a handle, or one of its enum's values.
    pub(super) fn own_value(&self, text: &str) -> Option<Result<Constant, String>> {
        let typed = self.typed();
        if let Some(ty) = typed.as_handle()
            && name::starts_with(text, ty)
        {
            let handle = ArgumentValue::read_handle(text, ty);
            return Some(handle.map(|handle| Constant::Number(handle.as_number())));
        }
        let position = typed.position_of_value(text).or_else(|| typed.position_of_qualified(text))?;
        Some(Ok(Constant::Number(Value::Int(position as i32))))
    }

    pub(super) fn write(&self, value: &Constant, world: &mut World<impl Observer>) -> Result<(), String> {
        let (path, typed) = (&self.path, self.typed());
        if self.has_parts() {
            return Err(format!("`{path}` holds several values; change one of them, with `[0]` or `.field`"));
        }
        let local = self
            .local()
            .ok_or_else(|| format!("`{path}` is a constant here, or belongs to another script"))?;
        let number = match (value, self.ty) {
            (Constant::Text(text), VariableType::Text | VariableType::Id) => {
                let Some(position) = typed.position_of_text(text) else {
                    return Err(format!("the script never has the text \"{text}\" as a value"));
                };
                Value::Int(position as i32)
            }
            (_, VariableType::MadeText) => {
                return Err(format!("`{path}` is made while the script runs, and cannot be changed"));
            }
            (Constant::Text(_), _) | (_, VariableType::Text | VariableType::Id) => {
                return Err(format!("`{path}` is of the type `{}`", self.type_name()));
            }
            (Constant::Number(number), _) => *number,
        };
        if let Some((name, values)) = typed.as_enum()
            && number.as_int() as usize >= values.len()
        {
            return Err(format!("`{name}` has no value with the number {number}"));
        }
        // A parameter that is a `short` may be kept in a wider local.
        let number =
            if self.ty == VariableType::Number(Type::Short) { number.stored_in(Type::Short) } else { number };
        world.locals_mut(self.copy).ok_or("that script has ended")?.set(local, number);
        Ok(())
    }
}
