//! `--depfile`: the files that a run read, as rules that Make and Ninja both understand.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches};
use memchr::memmem::find;

use super::Stop;
use super::options::path;
use super::output::Output;
use super::overwrite::protect_dependencies;

pub fn options() -> [Arg; 2] {
    [
        path("depfile", "FILE", "Write the files that were read to FILE, as Make rules")
            .long("depfile"),
        path("depfile-target", "NAME", "The target of those rules, where there is no -o")
            .long("depfile-target")
            .requires("depfile"),
    ]
}

pub struct Depfile {
    pub path: PathBuf,
    pub target: PathBuf,
}

impl Depfile {
    /// What the options ask for. `output` is the target unless they name another.
    pub fn requested(matches: &ArgMatches, output: Option<&Path>) -> Result<Option<Self>, Stop> {
        let Some(path) = matches.get_one::<PathBuf>("depfile").cloned() else { return Ok(None) };
        let named = matches.get_one::<PathBuf>("depfile-target").map(PathBuf::as_path);
        match named.or(output) {
            Some(target) => Ok(Some(Depfile { path, target: target.into() })),
            None => Err(Stop::Usage("--depfile needs a target: give -o or --depfile-target")),
        }
    }

    /// Writes the rules, for the caller to commit.
    pub fn draft(&self, dependencies: &[PathBuf]) -> Result<Output, Stop> {
        protect_dependencies(&self.path, dependencies)?;
        let mut output = Output::open(Some(&self.path))?;
        output.complete_with(&self.rules(dependencies)?)?;
        Ok(output)
    }

    /// One rule for the target, and an empty one for each file, so that deleting it stops no build.
    fn rules(&self, dependencies: &[PathBuf]) -> Result<Vec<u8>, Stop> {
        let mut rule = [&escape(&self.target)?, &b":"[..]].concat();
        let mut empty_rules = Vec::new();
        // A pipe such as `/dev/fd/63` is gone by the next build.
        for dependency in dependencies.iter().filter(|path| path.is_file()) {
            let name = escape(dependency)?;
            rule.extend([b" ", &name[..]].concat());
            // At the start of a line, these would make an assignment, a pattern or another name.
            if !name.iter().any(|byte| b"=%|".contains(byte)) {
                empty_rules.extend([&name[..], b":\n"].concat());
            }
        }
        Ok([rule, empty_rules].join(&b'\n'))
    }
}

fn escape(path: &Path) -> Result<Vec<u8>, Stop> {
    let name = path.as_os_str().as_encoded_bytes();
    // Make would read what follows these as a command, or as another rule.
    let breaks_out =
        [&b"\n"[..], b"\r", b"\t", b";", b"!="].iter().any(|it| find(name, it).is_some());
    if breaks_out || name.ends_with(b"\\") {
        return Err(Stop::cannot("name", path, "a depfile has no way to spell it"));
    }
    let mut escaped = Vec::new();
    for (at, &byte) in name.iter().enumerate() {
        match byte {
            b'$' => escaped.push(b'$'),
            b':' if cfg!(windows) => {}
            b' ' | b'#' | b':' | b'|' => {
                // The backslashes before an escape must not cancel it.
                let backslashes = name[..at].iter().rev().take_while(|&&it| it == b'\\').count();
                escaped.extend(b"\\".repeat(backslashes + 1));
            }
            _ => {}
        }
        escaped.push(byte);
    }
    Ok(escaped)
}
