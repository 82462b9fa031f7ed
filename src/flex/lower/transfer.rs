//! READ, WRITE, INPUT and OUTPUT, as calls of the run-time library and of the modes' own routines.

use super::stack::{Kind, Value};
use super::{Compiler, Done};
use crate::flex::modes::{Routine, Type};
use crate::flex::recipe::Binding;
use crate::flex::syntax::{At, Expression, Format, Item, Movement};
use crate::flex::token::{Transfer, Word};
use crate::flow::Statement;
use crate::fortran::push_number;
use crate::source::Origin;

/// A format whose values are on the stack.
#[derive(Clone, Copy)]
struct Layout {
    letter: u8,
    first: usize,
    count: usize,
    origin: Origin,
}

impl Compiler<'_> {
    pub(super) fn transfer(&mut self, transfer: Transfer, unit: Option<Expression>) -> Done {
        self.survey.note_transfer();
        let depth = self.frames.len();
        let (fresh, continued) = match transfer {
            Transfer::Read => ("flex_read", "flex_read_on"),
            Transfer::Write => ("flex_write", "flex_write_on"),
            Transfer::Input => ("flex_input", "flex_input_on"),
            Transfer::Output => ("flex_output", "flex_output_on"),
        };
        match unit {
            Some(unit) => {
                self.push_integer(unit, "a unit").map(|()| self.call_library(fresh, 1))?
            }
            None => self.call_library(continued, 0),
        }
        for index in 0..self.workspace.get_mut().items.len() {
            self.clear_stack();
            let item = self.workspace.get_mut().items[index];
            self.transfer_item(transfer, &item).inspect_err(|_| self.frames.truncate(depth))?;
        }
        self.call_library("flex_end", 0);
        Ok(())
    }

    /// A template's own I/O must not overtake the record that the library is still filling.
    pub(super) fn flush_streams(&mut self) {
        if self.survey.has_transfers(&mut self.scope.names) {
            self.call_library("flex_flush", 0);
        }
    }

    fn transfer_item(&mut self, transfer: Transfer, item: &At<Item>) -> Done {
        let layout_origin = match item.it {
            Item::Value(_, format) => format.map(|format| format.origin),
            Item::Move(..) => Some(item.origin),
            _ => None,
        };
        if let Some(at) = layout_origin.filter(|_| !transfer.is_formatted()) {
            let word = Word::Transfer(transfer).spelling();
            return Err(self.fail(at, format!("{word} takes no formats and no controls")));
        }
        match &item.it {
            Item::Value(value, format) => self.transfer_value(transfer, *value, *format),
            Item::Move(movement, count) => self.move_on(*movement, *count),
            Item::Loop(control) => self.begin_do(*control),
            Item::EndLoop => self.end_loop(),
        }
    }

    fn move_on(&mut self, movement: Movement, count: Option<Expression>) -> Done {
        match count {
            Some(count) => self.push_integer(count, "a control's value")?,
            None => self.push_integer_constant(1, self.origin),
        }
        let routine = match movement {
            Movement::Blank => "flex_blank",
            Movement::Column => "flex_column",
            Movement::Page => "flex_page",
            Movement::Skip => "flex_skip",
        };
        self.call_library(routine, 1);
        Ok(())
    }

    fn transfer_value(
        &mut self,
        transfer: Transfer,
        value: Expression,
        format: Option<At<Format>>,
    ) -> Done {
        self.run_terms(value)?;
        let value = Value { origin: value.origin, ..*self.stack.top() };
        match value.kind {
            Kind::Nothing => drop(self.check_single(&value)?),
            Kind::Place(place) if transfer.is_inward() => {
                self.scope.variables[place.variable].changes += 1;
            }
            Kind::Place(_) => {}
            _ if transfer.is_inward() => drop(self.check_target(&value)?),
            _ if self.scope.modes.rank(value.mode) > 0 => self.store(self.stack.values.len() - 1),
            _ => {}
        }
        let position = self.stack.values.len() - 1;
        let layout = format.map(|format| self.push_format(format)).transpose()?;
        if layout.is_some() {
            self.stack.push_copy(position);
        }
        let mut loops = 0;
        let routine = loop {
            match self.next_level(transfer) {
                Level::Routine(routine) => break routine,
                Level::Array(sizes) => {
                    sizes.iter().for_each(|&size| self.count_to(size));
                    self.subscript(sizes.len(), value.origin)?;
                    loops += sizes.len();
                }
            }
        };
        match routine.library_type {
            Some(kind) => self.call_library_routine(routine, kind, layout, value.origin)?,
            None => self.call_user_routine(routine, layout, value.origin)?,
        }
        (0..loops).for_each(|_| self.push(Statement::End));
        Ok(())
    }

    fn push_format(&mut self, At { it: format, origin }: At<Format>) -> Done<Layout> {
        let first = self.stack.values.len();
        for index in format.values.range() {
            let value = self.workspace.get_mut().values[index];
            self.push_integer(value, "a format's value")?;
        }
        Ok(Layout { letter: format.letter, first, count: self.stack.values.len() - first, origin })
    }

    /// The routine for the top value, or else the dimensions of an array that has none and goes element by element.
    fn next_level(&self, transfer: Transfer) -> Level {
        let value = self.stack.top();
        if let Kind::Place(place) = value.kind
            && place.own_rank > 0
        {
            let dimensions = &self.scope.variables[place.variable].dimensions;
            return Level::Array(dimensions[..place.own_rank.into()].to_vec());
        }
        let mut modes = self.scope.modes.chain(value.mode).map(|id| self.scope.modes.get(id));
        let level = modes.find_map(|mode| match mode.routines[transfer as usize] {
            Some(routine) if routine.library_type.is_none() || mode.dimensions.is_empty() => {
                Some(Level::Routine(routine))
            }
            _ => (!mode.dimensions.is_empty()).then(|| Level::Array(mode.dimensions.clone())),
        });
        level.expect("the prelude gives every fundamental mode its routines")
    }

    /// Opens a loop from 1, and pushes its index.
    fn count_to(&mut self, size: u32) {
        let index = self.take_temporary(Type::Integer4.mode());
        self.push_variable(index, self.origin);
        self.stack.held.push(index);
        let start = self.unit.bytes().len();
        self.join((self.scope.variables[index].fortran_name, " = 1, "));
        push_number(self.unit.bytes_mut(), size);
        self.push(Statement::Do(self.unit.text_since(start)));
    }

    /// With a format, the routine is the twin whose name ends in `f`.
    fn call_library_routine(
        &mut self,
        routine: Routine,
        kind: Type,
        layout: Option<Layout>,
        at: Origin,
    ) -> Done {
        let value = self.stack.top();
        if self.scope.modes.fundamental(value.mode) != kind {
            let (routine, mode) = (self.scope.show(routine.name), self.scope.show_mode(value.mode));
            return Err(
                self.fail(at, format!("`{routine}` cannot transfer a value of mode {mode}"))
            );
        }
        self.ensure_type(kind);
        let base = self.stack.values.len() - 1;
        if let Some(layout) = layout {
            self.check_letter(layout, kind)?;
            if kind.is_floating() {
                self.stack.push_constant(Type::String.mode(), &[b'\'', layout.letter, b'\''], at);
            }
            self.push_layout(Some(layout), kind, if kind.is_floating() { 3 } else { 1 });
        }
        let name = self.spellings.usual(routine.name, &mut self.scope.names);
        let start = self.unit.bytes().len();
        self.join(("call ", name));
        if layout.is_some() {
            self.join("f");
        }
        self.finish_call(start, self.stack.values.len() - base);
        Ok(())
    }

    /// A mode's own routine gets as many of the format's values as it has parameters for.
    fn call_user_routine(&mut self, routine: Routine, layout: Option<Layout>, at: Origin) -> Done {
        let parameters = match self.scope.operators.procedure(routine.name) {
            Some(declaration) => Some(declaration.operands.len()),
            None => {
                self.survey.signature(routine.name, &mut self.scope.names).map(|it| it.parameters)
            }
        };
        let given = layout.map_or(0, |layout| layout.count);
        let shown = |this: &Self| this.scope.show(routine.name);
        let wanted = match parameters {
            None => given,
            Some(count @ 1..=4) => count - 1,
            Some(_) => {
                let message = format!("`{}` must have from one to four parameters", shown(self));
                return Err(self.fail(at, message));
            }
        };
        if let Some(layout) = layout.filter(|_| given > 0 && wanted == 0) {
            let message = format!("`{}` has no parameter for this format's values", shown(self));
            self.sources.warning(layout.origin, message);
        }
        let kind = self.scope.modes.fundamental(self.stack.top().mode);
        self.ensure_type(kind);
        self.push_layout(layout, kind, wanted);
        self.call_routine(routine.name, wanted + 1, at)
    }

    fn check_letter(&self, Layout { letter, origin, .. }: Layout, kind: Type) -> Done {
        let (letters, advice): (&[u8], _) = match kind {
            Type::String => (b"", "a literal takes no format"),
            _ if kind.is_integer() => (b"I", "an integer's format is I"),
            _ if kind.is_logical() => (b"L", "a logical value's format is L"),
            _ => (b"DEF", "a real or complex value's format is D, E or F"),
        };
        if letters.contains(&letter) { Ok(()) } else { Err(self.fail(origin, advice)) }
    }

    /// Pushes the first `count` of the width, the decimal places and the scale factor.
    fn push_layout(&mut self, layout: Option<Layout>, kind: Type, count: usize) {
        let (width, places) = match kind {
            Type::Integer2 => (8, 0),
            Type::Integer4 | Type::String => (13, 0),
            Type::Real4 | Type::Complex8 => (16, 7),
            Type::Real8 | Type::Complex16 => (23, 14),
            Type::Logical1 => (14, 0),
            Type::Logical4 => (12, 0),
        };
        let (first, given) = layout.map_or((0, 0), |layout| (layout.first, layout.count));
        let defaults = [width, if given == 0 { places } else { 0 }, 0];
        for (index, default) in defaults.into_iter().enumerate().take(count) {
            if index < given {
                self.stack.push_copy(first + index)
            } else {
                self.push_integer_constant(default, self.origin)
            }
        }
    }

    fn push_integer(&mut self, expression: Expression, what: &str) -> Done {
        let (mode, modes) = (self.evaluate(expression)?, &self.scope.modes);
        if modes.is(mode, Type::Integer2) {
            self.wrap_top("int(", ")");
        } else if modes.is(mode, Type::Integer4) {
            self.ensure_type(Type::Integer4);
        } else {
            let mode = self.scope.show_mode(mode);
            return Err(
                self.fail(expression.origin, format!("{what} must be an integer, not {mode}"))
            );
        }
        Ok(())
    }

    /// Nothing checks that a template's Fortran has the type of its mode, and a routine would misread any other.
    fn ensure_type(&mut self, kind: Type) {
        let value = self.stack.top();
        if !value.is_foreign || self.scope.modes.holds_handles(value.mode) {
            return;
        }
        match kind {
            Type::Integer2 => self.wrap_top("int(", ", 2)"),
            Type::Integer4 => self.wrap_top("int(", ")"),
            Type::Real4 => self.wrap_top("real(", ", 4)"),
            Type::Real8 => self.wrap_top("dble(", ")"),
            Type::Complex8 => self.wrap_top("cmplx(", ", kind=4)"),
            Type::Complex16 => self.wrap_top("cmplx(", ", kind=8)"),
            Type::Logical1 => self.wrap_top("logical(", ", 1)"),
            Type::Logical4 | Type::String => {}
        }
    }

    fn wrap_top(&mut self, before: &str, after: &str) {
        let (value, stack) = (*self.stack.top(), &mut self.stack);
        for part in [before.as_bytes(), stack.text.get(value.text), after.as_bytes()] {
            stack.scratch.extend_from_slice(part);
        }
        let wrapped = Value { kind: Kind::Expression, binding: Binding::Primary, ..value };
        stack.replace(stack.values.len() - 1, 0, wrapped);
    }

    #[inline(always)]
    fn call_library(&mut self, routine: &'static str, count: usize) {
        let start = self.unit.bytes().len();
        self.join(("call ", routine));
        self.finish_call(start, count);
    }
}

enum Level {
    Routine(Routine),
    Array(Vec<u32>),
}
