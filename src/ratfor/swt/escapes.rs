//! `%` lines, which put Fortran into one of the streams as it is.

use super::types::split_type;
use crate::flow::{Label, Node, Section, Statement};
use crate::fortran::{Form, strip_word};
use crate::macros::syntax::line_length;
use crate::ratfor::Parser;
use crate::ratfor::cards::{Card, Joined, STATEMENT_FIELD};
use crate::source::Origin;

/// One of the sections, or else the code.
type Stream = Option<Section>;

#[derive(Default)]
pub struct Escapes {
    /// The statements that further lines may add to, each with its place in its stream.
    statements: Vec<(Stream, usize, Joined)>,
    /// Whether one has gone into the declarations, where it may have to stay first.
    pub has_declared: bool,
}

impl Parser<'_, '_> {
    pub(super) fn read_escape(&mut self, at: Origin) {
        let line = self.reader.rest()[1..line_length(self.reader.rest())].trim_ascii_end().to_vec();
        self.skip_line();
        let (stream, line) = match &line[..] {
            [b'1', rest @ ..] => (Some(Section::Declarations), rest),
            [b'2', rest @ ..] => (Some(Section::Data), rest),
            [b'3', rest @ ..] | rest => (None, rest),
        };
        let folded =
            if self.options.is_for_prime { line.to_ascii_uppercase() } else { line.into() };
        let card = match (line, &folded[..]) {
            ([b'%', whole @ ..], _) => Card::of(whole),
            (_, [b'&', text @ ..]) => Card::Continuation(text.trim_ascii_start()),
            (_, []) => Card::Blank,
            (_, text) => Card::Initial { label: None, text: text.trim_ascii_start() },
        };
        self.note_escape(stream, card);
        match (line, card) {
            _ if line.contains(&0) || line.contains(&b'\r') => {
                self.sources.error(at, "a template's labels and names cannot stand on a `%` line")
            }
            ([b'%', whole @ ..], _) if self.form == Form::F77 || card == Card::Directive => {
                self.add_line(stream, whole, at)
            }
            (_, Card::Initial { label, text }) => self.add_escaped(stream, label, text, at),
            (_, Card::Continuation(text)) => self.continue_stream(stream, text, at),
            (_, Card::Comment(text)) => {
                let comment = Statement::Comment(self.unit.add_text(text));
                self.add_to_stream(stream, comment, at);
            }
            _ => {}
        }
        self.complete_statement();
    }

    fn note_escape(&mut self, stream: Stream, card: Card) {
        let (Card::Initial { text, .. } | Card::Continuation(text)) = card else { return };
        match stream {
            Some(section) => {
                self.swt.unit.escapes.has_declared = true;
                // Anything else, such as `use`, may declare variables that we cannot see.
                let is_clear = matches!(card, Card::Initial { .. })
                    && (section == Section::Data
                        || split_type(text.trim_ascii_start(), true).is_some());
                self.swt.unit.procedures.must_be_inline |= !is_clear;
                self.hoist_comments(section);
                self.note_declaration(text.trim_ascii_start());
                self.swt.unit.types.note_declaration(text.trim_ascii_start());
            }
            None => {
                self.begin_code();
                self.unit.has_opaque_loops |= strip_word(text.trim_ascii_start(), "do").is_some();
                self.swt.unit.procedures.note_escape(text);
            }
        }
    }

    fn add_line(&mut self, stream: Stream, line: &[u8], at: Origin) {
        let line = Statement::Verbatim(self.unit.add_text(line));
        self.add_to_stream(stream, line, at);
    }

    fn add_escaped(&mut self, stream: Stream, label: Option<u32>, text: &[u8], at: Origin) {
        if self.form == Form::F77 && text.len() <= STATEMENT_FIELD && !self.swt.is_labelled {
            return self.add_line(stream, &[b"      ", text].concat(), at);
        }
        if let Some(label) = label.and_then(Label::numbered) {
            self.add_to_stream(stream, Statement::Label(label), at);
        }
        let mut joined = Joined::default();
        joined.add(text);
        let text =
            self.unit.add_text(if joined.text.is_empty() { b"continue" } else { &joined.text[..] });
        let index = self.stream(stream).len();
        self.add_to_stream(stream, Statement::Other(text), at);
        self.swt.unit.escapes.statements.push((stream, index, joined));
    }

    fn continue_stream(&mut self, stream: Stream, more: &[u8], at: Origin) {
        let mut nodes = self.stream(stream).iter().map(|node| node.statement).enumerate();
        match nodes.rfind(|(_, statement)| !statement.is_comment()) {
            Some((_, Statement::Verbatim(_))) => {
                let cards = more.chunks(STATEMENT_FIELD);
                cards.for_each(|card| self.add_line(stream, &[b"     $", card].concat(), at));
            }
            Some((index, Statement::Action(text) | Statement::Other(text))) if !text.is_empty() => {
                let statements = &mut self.swt.unit.escapes.statements;
                let known = statements.iter_mut().rfind(|(its_stream, ..)| *its_stream == stream);
                if let Some((.., joined)) = known.filter(|(_, its_index, _)| *its_index == index) {
                    return joined.add(more);
                }
                let mut joined = Joined::default();
                joined.text = self.unit.text(text).to_vec();
                joined.add(more);
                statements.push((stream, index, joined));
            }
            _ => {
                let fault =
                    "this continues a statement, but none comes just before it in its stream";
                self.sources.error(at, fault);
            }
        }
    }

    /// Gives each statement the text of the lines that have continued it.
    pub(super) fn finish_escapes(&mut self) {
        for (stream, index, joined) in std::mem::take(&mut self.swt.unit.escapes.statements) {
            let text = self.unit.add_text(joined.text);
            let place = self.stream(stream)[index].statement.text_mut();
            place.into_iter().filter(|_| !text.is_empty()).for_each(|place| *place = text);
        }
    }

    fn stream(&mut self, stream: Stream) -> &mut [Node] {
        match stream {
            Some(section) => self.unit.section_mut(section),
            None => self.unit.nodes_mut(),
        }
    }

    fn add_to_stream(&mut self, stream: Stream, statement: Statement, at: Origin) {
        match stream {
            Some(section) => self.unit.declare(section, statement, at),
            None => self.unit.push(statement, at),
        }
    }
}
