//! A macro engine that feeds a control-flow rewriter: Ratfor, EFL and FLEX in, Fortran out.

mod flow;
mod fortran;
mod macros;
mod source;
