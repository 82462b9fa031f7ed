//! Calls of templates. Their arguments are expanded, then their pieces, and the statements are set aside.
//!
//! In a program a placeholder marks the call, and the rewriter places the statements. In plain text they go on
//! lines of their own before the current one.

use std::io::Write;
use std::rc::Rc;

use memchr::{memchr, memrchr};

use super::Expander;
use super::definition::{Body, Macro, TypedTemplate};
use super::pending::Action;
use crate::macros::expanded::{Hoist, Mark, Note, Placeholder};
use crate::macros::syntax::{blanks_length, is_blank};
use crate::macros::template::{Piece, Slot};
use crate::source::Origin;

const TEMPORARY_STEM: &[u8] = b"tmp_";
/// Plain text has no units in which to choose numbers, so they count up from here.
const FIRST_TEXT_NUMBER: u32 = 23_000;

/// Lines of plain text that belong before the output line at `line_start`.
pub struct Lifted {
    line_start: usize,
    /// How far the output is known to hold no newline after `line_start`.
    searched: usize,
    lines: Vec<u8>,
}

impl Expander<'_> {
    pub(super) fn fill_template(
        &mut self,
        called: Rc<Macro>,
        mut arguments: Vec<Vec<u8>>,
        at: Origin,
    ) {
        let Body::Template(body) = &called.body else { return };
        let TypedTemplate { template, temporary_type } = &**body;
        if self.syntax.is_program() {
            arguments.iter_mut().for_each(|argument| self.pull_out_hoists(argument, at));
        }
        let mut numbers = [None; 11];
        let mut pieces = Vec::new();
        if let Some(name) =
            temporary_type.as_ref().filter(|_| template.slots().any(|slot| slot == Slot::Temporary))
        {
            let mut declaration = [name, &b" "[..]].concat();
            self.fill_slot(Slot::Temporary, &arguments, &mut numbers, &mut declaration);
            pieces.push((declaration, true));
            // In plain text `;;` leaves a semicolon, and a language that wants one wants it here too.
            if template.statements.get(1).is_some_and(|second| second.parts.is_empty()) {
                pieces.push((Vec::new(), true));
            }
        }
        for piece in
            template.statements.iter().chain([template.value.as_ref().unwrap_or(&Piece::default())])
        {
            let mut text = Vec::new();
            piece.expand(&mut text, |slot, text| {
                self.fill_slot(slot, &arguments, &mut numbers, text)
            });
            pieces.push((text, true));
        }
        if self.trace.is_some() {
            let texts: Vec<&[u8]> = pieces.iter().map(|(text, _)| &text[..]).collect();
            self.trace(&called.name, &arguments, &texts.join(&b"; "[..]), at);
        }
        self.expand_then(Action::TemplatePieces { called, lines: Vec::new() }, pieces, at);
    }

    fn fill_slot(
        &mut self,
        slot: Slot,
        arguments: &[Vec<u8>],
        numbers: &mut [Option<u32>; 11],
        out: &mut Vec<u8>,
    ) {
        let index = match slot {
            Slot::Argument(_) if out.len() > self.sources.limits.expansion_size => return,
            Slot::Argument(index) => return out.extend(arguments.get(index).into_iter().flatten()),
            Slot::Number(index) => index,
            Slot::Temporary => {
                out.extend_from_slice(TEMPORARY_STEM);
                10
            }
        };
        let number = *numbers[index].get_or_insert_with(|| {
            self.last_number = self.last_number.wrapping_add(1);
            self.last_number
        });
        match out.last() {
            _ if !self.syntax.is_program() => {
                write!(out, "{}", number.wrapping_add(FIRST_TEXT_NUMBER))
                    .expect("writing to memory")
            }
            Some(&last) if self.syntax.is_name_byte(last) || last == Placeholder::MARK => {
                Placeholder::Digits(number).write(out)
            }
            _ => Placeholder::Label(number).write(out),
        }
    }

    /// Moves the calls in an argument ahead of this one, so that each runs once, however often its value is used.
    fn pull_out_hoists(&mut self, argument: &mut Vec<u8>, at: Origin) {
        let (mut kept, mut rest) = (Vec::new(), &argument[..]);
        while let Some(mark) = memchr(Placeholder::MARK, rest) {
            kept.extend_from_slice(&rest[..mark]);
            let placeholder = Placeholder::read(&rest[mark..]);
            let (text, after) = rest[mark..].split_at(placeholder.map_or(1, |(_, length)| length));
            match placeholder {
                Some((Placeholder::Hoist(id), _)) if Hoist::has_value(id) => self.write(text, at),
                _ => kept.extend_from_slice(text),
            }
            rest = after;
        }
        kept.extend_from_slice(rest);
        *argument = kept;
    }

    pub(super) fn hoist(&mut self, called: &Macro, lines: Vec<Vec<u8>>, value: &[u8], at: Origin) {
        let has_value =
            matches!(&called.body, Body::Template(body) if body.template.value.is_some());
        if !self.syntax.is_program() {
            self.lift(lines);
            if !has_value {
                self.expect_no_operator(called, at);
                self.note_directive(false);
            }
        } else if !lines.is_empty() || !has_value {
            let id = self.fresh_id() << 1 | u32::from(has_value);
            let statements =
                lines.iter().flat_map(|line| [line, &b";\n"[..]]).flatten().copied().collect();
            let hoist = Hoist { id, name: called.name.clone(), origin: at, statements };
            let offset = self
                .pending
                .first()
                .map_or(self.out.text.len(), |outermost| outermost.output_start);
            self.out.marks.push(Mark { offset, note: Note::Hoist(Rc::new(hoist)) });
            let mut placeholder = Vec::new();
            Placeholder::Hoist(id).write(&mut placeholder);
            self.write(&placeholder, at);
        }
        self.write(value, at);
    }

    /// Plain text has no statements to judge by, but after an operator a value is surely wanted.
    fn expect_no_operator(&self, called: &Macro, at: Origin) {
        let start = self.pending.last().map_or(0, |call| call.output_start);
        let mut before = self.out.text[start..].iter().rev().filter(|&&byte| !is_blank(byte));
        if before.next().is_some_and(|last| b"=+-*/(".contains(last))
            && before
                .next()
                .is_some_and(|&byte| self.syntax.is_name_byte(byte) || b")]".contains(&byte))
        {
            self.sources.error(at, Hoist::no_value_message(&called.name));
        }
    }

    fn lift(&mut self, statements: Vec<Vec<u8>>) {
        for call in self.pending.iter_mut().rev() {
            if let Action::TemplatePieces { lines, .. } = &mut call.action {
                return lines.extend(statements);
            }
        }
        let out = &self.out.text[..self
            .pending
            .first()
            .map_or(self.out.text.len(), |outermost| outermost.output_start)];
        let (known, searched) = self
            .lifted
            .last()
            .map_or((0, 0), |last| (last.line_start, last.searched.min(out.len())));
        let line_start =
            memrchr(b'\n', &out[searched..]).map_or(known, |newline| searched + newline + 1);
        let indent = &out[line_start..][..blanks_length(&out[line_start..])];
        let newline = self.line_end();
        let mut lines = Vec::new();
        for statement in statements {
            if statement.is_empty() && lines.ends_with(newline) {
                lines.insert(lines.len() - newline.len(), b';');
            } else if !statement.is_empty() {
                lines.extend([indent, &statement, newline].into_iter().flatten());
            }
        }
        let searched = line_start.max(out.len() - indent.len());
        self.lifted.push(Lifted { line_start, searched, lines });
    }

    /// How the lines of the outermost file end.
    fn line_end(&self) -> &'static [u8] {
        let text = self
            .stack
            .frames()
            .first()
            .map_or(&[][..], |file| &file.text[..file.text.len().min(4096)]);
        if memchr(b'\n', text).is_some_and(|newline| text[..newline].ends_with(b"\r")) {
            b"\r\n"
        } else {
            b"\n"
        }
    }

    /// Puts the lifted lines into the output, all in one pass.
    pub(super) fn place_lifted(&mut self) {
        if self.lifted.is_empty() {
            return;
        }
        let (mut text, mut copied) = (Vec::new(), 0);
        for Lifted { line_start, lines, .. } in self.lifted.drain(..) {
            text.extend_from_slice(&self.out.text[copied..line_start]);
            text.extend_from_slice(&lines);
            copied = line_start;
        }
        text.extend_from_slice(&self.out.text[copied..]);
        self.out.text = text;
    }
}
