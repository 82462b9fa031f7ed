//! `efl`: the translator for EFL, with the flags of the original command.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ArgMatches;
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::options::{self, flag, values};
use super::translator;
use crate::efl::Options;
use crate::{Language, Translator};

const EXAMPLES: &str = "\
Examples:
  efl prog.efl -o prog.f               Translate to Fortran 77
  efl prog.efl -o prog.f90             Translate to modern Fortran
  efl --run prog.efl                   Translate, compile and run
  efl dots=on iformat=i4 prog.efl      Set options, as an `option` statement does";

pub fn main() -> ExitCode {
    let files = "Files to read, in order; `-` or none is standard input; NAME=VALUE sets an option";
    let command = translator::command("efl", "Translate EFL to Fortran", EXAMPLES)
        .mut_args(|arg| match arg.get_id().as_str() {
            "files" => {
                arg.help(files).value_parser(PathBufValueParser::new().try_map(check_setting))
            }
            "keep-comments" => arg.help("Keep comments [default]"),
            _ => arg,
        })
        .arg(flag("no-comments", "Leave out comments").short('#').overrides_with("keep-comments"))
        .arg(flag("no-warnings", "Give no warnings").short('w'))
        .args(options::definition_options());
    translator::main(command, configure)
}

/// The text of an argument that sets an option. A file of that name comes first.
pub(super) fn as_setting(argument: &Path) -> Option<&str> {
    let text = argument.to_str()?;
    let (name, _) = text.split_once('=')?;
    Some(text)
        .filter(|_| name.bytes().all(|byte| byte.is_ascii_alphanumeric()) && !argument.exists())
}

fn check_setting(argument: PathBuf) -> Result<PathBuf, String> {
    as_setting(&argument).map_or(Ok(()), |text| Options::default().set(text))?;
    Ok(argument)
}

fn configure(matches: &ArgMatches) -> Translator {
    let mut efl = Options::default();
    efl.drops_comments = matches.get_flag("no-comments");
    for argument in values::<PathBuf>(matches, "files") {
        // Any fault was found when the arguments were parsed.
        as_setting(&argument).map(|text| efl.set(text));
    }
    Translator { efl, ..Translator::new(Language::Efl) }
}
