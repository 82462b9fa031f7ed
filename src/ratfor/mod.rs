//! The Ratfor rewriter: splits statements and recognises control words. All other text is opaque.
//!
//! The parser never recurses over statements. What is open waits on a stack of [`Frame`]s, and each statement that
//! ends may complete the frames above it.

mod cards;
mod continuation;
mod control;
mod exits;
mod frames;
mod gaps;
mod hoists;
mod keyword;
mod literals;
mod native;
mod operators;
mod ordinary;
mod plain;
mod shape;
mod string;
mod switch;
mod swt;
mod text;
mod units;
mod verbatim;

use foldhash::HashMap;

use crate::flow::{Construct, Emit, Label, Node, Statement, Text, Unit};
use crate::fortran::Form;
use crate::macros::syntax::blanks_length;
use crate::macros::{Placeholder, Reader, Syntax};
use crate::source::{Origin, Sources};
use frames::Frame;
use hoists::Prelude;
use keyword::Keyword;
use text::Until;
use units::UnitState;

/// A dialect of Ratfor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The language of Debian's `ratfor`, through which modern Fortran passes.
    #[default]
    Ratfor77,
    /// Kernighan's original, with Hollerith strings.
    Bell,
    /// Georgia Tech's, from its Software Tools Subsystem.
    Swt,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    /// The type of the arrays that `string` declares, if not `integer`.
    pub string_type: Option<String>,
    /// Whether Georgia Tech Ratfor keeps the conventions of the Prime, the machine that it was made for.
    pub is_for_prime: bool,
    /// Whether the library's routines will be linked in.
    pub has_library: bool,
}

struct Parser<'a, 'r> {
    reader: Reader<'r>,
    options: &'a Options,
    form: Form,
    sources: &'a Sources,
    emit: Emit<'a>,
    unit: Unit,
    state: UnitState,
    frames: Vec<Frame>,
    /// The open loops, outermost first.
    loops: Vec<Construct>,
    /// Comments read while looking for an `else` or an `until`, which belong after whatever ends first.
    held_comments: Vec<Node>,
    /// The last statement whose condition was malformed, and so may have swallowed its body.
    broken_heading: Option<Origin>,
    line_has_code: bool,
    /// Set while a statement from `%` lines is taken, with the comment that ends it.
    is_reading_cards: bool,
    card_comment: Option<Text>,
    is_declaration_moved: bool,
    spare_text: Vec<u8>,
    /// The source line after each break in the text being read.
    continuation_lines: Vec<u32>,
    /// What must be done before the text just read is evaluated.
    hoists: Vec<Prelude>,
    hoist_depth: usize,
    fresh_labels: HashMap<u32, Label>,
    fresh_digits: HashMap<u32, crate::flow::FreshDigits>,
    swt: Box<swt::State>,
}

pub fn translate(reader: Reader, options: &Options, form: Form, sources: &Sources, emit: Emit) {
    let mut parser = Parser {
        reader,
        options,
        form,
        sources,
        emit: &mut |unit| emit(unit),
        unit: Unit::default(),
        state: UnitState::default(),
        frames: Vec::new(),
        loops: Vec::new(),
        held_comments: Vec::new(),
        broken_heading: None,
        line_has_code: false,
        is_reading_cards: false,
        card_comment: None,
        is_declaration_moved: false,
        spare_text: Vec::new(),
        continuation_lines: Vec::new(),
        hoists: Vec::new(),
        hoist_depth: 0,
        fresh_labels: HashMap::default(),
        fresh_digits: HashMap::default(),
        swt: Box::new(swt::State::new(options.dialect, form)),
    };
    parser.read_statements();
    parser.abandon_frames("the end of the input");
    parser.finish_unit();
    if parser.is_swt() {
        parser.list_swt_names();
    }
}

impl Parser<'_, '_> {
    fn read_statements(&mut self) {
        loop {
            self.release_comments();
            self.read_plain_lines();
            self.skip_gap(false);
            if self.reader.rest().is_empty() || self.sources.is_stopped() {
                return;
            }
            self.line_has_code = true;
            self.read_statement();
        }
    }

