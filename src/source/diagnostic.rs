//! An error or a warning, complete in itself, and the way it is shown.

use std::fmt;
use std::path::PathBuf;

use super::first_character;

/// How much of a long line is shown on each side of the marked place, in bytes.
const EXCERPT_REACH: usize = 80;

/// Whether a [`Diagnostic`] fails the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The output is good, but deserves a look.
    Warning,
    /// There is no usable output.
    Error,
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, as it was named.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: u32,
    /// The column in characters, counted from 1.
    pub column: u32,
}

/// An error or a warning. `{}` shows it as the commands do, and `{:#}` adds terminal colours.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it fails the run.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong, unless the fault has no place, as with a missing input file.
    pub location: Option<Location>,
    pub(crate) excerpt: Option<Excerpt>,
    pub(crate) notes: Vec<String>,
}

/// A source line, made printable and cut in two at the place to mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    before: String,
    after: String,
}

impl Diagnostic {
    pub(crate) fn unlocated(severity: Severity, message: String) -> Self {
        Diagnostic { severity, message, location: None, excerpt: None, notes: Vec::new() }
    }

    /// Places this diagnostic at a byte column of a line, whose text is shown if it is known.
    pub(crate) fn at(
        mut self,
        file: PathBuf,
        line: u32,
        mut column: u32,
        text: Option<&[u8]>,
    ) -> Self {
        if let Some(text) = text {
            let (before, after) =
                text.split_at((column.saturating_sub(1) as usize).min(text.len()));
            column = column.saturating_sub((before.len() - characters(before).count()) as u32);
            self.excerpt = Some(Excerpt::new(before, after));
        }
        self.location = Some(Location { file, line, column });
        self
    }
}

impl Excerpt {
    fn new(before: &[u8], after: &[u8]) -> Self {
        let cut = before.len().saturating_sub(EXCERPT_REACH);
        let start =
            (cut..before.len()).find(|&at| cut == 0 || before[at] & 0xC0 != 0x80).unwrap_or(cut);
        let mut excerpt = Excerpt {
            before: characters(&before[start..]).map(printable).collect(),
            after: characters(after).take(EXCERPT_REACH).map(printable).collect(),
        };
        if cut > 0 {
            excerpt.before.insert_str(0, "...");
        }
        if characters(after).nth(EXCERPT_REACH).is_some() {
            excerpt.after.push_str("...");
        }
        excerpt
    }
}

fn characters(mut bytes: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let (character, length) = (!bytes.is_empty()).then(|| first_character(bytes))?;
        bytes = &bytes[length..];
        Some(character)
    })
}

/// Keeps the user's text from driving the terminal.
fn printable(character: char) -> char {
    match character {
        '\t' => '\t',
        '\n' | '\r' | '\x0C' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// One line of a message. Names and values quoted in it can be any length, so its middle may be left out.
fn one_line(text: &str) -> String {
    const KEPT: usize = 300;
    let characters: Vec<char> = text.chars().map(printable).collect();
    if characters.len() <= 2 * KEPT {
        return characters.into_iter().collect();
    }
    characters[..KEPT]
        .iter()
        .chain(&['.'; 3])
        .chain(&characters[characters.len() - KEPT..])
        .collect()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", one_line(&self.file.to_string_lossy()), self.line, self.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, colour) = match self.severity {
            Severity::Warning => ("warning", "\x1B[1;33m"),
            Severity::Error => ("error", "\x1B[1;31m"),
        };
        let (colour, plain) = if f.alternate() { (colour, "\x1B[0m") } else { ("", "") };
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        write!(f, "{colour}{word}{plain}: {}", one_line(&self.message))?;
        if let (Some(Excerpt { before, after }), Some(location)) = (&self.excerpt, &self.location) {
            let indent: String =
                before.chars().map(|shown| if shown == '\t' { '\t' } else { ' ' }).collect();
            let number = format!("{:5}", location.line);
            write!(f, "\n{number} | {}", format!("{before}{after}").trim_end())?;
            write!(f, "\n{:1$} | {indent}{colour}^{plain}", "", number.len())?;
        }
        self.notes.iter().try_for_each(|note| write!(f, "\n  note: {}", one_line(note)))
    }
}

impl std::error::Error for Diagnostic {}
