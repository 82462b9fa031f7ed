//! Traces of calls and other debugging output, and where they go.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::arguments::Arguments;
use super::collector::Call;
use super::expansion::Expansion;
use super::machine::{Definition, Flow, Machine};
use super::reader::Location;
use super::report::{failure, message};
use super::system;
use crate::macros::table::NameId;
use crate::source::path_from_bytes;

/// What debugging output shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DebugFlags(u16);

impl DebugFlags {
    const LETTERS: &[u8] = b"aeqtlfpcix";
    const ARGUMENTS: Self = Self(1);
    const EXPANSION: Self = Self(1 << 1);
    const QUOTES: Self = Self(1 << 2);
    const ALL_MACROS: Self = Self(1 << 3);
    const LINE: Self = Self(1 << 4);
    const FILE: Self = Self(1 << 5);
    pub(super) const PATHS: Self = Self(1 << 6);
    const STAGES: Self = Self(1 << 7);
    pub(super) const INPUT: Self = Self(1 << 8);
    const CALL_ID: Self = Self(1 << 9);

    /// No letters mean `aeq`, and `V` means all.
    pub fn parse(letters: &[u8]) -> Option<Self> {
        let letters = if letters.is_empty() { b"aeq" } else { letters };
        let bits = |letter: &u8| match letter {
            b'V' => Some((1 << Self::LETTERS.len()) - 1),
            _ => Self::LETTERS.iter().position(|known| known == letter).map(|index| 1 << index),
        };
        letters.iter().try_fold(0, |flags, letter| Some(flags | bits(letter)?)).map(Self)
    }

    /// The flags after `change`, which adds letters after `+` and removes them after `-`.
    fn changed(self, change: &[u8]) -> Option<Self> {
        match change {
            [b'+', letters @ ..] => Some(Self(self.0 | Self::parse(letters)?.0)),
            [b'-', letters @ ..] => Some(Self(self.0 & !Self::parse(letters)?.0)),
            letters => Self::parse(letters),
        }
    }

    fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }
}

enum Destination {
    Stderr,
    /// A file that is also standard output, with which it must keep in step.
    Stdout,
    File(BufWriter<File>),
    Nowhere,
}

pub struct Tracer {
    flags: DebugFlags,
    /// By the index of a name, defined or not.
    traced: Vec<bool>,
    destination: Destination,
    /// The trace of the call being made, which its result will end.
    line: Vec<u8>,
}

impl Tracer {
    pub fn new(flags: DebugFlags) -> Self {
        Tracer { flags, traced: Vec::new(), destination: Destination::Stderr, line: Vec::new() }
    }

    #[inline]
    pub fn is_traced(&self, name: NameId) -> bool {
        self.flags.has(DebugFlags::ALL_MACROS) || self.traced.get(name.index()) == Some(&true)
    }

    pub fn set_traced(&mut self, name: NameId, is_traced: bool) {
        self.traced.resize(self.traced.len().max(name.index() + 1), false);
        self.traced[name.index()] = is_traced;
    }

    /// Applies the argument of `debugmode`, and returns whether it was sound.
    pub fn change_flags(&mut self, change: Option<&[u8]>) -> bool {
        let Some(change) = change else {
            self.flags = DebugFlags::default();
            return true;
        };
        let Some(flags) = self.flags.changed(change) else { return false };
        self.flags = flags;
        // GNU m4 loses the trace of this very call.
        self.line.clear();
        true
    }

    pub fn shows_stages(&self) -> bool {
        self.flags.has(DebugFlags::STAGES)
    }

    pub fn trace_none(&mut self) {
        self.traced.clear();
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let Destination::File(file) = &mut self.destination else { return Ok(()) };
        file.flush().inspect_err(|_| self.destination = Destination::Nowhere)
    }
}

