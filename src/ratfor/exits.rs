//! The statements that leave a loop or a unit: `break`, `next` and `return`.

use super::Parser;
use super::frames::Kind;
use super::shape::Block;
use super::text::Until;
use crate::flow::{Construct, Statement, Text};
use crate::fortran::{closing_parenthesis, outside_literals};
use crate::source::Origin;

impl Parser<'_, '_> {
    pub(super) fn read_exit(
        &mut self,
        word: &str,
        statement: fn(Construct) -> Statement,
        at: Origin,
    ) {
        let levels = if self.is_at_exit_end() {
            Some(1)
        } else {
            self.read_number().filter(|&levels| levels > 0)
        };
        let open = self.loops.len();
        match levels.filter(|_| self.is_at_exit_end()).map(|levels| levels as usize) {
            Some(levels) if levels <= open => {
                self.unit.push(statement(self.loops[open - levels]), at)
            }
            Some(_) if open == 0 => {
                let in_switch =
                    self.frames.iter().any(|frame| matches!(frame.kind, Kind::Switch(_)));
                let advice =
                    if in_switch && word == "break" { "; a `case` ends by itself" } else { "" };
                self.sources.error(at, format!("this `{word}` is not inside a loop{advice}"));
            }
            Some(levels) => {
                let loops = if open == 1 { "1 loop".into() } else { format!("{open} loops") };
                self.sources.error(at, format!("this `{word} {levels}` is inside only {loops}"));
            }
            None => {
                let message = format!("only a number of loops, from 1 up, may follow `{word}`");
                return self.refuse_statement(&message, at);
            }
        }
        self.complete_statement();
    }

    /// `if (c) next else ...` needs no `;`.
    fn is_at_exit_end(&mut self) -> bool {
        self.is_at_statement_end() || self.keyword().is_some()
    }

    pub(super) fn read_return(&mut self, length: usize, at: Origin) {
        let keyword = self.unit.add_text(&self.reader.rest()[..length]);
        self.reader.advance(length);
        self.next_byte();
        let operand = self.read_text(Until::StatementEnd, at);
        self.begin_code();
        self.place_hoists();
        self.expect_no_stray_keyword(operand, at);
        let written = self.unit.text(operand);
        let is_enclosed = closing_parenthesis(written)
            .is_some_and(|close| close + 1 == written.len())
            && !is_complex(written);
        let value =
            if is_enclosed { written[1..written.len() - 1].trim_ascii_start() } else { written };
        let value = if value.contains(&b'\n') { written } else { value };
        match &self.state.result {
            _ if value.is_empty() => self.unit.push(Statement::Action(keyword), at),
            Some(result) => {
                self.push_action([result, &b" = "[..], value].concat(), at);
                self.unit.push(Statement::Action(keyword), at);
            }
            None if self.state.has_alternate_returns => {
                self.push_action([self.unit.text(keyword), b" ", written].concat(), at)
            }
            None => self.sources.error(
                at,
                "only a function, or a subroutine with `*` arguments, can return a value",
            ),
        }
        self.complete_statement();
    }

    /// A Ratfor loop need not become a `do`, so Fortran's `exit` and `cycle` are read as `break` and `next`.
    pub(super) fn take_exit(&mut self, is_exit: bool, text: Text, at: Origin) {
        let is_opaque = |kind: &Kind| matches!(kind, Kind::Native { block: Block::Do, .. });
        let innermost =
            self.frames.iter().rfind(|frame| frame.kind.is_loop() || is_opaque(&frame.kind));
        let statement =
            match self.loops.last().filter(|_| innermost.is_some_and(|frame| frame.kind.is_loop()))
            {
                Some(&target) if is_exit => Statement::Break(target),
                Some(&target) => Statement::Next(target),
                None => Statement::Action(text),
            };
        self.push_code(statement, at);
    }
}

/// Whether parentheses hold a comma of their own, as a complex constant's do.
fn is_complex(group: &[u8]) -> bool {
    let mut depth = 0;
    outside_literals(group).any(|at| {
        depth += i32::from(group[at] == b'(') - i32::from(group[at] == b')');
        depth == 1 && group[at] == b','
    })
}
