//! What a name stands for: a local or a parameter, else a constant, else a global.

use rustc_hash::FxHashMap;

use super::{Checker, Findings};
use crate::base::diagnostic::codes;
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::compiler::checked::{
    Body, Expression, ExpressionKind, Local, LocalId, LocalRole, Place, Target, Ty,
};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::tree::{Item, Word};
use crate::compiler::syntax::dialect::{BUILT_IN, closing_word_of, declared_twice, habits};
use crate::compiler::typed;

/// How many items are looked at for a hint, which is wanted for each unknown name.
const SEARCHED: usize = 100;

/// One script, function or declaration that is being checked. A function does not see its caller's names.
pub(super) struct Frame<'a> {
    /// The part of the source that the code is in.
    pub(super) file: usize,
    pub(super) owner: Owner<'a>,
    /// A name is written down once, though its function may be checked more often.
    pub(super) notes_references: bool,
    names: NameMap<'a, LocalId>,
    /// The same names, the innermost last.
    order: Vec<&'a str>,
    /// The locals whose values are known, and are put in their place.
    pub(super) known: FxHashMap<LocalId, Expression<'a>>,
    /// The locals that the game sets for the script's handlers.
    pub(super) flags: Vec<(&'a str, LocalId)>,
    /// Where each name of a `once` is written.
    pub(super) once_names: NameMap<'a, Span>,
    /// By name, the positions of these two kinds among the body's entries.
    pub(super) exports: NameMap<'a, usize>,
    pub(super) sent_events: NameMap<'a, usize>,
    /// What a `return` gives here.
    pub(super) result: Option<Ty>,
    /// What `number` and `any` stand for, in a function that has such a parameter.
    pub(super) number: Option<Ty>,
    pub(super) any: Option<Ty>,
    /// In a function, the first call of this instance.
    pub(super) first_call: Option<Span>,
    /// Whether a constant condition rules this code out. An index there may be out of range.
    pub(super) is_ruled_out: bool,
    pub(super) open_loops: usize,
    pub(super) depth: usize,
    pub(super) is_too_deep: bool,
    pub(super) body: Body<'a>,
    pub(super) findings: Findings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner<'a> {
    Script(&'a str),
    Function,
    /// A constant, or a global with its initial value.
    Declaration,
}

impl<'a> Frame<'a> {
    pub(super) fn new(file: usize, owner: Owner<'a>) -> Self {
        Frame {
            file,
            owner,
            notes_references: file == 0,
            names: NameMap::default(),
            order: Vec::new(),
            known: FxHashMap::default(),
            flags: Vec::new(),
            once_names: NameMap::default(),
            exports: NameMap::default(),
            sent_events: NameMap::default(),
            result: None,
            number: None,
            any: None,
            first_call: None,
            is_ruled_out: false,
            open_loops: 0,
            depth: 0,
            is_too_deep: false,
            body: Body::default(),
            findings: Findings::default(),
        }
    }

    pub(super) fn local(&self, id: LocalId) -> Local<'a> {
        self.body.locals[id.0]
    }

    pub(super) fn local_named(&self, name: &str) -> Option<LocalId> {
        self.names.get(name).copied()
    }

    /// Adds a local that the code cannot name.
    pub(super) fn add_local(&mut self, name: Name<'a>, ty: Ty, role: LocalRole) -> LocalId {
        let can_change = matches!(role, LocalRole::Lasting | LocalRole::Block);
        self.body.locals.push(Local { name, ty, role, can_change });
        LocalId(self.body.locals.len() - 1)
    }
}

