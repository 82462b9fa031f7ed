//! The values of an expression on its way to Fortran, and the temporaries that they keep busy.

use super::Compiler;
use crate::flex::modes::{ModeId, Type};
use crate::flex::recipe::Binding;
use crate::flex::text::{Buffer, Excerpt, Span};
use crate::flex::variables::VariableId;
use crate::flow::{Statement, Text};
use crate::fortran::Decimal;
use crate::source::Origin;

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub mode: ModeId,
    pub kind: Kind,
    /// Of the stack's text.
    pub text: Span,
    pub binding: Binding,
    /// Where its temporaries start among those that are held.
    pub first_held: u32,
    /// Set if a user's template made it, so that its Fortran type may not be that of its mode.
    pub is_foreign: bool,
    pub origin: Origin,
}

impl Value {
    /// Whether it is a place that could take more subscripts.
    #[inline]
    pub fn is_array(&self) -> bool {
        matches!(self.kind, Kind::Place(place) if place.rank > 0)
    }

    /// Writes its text, in parentheses unless it holds together as tightly as it must.
    #[inline(always)]
    pub fn write_bound(&self, needs: Binding, text: &Buffer, out: &mut Vec<u8>) {
        if self.binding >= needs {
            return text.excerpt(self.text).write(out);
        }
        out.push(b'(');
        text.excerpt(self.text).write(out);
        out.push(b')');
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Expression,
    Constant,
    Place(Place),
    /// A name in a template that is no FLEX variable.
    Word,
    /// What an operator leaves if it has no result.
    Nothing,
}

/// A variable, or part of one. Its text is the name, and then the subscripts given so far in Fortran's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub variable: VariableId,
    pub name_length: u8,
    /// How many more subscripts would select one Fortran element.
    pub rank: u8,
    /// How many of those are the declaration's. While there are any, the value's mode is only that of each element.
    pub own_rank: u8,
}

impl Place {
    /// Writes the name and `(`. Fortran's subscripts start with the `open` ones that stay ungiven.
    pub fn write_start(self, text: &[u8], open: usize, filler: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(&text[..self.name_length.into()]);
        out.push(b'(');
        for _ in 0..open {
            out.extend_from_slice(filler);
        }
    }

    /// Writes the subscripts that it already has, and `)`.
    pub fn write_end(self, text: &[u8], out: &mut Vec<u8>) {
        match text.get(usize::from(self.name_length) + 1..) {
            Some(given) => {
                out.extend_from_slice(b", ");
                out.extend_from_slice(given);
            }
            None => out.push(b')'),
        }
    }

    /// Writes the place as it stands, with a `filler` for each subscript that a part of an array lacks.
    #[inline(never)]
    pub fn write(self, text: &[u8], filler: &[u8], out: &mut Vec<u8>) {
        match text.get(usize::from(self.name_length) + 1..) {
            Some(given) if self.rank > 0 => {
                self.write_start(text, self.rank.into(), filler, out);
                out.extend_from_slice(given);
            }
            _ => out.extend_from_slice(text),
        }
    }
}

#[derive(Default)]
pub struct Stack {
    pub values: Vec<Value>,
    pub text: Buffer,
    /// Where the next value's text is put together.
    pub scratch: Vec<u8>,
    pub held: Vec<VariableId>,
}

