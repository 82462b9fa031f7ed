//! `--run`.

use std::fs;

use crate::support::{Form, Scratch};
use crate::{FAULTY, PRINT_N};

const ECHO: &str = "\
character*20 word
read (*, *) n
do i = 1, command_argument_count() {
    call get_command_argument(i, word)
    write (*, '(a)') trim(word)
}
call exit(n)
end
";

#[test]
fn the_program_has_the_arguments_the_streams_and_the_last_word() {
    let scratch = Scratch::with(&[("x.r", ECHO)]);
    for form in Form::BOTH.map(Form::name) {
        let run = scratch.shell(&format!("echo 7 | ratfor --emit {form} --run x.r -- 'a b' -o"));
        assert_eq!((run.status, &*run.text(), &*run.stderr), (Some(7), "a b\n-o\n", ""));
    }
}

#[test]
fn no_file_is_left_however_it_ends() {
    let module = "module m\ninteger :: k = 5\nend module\nuse m\nwrite (*, '(i0)') k\nACT\nend\n";
    let stop_us = "#!/bin/sh\nkill $PPID\n";
    let scratch = Scratch::with(&[("x.r", module), ("stop-us", stop_us)]);
    fs::create_dir(scratch.path("tmp")).unwrap();
    for (line, status, printed) in [
        ("ratfor --run -DACT= x.r", Some(0), "5\n"),
        ("ratfor --run '-DACT=k = = 1' x.r", Some(1), ""),
        ("ratfor --run '-DACT=flush(6); call kill(getpid(), 9)' x.r", None, "5\n"),
        ("env FC='sh stop-us' ratfor --run x.r", None, ""),
    ] {
        let run = scratch.shell(&format!("export TMPDIR=tmp; exec {line}"));
        assert_eq!((run.status, &*run.text()), (status, printed), "{line}: {}", run.stderr);
        assert_eq!(scratch.names(), ["stop-us", "tmp", "x.r"]);
        assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0, "{line}");
    }
}

#[test]
fn the_compiler_may_carry_flags_and_libraries() {
    let library = "      subroutine hello\n      write (*, '(i0)') kind(1)\n      end\n";
    let program = "call hello\nwrite (*, '(i0)') kind(1)\nend\n";
    let scratch = Scratch::with(&[("x.r", program), ("my lib/h.f", library)]);
    scratch.shell("cd 'my lib' && gfortran -c h.f && ar rc libh.a h.o").output();
    let line = "FC=\"gfortran -fdefault-integer-8 -L'my lib' -lh\" ratfor --run x.r";
    assert_eq!(scratch.shell(line).output(), "4\n8\n");
}

#[test]
fn an_output_file_keeps_the_fortran() {
    let scratch = Scratch::with(&[("x.r", PRINT_N)]);
    assert_eq!(scratch.run(&["ratfor", "--run", "-DN=3", "x.r", "-o", "x.f90"]).output(), "3\n");
    assert_eq!(scratch.shell("gfortran x.f90 && ./a.out").output(), "3\n");
}

#[test]
fn each_stage_that_fails_says_so() {
    let scratch =
        Scratch::with(&[("x.r", PRINT_N), ("faulty.r", FAULTY), ("y.r", "\nx = = 1\nend\n")]);
    for (line, expected) in [
        ("ratfor --run faulty.r", "faulty.r:3:1: error: "),
        ("ratfor --run y.r", "y.r:2:"),
        ("FC=no-such-compiler ratfor --run x.r", "ratfor: error: cannot run `no-such-compiler`"),
        ("FC=false ratfor --run x.r", "ratfor: error: `false` failed"),
        ("FC=true ratfor --run x.r", "ratfor: error: cannot run the compiled program"),
    ] {
        let run = scratch.shell(line);
        assert_eq!(run.text(), "", "{line}");
        assert!(run.failure(1).starts_with(expected), "{line}");
    }
}

#[test]
fn a_fortran_include_is_found_beside_the_source() {
    let program = "%      include 'k.h'\nwrite (*, '(i0)') k\nend\n";
    let scratch = Scratch::with(&[("src/x.r", program), ("src/k.h", "      k = 5\n")]);
    assert_eq!(scratch.run(&["ratfor", "--run", "src/x.r"]).output(), "5\n");
}

#[test]
fn a_stale_module_file_is_not_used() {
    let module = format!("module M\ninteger, parameter :: N = K\nend module\nuse m\n{PRINT_N}");
    let scratch = Scratch::with(&[("x.r", &module)]);
    scratch.shell("ratfor -DK=1 x.r -o x.f90 && gfortran -c x.f90").output();
    assert_eq!(scratch.run(&["ratfor", "-DK=2", "--run", "x.r"]).output().trim(), "2");
    let message = scratch.shell("FC='gfortran -I.' ratfor -DK=2 --run x.r").failure(1);
    assert!(message.contains("remove `m.mod`"), "{message}");
}
