//! Runs folders of cases. A case is a source file, such as `x.r`, and the files named after it:
//!
//! | File      | What it holds                                                                  |
//! |-----------|--------------------------------------------------------------------------------|
//! | `x.out`   | What the program prints. A case without one must be refused, with status 1.    |
//! | `x.in`    | The program's standard input.                                                  |
//! | `x.err`   | The messages of a refused case. `UPDATE_SNAPSHOTS=1` writes them.              |
//! | `x.flags` | More arguments for the command. Such a case is not piped.                      |
//!
//! `CASE=word` keeps the cases whose name holds that word.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, thread};

use super::{Finished, Form, Verdict, command, compare, project_path, run, run_fortran};

/// How one language is translated.
pub struct Suite<'a> {
    /// The extension of its source files.
    pub extension: &'a str,
    /// The translator and its arguments.
    pub translator: &'a [&'a str],
    /// The macro pass that may be piped ahead of it, which must change nothing.
    pub filter: Option<&'a [&'a str]>,
}

impl Suite<'_> {
    pub const RATFOR: Suite<'static> =
        Suite { extension: "r", translator: &["ratfor"], filter: Some(&["ratpp"]) };

    /// Checks every case in a folder, named from the root of the project, in both forms and piped.
    pub fn check(&self, folder: &str) {
        check_in_parallel(find_cases(folder, self.extension), |case| match case.read("out") {
            Some(expected) => Form::BOTH.into_iter().try_for_each(|form| {
                let verdict = self.check_program(case, form, &expected);
                verdict.map_err(|fault| format!("as {}: {fault}", form.name()))
            }),
            None => self.check_refusal(case),
        });
    }

    fn check_program(&self, case: &Case, form: Form, expected: &[u8]) -> Verdict {
        let translator = [self.translator, &["--with-stdlib", "--emit", form.name()]].concat();
        let fortran = case.run(&translator).success()?;
        let printed = run_fortran(&fortran, form, &case.read("in").unwrap_or_default())?;
        compare(&trim_lines(&String::from_utf8_lossy(expected)), &trim_lines(&printed))?;
        let Some(piped) = self.run_piped(case, &translator) else { return Ok(()) };
        let same = |text: Vec<u8>| {
            compare(&String::from_utf8_lossy(&fortran), &String::from_utf8_lossy(&text))
        };
        piped.success().and_then(same).map_err(|fault| format!("piped: {fault}"))
    }

    fn check_refusal(&self, case: &Case) -> Verdict {
        let direct = case.run(self.translator);
        case.check_messages(&direct)?;
        let Some(piped) = self.run_piped(case, self.translator) else { return Ok(()) };
        let first_line = |run: &Finished| run.stderr.lines().next().unwrap_or_default().to_owned();
        compare(&first_line(&direct), &first_line(&piped)).map_err(|diff| format!("piped: {diff}"))
    }

    /// The end of the first command in the pipe that fails, or else of the last.
    fn run_piped(&self, case: &Case, translator: &[&str]) -> Option<Finished> {
        let expanded = case.run(self.filter.filter(|_| case.read("flags").is_none())?);
        if expanded.status != Some(0) {
            return Some(expanded);
        }
        Some(run(command(translator).current_dir(case.folder()), expanded.stdout))
    }
}

/// Checks a folder of cases for a command whose own output is the `.out` file, byte for byte.
pub fn check_filter(filter: &[&str], folder: &str, extension: &str) {
    check_in_parallel(find_cases(folder, extension), |case| {
        let Some(expected) = case.read("out") else {
            return case.check_messages(&case.run(filter));
        };
        let actual = case.run(filter).success()?;
        compare(&String::from_utf8_lossy(&expected), &String::from_utf8_lossy(&actual))?;
        if expected == actual { Ok(()) } else { Err("bytes that are not UTF-8 differ".into()) }
    });
}

/// Checks each item, on every core, and then fails with all that went wrong.
pub fn check_in_parallel<T: Debug + Send>(items: Vec<T>, check: impl Fn(&T) -> Verdict + Sync) {
    let (waiting, faults) = (Mutex::new(items.into_iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().unwrap().next();
    let work = || {
        while let Some(item) = next() {
            if let Err(fault) = check(&item) {
                faults.lock().unwrap().push(format!("{item:?}: {fault}"));
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let faults = faults.into_inner().unwrap();
    assert!(faults.is_empty(), "{} failed\n\n{}", faults.len(), faults.join("\n\n"));
}

#[derive(Debug)]
struct Case(PathBuf);

impl Case {
    fn folder(&self) -> &Path {
        self.0.parent().unwrap()
    }

    fn read(&self, extension: &str) -> Option<Vec<u8>> {
        fs::read(self.0.with_extension(extension)).ok()
    }

    /// Runs a command on the source from inside its folder, so that messages hold no path.
    fn run(&self, words: &[&str]) -> Finished {
        let flags = String::from_utf8(self.read("flags").unwrap_or_default()).unwrap();
        let mut command = command(words);
        command.args(flags.split_whitespace()).arg(self.0.file_name().unwrap());
        run(command.current_dir(self.folder()), "")
    }

    fn check_messages(&self, refused: &Finished) -> Verdict {
        if refused.status != Some(1) {
            let Finished { status, stderr, .. } = refused;
            return Err(format!("no .out file, but the status is {status:?}\n{stderr}"));
        }
        if env::var_os("UPDATE_SNAPSHOTS").is_some() {
            fs::write(self.0.with_extension("err"), &refused.stderr).unwrap();
        }
        compare(&String::from_utf8_lossy(&self.read("err").unwrap_or_default()), &refused.stderr)
    }
}

fn find_cases(folder: &str, extension: &str) -> Vec<Case> {
    let entries = fs::read_dir(project_path(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    assert!(!paths.is_empty(), "{folder} holds no .{extension} file");
    let word = env::var("CASE").unwrap_or_default();
    paths.retain(|path| path.file_name().unwrap().to_string_lossy().contains(&word));
    paths.sort();
    paths.into_iter().map(Case).collect()
}

fn trim_lines(text: &str) -> String {
    text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
