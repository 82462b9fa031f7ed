//! The options of `ratm4`, from which come its parsing, its help, its man page and its completions.

use clap::{Arg, ArgAction, Command, ValueHint};

use crate::cli::{manual, options};
use crate::macros::m4::Limits;

const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (compatible with GNU M4 1.4.19)");

const AFTER_HELP: &str = "\
Debug flags:
  a  arguments      e  expansion     q  quoted           t  trace every macro
  f  file name      l  line number   x  id of the call   c  each stage of a call
  i  input changes  p  path search   V  all of them

Environment:
  M4PATH  more directories to search after those of -I, separated by colons

Examples:
  ratm4 -D VERSION=1.2 page.m4 > page.html
  ratm4 --explain broken.m4
  ratm4 --depfile page.d --depfile-target page.html page.m4 > page.html
  M4=ratm4 autoconf

Exit status:
  0 on success, 1 on failure, 63 for a frozen file of a later version, or what m4exit was given.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    None,
    Required(&'static str),
    /// It must be attached to the option.
    Optional(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Help,
    Version,
    Generate,
    FatalWarnings,
    Interactive,
    PrefixBuiltins,
    Quiet,
    WarnMacroSequence,
    Gnu,
    Traditional,
    Define,
    Undefine,
    Include,
    SyncLines,
    Depfile,
    DepfileTarget,
    Freeze,
    Reload,
    Explain,
    Debug,
    DebugFile,
    /// The old spelling of `DebugFile`, which applies from the start wherever it stands.
    ErrorOutput,
    ArgLength,
    Trace,
    NestingLimit,
    Limit(Limit),
    Ignored,
    /// Accepted with a warning.
    OldInteractive,
    OldDiversions,
    SystemV,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Nesting,
    IncludeDepth,
    ExpansionDepth,
    ExpansionSize,
    ExpansionSteps,
}

impl Limit {
    pub fn field(self, limits: &mut Limits) -> &mut usize {
        match self {
            Limit::Nesting => &mut limits.nesting,
            Limit::IncludeDepth => &mut limits.include_depth,
            Limit::ExpansionDepth => &mut limits.expansion_depth,
            Limit::ExpansionSize => &mut limits.expansion_size,
            Limit::ExpansionSteps => &mut limits.expansion_steps,
        }
    }
}

/// One option. It may lack a letter or a long name; without help it is not shown.
pub struct Spec {
    pub meaning: Meaning,
    pub letter: &'static str,
    pub name: &'static str,
    pub value: Value,
    help: &'static str,
}

const fn spec(
    meaning: Meaning,
    letter: &'static str,
    name: &'static str,
    value: Value,
    help: &'static str,
) -> Spec {
    Spec { meaning, letter, name, value, help }
}

impl Spec {
    /// Whether GNU m4 has it. Our own options never take an abbreviation away from those.
    pub fn is_gnu(&self) -> bool {
        use Meaning::*;
        !matches!(self.meaning, Generate | Depfile | DepfileTarget | Explain | Limit(_))
    }
}

#[rustfmt::skip]
const GROUPS: &[(&str, &[Spec])] = {
    use {Meaning::*, Value::{None, Optional, Required}, self::Limit::*};
    &[
        ("Options", &[
            spec(Help, "", "help", None, "Print help"),
            spec(Version, "", "version", None, "Print the version"),
            spec(Generate, "", "generate", Required("KIND"), "Print the man page, or a shell's completions"),
        ]),
        ("Modes", &[
            spec(FatalWarnings, "E", "fatal-warnings", None, "Fail after a warning; given twice, stop at it"),
            spec(Interactive, "i", "interactive", None, "Write output at once, and ignore interrupts"),
            spec(PrefixBuiltins, "P", "prefix-builtins", None, "Start the name of each built-in with m4_"),
            spec(Quiet, "Q", "quiet", None, "Do not warn of too few or too many arguments"),
            spec(WarnMacroSequence, "", "warn-macro-sequence", Optional("REGEXP"), "Warn of definitions that match REGEXP, or use $10 or ${"),
            spec(Traditional, "G", "traditional", None, "Leave out GNU's extensions"),
            spec(Gnu, "g", "gnu", None, "Undo an earlier -G"),
        ]),
        ("Reading and writing", &[
            spec(Define, "D", "define", Required("NAME[=TEXT]"), "Define a macro as TEXT, or as nothing"),
            spec(Undefine, "U", "undefine", Required("NAME"), "Remove a definition"),
            spec(Include, "I", "include", Required("DIR"), "Seek files in DIR too"),
            spec(SyncLines, "s", "synclines", None, "Write #line directives"),
            spec(Depfile, "", "depfile", Required("FILE"), "Write the files that were read to FILE, as Make rules"),
            spec(DepfileTarget, "", "depfile-target", Required("NAME"), "The target of those rules"),
        ]),
        ("Frozen files", &[
            spec(Freeze, "F", "freeze-state", Required("FILE"), "Save the definitions and diversions in FILE at the end"),
            spec(Reload, "R", "reload-state", Required("FILE"), "Start from what FILE has saved"),
        ]),
        ("Debugging", &[
            spec(Explain, "", "explain", None, "Show each message with its line and the calls that led there"),
            spec(Trace, "t", "trace", Required("NAME"), "Trace the calls of a macro"),
            spec(Debug, "d", "debug", Optional("FLAGS"), "Choose what traces show; aeq if no flags are given"),
            spec(DebugFile, "", "debugfile", Optional("FILE"), "Append traces to FILE; to nothing if it is empty"),
            spec(ArgLength, "l", "arglength", Required("N"), "Cut the texts in traces short after N bytes"),
        ]),
        ("Limits", &[
            spec(NestingLimit, "L", "nesting-limit", Required("N"), "Stop as GNU m4 does if calls nest deeper than N"),
            spec(Limit(Nesting), "", "max-nesting", Required("N"), "Calls collecting arguments at once"),
            spec(Limit(IncludeDepth), "", "max-include-depth", Required("N"), "Depth of includes"),
            spec(Limit(ExpansionDepth), "", "max-expansion-depth", Required("N"), "Expansions partly read at once"),
            spec(Limit(ExpansionSize), "", "max-expansion-size", Required("N"), "Bytes of pending text"),
            spec(Limit(ExpansionSteps), "", "max-expansion-steps", Required("N"), "Steps that one call in a file leads to"),
        ]),
        ("Accepted for old scripts", &[
            spec(Quiet, "", "silent", None, ""),
            spec(ErrorOutput, "o", "error-output", Required("FILE"), ""),
            spec(Ignored, "H", "hashsize", Required("N"), ""),
            spec(OldInteractive, "e", "", None, ""),
            spec(OldDiversions, "N", "diversions", Required("N"), ""),
            spec(SystemV, "B", "", Required("N"), ""),
            spec(SystemV, "S", "", Required("N"), ""),
            spec(SystemV, "T", "", Required("N"), ""),
        ]),
    ]
};

pub fn specs() -> impl Iterator<Item = &'static Spec> {
    GROUPS.iter().flat_map(|(_, specs)| *specs)
}

