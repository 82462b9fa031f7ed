//! Initial values and equivalences, which both come down to offsets that are known at compile time.

use super::{Checked, Checker};
use crate::efl::build::linear_index;
use crate::efl::syntax::{self, Located};
use crate::efl::typed::{Expr, Initial, Spot, Storage, Term, Usage};
use crate::efl::types::Type;
use crate::efl::value::{Value, padded};
use crate::source::Origin;

/// The part of an object that has no value yet.
struct Unfilled {
    start: Spot,
    ty: Type,
    size: u64,
    /// From `start`.
    offset: u64,
}

impl<'a> Checker<'_, 'a> {
    /// Where a variable, element or member lies. `purpose` ends the messages.
    fn spot(&self, place: Expr<'a>, at: Origin, purpose: &str) -> Checked<Spot> {
        let structs = &self.program.structs;
        let (start, offset) = match place.term {
            Term::Variable(id) => {
                let variable = &self.procedure.declarations[id];
                if matches!(variable.storage, Storage::Formal | Storage::Result)
                    || variable.is_procedure()
                {
                    let name = Located { it: variable.name, origin: at };
                    return Err(self.fail_name(
                        name,
                        &format!("has no storage of its own, so it cannot {purpose}"),
                    ));
                }
                return Ok(Spot { variable: id, offset: 0 });
            }
            Term::Member(base, index) => {
                (self.spot(base, at, purpose)?, structs.offset(base.ty, index))
            }
            Term::Element(array, subscripts) => {
                let start = self.spot(array, at, purpose)?;
                let index = self.shape(array).and_then(|shape| linear_index(shape, subscripts));
                let index = index.ok_or_else(|| {
                    self.fail(at, "these subscripts must be constants within the bounds")
                })?;
                (start, index.saturating_mul(structs.stride(place.ty)))
            }
            _ => {
                return Err(
                    self.fail(at, format!("only a variable, an element or a member can {purpose}"))
                );
            }
        };
        Ok(Spot { offset: start.offset.saturating_add(offset), ..start })
    }

    pub(super) fn equivalence(&mut self, places: &[syntax::Expression<'_>]) -> Checked<()> {
        let mut group: Vec<Spot> = Vec::new();
        for place in places {
            let checked = self.expression(place)?;
            group.push(self.spot(checked, place.origin, "be equivalenced")?);
        }
        if group.len() < 2 {
            return Err(self.fail(places[0].origin, "an equivalence needs two names or more"));
        }
        for spot in &group {
            self.procedure.declarations[spot.variable].is_equivalenced = true;
            self.forget_use(spot.variable);
        }
        self.procedure.declarations.equivalences.push((group, places[0].origin));
        Ok(())
    }

    pub(super) fn initialize(
        &mut self,
        place: Expr<'a>,
        at: Origin,
        values: &syntax::Expression<'_>,
    ) -> Checked<()> {
        let start = self.spot(place, at, "have an initial value")?;
        self.procedure.declarations[start.variable].usage = Usage::Data;
        if let Storage::Common(area) = self.procedure.declarations[start.variable].storage {
            self.areas.entry(area).or_insert(false);
        }
        let shape = self.shape(place).cloned().unwrap_or_default();
        let size = self.program.structs.size(place.ty, &shape).unwrap_or(0);
        let mut unfilled = Unfilled { start, ty: place.ty, size, offset: 0 };
        match values.it {
            syntax::Term::List(list @ [_, _, ..]) if !shape.is_empty() || place.ty.is_struct() => {
                list.iter().try_for_each(|item| self.fill(&mut unfilled, item, 1))
            }
            syntax::Term::List(
                [_, _, ..] | [Located { it: syntax::Term::Repeat(..) | syntax::Term::List(_), .. }],
            )
            | syntax::Term::Repeat(..) => self.fill(&mut unfilled, values, 1),
            _ => self.fill_whole(&mut unfilled, values),
        }
    }

    /// One value goes to every element. A string for an array of numbers is spread over it, and then blanks.
    fn fill_whole(
        &mut self,
        unfilled: &mut Unfilled,
        value: &syntax::Expression<'_>,
    ) -> Checked<()> {
        let mut constant = self.constant(value, "an initial value")?;
        self.fill_with(unfilled, constant, 1, value.origin)?;
        while let Some((_, ty, room)) = self.next_leaf(unfilled) {
            if constant.ty.is_character() && !ty.is_character() {
                constant = self.text(b" ");
            }
            self.fill_with(unfilled, constant, room, value.origin)?;
        }
        Ok(())
    }

    fn fill(
        &mut self,
        unfilled: &mut Unfilled,
        item: &syntax::Expression<'_>,
        times: u64,
    ) -> Checked<()> {
        let wants_complex = self.next_leaf(unfilled).is_some_and(|(_, ty, _)| ty.is_complex());
        match item.it {
            syntax::Term::Repeat([count, inner]) => {
                let count = self.positive(count, "a repeat count")?;
                self.fill(unfilled, inner, times.saturating_mul(count.into()))
            }
            syntax::Term::List(list) if !(wants_complex && self.is_pair_of_reals(list)) => (0
                ..times)
                .try_for_each(|_| list.iter().try_for_each(|inner| self.fill(unfilled, inner, 1))),
            _ => {
                let constant = self.constant(item, "an initial value")?;
                self.fill_with(unfilled, constant, times, item.origin)
            }
        }
    }

    fn is_pair_of_reals(&mut self, list: &[syntax::Expression<'_>]) -> bool {
        let is_part = |part: &syntax::Expression<'_>| {
            !matches!(part.it, syntax::Term::Repeat(..) | syntax::Term::List([_, _, ..]))
        };
        list.len() == 2
            && list.iter().all(is_part)
            && list.iter().all(|part| self.scalar(part).is_ok_and(|part| !part.ty.is_complex()))
    }

    /// The offset and type of the next basic value, and how many of that type lie side by side there.
    fn next_leaf(&self, unfilled: &Unfilled) -> Option<(u64, Type, u64)> {
        self.program.structs.next_leaf(unfilled.ty, unfilled.size, unfilled.offset)
    }

    fn fill_with(
        &mut self,
        unfilled: &mut Unfilled,
        constant: Expr<'a>,
        mut times: u64,
        origin: Origin,
    ) -> Checked<()> {
        // The bytes of a string that have already gone into numbers.
        let mut used = 0;
        while times > 0 {
            let Some((offset, ty, room)) = self.next_leaf(unfilled) else {
                return Err(self.fail(origin, "there are more initial values than places for them"));
            };
            let size = self.program.structs.stride(ty);
            let mut count = times.min(room);
            let value = match constant.value() {
                Some(Value::Text(text)) if !ty.is_character() => {
                    let rest = &self.program.names.text(text)[used..];
                    let (word, has_more) =
                        (padded(rest, size as usize), rest.len() > size as usize);
                    count = if has_more || used > 0 { 1 } else { count };
                    used = if has_more { used + size as usize } else { 0 };
                    Value::Text(self.program.names.intern(&word))
                }
                _ => self.stored_constant(constant, ty, origin)?,
            };
            times -= if used > 0 { 0 } else { count };
            unfilled.offset = offset + count * size;
            let spot = Spot { offset: unfilled.start.offset + offset, ..unfilled.start };
            self.procedure.declarations.initials.push(Initial { spot, ty, count, value, origin });
            self.check_count(self.procedure.declarations.initials.len() as u64, origin)?;
        }
        Ok(())
    }
}
