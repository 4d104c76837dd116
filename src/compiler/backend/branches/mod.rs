//! For the targets that have no arrays and no text values: each index and each chosen text becomes a tree of `if`s.

mod elements;
mod texts;

use super::added_locals::AddedLocals;
use super::too_large;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::limits;
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::environment::Environment;
use crate::compiler::typed::{
    Action, Argument, Block, Branch, Expression, Origin, Script, Statement, Term, Text, Variable, walk,
};
use crate::compiler::{Analysis, Front};

/// The same script without elements, bounds and chosen texts, or `None` if it cannot have any.
pub(super) fn expand<'a>(analysis: &Analysis<'a>) -> Result<Option<Analysis<'a>>, Box<Diagnostic>> {
    let Front::Dialect(module) = &analysis.front else { return Ok(None) };
    refuse_made_texts(&analysis.script.body)?;
    let mut expander = Expander::new(analysis);
    let body = expander.block(analysis.script.body.clone());
    if let Some(span) = expander.excess {
        let message = format!(
            "this target has no arrays and no text values, and the script would need more than {} branches for them",
            limits::BRANCHES
        );
        let hint = "each index and each text that varies is a branch for every value that it can have, and those \
                    in one call or message multiply; use smaller arrays, or fewer such texts at once";
        return Err(Box::new(
            too_large(span, message).with_label("the limit is reached here").with_hint(hint),
        ));
    }
    let (calls, texts) = (analysis.script.calls.clone(), analysis.script.texts.clone());
    let script = Script { locals: expander.locals.finish(), body, calls, texts, ..Script::default() };
    let (front, diagnostics) = (Front::Dialect(module.clone()), Default::default());
    Ok(Some(Analysis { front, script, diagnostics, ..*analysis }))
}

fn refuse_made_texts(body: &Block) -> Result<(), Box<Diagnostic>> {
    let mut first = None;
    walk::expressions(body, &mut |value| {
        if matches!(&value.term, Term::Compose(_))
            || matches!(&value.term, Term::Call(call) if call.function.gives_text())
        {
            first.get_or_insert(value.span);
        }
    });
    let Some(span) = first else { return Ok(()) };
    let made = codes::UNSUPPORTED_BY_TARGET.at(span, "this target cannot make a text while it runs");
    Err(Box::new(made.with_hint("only bytecode can; put the values in a message instead")))
}

/// The text of a script that has been through [`expand`].
pub(super) fn known<'a>(text: &Text<'a>) -> &'a str {
    text.known().expect("chosen texts have been expanded")
}

/// For the `match` arms of the nodes that [`expand`] removes.
pub(super) fn expanded() -> ! {
    unreachable!("elements and bounds have been expanded")
}

struct Expander<'e, 'a> {
    analysis: &'e Analysis<'a>,
    locals: AddedLocals<'a>,
    names: UnusedNames<'a>,
    /// By cause, a local that stays 0.
    zeros: NameMap<'static, Variable<'a>>,
    /// Those of the statement that is being expanded.
    span: Span,
    origin: Origin,
    /// How many have been made.
    branches: usize,
    depth: usize,
    /// Where a limit was reached.
    excess: Option<Span>,
}

impl<'e, 'a> Expander<'e, 'a> {
    fn new(analysis: &'e Analysis<'a>) -> Self {
        let taken = analysis.script.locals.iter().map(|local| (local.name.clone(), ())).collect();
        Expander {
            analysis,
            locals: AddedLocals::after(&analysis.script),
            names: UnusedNames { environment: analysis.environment, taken },
            zeros: NameMap::default(),
            span: Span::default(),
            origin: Origin::Written,
            branches: 0,
            depth: 0,
            excess: None,
        }
    }

