//! `ratpp`: the macro pass alone.

use std::process::ExitCode;

use clap::ArgMatches;

use super::destination::{self, Destination};
use super::options::{self, flag, one_of, option};
use super::{Console, Stop, main_of};
use crate::macros::{Syntax, write_expanded};

const SYNTAXES: &[(&str, Syntax)] = &[
    ("ratfor", Syntax::Ratfor),
    ("swt", Syntax::Swt),
    ("efl", Syntax::Efl),
    ("text", Syntax::Text),
];

const EXAMPLES: &str = "\
Examples:
  ratpp prog.r | ratfor                  Expand, then translate
  ratpp -P -D N=100 prog.r               See what the macros make of a file
  ratpp --trace -o /dev/null prog.r      Watch each expansion
  ratpp --syntax text page.in -o page    Expand macros in any text";

pub fn main() -> ExitCode {
    let syntax = option("syntax", "SYNTAX", "What names, strings and comments look like");
    let plain = flag("no-origins", "Leave out the `#` lines that say where text came from");
    let command = options::command("ratpp", "Expand macros in Ratfor, EFL or any text", EXAMPLES)
        .arg(syntax.value_parser(one_of(SYNTAXES)).default_value(SYNTAXES[0].0))
        .arg(plain.short('P'))
        .arg(flag("trace", "Show each expansion, with its place, on standard error"))
        .args(options::definition_options())
        .args(options::swt_options())
        .args(destination::options())
        .args(options::limit_options());
    main_of(command, expand)
}

fn expand(matches: &ArgMatches, console: &Console) -> Result<(), Stop> {
    let syntax = *matches.get_one("syntax").expect("it has a default");
    if syntax != Syntax::Swt && options::has_swt_options(matches) {
        return Err(Stop::Usage("--path, --definitions and --prime need --syntax swt"));
    }
    let reading = options::reading(matches);
    let inputs = options::inputs(options::values(matches, "files"));
    Destination::requested(matches)?.fill(inputs, console, |inputs, out| {
        reading.run(|sources| {
            let mut trace = |line: &str| console.say(line);
            let mut expander = reading.expander(syntax, inputs, sources);
            if matches.get_flag("trace") {
                expander.trace_to(&mut trace);
            }
            write_expanded(expander, !matches.get_flag("no-origins"), out)
        })
    })
}
