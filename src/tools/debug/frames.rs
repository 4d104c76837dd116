//! The stack of a stopped world, and the variables that each of its frames sees.

use std::sync::Arc;

use super::variable::BindingId;
use super::{Session, Variable};
use crate::base::source::{Source, Span};
use crate::game::world::Observer;
use crate::runtime::bytecode::debug::Point;

/// An inlined function, a script, a dialogue result, or the test step or the game's frame that runs those.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(crate) name: String,
    pub(crate) place: Option<Place>,
}

#[derive(Clone)]
pub(crate) struct Place {
    /// The name of its source, which is a file's path unless it is in a plugin.
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) column: usize,
    /// That line, without its indentation.
    pub(crate) text: String,
    /// For an editor, which cannot open what is in a plugin.
    pub(crate) source: Option<Arc<Source>>,
}

impl Place {
    fn new(source: &Source, offset: u32) -> Place {
        let text = source.slice(source.line_around(offset));
        let column = 1 + text.chars().take_while(|character| matches!(character, ' ' | '\t')).count();
        let (file, line) = (source.name_at(offset).to_owned(), source.line_at(offset));
        Place { file, line, column, text: text.trim().to_owned(), source: None }
    }
}

impl Frame {
    pub(super) fn of_test_step(source: &Source, span: Span) -> Frame {
        Frame { name: "the test".to_owned(), place: Some(Place::new(source, span.start)) }
    }

    pub(super) fn of_game(number: u64) -> Frame {
        Frame { name: format!("frame {number} of the game"), place: None }
    }
}

/// A group of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those of the frame's blocks, with a function's parameters or a script's lasting variables. A dialogue
    /// result has those of its speaker's script.
    Locals,
    /// From inside a function, the lasting variables of the script.
    Script,
    Globals,
    /// The state of the object that the script is about.
    Object,
}

/// A value as a front end shows it.
#[derive(Default)]
pub(crate) struct Shown {
    pub(crate) name: String,
    pub(crate) value: String,
    pub(crate) type_name: Option<String>,
    /// The expression that reads it and sets it. The state of an object has none.
    pub(crate) path: Option<String>,
    /// What [`Session::watch`] takes, if it can be watched.
    pub(crate) watch_name: Option<String>,
    /// Only for an array or a record.
    pub(crate) whole: Option<Variable>,
}

impl<O: Observer> Session<'_, '_, O> {
    /// The innermost first.
    pub(crate) fn frames(&self) -> Vec<Frame> {
        let mut frames = Vec::new();
        for run in self.world.active_runs().iter().rev() {
            for point in run.info.callers(run.point) {
                let copy = run.copy.and_then(|copy| self.world.copy_of_script(copy));
                let name = match (point.call, copy.map(|copy| copy.owner)) {
                    (Some(call), _) => run.info.calls[call].function.clone(),
                    (None, Some(Some(object))) => format!("{} on {object}", run.info.script),
                    (None, Some(None)) => run.info.script.clone(),
                    (None, None) => format!("the result of \"{}\"", run.info.script),
                };
                let place = Place {
                    source: Some(Arc::clone(&run.info.source)),
                    ..Place::new(&run.info.source, point.offset)
                };
                frames.push(Frame { name, place: Some(place) });
            }
        }
        frames.extend(self.debugger.outermost.clone());
        frames
    }

    /// The run and the point of the frame at a position in [`Session::frames`].
    pub(super) fn run_of(&self, frame: Option<usize>) -> Option<(usize, Point)> {
        let runs = self.world.active_runs().iter().enumerate().rev();
        runs.flat_map(|(position, run)| run.info.callers(run.point).map(move |point| (position, point)))
            .nth(frame?)
    }

    pub(crate) fn scopes(&self, frame: usize) -> Vec<Scope> {
        let Some((run, point)) = self.run_of(Some(frame)) else { return vec![Scope::Globals] };
        let mut scopes = vec![Scope::Locals];
        if point.call.is_some() {
            scopes.push(Scope::Script);
        }
        scopes.push(Scope::Globals);
        if !self.world.describe_object_of(run).is_empty() {
            scopes.push(Scope::Object);
        }
        scopes
    }

