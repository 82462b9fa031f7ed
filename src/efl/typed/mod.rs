//! The checked program: every name is resolved and every expression has a type.

mod effects;
mod expression;
mod variable;

pub use effects::{Effects, Mask};
pub use expression::{Call, Edit, Expr, Expression, Item, Operation, Range, Term, Transfer};
pub use variable::{Declarations, Initial, Spot, StatedType, Storage, Usage, Variable, VariableId};

use super::names::Name;
use super::token::Remark;
use crate::source::Origin;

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
    Do(&'a Range<'a>, &'a Body<'a>),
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
    pub formals: &'a [VariableId],
    pub heading_remark: Option<Remark<'a>>,
    pub declarations: Declarations,
    pub preamble: &'a [Preamble<'a>],
    /// The value of each [`Bound::OnEntry`](super::types::Bound::OnEntry).
    pub bounds: Vec<(VariableId, Expr<'a>)>,
    pub body: Body<'a>,
    pub labels: Vec<Label>,
    /// The label that each goto leads to.
    pub jumps: Vec<usize>,
    pub calls: &'a [&'a Call<'a>],
    pub has_escapes: bool,
    /// The `procheader` option.
    pub header: Option<&'a str>,
    /// The `longcomplextype` option.
    pub long_complex_type: Option<&'a str>,
    pub origin: Origin,
    pub end: Origin,
}
