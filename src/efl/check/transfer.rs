//! Input and output. Arrays and structures in a list are opened out, so that each value has its own format.

use bumpalo::collections::Vec as List;

use super::format::Specifier;
use super::{Checked, Checker};
use crate::efl::build::{effects_of, place_mask};
use crate::efl::names::Name;
use crate::efl::syntax::{self, Data, Located};
use crate::efl::token::Keyword;
use crate::efl::typed::{Edit, Effects, Expr, Item, Mask, Operation, Range, Term, Transfer};
use crate::efl::types::{Bound, Shape, Type};
use crate::source::Origin;

/// Where the values in a part of a list get their formats.
#[derive(Clone, Copy)]
enum Formats<'a> {
    Default,
    Given(&'a Edit<'a>),
    /// Given for a whole group, in which strings keep their own.
    Inherited(&'a Edit<'a>),
    /// The list is binary, or a `Spread` holds them all.
    None,
}

/// The state of one statement's list.
struct Listing {
    operation: Operation,
    writes: Mask,
    count: u64,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn transfer(
        &mut self,
        written: &syntax::Transfer<'_>,
        origin: Origin,
    ) -> Checked<Expr<'a>> {
        let operation = match written.keyword {
            Keyword::Read => Operation::Read,
            Keyword::Write => Operation::Write,
            Keyword::Readbin => Operation::ReadBinary,
            _ => Operation::WriteBinary,
        };
        let settings = &self.program.settings;
        let standard =
            if operation.is_input() { settings.input_unit } else { settings.output_unit };
        let unit = match &written.unit {
            Some(unit) => Some(self.unit(unit)?),
            None => standard.map(|unit| self.build.integer(unit.into())),
        };
        let mut listing = Listing { operation, writes: 0, count: 0 };
        let formats = if operation.is_formatted() { Formats::Default } else { Formats::None };
        let items = self.items(written.items, formats, &mut listing)?;
        Ok(self.make_transfer(Transfer { operation, unit, items, origin }, listing.writes))
    }

    fn make_transfer(&self, transfer: Transfer<'a>, writes: Mask) -> Expr<'a> {
        let term = Term::Transfer(self.build.0.alloc(transfer));
        self.build.make_with(term, Type::Integer, effects_of(&term).and(Effects::writing(writes)))
    }

    fn unit(&mut self, source: &syntax::Expression<'_>) -> Checked<Expr<'a>> {
        match self.integer(source, "a unit")?.without_parens() {
            unit if unit.integer().is_some_and(|number| number < 0) => {
                Err(self.fail(source.origin, "a unit cannot be negative"))
            }
            unit => Ok(unit),
        }
    }

    /// `rewind`, `backspace` or `endfile`, if the name is one of those.
    pub(super) fn positioning(
        &mut self,
        name: Located<Name>,
        list: &[syntax::Expression<'_>],
    ) -> Option<Checked<Expr<'a>>> {
        let word = ["rewind", "backspace", "endfile"]
            .into_iter()
            .find(|word| word.as_bytes() == self.program.names.text(name.it))?;
        let [unit] = list else { return Some(Err(self.fail_name(name, "takes one unit"))) };
        let (operation, origin) = (Operation::Position(word), name.origin);
        Some(self.unit(unit).map(|unit| {
            self.make_transfer(Transfer { operation, unit: Some(unit), items: &[], origin }, 0)
        }))
    }

    pub(super) fn as_value(&self, transfer: Expr<'a>, at: Origin) -> Checked<Expr<'a>> {
        if !self.program.settings.detects_io_errors {
            return Err(self.fail(at, "input and output have no value under `option ioerror=none`"));
        }
        Ok(transfer)
    }

    fn items(
        &mut self,
        mut written: &[syntax::Item<'_>],
        formats: Formats<'a>,
        listing: &mut Listing,
    ) -> Checked<&'a [Item<'a>]> {
        let mut out = self.build.room_for(written.len());
        while let [item, rest @ ..] = written {
            written = rest;
            let Some(source) = item.format else {
                self.add_data(&item.data, formats, listing, &mut out)?;
                continue;
            };
            let specifier = self.specifier(source, listing.operation)?;
            match (specifier, &item.data) {
                _ if matches!(formats, Formats::None) => {
                    return Err(
                        self.fail(source.origin, "a format for this whole group has been given")
                    );
                }
                (Specifier::Control(control), Data::None) => out.push(control),
                (Specifier::Control(_), _) => {
                    return Err(self.fail(
                        source.origin,
                        "this format transfers no value; put a comma before its colon",
                    ));
                }
                (Specifier::Each(edit) | Specifier::Several(edit), Data::None) => {
                    let served;
                    (served, written) =
                        rest.split_at(rest.iter().take_while(|next| next.format.is_none()).count());
                    if served.is_empty() {
                        return Err(
                            self.fail(source.origin, "this format has no value to transfer")
                        );
                    }
                    out.push(Item::Spread(edit, self.items(served, Formats::None, listing)?));
                }
                (Specifier::Each(edit), Data::Value(_)) => {
                    self.add_data(&item.data, Formats::Given(edit), listing, &mut out)?
                }
                (Specifier::Each(edit), _) => {
                    self.add_data(&item.data, Formats::Inherited(edit), listing, &mut out)?
                }
                (Specifier::Several(edit), _) => {
                    out.push(Item::Spread(
                        edit,
                        self.items(
                            &[syntax::Item { format: None, ..*item }],
                            Formats::None,
                            listing,
                        )?,
                    ));
                }
            }
        }
        Ok(out.into_bump_slice())
    }

    fn add_data(
        &mut self,
        data: &Data<'_>,
        formats: Formats<'a>,
        listing: &mut Listing,
        out: &mut List<'a, Item<'a>>,
    ) -> Checked<()> {
        match *data {
            Data::None => {}
            Data::Group(items) => out.extend(self.items(items, formats, listing)?),
            Data::Loop(range, items) => {
                let range = self.range(range)?;
                out.push(Item::Loop(
                    range,
                    self.counting(Some(range), |this| this.items(items, formats, listing))?,
                ));
            }
            Data::Value(ref source) => {
                for source in self.unrolled(std::slice::from_ref(source))?.iter() {
                    self.add_value(source, formats, listing, out)?;
                }
            }
        }
        Ok(())
    }

    fn add_value(
        &mut self,
        source: &syntax::Expression<'_>,
        formats: Formats<'a>,
        listing: &mut Listing,
        out: &mut List<'a, Item<'a>>,
    ) -> Checked<()> {
        let is_input = listing.operation.is_input();
        if is_input {
            self.reject_undeclared_array(source)?;
        }
        let mut value = self.expression(source)?;
        if is_input {
            self.check_assignable(value, source.origin)?;
            listing.writes |= place_mask(value, &self.procedure.declarations);
        }
        if value.ty.is_struct() || self.shape(value).is_some() {
            value = self.prepare(value, source.origin, out);
        }
        let formats = match formats {
            Formats::Inherited(edit)
                if value.ty.is_character()
                    && value.value().is_some()
                    && edit.summary.letter != b'a' =>
            {
                Formats::Default
            }
            Formats::Default | Formats::Given(&Edit { text: b"a", .. })
                if value.ty == Type::Character(0) =>
            {
                return Ok(());
            }
            other => other,
        };
        self.add_leaves(
            value.without_parens(),
            Leaves { formats, depth: 0, origin: source.origin },
            listing,
            out,
        )
    }

    /// The same place, with any subscript that must not be evaluated twice worked out beforehand.
    fn prepare(&mut self, place: Expr<'a>, at: Origin, out: &mut List<'a, Item<'a>>) -> Expr<'a> {
        let is_repeatable =
            |part: Expr<'a>| !part.effects.needs_statements() && !part.effects.has_call();
        let term = match place.term {
            _ if is_repeatable(place) => return place,
            Term::Member(base, index) => Term::Member(self.prepare(base, at, out), index),
            Term::Overlay(base) => Term::Overlay(self.prepare(base, at, out)),
            Term::Element(array, subscripts) => {
                let array = self.prepare(array, at, out);
                let fix = |&subscript: &Expr<'a>| {
                    let copy = self.add_temporary("t", Type::Integer, at);
                    out.push(Item::Prepare(self.assignment(self.variable(copy), subscript)));
                    self.variable(copy)
                };
                let subscripts: Vec<_> = subscripts.iter().map(fix).collect();
                Term::Element(array, self.build.list(&subscripts))
            }
            other => other,
        };
        self.build.make(term, place.ty)
    }

    fn add_leaves(
        &mut self,
        value: Expr<'a>,
        leaves: Leaves<'a>,
        listing: &mut Listing,
        out: &mut List<'a, Item<'a>>,
    ) -> Checked<()> {
        if let Some(shape) = self.shape(value).cloned() {
            let each = self.loop_over(value, &shape, leaves, listing)?;
            out.push(if value.ty.is_struct() {
                each
            } else {
                Item::Array(value, self.build.0.alloc(each))
            });
        } else if let Type::Struct(id) = value.ty {
            for (index, member) in self.program.structs[id].members.clone().iter().enumerate() {
                self.add_leaves(
                    self.build.make(Term::Member(value, index), member.ty),
                    leaves,
                    listing,
                    out,
                )?;
            }
        } else {
            listing.count += 1;
            self.check_count(listing.count, leaves.origin)?;
            let edit =
                |given| self.edit_for(value.ty, given, listing.operation, leaves.origin).map(Some);
            let edit = match leaves.formats {
                Formats::None => None,
                Formats::Default => edit(None)?,
                Formats::Given(given) | Formats::Inherited(given) => edit(Some(given))?,
            };
            out.push(Item::Value(value, edit));
        }
        Ok(())
    }

    /// The loops that go through an array in the order of its storage.
    fn loop_over(
        &mut self,
        array: Expr<'a>,
        shape: &Shape,
        leaves: Leaves<'a>,
        listing: &mut Listing,
    ) -> Checked<Item<'a>> {
        if shape.iter().any(|dimension| dimension.upper == Bound::Unknown) {
            return Err(self.fail(
                leaves.origin,
                "the size of this array is not known; list its elements with `do`",
            ));
        }
        let depth = leaves.depth + shape.len();
        while self.counters.len() < depth {
            let counter = self.add_temporary("i", Type::Integer, leaves.origin);
            self.counters.push(counter);
        }
        let counters = self.counters[leaves.depth..depth].iter();
        let subscripts =
            &*self.build.0.alloc_slice_fill_iter(counters.map(|&id| self.variable(id)));
        let mut innermost = self.build.room_for(1);
        self.add_leaves(
            self.build.element(array, subscripts),
            Leaves { depth, ..leaves },
            listing,
            &mut innermost,
        )?;
        let mut items = innermost.into_bump_slice();
        for (&variable, dimension) in subscripts.iter().zip(shape.iter()) {
            let [first, last] = [dimension.lower, dimension.upper]
                .map(|bound| self.build.bound(bound, &self.procedure.declarations));
            let range = self.build.0.alloc(Range { variable, first, last, step: None });
            items = self.build.list(&[Item::Loop(range, items)]);
        }
        Ok(items[0])
    }
}

/// What the basic values inside one item of a list have in common.
#[derive(Clone, Copy)]
struct Leaves<'a> {
    formats: Formats<'a>,
    /// How many counters the enclosing arrays have taken.
    depth: usize,
    origin: Origin,
}
