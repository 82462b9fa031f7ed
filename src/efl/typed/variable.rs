//! Variables, and the storage that declarations give them.

use foldhash::HashMap;

use crate::efl::names::Name;
use crate::efl::types::{Shape, Type};
use crate::efl::value::Value;
use crate::source::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Local,
    Formal,
    Common(Name),
    /// The function's own name.
    Result,
    /// Made by the compiler.
    Temporary,
}

/// What a name has turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Unused,
    Data,
    /// A procedure that has been declared, passed on, or called as a statement.
    Procedure,
    /// A procedure whose value is used.
    Function,
    /// A function of Fortran's own, passed as an argument.
    Intrinsic,
}

/// A type and a precision, which may be declared apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StatedType {
    pub base: Option<Type>,
    pub is_long: Option<bool>,
}

impl StatedType {
    pub fn of(ty: Type) -> StatedType {
        match ty.is_floating() {
            true => StatedType {
                base: Some(Type::floating(ty.is_complex(), false)),
                is_long: Some(ty.is_long()),
            },
            false => StatedType { base: Some(ty), is_long: None },
        }
    }

    pub fn is_empty(self) -> bool {
        self == StatedType::default()
    }

    /// Both together, unless they contradict each other.
    pub fn and(self, other: StatedType) -> Option<StatedType> {
        let both =
            StatedType { base: self.base.or(other.base), is_long: self.is_long.or(other.is_long) };
        let agrees = other.base.is_none_or(|base| both.base == Some(base))
            && other.is_long.is_none_or(|is_long| both.is_long == Some(is_long))
            && (both.is_long.is_none() || both.base.is_none_or(Type::is_floating));
        agrees.then_some(both)
    }

    /// The type, taking what is not stated from `fallback`.
    pub fn or(self, fallback: Type) -> Type {
        let base = self.base.unwrap_or(fallback);
        self.is_long.map_or(base, |is_long| Type::floating(base.is_complex(), is_long))
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
    /// What the declarations have said of its type. The rest comes from its first letter.
    pub stated: StatedType,
    pub shape: Shape,
    pub storage: Storage,
    pub usage: Usage,
    pub is_equivalenced: bool,
    /// Set while the body of a `do` that counts with it is checked.
    pub is_counting: bool,
    pub origin: Origin,
}

impl Variable {
    pub fn new(name: Name, ty: Type, storage: Storage, origin: Origin) -> Variable {
        let (shape, usage) = (Shape::default(), Usage::Unused);
        Variable {
            name,
            ty,
            stated: StatedType::default(),
            shape,
            storage,
            usage,
            is_equivalenced: false,
            is_counting: false,
            origin,
        }
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self.usage, Usage::Procedure | Usage::Function | Usage::Intrinsic)
    }
}

/// A place known at compile time: so many bytes into a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub variable: VariableId,
    pub offset: u64,
}

/// One value for `count` neighbours of a basic type. Text for a number is Hollerith data.
#[derive(Clone, Copy, Debug)]
pub struct Initial {
    pub spot: Spot,
    pub ty: Type,
    pub count: u64,
    pub value: Value,
    pub origin: Origin,
}

/// What the declarations of a procedure, or of the file, have set up.
#[derive(Default)]
pub struct Declarations {
    pub variables: Vec<Variable>,
    /// Each common area, with its variables in order.
    pub areas: Vec<(Name, Vec<VariableId>)>,
    area_positions: HashMap<Name, usize>,
    pub initials: Vec<Initial>,
    pub equivalences: Vec<(Vec<Spot>, Origin)>,
}

impl Declarations {
    pub fn add(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        VariableId(self.variables.len() as u32 - 1)
    }

    pub fn add_to_area(&mut self, area: Name, id: VariableId) {
        let position = *self.area_positions.entry(area).or_insert(self.areas.len());
        if position == self.areas.len() {
            self.areas.push((area, Vec::new()));
        }
        self.areas[position].1.push(id);
    }

    pub fn area(&self, area: Name) -> &[VariableId] {
        self.area_positions.get(&area).map_or(&[], |&position| &self.areas[position].1)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = VariableId> + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }
}

impl std::ops::Index<VariableId> for Declarations {
    type Output = Variable;

    #[inline]
    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

impl std::ops::IndexMut<VariableId> for Declarations {
    #[inline]
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0 as usize]
    }
}
