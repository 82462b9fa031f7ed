//! Places the statements of template calls, and gives their labels and names to the unit.

use std::mem;
use std::rc::Rc;

use super::frames::Kind;
use super::keyword::Keyword;
use super::text::Scan;
use super::{Parser, shape};
use crate::flow::{Label, Statement};
use crate::fortran::words;
use crate::macros::{Hoist, Placeholder};
use crate::source::Origin;

/// How deep template calls may nest within each other's statements. This is the parser's only recursion.
const DEEPEST_HOIST: usize = 100;

/// Something that goes into the unit before the statement being read.
pub enum Prelude {
    Template(Rc<Hoist>),
    /// A step of a condition that short-circuits.
    Statement(Statement, Origin),
}

impl Prelude {
    fn template(&self) -> Option<&Hoist> {
        if let Prelude::Template(hoist) = self { Some(hoist) } else { None }
    }
}

impl Parser<'_, '_> {
    /// Reads a placeholder into the text being read.
    pub(super) fn read_placeholder(&mut self) {
        let Some((placeholder, length)) = Placeholder::read(self.reader.rest()) else {
            return self.reader.advance(1);
        };
        let text = match placeholder {
            Placeholder::Label(id) => self.fresh_label(id).to_string(),
            Placeholder::Digits(id) => {
                self.fresh_digits.entry(id).or_insert_with(|| self.unit.fresh_digits()).to_string()
            }
            Placeholder::Hoist(id) => {
                match self.reader.hoist(id) {
                    Some(hoist) => self.hoists.push(Prelude::Template(hoist)),
                    None => self.sources.error(
                        self.reader.origin(),
                        "the statements of this template call are lost",
                    ),
                }
                String::new()
            }
        };
        self.replace(length, text.as_bytes());
    }

    pub(super) fn fresh_label(&mut self, id: u32) -> Label {
        *self.fresh_labels.entry(id).or_insert_with(|| self.unit.fresh_label())
    }

    /// A call that starts a statement is placed at once, so that its value may be any statement, or the start of one.
    pub(super) fn read_leading_placeholder(&mut self, at: Origin) {
        let Some((Placeholder::Hoist(id), _)) = Placeholder::read(self.reader.rest()) else {
            return match Placeholder::read(self.reader.rest()) {
                Some((Placeholder::Label(_), _)) => self.read_label(at),
                _ => self.read_fortran(at),
            };
        };
        self.read_placeholder();
        let is_whole = !Hoist::has_value(id);
        if is_whole
            && !self.is_at_statement_end()
            && !matches!(self.keyword(), Some((Keyword::Else | Keyword::Until, _)))
        {
            let calls = mem::take(&mut self.hoists);
            let calls = calls.iter().filter_map(Prelude::template);
            calls.for_each(|hoist| report_no_value(hoist, self.sources));
            return self.read_fortran(at);
        }
        self.place_hoists();
        if is_whole || self.is_at_statement_end() {
            self.complete_statement();
        }
    }

    /// Reports the calls without a value that the text just read uses as operands.
    pub(super) fn expect_values(&mut self, scan: &Scan, first: usize) {
        self.expect_no_inner_index(scan, first);
        if !scan.until.is_statement() || !self.scanned(scan).is_empty() {
            let calls = self.hoists[first..].iter().filter_map(Prelude::template);
            let without_value = calls.filter(|hoist| !Hoist::has_value(hoist.id));
            without_value.for_each(|hoist| report_no_value(hoist, self.sources));
            // Something stands in for the value, so that its absence is not reported twice.
            if self.scanned(scan).is_empty() {
                self.replace(0, b"0");
            }
        }
    }

    /// A call's statements run once, before its statement, and so cannot follow a loop within that.
    fn expect_no_inner_index(&self, scan: &Scan, first: usize) {
        let indices = shape::inner_indices(self.scanned(scan));
        for hoist in self.hoists[first..].iter().filter_map(Prelude::template) {
            let is_index =
                |word: &&[u8]| indices.iter().any(|index| index.eq_ignore_ascii_case(word));
            if let Some(index) = words(&hoist.statements).find(is_index) {
                let (name, index) =
                    (String::from_utf8_lossy(&hoist.name), String::from_utf8_lossy(index));
                let message = format!(
                    "template `{name}` would run once, not for each `{index}`; write the loop as a `do`"
                );
                self.sources.error(hoist.origin, message);
            }
        }
    }

    /// Puts the statements of the calls in the text just read into the unit.
    #[inline(always)]
    pub(super) fn place_hoists(&mut self) {
        if !self.hoists.is_empty() {
            for prelude in mem::take(&mut self.hoists) {
                match prelude {
                    Prelude::Template(hoist) => self.place_hoist(&hoist),
                    Prelude::Statement(statement, at) => self.unit.push(statement, at),
                }
            }
        }
    }

    #[cold]
    fn place_hoist(&mut self, hoist: &Hoist) {
        if self.hoist_depth == DEEPEST_HOIST {
            return self.sources.fatal(
                hoist.origin,
                format!("templates nest in each other's statements more than {DEEPEST_HOIST} deep"),
            );
        }
        let (held, line_has_code) = (mem::take(&mut self.held_comments), self.line_has_code);
        self.hoist_depth += 1;
        self.reader.enter(hoist);
        self.push_frame(Kind::Hoist, hoist.origin);
        self.read_statements();
        self.abandon_frames("the end of its template");
        self.pop_frame();
        self.reader.leave();
        self.hoist_depth -= 1;
        (self.held_comments, self.line_has_code) = (held, line_has_code);
    }
}

fn report_no_value(hoist: &Hoist, sources: &crate::source::Sources) {
    sources.error(hoist.origin, Hoist::no_value_message(&hoist.name));
}
