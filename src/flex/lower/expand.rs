//! Uses a definition: writes the statements of its recipe, and leaves its value on the stack.

use std::rc::Rc;

use super::fill::Start;
use super::stack::{Kind, Place, Value};
use super::{Compiler, Done, Reported};
use crate::flex::definition::{Author, Definition};
use crate::flex::modes::Type;
use crate::flex::names::Name;
use crate::flex::recipe::{Binding, Hole, Line, LineKind, Phrase, Recipe, Role};
use crate::flow::{Statement, Text};
use crate::macros::template::Slot;
use crate::source::Origin;

/// One use of a recipe. Its arguments are on the stack: the operands, the free names, and last the temporary.
pub struct Call<'a> {
    definition: &'a Definition,
    pub recipe: &'a Recipe,
    base: usize,
    temporary: usize,
    origin: Origin,
}

impl Call<'_> {
    /// Where an argument or the temporary is on the stack.
    #[inline]
    pub fn position(&self, slot: Slot) -> usize {
        match slot {
            Slot::Argument(index) => self.base + index,
            _ => self.temporary,
        }
    }
}

impl Compiler<'_> {
    /// Replaces the operands, which start at `base` on the stack, by the result.
    #[inline(always)]
    pub(super) fn expand(
        &mut self,
        name: Name,
        definition: &Rc<Definition>,
        base: usize,
        origin: Origin,
    ) -> Done {
        let recipe = self.recipe(name, definition)?;
        if recipe.is_simple && self.expand_simply(definition, recipe, base, origin) {
            return Ok(());
        }
        let variant = self.variant(name, definition, recipe)?;
        self.expand_fully(definition, variant.as_deref().unwrap_or(recipe), base, origin)
    }

    #[inline(never)]
    fn expand_fully(
        &mut self,
        definition: &Definition,
        recipe: &Recipe,
        base: usize,
        origin: Origin,
    ) -> Done {
        let is_foreign = definition
            .gives_foreign_value(self.stack.values[base..].iter().any(|it| it.is_foreign));
        self.push_names(definition, recipe, origin)?;
        let mode = definition.result.unwrap_or(Type::String.mode());
        let temporary = recipe.has_temporary.then(|| self.take_temporary(mode));
        if let Some(temporary) = temporary {
            self.push_variable(temporary, origin);
        }
        self.numbers.clear();
        let top = self.stack.values.len().saturating_sub(1);
        let call = Call { definition, recipe, base, temporary: top, origin };
        for line in &recipe.lines {
            self.write_line(line, &call)?;
        }
        let mut result = Value {
            mode,
            kind: Kind::Nothing,
            text: Default::default(),
            binding: Binding::Primary,
            first_held: 0,
            is_foreign,
            origin,
        };
        let mut kept = 0;
        if let Some(phrase) = &recipe.value {
            kept = self.write_value(phrase, &call, &mut result)?;
        }
        self.stack.replace(base, kept, result);
        let holes = recipe.value.as_ref().map_or(&[][..], |phrase| &phrase.holes);
        if !recipe.lines.is_empty() && !holes.iter().any(|it| matches!(it.slot, Slot::Argument(_)))
        {
            self.release(self.stack.top().first_held as usize);
        }
        self.stack.held.extend(temporary);
        Ok(())
    }

    /// Puts the value's text in the scratch buffer. Returns how much of the stack's text goes before it.
    fn write_value(&mut self, phrase: &Phrase, call: &Call, result: &mut Value) -> Done<usize> {
        self.prepare(phrase, call)?;
        (result.kind, result.binding) = (Kind::Expression, phrase.binding);
        let mut is_partial = false;
        if phrase.is_alias {
            let (hole, modes) = (phrase.holes[0], &self.scope.modes);
            let aliased = self.stack.values[call.position(hole.slot)];
            if hole.subscripts == 0 {
                result.binding = aliased.binding;
            }
            if let Kind::Place(place) = aliased.kind
                && let rank = place.rank - hole.subscripts as u8
                && modes.rank(result.mode) == rank.into()
                && modes.fundamental(result.mode) == modes.fundamental(aliased.mode)
            {
                result.kind = Kind::Place(Place { rank, own_rank: 0, ..place });
                result.is_foreign = false;
                is_partial = true;
            }
        }
        // A long sum would take quadratic time if its left part were copied at each step.
        let first = self.stack.values.get(call.base).filter(|first| {
            phrase.starts_with_operand()
                && !first.is_array()
                && first.binding >= phrase.holes[0].needs
                && first.text.range().start == self.stack.extent(call.base).0
        });
        let kept = first.map(|first| first.text.length());
        let mut out = std::mem::take(&mut self.stack.scratch);
        let start = match (kept, is_partial) {
            (Some(_), _) => Start::Kept,
            (None, true) => Start::Partial,
            (None, false) => Start::Whole,
        };
        self.fill(phrase, call, start, &mut out);
        self.stack.scratch = out;
        Ok(kept.unwrap_or(0))
    }

    fn write_line(&mut self, line: &Line, call: &Call) -> Done {
        let guard = line.guard.as_ref().map(|guard| self.write_text(guard, call)).transpose()?;
        let text = self.write_text(&line.phrase, call)?;
        if let LineKind::Declaration(section) = line.kind {
            self.declare_from_template(section, text);
        } else if line.kind != LineKind::Continue || line.label.is_some() {
            if let Some(mark) = line.label {
                let label = self.label_for(mark);
                // The label at the end of a loop may have no other use.
                self.push(if line.closes > 0 {
                    Statement::OptionalLabel(label)
                } else {
                    Statement::Label(label)
                });
            }
            guard.into_iter().for_each(|condition| self.push(Statement::If(condition)));
            let statement = self.statement_for(line.kind, text);
            self.push(statement);
            guard.into_iter().for_each(|_| self.push(Statement::End));
        }
        (0..line.closes).for_each(|_| self.push(Statement::End));
        Ok(())
    }

    fn statement_for(&mut self, kind: LineKind, text: Text) -> Statement {
        match kind {
            LineKind::Action => Statement::Action(text),
            LineKind::Transfer => {
                self.flush_streams();
                Statement::Action(text)
            }
            LineKind::Do(_) => Statement::Do(text),
            LineKind::Goto(mark) => Statement::Goto(self.label_for(mark)),
            LineKind::Continue => Statement::Action(self.unit.add_text("continue")),
            LineKind::BlockDo => {
                self.unit.has_opaque_loops = true;
                Statement::Other(text)
            }
            LineKind::Format | LineKind::Declaration(_) | LineKind::Other => Statement::Other(text),
        }
    }

    fn write_text(&mut self, phrase: &Phrase, call: &Call) -> Done<Text> {
        self.prepare(phrase, call)?;
        let mut bytes = std::mem::take(self.unit.bytes_mut());
        let start = bytes.len();
        self.fill(phrase, call, Start::Whole, &mut bytes);
        *self.unit.bytes_mut() = bytes;
        Ok(self.unit.text_since(start))
    }

    /// Makes sure that each slot can be filled, and notes which variables may change.
    fn prepare(&mut self, phrase: &Phrase, call: &Call) -> Done {
        let mut length = 0;
        for hole in &phrase.holes {
            if let Slot::Number(index) = hole.slot {
                self.choose_number(index, hole.role, call);
                continue;
            }
            let position = call.position(hole.slot);
            let value = &self.stack.values[position];
            length += value.text.length();
            match value.kind {
                Kind::Place(place) => self.check_place_fits(position, place, hole, phrase, call)?,
                Kind::Word => {}
                _ if hole.role == Role::Target => drop(self.check_target(value)?),
                _ if hole.subscripts > 0 => self.store_array(position, hole, call)?,
                _ if call.definition.author == Author::User => self.protect(position, hole.role),
                _ => {}
            }
        }
        let limits = self.sources.limits;
        if length > limits.expansion_size {
            self.sources.fatal(call.origin, limits.size_message("this expression"));
            return Err(Reported);
        }
        Ok(())
    }

    #[inline]
    fn check_place_fits(
        &mut self,
        position: usize,
        place: Place,
        hole: &Hole,
        phrase: &Phrase,
        call: &Call,
    ) -> Done {
        let value = &self.stack.values[position];
        let is_users = call.definition.author == Author::User;
        let is_operand = matches!(hole.role, Role::Operand | Role::Target) && !phrase.is_alias;
        if place.own_rank > 0 && (!is_users || is_operand && hole.subscripts == 0) {
            self.check_single(value)?;
        }
        if hole.subscripts > place.rank.into() {
            return Err(self.oversubscripted(value, hole, call));
        }
        let may_change = match hole.role {
            Role::Target => true,
            Role::Argument(None) | Role::Item => is_users,
            Role::Argument(Some(parameter)) | Role::IntrinsicArgument(parameter) => {
                is_users && self.may_change(parameter)
            }
            Role::Operand | Role::Pasted | Role::Closing => false,
        };
        if may_change {
            let is_named =
                matches!(hole.slot, Slot::Argument(at) if at >= call.definition.operands.len());
            let variable = &mut self.scope.variables[place.variable];
            variable.changes += 1;
            if is_named && hole.role == Role::Target && variable.open_loops > 0 {
                self.warn_of_capture(place, call.origin);
            }
        }
        Ok(())
    }

    #[cold]
    fn warn_of_capture(&self, place: Place, at: Origin) {
        let variable = &self.scope.variables[place.variable];
        let name = self.scope.show(variable.name.unwrap_or(variable.fortran_name));
        let advice = format!("a name such as `{name}&S2` would be the template's own");
        let message =
            format!("this operator's template changes `{name}`, a loop's index; {advice}");
        self.sources.warning(at, message);
    }

    /// Fortran cannot subscript an expression, so an array that is one goes into a temporary.
    fn store_array(&mut self, position: usize, hole: &Hole, call: &Call) -> Done {
        let value = &self.stack.values[position];
        if hole.subscripts > self.scope.modes.rank(value.mode) {
            return Err(self.oversubscripted(value, hole, call));
        }
        self.store(position);
        Ok(())
    }

    #[cold]
    fn oversubscripted(&self, value: &Value, hole: &Hole, call: &Call) -> Reported {
        let (count, mode) = (hole.subscripts, self.scope.show_mode(value.mode));
        let plural = if count == 1 { "" } else { "s" };
        let message = format!(
            "the template gives {count} subscript{plural} to this {mode}, which takes fewer"
        );
        self.fail_beside(
            value.origin,
            message,
            "the operator is defined at",
            call.definition.origin,
        )
    }
}
