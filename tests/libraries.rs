//! The macro libraries, the run-time routines, and the example tools that use them.

pub mod support;

use support::{Form, Scratch, Suite, project_path, run};

/// Builds a program from Ratfor, as `./x`.
fn build(source: &str, flags: &str) -> Scratch {
    let scratch = Scratch::with(&[("x.r", source)]);
    let compile = "gfortran -std=legacy -fcheck=bounds x.f -o x";
    scratch.shell(&format!("ratfor --with-stdlib {flags} x.r -o x.f && {compile}")).output();
    scratch
}

#[test]
fn cases() {
    Suite::RATFOR.check("tests/cases/library");
}

#[test]
fn manual() {
    support::check_manual("docs/libraries.md", "ratfor", |text| {
        Ok(build(text, "").run(&["./x"]).output())
    });
}

#[test]
fn every_language_can_call_the_routines() {
    for (translator, program) in [
        ("efl", "procedure\ncall putdec(42, 3)\nend\n"),
        ("flexfor", "PROGRAM; OPERATOR PUTDEC(INTEGER, INTEGER); CALL PUTDEC(42, 3) ENDPROC\n"),
    ] {
        assert_eq!(run(&mut support::command(&[translator, "--run"]), program).output(), " 42");
    }
}

#[test]
fn every_byte_passes_through() {
    let by_character =
        "include tools.rh\ncharacter c, getc\nwhile (getc(c) != EOF) call putc(c)\nend\n";
    let by_line = "\
include tools.rh
character line(MAXLINE), name(MAXLINE)
integer getarg, open, getlin, fd
fd = STDIN
if (getarg(1, name, MAXLINE) != EOF) fd = open(name, READ)
while (getlin(line, fd) != EOF) call putlin(line, STDOUT)
end
";
    let text = [(1..=255).collect(), b"\r\n\n a, b \t \n".to_vec(), vec![b'x'; 5000]].concat();
    let binary = [&b"\0"[..], &text].concat();
    for (source, lines, bytes) in [
        (by_character, &["./x <in", "cat in | ./x | cat"][..], binary),
        (by_line, &["./x <in", "./x in", "cat in | ./x /dev/stdin"], text),
    ] {
        let scratch = build(source, "");
        scratch.write("in", &bytes);
        for line in lines {
            assert!(scratch.shell(line).success().unwrap() == bytes, "{line}");
        }
    }
}

#[test]
fn arguments_are_cut_to_fit() {
    let source = "\
include tools.rh
character arg(5)
integer getarg
for (i = 1; getarg(i, arg, 5) != EOF; i += 1) {
    call putdec(getarg(i, arg, 5), 1); call putlin(arg, STDOUT); call putc(BAR)
}
end
";
    assert_eq!(build(source, "").run(&["./x", "a b ", "", "too long"]).output(), "4a b |0|4too |");
}

#[test]
fn messages_go_to_standard_error_and_failures_exit_with_1() {
    for (statement, dialect, status, message) in [
        ("call remark('1.5 will do.')", "ratfor77", 0, "1.5 will do\n"),
        ("call remark('')", "ratfor77", 0, "\n"),
        ("call error('no period')", "ratfor77", 1, "no period\n"),
        ("call error('in Hollerith.')", "bell", 1, "in Hollerith\n"),
        ("call cant(name)", "ratfor77", 1, "no: can't open\n"),
        ("call putlin(name, ERROUT)", "ratfor77", 0, "no"),
        ("call putch(STAR, ERR)", "ratfor77", 1, "that file is not open for this use\n"),
    ] {
        let start =
            "include tools.rh\ncharacter name(3)\ndata name /LETN, LETO, EOS/\ncall putc(STAR)";
        let scratch =
            build(&format!("{start}\n{statement}\nend\n"), &format!("--dialect {dialect}"));
        let run = scratch.run(&["./x"]);
        assert_eq!((run.status, &*run.text(), &*run.stderr), (Some(status), "*", message));
    }
}

