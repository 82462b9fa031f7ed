//! With line markers, gfortran names the Ratfor file and line, when it compiles and when the program runs.

pub mod support;

use support::{Form, Scratch, Verdict, check_in_parallel};

/// Each `@` is a place for a fault.
const FILES: [(&str, &str); 3] = [
    (
        "my prog.r",
        "\
define(SEVERAL,
    k = 1
    k = k + 1
    $1
    k = k + 2)
integer a(2), k, far
far = 3
@
SEVERAL(k = 0)
@
SEVERAL(@)
include \"inc/outer.rh\"
@
for (k = 1; k < 3; k += 1) {
    a(k) = 1 +
        2   # the statement goes on

    if (k == 1) next
    else
        @
}
a(1) = 1000000 + 2000000 + 3000000 + 4000000 + 5000000 + 6000000 + 7000000 + 8000000 + 9000000 + 1000000 + 2000000 + 3000000 + 4000000 + 5000000
switch (far) {
    case 1: k = 0
    case 3: k = 1; @
}
end
",
    ),
    ("inc/outer.rh", "# A comment\n\n@\ninclude inner.rh\n@\n"),
    ("inc/inner.rh", "SEVERAL(k = 0)\n@\n"),
];

#[derive(Debug)]
struct Trial {
    file: &'static str,
    line: usize,
    form: Form,
    command: &'static str,
}

impl Trial {
    /// Translates the program with a fault at this trial's place, and runs `then` on the Fortran.
    fn messages(&self, fault: &str, then: &str) -> Verdict<String> {
        let scratch = Scratch::with(&[]);
        for (file, text) in FILES {
            let fill = |(line, number): (&str, usize)| {
                let is_here = (file, number) == (self.file, self.line);
                line.replace('@', if is_here { fault } else { "k = k" }) + "\n"
            };
            scratch.write(file, text.lines().zip(1..).map(fill).collect::<String>());
        }
        let fortran = self.form.file();
        scratch.shell(&format!("{} -o {fortran}", self.command)).success()?;
        Ok(scratch.shell(&format!("gfortran {fortran} {then}")).stderr)
    }
}

fn trials(commands: &[&'static str]) -> Vec<Trial> {
    let mut trials = Vec::new();
    for (file, text) in FILES {
        for (_, line) in text.lines().zip(1..).filter(|(text, _)| text.contains('@')) {
            for &command in commands {
                trials.extend(Form::BOTH.map(|form| Trial { file, line, form, command }));
            }
        }
    }
    trials
}

fn expect_start(messages: &str, start: &str) -> Verdict {
    if messages.starts_with(start) { Ok(()) } else { Err(format!("not at {start}\n{messages}")) }
}

const PLAIN: &str = "ratfor --line-markers 'my prog.r'";
const NESTED: &str = "ratfor --line-markers=nested 'my prog.r'";
const PIPED: &str = "ratpp 'my prog.r' | ratfor --line-markers=nested";

#[test]
fn a_compile_error_names_its_source() {
    check_in_parallel(trials(&[PLAIN, NESTED, PIPED]), |trial| {
        let messages = trial.messages("k = .true. + 1", "-fsyntax-only")?;
        expect_start(&messages, &format!("{}:{}:", trial.file, trial.line))
    });
}

#[test]
fn a_bounds_error_names_its_source() {
    check_in_parallel(trials(&[NESTED, PIPED]), |trial| {
        let messages = trial.messages("a(far) = 0", "-fcheck=bounds -fno-backtrace && ./a.out")?;
        expect_start(&messages, &format!("At line {} of file {}\n", trial.line, trial.file))
    });
}

#[test]
fn later_files_and_the_library_take_no_blame() {
    let main = "integer a(2)\ncall putdec(1, 1)\ncall set(k)\na(k) = 0\nend\n";
    let scratch = Scratch::with(&[("main.r", main), ("set.r", "subroutine set(k)\nk = 3\nend\n")]);
    for markers in ["plain", "nested"] {
        scratch
            .shell(&format!("ratfor --with-stdlib --line-markers={markers} main.r set.r -o x.f"))
            .output();
        let messages = scratch.shell("gfortran -fcheck=bounds x.f && ./a.out").stderr;
        assert!(messages.contains("At line 4 of file main.r"), "{messages}");
    }
}

#[test]
fn a_continued_line_is_named_whatever_came_before_it() {
    let macros = "define(add(a, b), (a + b))\ndefine(TWO, 1 +\n    1)\ndefine(SET, k =)\n";
    for start in ["k = add(1,\n\n    2) +", "k = TWO + TWO +", "k = lon_\n    g +", "SET 1 +"] {
        let before = format!("{macros}{start}\n    3 +\n");
        let scratch = Scratch::with(&[("my prog.r", &format!("{before}    4 + * 5\nend\n"))]);
        for (command, form) in [PLAIN, PIPED].into_iter().zip(Form::BOTH) {
            scratch.shell(&format!("{command} -o {}", form.file())).output();
            let messages = scratch.shell(&format!("gfortran -fsyntax-only {}", form.file())).stderr;
            let place = format!("my prog.r:{}:", before.lines().count() + 1);
            assert!(messages.starts_with(&place), "{start}\n{messages}");
        }
    }
}
