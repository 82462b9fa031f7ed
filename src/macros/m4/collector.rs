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
    splices: usize,
}

/// The argument that is being read.
pub struct Unfinished {
    start: Mark,
    builtin: Option<&'static Builtin>,
    /// How many of its own parentheses are open.
    pub depth: u32,
    pub location: Location,
}

/// A call that is open. It is built in place and never moved, which is a measurable saving.
pub struct Call {
    pub name: NameId,
    /// The definition when the name was read, whatever the arguments then do to it.
    pub definition: Definition,
    pub location: Location,
    /// Counts the calls of the run from 1.
    pub id: u64,
    pub is_traced: bool,
    start: Mark,
    first_argument: usize,
    borrowed: Option<Box<Borrowed>>,
    current: Unfinished,
}

/// Its methods about "the call" and "the argument" mean the innermost, and there must be one.
#[derive(Default)]
pub struct Collector {
    pub calls: Vec<Call>,
    pub text: Vec<u8>,
    /// Nothing but white space, which is dropped, has been read of the argument.
    pub is_at_start: bool,
    arguments: Vec<Argument>,
    splices: Vec<Splice>,
    spliced_bytes: usize,
    calls_opened: u64,
}

impl Collector {
    /// The bytes that the arguments take, or would if they were all spelled out.
    #[inline]
    pub fn held(&self) -> usize {
        self.text.len() + size_of_val(&self.arguments[..]) + self.spliced_bytes
    }

    #[inline(always)]
    pub fn call(&self) -> &Call {
        &self.calls[self.calls.len() - 1]
    }

    #[inline(always)]
    pub fn current(&mut self) -> &mut Unfinished {
        &mut self.call_mut().current
    }

    /// Opens a call, and its first argument in case it has any.
    #[inline(always)]
    pub fn open_call(
        &mut self,
        name: NameId,
        definition: Definition,
        location: Location,
        is_traced: bool,
    ) {
        self.calls_opened += 1;
        let (start, first_argument, id) = (self.mark(), self.arguments.len(), self.calls_opened);
        let current = Unfinished { start, builtin: None, depth: 0, location };
        let borrowed = None;
        self.calls.push(Call {
            name,
            definition,
            location,
            id,
            is_traced,
            start,
            first_argument,
            borrowed,
            current,
        });
        self.is_at_start = true;
    }

    #[inline(always)]
    pub fn begin_argument(&mut self, location: Location) {
        *self.current() = Unfinished { start: self.mark(), builtin: None, depth: 0, location };
        self.is_at_start = true;
    }

    #[inline(always)]
    pub fn end_argument(&mut self) {
        let Unfinished { start, builtin, .. } = self.call().current;
        if builtin.is_some() {
            self.truncate(start);
        }
        self.arguments.push(Argument {
            start: start.text,
            end: self.text.len(),
            first_splice: start.splices as u32,
            end_splice: self.splices.len() as u32,
            builtin,
        });
    }

    /// A built-in counts only at the start of an argument, and then hides the rest of it.
    pub fn add_builtin(&mut self, builtin: &'static Builtin) {
        if !self.calls.is_empty() && self.is_argument_empty() {
            self.current().builtin = Some(builtin);
        }
    }

    pub fn add_splice(&mut self, slice: Slice) {
        self.spliced_bytes += slice.text().len();
        self.splices.push(Splice { offset: self.text.len(), slice });
    }

    /// Whether the innermost call can take a slice as its next arguments. Each call takes one.
    pub fn can_borrow(&self) -> bool {
        self.calls.last().is_some_and(|call| call.current.depth == 0 && call.borrowed.is_none())
    }

    /// Reads `slice` as its text would be read. An item that joins the text around it is copied.
    /// If the slice `ends_argument`, none is left unfinished.
    pub fn borrow(&mut self, slice: &Slice, ends_argument: bool, location: Location) {
        let is_joined = !self.is_argument_empty() || self.current().builtin.is_some();
        if is_joined {
            self.text.extend_from_slice(slice.item(0));
            self.end_argument();
        }
        let items = usize::from(is_joined)..slice.count() - usize::from(!ends_argument);
        let position = self.arguments.len() - self.call().first_argument;
        self.call_mut().borrowed =
            Some(Box::new(Borrowed { position, slice: slice.narrowed(items) }));
        self.begin_argument(location);
        if !ends_argument {
            self.is_at_start = false;
            self.text.extend_from_slice(slice.item(slice.count() - 1));
        }
    }

    /// Spells out the splices in the call's arguments.
    #[inline(always)]
    pub fn flatten(&mut self) {
        if self.splices.len() > self.call().start.splices {
            (self.call().first_argument..self.arguments.len())
                .for_each(|index| self.flatten_one(index));
        }
    }

    #[inline(always)]
    pub fn arguments(&self) -> Arguments<'_> {
        let call = self.call();
        Arguments {
            name: call.name,
            text: &self.text,
            splices: &self.splices,
            own: &self.arguments[call.first_argument..],
            borrowed: call.borrowed.as_deref(),
            skipped: 0,
        }
    }

    /// Drops the call and its arguments, and goes back to the argument that it stood in.
    #[inline(always)]
    pub fn release(&mut self) {
        let Call { start, first_argument, .. } = *self.call();
        self.arguments.truncate(first_argument);
        self.truncate(start);
        self.calls.truncate(self.calls.len() - 1);
        self.is_at_start = false;
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { text: self.text.len(), splices: self.splices.len() }
    }

    /// Drops whatever follows the first NUL after `mark`.
    pub fn cut_at_nul(&mut self, mark: Mark) {
        let Some(length) = memchr::memchr(0, &self.text[mark.text..]) else { return };
        let text = mark.text + length;
        let splices = self.splices.partition_point(|splice| splice.offset <= text);
        self.truncate(Mark { text, splices });
    }

    #[inline(always)]
    fn call_mut(&mut self) -> &mut Call {
        let last = self.calls.len() - 1;
        &mut self.calls[last]
    }

    fn is_argument_empty(&self) -> bool {
        self.call().current.start == self.mark()
    }

    fn flatten_one(&mut self, index: usize) {
        let own = &self.arguments[index..=index];
        let spliced = Arguments { own, borrowed: None, ..self.arguments() }.spliced(1);
        if !spliced.splices.is_empty() {
            let (start, flat) = (self.text.len(), spliced.flatten());
            self.text.extend(flat);
            let end = self.text.len();
            self.arguments[index] =
                Argument { start, end, first_splice: 0, end_splice: 0, builtin: None };
        }
    }

    #[inline(always)]
    fn truncate(&mut self, mark: Mark) {
        self.text.truncate(mark.text);
        if self.splices.len() > mark.splices {
            self.drop_splices(mark.splices);
        }
    }

    fn drop_splices(&mut self, kept: usize) {
        self.spliced_bytes -=
            self.splices.drain(kept..).map(|it| it.slice.text().len()).sum::<usize>();
    }
}
