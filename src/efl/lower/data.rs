//! `data` and `equivalence` statements.

use std::collections::VecDeque;

use super::Lowering;
use super::constant::Datum;
use crate::efl::typed::{Expr, Initial, Range, Spot, Term, VariableId};
use crate::efl::types::{Bound, Shape, Type};
use crate::efl::value::Value;
use crate::flow::{Section, Statement};

/// A longer list would need more continuation lines than some compilers allow.
const MAX_VALUES_PER_STATEMENT: usize = 40;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn declare(&mut self, section: Section, print: impl FnOnce(&mut Self)) {
        let text = self.text(print);
        self.unit.declare(section, Statement::Other(text), self.origin);
    }

    pub(super) fn write_equivalences(&mut self) {
        for position in 0..self.declarations.equivalences.len() {
            let (group, origin) = self.declarations.equivalences[position].clone();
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
        let view =
            variable.ty.is_struct().then(|| self.designate(&self.address_of(spot), ty, size));
        let before = self.build.integer((spot.offset / self.program.structs.stride(ty)) as i64);
        view.flatten()
            .or(self.element_at(spot.variable, before))
            .unwrap_or(self.variable(spot.variable))
    }

    pub(super) fn write_initials(&mut self) {
        if self.declarations.initials.is_empty() {
            return;
        }
        let initials = self.declarations.initials.clone();
        let mut initials: Vec<_> =
            initials.into_iter().flat_map(|initial| self.through_view(initial)).collect();
        initials.sort_by_key(|initial| initial.spot);
        let is_overlaid =
            |id| self.declarations[id].is_equivalenced || self.slot(id).view_of.is_some();
        let has_overlays = self.declarations.ids().any(is_overlaid);
        for own in initials.chunk_by(|a, b| a.spot.variable == b.spot.variable) {
            let held = self.temporaries.mark();
            let ty = self.declarations[own[0].spot.variable].ty;
            let (data, stride) = (self.data_for(ty, 0, own), self.program.structs.stride(ty));
            let runs = data.chunk_by(|a, b| a.spot.offset + a.count * stride == b.spot.offset);
            for run in runs.flat_map(|run| run.chunks(MAX_VALUES_PER_STATEMENT)) {
                self.write_run(run.iter().cloned().collect(), has_overlays);
            }
            self.temporaries.release(held);
        }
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
    fn write_run(&mut self, mut run: VecDeque<Datum>, has_overlays: bool) {
        while let Some(&Datum { spot, origin, .. }) = run.front() {
            self.origin = origin;
            let total: u64 = run.iter().map(|datum| datum.count).sum();
            let variable = &self.declarations[spot.variable];
            let stride = self.program.structs.stride(variable.ty);
            let extents: Vec<u64> = variable.shape.iter().filter_map(|one| one.extent()).collect();
            let (before, is_whole) = (spot.offset / stride, variable.shape.count() == Some(total));
            let counts =
                if is_whole { extents } else { vec![total.min(extents[0] - before % extents[0])] };
            let values = take_values(&mut run, counts.iter().product(), stride);
            // Where storage is shared, gfortran 12 loses the values that a repeat count gives to a whole array.
            let is_by_name =
                is_whole && (!has_overlays || values.iter().all(|value| value.count == 1));
            self.declare(Section::Data, |this| {
                this.put("data ");
                if is_by_name {
                    this.put_variable(spot.variable)
                } else {
                    this.put_section(spot.variable, before, &counts)
                }
                this.put(" /");
                this.put_each(values, |this, Datum { count, text, .. }| {
                    if count > 1 {
                        this.put_count(count);
                        this.put("*");
                    }
                    this.put(text);
                });
                this.put("/");
            });
        }
    }

    /// Prints the loops over so many elements in each of the first dimensions, from the one that has `before` before it.
    fn put_section(&mut self, array: VariableId, before: u64, counts: &[u64]) {
        let first = self.element_at(array, self.build.integer(before as i64));
        let Some(Term::Element(array, subscripts)) = first.map(|first| first.term) else { return };
        let (held, mut subscripts, mut ranges) =
            (self.temporaries.mark(), subscripts.to_vec(), Vec::new());
        for (subscript, &count) in
            subscripts.iter_mut().zip(counts).filter(|(_, count)| **count > 1)
        {
            let (variable, first) = (self.temporary(Type::Integer), *subscript);
            ranges.push(Range {
                variable,
                first,
                last: self.build.plus(first, count as i64 - 1),
                step: None,
            });
            *subscript = variable;
            self.put("(");
        }
        self.put_expression(self.build.element(array, self.build.list(&subscripts)));
        for range in &ranges {
            self.put(", ");
            self.put_range(range);
            self.put(")");
        }
        self.temporaries.release(held);
    }
}

/// Takes the values for the next `count` elements.
fn take_values(run: &mut VecDeque<Datum>, mut count: u64, stride: u64) -> Vec<Datum> {
    let mut taken = Vec::new();
    while count > 0
        && let Some(mut next) = run.pop_front()
    {
        if next.count > count {
            let spot = Spot { offset: next.spot.offset + count * stride, ..next.spot };
            run.push_front(Datum { spot, count: next.count - count, ..next.clone() });
            next.count = count;
        }
        count -= next.count;
        taken.push(next);
    }
    taken
}
