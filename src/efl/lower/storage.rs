//! Reaches storage that Fortran has no name for: any structure in fixed form, and whatever `->` lays over other data.
//!
//! Such a place is *flat*: it is a byte offset in a variable. It is reached through a *view*, an array of the wanted
//! type (or one long string) that is equivalenced to the variable. In fixed form a structure is nothing but its views,
//! one for each type in it, and all of them are passed when it is an argument. Where there can be no view, `staging` copies.

use bumpalo::collections::Vec as List;

use super::Lowering;
use crate::efl::token::Operator;
use crate::efl::typed::{Expr, Spot, Storage, Term, VariableId};
use crate::efl::types::{Bound, Shape, Type};
use crate::fortran::Form;

/// So many bytes into a variable: a constant, and multiples of plain expressions.
pub(super) struct Address<'a> {
    pub root: VariableId,
    pub constant: i64,
    pub terms: List<'a, (i64, Expr<'a>)>,
}

impl Address<'_> {
    pub fn is_aligned(&self, unit: u64) -> bool {
        let divides = |bytes: i64| bytes % unit as i64 == 0;
        unit == 1 || divides(self.constant) && self.terms.iter().all(|term| divides(term.0))
    }
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn is_flat(&self, mut place: Expr<'a>) -> bool {
        loop {
            match place.term {
                Term::Overlay(_) => return true,
                Term::Element(base, _) | Term::Member(base, _) => place = base,
                _ => return self.form == Form::F77 && place.ty.is_struct(),
            }
        }
    }

    /// Whether the variable exists only as its views.
    pub(super) fn is_flattened(&self, id: VariableId) -> bool {
        self.form == Form::F77
            && self.declarations[id].ty.is_struct()
            && self.slot(id).view_of.is_none()
    }

    pub(super) fn flatten_if_needed(&mut self, id: VariableId) {
        let Type::Struct(structure) = self.declarations[id].ty else { return };
        if self.is_flattened(id) && !self.slot(id).spelling.is_empty() {
            self.program.structs[structure].basic_types().for_each(|ty| _ = self.make_view(id, ty));
            let alignment = |view: &VariableId| {
                self.program.structs.layout(self.declarations[*view].ty).alignment
            };
            let carrier = self.slot(id).views.iter().copied().rev().max_by_key(alignment);
            self.slot_mut(carrier.unwrap_or(id)).spelling = self.slot(id).spelling;
            let slot = self.slot_mut(id);
            (slot.carrier, slot.is_declared) = (carrier, true);
        }
    }

    /// The Fortran variable that holds the storage of `id`: itself, or else its most strictly aligned view.
    pub(super) fn carrier(&self, id: VariableId) -> VariableId {
        self.slot(id).carrier.unwrap_or(id)
    }

    fn make_view(&mut self, root: VariableId, ty: Type) -> VariableId {
        let variable = &self.declarations[root];
        let size = self
            .program
            .structs
            .size(variable.ty, &variable.shape)
            .filter(|_| variable.storage != Storage::Formal);
        let (ty, shape) = self.view_type(ty, size);
        self.add_view(root, b"irdzwlcs"[ty.rank()], ty, shape)
    }

    /// A formal's view has no known size: its string has length 0, which is declared as `*`.
    pub(super) fn view_type(&self, ty: Type, size: Option<u64>) -> (Type, Shape) {
        let clamp = |count: u64| count.clamp(1, i32::MAX as u64) as u32;
        if ty.is_character() {
            return (Type::Character(size.map_or(0, clamp)), Shape::default());
        }
        let count = size.map(|size| clamp(size / self.program.structs.stride(ty)) as i32);
        (ty, Shape::vector(count.map_or(Bound::Unknown, Bound::Fixed)))
    }

    /// A view of `root`, if it has one or can be equivalenced to one.
    pub(super) fn view(&mut self, root: VariableId, ty: Type) -> Option<VariableId> {
        let is_wanted = |&view: &VariableId| match self.declarations[view].ty {
            Type::Character(_) => ty.is_character() && self.declarations[view].shape.is_empty(),
            own => own == ty,
        };
        let variable = &self.declarations[root];
        if variable.ty.is_character() && is_wanted(&root) {
            return Some(root);
        }
        if let Some(view) = self.slot(root).views.iter().copied().find(is_wanted) {
            return Some(view);
        }
        // A view that is aligned more strictly than its variable would make the compiler move what shares the storage.
        let alignment = |ty| self.program.structs.common_alignment(ty);
        let can_add = match variable.storage {
            Storage::Formal | Storage::Result => false,
            // The user's own equivalences have already settled whether this is standard.
            _ if self.form == Form::F90
                && !variable.is_equivalenced
                && !self.may_share(variable.ty, ty) =>
            {
                false
            }
            Storage::Local | Storage::Temporary if !variable.is_equivalenced => true,
            _ => alignment(ty) <= alignment(variable.ty),
        };
        can_add.then(|| self.make_view(root, ty))
    }

    /// Whether the standard lets the two types be equivalenced.
    fn may_share(&self, own: Type, other: Type) -> bool {
        let is_alike = |own: Type| {
            own.is_character() == other.is_character()
                && own != Type::LongComplex
                && other != Type::LongComplex
        };
        match own {
            Type::Struct(id) => self.program.structs[id].basic_types().all(is_alike),
            _ => own == other || is_alike(own),
        }
    }

    /// Lets a view reach past its variable, as when a structure is laid over the first of several names in common.
    fn stretch(&mut self, view: VariableId, address: &Address<'a>, size: u64) {
        let end = (address.constant.max(0) as u64).saturating_add(size);
        let variable = &self.declarations[view];
        if address.terms.is_empty()
            && view != self.carrier(address.root)
            && variable.storage != Storage::Formal
            && self.program.structs.size(variable.ty, &variable.shape).is_some_and(|own| own < end)
        {
            let (ty, shape) = self.view_type(variable.ty, Some(end));
            (self.declarations[view].ty, self.declarations[view].shape) = (ty, shape);
        }
    }

    pub(super) fn address_of(&self, Spot { variable, offset }: Spot) -> Address<'a> {
        Address { root: variable, constant: offset as i64, terms: self.build.room_for(1) }
    }

    /// Of a place that has been located.
    pub(super) fn address(&self, place: Expr<'a>) -> Address<'a> {
        let variable = place.root().expect("only a place has an address");
        let mut address = self.address_of(Spot { variable, offset: 0 });
        self.add_offsets(&mut address, place);
        address
    }

    fn add_offsets(&self, address: &mut Address<'a>, place: Expr<'a>) {
        match place.term {
            Term::Overlay(base) => self.add_offsets(address, base),
            Term::Member(parent, index) => {
                self.add_offsets(address, parent);
                address.constant += self.program.structs.offset(parent.ty, index) as i64;
            }
            Term::Element(array, subscripts) => {
                self.add_offsets(address, array);
                self.add_subscripts(address, array, subscripts);
            }
            _ => {}
        }
    }

    fn add_subscripts(&self, address: &mut Address<'a>, array: Expr<'a>, subscripts: &[Expr<'a>]) {
        let build = self.build;
        // The distance between neighbours in this dimension is `bytes` times `factor`.
        let (mut bytes, mut factor) =
            (self.program.structs.stride(array.ty) as i64, build.integer(1));
        for (&dimension, subscript) in self.shape(array).iter().zip(subscripts) {
            let steps = build.arithmetic(
                subscript.without_parens(),
                Operator::Subtract,
                build.bound(dimension.lower, &self.declarations),
            );
            let (varying, constant) =
                build.split_constant(build.arithmetic(factor, Operator::Multiply, steps));
            address.constant = address
                .constant
                .saturating_add(constant.saturating_mul(bytes))
                .clamp(-(1 << 40), 1 << 40);
            if let Some(varying) = varying {
                address.terms.push((bytes, varying));
            }
            match dimension.extent() {
                Some(extent) => bytes = bytes.saturating_mul(extent as i64).min(1 << 40),
                None => {
                    factor = build.arithmetic(
                        factor,
                        Operator::Multiply,
                        build.extent(dimension, &self.declarations),
                    )
                }
            }
        }
    }

    /// How many whole units of storage come before the address.
    pub(super) fn units_before(&self, address: &Address<'a>, unit: u64) -> Expr<'a> {
        let build = self.build;
        let exact = if address.is_aligned(unit) { unit as i64 } else { 1 };
        let sum = address.terms.iter().fold(build.integer(0), |sum, &(bytes, varying)| {
            build.arithmetic(
                sum,
                Operator::Add,
                build.arithmetic(build.integer(bytes / exact), Operator::Multiply, varying),
            )
        });
        build.arithmetic(
            build.plus(sum, address.constant / exact),
            Operator::Divide,
            build.integer(unit as i64 / exact),
        )
    }

    /// The element of a variable that has `before` others before it, if it can have one.
    pub(super) fn element_at(&self, id: VariableId, mut before: Expr<'a>) -> Option<Expr<'a>> {
        let (build, shape) = (self.build, &self.declarations[id].shape);
        if shape.is_empty() {
            return Some(self.variable(id)).filter(|_| before.integer() == Some(0));
        }
        let mut subscripts = build.room_for(shape.len());
        for (position, &dimension) in shape.iter().enumerate() {
            let mut steps = before;
            if position + 1 < shape.len() {
                let extent = build.extent(dimension, &self.declarations);
                before = build.arithmetic(before, Operator::Divide, extent);
                steps = build.arithmetic(
                    steps,
                    Operator::Subtract,
                    build.arithmetic(before, Operator::Multiply, extent),
                );
            }
            subscripts.push(build.arithmetic(
                steps,
                Operator::Add,
                build.bound(dimension.lower, &self.declarations),
            ));
        }
        Some(build.element(self.variable(id), subscripts.into_bump_slice()))
    }

    /// A Fortran name for a value of the type at the address, if there is one. A string of no `size` runs to the end.
    pub(super) fn designate(
        &mut self,
        address: &Address<'a>,
        ty: Type,
        size: Option<u64>,
    ) -> Option<Expr<'a>> {
        let unit = self.program.structs.stride(ty);
        let root = &self.declarations[address.root];
        let is_simple = root.shape.len() <= 1 || root.storage == Storage::Formal;
        if root.ty == ty
            && is_simple
            && address.is_aligned(unit)
            && size == Some(unit)
            && let Some(element) = self.element_at(address.root, self.units_before(address, unit))
        {
            return Some(element);
        }
        if ty.is_struct() || !ty.is_character() && !address.is_aligned(unit) {
            return None;
        }
        let view = self.view(address.root, ty)?;
        self.stretch(view, address, size.unwrap_or(1));
        if !ty.is_character() {
            return self.element_at(view, self.units_before(address, unit));
        }
        let before = self.units_before(address, 1);
        let last = size.map(|size| self.build.plus(before, size as i64));
        Some(
            self.build
                .make(Term::Substring(self.variable(view), self.build.plus(before, 1), last), ty),
        )
    }

    /// A Fortran name for a located scalar place, or else its address.
    #[inline]
    pub(super) fn access(&mut self, place: Expr<'a>) -> Result<Expr<'a>, Address<'a>> {
        if place.effects.has_structure() && self.is_flat(place) {
            self.access_flat(place)
        } else {
            Ok(place)
        }
    }

    fn access_flat(&mut self, place: Expr<'a>) -> Result<Expr<'a>, Address<'a>> {
        let address = self.address(place);
        let found = self.designate(&address, place.ty, Some(self.program.structs.stride(place.ty)));
        // It is still the variable of the place that is read, whatever view it is read through.
        found.map(|found| self.build.make_with(found.term, found.ty, place.effects)).ok_or(address)
    }

    pub(super) fn load(&mut self, place: Expr<'a>) -> Expr<'a> {
        self.access(place).unwrap_or_else(|address| {
            let copy = self.hold(place.ty);
            self.copy_in(&address, copy);
            self.variable(copy)
        })
    }

    pub(super) fn store(&mut self, place: Expr<'a>, plain: Expr<'a>) {
        match self.access(place) {
            Ok(target) => self.write_assignment(target, plain),
            Err(address) => {
                let copy = self.hold(place.ty);
                self.write_assignment(self.variable(copy), plain);
                self.copy_out(&address, copy);
            }
        }
    }
}
