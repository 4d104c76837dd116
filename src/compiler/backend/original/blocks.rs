//! The format has no jumps. Instead each block says how many statements it has.

use super::{FlawKind, Translator};
use crate::base::source::Span;
use crate::runtime::original::{ELSE, ELSE_IF, END_IF, END_WHILE, IF, WHILE};

#[derive(Default)]
pub(super) struct Blocks {
    branches: Vec<OpenBlock>,
    loops: Vec<OpenBlock>,
    finished_loops: usize,
}

struct OpenBlock {
    keyword: Span,
    /// Where the code has its count.
    count_offset: usize,
    first_statement: usize,
    earlier_loops: usize,
}

impl Translator<'_> {
    /// Opens or closes a block for the statement at `offset`, which is not counted yet.
    pub(super) fn count_block(&mut self, opcode: u16, offset: usize, keyword: Span) {
        let statements = self.origins.len();
        if matches!(opcode, ELSE_IF | ELSE | END_IF)
            && let Some(block) = self.blocks.branches.pop()
        {
            self.store_count(&block, statements - block.first_statement);
        }
        if opcode == END_WHILE
            && let Some(block) = self.blocks.loops.pop()
        {
            // To a loop, each loop inside it counts one less.
            let inner_loops = self.blocks.finished_loops - block.earlier_loops;
            self.store_count(&block, statements - block.first_statement - inner_loops);
            self.blocks.finished_loops += 1;
        }
        let earlier_loops = self.blocks.finished_loops;
        let block =
            OpenBlock { keyword, count_offset: offset + 2, first_statement: statements + 1, earlier_loops };
        match opcode {
            IF | ELSE_IF | ELSE => self.blocks.branches.push(block),
            WHILE => self.blocks.loops.push(block),
            _ => {}
        }
    }

    fn store_count(&mut self, block: &OpenBlock, count: usize) {
        if count > usize::from(u8::MAX) {
            let message =
                format!("this block has {count} statements, and the original engine counts only to 255");
            let hint =
                "split it into several blocks; each `else`, `endif` and `endwhile` inside it counts too";
            self.flaw(FlawKind::LongBlock, block.keyword, message, hint);
        }
        self.code[block.count_offset] = count as u8;
    }

    pub(super) fn refuse_open_blocks(&mut self) {
        let Blocks { branches, loops, .. } = std::mem::take(&mut self.blocks);
        for block in branches.into_iter().chain(loops) {
            let message = "the original engine finds no end to this block";
            self.flaw(FlawKind::Untranslatable, block.keyword, message, "add its `endif` or `endwhile`");
        }
    }
}
