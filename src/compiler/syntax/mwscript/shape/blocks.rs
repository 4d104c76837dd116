//! Pairs `if` with `endif` and `while` with `endwhile`, so that the grammar always sees whole blocks.

use super::{Class, Lexeme, Shaped, Shaper, Span, Token};
use crate::base::diagnostic::codes;
use crate::base::limits;
use crate::compiler::syntax::mwscript::explain::unexpected_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Block {
    If,
    While,
}

impl Block {
    fn keywords(self) -> (&'static str, &'static str) {
        match self {
            Block::If => ("if", "endif"),
            Block::While => ("while", "endwhile"),
        }
    }

    fn closing_token(self) -> Token<'static> {
        match self {
            Block::If => Token::EndIf,
            Block::While => Token::EndWhile,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct OpenBlock {
    block: Block,
    keyword: Span,
}

impl Shaper<'_, '_> {
    fn innermost(&self) -> Option<Block> {
        self.open_blocks.last().map(|open| open.block)
    }

    #[inline(always)]
    pub(super) fn open_block(&mut self, block: Block) -> Shaped {
        self.pass(if block == Block::If { Token::If } else { Token::While });
        self.open_blocks.push(OpenBlock { block, keyword: self.last });
        self.is_shallow &= self.open_blocks.len() <= super::SHALLOW_BLOCK_DEPTH;
        self.condition()
    }

    fn condition(&mut self) -> Shaped {
        self.expression()?;
        if self.peek().class == Class::LoneQuote {
            self.insert(Token::LineEnd);
            self.abandon_innermost_block();
        } else if !self.peek().class.ends_line() {
            return Err(super::Stuck::Unexpected);
        }
        Ok(())
    }

    pub(super) fn else_if(&mut self) -> Shaped {
        let keyword = self.peek().span;
        let stray = |code: &'static crate::base::diagnostic::DiagnosticCode| {
            code.at(keyword, "this `elseif` has no `if`")
        };
        match self.innermost() {
            Some(Block::If) => {
                self.pass(Token::ElseIf);
                return self.condition();
            }
            None => self.report(
                stray(&codes::STRAY_KEYWORD)
                    .with_label("it acts as a new `if`")
                    .with_hint("write `if`, or remove the `endif` that closes the `if` above"),
            ),
            Some(Block::While) => self.report(
                stray(&codes::MISPLACED_KEYWORD)
                    .with_label("the innermost open block is a `while`")
                    .with_hint("write `if`, or close the loop with `endwhile` first"),
            ),
        }
        self.open_block(Block::If)
    }

    pub(super) fn otherwise(&mut self) -> Shaped {
        if self.innermost() != Some(Block::If) {
            return self.stray_keyword("there is no open `if` here, so the lines after it always run");
        }
        self.pass(Token::Else);
        let keyword = self.last;
        let next = self.peek();
        if next.class == Class::LoneQuote {
            self.insert(Token::LineEnd);
            self.abandon_innermost_block();
        } else if matches!(next.class, Class::Int(_) | Class::Float(_)) {
            self.expect_nothing_more();
        } else if let Some(rest) = self.drop_rest() {
            let ignored = codes::IGNORED_TEXT.at(rest, "text after `else` is ignored");
            self.report(
                match self.scanner.content(next).eq_ignore_ascii_case("if") || next.class == Class::Open {
                    true => ignored
                        .with_label("this condition is never tested")
                        .with_suggestion(
                            keyword.to(if next.class == Class::Open { keyword } else { next.span }),
                            "elseif",
                        )
                        .with_hint("write `elseif`, as one word"),
                    false => ignored.with_label("ignored").with_hint("a statement needs a line of its own"),
                },
            );
        }
        Ok(())
    }

    pub(super) fn end_if(&mut self) -> Shaped {
        const UNMATCHED: &str = "there is no open `if` here";
        match self.innermost() {
            Some(Block::If) => self.close_block(),
            Some(Block::While) => self.stray_keyword(UNMATCHED)?,
            None => {
                self.skip_keyword(UNMATCHED);
                self.drop_rest();
            }
        }
        Ok(())
    }

    pub(super) fn end_while(&mut self) -> Shaped {
        let keyword = self.peek();
        let Some(depth) = self.open_blocks.iter().rposition(|open| open.block == Block::While) else {
            let stray = codes::MISPLACED_KEYWORD.at(keyword.span, "this `endwhile` has no `while`");
            let stray = stray.with_label("there is no open loop here");
            if self.innermost().is_some_and(|_| self.lines_up(self.open_blocks.len() - 1, keyword.span)) {
                self.report(stray.with_hint("an `if` is closed by `endif`"));
                self.close_block();
                return Ok(());
            }
            return Err(stray.into());
        };
        self.close_blocks_from(depth + 1, keyword);
        self.close_block();
        Ok(())
    }

    /// Skips a keyword that must be alone on its line.
    pub(super) fn stray_keyword(&mut self, label: &str) -> Shaped {
        self.skip_keyword(label);
        while self.take_if(Class::Open) {}
        self.expect_nothing_more();
        Ok(())
    }

    fn skip_keyword(&mut self, label: &str) {
        let keyword = self.take_name();
        let message = format!("this `{}` is skipped", keyword.text);
        self.report(codes::STRAY_KEYWORD.at(keyword.span, message).with_label(label));
    }

    /// Reports and drops any more text, which keeps the keyword before it in its block.
    #[inline(always)]
    fn expect_nothing_more(&mut self) {
        if !self.peek().class.ends_line()
            && let Some(rest) = self.drop_rest()
        {
            self.report(unexpected_text(self.written(rest), rest));
        }
    }

    fn close_block(&mut self) {
        let keyword = self.take().span;
        if let [.., outer, inner] = self.open_blocks[..]
            && self.suspect.is_none()
            && outer.block == inner.block
            && self.indent(keyword) < self.indent(inner.keyword)
        {
            self.suspect = Some(inner);
        }
        if let Some(open) = self.open_blocks.pop() {
            self.tokens.push((keyword, open.block.closing_token()));
        }
        if self.open_blocks.is_empty() {
            self.suspect = None;
        }
        self.expect_nothing_more();
    }

    fn indent(&self, keyword: Span) -> usize {
        let before = self.text.as_bytes()[..keyword.start as usize].iter().rev();
        let widths = before.map_while(|byte| match byte {
            b' ' => Some(1),
            b'\t' => Some(4),
            _ => None,
        });
        widths.sum()
    }

    fn lines_up(&self, depth: usize, keyword: Span) -> bool {
        self.indent(self.open_blocks[depth].keyword) == self.indent(keyword)
    }

    pub(super) fn close_all_blocks(&mut self, reached: Lexeme) {
        self.close_blocks_from(0, reached);
    }

    fn close_blocks_from(&mut self, depth: usize, reached: Lexeme) {
        for open in self.open_blocks.split_off(depth).into_iter().rev() {
            // Each `endif` closes the nearest `if`, so the one left over is the outermost. Indentation
            // tells which one the author really left open.
            let culprit = self.suspect.take_if(|suspect| suspect.block == open.block).unwrap_or(open);
            let (opening, closing) = open.block.keywords();
            let unclosed = codes::UNCLOSED_BLOCK
                .at(culprit.keyword, format!("this `{opening}` has no `{closing}`"))
                .with_label("opened here")
                .with_hint(format!("add `{closing}` after the last line of its block"));
            self.report(match reached.class {
                Class::FileEnd => unclosed,
                _ => unclosed.with_related(reached.span, "still open here"),
            });
            self.insert_closing(open.block);
        }
    }

    /// Gives up on a script that nests too deeply.
    pub(super) fn abandon_blocks(&mut self, keyword: Span) {
        let message = format!("blocks are nested more than {} deep", limits::BLOCK_DEPTH);
        self.report(codes::LIMIT_EXCEEDED.at(keyword, message).with_label("one level too many"));
        while let Some(open) = self.open_blocks.pop() {
            self.insert_closing(open.block);
        }
        self.peeked = Some(Lexeme { class: Class::Invalid, span: keyword });
    }

    fn insert_closing(&mut self, block: Block) {
        self.insert(block.closing_token());
        self.insert(Token::LineEnd);
    }
}
