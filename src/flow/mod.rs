//! The statement tree, and its two lowerings: labels and gotos, or blocks.

mod tree;

pub use tree::{CaseValue, Construct, FreshDigits, Label, Node, Section, Statement, Text, Unit};

/// Where a front end sends each complete unit. The unit comes back empty.
pub type Emit<'a> = &'a mut dyn FnMut(&mut Unit);
