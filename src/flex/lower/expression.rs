//! Evaluates expressions: constants, subscripts, and the choice of a definition for each operator.

use std::rc::Rc;

use super::stack::{Kind, Place, Value};
use super::{Compiler, Done, Reported};
use crate::flex::constant::integer_value;
use crate::flex::definition::{Author, Definition};
use crate::flex::modes::{ModeId, Type};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Expression, Term};
use crate::flex::text::Span;
use crate::flex::variables::VariableId;
use crate::fortran::push_string;
use crate::source::Origin;

/// How many definitions a message lists.
const MAX_LISTED: usize = 12;
const ARITHMETIC_MODES: usize = 6;

impl Compiler<'_> {
    /// Leaves the expression's value on the stack, after any statements that it needs. Returns its mode.
    #[inline]
    pub(super) fn evaluate(&mut self, expression: Expression) -> Done<ModeId> {
        self.run_terms(expression)?;
        self.check_single(self.stack.top())
    }

    /// The same, but the value may be a whole array, or nothing at all.
    pub(super) fn run_terms(&mut self, expression: Expression) -> Done {
        for index in expression.terms.range() {
            let At { it: term, origin } = self.workspace.get_mut().terms[index];
            match term {
                Term::Variable(variable) => self.push_variable(variable, origin),
                Term::Constant { kind, text, is_negative: false } if is_fortran(kind, text) => {
                    let text = self.stack.text.add_excerpt(self.batch.text.excerpt(text));
                    self.stack.push(kind.mode(), Kind::Constant, text, origin);
                }
                Term::Constant { kind, text, is_negative } => {
                    self.push_written_constant(kind, text, is_negative, origin);
                }
                Term::Truth(truth) => {
                    let text = if truth { ".true." } else { ".false." };
                    self.stack.push_constant(Type::Logical4.mode(), text.as_bytes(), origin);
                }
                Term::Subscripts(count) => self.subscript(count as usize, origin)?,
                Term::Invoke(name, count) => self.invoke(name, count as usize, origin)?,
            }
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, assignment: Expression) -> Done {
        let before = self.unit.nodes().len();
        self.run_terms(assignment)?;
        if self.stack.top().kind != Kind::Nothing && self.unit.nodes().len() == before {
            let message = "this assignment makes no statement: its template needs a `;`";
            return Err(self.fail(assignment.origin, message));
        }
        Ok(())
    }

    pub(super) fn call(&mut self, call: Expression) -> Done {
        if let [At { it: Term::Invoke(name, 0), origin }] = self.workspace.get_mut().terms[..]
            && self.scope.operators.definitions(name).is_empty()
        {
            // Without arguments, there are no modes for a declaration to give.
            self.check_unused(At { it: name, origin })?;
            return self.call_routine(name, 0, origin);
        }
        self.run_terms(call)?;
        match self.stack.top().kind {
            Kind::Nothing => Ok(()),
            _ => Err(self.fail(call.origin, "CALL needs a subroutine, but this has a value")),
        }
    }

    pub(super) fn invoke_alone(&mut self, invocation: Expression) -> Done {
        self.run_terms(invocation)?;
        if self.stack.top().kind != Kind::Nothing {
            let message = "this is no statement: an assignment needs `:=` as its first operator";
            return Err(self.fail(invocation.origin, message));
        }
        let message = "this statement has no assignment operator; CALL before it would say so";
        self.sources.warning(invocation.origin, message);
        Ok(())
    }

    #[inline(never)]
    fn push_written_constant(&mut self, kind: Type, span: Span, is_negative: bool, at: Origin) {
        let written = self.batch.text.get(span);
        if kind.is_integer() && written.len() > 4 && !fits(written, kind, is_negative) {
            let mode = self.scope.show_mode(kind.mode());
            self.sources.warning(at, format!("this constant is too large for {mode}"));
        }
        let mut text = std::mem::take(&mut self.stack.scratch);
        write_constant(kind, written, is_negative, &mut text);
        self.stack.push_constant(kind.mode(), &text, at);
        text.clear();
        self.stack.scratch = text;
    }

    /// Applies the top `count` values, as subscripts, to the place beneath them.
    #[inline(never)]
    pub(super) fn subscript(&mut self, count: usize, origin: Origin) -> Done {
        let base = self.stack.values.len() - count - 1;
        let array = self.stack.values[base];
        let Kind::Place(place) = array.kind else { unreachable!("only variables have subscripts") };
        let mode = count
            .checked_sub(place.own_rank.into())
            .and_then(|rest| self.scope.modes.element(array.mode, rest))
            .ok_or_else(|| self.miscounted(place, array.mode, count, origin))?;
        for index in base + 1..=base + count {
            if !self.scope.modes.is(self.check_single(&self.stack.values[index])?, Type::Integer4) {
                self.convert_subscript(index)?;
            }
        }
        let stack = &mut self.stack;
        let text = stack.text.get(array.text);
        place.write_start(text, 0, b"", &mut stack.scratch);
        for (index, value) in stack.values[base + 1..].iter().rev().enumerate() {
            if index > 0 {
                stack.scratch.extend_from_slice(b", ");
            }
            stack.text.excerpt(value.text).write(&mut stack.scratch);
        }
        place.write_end(text, &mut stack.scratch);
        let place = Place { rank: place.rank - count as u8, own_rank: 0, ..place };
        stack.replace(base, 0, Value { mode, kind: Kind::Place(place), ..array });
        Ok(())
    }

    /// A subscript of another mode is assigned to an integer, as a CASE's value is.
    fn convert_subscript(&mut self, index: usize) -> Done {
        let Value { mode, origin, .. } = self.stack.values[index];
        let modes = &self.scope.modes;
        let is_plain = modes.fundamental(mode).is_integer() && modes.rank(mode) == 0;
        let is_plain = is_plain && !modes.holds_handles(mode);
        match self.find(Name::BECOMES, &[Type::Integer4.mode(), mode]) {
            Some(assignment) if assignment.author == Author::Prelude && is_plain => {}
            None if is_plain => {}
            Some(_) => {
                self.stack.push_copy(index);
                self.convert(Type::Integer4.mode())?;
                self.stack.sink_top(index);
            }
            None => {
                let mode = self.scope.show_mode(mode);
                return Err(
                    self.fail(origin, format!("a subscript must be an integer, not {mode}"))
                );
            }
        }
        Ok(())
    }

    /// Assigns the top value to a temporary of some mode, which takes its place.
    pub(super) fn convert(&mut self, mode: ModeId) -> Done {
        let origin = self.stack.top().origin;
        let temporary = self.take_temporary(mode);
        self.assign_top(temporary, origin)?;
        self.push_variable(temporary, origin);
        self.stack.held.push(temporary);
        Ok(())
    }

    /// Pops a value into a variable, by the operator `:=`.
    pub(super) fn assign_top(&mut self, variable: VariableId, origin: Origin) -> Done {
        self.push_variable(variable, origin);
        let top = self.stack.values.len() - 1;
        self.stack.values.swap(top - 1, top);
        self.invoke(Name::BECOMES, 2, origin)?;
        self.stack.values.pop();
        Ok(())
    }

    /// Applies an operator to the top `count` values.
    pub(super) fn invoke(&mut self, name: Name, count: usize, origin: Origin) -> Done {
        let base = self.stack.values.len() - count;
        let operands = &self.stack.values[base..];
        if let Some(empty) = operands.iter().find(|value| value.kind == Kind::Nothing) {
            return self.check_single(empty).map(drop);
        }
        let modes = operands.iter().map(|value| value.mode);
        let Some(definition) = self.scope.operators.select(name, modes, &self.scope.modes) else {
            return Err(self.unmatched(name, base, origin));
        };
        if name == Name::BECOMES && definition.author != Author::User {
            self.check_target(&operands[0])?;
        }
        self.expand(name, &definition.clone(), base, origin)
    }

    pub(super) fn find(&self, name: Name, modes: &[ModeId]) -> Option<&Rc<Definition>> {
        self.scope.operators.select(name, modes.iter().copied(), &self.scope.modes)
    }

    /// Whether an operator means what it does in Fortran, for these modes.
    pub(super) fn is_predefined(&self, name: Name, modes: &[ModeId]) -> bool {
        self.find(name, modes).is_some_and(|definition| definition.author == Author::Prelude)
    }

    /// Makes sure that this is one value of its mode, and returns the mode.
    #[inline]
    pub(super) fn check_single(&self, value: &Value) -> Done<ModeId> {
        match value.kind {
            Kind::Nothing => Err(self.fail(value.origin, "this operation has no result to use")),
            Kind::Place(place) if place.own_rank > 0 => {
                Err(self.miscounted(place, value.mode, 0, value.origin))
            }
            _ => Ok(value.mode),
        }
    }

    #[inline]
    pub(super) fn check_target(&self, value: &Value) -> Done<Place> {
        match value.kind {
            Kind::Place(place) => Ok(place),
            _ => Err(self.fail(value.origin, "only a variable can be given a value")),
        }
    }

    #[cold]
    fn miscounted(&self, place: Place, mode: ModeId, given: usize, at: Origin) -> Reported {
        let variable = &self.scope.variables[place.variable];
        let name = self.scope.show(variable.name.unwrap_or(variable.fortran_name));
        let own = usize::from(place.own_rank);
        let allowed: Vec<_> = (own.max(1)..=place.rank.into())
            .filter(|count| self.scope.modes.element(mode, count - own).is_some())
            .map(|count| count.to_string())
            .collect();
        let message = match allowed.join(" or ").as_str() {
            "" => format!("`{name}` is not an array, so it takes no subscripts"),
            "1" => format!("`{name}` takes 1 subscript, not {given}"),
            counts => format!("`{name}` takes {counts} subscripts, not {given}"),
        };
        self.fail(at, message)
    }

    #[cold]
    fn unmatched(&self, name: Name, base: usize, at: Origin) -> Reported {
        if self.scope.doubtful[name] {
            return Reported;
        }
        let shown = self.scope.show(name);
        let given = self.stack.values[base..].iter().map(|value| self.scope.show_mode(value.mode));
        let message =
            format!("`{shown}` is not defined for ({})", given.collect::<Vec<_>>().join(", "));
        let (predefined, added): (Vec<_>, Vec<_>) = self
            .scope
            .operators
            .definitions(name)
            .iter()
            .partition(|it| it.author == Author::Prelude);
        // A table of predefined cases starts with one that covers the rest.
        let modes = &self.scope.modes;
        let widest = predefined.iter().enumerate().filter_map(|(index, definition)| {
            (!predefined[..index].iter().any(|it| it.covers(definition, modes)))
                .then_some(definition)
        });
        let mut notes: Vec<_> = added.iter().chain(widest).map(|it| self.describe(it)).collect();
        if notes.len() > MAX_LISTED {
            let more = notes.split_off(MAX_LISTED).len();
            notes.push(format!("and for {more} more"));
        }
        self.sources.error_with_notes(at, message, notes);
        Reported
    }

    fn describe(&self, definition: &Definition) -> String {
        let choices = |modes: &Vec<ModeId>| {
            if definition.author == Author::Prelude && modes.len() == ARITHMETIC_MODES {
                return "any arithmetic mode".into();
            }
            modes.iter().map(|&mode| self.scope.show_mode(mode)).collect::<Vec<_>>().join(" or ")
        };
        let operands = definition.operands.iter().map(choices).collect::<Vec<_>>().join(", ");
        match definition.author {
            Author::Prelude => format!("it is predefined for ({operands})"),
            _ => format!(
                "it is defined for ({operands}) at {}",
                self.sources.describe(definition.origin)
            ),
        }
    }
}

