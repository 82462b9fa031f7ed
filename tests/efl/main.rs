//! EFL: a program for each section of the manual, faults and their messages, and generated programs.
//!
//! `SEEDS=50` tries more generated programs than the usual few.

#[path = "../support/mod.rs"]
pub mod support;

mod command;
mod effects;
mod layouts;
mod lists;

use fastrand::Rng;

use support::{Form, Suite, check_in_parallel, command, compare, run, run_fortran};

const EFL: Suite<'static> =
    Suite { extension: "efl", translator: &["efl"], filter: Some(&["ratpp", "--syntax", "efl"]) };

#[test]
fn cases() {
    EFL.check("tests/cases/efl");
}

#[test]
fn manual() {
    EFL.check("tests/efl/manual");
}

#[test]
fn programs() {
    EFL.check("tests/efl/programs");
}

#[test]
fn errors() {
    EFL.check("tests/efl/errors");
}

#[test]
fn documentation() {
    support::check_manual("docs/efl.md", "efl", |program| {
        run_fortran(&run(&mut command(&["efl"]), program).success()?, Form::F77, b"")
    });
}

/// `generate` gives a program and what it must print.
fn check_generated(generate: impl Fn(&mut Rng) -> (String, String) + Sync) {
    let seeds = std::env::var("SEEDS").map_or(2, |seeds| seeds.parse().unwrap());
    check_in_parallel((0..seeds).collect(), |&seed| {
        let (source, expected) = generate(&mut Rng::with_seed(seed));
        let trimmed =
            |text: &str| text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect::<String>();
        Form::BOTH.into_iter().try_for_each(|form| {
            let fortran = run(&mut command(&["efl", "--emit", form.name()]), &source).success();
            let printed = fortran.and_then(|fortran| run_fortran(&fortran, form, b""));
            let verdict =
                printed.and_then(|printed| compare(&trimmed(&expected), &trimmed(&printed)));
            verdict.map_err(|fault| format!("as {}: {fault}\n{source}", form.name()))
        })
    });
}
