//! `case VAR { ... } else ...`, which runs the statement whose number the variable holds.

use super::Frame;
use crate::flow::{CaseValue, Statement};
use crate::ratfor::Parser;
use crate::ratfor::frames::Kind;
use crate::ratfor::keyword::Keyword;
use crate::source::Origin;

impl Parser<'_, '_> {
    pub(super) fn read_numbered_case(&mut self, at: Origin) {
        self.begin_code();
        let Some(word) = self.read_word("the name of a variable") else {
            return self.sources.stop();
        };
        let name = self.variable_name(&word);
        self.swt.unit.procedures.note_variable(name.as_bytes());
        let value = self.unit.add_text(&*name);
        let value = self.copy_to_integer(value, at);
        self.unit.push(Statement::Switch(value), at);
        self.skip_gap(false);
        self.line_has_code = true;
        let brace = self.reader.origin();
        if self.next_byte() != Some(b'{') {
            return self.sources.fatal(at, "write `case NAME { STATEMENTS }`, with a plain name");
        }
        self.reader.advance(1);
        self.swt.unit.scopes.open();
        self.push_frame(Kind::Swt(Frame::Case(0)), brace);
    }

    /// Numbers the statement that starts here, if it stands directly in a `case`.
    pub(super) fn begin_case_arm(&mut self, at: Origin) {
        if let Some(Kind::Swt(Frame::Case(count))) = self.top() {
            *count += 1;
            let number = *count;
            let case = self.numbered_case(number);
            self.unit.push(case, at);
            self.push_frame(Kind::Swt(Frame::CaseArm), at);
        }
    }

    pub(super) fn numbered_case(&mut self, number: i64) -> Statement {
        Statement::Case(self.unit.add_cases([CaseValue::Range { low: number, high: number }]))
    }

    pub(super) fn close_numbered_case(&mut self) {
        self.reader.advance(1);
        self.pop_frame();
        self.skip_semicolon();
        let Some((Keyword::Else, length)) = self.peek_keyword(b'e') else {
            self.unit.push(Statement::End, Origin::default());
            return self.complete_frames();
        };
        let at = self.reader.origin();
        self.release_comments();
        self.line_has_code = true;
        self.reader.advance(length);
        self.unit.push(Statement::Default, at);
        self.push_frame(Kind::Swt(Frame::CaseElse), at);
    }
}
