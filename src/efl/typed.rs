//! The checked program: every name is resolved and every expression has a type.

use std::cell::Cell;

use foldhash::HashMap;

use super::format::Summary;
use super::names::Name;
use super::token::{Operator, Remark};
use super::types::{Shape, Type};
use super::value::Value;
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
    /// The variables in common areas, in order.
    pub common: Vec<VariableId>,
    pub initials: Vec<Initial>,
    pub equivalences: Vec<(Vec<Spot>, Origin)>,
}

impl Declarations {
    pub fn add(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        VariableId(self.variables.len() as u32 - 1)
    }

    /// Each common area, with its variables.
    pub fn areas(&self) -> Vec<(Name, Vec<VariableId>)> {
        let mut areas: Vec<(Name, Vec<VariableId>)> = Vec::new();
        let mut positions = HashMap::default();
        for &id in &self.common {
            let Storage::Common(area) = self[id].storage else { continue };
            let position = *positions.entry(area).or_insert(areas.len());
            areas.extend((position == areas.len()).then(|| (area, Vec::new())));
            areas[position].1.push(id);
        }
        areas
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = VariableId> + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }
}

impl std::ops::Index<VariableId> for Declarations {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

impl std::ops::IndexMut<VariableId> for Declarations {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0 as usize]
    }
}

/// What evaluating an expression involves. Variables share the bits of a mask, so it errs towards conflict.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effects {
    pub reads: u16,
    pub writes: u16,
    /// An assignment, a transfer or an ordered test: something that no Fortran expression can do.
    pub needs_statements: bool,
    pub has_call: bool,
    /// A subscript, a division or the like, which `&&` may be there to prevent.
    pub may_trap: bool,
    /// A structure or an overlay, which may not be written the way that it reads.
    pub has_structure: bool,
}

impl Effects {
    /// The bit of all that may have another name: formals, and what is in common or equivalenced.
    pub const SHARED: u16 = 1 << 15;
    pub const NONE: Effects = Effects {
        reads: 0,
        writes: 0,
        needs_statements: false,
        has_call: false,
        may_trap: false,
        has_structure: false,
    };

    pub fn and(self, other: Effects) -> Effects {
        Effects {
            reads: self.reads | other.reads,
            writes: self.writes | other.writes,
            needs_statements: self.needs_statements | other.needs_statements,
            has_call: self.has_call | other.has_call,
            may_trap: self.may_trap | other.may_trap,
            has_structure: self.has_structure | other.has_structure,
        }
    }

    /// Whether evaluating it needlessly can do no harm.
    pub fn is_harmless(self) -> bool {
        !(self.needs_statements || self.has_call || self.may_trap)
    }
}

pub type Expr<'a> = &'a Expression<'a>;

#[derive(Clone, Copy, Debug)]
pub struct Expression<'a> {
    pub term: Term<'a>,
    /// Of one element, if it is an array.
    pub ty: Type,
    pub effects: Effects,
}

