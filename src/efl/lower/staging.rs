//! Copies bytes between a flat place and a temporary, where no view can reach the place.
//!
//! That is so inside a formal argument, which cannot be equivalenced, and for a `long real` laid over integers, which
//! may start at any of them.

use super::Lowering;
use super::storage::Address;
use crate::efl::token::Operator;
use crate::efl::typed::{Expr, Range, VariableId};
use crate::efl::types::{Bound, Shape, Type};
use crate::flow::Statement;

/// More elements than this are copied by a loop.
const MAX_UNROLLED: i64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    In,
    Out,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn copy_in(&mut self, address: &Address<'a>, copy: VariableId) {
        self.stage(address, copy, Direction::In);
    }

    pub(super) fn copy_out(&mut self, address: &Address<'a>, copy: VariableId) {
        self.stage(address, copy, Direction::Out);
    }

    fn stage(&mut self, address: &Address<'a>, copy: VariableId, direction: Direction) {
        if self.try_to_stage(address, copy, direction).is_none() {
            let name = self.program.names.show(self.declarations[address.root].name);
            self.fail(
                self.origin,
                format!("this overlay reaches past the end of `{name}`; declare it as an array"),
            );
        }
    }

    fn try_to_stage(
        &mut self,
        address: &Address<'a>,
        copy: VariableId,
        direction: Direction,
    ) -> Option<()> {
        let carrier = self.carrier(address.root);
        let ty = self.declarations[carrier].ty;
        let unit = self.program.structs.stride(ty);
        let size = self
            .program
            .structs
            .size(self.declarations[copy].ty, &self.declarations[copy].shape)?;
        if !ty.is_character()
            && address.is_aligned(unit)
            && size % unit == 0
            && !self.declarations[carrier].shape.is_empty()
        {
            let words = self.view(copy, ty)?;
            let count = self.build.integer((size / unit) as i64);
            return self.copy_elements(
                (carrier, self.units_before(address, unit)),
                words,
                count,
                direction,
            );
        }
        let own_bytes = self.bytes(&Address::at(copy, 0), size)?;
        if let Some(bytes) = self.bytes(address, size) {
            self.copy_one(bytes, own_bytes, direction);
            return Some(());
        }

        // Bring in the elements that hold the bytes, and work on those.
        let build = self.build;
        let scratch =
            self.add_temporary("t", ty, Shape::vector(Bound::Fixed((size / unit + 2) as i32)));
        let first = self.units_before(address, unit);
        let skipped = build.arithmetic(
            self.units_before(address, 1),
            Operator::Subtract,
            build.arithmetic(build.integer(unit as i64), Operator::Multiply, first),
        );
        let count = build.arithmetic(
            build.plus(skipped, (size + unit - 1) as i64),
            Operator::Divide,
            build.integer(unit as i64),
        );
        let (varying, constant) = build.split_constant(skipped);
        let within = Address {
            root: scratch,
            constant,
            terms: varying.map(|varying| (1, varying)).into_iter().collect(),
        };
        let bytes = self.bytes(&within, size)?;
        self.copy_elements((carrier, first), scratch, count, Direction::In)?;
        self.copy_one(bytes, own_bytes, direction);
        if direction == Direction::Out {
            self.copy_elements((carrier, first), scratch, count, direction)?;
        }
        Some(())
    }

    fn bytes(&mut self, address: &Address<'a>, size: u64) -> Option<Expr<'a>> {
        self.designate(address, Type::Character(size as u32), Some(size))
    }

    fn copy_one(&mut self, outer: Expr<'a>, inner: Expr<'a>, direction: Direction) {
        match direction {
            Direction::In => self.write_assignment(inner, outer),
            Direction::Out => self.write_assignment(outer, inner),
        }
    }

    /// Copies between the start of `inner`, and `outer` after so many of its elements.
    fn copy_elements(
        &mut self,
        (outer, skipped): (VariableId, Expr<'a>),
        inner: VariableId,
        count: Expr<'a>,
        direction: Direction,
    ) -> Option<()> {
        let build = self.build;
        let copy = |this: &mut Self, before: Expr<'a>| {
            let outer = this.element_at(outer, build.arithmetic(skipped, Operator::Add, before))?;
            this.copy_one(outer, this.element_at(inner, before)?, direction);
            Some(())
        };
        if let Some(count @ ..=MAX_UNROLLED) = count.integer() {
            return (0..count).try_for_each(|before| copy(self, build.integer(before)));
        }
        let variable = self.temporary(Type::Integer);
        let range =
            Range { variable, first: build.integer(0), last: build.plus(count, -1), step: None };
        let header = self.text(|this| this.put_range(&range));
        self.push(Statement::Do(header));
        let copied = copy(self, variable);
        self.push(Statement::End);
        copied
    }
}
