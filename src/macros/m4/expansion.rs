//! Builds what a call expands to: text, with slices of argument lists spliced in.

use std::rc::Rc;

use super::arguments::{Arguments, Spliced};
use super::builtins::Builtin;
use super::delimiters::Pair;
use super::list::{Slice, Splice};
use super::reader::{Location, Reader};
use super::search::{append, find_byte};
use crate::macros::input::SharedText;
use crate::macros::table::NameId;

/// A shorter list is cheaper to copy than to refer to.
const SHORTEST_SLICE: usize = 12;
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
    /// The bytes in the new lists that the splices refer to.
    listed_bytes: usize,
}

/// What the `$` signs in a definition depend on.
pub struct Context<'a> {
    pub name: &'a [u8],
    pub quotes: &'a Rc<Pair>,
    /// `$10` is the first argument and a zero.
    pub single_digits: bool,
    /// The size past which there is no point in going on.
    pub room: usize,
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
        self.shared.as_deref().unwrap_or(&self.text).len() + self.listed_bytes
    }

    pub fn flatten(&self) -> Vec<u8> {
        let text = self.shared.as_deref().unwrap_or(&self.text);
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
        self.add_digits(number.unsigned_abs(), 10, 1);
    }

    /// Writes at least `width` digits.
    #[inline(always)]
    pub fn add_digits(&mut self, mut number: u64, radix: u64, width: usize) {
        let start = self.text.len();
        loop {
            self.text.push(b"0123456789abcdefghijklmnopqrstuvwxyz"[(number % radix) as usize]);
            number /= radix;
            if number == 0 && self.text.len() - start >= width {
                return self.text[start..].reverse();
            }
        }
    }

    #[inline(always)]
    pub fn add_argument(&mut self, arguments: &Arguments, index: usize) {
        let Spliced { text, start, splices } = arguments.spliced(index);
        for splice in splices {
            self.add_slice(self.text.len() + splice.offset - start, splice.slice.clone());
        }
        self.add(text);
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
            self.add_slice(self.text.len(), slice);
        }
        for index in after + 1..=count {
            self.add_quoted_item(arguments, index, quotes);
        }
    }

    /// Adds a definition, with its `$` signs replaced.
    #[inline(never)]
    pub fn substitute(&mut self, body: &SharedText, arguments: &Arguments, context: &Context) {
        let mut done = 0;
        while let Some(dollar) = find_byte(body, done, b'$') {
            append(&mut self.text, body, done, dollar);
            done = dollar + 1 + self.add_parameter(&body[dollar + 1..], arguments, context);
            if self.size() > context.room {
                return;
            }
        }
        if done == 0 && !body.is_empty() {
            self.shared = Some(body.clone());
        } else {
            self.add(&body[done..]);
        }
    }

    /// Moves the expansion to the input stack, and leaves this one empty.
    #[inline]
    pub fn push_on(&mut self, reader: &mut Reader, caller: NameId, location: Location) {
        while let Some(Splice { offset, slice }) = self.splices.pop() {
            if offset < self.text.len() {
                let after = reader.stack.build(|text| text.extend_from_slice(&self.text[offset..]));
                let size = after.capacity();
                reader.push_text(after, size, caller, location);
                self.text.truncate(offset);
            }
            reader.push_slice(slice, caller, location);
            (self.spliced_bytes, self.listed_bytes) = (0, 0);
        }
        if let Some(shared) = self.shared.take() {
            reader.push_text(shared, 0, caller, location);
        } else if !self.text.is_empty() {
            let size = self.text.capacity();
            let text = reader.stack.build(|text| std::mem::swap(text, &mut self.text));
            reader.push_text(text, size, caller, location);
        }
    }

    /// Adds what a `$` before `rest` means, and returns how much of `rest` that took.
    #[inline]
    fn add_parameter(&mut self, rest: &[u8], arguments: &Arguments, context: &Context) -> usize {
        match rest.first() {
            Some(b'0'..=b'9') => {
                let (index, length) = read_index(rest, context.single_digits);
                match index {
                    0 => self.add(context.name),
                    _ => self.add_argument(arguments, index),
                }
                return length;
            }
            Some(b'#') => self.add_number(arguments.count() as i64),
            Some(b'@') => self.add_quoted_list(arguments, context.quotes),
            Some(b'*') => (1..=arguments.count()).for_each(|index| {
                self.text.extend((index > 1).then_some(b','));
                self.add_argument(arguments, index);
            }),
            _ => {
                self.text.push(b'$');
                return 0;
            }
        }
        1
    }

    #[inline]
    fn add_quoted_item(&mut self, arguments: &Arguments, index: usize, quotes: &Pair) {
        self.text.extend((index > 1).then_some(b','));
        self.add_delimiter(&quotes.open);
        self.add_argument(arguments, index);
        self.add_delimiter(&quotes.close);
    }

    #[inline]
    fn add_delimiter(&mut self, delimiter: &[u8]) {
        match *delimiter {
            [byte] => self.text.push(byte),
            _ => self.add(delimiter),
        }
    }

    fn add_slice(&mut self, offset: usize, slice: Slice) {
        self.spliced_bytes += slice.text().len();
        self.splices.push(Splice { offset, slice });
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
            self.listed_bytes += slice.text().len();
            Some((0, slice))
        })
    }
}

/// The number at the start of `text`, and its length.
#[inline]
fn read_index(text: &[u8], single_digit: bool) -> (usize, usize) {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.take(if single_digit { 1 } else { usize::MAX }).fold((0, 0), |(index, length), digit| {
        ((index * 10 + usize::from(digit - b'0')).min(usize::MAX / 16), length + 1)
    })
}