/// The options as clap describes them. It does not parse them: GNU's rules differ from its own.
pub fn command() -> Command {
    let files =
        options::path("files", "FILE", "Files to read, in order; `-` or none is standard input");
    let shown = GROUPS.iter().flat_map(|&(heading, specs)| {
        let documented = specs.iter().filter(|spec| !spec.help.is_empty());
        documented.map(move |spec| {
            describe(spec).help_heading(Some(heading).filter(|&it| it != "Options"))
        })
    });
    Command::new("ratm4")
        .version(VERSION)
        .about("Expand m4 macros, as GNU m4 does")
        .after_help(AFTER_HELP)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(files.action(ArgAction::Append))
        .args(shown)
}

fn describe(&Spec { meaning, letter, name, value, help }: &Spec) -> Arg {
    let option = match (meaning, value) {
        (Meaning::Generate, _) => manual::option(),
        (Meaning::Limit(limit), _) => {
            options::limit_option(name, help, *limit.field(&mut Limits::default()))
        }
        (_, Value::None) => options::flag(name, help),
        (_, Value::Required(what)) => options::option(name, what, help),
        (_, Value::Optional(what)) => {
            options::option(name, what, help).num_args(0..=1).require_equals(true)
        }
    };
    match value {
        Value::Required("FILE") | Value::Optional("FILE") => option.value_hint(ValueHint::FilePath),
        Value::Required("DIR") => option.value_hint(ValueHint::DirPath),
        _ => option,
    }
    .short(letter.chars().next())
}
