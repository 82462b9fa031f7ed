//! Georgia Tech Ratfor: what the dialect adds to the rewriter, and the few places where it reads differently.
//!
//! The shared parser offers each statement to [`Parser::read_swt_statement`] first, and each byte of text that needs
//! thought to [`Parser::read_swt_special`]. Some statements cannot be written until more is known: a procedure's call
//! depends on the rest of its unit. Their changes to the tree wait in [`Insertions`] until the unit ends.

mod assignment;
mod case;
mod clauses;
mod conditions;
mod declarations;
mod escapes;
mod keyword;
mod literals;
mod names;
mod procedures;
mod scopes;
mod select;
mod tables;
mod text;
mod types;
mod vocabulary;

use std::mem;

use foldhash::HashMap;

use super::frames::Kind;
use super::{Dialect, Parser};
use crate::flow::{Insertions, Node, Section, Statement};
use crate::fortran::Form;
use crate::macros::{Placeholder, Syntax};
use crate::source::Origin;
pub use keyword::shared_keyword;
use keyword::{OwnKeyword, own_keyword};
use names::{Name, Names, Word};
pub use text::CLASSES;

/// What the dialect keeps for a whole run.
#[derive(Default)]
pub struct State {
    names: Names,
    /// Whether the program has called or defined `error`, which can then report an overflow too.
    has_error_routine: bool,
    /// Whether the statement being read has a label, and whether the next one will.
    is_labelled: bool,
    is_at_label: bool,
    list: text::List,
    /// For each `&&` and `||` in the text being read, how many template calls came before it.
    short_circuits: Vec<usize>,
    /// The arrays that its strings stand for, which are declared once it is whole.
    arrays: Vec<(Name, Vec<i64>, Origin)>,
    unit: UnitState,
}

/// What it keeps for one unit.
#[derive(Default)]
struct UnitState {
    scopes: scopes::Scopes,
    types: types::Types,
    procedures: procedures::Procedures,
    escapes: escapes::Escapes,
    insertions: Insertions,
    /// The temporaries whose values are used at once, so that one for each purpose serves the unit.
    scratch: HashMap<&'static str, Name>,
    is_subprogram: bool,
}

impl State {
    pub fn new(dialect: Dialect, form: Form) -> Self {
        let names = if dialect == Dialect::Swt { Names::new(form) } else { Names::default() };
        State { names, ..State::default() }
    }
}

/// An open statement of the dialect's own.
pub enum Frame {
    Select(Box<select::Select>),
    /// The braces of a `case`, and how many statements they have held.
    Case(i64),
    /// One of those statements.
    CaseArm,
    CaseElse,
    Procedure(usize),
}

impl Frame {
    pub fn takes_one_statement(&self) -> bool {
        !matches!(self, Frame::Case(_))
    }

