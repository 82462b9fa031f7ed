//! How the Fortran reads, and the warnings of programs that are accepted.

use std::fs;

use crate::support::{Scratch, check_in_parallel, command, compare, project_path, run};

/// Each `x.flex` must give the Fortran in `x.f90`, and the warnings in `x.err`. `UPDATE_SNAPSHOTS=1` writes them.
#[test]
fn snapshots() {
    let folder = project_path("tests/flex/output");
    check_in_parallel(sources("tests/flex/output"), |name| {
        let finished = run(command(&["flexfor", "--emit", "f90", name]).current_dir(&folder), "");
        for (extension, actual) in [("f90", finished.text()), ("err", finished.stderr.clone())] {
            let path = folder.join(name).with_extension(extension);
            if std::env::var_os("UPDATE_SNAPSHOTS").is_some() && !actual.is_empty() {
                fs::write(&path, &actual).unwrap();
            }
            compare(&fs::read_to_string(path).unwrap_or_default(), &actual)?;
        }
        finished.success().map(drop)
    });
}

/// The cases left out ask for what the compiler remarks on, such as ENTRY or an unused variable.
#[test]
fn free_form_draws_no_message_from_the_compiler() {
    let at_fault = ["big_procedures", "entries", "loop_modes", "modes", "templates"];
    let mut paths = Vec::new();
    for folder in ["tests/cases/flex", "examples/flex"] {
        let names = sources(folder).into_iter();
        let names = names.filter(|name| !at_fault.contains(&name.trim_end_matches(".flex")));
        paths.extend(names.map(|name| project_path(folder).join(name)));
    }
    check_in_parallel(paths, |path| {
        let scratch = Scratch::with(&[]);
        scratch.run(&["flexfor", path.to_str().unwrap(), "-o", "x.f90"]).success()?;
        scratch.shell("gfortran -std=f2018 -Wall -Werror -c x.f90").success().map(drop)
    });
}

fn sources(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(project_path(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> = names.filter(|name| name.ends_with(".flex")).collect();
    assert!(!names.is_empty());
    names
}
