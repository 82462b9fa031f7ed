//! What lies between statements: blanks, line ends, comments.

use super::Parser;
use super::cards::Card;
use crate::flow::{Node, Statement};
use crate::fortran::Form;
use crate::macros::syntax::{indent_length, is_line_end, line_length};
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Moves to the next code. Comments on the way go into the unit, or are held if it is not yet known where.
    #[inline]
    pub(super) fn skip_gap(&mut self, holds: bool) {
        loop {
            match self.next_byte() {
                Some(b'\n') if self.line_has_code => {}
                Some(b'\n') => self.keep_comment(Statement::Blank, Origin::default(), holds),
                Some(b'#') => self.read_comment(holds),
                Some(b'%') if !self.is_swt() && self.read_comment_card(holds) => {}
                Some(b'_') if is_line_end(&self.reader.rest()[1..]) => self.skip_line(),
                _ => return,
            }
            self.reader.next_line();
            self.reader.advance(indent_length(self.reader.rest()));
            self.line_has_code = false;
        }
    }

    #[inline]
    fn read_comment(&mut self, holds: bool) {
        let line = &self.reader.rest()[..line_length(self.reader.rest())];
        let text = self.unit.add_text(&line[1..]);
        self.reader.advance(line.len());
        let comment = if self.line_has_code {
            Statement::TrailingComment(text)
        } else {
            Statement::Comment(text)
        };
        self.keep_comment(comment, Origin::default(), holds);
    }

    /// Reads a `%` line if it is no statement, and so cannot be the body of an `if`.
    fn read_comment_card(&mut self, holds: bool) -> bool {
        let at = self.reader.origin();
        let line = &self.reader.rest()[1..line_length(self.reader.rest())];
        let card = Card::of(line);
        let statement = match (card, self.form) {
            (Card::Initial { .. } | Card::Continuation(_), _) => return false,
            (Card::Blank, Form::F90) => Statement::Blank,
            (Card::Comment(text), Form::F90) => Statement::Comment(self.unit.add_text(text)),
            _ => Statement::Verbatim(self.unit.add_text(line.trim_ascii_end())),
        };
        if card.is_misplaced_statement(line) {
            self.sources.warning(
                at,
                "this is a comment, since it starts in column 1; put six blanks after the `%`",
            );
        }
        let ends_conditional = line.starts_with(b"#endif");
        self.reader.advance(line.len() + 1);
        self.keep_comment(statement, Origin::default(), holds);
        if ends_conditional && !holds {
            self.extend_declarations();
        }
        true
    }

    #[inline]
    fn keep_comment(&mut self, statement: Statement, origin: Origin, holds: bool) {
        if holds {
            self.held_comments.push(Node { statement, origin })
        } else {
            self.unit.push(statement, origin)
        }
    }

    #[inline]
    pub(super) fn release_comments(&mut self) {
        if !self.held_comments.is_empty() {
            self.held_comments
                .drain(..)
                .for_each(|node| self.unit.push(node.statement, node.origin));
        }
    }

    /// Takes the `;` and the comment that may follow a statement.
    #[inline]
    pub(super) fn skip_terminator(&mut self) {
        if self.card_comment.is_some() || !self.reader.rest().starts_with(b"\n") {
            self.skip_semicolon_and_comment();
        }
    }

    fn skip_semicolon_and_comment(&mut self) {
        self.skip_semicolon();
        if let Some(comment) = self.card_comment.take() {
            self.unit.push(Statement::TrailingComment(comment), Origin::default());
        } else if self.next_byte() == Some(b'#') && self.line_has_code {
            self.read_comment(false);
        }
    }

    #[inline]
    pub(super) fn skip_semicolon(&mut self) {
        if self.next_byte() == Some(b';') && self.line_has_code {
            self.reader.advance(1);
        }
    }

    /// Moves to the end of this line.
    pub(super) fn skip_line(&mut self) {
        self.reader.advance(line_length(self.reader.rest()));
    }
}
