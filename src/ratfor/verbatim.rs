//! `%` lines. Fixed form takes them as they are; free form takes the statement that they spell.

use super::Parser;
use super::cards::{Card, Joined};
use super::frames::Kind;
use crate::flow::{Label, Node, Statement};
use crate::fortran::Form;
use crate::macros::syntax::line_length;
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Reads a `%` line that holds a statement, and those that continue it.
    pub(super) fn read_verbatim(&mut self, at: Origin) {
        let mut joined = Joined::default();
        let mut lines = Vec::new();
        let line = self.take_card(&mut lines);
        match Card::of(&line) {
            Card::Initial { label, text } => {
                joined.add(text);
                self.read_continuations(&mut joined, &mut lines);
                self.take_cards(label.and_then(Label::numbered), joined, lines, at);
            }
            Card::Continuation(text) => self.continue_last_statement(text, at),
            _ => {}
        }
    }

    /// Reads this `%` line, and adds it to `lines` after the comments held before it.
    fn take_card(&mut self, lines: &mut Vec<Node>) -> Vec<u8> {
        let origin = self.reader.origin();
        let line = self.reader.rest()[1..line_length(self.reader.rest())].trim_ascii_end().to_vec();
        self.skip_line();
        self.line_has_code = true;
        if line.contains(&0) {
            self.sources.error(origin, "a template's labels and names cannot stand on a `%` line");
        }
        lines.append(&mut self.held_comments);
        lines.push(Node { statement: Statement::Verbatim(self.unit.add_text(&line)), origin });
        line
    }

    fn read_continuations(&mut self, joined: &mut Joined, lines: &mut Vec<Node>) {
        loop {
            self.skip_gap(true);
            let rest = self.reader.rest();
            let is_card = rest.starts_with(b"%");
            if !is_card
                || !(joined.asks_for_more
                    || matches!(Card::of(&rest[1..line_length(rest)]), Card::Continuation(_)))
            {
                return;
            }
            let line = self.take_card(lines);
            joined.add(if let Card::Continuation(text) = Card::of(&line) { text } else { &line });
        }
    }

    fn take_cards(&mut self, label: Option<Label>, joined: Joined, lines: Vec<Node>, at: Origin) {
        if label.is_some_and(|label| {
            self.frames
                .iter()
                .any(|frame| matches!(frame.kind, Kind::LabelledDo(end) if end == label))
        }) {
            self.sources.error(at, "the `do` that this ends is not on a `%` line; remove this `%`");
        }
        for node in
            lines.into_iter().filter(|node| self.form == Form::F77 || node.statement.is_comment())
        {
            self.unit.push(node.statement, node.origin);
        }
        let text = (self.form == Form::F90).then(|| {
            label.into_iter().for_each(|label| self.unit.push(Statement::Label(label), at));
            if let Some(comment) = joined.comment {
                self.card_comment = Some(self.unit.add_text(comment));
            }
            self.unit.add_text(if joined.text.is_empty() { b"continue" } else { &joined.text[..] })
        });
        self.is_reading_cards = true;
        self.take_shaped(&joined.text, text, at);
        self.is_reading_cards = false;
    }

    /// A continuation line may also follow a statement that was not on a `%` line.
    fn continue_last_statement(&mut self, more: &[u8], at: Origin) {
        let last = self.unit.nodes().iter().rposition(|node| {
            !node.statement.is_comment() && node.statement != Statement::Sections
        });
        let Some((index, Statement::Action(text) | Statement::Other(text) | Statement::Open(text))) =
            last.map(|index| (index, self.unit.nodes()[index].statement))
        else {
            return self.sources.error(
                at,
                "this `%` line is a continuation, but no simple statement comes just before it",
            );
        };
        let mut joined = Joined::default();
        joined.text = self.unit.text(text).to_vec();
        joined.add(more);
        let text = self.unit.add_text(joined.text);
        self.unit.nodes_mut()[index]
            .statement
            .text_mut()
            .into_iter()
            .for_each(|place| *place = text);
    }
}
