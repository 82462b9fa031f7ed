//! FLEX programs, with what each must print or the messages it must draw.

#[path = "../support/mod.rs"]
pub mod support;

mod expressions;
mod files;
mod limits;
mod output;
mod precision;
mod run_time;

use support::Suite;

const FLEX: Suite = Suite { extension: "flex", translator: &["flexfor"], filter: None };

#[test]
fn programs() {
    FLEX.check("tests/cases/flex");
}

#[test]
fn mistakes() {
    FLEX.check("tests/flex/mistakes");
}

#[test]
fn examples() {
    FLEX.check("examples/flex");
}

/// Each program in the manual is followed by what it prints.
#[test]
fn manual() {
    support::check_manual("docs/flex.md", "flex", |text| Ok(Program::build(text).run("").output()));
}

/// A compiled program, in a folder of its own.
struct Program(support::Scratch);

impl Program {
    fn build(source: &str) -> Self {
        let scratch = support::Scratch::with(&[("x.flex", source)]);
        let line = "flexfor --with-stdlib x.flex -o x.f90 && gfortran -fcheck=bounds x.f90 -o x";
        scratch.shell(line).output();
        Program(scratch)
    }

    fn run(&self, input: &str) -> support::Finished {
        support::run(&mut self.0.command(&["./x"]), input)
    }
}
