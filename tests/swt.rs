//! Georgia Tech Ratfor: its cases, and what they cannot show.

pub mod support;

use support::{Form, Scratch, Suite, command, project_path, run};

const RATFOR: &[&str] = &["ratfor", "--dialect", "swt"];
const RATPP: &[&str] = &["ratpp", "--syntax", "swt"];

fn translate(flags: &[&str], source: &str) -> String {
    run(&mut command(&[RATFOR, flags].concat()), source).output()
}

fn case(name: &str) -> String {
    std::fs::read_to_string(project_path(format!("tests/cases/swt/{name}.r"))).unwrap()
}

#[test]
fn cases() {
    Suite { extension: "r", translator: RATFOR, filter: Some(RATPP) }.check("tests/cases/swt");
}

#[test]
fn manual() {
    support::check_manual("docs/swt.md", "swt", |text| Ok(translate(&["--run"], text)));
}

#[test]
fn free_form_is_modern() {
    for name in ["loops", "recursion", "templates"] {
        let fortran = translate(&["--emit", "f90"], &case(name));
        assert!(!fortran.contains("goto"), "{fortran}");
        let scratch = Scratch::with(&[("x.f90", &fortran)]);
        let strict = ["-std=f2018", "-Wall", "-Werror", "-c", "x.f90"];
        scratch.run(&[&["gfortran"], &strict[..]].concat()).output();
    }
}

#[test]
fn recursion_overflows_with_a_message() {
    let source = "procedure down (n) recursive 4 {\ninteger n\nif (n > 1) down (n - 1)\n}
        down (3); write (6, '(a)') 'three'\ndown (4); write (6, '(a)') 'four'\nend\n";
    for form in Form::BOTH {
        for library in [&["--with-stdlib"][..], &[]] {
            let fortran = translate(&[&["--emit", form.name()], library].concat(), source);
            let scratch = Scratch::with(&[(form.file(), &fortran)]);
            scratch.run(&["gfortran", "-fcheck=all", form.file(), "-o", "x"]).output();
            let ended = scratch.run(&["./x"]);
            assert_eq!((ended.status, &ended.stdout[..]), (Some(1), &b"three\n"[..]));
            assert!(ended.stderr.contains("too many recursive calls of down"), "{}", ended.stderr);
        }
    }
}

#[test]
fn linkage_makes_files_agree() {
    let linkage = "linkage line_count, line_counter\n";
    let call = format!("{linkage}call linecounter; call linecount; end\n");
    assert!(translate(&[], &call).contains("call lined0\n      call linec0\n"));
    assert!(translate(&["-C"], &call).ends_with("linec0 is linecount\nC lined0 is linecounter\n"));
    assert!(translate(&["--emit", "f90"], &call).contains("call line_counter\ncall line_count\n"));
}

#[test]
fn every_first_letter_is_part_of_its_name() {
    for letter in ('a'..='z').chain('A'..='Z') {
        let fortran = translate(&[], &format!("{letter}_long_name = f ({letter}longname)\nend\n"));
        let name = format!("{}long0", letter.to_ascii_lowercase());
        assert_eq!(fortran, format!("      {name} = f ({name})\n      end\n"));
    }
}

#[test]
fn the_pipe_takes_definitions_once_and_prime_at_its_end() {
    let scratch = Scratch::with(&[
        ("own.i", "define (N, 1)\nsubroutine given\nend\n"),
        ("x.r", "undefine (YES)\nYES = N + NEWLINE\nend\n"),
    ]);
    for flags in [&["--definitions", "own.i"][..], &[]] {
        let translator = [RATFOR, flags, &["--prime"]].concat();
        let direct = scratch.run(&[&translator, &["x.r"][..]].concat()).output();
        let expanded = scratch.run(&[RATPP, flags, &["x.r"]].concat()).output();
        assert_eq!(run(&mut scratch.command(&translator), expanded).output(), direct);
        let (given, newline) = (direct.matches("given").count(), direct.contains("138"));
        assert_eq!((given, newline), (flags.len() / 2, flags.is_empty()));
    }
}

#[test]
fn its_options_need_the_dialect() {
    for words in [&["ratfor", "--prime"][..], &["ratpp", "--path", "a=b"]] {
        assert_eq!(run(&mut command(words), "").status, Some(2));
    }
}

#[test]
fn depth_and_length_need_no_stack() {
    let (open, close) = ("(f (1) && ".repeat(20_000), ")".repeat(20_000));
    let arms: String = (0..20_000).map(|n| format!("when (f ({n}) || g) p{n}\n")).collect();
    let chain = "if (f (1) || g) x = 1; else ".repeat(30_000);
    let bodies: String = (0..20_000).map(|n| format!("procedure p{n} {{ x = {n} }}\n")).collect();
    let source = format!("{chain}if ({open}g{close}) x = 1\n{bodies}select\n{arms}end\n");
    assert!(translate(&["--emit", "f90"], &source).ends_with("end subroutine p19999\nend\n"));
}
