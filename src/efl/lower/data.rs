//! `data` and `equivalence` statements.

use super::Lowering;
use super::storage::Address;
use crate::efl::typed::{Expr, Initial, Range, Spot, Term};
use crate::efl::types::{Bound, Shape, Type};
use crate::efl::value::Value;
use crate::flow::{Section, Statement};
use crate::fortran::Form;

/// A longer list would need more continuation lines than some compilers allow.
const MAX_VALUES_PER_STATEMENT: usize = 40;

/// The basic value at a spot, as Fortran names it.
struct Leaf<'a> {
    place: Expr<'a>,
    /// How many elements, from this one on, differ only in their first subscript.
    room: u64,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn declare(&mut self, section: Section, print: impl FnOnce(&mut Self)) {
        let text = self.text(print);
        self.unit.declare(section, Statement::Other(text), self.origin);
    }

    pub(super) fn write_equivalences(&mut self) {
        for (group, origin) in self.declarations.equivalences.clone() {
            self.origin = origin;
            let places: Vec<_> = group.iter().map(|&spot| self.equivalent(spot)).collect();
            self.declare(Section::Equivalences, |this| {
                this.put("equivalence ");
                this.put_arguments(&places);
            });
        }
    }

    /// Fortran allows no member of a derived type here, so a view stands for it.
    fn equivalent(&mut self, spot: Spot) -> Expr<'a> {
        let variable = &self.declarations[spot.variable];
        if spot.offset == 0 {
            return self.variable(self.carrier(spot.variable));
        }
        let size = self.program.structs.size(variable.ty, &variable.shape).unwrap_or(0);
        let ty = self
            .program
            .structs
            .next_leaf(variable.ty, size, spot.offset)
            .map_or(variable.ty, |leaf| leaf.1);
        let size = Some(self.program.structs.stride(ty));
        let view = variable
            .ty
            .is_struct()
            .then(|| self.designate(&Address::at(spot.variable, spot.offset), ty, size));
        view.flatten()
            .unwrap_or_else(|| self.leaf_in(self.variable(spot.variable), spot.offset).place)
    }

    fn leaf_in(&self, whole: Expr<'a>, offset: u64) -> Leaf<'a> {
        let (stride, shape) = (self.program.structs.stride(whole.ty), self.shape(whole));
        let mut leaf = Leaf { place: whole, room: 1 };
        let mut before = offset / stride;
        let mut subscripts = Vec::new();
        for (lower, upper) in shape.iter().filter_map(|dimension| dimension.fixed()) {
            let extent = (upper - lower + 1) as u64;
            if subscripts.is_empty() {
                leaf.room = extent - before % extent;
            }
            subscripts.push(self.build.integer(lower + (before % extent) as i64));
            before /= extent;
        }
        if !subscripts.is_empty() {
            leaf.place = self.build.element(whole, &subscripts);
        }
        let Type::Struct(id) = whole.ty else { return leaf };
        let structure = &self.program.structs[id];
        let index = structure.offsets.partition_point(|&start| start <= offset % stride) - 1;
        let member = self.build.make(Term::Member(leaf.place, index), structure.members[index].ty);
        self.leaf_in(member, offset % stride - structure.offsets[index])
    }

    pub(super) fn write_initials(&mut self) {
        let mut initials = self.declarations.initials.clone();
        initials.sort_by_key(|initial| initial.spot);
        let initials: Vec<_> =
            initials.into_iter().flat_map(|initial| self.through_view(initial)).collect();
        let structs = &self.program.structs;
        let are_neighbours = |a: &Initial, b: &Initial| {
            a.ty == b.ty
                && b.spot
                    == Spot { offset: a.spot.offset + a.count * structs.stride(a.ty), ..a.spot }
        };
        let runs: Vec<_> = initials
            .chunk_by(are_neighbours)
            .flat_map(|run| run.chunks(MAX_VALUES_PER_STATEMENT))
            .collect();
        runs.into_iter().for_each(|run| self.write_run(run.to_vec()));
    }

    /// The values of a flattened structure go to its views. Strings go a character at a time, because a compiler
    /// fills the rest of a partly initialised string with blanks, and numbers lie there.
    fn through_view(&mut self, initial: Initial) -> Vec<Initial> {
        let Initial { spot: Spot { variable: root, offset }, ty, count, value, .. } = initial;
        let (Value::Text(text), Type::Character(length), true) =
            (value, ty, self.is_flattened(root))
        else {
            let view = self.is_flattened(root).then(|| self.view(root, ty)).flatten();
            return vec![Initial {
                spot: Spot { variable: view.unwrap_or(root), offset },
                ..initial
            }];
        };
        let is_bytes = |view: &&_| {
            self.declarations[**view].ty.is_character()
                && !self.declarations[**view].shape.is_empty()
        };
        let variable = self.slot(root).views.iter().find(is_bytes).copied().unwrap_or_else(|| {
            let size = self
                .program
                .structs
                .size(self.declarations[root].ty, &self.declarations[root].shape);
            self.add_view(
                root,
                b'b',
                Type::Character(1),
                Shape::vector(Bound::Fixed(size.unwrap_or(1) as i32)),
            )
        });
        let text = self.program.names.text(text).to_vec();
        let blanks = (b' ', u64::from(length) - text.len() as u64);
        let runs = text.iter().map(|&byte| (byte, 1)).chain([blanks]).filter(|run| run.1 > 0);
        let mut next = offset;
        let to_initial = |(byte, count): (u8, u64)| {
            let spot = Spot { variable, offset: next };
            next += count;
            Initial {
                spot,
                ty: Type::Character(1),
                count,
                value: Value::Text(self.program.names.intern(&[byte])),
                ..initial
            }
        };
        (0..count).flat_map(|_| runs.clone()).map(to_initial).collect()
    }

    /// Writes values that lie side by side: to a whole variable if they fill it, or else a column at a time.
    fn write_run(&mut self, mut run: Vec<Initial>) {
        while let Some(&Initial { spot, ty, origin, .. }) = run.first() {
            self.origin = origin;
            let total: u64 = run.iter().map(|initial| initial.count).sum();
            let variable = &self.declarations[spot.variable];
            let Leaf { place, room } = match variable.shape.count() {
                Some(count) if count == total && variable.ty == ty => {
                    Leaf { place: self.variable(spot.variable), room: total }
                }
                _ => self.leaf_in(self.variable(spot.variable), spot.offset),
            };
            let count = room.min(total);
            let values = self.take_values(&mut run, count);
            let values: Vec<_> =
                values.iter().map(|one| (one.count, self.data_constant(one))).collect();
            self.declare(Section::Data, |this| {
                this.put("data ");
                this.put_column(place, count);
                this.put(" /");
                this.put_each(values, |this, (count, constant)| {
                    if count > 1 {
                        this.put_number(format_args!("{count}*"));
                    }
                    this.put(constant);
                });
                this.put("/");
            });
        }
    }

    fn take_values(&self, run: &mut Vec<Initial>, mut count: u64) -> Vec<Initial> {
        let mut taken: Vec<Initial> = Vec::new();
        while count > 0 {
            let first = &mut run[0];
            let part = Initial { count: first.count.min(count), ..*first };
            first.spot.offset += part.count * self.program.structs.stride(part.ty);
            first.count -= part.count;
            count -= part.count;
            if first.count == 0 {
                run.remove(0);
            }
            taken.push(part);
        }
        taken
    }

    fn put_column(&mut self, place: Expr<'a>, count: u64) {
        let (Term::Element(array, subscripts), 2..) = (place.term, count) else {
            return self.put_expression(place);
        };
        let held = self.temporaries.mark();
        let (variable, first) = (self.temporary(Type::Integer), subscripts[0]);
        self.put("(");
        self.put_expression(self.build.element(array, &[&[variable], &subscripts[1..]].concat()));
        self.put(", ");
        self.put_range(&Range {
            variable,
            first,
            last: self.build.plus(first, count as i64 - 1),
            step: None,
        });
        self.put(")");
        self.temporaries.release(held);
    }

    /// A `data` statement takes only literals and names, so any other constant is given a name.
    fn data_constant(&mut self, &Initial { ty, value, .. }: &Initial) -> Vec<u8> {
        let is_hollerith = matches!(value, Value::Text(_)) && !ty.is_character();
        if let (Value::Text(text), true, Form::F77) = (value, is_hollerith, self.form) {
            let text = self.program.names.text(text);
            return [text.len().to_string().as_bytes(), b"h", text].concat();
        } else if !is_hollerith && value != Value::Integer(i32::MIN) {
            let text = self.text(|this| this.put_constant(value, ty));
            return self.unit.text(text).to_vec();
        }
        let name = self.new_name(b"constant");
        self.declare(Section::Declarations, |this| {
            this.put_type(ty);
            this.put(if this.form == Form::F90 { ", parameter :: " } else { " " });
            this.put(name);
            if this.form == Form::F90 {
                this.put(" = ");
                this.put_named_constant(value, ty);
            }
        });
        if self.form == Form::F77 {
            self.declare(Section::Declarations, |this| {
                this.put([b"parameter (", name, b" = "].concat());
                this.put_constant(value, ty);
                this.put(")");
            });
        }
        name.into()
    }

    fn put_named_constant(&mut self, value: Value, ty: Type) {
        let Value::Text(_) = value else { return self.put_constant(value, ty) };
        self.put_intrinsic("transfer");
        self.put("(");
        self.put_each([value, Value::Logical(false).convert(ty).unwrap_or(value)], |this, part| {
            this.put_constant(part, ty)
        });
        self.put(")");
    }
}
