//! Compiles a script for a debugger: a probe stands before each statement, and after each that can change a variable.

mod marks;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use marks::point_of;
pub(crate) use marks::{Marks, with_mark_of};

use super::checked::{self, Module, Ty, Types};
use super::syntax::dialect::is_in_word;
use super::typed::{Action, Block, Expression, Origin, Place, Statement, Term, Variable};
use super::variables::Describer;
use super::{Analysis, Front, lower};
use crate::base::arithmetic::Operator;
use crate::base::source::{Source, Span};
use crate::base::value::Type;
use crate::runtime::bytecode::debug::{Binding, Column, Constant, DebugInfo, PROBE_PREFIX, Point};

/// `source` is the analysis's own. Gives `None`, and changes nothing, if the script has errors or would grow too large.
pub(crate) fn insert(analysis: &mut Analysis, source: Arc<Source>) -> Option<DebugInfo> {
    if analysis.diagnostics.has_errors() {
        return None;
    }
    let (mut marks, no_types) = (Marks::default(), Types::default());
    let mut constants = Vec::new();
    let types = match &analysis.front {
        Front::Dialect(module) => {
            let script = module.script(analysis.script_name())?;
            analysis.script = lower::marked_script(module, script, &mut marks).ok()?;
            marks.lasting.splice(..0, template_parameters(script, module));
            constants
                .extend(module.constants.iter().filter_map(|(name, value)| constant(*name, value, module)));
            &module.types
        }
        Front::Mwscript(_) => {
            mark_mwscript(&mut analysis.script.body, &mut marks);
            for (first, local) in analysis.script.locals.iter().enumerate() {
                let columns = vec![Column::Locals { ty: local.ty, first }];
                marks.lasting.push(Binding::new(&local.name, Ty::Number(local.ty), columns));
            }
            &no_types
        }
    };
    let mut inserter = Inserter {
        source: analysis.source,
        marks: &marks,
        points: Vec::new(),
        placed: HashSet::new(),
        latest: HashMap::new(),
    };
    inserter.block(&mut analysis.script.body, None);
    let points = inserter.points;

    let mut describer = Describer::new(types);
    let mut describe = |Binding { name, ty, previous, columns, base, terms }| {
        Some(Binding { name, ty: describer.type_of(ty)?, previous, columns, base, terms })
    };
    let lasting = marks.lasting.into_iter().filter_map(&mut describe).collect();
    let constants = constants.into_iter().filter_map(&mut describe).collect();
    let scoped = marks.scoped.into_iter().map(&mut describe).collect::<Option<_>>()?;
    let mut types = describer.variables;
    types.texts = analysis.script.texts.iter().map(ToString::to_string).collect();
    let script = analysis.script_name().to_owned();
    Some(DebugInfo {
        script,
        source,
        points,
        calls: marks.calls,
        lasting,
        scoped,
        constants,
        types,
        task_states: marks.task_states,
    })
}

/// They are the script's first locals. The later ones that stand for constants are the variables of options.
fn template_parameters(script: &checked::Script, module: &Module) -> Vec<Binding<Ty>> {
    let mut parameters = Vec::new();
    for (position, (id, value)) in script.body.substituted.iter().enumerate() {
        if id.0 != position {
            break;
        }
        parameters.extend(constant(script.body.locals[position].name.span.start, value, module));
    }
    parameters
}

/// `name` is where its name starts.
fn constant(name: u32, value: &checked::Expression, module: &Module) -> Option<Binding<Ty>> {
    let whole = checked::evaluate(value, &module.functions)?;
    let columns =
        module.types.columns(value.ty).into_iter().map(|column| constant_column(column.cells_of(&whole)));
    let name = module.source.text()[name as usize..]
        .trim_start_matches('`')
        .split(|character| !is_in_word(character))
        .next()?;
    Some(Binding::new(name, value.ty, columns.collect()))
}

pub(crate) fn constant_column<'c>(cells: impl IntoIterator<Item = &'c checked::Constant<'c>>) -> Column {
    let owned = |cell: &checked::Constant| match cell {
        checked::Constant::Text(text) => Some(Constant::Text((*text).to_owned())),
        other => other.number().map(Constant::Number),
    };
    Column::Constants(cells.into_iter().filter_map(owned).collect())
}

