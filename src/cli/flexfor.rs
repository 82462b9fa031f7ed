//! `flexfor`: the translator for FLEX.

use std::process::ExitCode;

use super::options::flag;
use super::translator;
use crate::{Language, Translator};

const EXAMPLES: &str = "\
Examples:
  flexfor --run prog.flex              Translate, compile and run
  flexfor --with-stdlib prog.flex -o prog.f90
                                       Translate, with the routines that its I/O needs
  flexfor definitions.flex prog.flex   Read two files as one program
  flexfor --cards deck.flex            Ignore columns 73 and beyond";

pub fn main() -> ExitCode {
    let cards = flag("cards", "Ignore columns 73 and beyond, even without sequence numbers there");
    let command = translator::command("flexfor", "Translate FLEX to Fortran", EXAMPLES).arg(cards);
    translator::main(command, |matches| Translator {
        cards: matches.get_flag("cards"),
        ..Translator::new(Language::Flex)
    })
}