impl<'a> Checker<'a, '_> {
    /// Does `work`, and then forgets the names that it declared.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.order.len();
        let done = work(self);
        for name in self.frame.order.drain(outer..) {
            self.frame.names.remove(name);
        }
        done
    }

    /// `scope` is where the name can be used.
    pub(super) fn declare_local(&mut self, name: Word, ty: Ty, role: LocalRole, scope: Span) -> LocalId {
        let name = self.read(name);
        let id = self.frame.add_local(name, ty, role);
        self.note_with_scope(name, self.target_of(id), Some(scope));
        if let Some(&first) = self.frame.names.get(name.text) {
            self.report(declared_twice(name, self.frame.local(first).name.span));
            return id;
        }
        self.check_hides_nothing(name, role);
        self.frame.names.insert(name.text, id);
        self.frame.order.push(name.text);
        id
    }

    /// Declares a name that stands for `value`.
    pub(super) fn declare_known(&mut self, name: Word, value: Expression<'a>, scope: Span) {
        let id = self.declare_local(name, value.ty, LocalRole::Substituted, scope);
        self.frame.body.substituted.push((id, value.clone()));
        self.frame.known.insert(id, value);
    }

    fn check_hides_nothing(&mut self, name: Name<'a>, role: LocalRole) {
        let is_taken_in_game = || {
            self.environment.is_morrowind() && self.environment.functions().named(name.text).is_some()
                || self.environment.global(name.text).is_some()
        };
        if let Some(Item::Constant(constant)) = self.parsed.definition(self.frame.file, name.text)
            && self.source.part_at(constant.name.span.start) == self.frame.file
        {
            let twice = declared_twice(name, constant.name.span);
            self.report(twice.with_hint("names ignore case, so this would hide the constant"));
        } else if role == LocalRole::Lasting && is_taken_in_game() && !self.is_in_backticks(name) {
            // It keeps its name in MWScript, where it would hide the other from inlined functions too.
            let message = format!("`{}` is a global or an engine function", name.text);
            self.report(
                codes::MISUSED_NAME.at(name.span, message).with_label("a local cannot have this name"),
            );
        }
    }

    fn is_in_backticks(&self, name: Name) -> bool {
        self.source.slice(name.span).starts_with('`')
    }

    fn target_of(&self, id: LocalId) -> Target<'a> {
        let local = self.frame.local(id);
        match self.frame.owner {
            Owner::Script(owner) if local.role == LocalRole::Lasting => Target::Member { owner },
            _ => Target::Local { declared_at: local.name.span },
        }
    }

    /// The value that a name has, if it is a variable or a constant, and what it stands for.
    pub(super) fn look_up(&mut self, name: Name<'a>) -> Option<(Expression<'a>, Target<'a>)> {
        if name.is_quoted() && !self.is_in_backticks(name) {
            return None;
        }
        let load = |place, ty| Expression { kind: ExpressionKind::Load(place), ty, span: name.span };
        if let Some(&id) = self.frame.names.get(name.text) {
            let value = match self.frame.known.get(&id) {
                Some(known) => Expression { span: name.span, ..known.clone() },
                None => load(Place::Local(id), self.frame.local(id).ty),
            };
            return Some((value, self.target_of(id)));
        }
        match self.parsed.definition(self.frame.file, name.text) {
            Some(Item::Constant(constant)) => {
                let value = Expression { span: name.span, ..self.constant(constant) };
                Some((value, Target::Definition { declared_at: constant.name.span }))
            }
            Some(_) => None,
            None => {
                let ty = self.environment.global(name.text)?.ty;
                let global = typed::Variable { ty, place: typed::Place::Global(name.text) };
                let declared = self.parsed.global(name.text).map(|global| self.global_type(global));
                let declared = declared
                    .or_else(|| Some(self.types.handle(self.environment.handle_in_global(name.text)?)));
                let ty =
                    declared.filter(|ty| matches!(ty, Ty::Enum(_) | Ty::Handle(_))).unwrap_or(Ty::Number(ty));
                Some((load(Place::Shared(global), ty), Target::Global))
            }
        }
    }

    /// `what` is the kind of thing that was looked for.
    pub(super) fn report_unknown(&mut self, name: Name<'a>, what: &str) {
        let (environment, parsed, file) = (self.environment, self.parsed, self.frame.file);
        if parsed.may_have_lost(file, name.text) {
            return;
        }
        let message = format!("there is no {what} `{}`", name.text);
        let unknown = codes::MISUSED_NAME.at(name.span, message).with_label("unknown name");
        // Some hints take a search of the whole script.
        let diagnostic = if self.frame.findings.diagnostics.drops_errors() {
            unknown
        } else if let Some(module) = built_in_module_with(name.text) {
            unknown.with_hint(format!("add `import {module}`"))
        } else if let Some(owner) = self.enum_with_value(name.text) {
            let full = format!("{owner}.{}", name.text);
            unknown.with_hint(format!("outside a `case`, write `{full}`")).with_suggestion(name.span, full)
        } else if self.is_exported(name.text) {
            unknown.with_hint(
                "only the game calls an `export func`; move what they share into an ordinary function",
            )
        } else if let Some(hint) = habits::hint_for_name(name.text) {
            unknown.with_hint(hint)
        } else if let Some(closing) = closing_word_of(name.text) {
            unknown.with_hint(format!("if this starts a block, end that with `{closing}`"))
        } else if matches!(self.frame.owner, Owner::Function) && self.is_local_of_a_script(name.text) {
            unknown.with_hint("a function does not see the script's locals; pass it as an argument")
        } else {
            let own = self.frame.names.names().chain(parsed.names(file));
            let known = own.chain(environment.global_names()).chain(environment.functions().names());
            let similar = self.ids.nearest(name.text, known);
            let hint = if environment.is_morrowind() {
                "declare it; a master's global is declared with `extern`"
            } else {
                "declare it; what the game offers is declared in a .decl file"
            };
            unknown.with_hint(hint).suggesting(similar)
        };
        self.report(diagnostic);
    }

    fn enum_with_value(&self, value: &str) -> Option<&'a str> {
        for name in self.parsed.type_names(self.frame.file).take(SEARCHED) {
            if let Some(Item::Enum(declared)) = self.parsed.type_named(self.frame.file, name)
                && declared
                    .values
                    .iter()
                    .take(SEARCHED)
                    .any(|it| self.read(*it).text.eq_ignore_ascii_case(value))
            {
                return Some(self.read(declared.name).text);
            }
        }
        None
    }

    fn is_local_of_a_script(&self, name: &str) -> bool {
        let mut scripts = self.parsed.own_scripts().take(SEARCHED);
        scripts.any(|script| {
            self.environment.script(self.read(script.name).text).is_some_and(|locals| locals.contains(name))
        })
    }
}

fn built_in_module_with(name: &str) -> Option<&'static str> {
    let defines = |line: &str| {
        let mut words = line.split([' ', '(']);
        matches!(words.next(), Some("func" | "const"))
            && words.next().is_some_and(|word| word.eq_ignore_ascii_case(name))
    };
    BUILT_IN.iter().find(|(_, text)| text.lines().any(defines)).map(|&(module, _)| module)
}
