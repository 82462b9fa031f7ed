//! Gives each variable its Fortran name, and makes new variables.
//!
//! No EFL name holds an underscore, so every name made here has one and is new.

use std::borrow::Cow;

use foldhash::HashMap;

use super::Lowering;
use crate::efl::names::Name;
use crate::efl::typed::{Expr, Role, Storage, Usage, Variable, VariableId};
use crate::efl::types::{Shape, Type};
use crate::efl::{Program, known};
use crate::fortran::Decimal;

/// f2c takes 50, with the underscores that it adds. gfortran takes 63.
const MAX_NAME_LENGTH: usize = 46;

/// What the lowering knows about a variable.
#[derive(Default)]
pub(super) struct Slot<'a> {
    pub spelling: &'a [u8],
    pub is_used: bool,
    /// Set once it is declared, and from the start if it is never to be.
    pub is_declared: bool,
    /// The variables that cover the same storage with other types. For a procedure, the pointer to it.
    pub views: Vec<VariableId>,
    pub view_of: Option<VariableId>,
    /// For a structure that exists only as its views, the one that stands for its storage.
    pub carrier: Option<VariableId>,
}

/// A statement's temporaries are free again when it ends.
#[derive(Default)]
pub(super) struct Temporaries {
    held: Vec<((Type, Shape), VariableId)>,
    free: HashMap<(Type, Shape), Vec<VariableId>>,
    /// The number that ends the latest new name.
    serial: u32,
}

impl Temporaries {
    pub fn mark(&self) -> usize {
        self.held.len()
    }

    #[inline(always)]
    pub fn release(&mut self, mark: usize) {
        if self.held.len() > mark {
            self.free_from(mark);
        }
    }

    fn free_from(&mut self, mark: usize) {
        while self.held.len() > mark
            && let Some((kind, id)) = self.held.pop()
        {
            self.free.entry(kind).or_default().push(id);
        }
    }
}

/// A name short enough for Fortran. It depends on nothing else, so separately compiled files agree.
#[inline]
pub(super) fn shortened(name: &[u8]) -> Cow<'_, [u8]> {
    if name.len() <= MAX_NAME_LENGTH { name.into() } else { with_hash(name).into() }
}

