//! `ratm4`, by itself and beside GNU m4.

#[path = "../support/mod.rs"]
pub mod support;

mod differential;
mod frozen;
mod generate;
