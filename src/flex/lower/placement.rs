//! Which clauses may stand where.

use super::Compiler;
use super::comments::Output;
use crate::flex::syntax::Clause;

/// What the clauses so far in a procedure mean for the next.
#[derive(Default)]
pub struct Progress {
    has_code: bool,
    /// Set if the last clause was a label.
    is_labelled: bool,
    /// Set if the last statement was GOTO, STOP or RETURN.
    pub has_left: bool,
}

impl Compiler<'_> {
    /// Makes sure that a clause may stand where it does, and writes the comments that lead up to it.
    pub(super) fn check_place(&mut self, clause: &Clause) {
        use Clause::*;
        let is_heading = matches!(clause, Program | Procedure(_));
        let is_definition = matches!(clause, Modes(_) | Priorities(_) | Operators(_));
        let is_code = !is_heading && !is_definition && !matches!(clause, Declaration(_));
        let was_labelled =
            std::mem::replace(&mut self.procedure.progress.is_labelled, matches!(clause, Label(_)));
        if was_labelled {
            self.check_labelled(clause, is_code);
        }
        if is_heading && self.procedure.is_open() {
            self.end_unclosed_procedure();
        } else if !is_heading && !is_definition && !self.procedure.is_open() {
            if !self.sources.has_errors() {
                self.fail(self.origin, "this must be inside a procedure: is PROGRAM missing?");
            }
            self.begin_broken_procedure();
        }
        self.end_heading();
        let is_above_code =
            self.procedure.is_open() && !is_code && !self.procedure.progress.has_code;
        self.place_remarks(if is_above_code { Output::Declarations } else { Output::Code });
        self.last_output = Output::Nothing;
        if is_code && !matches!(clause, Entry(_)) {
            self.procedure.progress.has_code = true;
            let leaves = matches!(clause, Goto(_) | Stop | Return);
            if std::mem::replace(&mut self.procedure.progress.has_left, leaves) && leaves {
                self.sources.warning(self.origin, "this statement can never be reached");
            }
        }
    }

    /// The semicolon of an empty statement takes the label before it.
    pub(super) fn end_statement(&mut self) {
        self.procedure.progress.is_labelled = false;
    }

    fn check_labelled(&self, clause: &Clause, is_code: bool) {
        use Clause::*;
        let message = match clause {
            Program | Procedure(_) | Entry(_) => {
                self.fail(self.origin, "a heading or an ENTRY may not have a label");
                return;
            }
            EndProc | ElseIf(_) | Else | EndIf | Or | Out | OutCase(_) | EndCase | End => {
                "a label before this word marks the end of the statements above it; write `;` after the label to say so"
            }
            _ if !is_code => "a label before a declaration marks the next statement that runs",
            _ => return,
        };
        self.sources.warning(self.origin, message);
    }
}
