//! Standard output and the diversions, and the `#line` directives between their lines.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::mem;
use std::ops::Range;

use super::files::{FileId, Files};
use super::reader::Location;
use super::report::message;
use super::search::{append, count_newlines};
use super::spill::{Extent, Spill};

const STDOUT_BUFFER_SIZE: usize = 64 << 10;
/// The current diversion spills at this size, and the others when together they pass `MOST_IDLE`.
const DIVERSION_BUFFER_SIZE: usize = 512 << 10;
const MOST_IDLE: usize = 8 << 20;

/// The text of a diversion: what has spilled, then what is in memory.
#[derive(Default)]
struct Diversion {
    spilled: Vec<Extent>,
    text: Vec<u8>,
}

/// What the reader of `#line` directives believes.
struct Sync {
    is_at_line_start: bool,
    /// The number of the line being written. Below 1, the file is unknown too.
    line: i64,
    /// The last directive without a file name, which the lines of one expansion all repeat.
    directive: (u32, Vec<u8>),
}

pub struct Output<'a> {
    stdout: &'a mut dyn Write,
    /// The current diversion's. Standard output is 0, and what goes to a negative one is dropped.
    number: i32,
    current: Diversion,
    /// The size at which `current` is passed on.
    capacity: usize,
    stdout_capacity: usize,
    /// Standard output's buffer, while it is not the current one.
    undiverted: Vec<u8>,
    idle: BTreeMap<i32, Diversion>,
    idle_size: usize,
    spill: Spill,
    wants_sync: bool,
    is_syncing: bool,
    sync: Sync,
    /// A failure that is yet to be reported.
    failure: Option<io::Error>,
}

impl<'a> Output<'a> {
    pub fn new(stdout: &'a mut dyn Write, is_unbuffered: bool) -> Self {
        let capacity = if is_unbuffered { 1 } else { STDOUT_BUFFER_SIZE };
        Output {
            stdout,
            number: 0,
            current: Diversion::default(),
            capacity,
            stdout_capacity: capacity,
            undiverted: Vec::new(),
            idle: BTreeMap::new(),
            idle_size: 0,
            spill: Spill::default(),
            wants_sync: false,
            is_syncing: false,
            sync: Sync { is_at_line_start: true, line: -1, directive: (0, Vec::new()) },
            failure: None,
        }
    }

    pub fn number(&self) -> i32 {
        self.number
    }

    pub fn sync_lines(&mut self) {
        (self.wants_sync, self.is_syncing) = (true, self.number >= 0);
    }

    pub fn is_syncing(&self) -> bool {
        self.is_syncing
    }

    /// Makes the next line start with a directive that names its file.
    pub fn forget_line(&mut self) {
        self.sync.line = -1;
    }

    /// Writes a part of `text`, within which no directive may stand. `locate` says where it starts.
    #[inline(always)]
    pub fn write_token(
        &mut self,
        text: &[u8],
        part: Range<usize>,
        files: &Files,
        locate: impl FnOnce() -> Location,
    ) {
        if self.is_syncing {
            if self.sync.is_at_line_start {
                let at = locate();
                self.start_line(at.line, at.file, files);
            }
            if !part.is_empty() {
                self.sync.line += count_newlines(text, part.start, part.end - 1) as i64;
                self.sync.is_at_line_start = text[part.end - 1] == b'\n';
            }
        }
        append(&mut self.current.text, text, part.start, part.end);
    }

    /// Writes text that the directives take no account of.
    pub fn write(&mut self, text: &[u8]) -> io::Result<()> {
        self.current.text.extend_from_slice(text);
        if self.is_full() { self.drain() } else { Ok(()) }
    }

    /// Writes to standard output, whichever diversion is current.
    pub fn write_undiverted(&mut self, text: &[u8]) -> io::Result<()> {
        self.flush()?;
        self.stdout.write_all(text)
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.current.text.len() >= self.capacity
    }