#[derive(Clone, Copy, Debug)]
pub enum Term<'a> {
    Constant(Value),
    /// A real constant, with its spelling.
    Literal(Name, f64),
    /// A constant that reads better as the expression that was written.
    Folded(Expr<'a>, &'a Value),
    Variable(VariableId),
    Element(Expr<'a>, &'a [Expr<'a>]),
    Member(Expr<'a>, usize),
    Overlay(Expr<'a>),
    /// From one position to another, or to the end.
    Substring(Expr<'a>, Expr<'a>, Option<Expr<'a>>),
    Parens(Expr<'a>),
    /// Minus or not.
    Negate(Expr<'a>),
    /// Operators of one precedence, applied from left to right.
    Chain(Expr<'a>, &'a [(Operator, Expr<'a>)]),
    Convert(Expr<'a>),
    /// One of Fortran's functions, by its generic name.
    Intrinsic(&'a &'static str, &'a [Expr<'a>]),
    Call(&'a Call<'a>),
    Assign(Expr<'a>, Option<Operator>, Expr<'a>),
    Transfer(&'a Transfer<'a>),
}

impl<'a> Expression<'a> {
    pub fn value(&self) -> Option<Value> {
        match self.term {
            Term::Constant(value) | Term::Folded(_, &value) => Some(value),
            Term::Literal(_, number) => Some(Value::Real(number)),
            _ => None,
        }
    }

    pub fn integer(&self) -> Option<i64> {
        match self.term {
            Term::Constant(Value::Integer(number)) => Some(number.into()),
            _ => None,
        }
    }

    /// The variable that this is a part of, if it names storage.
    pub fn root(&self) -> Option<VariableId> {
        let mut place = self;
        loop {
            match place.term {
                Term::Variable(id) => return Some(id),
                Term::Element(base, _) | Term::Member(base, _) | Term::Overlay(base) => {
                    place = base
                }
                _ => return None,
            }
        }
    }

    pub fn without_parens(&'a self) -> Expr<'a> {
        match self.term {
            Term::Parens(inner) => inner.without_parens(),
            _ => self,
        }
    }
}

#[derive(Debug)]
pub struct Call<'a> {
    pub callee: VariableId,
    pub arguments: &'a [Expr<'a>],
    pub origin: Origin,
    /// Set once the arguments are found to disagree with the procedure, or with another call of it.
    pub is_irregular: Cell<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Read,
    Write,
    ReadBinary,
    WriteBinary,
    /// `rewind`, `backspace` or `endfile`.
    Position(&'static str),
}

impl Operation {
    pub fn is_input(self) -> bool {
        matches!(self, Operation::Read | Operation::ReadBinary)
    }

    pub fn is_formatted(self) -> bool {
        matches!(self, Operation::Read | Operation::Write)
    }
}

#[derive(Debug)]
pub struct Transfer<'a> {
    pub operation: Operation,
    /// Absent for the standard unit.
    pub unit: Option<Expr<'a>>,
    pub items: &'a [Item<'a>],
    pub origin: Origin,
}

/// One of a list. No value in it is an array or a structure.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// It has no format in a binary list, or under a `Spread`.
    Value(Expr<'a>, Option<&'a Edit<'a>>),
    /// A format that transfers nothing.
    Control(&'a Edit<'a>),
    /// An assignment that fixes a subscript of the values that follow.
    Prepare(Expr<'a>),
    /// `x(k)`.
    Skip(u32),
    /// `s(k)`.
    Lines(u32),
    Loop(&'a Range<'a>, &'a [Item<'a>]),
    /// An array of a basic type, and the loop that goes through it.
    Array(Expr<'a>, &'a Item<'a>),
    /// A format of several descriptors, which the values take in turn.
    Spread(&'a Edit<'a>, &'a [Item<'a>]),
}

/// A piece of a Fortran format.
#[derive(Clone, Copy, Debug)]
pub struct Edit<'a> {
    pub text: &'a [u8],
    pub summary: Summary,
}

#[derive(Clone, Copy, Debug)]
pub struct Range<'a> {
    pub variable: Expr<'a>,
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
}

impl Range<'_> {
    /// The number of passes, if it is constant.
    pub fn count(&self) -> Option<u64> {
        let step = self.step.map_or(Some(1), Expression::integer)?;
        Some(((self.last.integer()? - self.first.integer()? + step) / step).max(0) as u64)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub action: Action<'a>,
    pub origin: Origin,
}

pub type Body<'a> = &'a [Statement<'a>];

#[derive(Clone, Copy, Debug)]
pub enum Action<'a> {
    Remark(Remark<'a>),
    Escape(Name),
    Evaluate(Expr<'a>),
    /// Only the last arm may lack a test.
    If(&'a [Arm<'a, Option<Expr<'a>>>]),
    Select(&'a Select<'a>),
    Loop(&'a Loop<'a>),
    Do(&'a Range<'a>, Body<'a>),
    /// The number counts loops and selects from the outermost, which is 0.
    Break(usize),
    Next(usize),
    /// An index into [`Procedure::labels`].
    Label(usize),
    /// An index into [`Procedure::jumps`].
    Goto(usize),
    /// Runs the select of that number again, with this value.
    Reselect(usize, i32),
    Return,
    Stop(Option<Expr<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'a, Test> {
    pub test: Test,
    pub body: Body<'a>,
    pub origin: Origin,
}

/// A select on an integer. The arm with no values is the default.
#[derive(Debug)]
pub struct Select<'a> {
    pub selector: Expr<'a>,
    pub arms: &'a [Arm<'a, &'a [i32]>],
    pub is_reselected: bool,
    /// False for a computed goto, which `break` does not count.
    pub is_counted: bool,
}

/// Any loop but `do`.
#[derive(Debug)]
pub struct Loop<'a> {
    pub test: Option<Expr<'a>>,
    pub body: Body<'a>,
    pub step: Body<'a>,
    pub until: Option<(Expr<'a>, Origin)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    /// The number that the user gave it, if it can keep that.
    pub number: Option<u32>,
    pub is_used: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Comments and escape lines between procedures.
    #[default]
    Outside,
    Main,
    Subroutine,
    Function(VariableId),
    BlockData,
}

/// A line of the declarations, so that they keep their order and their comments.
#[derive(Clone, Copy, Debug)]
pub enum Preamble<'a> {
    Remark(Remark<'a>, Origin),
    Variable(VariableId),
}

#[derive(Default)]
pub struct Procedure<'a> {
    pub role: Role,
    pub name: Name,
    pub formals: Vec<VariableId>,
    pub heading_remark: Option<Remark<'a>>,
    pub declarations: Declarations,
    pub preamble: Vec<Preamble<'a>>,
    /// The value of each [`Bound::OnEntry`](super::types::Bound::OnEntry).
    pub bounds: Vec<(VariableId, Expr<'a>)>,
    pub body: Body<'a>,
    pub labels: Vec<Label>,
    /// The label that each goto leads to.
    pub jumps: Vec<usize>,
    pub calls: Vec<&'a Call<'a>>,
    pub has_escapes: bool,
    /// The `procheader` option.
    pub header: Option<&'a str>,
    /// The `longcomplextype` option.
    pub long_complex_type: Option<&'a str>,
    pub origin: Origin,
    pub end: Origin,
}
