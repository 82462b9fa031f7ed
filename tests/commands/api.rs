//! The library, as a `build.rs` calls it.

use ratpp::{Dialect, Form, Language, Limits, LineMarkers, Severity, Translator};

use crate::support::Scratch;

fn ratfor() -> Translator {
    Translator::new(Language::Ratfor(Dialect::Ratfor77))
}

#[test]
fn it_writes_what_the_command_does() {
    let program = "include n.rh\ncall putdec(N + M, 1)\nend\n";
    let scratch = Scratch::with(&[("x.r", program), ("inc/n.rh", "define(N, 1)\n")]);
    let (file, dir) = (scratch.path("x.r"), scratch.path("inc"));
    let translator = ratfor()
        .form(Form::F90)
        .line_markers(LineMarkers::Plain)
        .define("M", "2")
        .include_dir(&dir)
        .with_stdlib(true);
    let mut command = scratch.command(&["ratfor", "--emit=f90", "--line-markers", "--with-stdlib"]);
    let expected = crate::support::run(command.args(["-DM=2", "-I"]).args([&dir, &file]), "");

    let from_file = translator.translate_file(&file).unwrap();
    assert_eq!(String::from_utf8_lossy(&from_file.text), expected.output());
    assert_eq!(from_file.dependencies, [file.clone(), dir.join("n.rh")]);
    let from_text = translator.translate_str(&file, program).unwrap();
    assert_eq!(from_text.text, from_file.text);
    assert_eq!(from_text.dependencies, [dir.join("n.rh")]);
}

#[test]
fn errors_have_places_and_keep_the_dependencies() {
    let scratch = Scratch::with(&[("x.r", "break\nx = 1\n  next\nend\n")]);
    let error = ratfor().translate_file(scratch.path("x.r")).unwrap_err();
    let places =
        error.diagnostics.iter().flat_map(|it| &it.location).map(|at| (at.line, at.column));
    assert_eq!(places.collect::<Vec<_>>(), [(1, 1), (3, 3)]);
    assert_eq!(error.dependencies, [scratch.path("x.r")]);
    assert_eq!(format!("{error:?}").matches(": error: ").count(), 2);
}

#[test]
fn a_warning_comes_with_the_text() {
    let jumps_in = "goto 10\nif (x > 0) {\nx = 1\n10 x = 2\n}\nend\n";
    let translation = ratfor().form(Form::F90).translate_str("x.r", jumps_in).unwrap();
    let severities: Vec<_> = translation.diagnostics.iter().map(|it| it.severity).collect();
    assert_eq!(severities, [Severity::Warning]);
    assert!(String::from_utf8_lossy(&translation.text).contains("x = 2"));
}

#[test]
fn limits_bind_the_program_and_not_the_library() {
    let mut limits = Limits::default();
    limits.nesting = 2;
    let translator = ratfor().limits(limits).with_stdlib(true);
    assert!(translator.translate_str("x.r", "call putdec(1, 1)\nend\n").is_ok());
    assert!(translator.translate_str("x.r", "{ { { x = 1 } } }\nend\n").is_err());
}
