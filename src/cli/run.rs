//! `--run`: compiles a translation in a folder of its own, and runs it.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, io};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::TempDir;

use super::Stop;
use super::compiler::{Compiler, Program};

pub fn compile_and_run(
    compiler: &Compiler,
    program: &Program,
    arguments: impl Iterator<Item = OsString>,
) -> Result<(), Stop> {
    let interruption = Interruption::defer();
    let folder = TempDir::with_prefix("ratpp-")
        .map_err(|error| Stop::cannot("write in", &env::temp_dir(), error))?;
    let built = compiler.build(program, folder.path());
    if let Some(signal) = interruption.signal() {
        drop(folder);
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        return Err(Stop::Status(1));
    }
    match launch(folder, &built?, arguments) {
        Ok(status) => Err(Stop::Status(exit_code(status))),
        Err(error) => Err(Stop::Failed(format!("cannot run the compiled program: {error}"))),
    }
}

/// Becomes the program, with its folder already gone: nothing is left however it ends, and signals
/// meant for it reach it.
#[cfg(target_os = "linux")]
fn launch(
    folder: TempDir,
    program: &Path,
    arguments: impl Iterator<Item = OsString>,
) -> io::Result<ExitStatus> {
    use std::os::{fd::AsRawFd, unix::process::CommandExt};

    use rustix::fs::{Mode, OFlags, open};

    let file = open(program, OFlags::RDONLY, Mode::empty())?;
    let descriptor = format!("/proc/self/fd/{}", file.as_raw_fd());
    if !Path::new(&descriptor).exists() {
        return Command::new(program).args(arguments).status();
    }
    drop(folder);
    Err(Command::new(descriptor).arg0("program").args(arguments).exec())
}

#[cfg(not(target_os = "linux"))]
fn launch(
    _folder: TempDir,
    program: &Path,
    arguments: impl Iterator<Item = OsString>,
) -> io::Result<ExitStatus> {
    Command::new(program).args(arguments).status()
}

/// The status as a shell would give it.
fn exit_code(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(1)
}

/// Holds back Ctrl-C, which ends the compiler, until our files have been removed.
struct Interruption(Arc<AtomicUsize>);

impl Interruption {
    fn defer() -> Self {
        let caught = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            // Without the handler, the worst is a folder left in the temporary directory.
            let _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
        }
        Interruption(caught)
    }

    fn signal(&self) -> Option<i32> {
        Some(self.0.load(Ordering::SeqCst) as i32).filter(|&signal| signal != 0)
    }
}
