//! A short cut for the lines that most programs are made of: comments, and assignments and calls with nothing in
//! them to translate. It takes a run of them in one copy, and leaves any other line to the parser.

use super::Parser;
use super::frames::Kind;
use super::keyword::INITIALS;
use super::ordinary::Run;
use crate::flow::Statement;
use crate::macros::syntax::{indent_length, line_length};
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Starts and stops at the newline that ends a line.
    #[inline]
    pub(super) fn read_plain_lines(&mut self) {
        let is_in_sequence = matches!(self.top(), None | Some(Kind::Group));
        if !is_in_sequence || !self.line_has_code || self.is_swt() {
            return;
        }
        let takes_code = self.has_code();
        let (text, first) = self.reader.lines_as_written();
        let (base, deepest) = (self.unit.bytes().len(), self.sources.limits.nesting);
        let (mut end, mut line) = (0, first.line);
        while let Some([b'\n', rest @ ..]) = text.get(end..) {
            let indent = indent_length(rest);
            let (start, code) = (base + end + 1 + indent, &rest[indent..]);
            let (statement, length) = match code.first() {
                Some(b'\n') => (Statement::Blank, 0),
                Some(b'#')
                    if let length = line_length(code)
                        && length < code.len() =>
                {
                    (Statement::Comment(self.unit.text_at(start + 1..start + length)), length)
                }
                Some(_) if takes_code && let Some(length) = plain_action_length(code, deepest) => {
                    (Statement::Action(self.unit.text_at(start..start + length)), length)
                }
                _ => break,
            };
            line = line.saturating_add(1);
            self.unit.push(statement, Origin { line, column: indent as u32 + 1, ..first });
            end += 1 + indent + length;
        }
        if end > 0 {
            self.unit.bytes_mut().extend_from_slice(&text[..end]);
            self.reader.advance_lines(end, line);
        }
    }
}

#[inline]
fn plain_action_length(line: &[u8], deepest: usize) -> Option<usize> {
    let is_call = line.starts_with(b"call ");
    if !is_call && (!line[0].is_ascii_alphabetic() || INITIALS.may_start(line)) {
        return None;
    }
    let run = Run::of(line, 0, deepest);
    ((run.has_equals | is_call) & run.ends_plainly(line)).then_some(run.length)
}
