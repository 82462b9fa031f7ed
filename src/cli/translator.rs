//! What the commands that write Fortran share.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::compiler::{Compiler, Program};
use super::destination::{self, Destination};
use super::options::{self, flag, one_of, option, values};
use super::{Console, Stop, efl, main_of, run};
use crate::outcome::Outcome;
use crate::source::Input;
use crate::{Dialect, Form, Language, LineMarkers, Translator};

const FORMS: &[(&str, Form)] = &[("f77", Form::F77), ("f90", Form::F90)];
const LINE_MARKERS: &[(&str, LineMarkers)] =
    &[("plain", LineMarkers::Plain), ("nested", LineMarkers::Nested), ("off", LineMarkers::Off)];
const FREE_FORM_EXTENSIONS: [&str; 4] = ["f90", "f95", "f03", "f08"];

/// A translator's command, to which its language adds options of its own.
pub fn command(name: &'static str, about: &'static str, examples: &'static str) -> Command {
    let arguments = Arg::new("arguments")
        .value_name("ARGS")
        .help("The program's own arguments, for --run")
        .value_parser(value_parser!(OsString))
        .action(ArgAction::Append)
        .last(true);
    options::command(name, about, examples)
        .arg(arguments)
        .args(fortran_options().map(|option| option.help_heading("Fortran")))
        .args(destination::options())
        .args(options::limit_options())
}

fn fortran_options() -> [Arg; 6] {
    let emit =
        "Fixed form with labels, or free form with blocks [default: f77, or f90 for -o X.f90]";
    let markers = "Make the compiler name the source; `nested` marks includes with flags 1 and 2";
    [
        option("emit", "FORM", emit).value_parser(one_of(FORMS)),
        flag("keep-comments", "Keep comments in fixed form too").short('C'),
        option("line-markers", "KIND", markers)
            .value_parser(one_of(LINE_MARKERS))
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value(LINE_MARKERS[0].0),
        flag(
            "with-stdlib",
            "Append the library routines that the program uses and does not define",
        ),
        flag("print-stdlib", "Write all the library routines, for a separate build")
            .conflicts_with_all(["files", "arguments", "run"]),
        flag("run", "Compile with $FC (gfortran), run, and exit with the program's status")
            .conflicts_with("check"),
    ]
}

/// Runs a command made by [`command`]. `configure` reads the options that the language added.
pub fn main(command: Command, configure: fn(&ArgMatches) -> Translator) -> ExitCode {
    main_of(command, |matches, console| {
        let destination = Destination::requested(matches)?;
        let translator = apply_options(configure(matches), matches, destination.file());
        if translator.language != Language::Ratfor(Dialect::Swt)
            && options::has_swt_options(matches)
        {
            Err(Stop::Usage("--path, --definitions and --prime need --dialect swt"))
        } else if matches.get_flag("run") {
            translate_and_run(translator, matches, &destination, console)
        } else if matches.get_flag("print-stdlib") {
            destination.fill(Vec::new(), console, |_, out| {
                Outcome::of_writing(translator.linker().write_all(translator.style, out))
            })
        } else {
            // With no program to take them, the words after `--` are files, as for any command.
            let more_files = values::<OsString>(matches, "arguments").map(PathBuf::from);
            let inputs = options::inputs(files(matches, translator.language).chain(more_files));
            destination.fill(inputs, console, |inputs, out| translator.write(inputs, out))
        }
    })
}

/// For EFL, some of the words in this position set options.
fn files(matches: &ArgMatches, language: Language) -> impl Iterator<Item = PathBuf> {
    values::<PathBuf>(matches, "files")
        .filter(move |file| language != Language::Efl || efl::as_setting(file).is_none())
}

/// Runs a command line that holds only files, and leaves any other to [`main`].
pub fn main_without_options(name: &str, translator: &Translator) -> Option<ExitCode> {
    let as_file = |word: OsString| match word.as_encoded_bytes() {
        [] | [b'-', _, ..] => None,
        _ => Some(PathBuf::from(word)),
    };
    let files: Vec<_> = env::args_os().skip(1).map(as_file).collect::<Option<_>>()?;
    let (inputs, console) = (options::inputs(files.into_iter()), Console { name: name.into() });
    let stdout = Destination::Write { file: None, depfile: None };
    Some(console.finish(stdout.fill(inputs, &console, |inputs, out| translator.write(inputs, out))))
}

fn apply_options(
    mut translator: Translator,
    matches: &ArgMatches,
    file: Option<&Path>,
) -> Translator {
    let implied_form = if file.is_some_and(is_free_form) { Form::F90 } else { Form::F77 };
    translator.reading = options::reading(matches);
    translator.style.keep_comments |= matches.get_flag("keep-comments");
    translator
        .form(matches.get_one("emit").copied().unwrap_or(implied_form))
        .line_markers(matches.get_one("line-markers").copied().unwrap_or_default())
        .with_stdlib(matches.get_flag("with-stdlib"))
}

fn is_free_form(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    FREE_FORM_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn translate_and_run(
    translator: Translator,
    matches: &ArgMatches,
    destination: &Destination,
    console: &Console,
) -> Result<(), Stop> {
    let compiler = Compiler::from_environment()?;
    let markers = matches.get_one("line-markers").copied().unwrap_or(compiler.line_markers());
    let translator = translator.line_markers(markers).with_stdlib(true);
    let files = || files(matches, translator.language);
    let fortran = collect(&translator, options::inputs(files()), destination, console)?;
    let beside = files().filter_map(|file| file.parent().map(PathBuf::from));
    let include_dirs = beside.chain([".".into()]).chain(translator.reading.include_dirs).collect();
    let program = Program { fortran, form: translator.style.form, include_dirs };
    run::compile_and_run(&compiler, &program, values(matches, "arguments"))
}

/// The Fortran to run. An `-o` file gets a copy, but standard output is the program's.
fn collect(
    translator: &Translator,
    inputs: Vec<Input>,
    destination: &Destination,
    console: &Console,
) -> Result<Vec<u8>, Stop> {
    let mut fortran = Vec::new();
    destination.fill(inputs, console, |inputs, out| {
        let mut outcome = translator.write(inputs, &mut fortran);
        if destination.file().is_some() && !outcome.has_errors() {
            outcome.written = out.write_all(&fortran);
        }
        outcome
    })?;
    Ok(fortran)
}