#[test]
fn an_assertion_names_its_place_unless_it_is_turned_off() {
    let source = "include numeric.rh\nn = 1\nassert(n > 0)\nassert(max(n, 2) < len('ab'))\nend\n";
    let message = build(source, "").run(&["./x"]).failure(1);
    assert!(message.contains("x.r:4: assertion failed: max(n, 2) < len('ab')\n"), "{message}");
    assert_eq!(build(source, "-DNDEBUG").run(&["./x"]).output(), "");
}

#[test]
fn only_the_routines_in_use_are_linked() {
    let unrelated = "\
# call putc(c)
integer length(2), n
open (1, file='call error(x)')
n = length(1) + index('ab', 'b')
close (1)
end
";
    let scratch = Scratch::with(&[("x.r", unrelated), ("y.r", "n = EQUAL (a, b)\nend\n")]);
    let linked = |file| scratch.run(&["ratfor", "--emit=f90", "--with-stdlib", file]).output();
    assert_eq!(linked("x.r"), scratch.run(&["ratfor", "--emit=f90", "x.r"]).output());
    assert_eq!(linked("y.r").matches("integer function").count(), 1);
}

#[test]
fn the_comments_of_a_macro_library_stay_out_of_the_fortran() {
    let scratch = Scratch::with(&[("x.r", "include tools.rh\ninclude numeric.rh\n# Mine\nend\n")]);
    for line in ["ratfor --emit f90 x.r", "ratpp x.r | ratfor --emit f90"] {
        assert_eq!(scratch.shell(line).output(), "! Mine\nend\n");
    }
}

#[test]
fn neither_the_programs_macros_nor_its_files_reach_the_library() {
    let scratch =
        Scratch::with(&[("tools.rh", "nonsense {"), ("x.r", "call putdec(42, 1)\nend\n")]);
    assert_eq!(scratch.run(&["ratfor", "-Dstr=1", "-DSTDOUT=2", "--run", "x.r"]).output(), "42");
}

#[test]
fn the_printed_library_is_clean_and_serves_a_separate_build() {
    let scratch = Scratch::with(&[]);
    let cases = project_path("tests/cases/library");
    std::fs::copy(cases.join("strings.r"), scratch.path("main.r")).unwrap();
    let expected = std::fs::read_to_string(cases.join("strings.out")).unwrap();
    for (form, flags) in [(Form::F77, ""), (Form::F90, "-std=f2018 -Wall -Wextra -O2 -Werror")] {
        let file = form.file();
        let library = format!("ratfor --print-stdlib -o {file} && gfortran {flags} -c {file}");
        let program = "ratfor main.r -o main.f && gfortran main.f x.o && ./a.out";
        assert_eq!(scratch.shell(&format!("{library} && {program}")).output(), expected);
    }
}

/// Runs a line of `sh` among the example tools.
fn use_tools(line: &str, input: &str) -> support::Finished {
    run(support::command(&["sh", "-c", line]).current_dir(project_path("examples/tools")), input)
}

#[test]
fn wrap_fills_paragraphs() {
    let text = "  déjà vu all\nover   again\n\n\nunbreakable_word ends";
    let wrapped = use_tools("cat | ratfor --run wrap.r -- 11 | cat", text).output();
    assert_eq!(wrapped, "déjà vu all\nover again\n\nunbreakable_word\nends\n");
    assert_eq!(use_tools("ratfor --run wrap.r -- wide", "").failure(1), "usage: wrap [WIDTH]\n");
}

#[test]
fn tally_counts_words_in_a_pipe() {
    let line = "ratfor --run wrap.r -- 5 | ratfor --emit f90 --run tally.r";
    let counted = use_tools(line, "To be, or not to BE: to").output();
    assert_eq!(counted, "      3 to\n      2 be\n      1 not\n      1 or\n");
    let missing = use_tools("ratfor --run tally.r -- tally.r nowhere", "").failure(1);
    assert_eq!(missing, "nowhere: can't open\n");
}