    pub fn describe_unfinished(&self) -> Option<String> {
        let word = match self {
            Frame::Select(select) => select.last_word(),
            Frame::CaseElse => "else",
            Frame::Procedure(_) => "procedure",
            Frame::Case(_) => return Some("this brace is never closed".into()),
            Frame::CaseArm => return Some("this label has no statement".into()),
        };
        Some(format!("this `{word}` has no statement"))
    }
}

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn is_swt(&self) -> bool {
        self.options.dialect == Dialect::Swt
    }

    /// Reads a statement, unless it is one that all dialects share.
    pub(super) fn read_swt_statement(&mut self, at: Origin) -> bool {
        let first = self.reader.rest()[0];
        if first == b'_' {
            self.skip_joints();
            return true;
        }
        let is_label = first.is_ascii_digit()
            || matches!(Placeholder::read(self.reader.rest()), Some((Placeholder::Label(_), _)));
        self.swt.is_labelled = mem::replace(&mut self.swt.is_at_label, is_label);
        if first != b'}' {
            self.begin_case_arm(at);
        }
        match first {
            b'{' => self.open_scope(at),
            b'}' => self.close_scope(at),
            b'%' => self.read_escape(at),
            b'[' | b']' | b'!' => {
                let fault = "a statement cannot start so; groups take braces, and comments `#`";
                self.sources.error(at, fault);
                self.skip_line();
            }
            b'$' | b'a'..=b'z' | b'A'..=b'Z' => return self.read_named_statement(at),
            _ => return false,
        }
        true
    }

    fn read_named_statement(&mut self, at: Origin) -> bool {
        let Some((keyword, length)) = own_keyword(self.reader.rest()) else {
            if self.keyword().is_some() {
                return false;
            } else if !self.read_procedure_call(at) {
                self.read_swt_fortran(at);
            }
            return true;
        };
        self.reader.advance(length);
        match keyword {
            OwnKeyword::Select => self.read_select(at),
            OwnKeyword::When | OwnKeyword::IfAny => self.read_stray_arm(keyword, at),
            OwnKeyword::Case => self.read_numbered_case(at),
            OwnKeyword::Procedure => self.read_procedure(at),
            _ => self.read_own_declaration(keyword, at),
        }
        true
    }

    fn open_scope(&mut self, at: Origin) {
        self.swt.unit.scopes.open();
        self.open_group(1, at);
    }

    fn close_scope(&mut self, at: Origin) {
        self.swt.unit.scopes.close();
        let is_braced = |kind: &Kind| matches!(kind, Kind::Group | Kind::Swt(Frame::Case(_)));
        self.unwind_to(is_braced, "the closing brace");
        match self.top() {
            Some(Kind::Swt(Frame::Case(_))) => self.close_numbered_case(),
            _ => self.close_group(1, at),
        }
    }

    /// Goes on after the statement that the frame on top waited for. False if another statement is awaited.
    pub(super) fn complete_swt_frame(&mut self) -> bool {
        let Some(Kind::Swt(frame)) = self.pop_frame().map(|frame| frame.kind) else { return true };
        match frame {
            Frame::Select(select) => return self.continue_select(select),
            Frame::CaseElse => self.unit.push(Statement::End, Origin::default()),
            Frame::Procedure(procedure) => self.end_procedure(procedure),
            Frame::Case(_) | Frame::CaseArm => {}
        }
        true
    }

    pub(super) fn finish_swt_unit(&mut self) {
        self.check_procedures();
        if !self.sources.has_errors() {
            self.finish_escapes();
            let order = self.lower_procedures();
            let insertions = mem::take(&mut self.swt.unit.insertions);
            self.unit.rearrange(order, insertions);
        }
        self.swt.unit = UnitState::default();
        self.swt.names.end_unit();
    }

    /// Ends fixed form with a comment for each name that was changed.
    pub(super) fn list_swt_names(&mut self) {
        for (name, key) in self.swt.names.changes().iter().filter(|_| self.form == Form::F77) {
            let line = self.unit.add_text(format!(" {name} is {key}"));
            self.unit.push(Statement::Comment(line), Origin::default());
        }
        (self.emit)(&mut self.unit);
    }

    /// Reads the name that must come next, after any blanks.
    fn read_word(&mut self, wanted: &str) -> Option<Word> {
        self.skip_joints();
        let (at, length) = (self.reader.origin(), Syntax::Swt.name_length(self.reader.rest()));
        if length == 0 {
            self.sources.error(at, format!("{wanted} must come here"));
            return None;
        }
        let word = Word::new(&self.reader.rest()[..length]);
        self.reader.advance(length);
        Some(word)
    }

    /// Reads one name or more, with commas between them.
    fn read_words(&mut self, wanted: &str) -> Option<Vec<Word>> {
        let mut words = vec![self.read_word(wanted)?];
        while self.read_separator(b',') {
            words.push(self.read_word(wanted)?);
        }
        Some(words)
    }

    /// Takes `separator` if it comes next, and the line ends that may follow it.
    fn read_separator(&mut self, separator: u8) -> bool {
        self.skip_joints();
        let is_next = self.next_byte() == Some(separator);
        if is_next {
            self.reader.advance(1);
            self.skip_line_ends();
        }
        is_next
    }

    /// Skips blanks, and each `_` with the line ends that it swallows.
    fn skip_joints(&mut self) {
        while self.next_byte() == Some(b'_') {
            self.reader.advance(1);
            self.skip_line_ends();
        }
    }

    fn skip_line_ends(&mut self) {
        while matches!(self.next_byte(), Some(b'\n' | b'#')) {
            self.skip_line();
            self.reader.next_line();
        }
    }

    /// Ends a statement that was read word by word. If that failed, and was reported, the rest of it is passed over.
    fn end_words(&mut self, outcome: Option<()>) {
        self.skip_joints();
        if outcome.is_some() && !self.is_at_statement_end() {
            self.sources.error(self.reader.origin(), "the statement should end here");
        }
        while !matches!(self.next_byte(), None | Some(b'\n' | b'#' | b';' | b'{' | b'}')) {
            self.reader.advance(Syntax::Swt.string_length(self.reader.rest()).max(1));
        }
        self.complete_statement();
    }

    fn declare_temporary(&mut self, purpose: &str, its_type: &str) -> Name {
        let name = self.swt.names.temporary(purpose);
        self.declare_name(&name, its_type);
        name
    }

    fn declare_name(&mut self, name: &str, its_type: &str) {
        let declaration = Statement::Other(self.unit.add_text(format!("{its_type} {name}")));
        self.unit.declare(Section::Declarations, declaration, Origin::default());
    }

    fn scratch(&mut self, purpose: &'static str, its_type: &str) -> Name {
        if let Some(name) = self.swt.unit.scratch.get(purpose) {
            return name.clone();
        }
        let name = self.declare_temporary(purpose, its_type);
        self.swt.unit.scratch.insert(purpose, name.clone());
        name
    }

    fn action(&mut self, text: impl AsRef<[u8]>) -> Statement {
        Statement::Action(self.unit.add_text(text))
    }

    fn assignment(&mut self, target: &str, value: impl AsRef<[u8]>) -> Statement {
        self.action([target.as_bytes(), b" = ", value.as_ref()].concat())
    }

    /// Arranges for statements to come before the node at `index`, after any put there already.
    fn insert(&mut self, index: usize, new: impl IntoIterator<Item = Statement>, origin: Origin) {
        let nodes = new.into_iter().map(|statement| Node { statement, origin });
        self.swt.unit.insertions.entry(index).or_default().extend(nodes);
    }
}
