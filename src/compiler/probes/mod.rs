//! Compiles a script for a debugger: a probe stands before each statement, and after each that can change a variable.

mod marks;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(crate) use marks::Marks;
use marks::point_of;

use super::checked::{Ty, Types};
use super::typed::{Action, Block, Expression, Origin, Place, Statement, Term, Variable};
use super::variables::Describer;
use super::{Analysis, Front, lower};
use crate::base::arithmetic::Operator;
use crate::base::source::{Source, Span};
use crate::base::value::Type;
use crate::runtime::bytecode::debug::{Binding, Column, DebugInfo, PROBE_PREFIX, Point};

/// `source` is the analysis's own. Gives `None`, and changes nothing, if the script has errors or would grow too large.
pub(crate) fn insert(analysis: &mut Analysis, source: Arc<Source>) -> Option<DebugInfo> {
    if analysis.diagnostics.has_errors() {
        return None;
    }
    let (mut marks, no_types) = (Marks::default(), Types::default());
    let types = match &analysis.front {
        Front::Dialect(module) => {
            let script = module.script(analysis.script_name())?;
            analysis.script = lower::marked_script(module, script, &mut marks).ok()?;
            &module.types
        }
        Front::Mwscript(_) => {
            mark_mwscript(&mut analysis.script.body, &mut marks);
            for (first, local) in analysis.script.locals.iter().enumerate() {
                marks.lasting.push(Binding {
                    name: local.name.to_string(),
                    ty: Ty::Number(local.ty),
                    previous: None,
                    columns: vec![Column::Locals { ty: local.ty, first }],
                    base: 0,
                    terms: Vec::new(),
                });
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
    inserter.block(&mut analysis.script.body);
    let points = inserter.points;

    let mut describer = Describer::new(types);
    let mut describe = |Binding { name, ty, previous, columns, base, terms }| {
        Some(Binding { name, ty: describer.type_of(ty)?, previous, columns, base, terms })
    };
    let lasting = marks.lasting.into_iter().filter_map(&mut describe).collect();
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
        types,
        task_states: marks.task_states,
    })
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
    fn block(&mut self, block: &mut Block<'a>) {
        let mut statements = std::mem::take(block).into_iter().peekable();
        while let Some(mut statement) = statements.next() {
            for expression in statement.expressions_mut() {
                self.expression(expression);
            }
            let (offset, origin) = (statement.span.start, statement.origin);
            // A whole array is stored by many statements, and is one change.
            let goes_on = statements.peek().is_some_and(|next| next.span.start == offset && can_change(next));
            let is_last_change = can_change(&statement) && !goes_on;
            for inner in statement.blocks_mut() {
                self.block(inner);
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
            let value = std::mem::replace(expression, Expression::int(0, probe.span));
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

fn can_change(statement: &Statement) -> bool {
    let is_call = matches!(&statement.action, Action::Discard(value) if matches!(value.term, Term::Call(_)));
    let is_change = matches!(statement.action, Action::Set(..) | Action::SetElement(..) | Action::Call(_));
    statement.origin != Origin::Generated && (is_call || is_change)
}
