//! The commands: their options, their input and output files, and how they end.
//!
//! Nothing else in the library prints. This module is public only so that the mains can call it.

mod check;
mod compiler;
mod depfile;
mod destination;
pub mod efl;
pub mod flexfor;
pub mod m4;
mod manual;
mod options;
mod output;
mod overwrite;
pub mod ratfor;
pub mod ratpp;
mod run;
mod translator;

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fmt};

use clap::{ArgMatches, Command};

use crate::outcome::Outcome;
use crate::source::{Diagnostic, Severity};

/// Why a command ends before its work is done.
#[derive(Debug)]
enum Stop {
    /// Bad input or failed I/O, with the message to give.
    Failed(String),
    /// Options that make no sense together.
    Usage(&'static str),
    /// The messages have been given, and only the status remains.
    Status(u8),
    /// Whoever was reading the output wants no more of it.
    ClosedPipe,
}

impl Stop {
    fn cannot(verb: &str, path: &Path, reason: impl fmt::Display) -> Self {
        Stop::Failed(format!("cannot {verb} `{}`: {reason}", path.display()))
    }

    /// After a failed write to a file, or without one to standard output.
    fn from_writing(path: Option<&Path>, error: io::Error) -> Self {
        match path {
            _ if error.kind() == io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
            Some(path) => Stop::cannot("write", path, error),
            None => Stop::Failed(format!("cannot write to standard output: {error}")),
        }
    }
}

/// Reads the command line and does a command's work, unless only help was wanted.
fn main_of(
    mut command: Command,
    work: impl FnOnce(&ArgMatches, &Console) -> Result<(), Stop>,
) -> ExitCode {
    let console = Console { name: command.get_name().into() };
    let result = match command.try_get_matches_from_mut(env::args_os()) {
        Ok(matches) => match matches.get_one::<String>("generate") {
            Some(kind) => output::print(&manual::generate(command, kind)),
            None => work(&matches, &console),
        },
        Err(usage) if usage.use_stderr() => {
            let _ = usage.print();
            Err(Stop::Status(2))
        }
        Err(help) => help.print().map_err(|error| Stop::from_writing(None, error)),
    };
    console.finish(result)
}

/// A command's standard error.
struct Console {
    name: String,
}

impl Console {
    /// Reports what a run found, and stops if there was an error.
    fn judge(&self, outcome: &Outcome) -> Result<(), Stop> {
        outcome.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
        if outcome.has_errors() { Err(Stop::Status(1)) } else { Ok(()) }
    }

    fn report(&self, diagnostic: &Diagnostic) {
        let text = if wants_colour() { format!("{diagnostic:#}") } else { diagnostic.to_string() };
        match diagnostic.location {
            Some(_) => self.say(&text),
            None => self.say(&format!("{}: {text}", self.name)),
        }
    }

    /// Writes a line in one piece, so that parallel jobs do not mix theirs.
    fn say(&self, line: &str) {
        // If standard error fails, there is nowhere left to say so.
        let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
    }

    fn finish(&self, result: Result<(), Stop>) -> ExitCode {
        let (message, status) = match result {
            Ok(()) | Err(Stop::ClosedPipe) => return ExitCode::SUCCESS,
            Err(Stop::Status(status)) => return ExitCode::from(status),
            Err(Stop::Failed(message)) => (message, 1),
            Err(Stop::Usage(message)) => (message.into(), 2),
        };
        self.report(&Diagnostic::unlocated(Severity::Error, message));
        ExitCode::from(status)
    }
}

fn wants_colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
