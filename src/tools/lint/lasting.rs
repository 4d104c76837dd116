//! The lasting locals of a script or a template of the dialect. An array or a record counts as one.

use super::Context;
use crate::base::name::NameMap;
use crate::compiler::checked::{Local, LocalId, LocalRole, Module, Script, StatementKind, Target, Trigger};
use crate::compiler::syntax::dialect::tree;

/// A script that is written out, or a template.
#[derive(Clone, Copy)]
pub(super) struct Declarer<'a> {
    pub(super) module: &'a Module<'a>,
    pub(super) script: &'a Script<'a>,
    pub(super) written: &'a tree::Block,
    pub(super) is_template: bool,
}

impl<'a> Declarer<'a> {
    /// Those that it declares itself, in order, each with its declaration.
    pub(super) fn locals(self) -> impl Iterator<Item = (LocalId, &'a Local<'a>, &'a tree::Declaration)> {
        let all = self.script.body.locals.iter().enumerate();
        let lasting = all.filter(|(_, local)| local.role == LocalRole::Lasting);
        lasting.zip(self.written.declarations()).map(|((id, local), written)| (LocalId(id), local, written))
    }

    /// The locals that it uses. This goes by the names that the checker met,
    /// so that `len(a)` and an option that is never offered count too.
    pub(super) fn mentioned(self) -> NameMap<'a, ()> {
        let Declarer { module, script, written, .. } = self;
        let mut used = NameMap::default();
        let first = module.references.partition_point(|found| found.span.start < script.name.span.end);
        for found in module.references[first..].iter().take_while(|found| found.span.start < written.end) {
            if found.scope.is_none()
                && matches!(found.target, Target::Member { owner } if owner == script.name.text)
            {
                used.insert(module.source.slice(found.span), ());
            }
        }
        for statement in &script.body.statements {
            if let StatementKind::Handler { trigger: Trigger::Flag(flag), .. } = statement.kind {
                used.insert(script.body.locals[flag.0].name.text, ());
            }
        }
        used
    }

    /// Whether anything outside may set or read `local`. `asks` is given a script and a name, and with no script
    /// means any: another file may make a script of a template. MWScript names the cells, such as `visits_0`.
    pub(super) fn is_reached(
        self,
        local: &Local,
        context: &Context,
        asks: impl Fn(Option<&str>, &str) -> bool,
    ) -> bool {
        let script = if self.is_template { None } else { Some(self.script.name.text) };
        let name = local.name.text;
        asks(script, name)
            || self
                .module
                .types
                .columns(local.ty)
                .iter()
                .any(|column| (0..column.length).any(|cell| asks(script, &column.cell_name(name, cell))))
            || if self.is_template { context.environment.is_open() } else { context.has_unseen_users() }
    }
}
