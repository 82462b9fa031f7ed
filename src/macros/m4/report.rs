//! Warnings and errors: in GNU's one-line form, or explained with the line and the chain of calls.

use std::io;

use super::Strictness;
use super::machine::{Flow, Halt, Machine};
use super::reader::{Kind, Location};
use super::search::is_word_byte;
use crate::source::{Diagnostic, Severity, path_from_bytes};

/// How many links are shown from each end of a long chain of calls.
const CHAIN_END: usize = 5;

/// Joins strings and bytes. Messages quote the user's text, which need not be UTF-8.
macro_rules! message {
    ($($part:expr),+) => { [$(AsRef::<[u8]>::as_ref(&$part)),+].concat() };
}
pub(super) use message;

/// The system's own words for an error.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

pub fn failure(what: &str, file: &[u8], error: &io::Error) -> Vec<u8> {
    message![what, " `", file, "': ", describe(error)]
}

impl Machine<'_> {
    /// Reports what `--fatal-warnings` makes an error.
    #[cold]
    pub fn warn(&mut self, message: &[u8]) -> Flow {
        let strictness = self.settings.strictness;
        if strictness == Strictness::Lenient {
            self.report(Severity::Warning, message);
            return Ok(());
        }
        let halt = self.fail(message);
        self.status = halt.0;
        if strictness == Strictness::FailAtOnce { Err(halt) } else { Ok(()) }
    }

    /// Reports an error after which the run goes on, but fails.
    #[cold]
    pub fn error(&mut self, message: &[u8]) -> Flow {
        let halt = self.fail(message);
        self.status = halt.0;
        if self.settings.strictness == Strictness::FailAtOnce { Err(halt) } else { Ok(()) }
    }

    /// Reports an error that ends the run.
    #[cold]
    pub fn fail(&mut self, message: &[u8]) -> Halt {
        self.report(Severity::Error, message);
        Halt::FAILURE
    }

    /// Writes to standard error, after the output so far. A failure has nowhere to be reported.
    pub fn write_stderr(&mut self, text: &[u8]) {
        self.output.flush_quietly();
        if self.stderr.write_all(text).is_err() {
            self.status = Halt::FAILURE.0;
        }
    }

    fn report(&mut self, severity: Severity, message: &[u8]) {
        let text = if self.settings.explain {
            self.explain(severity, message)
        } else if self.location.is_nowhere() {
            message![self.settings.program, ": ", message, "\n"]
        } else {
            message![self.settings.program, ":", self.spell(self.location), ": ", message, "\n"]
        };
        self.write_stderr(&text);
    }

    fn spell(&self, location: Location) -> Vec<u8> {
        message![self.files.name(location.file), ":", location.line.to_string()]
    }

    fn explain(&self, severity: Severity, message: &[u8]) -> Vec<u8> {
        let message = String::from_utf8_lossy(message);
        let message = message.trim_start_matches("Warning: ").trim_start_matches("ERROR: ");
        let mut diagnostic = Diagnostic::unlocated(severity, message.to_owned());
        let at = self.location;
        if !at.is_nowhere() {
            let (line, column) = line_around(self.files.text(at.file), at.offset as usize).unzip();
            let file = path_from_bytes(self.files.name(at.file));
            diagnostic = diagnostic.at(file, at.line, column.unwrap_or(1), line);
            diagnostic.notes = self.chain();
        }
        let colour = self.settings.colour;
        if colour { format!("{diagnostic:#}\n") } else { format!("{diagnostic}\n") }.into_bytes()
    }

    /// The open calls, then the expansions and includes being read, each innermost first.
    fn chain(&self) -> Vec<String> {
        let name = |id| self.table.name(id);
        let calls = self.open_calls.iter().rev().map(|&(id, at)| {
            message!["in the arguments of `", name(id), "`, called at ", self.spell(at)]
        });
        let frames = self.reader.stack.frames();
        let texts = frames.iter().enumerate().rev().filter_map(|(index, frame)| {
            match (frame.tag.kind, index.checked_sub(1)) {
                (Kind::File, None) => None,
                (Kind::File, Some(below)) => {
                    Some(message!["included from ", self.spell(frames[below].tag.location)])
                }
                _ => Some(message!["in the expansion of `", name(frame.tag.caller), "`"]),
            }
        });
        let mut links: Vec<String> = Vec::new();
        for link in calls.chain(texts) {
            if links.last().is_none_or(|last| last.as_bytes() != link) {
                links.push(String::from_utf8_lossy(&link).into_owned());
            }
        }
        if let Some(hidden @ 2..) = links.len().checked_sub(2 * CHAIN_END) {
            links.splice(CHAIN_END..CHAIN_END + hidden, [format!("... through {hidden} more ...")]);
        }
        links
    }
}

/// The line that holds `text[offset]`, and the column of that byte, or of the start of its word.
fn line_around(text: &[u8], offset: usize) -> Option<(&[u8], u32)> {
    let is_in_word = is_word_byte(*text.get(offset)?);
    let start = memchr::memrchr(b'\n', &text[..offset]).map_or(0, |newline| newline + 1);
    let end = memchr::memchr(b'\n', &text[offset..]).map_or(text.len(), |length| offset + length);
    let before = text[start..offset].iter().rev().take_while(|&&b| is_in_word && is_word_byte(b));
    Some((&text[start..end], (offset - before.count() - start + 1) as u32))
}
