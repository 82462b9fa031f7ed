//! The options that choose what is read and what is written, and the help for them.

use crate::support::{Form, Scratch, run_fortran};
use crate::{FAULTY, PRINT_N};

const COMMANDS: [&str; 2] = ["ratfor", "ratpp"];

/// What the program prints, after a line of `sh` has translated it.
fn printed(scratch: &Scratch, line: &str) -> String {
    run_fortran(scratch.shell(line).output().as_bytes(), Form::F77, b"").unwrap()
}

#[test]
fn definitions_apply_in_order() {
    let program = "ifdef(N, k = N, k = 0)\nwrite (*, '(i0)') k\nend\n";
    let scratch = Scratch::with(&[("x.r", program)]);
    for (flags, expected) in [
        ("-DN", "1\n"),
        ("-D N=2 -D N=3", "3\n"),
        ("-DN=2 -UN", "0\n"),
        ("-U N -DN=4", "4\n"),
        ("'-DN=f(3)' '-Df(a)=a*a'", "9\n"),
    ] {
        assert_eq!(printed(&scratch, &format!("ratfor {flags} x.r")), expected, "{flags}");
    }
    assert_eq!(printed(&scratch, "ratpp -DN=5 -UN -DN=6 x.r | ratfor"), "6\n");
}

#[test]
fn includes_are_sought_in_the_documented_order() {
    let places = ["src/tools.rh", "tools.rh", "a/tools.rh", "b/tools.rh"];
    let scratch = Scratch::with(&[("src/x.r", "include tools.rh\nTAB\n")]);
    for (number, place) in places.iter().enumerate() {
        scratch.write(place, format!("define(TAB, {number})\n"));
    }
    let found = || scratch.shell("ratpp -P -I a -Ib src/x.r | tail -n 1").output();
    for (number, place) in places.iter().enumerate() {
        assert_eq!(found(), format!("{number}\n"));
        std::fs::remove_file(scratch.path(place)).unwrap();
    }
    assert_eq!(found(), "9\n");
}

#[test]
fn files_and_standard_input_are_read_in_order() {
    let scratch = Scratch::with(&[("a.r", "define(N, M)"), ("-x.r", PRINT_N)]);
    assert_eq!(printed(&scratch, "echo 'define(M, 7)' | ratfor a.r - -- -x.r"), "7\n");
}

#[test]
fn the_name_of_the_output_implies_its_form() {
    let scratch = Scratch::with(&[("x.r", "while (x > 0) x = x - 1\nend\n")]);
    for (arguments, is_free) in [
        (&["x.f90"][..], true),
        (&["x.F90"], true),
        (&["x.f"], false),
        (&["x.f90", "--emit", "f77"], false),
        (&["x.f", "--emit=f90"], true),
    ] {
        scratch.run(&[&["ratfor", "x.r", "-o"], arguments].concat()).output();
        assert_eq!(scratch.read(arguments[0]).contains("end do"), is_free, "{arguments:?}");
    }
}

#[test]
fn line_markers_take_no_file_as_their_value() {
    let scratch = Scratch::with(&[("x.r", "include a.rh\nend\n"), ("a.rh", "x = 1\n")]);
    assert!(!scratch.run(&["ratfor", "x.r"]).output().contains('#'));
    assert!(scratch.run(&["ratfor", "--line-markers", "x.r"]).output().contains("# 1 \"a.rh\"\n"));
    let nested = scratch.run(&["ratfor", "--line-markers=nested", "x.r"]).output();
    assert!(nested.contains("# 1 \"a.rh\" 1\n") && nested.contains("# 2 \"x.r\" 2\n"), "{nested}");
}

#[test]
fn the_flags_of_debians_ratfor_work() {
    let program = "define(EOS, 0)\n# a remark\nstring s \"ab\"\nwhile (x > 0) x = x - 1\nend\n";
    let scratch = Scratch::with(&[("x.r", program)]);
    let plain = scratch.run(&["ratfor", "x.r"]).output();
    assert!(plain.contains("23000") && !plain.contains("a remark"), "{plain}");
    let flagged = scratch.run(&["ratfor", "-Cl", "700", "-s", "integer*2", "x.r"]).output();
    for expected in ["a remark", "700", "integer*2 s"] {
        assert!(flagged.contains(expected), "{flagged}");
    }
}

