//! Hovers and signatures.

use super::{Callee, Language, Outline, Symbol};
use crate::base::function::Function;
use crate::base::source::Span;
use crate::compiler::checked::Ty;
use crate::compiler::environment::Signal;
use crate::compiler::syntax::code_of;
use crate::compiler::syntax::dialect::tree::{Declaration, Item, TypeName};
use crate::tools::{reference, testing};

pub(crate) struct Description {
    pub(crate) code: String,
    pub(crate) documentation: String,
}

pub(crate) struct Signature {
    pub(crate) description: Description,
    /// Each as it stands in the description's code.
    pub(crate) parameters: Vec<String>,
    pub(crate) active: usize,
}

pub(super) fn of_function(function: &Function) -> Description {
    Description { code: reference::signature(function), documentation: reference::description(function) }
}

impl Outline<'_> {
    /// The line that declares something, with the comment beside it or above it.
    pub(super) fn declaration_at(&self, offset: u32) -> Description {
        let line = self.source.slice(self.source.line_around(offset));
        let (code, comment) = line.split_at(code_of(line).len());
        let beside = Some(comment.trim_start_matches(';').trim()).filter(|comment| !comment.is_empty());
        Description {
            code: code.trim().to_owned(),
            documentation: beside.map_or_else(|| self.source.comment_above(offset), str::to_owned),
        }
    }

    pub(crate) fn describe(&self, symbol: &Symbol) -> Option<Description> {
        if let Some(&offset) = self.declarations.get(symbol) {
            let mut description = self.declaration_at(offset);
            if let Symbol::Type { name, .. } = symbol {
                self.add_fields(name, &mut description.code);
            }
            return Some(description);
        }
        if let Some(definition) = self.definition_of(symbol) {
            return Some(self.declaration_at(definition.span.start));
        }
        let environment = self.environment;
        let (code, documentation) = match symbol {
            Symbol::EngineFunction(name) => return environment.functions().named(name).map(of_function),
            Symbol::Verb(verb) => {
                let (_, usage) = testing::verbs(environment).find(|(known, _)| known == verb)?;
                (usage.to_owned(), String::new())
            }
            Symbol::Item { .. }
            | Symbol::Private(_)
            | Symbol::Type { .. }
            | Symbol::Component { .. }
            | Symbol::Template { .. } => return None,
            Symbol::Event(name) => {
                let event = environment.event(name)?;
                let signal = match event.signal {
                    Signal::Function => format!(" polls {}", event.through),
                    Signal::Flag => format!(" flag {}", event.through),
                    Signal::Sent => {
                        let parameters =
                            event.parameters.iter().map(|it| format!("{} {}", it.type_name(), it.name));
                        format!("({})", Vec::from_iter(parameters).join(", "))
                    }
                };
                (format!("event {}{signal}", event.name), event.documentation.to_string())
            }
            Symbol::Local { script, name } => {
                (self.local_declaration(script, name)?, format!("A local of the script `{script}`."))
            }
            Symbol::Global(name) => {
                let global = environment.global(name)?;
                (format!("global {} {}", global.ty, global.name), global.documentation.to_string())
            }
            Symbol::Script(id) => {
                let locals = environment.script(id)?.iter().map(|(name, ty)| format!("\n{ty} {name}"));
                (format!("Begin {id}{}", String::from_iter(locals)), String::new())
            }
            Symbol::Id(id) => {
                let mut text = format!("This is {}.", environment.kinds_of(id).first()?.with_article());
                if let Some(script) = environment.script_on(id).flatten() {
                    text += &format!(" It runs `{script}`.");
                }
                (id.clone(), text)
            }
        };
        Some(Description { code, documentation })
    }

    /// With the author's type if this file can see the script, as in `Stop route[2]`.
    fn local_declaration(&self, script: &str, name: &str) -> Option<String> {
        if let Some(module) = &self.module
            && let Some(&ty) = self.types.lasting.get(script).and_then(|lasting| lasting.get(name))
        {
            let ty = module.types.name(ty);
            let (element, lengths) = ty.split_at(ty.find('[').unwrap_or(ty.len()));
            return Some(format!("{element} {name}{lengths}"));
        }
        Some(format!("{} {name}", self.environment.script(script)?.get(name)?))
    }

    /// Adds the rest of a record's declaration to its first line.
    fn add_fields(&self, name: &str, code: &mut String) {
        let Some(Item::Record(record)) =
            self.module.as_ref().and_then(|module| module.parsed.type_named(0, name))
        else {
            return;
        };
        for field in &record.fields {
            *code += &format!("\n    {}", self.declaration_at(field.name.span.start).code);
        }
        *code += "\nendrecord";
    }

    /// Each parameter's type and name.
    pub(super) fn parameters_of<'c>(&'c self, callee: &'c Callee) -> Vec<(&'c str, String)> {
        match callee {
            Callee::Engine(function) => function
                .passed()
                .map(|parameter| (parameter.type_name(), parameter.name.to_string()))
                .collect(),
            Callee::Declared(name) => {
                let described = |parameter: &Declaration| {
                    let ty = match parameter.ty {
                        TypeName::Fixed(ty) => ty.keyword(),
                        TypeName::Named(word) => self.source.slice(word.span),
                    };
                    let name = self.source.slice(parameter.name.span);
                    (ty, format!("{name}{}", "[]".repeat(parameter.lengths.len())))
                };
                self.declared_parameters(*name).iter().map(described).collect()
            }
        }
    }

    pub(crate) fn signature_at(&self, offset: u32) -> Option<Signature> {
        let (call, active) = self.call_at(offset)?;
        let (name, documentation) = match call.callee {
            Callee::Engine(function) => (&*function.name, reference::description(function)),
            Callee::Declared(name) => {
                (self.source.slice(name), self.declaration_at(name.start).documentation)
            }
        };
        let parameters = self.parameters_of(&call.callee).into_iter();
        let (code, parameters) = if self.language == Language::Dialect {
            let parameters: Vec<_> = parameters.map(|(ty, name)| format!("{ty} {name}")).collect();
            (format!("{name}({})", parameters.join(", ")), parameters)
        } else {
            let parameters: Vec<_> = parameters.map(|(ty, name)| format!("<{name}: {ty}>")).collect();
            (format!("{name} {}", parameters.join(" ")), parameters)
        };
        (!parameters.is_empty()).then_some(Signature {
            description: Description { code, documentation },
            parameters,
            active,
        })
    }

    /// Whether the type that is declared at `name` is an enum.
    pub(crate) fn is_enum(&self, name: Span) -> bool {
        matches!(self.types.by_offset.get(&name.start), Some(Ty::Enum(_)))
    }

    /// Whether `name` follows `export func`.
    pub(crate) fn is_export(&self, name: Span) -> bool {
        let before = self.line_before(name.start);
        before.split_whitespace().map(str::to_ascii_lowercase).eq(["export", "func"])
    }

    /// The block that a definition opens, or else its line.
    pub(crate) fn extent_of(&self, name: Span) -> Span {
        let line = self.source.line_around(name.start);
        let opens = |block: &&Span| (line.start..name.start).contains(&block.start) && block.end >= name.end;
        self.blocks.iter().find(opens).copied().unwrap_or(Span { end: name.end, ..line })
    }
}
