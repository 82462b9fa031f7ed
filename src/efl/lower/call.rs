//! Calls of procedures, and their arguments.

use bumpalo::collections::Vec as List;

use super::Lowering;
use super::effects::effects_after;
use super::storage::Address;
use crate::efl::interfaces::{Argument, Rank};
use crate::efl::typed::{Call, Effects, Expr, Initial, Spot, Storage, Term, Usage, VariableId};
use crate::efl::types::{Bound, Shape, Type};
use crate::efl::value::{Value, padded};
use crate::fortran::Form;

/// A string that needs more blanks than this is passed in a variable.
const MAX_PADDING: usize = 20;

/// The arguments of one call, as Fortran will have them.
struct Passing<'a> {
    arguments: List<'a, Expr<'a>>,
    /// The temporaries that stand in for places, to copy back afterwards.
    staged: Vec<(Address<'a>, VariableId)>,
    /// Set if a place is passed under another type than its own.
    is_disguised: bool,
    /// Whether the argument at hand may be.
    may_disguise: bool,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn call_as_value(&mut self, call: &Call<'a>, expression: Expr<'a>) -> Expr<'a> {
        let (plain, staged) = self.prepare_call(call, expression.effects);
        if staged.is_empty() {
            return plain;
        }
        let value = self.fixed(plain);
        staged.iter().for_each(|(address, copy)| self.copy_out(address, *copy));
        value
    }

    pub(super) fn call_as_statement(&mut self, call: &Call<'a>, effects: Effects) {
        let (plain, staged) = self.prepare_call(call, effects);
        if self.declarations[call.callee].usage == Usage::Function {
            self.fixed(plain);
        } else {
            self.push_action(|this| {
                this.put("call ");
                this.put_expression(plain);
            });
        }
        staged.iter().for_each(|(address, copy)| self.copy_out(address, *copy));
    }

    fn prepare_call(
        &mut self,
        call: &Call<'a>,
        effects: Effects,
    ) -> (Expr<'a>, Vec<(Address<'a>, VariableId)>) {
        let callee = &self.declarations[call.callee];
        let (name, ty, is_external) = (callee.name, callee.ty, callee.storage == Storage::Local);
        let mut passing = Passing {
            arguments: self.build.room_for(call.arguments.len()),
            staged: Vec::new(),
            is_disguised: false,
            may_disguise: false,
        };
        let mut after = Vec::new();
        if effects.needs_statements() {
            after = effects_after(call.arguments.iter().map(|one| one.effects), Effects::NONE);
        }
        for (position, &argument) in call.arguments.iter().enumerate() {
            let later = after.get(position).copied().unwrap_or(Effects::NONE);
            let formal = self.program.interfaces.formal(name, position).filter(|_| is_external);
            if argument.root().is_some() {
                // A copy does for a scalar. Fixed form prefers it, having no way to shield a disguise.
                passing.may_disguise = self.form == Form::F90 && argument.ty.is_struct()
                    || formal.is_none_or(|formal| formal.rank != Rank::Scalar);
                self.pass_place(argument, later, &mut passing);
            } else {
                let fitted = formal.and_then(|formal| self.fit(argument, formal));
                passing.arguments.push(self.pass_value(fitted.unwrap_or(argument), later));
            }
        }
        let needs_shield =
            self.form == Form::F90 && (call.is_irregular.get() || passing.is_disguised);
        let callee = if needs_shield { self.pointer_to(call.callee) } else { call.callee };
        let plain = Call {
            callee,
            arguments: passing.arguments.into_bump_slice(),
            is_irregular: false.into(),
            ..*call
        };
        let effects = effects.without(Effects::STATEMENTS);
        (self.build.make_with(Term::Call(self.build.0.alloc(plain)), ty, effects), passing.staged)
    }

    /// Compilers do not compare the arguments of a call that goes through a pointer.
    fn pointer_to(&mut self, callee: VariableId) -> VariableId {
        self.slot(callee).views.first().copied().unwrap_or_else(|| {
            let pointer =
                self.add_view(callee, b'p', self.declarations[callee].ty, Shape::default());
            self.declarations[pointer].usage = self.declarations[callee].usage;
            self.slot_mut(pointer).spelling = self.new_name(self.slot(callee).spelling);
            pointer
        })
    }

    fn pass_value(&mut self, argument: Expr<'a>, later: Effects) -> Expr<'a> {
        let plain = self.operand(argument, later);
        // The value of an assignment is a variable, which the procedure must not be handed.
        let root =
            if let Term::Substring(string, ..) = plain.term { string.root() } else { plain.root() };
        match root {
            Some(root) if self.declarations[root].storage != Storage::Temporary => {
                self.build.make(Term::Parens(plain), plain.ty)
            }
            _ => plain,
        }
    }

    fn pass_place(&mut self, argument: Expr<'a>, later: Effects, passing: &mut Passing<'a>) {
        let place = self.locate(argument, later, false);
        if !self.is_flat(place) {
            return passing.arguments.push(place);
        }
        let (address, shape) = (self.address(place), self.shape(place));
        let count = passing.arguments.len();
        if self.pass_address(&address, place.ty, &shape, passing).is_none() {
            passing.arguments.truncate(count);
            let count = shape.count().filter(|_| !shape.is_empty());
            let copy = self.hold_shaped(
                place.ty,
                count.map(|count| Shape::vector(Bound::Fixed(count as i32))).unwrap_or_default(),
            );
            self.copy_in(&address, copy);
            self.pass_place(self.variable(copy), Effects::NONE, passing);
            passing.staged.push((address, copy));
        }
    }

    /// In fixed form, a structure is passed as one argument for each type in it.
    fn pass_address(
        &mut self,
        address: &Address<'a>,
        ty: Type,
        shape: &Shape,
        passing: &mut Passing<'a>,
    ) -> Option<()> {
        let structs = &self.program.structs;
        match ty {
            Type::Struct(id) if self.form == Form::F77 => {
                structs[id].basic_types().try_for_each(|ty| {
                    let size = Some(self.program.structs.stride(ty)).filter(|_| !ty.is_character());
                    self.pass_part(address, ty, size, passing)
                })
            }
            Type::Character(_) => self.pass_part(address, ty, structs.size(ty, shape), passing),
            _ => self.pass_part(address, ty, Some(structs.stride(ty)), passing),
        }
    }

    fn pass_part(
        &mut self,
        address: &Address<'a>,
        ty: Type,
        size: Option<u64>,
        passing: &mut Passing<'a>,
    ) -> Option<()> {
        let part = self.designate(address, ty, size).or_else(|| {
            let element = (passing.may_disguise && !ty.is_character())
                .then(|| self.carrier_element(address))??;
            passing.is_disguised = true;
            Some(element)
        })?;
        passing.arguments.push(part);
        Some(())
    }

    /// What lies at the address under the variable's own type. A procedure needs no more than the address.
    fn carrier_element(&mut self, address: &Address<'a>) -> Option<Expr<'a>> {
        let ty = self.declarations[self.carrier(address.root)].ty;
        self.designate(address, ty, Some(self.program.structs.stride(ty)))
            .filter(|_| !ty.is_character())
    }

    /// A value as its formal needs it, if that differs.
    fn fit(&mut self, value: Expr<'a>, formal: Argument) -> Option<Expr<'a>> {
        if let Some(Value::Text(text)) = value.value() {
            return self.fit_string(self.build.list(self.program.names.text(text)), formal);
        }
        let differs = formal.rank == Rank::Scalar
            && value.ty != formal.ty
            && value.ty.is_arithmetic()
            && formal.ty.is_arithmetic();
        differs.then(|| self.build.make(Term::Convert(value), formal.ty))
    }

    /// Pads a string to the length of its formal, or makes it the Hollerith data that a numeric formal expects.
    fn fit_string(&mut self, text: &[u8], formal: Argument) -> Option<Expr<'a>> {
        let unit = self.program.structs.stride(formal.ty) as usize;
        let count = match formal.rank {
            _ if formal.ty.is_struct() => return None,
            Rank::Scalar if formal.ty.is_character() && unit <= text.len() + MAX_PADDING => {
                let text = self.program.names.intern(&padded(text, unit.max(text.len())));
                return Some(self.build.constant(Value::Text(text), formal.ty));
            }
            Rank::Scalar => 1,
            Rank::Array(count) => count.unwrap_or(1),
            _ => return None,
        };
        let words: Vec<Vec<u8>> = text
            .chunks(unit)
            .map(|word| if formal.ty.is_character() { word.into() } else { padded(word, unit) })
            .collect();
        let total = count.max(words.len() as u64).min(i32::MAX as u64);
        let variable =
            self.add_temporary("text", formal.ty, Shape::vector(Bound::Fixed(total as i32)));
        let blanks = (
            padded(b"", if formal.ty.is_character() { 1 } else { unit }),
            total - words.len() as u64,
        );
        for (position, (word, count)) in (0..)
            .zip(words.into_iter().map(|word| (word, 1)).chain([blanks]))
            .filter(|(_, run)| run.1 > 0)
        {
            let (spot, value) = (
                Spot { variable, offset: position * unit as u64 },
                Value::Text(self.program.names.intern(&word)),
            );
            self.declarations.initials.push(Initial {
                spot,
                ty: formal.ty,
                count,
                value,
                origin: self.origin,
            });
        }
        self.element_at(variable, self.build.integer(0))
    }
}
