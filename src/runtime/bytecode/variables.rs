//! A script's lasting locals as its author declared them: enums, texts, arrays and records, where the code has
//! only numbers.

use std::fmt;

use crate::base::limits;
use crate::base::value::Type;

/// Empty if every lasting local is a plain number. Otherwise a local that is no cell of a variable is hidden.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Variables {
    /// Each refers only to earlier ones.
    definitions: Vec<Definition>,
    /// The size of each definition.
    sizes: Vec<Size>,
    /// In order of declaration.
    pub(crate) declared: Vec<Variable>,
    /// A text variable holds a position in this.
    pub(crate) texts: Vec<String>,
}

/// A variable or a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: VariableType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableType {
    Number(Type),
    Text,
    /// A text whose case does not matter.
    Id,
    /// A text that the game passes in, which is none of the script's own.
    MadeText,
    /// A position among the definitions.
    Defined(usize),
}

/// The cells of an array `a` are named `a_0` and so on, and those of a record `r` are named `r_field`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Definition {
    Enum {
        name: String,
        values: Vec<String>,
    },
    /// It is stored as one more than the game's own number, so that 0 is none.
    Handle {
        name: String,
    },
    Array {
        length: u32,
        element: VariableType,
    },
    Record {
        name: String,
        fields: Vec<Variable>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Size {
    cells: usize,
    /// Arrays and records inside one another.
    depth: usize,
}

impl Size {
    const ONE_CELL: Size = Size { cells: 1, depth: 0 };
}

impl Variables {
    pub(crate) fn definition(&self, ty: VariableType) -> Option<&Definition> {
        if let VariableType::Defined(position) = ty { self.definitions.get(position) } else { None }
    }

    /// How many of the script's locals, from the first on, are cells of its variables. The others are hidden.
    pub(crate) fn cell_count(&self) -> usize {
        self.declared.iter().map(|variable| self.size(variable.ty).cells).sum()
    }

    /// `None` if it is larger than any type that the compiler takes.
    pub(crate) fn define(&mut self, definition: Definition) -> Option<VariableType> {
        let size = match &definition {
            Definition::Enum { .. } | Definition::Handle { .. } => Size::ONE_CELL,
            Definition::Array { length, element } => {
                let element = self.size(*element);
                Size { cells: element.cells.checked_mul(*length as usize)?, depth: element.depth + 1 }
            }
            Definition::Record { fields, .. } => {
                let sizes = fields.iter().map(|field| self.size(field.ty));
                Size {
                    cells: sizes.clone().map(|size| size.cells).sum(),
                    depth: sizes.map(|size| size.depth).max()? + 1,
                }
            }
        };
        if !(1..=limits::TYPE_CELLS).contains(&size.cells) || size.depth > limits::TYPE_DEPTH {
            return None;
        }
        self.definitions.push(definition);
        self.sizes.push(size);
        Some(VariableType::Defined(self.definitions.len() - 1))
    }

    fn size(&self, ty: VariableType) -> Size {
        if let VariableType::Defined(position) = ty { self.sizes[position] } else { Size::ONE_CELL }
    }

    /// Reads one line of a side file.
    pub(super) fn read_line(&mut self, keyword: &str, rest: &str) -> Option<()> {
        if keyword == "text" {
            self.texts.push(rest.strip_prefix('"')?.strip_suffix('"')?.to_owned());
            return Some(());
        }
        let definition = match (keyword, &rest.split(' ').collect::<Vec<_>>()[..]) {
            ("variable", words) => {
                let variable = self.read_variable(words)?;
                self.declared.push(variable);
                return Some(());
            }
            ("enum", [name, values @ ..]) => Definition::Enum {
                name: name.to_string(),
                values: values.iter().map(ToString::to_string).collect(),
            },
            ("handle", [name]) => Definition::Handle { name: name.to_string() },
            ("array", [length, element]) => {
                Definition::Array { length: length.parse().ok()?, element: self.read_type(element)? }
            }
            ("record", [name, words @ ..]) => {
                let fields = words.chunks(2).map(|field| self.read_variable(field));
                Definition::Record { name: name.to_string(), fields: fields.collect::<Option<_>>()? }
            }
            _ => return None,
        };
        self.define(definition).map(drop)
    }

    fn read_variable(&self, words: &[&str]) -> Option<Variable> {
        let [ty, name] = words else { return None };
        Some(Variable { name: name.to_string(), ty: self.read_type(ty)? })
    }

    fn read_type(&self, word: &str) -> Option<VariableType> {
        match (word, word.parse()) {
            ("text", _) => Some(VariableType::Text),
            ("made", _) => Some(VariableType::MadeText),
            ("id", _) => Some(VariableType::Id),
            (_, Ok(position)) => {
                (position < self.definitions.len()).then_some(VariableType::Defined(position))
            }
            (_, Err(_)) => Type::from_keyword(word).map(VariableType::Number),
        }
    }
}

impl fmt::Display for VariableType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            VariableType::Number(ty) => write!(f, "{ty}"),
            VariableType::Text => f.write_str("text"),
            VariableType::MadeText => f.write_str("made"),
            VariableType::Id => f.write_str("id"),
            VariableType::Defined(position) => write!(f, "{position}"),
        }
    }
}

/// The lines of a side file.
impl fmt::Display for Variables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for definition in &self.definitions {
            match definition {
                Definition::Enum { name, values } => writeln!(f, "enum {name} {}", values.join(" "))?,
                Definition::Handle { name } => writeln!(f, "handle {name}")?,
                Definition::Array { length, element } => writeln!(f, "array {length} {element}")?,
                Definition::Record { name, fields } => {
                    let fields: String =
                        fields.iter().map(|field| format!(" {} {}", field.ty, field.name)).collect();
                    writeln!(f, "record {name}{fields}")?;
                }
            }
        }
        for Variable { name, ty } in &self.declared {
            writeln!(f, "variable {ty} {name}")?;
        }
        for text in &self.texts {
            writeln!(f, "text \"{text}\"")?;
        }
        Ok(())
    }
}
