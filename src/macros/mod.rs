//! The macro engine.

mod input;
mod table;
pub mod template;
