//! The short way to use a simple recipe on scalars, as nearly every operation does.
//!
//! It gives what the full way in `expand` would, but has nothing to check, to store or to report.

use super::Compiler;
use super::stack::{Kind, Stack, Value};
use crate::flex::definition::Definition;
use crate::flex::modes::Type;
use crate::flex::recipe::{Binding, Phrase, Recipe};
use crate::flex::text::Buffer;
use crate::flow::Statement;
use crate::macros::template::Slot;
use crate::source::Origin;

impl Compiler<'_> {
    /// Returns false, having done nothing, if the operands need the full way.
    #[inline(always)]
    pub(super) fn expand_simply(
        &mut self,
        definition: &Definition,
        recipe: &Recipe,
        base: usize,
        origin: Origin,
    ) -> bool {
        let Stack { values, text, scratch, .. } = &mut self.stack;
        let operands @ [first, rest @ ..] = &values[base..] else { return false };
        let (mut start, mut first_held) = (first.text.range().start, first.first_held);
        let (mut are_scalars, mut is_foreign) = (!first.is_array(), first.is_foreign);
        for operand in rest {
            start = start.min(operand.text.range().start);
            first_held = first_held.min(operand.first_held);
            are_scalars &= !operand.is_array();
            is_foreign |= operand.is_foreign;
        }
        let phrase = recipe.value.as_ref().unwrap_or_else(|| &recipe.lines[0].phrase);
        let longest = (text.end() - start).saturating_mul(phrase.holes.len());
        if !are_scalars || longest > self.sources.limits.expansion_size {
            return false;
        }
        let (kind, binding) = if recipe.value.is_some() {
            // A long sum would take quadratic time if its left part were copied at each step.
            let is_kept = phrase.starts_with_operand()
                && first.binding >= phrase.holes[0].needs
                && first.text.range().start == start;
            fill(phrase, operands, text, is_kept, scratch);
            text.truncate(if is_kept { first.text.range().end } else { start });
            text.add(scratch);
            scratch.clear();
            (Kind::Expression, phrase.binding)
        } else {
            let Kind::Place(target) = first.kind else { return false };
            self.scope.variables[target.variable].changes += 1;
            let statement = self.unit.bytes().len();
            fill(phrase, operands, text, false, self.unit.bytes_mut());
            text.truncate(start);
            self.push(Statement::Action(self.unit.text_since(statement)));
            self.release(first_held as usize);
            (Kind::Nothing, Binding::Primary)
        };
        let mode = definition.result.unwrap_or(Type::String.mode());
        let is_foreign = definition.gives_foreign_value(is_foreign);
        let text = self.stack.text.since(start);
        self.stack.values[base] =
            Value { mode, kind, text, binding, first_held, is_foreign, origin };
        self.stack.values.truncate(base + 1);
        true
    }
}

/// If `is_kept`, the first operand is already where the result goes.
#[inline(never)]
fn fill(phrase: &Phrase, operands: &[Value], text: &Buffer, mut is_kept: bool, out: &mut Vec<u8>) {
    let mut holes = phrase.holes.iter();
    phrase.piece.expand(out, |slot, out| {
        if let (Slot::Argument(index), Some(hole)) = (slot, holes.next())
            && !std::mem::take(&mut is_kept)
        {
            operands[index].write_bound(hole.needs, text, out);
        }
    });
}
