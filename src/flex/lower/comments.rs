//! Carries comments and blank lines into the Fortran, beside what they describe.

use super::Compiler;
use crate::flex::text::Span;
use crate::flex::token::RemarkKind;
use crate::flow::{Section, Statement};

/// Where the last clause left Fortran, which a trailing comment follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Nothing,
    Declarations,
    Code,
}

impl Compiler<'_> {
    /// Writes the batch's remarks from `first` on that come before a token. Returns the first of those left.
    #[inline]
    pub(super) fn keep_remarks(&mut self, mut first: usize, token: usize) -> usize {
        while let Some(&remark) = self.batch.remarks.get(first).filter(|it| it.before <= token) {
            let mut text = |span: Span| self.unit.add_text(self.batch.text.get(span));
            let statement = match remark.kind {
                RemarkKind::Trailing(span) if self.last_output != Output::Nothing => {
                    Statement::TrailingComment(text(span))
                }
                RemarkKind::Trailing(span) | RemarkKind::Comment(span) => {
                    Statement::Comment(text(span))
                }
                RemarkKind::Blank => Statement::Blank,
            };
            let is_trailing = matches!(statement, Statement::TrailingComment(_));
            if is_trailing && self.last_output == Output::Declarations {
                self.unit.declare(Section::Declarations, statement, remark.origin);
            } else if is_trailing {
                self.unit.push(statement, remark.origin);
            } else {
                self.procedure.remarks.push((statement, remark.origin));
            }
            self.last_output = Output::Nothing;
            first += 1;
        }
        first
    }

    /// A comment on its own line goes wherever the next clause goes. Runs of blank lines become one.
    #[inline]
    pub(super) fn place_remarks(&mut self, output: Output) {
        if self.procedure.remarks.is_empty() {
            return;
        }
        self.procedure.remarks.dedup_by(|a, b| a.0 == Statement::Blank && b.0 == Statement::Blank);
        for (statement, origin) in self.procedure.remarks.drain(..) {
            match output {
                Output::Declarations => self.unit.declare(Section::Declarations, statement, origin),
                _ => self.unit.push(statement, origin),
            }
        }
    }
}
