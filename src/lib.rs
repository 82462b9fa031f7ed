//! A macro engine that feeds a control-flow rewriter: Ratfor, EFL and FLEX in, Fortran out.
//!
//! A [`Translator`] holds the options, and translates a file or a string. It never prints and never
//! exits, so a `build.rs` can call it:
//!
//! ```
//! use std::{env, error::Error, fs, path::Path};
//!
//! use ratpp::{Dialect, Form, Language, Translator};
//!
//! fn main() -> Result<(), Box<dyn Error>> {
//! #   let folder = tempfile::tempdir()?;
//! #   env::set_current_dir(&folder)?;
//! #   unsafe { env::set_var("OUT_DIR", folder.path()) };
//! #   fs::create_dir("src")?;
//! #   fs::write("src/solver.r", "subroutine solve(n)\nwhile (n > LIMIT) n = n / 2\nend\n")?;
//!     let translation = Translator::new(Language::Ratfor(Dialect::Ratfor77))
//!         .form(Form::F90)
//!         .define("LIMIT", "100")
//!         .translate_file("src/solver.r")?;
//!     for file in &translation.dependencies {
//!         println!("cargo::rerun-if-changed={}", file.display());
//!     }
//!     for warning in &translation.diagnostics {
//!         warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
//!     }
//!     fs::write(Path::new(&env::var("OUT_DIR")?).join("solver.f90"), &translation.text)?;
//! #   assert!(fs::read_to_string("solver.f90")?.contains("do while (n > 100)"));
//! #   assert_eq!(translation.dependencies, [Path::new("src/solver.r")]);
//!     Ok(())
//! }
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
mod efl;
mod flex;
mod flow;
mod fortran;
#[cfg(fuzzing)]
#[path = "../fuzz/checks/mod.rs"]
pub mod fuzzing;
mod link;
mod macros;
mod outcome;
mod ratfor;
mod reading;
mod source;

pub use fortran::{Form, LineMarkers};
pub use outcome::{Error, Translation};
pub use ratfor::Dialect;
pub use source::{Diagnostic, Limits, Location, Severity};

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{panic, thread};

use flow::{Emit, Emitter};
use fortran::Style;
use link::Linker;
use macros::{Reader, Syntax};
use outcome::Outcome;
use reading::{Definition, Reading};
use source::{Input, Sources};

/// The first label that a translation makes up, unless another is asked for.
const FIRST_LABEL: u32 = 23_000;
const FIRST_SWT_LABEL: u32 = 10_000;
/// The stack that a recursive parser may use for each level of nesting, and what it needs besides.
const STACK_PER_LEVEL: usize = 16 << 10;
const STACK_BASE: usize = 1 << 20;

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Ratfor, in one of its dialects.
    Ratfor(Dialect),
    /// EFL, the Extended Fortran Language.
    Efl,
    /// FLEX, which has operators of its own in place of macros.
    Flex,
}

impl Language {
    /// Whether its front end needs a stack as deep as the limit on nesting.
    fn recurses(self) -> bool {
        !matches!(self, Language::Ratfor(_))
    }
}

/// Translates one language to Fortran. Each method but the last two sets an option of the commands.
#[derive(Clone, Debug)]
#[must_use]
pub struct Translator {
    language: Language,
    /// Chosen once, so that a command holds only its own language, and starts sooner.
    front_end: fn(&Translator, Vec<Input>, &Sources, Emit),
    reading: Reading,
    string_type: Option<String>,
    is_for_prime: bool,
    efl: efl::Options,
    cards: bool,
    style: Style,
    first_label: u32,
    with_stdlib: bool,
}

impl Translator {
    /// A translator that writes fixed form, without line markers or library routines.
    #[inline(always)]
    pub fn new(language: Language) -> Self {
        let is_swt = language == Language::Ratfor(Dialect::Swt);
        Translator {
            language,
            front_end: match language {
                Language::Ratfor(_) => Self::read_ratfor,
                Language::Efl => Self::read_efl,
                Language::Flex => Self::read_flex,
            },
            reading: Reading::default(),
            string_type: None,
            is_for_prime: false,
            cards: false,
            efl: efl::Options::default(),
            style: Style {
                form: Form::F77,
                keep_comments: language == Language::Efl,
                line_markers: LineMarkers::Off,
            },
            first_label: if is_swt { FIRST_SWT_LABEL } else { FIRST_LABEL },
            with_stdlib: false,
        }
    }

    /// Chooses the kind of Fortran, as `--emit` does.
    pub fn form(mut self, form: Form) -> Self {
        self.style.form = form;
        self
    }

    /// Makes the compiler and the debugger name the source, as `--line-markers` does.
    pub fn line_markers(mut self, line_markers: LineMarkers) -> Self {
        self.style.line_markers = line_markers;
        self
    }

    /// Defines a macro, as `-D` does.
    pub fn define(mut self, name: impl Into<Vec<u8>>, text: impl Into<Vec<u8>>) -> Self {
        self.reading.definitions.push(Definition { name: name.into(), text: Some(text.into()) });
        self
    }