    /// Reads a simple statement, or the next part of a compound one.
    #[inline]
    fn read_statement(&mut self) {
        let at = self.reader.origin();
        if self.is_swt() && self.read_swt_statement(at) {
            return;
        }
        let rest = self.reader.rest();
        let (opener, closer) = (opener_length(rest), closer_length(rest));
        let keyword = self.keyword();
        if closer == 0 && !matches!(keyword, Some((Keyword::Case | Keyword::Default, _))) {
            self.expect_case_begun(at);
        }
        match self.reader.rest()[0] {
            _ if let Some((keyword, length)) = keyword => self.read_control(keyword, length, at),
            _ if opener > 0 => self.open_group(opener, at),
            _ if closer > 0 => self.close_group(closer, at),
            b';' => {
                self.reader.advance(1);
                self.complete_statement();
            }
            b'%' => self.read_verbatim(at),
            b'0'..=b'9' => self.read_label(at),
            Placeholder::MARK => self.read_leading_placeholder(at),
            b'!' => {
                self.sources.error(at, "a statement cannot start with `!`, which means `.not.`; comments start with `#`");
                self.skip_line();
            }
            // In macro text this is more likely to follow from a missing argument.
            b'+' | b'-' | b'*' | b'/' | b',' | b'=' | b'&' | b'|' | b'<' | b'>' if !self.is_swt() && !at.context.is_call() => {
                self.refuse_statement("a statement cannot start with an operator or a comma; to continue the line above, end that with it", at)
            }
            _ => self.read_fortran(at),
        }
    }

    #[inline(always)]
    fn keyword(&self) -> Option<(Keyword, usize)> {
        Keyword::find(self.reader.rest(), self.options.dialect)
    }

    /// Reads a statement that is not Ratfor's own.
    #[inline]
    fn read_fortran(&mut self, at: Origin) {
        let (text, is_assignment) = self.scan_text(Until::StatementEnd, at);
        self.place_hoists();
        self.expect_no_stray_keyword(text, at);
        self.take_fortran(text, is_assignment, at);
    }

    #[cold]
    fn refuse_statement(&mut self, message: &str, at: Origin) {
        self.sources.error(at, message);
        self.read_text(Until::StatementEnd, at);
        self.hoists.clear();
        self.complete_statement();
    }

    fn read_label(&mut self, at: Origin) {
        let label = self.read_label_number(at);
        match self.next_byte() {
            Some(b'.' | b'+' | b'-' | b'*' | b'/' | b',' | b'=' | b'(' | b')') => {
                self.refuse_statement("this number is taken for a label; to continue the line above, end that with `_`", at)
            }
            _ => label.into_iter().for_each(|label| self.take_label(label, at)),
        }
    }

    /// Reads the digits or the placeholder that must be next.
    fn read_label_number(&mut self, at: Origin) -> Option<Label> {
        if let Some((Placeholder::Label(id), length)) = Placeholder::read(self.reader.rest()) {
            self.reader.advance(length);
            return Some(self.fresh_label(id));
        }
        let label = self.read_number().and_then(Label::numbered);
        if label.is_none() {
            self.sources.error(at, "a label must be a number from 1 to 99999");
        }
        label
    }

    /// Reads any digits. There is no number if there are none, or too many.
    fn read_number(&mut self) -> Option<u32> {
        let rest = self.reader.rest();
        let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let number = str::from_utf8(&rest[..length]).ok()?.parse().ok();
        self.reader.advance(length);
        number
    }

    /// Skips blanks, and returns the byte after them.
    #[inline]
    fn next_byte(&mut self) -> Option<u8> {
        self.reader.advance(blanks_length(self.reader.rest()));
        self.reader.rest().first().copied()
    }

    fn is_at_statement_end(&mut self) -> bool {
        matches!(self.next_byte(), None | Some(b'\n' | b';' | b'#'))
            || closer_length(self.reader.rest()) > 0
    }

    /// The word that comes next on this line, which may be empty.
    fn next_word(&mut self) -> &[u8] {
        self.next_byte();
        let rest = self.reader.rest();
        &rest[..Syntax::Ratfor.name_length(rest)]
    }

    /// Pushes a statement that is executed, and so comes after all declarations.
    #[inline]
    fn push_code(&mut self, statement: Statement, at: Origin) {
        self.begin_code();
        self.unit.push(statement, at);
    }

    fn push_action(&mut self, text: impl AsRef<[u8]>, at: Origin) {
        let text = self.unit.add_text(text);
        self.push_code(Statement::Action(text), at);
    }
}

#[inline]
fn opener_length(text: &[u8]) -> usize {
    match text {
        [b'{' | b'[', ..] => 1,
        [b'$', b'(', ..] => 2,
        _ => 0,
    }
}

#[inline]
fn closer_length(text: &[u8]) -> usize {
    match text {
        [b'}' | b']', ..] => 1,
        [b'$', b')', ..] => 2,
        _ => 0,
    }
}
