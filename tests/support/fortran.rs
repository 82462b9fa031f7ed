//! Compiles and runs a translation, which is how one is judged.

use super::{Scratch, Verdict, run};

/// An output form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    F77,
    F90,
}

impl Form {
    pub const BOTH: [Form; 2] = [Form::F77, Form::F90];

    /// Its value for `--emit`.
    pub fn name(self) -> &'static str {
        match self {
            Form::F77 => "f77",
            Form::F90 => "f90",
        }
    }

    /// A name from which gfortran tells the form.
    pub fn file(self) -> &'static str {
        match self {
            Form::F77 => "x.f",
            Form::F90 => "x.f90",
        }
    }
}

/// What a Fortran program prints, given its standard input.
pub fn run_fortran(fortran: &[u8], form: Form, input: &[u8]) -> Verdict<String> {
    let scratch = Scratch::with(&[]);
    scratch.write(form.file(), fortran);
    let standard = if form == Form::F77 { "-std=legacy" } else { "-std=gnu" };
    let compile = ["gfortran", standard, "-w", "-fcheck=bounds", form.file(), "-o", "x"];
    scratch.run(&compile).success().map_err(|fault| format!("gfortran: {fault}"))?;
    let printed = run(&mut scratch.command(&["./x"]), input).success();
    let printed = printed.map_err(|fault| format!("the program: {fault}"))?;
    Ok(String::from_utf8_lossy(&printed).into_owned())
}
