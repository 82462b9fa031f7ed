//! Runs a command to its end, or stops it if it hangs.

use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{env, fs, iter, thread};

use super::Verdict;

const PATIENCE: Duration = Duration::from_secs(120);

/// What a command left behind.
#[derive(Debug)]
pub struct Finished {
    /// Absent if a signal ended it.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Finished {
    /// The standard output, if the command succeeded.
    pub fn success(self) -> Verdict<Vec<u8>> {
        match self.status {
            Some(0) => Ok(self.stdout),
            status => Err(format!("status {status:?}\n{}{}", self.text(), self.stderr)),
        }
    }

    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.text(), self.stderr);
        self.text()
    }

    /// The standard error of a command that must have exited with `status`.
    #[track_caller]
    pub fn failure(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{}{}", self.text(), self.stderr);
        self.stderr
    }

    /// The standard output, whatever the status.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }
}

/// A program and its arguments, with the commands of this build first on its `PATH`.
pub fn command(words: &[&str]) -> Command {
    let ours = Path::new(env!("CARGO_BIN_EXE_ratfor")).parent().unwrap();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(iter::once(ours.into()).chain(env::split_paths(&others))).unwrap();
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).env("PATH", path).env("LC_ALL", "C").env_remove("FC");
    command
}

/// Runs a command on the given standard input. Files stand in for pipes, which could fill and block.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Finished {
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input.as_ref()).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let child = command.spawn().unwrap_or_else(|error| {
        panic!("cannot run {:?} (scripts/test installs it): {error}", command.get_program())
    });
    let status = wait(child).unwrap_or_else(|| panic!("{command:?} hangs"));
    let stderr = String::from_utf8_lossy(&contents(stderr)).into_owned();
    Finished { status: status.code(), stdout: contents(stdout), stderr }
}

fn wait(mut child: Child) -> Option<ExitStatus> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait().unwrap() {
            return Some(status);
        }
        thread::sleep((start.elapsed() / 8).min(Duration::from_millis(20)));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    None
}

fn contents(mut file: fs::File) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.rewind().unwrap();
    file.read_to_end(&mut bytes).unwrap();
    bytes
}
