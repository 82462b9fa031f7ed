//! What must hold for any input. `cargo fuzz` alone compiles this, as a module of the library, so
//! that it can reach the layers while the public API stays as it is.
//!
//! An input's length chooses the options. So a seed or a finding is an ordinary source file.

mod confinement;

use std::path::Path;
use std::{fs, io};

pub use confinement::confine;

use crate::macros::m4::{self, Action, Settings, Writers};
use crate::macros::{Syntax, write_expanded};
use crate::reading::Reading;
use crate::source::Input;
use crate::{
    Dialect, Error, Form, Language, Limits, LineMarkers, Severity, Translation, Translator,
};

/// Small, so that runaway input ends at once, and so that the fuzzer reaches each limit.
const LIMITS: Limits =
    Limits { nesting: 40, include_depth: 4, expansion_depth: 40, expansion_size: 20_000 };
const M4_LIMITS: m4::Limits = m4::Limits {
    nesting: 40,
    include_depth: 4,
    expansion_depth: 40,
    expansion_size: 20_000,
    expansion_steps: 2_000,
};

/// The macro pass ends in each syntax, and piping it ahead of a translator changes nothing.
pub fn expander(source: &[u8]) {
    // On disk, since the translator reads a line again to count its columns in characters.
    let file = save(source);
    expand(Syntax::Text, file);
    for (syntax, language) in [
        (Syntax::Ratfor, Language::Ratfor(Dialect::Ratfor77)),
        (Syntax::Swt, Language::Ratfor(Dialect::Swt)),
        (Syntax::Efl, Language::Efl),
    ] {
        let translator = translator(language, source);
        let whole = translator.translate_file(file);
        let (expanded, has_errors) = expand(syntax, file);
        let piped = translator.translate(Input::Text { name: "<stdin>".into(), text: expanded });
        if has_errors {
            assert!(whole.is_err() && piped.is_err(), "{syntax:?}: an error was lost");
        } else {
            assert_eq!(summary(&whole), summary(&piped), "{syntax:?}: the pipe differs");
        }
    }
}

/// Ratfor, in each dialect.
pub fn ratfor(source: &[u8]) {
    for dialect in [Dialect::Ratfor77, Dialect::Bell, Dialect::Swt] {
        check(Language::Ratfor(dialect), source);
    }
}

/// EFL.
pub fn efl(source: &[u8]) {
    check(Language::Efl, source);
}

/// FLEX.
pub fn flex(source: &[u8]) {
    check(Language::Flex, source);
}

/// m4 ends, and says why if it fails.
pub fn m4(source: &[u8]) {
    let (status, messages) = run_m4(source, &mut io::sink());
    let may_exit = memchr::memmem::find(source, b"exit").is_some();
    assert!(status == 0 || may_exit || !messages.is_empty(), "a failure without a message");
}

fn run_m4(source: &[u8], stdout: &mut dyn io::Write) -> (u8, Vec<u8>) {
    let file = save(source).as_os_str().as_encoded_bytes().to_vec();
    let settings = Settings {
        explain: is_chosen(source, 0),
        utf8: is_chosen(source, 1),
        limits: M4_LIMITS,
        ..Settings::default()
    };
    let actions = [Action::SyncLines, Action::Read(file)];
    let (mut messages, mut frozen) = (Vec::new(), io::sink());
    let frozen = is_chosen(source, 2).then_some(&mut frozen as _);
    let writers = Writers { stdout, stderr: &mut messages, frozen };
    let outcome = m4::run(&settings, &actions[usize::from(is_chosen(source, 3))..], writers);
    (outcome.status, messages)
}

fn is_chosen(source: &[u8], option: u32) -> bool {
    source.len() >> option & 1 == 1
}

fn translator(language: Language, source: &[u8]) -> Translator {
    Translator::new(language)
        .limits(LIMITS)
        .form(if is_chosen(source, 0) { Form::F90 } else { Form::F77 })
        .line_markers(if is_chosen(source, 1) { LineMarkers::Nested } else { LineMarkers::Off })
}

fn translate(translator: &Translator, source: &[u8]) -> Result<Translation, Error> {
    translator.translate(Input::Text { name: "input".into(), text: source.to_vec() })
}

/// Writes the one file of the scratch folder that changes.
fn save(source: &[u8]) -> &'static Path {
    let file = Path::new("input");
    fs::write(file, source).expect("the scratch folder can be written");
    file
}

/// What `ratpp` writes, and whether it fails.
fn expand(syntax: Syntax, file: &Path) -> (Vec<u8>, bool) {
    let (reading, mut text) = (Reading { limits: LIMITS, ..Reading::default() }, Vec::new());
    let outcome = reading.run(|sources| {
        write_expanded(
            reading.expander(syntax, vec![Input::File(file.into())], sources),
            true,
            &mut text,
        )
    });
    (text, outcome.has_errors())
}

/// The Fortran, or each error and its place.
fn summary(result: &Result<Translation, Error>) -> Result<String, Vec<String>> {
    match result {
        Ok(translation) => Ok(translation.text.escape_ascii().to_string()),
        Err(error) => {
            let errors = error.diagnostics.iter().filter(|it| it.severity == Severity::Error);
            Err(errors.map(|it| format!("{:?}: {}", it.location, it.message)).collect())
        }
    }
}

/// The translation is text, with no placeholder left and no character split; or else it has a message.
fn check(language: Language, source: &[u8]) {
    match translate(&translator(language, source), source) {
        Ok(Translation { text, .. }) => {
            assert!(!text.contains(&0), "{language:?}: a NUL in {}", text.escape_ascii());
            let is_split = str::from_utf8(source).is_ok() && str::from_utf8(&text).is_err();
            assert!(!is_split, "{language:?}: a split character in {}", text.escape_ascii());
        }
        Err(error) => assert!(error.to_string().contains("error: "), "{language:?}: {error}"),
    }
}
