//! `ratm4`, whose options, messages and exit status are GNU m4's and not the other commands'.

mod getopt;
mod request;
mod table;

use std::process::ExitCode;
use std::sync::Arc;
use std::{env, io};

use super::depfile::Depfile;
use super::output::{self, Output};
use super::{Console, Stop};
use crate::macros::m4::{self, Writers};
use getopt::Words;
use request::Request;

/// The whole of the command.
pub fn main() -> ExitCode {
    let mut arguments = env::args_os().map(|argument| argument.into_encoded_bytes());
    let program = arguments.next().unwrap_or_else(|| "ratm4".into());
    let console = Console { name: String::from_utf8_lossy(&program).into() };
    let result = match Request::read(program, Words::new(arguments.collect()), &console) {
        Ok(Request { answer: Some(text), .. }) => output::print(&text),
        Ok(request) => expand(request),
        Err(fault) => {
            let name = &console.name;
            console.say(&format!("{name}: {fault}\nTry `{name} --help' for more information."));
            Err(Stop::Status(1))
        }
    };
    console.finish(result)
}

fn expand(request: Request) -> Result<(), Stop> {
    let Request { settings, actions, freeze, depfile, depfile_target, .. } = request;
    if settings.unbuffered {
        ignore_interrupts();
    }
    let mut stdout = Output::open(None)?;
    // As in GNU m4, a frozen file that cannot be written is reported after the run.
    let mut frozen = freeze.map(|path| Output::open(Some(&path)));
    let writers = Writers {
        stdout: stdout.writer(),
        stderr: &mut io::stderr(),
        frozen: match &mut frozen {
            Some(Ok(draft)) => Some(draft.writer()),
            Some(Err(_)) => Some(&mut io::sink()),
            None => None,
        },
    };
    let outcome = m4::run(&settings, &actions, writers);
    if let Some(draft) = frozen.filter(|_| outcome.is_complete) {
        draft?.commit()?;
    }
    if outcome.status != 0 {
        return Err(Stop::Status(outcome.status));
    }
    match depfile.zip(depfile_target) {
        Some((path, target)) => Depfile { path, target }.draft(&outcome.dependencies)?.commit(),
        None => Ok(()),
    }
}

/// Sets a flag that nobody reads. If that cannot be arranged, an interrupt ends the run as usual.
fn ignore_interrupts() {
    let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::default());
}
