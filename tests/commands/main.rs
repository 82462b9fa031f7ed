//! The commands, as a user or a build runs them.

#[path = "../support/mod.rs"]
pub mod support;

mod api;
mod depfile;
mod options;
mod output;
mod run;

/// A program that prints the macro `N`.
const PRINT_N: &str = "write (*, '(i0)') N\nend\n";
/// A unit that is written before the error after it is found.
const FAULTY: &str = "subroutine fine\nend\nbreak\nend\n";

/// A program whose translation fills any pipe or buffer.
fn long_program() -> String {
    (0..20_000)
        .map(|unit| format!("subroutine s{unit}(x)\nwhile (x > 0) x = x - 1\nend\n"))
        .collect()
}
