//! The text of a definition, with its `$` signs found once instead of at every call.

use std::cell::OnceCell;
use std::rc::Rc;

use super::search::{PADDING, unpadded};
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

/// A text without `$` that is no longer than this is copied at each call, and needs no padding.
const LONGEST_COPIED: usize = 128;

#[derive(Clone)]
pub enum Body {
    Short(Rc<[u8]>),
    /// A padded text without `$`, which is its own expansion.
    Long(SharedText),
    Parameterised(Rc<Parameterised>),
}

pub struct Parameterised {
    pub padded: Box<[u8]>,
    holes: OnceCell<Box<[Hole]>>,
}

impl Body {
    pub fn new(text: &[u8]) -> Self {
        let padded = || [text, &[0; PADDING]].concat();
        if text.contains(&b'$') {
            Body::Parameterised(Rc::new(Parameterised {
                padded: padded().into(),
                holes: OnceCell::new(),
            }))
        } else if text.len() > LONGEST_COPIED {
            Body::Long(Rc::new(padded()))
        } else {
            Body::Short(text.into())
        }
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        match self {
            Body::Short(text) => text,
            Body::Long(padded) => unpadded(padded),
            Body::Parameterised(body) => unpadded(&body.padded),
        }
    }
}

impl Parameterised {
    /// With `single_digits`, which never changes within a run, `$10` is `$1` and a zero.
    #[inline]
    pub fn holes(&self, single_digits: bool) -> &[Hole] {
        self.holes.get_or_init(|| {
            let dollars = memchr::memchr_iter(b'$', &self.padded);
            dollars.filter_map(|start| read_hole(&self.padded, start, single_digits)).collect()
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
