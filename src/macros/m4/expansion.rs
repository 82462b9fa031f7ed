//! Builds what a call expands to: text, with references spliced in.

use std::rc::Rc;

use super::arguments::Arguments;
use super::body::{Body, Parameter};
use super::builtins::Builtin;
use super::delimiters::{Pair, write_delimiter};
use super::guard::BYTES_PER_STEP;
use super::list::Slice;
use super::machine::Machine;
use super::reader::{Location, Reader};
use super::search::{PADDING, append, pad, unpadded};
use super::splice::{Reference, Splice, Spliced};
use crate::macros::input::SharedText;
use crate::macros::table::NameId;

/// A shorter list is cheaper to copy than to refer to.
const SHORTEST_SLICE: usize = 16;
/// With more arguments than this beside a slice, all are gathered into a new list.
const MOST_BESIDE_SLICE: usize = 32;

#[derive(Default)]
pub struct Expansion {
    pub text: Vec<u8>,
    /// What `defn` gives for a built-in, in place of any text.
    pub builtin: Option<&'static Builtin>,
    /// A definition that is its own expansion, in place of any text.
    shared: Option<SharedText>,
    splices: Vec<Splice>,
    spliced_bytes: usize,
    /// What making new lists has cost, as a number of bytes copied.
    listed_bytes: usize,
}

impl Expansion {
    #[inline]
    pub fn size(&self) -> usize {
        self.text.len() + self.spliced_bytes
    }

    pub fn is_empty(&self) -> bool {
        self.size() == 0 && self.shared.is_none()
    }

    /// How many bytes were copied to make it, or will be read anew.
    #[inline]
    pub fn copied(&self) -> usize {
        self.own_text().len() + self.listed_bytes
    }

    pub fn flatten(&self) -> Vec<u8> {
        let text = self.own_text();
        Spliced { text, start: 0, splices: &self.splices }.flatten()
    }

    #[inline]
    pub fn add(&mut self, text: &[u8]) {
        self.text.extend_from_slice(text);
    }

    pub fn add_quoted(&mut self, text: &[u8], quotes: &Pair) {
        quotes.write_around(text, &mut self.text);
    }

    pub fn add_number(&mut self, number: i64) {
        if number < 0 {
            self.text.push(b'-');
        }
        match number.unsigned_abs() {
            digit @ ..10 => self.text.push(b'0' + digit as u8),
            magnitude => self.add_digits(magnitude, 10, 1),
        }
    }

    /// Writes at least `width` digits.
    #[inline(always)]
    pub fn add_digits(&mut self, mut number: u64, radix: u64, width: usize) {
        const MOST_DIGITS: usize = u64::BITS as usize;
        let (mut digits, mut start) = ([0; MOST_DIGITS + PADDING], MOST_DIGITS);
        while number > 0 || start == MOST_DIGITS {
            start -= 1;
            digits[start] = b"0123456789abcdefghijklmnopqrstuvwxyz"[(number % radix) as usize];
            number /= radix;
        }
        if let Some(zeros @ 1..) = width.checked_sub(MOST_DIGITS - start) {
            self.text.resize(self.text.len() + zeros, b'0');
        }
        append(&mut self.text, &digits, start, MOST_DIGITS);
    }

    #[inline(always)]
    pub fn add_argument(&mut self, arguments: &Arguments, index: usize) {
        match arguments.plain_range(index) {
            Some(range) => append(&mut self.text, arguments.text, range.start, range.end),
            None => self.add_spliced(arguments, index),
        }
    }

    /// What `$@` gives.
    pub fn add_quoted_list(&mut self, arguments: &Arguments, quotes: &Rc<Pair>) {
        let count = arguments.count();
        let slice = if count < SHORTEST_SLICE { None } else { self.slice_of(arguments, quotes) };
        let (before, slice) = slice.map_or((count, None), |(before, slice)| (before, Some(slice)));
        let after = before + slice.as_ref().map_or(0, Slice::count);
        for index in 1..=before {
            self.add_quoted_item(arguments, index, quotes);
        }
        if let Some(slice) = slice {
            self.text.extend((before > 0).then_some(b','));
            self.add_reference(self.text.len(), Reference::Slice(slice));
        }
        for index in after + 1..=count {
            self.add_quoted_item(arguments, index, quotes);
        }
    }

