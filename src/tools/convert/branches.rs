//! `if` statements, which become shorter with `and`, `elseif` and `match` where those mean the same.

use std::collections::{HashMap, HashSet};

use super::script::Writer;
use crate::base::arithmetic::Comparison;
use crate::base::source::Span;
use crate::base::value::{Kind, Value};
use crate::compiler::optimize::evaluate;
use crate::compiler::syntax::mwscript::tree;
use crate::compiler::typed::{Action, Block, Expression, Place, Statement, Term, Variable};
use crate::compiler::{Analysis, Front};
use crate::runtime::bytecode::Scope;

/// Conditions that would make a line longer than this get a line each.
const LINE_WIDTH: usize = 100;
/// What the formatter will add for each level.
const INDENT_WIDTH: usize = 4;
/// A shorter chain reads as well with `elseif`.
const FEWEST_CASES: usize = 3;

/// An `if` with those that are merged into it.
struct Chain<'t, 'a> {
    arms: Vec<Arm<'t, 'a>>,
    /// The `else` and its block.
    otherwise: Option<(Span, &'t Block<'a>)>,
    /// From the first `endif` to the last.
    closing: Span,
}

struct Arm<'t, 'a> {
    /// Where its first line is.
    start: Span,
    /// All of them must hold.
    conditions: Vec<&'t Expression<'a>>,
    body: &'t Block<'a>,
}

/// The `else` of each `if` that has one, by the offset of the `if`.
pub(super) fn else_keywords(analysis: &Analysis) -> HashMap<u32, Span> {
    let mut keywords = HashMap::new();
    let Front::Mwscript(script) = &analysis.front else { return keywords };
    let tree::Nodes { statements, branches, .. } = &script.nodes;
    let mut pending = Vec::from_iter(statements.iter(&script.body));
    while let Some(statement) = pending.pop() {
        match &statement.action {
            tree::Action::If(written) => {
                if let Some(otherwise) = branches.iter(written).find(|branch| branch.condition.is_none()) {
                    keywords.insert(statement.span.start, otherwise.keyword);
                }
                pending.extend(branches.iter(written).flat_map(|branch| statements.iter(&branch.body)));
            }
            tree::Action::While { body, .. } => pending.extend(statements.iter(body)),
            _ => {}
        }
    }
    keywords
}

/// A place in the `endif` or `endwhile` of a statement.
pub(super) fn closing_keyword(statement: &Statement) -> Span {
    Span { start: statement.span.end - 1, end: statement.span.end }
}