impl Machine<'_> {
    pub fn set_traced(&mut self, name: &[u8], is_traced: bool) {
        self.tracer.set_traced(self.table.intern(name), is_traced);
    }

    /// No name means standard error, and an empty one means nowhere.
    pub fn set_debug_file(&mut self, name: Option<&[u8]>) -> Flow {
        self.tracer.flush().map_err(|error| self.fail_io(&error))?;
        self.tracer.destination = match name {
            None => Destination::Stderr,
            Some(b"") => Destination::Nowhere,
            Some(name) => {
                match File::options().append(true).create(true).open(path_from_bytes(name)) {
                    Ok(file) if system::is_stdout(&file) => Destination::Stdout,
                    Ok(file) => Destination::File(BufWriter::new(file)),
                    Err(error) => {
                        return self.warn(&failure("cannot set debug file", name, &error));
                    }
                }
            }
        };
        Ok(())
    }

    /// Writes an `m4debug` line if `flag` is set.
    pub fn debug(&mut self, flag: DebugFlags, text: impl FnOnce() -> Vec<u8>) -> Flow {
        if !self.tracer.flags.has(flag) {
            return Ok(());
        }
        self.write_debug_line(message![self.prefix("m4debug:", self.location), " ", text()])
    }

    pub fn trace_end_of_file(&mut self, end: Location) -> Flow {
        if !self.tracer.flags.has(DebugFlags::INPUT) {
            return Ok(());
        }
        let (prefix, outer) = (self.prefix("m4debug:", end), self.reader.locate());
        let (file, line) = (self.files.name(outer.file), outer.line.to_string());
        self.write_debug_line(match outer.is_nowhere() {
            true => message![prefix, " input exhausted"],
            false => message![prefix, " input reverted to ", file, ", line ", line],
        })
    }

    pub fn dump_definition(&mut self, name: NameId) -> Flow {
        let mut line = message![self.table.name(name), ":\t"];
        match self.table.newest(name) {
            Some(Definition::Text(body)) => self.show(body.text(), 0, &mut line),
            Some(Definition::Builtin(builtin)) => line.extend(message!["<", builtin.name, ">"]),
            None => {}
        }
        self.write_debug_line(line)
    }

    /// Traces a call whose arguments are yet to be read.
    #[cold]
    pub fn trace_name(&mut self, call: &Call, level: usize) -> Flow {
        if !self.tracer.shows_stages() {
            return Ok(());
        }
        self.location = call.location;
        self.write_debug_line(message![self.heading(call, level), " ..."])
    }

    /// Traces a call that is about to be made.
    #[cold]
    pub fn trace_arguments(&mut self, call: &Call, level: usize, arguments: &Arguments) -> Flow {
        let mut line = self.heading(call, level);
        let takes_builtins =
            matches!(call.definition, Definition::Builtin(it) if it.takes_builtins);
        if arguments.count() > 0 && self.tracer.flags.has(DebugFlags::ARGUMENTS) {
            for index in 1..=arguments.count() {
                line.extend_from_slice(if index == 1 { b"(" } else { b", " });
                match arguments.builtin(index).filter(|_| takes_builtins) {
                    Some(builtin) => line.extend(message!["<", builtin.name, ">"]),
                    None => {
                        self.show(&arguments.flat(index), self.settings.trace_length, &mut line)
                    }
                }
            }
            line.push(b')');
        }
        if self.tracer.shows_stages() {
            return self.write_debug_line(message![line, " -> ???"]);
        }
        self.tracer.line = line;
        Ok(())
    }

    /// Ends the line that `trace_arguments` began.
    #[cold]
    pub fn trace_result(
        &mut self,
        call: &Call,
        level: usize,
        arguments: &Arguments,
        expansion: &Expansion,
    ) -> Flow {
        let mut line = std::mem::take(&mut self.tracer.line);
        if self.tracer.shows_stages() {
            line.extend(self.heading(call, level));
            line.extend_from_slice(if arguments.count() > 0 { b"(...)" } else { b"" });
        }
        if !expansion.is_empty() && self.tracer.flags.has(DebugFlags::EXPANSION) {
            line.extend_from_slice(b" -> ");
            self.show(&expansion.flatten(), self.settings.trace_length, &mut line);
        }
        self.write_debug_line(line)
    }

    fn heading(&self, call: &Call, level: usize) -> Vec<u8> {
        let shows_id = self.tracer.flags.has(DebugFlags::CALL_ID);
        let id = if shows_id { format!("id {}: ", call.id) } else { String::new() };
        let prefix = self.prefix("m4trace:", self.location);
        message![prefix, format!(" -{level}- {id}"), self.table.name(call.name)]
    }

    fn prefix(&self, word: &str, at: Location) -> Vec<u8> {
        let mut prefix = word.as_bytes().to_vec();
        if !at.is_nowhere() && self.tracer.flags.has(DebugFlags::FILE) {
            prefix.extend(message![self.files.name(at.file), ":"]);
        }
        if !at.is_nowhere() && self.tracer.flags.has(DebugFlags::LINE) {
            prefix.extend(format!("{}:", at.line).bytes());
        }
        prefix
    }

    /// Adds `text`, cut short at `limit` unless that is 0, and quoted if the flags say so.
    fn show(&self, text: &[u8], limit: usize, line: &mut Vec<u8>) {
        let cut = text.get(..limit).filter(|_| limit > 0).map(|start| message![start, "..."]);
        let text = cut.as_deref().unwrap_or(text);
        if self.tracer.flags.has(DebugFlags::QUOTES) {
            self.delimiters.quotes.write_around(text, line);
        } else {
            line.extend_from_slice(text);
        }
    }

    fn write_debug_line(&mut self, mut line: Vec<u8>) -> Flow {
        line.push(b'\n');
        let result = match &mut self.tracer.destination {
            Destination::Stderr => self.output.flush().and_then(|()| self.stderr.write_all(&line)),
            Destination::Stdout => self.output.write_undiverted(&line),
            Destination::File(file) => file.write_all(&line),
            Destination::Nowhere => Ok(()),
        };
        result.map_err(|error| self.fail_io(&error))
    }
}