/// Here the typed tree is what the author wrote. A condition is marked itself, so that each test of it is a stop.
fn mark_mwscript(block: &mut Block, marks: &mut Marks) {
    let at = |span: Span| Point { offset: span.start, ..Point::default() };
    for mut statement in std::mem::take(block) {
        if matches!(statement.action, Action::If(..) | Action::While(_)) {
            for condition in statement.expressions_mut() {
                marks.mark(at(condition.span), condition);
            }
        } else {
            block.push(marks.statement(at(statement.span)));
        }
        for inner in statement.blocks_mut() {
            mark_mwscript(inner, marks);
        }
        block.push(statement);
    }
}

/// Turns marks into probes. A mark that lowering has dropped gives no point, so every point is in the code.
struct Inserter<'a, 'm> {
    source: &'a Source,
    marks: &'m Marks,
    points: Vec<Point>,
    /// The marks that have their probe.
    placed: HashSet<usize>,
    /// The last point so far in each call.
    latest: HashMap<Option<usize>, Point>,
}

impl<'a> Inserter<'a, '_> {
    /// `change_after` is the place of the change that comes first after the block.
    fn block(&mut self, block: &mut Block<'a>, change_after: Option<u32>) {
        let mut statements = std::mem::take(block).into_iter().peekable();
        while let Some(mut statement) = statements.next() {
            for expression in statement.expressions_mut() {
                self.expression(expression);
            }
            let (offset, origin) = (statement.span.start, statement.origin);
            // A whole array is stored by many statements, and is one change.
            let next_change = statements.peek().and_then(first_change);
            let is_last_change =
                can_change(&statement) && ![next_change, change_after].contains(&Some(offset));
            for inner in statement.blocks_mut() {
                self.block(inner, next_change.filter(|_| origin == Origin::Generated));
            }
            block.push(statement);
            if is_last_change {
                block.push(self.probe_after(offset, origin));
            }
        }
    }

    fn probe_after(&mut self, offset: u32, origin: Origin) -> Statement<'a> {
        let call = match origin {
            Origin::Inlined { call } => self.marks.shown_calls.get(call as usize).copied().flatten(),
            Origin::Written | Origin::Generated => None,
        };
        let before = self.latest.get(&call).copied().unwrap_or_default();
        let probe = self.probe(Point { offset, call, is_after_statement: true, ..before }, Type::Long);
        Statement { span: probe.span, action: Action::Discard(probe), origin: Origin::Generated }
    }

    /// Lowering copies spans, so a mark can be on several expressions. The first of them gets the probe.
    fn expression(&mut self, expression: &mut Expression<'a>) {
        let marked =
            std::iter::successors(point_of(expression.span), |&point| self.marks.inner_points[point]);
        let new = Vec::from_iter(marked.filter(|&point| self.placed.insert(point)));
        let ty = expression.kind.widest_type();
        let probes = Vec::from_iter(new.into_iter().map(|point| self.probe(self.marks.points[point], ty)));
        for part in expression.parts_mut() {
            self.expression(part);
        }
        // A probe gives 1, and multiplying by that changes no number.
        for probe in probes.into_iter().rev() {
            let value = expression.take();
            *expression = Expression { span: value.span, ..probe.with(Operator::Multiply, value) };
        }
    }

    fn probe(&mut self, point: Point, ty: Type) -> Expression<'a> {
        let name = self.source.intern(format!("{PROBE_PREFIX}{}", self.points.len()));
        self.points.push(Point { line: self.source.line_at(point.offset), ..point });
        self.latest.insert(point.call, point);
        Variable { ty, place: Place::Global(name) }.load(Span { start: point.offset, end: point.offset })
    }
}

/// The place of the change that a statement starts with. Each field's initial values are under a generated `if`.
fn first_change(statement: &Statement) -> Option<u32> {
    let first = match statement.blocks().next() {
        Some(block) if statement.origin == Origin::Generated => block.first()?,
        _ => statement,
    };
    can_change(first).then_some(first.span.start)
}

fn can_change(statement: &Statement) -> bool {
    let is_call = matches!(&statement.action, Action::Discard(value) if matches!(value.term, Term::Call(_)));
    let is_change = matches!(statement.action, Action::Set(..) | Action::SetElement(..) | Action::Call(_));
    statement.origin != Origin::Generated && (is_call || is_change)
}