impl Writer<'_> {
    pub(super) fn branches(&mut self, statement: &Statement) {
        let mut chain = self.chain(statement);
        self.merge_elseifs(&mut chain);
        let cases = cases_of(&chain);
        if let Some((subject, _)) = cases {
            let (start, subject) = (chain.arms[0].start, self.variable(subject, statement.span));
            self.page.catch_up(start);
            self.page.add(start, format!("match {subject}"));
        } else {
            self.merge_conditions(&mut chain);
        }
        for (position, arm) in chain.arms.iter().enumerate() {
            match &cases {
                Some((_, numbers)) => {
                    let line = arm.start.to(arm.conditions[0].span);
                    self.page.write(line, format!("case {}", numbers[position]));
                }
                None => self.header(if position == 0 { "if" } else { "elseif" }, arm),
            }
            self.block(arm.body);
        }
        if let Some((keyword, body)) = chain.otherwise {
            self.page.write(keyword, "else".to_owned());
            self.block(body);
        }
        self.page.write(chain.closing, if cases.is_some() { "endmatch" } else { "endif" }.to_owned());
    }

    fn chain<'t, 'a>(&self, statement: &'t Statement<'a>) -> Chain<'t, 'a> {
        let Action::If(branches, otherwise) = &statement.action else { unreachable!("it is an `if`") };
        let arms = branches.iter().map(|branch| Arm {
            start: branch.condition.span,
            conditions: vec![&branch.condition],
            body: &branch.body,
        });
        Chain {
            arms: arms.collect(),
            otherwise: self.else_keywords.get(&statement.span.start).map(|&keyword| (keyword, otherwise)),
            closing: closing_keyword(statement),
        }
    }

    /// The `if` that is all there is between `opening` and `closing`. A comment there would lose its place.
    fn lone_if<'t, 'a>(&self, opening: Span, body: &'t Block<'a>, closing: Span) -> Option<Chain<'t, 'a>> {
        let [only @ Statement { action: Action::If(..), span, .. }] = &body[..] else { return None };
        let is_alone =
            self.page.is_blank_between(opening, *span) && self.page.is_blank_between(*span, closing);
        is_alone.then(|| self.chain(only))
    }

    /// An `else` that holds only an `if` is an `elseif`.
    fn merge_elseifs(&self, chain: &mut Chain) {
        while let Some((keyword, body)) = chain.otherwise
            && let Some(mut inner) = self.lone_if(keyword, body, chain.closing)
        {
            inner.arms[0].start = keyword;
            chain.arms.extend(inner.arms);
            chain.otherwise = inner.otherwise;
            chain.closing = inner.closing.to(chain.closing);
        }
    }

    /// Only the last arm can take in an `if`, since a failed `and` would go on to the next one.
    fn merge_conditions(&self, chain: &mut Chain) {
        let (Some(last), None) = (chain.arms.last_mut(), chain.otherwise) else { return };
        while let Some(opening) = last.conditions.last()
            && let Some(inner) = self.lone_if(opening.span, last.body, chain.closing)
            && let ([arm], None) = (&inner.arms[..], inner.otherwise)
            && !needs_its_guard(arm.conditions[0])
        {
            last.conditions.push(arm.conditions[0]);
            last.body = arm.body;
            chain.closing = inner.closing.to(chain.closing);
        }
    }

    fn header(&mut self, keyword: &str, arm: &Arm) {
        let texts = Vec::from_iter(arm.conditions.iter().map(|condition| self.condition(condition)));
        let last = arm.conditions.len() - 1;
        let whole = arm.start.to(arm.conditions[last].span);
        let line = format!("{keyword} {}", texts.join(" and "));
        let fits = INDENT_WIDTH * self.depth + line.len() <= LINE_WIDTH;
        if last == 0 || fits && !self.page.has_remarks(whole) {
            return self.page.write(whole, line);
        }
        self.page.write(arm.start.to(arm.conditions[0].span), format!("{keyword} {} and", texts[0]));
        for (position, text) in texts.into_iter().enumerate().skip(1) {
            // Any blank lines above it go too.
            let above = arm.conditions[position - 1].span;
            let text = if position == last { text } else { text + " and" };
            self.page.write(above.to(arm.conditions[position].span), text);
        }
    }
}

/// `and` may work out a right side that calls nothing even when the left side fails. In the game, reading a local of
/// an object that does not exist stops the script, and the outer `if` may be there to prevent that.
fn needs_its_guard(condition: &Expression) -> bool {
    let reads_object =
        condition.any(&|part| matches!(&part.term, Term::Load(variable) if is_of_object(variable)));
    reads_object && condition.is_pure()
}

/// The variable and the numbers of a chain that compares one integer with a different number in each arm.
fn cases_of<'t, 'a>(chain: &Chain<'t, 'a>) -> Option<(&'t Variable<'a>, Vec<i32>)> {
    let (subject, _) = equality(chain.arms.first()?.conditions[0])?;
    let (mut numbers, mut seen) = (Vec::new(), HashSet::new());
    for arm in &chain.arms {
        let (variable, number) = equality(arm.conditions[0])?;
        if !is_same_variable(variable, subject) || !seen.insert(number) {
            return None;
        }
        numbers.push(number);
    }
    (numbers.len() >= FEWEST_CASES).then_some((subject, numbers))
}

/// The two sides of `variable == number`. An object's local is left out: it has no type unless the plugin is loaded.
fn equality<'t, 'a>(condition: &'t Expression<'a>) -> Option<(&'t Variable<'a>, i32)> {
    let Term::Compare(Comparison::Equal, sides) = &condition.term else { return None };
    let (Term::Load(variable), Some(Value::Int(number))) = (&sides[0].term, evaluate(&sides[1])) else {
        return None;
    };
    (variable.ty.kind() == Kind::Int && !is_of_object(variable)).then_some((variable, number))
}

fn is_of_object(variable: &Variable) -> bool {
    matches!(&variable.place, Place::Member(member) if member.scope == Scope::Member)
}

pub(super) fn is_same_variable(one: &Variable, other: &Variable) -> bool {
    match (&one.place, &other.place) {
        (Place::Global(one), Place::Global(other)) => one.eq_ignore_ascii_case(other),
        (Place::Member(one), Place::Member(other)) => {
            one.owner.eq_ignore_ascii_case(other.owner) && one.name.eq_ignore_ascii_case(other.name)
        }
        _ => one == other,
    }
}