    /// Adds a directory in which includes are sought, as `-I` does.
    pub fn include_dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.reading.include_dirs.push(dir.into());
        self
    }

    /// Makes `=name=` stand for a directory in Georgia Tech Ratfor's includes, as `--path` does.
    pub fn named_path(mut self, name: impl Into<String>, dir: impl Into<PathBuf>) -> Self {
        self.reading.paths.push((name.into(), dir.into()));
        self
    }

    /// Replaces Georgia Tech Ratfor's standard definitions with a file's, as `--definitions` does.
    pub fn standard_definitions(mut self, file: impl Into<PathBuf>) -> Self {
        self.reading.standard_definitions = Some(file.into());
        self
    }

    /// Gives Georgia Tech Ratfor the conventions of the Prime, as `--prime` does.
    pub fn prime(mut self, is_for_prime: bool) -> Self {
        self.is_for_prime = is_for_prime;
        self
    }

    /// Replaces the guards against runaway input, as the `--max-` options do.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.reading.limits = limits;
        self
    }

    /// Appends the library routines that the program uses and does not define, as `--with-stdlib` does.
    pub fn with_stdlib(mut self, with_stdlib: bool) -> Self {
        self.with_stdlib = with_stdlib;
        self
    }

    /// Translates a file.
    ///
    /// # Errors
    /// If the file or one that it includes cannot be read, or is not a valid program.
    pub fn translate_file(&self, path: impl AsRef<Path>) -> Result<Translation, Error> {
        self.translate(Input::File(path.as_ref().into()))
    }

    /// Translates text as though it were the file `name`, which messages and line markers show.
    ///
    /// # Errors
    /// If the text is not a valid program, or a file that it includes cannot be read.
    ///
    /// ```
    /// use ratpp::{Dialect, Language, Translator};
    ///
    /// let translator = Translator::new(Language::Ratfor(Dialect::Ratfor77));
    /// let error = translator.translate_str("loose.r", "x = 1\nbreak\nend\n").unwrap_err();
    /// assert!(error.to_string().starts_with("loose.r:2:1: error: "));
    /// ```
    pub fn translate_str(&self, name: impl AsRef<Path>, text: &str) -> Result<Translation, Error> {
        self.translate(Input::Text { name: name.as_ref().into(), text: text.into() })
    }

    fn translate(&self, input: Input) -> Result<Translation, Error> {
        let mut text = Vec::new();
        self.write(vec![input], &mut text).into_translation(text)
    }

    /// Writes the Fortran for `inputs`, a unit at a time.
    fn write(&self, inputs: Vec<Input>, out: &mut (dyn Write + Send)) -> Outcome {
        let work = || self.reading.run(|sources| self.write_program(inputs, sources, out));
        if self.language.recurses() { with_stack_for(self.reading.limits, work) } else { work() }
    }

    fn write_program(
        &self,
        inputs: Vec<Input>,
        sources: &Sources,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut linker = self.with_stdlib.then(|| self.linker());
        let mut emitter = Emitter::new(self.style, self.first_label, sources, out);
        self.read_units(inputs, sources, &mut |unit| {
            if let Some(linker) = &mut linker {
                linker.scan(unit);
            }
            emitter.emit(unit);
        });
        if let Some(linker) = linker.as_ref().filter(|_| !sources.has_errors()) {
            linker.check_end(sources);
        }
        emitter.finish()?;
        match linker {
            Some(linker) if !sources.has_errors() => linker.write_needed(self.style, out),
            _ => Ok(()),
        }
    }

    fn read_units(&self, inputs: Vec<Input>, sources: &Sources, emit: Emit) {
        (self.front_end)(self, inputs, sources, emit);
    }

    fn read_ratfor(&self, inputs: Vec<Input>, sources: &Sources, emit: Emit) {
        let Language::Ratfor(dialect) = self.language else { unreachable!("chosen by `new`") };
        let syntax = if dialect == Dialect::Swt { Syntax::Swt } else { Syntax::Ratfor };
        let reader = Reader::new(self.reading.expander(syntax, inputs, sources));
        let options = ratfor::Options {
            dialect,
            string_type: self.string_type.clone(),
            is_for_prime: self.is_for_prime,
            has_library: self.with_stdlib,
        };
        ratfor::translate(reader, &options, self.style.form, sources, emit);
    }

    fn read_efl(&self, inputs: Vec<Input>, sources: &Sources, emit: Emit) {
        let reader = Reader::new(self.reading.expander(Syntax::Efl, inputs, sources));
        efl::translate(reader, &self.efl, self.style.form, sources, emit);
    }

    fn read_flex(&self, inputs: Vec<Input>, sources: &Sources, emit: Emit) {
        let options = flex::Options { cards: self.cards };
        flex::translate(inputs, &options, self.style.form, sources, emit);
    }

    /// The library is Ratfor whatever the program is, and none of the program's macros reach it.
    fn linker(&self) -> Linker {
        let plain = Translator::new(Language::Ratfor(Dialect::Ratfor77)).form(self.style.form);
        let plain = match self.language {
            Language::Ratfor(Dialect::Bell) => plain.define("HOLLERITH", "1"),
            Language::Ratfor(Dialect::Swt) if self.is_for_prime => {
                plain.define("SWT", "1").define("PRIME", "1")
            }
            Language::Ratfor(Dialect::Swt) => plain.define("SWT", "1"),
            _ => plain,
        };
        Linker::new(self.language == Language::Flex, |inputs, sources, emit| {
            plain.read_units(inputs, sources, emit)
        })
    }
}

/// Does the work on a thread whose stack is deep enough for the limit on nesting.
fn with_stack_for(limits: Limits, work: impl FnOnce() -> Outcome + Send) -> Outcome {
    let size = limits.nesting.saturating_mul(STACK_PER_LEVEL).saturating_add(STACK_BASE);
    let builder = thread::Builder::new().stack_size(size.min(isize::MAX as usize));
    thread::scope(|scope| match builder.spawn_scoped(scope, work) {
        Ok(thread) => thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
        Err(error) => Outcome::failed(format!(
            "cannot reserve a stack for {} levels of nesting (lower --max-nesting): {error}",
            limits.nesting
        )),
    })
}
