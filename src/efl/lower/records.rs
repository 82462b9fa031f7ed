//! Binary input and output whose loops need statements of their own. The record is put together in a string.

use super::Lowering;
use super::format::Ending;
use super::storage::Address;
use super::transfer::Channel;
use crate::efl::token::Operator;
use crate::efl::typed::{Effects, Expr, Item, Operation, Range, Storage, Term, VariableId};
use crate::efl::types::Type;
use crate::flow::Statement;

const MAX_RECORD_SIZE: u32 = 1 << 20;

#[derive(Clone, Copy)]
struct Buffer<'a> {
    bytes: VariableId,
    /// How many of them have been dealt with.
    used: Expr<'a>,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn write_buffered(&mut self, mut channel: Channel<'a>, items: &[Item<'a>]) {
        channel.unit = channel.unit.map(|unit| self.fixed(unit));
        let buffer = Buffer {
            bytes: self.hold(Type::Character(MAX_RECORD_SIZE)),
            used: self.temporary(Type::Integer),
        };
        // It is too large for the stack.
        self.declarations[buffer.bytes].storage = Storage::Local;
        self.write_assignment(buffer.used, self.build.integer(0));
        if !channel.operation.is_input() {
            self.for_each_value(items, &mut |this, value| this.pack(buffer, value));
            return self.transfer_bytes(channel, buffer.bytes, buffer.used);
        }

        // How long the record is can depend on what is in it, so it is read again, further, for each item.
        channel
            .status
            .into_iter()
            .for_each(|status| self.write_assignment(status, self.build.integer(0)));
        let size = self.temporary(Type::Integer);
        for (position, item) in items.iter().enumerate() {
            self.open_unless_failed(channel);
            if position > 0 {
                let operation = Operation::Position("backspace");
                self.write_whole(
                    Channel { operation, status: None, ..channel },
                    None,
                    &[],
                    Ending::Closed,
                );
            }
            self.write_assignment(size, buffer.used);
            self.measure(item, size, 0);
            self.check_room(size);
            self.transfer_bytes(channel, buffer.bytes, size);
            self.close_unless_failed(channel);
            self.open_unless_failed(channel);
            self.for_each_value(&[*item], &mut |this, place| this.unpack(buffer, place));
            self.close_unless_failed(channel);
        }
    }

    fn for_each_value(&mut self, items: &[Item<'a>], visit: &mut dyn FnMut(&mut Self, Expr<'a>)) {
        for item in items {
            match *item {
                Item::Loop(range, inner) | Item::Array(_, &Item::Loop(range, inner)) => {
                    self.write_do(range, |this| this.for_each_value(inner, visit));
                }
                Item::Prepare(assignment) => self.evaluate(assignment),
                Item::Value(value, _) => {
                    let held = self.temporaries.mark();
                    visit(self, value);
                    self.temporaries.release(held);
                }
                _ => {}
            }
        }
    }

    /// Adds the bytes of an item to `size`, without evaluating any of its values.
    fn measure(&mut self, item: &Item<'a>, size: Expr<'a>, depth: usize) {
        match *item {
            Item::Value(value, _) => self.add_size(size, value.ty),
            Item::Array(_, each) => self.measure(each, size, 0),
            Item::Loop(range, inner) => {
                let limits = Item::Loop(range, &[]).effects();
                if limits.needs_statements()
                    || limits.has_call()
                    || depth > 0 && range.count().is_none()
                {
                    return self.reject_loop();
                }
                let counter = self.temporary(range.variable.ty);
                self.write_do(&Range { variable: counter, ..*range }, |this| {
                    inner.iter().for_each(|inner| this.measure(inner, size, depth + 1));
                });
            }
            _ => {}
        }
    }

    fn add_size(&mut self, total: Expr<'a>, ty: Type) {
        self.write_assignment(
            total,
            self.build.plus(total, self.program.structs.stride(ty) as i64),
        );
    }

    fn check_room(&mut self, size: Expr<'a>) {
        self.open_if(self.build.compare(
            size,
            Operator::Greater,
            self.build.integer(MAX_RECORD_SIZE.into()),
        ));
        self.push_action(|this| this.put("stop 'a binary record is too long to put together'"));
        self.push(Statement::End);
    }

    fn next_address(&self, buffer: Buffer<'a>) -> Address<'a> {
        let mut address = self.address(self.variable(buffer.bytes));
        address.terms.push((1, buffer.used));
        address
    }

    fn pack(&mut self, buffer: Buffer<'a>, value: Expr<'a>) {
        let (plain, copy) = (self.plain(value), self.hold(value.ty));
        self.write_assignment(self.variable(copy), plain);
        let ty = self.declarations[copy].ty;
        self.check_room(self.build.plus(buffer.used, self.program.structs.stride(ty) as i64));
        self.copy_out(&self.next_address(buffer), copy);
        self.add_size(buffer.used, ty);
    }

    fn unpack(&mut self, buffer: Buffer<'a>, place: Expr<'a>) {
        let (place, copy) = (self.locate(place, Effects::NONE, false), self.hold(place.ty));
        self.copy_in(&self.next_address(buffer), copy);
        self.store(place, self.variable(copy));
        self.add_size(buffer.used, place.ty);
    }

    fn transfer_bytes(&mut self, channel: Channel<'a>, bytes: VariableId, size: Expr<'a>) {
        let whole = self.variable(bytes);
        let part =
            self.build.make(Term::Substring(whole, self.build.integer(1), Some(size)), whole.ty);
        self.write_whole(channel, None, &[Item::Value(part, None)], Ending::Closed);
    }
}
