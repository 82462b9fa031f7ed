//! The text of a definition, with its `$` signs found once instead of at every call.

use std::cell::OnceCell;
use std::rc::Rc;

use super::search::PADDING;
use crate::macros::input::SharedText;

#[derive(Clone, Copy)]
pub enum Parameter {
    /// `$0`
    Name,
    /// `$1` and up
    Argument(usize),
    /// `$#`
    Count,
    /// `$*`
    List,
    /// `$@`
    QuotedList,
}

/// A parameter, and the part of the text that spells it.
pub struct Hole {
    pub parameter: Parameter,
    pub start: usize,
    pub end: usize,
}

pub struct Body {
    pub padded: SharedText,
    holes: OnceCell<Box<[Hole]>>,
}

impl Body {
    pub fn new(text: &[u8]) -> Self {
        Body { padded: Rc::new([text, &[0; PADDING]].concat()), holes: OnceCell::new() }
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.padded[..self.padded.len() - PADDING]
    }

    /// With `single_digits`, which never changes within a run, `$10` is `$1` and a zero.
    #[inline]
    pub fn holes(&self, single_digits: bool) -> &[Hole] {
        self.holes.get_or_init(|| {
            let dollars = memchr::memchr_iter(b'$', self.text());
            dollars.filter_map(|start| read_hole(self.text(), start, single_digits)).collect()
        })
    }
}

fn read_hole(text: &[u8], start: usize, single_digits: bool) -> Option<Hole> {
    let rest = &text[start + 1..];
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let length = if single_digits { 1 } else { digits.max(1) };
    let append =
        |index: usize, digit: &u8| (index * 10 + usize::from(digit - b'0')).min(usize::MAX / 16);
    let parameter = match rest.first()? {
        b'#' => Parameter::Count,
        b'*' => Parameter::List,
        b'@' => Parameter::QuotedList,
        _ if digits == 0 => return None,
        _ => match rest[..length].iter().fold(0, append) {
            0 => Parameter::Name,
            index => Parameter::Argument(index),
        },
    };
    Some(Hole { parameter, start, end: start + 1 + length })
}
