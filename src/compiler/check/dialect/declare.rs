//! Tells the environment what a file declares, so that every file of a project can be checked against them all.

use super::Checker;
use crate::base::source::Source;
use crate::compiler::checked::Ty;
use crate::compiler::environment::{Declarations, Environment, FileNames, Global, ScriptNames};
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::syntax::dialect::tree::{Item, Word};

/// Adds what a file and its imports declare, even if they have mistakes.
pub(crate) fn declare(source: &Source, parsed: &ParsedModule, environment: &mut Environment) {
    environment.add_names(&declared_names(source, parsed, environment));
}

/// What [`declare`] adds. Of `environment`, only the types of handle matter.
pub(crate) fn declared_names(source: &Source, parsed: &ParsedModule, environment: &Environment) -> FileNames {
    let text = |word: &Word| word.read(source.text()).text;
    let mut declared = Declarations::default();
    let mut scripts = Vec::new();
    let mut checker = Checker::new(source, parsed, environment);
    for item in parsed.all_items() {
        match item {
            Item::Global(global) => {
                let name = global.declaration.name;
                let (ty, initial) = checker.at_top_level(name.span, |checker| checker.stored_global(global));
                if let held @ Ty::Handle(_) = checker.global_type(global) {
                    declared.handle_globals.push((text(&name).to_owned(), checker.types.name(held)));
                }
                let list = if global.is_extern { &mut declared.externs } else { &mut declared.globals };
                list.push(Global {
                    name: text(&name).to_owned().into(),
                    ty,
                    initial: initial.as_float(),
                    documentation: source.comment_above(name.span.start).into(),
                });
            }
            Item::Script(script) => scripts.push((text(&script.name), checker.shared_cells(script))),
            Item::Object { id, script } => {
                declared.objects.push((text(id).to_owned(), script.as_ref().map(text).map(str::to_owned)));
            }
            Item::Id { id } => declared.ids.push(text(id).to_owned()),
            Item::Start { script } => declared.start_scripts.push(text(script).to_owned()),
            Item::Import { .. }
            | Item::Constant(_)
            | Item::Enum(_)
            | Item::Record(_)
            | Item::Function(_)
            | Item::Template(_) => {}
        }
    }
    let names_of_script = |(id, cells): (&str, Vec<(Ty, String)>)| {
        let handles = cells.iter().filter(|(ty, _)| matches!(ty, Ty::Handle(_)));
        let handles = handles.map(|(ty, name)| (name.clone(), checker.types.name(*ty))).collect();
        ScriptNames::new(id, cells.iter().map(|(ty, name)| (ty.stored_as(), name.as_str())), handles)
    };
    FileNames { scripts: scripts.into_iter().map(names_of_script).collect(), declarations: declared }
}
