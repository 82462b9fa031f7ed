//! The table of modes, and how each is related to a Fortran type.

use foldhash::HashMap;

use super::names::{ByName, Name, Names};
use crate::fortran::Form;

/// A fundamental mode, or that of literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer2,
    Integer4,
    Real4,
    Real8,
    Complex8,
    Complex16,
    Logical1,
    Logical4,
    String,
}

/// In the order of the variants: the mode's name and submode, then its spelling in fixed form and in free form.
const TYPES: [(Type, &str, u64, &str, &str); 9] = [
    (Type::Integer2, "INTEGER", 2, "integer*2", "integer(2)"),
    (Type::Integer4, "INTEGER", 4, "integer", "integer"),
    (Type::Real4, "REAL", 4, "real", "real"),
    (Type::Real8, "REAL", 8, "double precision", "double precision"),
    (Type::Complex8, "COMPLEX", 8, "complex", "complex"),
    (Type::Complex16, "COMPLEX", 16, "complex*16", "complex(8)"),
    (Type::Logical1, "LOGICAL", 1, "logical*1", "logical(1)"),
    (Type::Logical4, "LOGICAL", 4, "logical", "logical"),
    (Type::String, "STRING", 0, "character*(*)", "character(*)"),
];

impl Type {
    pub const fn mode(self) -> ModeId {
        ModeId(self as u32)
    }

    pub fn spelling(self, form: Form) -> &'static str {
        let (.., fixed, free) = TYPES[self as usize];
        if form == Form::F77 { fixed } else { free }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Type::Integer2 | Type::Integer4)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Type::Logical1 | Type::Logical4)
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Type::Real4 | Type::Real8 | Type::Complex8 | Type::Complex16)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModeName {
    pub family: Name,
    pub submode: Submode,
}

/// What follows the `*` in a mode's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Submode {
    None,
    Named(Name),
    Numbered(u64),
}

impl ModeName {
    pub fn show(self, names: &Names) -> String {
        let family = names.show(self.family);
        match self.submode {
            Submode::None => family,
            Submode::Named(name) => format!("{family}*{}", names.show(name)),
            Submode::Numbered(number) => format!("{family}*{number}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModeId(u32);

impl ModeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A subroutine that reads or writes values of a mode.
#[derive(Clone, Copy, Debug)]
pub struct Routine {
    pub name: Name,
    /// The type that it transfers, if it is the run-time library's.
    pub library_type: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: ModeName,
    /// The mode that this one is defined by. A fundamental mode has none.
    pub related: Option<ModeId>,
    pub is_equivalence: bool,
    pub dimensions: Vec<u32>,
    /// Indexed by `Transfer`.
    pub routines: [Option<Routine>; 4],
    /// Whether its values are numbers of the multiple-precision package.
    pub is_handle: bool,
    /// Whether a library introduced the name, even if the program has since redefined it.
    pub is_standard: bool,
    /// Whether it ends with the procedure.
    pub is_local: bool,
}

/// How to take back a definition that was local to a procedure.
enum Undo {
    Binding(ModeName, Option<ModeId>),
    Contents(ModeId, Mode),
}

#[derive(Default)]
pub struct Modes {
    modes: Vec<Mode>,
    /// For each mode, the one that operators take it for.
    identities: Vec<ModeId>,
    bindings: HashMap<ModeName, ModeId>,
    family_sizes: ByName<u32>,
    undo: Vec<Undo>,
}

impl Modes {
    pub fn new(names: &mut Names) -> Self {
        let mut modes = Modes::default();
        for (_, family, submode, ..) in TYPES {
            let submode = if submode == 0 { Submode::None } else { Submode::Numbered(submode) };
            let mode = Mode {
                name: ModeName { family: names.intern(family.as_bytes()), submode },
                related: None,
                is_equivalence: false,
                dimensions: Vec::new(),
                routines: [None; 4],
                is_handle: false,
                is_standard: true,
                is_local: false,
            };
            modes.add(mode);
        }
        modes
    }

    pub fn find(&self, name: ModeName) -> Option<ModeId> {
        self.bindings.get(&name).copied()
    }

    /// Whether some mode has this name, with a submode or without.
    pub fn is_family(&self, name: Name) -> bool {
        self.family_sizes[name] > 0
    }

    pub fn get(&self, id: ModeId) -> &Mode {
        &self.modes[id.index()]
    }

    pub fn get_mut(&mut self, id: ModeId) -> &mut Mode {
        &mut self.modes[id.index()]
    }

    /// Equivalent modes have the same identity.
    #[inline]
    pub fn identity(&self, id: ModeId) -> ModeId {
        self.identities[id.index()]
    }

    pub fn is(&self, id: ModeId, kind: Type) -> bool {
        self.identity(id) == kind.mode()
    }

    /// A mode, the one it is related to, and so on down to a fundamental mode.
    pub fn chain(&self, id: ModeId) -> impl Iterator<Item = ModeId> + '_ {
        std::iter::successors(Some(id), |&id| self.get(id).related)
    }

    pub fn fundamental(&self, id: ModeId) -> Type {
        TYPES[self.chain(id).last().unwrap_or(id).index()].0
    }

    /// All the dimensions that a mode has and inherits, in FLEX's order.
    pub fn dimensions(&self, id: ModeId) -> impl Iterator<Item = u32> + '_ {
        self.chain(id).flat_map(|id| self.get(id).dimensions.iter().copied())
    }

    pub fn rank(&self, id: ModeId) -> usize {
        self.chain(id).map(|id| self.get(id).dimensions.len()).sum()
    }

    pub fn holds_handles(&self, id: ModeId) -> bool {
        self.chain(id).any(|id| self.get(id).is_handle)
    }

    /// The mode that is left after some subscripts, if they make up whole levels of the array.
    pub fn element(&self, mut id: ModeId, mut subscripts: usize) -> Option<ModeId> {
        while subscripts > 0 {
            subscripts = subscripts.checked_sub(self.get(id).dimensions.len())?;
            id = self.get(id).related?;
        }
        Some(id)
    }

    /// Gives a name to a new mode, for the rest of the procedure or of the program.
    pub fn add(&mut self, mode: Mode) {
        let (id, name, is_local) = (ModeId(self.modes.len() as u32), mode.name, mode.is_local);
        let same = mode.related.filter(|_| mode.is_equivalence);
        self.identities.push(same.map_or(id, |same| self.identity(same)));
        self.modes.push(mode);
        let earlier = self.bindings.insert(name, id);
        self.family_sizes[name.family] += u32::from(earlier.is_none());
        if is_local {
            self.undo.push(Undo::Binding(name, earlier));
        }
    }

    /// Translates a mode anew. The operators that were defined for it still apply.
    pub fn replace(&mut self, id: ModeId, mode: Mode) {
        let earlier = std::mem::replace(self.get_mut(id), mode);
        if self.get(id).is_local {
            self.undo.push(Undo::Contents(id, earlier));
        }
    }

    pub fn end_procedure(&mut self) {
        while let Some(undo) = self.undo.pop() {
            match undo {
                Undo::Contents(id, mode) => *self.get_mut(id) = mode,
                Undo::Binding(name, Some(id)) => drop(self.bindings.insert(name, id)),
                Undo::Binding(name, None) => {
                    self.bindings.remove(&name);
                    self.family_sizes[name.family] -= 1;
                }
            }
        }
    }
}