impl Stack {
    #[inline(always)]
    pub fn text(&self, value: &Value) -> Excerpt<'_> {
        self.text.excerpt(value.text)
    }

    /// Writes a value, with a `filler` for each subscript that a part of an array lacks.
    #[inline(always)]
    pub fn write(&self, value: &Value, filler: &[u8], out: &mut Vec<u8>) {
        match value.kind {
            Kind::Place(place) if place.rank > 0 => {
                place.write(self.text(value).bytes(), filler, out)
            }
            _ => self.text(value).write(out),
        }
    }

    /// The caller has pushed one.
    #[inline]
    pub fn top(&self) -> &Value {
        &self.values[self.values.len() - 1]
    }

    #[inline(always)]
    pub fn push(&mut self, mode: ModeId, kind: Kind, text: Span, origin: Origin) {
        let (binding, first_held) = (Binding::Primary, self.held.len() as u32);
        self.values.push(Value {
            mode,
            kind,
            text,
            binding,
            first_held,
            is_foreign: false,
            origin,
        });
    }

    pub fn push_constant(&mut self, mode: ModeId, text: &[u8], origin: Origin) {
        let span = self.text.add(text);
        self.push(mode, Kind::Constant, span, origin);
        if let (Some(value), [b'-', ..]) = (self.values.last_mut(), text) {
            value.binding = Binding::Sum;
        }
    }

    #[inline(always)]
    pub fn push_copy(&mut self, index: usize) {
        let value = self.values[index];
        let text = self.text.repeat(value.text);
        self.values.push(Value { text, first_held: self.held.len() as u32, ..value });
    }

    /// Pops a value into the place of an earlier one.
    pub fn sink_top(&mut self, position: usize) {
        let first_held = self.values[position].first_held;
        self.values[position] = Value { first_held, ..*self.top() };
        self.values.pop();
    }

    /// Where the text and the temporaries of the values from `base` on begin.
    #[inline]
    pub fn extent(&self, base: usize) -> (usize, usize) {
        self.values[base..].iter().fold((self.text.end(), self.held.len()), |(text, held), it| {
            (text.min(it.text.range().start), held.min(it.first_held as usize))
        })
    }

    /// Puts `result` in place of the values from `base` on. Its text is `kept` bytes of theirs, and then the scratch.
    #[inline(always)]
    pub fn replace(&mut self, base: usize, kept: usize, result: Value) {
        let (start, first_held) = self.extent(base);
        self.values.truncate(base);
        self.text.truncate(start + kept);
        if !self.scratch.is_empty() {
            self.text.add(&self.scratch);
            self.scratch.clear();
        }
        let text = self.text.since(start);
        self.values.push(Value { text, first_held: first_held as u32, ..result });
    }
}

impl Compiler<'_> {
    #[inline(always)]
    pub(super) fn push_variable(&mut self, id: VariableId, origin: Origin) {
        let variable = &self.scope.variables[id];
        let name = self.stack.text.add_excerpt(self.scope.names.excerpt(variable.fortran_name));
        let place = Place {
            variable: id,
            name_length: name.length() as u8,
            rank: variable.dimensions.len() as u8,
            own_rank: variable.own_rank,
        };
        self.stack.push(variable.mode, Kind::Place(place), name, origin);
    }

    pub(super) fn push_integer_constant(&mut self, number: u8, origin: Origin) {
        self.stack.push_constant(
            Type::Integer4.mode(),
            Decimal::of(number.into()).digits(),
            origin,
        );
    }

    /// Moves the top value's text into the unit. Its temporaries stay busy until the stack is cleared.
    pub(super) fn pop_text(&mut self) -> Text {
        let value = *self.stack.top();
        self.stack.values.pop();
        self.copy_text(&value)
    }

    #[inline]
    pub(super) fn copy_text(&mut self, value: &Value) -> Text {
        let start = self.unit.bytes().len();
        self.stack.text(value).write(self.unit.bytes_mut());
        self.unit.text_since(start)
    }

    /// Puts a temporary in place of a value, which is copied there by Fortran's own assignment.
    pub(super) fn store(&mut self, position: usize) {
        let value = self.stack.values[position];
        let temporary = self.take_temporary(value.mode);
        let start = self.unit.bytes().len();
        self.join((self.scope.variables[temporary].fortran_name, " = "));
        self.copy_text(&value);
        self.push(Statement::Action(self.unit.text_since(start)));
        self.push_variable(temporary, value.origin);
        self.stack.held.push(temporary);
        self.stack.sink_top(position);
    }

    /// Writes all or part of an array, for Fortran to work on whole. A parameter's last extent may be undeclared.
    pub(super) fn write_array(&self, place: Place, text: &[u8], out: &mut Vec<u8>) {
        let variable = &self.scope.variables[place.variable];
        if usize::from(place.rank) == variable.dimensions.len()
            && self.has_assumed_size(place.variable)
        {
            place.write_start(text, variable.dimensions.len() - 1, b":, ", out);
            out.extend_from_slice(format!(":{})", variable.dimensions[0]).as_bytes());
        } else {
            place.write(text, b":, ", out);
        }
    }

    /// Frees the temporaries from `first` on.
    #[inline(always)]
    pub(super) fn release(&mut self, first: usize) {
        while self.stack.held.len() > first
            && let Some(temporary) = self.stack.held.pop()
        {
            self.scope.variables.free(temporary);
        }
    }

    #[inline]
    pub(super) fn clear_stack(&mut self) {
        self.release(0);
        self.stack.values.clear();
        self.stack.text.truncate(0);
        self.stack.scratch.clear();
    }
}
