//! The values of an expression on its way to Fortran, and the temporaries that they keep busy.

use super::{Compiler, Part};
use crate::flex::modes::ModeId;
use crate::flex::names::Span;
use crate::flex::recipe::Binding;
use crate::flex::variables::VariableId;
use crate::flow::{Statement, Text};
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
    #[inline]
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
    pub text: Vec<u8>,
    /// Where the next value's text is put together.
    pub scratch: Vec<u8>,
    pub held: Vec<VariableId>,
}

impl Stack {
    #[inline]
    pub fn text(&self, value: &Value) -> &[u8] {
        &self.text[value.text.range()]
    }

    /// The caller has pushed one.
    #[inline]
    pub fn top(&self) -> Value {
        self.values[self.values.len() - 1]
    }

    /// Pushes a value whose text has been appended since `start`.
    #[inline]
    pub fn push(&mut self, mode: ModeId, kind: Kind, start: usize, origin: Origin) {
        self.values.push(Value {
            mode,
            kind,
            text: Span::new(start, self.text.len()),
            binding: Binding::Primary,
            first_held: self.held.len() as u32,
            is_foreign: false,
            origin,
        });
    }

    pub fn push_copy(&mut self, index: usize) {
        let (value, start) = (self.values[index], self.text.len());
        self.text.extend_from_within(value.text.range());
        let text = Span::new(start, self.text.len());
        self.values.push(Value { text, first_held: self.held.len() as u32, ..value });
    }

    /// Pops a value into the place of an earlier one.
    pub fn sink_top(&mut self, position: usize) {
        let first_held = self.values[position].first_held;
        self.values[position] = Value { first_held, ..self.top() };
        self.values.pop();
    }

    /// Where the text and the temporaries of the values from `base` on begin.
    #[inline]
    pub fn extent(&self, base: usize) -> (usize, usize) {
        self.values[base..].iter().fold((self.text.len(), self.held.len()), |(text, held), it| {
            (text.min(it.text.range().start), held.min(it.first_held as usize))
        })
    }

    /// Puts `result` in place of the values from `base` on. Its text is `kept` bytes of theirs, and then the scratch.
    #[inline]
    pub fn replace(&mut self, base: usize, kept: usize, result: Value) {
        let (start, first_held) = self.extent(base);
        self.values.truncate(base);
        self.text.truncate(start + kept);
        self.text.extend_from_slice(&self.scratch);
        self.scratch.clear();
        let text = Span::new(start, self.text.len());
        self.values.push(Value { text, first_held: first_held as u32, ..result });
    }
}

impl Compiler<'_> {
    #[inline]
    pub(super) fn push_variable(&mut self, id: VariableId, origin: Origin) {
        let variable = &self.scope.variables[id];
        let name = self.scope.names.bytes(variable.fortran_name);
        let place = Place {
            variable: id,
            name_length: name.len() as u8,
            rank: variable.dimensions.len() as u8,
            own_rank: variable.own_rank,
        };
        let start = self.stack.text.len();
        self.stack.text.extend_from_slice(name);
        self.stack.push(variable.mode, Kind::Place(place), start, origin);
    }

    pub(super) fn push_constant(&mut self, mode: ModeId, text: &[u8], origin: Origin) {
        let start = self.stack.text.len();
        self.stack.text.extend_from_slice(text);
        self.stack.push(mode, Kind::Constant, start, origin);
        if let (Some(value), [b'-', ..]) = (self.stack.values.last_mut(), text) {
            value.binding = Binding::Sum;
        }
    }

    /// Moves the top value's text into the unit. Its temporaries stay busy until the stack is cleared.
    pub(super) fn pop_text(&mut self) -> Text {
        let value = self.stack.top();
        let text = self.unit.add_text(self.stack.text(&value));
        self.stack.values.pop();
        text
    }

    /// Puts a temporary in place of a value, which is copied there by Fortran's own assignment.
    pub(super) fn store(&mut self, position: usize) {
        let value = self.stack.values[position];
        let temporary = self.take_temporary(value.mode);
        let name = Part::Name(self.scope.variables[temporary].fortran_name);
        let text = Part::Text(self.unit.add_text(self.stack.text(&value)));
        let assignment = self.join(&[name, Part::Plain(" = "), text]);
        self.push(Statement::Action(assignment));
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
    #[inline]
    pub(super) fn release(&mut self, first: usize) {
        while self.stack.held.len() > first
            && let Some(temporary) = self.stack.held.pop()
        {
            self.free_temporary(temporary);
        }
    }

    #[inline]
    pub(super) fn clear_stack(&mut self) {
        self.release(0);
        self.stack.values.clear();
        self.stack.text.clear();
        self.stack.scratch.clear();
    }
}
