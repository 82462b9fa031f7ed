//! Ratfor programs, with what each must print or the errors it must draw.

pub mod support;

use std::fs;

use support::{Scratch, Suite, check_filter, check_manual, command, project_path, run};

#[test]
fn ratfor() {
    Suite::RATFOR.check("tests/cases/ratfor");
}

#[test]
fn macros() {
    Suite::RATFOR.check("tests/cases/macro");
}

#[test]
fn plain_text() {
    check_filter(&["ratpp", "--syntax", "text"], "tests/cases/text", "txt");
}

/// Here each `.out` is the free form itself, since how it reads is the point.
#[test]
fn modern_fortran() {
    check_filter(&["ratfor", "--emit", "f90"], "tests/cases/modern", "r");
    let strict = "gfortran -std=f2018 -Wall -Werror -fopenmp -fsyntax-only -ffree-form -x f95";
    let folder = project_path("tests/cases/modern");
    Scratch::with(&[]).shell(&format!("{strict} '{}'/*.out", folder.display())).output();
}

#[test]
fn manual() {
    let printed_by = |words: &'static [&str]| {
        move |source: &str| {
            Ok(String::from_utf8(run(&mut command(words), source).success()?).unwrap())
        }
    };
    check_manual("docs/ratfor.md", "ratfor", printed_by(&["ratfor", "--run"]));
    check_manual("docs/macros.md", "ratfor", printed_by(&["ratfor", "--run"]));
    check_manual("docs/macros.md", "m4", printed_by(&["ratpp", "--syntax", "text"]));
}

#[test]
fn readme_shows_the_real_translation() {
    let read = |name| fs::read_to_string(project_path(name)).unwrap();
    let source = read("examples/primes.r");
    let modern = run(&mut command(&["ratfor", "--emit", "f90"]), &source).output();
    for text in [&source, &modern] {
        assert!(read("README.md").contains(text.split("\n\n").next().unwrap()), "{text}");
    }
    assert_eq!(
        run(&mut command(&["ratfor", "--run"]), &source).output(),
        "2 3 5 7 11 13 17 19 23 29\n"
    );
}