    /// The frame in which the paths of a scope's variables mean those variables, and are not hidden by others.
    pub(crate) fn frame_for(&self, frame: usize, scope: Scope) -> Option<usize> {
        match scope {
            Scope::Globals | Scope::Object => None,
            Scope::Locals => Some(frame),
            Scope::Script => (frame..)
                .find(|&outer| self.run_of(Some(outer)).is_none_or(|(_, point)| point.call.is_none())),
        }
    }

    pub(crate) fn variables(&self, frame: usize, scope: Scope) -> Vec<Shown> {
        let variables = match (scope, self.run_of(Some(frame))) {
            (Scope::Globals, _) => return self.globals(),
            (_, None) => Vec::new(),
            (Scope::Object, Some((run, _))) => {
                let facts = self.world.describe_object_of(run).into_iter();
                return facts.map(|(name, value)| Shown { name, value, ..Shown::default() }).collect();
            }
            (Scope::Locals, Some((run, point))) if point.call.is_some() => self.in_scope(run, point),
            (Scope::Locals, Some((run, point))) => [self.lasting(run), self.in_scope(run, point)].concat(),
            (Scope::Script, Some((run, _))) => self.lasting(run),
        };
        variables.into_iter().map(|variable| self.shown(variable)).collect()
    }

    /// The elements or the fields of `whole`.
    pub(crate) fn parts(&self, whole: &Variable) -> Vec<Shown> {
        whole.parts().map(|part| self.shown(part)).collect()
    }

    pub(super) fn shown(&self, variable: Variable) -> Shown {
        let watch_name = variable
            .is_lasting()
            .then(|| format!("\"{}\"#{}.{}", variable.info.script, variable.copy, variable.path));
        Shown {
            name: variable.name.clone(),
            value: variable.show(self.world),
            type_name: Some(variable.type_name()),
            path: Some(variable.path.clone()),
            watch_name,
            whole: variable.has_parts().then_some(variable),
        }
    }

    fn globals(&self) -> Vec<Shown> {
        let declared = self.console.environment.global_names();
        let assumed = self.world.variables().map(|(name, _)| name);
        let assumed =
            assumed.filter(|name| !name.contains('.') && self.console.environment.global(name).is_none());
        // The compiler adds the globals whose names start like this.
        let names = declared.chain(assumed).filter(|name| !name.starts_with("scrib_"));
        let mut globals = Vec::from_iter(names.filter_map(|name| self.global(name)));
        globals.sort_by_key(|global| global.name.to_ascii_lowercase());
        globals
    }

    pub(super) fn global(&self, name: &str) -> Option<Shown> {
        let value = self.console.show_global(name, self.world.global_value(name)?);
        let type_name = self.console.type_of_global(name);
        let (path, watch_name) = (Some(name.to_owned()), Some(name.to_owned()));
        Some(Shown { name: name.to_owned(), value, type_name, path, watch_name, whole: None })
    }

    /// The variable or the constant that a frame knows by `name`, unless that is a global.
    pub(super) fn variable_named(&self, name: &str, frame: Option<usize>) -> Option<Variable> {
        let (run, point) = self.run_of(frame)?;
        let (copy, info) = self.world.copy_seen_by(run)?;
        let constant = || {
            let position =
                info.constants.iter().position(|constant| constant.name.eq_ignore_ascii_case(name))?;
            Some(Variable::new(info, BindingId::Constant(position), copy, self.world))
        };
        let scoped =
            self.in_scope(run, point).into_iter().find(|variable| variable.name.eq_ignore_ascii_case(name));
        scoped.or_else(|| Variable::lasting(info, name, copy, self.world)).or_else(constant)
    }

    /// The variables of the blocks around a point, in order of declaration.
    fn in_scope(&self, run: usize, point: Point) -> Vec<Variable> {
        let Some((copy, info)) = self.world.copy_seen_by(run) else { return Vec::new() };
        let mut variables = Vec::<Variable>::new();
        for position in std::iter::successors(point.scope, |&position| info.scoped[position].previous) {
            if !variables.iter().any(|inner| inner.name.eq_ignore_ascii_case(&info.scoped[position].name)) {
                variables.push(Variable::new(info, BindingId::Scoped(position), copy, self.world));
            }
        }
        variables.reverse();
        variables
    }

    fn lasting(&self, run: usize) -> Vec<Variable> {
        self.world
            .copy_seen_by(run)
            .map_or(Vec::new(), |(copy, info)| Variable::all_of(info, copy, self.world))
    }
}
