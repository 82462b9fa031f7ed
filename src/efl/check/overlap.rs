//! Finds the equivalences that no layout can satisfy, and the storage that is given two initial values.

use foldhash::HashMap;

use super::{Checked, Checker};
use crate::efl::names::Name;
use crate::efl::typed::{Declarations, Initial, Spot, Variable, VariableId};
use crate::efl::types::Structs;
use crate::source::Sources;

/// A piece of storage that others may be placed in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Anchor {
    Variable(VariableId),
    Area(Name),
}

/// For each variable that lies in other storage: that storage, and the offset in it.
#[derive(Default)]
struct Placements(HashMap<VariableId, (Anchor, i64)>);

impl Placements {
    fn find(&mut self, spot: Spot) -> (Anchor, i64) {
        let (mut anchor, mut offset) = (Anchor::Variable(spot.variable), 0i64);
        let mut path = Vec::new();
        while let Anchor::Variable(id) = anchor
            && let Some(&(outer, start)) = self.0.get(&id)
        {
            path.push((id, offset));
            (anchor, offset) = (outer, offset.saturating_add(start));
        }
        // Each step now leads straight to the end, or long chains would take quadratic time.
        self.0.extend(path.iter().map(|&(id, own)| (id, (anchor, offset.saturating_sub(own)))));
        (anchor, offset.saturating_add_unsigned(spot.offset))
    }

    fn place_common(&mut self, declarations: &Declarations, structs: &Structs) {
        for (area, members) in &declarations.areas {
            let mut end = 0u64;
            for &id in members {
                let Variable { ty, shape, .. } = &declarations[id];
                let start = end.next_multiple_of(structs.common_alignment(*ty));
                end = start.saturating_add(structs.size(*ty, shape).unwrap_or(0)).min(1 << 62);
                self.0.insert(id, (Anchor::Area(*area), start as i64));
            }
        }
    }

    fn join(&mut self, first: Spot, second: Spot) -> Result<(), &'static str> {
        match (self.find(first), self.find(second)) {
            (first, second) if first == second => Ok(()),
            ((first, _), (second, _)) if first == second => {
                Err("contradicts the places that these already have")
            }
            ((anchor, at), (Anchor::Variable(id), own))
            | ((Anchor::Variable(id), own), (anchor, at)) => {
                self.0.insert(id, (anchor, at.saturating_sub(own)));
                Ok(())
            }
            _ => Err("joins two common areas"),
        }
    }
}

impl Checker<'_, '_> {
    pub(super) fn check_overlaps(&self) -> Checked<()> {
        let declarations = &self.procedure.declarations;
        if declarations.equivalences.is_empty() && declarations.initials.is_empty() {
            return Ok(());
        }
        let mut placements = Placements::default();
        if !declarations.equivalences.is_empty() {
            placements.place_common(declarations, &self.program.structs);
        }
        let reject = |at, fault| self.fail(at, format!("this equivalence {fault}"));
        for (group, at) in &declarations.equivalences {
            group[1..]
                .iter()
                .try_for_each(|&next| placements.join(group[0], next))
                .map_err(|fault| reject(*at, fault))?;
        }
        for (group, at) in &declarations.equivalences {
            let mut starts = group.iter().map(|&spot| placements.find(Spot { offset: 0, ..spot }));
            if starts.any(|start| matches!(start, (Anchor::Area(_), ..0))) {
                return Err(reject(*at, "reaches before the start of a common area"));
            }
        }
        let mut anchors = HashMap::default();
        let mut places: Vec<_> = (declarations.initials.iter())
            .map(|initial| {
                let ((anchor, offset), next) = (placements.find(initial.spot), anchors.len());
                (*anchors.entry(anchor).or_insert(next), offset, initial)
            })
            .collect();
        places.sort_by_key(|&(anchor, offset, _)| (anchor, offset));
        report_overlap(&places, &self.program.structs, self.sources)
    }
}

/// `places` holds initial values in order, each after the number of its storage and its offset there.
pub(super) fn report_overlap(
    places: &[(usize, i64, &Initial)],
    structs: &Structs,
    sources: &Sources,
) -> Checked<()> {
    for pair in places.windows(2) {
        let ((storage, start, first), (next_storage, next_start, second)) = (pair[0], pair[1]);
        if storage == next_storage
            && next_start.abs_diff(start) < first.count * structs.stride(first.ty)
        {
            let (earlier, later) = if first.origin.line > second.origin.line {
                (second, first)
            } else {
                (first, second)
            };
            let other = sources.describe(earlier.origin);
            sources.error(
                later.origin,
                format!("this place is also given an initial value at {other}"),
            );
            return Err(super::Reported);
        }
    }
    Ok(())
}
