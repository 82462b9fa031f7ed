//! Reads the opaque text of a statement or a condition into the unit.

use super::ordinary::{Classes, Run, classes};
use super::{Dialect, Parser, swt};
use crate::flow::Text;
use crate::fortran::{append_prefix, is_name_byte};
use crate::macros::Placeholder;
use crate::macros::syntax::{is_blank_line, is_line_end};
use crate::source::{Origin, describe_stray};

/// What ends a text. The reader is left at it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    StatementEnd,
    /// Like the end of a statement, but a bracket may open the body.
    BodyStart,
    ClosingParenthesis,
    /// The `;` or `)` after a statement in a `for`.
    ClauseEnd,
    /// The `;` after the condition in a `for`.
    TestEnd,
    CaseValueEnd,
}

impl Until {
    pub fn is_enclosed(self) -> bool {
        matches!(self, Until::ClosingParenthesis | Until::ClauseEnd | Until::TestEnd)
    }

    pub fn is_statement(self) -> bool {
        matches!(self, Until::StatementEnd | Until::ClauseEnd)
    }
}

/// A text being read.
pub struct Scan {
    pub until: Until,
    pub at: Origin,
    /// Offsets in the unit's bytes: where the text starts, and where its last literal ends.
    pub start: usize,
    pub literal_end: usize,
    pub depth: usize,
    pub brackets: usize,
    /// Whether these have come outside all parentheses.
    pub has_equals: bool,
    has_colon: bool,
    /// The offset of the `+` in a `+=`.
    pub compound: Option<usize>,
    /// Whether the last code would continue its line, while comments and blank lines are passed.
    pub is_continued: bool,
}

static CASE_CLASSES: Classes = classes(b",");

impl Parser<'_, '_> {
    /// `at` is blamed for a parenthesis left open. Template calls are added to `self.hoists`.
    pub(super) fn read_text(&mut self, until: Until, at: Origin) -> Text {
        self.scan_text(until, at).0
    }

    /// Also says whether the text is surely an assignment, which spares most statements a look at their words.
    pub(super) fn scan_text(&mut self, until: Until, at: Origin) -> (Text, bool) {
        self.next_byte();
        let (start, first_hoist) = (self.unit.bytes().len(), self.hoists.len());
        let mut scan = Scan {
            until,
            at,
            start,
            literal_end: start,
            depth: 0,
            brackets: 0,
            has_equals: false,
            has_colon: false,
            compound: None,
            is_continued: false,
        };
        if self.is_swt() {
            while self.copy_ordinary(&mut scan, Some(&swt::CLASSES))
                && self.read_swt_special(&mut scan)
            {}
        } else {
            let classes = (until == Until::CaseValueEnd).then_some(&CASE_CLASSES);
            while self.copy_ordinary(&mut scan, classes) && self.read_special(&mut scan) {}
        }
        self.trim(&scan);
        if !self.continuation_lines.is_empty() {
            self.sources.note_continuation(at, &self.continuation_lines);
            self.continuation_lines.clear();
        }
        if until.is_enclosed() {
            self.drop_final_breaks(&scan);
        }
        if let Some(operator) = scan.compound {
            self.expand_compound(&scan, operator);
        }
        if self.hoists.len() > first_hoist {
            self.expect_values(&scan, first_hoist);
        }
        let text = self.unit.text_since(start);
        if self.is_swt() {
            (self.finish_swt_text(text, at), false)
        } else {
            (text, scan.has_equals && !scan.has_colon)
        }
    }

    /// Copies up to a byte that needs thought. False if the text ends instead.
    #[inline(always)]
    fn copy_ordinary(&mut self, scan: &mut Scan, classes: Option<&Classes>) -> bool {
        let (rest, deepest) = (self.reader.rest(), self.sources.limits.nesting);
        let run @ Run { length, .. } = match classes {
            Some(classes) => Run::with_classes(rest, scan.depth, deepest, classes),
            None => Run::of(rest, scan.depth, deepest),
        };
        scan.depth = run.depth;
        scan.has_equals |= run.has_equals & (scan.brackets == 0);
        if run.ends_plainly(rest) && scan.brackets == 0 && !scan.until.is_enclosed() {
            self.copy(length);
            return false;
        }
        let is_at_end = length == rest.len();
        self.copy(length);
        scan.is_continued &= length == 0;
        if is_at_end {
            self.expect_closed(scan);
        }
        !is_at_end
    }

    #[inline(always)]
    pub(super) fn copy(&mut self, length: usize) {
        append_prefix(self.unit.bytes_mut(), self.reader.rest(), length);
        self.reader.advance(length);
    }

    #[inline]
    pub(super) fn replace(&mut self, length: usize, text: &[u8]) {
        self.unit.bytes_mut().extend_from_slice(text);
        self.reader.advance(length);
    }

