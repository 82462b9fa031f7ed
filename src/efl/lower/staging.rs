//! Copies bytes between a flat place and a temporary, where no view can reach the place.
//!
//! That is so inside a formal argument, which cannot be equivalenced, and for a `long real` laid over integers, which
//! may start at any of them.

use super::Lowering;
use super::storage::Address;
use crate::efl::token::Operator;
use crate::efl::typed::{Expr, Range, Term, VariableId};
use crate::efl::types::{Bound, Shape, Type};
use crate::flow::Statement;
use crate::fortran::Form;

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
        let held = self.temporaries.mark();
        let staged = self.try_to_stage(address, copy, direction);
        self.temporaries.release(held);
        if staged.is_none() {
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
        let (ty, is_array) =
            (self.declarations[carrier].ty, !self.declarations[carrier].shape.is_empty());
        let unit = self.program.structs.stride(ty);
        let size = self
            .program
            .structs
            .size(self.declarations[copy].ty, &self.declarations[copy].shape)?;
        if is_array && !ty.is_character() && address.is_aligned(unit) && size % unit == 0 {
            let (before, count) =
                (self.units_before(address, unit), self.build.integer((size / unit) as i64));
            return self.as_type(copy, ty, direction, |this, words| {
                this.copy_elements((carrier, before), words, count, direction)
            });
        }
        match self.bytes(address, size) {
            Some(bytes) => self.copy_bytes(bytes, copy, direction),
            None => self.stage_by_elements(address, size, copy, direction),
        }
    }

    /// Brings in the whole elements that hold the bytes, and works on those.
    fn stage_by_elements(
        &mut self,
        address: &Address<'a>,
        size: u64,
        copy: VariableId,
        direction: Direction,
    ) -> Option<()> {
        let (build, carrier) = (self.build, self.carrier(address.root));
        let ty = self.declarations[carrier].ty;
        let unit = self.program.structs.stride(ty);
        let before = self.units_before(address, unit);
        let whole = build.arithmetic(build.integer(unit as i64), Operator::Multiply, before);
        let skipped = match address.terms.iter().all(|term| term.0 % unit as i64 == 0) {
            true => build.integer(address.constant.rem_euclid(unit as i64)),
            false => build.arithmetic(self.units_before(address, 1), Operator::Subtract, whole),
        };
        let count = build.arithmetic(
            build.plus(skipped, (size + unit - 1) as i64),
            Operator::Divide,
            build.integer(unit as i64),
        );
        let room = count.integer().unwrap_or((size / unit + 2) as i64);
        let scratch = self.hold_shaped(ty, Shape::vector(Bound::Fixed(room as i32)));
        self.copy_elements((carrier, before), scratch, count, Direction::In)?;
        let letters = self.alias(scratch, Type::Character(1))?;
        self.reinterpret(letters, scratch);
        let (first, last) = (build.plus(skipped, 1), build.plus(skipped, size as i64));
        self.copy_bytes(
            build.make(
                Term::Substring(self.variable(letters), first, Some(last)),
                Type::Character(size as u32),
            ),
            copy,
            direction,
        )?;
        if direction == Direction::Out {
            self.reinterpret(scratch, letters);
            self.copy_elements((carrier, before), scratch, count, direction)?;
        }
        Some(())
    }

    fn copy_bytes(
        &mut self,
        bytes: Expr<'a>,
        copy: VariableId,
        direction: Direction,
    ) -> Option<()> {
        self.as_type(copy, bytes.ty, direction, |this, letters| {
            this.copy_one(bytes, this.variable(letters), direction);
            Some(())
        })
    }

    /// Lets `work` fill the temporary, or empty it, as an array of `ty` or as one string.
    fn as_type(
        &mut self,
        copy: VariableId,
        ty: Type,
        direction: Direction,
        work: impl FnOnce(&mut Self, VariableId) -> Option<()>,
    ) -> Option<()> {
        let alias = self.alias(copy, ty)?;
        if direction == Direction::Out {
            self.reinterpret(alias, copy);
        }
        work(self, alias)?;
        if direction == Direction::In {
            self.reinterpret(copy, alias);
        }
        Some(())
    }

    /// A variable for the bytes of a temporary under another type. It is a view only in fixed form.
    fn alias(&mut self, of: VariableId, ty: Type) -> Option<VariableId> {
        let own = &self.declarations[of];
        if self.form == Form::F77
            || ty.is_character() && own.ty.is_character() && own.shape.is_empty()
        {
            return self.view(of, ty);
        }
        let (ty, shape) = self.view_type(ty, self.program.structs.size(own.ty, &own.shape));
        Some(self.hold_shaped(ty, shape))
    }

    /// Gives one of a temporary and its alias the bytes of the other.
    fn reinterpret(&mut self, to: VariableId, from: VariableId) {
        if self.form == Form::F90 && to != from {
            let [to, from] = [to, from].map(|id| self.variable(id));
            self.write_assignment(
                to,
                self.build.make(Term::Intrinsic(&"transfer", self.build.list(&[from, to])), to.ty),
            );
        }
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
