//! The Fortran compiler that `--run` calls, and the flags that it needs.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use super::Stop;
use crate::fortran::words;
use crate::source::path_from_bytes;
use crate::{Form, LineMarkers};

const DEFAULT: &str = "gfortran";

/// A whole program, ready to compile.
pub struct Program {
    pub fortran: Vec<u8>,
    pub form: Form,
    /// Where a Fortran `include` would have been sought, had the program been compiled in place.
    pub include_dirs: Vec<PathBuf>,
}

/// The words of `$FC`: a command, and its flags.
pub struct Compiler(Vec<OsString>);

impl Compiler {
    pub fn from_environment() -> Result<Self, Stop> {
        let text = env::var_os("FC").unwrap_or_default();
        if Path::new(&text).is_absolute() && Path::new(&text).is_file() {
            return Ok(Compiler(vec![text]));
        }
        let words = shlex::bytes::split(text.as_encoded_bytes())
            .ok_or(Stop::Usage("$FC has a quote that is not closed"))?;
        let words: Vec<_> = words.iter().map(|word| path_from_bytes(word).into()).collect();
        Ok(Compiler(if words.is_empty() { vec![DEFAULT.into()] } else { words }))
    }

    /// The best markers that it is known to take.
    pub fn line_markers(&self) -> LineMarkers {
        if self.is_gnu() { LineMarkers::Nested } else { LineMarkers::Plain }
    }

    /// Makes an executable, writing only in `folder`.
    pub fn build(&self, program: &Program, folder: &Path) -> Result<PathBuf, Stop> {
        let source = folder.join(if program.form == Form::F77 { "main.f" } else { "main.f90" });
        let executable = source.with_extension(env::consts::EXE_EXTENSION);
        fs::write(&source, &program.fortran).map_err(|it| Stop::cannot("write", &source, it))?;

        let mut ours: Vec<OsString> = vec![source.into(), "-o".into(), executable.clone().into()];
        for dir in program.include_dirs.iter().filter(|dir| dir.is_dir()) {
            ours.extend(["-I".into(), path::absolute(dir).unwrap_or(dir.clone()).into()]);
        }
        // Ratfor programs are often older than the rules that gfortran enforces by default.
        if self.is_gnu() && !self.has_flag("-std=") {
            ours.push("-std=legacy".into());
        }
        // `.mod` files would go to the working directory. Not every compiler knows the flag that moves them.
        let modules = module_files(&program.fortran);
        let mut is_moved = false;
        if !modules.is_empty() && !self.has_flag("-J") {
            is_moved = self.avoid_stale(&modules)?;
            ours.extend(["-J".into(), folder.into()]);
        }
        self.run(ours, is_moved.then_some(folder))?;
        Ok(executable)
    }

    /// It need not be the first word, as in `ccache gfortran`.
    fn is_gnu(&self) -> bool {
        let mut names = self.0.iter().filter_map(|word| Path::new(word).file_name()?.to_str());
        names.any(|name| name.contains(DEFAULT) && !name.starts_with('-'))
    }

    fn has_flag(&self, start: &str) -> bool {
        self.0.iter().any(|word| word.as_encoded_bytes().starts_with(start.as_bytes()))
    }

    /// gfortran reads a `.mod` file in the working directory in preference to the one it has just written, and any
    /// FLEX program compiled there has left some. Says whether to work elsewhere, which a path in `$FC` rules out.
    fn avoid_stale(&self, modules: &[PathBuf]) -> Result<bool, Stop> {
        let Some(stale) = modules.iter().find(|file| file.is_file()) else { return Ok(false) };
        let is_local = |word: &Path| word.is_relative() && word.exists();
        if !self.0.iter().map(Path::new).any(is_local)
            && !self.has_flag("-I")
            && !self.has_flag("-L")
        {
            return Ok(true);
        }
        let reason = "the compiler would take it for the program's own module";
        Err(Stop::Failed(format!("remove `{}`, or run elsewhere: {reason}", stale.display())))
    }

    fn run(&self, ours: Vec<OsString>, elsewhere: Option<&Path>) -> Result<(), Stop> {
        let name = Path::new(&self.0[0]);
        // The linker takes from a library only what the files before it need.
        let (libraries, flags): (Vec<_>, Vec<_>) =
            self.0[1..].iter().partition(|it| is_library(it));
        let mut command = Command::new(name);
        command.args(flags).args(ours).args(libraries);
        if let Some(folder) = elsewhere {
            command.current_dir(folder);
        }
        // Standard input and output belong to the program.
        match command.stdin(Stdio::null()).stdout(io::stderr()).status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(Stop::Failed(format!("`{}` failed ({status})", name.display()))),
            Err(error) => {
                let advice = "install it, or set FC to your Fortran compiler";
                Err(Stop::cannot("run", name, format!("{error}; {advice}")))
            }
        }
    }
}

fn is_library(word: &OsString) -> bool {
    let word = word.as_encoded_bytes();
    (word.starts_with(b"-l") && word.len() > 2) || word.ends_with(b".a") || word.ends_with(b".so")
}

/// The `.mod` files that the lines starting with `module` may make.
fn module_files(fortran: &[u8]) -> Vec<PathBuf> {
    let file_of = |line: &[u8]| {
        let mut words = words(line);
        words.next().filter(|word| word.eq_ignore_ascii_case(b"module"))?;
        Some(path_from_bytes(&words.next()?.to_ascii_lowercase()).with_extension("mod"))
    };
    fortran.split(|&byte| byte == b'\n').filter_map(file_of).collect()
}
