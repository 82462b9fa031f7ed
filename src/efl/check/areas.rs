//! The common areas of a file. Fortran initialises an area in one `block data`, so its values are gathered here.

use foldhash::HashMap;

use super::Checker;
use super::overlap::report_overlap;
use crate::efl::names::{Name, Names};
use crate::efl::typed::{
    Declarations, Initial, Procedure, Role, Spot, Storage, Variable, VariableId,
};
use crate::efl::types::{Structs, Type};
use crate::source::{Origin, Sources};

/// The types in an area, in order, each with its number of elements.
type Contents = Vec<(Type, u64)>;

#[derive(Default)]
pub struct Areas {
    /// As the first procedure declared it. It is dropped once another has been found to differ.
    contents: HashMap<Name, Option<(Contents, Origin)>>,
    /// The areas with initial values, in order.
    initialized: Vec<Initialized>,
    positions: HashMap<Name, usize>,
}

struct Initialized {
    name: Name,
    declarations: Declarations,
    /// Set if the user's own `blockdata` holds the values.
    is_written: bool,
}

impl Areas {
    pub fn has(&self, name: Name) -> bool {
        self.contents.contains_key(&name)
    }

    /// A `block data` for each area whose values are still to be written.
    pub fn finish(
        &mut self,
        structs: &Structs,
        names: &mut Names,
        sources: &Sources,
    ) -> Vec<Procedure<'static>> {
        let mut units = Vec::new();
        for Initialized { name, mut declarations, .. } in
            self.initialized.drain(..).filter(|area| !area.is_written)
        {
            // Procedures that include the same declaration give the same values.
            declarations.initials.sort_by_key(|initial| initial.spot);
            declarations
                .initials
                .dedup_by_key(|initial| (initial.spot, initial.count, initial.value));
            let places: Vec<_> = (declarations.initials.iter())
                .map(|initial| {
                    (initial.spot.variable.0 as usize, initial.spot.offset as i64, initial)
                })
                .collect();
            report_overlap(&places, structs, sources).ok();
            let stem = if name == Name::NONE { b"blank" } else { names.text(name) };
            let name = names.intern(&[stem, b"_data"].concat());
            units.push(Procedure {
                role: Role::BlockData,
                name,
                declarations,
                ..Procedure::default()
            });
        }
        units
    }
}

impl Checker<'_, '_> {
    /// Checks the storage that the declarations describe, and hands over the initial values of common areas.
    pub(super) fn settle_storage(&mut self) {
        // File-level storage is checked in each procedure that uses it.
        if self.procedure.role != Role::Outside && self.check_overlaps().is_err() {
            self.procedure.declarations.initials.clear();
        }
        let mut areas = self.build.room_for(self.areas.len());
        areas.extend(self.areas.keys().copied());
        areas.sort();
        for area in areas {
            let members = self.build.list(self.procedure.declarations.area(area));
            self.compare_area(area, members);
            self.take_initials(area, members);
        }
    }

    fn contents<'v>(&self, variables: impl Iterator<Item = &'v Variable>) -> Contents {
        variables
            .map(|one| (self.program.structs.nameless(one.ty), one.shape.count().unwrap_or(0)))
            .collect()
    }

    fn compare_area(&mut self, area: Name, members: &[VariableId]) {
        let declarations = &self.procedure.declarations;
        let origin = declarations[members[0]].origin;
        let mut own = self.contents(members.iter().map(|&id| &declarations[id]));
        own.dedup_by(|next, run| {
            run.1 = run.1.saturating_add(if next.0 == run.0 { next.1 } else { 0 });
            next.0 == run.0
        });
        if !self.program.areas.has(area) && self.program.interfaces.knows(area) {
            self.fail(
                origin,
                format!("`{}` names both a common area and a procedure", self.show(area)),
            );
        }
        let first =
            self.program.areas.contents.entry(area).or_insert_with(|| Some((own.clone(), origin)));
        if self.procedure.role == Role::Outside {
            *first = Some((own, origin));
        } else if let Some((_, other)) =
            first.take_if(|(first, _)| *first != own && area != Name::NONE)
        {
            let (area, other) = (self.show(area), self.sources.describe(other));
            self.sources
                .warning(origin, format!("common({area}) has other types or sizes at {other}"));
        }
    }

    fn take_initials(&mut self, area: Name, members: &[VariableId]) {
        let declarations = &self.procedure.declarations;
        let is_member = |initial: &Initial| {
            declarations[initial.spot.variable].storage == Storage::Common(area)
        };
        let Some(&Initial { origin, .. }) = declarations.initials.iter().find(|one| is_member(one))
        else {
            return;
        };
        let (mut values, others): (Vec<Initial>, _) =
            declarations.initials.iter().partition(|one| is_member(one));
        let positions: HashMap<VariableId, u32> = members.iter().copied().zip(0..).collect();
        for Initial { spot, .. } in &mut values {
            *spot = Spot { variable: VariableId(positions[&spot.variable]), ..*spot };
        }
        let mut own = Declarations::default();
        for &member in members {
            let id = own.add(declarations[member].clone());
            own.add_to_area(area, id);
        }

        let is_written = self.procedure.role == Role::BlockData;
        if !is_written {
            self.procedure.declarations.initials = others;
        }
        let count = self.program.areas.initialized.len();
        let position = *self.program.areas.positions.entry(area).or_insert(count);
        if position == count {
            self.program.areas.initialized.push(Initialized {
                name: area,
                declarations: own,
                is_written,
            });
        } else if let Some(fault) =
            self.find_clash(&self.program.areas.initialized[position], &own, is_written)
        {
            self.fail(
                origin,
                format!("common({}) is also given initial values {fault}", self.show(area)),
            );
            return;
        }
        self.program.areas.initialized[position].declarations.initials.extend(values);
    }

    fn find_clash(
        &self,
        earlier: &Initialized,
        own: &Declarations,
        is_written: bool,
    ) -> Option<&'static str> {
        if earlier.is_written || is_written {
            Some("elsewhere; a `blockdata` must give them all")
        } else if self.contents(earlier.declarations.variables.iter())
            != self.contents(own.variables.iter())
        {
            Some("in a procedure that declares it differently")
        } else {
            None
        }
    }
}
