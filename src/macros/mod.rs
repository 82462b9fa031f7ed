//! The macro engine.

mod eval;
mod input;
mod strings;
mod table;
pub mod template;