    /// Adds a definition, with its parameters replaced. It gives up once it is past the limit.
    #[inline(never)]
    pub fn substitute(&mut self, body: &Body, arguments: &Arguments, m4: &Machine) {
        let body = match body {
            Body::Short(text) => return self.add(text),
            Body::Long(padded) => return self.shared = Some(padded.clone()),
            Body::Parameterised(body) => body,
        };
        let (text, holes) = (&body.padded[..], body.holes(m4.settings.traditional));
        let mut done = 0;
        for hole in holes {
            append(&mut self.text, text, done, hole.start);
            match hole.parameter {
                Parameter::Argument(index) => self.add_argument(arguments, index),
                other => self.add_parameter(other, arguments, m4),
            }
            if self.size() > m4.guard.limits.expansion_size {
                return;
            }
            done = hole.end;
        }
        append(&mut self.text, text, done, text.len() - PADDING);
    }

    /// Moves the expansion to the input stack, and leaves this one empty.
    #[inline(always)]
    pub fn push_on(&mut self, reader: &mut Reader, caller: NameId, location: Location) {
        if !self.splices.is_empty() {
            self.push_splices(reader, caller, location);
        }
        if let Some(shared) = self.shared.take() {
            reader.push_text(shared, 0, caller, location);
        } else if !self.text.is_empty() {
            pad(&mut self.text);
            let size = self.text.capacity();
            let text = reader.stack.build(|text| std::mem::swap(text, &mut self.text));
            reader.push_text(text, size, caller, location);
        }
    }

    #[inline]
    fn own_text(&self) -> &[u8] {
        self.shared.as_ref().map_or(&self.text, |padded| unpadded(padded))
    }

    /// Pushes all that follows the first splice, last part first.
    #[inline(never)]
    fn push_splices(&mut self, reader: &mut Reader, caller: NameId, location: Location) {
        while let Some(Splice { offset, reference, .. }) = self.splices.pop() {
            if offset < self.text.len() {
                let after = reader.stack.build(|text| {
                    text.extend_from_slice(&self.text[offset..]);
                    pad(text);
                });
                let size = after.capacity();
                reader.push_text(after, size, caller, location);
                self.text.truncate(offset);
            }
            reader.push_reference(reference, caller, location);
        }
        (self.spliced_bytes, self.listed_bytes) = (0, 0);
    }

    #[inline(never)]
    fn add_parameter(&mut self, parameter: Parameter, arguments: &Arguments, m4: &Machine) {
        match parameter {
            Parameter::Argument(index) => self.add_argument(arguments, index),
            Parameter::Name => self.add(m4.table.name(arguments.name)),
            Parameter::Count => self.add_number(arguments.count() as i64),
            Parameter::List => self.add_list(arguments),
            Parameter::QuotedList => self.add_quoted_list(arguments, &m4.delimiters.quotes),
        }
    }

    /// What `$*` gives.
    fn add_list(&mut self, arguments: &Arguments) {
        for index in 1..=arguments.count() {
            if index > 1 {
                self.text.push(b',');
            }
            self.add_argument(arguments, index);
        }
    }

    #[inline]
    fn add_quoted_item(&mut self, arguments: &Arguments, index: usize, quotes: &Pair) {
        if index > 1 {
            self.text.push(b',');
        }
        write_delimiter(&quotes.open, &mut self.text);
        self.add_argument(arguments, index);
        write_delimiter(&quotes.close, &mut self.text);
    }

    #[inline(never)]
    fn add_spliced(&mut self, arguments: &Arguments, index: usize) {
        let Spliced { text, start, splices } = arguments.spliced(index);
        for splice in splices {
            self.add_reference(self.text.len() + splice.offset - start, splice.reference.clone());
        }
        self.add(text);
    }

    fn add_reference(&mut self, offset: usize, reference: Reference) {
        self.spliced_bytes += reference.text().len();
        self.splices.push(Splice { argument: 0, offset, reference });
    }

    /// A slice that holds most of `arguments`, and how many come before it.
    fn slice_of(&mut self, arguments: &Arguments, quotes: &Rc<Pair>) -> Option<(usize, Slice)> {
        let is_worth_keeping = |(_, slice): &(usize, Slice)| {
            slice.count() >= SHORTEST_SLICE / 2
                && arguments.count() - slice.count() <= MOST_BESIDE_SLICE
                && slice.has_quotes(quotes)
        };
        arguments.slice().filter(is_worth_keeping).or_else(|| {
            let slice = Slice::new(arguments, quotes)?;
            self.listed_bytes += slice.text().len() + slice.count() * BYTES_PER_STEP;
            Some((0, slice))
        })
    }
}
