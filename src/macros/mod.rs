//! The macro engine: one input stack, one table and one set of built-ins, read through several syntaxes.
//!
//! `expander` reads Ratfor, EFL and plain text, and hands its result to a front end through a [`Reader`], or to
//! another process through `pipe`. `m4` reads m4, whose arguments are expanded as they are collected.

pub mod eval;
mod expanded;
mod expander;
mod input;
pub mod m4;
mod names;
mod pipe;
mod reader;
mod strings;
pub mod syntax;
mod table;
pub mod template;

pub use expanded::{Hoist, Placeholder};
pub use expander::{Expander, STANDARD_DEFINITIONS};
pub use pipe::write_expanded;
pub use reader::Reader;
pub use syntax::Syntax;