#[cold]
fn with_hash(name: &[u8]) -> Vec<u8> {
    let hash = name
        .iter()
        .fold(0x811C_9DC5u32, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    [&name[..MAX_NAME_LENGTH - 9], format!("_{hash:08x}").as_bytes()].concat()
}

fn is_external(variable: &Variable) -> bool {
    variable.is_procedure() && variable.storage == Storage::Local
}

impl<'a> Lowering<'_, 'a> {
    /// Global names are kept. Of the locals that share a name, the first keeps it, unless it is `reserved`.
    pub(super) fn name_variables(&mut self, reserved: &[&str]) {
        self.program.units += 1;
        let Program { names, takers, units, .. } = &mut *self.program;
        let externals =
            self.declarations.variables.iter().filter(|one| is_external(one)).map(|one| one.name);
        let reserved = reserved.iter().filter_map(|word| names.find(word.as_bytes()));
        for name in externals.chain(reserved).chain([self.procedure.name]) {
            takers.replace(name, *units);
        }
        for id in self.declarations.ids() {
            let variable = &self.declarations[id];
            let is_result = self.procedure.role == Role::Function(id);
            let is_needed = matches!(variable.storage, Storage::Formal | Storage::Common(_))
                || self.procedure.has_escapes && variable.storage == Storage::Local;
            let name = self.program.names.text(variable.name);
            let spelling = if variable.usage == Usage::Intrinsic {
                self.keep(&known::as_argument(name, variable.ty).unwrap_or_default())
            } else if is_result || is_external(variable) {
                self.keep(name)
            } else if variable.storage == Storage::Temporary {
                let stem = self.keep(name);
                self.new_name(stem)
            } else if !is_needed && variable.usage == Usage::Unused && !variable.is_equivalenced {
                &[]
            } else if self.program.takers.replace(variable.name, self.program.units)
                != self.program.units
            {
                self.keep(name)
            } else {
                let stem = self.keep(name);
                self.new_name(stem)
            };
            self.slots.push(Slot {
                spelling,
                is_used: is_needed,
                is_declared: is_result,
                ..Slot::default()
            });
        }
        self.declarations.ids().for_each(|id| self.flatten_if_needed(id));
    }

    #[inline]
    pub(super) fn keep(&self, name: &[u8]) -> &'a [u8] {
        self.build.list(&shortened(name))
    }

    /// `stem`, an underscore and `suffix`.
    pub(super) fn suffixed(&self, stem: &[u8], suffix: &[u8]) -> &'a [u8] {
        let name = self.build.0.alloc_slice_fill_copy(stem.len() + 1 + suffix.len(), b'_');
        name[..stem.len()].copy_from_slice(stem);
        name[stem.len() + 1..].copy_from_slice(suffix);
        if name.len() <= MAX_NAME_LENGTH { name } else { self.keep(name) }
    }

    pub(super) fn new_name(&mut self, stem: &[u8]) -> &'a [u8] {
        self.temporaries.serial += 1;
        self.suffixed(stem, Decimal::of(self.temporaries.serial).digits())
    }

    /// Whether a variable has the name of one of Fortran's functions that the unit uses.
    pub(super) fn hides_an_intrinsic(&self) -> bool {
        let own_name = self.program.names.text(self.procedure.name);
        self.intrinsics.iter().any(|word| {
            let is_named = |id: &VariableId| self.slot(*id).is_used && self.slot(*id).spelling == word.as_bytes();
            let hider = self.declarations.ids().find(is_named).map(|id| &self.declarations[id]);
            match hider {
                Some(variable) if variable.usage == Usage::Intrinsic => return false,
                Some(variable) if !is_external(variable) && variable.storage != Storage::Result => return true,
                None if own_name != word.as_bytes() => return false,
                _ => {}
            }
            let at = hider.map_or(self.procedure.origin, |variable| variable.origin);
            self.fail(at, format!("a procedure named `{word}` hides Fortran's function, which is needed here; rename it"));
            false
        })
    }

    pub(super) fn slot(&self, id: VariableId) -> &Slot<'a> {
        &self.slots[id.0 as usize]
    }

    pub(super) fn slot_mut(&mut self, id: VariableId) -> &mut Slot<'a> {
        &mut self.slots[id.0 as usize]
    }

    pub(super) fn add_variable(
        &mut self,
        spelling: &'a [u8],
        ty: Type,
        shape: Shape,
        storage: Storage,
    ) -> VariableId {
        self.slots.push(Slot { spelling, ..Slot::default() });
        self.declarations
            .add(Variable { shape, ..Variable::new(Name::NONE, ty, storage, Default::default()) })
    }

    /// A variable that is `of` under another name: `of`'s, and a letter.
    pub(super) fn add_view(
        &mut self,
        of: VariableId,
        letter: u8,
        ty: Type,
        shape: Shape,
    ) -> VariableId {
        let spelling = self.suffixed(self.slot(of).spelling, &[letter]);
        let view = self.add_variable(spelling, ty, shape, self.declarations[of].storage);
        self.slot_mut(view).view_of = Some(of);
        self.slot_mut(of).views.push(view);
        view
    }

    /// A new variable, for the whole unit.
    pub(super) fn add_temporary(&mut self, stem: &str, ty: Type, shape: Shape) -> VariableId {
        let spelling = self.new_name(stem.as_bytes());
        let id = self.add_variable(spelling, ty, shape, Storage::Temporary);
        self.flatten_if_needed(id);
        id
    }

    /// A scalar, for the statement being lowered.
    pub(super) fn hold(&mut self, ty: Type) -> VariableId {
        self.hold_shaped(
            if ty == Type::Character(0) { Type::Character(1) } else { ty },
            Shape::default(),
        )
    }

    pub(super) fn hold_shaped(&mut self, ty: Type, shape: Shape) -> VariableId {
        let kind = (ty, shape);
        let free = self.temporaries.free.get_mut(&kind).and_then(Vec::pop);
        let id = free.unwrap_or_else(|| self.add_temporary("t", ty, kind.1.clone()));
        self.temporaries.held.push((kind, id));
        id
    }

    pub(super) fn temporary(&mut self, ty: Type) -> Expr<'a> {
        let id = self.hold(ty);
        self.variable(id)
    }
}