/// Whether a constant without a sign is sure to be good Fortran as it is written.
fn is_fortran(kind: Type, written: Span) -> bool {
    match kind {
        Type::Integer4 => written.length() <= i32::MAX.ilog10() as usize,
        _ => matches!(kind, Type::Real4 | Type::Real8),
    }
}

fn fits(digits: &[u8], kind: Type, is_negative: bool) -> bool {
    let most = if kind == Type::Integer2 { i16::MAX as u64 } else { i32::MAX as u64 };
    integer_value(digits).is_some_and(|value| value <= most + u64::from(is_negative))
}

fn write_constant(kind: Type, written: &[u8], is_negative: bool, out: &mut Vec<u8>) {
    let sign: &[u8] = if is_negative { b"-" } else { b"" };
    let mut write = |parts: &[&[u8]]| parts.iter().for_each(|part| out.extend_from_slice(part));
    match kind {
        // Fortran would find the number too large before it saw the sign.
        Type::Integer4 if is_negative && written == b"2147483648" => write(&[b"-2147483647 - 1"]),
        Type::Integer2 if is_negative && written == b"32768" => write(&[b"-32767_2 - 1_2"]),
        Type::Integer2 => write(&[sign, written, b"_2"]),
        Type::Complex8 if written.iter().all(u8::is_ascii_digit) => {
            write(&[b"(0., ", sign, written, b".)"]);
        }
        Type::Complex8 => write(&[b"(0., ", sign, written, b")"]),
        Type::Complex16 => write(&[b"(0d0, ", sign, written, b")"]),
        Type::String => push_string(out, written),
        _ => write(&[sign, written]),
    }
}
