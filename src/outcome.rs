//! What a run gives back.

use std::path::PathBuf;
use std::{fmt, io};

use crate::source::{Diagnostic, Severity};

/// The result of a translation that succeeded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The Fortran. It is UTF-8 if the source was: other bytes in strings and comments are kept.
    pub text: Vec<u8>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were read, includes among them.
    pub dependencies: Vec<PathBuf>,
}

/// Why a translation failed. `{}` and `{:?}` both show every message, as the commands do.
#[derive(Clone)]
#[non_exhaustive]
pub struct Error {
    /// The errors and warnings, in the order in which they were found.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were read before the translation ended.
    pub dependencies: Vec<PathBuf>,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            diagnostic.fmt(f)?;
        }
        Ok(())
    }
}

// This is what a `main` that returns the error prints, and so what a failed build shows.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Error {}

/// The end of a run whose text went to a writer.
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    pub dependencies: Vec<PathBuf>,
    pub written: io::Result<()>,
}

impl Outcome {
    /// Of a run that read no file.
    pub fn of_writing(written: io::Result<()>) -> Self {
        Outcome { diagnostics: Vec::new(), dependencies: Vec::new(), written }
    }

    /// Of a run that could not start.
    pub fn failed(message: String) -> Self {
        let diagnostics = vec![Diagnostic::unlocated(Severity::Error, message)];
        Outcome { diagnostics, ..Outcome::of_writing(Ok(())) }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn into_translation(mut self, text: Vec<u8>) -> Result<Translation, Error> {
        if let Err(error) = &self.written {
            self.diagnostics.push(Diagnostic::unlocated(Severity::Error, error.to_string()));
        }
        let has_errors = self.has_errors();
        let Outcome { diagnostics, dependencies, .. } = self;
        if has_errors {
            return Err(Error { diagnostics, dependencies });
        }
        Ok(Translation { text, diagnostics, dependencies })
    }
}
