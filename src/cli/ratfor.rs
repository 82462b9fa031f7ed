//! `ratfor`: the translator for Ratfor's dialects, with the flags of Debian's command of that name.

use std::process::ExitCode;

use clap::builder::NonEmptyStringValueParser;
use clap::{ArgMatches, value_parser};

use super::options::{self, one_of, option};
use super::translator;
use crate::flow::Label;
use crate::{Dialect, Language, Translator};

const DIALECTS: &[(&str, Dialect)] =
    &[("ratfor77", Dialect::Ratfor77), ("bell", Dialect::Bell), ("swt", Dialect::Swt)];

const EXAMPLES: &str = "\
Examples:
  ratfor prog.r -o prog.f              Translate to Fortran 77
  ratfor prog.r -o prog.f90            Convert to modern Fortran, comments and all
  ratfor --run prog.r -- one two       Translate, compile and run
  ratfor --check prog.r -o prog.f      Ask whether prog.f is up to date
  ratfor --line-markers --depfile prog.d prog.r -o prog.f
                                       Be a step in a build";

pub fn main() -> ExitCode {
    // Setting up the options takes longer than translating a small file.
    let plain = Translator::new(Language::Ratfor(Dialect::default()));
    translator::main_without_options("ratfor", &plain).unwrap_or_else(main_with_options)
}

fn main_with_options() -> ExitCode {
    let dialect = option("dialect", "DIALECT", "Which Ratfor this is")
        .value_parser(one_of(DIALECTS))
        .default_value(DIALECTS[0].0);
    let first_label = option("first-label", "N", "Make up labels from N on [default: 23000]")
        .short('l')
        .value_parser(value_parser!(u32).range(1..=i64::from(Label::MAX)));
    let string_type =
        option("string-type", "TYPE", "The type of the arrays that `string` declares")
            .short('s')
            .value_parser(NonEmptyStringValueParser::new());
    let command = translator::command("ratfor", "Translate Ratfor to Fortran", EXAMPLES)
        .args([dialect, first_label, string_type])
        .args(options::definition_options())
        .args(options::swt_options());
    translator::main(command, configure)
}

fn configure(matches: &ArgMatches) -> Translator {
    let dialect = *matches.get_one("dialect").expect("it has a default");
    let plain = Translator::new(Language::Ratfor(dialect));
    Translator {
        first_label: matches.get_one("first-label").copied().unwrap_or(plain.first_label),
        string_type: matches.get_one("string-type").cloned(),
        is_for_prime: matches.get_flag("prime"),
        ..plain
    }
}
