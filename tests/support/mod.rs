//! What the test suites share. A suite declares it as `pub mod support;`, since none uses all of it.

mod cases;
mod fortran;
mod manual;
mod process;
mod scratch;

pub use cases::{Suite, check_filter, check_in_parallel};
pub use fortran::{Form, run_fortran};
pub use manual::check_manual;
pub use process::{Finished, command, run};
pub use scratch::Scratch;

use std::path::{Path, PathBuf};

use similar::TextDiff;

/// The outcome of one check, which says what went wrong.
pub type Verdict<T = ()> = Result<T, String>;

/// A path from the root of the project.
pub fn project_path(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Fails with a unified diff unless the texts are the same.
pub fn compare(expected: &str, actual: &str) -> Verdict {
    if expected == actual {
        return Ok(());
    }
    let diff = TextDiff::from_lines(expected, actual);
    Err(diff.unified_diff().header("expected", "actual").to_string())
}
