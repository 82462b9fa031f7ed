//! Makes inputs of any size by repeating real programs and real prose.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Bench, PROJECT, Result};

pub const MB: usize = 1_000_000;
/// Stands for the number of the copy in repeated text.
const SERIAL: &str = "@@";
const FLEX_PROGRAMS: [&str; 4] = [
    "examples/flex/polynomial.flex",
    "tests/cases/flex/case.flex",
    "tests/cases/flex/jumps.flex",
    "tests/cases/flex/loops.flex",
];

/// A head, copies of a body, and a tail.
pub struct Text {
    head: String,
    body: String,
    tail: String,
}

#[derive(Clone, Copy)]
pub enum Size {
    Megabytes(usize),
    Copies(usize),
}

impl Text {
    pub fn new(head: &str, body: &str, tail: &str) -> Self {
        Text { head: head.into(), body: body.into(), tail: tail.into() }
    }

    /// Writes a file, a copy at a time, and gives its path.
    pub fn write(&self, bench: &Bench, name: &str, size: Size) -> Result<PathBuf> {
        let path = bench.scratch.path().join(name);
        let mut file = BufWriter::new(File::create(&path)?);
        file.write_all(self.head.as_bytes())?;
        let (mut copies, mut bytes) = (0, 0);
        while match size {
            Size::Megabytes(wanted) => bytes < wanted * MB,
            Size::Copies(wanted) => copies < wanted,
        } {
            copies += 1;
            let copy = self.body.replace(SERIAL, &copies.to_string());
            file.write_all(copy.as_bytes())?;
            bytes += copy.len();
        }
        file.write_all(self.tail.as_bytes())?;
        // Otherwise the disk would be written to while the commands are timed.
        file.into_inner()?.sync_all()?;
        Ok(path)
    }
}

/// One of our commands or a peer, with its options, reading a file.
pub fn reading(bench: &Bench, words: &str, file: &Path) -> Command {
    let mut words = words.split(' ');
    // A peer has an absolute path, which `join` keeps.
    let mut command = Command::new(bench.commands.join(words.next().unwrap_or_default()));
    command.args(words).arg(file);
    command
}

/// The Ratfor of four R packages.
pub fn ratfor(bench: &Bench) -> Result<Text> {
    let mut body = String::new();
    for package in sorted_entries(&bench.corpus("ratfor")?)? {
        for file in sorted_entries(&package)? {
            body += &read(&file)?;
        }
    }
    Ok(Text::new("", &body, ""))
}

pub fn small_ratfor(bench: &Bench) -> Result<Text> {
    Ok(Text::new("", &read(&bench.corpus("ratfor")?.join("deldir-ratfor/swap.r"))?, ""))
}

/// Open vSwitch's release notes, without the backquotes that would open m4's strings.
pub fn prose(bench: &Bench) -> Result<Text> {
    Ok(Text::new("", &read(&bench.corpus("openvswitch")?.join("NEWS"))?.replace('`', ""), ""))
}

pub fn efl(_: &Bench) -> Result<Text> {
    let mut body = String::new();
    for case in ["effects", "records"] {
        let program = read_ours(&format!("tests/cases/efl/{case}.efl"))?;
        body += &program.replace("\nprocedure\n", &format!("\nprocedure {case}{SERIAL}\n"));
    }
    Ok(Text::new("", &with_serials(&body, &["noisy", "find", "entry", "NIL"]), ""))
}

/// Each program whole, and then copies of its main procedure. All of those become subroutines.
pub fn flex(_: &Bench) -> Result<Text> {
    let (mut head, mut body) = (String::new(), String::new());
    for (index, path) in FLEX_PROGRAMS.iter().enumerate() {
        let program = read_ours(path)?;
        let main = program.split_once("PROGRAM;").and_then(|(_, rest)| rest.split_once("ENDPROC"));
        let (statements, _) = main.ok_or(format!("{path} has no main procedure"))?;
        head += &(program.replace("PROGRAM;", &format!("SUBROUTINE MAIN{index};")) + ";\n");
        body += &format!("SUBROUTINE COPY{SERIAL}OF{index};{statements}ENDPROC;\n");
    }
    Ok(Text::new(&head, &body, "PROGRAM; STOP ENDPROC\n"))
}

/// Gives each copy its own procedures, as one program may not define a name twice.
fn with_serials(text: &str, names: &[&str]) -> String {
    let is_break = |character: char| !character.is_alphanumeric();
    let mark = |piece: &str| match piece.trim_end_matches(is_break) {
        word if names.contains(&word) => [word, SERIAL, &piece[word.len()..]].concat(),
        _ => piece.to_owned(),
    };
    text.split_inclusive(is_break).map(mark).collect()
}

fn read_ours(path: &str) -> Result<String> {
    read(&Path::new(PROJECT).join(path))
}

fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