    #[inline]
    pub(super) fn scanned(&self, scan: &Scan) -> &[u8] {
        &self.unit.bytes()[scan.start..]
    }

    /// Deals with the byte at which copying stopped. False if it ends the text.
    #[inline(always)]
    pub(super) fn read_special(&mut self, scan: &mut Scan) -> bool {
        let rest = self.reader.rest();
        let (is_bell, is_outside) =
            (self.options.dialect == Dialect::Bell, scan.depth == 0 && scan.brackets == 0);
        let may_end = is_outside && !scan.until.is_enclosed();
        match *rest {
            [b'\n' | b'#', ..] => return self.read_line_end(scan),
            [b'=', b'=' | b'>', ..] | [b'<' | b'>' | b'!' | b'^' | b'~' | b'&' | b'|', ..] => {
                self.read_operator(scan)
            }
            [b'=', ..] => self.read_equals(scan, is_outside),
            [b')', ..] if scan.until.is_enclosed() => return false,
            [b';', ..] if is_outside && scan.until != Until::ClosingParenthesis => return false,
            [b',' | b':', ..] if is_outside && scan.until == Until::CaseValueEnd => return false,
            [b':', ..] => {
                scan.has_colon |= is_outside;
                self.copy(1);
            }
            [b']', ..] | [b'$', b')', ..] if may_end => return false,
            [b'[', ..] if may_end && (is_bell || scan.until == Until::BodyStart) => return false,
            [b'$', b'(', ..] if may_end && (is_bell || !self.is_after_name(scan)) => return false,
            [b';' | b'{' | b'}', ..] => return self.expect_closed(scan),
            [b'(', ..] => {
                self.sources.fatal(scan.at, self.sources.limits.nesting_message());
                return false;
            }
            [b')', ..] => {
                self.sources.error(self.reader.origin(), "this `)` has no `(`");
                self.reader.advance(1);
            }
            [bracket @ (b'[' | b']'), ..] => {
                scan.brackets = if bracket == b'[' {
                    scan.brackets + 1
                } else {
                    scan.brackets.saturating_sub(1)
                };
                self.copy(1);
            }
            // Before a comment, an underscore that touches a name is part of it.
            [b'_', ..] if is_blank_line(&rest[1..]) => self.join_lines(scan),
            [b'_', ..] if is_line_end(&rest[1..]) && (is_bell || !self.is_after_name(scan)) => {
                self.join_lines(scan)
            }
            [b'_', ..] if is_bell => self.reader.advance(1),
            [b'"' | b'\'', ..] => self.read_string(scan),
            [b'h' | b'H', ..] if !is_bell => self.read_hollerith(scan),
            [b'%', ..] if !is_bell => self.read_radix(scan),
            [b'\t' | b'\x0C', ..] => self.replace(1, b" "),
            [Placeholder::MARK, ..] => {
                self.read_placeholder();
                // It is an operand, even if it turns out to have no value.
                scan.literal_end = self.unit.bytes().len();
            }
            [b' '..=b'~', ..] => self.copy(1),
            _ => {
                let (message, length) = describe_stray(rest);
                self.sources.error(self.reader.origin(), message);
                self.replace(length, b" ");
            }
        }
        scan.is_continued = false;
        true
    }

    fn is_after_name(&self, scan: &Scan) -> bool {
        self.scanned(scan).last().is_some_and(|&last| is_name_byte(last))
    }

    /// Reports a parenthesis or a bracket that is still open where the text must end. Always false.
    pub(super) fn expect_closed(&mut self, scan: &Scan) -> bool {
        if scan.until.is_enclosed() {
            self.sources.error(scan.at, "this `(` is never closed");
        } else if scan.depth > 0 || scan.brackets > 0 {
            let open = if scan.depth > 0 { '(' } else { '[' };
            self.sources
                .error(self.place_of_unclosed(scan), format!("this `{open}` is never closed"));
        }
        false
    }

    /// The outermost bracket left open, as nearly as the translated text can tell.
    fn place_of_unclosed(&self, scan: &Scan) -> Origin {
        let text = self.scanned(scan);
        let (mut depth, mut outermost) = (0, 0);
        for at in crate::fortran::outside_literals(text) {
            outermost = if depth == 0 { at } else { outermost };
            depth += i32::from(b"([".contains(&text[at])) - i32::from(b")]".contains(&text[at]));
        }
        let is_as_written = !text[..outermost].iter().any(|byte| b".\n\0".contains(byte));
        if is_as_written && scan.until == Until::StatementEnd {
            scan.at.after(&text[..outermost])
        } else {
            scan.at
        }
    }

    #[inline]
    pub(super) fn trim(&mut self, scan: &Scan) {
        let bytes = self.unit.bytes_mut();
        while bytes.len() > scan.literal_end && bytes.last() == Some(&b' ') {
            bytes.pop();
        }
    }
}
