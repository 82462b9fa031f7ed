//! Fortran's own constructs. `if ... then` and `do 10` go into the tree; the rest stay opaque, but count as one statement.

use super::Parser;
use super::frames::Kind;
use super::keyword::Keyword;
use super::shape::{Block, Shape};
use super::text::Until;
use crate::flow::{Label, Statement, Text};
use crate::fortran::strip_word;
use crate::macros::syntax::{blanks_length, is_line_end, line_length};
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Takes the `then` of a block `if`.
    #[inline]
    pub(super) fn read_then(&mut self) -> bool {
        if self.next_byte().is_none_or(|next| next | 0x20 != b't')
            || !self.next_word().eq_ignore_ascii_case(b"then")
        {
            return false;
        }
        let after = &self.reader.rest()["then".len()..];
        if crate::macros::Syntax::Ratfor.is_assigned(after) {
            return false;
        }
        let at = self.reader.origin();
        self.reader.advance("then".len());
        let is_block = self.is_at_statement_end();
        if !is_block {
            self.sources.error(at, "`then` must end its line; Ratfor's own `if` has none");
        }
        is_block
    }

    /// Whether the `else` here belongs to an `if ... then`, and not to the Ratfor `if` that has just ended inside it.
    pub(super) fn is_native_else(&mut self, length: usize, at: Origin) -> bool {
        let Some(place) = self.frames.iter().rposition(|frame| !frame.kind.takes_one_statement())
        else {
            return false;
        };
        let (block, inner) = (self.frames[place].at, self.frames[self.frames.len() - 1].at);
        if !matches!(
            self.frames[place].kind,
            Kind::BlockIf { has_else: false, .. } | Kind::Native { block: Block::If, .. }
        ) {
            return false;
        }
        let line = &self.reader.rest()[length..line_length(self.reader.rest())];
        let code = line[..memchr::memchr(b'#', line).unwrap_or(line.len())].trim_ascii();
        let is_else_if = length > "else".len()
            || strip_word(code, "if").is_some_and(|rest| rest.starts_with(b"("));
        if is_else_if && self.is_followed_by_then(length) {
            return true;
        } else if !code.is_empty() && code != b";" || self.line_has_code && !self.is_one_line(inner)
        {
            return false;
        }
        // Both readings are possible. Fortran's is taken where the lines are plain Fortran, else that of the layout.
        let is_plain_fortran = self.frames.len() == place + 2 && self.is_one_line(inner);
        match (at.column == block.column, at.column == inner.column) {
            (true, false) => true,
            (false, true) if !is_plain_fortran => false,
            (true, true) | (false, false) if is_plain_fortran => true,
            _ => {
                self.sources.error(
                    at,
                    "this `else` could belong to either of two `if`s; put the inner one in braces",
                );
                true
            }
        }
    }

    /// Whether the `if` at `at` had its one statement on its own line.
    fn is_one_line(&self, at: Origin) -> bool {
        let mut nodes = self.unit.nodes().iter().rev().filter(|node| !node.statement.is_comment());
        let (body, test) = (nodes.next(), nodes.next());
        body.is_some_and(|body| body.origin.line == at.line)
            && test.is_some_and(|test| matches!(test.statement, Statement::If(_)))
    }

    /// Whether the condition after the keyword of this length is followed by `then`.
    fn is_followed_by_then(&self, length: usize) -> bool {
        let rest = &self.reader.rest()[length..];
        let after = crate::macros::Syntax::Ratfor
            .after_parentheses(&rest[memchr::memchr(b'(', rest).unwrap_or(0)..]);
        let word = &after[blanks_length(after)..];
        word.get(..4).is_some_and(|then| then.eq_ignore_ascii_case(b"then"))
            && (is_line_end(&word[4..]) || word[4..].starts_with(b";"))
    }

    /// Reads an `else` that no Ratfor `if` has taken.
    pub(super) fn read_native_else(&mut self, keyword: Keyword, length: usize, at: Origin) {
        if matches!(self.top(), Some(Kind::Native { block: Block::If | Block::Where, .. })) {
            return self.read_fortran(at);
        }
        let condition =
            self.read_else_words(keyword, length).then(|| self.read_condition("if", at));
        let has_then = condition.is_some() && self.read_then();
        let is_alone = self.is_at_statement_end();
        let Some(Kind::BlockIf { depth, has_else }) =
            self.frames.last_mut().map(|frame| &mut frame.kind)
        else {
            self.hoists.clear();
            self.sources
                .error(at, "this `else` has no `if`; a body of several statements needs braces");
            // Its body is read as that of an `if`, so that a further `else` is not reported too.
            return self.push_frame(
                if has_then { Kind::BlockIf { depth: 1, has_else: false } } else { Kind::If },
                at,
            );
        };
        if std::mem::replace(has_else, condition.is_none()) {
            self.sources.error(at, "this `if ... then` has had its `else` already");
        } else if condition.is_some() && !has_then {
            self.sources.error(at, "inside `if ... then`, an `else if` needs its `then`");
        } else if !is_alone {
            self.sources.error(at, "inside `if ... then`, an `else` must end its line");
        }
        match condition {
            None => self.unit.push(Statement::Else, at),
            Some(condition) if self.hoists.is_empty() => {
                self.unit.push(Statement::ElseIf(condition), at)
            }
            Some(condition) => {
                *depth += 1;
                self.unit.push(Statement::Else, at);
                self.place_hoists();
                self.unit.push(Statement::If(condition), at);
            }
        }
    }

    /// Takes the label that ends the `do 10` on top.
    pub(super) fn read_terminal(&mut self, label: Label, at: Origin) {
        self.unit.push(Statement::OptionalLabel(label), at);
        self.push_frame(Kind::Terminal(label), at);
        self.next_byte();
        let line = &self.reader.rest()[..line_length(self.reader.rest())];
        let code =
            line[..memchr::memchr3(b'#', b';', b'}', line).unwrap_or(line.len())].trim_ascii();
        if code.eq_ignore_ascii_case(b"continue") || Shape::of(code) == Shape::Closes(Block::Do) {
            self.read_text(Until::StatementEnd, at);
            self.skip_semicolon();
            self.complete_frames();
        }
    }

    pub(super) fn end_labelled_dos(&mut self, label: Label) {
        while matches!(self.top(), Some(Kind::LabelledDo(wanted)) if *wanted == label) {
            self.pop_frame();
            self.unit.push(Statement::End, Origin::default());
        }
    }

    pub(super) fn open_native(&mut self, block: Block, text: Option<Text>, at: Origin) {
        let is_verbatim = self.is_reading_cards;
        if matches!(block, Block::If | Block::Do) && !is_verbatim {
            let message = "Ratfor's `if` and `do` take no name; to leave an outer loop write `break 2` or `next 2`";
            self.sources.error(at, message);
        }
        if !block.is_declaration() {
            self.begin_code();
        }
        self.unit.has_opaque_loops |= block == Block::Do;
        self.unit.has_inner_scopes |= block.opens_scope(self.unit.text(text.unwrap_or_default()));
        self.unit.push(Statement::Open(text.unwrap_or_default()), at);
        self.push_frame(Kind::Native { block, is_verbatim }, at);
        self.skip_terminator();
    }

    pub(super) fn divide_native(&mut self, block: Block, text: Option<Text>, at: Origin) {
        let is_open =
            matches!(self.top(), Some(Kind::Native { block: open, .. }) if *open == block);
        if !is_open && !self.is_reading_cards {
            self.sources.error(at, format!("this is not inside a `{}`", block.word()));
        }
        text.into_iter().for_each(|text| self.unit.push(Statement::Middle(text), at));
        self.skip_terminator();
    }

    pub(super) fn close_native(&mut self, block: Block, text: Option<Text>, at: Origin) {
        let is_opener = |kind: &Kind| match kind {
            Kind::Native { block: open, .. } => *open == block,
            Kind::BlockIf { .. } => block == Block::If,
            _ => false,
        };
        let is_ours = self.top().is_some_and(|kind| is_opener(kind));
        if self.is_reading_cards && !is_ours {
            text.into_iter().for_each(|text| self.unit.push(Statement::Other(text), at));
        } else if !self.unwind_to(is_opener, &format!("the `end {}`", block.word())) {
            let message = match block {
                Block::Do => "Ratfor has no `end do`: put the loop's body in braces, as in `do i = 1, n { ... }`".into(),
                Block::If => "this `end if` has no `if ... then`; Ratfor's own `if` takes braces instead".into(),
                _ => format!("this has no `{}` to end", block.word()),
            };
            self.sources.error(at, message);
        } else if let Some(Kind::BlockIf { depth, .. }) = self.pop_frame().map(|frame| frame.kind) {
            if text.is_none() {
                self.sources.error(
                    at,
                    "the `if ... then` that this ends is not on a `%` line; remove this `%`",
                );
            }
            (0..depth).for_each(|_| self.unit.push(Statement::End, at));
        } else {
            self.unit.push(Statement::Close(text.unwrap_or_default()), at);
        }
        if block.is_declaration() { self.complete_declaration() } else { self.complete_statement() }
    }
}
