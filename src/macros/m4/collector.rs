//! Gathers the arguments of the calls that are open.
//!
//! Calls nest, so they share one text and one list of arguments, each owning the end of both.

use super::arguments::{Argument, Arguments, Borrowed};
use super::builtins::Builtin;
use super::list::{Slice, Splice};
use super::machine::Definition;
use super::reader::Location;
use crate::macros::table::NameId;

/// How much of the collector's text and splices is in use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    text: usize,
    splices: u32,
}

/// The argument that is being read.
#[derive(Clone, Copy)]
pub struct Unfinished {
    start: Mark,
    builtin: Option<&'static Builtin>,
    /// How many of its own parentheses are open.
    pub depth: u32,
    pub location: Location,
}

/// What is settled when a macro's name is read.
pub struct Head {
    pub name: NameId,
    /// The definition of that moment, whatever the arguments do to the name.
    pub definition: Definition,
    pub location: Location,
    /// Counts the calls of the run from 1.
    pub id: u64,
    pub is_traced: bool,
}

pub struct Call {
    pub head: Head,
    start: Mark,
    first_argument: usize,
    borrowed: Option<Box<Borrowed>>,
    /// The argument that this call stands in.
    outer: Unfinished,
}

pub struct Collector {
    pub calls: Vec<Call>,
    pub text: Vec<u8>,
    pub current: Unfinished,
    /// Nothing but white space, which is dropped, has been read of the current argument.
    pub is_at_start: bool,
    arguments: Vec<Argument>,
    splices: Vec<Splice>,
    spliced_bytes: usize,
}

impl Default for Collector {
    fn default() -> Self {
        let start = Mark { text: 0, splices: 0 };
        Collector {
            calls: Vec::new(),
            text: Vec::new(),
            current: Unfinished { start, builtin: None, depth: 0, location: Location::default() },
            is_at_start: false,
            arguments: Vec::new(),
            splices: Vec::new(),
            spliced_bytes: 0,
        }
    }
}

impl Collector {
    /// The bytes that the arguments take, or would if they were all spelled out.
    #[inline]
    pub fn held(&self) -> usize {
        self.text.len() + size_of_val(&self.arguments[..]) + self.spliced_bytes
    }

    #[inline]
    pub fn open_call(&mut self, head: Head) {
        let (start, first_argument) = (self.mark(), self.arguments.len());
        self.calls.push(Call { head, start, first_argument, borrowed: None, outer: self.current });
    }

    #[inline]
    pub fn begin_argument(&mut self, location: Location) {
        self.current = Unfinished { start: self.mark(), builtin: None, depth: 0, location };
        self.is_at_start = true;
    }

    #[inline]
    pub fn end_argument(&mut self) {
        let Unfinished { start, builtin, .. } = self.current;
        if builtin.is_some() {
            self.truncate(start);
        }
        self.arguments.push(Argument {
            start: start.text,
            end: self.text.len(),
            first_splice: start.splices,
            end_splice: self.splices.len() as u32,
            builtin,
        });
    }

    pub fn is_argument_empty(&self) -> bool {
        self.current.start == self.mark()
    }

    /// A built-in counts only at the start of an argument, and then hides the rest of it.
    pub fn add_builtin(&mut self, builtin: &'static Builtin) {
        if self.is_argument_empty() {
            self.current.builtin = Some(builtin);
        }
    }

    pub fn add_splice(&mut self, slice: Slice) {
        self.spliced_bytes += slice.text().len();
        self.splices.push(Splice { offset: self.text.len(), slice });
    }

    /// Whether the innermost call can take a slice as its next arguments. Each call takes one.
    pub fn can_borrow(&self) -> bool {
        self.current.depth == 0 && self.calls.last().is_some_and(|call| call.borrowed.is_none())
    }

    /// Reads `slice` as its text would be read. An item that joins the text around it is copied.
    /// If the slice `ends_argument`, none is left unfinished.
    pub fn borrow(&mut self, slice: &Slice, ends_argument: bool, location: Location) {
        let is_joined = !self.is_argument_empty() || self.current.builtin.is_some();
        if is_joined {
            self.text.extend_from_slice(slice.item(0));
            self.end_argument();
        }
        let items = usize::from(is_joined)..slice.count() - usize::from(!ends_argument);
        if let Some(call) = self.calls.last_mut() {
            let position = self.arguments.len() - call.first_argument;
            call.borrowed = Some(Box::new(Borrowed { position, slice: slice.narrowed(items) }));
        }
        self.begin_argument(location);
        if !ends_argument {
            self.is_at_start = false;
            self.text.extend_from_slice(slice.item(slice.count() - 1));
        }
    }

    /// Spells out the splices in a call's arguments.
    #[inline]
    pub fn flatten(&mut self, call: &Call) {
        if self.splices.len() as u32 == call.start.splices {
            return;
        }
        for index in call.first_argument..self.arguments.len() {
            let own = &self.arguments[index..=index];
            if own[0].first_splice < own[0].end_splice {
                let flat =
                    Arguments { own, borrowed: None, ..self.arguments(call) }.spliced(1).flatten();
                let (start, end) = (self.text.len(), self.text.len() + flat.len());
                self.text.extend(flat);
                self.arguments[index] =
                    Argument { start, end, first_splice: 0, end_splice: 0, builtin: None };
            }
        }
    }

    /// The arguments of the call that was last taken from `calls`.
    #[inline]
    pub fn arguments<'a>(&'a self, call: &'a Call) -> Arguments<'a> {
        Arguments {
            name: call.head.name,
            text: &self.text,
            splices: &self.splices,
            own: &self.arguments[call.first_argument..],
            borrowed: call.borrowed.as_deref(),
            skipped: 0,
        }
    }

    /// Drops a call's arguments, and goes back to the argument that it stood in.
    #[inline]
    pub fn release(&mut self, call: &Call) {
        self.arguments.truncate(call.first_argument);
        self.truncate(call.start);
        self.current = call.outer;
        self.is_at_start = false;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { text: self.text.len(), splices: self.splices.len() as u32 }
    }

    /// Drops whatever follows the first NUL after `mark`.
    pub fn cut_at_nul(&mut self, mark: Mark) {
        let Some(length) = memchr::memchr(0, &self.text[mark.text..]) else { return };
        let text = mark.text + length;
        let splices = self.splices.partition_point(|splice| splice.offset <= text) as u32;
        self.truncate(Mark { text, splices });
    }

    #[inline]
    fn truncate(&mut self, mark: Mark) {
        self.text.truncate(mark.text);
        while self.splices.len() > mark.splices as usize {
            self.spliced_bytes -= self.splices.pop().map_or(0, |it| it.slice.text().len());
        }
    }
}
