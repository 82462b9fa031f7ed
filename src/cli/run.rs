//! `--run`: compiles a translation in a folder of its own, and runs it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, io};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::TempDir;

use super::Stop;
use crate::source::path_from_bytes;
use crate::{Form, LineMarkers, Translator};

const DEFAULT_COMPILER: &str = "gfortran";

/// The best markers that the compiler is known to take.
pub fn line_markers() -> LineMarkers {
    if Compiler::from_environment().is_ok_and(|compiler| compiler.is_gnu()) {
        LineMarkers::Nested
    } else {
        LineMarkers::Plain
    }
}

pub fn compile_and_run(
    fortran: &[u8],
    translator: &Translator,
    arguments: impl Iterator<Item = OsString>,
) -> Result<(), Stop> {
    let compiler = Compiler::from_environment()?;
    let interruption = Interruption::defer();
    let built = build(&compiler, fortran, translator);
    if let Some(signal) = interruption.signal() {
        drop(built);
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        return Err(Stop::Status(1));
    }
    let (folder, program) = built?;
    match launch(folder, &program, arguments) {
        Ok(status) => Err(Stop::Status(exit_code(status))),
        Err(error) => Err(Stop::Failed(format!("cannot run the compiled program: {error}"))),
    }
}

/// Returns the program, and the folder whose end removes it.
fn build(
    compiler: &Compiler,
    fortran: &[u8],
    translator: &Translator,
) -> Result<(TempDir, PathBuf), Stop> {
    let folder = TempDir::with_prefix("ratpp-");
    let folder = folder.map_err(|error| Stop::cannot("write in", &env::temp_dir(), error))?;
    let name = if translator.style.form == Form::F77 { "program.f" } else { "program.f90" };
    let source = folder.path().join(name);
    let program = source.with_extension(env::consts::EXE_EXTENSION);
    fs::write(&source, fortran).map_err(|error| Stop::cannot("write", &source, error))?;

    let mut ours: Vec<OsString> = vec![source.into(), "-o".into(), program.clone().into()];
    // Ratfor programs are often older than the rules that gfortran enforces by default.
    if compiler.is_gnu() && !compiler.has_flag("-std=") {
        ours.push("-std=legacy".into());
    }
    // `.mod` files would go to the working directory. Not every compiler knows the flag that moves them.
    if mentions_module(fortran) && !compiler.has_flag("-J") {
        ours.extend(["-J".into(), folder.path().into()]);
    }
    compiler.run(ours)?;
    Ok((folder, program))
}

fn mentions_module(fortran: &[u8]) -> bool {
    fortran.windows(6).any(|word| word.eq_ignore_ascii_case(b"module"))
}

/// The words of `$FC`: a program, and its flags.
struct Compiler(Vec<OsString>);

impl Compiler {
    fn from_environment() -> Result<Self, Stop> {
        let text = env::var_os("FC").unwrap_or_default();
        if Path::new(&text).is_absolute() && Path::new(&text).is_file() {
            return Ok(Compiler(vec![text]));
        }
        match shlex::bytes::split(text.as_encoded_bytes()) {
            None => Err(Stop::Usage("$FC has a quote that is not closed")),
            Some(words) if words.is_empty() => Ok(Compiler(vec![DEFAULT_COMPILER.into()])),
            Some(words) => {
                Ok(Compiler(words.iter().map(|it| path_from_bytes(it).into()).collect()))
            }
        }
    }

    /// It need not be the first word, as in `ccache gfortran`.
    fn is_gnu(&self) -> bool {
        let mut names = self.0.iter().filter_map(|word| Path::new(word).file_name()?.to_str());
        names.any(|name| name.contains("gfortran") && !name.starts_with('-'))
    }

    fn has_flag(&self, start: &str) -> bool {
        self.0.iter().any(|word| word.as_encoded_bytes().starts_with(start.as_bytes()))
    }

    fn run(&self, ours: Vec<OsString>) -> Result<(), Stop> {
        let name = Path::new(&self.0[0]);
        // The linker takes from a library only what the files before it need.
        let (libraries, flags): (Vec<_>, Vec<_>) =
            self.0[1..].iter().partition(|it| is_library(it));
        let mut command = Command::new(name);
        command.args(flags).args(ours).args(libraries);
        // Standard input and output belong to the program.
        match command.stdin(Stdio::null()).stdout(io::stderr()).status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(Stop::Failed(format!("`{}` failed ({status})", name.display()))),
            Err(error) => Err(Stop::cannot(
                "run",
                name,
                format!("{error}; install it, or set FC to your Fortran compiler"),
            )),
        }
    }
}

fn is_library(word: &OsString) -> bool {
    let word = word.as_encoded_bytes();
    (word.starts_with(b"-l") && word.len() > 2) || word.ends_with(b".a") || word.ends_with(b".so")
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
    let descriptor = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    if !descriptor.exists() {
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
