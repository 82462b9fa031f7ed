//! The state that built-ins act on, from the start of a run to its end.

use std::io::{self, Write};
use std::rc::Rc;

use super::body::Body;
use super::builtins::{self, Builtin};
use super::delimiters::Delimiters;
use super::files::Files;
use super::guard::Guard;
use super::output::Output;
use super::reader::{Location, Reader};
use super::regex::{self, Regex};
use super::report::{describe, message};
use super::trace::Tracer;
use super::{Outcome, Settings};
use crate::macros::table::{NameId, Table};

/// What keeping a text costs in memory, beyond its bytes.
const STORAGE_OVERHEAD: usize = 160;

/// Ends the run at once, with this exit status.
#[derive(Clone, Copy, Debug)]
pub struct Halt(pub u8);

impl Halt {
    pub const FAILURE: Halt = Halt(1);
}

pub type Flow<T = ()> = Result<T, Halt>;

#[derive(Clone)]
pub enum Definition {
    Text(Body),
    Builtin(&'static Builtin),
}

impl Definition {
    pub fn text(text: &[u8]) -> Self {
        Definition::Text(Body::new(text))
    }

    /// Whether its name is plain text unless a parenthesis follows.
    #[inline]
    pub fn needs_arguments(&self) -> bool {
        matches!(self, Definition::Builtin(builtin) if builtin.needs_arguments)
    }

    /// About how much memory it takes.
    fn size(&self) -> usize {
        match self {
            Definition::Text(body) => STORAGE_OVERHEAD + body.text().len(),
            Definition::Builtin(_) => STORAGE_OVERHEAD,
        }
    }
}

/// Text that `m4wrap` keeps for the end of input.
pub struct Wrapped {
    pub text: Vec<u8>,
    pub caller: NameId,
    pub location: Location,
}

impl Wrapped {
    /// About how much memory it takes.
    pub fn size(&self) -> usize {
        STORAGE_OVERHEAD + self.text.len()
    }
}

pub struct Machine<'a> {
    pub settings: &'a Settings,
    pub table: Table<Definition>,
    pub delimiters: Delimiters,
    pub reader: Reader,
    pub files: Files,
    pub output: Output<'a>,
    pub stderr: &'a mut dyn Write,
    pub tracer: Tracer,
    pub guard: Guard,
    pub regexes: regex::Cache,
    pub wrapped: Vec<Wrapped>,
    /// The place that messages name: that of the call being made.
    pub location: Location,
    /// For explaining messages: the calls that are open, the outermost first.
    pub open_calls: Vec<(NameId, Location)>,
    pub has_warned_of_group_zero: bool,
    /// What `sysval` gives.
    pub command_status: i32,
    /// The exit status, should the run reach its end.
    pub status: u8,
    macro_sequence: Option<Rc<Regex>>,
    /// How many times a name without a definition has been given one.
    new_names: u64,
}

impl<'a> Machine<'a> {
    pub fn new(
        settings: &'a Settings,
        stdout: &'a mut dyn Write,
        stderr: &'a mut dyn Write,
    ) -> Self {
        Machine {
            settings,
            table: Table::default(),
            delimiters: Delimiters::default(),
            reader: Reader::default(),
            files: Files::default(),
            output: Output::new(stdout, settings.unbuffered),
            stderr,
            tracer: Tracer::new(settings.debug_flags),
            guard: Guard::new(settings),
            regexes: regex::Cache::new(settings.utf8),
            wrapped: Vec::new(),
            location: Location::default(),
            open_calls: Vec::new(),
            has_warned_of_group_zero: false,
            command_status: 0,
            status: 0,
            macro_sequence: None,
            new_names: 0,
        }
    }

    pub fn start(&mut self) -> Flow {
        let settings = self.settings;
        if let Some(name) = &settings.debug_file {
            self.set_debug_file(Some(name))?;
        }
        let pattern = &settings.macro_sequence;
        if !pattern.is_empty() {
            let fault = "--warn-macro-sequence: bad regular expression `";
            let regex = self.regexes.compile(pattern);
            self.macro_sequence =
                Some(regex.map_err(|why| self.fail(&message![fault, pattern, "': ", why]))?);
        }
        match &settings.reload {
            Some(name) => self.reload(name)?,
            None => builtins::install(self),
        }
        Ok(())
    }

    /// Does what follows the last of the input.
    pub fn finish(&mut self, frozen: Option<&mut dyn Write>) -> Flow {
        let result = match frozen {
            Some(frozen) => self.output.flush().and_then(|()| self.freeze(frozen)),
            None => self.output.divert(0).and_then(|()| self.output.undivert_all()),
        };
        result.map_err(|error| self.fail_io(&error))
    }

    /// Writes out what is buffered, however the run ended.
    pub fn close(mut self, result: Flow) -> Outcome {
        self.location = Location::default();
        self.return_unread_input();
        let flushed = self.flush();
        let status = match (result, flushed) {
            (Err(Halt(status @ 1..)), _) | (_, Err(Halt(status @ 1..))) => status,
            _ => self.status,
        };
        Outcome {
            status,
            is_complete: result.is_ok(),
            dependencies: self.files.into_dependencies(),
        }
    }

    pub fn flush(&mut self) -> Flow {
        let (output, traces) = (self.output.flush(), self.tracer.flush());
        output.and(traces).map_err(|error| self.fail_io(&error))
    }

    /// Passes on the output if enough of it has gathered.
    #[inline]
    pub fn drain_output(&mut self) -> Flow {
        if self.output.is_full() {
            self.output.drain().map_err(|e| self.fail_io(&e))
        } else {
            Ok(())
        }
    }

    /// Reports a failure to write, unless it only means that the reader has seen enough.
    pub fn fail_io(&mut self, error: &io::Error) -> Halt {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Halt(0),
            _ => self.fail(&message!["write error: ", describe(error)]),
        }
    }

    pub fn sync_lines(&mut self) {
        self.output.sync_lines();
        self.delimiters.stop_at_newlines();
    }

    /// Changes whenever a text that meant nothing may have come to mean something.
    pub fn epoch(&self) -> u64 {
        self.new_names + self.delimiters.changes
    }

    pub fn define(&mut self, name: &[u8], definition: Definition) {
        self.guard.stored += definition.size();
        match self.table.replace(name, definition) {
            Some(old) => self.guard.stored -= old.size(),
            None => self.new_names += 1,
        }
    }

    pub fn push_definition(&mut self, name: &[u8], definition: Definition) {
        self.guard.stored += definition.size();
        self.new_names += u64::from(self.table.get(name).is_none());
        self.table.push(name, definition);
    }

    /// Returns whether there was a definition to remove.
    pub fn pop_definition(&mut self, name: &[u8]) -> bool {
        self.table.take(name).inspect(|old| self.guard.stored -= old.size()).is_some()
    }

    pub fn undefine(&mut self, name: &[u8]) {
        while self.pop_definition(name) {}
    }

    pub fn check_macro_sequence(&mut self, name: &[u8], text: &[u8]) -> Flow {
        let Some(regex) = self.macro_sequence.clone() else { return Ok(()) };
        let mut matcher = regex.matcher(text);
        let mut from = 0;
        while let Some(found) = matcher.find(from) {
            from = found.end + usize::from(found.is_empty());
            if !found.is_empty() {
                let (start, middle) = ("Warning: definition of `", "' contains sequence `");
                self.warn(&message![start, name, middle, &text[found], "'"])?;
            }
        }
        Ok(())
    }
}
