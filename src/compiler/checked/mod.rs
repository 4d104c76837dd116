//! The checked module: a file of the dialect with every name resolved, every type known and every conversion a node.
//!
//! It still has the shape that its author gave it, so the lints and the editor read it, and [`lower`](super::lower)
//! makes a typed tree of each of its scripts.

mod evaluate;
mod reference;
mod tree;
mod types;
mod walk;

use std::sync::Arc;

pub(crate) use evaluate::{Constant, evaluate};
pub(crate) use reference::{Reference, Target};
pub(crate) use tree::*;
pub(crate) use types::{Column, Step, Ty, Types};

use crate::base::diagnostic::Diagnostics;
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::ParsedModule;

pub(crate) struct Module<'a> {
    pub(crate) source: &'a Source,
    pub(crate) environment: &'a Environment,
    pub(crate) parsed: Arc<ParsedModule>,
    /// Those of the file itself.
    pub(crate) scripts: Vec<Script<'a>>,
    pub(crate) script_positions: NameMap<'a, usize>,
    /// Those of the file itself, each checked for any arguments.
    pub(crate) templates: Vec<Template<'a>>,
    pub(crate) functions: Vec<Function<'a>>,
    pub(crate) types: Types<'a>,
    /// The functions of the file itself that nothing in it calls.
    pub(crate) uncalled: Vec<FunctionId>,
    /// The mistakes outside the scripts, which count for each of them.
    pub(crate) diagnostics: Diagnostics,
    /// Every name in the file itself, in the order of the source.
    pub(crate) references: Vec<Reference<'a>>,
    /// The keyword of each `case` in the file itself, with the type that is matched.
    pub(crate) case_types: Vec<(Span, Ty)>,
    /// The constants that have been checked, each with the offset of its name, in the order of the source.
    pub(crate) constants: Vec<(u32, Expression<'a>)>,
}

pub(crate) struct Template<'a> {
    pub(crate) script: Script<'a>,
    /// Whether it is small enough to be lowered once its functions are inlined.
    pub(crate) fits: bool,
}

pub(crate) struct Script<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) body: Body<'a>,
    /// For the lasting locals that are given one.
    pub(crate) initial_values: Vec<(LocalId, Constant<'a>)>,
    /// The mistakes in the script, and in the functions as it calls them.
    pub(crate) diagnostics: Diagnostics,
}

/// A position in [`Module::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionId(pub(crate) usize);

/// One instance of a function. The types and lengths of its arguments, and the texts among them, decide the types in
/// its body, so it has an instance for each different set of those.
#[derive(Clone, Debug)]
pub(crate) struct Function<'a> {
    pub(crate) name: Name<'a>,
    /// The type that holds its result.
    pub(crate) result: Option<Ty>,
    /// Its first locals are its parameters.
    pub(crate) body: Body<'a>,
    /// Whether it is the instance that stands for any call, which each function of the file itself has.
    pub(crate) is_general: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Body<'a> {
    pub(crate) locals: Vec<Local<'a>>,
    pub(crate) statements: Block<'a>,
    /// The calls of the module's own functions in it.
    pub(crate) calls: Vec<CallSite>,
    /// Only in a script. The number of each is its position plus one.
    pub(crate) entries: Vec<Entry<'a>>,
    /// The values that the checker has put in the place of these locals.
    pub(crate) substituted: Vec<(LocalId, Expression<'a>)>,
}

/// The handlers of an event that the game sends, or an exported function. Lasting locals carry its values.
#[derive(Clone, Debug)]
pub(crate) struct Entry<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) is_event: bool,
    pub(crate) parameters: Vec<LocalId>,
    pub(crate) result: Option<LocalId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CallSite {
    pub(crate) function: FunctionId,
    pub(crate) span: Span,
    /// The blocks and operators around it.
    pub(crate) depth: usize,
}

impl<'a> Module<'a> {
    pub(crate) fn script(&self, name: &str) -> Option<&Script<'a>> {
        self.script_positions.get(name).map(|&position| &self.scripts[position])
    }

    /// The functions of the file itself, each once.
    pub(crate) fn own_functions(&self) -> impl Iterator<Item = &Function<'a>> {
        self.functions.iter().filter(|function| function.is_general)
    }

    /// The value of an expression, if that is known before the script runs.
    pub(crate) fn evaluate(&self, expression: &Expression) -> Option<Value> {
        evaluate(expression, &self.functions)?.number()
    }
}

impl<'a> Function<'a> {
    /// What it returns, if it has no other statement.
    pub(crate) fn only_value(&self) -> Option<&Expression<'a>> {
        match &self.body.statements[..] {
            [Statement { kind: StatementKind::Return { value }, .. }] => value.as_ref(),
            _ => None,
        }
    }
}
