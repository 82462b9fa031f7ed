//! Generates nested control flow, interprets it, and compares that with the compiled translation.
//!
//! Each language has a printer. `SEEDS=50` tries more programs than the usual few.

#[path = "../support/mod.rs"]
pub mod support;

mod efl;
mod flex;
mod generate;
mod interpret;
mod program;
mod ratfor;
mod swt;

use fastrand::Rng;

use program::{Features, Statement};
use support::{Form, check_in_parallel, command, compare, run, run_fortran};

const ROUTINES: usize = 40;

pub struct Language {
    pub command: &'static [&'static str],
    pub features: Features,
    /// Writes a program that calls each routine on `s = 1`, and prints `s` on a line after each.
    /// The generator is for the choices that do not matter, such as layout.
    pub print: fn(routines: &[Statement], rng: &mut Rng) -> String,
}

pub fn check(language: &Language) {
    let seeds = std::env::var("SEEDS").map_or(2, |seeds| seeds.parse().unwrap());
    check_in_parallel((0..seeds).collect(), |&seed| {
        let mut rng = Rng::with_seed(seed);
        let routines: Vec<_> =
            (0..ROUTINES).map(|_| generate::routine(language.features, &mut rng)).collect();
        let expected: String =
            routines.iter().map(|body| format!("{}\n", interpret::run(body))).collect();
        let source = (language.print)(&routines, &mut rng);
        Form::BOTH.into_iter().try_for_each(|form| {
            let verdict = check_form(language, &source, form, &expected);
            verdict.map_err(|fault| format!("as {}: {fault}\n{source}", form.name()))
        })
    });
}

fn check_form(language: &Language, source: &str, form: Form, expected: &str) -> support::Verdict {
    let words = [language.command, &["--with-stdlib", "--emit", form.name()]].concat();
    let fortran = run(&mut command(&words), source).success()?;
    let printed = run_fortran(&fortran, form, b"")?;
    compare(expected, &printed.lines().flat_map(|line| [line.trim(), "\n"]).collect::<String>())?;
    if form == Form::F90 && !language.features.gotos {
        let alone =
            run(&mut command(&[language.command, &["--emit", "f90"]].concat()), source).output();
        check_modern(&alone, &fortran)?;
    }
    Ok(())
}

/// Free form has no `goto` that the source lacks, and nothing that the compiler remarks on.
fn check_modern(alone: &str, linked: &[u8]) -> support::Verdict {
    if let Some(line) = alone.lines().find(|line| line.to_lowercase().contains("goto")) {
        return Err(format!("an added goto: {line}"));
    }
    let scratch = support::Scratch::with(&[]);
    scratch.write("x.f90", linked);
    // A random routine need not use every variable that its printer declares.
    let strict =
        ["-std=f2018", "-Wall", "-Werror", "-Wno-unused-variable", "-Wno-unused-dummy-argument"];
    scratch
        .run(&[&["gfortran", "-fsyntax-only", "x.f90"], &strict[..]].concat())
        .success()
        .map(drop)
}