#[test]
fn trace_goes_to_standard_error() {
    let scratch = Scratch::with(&[("x.r", "define(N, 42)\nx = N\n")]);
    let traced = scratch.run(&["ratpp", "--trace", "x.r"]);
    assert!(traced.stderr.starts_with("x.r:2") && traced.stderr.contains("42"), "{traced:?}");
    assert_eq!(traced.output(), scratch.run(&["ratpp", "x.r"]).output());
}

#[test]
fn each_limit_can_be_moved() {
    let scratch = Scratch::with(&[("a.rh", "include b.rh\n"), ("b.rh", "")]);
    for (option, program) in [
        ("--max-nesting", "{ { { x = 1 } } }\nend\n"),
        ("--max-include-depth", "include a.rh\nend\n"),
        ("--max-expansion-depth", "define(A, (B))\ndefine(B, (C))\ndefine(C, 1)\nx = A\nend\n"),
        ("--max-expansion-size", "define(A, 123456)\nx = A\nend\n"),
    ] {
        scratch.write("x.r", program);
        assert!(scratch.run(&["ratfor", option, "1", "x.r"]).failure(1).contains(option));
        scratch.run(&["ratfor", option, "1K", "x.r"]).output();
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let scratch = Scratch::with(&[("x.r", PRINT_N)]);
    for arguments in [
        "--no-such-option",
        "--emit f66",
        "--dialect cobol",
        "--line-markers=sideways",
        "-l 0",
        "-l 100000",
        "-D =1",
        "-D 9lives",
        "--max-nesting lots",
        "--max-expansion-size 99999999999999G",
        "--check",
        "--check --run -o x.f",
        "--depfile x.d",
        "--depfile-target x.f",
        "--print-stdlib",
        "-o",
    ] {
        let refused = scratch.shell(&format!("ratfor x.r {arguments}"));
        assert_eq!((refused.status, &*refused.text()), (Some(2), ""), "{arguments}");
        assert!(refused.stderr.contains("error: "), "{arguments}");
    }
}

#[test]
fn an_input_that_cannot_be_read_is_named() {
    let scratch = Scratch::with(&[("folder/file", "")]);
    for command in COMMANDS {
        for name in ["missing.r", "folder"] {
            let message = scratch.run(&[command, name]).failure(1);
            assert!(message.starts_with(&format!("{command}: error: cannot read `{name}`")));
        }
    }
}

#[test]
fn only_a_terminal_gets_colour() {
    let scratch = Scratch::with(&[("x.r", FAULTY)]);
    assert!(scratch.run(&["ratfor", "x.r"]).failure(1).starts_with("x.r:3:1: error: "));
    let on_terminal = |setting| {
        scratch.shell(&format!("TERM=xterm {setting} script -qc 'ratfor x.r' /dev/null")).text()
    };
    assert!(on_terminal("NO_COLOR=").contains("\x1B[1;31merror"));
    assert!(on_terminal("NO_COLOR=1").contains("x.r:3:1: error: "));
}

#[test]
fn every_command_describes_itself() {
    let scratch = Scratch::with(&[]);
    for entry in std::fs::read_dir(crate::support::project_path("src/bin")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let said = |arguments: &[&str]| scratch.run(&[&[name], arguments].concat()).output();
        assert!(said(&["--version"]).contains(env!("CARGO_PKG_VERSION")), "{name}");
        assert!(said(&["--help"]).contains("Examples:"), "{name}");
        let page = said(&["--generate", "man"]);
        for section in ["NAME", "SYNOPSIS", "EXAMPLES", "\"EXIT STATUS\""] {
            assert!(page.contains(&format!(".SH {section}\n")), "{name} lacks {section}");
        }
        for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
            assert!(said(&["--generate", shell]).contains("depfile"), "{name} in {shell}");
        }
    }
}
