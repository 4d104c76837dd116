//! The original engine counts a block's statements in one byte. So a long `if` becomes one that only notes which branch
//! was taken, and a row of short `if`s that test the note. A long loop has no such remedy.

use super::Simplifier;
use crate::base::arithmetic::Comparison;
use crate::base::value::Type;
use crate::compiler::typed::{Action, Block, Branch, Expression, Statement};

const LONGEST_BLOCK: usize = 255;

impl<'a> Simplifier<'_, 'a> {
    pub(super) fn split_long_blocks(&mut self, body: Block<'a>) -> Block<'a> {
        for statement in body {
            if statement.blocks().any(|block| block_length(block) > LONGEST_BLOCK) {
                self.split(statement, None);
            } else {
                self.output.push(statement);
            }
        }
        std::mem::take(&mut self.output)
    }

    /// Emits `statement` at the top level, to run only if `guard` holds.
    fn split(&mut self, statement: Statement<'a>, guard: Option<&Expression<'a>>) {
        self.span = statement.span;
        let Action::If(branches, otherwise) = statement.action else {
            return self.emit_guarded(vec![statement], guard);
        };
        // It stays 0 if the guard fails, so the guards of the branches need not repeat that one.
        let taken = self.add_local("branch", Type::Short);
        self.output.push(self.set_to_number(&taken, 0));
        let (mut choices, mut bodies) = (Vec::new(), Vec::new());
        for Branch { condition, body } in branches {
            bodies.push(body);
            choices.push(Branch { condition, body: vec![self.set_to_number(&taken, bodies.len() as i32)] });
        }
        bodies.push(otherwise);
        let last = vec![self.set_to_number(&taken, bodies.len() as i32)];
        self.emit_guarded(vec![self.statement(Action::If(choices, last))], guard);
        for (body, number) in bodies.into_iter().zip(1..) {
            self.split_body(body, &taken.load(statement.span).compared_to(Comparison::Equal, number));
        }
    }

    fn split_body(&mut self, body: Block<'a>, guard: &Expression<'a>) {
        let (mut part, mut part_length) = (Vec::new(), 0);
        for statement in body {
            let length = statement_length(&statement);
            if part_length + length > LONGEST_BLOCK {
                self.emit_guarded(std::mem::take(&mut part), Some(guard));
                part_length = 0;
            }
            if length > LONGEST_BLOCK {
                self.split(statement, Some(guard));
            } else {
                part.push(statement);
                part_length += length;
            }
        }
        self.emit_guarded(part, Some(guard));
    }

    fn emit_guarded(&mut self, body: Block<'a>, guard: Option<&Expression<'a>>) {
        match guard {
            None => self.output.extend(body),
            Some(_) if body.is_empty() => {}
            Some(guard) => self.emit(Action::If(vec![Branch { condition: guard.clone(), body }], Vec::new())),
        }
    }
}

fn block_length(block: &Block) -> usize {
    block.iter().map(statement_length).sum()
}

/// Its lines of MWScript.
fn statement_length(statement: &Statement) -> usize {
    let headings = match &statement.action {
        Action::If(branches, otherwise) => branches.len() + usize::from(!otherwise.is_empty()),
        Action::While(_) => 1,
        _ => 0,
    };
    headings + statement.blocks().map(block_length).sum::<usize>() + 1
}
