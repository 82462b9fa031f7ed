//! The options that say what to read, and the makings of all the others.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::manual;
use crate::reading::{Definition, Reading};
use crate::source::{Input, Limits, path_from_bytes};

const READING: &str = "Reading";
const LIMITS: &str = "Limits";

/// A command with the options that all have. `after_help` holds its examples.
pub fn command(name: &'static str, about: &'static str, after_help: &'static str) -> Command {
    let files = path("files", "FILE", "Files to read, in order; `-` or none is standard input");
    let include_dir = path("include-dir", "DIR", "Seek includes in DIR too").long("include-dir");
    Command::new(name)
        .version(env!("CARGO_PKG_VERSION"))
        .about(about)
        .after_help(after_help)
        .args_override_self(true)
        .arg(files.action(ArgAction::Append))
        .arg(manual::option())
        .arg(
            include_dir
                .short('I')
                .value_hint(ValueHint::DirPath)
                .action(ArgAction::Append)
                .help_heading(READING),
        )
}

/// `-D` and `-U`.
pub fn definition_options() -> [Arg; 2] {
    let define = option("define", "NAME[=TEXT]", "Define a macro as TEXT, or as 1")
        .short('D')
        .value_parser(OsStringValueParser::new().try_map(parse_define));
    let undefine = option("undefine", "NAME", "Remove an earlier or built-in definition")
        .short('U')
        .value_parser(OsStringValueParser::new().try_map(parse_undefine));
    [define, undefine].map(|option| option.action(ArgAction::Append).help_heading(READING))
}

/// The options for Georgia Tech Ratfor.
pub fn swt_options() -> [Arg; 3] {
    let named_path = option("path", "NAME=DIR", "Make =NAME= stand for DIR in included paths")
        .value_parser(OsStringValueParser::new().try_map(parse_named_path))
        .action(ArgAction::Append);
    let definitions = path("definitions", "FILE", "Read FILE in place of the standard definitions");
    let prime =
        flag("prime", "Add 128 to characters and write `stop` as `call swt`, as on the Prime");
    [named_path, definitions.long("definitions"), prime]
        .map(|it| it.help_heading("Georgia Tech Ratfor"))
}

/// Whether any of [`swt_options`] is given.
pub fn has_swt_options(matches: &ArgMatches) -> bool {
    values::<(String, PathBuf)>(matches, "path").next().is_some()
        || values::<PathBuf>(matches, "definitions").next().is_some()
        || values(matches, "prime").any(|is_set: bool| is_set)
}

/// Each limit's option, the meaning of its value, and its field.
type LimitOption = (&'static str, &'static str, fn(&mut Limits) -> &mut usize);
const LIMIT_OPTIONS: [LimitOption; 4] = [
    ("max-nesting", "Depth of statements and parentheses", |it| &mut it.nesting),
    ("max-include-depth", "Depth of includes", |it| &mut it.include_depth),
    ("max-expansion-depth", "Macro calls in progress at once", |it| &mut it.expansion_depth),
    ("max-expansion-size", "Bytes from one macro call", |it| &mut it.expansion_size),
];

pub fn limit_options() -> [Arg; 4] {
    LIMIT_OPTIONS
        .map(|(name, meaning, field)| limit_option(name, meaning, *field(&mut Limits::default())))
}

pub fn limit_option(name: &'static str, meaning: &str, default: usize) -> Arg {
    let help = match default.trailing_zeros() {
        20.. => format!("{meaning} [default: {}M]", default >> 20),
        _ => format!("{meaning} [default: {default}]"),
    };
    option(name, "N", "").help(help).value_parser(parse_count).help_heading(LIMITS)
}

pub fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

pub fn option(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value_name).help(help)
}

/// An argument that names a file. It is positional until it is given a name.
pub fn path(id: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(id)
        .value_name(value_name)
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::FilePath)
        .help(help)
}

/// Parses one of some words into the value that stands beside it.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(word, _)| *word)).try_map(move |given| {
        choices.iter().find(|(word, _)| *word == given).map(|(_, value)| *value).ok_or("unknown")
    })
}

/// All the values of an option. A command without that option has none.
pub fn values<T: Clone + Send + Sync + 'static>(
    matches: &ArgMatches,
    id: &str,
) -> impl Iterator<Item = T> {
    matches.try_get_many(id).ok().flatten().into_iter().flatten().cloned()
}

pub fn inputs(files: impl Iterator<Item = PathBuf>) -> Vec<Input> {
    let input = |file: PathBuf| if file == *"-" { Input::Stdin } else { Input::File(file) };
    let inputs: Vec<_> = files.map(input).collect();
    if inputs.is_empty() { vec![Input::Stdin] } else { inputs }
}

pub fn reading(matches: &ArgMatches) -> Reading {
    let mut limits = Limits::default();
    for (name, _, field) in LIMIT_OPTIONS {
        if let Some(&given) = matches.get_one(name) {
            *field(&mut limits) = given;
        }
    }
    let include_dirs = values(matches, "include-dir").collect();
    let drops_warnings = values(matches, "no-warnings").any(|is_set: bool| is_set);
    Reading {
        definitions: definitions(matches),
        include_dirs,
        paths: values(matches, "path").collect(),
        standard_definitions: values(matches, "definitions").next(),
        limits,
        drops_warnings,
    }
}

/// Each `-D` and `-U`, in the order of the command line.
fn definitions(matches: &ArgMatches) -> Vec<Definition> {
    let mut placed = Vec::new();
    for id in ["define", "undefine"] {
        if matches.try_contains_id(id).unwrap_or(false) {
            placed.extend(matches.indices_of(id).into_iter().flatten().zip(values(matches, id)));
        }
    }
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|(_, definition)| definition).collect()
}

fn parse_define(argument: OsString) -> Result<Definition, &'static str> {
    let mut parts = argument.as_encoded_bytes().splitn(2, |&byte| byte == b'=');
    let name = macro_name(parts.next().unwrap_or_default())?;
    Ok(Definition { name, text: Some(parts.next().unwrap_or(b"1").to_vec()) })
}

fn parse_undefine(argument: OsString) -> Result<Definition, &'static str> {
    Ok(Definition { name: macro_name(argument.as_encoded_bytes())?, text: None })
}

fn parse_named_path(argument: OsString) -> Result<(String, PathBuf), &'static str> {
    let bytes = argument.as_encoded_bytes();
    let equals = memchr::memchr(b'=', bytes).filter(|&equals| equals > 0);
    let (name, directory) = bytes.split_at(equals.ok_or("it must be NAME=DIR")?);
    Ok((String::from_utf8_lossy(name).into_owned(), path_from_bytes(&directory[1..])))
}

/// Refuses what is a name in no syntax. The macro engine judges the rest.
fn macro_name(name: &[u8]) -> Result<Vec<u8>, &'static str> {
    match name.first() {
        None | Some(b'0'..=b'9' | b'-' | b'(' | b' ') => Err("it must start with a macro's name"),
        Some(_) => Ok(name.to_vec()),
    }
}

pub fn parse_count(text: &str) -> Result<usize, &'static str> {
    let scaled = [(['k', 'K'], 10), (['m', 'M'], 20), (['g', 'G'], 30)]
        .into_iter()
        .find_map(|(suffix, shift)| Some((text.strip_suffix(suffix)?, shift)));
    let (digits, shift) = scaled.unwrap_or((text, 0));
    let count = digits.parse::<usize>().ok().and_then(|count| count.checked_mul(1 << shift));
    count
        .filter(|&count| count > 0)
        .ok_or("it must be a number above 0, which K, M or G may follow")
}
