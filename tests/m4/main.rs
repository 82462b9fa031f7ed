//! `ratm4`, by itself and beside GNU m4.

#[path = "../support/mod.rs"]
pub mod support;

mod command;
mod differential;
mod frozen;
mod generate;
mod scale;

#[test]
fn cases() {
    support::check_filter(&["ratm4"], "tests/m4/cases", "m4");
}

#[test]
fn examples_in_the_manual() {
    support::check_manual("docs/m4.md", "m4", |text| {
        Ok(support::run(&mut support::command(&["ratm4"]), text).output())
    });
}
