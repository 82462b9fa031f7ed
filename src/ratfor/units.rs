//! Takes Fortran's own statements, and follows where units and their declarations begin and end.

use super::Parser;
use super::frames::Kind;
use super::shape::{self, Block, Procedure, Shape};
use crate::flow::{Label, Section, Statement, Text};
use crate::source::Origin;

/// What is known of the unit being read.
#[derive(Default)]
pub struct UnitState {
    /// How many units that `contain` this one are open.
    pub hosts: usize,
    has_begun: bool,
    has_code: bool,
    /// The number of nodes up to the end of the last declaration.
    declarations_end: usize,
    /// The variable to which `return(e)` assigns.
    pub result: Option<Vec<u8>>,
    pub has_alternate_returns: bool,
    pub may_have_eos: bool,
}

impl Parser<'_, '_> {
    /// Takes a statement that is not Ratfor's own.
    #[inline]
    pub(super) fn take_fortran(&mut self, text: Text, is_assignment: bool, at: Origin) {
        if text.is_empty() {
            return self.complete_statement();
        }
        if is_assignment || self.unit.text(text).starts_with(b"call ") {
            self.push_code(Statement::Action(text), at);
            return self.complete_statement();
        }
        let mut written = std::mem::take(&mut self.spare_text);
        written.clear();
        written.extend_from_slice(self.unit.text(text));
        self.take_shaped(&written, Some(text), at);
        self.spare_text = written;
    }

    /// `text` is `written` in the unit, or nothing if a `%` line has put it there as it is.
    pub(super) fn take_shaped(&mut self, written: &[u8], text: Option<Text>, at: Origin) {
        let in_interface = matches!(self.top(), Some(Kind::Native { block: Block::Interface, .. }));
        let separate =
            || shape::separate_procedure(written).filter(|_| !in_interface).map(Shape::Heading);
        match separate().unwrap_or_else(|| Shape::of(written)) {
            Shape::Action if let Some(text) = text.filter(|_| !self.is_reading_cards) => {
                self.push_code(Statement::Action(text), at);
                self.complete_statement();
            }
            Shape::Heading(_) if in_interface => self.open_native(Block::Body, text, at),
            Shape::Heading(procedure) => self.begin_unit(procedure, text, at),
            Shape::Contains if matches!(self.top(), Some(Kind::Native { .. })) => {
                self.divide_native(Block::Type, text, at)
            }
            Shape::Contains => self.end_unit(Statement::Middle, "`contains`", text, at),
            Shape::EndUnit
                if matches!(self.top(), Some(Kind::Native { block: Block::Body, .. })) =>
            {
                self.close_native(Block::Body, text, at);
            }
            Shape::EndUnit => self.end_unit(Statement::Close, "the `end`", text, at),
            Shape::Opens(block) => self.open_native(block, text, at),
            Shape::Divides(block) => self.divide_native(block, text, at),
            Shape::Closes(block) => self.close_native(block, text, at),
            Shape::Declaration => {
                self.note_declaration(written);
                text.into_iter().for_each(|text| self.push_declaration(text, at));
                self.complete_declaration();
            }
            shape => self.take_simple(shape, text, at),
        }
    }

    fn take_simple(&mut self, shape: Shape, text: Option<Text>, at: Origin) {
        match (shape, text) {
            (Shape::Exit | Shape::Cycle, Some(text)) if !self.is_reading_cards => {
                self.take_exit(shape == Shape::Exit, text, at);
                return self.complete_statement();
            }
            (Shape::Data, Some(text)) if self.hoist_depth > 0 => {
                self.unit.declare(Section::Data, Statement::Other(text), at);
                return self.complete_statement();
            }
            (Shape::Entry(entry), _) => {
                // An entry may have a type of its own, so code that only it leads to must set its own variable.
                let result = self.state.result.clone();
                let own = entry.result.filter(|_| result.is_some() && self.follows_return());
                self.note_procedure(Procedure { result: own.or(result.as_deref()), ..entry });
            }
            (Shape::Format, _) => {}
            _ => self.begin_code(),
        }
        self.unit.has_opaque_loops |= shape == Shape::LabelledDo;
        text.into_iter().for_each(|text| self.unit.push(Statement::Other(text), at));
        self.complete_declaration();
    }

    pub(super) fn note_declaration(&mut self, written: &[u8]) {
        self.unit.has_wide_integers |= shape::may_declare_wide_integers(written);
        for name in shape::common_blocks(written) {
            let name = self.unit.add_text(name);
            self.unit.global_names.push(name);
        }
    }

    /// A declaration stays where it is, unless it comes from a template and is too late there.
    pub(super) fn push_declaration(&mut self, text: Text, at: Origin) {
        let is_labelled = matches!(
            self.unit.nodes().last().map(|node| node.statement),
            Some(Statement::Label(_))
        );
        let is_generated =
            self.hoist_depth > 0 && (is_labelled || self.unit.text(text).contains(&0));
        if is_generated || (self.state.has_code && self.hoist_depth > 0) {
            self.unit.declare(Section::Declarations, Statement::Other(text), at);
            self.is_declaration_moved = true;
        } else {
            self.unit.push(Statement::Other(text), at);
        }
    }

