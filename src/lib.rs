//! A macro engine that feeds a control-flow rewriter: Ratfor, EFL and FLEX in, Fortran out.

#[doc(hidden)]
pub mod cli;
mod flow;
mod fortran;
mod macros;
mod outcome;
mod ratfor;
mod reading;
mod source;
