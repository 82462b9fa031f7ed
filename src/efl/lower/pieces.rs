//! Formatted input and output that takes several Fortran statements for one record.
//!
//! Output is written a piece at a time, with the record left open. Input is read into a string, and taken from there.

use super::Lowering;
use super::format::{Ending, count_values, format_for, is_bare};
use super::transfer::{Channel, hoisted_effects};
use crate::efl::token::Operator;
use crate::efl::typed::{Edit, Expr, Item, Operation, Range, Term};
use crate::efl::types::Type;
use crate::efl::value::Value;
use crate::flow::Statement;

/// The longest record that can be read in pieces.
const MAX_RECORD_LENGTH: u32 = 32_000;

/// A record that is being taken apart.
#[derive(Clone, Copy)]
struct Record<'a> {
    line: Expr<'a>,
    column: Expr<'a>,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn write_in_pieces(&mut self, mut channel: Channel<'a>, items: &[Item<'a>]) {
        channel.unit = channel.unit.map(|unit| self.fixed(unit));
        channel
            .status
            .into_iter()
            .for_each(|status| self.write_assignment(status, self.build.integer(0)));
        if channel.operation == Operation::Write {
            let rest = self.write_pieces(channel, items);
            return self.write_piece(channel, rest, Ending::Closed);
        }
        let record = Record {
            line: self.temporary(Type::Character(MAX_RECORD_LENGTH)),
            column: self.temporary(Type::Integer),
        };
        self.read_record(channel, record);
        self.read_pieces(channel, record, items);
    }

    /// Writes one statement of the transfer. It does not run once another has failed.
    fn write_guarded(
        &mut self,
        channel: Channel<'a>,
        format: &[u8],
        items: &[Item<'a>],
        ending: Ending,
    ) {
        let held = self.temporaries.mark();
        self.open_unless_failed(channel);
        self.write_whole(channel, Some(format), items, ending);
        self.close_unless_failed(channel);
        self.temporaries.release(held);
    }

    pub(super) fn open_unless_failed(&mut self, channel: Channel<'a>) {
        if let Some(status) = channel.status {
            self.open_if(self.build.compare(status, Operator::Equal, self.build.integer(0)));
        }
    }

    pub(super) fn close_unless_failed(&mut self, channel: Channel<'a>) {
        if channel.status.is_some() {
            self.push(Statement::End);
        }
    }

    fn write_piece(&mut self, channel: Channel<'a>, items: &[Item<'a>], ending: Ending) {
        match format_for(items, ending, self.form) {
            _ if items.is_empty() && ending == Ending::Open => {}
            Some(format) => self.write_guarded(channel, &format, items, ending),
            None => self.reject_spread(),
        }
    }

    fn reject_spread(&self) {
        self.fail(
            self.origin,
            "a format of several descriptors must come last, unless its values use it up evenly",
        );
    }

    /// Returns the last items, which are simple and are left for the caller to write.
    fn write_pieces<'i>(&mut self, channel: Channel<'a>, items: &'i [Item<'a>]) -> &'i [Item<'a>] {
        let mut start = 0;
        for (position, item) in items.iter().enumerate() {
            let effects = hoisted_effects(item, channel.operation);
            let is_loop = matches!(item, Item::Loop(..) | Item::Array(..));
            if is_loop || effects.needs_statements() {
                self.write_piece(channel, &items[start..position], Ending::Open);
                start = position + usize::from(is_loop);
            }
            match *item {
                Item::Loop(range, inner) | Item::Array(_, &Item::Loop(range, inner)) => self
                    .write_do(range, |this| {
                        let rest = this.write_pieces(channel, inner);
                        this.write_piece(channel, rest, Ending::Open);
                    }),
                Item::Prepare(assignment) => {
                    self.evaluate(assignment);
                    start += 1;
                }
                _ => {}
            }
        }
        &items[start..]
    }

    fn read_record(&mut self, channel: Channel<'a>, record: Record<'a>) {
        self.write_guarded(channel, b"(a)", &[Item::Value(record.line, None)], Ending::Closed);
        self.write_assignment(record.column, self.build.integer(1));
    }

    fn read_pieces(&mut self, channel: Channel<'a>, record: Record<'a>, items: &[Item<'a>]) {
        for item in items {
            match *item {
                Item::Loop(range, inner) | Item::Array(_, &Item::Loop(range, inner)) => {
                    self.write_do(range, |this| this.read_pieces(channel, record, inner));
                }
                Item::Prepare(assignment) => self.evaluate(assignment),
                Item::Skip(count) => self.advance(record, count.into()),
                Item::Lines(count) if count > 0 => {
                    let variable = self.temporary(Type::Integer);
                    let range = Range {
                        variable,
                        first: self.build.integer(1),
                        last: self.build.integer(count.into()),
                        step: None,
                    };
                    self.write_do(&range, |this| this.read_record(channel, record));
                }
                Item::Value(_, Some(edit)) | Item::Control(edit) | Item::Spread(edit, _) => {
                    self.read_field(channel, record, item, edit)
                }
                _ => {}
            }
        }
    }

    fn read_field(
        &mut self,
        channel: Channel<'a>,
        record: Record<'a>,
        item: &Item<'a>,
        edit: &Edit<'a>,
    ) {
        let items = &[*item];
        if edit.summary.jumps || edit.summary.has_bare_a {
            return self.fail(self.origin, "this list is read in pieces, so each format in it needs a plain width; use s(k) and c(w)");
        }
        let Some(format) = format_for(items, Ending::Closed, self.form) else {
            return self.reject_spread();
        };
        let times = match count_values(items) {
            Some(values) if edit.summary.values > 0 => values / edit.summary.values,
            _ => 1,
        };
        if is_bare(edit) && times == 1 && edit.summary.letter != b'a' {
            return self.read_number(channel, record, item, &format, edit.summary.columns.max(1));
        }
        let rest =
            self.build.make(Term::Substring(record.line, record.column, None), record.line.ty);
        self.write_guarded(Channel { unit: Some(rest), ..channel }, &format, items, Ending::Closed);
        self.advance(record, edit.summary.columns.saturating_mul(times));
    }

    /// A comma ends a number early, as it does when Fortran reads the whole record.
    fn read_number(
        &mut self,
        channel: Channel<'a>,
        record: Record<'a>,
        item: &Item<'a>,
        format: &[u8],
        width: u64,
    ) {
        let (build, held) = (self.build, self.temporaries.mark());
        let ty = Type::Character(width as u32);
        let (field, comma) = (self.temporary(ty), self.temporary(Type::Integer));
        let last = build.plus(record.column, width as i64 - 1);
        self.write_assignment(
            field,
            build.make(Term::Substring(record.line, record.column, Some(last)), ty),
        );
        let [mark, blank] = [b",", b" "].map(|text| {
            build.constant(Value::Text(self.program.names.intern(text)), Type::Character(1))
        });
        self.write_assignment(
            comma,
            build.make(Term::Intrinsic(&"index", build.list(&[field, mark])), Type::Integer),
        );
        self.open_if(build.compare(comma, Operator::Equal, build.integer(0)));
        self.advance(record, width);
        self.push(Statement::Else);
        self.write_assignment(build.make(Term::Substring(field, comma, None), ty), blank);
        self.write_assignment(record.column, build.arithmetic(record.column, Operator::Add, comma));
        self.push(Statement::End);
        self.write_guarded(
            Channel { unit: Some(field), ..channel },
            format,
            &[*item],
            Ending::Closed,
        );
        self.temporaries.release(held);
    }

    fn advance(&mut self, record: Record<'a>, columns: u64) {
        if columns > 0 {
            self.write_assignment(
                record.column,
                self.build.plus(record.column, columns.min(i32::MAX as u64) as i64),
            );
        }
    }
}