    pub(super) fn has_code(&self) -> bool {
        self.state.has_code
    }

    /// Ends a statement that belongs to the declarations if it comes before all code.
    pub(super) fn complete_declaration(&mut self) {
        self.skip_terminator();
        if !std::mem::take(&mut self.is_declaration_moved) {
            self.extend_declarations();
        }
        self.complete_frames();
    }

    pub(super) fn extend_declarations(&mut self) {
        self.state.declarations_end = self.unit.nodes().len();
    }

    /// Notes that the declarations are over, so that generated ones can follow them.
    #[inline]
    pub(super) fn begin_code(&mut self) {
        if !self.state.has_code {
            self.state.has_code = true;
            self.unit.place_sections(self.state.declarations_end);
        }
    }

    pub(super) fn take_label(&mut self, label: Label, at: Origin) {
        if matches!(self.top(), Some(Kind::LabelledDo(wanted)) if *wanted == label) {
            return self.read_terminal(label, at);
        }
        self.unit.push(Statement::Label(label), at);
        self.skip_gap(false);
        if self.reader.rest().is_empty() && self.hoist_depth == 0 {
            self.sources.error(at, "this label has no statement");
        }
    }

    fn begin_unit(&mut self, procedure: Procedure, text: Option<Text>, at: Origin) {
        // Conditional compilation may offer two headings for one unit.
        let is_alternative = text.is_none() || self.is_reading_cards;
        if (self.state.has_begun && !is_alternative) || self.state.has_code {
            self.sources.error(at, "a new unit starts here, but the one before has no `end`");
            self.frames.retain(|frame| matches!(frame.kind, Kind::Hoist));
            self.loops.clear();
        }
        if !procedure.name.first().is_some_and(u8::is_ascii_alphabetic) && !self.is_reading_cards {
            self.sources.error(at, "this unit needs a name that starts with a letter");
        }
        (self.state.result, self.state.has_alternate_returns) = (None, false);
        self.note_procedure(procedure);
        let statement = if self.state.has_begun { Statement::Middle } else { Statement::Open };
        if text.is_some() || !self.state.has_begun {
            self.unit.push(statement(text.unwrap_or_default()), at);
        }
        self.state.has_begun = true;
        self.complete_declaration();
    }

    fn follows_return(&self) -> bool {
        let mut statements = self.unit.nodes().iter().rev().map(|node| node.statement);
        matches!(statements.find(|statement| !statement.is_comment()), Some(Statement::Action(text)) if self.unit.text(text).eq_ignore_ascii_case(b"return"))
    }

    fn note_procedure(&mut self, procedure: Procedure) {
        self.state.result = procedure.result.map(<[u8]>::to_vec);
        self.state.has_alternate_returns |= procedure.has_alternate_returns;
        if self.state.hosts == 0 {
            let name = self.unit.add_text(procedure.name);
            self.unit.global_names.push(name);
        }
    }

    fn end_unit(
        &mut self,
        statement: fn(Text) -> Statement,
        word: &str,
        text: Option<Text>,
        at: Origin,
    ) {
        if self.hoist_depth > 0 {
            self.sources.error(
                at,
                "a template's statements cannot end a unit; use `define` for whole routines",
            );
            return self.complete_statement();
        }
        self.abandon_frames(word);
        let statement = statement(text.unwrap_or_default());
        let is_host = matches!(statement, Statement::Middle(_));
        let ends_host = !is_host && !self.state.has_begun;
        self.begin_code();
        if text.is_some() || !is_host {
            self.unit.push(statement, at);
        }
        self.skip_terminator();
        self.state.hosts =
            (self.state.hosts + usize::from(is_host)).saturating_sub(usize::from(ends_host));
        self.finish_unit();
    }

    pub(super) fn finish_unit(&mut self) {
        self.begin_code();
        if self.is_swt() {
            self.finish_swt_unit();
        }
        // Held comments belong to the next unit, whose text starts afresh.
        let held: Vec<_> = self
            .held_comments
            .iter()
            .map(|node| { node.statement }.text_mut().map(|text| self.unit.text(*text).to_vec()))
            .collect();
        let has_wide_integers = self.unit.has_wide_integers && self.state.hosts > 0;
        (self.emit)(&mut self.unit);
        self.unit.clear();
        self.unit.has_wide_integers = has_wide_integers;
        for (node, text) in self.held_comments.iter_mut().zip(held) {
            node.statement
                .text_mut()
                .into_iter()
                .zip(text)
                .for_each(|(place, text)| *place = self.unit.add_text(text));
        }
        self.state = UnitState { hosts: self.state.hosts, ..UnitState::default() };
        self.fresh_labels.clear();
        self.fresh_digits.clear();
        self.reader.forget_hoists();
    }
}
