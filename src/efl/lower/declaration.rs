//! Declares the variables that a unit turned out to use, in their own order and with their comments.

use bumpalo::collections::Vec as List;

use super::Lowering;
use crate::efl::names::Name;
use crate::efl::token::Remark;
use crate::efl::typed::{Expr, Preamble, Role, Storage, Term, Usage, Variable, VariableId};
use crate::efl::types::{Bound, Dimension, Shape, Type};
use crate::flow::Section;
use crate::fortran::Form;

/// A longer list would need more continuation lines than some compilers allow.
const MAX_NAMES_PER_STATEMENT: usize = 16;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn write_declarations(&mut self) {
        self.origin = self.procedure.origin;
        let areas = self.padded_areas();
        self.settle_what_is_used();
        if self.form == Form::F90 {
            // An escape line may use a name of its own.
            if !self.procedure.has_escapes {
                self.declare(Section::Prologue, |this| this.put("implicit none"));
            }
            self.write_derived_types();
        }
        let mut pending = self.build.room_for(self.slots.len());
        for line in self.procedure.preamble {
            match *line {
                Preamble::Variable(id) => self.queue(id, &mut pending),
                Preamble::Remark(remark, origin) => {
                    let remark = match remark {
                        Remark::Trailing(text) if pending.is_empty() => Remark::Line(text),
                        other => other,
                    };
                    self.write_variables(&pending);
                    pending.clear();
                    let comment = self.remark(remark);
                    self.unit.declare(Section::Declarations, comment, origin);
                }
            }
        }
        self.declarations.ids().for_each(|id| self.queue(id, &mut pending));
        self.write_variables(&pending);
        self.write_storage(areas);
    }

    fn settle_what_is_used(&mut self) {
        let mut externals = self.build.room_for(0);
        for id in self.declarations.ids().rev() {
            if let Some(root) = self.slot(id).view_of.filter(|_| self.slot(id).is_used) {
                self.slot_mut(root).is_used = true;
            }
            if self.slot(id).is_used {
                let carrier = self.carrier(id);
                self.slot_mut(carrier).is_used = true;
            }
            if self.slot(id).is_used && self.declarations[id].is_procedure() {
                externals.push((self.slot(id).spelling, id));
            }
        }
        // Several blocks may declare the same procedure. The last declaration serves.
        externals.sort_unstable();
        for pair in externals.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.slot_mut(pair[0].1).is_declared = true;
        }
    }

    /// Adds a variable to those about to be declared, after any that its bounds name, and then its views.
    #[inline]
    fn queue(&mut self, id: VariableId, pending: &mut List<'a, VariableId>) {
        let slot = self.slot(id);
        if slot.is_used && !slot.is_declared || !slot.views.is_empty() {
            self.queue_with_views(id, pending);
        }
    }

    fn queue_with_views(&mut self, id: VariableId, pending: &mut List<'a, VariableId>) {
        if self.slot(id).is_used && !std::mem::replace(&mut self.slot_mut(id).is_declared, true) {
            for Dimension { lower, upper } in self.declarations[id].shape.clone().iter() {
                for bound in [lower, upper] {
                    if let Bound::OnEntry(copy) = bound {
                        self.queue_names_in(self.bounds[copy], pending);
                    }
                }
            }
            pending.push(id);
        }
        for position in 0..self.slot(id).views.len() {
            self.queue(self.slot(id).views[position], pending);
        }
    }

    fn queue_names_in(&mut self, bound: Expr<'a>, pending: &mut List<'a, VariableId>) {
        match bound.term {
            Term::Variable(id) => self.queue(id, pending),
            Term::Parens(inner) | Term::Negate(inner) => self.queue_names_in(inner, pending),
            Term::Chain(first, links) => {
                self.queue_names_in(first, pending);
                links.iter().for_each(|link| self.queue_names_in(link.1, pending));
            }
            Term::Intrinsic(_, arguments) => {
                arguments.iter().for_each(|one| self.queue_names_in(one, pending))
            }
            _ => {}
        }
    }

    /// Neighbours of one type, from one line, share a statement.
    fn write_variables(&mut self, mut ids: &[VariableId]) {
        while let [first, rest @ ..] = ids {
            let key = self.statement_key(*first);
            let others = rest
                .iter()
                .take(MAX_NAMES_PER_STATEMENT - 1)
                .take_while(|&&id| self.statement_key(id) == key);
            let group;
            (group, ids) = ids.split_at(1 + others.count());
            self.write_group(group);
        }
    }

    /// What the variables that one statement declares have in common.
    #[inline]
    fn statement_key(&self, id: VariableId) -> (u32, Type, Option<(Usage, bool)>) {
        let (variable, view_of) = (&self.declarations[id], self.slot(id).view_of);
        let usage = variable.is_procedure().then_some((variable.usage, view_of.is_some()));
        (view_of.map_or(variable, |root| &self.declarations[root]).origin.line, variable.ty, usage)
    }

    fn write_group(&mut self, group: &[VariableId]) {
        let first = &self.declarations[group[0]];
        let (ty, usage, is_pointer) =
            (first.ty, first.usage, first.is_procedure() && self.slot(group[0]).view_of.is_some());
        self.origin = first.origin;
        let attribute = match usage {
            Usage::Intrinsic => "intrinsic",
            Usage::Procedure | Usage::Function => "external",
            _ => "",
        };
        let has_type = !matches!(usage, Usage::Procedure | Usage::Intrinsic);
        let put_type = |this: &mut Self| {
            if has_type {
                this.put_type(ty)
            }
        };
        match self.form {
            _ if is_pointer => self.write_list(group, |this| {
                this.put("procedure(");
                put_type(this);
                this.put("), pointer");
            }),
            Form::F77 if has_type && !attribute.is_empty() => {
                self.write_list(group, put_type);
                self.write_list(group, |this| this.put(attribute));
            }
            _ if attribute.is_empty() => self.write_list(group, put_type),
            _ => self.write_list(group, |this| {
                put_type(this);
                this.put(if has_type { ", " } else { "" });
                this.put(attribute);
            }),
        }
    }

    fn write_list(&mut self, ids: &[VariableId], put_attributes: impl FnOnce(&mut Self)) {
        self.declare(Section::Declarations, |this| {
            put_attributes(this);
            this.put(if this.form == Form::F90 { " :: " } else { " " });
            this.put_each(ids, |this, &id| {
                this.put_variable(id);
                if !this.declarations[id].shape.is_empty() {
                    this.put_bounds(&this.declarations[id].shape.clone(), this.is_open_ended(id));
                }
                if this.declarations[id].is_procedure() && this.slot(id).view_of.is_some() {
                    this.put(" => ");
                    this.put_intrinsic("null");
                    this.put("()");
                }
            });
        });
    }

    /// Old programs declare a formal `a(1)` and mean `a(*)`.
    pub(super) fn is_open_ended(&self, id: VariableId) -> bool {
        let variable = &self.declarations[id];
        variable.storage == Storage::Formal
            && variable
                .shape
                .last()
                .is_some_and(|last| last.upper == Bound::Fixed(1) && last.lower == last.upper)
    }

    pub(super) fn put_bounds(&mut self, dimensions: &[Dimension], is_open_ended: bool) {
        if dimensions.is_empty() {
            return;
        }
        let put_bound = |this: &mut Self, bound| match bound {
            Bound::Fixed(number) => this.put_integer(number),
            Bound::OnEntry(copy) => this.put_expression(this.bounds[&copy]),
            Bound::Unknown => this.put("*"),
        };
        self.put("(");
        self.put_each(dimensions.iter().zip(1..), |this, (dimension, number)| {
            if dimension.lower != Bound::Fixed(1) {
                put_bound(this, dimension.lower);
                this.put(":");
            }
            put_bound(
                this,
                if is_open_ended && number == dimensions.len() {
                    Bound::Unknown
                } else {
                    dimension.upper
                },
            );
        });
        self.put(")");
    }

    pub(super) fn put_type(&mut self, ty: Type) {
        match (ty, self.form) {
            (Type::Integer, _) => self.put("integer"),
            (Type::Real, _) => self.put("real"),
            (Type::LongReal, _) => self.put("double precision"),
            (Type::Complex, _) => self.put("complex"),
            (Type::Logical, _) => self.put("logical"),
            (Type::LongComplex, Form::F77) => {
                self.put(self.procedure.long_complex_type.unwrap_or("double complex"))
            }
            (Type::LongComplex, Form::F90) => {
                self.put("complex(");
                self.put_long_kind();
                self.put(")");
            }
            (Type::Character(0), _) => self.put("character*(*)"),
            (Type::Character(length), Form::F77) => {
                self.put("character*");
                self.put_count(length.into());
            }
            (Type::Character(length), Form::F90) => {
                self.put("character(len=");
                self.put_count(length.into());
                self.put(")");
            }
            (Type::Struct(id), _) => self.put_all([b"type(", self.type_name(id), b")"]),
        }
    }

    /// The common areas, with a variable in each gap that alignment leaves. Compilers object to finding one.
    fn padded_areas(&mut self) -> &'a [(Name, &'a [VariableId])] {
        let (arena, count) = (self.build.0, self.declarations.areas.len());
        arena.alloc_slice_fill_with(count, |position| {
            let (area, own) = &self.declarations.areas[position];
            (*area, self.with_padding(self.build.list(own)))
        })
    }

    fn with_padding(&mut self, own: &[VariableId]) -> &'a [VariableId] {
        let (mut members, mut end) = (self.build.room_for(own.len()), 0u64);
        for &id in own {
            let Variable { ty, shape, .. } = &self.declarations[id];
            let gap = end.next_multiple_of(self.program.structs.common_alignment(*ty)) - end;
            end = (end + gap).wrapping_add(self.program.structs.size(*ty, shape).unwrap_or(0)) % 16;
            if gap > 0 {
                let ty = if gap == 4 { Type::Integer } else { Type::Character(gap as u32) };
                let padding = self.add_temporary("padding", ty, Shape::default());
                self.slot_mut(padding).is_used = true;
                members.push(padding);
            }
            members.push(id);
        }
        members.into_bump_slice()
    }

    /// `common`, `save`, and the equivalences of views.
    fn write_storage(&mut self, areas: &[(Name, &[VariableId])]) {
        for &(area, members) in areas {
            self.origin = self.declarations[members[0]].origin;
            let name = self.keep(self.program.names.text(area));
            for group in members.chunks(MAX_NAMES_PER_STATEMENT) {
                self.declare(Section::Declarations, |this| {
                    this.put("common ");
                    if area != Name::NONE {
                        this.put_all([b"/", name, b"/ "]);
                    }
                    this.put_each(group, |this, &id| this.put_variable(this.carrier(id)));
                });
            }
        }
        self.origin = self.procedure.origin;
        let mut has_locals = false;
        for id in self.declarations.ids() {
            if !self.slot(id).is_used {
                continue;
            }
            let variable = &self.declarations[id];
            has_locals |= variable.storage == Storage::Local && !variable.is_procedure();
            let carrier = self
                .slot(id)
                .view_of
                .map(|root| self.carrier(root))
                .filter(|&carrier| carrier != id);
            if let Some(carrier) =
                carrier.filter(|_| variable.storage != Storage::Formal && !variable.is_procedure())
            {
                self.declare(Section::Equivalences, |this| {
                    this.put("equivalence ");
                    this.put_arguments(&[this.variable(carrier), this.variable(id)]);
                });
            }
        }
        // Every EFL variable keeps its value between calls.
        if has_locals && !matches!(self.procedure.role, Role::Main | Role::BlockData) {
            self.declare(Section::Declarations, |this| this.put("save"));
        }
    }
}
