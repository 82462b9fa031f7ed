//! Expressions, with calls and transfers among them.

use std::cell::Cell;

use super::{Effects, VariableId};
use crate::efl::format::Summary;
use crate::efl::names::Name;
use crate::efl::token::Operator;
use crate::efl::types::Type;
use crate::efl::value::Value;
use crate::source::Origin;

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
