//! The statement tree, and its two lowerings: labels and gotos, or blocks.
//!
//! A complete unit is first given the labels and names that it lacks (`fresh`), then surveyed (`plan`), then written
//! in one walk (`walk`), which hands each construct to `blocks` or to `labels`.

mod blocks;
mod emitter;
mod fresh;
mod labels;
mod plan;
mod rearrange;
mod relay;
mod switch;
mod tree;
mod walk;

pub use rearrange::Insertions;
pub use relay::write_units;
pub use tree::{CaseValue, Construct, FreshDigits, Label, Node, Section, Statement, Text, Unit};

/// Where a front end sends each complete unit. The unit comes back empty.
pub type Emit<'a> = &'a mut dyn FnMut(&mut Unit);