    /// Empties the current buffer into standard output or the temporary file.
    pub fn drain(&mut self) -> io::Result<()> {
        match self.number {
            0 => return self.flush(),
            1.. if !self.current.text.is_empty() => {
                self.current.spilled.push(self.spill.store(&self.current.text)?);
            }
            _ => {}
        }
        self.current.text.clear();
        Ok(())
    }

    /// Writes out what standard output has been given.
    pub fn flush(&mut self) -> io::Result<()> {
        let buffer = if self.number == 0 { &mut self.current.text } else { &mut self.undiverted };
        let result = self.failure.take().map_or_else(|| self.stdout.write_all(buffer), Err);
        buffer.clear();
        result.and_then(|()| self.stdout.flush())
    }

    /// Keeps any failure for the next `flush`.
    pub fn flush_quietly(&mut self) {
        self.failure = self.flush().err();
    }

    pub fn divert(&mut self, number: i32) -> io::Result<()> {
        if number == self.number {
            return Ok(());
        }
        self.set_aside()?;
        (self.current, self.capacity) = match number {
            0 => {
                let text = mem::take(&mut self.undiverted);
                (Diversion { spilled: Vec::new(), text }, self.stdout_capacity)
            }
            _ => (self.take(number).unwrap_or_default(), DIVERSION_BUFFER_SIZE),
        };
        self.number = number;
        self.is_syncing = self.wants_sync && number >= 0;
        self.forget_line();
        Ok(())
    }

    /// Moves a diversion's text to the current one.
    pub fn undivert(&mut self, number: i32) -> io::Result<()> {
        let Some(Diversion { spilled, text }) = self.take(number) else { return Ok(()) };
        for extent in spilled {
            self.drain()?;
            match self.number {
                1.. => self.current.spilled.push(extent),
                0 => {
                    self.spill.copy(&extent, self.stdout)?;
                    self.spill.release(extent);
                }
                _ => self.spill.release(extent),
            }
        }
        self.forget_line();
        self.write(&text)
    }

    pub fn undivert_all(&mut self) -> io::Result<()> {
        while let Some(&number) = self.idle.keys().next() {
            self.undivert(number)?;
        }
        Ok(())
    }

    /// The number and length of each diversion that holds text and is not the current one.
    pub fn lengths(&self) -> Vec<(i32, usize)> {
        let spilled = |it: &Diversion| it.spilled.iter().map(|extent| extent.length).sum::<usize>();
        self.idle.iter().map(|(&number, it)| (number, spilled(it) + it.text.len())).collect()
    }

    pub fn move_diversion(&mut self, number: i32, out: &mut dyn Write) -> io::Result<()> {
        let Diversion { spilled, text } = self.take(number).unwrap_or_default();
        spilled.iter().try_for_each(|extent| self.spill.copy(extent, out))?;
        out.write_all(&text)
    }

    fn set_aside(&mut self) -> io::Result<()> {
        if self.number > 0 && self.idle_size + self.current.text.capacity() > MOST_IDLE {
            self.drain()?;
            self.current.text = Vec::new();
        }
        let diversion = mem::take(&mut self.current);
        if self.number == 0 {
            self.undiverted = diversion.text;
        } else if self.number > 0 && !(diversion.text.is_empty() && diversion.spilled.is_empty()) {
            self.idle_size += diversion.text.capacity();
            self.idle.insert(self.number, diversion);
        }
        Ok(())
    }

    fn take(&mut self, number: i32) -> Option<Diversion> {
        self.idle.remove(&number).inspect(|diversion| self.idle_size -= diversion.text.capacity())
    }

    fn start_line(&mut self, line: u32, file: FileId, files: &Files) {
        let Sync { is_at_line_start, line: believed, directive } = &mut self.sync;
        *is_at_line_start = false;
        let expected = mem::replace(believed, line.into()) + 1;
        if expected == i64::from(line) {
            return;
        }
        if directive.0 != line {
            *directive = (line, format!("#line {line}\n").into_bytes());
        }
        self.current.text.extend_from_slice(&directive.1);
        if expected < 1 && !files.name(file).is_empty() {
            self.current.text.pop();
            self.current.text.extend(message![" \"", files.name(file), "\"\n"]);
        }
    }
}
