//! Input and output that one Fortran statement can do. `pieces` has the rest.

use super::Lowering;
use super::effects::effects_after;
use super::format::{Ending, format_for, has_values};
use super::storage::Address;
use crate::efl::typed::{Effects, Expr, Item, Operation, Range, Term, Transfer, VariableId};
use crate::efl::types::Type;
use crate::fortran::Form;

/// What all the statements of one transfer have in common.
#[derive(Clone, Copy)]
pub(super) struct Channel<'a> {
    pub operation: Operation,
    /// Plain.
    pub unit: Option<Expr<'a>>,
    /// Receives the transfer's value.
    pub status: Option<Expr<'a>>,
}

/// The temporaries that are read in place of flat places.
type Staged<'a> = Vec<(Address<'a>, VariableId)>;

/// A function in an output list may do output of its own, which Fortran forbids there. So it is called beforehand.
pub(super) fn hoisted_effects(item: &Item<'_>, operation: Operation) -> Effects {
    let effects = item.effects();
    effects.and_if(effects.has_call() && !operation.is_input(), Effects::STATEMENTS)
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn transfer_as_value(&mut self, transfer: &Transfer<'a>) -> Expr<'a> {
        let status = self.temporary(Type::Integer);
        self.write_transfer(transfer, Some(status));
        status
    }

    pub(super) fn write_transfer(&mut self, transfer: &Transfer<'a>, status: Option<Expr<'a>>) {
        let &Transfer { operation, items, origin, .. } = transfer;
        let effects = items
            .iter()
            .map(|item| hoisted_effects(item, operation))
            .fold(Effects::NONE, Effects::and);
        let unit = transfer.unit.map(|unit| self.operand(unit, effects));
        let channel = Channel { operation, unit, status };
        let outer = std::mem::replace(&mut self.origin, origin);
        if !operation.is_formatted() && items.iter().any(|item| self.is_busy_loop(item, operation))
        {
            self.write_buffered(channel, items);
        } else if !operation.is_formatted() {
            self.write_whole(channel, None, items, Ending::Closed);
        } else if let Some(format) = format_for(items, Ending::Closed, self.form)
            .filter(|_| !self.needs_pieces(items, operation))
        {
            self.write_whole(channel, Some(&format), items, Ending::Closed);
        } else {
            self.write_in_pieces(channel, items);
        }
        self.origin = outer;
    }

    /// Whether some statement would have to run in the middle of the list.
    fn needs_pieces(&mut self, items: &[Item<'a>], operation: Operation) -> bool {
        if items
            .iter()
            .all(|item| matches!(item, Item::Value(value, _) if value.effects.is_plain()))
        {
            return false;
        }
        // The effects of what has gone before and cannot be put in a temporary.
        let mut earlier = Effects::NONE;
        items.iter().enumerate().any(|(position, item)| {
            let own = hoisted_effects(item, operation);
            let comes_too_soon = match operation.is_input() {
                true => position > 0 || own.has_structure() && items.len() > 1,
                false => earlier.reads() & own.writes() != 0 || earlier.writes() & own.reads() != 0,
            };
            if matches!(item, Item::Loop(..) | Item::Array(..) | Item::Spread(..)) {
                earlier = earlier.and(own);
            }
            let lower =
                |this: &mut Self| _ = this.plain_items(&[*item], operation, &mut Vec::new());
            self.is_busy_loop(item, operation)
                || comes_too_soon
                    && (own.needs_statements() || own.has_structure() && self.would_write(lower))
        })
    }

    /// Whether the item is a loop that does more than an implied `do` can.
    fn is_busy_loop(&mut self, item: &Item<'a>, operation: Operation) -> bool {
        let (range, inner) = match *item {
            Item::Array(array, _) if !self.is_flat(array) => return false,
            Item::Loop(range, inner) | Item::Array(_, &Item::Loop(range, inner)) => (range, inner),
            _ => return false,
        };
        let effects = inner.iter().map(Item::effects).fold(Effects::NONE, Effects::and);
        !Self::has_native_loops(item)
            || effects.needs_statements()
            || effects.has_call() && operation == Operation::Write
            || (effects.has_structure() || effects.has_call())
                && self.would_write(|this| _ = this.plain_loop_items(range, inner, operation))
    }

    fn has_native_loops(item: &Item<'a>) -> bool {
        match *item {
            Item::Loop(range, items) => {
                Self::is_native(range) && items.iter().all(Self::has_native_loops)
            }
            _ => true,
        }
    }

    /// Writes one statement, after whatever its list needs.
    pub(super) fn write_whole(
        &mut self,
        channel: Channel<'a>,
        format: Option<&[u8]>,
        items: &[Item<'a>],
        ending: Ending,
    ) {
        let mut staged = Vec::new();
        let items = self.plain_items(items, channel.operation, &mut staged);
        self.push_action(|this| {
            this.put_control_list(channel, format, ending);
            if items.iter().any(has_values) {
                this.put(" ");
                this.put_items(items);
            }
        });
        staged.iter().for_each(|(address, copy)| self.copy_out(address, *copy));
    }

    fn put_control_list(
        &mut self,
        Channel { operation, unit, status }: Channel<'a>,
        format: Option<&[u8]>,
        ending: Ending,
    ) {
        self.put(match operation {
            Operation::Position(word) => word,
            _ if operation.is_input() => "read",
            _ => "write",
        });
        self.put(" (");
        match unit {
            Some(unit) => self.put_expression(unit),
            None if self.form == Form::F90 && format.is_some() => self.put("*"),
            None => self.put(if operation.is_input() { "5" } else { "6" }),
        }
        if let Some(format) = format {
            self.put(", ");
            self.put_string(format);
        }
        if ending == Ending::Open && self.form == Form::F90 {
            self.put(", advance='no'");
        }
        if let Some(status) = status {
            self.put(", iostat=");
            self.put_expression(status);
        }
        self.put(")");
    }

    fn plain_items(
        &mut self,
        items: &[Item<'a>],
        operation: Operation,
        staged: &mut Staged<'a>,
    ) -> &'a [Item<'a>] {
        let all = || items.iter().map(|item| hoisted_effects(item, operation));
        let mut after = Vec::new();
        if all().any(|effects| effects.needs_statements()) {
            // Only what is taken out of the list can disturb what stays in it.
            after = effects_after(
                all().map(|own| if own.needs_statements() { own } else { Effects::NONE }),
                Effects::NONE,
            );
        }
        let arena = self.build.0;
        arena.alloc_slice_fill_iter(items.iter().enumerate().map(|(position, item)| {
            self.plain_item(
                item,
                operation,
                after.get(position).copied().unwrap_or(Effects::NONE),
                staged,
            )
        }))
    }

    fn plain_item(
        &mut self,
        item: &Item<'a>,
        operation: Operation,
        later: Effects,
        staged: &mut Staged<'a>,
    ) -> Item<'a> {
        match *item {
            Item::Value(place, edit) if operation.is_input() => {
                let place = self.locate(place, later, false);
                let target = self.access(place).unwrap_or_else(|address| {
                    let copy = self.hold(place.ty);
                    self.copy_in(&address, copy);
                    staged.push((address, copy));
                    self.variable(copy)
                });
                Item::Value(target, edit)
            }
            Item::Value(value, edit) => {
                let plain = self.operand(value, later).without_parens();
                Item::Value(if plain.effects.has_call() { self.fixed(plain) } else { plain }, edit)
            }
            Item::Prepare(assignment) => {
                self.evaluate(assignment);
                *item
            }
            Item::Array(array, each) if self.is_flat(array) || self.is_declared_open(array) => {
                self.plain_item(each, operation, later, staged)
            }
            Item::Array(array, _) => Item::Value(self.locate(array, later, false), None),
            Item::Spread(edit, items) => {
                Item::Spread(edit, self.plain_items(items, operation, staged))
            }
            Item::Loop(range, items) => {
                let has_calls = !operation.is_input() && item.effects().has_call();
                let range = self.plain_range(range, later.and_if(has_calls, Effects::STATEMENTS));
                Item::Loop(
                    self.build.0.alloc(range),
                    self.plain_loop_items(&range, items, operation),
                )
            }
            _ => *item,
        }
    }

    /// Nothing can be taken out of an implied loop, so calls stay in it.
    fn plain_loop_items(
        &mut self,
        range: &Range<'a>,
        items: &[Item<'a>],
        operation: Operation,
    ) -> &'a [Item<'a>] {
        let mut is_possible =
            Self::is_native(range) && !items.iter().any(|item| item.effects().needs_statements());
        let mut plain = self.build.room_for(items.len());
        let has_statements = is_possible
            && self.would_write(|this| {
                plain.extend(items.iter().map(|item| match *item {
                    Item::Value(value, edit) if !operation.is_input() => {
                        Item::Value(this.plain(value), edit)
                    }
                    Item::Loop(range, inner) => {
                        let range = this.plain_range(range, Effects::NONE);
                        is_possible &= Self::has_native_loops(item);
                        Item::Loop(
                            this.build.0.alloc(range),
                            this.plain_loop_items(&range, inner, operation),
                        )
                    }
                    _ => this.plain_item(item, operation, Effects::NONE, &mut Vec::new()),
                }));
            });
        if has_statements || !is_possible {
            self.trial = self.trial.map(|_| true);
            self.reject_loop();
            return &[];
        }
        plain.into_bump_slice()
    }

    pub(super) fn reject_loop(&self) {
        self.fail(self.origin, "Fortran cannot run this `do` inside one transfer; use an array in the list, and a loop outside it");
    }

    /// Whether it is a formal array whose last bound is written as `*`.
    fn is_declared_open(&self, array: Expr<'a>) -> bool {
        matches!(array.term, Term::Variable(id) if self.is_open_ended(id))
    }

    fn put_items(&mut self, items: &[Item<'a>]) {
        self.put_each(items.iter().filter(|item| has_values(item)), |this, item| match *item {
            Item::Value(value, _) => this.put_expression(value),
            Item::Spread(_, items) => this.put_items(items),
            Item::Loop(range, items) => {
                this.put("(");
                this.put_items(items);
                this.put(", ");
                this.put_range(range);
                this.put(")");
            }
            _ => {}
        });
    }
}