    fn spare(&mut self, ty: Type) -> Variable<'a> {
        self.locals.temporary(ty, || self.names.make(&format!("spare_{ty}")))
    }

    fn statement(&self, action: Action<'a>) -> Statement<'a> {
        Statement { action, span: self.span, origin: self.origin }
    }

    /// A division by zero, in which the game's log shows the cause as a name.
    fn fault(&mut self, cause: &'static str) -> Statement<'a> {
        let zero = self
            .zeros
            .get(cause)
            .cloned()
            .unwrap_or_else(|| self.locals.add(self.names.make(cause), Type::Short));
        self.zeros.insert(cause, zero.clone());
        self.statement(
            zero.set_to(Expression::int(1, self.span).with(Operator::Divide, zero.load(self.span))),
        )
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        let (outer, mut out) = ((self.span, self.origin), Vec::with_capacity(block.len()));
        self.depth += 1;
        for Statement { action, span, origin } in block {
            (self.span, self.origin) = (span, origin);
            self.locals.release_temporaries();
            if self.depth > limits::BLOCK_DEPTH + 1 {
                self.excess.get_or_insert(span);
            }
            if self.excess.is_none() {
                self.action(action, &mut out);
            }
        }
        self.depth -= 1;
        (self.span, self.origin) = outer;
        out
    }

    fn action(&mut self, action: Action<'a>, out: &mut Block<'a>) {
        let action = match action {
            Action::Set(variable, Expression { term: Term::Element(element), .. }) => {
                return self.load_element(*element, &variable, out);
            }
            Action::Set(variable, value) => Action::Set(variable, self.expression(value, out)),
            Action::SetElement(element, value) => return self.store_element(*element, value, out),
            Action::If(branches, otherwise) => return self.branches(branches, otherwise, out),
            Action::While(Branch { condition, body }) => {
                let mut needed = Vec::new();
                let condition = self.expression(condition, &mut needed);
                let mut body = self.block(body);
                body.extend(needed.iter().cloned());
                out.extend(needed);
                Action::While(Branch { condition, body })
            }
            Action::Return => Action::Return,
            Action::Call(_)
            | Action::Message(_)
            | Action::Discard(Expression { term: Term::Call(_), .. }) => {
                return self.with_known_texts(action, out);
            }
            Action::Discard(value) => Action::Discard(self.expression(value, out)),
        };
        out.push(self.statement(action));
    }

    fn branches(&mut self, branches: Vec<Branch<'a>>, mut otherwise: Block<'a>, out: &mut Block<'a>) {
        let (mut done, mut rest) = (Vec::new(), branches.into_iter());
        while let Some(branch) = rest.next() {
            if !done.is_empty() && needs_statements(&branch.condition) {
                // Those must not run before the earlier conditions have failed.
                let later = Action::If(std::iter::once(branch).chain(rest).collect(), otherwise);
                otherwise = vec![self.statement(later)];
                break;
            }
            let condition = self.expression(branch.condition, out);
            done.push(Branch { condition, body: self.block(branch.body) });
        }
        let otherwise = self.block(otherwise);
        out.push(self.statement(Action::If(done, otherwise)));
    }

    fn expression(&mut self, mut value: Expression<'a>, out: &mut Block<'a>) -> Expression<'a> {
        if !needs_statements(&value) {
            return value;
        }
        let (kind, span) = (value.kind, value.span);
        match value.term {
            Term::Bounded(index, limit, _) => return self.checked_index(*index, limit, out),
            Term::Element(element) => {
                let result = self.spare(element.ty);
                self.load_element(*element, &result, out);
                return result.load(span);
            }
            Term::Call(_) => {
                let result = self.spare(kind.widest_type());
                self.with_known_texts(Action::Set(result.clone(), value), out);
                return result.load(span);
            }
            Term::Arithmetic(_, ref mut operands) | Term::Compare(_, ref mut operands) => {
                let [left, right] = &mut **operands;
                *left = self.expression(left.take(), out);
                if needs_statements(right) && (left.has_effect() || left.reads_shared_variable()) {
                    *left = self.constant_or_local(left.take(), out);
                }
                *right = self.expression(right.take(), out);
            }
            _ => {
                for operand in value.parts_mut() {
                    *operand = self.expression(operand.take(), out);
                }
            }
        }
        value
    }

    /// The value in a form that can be read many times.
    fn constant_or_local(&mut self, value: Expression<'a>, out: &mut Block<'a>) -> Expression<'a> {
        let value = self.expression(value, out);
        if value.is_constant_or_local() {
            return value;
        }
        let (spare, span) = (self.spare(value.kind.widest_type()), value.span);
        out.push(self.statement(spare.set_to(value)));
        spare.load(span)
    }

    /// Runs the leaf of the one among `keys`, which are in order, that `value` is.
    fn tree(
        &mut self,
        value: &Expression<'a>,
        keys: &[u32],
        leaf: &mut dyn FnMut(&mut Self, u32) -> Block<'a>,
    ) -> Block<'a> {
        /// A chain of this many reads better than a tree.
        const CHAIN: usize = 4;
        let test = |comparison, key: u32| value.clone().compared_to(comparison, key as i32);
        if self.branches > limits::BRANCHES {
            self.excess.get_or_insert(self.span);
            return Vec::new();
        }
        if keys.len() > CHAIN {
            let (low, high) = keys.split_at(keys.len() / 2);
            let branch =
                Branch { condition: test(Comparison::Less, high[0]), body: self.tree(value, low, leaf) };
            let otherwise = self.tree(value, high, leaf);
            return vec![self.statement(Action::If(vec![branch], otherwise))];
        }
        let Some((&last, others)) = keys.split_last() else { return Vec::new() };
        self.branches += keys.len();
        let branches = others
            .iter()
            .map(|&key| Branch { condition: test(Comparison::Equal, key), body: leaf(self, key) });
        let (branches, otherwise) = (Vec::from_iter(branches), leaf(self, last));
        if branches.is_empty() { otherwise } else { vec![self.statement(Action::If(branches, otherwise))] }
    }
}

/// Makes names that neither the script nor its environment has.
struct UnusedNames<'a> {
    environment: &'a Environment,
    taken: NameMap<'a, ()>,
}

impl UnusedNames<'_> {
    fn make(&mut self, stem: &str) -> String {
        let is_free = |name: &String| !self.taken.contains(name) && !self.environment.has_name(name);
        let name = (1..).map(|number| format!("{stem}_{number}")).find(is_free).unwrap_or_default();
        self.taken.insert(name.clone(), ());
        name
    }
}

fn needs_statements(value: &Expression) -> bool {
    value.any(&|part| match &part.term {
        Term::Element(_) | Term::Bounded(..) => true,
        Term::Call(call) => {
            let is_chosen = |argument: &Argument| argument.number().is_none() && argument.text().is_none();
            call.reference.as_ref().is_some_and(|id| id.known().is_none())
                || call.arguments.iter().any(is_chosen)
        }
        _ => false,
    })
}
