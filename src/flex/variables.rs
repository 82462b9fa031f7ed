//! The variables of the current procedure, temporaries among them.

use std::ops::{Index, IndexMut};

use super::modes::ModeId;
use super::names::{ByName, Name};
use crate::source::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableId(u32);

pub struct Variable {
    /// A temporary has none.
    pub name: Option<Name>,
    pub fortran_name: Name,
    /// The mode of each element, if the declaration has dimensions.
    pub mode: ModeId,
    /// How many dimensions the declaration has.
    pub own_rank: u8,
    /// Those of the declaration and then those of the mode, in FLEX's order.
    pub dimensions: Vec<u32>,
    pub origin: Origin,
    /// How many statements so far may have changed it.
    pub changes: u32,
    /// How many loops that are now open have it as their index.
    pub open_loops: u32,
}

#[derive(Default)]
pub struct Variables {
    variables: Vec<Variable>,
    bindings: ByName<Option<VariableId>>,
    /// For each mode, the temporaries that nothing is using.
    free: Vec<Vec<VariableId>>,
}

impl Variables {
    #[inline]
    pub fn find(&self, name: Name) -> Option<VariableId> {
        self.bindings[name]
    }

    pub fn add(&mut self, variable: Variable) -> VariableId {
        let id = VariableId(self.variables.len() as u32);
        if let Some(name) = variable.name {
            self.bindings[name] = Some(id);
        }
        self.variables.push(variable);
        id
    }

    pub fn take_free(&mut self, mode: ModeId) -> Option<VariableId> {
        self.free.get_mut(mode.index())?.pop()
    }

    #[inline(never)]
    pub fn free(&mut self, temporary: VariableId) {
        let mode = self[temporary].mode.index();
        if mode >= self.free.len() {
            self.free.resize_with(mode + 1, Vec::new);
        }
        self.free[mode].push(temporary);
    }

    pub fn ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }

    pub fn end_procedure(&mut self) {
        for Variable { name, mode, .. } in self.variables.drain(..) {
            match name {
                Some(name) => self.bindings[name] = None,
                None => self.free.get_mut(mode.index()).into_iter().for_each(Vec::clear),
            }
        }
    }
}

impl Index<VariableId> for Variables {
    type Output = Variable;

    #[inline]
    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

impl IndexMut<VariableId> for Variables {
    #[inline]
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0 as usize]
    }
}
