//! What the parser finds: one clause at a time, with its expressions in postfix order.
//!
//! A clause is a statement, or one piece of a control structure, such as `ELSEIF X > 0 THEN`. Each is compiled before
//! the next is parsed, because definitions decide how later text is read.

use super::modes::{ModeName, Type};
use super::names::Name;
use super::text::Span;
use super::token::Transfer;
use super::variables::VariableId;
use crate::source::Origin;

/// Something, and where it was written.
#[derive(Clone, Copy, Debug)]
pub struct At<T> {
    pub it: T,
    pub origin: Origin,
}

/// One step in the evaluation of an expression, on a stack of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Variable(VariableId),
    /// The span is of the batch's text.
    Constant {
        kind: Type,
        text: Span,
        is_negative: bool,
    },
    Truth(bool),
    /// Applies this many subscripts to the variable beneath them.
    Subscripts(u32),
    /// Applies an operator to this many operands.
    Invoke(Name, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Expression {
    /// Of the clause's terms.
    pub terms: Span,
    pub origin: Origin,
}

#[derive(Debug)]
pub enum Clause {
    Modes(Vec<ModeDefinition>),
    Priorities(Vec<(At<Name>, At<Priority>)>),
    Operators(Vec<OperatorDefinition>),
    Declaration(Vec<Declared>),
    Program,
    Procedure(Heading),
    Entry(Heading),
    EndProc,
    Label(Name),
    If(Expression),
    ElseIf(Expression),
    Else,
    EndIf,
    Case(Expression),
    Or,
    Out,
    OutCase(Expression),
    EndCase,
    While(Expression),
    Do(ControlId),
    End,
    Goto(At<Name>),
    Call(Expression),
    Stop,
    Return,
    Assignment(Expression),
    /// A statement that starts with no keyword, and yet has no assignment operator.
    Invocation(Expression),
    /// Its items are in the parser's workspace.
    Transfer {
        transfer: Transfer,
        unit: Option<Expression>,
    },
}

#[derive(Debug)]
pub struct ModeDefinition {
    pub new: At<ModeName>,
    pub is_equivalence: bool,
    pub old: At<ModeName>,
    pub dimensions: Vec<u32>,
    pub routines: Vec<(Transfer, Name)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Priority {
    Value(u64),
    Like(Name),
}

#[derive(Debug)]
pub struct OperatorDefinition {
    pub name: At<Name>,
    /// For each operand, the modes that it may have.
    pub operands: Vec<Vec<At<ModeName>>>,
    pub result: Option<At<ModeName>>,
    pub template: Option<At<Vec<u8>>>,
}

#[derive(Debug)]
pub struct Declared {
    pub name: At<Name>,
    pub mode: At<ModeName>,
    pub dimensions: Vec<u32>,
}

#[derive(Debug)]
pub struct Heading {
    /// A function has one.
    pub result: Option<At<ModeName>>,
    pub name: At<Name>,
    pub parameters: Vec<At<Name>>,
}

/// Which of the clause's controls. They are too large to be moved about.
#[derive(Clone, Copy, Debug)]
pub struct ControlId(pub u32);

/// What follows `DO`.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    pub index: At<VariableId>,
    pub first: Expression,
    pub is_downward: bool,
    pub last: Option<Expression>,
    pub step: Option<Expression>,
    pub condition: Option<Expression>,
}

/// One step of an I/O statement.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Value(Expression, Option<At<Format>>),
    Move(Movement, Option<Expression>),
    Loop(ControlId),
    EndLoop,
}

#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// `D`, `E`, `F`, `I` or `L`.
    pub letter: u8,
    /// Of the clause's values: as many as are given of the width, the decimal places and the scale factor.
    pub values: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Movement {
    Blank,
    Column,
    Page,
    Skip,
}
