//! FLEX: Fortran with modes and operators of the programmer's own.
//!
//! The compiler makes one pass. `scan` cuts the source at each semicolon, `parse` finds the clauses there, and `lower`
//! checks each against the `scope` and adds it to the statement tree. Every operator, Fortran's own included, is a
//! template: the predefined ones are read from `macros/prelude.flex`, and `recipe` studies each before its first use.

mod cards;
mod constant;
mod definition;
mod intrinsics;
mod lexer;
mod lower;
mod modes;
mod names;
mod operators;
mod parse;
mod recipe;
mod scan;
mod scope;
mod skim;
mod spelling;
mod survey;
mod syntax;
mod text;
mod token;
mod variables;

use crate::flow::Emit;
use crate::fortran::Form;
use crate::source::{Decoding, Input, Sources};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Ignore columns 73 and beyond, even in a file that does not look like a card deck.
    pub cards: bool,
}

/// Translates the inputs, which together are one program.
pub fn translate(inputs: Vec<Input>, options: &Options, form: Form, sources: &Sources, emit: Emit) {
    let prelude = sources.library("prelude.flex");
    let opened = inputs.into_iter().map(|input| sources.open(input, Decoding::Program));
    let files: Vec<_> = std::iter::once(prelude).chain(opened).collect();
    if let Some(files) = files.into_iter().collect::<Option<Vec<_>>>() {
        lower::Compiler::run(&files, options.cards, form, sources, emit);
    }
}
