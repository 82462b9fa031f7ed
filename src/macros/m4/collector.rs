//! Gathers the arguments of the calls that are open.
//!
//! Calls nest, so they share one text and one list of arguments, each owning the end of both.

use std::ops::Range;

use super::arguments::{Arguments, Extras};
use super::builtins::Builtin;
use super::list::Slice;
use super::machine::{Definition, Machine};
use super::passage::{Passage, SHORTEST_PASSAGE};
use super::reader::Location;
use super::search::pad;
use super::splice::{Reference, Splice, Spliced};
use crate::macros::table::NameId;

/// The argument that is being read.
pub struct Unfinished {
    /// Where it starts in the collector's text.
    pub start: usize,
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
    /// Where its share of the collector's text and arguments begins.
    first_byte: usize,
    first_argument: usize,
    extras: Option<Box<Extras>>,
    pub current: Unfinished,
}

/// Its methods about "the call" and "the argument" mean the innermost, and there must be one.
#[derive(Default)]
pub struct Collector {
    pub calls: Vec<Call>,
    pub text: Vec<u8>,
    /// Nothing but white space, which is dropped, has been read of the argument.
    pub is_at_start: bool,
    pub arguments: Vec<Range<usize>>,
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
        self.calls.push(Call {
            name,
            definition,
            location,
            id: self.calls_opened,
            is_traced,
            first_byte: self.text.len(),
            first_argument: self.arguments.len(),
            extras: None,
            current: Unfinished { start: self.text.len(), depth: 0, location },
        });
        self.is_at_start = true;
    }

    #[inline(always)]
    pub fn begin_argument(&mut self, location: Location) {
        *self.current() = Unfinished { start: self.text.len(), depth: 0, location };
        self.is_at_start = true;
    }

    #[inline(always)]
    pub fn end_argument(&mut self) {
        self.arguments.push(self.call().current.start..self.text.len());
    }

    /// A built-in counts only at the start of an argument, and then hides the rest of it.
    pub fn add_builtin(&mut self, builtin: &'static Builtin) {
        if !self.calls.is_empty() && !self.has_text() {
            let own = self.own_count();
            let builtins = &mut self.extras().builtins;
            builtins.pop_if(|it| it.0 == own);
            builtins.push((own, builtin));
        }
    }

    pub fn add_splice(&mut self, reference: Reference) {
        self.is_at_start = false;
        if self.has_builtin() {
            // It will be hidden. All that matters is that a later built-in finds text before it.
            return self.text.push(b',');
        }
        self.spliced_bytes += reference.text().len();
        let splice = Splice { argument: self.own_count(), offset: self.text.len(), reference };
        self.extras().splices.push(splice);
    }

    /// Whether there is a call that can take a slice as its next arguments. Each call takes one.
    pub fn can_borrow(&self) -> bool {
        self.calls.last().is_some_and(|call| {
            call.current.depth == 0 && call.extras.as_ref().is_none_or(|it| it.borrowed.is_none())
        })
    }

    /// Reads `slice` as its text would be read. An item that joins the text around it is copied.
    /// If the slice `ends_argument`, the next one is begun.
    pub fn borrow(&mut self, slice: &Slice, ends_argument: bool, location: Location) {
        let is_joined = self.has_text() || self.has_builtin();
        if is_joined {
            self.text.extend_from_slice(slice.item(0));
            self.end_argument();
        }
        let items = usize::from(is_joined)..slice.count() - usize::from(!ends_argument);
        self.extras().borrowed = Some((self.own_count(), slice.narrowed(items)));
        self.begin_argument(location);
        if !ends_argument {
            self.is_at_start = false;
            self.text.extend_from_slice(slice.item(slice.count() - 1));
        }
    }

    /// Makes the arguments ready for the call.
    #[inline(always)]
    pub fn settle(&mut self, m4: &Machine) {
        let call = self.call();
        if call.extras.is_some() || self.text.len() - call.first_byte >= SHORTEST_PASSAGE {
            self.settle_extras();
            self.make_passages(m4);
        }
        pad(&mut self.text);
    }

    #[inline(always)]
    pub fn arguments(&self) -> Arguments<'_> {
        let Call { name, first_argument, extras, .. } = self.call();
        let own = &self.arguments[*first_argument..];
        Arguments { name: *name, text: &self.text, own, extras: extras.as_deref(), skipped: 0 }
    }

    /// Drops the call and its arguments, and goes back to the argument that it stood in.
    #[inline(always)]
    pub fn release(&mut self) {
        let Call { first_byte, first_argument, ref extras, .. } = *self.call();
        if extras.is_some() {
            self.drop_splices(0);
        }
        self.text.truncate(first_byte);
        self.arguments.truncate(first_argument);
        self.calls.truncate(self.calls.len() - 1);
        self.is_at_start = false;
    }

    /// Drops whatever follows the first NUL from `start` on. There need be no call.
    pub fn cut_at_nul(&mut self, start: usize) {
        let Some(length) = memchr::memchr(0, &self.text[start..]) else { return };
        self.text.truncate(start + length);
        if let Some(extras) = self.calls.last().and_then(|call| call.extras.as_ref()) {
            self.drop_splices(extras.splices.partition_point(|it| it.offset <= start + length));
        }
    }

    #[inline(always)]
    fn call_mut(&mut self) -> &mut Call {
        let last = self.calls.len() - 1;
        &mut self.calls[last]
    }

    fn extras(&mut self) -> &mut Extras {
        self.call_mut().extras.get_or_insert_default()
    }

    /// How many of the call's arguments have been read as text.
    fn own_count(&self) -> usize {
        self.arguments.len() - self.call().first_argument
    }

    fn has_text(&self) -> bool {
        let Call { current, extras, .. } = self.call();
        self.text.len() > current.start
            || extras.as_ref().is_some_and(|it| !it.splices_in(self.own_count()).is_empty())
    }

    fn has_builtin(&self) -> bool {
        self.call().extras.as_ref().is_some_and(|it| it.builtin_in(self.own_count()).is_some())
    }

    /// An argument that is a built-in loses its text, and most built-ins need splices spelled out.
    #[inline(never)]
    fn settle_extras(&mut self) {
        let Some(Call { definition, first_argument, extras: Some(extras), .. }) = self.calls.last()
        else {
            return;
        };
        let own = &mut self.arguments[*first_argument..];
        extras.builtins.iter().for_each(|&(index, _)| own[index].end = own[index].start);
        if matches!(definition, Definition::Builtin(builtin) if !builtin.is_lazy) {
            for splices in extras.splices.chunk_by(|one, next| one.argument == next.argument) {
                let range = &mut own[splices[0].argument];
                let flat = Spliced::of(&self.text, range, splices).flatten();
                *range = self.text.len()..self.text.len() + flat.len();
                self.text.extend(flat);
            }
            self.drop_splices(0);
        }
    }

    /// Turns the arguments of a user's macro into passages, where they are long and can be.
    #[inline(never)]
    fn make_passages(&mut self, m4: &Machine) {
        let Some(Call { definition: Definition::Text(_), first_argument, extras, .. }) =
            self.calls.last_mut()
        else {
            return;
        };
        for (argument, range) in self.arguments[*first_argument..].iter_mut().enumerate() {
            let (Range { start, end }, text) = (range.clone(), &self.text);
            let (first, splices) = extras.as_mut().map_or((0, &mut [][..]), |extras| {
                let found = extras.splice_indices(argument);
                (found.start, &mut extras.splices[found])
            });
            match splices {
                [Splice { offset, reference: Reference::Passage(passage), .. }] => {
                    if !passage.absorb(&text[start..*offset], &text[*offset..end], m4) {
                        continue;
                    }
                    *offset = start;
                }
                [] if end - start >= SHORTEST_PASSAGE => {
                    let Some(passage) = Passage::new(&text[start..end], m4) else { continue };
                    let splice =
                        Splice { argument, offset: start, reference: Reference::Passage(passage) };
                    extras.get_or_insert_default().splices.insert(first, splice);
                }
                _ => continue,
            }
            self.spliced_bytes += end - start;
            range.end = start;
        }
    }

    #[inline(never)]
    fn drop_splices(&mut self, kept: usize) {
        let dropped = self.extras().splices.drain(kept..);
        self.spliced_bytes -= dropped.map(|it| it.reference.text().len()).sum::<usize>();
    }
}
