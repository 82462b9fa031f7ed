//! What the procedures of a file take and give.

mod agreement;

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::names::{Name, NameMap};
use super::typed::{Procedure, Storage};
use super::types::{StructId, Structs, Type};
use crate::source::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    Scalar,
    /// A string, or a number that is no variable. Either can be made to fit.
    Text,
    Number,
    /// With the number of elements from there to the end, if that is known.
    Element(Option<u64>),
    Array(Option<u64>),
    Procedure {
        is_function: bool,
    },
}

/// An actual or a formal argument.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub ty: Type,
    pub rank: Rank,
}

/// A procedure's definition or, until there is one, its first call.
struct Interface {
    result: Option<Type>,
    /// A part of [`Interfaces::arguments`].
    arguments: Range<u32>,
    is_definition: bool,
    origin: Origin,
}

#[derive(Default)]
pub struct Interfaces {
    /// The procedures in the file, as far as it has been read. That is further than it has been checked.
    headings: NameMap<bool>,
    known: Vec<Interface>,
    /// Where each procedure is among the known.
    positions: NameMap<Option<u32>>,
    /// Those of all the interfaces, end to end.
    arguments: Vec<Argument>,
    /// Those of which nothing is known yet, and that are called in the group being held and in the one being checked.
    awaited: [HashSet<Name>; 2],
    /// Those that have been awaited. One that does not come is in another file, and is not awaited again.
    sought: NameMap<bool>,
    /// The names that have been taken to mean Fortran's functions.
    intrinsics: NameMap<bool>,
    /// Structures that are passed for one another must be one type in Fortran. Each maps to the one that stands for it.
    aliases: HashMap<StructId, StructId>,
    /// Those that are already in the output, under their own names.
    written: HashSet<StructId>,
}

impl Interfaces {
    pub fn note_heading(&mut self, name: Name) {
        self.headings.replace(name, true);
    }

    pub fn is_defined(&self, name: Name) -> bool {
        self.headings.get(name)
    }

    pub fn begin_group(&mut self) {
        let [held, next] = &mut self.awaited;
        held.clear();
        held.extend(next.drain().filter(|name| self.positions.get(*name).is_none()));
    }

    fn await_callees(&mut self, caller: &Procedure<'_>) {
        let [held, next] = &mut self.awaited;
        held.remove(&caller.name);
        for variable in &caller.declarations.variables {
            let is_external = variable.is_procedure() && variable.storage == Storage::Local;
            if is_external && !self.sought.replace(variable.name, true) {
                next.insert(variable.name);
            }
        }
    }

    pub fn is_waiting(&self) -> bool {
        !self.awaited[0].is_empty()
    }

    pub fn note_intrinsic(&mut self, name: Name) {
        self.intrinsics.replace(name, true);
    }

    pub fn knows(&self, name: Name) -> bool {
        name != Name::NONE && (self.is_defined(name) || self.find(name).is_some())
    }

    fn find(&self, name: Name) -> Option<&Interface> {
        self.positions.get(name).map(|position| &self.known[position as usize])
    }

    /// Returns what was known before.
    fn insert(&mut self, name: Name, interface: Interface) -> Option<Interface> {
        if let Some(position) = self.positions.get(name) {
            return Some(std::mem::replace(&mut self.known[position as usize], interface));
        }
        self.positions.replace(name, Some(self.known.len() as u32));
        self.known.push(interface);
        None
    }

    fn add_arguments(&mut self, arguments: impl Iterator<Item = Argument>) -> Range<u32> {
        let start = self.arguments.len() as u32;
        self.arguments.extend(arguments);
        start..self.arguments.len() as u32
    }

    fn arguments_of(&self, interface: &Interface) -> &[Argument] {
        &self.arguments[interface.arguments.start as usize..interface.arguments.end as usize]
    }

    fn definition(&self, name: Name) -> Option<&Interface> {
        self.find(name).filter(|interface| interface.is_definition)
    }

    pub fn result_type(&self, name: Name) -> Option<Type> {
        self.definition(name)?.result
    }

    pub fn formal(&self, name: Name, position: usize) -> Option<Argument> {
        self.arguments_of(self.definition(name)?).get(position).copied()
    }

    /// The structure whose Fortran type serves for this one.
    pub fn representative(&self, id: StructId) -> StructId {
        std::iter::successors(Some(id), |id| self.aliases.get(id).copied()).last().unwrap_or(id)
    }

    pub fn note_written(&mut self, id: StructId) {
        self.written.insert(id);
    }

    /// Makes two types that differ at most in names into one, unless it is too late for that.
    fn unify(&mut self, first: Type, second: Type, structs: &Structs) -> bool {
        let (Type::Struct(first), Type::Struct(second)) = (first, second) else { return true };
        let (first, second) = (self.representative(first), self.representative(second));
        if first == second {
            return true;
        }
        let worth = |id| (self.written.contains(&id), structs[id].name != Name::NONE);
        let (kept, dropped) =
            if worth(first) > worth(second) { (first, second) } else { (second, first) };
        let mut members = structs[first].members.iter().zip(structs[second].members.iter());
        let is_done = !self.written.contains(&dropped)
            && members.all(|(a, b)| self.unify(a.ty, b.ty, structs));
        self.aliases.extend(is_done.then_some((dropped, kept)));
        is_done
    }
}
