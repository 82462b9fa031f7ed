//! The tree that the parser builds: what was written, with no name yet looked up.
//!
//! A long procedure is held whole, so terms and actions are kept small: whatever is larger lies behind a reference.
//! Their tags fill 32 bits, since one of 8 makes the compiler copy the rest in odd pieces.

use super::names::Name;
use super::token::{Keyword, Operator, Remark};
use crate::source::Origin;

/// Something, and where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Located<T> {
    pub it: T,
    pub origin: Origin,
}

pub type Expression<'t> = Located<Term<'t>>;

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Term<'t> {
    Integer(u32),
    Real(Name),
    Imaginary(Name),
    Text(Name),
    True,
    False,
    Name(Name),
    Apply(&'t Apply<'t>),
    Member(&'t Selection<'t>),
    Overlay(&'t Selection<'t>),
    /// Parentheses around one expression, a complex constant, or initial values.
    List(&'t &'t [Expression<'t>]),
    Prefix(Prefix, &'t Expression<'t>),
    Chain(&'t Chain<'t>),
    /// The target, and the value.
    Assign(Option<Operator>, &'t [Expression<'t>; 2]),
    /// `count $ item`.
    Repeat(&'t [Expression<'t>; 2]),
    Coercion(&'t Coercion<'t>),
    /// `sizeof` or `lengthof`.
    Size(Keyword, &'t Expression<'t>),
    SizeOfType(Keyword, &'t &'t [Located<Attribute<'t>>]),
    Transfer(&'t Transfer<'t>),
}

/// An array element or an invocation.
#[derive(Debug)]
pub struct Apply<'t> {
    pub base: Expression<'t>,
    pub list: &'t [Expression<'t>],
}

/// `base.name` or `base->name`.
#[derive(Debug)]
pub struct Selection<'t> {
    pub base: Expression<'t>,
    pub name: Located<Name>,
}

/// Operators of one precedence, applied from left to right.
#[derive(Debug)]
pub struct Chain<'t> {
    pub first: Expression<'t>,
    pub links: &'t [(Located<Operator>, Expression<'t>)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Increment,
    Decrement,
}

#[derive(Debug)]
pub struct Coercion<'t> {
    pub attributes: &'t [Located<Attribute<'t>>],
    pub operands: &'t [Expression<'t>],
}

/// `read`, `write`, `readbin` or `writebin`.
#[derive(Debug)]
pub struct Transfer<'t> {
    pub keyword: Keyword,
    pub unit: Option<Expression<'t>>,
    pub items: &'t [Item<'t>],
}

#[derive(Clone, Copy, Debug)]
pub struct Item<'t> {
    pub data: Data<'t>,
    /// A string, `c`, or a letter with its numbers.
    pub format: Option<&'t Expression<'t>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Data<'t> {
    None,
    Value(Expression<'t>),
    Group(&'t [Item<'t>]),
    Loop(&'t Range<'t>, &'t [Item<'t>]),
}

/// What follows `do`.
#[derive(Debug)]
pub struct Range<'t> {
    pub variable: Option<Expression<'t>>,
    pub first: Option<Expression<'t>>,
    pub last: Expression<'t>,
    pub step: Option<Expression<'t>>,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Attribute<'t> {
    /// One that is a keyword and nothing more.
    Word(Keyword),
    Character(Option<&'t Expression<'t>>),
    Field(&'t Bounds<'t>),
    Array(&'t [Bounds<'t>]),
    Common(Name),
    /// A structure, by its name.
    Named(Name),
    Struct(Name, &'t [Statement<'t>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds<'t> {
    pub lower: Option<Expression<'t>>,
    /// Absent for `*`.
    pub upper: Option<Expression<'t>>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub struct Declarator<'t> {
    pub name: Located<Name>,
    pub bounds: Option<&'t [Bounds<'t>]>,
    pub initial: Option<&'t Expression<'t>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Declaration<'t> {
    Variables(&'t [Located<Attribute<'t>>], &'t [Declarator<'t>]),
    Factored(&'t [Located<Attribute<'t>>], &'t [Statement<'t>]),
    Initial(&'t [(Expression<'t>, Expression<'t>)]),
    Equivalence(&'t [&'t [Expression<'t>]]),
    /// Types, each with a bit for each of its letters.
    Implicit(&'t [(&'t [Located<Attribute<'t>>], u32)]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Named(Name),
    Numbered(u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Target<'t> {
    Label(Label),
    Case(&'t Expression<'t>),
    Default,
}

/// Which loop or `select` a `break` or `next` means.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub count: u32,
    pub kind: Option<Keyword>,
}

pub type Statement<'t> = Located<Action<'t>>;

/// The statement that another governs, with its labels and comments.
pub type Body<'t> = &'t [Statement<'t>];

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Action<'t> {
    Null,
    Remark(&'t Remark<'t>),
    Escape(Name),
    Options(Name),
    Heading(&'t Heading<'t>),
    Declare(&'t Declaration<'t>),
    Label(Label),
    Case(&'t [Expression<'t>]),
    Default,
    Evaluate(&'t Expression<'t>),
    Call(&'t Expression<'t>),
    Block(&'t [Statement<'t>]),
    Debug(Body<'t>),
    /// The `if` and each `else if`, then any `else`.
    If(&'t [Arm<'t>]),
    Select(&'t Expression<'t>, &'t Body<'t>),
    Loop(&'t Loop<'t>),
    Do(&'t Range<'t>, &'t Body<'t>),
    Break(Reach),
    Next(Reach),
    Goto(&'t Located<Target<'t>>),
    ComputedGoto(&'t &'t [Located<Target<'t>>], &'t Expression<'t>),
    Return(Option<&'t Expression<'t>>),
    Stop(Option<&'t Expression<'t>>),
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'t> {
    pub test: Option<Expression<'t>>,
    pub body: Body<'t>,
    pub origin: Origin,
}

/// A `while`, a `for` or a `repeat`.
#[derive(Debug)]
pub struct Loop<'t> {
    pub keyword: Keyword,
    pub start: Body<'t>,
    pub test: Option<&'t Expression<'t>>,
    pub step: Body<'t>,
    pub body: Body<'t>,
    pub until: Option<&'t Expression<'t>>,
}

#[derive(Debug)]
pub struct Heading<'t> {
    /// `procedure`, `function` or `subroutine`. Absent for `blockdata`.
    pub keyword: Option<Keyword>,
    pub attributes: &'t [Located<Attribute<'t>>],
    pub name: Located<Name>,
    pub formals: &'t [Located<Name>],
}

/// A file is a sequence of these.
pub enum Part<'t> {
    /// What stands between procedures.
    Outside(&'t [Statement<'t>]),
    Procedure {
        heading: &'t Heading<'t>,
        body: &'t [Statement<'t>],
        end: Origin,
    },
    /// Either of those, with syntax errors that have been reported.
    Broken {
        is_outside: bool,
    },
}
