//! Where a command's text goes: `-o`, `--check` and `--depfile`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches};

use super::depfile::{self, Depfile};
use super::options::{flag, path};
use super::output::{Output, is_stdout};
use super::overwrite::{protect_dependencies, protect_inputs};
use super::{Console, Stop, check};
use crate::outcome::Outcome;
use crate::source::Input;

pub fn options() -> [Arg; 4] {
    let [depfile, depfile_target] = depfile::options();
    let output = path("output", "FILE", "Write to FILE, whole or not at all").long("output");
    let check = flag("check", "Write nothing; exit 1 with a diff if the -o file is out of date");
    [output.short('o'), check, depfile, depfile_target].map(|it| it.help_heading("Writing"))
}

pub enum Destination<'a> {
    /// A file, or without one standard output.
    Write {
        file: Option<&'a Path>,
        depfile: Option<Depfile>,
    },
    Check(&'a Path),
}

impl<'a> Destination<'a> {
    pub fn requested(matches: &'a ArgMatches) -> Result<Self, Stop> {
        let file = matches.get_one::<PathBuf>("output").map(PathBuf::as_path);
        let file = file.filter(|file| !is_stdout(file));
        if matches.get_flag("check") {
            return file.map(Destination::Check).ok_or(Stop::Usage("--check needs -o FILE"));
        }
        Ok(Destination::Write { file, depfile: Depfile::requested(matches, file)? })
    }

    pub fn file(&self) -> Option<&'a Path> {
        match *self {
            Destination::Write { file, .. } => file,
            Destination::Check(file) => Some(file),
        }
    }

    /// Has `produce` write the text for `inputs`, reports what it found, and keeps the text if all is well.
    pub fn fill(
        &self,
        inputs: Vec<Input>,
        console: &Console,
        produce: impl FnOnce(Vec<Input>, &mut (dyn Write + Send)) -> Outcome,
    ) -> Result<(), Stop> {
        match self {
            Destination::Check(file) => {
                let mut text = Vec::new();
                console.judge(&produce(inputs, &mut text))?;
                check::compare(file, &text)
            }
            Destination::Write { file, depfile } => {
                let written = file.iter().copied().chain(depfile.iter().map(|it| &*it.path));
                written.into_iter().try_for_each(|path| protect_inputs(path, &inputs))?;
                let mut output = Output::open(*file)?;
                let outcome = produce(inputs, output.writer());
                console.judge(&outcome)?;
                output.complete(outcome.written)?;
                if let Some(file) = file {
                    protect_dependencies(file, &outcome.dependencies)?;
                }
                // The rules go first: should the output then fail, it stays out of date, and is tried again.
                if let Some(depfile) = depfile {
                    commit_rules(depfile.draft(&outcome.dependencies)?, &output)?;
                }
                output.commit()
            }
        }
    }
}

fn commit_rules(rules: Output, output: &Output) -> Result<(), Stop> {
    if rules.target().is_some_and(|target| Some(target) == output.target()) {
        return Err(Stop::Usage("-o and --depfile name the same file"));
    }
    rules.commit()
}
